//! Properties as an editor sees them.

use ofml_lang::{Result, Symbol, Value, Vm};
use ofml_product::VOID;
use ofml_scene::Value as Plain;

use super::attributes::Attributes;
use super::choices::{Choice, Choices};
use super::definition::Definition;
use super::form::{Form, ListType};
use super::list::{self, ACTIVE, EDITABLE, REQUIRED, VISIBLE};
use super::{format, optional_text, ranges, text_or_none};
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
    /// The values that are listed but cannot be chosen at present, with their labels.
    pub disabled_choices: Vec<(Plain, String)>,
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
    /// Whether a user sees it.
    pub is_visible: bool,
    /// What a value must keep to, for a property of Property 2.10.
    pub(super) rules: Option<Attributes>,
}

impl Described {
    /// The method that gives its value.
    pub fn getter(&self) -> &'static str {
        if self.rules.is_some() { "getPropValue2" } else { "getPropValue" }
    }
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
    let entry = list::stored(vm, object, symbol)?;
    if product::feature(vm, object, vm.symbol_name(symbol)).is_some() {
        return describe_feature(vm, object, symbol, entry);
    }
    let is_new = entry.as_ref().is_some_and(|entry| entry.attributes.old.is_none());
    let found = if is_new { ask_new(vm, object, key)? } else { ask_old(vm, object, key)? };
    let Some((mut attributes, current)) = found else { return Ok(None) };
    let ask = |vm: &mut Vm, method| vm.call_method(object, method, &[key]);
    let mut state = ACTIVE;
    if entry.is_some() {
        state = convert::whole(ask(vm, "getPropState2")?, 0, i32::MAX)?;
    }
    if ask(vm, "getPropState")? == Value::Int(0) {
        state &= VISIBLE;
    }
    let value = convert::to_plain(vm, current)?;
    let choices = attributes.choices.read(vm, object, value.as_ref())?;
    let name = vm.symbol_name(symbol).to_owned();
    let label = if attributes.name.is_empty() { &name } else { &attributes.name };
    let class = ask(vm, "getPropClass")?;
    let hint = ask(vm, "getPropHintText")?;
    let hint = text_or_none(vm, hint)?;
    let mut property = Property {
        label: resources::label(vm, object, label)?,
        key: name,
        kind: attributes.form.kind(),
        value,
        unit: attributes.form.unit(),
        read_only: state & EDITABLE == 0,
        class: text_or_none(vm, class)?,
        hint: hint.map(|hint| resources::label(vm, object, &hint)).transpose()?,
        required: state & REQUIRED != 0,
        ..Property::default()
    };
    add_limits(&mut property, &attributes, &choices);
    add_texts(vm, object, &mut property, &attributes, &choices)?;
    attributes.choices = Choices::Listed(choices);
    let rules = is_new.then_some(attributes);
    Ok(Some(Described { property, current, is_visible: state & VISIBLE != 0, rules }))
}

/// Whether the class has hidden or locked a property.
pub(crate) fn is_locked(vm: &Vm, object: Value, key: &str) -> bool {
    let Some((key, list)) = vm.find_symbol(key).zip(vm.state::<list::List>(object).ok()) else {
        return false;
    };
    list.entries.iter().any(|entry| entry.key == key && entry.state & EDITABLE == 0)
}

/// Product data describes it, but the class may have renamed, explained, locked or hidden it.
fn describe_feature(
    vm: &mut Vm,
    object: Value,
    key: Symbol,
    entry: Option<list::Entry>,
) -> Result<Option<Described>> {
    let current = vm.call_method(object, "getPropValue", &[Value::Symbol(key)])?;
    let Some(mut property) = product::describe(vm, object, vm.symbol_name(key)) else {
        return Ok(None);
    };
    let state = entry.as_ref().map_or(ACTIVE, |entry| entry.state);
    property.read_only |= state & EDITABLE == 0;
    property.required |= state & REQUIRED != 0;
    if let Some(attributes) = entry.map(|entry| entry.attributes) {
        if let Some(name) = attributes.new_name() {
            property.label = resources::label(vm, object, name)?;
        }
        if let Some(hint) = &attributes.hint {
            property.hint = Some(resources::label(vm, object, hint)?);
        }
        property.class = attributes.class.clone().or(property.class);
    }
    Ok(Some(Described { property, current, is_visible: state & VISIBLE != 0, rules: None }))
}

/// A property's attributes and value by the methods of OFML 2.0.
fn ask_old(vm: &mut Vm, object: Value, key: Value) -> Result<Option<(Attributes, Value)>> {
    let definition = match vm.call_method(object, "getPropertyDef", &[key])? {
        Value::Null => return Ok(None),
        vector => Definition::from_value(vm, vector)?,
    };
    Ok(Some((definition.into_attributes(), vm.call_method(object, "getPropValue", &[key])?)))
}

/// Likewise by those of Property 2.10.
fn ask_new(vm: &mut Vm, object: Value, key: Value) -> Result<Option<(Attributes, Value)>> {
    let ask = |vm: &mut Vm, method| vm.call_method(object, method, &[key]);
    let form = match ask(vm, "getPropDef2")? {
        Value::Null => None,
        vector => Form::from_value(vm, vector)?,
    };
    let Some(form) = form else { return Ok(None) };
    let name = ask(vm, "getPropName")?;
    let ranges = ask(vm, "getPropRanges")?;
    let choices = ask(vm, "getPropChoiceList")?;
    let attributes = Attributes {
        ranges: ranges::from_value(vm, ranges)?,
        choices: Choices::from_value(vm, choices)?,
        ..Attributes::new(form, optional_text(vm, name)?)
    };
    Ok(Some((attributes, ask(vm, "getPropValue2")?)))
}

fn add_limits(property: &mut Property, attributes: &Attributes, choices: &[Choice]) {
    if let Some(old) = &attributes.old {
        [property.minimum, property.maximum] = old.limits();
        property.unit = format::unit(&old.format);
        return;
    }
    let selectable = choices.iter().filter(|choice| choice.is_selectable);
    let numbers = selectable.filter_map(|choice| match choice.value {
        Some(Plain::Number(number)) => Some(number),
        _ => None,
    });
    property.maximum = attributes.form.longest().map(|length| length as f64);
    if let Some(range) = ranges::envelope(&attributes.ranges, &numbers.collect::<Vec<_>>()) {
        property.minimum = range.minimum;
        property.maximum = range.maximum;
        property.step = range.step;
    }
}

/// Adds the choices with their labels, and the text of the value.
fn add_texts(
    vm: &mut Vm,
    object: Value,
    property: &mut Property,
    Attributes { form, old, .. }: &Attributes,
    choices: &[Choice],
) -> Result<()> {
    let format = old.as_ref().map_or_else(|| form.format(), |old| old.format.clone());
    let mut chosen = Vec::new();
    for choice in choices {
        let number = choice.value.as_ref().filter(|value| matches!(value, Plain::Number(_)));
        let is_measure = old.is_none() && form.unit().is_some();
        let mut label = match number {
            Some(number) if is_measure || choice.text.is_none() => format::show(number, &format),
            _ => choice.label(vm, object)?,
        };
        let is_chosen = match &property.value {
            Some(Plain::Vector(members)) if form.list == ListType::Multiple => {
                vm.spend(members.len())?;
                members.iter().any(|member| choice.is(Some(member)))
            }
            value => choice.is(value.as_ref()),
        };
        let shows_number = form.list == ListType::Open || old.is_some() && !format.is_empty();
        if is_chosen && !(number.is_some() && shows_number) {
            chosen.push(label.clone());
        }
        if let Some(amount) = choice.surcharge {
            let price = format!("{amount:+.2} {}", choice.currency.as_deref().unwrap_or_default());
            label += &format!(" ({})", price.trim_end());
        }
        let list = if choice.is_selectable {
            &mut property.choices
        } else {
            &mut property.disabled_choices
        };
        list.push((choice.value.clone().unwrap_or_else(|| Plain::Symbol(VOID.into())), label));
    }
    if property.value.is_none() && choices.iter().any(|choice| choice.value.is_none()) {
        property.value = Some(Plain::Symbol(VOID.into())).filter(|_| form.list == ListType::Single);
    }
    property.text = match &property.value {
        _ if form.list == ListType::Multiple => chosen.join(", "),
        _ if !chosen.is_empty() => chosen.swap_remove(0),
        Some(value) => format::show(value, &format),
        None => String::new(),
    };
    Ok(())
}
