//! The entry point: one catalogue's classes, ready to be instantiated.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use ofml_lang::{Interpreter, Limits, NoModules, Result, Vm};
use ofml_mesh::Mesher;
use ofml_odb::Database;
use ofml_package::Library;
use ofml_product::{Products, Terms};
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, PackageName, QualifiedName, Scene};
use parking_lot::Mutex;

use crate::catalogue::{Catalogue, Entry, Modules, read_module, vendor};
use crate::convert::diagnose;
use crate::event::{Queue, Sink};
use crate::world::World;
use crate::{Article, Event, odb, types};

/// The language of scripts that belong to no article.
const DEFAULT_LANGUAGE: &str = "en";

/// The object model of one catalogue. Any number of threads can use it at once.
pub struct Runtime {
    catalogue: Arc<Catalogue>,
    limits: Limits,
    /// An interpreter with the predefined types, of which all others are clones.
    prepared: Arc<OnceLock<Interpreter>>,
}

impl Runtime {
    /// Reads nothing yet.
    pub fn new(library: Arc<Library>, database: Arc<Database>, mesher: Arc<Mesher>) -> Self {
        let catalogue = Arc::new(Catalogue::new(library, database, mesher));
        Self { catalogue, limits: Limits::default(), prepared: Arc::default() }
    }

    /// One for another library, which is spared the time to prepare the predefined types.
    pub fn beside(&self, library: Arc<Library>, database: Arc<Database>) -> Self {
        let catalogue = Arc::new(Catalogue::new(library, database, self.catalogue.mesher.clone()));
        Self { catalogue, limits: self.limits, prepared: self.prepared.clone() }
    }

    /// Takes over what `earlier` has read of the packages that have not changed since.
    pub fn inherit(&self, earlier: &Self, is_unchanged: &dyn Fn(&PackageName) -> bool) {
        self.catalogue.inherit(&earlier.catalogue, is_unchanged);
    }

    /// Sets what scripts may use in each request.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The classes of a package that can be articles, sorted, and the problems of its files. Such
    /// a class has a place in space, and takes only a father and a name. No script runs.
    pub fn classes(&self, package: &PackageName) -> (Vec<QualifiedName>, Diagnostics) {
        let Some(classes) = self.catalogue.classes(package) else { return Default::default() };
        let mut diagnostics: Diagnostics = classes.faulty.values().cloned().map(diagnose).collect();
        let (mut names, mut interpreter) = (Vec::new(), None);
        for (name, entry) in &classes.defined {
            let start = || self.start(package.clone(), DEFAULT_LANGUAGE, ignored());
            let verdict = interpreter.get_or_insert_with(start).run(|vm| is_article(vm, entry));
            if diagnostics.take(verdict.map_err(diagnose)) == Some(true) {
                names.push(package.qualify(name));
            }
        }
        (names, diagnostics)
    }

    /// The names of all classes of a package.
    pub fn class_names(&self, package: &PackageName) -> impl Iterator<Item = &str> {
        let classes = self.catalogue.classes(package).into_iter();
        classes.flat_map(|classes| classes.defined.keys()).map(String::as_str)
    }

    /// Its files of classes that cannot be parsed, by lower-case name without the ending.
    pub fn faulty_modules(&self, package: &PackageName) -> impl Iterator<Item = &str> {
        let classes = self.catalogue.classes(package).into_iter();
        classes.flat_map(|classes| classes.faulty.keys()).map(String::as_str)
    }

    /// Whether the catalogue has this class, or a faulty file that is named after it.
    pub fn contains(&self, class: &QualifiedName) -> bool {
        self.catalogue.classes(&class.package).is_some_and(|all| all.get(&class.base).is_some())
    }

    /// Makes an instance of a class, with its texts in a language such as `en` or `de`.
    pub fn create(&self, class: &QualifiedName, language: &str) -> Result<Article, Diagnostic> {
        let events = Queue::default();
        let interpreter = self.start(class.package.clone(), language, events.sink());
        Article::new(interpreter, self.limits, events, class)
    }

    /// The catalogue's product data.
    pub fn products(&self) -> &Products {
        &self.catalogue.products
    }

    /// Makes an article by its base or final number: an instance of the class that OAM names,
    /// with the properties and the price that OCD gives it.
    pub fn order(
        &self,
        number: &QualifiedName,
        language: &str,
        terms: &Terms,
    ) -> Result<Article, Diagnostic> {
        let (events, article) =
            (Queue::default(), self.products().configure(number, language, terms)?);
        let mut interpreter = self.start(number.package.clone(), language, events.sink());
        let keep_terms = |vm: &mut Vm| vm.host_mut::<World>().map(|own| own.terms = terms.clone());
        interpreter.run(keep_terms).map_err(diagnose)?;
        Article::by_number(interpreter, self.limits, events, &article)
    }

    /// Replaces every [`Content::Class`](ofml_scene::Content::Class) of an evaluated ODB block with
    /// the parts of an instance. The rows below one move with it, and stay if it fails.
    pub fn instantiate(&self, scene: &mut Scene) {
        odb::instantiate(scene, |home| self.start(home, DEFAULT_LANGUAGE, ignored()));
    }

    /// Runs a module of a package as a program, and hands over each event as it happens.
    pub fn run(
        &self,
        package: &PackageName,
        file: &str,
        on_event: impl FnMut(Event) + Send + 'static,
    ) -> Diagnostics {
        let library = &self.catalogue.library;
        let source = library.package(package).and_then(|own| read_module(own, file).transpose());
        let Some(source) = source else {
            let message = library.explain_absence(package, file).to_string();
            return Diagnostics::from_iter([Location::default().error(Code::Unreadable, message)]);
        };
        let events = Arc::new(Mutex::new(on_event));
        let mut interpreter = self.start(package.clone(), DEFAULT_LANGUAGE, events);
        interpreter.run(|vm| vm.run_module(&source?)).err().map(diagnose).into_iter().collect()
    }

    /// A new interpreter with an empty scene.
    fn start(&self, home: PackageName, language: &str, events: Sink) -> Interpreter {
        let prepare = || {
            let mut interpreter = Interpreter::new(NoModules);
            // The clock must not fail the preparation on a machine that stalls.
            interpreter.set_limits(Limits { time: Duration::MAX, ..Limits::default() });
            interpreter.run(types::install).expect("the predefined types are valid");
            interpreter
        };
        let mut interpreter = self.prepared.get_or_init(prepare).clone();
        interpreter.set_loader(Modules(self.catalogue.library.clone()));
        interpreter.set_limits(self.limits);
        interpreter.set_host(World::new(self.catalogue.clone(), home, language, events));
        interpreter
    }
}

fn ignored() -> Sink {
    Arc::new(Mutex::new(drop::<Event>))
}

fn is_article(vm: &mut Vm, Entry { outline, source }: &Entry) -> Result<bool> {
    vm.load_module(source)?;
    match vm.find_class(&outline.full_name) {
        Ok(class) => {
            Ok(types::derives(vm, class, "OiBase") && vm.has_method(class, "initialize", 2))
        }
        Err(error) if vendor::lack(&error, false).is_some() => {
            Ok(outline.parameters.is_none_or(|count| count == 2))
        }
        Err(error) => Err(error),
    }
}
