//! The checks that a property editor makes before a class sees a value.

use ofml_lang::{Result, Value, Vm};
use ofml_product::{VOID, list_choices};
use ofml_scene::{Value as Plain, excerpt};

use super::attributes::Attributes;
use super::choices::Choices;
use super::format::bare;
use super::ranges::is_close;
use super::{Described, Property, PropertyKind};
use crate::convert;

/// The value as the class wants it, or why it does not fit the property.
pub(crate) fn admit(
    vm: &mut Vm,
    Described { property, current, rules, .. }: &Described,
    value: &Plain,
) -> Result<Result<Value, String>> {
    if let Plain::Vector(members) = value {
        vm.spend(members.len().saturating_mul(property.choices.len()))?;
    }
    if let Some(rules) = rules {
        return match fit_rules(property, rules, value) {
            Ok(value) => rules.form.script_value(vm, value.as_ref()).map(Ok),
            Err(reason) => Ok(Err(reason)),
        };
    }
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

/// The value for a property of Property 2.10. `None` takes the choice back.
fn fit_rules(
    property: &Property,
    rules: &Attributes,
    value: &Plain,
) -> Result<Option<Plain>, String> {
    let can_be_unset = matches!(&rules.choices, Choices::Listed(choices)
        if choices.iter().any(|choice| choice.value.is_none() && choice.is_selectable));
    if can_be_unset && is_same(value, &VOID.into()) {
        return Ok(None);
    } else if !matches!(property.kind, PropertyKind::Int | PropertyKind::Float) {
        return fit(property, value).map(Some);
    } else if let Ok(choice) = choose(property, value) {
        return Ok(Some(choice));
    }
    let entered =
        number(value).ok_or_else(|| format!("{} is not a number", excerpt(&bare(value))))?;
    if property.kind == PropertyKind::Int {
        fit(property, value)?;
    }
    // An editor rounds to the decimals, which must not push a number off a limit or a step.
    let mut limits = rules.ranges.iter().flat_map(|range| [range.minimum, range.maximum]).flatten();
    let limit = limits.find(|&limit| is_close(limit, entered));
    let scale = 10f64.powi(rules.form.decimals);
    let rounded = Some((entered * scale).round() / scale).filter(|number| number.is_finite());
    let rounded = limit.or(rounded).unwrap_or(entered);
    let fitted = rules.ranges.iter().find_map(|range| range.fit(rounded, 0.499 / scale));
    match fitted {
        Some(number) => Ok(Some(number.into())),
        None if rules.ranges.is_empty() => Ok(Some(rounded.into())),
        None => {
            within(property, rounded, "")?;
            let ranges = list_choices(rules.ranges.iter().map(|range| range.text()));
            Err(format!("{entered} is not among the numbers {ranges}"))
        }
    }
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
        PropertyKind::Custom if property.choices.is_empty() => Ok(value.clone()),
        PropertyKind::Custom => choose_several(property, value),
    }
}

/// The values come in a vector, or in a text with commas between them.
fn choose_several(property: &Property, value: &Plain) -> Result<Plain, String> {
    let members = match value {
        Plain::Vector(members) => members.to_vec(),
        single if choose(property, single).is_ok() => vec![single.clone()],
        text => {
            let text = bare(text);
            text.split(',')
                .map(str::trim)
                .filter(|word| !word.is_empty())
                .map(Plain::from)
                .collect()
        }
    };
    let chosen = members.iter().map(|member| choose(property, member));
    Ok(Plain::Vector(chosen.collect::<Result<_, _>>()?))
}

fn number(value: &Plain) -> Option<f64> {
    let number = match value {
        Plain::Number(number) => Some(*number),
        Plain::Text(text) | Plain::Symbol(text) => text.trim().parse().ok(),
        Plain::Vector(_) => None,
    };
    number.filter(|number| number.is_finite())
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
    let values = || property.choices.iter().map(|(choice, _)| choice);
    let found = values().find(|choice| *choice == value);
    let found = found.or_else(|| values().find(|choice| is_same(choice, value)));
    found.cloned().ok_or_else(|| {
        format!("{} is not one of {}", excerpt(&bare(value)), list_choices(values().map(bare)))
    })
}

/// Whether two values mean the same to a user, whatever their types.
pub(crate) fn is_same(a: &Plain, b: &Plain) -> bool {
    if let (Plain::Vector(a), Plain::Vector(b)) = (a, b) {
        return a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| is_same(a, b));
    }
    let has_number = matches!(a, Plain::Number(_)) || matches!(b, Plain::Number(_));
    match (number(a), number(b)) {
        (Some(a), Some(b)) if has_number => is_close(a, b),
        _ => bare(a).trim_start_matches('@') == bare(b).trim_start_matches('@'),
    }
}
