//! Values and definitions of properties as text (appendix E).

use ofml_lang::{Call, Result, Value, Vm};
use ofml_scene::Value as Plain;

use super::definition::Definition;
use super::{Unit, list, values};

/// The largest width or precision.
const MAX_PLACES: usize = 200;

pub(super) fn unit(format: &str) -> Option<Unit> {
    match format.trim() {
        "@L" => Some(Unit::Length),
        "@A" => Some(Unit::Angle),
        _ => None,
    }
}

/// Appendix E.1. A format that does not fit the value is ignored.
pub(super) fn show(value: &Plain, format: &str) -> String {
    let rounded = |number: f64| (number * 1e6).round() / 1e6 + 0.0;
    match (value, unit(format)) {
        (Plain::Number(metres), Some(Unit::Length)) => format!("{} m", rounded(*metres)),
        (Plain::Number(angle), Some(Unit::Angle)) => format!("{}°", rounded(angle.to_degrees())),
        _ => specified(value, format).unwrap_or_else(|| bare(value)),
    }
}

/// A value without quotes or `@`.
pub(super) fn bare(value: &Plain) -> String {
    match value {
        Plain::Text(text) | Plain::Symbol(text) => text.to_string(),
        other => other.to_string(),
    }
}

/// `%[-][width][.prec]type`, which looks like C's but means something else.
fn specified(value: &Plain, format: &str) -> Option<String> {
    let format = format.trim().strip_prefix('%')?;
    let (is_left, format) = format.strip_prefix('-').map_or((false, format), |rest| (true, rest));
    let (places, kind) = format.split_at_checked(format.len().checked_sub(1)?)?;
    let (width, precision) = places.split_once('.').unwrap_or((places, ""));
    let [width, precision] = [width, precision]
        .map(|digits| digits.parse::<usize>().ok().map(|places| places.min(MAX_PLACES)));
    let last = |digits: &str, count: usize| digits[digits.len().saturating_sub(count)..].to_owned();
    match (kind, value) {
        ("d", Plain::Number(number)) => {
            let (digits, least) = (number.abs().round().to_string(), precision.unwrap_or(0));
            let digits =
                if is_left { format!("{digits:0<least$}") } else { format!("{digits:0>least$}") };
            Some(format!("{}{}", sign(*number), last(&digits, width.unwrap_or(usize::MAX))))
        }
        ("f", Plain::Number(number)) => {
            let (sign, decimals) = (sign(*number), precision.unwrap_or(2));
            let digits = format!("{:.decimals$}", number.abs());
            let Some(width) = width else { return Some(format!("{sign}{digits}")) };
            // The sign counts towards the width, and the point does not.
            let width = (width + usize::from(decimals > 0)).saturating_sub(sign.len());
            Some(format!("{sign}{}", last(&format!("{digits:0>width$}"), width)))
        }
        ("s", Plain::Text(text)) => {
            let text: String = text.chars().take(precision.unwrap_or(usize::MAX)).collect();
            let width = width.unwrap_or(0);
            Some(if is_left { format!("{text:<width$}") } else { format!("{text:>width$}") })
        }
        _ => None,
    }
}

fn sign(number: f64) -> &'static str {
    if number < 0.0 { "-" } else { "" }
}

/// `getProperties` (appendix E.2).
pub(super) fn all_definitions(vm: &mut Vm, call: &Call) -> Result<Value> {
    let mut specifiers = Vec::new();
    for entry in list::sorted(vm, call.this)? {
        let definition = Definition::of(vm, call.this, &entry)?;
        let value = values::read(vm, call.this, entry.key)?;
        let mut text =
            |value| if value == Value::Null { Ok(String::new()) } else { vm.display(value) };
        let (value, [minimum, maximum]) = (text(value)?, definition.range.map(text));
        let given = [
            ("k ", vm.symbol_name(entry.key).to_owned()),
            ("n ", definition.name.clone()),
            ("d ", value),
            ("mn ", minimum?),
            ("mx ", maximum?),
            ("fmt ", definition.format.clone()),
            ("", definition.specification.clone()),
        ];
        for (letters, text) in given.into_iter().filter(|(_, text)| !text.is_empty()) {
            vm.reserve(text.len())?;
            specifiers.push(format!("{letters}{text}"));
        }
    }
    vm.new_string(specifiers.join("; "))
}
