//! Product data in the object model (chapter 9).
//!
//! An object that stands for an article number keeps its [`Configuration`], and has a property for
//! each of its features. The configuration decides; the properties follow it. `binding` ties the
//! two together, `graphics` passes them to ODB, and `database` answers for `OiProductDB`.

mod binding;
mod database;
mod graphics;
mod view;

use std::sync::{Arc, OnceLock};

use ofml_lang::{Native, Result, State, Value, Vm};
use ofml_product::{Configuration, Feature};
use ofml_scene::Value as Plain;

pub(crate) use self::binding::{adopt, apply_parameters, attach, follow_parameters, set};
pub(crate) use self::view::{describe, diagnostics};
use crate::{Property, convert};

/// What the planning types need from `::ofml::core`.
pub(crate) const FUNCTIONS: [&[Native]; 3] =
    [binding::FUNCTIONS, graphics::FUNCTIONS, database::FUNCTIONS];

#[derive(Clone)]
struct Product {
    configuration: Configuration,
    features: Arc<[Feature]>,
    /// Finding the choices can take trials, so it is done once for each state.
    properties: Arc<OnceLock<Vec<Property>>>,
}

/// `None` is kept for an object that has stopped standing for an article.
#[derive(Clone)]
struct Bound(Option<Product>);

impl State for Bound {
    fn footprint(&self) -> usize {
        let size = |own: &Product| size_of_val(&*own.features) + own.configuration.memory();
        size_of_val(self) + self.0.as_ref().map_or(0, size)
    }
}

fn product(vm: &Vm, object: Value) -> Option<&Product> {
    vm.state::<Bound>(object).ok()?.0.as_ref()
}

/// The article that an object stands for.
pub(crate) fn configuration(vm: &Vm, object: Value) -> Option<&Configuration> {
    product(vm, object).map(|product| &product.configuration)
}

/// The feature behind a property, if product data has made that.
pub(crate) fn feature<'a>(vm: &'a Vm, object: Value, key: &str) -> Option<&'a Feature> {
    let key = key.trim_start_matches('@');
    product(vm, object)?.features.iter().find(|feature| feature.key.eq_ignore_ascii_case(key))
}

/// A feature's value as scripts see it: names from a list are symbols, and whole numbers `Int`s.
pub(crate) fn script_value(vm: &mut Vm, feature: &Feature) -> Result<Value> {
    fn convert(vm: &mut Vm, value: &Plain, is_symbolic: bool) -> Result<Value> {
        match value {
            Plain::Text(name) if is_symbolic => convert::symbol(vm, name),
            Plain::Vector(members) => {
                let members = members.iter().map(|member| convert(vm, member, is_symbolic));
                let members = members.collect::<Result<Vec<_>>>()?;
                vm.new_vector(members)
            }
            other => convert::from_plain(vm, other),
        }
    }
    match &feature.value {
        Some(Plain::Number(number)) if feature.is_whole && f64::from(*number as i32) == *number => {
            Ok(Value::Int(*number as i32))
        }
        Some(value) => convert(vm, value, feature.is_symbolic),
        None => convert::symbol(vm, ofml_product::VOID),
    }
}
