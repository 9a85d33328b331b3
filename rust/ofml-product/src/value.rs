//! The values of properties, and what relations compute with.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use ofml_package::text::Notation;
use ofml_scene::{Value as Plain, excerpt};
use rust_decimal::Decimal;

/// What stands for "nothing is chosen" (OCD section 2.13).
pub const VOID: &str = "VOID";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Number(Decimal),
    Text(Arc<str>),
    /// The values of a multi-valued property. It is never empty.
    Set(Arc<[Value]>),
}

impl Value {
    pub fn text(text: impl Into<Arc<str>>) -> Self {
        Self::Text(text.into())
    }

    /// Its members, or itself.
    pub fn members(&self) -> &[Self] {
        match self {
            Self::Set(members) => members,
            single => std::slice::from_ref(single),
        }
    }

    /// The number that it is, or spells beyond doubt.
    pub fn number(&self) -> Option<Decimal> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Text(text) if text.contains('_') => None,
            Self::Text(text) => Notation::default().standard(text.trim()).ok()?.parse().ok(),
            Self::Set(_) => None,
        }
    }

    pub fn to_number(&self) -> Result<Decimal, String> {
        self.number().ok_or_else(|| format!("{} is not a number", excerpt(&self.to_string())))
    }

    /// Equality as relations see it: letter case does not count, and a set equals each member.
    pub fn matches(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => same_text(a, b),
            (Self::Set(a), Self::Set(b)) => {
                a.len() == b.len() && a.iter().all(|own| other.matches(own))
            }
            (Self::Set(set), one) | (one, Self::Set(set)) => set.iter().any(|own| own.matches(one)),
            _ => self.number() == other.number(),
        }
    }

    /// Texts are ordered by their characters' codes, so `'900' > '1000'` (OCD appendix A).
    pub fn compare(&self, other: &Self) -> Result<Ordering, String> {
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => Ok(a.cmp(b)),
            _ => Ok(self.to_number()?.cmp(&other.to_number()?)),
        }
    }

    pub fn to_plain(&self) -> Plain {
        match self {
            Self::Number(number) => Plain::Number(float(*number)),
            Self::Text(text) => Plain::Text(text.clone()),
            Self::Set(members) => Plain::Vector(members.iter().map(Self::to_plain).collect()),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.normalize().fmt(f),
            Self::Text(text) => f.write_str(text),
            Self::Set(members) => {
                f.write_str(&members.iter().map(Self::to_string).collect::<Vec<_>>().join(","))
            }
        }
    }
}

/// The nearest `f64`. The way through text rounds only once.
pub(crate) fn float(number: Decimal) -> f64 {
    number.to_string().parse().unwrap_or_default()
}

/// Upper case as OCD means it, in which `ß` stays.
pub(crate) fn upper(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_uppercase();
    }
    text.split('ß').map(str::to_uppercase).collect::<Vec<_>>().join("ß")
}

pub(crate) fn same_text(a: &str, b: &str) -> bool {
    a.eq_ignore_ascii_case(b) || (a.len() == b.len() && !a.is_ascii() && upper(a) == upper(b))
}
