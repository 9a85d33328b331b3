//! A block's parameters as fields of the inspector.

use godot::prelude::*;
use godot::register::info::{PropertyHint, PropertyHintInfo, PropertyInfo};
use ofml_catalog::{Parameter, ParameterKind, Survey};
use ofml_scene::Value;

use crate::convert::{self, Settings};
use crate::inspector::{Section, suggestions};

pub(super) const FIELDS: Section = Section("parameters/");

/// A field for each parameter that the block reads, and for each other one that is set, so that it
/// can be seen and removed.
pub(super) fn list(survey: &Survey, given: &Settings) -> impl Iterator<Item = PropertyInfo> {
    let known = (survey.parameters.iter())
        .map(|known| FIELDS.field(&known.name, empty(known.kind).get_type(), hint(known)));
    let others = (given.entries().filter(|(name, _)| find(survey, name).is_none()))
        .map(|(name, value)| FIELDS.field(&name, value.get_type(), PropertyHintInfo::none()));
    known.chain(others)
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
