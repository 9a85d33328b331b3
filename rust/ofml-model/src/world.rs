//! What all the objects of one interpreter share.

use std::sync::Arc;

use ofml_lang::{Result, State, Tracer, Value, Vm};
use ofml_product::Terms;
use ofml_scene::{PackageName, Parameters, QualifiedName};

use crate::catalogue::Catalogue;
use crate::event::Sink;
use crate::rules::Movement;
use crate::tree;

/// The scene of section 2.2.1, and its surroundings.
#[derive(Clone)]
pub(crate) struct World {
    pub catalogue: Arc<Catalogue>,
    pub events: Sink,
    /// The package in which unqualified names are looked up last.
    pub home: PackageName,
    pub language: String,
    /// What selects among the product data's price lists.
    pub terms: Terms,
    /// Whether an article's parameters are being set from its mapping.
    pub is_applying_parameters: bool,
    /// The objects without a father.
    pub roots: Vec<Value>,
    /// The number of objects in all trees.
    pub objects: usize,
    /// The objects with `SENSOR` or `TIMER` rules.
    pub listeners: Vec<Value>,
    /// The movements whose rules are running.
    pub moving: Vec<(Value, Movement)>,
    /// The ODB blocks whose objects are being made.
    pub generating: Vec<(QualifiedName, Parameters)>,
    /// The object that was picked last.
    pub selection: Value,
}

impl State for World {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.keep_all(self.roots.iter().chain(&self.listeners).copied());
        tracer.keep_all(self.moving.iter().map(|&(object, _)| object));
        tracer.keep(self.selection);
    }
}

impl World {
    pub fn new(catalogue: Arc<Catalogue>, home: PackageName, language: &str, events: Sink) -> Self {
        Self {
            catalogue,
            events,
            home,
            language: language.to_owned(),
            terms: Terms::default(),
            is_applying_parameters: false,
            roots: Vec::new(),
            objects: 0,
            listeners: Vec::new(),
            moving: Vec::new(),
            generating: Vec::new(),
            selection: Value::Null,
        }
    }
}

pub(crate) fn catalogue(vm: &Vm) -> Result<Arc<Catalogue>> {
    Ok(vm.host::<World>()?.catalogue.clone())
}

/// The packages that an object's unqualified names may mean, nearest first: those of its type and
/// super-types (appendix D), then those of its ancestors, then the article's.
pub(crate) fn packages(vm: &Vm, object: Value) -> Result<impl Iterator<Item = PackageName>> {
    let world = vm.host::<World>()?;
    let classes =
        tree::upwards(vm, object).flat_map(|own| vm.lineage(vm.type_of(own)).iter().rev());
    let names = classes.map(|&class| vm.class_full_name(class));
    let known = names.filter_map(|name| world.catalogue.package_of_class(name));
    Ok(known.chain([world.home.clone()]))
}

/// The first of an object's [`packages`].
pub(crate) fn package(vm: &Vm, object: Value) -> Result<PackageName> {
    let home = &vm.host::<World>()?.home;
    Ok(packages(vm, object)?.next().unwrap_or_else(|| home.clone()))
}
