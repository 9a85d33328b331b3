//! The values that configure an article and that expressions compute with.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// One configuration: values by parameter name.
pub type Parameters = BTreeMap<String, Value>;

/// A parameter's value, or an entry of an expression's stack.
#[derive(Clone, Debug)]
pub enum Value {
    /// A number; also a truth value, where 0 is false.
    Number(f64),
    /// A string.
    Text(Arc<str>),
    /// A symbol, held without its `@`.
    Symbol(Arc<str>),
    /// A vector of values.
    Vector(Arc<[Value]>),
}

impl Value {
    /// The type's name, as messages use it.
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Number(_) => "number",
            Self::Text(_) => "string",
            Self::Symbol(_) => "symbol",
            Self::Vector(_) => "vector",
        }
    }
}

/// Values are cache keys, so equality must be total: the two zeros are equal, and so is a NaN.
pub(crate) fn number_key(number: f64) -> u64 {
    (number + 0.0).to_bits()
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => number_key(*a) == number_key(*b),
            (Self::Text(a), Self::Text(b)) | (Self::Symbol(a), Self::Symbol(b)) => a == b,
            (Self::Vector(a), Self::Vector(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Number(number) => number_key(*number).hash(state),
            Self::Text(text) | Self::Symbol(text) => text.hash(state),
            Self::Vector(values) => values.hash(state),
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

/// Writes the value as an expression would.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Text(text) => write!(f, "\"{text}\""),
            Self::Symbol(name) => write!(f, "@{name}"),
            Self::Vector(values) => {
                values.iter().try_for_each(|value| write!(f, "{value} "))?;
                write!(f, "{}]", values.len())
            }
        }
    }
}
