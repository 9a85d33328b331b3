//! Sections and explosions as live geometry.

use std::sync::Arc;

use glam::DAffine3;
use ofml_drawing::{Explosion, Section};
use ofml_mesh::{Geometry, Mesh};
use ofml_scene::{Bounds, Content, Shape, Strokes, Tessellation};
use rayon::prelude::*;

use crate::{BuiltPart, Model, Request};

/// Cuts the parts of a model, and then moves them apart. Its attach points stay where they are.
pub(crate) fn apply(model: &mut Model, request: &Request) {
    let is_whole = request.section.is_none() && request.explosion == Explosion::default();
    let Some(all) = model.bounds.filter(|_| !is_whole) else { return };
    model.parts.par_iter_mut().for_each(|built| {
        let Some(own) = built.bounds else { return };
        if let Some(section) = &request.section {
            cut(built, section);
        }
        let shift = DAffine3::from_translation(request.explosion.shift(own, all));
        built.part.transform = shift * built.part.transform;
        built.bounds = built.geometry.as_ref().and_then(|own| own.bounds(built.part.transform));
    });
    let visible = model.parts.iter().filter(|built| built.part.visible);
    model.bounds = visible.filter_map(|built| built.bounds).reduce(Bounds::union);
}

fn cut(built: &mut BuiltPart, section: &Section) {
    let rest = built.geometry.as_ref().and_then(|own| section.cut(own, built.part.transform));
    if let Some(rest) = rest {
        // Parts with equal shapes share their meshes, so it needs a shape that says what it is now.
        built.part.content = Content::Shape(Arc::new(shape_of(&rest)));
        built.geometry = Some(Arc::new(rest));
    }
}

fn shape_of(geometry: &Geometry) -> Shape {
    let Mesh { positions, normals, uvs, triangles, .. } = geometry.joined();
    let lines = geometry.pieces.iter().flat_map(|piece| piece.strokes.lines.clone()).collect();
    let strokes = Strokes { lines, widest: None };
    let made = Tessellation { positions, normals, uvs, triangles, strokes, ..Default::default() };
    Shape::Tessellated(Box::new(made))
}
