//! Vertex buffers for one material, ready for an engine or a file.

mod projection;
mod sides;
mod tangents;

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3, Mat3A, Vec2, Vec3, Vec4};
use ofml_scene::{Mapping, Material, UvTransform};

use crate::{Mesh, Scaled};
use projection::{Projector, Unwrapped};
pub(crate) use sides::Sides;

/// The triangles of one material: one draw call.
#[derive(Clone, Debug, PartialEq)]
pub struct Surface {
    /// The material. Its mapping is that of the first mesh, and is already in the coordinates.
    pub material: Arc<Material>,
    /// One per vertex.
    pub positions: Vec<Vec3>,
    /// One per vertex.
    pub normals: Vec<Vec3>,
    /// One per vertex, with v pointing down as in glTF and Godot.
    pub uvs: Vec<Vec2>,
    /// The same for a normal map with a transform of its own; else empty.
    pub normal_uvs: Vec<Vec2>,
    /// The same for such a normal map of the clear coat.
    pub clearcoat_uvs: Vec<Vec2>,
    /// With the handedness in w; empty until [`Self::add_tangents`].
    pub tangents: Vec<Vec4>,
    /// sRGB colours, if the material uses them.
    pub colors: Vec<Vec3>,
    /// Counter-clockwise from outside.
    pub triangles: Vec<[u32; 3]>,
    /// What to draw from afar, if a mesh has a coarse variant.
    pub lod: Option<Lod>,
}

/// Fewer triangles over the same vertex buffers.
#[derive(Clone, Debug, PartialEq)]
pub struct Lod {
    /// About how far they stray from the full ones, in metres.
    pub error: f32,
    /// The triangles.
    pub triangles: Vec<[u32; 3]>,
}

/// The levels of detail that a mesh is drawn at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    /// At any distance.
    All,
    /// Only near; a coarse variant replaces it.
    Fine,
    /// Only from afar, with this error in metres.
    Coarse(f32),
}

/// A [`UvTransform`], ready to be applied many times.
struct Placement {
    turn: DVec2,
    transform: UvTransform,
}

impl Placement {
    fn new(transform: UvTransform) -> Self {
        Self { turn: DVec2::from_angle(transform.rotation), transform }
    }

    fn apply(&self, point: DVec2) -> Vec2 {
        let uv = (self.turn.rotate(point) + self.transform.offset) * self.transform.scale;
        Vec2::new(uv.x as f32, (1.0 - uv.y) as f32)
    }
}

impl Surface {
    /// A surface without triangles.
    pub fn new(material: Arc<Material>) -> Self {
        Self {
            material,
            positions: Vec::new(),
            normals: Vec::new(),
            uvs: Vec::new(),
            normal_uvs: Vec::new(),
            clearcoat_uvs: Vec::new(),
            tangents: Vec::new(),
            colors: Vec::new(),
            triangles: Vec::new(),
            lod: None,
        }
    }

    /// Sets memory aside for this many more vertices and triangles.
    pub fn reserve(&mut self, vertices: usize, triangles: usize) {
        self.positions.reserve(vertices);
        self.normals.reserve(vertices);
        self.uvs.reserve(vertices);
        self.triangles.reserve(triangles);
    }

    /// Adds a mesh, moved by a rigid `transform`. Its texture is projected before it moves, so
    /// that the grain of a board turns with the board.
    pub fn add(&mut self, mesh: &Mesh, transform: DAffine3, mapping: &Mapping, detail: Detail) {
        let unwrapped = Projector::new(mapping).unwrap(mesh);
        self.add_triangles(&unwrapped.triangles, detail);
        self.add_vertices(mesh, DVec3::ONE, transform, mapping, &unwrapped);
    }

    /// Does what [`Self::add`] would do with its mesh, in less time.
    pub fn add_scaled(&mut self, scaled: &Scaled, transform: DAffine3, mapping: &Mapping) {
        let unwrapped = Projector::new(mapping).unwrap_scaled(scaled);
        self.add_triangles(&unwrapped.triangles, Detail::All);
        self.add_vertices(&scaled.unit.mesh, scaled.scale, transform, mapping, &unwrapped);
    }

    fn add_vertices(
        &mut self,
        mesh: &Mesh,
        scale: DVec3,
        transform: DAffine3,
        mapping: &Mapping,
        unwrapped: &Unwrapped,
    ) {
        let sources = || unwrapped.sources.iter().map(|source| *source as usize);
        let turn = Mat3A::from(transform.matrix3.as_mat3());
        let moved = |at: usize| transform.transform_point3(mesh.positions[at] * scale).as_vec3();
        self.positions.extend(sources().map(moved));
        self.normals.extend(sources().map(|at| turn * mesh.normals[at]));
        if self.material.vertex_colors {
            self.colors.extend(sources().map(|at| mesh.colors[at]));
        }
        for (uvs, transform) in [
            (&mut self.uvs, Some(mapping.transform)),
            (&mut self.normal_uvs, mapping.normal_transform),
            (&mut self.clearcoat_uvs, mapping.clearcoat_transform),
        ] {
            if let Some(placement) = transform.map(Placement::new) {
                uvs.extend(unwrapped.points.iter().map(|point| placement.apply(*point)));
            }
        }
    }

    /// Adds triangles over the vertices that will be added next.
    fn add_triangles(&mut self, triangles: &[[u32; 3]], detail: Detail) {
        let first = self.positions.len() as u32;
        let triangles = triangles.iter().map(|[a, b, c]| [first + a, first + b, first + c]);
        if detail != Detail::All && self.lod.is_none() {
            self.lod = Some(Lod { error: 0.0, triangles: self.triangles.clone() });
        }
        if let Some(lod) = self.lod.as_mut().filter(|_| detail != Detail::Fine) {
            lod.triangles.extend(triangles.clone());
        }
        match (detail, &mut self.lod) {
            (Detail::Coarse(error), Some(lod)) => lod.error = lod.error.max(error),
            _ => self.triangles.extend(triangles),
        }
    }

    /// Computes the tangents that a normal map needs, once all meshes are in.
    pub fn add_tangents(&mut self) {
        let uvs = if self.normal_uvs.is_empty() { &self.uvs } else { &self.normal_uvs };
        let coarse = self.lod.iter().flat_map(|lod| &lod.triangles);
        let triangles = self.triangles.iter().chain(coarse);
        self.tangents = tangents::generate(&self.positions, &self.normals, uvs, triangles);
    }
}
