//! The polygons that every reader produces, and their way into meshes with normals.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DVec3, Vec2, Vec3};
use ofml_scene::Material;
use rustc_hash::FxHashMap;

use crate::closed::position_key;
use crate::mesh::Vertex;
use crate::polygon::{area_vector, corner_angles, triangulate};
use crate::{Mesh, Piece};

/// Where a file says nothing, faces that meet at up to 40° are one curved surface.
const CREASE_COSINE: f64 = 0.766;

/// A vertex with more faces than this keeps them flat, because each is compared with all.
const MOST_NEIGHBOURS: usize = 2048;

/// Each takes 300 bytes while the file is read.
const MAX_TRIANGLES: usize = 2_000_000;
pub(super) const MAX_CORNERS: usize = 10_000;
const MAX_MATERIALS: usize = 10_000;

/// A polygon's corner.
#[derive(Clone, Copy, Default)]
pub(super) struct Corner {
    pub position: DVec3,
    pub normal: Option<DVec3>,
    pub uv: Option<Vec2>,
    pub color: Option<Vec3>,
}

impl Corner {
    pub fn at(position: DVec3) -> Self {
        Self { position, ..Self::default() }
    }
}

/// With which neighbours a face shares its normals, where its corners bring none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Smoothing {
    ByAngle,
    /// Those that have a bit in common, as in 3DS.
    Mask(u32),
    /// Those with the same number, as in OBJ.
    Group(u32),
}

struct Triangle {
    corners: [Corner; 3],
    /// That of its polygon.
    normal: DVec3,
    smoothing: Smoothing,
    material: Option<usize>,
}

impl Triangle {
    fn blends_with(&self, other: &Self) -> bool {
        match (self.smoothing, other.smoothing) {
            (Smoothing::Mask(own), Smoothing::Mask(other)) => own & other != 0,
            (Smoothing::Group(own), Smoothing::Group(other)) => own == other && own != 0,
            (Smoothing::ByAngle, Smoothing::ByAngle) => {
                self.normal.dot(other.normal) > CREASE_COSINE
            }
            _ => false,
        }
    }
}

#[derive(Default)]
pub(super) struct Faces {
    pub materials: Vec<Arc<Material>>,
    /// The limit that has been passed, after which no polygon is added.
    pub excess: Option<String>,
    /// The indices of the materials, by name.
    names: FxHashMap<String, usize>,
    triangles: Vec<Triangle>,
}

impl Faces {
    /// The index of a material that has been named.
    pub fn material(&self, name: &str) -> Option<usize> {
        self.names.get(name).copied()
    }

    /// Gives a name the next index, and tells whether it is new. The caller then makes the material.
    pub fn name_material(&mut self, name: &str) -> bool {
        if self.names.contains_key(name) {
            return false;
        } else if self.names.len() == MAX_MATERIALS {
            self.excess = Some(format!("the file has over {MAX_MATERIALS} materials"));
            return false;
        }
        self.names.insert(name.to_owned(), self.names.len());
        true
    }

    /// Adds a counter-clockwise polygon. One with fewer than three corners has no surface.
    pub fn add(&mut self, corners: &[Corner], smoothing: Smoothing, material: Option<usize>) {
        if corners.len() < 3 || self.excess.is_some() {
            return;
        } else if corners.len() > MAX_CORNERS {
            self.excess = Some(format!("a face has over {MAX_CORNERS} corners"));
            return;
        } else if self.triangles.len() + corners.len() - 2 > MAX_TRIANGLES {
            self.excess = Some(format!("the file has over {MAX_TRIANGLES} triangles"));
            return;
        }
        let outline: Vec<DVec3> = corners.iter().map(|corner| corner.position).collect();
        let normal = area_vector(&outline).normalize_or_zero();
        self.triangles.extend(triangulate(&[&outline]).into_iter().map(|triangle| Triangle {
            corners: triangle.map(|at| corners[at as usize]),
            normal,
            smoothing,
            material,
        }));
    }

    /// One piece for each material, and one for the faces that have colours of their own.
    pub fn into_pieces(self) -> Vec<Piece> {
        let normals = self.normals();
        let with_uvs = self.triangles.iter().flat_map(|t| &t.corners).any(|c| c.uv.is_some());
        let mut builders: BTreeMap<_, (Mesh, FxHashMap<_, u32>)> = BTreeMap::new();
        for (triangle, normals) in self.triangles.iter().zip(normals) {
            let colored = triangle.corners.iter().all(|corner| corner.color.is_some());
            let (mesh, known) = builders.entry((colored, triangle.material)).or_default();
            let indices = [0, 1, 2].map(|at| {
                let Corner { position, uv, color, .. } = triangle.corners[at];
                let (uv, color) =
                    (with_uvs.then(|| uv.unwrap_or_default()), color.filter(|_| colored));
                let vertex = Vertex { position, normal: normals[at], uv, color };
                *known.entry(vertex_key(vertex)).or_insert_with(|| mesh.push(vertex))
            });
            mesh.add_triangle(indices);
        }
        let piece = |((_, material), (mesh, _)): ((bool, Option<usize>), (Mesh, _))| {
            let material = material.map(|index| self.materials[index].clone());
            (!mesh.triangles.is_empty()).then(|| Piece::new(mesh.compacted(), material))
        };
        builders.into_iter().filter_map(piece).collect()
    }

    fn normals(&self) -> Vec<[Vec3; 3]> {
        let mut around: FxHashMap<[u64; 3], Vec<(&Triangle, f64)>> = FxHashMap::default();
        for triangle in &self.triangles {
            let positions = triangle.corners.map(|corner| corner.position);
            for (position, angle) in positions.into_iter().zip(corner_angles(positions)) {
                around.entry(position_key(position)).or_default().push((triangle, angle));
            }
        }
        let normal = |triangle: &Triangle, corner: Corner| {
            let blended = || {
                let all = Some(&around[&position_key(corner.position)]);
                let neighbours = all.filter(|all| all.len() <= MOST_NEIGHBOURS)?.iter();
                let blending = neighbours.filter(|(other, _)| triangle.blends_with(other));
                blending.map(|(other, angle)| other.normal * *angle).sum::<DVec3>().try_normalize()
            };
            let given = corner.normal.and_then(DVec3::try_normalize);
            given.or_else(blended).unwrap_or(triangle.normal.normalize_or(DVec3::Y)).as_vec3()
        };
        self.triangles.iter().map(|t| t.corners.map(|corner| normal(t, corner))).collect()
    }
}

fn vertex_key(vertex: Vertex) -> ([u64; 3], [[u32; 3]; 3]) {
    let uv = vertex.uv.unwrap_or_default().extend(0.0);
    let attributes = [vertex.normal, uv, vertex.color.unwrap_or_default()];
    (position_key(vertex.position), attributes.map(|vector| vector.to_array().map(f32::to_bits)))
}
