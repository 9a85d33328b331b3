//! What all the objects of one interpreter share.

use std::sync::Arc;

use ofml_lang::{Result, State, Tracer, Value, Vm};
use ofml_product::Terms;
use ofml_scene::{PackageName, Parameters, QualifiedName};

use crate::catalogue::Catalogue;
use crate::event::Sink;
use crate::rules::Movement;
use crate::tree;

/// What world coordinates mean in the present task.
///
/// `translate` and `moveTo` take world coordinates. A class that moves its parts with them would
/// get another shape at each place in a planning, so such a task is run in the article's frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Coordinates {
    Planning,
    /// The planning's, until the article moves one of its parts.
    Provisional,
    /// It has done so, and the task must start again.
    Withdrawn,
    Article,
}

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
    /// How many there may be.
    pub most_objects: usize,
    /// The article's object, which is kept alive whatever its scripts do to the scene.
    pub article: Value,
    /// An instance whose place the article's object is to take.
    pub vacancy: Value,
    /// The world that waits while a guest is made in this one.
    pub outer: Option<Box<World>>,
    pub coordinates: Coordinates,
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
        tracer.keep_all([self.selection, self.article, self.vacancy]);
        if let Some(outer) = &self.outer {
            outer.trace(tracer);
        }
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
            most_objects: tree::MAX_OBJECTS,
            article: Value::Null,
            vacancy: Value::Null,
            outer: None,
            coordinates: Coordinates::Planning,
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
        tree::inheritance(vm, object).flat_map(|above| vm.lineage(vm.type_of(above)).iter().rev());
    let names = classes.map(|&class| vm.class_full_name(class));
    let known = names.filter_map(|name| world.catalogue.package_of_class(name));
    Ok(known.chain([world.home.clone()]))
}

/// The first of an object's [`packages`].
pub(crate) fn package(vm: &Vm, object: Value) -> Result<PackageName> {
    let home = &vm.host::<World>()?.home;
    Ok(packages(vm, object)?.next().unwrap_or_else(|| home.clone()))
}
