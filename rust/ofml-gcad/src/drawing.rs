//! What a model shows, once its statements have been read.

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};
use ofml_scene::Location;
use rustc_hash::FxHashMap;

use crate::geometry::Figure;
use crate::value::{Name, Value};

/// Red, green and blue, as sRGB.
pub(crate) type Color = [u8; 3];

#[derive(Debug, Default)]
pub(crate) struct Drawing {
    pub items: Vec<Item>,
    /// The objects that it exports, by the numbers of their joints.
    pub joints: FxHashMap<u32, Value>,
    /// How many levels of sub-models it has.
    pub depth: usize,
    /// The path within the package of the mesh file that it stands for, if it has no items.
    pub mesh_file: Option<Arc<str>>,
}

#[derive(Debug)]
pub(crate) struct Item {
    pub name: Name,
    pub location: Location,
    pub shown: Shown,
    pub layer: Option<u32>,
    /// Whether its layer is on.
    pub visible: bool,
}

#[derive(Debug)]
pub(crate) enum Shown {
    Figure(Figure, Look),
    Model(Arc<Drawing>, DAffine3),
}

#[derive(Clone, Debug)]
pub(crate) struct Look {
    pub color: Color,
    /// 0 is opaque.
    pub transparency: f64,
    /// Whether only its edges are drawn.
    pub symbolic: bool,
    pub texture: Option<Arc<Texture>>,
    /// The chord tolerance of its model.
    pub chord: f64,
}

/// An image that is fitted to the rectangle around a face.
#[derive(Clone, Debug)]
pub(crate) struct Texture {
    /// Within the package.
    pub path: Arc<str>,
    pub repeats: DVec2,
    pub offset: DVec2,
    pub rotation: f64,
    /// The directions of the image's width and height, if they are given.
    pub axes: Option<[DVec3; 2]>,
}

impl Texture {
    /// Once over the face.
    pub fn fitted(path: Arc<str>) -> Self {
        Self { path, repeats: DVec2::ONE, offset: DVec2::ZERO, rotation: 0.0, axes: None }
    }
}
