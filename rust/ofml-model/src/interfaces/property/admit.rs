//! The checks that a property editor makes before a class sees a value.

use ofml_lang::{Result, Value, Vm};
use ofml_product::{TOLERANCE, list_choices};
use ofml_scene::{Value as Plain, excerpt};

use super::format::bare;
use super::{Described, Property, PropertyKind};
use crate::convert;

/// The value as the class wants it, or why it does not fit the property.
pub(crate) fn admit(
    vm: &mut Vm,
    Described { property, current }: &Described,
    value: &Plain,
) -> Result<Result<Value, String>> {
    let value = match fit(property, value) {
        Ok(value) => value,
        Err(reason) => return Ok(Err(reason)),
    };
    let wants_int = match property.kind {
        PropertyKind::Bool | PropertyKind::Int => true,
        PropertyKind::Choice => !matches!(current, Value::Float(_)),
        _ => property.kind == PropertyKind::Custom && matches!(current, Value::Int(_)),
    };
    Ok(Ok(match value {
        Plain::Number(number) if wants_int && f64::from(number as i32) == number => {
            Value::Int(number as i32)
        }
        other => convert::from_plain(vm, &other)?,
    }))
}

fn fit(property: &Property, value: &Plain) -> Result<Plain, String> {
    let shown = || excerpt(&bare(value));
    let number = || number(value).ok_or_else(|| format!("{} is not a number", shown()));
    match property.kind {
        PropertyKind::Bool => match (number(), bare(value).to_lowercase().as_str()) {
            (Ok(1.0), _) | (_, "true") => Ok(1.0.into()),
            (Ok(0.0), _) | (_, "false") => Ok(0.0.into()),
            _ => Err(format!("{} is neither 0 nor 1", shown())),
        },
        PropertyKind::Int => match within(property, number()?, "")? {
            number if f64::from(number as i32) == number => Ok(number.into()),
            _ => Err(format!("{} is not a whole number of 32 bits", shown())),
        },
        PropertyKind::Float => within(property, number()?, "").map(Plain::Number),
        PropertyKind::Text if matches!(value, Plain::Vector(_)) => {
            Err("it takes a text".to_owned())
        }
        PropertyKind::Text => {
            let text = bare(value);
            within(property, text.chars().count() as f64, "the length ")?;
            Ok(text.as_str().into())
        }
        PropertyKind::Choice => choose(property, value),
        PropertyKind::Custom => Ok(value.clone()),
    }
}

fn number(value: &Plain) -> Option<f64> {
    let number = match value {
        Plain::Number(number) => Some(*number),
        Plain::Text(text) | Plain::Symbol(text) => text.trim().parse().ok(),
        Plain::Vector(_) => None,
    };
    number.filter(|number| number.is_finite())
}

fn is_close(a: f64, b: f64) -> bool {
    let are_whole = a.fract() == 0.0 && b.fract() == 0.0;
    a == b || !are_whole && (a - b).abs() <= TOLERANCE * a.abs().max(b.abs())
}

fn within(property: &Property, number: f64, what: &str) -> Result<f64, String> {
    let (limit, side) = match (property.minimum, property.maximum) {
        (Some(minimum), _) if number < minimum => (minimum, "below the minimum"),
        (_, Some(maximum)) if number > maximum => (maximum, "above the maximum"),
        _ => return Ok(number),
    };
    if is_close(number, limit) {
        Ok(limit)
    } else {
        Err(format!("{what}{number} is {side} of {limit}"))
    }
}

fn choose(property: &Property, value: &Plain) -> Result<Plain, String> {
    let values = || property.choices.iter().map(|(own, _)| own);
    let found =
        values().find(|own| *own == value).or_else(|| values().find(|own| is_same(own, value)));
    found.cloned().ok_or_else(|| {
        format!("{} is not one of {}", excerpt(&bare(value)), list_choices(values().map(bare)))
    })
}

/// Whether two values mean the same to a user, whatever their types.
pub(crate) fn is_same(a: &Plain, b: &Plain) -> bool {
    let has_number = matches!(a, Plain::Number(_)) || matches!(b, Plain::Number(_));
    match (number(a), number(b)) {
        (Some(a), Some(b)) if has_number => is_close(a, b),
        _ => bare(a).trim_start_matches('@') == bare(b).trim_start_matches('@'),
    }
}
