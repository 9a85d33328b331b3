//! Builds what stands in a plan file.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use glam::{Affine3A, DAffine3, DVec2, DVec3, Vec3};
use ofml_catalog::{Kind, Model, Request};
use ofml_package::{File, text};
use ofml_planning::plan::{Content, Corners, Entry, Plan, Setting, Settings};
use ofml_planning::{Opening, Wall};
use ofml_scene::limits::MAX_MAGNITUDE;
use ofml_scene::{Diagnostics, Part, Scene, Shape, Value};
use rayon::prelude::*;

use super::subject::Builder;
use crate::failure::Failure;

/// Models, and where each of them stands.
#[derive(Default)]
pub struct Planning {
    pub title: String,
    /// Equal elements share one.
    pub models: Vec<Model>,
    /// The index of a model, and a place.
    pub places: Vec<(usize, DAffine3)>,
    pub diagnostics: Diagnostics,
}

/// An entry, with what its surroundings add to it.
struct Element<'a> {
    entry: &'a Entry,
    transform: DAffine3,
    mitres: [f64; 2],
}

impl Planning {
    pub fn of_one(model: Model) -> Self {
        let (title, diagnostics) = (model.name.clone(), model.diagnostics.clone());
        Self { title, models: vec![model], places: vec![(0, DAffine3::IDENTITY)], diagnostics }
    }

    pub fn read(path: &Path, builder: &Builder<'_>) -> Result<Self, Failure> {
        let file = File::open(path).map_err(|error| Failure::cannot_open(path, &error))?;
        let title = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let mut planning = Self { title, ..Self::default() };
        let plan = Plan::parse(&text::decode(&file.bytes), &file.location);
        let plan = planning.diagnostics.take(plan).unwrap_or_default();

        let (mut elements, mut distinct, mut known) = (Vec::new(), Vec::new(), HashMap::new());
        gather(&plan.elements, DAffine3::IDENTITY, &mut elements);
        for element @ Element { entry, transform, mitres } in &elements {
            let key = format!("{:?}", (&entry.content, &entry.joints, &entry.bounds, mitres));
            let index = *known.entry(key).or_insert_with(|| {
                distinct.push(element);
                distinct.len() - 1
            });
            planning.places.push((index, *transform));
        }
        planning.models = distinct.par_iter().map(|own| own.build(builder)).collect();
        let found = planning.models.iter().flat_map(|model| model.diagnostics.iter().cloned());
        planning.diagnostics.extend(found.map(|own| own.or_at(&file.location)));
        Ok(planning)
    }
}

fn place(entry: &Entry) -> DAffine3 {
    Affine3A::from_cols_array_2d(&entry.transform).as_daffine3()
}

/// Hidden elements are left out, but a hidden wall still forms its corners.
fn gather<'a>(siblings: &'a [Entry], parent: DAffine3, elements: &mut Vec<Element<'a>>) {
    let wall = |entry: &Entry| match entry.content {
        Content::Wall { size, .. } => Some((place(entry), DVec3::from(size))),
        _ => None,
    };
    let walls: Vec<_> = siblings.iter().filter_map(wall).collect();
    let mut all_mitres = Wall::all_mitres(&walls).into_iter();
    for entry in siblings {
        let mitres = wall(entry).and_then(|_| all_mitres.next()).unwrap_or_default();
        if entry.is_visible() {
            let transform = parent * place(entry);
            elements.push(Element { entry, transform, mitres });
            gather(&entry.children, transform, elements);
        }
    }
}

fn values<T: FromIterator<(String, Value)>>(settings: &Settings) -> T {
    settings.iter().map(|(key, value)| (key.clone(), value.into())).collect()
}

impl Element<'_> {
    /// What the catalogue lacks keeps its room as a box.
    fn build(&self, builder: &Builder<'_>) -> Model {
        let of_scene = |name: &str, scene: Scene| {
            builder.build(Request { scene: Some(Arc::new(scene)), ..builder.request(name) }).model
        };
        let mut model = match &self.entry.content {
            Content::Article { name, values } => match article(builder, name, values) {
                Ok(scene) => of_scene(name, scene),
                Err(failed) => *failed,
            },
            Content::Block { name, values: given } => {
                builder.build(Request { parameters: values(given), ..builder.request(name) }).model
            }
            Content::Wall { size, openings, .. } => {
                let opening = |own: &[f32; 4]| {
                    let [x, y, width, height] = own.map(f64::from);
                    Opening { position: DVec2::new(x, y), size: DVec2::new(width, height) }
                };
                let (openings, mitres) = (openings.iter().map(opening).collect(), self.mitres);
                let wall =
                    Wall { size: (*size).into(), openings, materials: Default::default(), mitres };
                of_scene("wall", wall.scene())
            }
            Content::Level { .. } | Content::Group {} => return Model::default(),
        };
        if let Some(corners) = self.entry.bounds.filter(|_| model.bounds.is_none()) {
            let diagnostics = model.diagnostics;
            model = Model { diagnostics, ..of_scene("placeholder", stand_in(corners)) };
        }
        pose(&mut model, &self.entry.joints);
        model
    }
}

fn article(builder: &Builder<'_>, name: &str, saved: &Settings) -> Result<Scene, Box<Model>> {
    let catalog = builder.catalog;
    let found = catalog.find(name, &[Kind::Number, Kind::Class]);
    let (kind, name) = found.map_err(|error| catalog.not_found(error))?;
    let article = builder.create(kind, &name);
    let mut article = article.map_err(|fault| Model::failed(&name.to_string(), [fault]))?;
    let missed = article.restore(&values::<Vec<_>>(saved));
    let mut scene = article.scene();
    scene.diagnostics.extend(missed.iter().map(|(_, refusal)| refusal.to_diagnostic()));
    Ok(scene)
}

fn stand_in(corners: Corners) -> Scene {
    let [low, high] =
        corners.map(|corner| Vec3::from(corner).as_dvec3().clamp_length_max(MAX_MAGNITUDE));
    let shape = Arc::new(Shape::Block((high - low).max(DVec3::splat(1e-6))));
    let part = Part::new("placeholder".into(), "block", ofml_scene::Content::Shape(shape));
    let part = Part { transform: DAffine3::from_translation(low), ..part };
    Scene { parts: vec![part], ..Scene::default() }
}

/// Moves the joints to their saved values, with all below them.
fn pose(model: &mut Model, saved: &Settings) {
    let value_of = |name: &str| match saved.get(name) {
        Some(Setting::Number(value)) => Some(*value),
        _ => None,
    };
    let frames = ofml_planning::posed_frames(model.parts.iter().map(|own| &own.part), value_of);
    model.parts.iter_mut().zip(frames).for_each(|(built, frame)| built.part.transform = frame);
}
