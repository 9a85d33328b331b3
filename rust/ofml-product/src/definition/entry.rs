//! One row of the table of values: a single value or a range (OCD section 2.13).

use std::fmt;
use std::ops::{Bound, RangeBounds};

use ofml_scene::Diagnostic;
use rust_decimal::Decimal;

use super::Links;
use crate::tables::Record;
use crate::tables::schema::value::{FROM, FROM_OPERATOR, STEP, TO, TO_OPERATOR};
use crate::value::Value;

pub(crate) struct Entry {
    pub span: Span,
    pub text: String,
    pub is_default: bool,
    /// Whether the article's description leaves the property out while it has this value.
    pub is_silent: bool,
    pub links: Links,
}

pub(crate) enum Span {
    Single(Value),
    Range(Range),
}

pub(crate) struct Range {
    low: Bound<Decimal>,
    high: Bound<Decimal>,
    pub step: Option<Decimal>,
    /// The smallest difference that the property's decimals can show.
    unit: Decimal,
}

#[derive(Clone, Copy)]
enum Relation {
    Equal,
    Above(fn(Decimal) -> Bound<Decimal>),
    Below(fn(Decimal) -> Bound<Decimal>),
}

const RELATIONS: [(&str, Relation); 6] = [
    ("", Relation::Equal),
    ("EQ", Relation::Equal),
    ("GE", Relation::Above(Bound::Included)),
    ("GT", Relation::Above(Bound::Excluded)),
    ("LE", Relation::Below(Bound::Included)),
    ("LT", Relation::Below(Bound::Excluded)),
];

impl Span {
    /// `decimals` is `None` for a property whose values are texts.
    pub fn read(record: Record<'_>, decimals: Option<u32>) -> Result<Self, Diagnostic> {
        let (mut low, mut high) = (Bound::Unbounded, Bound::Unbounded);
        for (operator, column) in [(FROM_OPERATOR, FROM), (TO_OPERATOR, TO)] {
            if record.text(column).is_empty() {
                continue;
            }
            match (record.one_of(operator, &RELATIONS)?, decimals) {
                (Relation::Equal, _) => return single(record, column, decimals).map(Self::Single),
                (_, None) => return Err(record.fault(operator, "only numbers can have a range")),
                (Relation::Above(bound), _) => low = record.number(column)?.map_or(low, bound),
                (Relation::Below(bound), _) => high = record.number(column)?.map_or(high, bound),
            }
        }
        if (low, high) == (Bound::Unbounded, Bound::Unbounded) {
            return Err(record.fault(FROM, "the row has no value"));
        }
        let step = record.number(STEP)?.filter(|step| *step > Decimal::ZERO);
        Ok(Self::Range(Range { low, high, step, unit: Decimal::new(1, decimals.unwrap_or(0)) }))
    }

    pub fn contains(&self, value: &Value) -> bool {
        match self {
            Self::Single(own) => own.matches(value),
            Self::Range(range) => value.number().is_some_and(|number| range.contains(number)),
        }
    }

    pub fn single(&self) -> Option<&Value> {
        match self {
            Self::Single(value) => Some(value),
            Self::Range(_) => None,
        }
    }

    /// The value that it gives a property that has none.
    pub fn first(&self) -> Option<Value> {
        match self {
            Self::Single(value) => Some(value.clone()),
            Self::Range(range) => range.least().or(range.most()).map(Value::Number),
        }
    }
}

/// A field as a value of a property's type.
pub(super) fn single(
    record: Record<'_>,
    column: usize,
    decimals: Option<u32>,
) -> Result<Value, Diagnostic> {
    match decimals {
        Some(_) => Ok(Value::Number(record.number(column)?.unwrap_or_default())),
        None => Ok(Value::text(record.text(column))),
    }
}

impl Range {
    /// Steps count from the lower end, or from 0 if there is none.
    fn remainder(&self, number: Decimal) -> Option<Decimal> {
        let origin = match self.low {
            Bound::Included(low) | Bound::Excluded(low) => low,
            Bound::Unbounded => Decimal::ZERO,
        };
        let Some(step) = self.step else { return Some(Decimal::ZERO) };
        number.checked_sub(origin)?.checked_rem(step)?.checked_add(step)?.checked_rem(step)
    }

    pub fn contains(&self, number: Decimal) -> bool {
        (self.low, self.high).contains(&number) && self.remainder(number) == Some(Decimal::ZERO)
    }

    pub fn least(&self) -> Option<Decimal> {
        match self.low {
            Bound::Included(low) => Some(low),
            Bound::Excluded(low) => low.checked_add(self.step.unwrap_or(self.unit)),
            Bound::Unbounded => None,
        }
    }

    pub fn most(&self) -> Option<Decimal> {
        let end = match self.high {
            Bound::Included(high) => high,
            Bound::Excluded(high) => high.checked_sub(self.unit)?,
            Bound::Unbounded => return None,
        };
        end.checked_sub(self.remainder(end)?)
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [("from", self.least()), ("up to", self.most()), ("in steps of", self.step)];
        let part = |(words, number): (&str, Option<Decimal>)| {
            Some(format!("{words} {}", number?.normalize()))
        };
        f.write_str(&parts.into_iter().filter_map(part).collect::<Vec<_>>().join(" "))
    }
}
