//! Drawings of built models, with their curves meshed as finely as the sheet needs.

use glam::DAffine3;
use ofml_drawing::{DrawOptions, Drawing, Note, Placed};
use ofml_mesh::Resolution;
use ofml_scene::{Bounds, Content, Diagnostic, Shape, SymbolSource};
use rayon::prelude::*;

use crate::{Catalog, Model};

/// A model at its place in a drawing.
#[derive(Clone)]
pub struct Exhibit<'a> {
    /// The catalogue that has built it.
    pub catalog: &'a Catalog,
    /// It needs the geometry of its parts, but no bodies.
    pub model: &'a Model,
    /// The model's own place, which its dimensions and lettering follow.
    pub transform: DAffine3,
    /// The index of each part to draw, and that part's place in the drawing.
    pub parts: Vec<(usize, DAffine3)>,
    /// The lowest resolution to draw it at.
    pub resolution: Resolution,
}

impl<'a> Exhibit<'a> {
    /// All the visible parts, as they were built.
    pub fn new(catalog: &'a Catalog, model: &'a Model, transform: DAffine3) -> Self {
        let visible = model.parts.iter().enumerate().filter(|(_, built)| built.part.visible);
        let parts = visible.map(|(index, own)| (index, transform * own.part.transform)).collect();
        Self { catalog, model, transform, parts, resolution: Resolution::new(0.0) }
    }

    /// The box around its parts, in the drawing.
    pub fn bounds(&self) -> Option<Bounds> {
        let of_part = |&(index, transform): &(usize, DAffine3)| {
            self.model.parts.get(index)?.geometry.as_ref()?.bounds(transform)
        };
        self.parts.iter().filter_map(of_part).reduce(Bounds::union)
    }

    /// Its parts as they were built, or meshed again. The shapes of a model file, and those that
    /// have been cut, are triangles already.
    fn bodies(&self, resolution: Option<Resolution>) -> Vec<Placed> {
        let is_file = self.catalog.model_file.is_some() || Catalog::is_model_name(&self.model.name);
        let body = |&(index, transform): &(usize, DAffine3)| {
            let built = self.model.parts.get(index)?;
            let finer = match (&built.part.content, resolution.filter(|_| !is_file)) {
                (Content::Shape(shape), Some(needed))
                    if !matches!(**shape, Shape::Tessellated(_)) =>
                {
                    let resolution = Resolution::new(needed.get().max(self.resolution.get()));
                    self.catalog.mesher.mesh(shape, resolution).geometry.clone()
                }
                _ => None,
            };
            Some(Placed { geometry: finer.or_else(|| built.geometry.clone())?, transform })
        };
        self.parts.par_iter().filter_map(body).collect()
    }

    fn notes(&self) -> impl Iterator<Item = Note> {
        self.model.symbols.iter().filter_map(|symbol| match &symbol.source {
            SymbolSource::Note(marks) => {
                Some(Note { marks: marks.clone(), transform: self.transform * symbol.transform })
            }
            _ => None,
        })
    }
}

fn bodies(exhibits: &[Exhibit<'_>], resolution: Option<Resolution>) -> Vec<Vec<Placed>> {
    exhibits.par_iter().map(|exhibit| exhibit.bodies(resolution)).collect()
}

/// The resolution that a drawing needs. A gCAD3D model file has to be built at it.
pub fn drawing_resolution(
    exhibits: &[Exhibit<'_>],
    options: &DrawOptions,
) -> Result<Resolution, Diagnostic> {
    options.resolution(&bodies(exhibits, None).concat())
}

/// Draws models on the current rayon pool. Each part is one body. It fails only for options that
/// cannot be met, for transforms that are flat or not finite, and where too many parts overlap.
pub fn draw(exhibits: &[Exhibit<'_>], options: &DrawOptions) -> Result<Drawing, Diagnostic> {
    let resolution = drawing_resolution(exhibits, options)?;
    let notes: Vec<Note> = exhibits.iter().flat_map(Exhibit::notes).collect();
    ofml_drawing::draw_groups(&bodies(exhibits, Some(resolution)), &notes, options)
}
