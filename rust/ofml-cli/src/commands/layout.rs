//! What a sheet or an exported scene shows: one model, or all that stands in a plan file.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use glam::DAffine3;
use ofml_catalog::{
    Assembly, Budget, Catalog, Exhibit, LayerChoice, Model, Request, Resolution, Structure,
};
use ofml_package::{File, text};
use ofml_planning::plan::Plan;
use ofml_planning::{Factory, Planning, Source};
use ofml_scene::{Bounds, Diagnostic, Diagnostics, Location};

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
    /// How models get bodies. A drawing needs none.
    structure: Option<Structure>,
}

impl Source for Configured {
    fn budget(&self) -> &Arc<Budget> {
        self.catalog.budget()
    }

    fn catalog(&self) -> Result<&Catalog, Diagnostic> {
        Ok(&self.catalog)
    }

    fn build_parts(&self, request: &Request) -> Model {
        let request =
            Request { resolution: self.resolution, layers: self.layers.clone(), ..request.clone() };
        let built = match self.structure {
            Some(structure) => self.catalog.build(&Request { structure, ..request }),
            None => Catalog::build_parts(&self.catalog, &request),
        };
        built.unwrap_or_else(|error| self.catalog.not_found(error))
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
        Opened::new(path, catalog, configuration, None).map(Self::of_plan)
    }

    pub fn of_plan(mut opened: Opened) -> Self {
        let mut layout = Self { title: opened.title.clone(), ..Self::default() };
        let mut indices = HashMap::new();
        for (model, place) in opened.planning.shown_models() {
            let index = *indices.entry(Arc::as_ptr(&model)).or_insert_with(|| {
                layout.models.push(model);
                layout.models.len() - 1
            });
            layout.places.push((index, place));
        }
        layout.diagnostics = opened.diagnostics(&layout.models);
        layout
    }

    /// The box around all that it shows.
    pub fn bounds(&self, catalog: &Catalog) -> Option<Bounds> {
        let of_place = |&(model, place): &(usize, _)| {
            Exhibit::new(catalog, &self.models[model], place).bounds()
        };
        self.places.iter().filter_map(of_place).reduce(Bounds::union)
    }
}

/// All that stands in a plan file, with bodies, and what is wrong with it.
pub fn assembly(
    path: &Path,
    catalog: &Arc<Catalog>,
    configuration: &Configuration,
    structure: Structure,
) -> Result<(Assembly, Diagnostics), Failure> {
    let mut opened = Opened::new(path, catalog, configuration, Some(structure))?;
    let assembly = opened.planning.built_assembly(&opened.title);
    // The assembly lacks the elements whose data is missing, and the planning has no floors.
    let mut models: Vec<_> = opened.planning.shown_models().into_iter().map(|(it, _)| it).collect();
    models.extend(assembly.members.iter().filter_map(|member| member.model.clone()));
    Ok((assembly, opened.diagnostics(&models)))
}

/// A plan file in a planning. A damaged one leaves that empty.
pub struct Opened {
    title: String,
    pub planning: Planning,
    location: Location,
    damage: Option<Diagnostic>,
}

impl Opened {
    pub fn new(
        path: &Path,
        catalog: &Arc<Catalog>,
        configuration: &Configuration,
        structure: Option<Structure>,
    ) -> Result<Self, Failure> {
        let file = File::open(path).map_err(|error| Failure::cannot_open(path, &error))?;
        let source = Configured {
            catalog: catalog.clone(),
            resolution: configuration.resolution,
            layers: configuration.layers(),
            structure,
        };
        let factory =
            Factory::new(Arc::new(source), &configuration.language, Ok(configuration.terms()));
        let mut planning = Planning::new();
        planning.set_factory(Some(Arc::new(factory)));
        let plan = Plan::parse(&text::decode(&file.bytes), &file.location);
        let damage = plan.map(|plan| planning.open(&plan)).err();
        let title = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { title, planning, location: file.location, damage })
    }

    /// What is wrong with the file, its saved values and some of its models.
    fn diagnostics(self, models: &[Arc<Model>]) -> Diagnostics {
        let of_models = models.iter().flat_map(|model| model.diagnostics.iter().cloned());
        let found = self.damage.into_iter().chain(of_models).chain(self.planning.unused_values());
        found.map(|diagnostic| diagnostic.or_at(&self.location)).collect()
    }
}
