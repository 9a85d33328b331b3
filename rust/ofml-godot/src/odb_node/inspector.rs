//! How an `OdbNode` looks in the inspector.

use godot::prelude::*;
use godot::register::info::{PropertyHint, PropertyHintInfo, PropertyInfo, PropertyUsageFlags};
use ofml_catalog::{Parameter, ParameterKind, Survey};
use ofml_scene::{Diagnostic, Value};

use crate::convert::{self, Settings};

/// Puts the fields into a section of their own.
const PREFIX: &str = "parameters/";

/// More would not fit on the screen.
const MOST_WARNINGS: usize = 12;

/// The parameter that a field stands for.
pub(super) fn parameter_name(property: &StringName) -> Option<String> {
    property.to_string().strip_prefix(PREFIX).map(str::to_owned)
}

/// A field for each parameter that the block reads, and for each other one that is set, so that it
/// can be seen and removed. The fields are not saved: the dictionary behind them is.
pub(super) fn fields(survey: &Survey, given: &Settings) -> Vec<PropertyInfo> {
    let field = |name: &str, variant_type, hint_info| PropertyInfo {
        variant_type,
        class_name: StringName::default(),
        property_name: (&format!("{PREFIX}{name}")).into(),
        hint_info,
        usage: PropertyUsageFlags::EDITOR,
    };
    let known = (survey.parameters.iter())
        .map(|parameter| field(&parameter.name, empty(parameter.kind).get_type(), hint(parameter)));
    let others = (given.entries().filter(|(name, _)| find(survey, name).is_none()))
        .map(|(name, value)| field(&name, value.get_type(), PropertyHintInfo::none()));
    known.chain(others).collect()
}

fn find<'a>(survey: &'a Survey, name: &str) -> Option<&'a Parameter> {
    survey.parameters.iter().find(|parameter| parameter.name == name)
}

fn empty(kind: ParameterKind) -> Variant {
    match kind {
        ParameterKind::Number => 0.0.to_variant(),
        ParameterKind::Text => GString::new().to_variant(),
        ParameterKind::Symbol => StringName::default().to_variant(),
    }
}

/// Strings and symbols get a list that also takes other values. Numbers have no such field, and
/// get a slider across their suggestions that can be left at both ends.
fn hint(parameter: &Parameter) -> PropertyHintInfo {
    let (mut numbers, mut names) = (Vec::new(), Vec::new());
    for suggestion in &parameter.suggestions {
        match suggestion {
            Value::Number(number) => numbers.push(*number),
            Value::Text(name) | Value::Symbol(name) => names.push(name.to_string()),
            Value::Vector(_) => {}
        }
    }
    numbers.sort_by(f64::total_cmp);
    match (parameter.kind, &numbers[..]) {
        (ParameterKind::Number, [least, .., most]) => PropertyHintInfo {
            hint: PropertyHint::RANGE,
            hint_string: (&format!("{least},{most},0.0001,or_less,or_greater")).into(),
        },
        (ParameterKind::Number, _) => PropertyHintInfo::none(),
        _ => suggestions(names),
    }
}

/// The list is separated by commas, and has no way to quote one.
fn suggestions(mut names: Vec<String>) -> PropertyHintInfo {
    names.retain(|name| !name.is_empty() && !name.contains(','));
    match names.is_empty() {
        true => PropertyHintInfo::none(),
        false => PropertyHintInfo {
            hint: PropertyHint::ENUM_SUGGESTION,
            hint_string: (&names.join(",")).into(),
        },
    }
}

pub(super) fn offer_names(property: &mut PropertyInfo, names: &PackedStringArray) {
    property.hint_info = suggestions(names.as_slice().iter().map(GString::to_string).collect());
}

pub(super) fn default(survey: &Survey, name: &str) -> Option<Variant> {
    find(survey, name)?.default.as_ref().map(convert::variant)
}

/// What the field of a parameter that is not set shows.
pub(super) fn shown_default(survey: &Survey, name: &str) -> Option<Variant> {
    default(survey, name).or_else(|| Some(empty(find(survey, name)?.kind)))
}

/// What to keep of a field's new value. The default is not kept, so that reverting a field
/// returns the parameter to the table, whose default can differ from row to row.
pub(super) fn to_store(survey: &Survey, name: &str, value: Variant) -> Variant {
    let is_symbol = find(survey, name).is_some_and(|found| found.kind == ParameterKind::Symbol);
    let value = match value.get_type() {
        VariantType::STRING if is_symbol => StringName::from(&value.to_string()).to_variant(),
        _ => value,
    };
    if default(survey, name).as_ref() == Some(&value) { Variant::nil() } else { value }
}

pub(super) fn warnings(diagnostics: &[Diagnostic]) -> PackedStringArray {
    let mut sorted: Vec<_> = diagnostics.iter().collect();
    sorted.sort_by_key(|diagnostic| std::cmp::Reverse(diagnostic.severity));
    let mut lines: Vec<_> = sorted.iter().take(MOST_WARNINGS).map(ToString::to_string).collect();
    if let more @ 1.. = sorted.len() - lines.len() {
        lines.push(format!("There are {more} more; get_diagnostics() has them all."));
    }
    convert::strings(lines)
}
