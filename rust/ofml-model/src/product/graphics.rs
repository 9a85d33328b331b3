//! An article's ODB block and its parameters.

use ofml_lang::{Call, Native, Result, Value, Vm};
use ofml_odb::Parameter;
use ofml_product::{Configuration, Database, Feature, VOID};
use ofml_scene::{Diagnostics, Value as Plain};

use super::{INVISIBLE, binding, configuration, prefixed, product};
use crate::interfaces::property;
use crate::{convert, world};

pub(super) const FUNCTIONS: &[Native] = &[
    Native::new("mappedBlock", 1..=1, |vm, call| {
        match configuration(vm, call.get(0)).and_then(|article| article.mapping().block) {
            Some(block) => vm.new_string(block.to_string()),
            None => Ok(Value::Null),
        }
    }),
    Native::new("addProductInfo", 3..=3, add_info),
];

/// Where the properties that no editor shows are put.
const LAST_POSITION: Value = Value::Int(i32::MAX);

/// The property that holds the name of an article's block (OAM section 3.3).
const BLOCK_KEY: &str = "ODB_NAME";

/// Gives an object an invisible property for its block and for each ODB parameter of its variant
/// (OAM sections 3.3 and 3.4), in place of the `earlier` ones. Returns their keys.
pub(super) fn publish_helpers(
    vm: &mut Vm,
    object: Value,
    earlier: &[String],
    configuration: Option<&Configuration>,
) -> Result<Vec<String>> {
    let mut helpers = Vec::new();
    if let Some(article) = configuration {
        let block = article.mapping().block;
        helpers.extend(block.map(|name| (BLOCK_KEY.to_owned(), name.to_string().as_str().into())));
        helpers.extend(article.variant_parameters(&mut Diagnostics::default()));
        let features = article.features();
        helpers.retain(|(key, _)| features.iter().all(|feature| feature.key != *key));
    }
    for gone in earlier.iter().filter(|gone| helpers.iter().all(|(key, _)| key != *gone)) {
        let key = convert::symbol(vm, gone)?;
        vm.call_method(object, "removeProperty", &[key])?;
    }
    let mut keys = Vec::new();
    for (name, value) in helpers {
        let key = convert::symbol(vm, &name)?;
        if !earlier.contains(&name) && !keys.contains(&name) {
            if convert::holds(vm, object, "hasProperty", &[key])? {
                // The class has made it, and decides about it.
                continue;
            }
            let kind = match value {
                Plain::Number(_) => "f",
                Plain::Text(_) => "s",
                _ => "u",
            };
            let arguments = [key, binding::plain_definition(vm, &name, kind)?, LAST_POSITION];
            vm.call_method(object, "setupProperty", &arguments)?;
            vm.call_method(object, "setPropState", &[key, INVISIBLE])?;
        }
        let value = convert::from_plain(vm, &value)?;
        property::write_value(vm, object, key, value)?;
        keys.push(name);
    }
    Ok(keys)
}

/// Adds to the hash of `getOdbInfo`: the features, the article parameters that are no properties,
/// the parameters of the variant, and the materials.
fn add_info(vm: &mut Vm, call: &Call) -> Result<Value> {
    let object = call.get(0);
    let info = call.get(2);
    let Some(product) = product(vm, object).cloned() else { return Ok(Value::Null) };
    let block = convert::text(vm, call.get(1))?;
    let survey =
        world::catalogue(vm)?.database.survey(&world::package(vm, object)?.qualify(&block));
    let parameters = survey.as_ref().map_or(&[][..], |survey| &survey.parameters);
    for (key, value) in product.configuration.mapping().parameters {
        let key = convert::symbol(vm, &key)?;
        if !convert::holds(vm, info, "hasKey", &[key])? {
            let value = convert::from_plain(vm, &value)?;
            vm.set_at(info, key, value)?;
        }
    }
    let database = product.configuration.database();
    let features = product.features.iter().map(|feature| {
        let parameter = parameter_for(&feature.key, parameters);
        let key = parameter.map_or(&feature.key, |parameter| &parameter.name);
        (key.clone(), as_expected(feature, parameter, database))
    });
    let mapped = product.configuration.mapped_parameters(&mut Diagnostics::default());
    for (key, value) in features.chain(mapped.into_iter().map(|(key, value)| (key, Some(value)))) {
        let key = convert::symbol(vm, &key)?;
        let value = value.map_or(Ok(Value::Null), |value| convert::from_plain(vm, &value))?;
        vm.set_at(info, key, value)?;
    }
    Ok(Value::Null)
}

/// The parameter that is named like a feature, or like the symbol that the makers' runtime makes of
/// its name unless the series sets `@SafePropertyNames`: `B1_TI` is then `B1__TI`.
fn parameter_for<'a>(key: &str, parameters: &'a [Parameter]) -> Option<&'a Parameter> {
    let escape = |character: char| match character {
        '_' => "__".to_owned(),
        _ if character.is_ascii_alphanumeric() => character.to_string(),
        _ => format!("_{:02X}", u32::from(character)),
    };
    let named = |name: &str| parameters.iter().find(|known| known.name.eq_ignore_ascii_case(name));
    named(key).or_else(|| named(&prefixed(&key.chars().map(escape).collect::<String>(), "S")))
}

/// In ODB a symbol never equals a string, and OCD does not say which its names are. So a name is
/// what the block compares the parameter with, and otherwise a string. `None` leaves the block its
/// default.
fn as_expected(
    feature: &Feature,
    parameter: Option<&Parameter>,
    database: &Database,
) -> Option<Plain> {
    let known =
        || parameter.into_iter().flat_map(|used| used.suggestions.iter().chain(&used.default));
    let names = || known().filter_map(name_in);
    let takes_symbols = known().any(|value| matches!(value, Plain::Symbol(_)));
    let takes_numbers =
        known().next().is_some() && known().all(|value| matches!(value, Plain::Number(_)));
    let spell = |name: &str| if takes_symbols { Plain::Symbol(name.into()) } else { name.into() };
    match &feature.value {
        Some(Plain::Text(name)) if takes_numbers => {
            ofml_package::text::number(name).ok().map(Plain::Number).or(feature.value.clone())
        }
        Some(Plain::Text(name)) if feature.is_symbolic => {
            let with_prefix = prefixed(name, database.value_prefix());
            let is_meant = names().any(|known| known == with_prefix);
            Some(spell(if is_meant { &with_prefix } else { name }))
        }
        Some(Plain::Text(name)) => Some(spell(name)),
        Some(other) => Some(other.clone()),
        None => {
            let has_default = parameter.is_some_and(|used| used.default.is_some());
            let is_passed = database.passes_void()
                && (takes_symbols || (feature.is_optional && !takes_numbers));
            (is_passed || (parameter.is_some() && !has_default)).then(|| spell(VOID))
        }
    }
}

fn name_in(value: &Plain) -> Option<&str> {
    match value {
        Plain::Text(name) | Plain::Symbol(name) => Some(name),
        _ => None,
    }
}
