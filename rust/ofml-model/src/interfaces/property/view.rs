//! Properties as an editor sees them.

use ofml_lang::{Result, Value, Vm};
use ofml_scene::Value as Plain;

use super::definition::Definition;
use super::{choices, format};
use crate::catalogue::resources;
use crate::interfaces::mobject::implements;
use crate::{convert, product};

/// A feature of an article that a user can see, and perhaps change.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Property {
    /// Its symbol, without `@`.
    pub key: String,
    /// Its name in the article's language.
    pub label: String,
    /// Its type.
    pub kind: PropertyKind,
    /// Its value, unless that is not specified.
    pub value: Option<Plain>,
    /// The least value, or for a text the least length.
    pub minimum: Option<f64>,
    /// The greatest value, or for a text the greatest length.
    pub maximum: Option<f64>,
    /// The distance between the numbers that are allowed, counted from the least.
    pub step: Option<f64>,
    /// The values of a [`PropertyKind::Choice`], with their labels. For a [`PropertyKind::Custom`]
    /// they are those that its vector can hold, and for other kinds suggestions.
    pub choices: Vec<(Plain, String)>,
    /// What the value measures, if the class says.
    pub unit: Option<Unit>,
    /// The value as its format shows it.
    pub text: String,
    /// Whether it cannot be changed at present.
    pub read_only: bool,
    /// The class that it belongs to, which is a technical name.
    pub class: Option<String>,
    /// The group under which an editor shows it.
    pub group: Option<PropertyGroup>,
    /// A text that explains it.
    pub hint: Option<String>,
    /// Whether the article is incomplete until a user has given it a value.
    pub required: bool,
}

/// A heading under which an editor shows several properties.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PropertyGroup {
    /// Its name in the data.
    pub name: String,
    /// Its name in the article's language.
    pub text: String,
}

/// The type of a property.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PropertyKind {
    /// 0 or 1.
    Bool,
    /// A whole number.
    Int,
    /// Any number.
    Float,
    /// A string.
    Text,
    /// One of a list of values.
    Choice,
    /// A value for a special editor.
    #[default]
    Custom,
}

impl PropertyKind {
    /// The name used in JSON and in Godot.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Bool => "bool",
            Self::Int => "int",
            Self::Float => "float",
            Self::Text => "string",
            Self::Choice => "choice",
            Self::Custom => "custom",
        }
    }
}

/// What a number measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A length in metres.
    Length,
    /// An angle in radians.
    Angle,
}

impl Unit {
    /// The symbol used in JSON and in Godot.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Length => "m",
            Self::Angle => "rad",
        }
    }
}

/// A property, with its value as the script has it.
pub(crate) struct Described {
    pub property: Property,
    pub current: Value,
}

/// The keys of an object's properties, in order.
pub(crate) fn keys(vm: &mut Vm, object: Value) -> Result<Vec<Value>> {
    if !implements(vm, object, "IF_Property") {
        return Ok(Vec::new());
    }
    let keys = vm.call_method(object, "getPropertyKeys", &[])?;
    vm.elements(keys)
}

/// Asks through the interface's methods, so that a class's overrides count.
pub(crate) fn describe(vm: &mut Vm, object: Value, key: Value) -> Result<Option<Described>> {
    let (Value::Symbol(symbol), true) = (key, implements(vm, object, "IF_Property")) else {
        return Ok(None);
    };
    if product::is_helper(vm, object, vm.symbol_name(symbol)) {
        return Ok(None);
    }
    if product::feature(vm, object, vm.symbol_name(symbol)).is_some() {
        let current = vm.call_method(object, "getPropValue", &[key])?;
        let property = product::describe(vm, object, vm.symbol_name(symbol));
        return Ok(property.map(|property| Described { property, current }));
    }
    let definition = match vm.call_method(object, "getPropertyDef", &[key])? {
        Value::Null => return Ok(None),
        vector => Definition::from_value(vm, vector)?,
    };
    let current = vm.call_method(object, "getPropValue", &[key])?;
    let value = convert::to_plain(vm, current)?;
    let choices = choices::read(vm, object, &definition, value.as_ref())?;
    let text = match choices.iter().find(|(own, _)| Some(own) == value.as_ref()) {
        Some((Plain::Number(_), _)) if !definition.format.is_empty() => None,
        chosen => chosen.map(|(_, label)| label.clone()),
    };
    let text = text.or_else(|| value.as_ref().map(|value| format::show(value, &definition.format)));
    let [minimum, maximum] =
        definition.range.map(|limit| limit.as_float().filter(|number| number.is_finite()));
    let name = vm.symbol_name(symbol).to_owned();
    let label = if definition.name.is_empty() { &name } else { &definition.name };
    let property = Property {
        label: resources::label(vm, object, label)?,
        key: name,
        kind: definition.kind,
        value,
        minimum,
        maximum,
        step: None,
        choices,
        unit: format::unit(&definition.format),
        text: text.unwrap_or_default(),
        read_only: vm.call_method(object, "getPropState", &[key])? == Value::Int(0),
        ..Property::default()
    };
    Ok(Some(Described { property, current }))
}
