//! What a sheet shows: one model, or all that stands in a plan file.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use glam::DAffine3;
use ofml_catalog::{Catalog, LayerChoice, Model, Request, Resolution};
use ofml_package::{File, text};
use ofml_planning::plan::Plan;
use ofml_planning::{Factory, Planning, Source};
use ofml_scene::{Diagnostic, Diagnostics};

use crate::arguments::Configuration;
use crate::failure::Failure;

/// Models, and where each of them stands.
#[derive(Default)]
pub struct Layout {
    pub title: String,
    /// Equal elements share one.
    pub models: Vec<Arc<Model>>,
    /// The index of a model, and a place.
    pub places: Vec<(usize, DAffine3)>,
    pub diagnostics: Diagnostics,
}

/// A catalogue that builds as the command line asks.
struct Configured {
    catalog: Arc<Catalog>,
    resolution: Resolution,
    layers: LayerChoice,
}

impl Source for Configured {
    fn catalog(&self) -> Result<&Catalog, Diagnostic> {
        Ok(&self.catalog)
    }

    fn build_parts(&self, request: &Request) -> Model {
        let request =
            Request { resolution: self.resolution, layers: self.layers.clone(), ..request.clone() };
        Source::build_parts(&*self.catalog, &request)
    }
}

impl Layout {
    pub fn of_one(model: Model) -> Self {
        Self {
            title: model.name.clone(),
            diagnostics: model.diagnostics.clone(),
            models: vec![Arc::new(model)],
            places: vec![(0, DAffine3::IDENTITY)],
        }
    }

    pub fn read(
        path: &Path,
        catalog: &Arc<Catalog>,
        configuration: &Configuration,
    ) -> Result<Self, Failure> {
        let file = File::open(path).map_err(|error| Failure::cannot_open(path, &error))?;
        let title = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let mut layout = Self { title, ..Self::default() };
        let plan = Plan::parse(&text::decode(&file.bytes), &file.location);

        let mut planning = Planning::new();
        planning.set_factory(Some(Arc::new(factory(catalog, configuration))));
        planning.open(&layout.diagnostics.take(plan).unwrap_or_default());
        let mut indices = HashMap::new();
        for (model, place) in planning.shown_models() {
            let index = *indices.entry(Arc::as_ptr(&model)).or_insert_with(|| {
                layout.models.push(model);
                layout.models.len() - 1
            });
            layout.places.push((index, place));
        }
        let of_models = layout.models.iter().flat_map(|model| model.diagnostics.iter().cloned());
        let found = of_models.chain(planning.unused_values());
        layout.diagnostics.extend(found.map(|diagnostic| diagnostic.or_at(&file.location)));
        Ok(layout)
    }
}

fn factory(catalog: &Arc<Catalog>, configuration: &Configuration) -> Factory {
    let source = Configured {
        catalog: catalog.clone(),
        resolution: configuration.resolution,
        layers: configuration.layers(),
    };
    Factory::new(Arc::new(source), &configuration.language, Ok(configuration.terms()))
}
