//! The groups under which an editor shows properties (Property 2.10, section 2.5).

use indexmap::IndexMap;
use ofml_lang::{Call, Error, Result, Value, Vm};

use super::specification::{by_language, prospects};
use super::{Property, PropertyGroup, optional_text, program_info};
use crate::catalogue::resources;
use crate::world::World;
use crate::{convert, product};

/// The group of the properties that have none.
const NO_GROUP: &str = "OI_NONE_PROPCLASS";

/// The text and the keys of each group, by its name, in the order of their first properties.
#[derive(Default)]
struct Groups(IndexMap<String, (String, Vec<Value>)>);

impl Groups {
    fn add(&mut self, group: Option<PropertyGroup>, key: Value) {
        let PropertyGroup { name, text } =
            group.unwrap_or_else(|| PropertyGroup { name: NO_GROUP.into(), text: NO_GROUP.into() });
        let (_, keys) = self.0.entry(name).or_insert_with(|| (text, Vec::new()));
        keys.push(key);
    }
}

/// `getPropGroupDescriptions`.
pub(super) fn descriptions(vm: &mut Vm, call: &Call) -> Result<Value> {
    let object = call.this;
    let language = optional_text(vm, call.get(0))?;
    let info = program_info(vm, object)?;
    let is_wanted = match info {
        Some(info) => convert::holds(vm, info, "needPropGroupDescriptions", &[object])?,
        None => true,
    };
    let keys = vm.call_method(object, "getPropKeys", &[])?;
    let mut groups = Groups::default();
    for key in vm.elements(keys)? {
        let group = if is_wanted { group_of(vm, object, key, &language)? } else { None };
        groups.add(group, key);
    }
    let mut descriptions = Vec::new();
    for (name, (text, keys)) in groups.0 {
        let description = [vm.new_string(name)?, vm.new_string(text)?, vm.new_list(keys)?];
        descriptions.push(vm.new_vector(description)?);
    }
    let descriptions = vm.new_list(descriptions)?;
    const HOOK: &str = "getPropGroupDescriptions4Obj";
    let Some(info) = info.filter(|&info| is_wanted && vm.has_method(vm.type_of(info), HOOK, 3))
    else {
        return Ok(descriptions);
    };
    // The standard does not say whether the hook returns a list or changes the one that it gets.
    let changed = vm.call_method(info, HOOK, &[object, call.get(0), descriptions])?;
    Ok(if changed == Value::Null { descriptions } else { changed })
}

/// Product data says where its features belong. Other properties are grouped by their classes.
fn group_of(
    vm: &mut Vm,
    object: Value,
    key: Value,
    language: &str,
) -> Result<Option<PropertyGroup>> {
    if let Value::Symbol(symbol) = key
        && product::feature(vm, object, vm.symbol_name(symbol)).is_some()
    {
        return Ok(
            product::describe(vm, object, vm.symbol_name(symbol)).and_then(|offer| offer.group)
        );
    }
    let class = vm.call_method(object, "getPropClass", &[key])?;
    let name = optional_text(vm, class)?;
    if name.is_empty() {
        return Ok(None);
    }
    let reference =
        if resources::split(&name).is_some() { name.clone() } else { format!("@{name}") };
    let text = match resources::find(vm, object, &reference, language)? {
        Some(text) => text,
        None => resources::label(vm, object, &reference)?,
    };
    Ok(Some(PropertyGroup { name, text }))
}

/// `getDefaultPropGroupSpecs`: the features that an article can have, by their classes.
pub(super) fn default_groups(vm: &mut Vm, call: &Call) -> Result<Value> {
    let mut groups = Groups::default();
    for prospect in prospects(vm, call.this)? {
        let group =
            prospect.group.map(|group| PropertyGroup { name: group.name, text: group.text });
        groups.add(group, convert::symbol(vm, &prospect.key)?);
    }
    let mut specifications = Vec::new();
    for (name, (text, keys)) in groups.0 {
        let text = vm.new_string(text)?;
        let specification = [vm.new_string(name)?, vm.new_list(keys)?, by_language(vm, text)?];
        specifications.push(vm.new_vector(specification)?);
    }
    vm.new_list(specifications)
}

/// Puts an object's properties into the groups that it describes, and into their order.
pub(crate) fn arrange(vm: &mut Vm, object: Value, properties: &mut [Property]) -> Result<()> {
    if properties.is_empty() {
        return Ok(());
    }
    let language = vm.new_string(vm.host::<World>()?.language.clone())?;
    let descriptions = vm.call_method(object, "getPropGroupDescriptions", &[language])?;
    let mut places = IndexMap::new();
    for description in convert::optional_elements(vm, descriptions)? {
        let [name, text, keys] = convert::exactly(vm, description)?;
        let name = convert::text(vm, name)?;
        let text = optional_text(vm, text)?;
        let text = resources::label(vm, object, if text.is_empty() { &name } else { &text })?;
        let size = name.len() + text.len();
        let group = (name != NO_GROUP).then_some(PropertyGroup { name, text });
        for key in vm.elements(keys)? {
            let Value::Symbol(key) = key else { return Err(Error::expected("a Symbol", key)) };
            vm.reserve(size + vm.symbol_name(key).len())?;
            places.entry(vm.symbol_name(key).to_owned()).or_insert_with(|| group.clone());
        }
    }
    let mut has_changed = false;
    for property in properties.iter_mut() {
        let group = places.get(&property.key).cloned().flatten();
        has_changed |= group != property.group;
        property.group = group;
    }
    // Otherwise the groups are those of product data, which has put its features in order.
    if has_changed {
        properties.sort_by_key(|property| places.get_index_of(&property.key).unwrap_or(usize::MAX));
    }
    Ok(())
}
