//! Keeping an object's properties in step with its configuration.

use ofml_lang::{Call, Native, Result, Value, Vm};
use ofml_product::{Configuration, Feature, VOID};
use ofml_scene::{QualifiedName, Value as Plain};

use super::{Bound, INVISIBLE, Product, configuration, graphics, product, script_value};
use crate::interfaces::property;
use crate::world::{self, World};
use crate::{Event, convert};

pub(super) const FUNCTIONS: &[Native] = &[
    Native::new("bindArticle", 2..=2, bind),
    Native::new("boundArticle", 1..=1, |vm, call| match configuration(vm, call.get(0)) {
        Some(own) => vm.new_string(own.number().base.to_string()),
        None => Ok(Value::Null),
    }),
    Native::new("applyVarCode", 2..=2, |vm, call| {
        let (object, code) = (call.get(0), convert::text(vm, call.get(1))?);
        let Some(mut next) = configuration(vm, object).cloned() else { return Ok(Value::Int(0)) };
        Ok((next.set_variant_code(&code).is_ok() && adopt(vm, object, next)?).into())
    }),
];

/// `setArticleSpec`: looks the number up in the object's packages. An unknown one ends the binding.
fn bind(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (object, number) = (call.get(0), vm.display(call.get(1))?);
    let present = configuration(vm, object).map(|own| own.number().clone());
    if present.as_ref().is_some_and(|own| *own.base == number) {
        return Ok(Value::Null);
    }
    let World { catalogue, language, terms, .. } = vm.host()?;
    let found = (present.map(|own| own.package).into_iter().chain(world::packages(vm, object)?))
        .find_map(|own| catalogue.products.configure(&own.qualify(&number), language, terms).ok());
    if found.is_some() || product(vm, object).is_some() {
        publish(vm, object, found)?;
        apply_parameters(vm, object)?;
    }
    vm.check_time().map(|()| Value::Null)
}

/// Makes an object stand for an article.
pub(crate) fn attach(vm: &mut Vm, object: Value, configuration: Configuration) -> Result<()> {
    announce(vm, &configuration)?;
    publish(vm, object, Some(configuration)).map(drop)
}

/// Gives the object the properties of a configuration, and returns the keys of those that differ.
fn publish(vm: &mut Vm, object: Value, configuration: Option<Configuration>) -> Result<Vec<Value>> {
    let before = product(vm, object).cloned();
    let old = before.as_ref().map(|product| product.features.clone()).unwrap_or_default();
    let helpers = before.map(|product| product.helpers).unwrap_or_default();
    let helpers = graphics::publish_helpers(vm, object, &helpers, configuration.as_ref())?;
    let product = configuration.map(|configuration| Product {
        features: configuration.features().into(),
        helpers,
        properties: Default::default(),
        configuration,
    });
    let new = product.as_ref().map(|product| product.features.clone()).unwrap_or_default();
    let prefix = product.as_ref().map(Product::value_prefix).unwrap_or_default().to_owned();
    vm.set_state(object, Bound(product))?;
    let mut keys = Vec::new();
    for gone in old.iter().filter(|feature| new.iter().all(|other| other.key != feature.key)) {
        let key = convert::symbol(vm, &gone.key)?;
        vm.call_method(object, "removeProperty", &[key])?;
        keys.push(key);
    }
    for (position, feature) in new.iter().enumerate().filter(|(_, feature)| !old.contains(feature))
    {
        let key = convert::symbol(vm, &feature.key)?;
        if old.iter().all(|other| other.key != feature.key) {
            let offset = vm.call_method(object, "getExtPropOffset", &[])?.as_int().unwrap_or(0);
            let position = offset.max(0).saturating_add(position as i32);
            let arguments = [key, definition(vm, feature)?, Value::Int(position)];
            vm.call_method(object, "setupProperty", &arguments)?;
        }
        let state = if feature.is_shown { feature.is_configurable.into() } else { INVISIBLE };
        vm.call_method(object, "setPropState", &[key, state])?;
        let value = script_value(vm, feature, &prefix)?;
        property::write_value(vm, object, key, value)?;
        keys.push(key);
    }
    Ok(keys)
}

/// What `getPropertyDef` gives. Editors get the choices and limits from the configuration itself.
pub(super) fn definition(vm: &mut Vm, feature: &Feature) -> Result<Value> {
    let kind = match feature.value {
        Some(Plain::Number(_)) if feature.is_whole => "i",
        Some(Plain::Number(_)) => "f",
        Some(Plain::Text(_)) if !feature.is_symbolic => "s",
        _ => "u",
    };
    plain_definition(vm, &feature.key, kind)
}

/// A definition that has only a name and a type.
pub(super) fn plain_definition(vm: &mut Vm, name: &str, kind: &str) -> Result<Value> {
    let name = vm.new_string(name)?;
    let kind = vm.new_string(kind)?;
    vm.new_vector([name, Value::Null, Value::Null, Value::Null, kind])
}

/// `setPropValue` for a feature. Tells whether the relations and the class have agreed.
pub(crate) fn set(vm: &mut Vm, object: Value, key: &str, value: Value) -> Result<bool> {
    let value = convert::to_plain(vm, value)?.unwrap_or_else(|| VOID.into());
    let Some(mut next) = configuration(vm, object).cloned() else { return Ok(false) };
    Ok(next.set(key, &value).is_ok() && adopt(vm, object, next)?)
}

/// Moves an object to another state, unless its `propsChanged` objects.
pub(crate) fn adopt(vm: &mut Vm, object: Value, next: Configuration) -> Result<bool> {
    let old = configuration(vm, object).cloned();
    let keys = publish(vm, object, Some(next.clone()))?;
    let keys = vm.new_list(keys)?;
    vm.assign_member(object, property::CHANGED_KEYS, keys)?;
    if vm.call_method(object, "propsChanged", &[keys, Value::Int(1)])?.as_float() == Some(0.0) {
        publish(vm, object, old)?;
        return vm.call_method(object, "propsChanged", &[keys, Value::Int(0)]).map(|_| false);
    }
    announce(vm, &next)?;
    vm.check_time().map(|()| true)
}

fn announce(vm: &Vm, configuration: &Configuration) -> Result<()> {
    let mut events = vm.host::<World>()?.events.lock();
    for text in configuration.messages() {
        events(Event::Output { level: "MESSAGE".to_owned(), text });
    }
    Ok(())
}

/// Sets the article parameters (OAM section 3.3) that the object has properties for.
pub(crate) fn apply_parameters(vm: &mut Vm, object: Value) -> Result<()> {
    let Some(configuration) = configuration(vm, object).cloned() else { return Ok(()) };
    // Until all are set, they would describe other articles.
    vm.host_mut::<World>()?.is_applying_parameters = true;
    let outcome = configuration.mapping().parameters.iter().try_for_each(|(key, value)| {
        let key = convert::symbol(vm, key)?;
        match property::describe(vm, object, key)? {
            Some(described) if described.property.value.as_ref() != Some(value) => {
                let admitted = property::admit(vm, &described, value)?.ok();
                let value = admitted.map_or_else(|| convert::from_plain(vm, value), Ok)?;
                vm.call_method(object, "setPropValue", &[key, value]).map(drop)
            }
            _ => Ok(()),
        }
    });
    vm.host_mut::<World>()?.is_applying_parameters = false;
    outcome
}

/// When an article parameter has changed, the object stands for the article that has the new ones.
/// Tells whether there is such an article.
pub(crate) fn follow_parameters(vm: &mut Vm, object: Value, key: &str) -> Result<bool> {
    let Some(old) = configuration(vm, object).cloned() else { return Ok(true) };
    let own = old.mapping();
    if vm.host::<World>()?.is_applying_parameters
        || own.parameters.iter().all(|(name, _)| name != key)
    {
        return Ok(true);
    }
    let mut values = Vec::new();
    for (name, listed) in &own.parameters {
        let name = convert::symbol(vm, name)?;
        let value = vm.call_method(object, "getPropValue", &[name])?;
        values.push(convert::to_plain(vm, value)?.unwrap_or_else(|| listed.clone()));
    }
    let fits = |number: &&str| {
        let other = old.database().mapping(number);
        let has = |((name, _), value): (&(String, Plain), &Plain)| {
            other.parameters.iter().any(|own| own.0 == *name && property::is_same(&own.1, value))
        };
        (&other.class, &other.block, other.parameters.len())
            == (&own.class, &own.block, values.len())
            && own.parameters.iter().zip(&values).all(has)
    };
    let numbers = [&*old.number().base].into_iter().chain(old.database().numbers());
    let Some(base) = numbers.into_iter().find(fits) else { return Ok(false) };
    let number = QualifiedName { package: old.number().package.clone(), base: base.into() };
    let world = vm.host::<World>()?;
    let found = world.catalogue.products.configure(&number, &world.language, &world.terms);
    let Ok(mut next) = found else { return Ok(false) };
    for Feature { key, value, .. } in old.features() {
        // An option that the other article lacks is given up.
        next.set(&key, &value.unwrap_or_else(|| VOID.into())).ok();
    }
    publish(vm, object, Some(next))?;
    let keys = vm.call_method(object, "getPropertyKeys", &[])?;
    vm.call_method(object, "propsChanged", &[keys, Value::Int(0)]).map(|_| true)
}
