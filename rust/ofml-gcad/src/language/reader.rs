//! What the main model and its sub-models share while they are read.

use std::rc::Rc;
use std::sync::Arc;

use glam::DVec2;
use ofml_package::Package;
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, Parameters, Value, excerpt};
use rustc_hash::FxHashMap;

use super::model::Model;
use crate::Variable;
use crate::drawing::Drawing;
use crate::fault::{Fault, Result};
use crate::limits::{Budget, MAX_MAGNITUDE, MAX_NESTING, at_most, report};
use crate::source::{Body, Document, Folders};
use crate::value::Name;

pub(crate) struct Reader<'a> {
    pub(super) folders: Folders<'a>,
    pub(super) budget: Rc<Budget>,
    pub(super) is_mesh_file: fn(&str) -> bool,
    pub(super) jumps: usize,
    pub(super) image_sizes: FxHashMap<String, DVec2>,
    documents: FxHashMap<String, Rc<Document>>,
    /// Each sub-model is read once: by its statements, and the catalogue row that sets it up.
    drawings: FxHashMap<(*const Body, Option<Location>), Arc<Drawing>>,
    /// The statements that are being read, the outermost first.
    open: Vec<*const Body>,
    pub diagnostics: Diagnostics,
    /// The main model's.
    pub variables: Vec<Variable>,
}

impl<'a> Reader<'a> {
    pub fn new(package: &'a Package, path: &'a str, is_mesh_file: fn(&str) -> bool) -> Self {
        Self {
            is_mesh_file,
            folders: Folders::new(package, path),
            budget: Rc::default(),
            jumps: 0,
            image_sizes: FxHashMap::default(),
            documents: FxHashMap::default(),
            drawings: FxHashMap::default(),
            open: Vec::new(),
            diagnostics: Diagnostics::default(),
            variables: Vec::new(),
        }
    }

    /// Reads the main model, with other values for some of its variables.
    pub fn main(&mut self, path: &str, parameters: &Parameters) -> Drawing {
        let read = self.folders.read(path).map_err(|fault| fault.at(&Location::file(path)));
        let document = read.and_then(|file| Document::new(path, &file, &Budget::default()));
        let Some(document) = self.diagnostics.take(document) else { return Drawing::default() };
        let document = self.keep(document);
        let file = &document.main.file;

        if document.main.lines.is_empty() {
            self.report(file.warning(Code::MissingGeometry, "the model has no statements"));
        }

        let mut overrides = FxHashMap::default();
        for (key, value) in parameters {
            match (Name::parse(key), value) {
                (Some(name), Value::Number(number)) if number.abs() <= MAX_MAGNITUDE => {
                    overrides.insert(name, *number);
                }
                (Some(name), _) => {
                    let message = format!(
                        "{name} takes a number up to ±{MAX_MAGNITUDE}, not {}",
                        excerpt(&value.to_string())
                    );
                    self.report(file.error(Code::BadParameter, message));
                }
                (None, _) => {}
            }
        }
        self.open.push(Rc::as_ptr(&document.main));
        let mut model = Model::new(self, document.clone(), "");
        model.overrides = Some(overrides);
        model.run(&document.main);
        let is_known =
            |key: &&String| Name::parse(key).is_some_and(|name| model.has_variable(name));
        let unknown: Vec<_> = parameters.keys().filter(|key| !is_known(key)).collect();
        let drawing = model.finish();
        for key in unknown {
            let message = format!("the model has no variable {}", excerpt(key));
            self.report(file.warning(Code::BadParameter, message));
        }
        drawing
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        report(&mut self.diagnostics, diagnostic);
    }

    fn keep(&mut self, mut document: Document) -> Rc<Document> {
        std::mem::take(&mut document.diagnostics)
            .iter()
            .for_each(|found| self.report(found.clone()));
        self.documents.entry(document.path.to_lowercase()).or_insert(document.into()).clone()
    }

    pub(super) fn document(&mut self, path: &str) -> Result<Rc<Document>> {
        if let Some(known) = self.documents.get(&path.to_lowercase()) {
            return Ok(known.clone());
        }
        let file = self.folders.read(path)?;
        let document = Document::new(path, &file, &self.budget)?;
        Ok(self.keep(document))
    }

    /// Notes that statements are being read, unless they already are. [`Self::leave`] must follow.
    pub(super) fn enter(&mut self, body: &Rc<Body>, name: &str) -> Result<()> {
        if self.open.contains(&Rc::as_ptr(body)) {
            let message = format!("{} refers to itself, and is left out here", excerpt(name));
            return Err(Fault::error(Code::Cycle, message));
        }
        at_most(self.open.len(), MAX_NESTING, "levels of sub-models and calls")?;
        self.open.push(Rc::as_ptr(body));
        Ok(())
    }

    pub(super) fn leave(&mut self) {
        self.open.pop();
    }

    /// The sub-model in a document's section, or its main model if `section` is empty.
    pub(super) fn sub_model(
        &mut self,
        document: Rc<Document>,
        section: &str,
        settings: Option<Body>,
    ) -> Result<Arc<Drawing>> {
        let body = document.section("MODEL", section).unwrap_or_else(|| document.main.clone());
        let row =
            |settings: &Body| settings.lines.first().map(|line| settings.file.at_line(line.0));
        let key = (Rc::as_ptr(&body), settings.as_ref().and_then(row));
        if !self.drawings.contains_key(&key) {
            self.enter(&body, if section.is_empty() { &document.path } else { section })?;
            let mut model = Model::new(self, document, section);
            model.settings = settings.map(Rc::new);
            model.run(&body);
            let drawing = model.finish();
            self.leave();
            self.drawings.insert(key.clone(), drawing.into());
        }
        at_most(self.drawings[&key].depth + 1, MAX_NESTING, "levels of sub-models and calls")?;
        Ok(self.drawings[&key].clone())
    }
}
