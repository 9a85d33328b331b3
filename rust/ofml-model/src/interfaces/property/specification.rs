//! Several attributes of properties in one answer (Property 2.10, section 2.7).

use ofml_lang::{Call, Native, Result, Value, Vm};
use ofml_product::Prospect;

use super::choices::{self, Choice};
use super::form::{Form, ListType};
use super::list::{EDITABLE, VISIBLE};
use super::{groups, optional_string};
use crate::catalogue::resources;
use crate::world::World;
use crate::{convert, product};

/// In a property's state: it exists only in other configurations.
const UNDEFINED: i32 = 8;

/// In a value's state: it is a choice only in other configurations.
const ABSENT: i32 = 2;

/// The places in a specification of the texts that become mappings by language.
const NAME: usize = 4;
const DESCRIPTION: usize = 9;
const HINT: usize = 11;

pub(crate) const METHODS: &[Native] = &[
    Native::new("getPropSpec", 1..=1, specification),
    Native::new("getPropSpecs", 0..=0, specifications),
    Native::new("getPropChoiceList2", 1..=1, detailed_choices),
    Native::new("getAllPropSpecs", 1..=1, all_specifications),
    Native::new("getAllPropValueInfos", 2..=2, all_values),
    Native::new("getDefaultPropGroupSpecs", 0..=0, groups::default_groups),
    Native::new("getPropGroupDescriptions", 1..=1, groups::descriptions),
    Native::new("getPropClassDescriptions", 1..=1, groups::descriptions),
    Native::new("getChLPropValueText", 3..=3, |_, _| Ok(Value::Null)),
    // The standard gives this obsolete method neither an argument nor a result.
    Native::new("getVisiblePropValues", 0..=1, |_, _| Ok(Value::Null)),
];

/// The definition of the receiver's property whose key is the first argument.
fn form(vm: &mut Vm, call: &Call) -> Result<Option<Form>> {
    match vm.call_method(call.this, "getPropDef2", &[call.get(0)])? {
        Value::Null => Ok(None),
        definition => Form::from_value(vm, definition),
    }
}

fn listed(vm: &mut Vm, call: &Call) -> Result<Option<Vec<Choice>>> {
    match vm.call_method(call.this, "getPropChoiceList", &[call.get(0)])? {
        Value::Null => Ok(None),
        list => choices::from_value(vm, list).map(Some),
    }
}

fn picture(vm: &mut Vm, call: &Call, value: Value) -> Result<Value> {
    let arguments = [call.get(0), value, convert::symbol(vm, "Picture")?];
    vm.call_method(call.this, "getPropInfo", &arguments)
}

fn specification(vm: &mut Vm, call: &Call) -> Result<Value> {
    let Some(form) = form(vm, call)? else { return Ok(Value::Null) };
    let ask = |vm: &mut Vm, method| vm.call_method(call.this, method, &[call.get(0)]);
    let mut elements = form.to_values(vm)?.to_vec();
    for method in ["getPropName", "getPropPos", "getPropState2", "getPropRanges"] {
        elements.push(ask(vm, method)?);
    }
    let value = ask(vm, "getPropValue2")?;
    let description = match form.list {
        ListType::Single => description(vm, call, value)?,
        _ => None,
    };
    elements.extend([value, optional_string(vm, description.as_deref())?]);
    elements.push(picture(vm, call, value)?);
    elements.extend([ask(vm, "getPropHintText")?, ask(vm, "getPropClass")?]);
    vm.new_vector(elements)
}

/// The text for the present value of a fixed list.
fn description(vm: &mut Vm, call: &Call, current: Value) -> Result<Option<String>> {
    let choices = listed(vm, call)?.unwrap_or_default();
    let value = convert::to_plain(vm, current)?;
    let language = vm.host::<World>()?.language.clone();
    let chosen = choices.iter().find(|choice| choice.is(value.as_ref()));
    if let Some(text) = chosen.and_then(|choice| choice.text.as_ref()) {
        return resources::label(vm, call.this, text).map(Some);
    }
    let Some(value) = value else {
        let text =
            if language.starts_with("de") { "kein Wert verfügbar" } else { "no value available" };
        return Ok(choices.is_empty().then(|| text.to_owned()));
    };
    let arguments = [call.get(0), current, vm.new_string(language)?];
    let given = vm.call_method(call.this, "getChLPropValueText", &arguments)?;
    match super::optional_text(vm, given)? {
        text if text.is_empty() => choices::resource_text(vm, call.this, &value).map(Some),
        text => Ok(Some(text)),
    }
}

fn specifications(vm: &mut Vm, call: &Call) -> Result<Value> {
    let keys = vm.call_method(call.this, "getPropKeys", &[])?;
    let mut pairs = Vec::new();
    for key in vm.elements(keys)? {
        let specification = vm.call_method(call.this, "getPropSpec", &[key])?;
        pairs.push(vm.new_vector([key, specification])?);
    }
    vm.new_list(pairs)
}

fn detailed_choices(vm: &mut Vm, call: &Call) -> Result<Value> {
    let Some((form, choices)) = form(vm, call)?.zip(listed(vm, call)?) else {
        return Ok(Value::Null);
    };
    let mut details = Vec::new();
    for mut choice in choices {
        if choice.text.is_some() || form.value_type.is_symbolic() {
            choice.text = Some(choice.label(vm, call.this)?);
        }
        let mut elements = choice.to_values(vm, &form)?.to_vec();
        elements.push(picture(vm, call, elements[0])?);
        details.push(vm.new_vector(elements)?);
    }
    vm.new_list(details)
}

/// A text as a mapping by language (section 1.4). Only the article's language is in it.
pub(super) fn by_language(vm: &mut Vm, text: Value) -> Result<Value> {
    if text == Value::Null {
        return vm.new_vector([]);
    }
    let language: String = vm.host::<World>()?.language.chars().take(2).collect();
    let language = vm.new_string(language.to_lowercase())?;
    let pair = vm.new_vector([language, text])?;
    vm.new_vector([pair])
}

/// All the features that an object's article can have.
pub(super) fn prospects(vm: &mut Vm, object: Value) -> Result<Vec<Prospect>> {
    let all = product::configuration(vm, object).map(|article| article.prospects());
    let all = all.unwrap_or_default();
    vm.reserve(all.iter().map(|one| size_of_val(one) + size_of_val(&*one.values)).sum())?;
    vm.check_time().map(|()| all)
}

fn all_specifications(vm: &mut Vm, call: &Call) -> Result<Value> {
    let required = call.int(0)? & (VISIBLE | EDITABLE);
    let mut pairs = Vec::new();
    for prospect in prospects(vm, call.this)? {
        let visible = if prospect.is_for_user { VISIBLE } else { 0 };
        let state = visible | if prospect.is_configurable { EDITABLE } else { 0 };
        if state & required != required {
            continue;
        }
        let key = convert::symbol(vm, &prospect.key)?;
        let mut elements = match vm.call_method(call.this, "getPropSpec", &[key])? {
            Value::Null => absent_specification(vm, &prospect, state)?,
            present => convert::exactly::<13>(vm, present)?.to_vec(),
        };
        for place in [NAME, DESCRIPTION, HINT] {
            if place != DESCRIPTION || elements[place] != Value::Null {
                elements[place] = by_language(vm, elements[place])?;
            }
        }
        let specification = vm.new_vector(elements)?;
        pairs.push(vm.new_vector([key, specification])?);
    }
    vm.new_list(pairs)
}

fn absent_specification(vm: &mut Vm, prospect: &Prospect, state: i32) -> Result<Vec<Value>> {
    let mut elements = Form::of_prospect(prospect).to_values(vm)?.to_vec();
    elements.extend([
        vm.new_string(&prospect.label)?,
        Value::Int(-1),
        Value::Int(state | UNDEFINED),
    ]);
    elements.resize(HINT + 1, Value::Null);
    elements.push(vm.new_string(&prospect.class)?);
    Ok(elements)
}

fn all_values(vm: &mut Vm, call: &Call) -> Result<Value> {
    let class = convert::text(vm, call.get(1))?;
    let key = vm.symbol_name(call.symbol(0)?);
    let Some(article) = product::configuration(vm, call.this) else { return Ok(Value::Null) };
    let prospect = article.prospect(key).filter(|found| found.class.eq_ignore_ascii_case(&class));
    let Some(prospect) = prospect else { return Ok(Value::Null) };
    let prefix = article.database().value_prefix().to_owned();
    let form = Form::of_prospect(&prospect);
    let present = listed(vm, call)?.unwrap_or_default();
    let mut details = Vec::new();
    for (value, label) in &prospect.values {
        vm.spend(present.len())?;
        let value = form.feature_value(value, &prefix);
        let state = if present.iter().any(|choice| choice.is(value.as_ref())) { 1 } else { ABSENT };
        let value = form.script_value(vm, value.as_ref())?;
        let label = vm.new_string(label)?;
        let texts = by_language(vm, label)?;
        let picture = picture(vm, call, value)?;
        details.push(vm.new_vector([
            value,
            texts,
            Value::Int(state),
            Value::Null,
            Value::Null,
            picture,
        ])?);
    }
    vm.new_list(details)
}
