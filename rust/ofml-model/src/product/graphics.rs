//! An article's ODB block and its parameters.

use ofml_lang::{Call, Native, Result, Value, Vm};
use ofml_odb::Parameter;
use ofml_product::{Feature, VOID};
use ofml_scene::{Diagnostics, Value as Plain};

use super::{configuration, product};
use crate::{convert, world};

pub(super) const FUNCTIONS: &[Native] = &[
    Native::new("mappedBlock", 1..=1, |vm, call| {
        match configuration(vm, call.get(0)).and_then(|own| own.mapping().block) {
            Some(block) => vm.new_string(block.to_string()),
            None => Ok(Value::Null),
        }
    }),
    Native::new("addProductInfo", 3..=3, add_info),
];

/// Adds to the hash of `getOdbInfo`: the features, the article parameters that are no properties,
/// the parameters of the variant, and the materials.
fn add_info(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (object, info) = (call.get(0), call.get(2));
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
    let features = product.features.iter().map(|feature| {
        let parameter = parameters.iter().find(|own| own.name.eq_ignore_ascii_case(&feature.key));
        (parameter.map_or(&feature.key, |own| &own.name).clone(), as_expected(feature, parameter))
    });
    let mapped = product.configuration.mapped_parameters(&mut Diagnostics::default());
    for (key, value) in features.chain(mapped.into_iter().map(|(key, value)| (key, Some(value)))) {
        let key = convert::symbol(vm, &key)?;
        let value = value.map_or(Ok(Value::Null), |value| convert::from_plain(vm, &value))?;
        vm.set_at(info, key, value)?;
    }
    Ok(Value::Null)
}

/// In ODB a symbol never equals a string, and OCD does not say which its names are. So a name is
/// what the block compares the parameter with, and otherwise a string.
fn as_expected(feature: &Feature, parameter: Option<&Parameter>) -> Option<Plain> {
    let known = || parameter.into_iter().flat_map(|own| own.suggestions.iter().chain(&own.default));
    let takes_symbols = known().any(|own| matches!(own, Plain::Symbol(_)));
    let takes_numbers =
        known().next().is_some() && known().all(|own| matches!(own, Plain::Number(_)));
    match &feature.value {
        Some(Plain::Text(name)) if takes_symbols => Some(Plain::Symbol(name.clone())),
        Some(Plain::Text(name)) if takes_numbers => {
            ofml_package::text::number(name).ok().map(Plain::Number).or(feature.value.clone())
        }
        None if takes_symbols => Some(Plain::Symbol(VOID.into())),
        None if parameter.is_some_and(|own| own.default.is_none()) => Some(VOID.into()),
        other => other.clone(),
    }
}
