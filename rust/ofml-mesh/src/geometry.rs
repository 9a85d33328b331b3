//! The triangles of one shape.

use std::sync::Arc;

use glam::DAffine3;
use ofml_scene::{Bounds, Material};

use crate::Mesh;

/// A mesh with the material that its file gives it, if any.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    /// The triangles.
    pub mesh: Mesh,
    /// The file's own material.
    pub material: Option<Arc<Material>>,
}

/// A meshed shape, in its own frame.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Geometry {
    /// One piece, or one for each material of a mesh file.
    pub pieces: Vec<Piece>,
    /// The pieces of a mesh file's low-resolution variant; else empty.
    pub coarse: Vec<Piece>,
}

/// The size of a geometry.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Measures {
    /// The number of triangles.
    pub triangles: usize,
    /// Negative for a solid that is inside out, and 0 for an open surface.
    pub volume: f64,
    /// The area of all triangles.
    pub area: f64,
}

impl std::iter::Sum for Measures {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |sum, next| Self {
            triangles: sum.triangles + next.triangles,
            volume: sum.volume + next.volume,
            area: sum.area + next.area,
        })
    }
}

impl From<Mesh> for Geometry {
    fn from(mesh: Mesh) -> Self {
        Self { pieces: vec![Piece { mesh, material: None }], coarse: Vec::new() }
    }
}

impl Geometry {
    /// The number of triangles at full detail.
    pub fn triangles(&self) -> usize {
        self.pieces.iter().map(|piece| piece.mesh.triangles.len()).sum()
    }

    /// Its exact bounds in another frame.
    pub fn bounds(&self, transform: DAffine3) -> Option<Bounds> {
        let points = self.pieces.iter().flat_map(|piece| &piece.mesh.positions);
        Bounds::around(points.map(|point| transform.transform_point3(*point)))
    }

    /// Measures it. This costs about as much as meshing it, so it is done only on request.
    pub fn measure(&self) -> Measures {
        let mesh = self.joined();
        let areas = mesh.triangles.iter().map(|triangle| mesh.area_vector(*triangle).length());
        Measures {
            triangles: mesh.triangles.len(),
            volume: if mesh.is_closed() { mesh.signed_volume() + 0.0 } else { 0.0 },
            area: areas.sum::<f64>() / 2.0 + 0.0,
        }
    }

    /// Estimates how far the coarse variant strays from the full one: as far as the chords of a
    /// sphere of the same size with as many triangles.
    pub fn coarse_error(&self) -> f32 {
        let triangles: usize = self.coarse.iter().map(|piece| piece.mesh.triangles.len()).sum();
        let size = self.bounds(DAffine3::IDENTITY).map_or(0.0, |bounds| bounds.size().length());
        (2.5 * size / triangles.max(1) as f64) as f32
    }

    /// All pieces as one mesh.
    pub fn joined(&self) -> Mesh {
        let mut mesh = Mesh::default();
        self.pieces.iter().for_each(|piece| mesh.append(&piece.mesh));
        mesh
    }

    /// The meshes of both levels of detail.
    pub(crate) fn meshes_mut(&mut self) -> impl Iterator<Item = &mut Mesh> {
        self.pieces.iter_mut().chain(&mut self.coarse).map(|piece| &mut piece.mesh)
    }

    pub(crate) fn bytes(&self) -> usize {
        let bytes = |Piece { mesh, .. }: &Piece| {
            size_of_val(&*mesh.positions)
                + size_of_val(&*mesh.normals)
                + size_of_val(&*mesh.uvs)
                + size_of_val(&*mesh.colors)
                + size_of_val(&*mesh.triangles)
        };
        self.pieces.iter().chain(&self.coarse).map(bytes).sum()
    }
}
