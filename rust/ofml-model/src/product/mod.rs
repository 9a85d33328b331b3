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

/// The state of a property that no editor shows.
const INVISIBLE: Value = Value::Int(-1);

#[derive(Clone)]
struct Product {
    configuration: Configuration,
    features: Arc<[Feature]>,
    /// The keys of the properties that OAM has made.
    helpers: Vec<String>,
    /// Finding the choices can take trials, so it is done once for each state.
    properties: Arc<OnceLock<Vec<Property>>>,
}

impl Product {
    fn value_prefix(&self) -> &str {
        self.configuration.database().value_prefix()
    }
}

/// `None` is kept for an object that has stopped standing for an article.
#[derive(Clone)]
struct Bound(Option<Product>);

impl State for Bound {
    fn footprint(&self) -> usize {
        let size =
            |product: &Product| size_of_val(&*product.features) + product.configuration.memory();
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

/// Whether a property only passes something from OAM to the ODB block. No editor shows those.
pub(crate) fn is_helper(vm: &Vm, object: Value, key: &str) -> bool {
    product(vm, object).is_some_and(|product| product.helpers.iter().any(|helper| helper == key))
}

/// A feature's value as scripts see it: names from a list are symbols, and whole numbers `Int`s.
/// A name that starts with a digit gets the `prefix`, because a symbol cannot.
pub(crate) fn script_value(vm: &mut Vm, feature: &Feature, prefix: &str) -> Result<Value> {
    match &feature.value {
        Some(Plain::Number(number)) if feature.is_whole && f64::from(*number as i32) == *number => {
            Ok(Value::Int(*number as i32))
        }
        Some(value) if feature.is_symbolic => convert::from_plain(vm, &symbolic(value, prefix)),
        Some(value) => convert::from_plain(vm, value),
        None => convert::symbol(vm, ofml_product::VOID),
    }
}

fn symbolic(value: &Plain, prefix: &str) -> Plain {
    match value {
        Plain::Text(name) => Plain::Symbol(prefixed(name, prefix).into()),
        Plain::Vector(members) => {
            Plain::Vector(members.iter().map(|member| symbolic(member, prefix)).collect())
        }
        other => other.clone(),
    }
}

pub(crate) fn prefixed(name: &str, prefix: &str) -> String {
    let starts_with_digit = name.starts_with(|first: char| first.is_ascii_digit());
    if starts_with_digit { format!("{prefix}{name}") } else { name.to_owned() }
}
