//! An article's properties as dictionaries and as fields of the inspector.

use godot::prelude::*;
use godot::register::info::{PropertyHint, PropertyHintInfo, PropertyInfo, PropertyUsageFlags};
use ofml_catalog::{Property, PropertyKind, Unit};
use ofml_scene::Value;

use crate::convert;
use crate::inspector::Section;

pub const FIELDS: Section = Section("properties/");

fn typed(kind: PropertyKind, value: &Value) -> Variant {
    match (kind, value) {
        (PropertyKind::Bool, Value::Number(number)) => (*number != 0.0).to_variant(),
        (PropertyKind::Int, Value::Number(number)) => (*number as i64).to_variant(),
        _ => convert::variant(value),
    }
}

pub(super) fn value(property: &Property) -> Variant {
    property.value.as_ref().map(|value| typed(property.kind, value)).unwrap_or_default()
}

pub(super) fn describe(property: &Property) -> VarDictionary {
    let choices = property.choices.iter().map(|(value, _)| typed(property.kind, value));
    let disabled = || property.disabled_choices.iter();
    let limit = |limit: Option<f64>| limit.map(|limit| limit.to_variant()).unwrap_or_default();
    vdict! {
        "key" => &*property.key,
        "label" => &*property.label,
        "type" => property.kind.as_str(),
        "value" => &value(property),
        "text" => &*property.text,
        "minimum" => &limit(property.minimum),
        "maximum" => &limit(property.maximum),
        "step" => &limit(property.step),
        "choices" => &choices.collect::<VarArray>(),
        "choice_labels" => &convert::strings(property.choices.iter().map(|(_, label)| label)),
        "unit" => property.unit.map_or("", Unit::as_str),
        "read_only" => property.read_only,
        "group" => property.group.as_ref().map_or("", |group| &group.text),
        "hint" => property.hint.as_deref().unwrap_or_default(),
        "class" => property.class.as_deref().unwrap_or_default(),
        "required" => property.required,
        "disabled_choices" => &disabled().map(|(value, _)| typed(property.kind, value)).collect::<VarArray>(),
        "disabled_choice_labels" => &convert::strings(disabled().map(|(_, label)| label)),
    }
}

/// The choices as the inspector lists them: without the characters that it splits the list at,
/// and each different from the others.
pub fn choice_labels(property: &Property) -> Vec<String> {
    let mut labels: Vec<String> = Vec::new();
    for (value, label) in &property.choices {
        let listable = |text: &str| text.replace(',', "‚").replace(':', "∶");
        let label = listable(label);
        let is_taken = label.is_empty() || labels.contains(&label);
        labels.push(if is_taken { listable(&format!("{label} ({value})")) } else { label });
    }
    labels
}

/// Whether its value is a vector of choices, few enough to be the bits of a field.
fn is_several(property: &Property) -> bool {
    property.kind == PropertyKind::Custom && (1..32).contains(&property.choices.len())
}

/// What a property's field shows. For a choice that is its label.
pub(super) fn shown(property: &Property) -> Variant {
    let index = |value: &Value| property.choices.iter().position(|(choice, _)| choice == value);
    match (property.kind, &property.value) {
        (_, Some(Value::Vector(chosen))) if is_several(property) => {
            chosen.iter().filter_map(index).map(|bit| 1_i64 << bit).sum::<i64>().to_variant()
        }
        _ if is_several(property) => 0.to_variant(),
        (PropertyKind::Choice, Some(value)) if let Some(index) = index(value) => {
            choice_labels(property)[index].to_variant()
        }
        (PropertyKind::Choice | PropertyKind::Custom, _) => property.text.to_variant(),
        _ => value(property),
    }
}

/// The choices that a field's new value stands for.
pub(super) fn chosen(property: &Property, shown: &Variant) -> Option<Variant> {
    let choices = property.choices.iter().map(|(value, _)| convert::variant(value));
    if is_several(property) {
        let bits = shown.try_to::<i64>().ok()?;
        let chosen = choices.enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
        return Some(chosen.map(|(_, value)| value).collect::<VarArray>().to_variant());
    }
    let label = shown.try_to::<String>().ok().filter(|_| property.kind == PropertyKind::Choice)?;
    choices.zip(choice_labels(property)).find(|(_, known)| *known == label).map(|(value, _)| value)
}

fn variant_type(property: &Property) -> VariantType {
    match property.kind {
        _ if is_several(property) => VariantType::INT,
        PropertyKind::Bool => VariantType::BOOL,
        PropertyKind::Int => VariantType::INT,
        PropertyKind::Float => VariantType::FLOAT,
        PropertyKind::Text | PropertyKind::Choice | PropertyKind::Custom => VariantType::STRING,
    }
}

fn hint(property: &Property) -> PropertyHintInfo {
    let (hint, text) = match variant_type(property) {
        _ if is_several(property) => (PropertyHint::FLAGS, choice_labels(property).join(",")),
        _ if property.kind == PropertyKind::Choice => {
            (PropertyHint::ENUM, choice_labels(property).join(","))
        }
        VariantType::INT => (PropertyHint::RANGE, range(property, property.step.unwrap_or(1.0))),
        VariantType::FLOAT => {
            (PropertyHint::RANGE, range(property, property.step.unwrap_or(0.001)))
        }
        _ => (PropertyHint::NONE, String::new()),
    };
    PropertyHintInfo { hint, hint_string: (&text).into() }
}

fn range(property: &Property, step: f64) -> String {
    let (scale, unit) = match property.unit {
        Some(Unit::Angle) => (1f64.to_degrees(), ",radians_as_degrees"),
        Some(Unit::Length) => (1.0, ",suffix:m"),
        None => (1.0, ""),
    };
    let (least, most) = (property.minimum.map(|x| x * scale), property.maximum.map(|x| x * scale));
    let (least, most, open) = match (least, most) {
        (Some(least), Some(most)) => (least, most, ""),
        (Some(least), None) => (least, least + 1.0, ",or_greater,hide_slider"),
        (None, Some(most)) => (most - 1.0, most, ",or_less,hide_slider"),
        (None, None) => (0.0, 1.0, ",or_less,or_greater,hide_slider"),
    };
    format!("{least},{most},{step}{open}{unit}")
}

pub(super) fn field(property: &Property) -> PropertyInfo {
    let mut field = FIELDS.field(&property.key, variant_type(property), hint(property));
    if property.read_only {
        field.usage |= PropertyUsageFlags::READ_ONLY;
    }
    field
}

/// Whether two lists of properties have the same fields, whatever their values.
pub fn are_alike(one: &[Property], other: &[Property]) -> bool {
    let form =
        |property: &Property| Property { value: None, text: String::new(), ..property.clone() };
    one.iter().map(form).eq(other.iter().map(form))
}
