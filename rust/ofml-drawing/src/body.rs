//! What is drawn, and how it is pulled apart.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_mesh::Geometry;
use ofml_scene::{Bounds, Mark};
use rayon::prelude::*;

/// One body. A drawing shows where two bodies meet, but no seams within one.
#[derive(Clone, Debug)]
pub struct Placed {
    /// Its triangles. Bodies that share them are prepared once.
    pub geometry: Arc<Geometry>,
    /// Its place.
    pub transform: DAffine3,
}

/// Dimensions or lettering in a plane of the model. Nothing hides them.
#[derive(Clone, Debug)]
pub struct Note {
    /// In the x-y plane.
    pub marks: Vec<Mark>,
    /// That plane's place.
    pub transform: DAffine3,
}

/// The bounds of each body; `None` for an empty one.
pub(crate) fn boxes(bodies: &[Placed]) -> Vec<Option<Bounds>> {
    bodies.par_iter().map(|body| body.geometry.bounds(body.transform)).collect()
}

pub(crate) fn around(boxes: &[Option<Bounds>]) -> Option<Bounds> {
    boxes.iter().flatten().copied().reduce(Bounds::union)
}

/// How far bodies move apart: each by this many times its distance from the middle of all.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Explosion(f64);

impl Explosion {
    /// The greatest factor.
    pub const MAX: f64 = 100.0;

    /// Takes the nearest factor from 0 to [`Self::MAX`].
    pub fn new(factor: f64) -> Self {
        Self(if factor > 0.0 { factor.min(Self::MAX) } else { 0.0 })
    }

    /// The factor.
    pub fn get(self) -> f64 {
        self.0
    }

    /// The move of a body with the bounds `own`, within the bounds of `all`.
    pub fn shift(self, own: Bounds, all: Bounds) -> DVec3 {
        (own.min.midpoint(own.max) - all.min.midpoint(all.max)) * self.0
    }

    /// The move of each of these bodies.
    pub(crate) fn shifts(self, boxes: &[Option<Bounds>]) -> Vec<DVec3> {
        let all = around(boxes);
        let shift = |own: &Option<Bounds>| Some(self.shift((*own)?, all?));
        boxes.iter().map(|own| shift(own).unwrap_or_default()).collect()
    }
}

/// The factor is finite, and never -0.
impl Eq for Explosion {}

impl Hash for Explosion {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}
