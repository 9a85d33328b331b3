//! Blocks and cylinders as one mesh of size 1 under a scale.

use std::sync::OnceLock;

use glam::{DAffine3, DVec3};
use ofml_scene::{Bounds, Shape};

use crate::surface::Sides;
use crate::{Mesh, Resolution, primitives};

/// A mesh whose normals, and whose sides in a box projection, no scale that it gets can change.
#[derive(Debug, PartialEq)]
pub(crate) struct Unit {
    pub mesh: Mesh,
    pub sides: Sides,
    /// Each position once.
    corners: Vec<DVec3>,
}

impl Unit {
    fn new(mesh: Mesh) -> Self {
        let firsts = (0..).zip(mesh.welded()).filter(|(index, first)| index == first);
        let corners = firsts.map(|(index, _)| mesh.positions[index as usize]).collect();
        Self { sides: Sides::new(&mesh, None), corners, mesh }
    }

    fn block() -> &'static Self {
        static BLOCK: OnceLock<Unit> = OnceLock::new();
        BLOCK.get_or_init(|| Self::new(Mesh::block(DVec3::ONE)))
    }

    /// Takes a number of segments that a [`Resolution`] gave.
    fn cylinder(segments: usize) -> Option<&'static Self> {
        const COUNT: usize = Resolution::MOST_SEGMENTS as usize / 4 + 1;
        static CYLINDERS: [OnceLock<Unit>; COUNT] = [const { OnceLock::new() }; COUNT];
        let make = || Self::new(primitives::cylinder_of(1.0, 1.0, segments));
        Some(CYLINDERS.get(segments / 4)?.get_or_init(make))
    }
}

/// The mesh of a block or a cylinder, without triangles of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scaled {
    pub(crate) unit: &'static Unit,
    pub(crate) scale: DVec3,
}

impl Scaled {
    /// `None` for other shapes, and for sizes at which areas would vanish or overflow.
    pub fn of(shape: &Shape, resolution: Resolution) -> Option<Self> {
        let (unit, scale) = match *shape {
            Shape::Block(size) => (Unit::block(), size),
            Shape::Cylinder { length, radius } => {
                (Unit::cylinder(resolution.segments(radius))?, DVec3::new(radius, length, radius))
            }
            _ => return None,
        };
        (scale.min_element() > 1e-12 && scale.max_element() < 1e12).then_some(Self { unit, scale })
    }

    /// Its triangles.
    pub fn mesh(&self) -> Mesh {
        let Mesh { positions, normals, triangles, .. } = &self.unit.mesh;
        Mesh {
            positions: positions.iter().map(|point| *point * self.scale).collect(),
            normals: normals.clone(),
            triangles: triangles.clone(),
            ..Mesh::default()
        }
    }

    /// The number of its triangles.
    pub fn triangles(&self) -> usize {
        self.unit.mesh.triangles.len()
    }

    /// The number of vertices that it adds to a surface under a box projection.
    pub fn vertices(&self) -> usize {
        self.unit.sides.sources.len()
    }

    /// Its exact bounds in another frame.
    pub fn bounds(&self, transform: DAffine3) -> Option<Bounds> {
        let corners = self.unit.corners.iter();
        Bounds::around(corners.map(|corner| transform.transform_point3(*corner * self.scale)))
    }
}
