//! From the polygons of a mesh file to meshes with normals.

use std::collections::BTreeMap;

use glam::{DVec3, Vec3};
use ofml_import::{Corner, Face, Faces, Smoothing, check_wanted};
use ofml_scene::{Code, Diagnostic};
use rustc_hash::FxHashMap;

use crate::Mesh;
use crate::closed::position_key;
use crate::mesh::Vertex;
use crate::polygon::{area_vector, corner_angles, triangulate};

/// Where a file says nothing, faces that meet at up to 40° are one curved surface.
const CREASE_COSINE: f64 = 0.766;

/// A vertex with more faces than this keeps them flat, because each is compared with all.
const MOST_NEIGHBOURS: usize = 2048;

struct Triangle<'a> {
    corners: [&'a Corner; 3],
    face: &'a Face,
    /// That of its polygon.
    normal: DVec3,
}

impl Triangle<'_> {
    fn blends_with(&self, other: &Self) -> bool {
        match (self.face.smoothing, other.face.smoothing) {
            (Smoothing::Mask(mask), Smoothing::Mask(other)) => mask & other != 0,
            (Smoothing::Group(group), Smoothing::Group(other)) => group == other && group != 0,
            (Smoothing::ByAngle, Smoothing::ByAngle) => {
                self.normal.dot(other.normal) > CREASE_COSINE
            }
            _ => false,
        }
    }
}

/// One mesh for each material, and one for the faces that have colours of their own. Each comes
/// with the index of its look.
pub(crate) fn meshes(faces: &Faces) -> Result<Vec<(Mesh, Option<usize>)>, Diagnostic> {
    let triangles = triangles(faces);
    check_wanted(&faces.location)?;
    let normals = normals(&triangles);
    check_wanted(&faces.location)?;
    let with_uvs = faces.corners.iter().any(|corner| corner.uv.is_some());
    let mut builders: BTreeMap<_, (Mesh, FxHashMap<_, u32>)> = BTreeMap::new();
    for (triangle, normals) in triangles.iter().zip(normals) {
        let colored = triangle.corners.iter().all(|corner| corner.color.is_some());
        let (mesh, known) = builders.entry((colored, triangle.face.material)).or_default();
        let indices = [0, 1, 2].map(|at| {
            let corner = triangle.corners[at];
            let vertex = Vertex {
                position: corner.position,
                normal: normals[at],
                uv: with_uvs.then(|| corner.uv.unwrap_or_default()),
                color: corner.color.filter(|_| colored),
            };
            *known.entry(vertex_key(vertex)).or_insert_with(|| mesh.push(vertex))
        });
        mesh.add_triangle(indices);
    }
    let mut meshes = Vec::new();
    for ((_, look), (mesh, _)) in builders {
        if !mesh.triangles.is_empty() {
            meshes.push((mesh.compacted(), look));
        }
    }
    if meshes.is_empty() {
        return Err(faces.location.error(Code::BadMesh, "the file has no faces with an area"));
    }
    Ok(meshes)
}

fn triangles(faces: &Faces) -> Vec<Triangle<'_>> {
    let mut triangles = Vec::with_capacity(faces.triangles());
    for face in &faces.list {
        let corners = &faces.corners[face.corners.clone()];
        let outline: Vec<DVec3> = corners.iter().map(|corner| corner.position).collect();
        let normal = area_vector(&outline).normalize_or_zero();
        triangles.extend(triangulate(&[&outline]).into_iter().map(|indices| Triangle {
            corners: indices.map(|at| &corners[at as usize]),
            face,
            normal,
        }));
    }
    triangles
}

fn normals(triangles: &[Triangle<'_>]) -> Vec<[Vec3; 3]> {
    let mut around: FxHashMap<[u64; 3], Vec<(&Triangle<'_>, f64)>> = FxHashMap::default();
    let lacks_any = |triangle: &Triangle<'_>| triangle.corners.iter().any(|it| it.normal.is_none());
    for triangle in if triangles.iter().any(lacks_any) { triangles } else { &[] } {
        let positions = triangle.corners.map(|corner| corner.position);
        for (position, angle) in positions.into_iter().zip(corner_angles(positions)) {
            around.entry(position_key(position)).or_default().push((triangle, angle));
        }
    }
    let computed = |triangle: &Triangle<'_>, position: DVec3| {
        let all = Some(&around[&position_key(position)]);
        let blended = all.filter(|all| all.len() <= MOST_NEIGHBOURS).and_then(|neighbours| {
            let blending = neighbours.iter().filter(|(other, _)| triangle.blends_with(other));
            blending.map(|(other, angle)| other.normal * *angle).sum::<DVec3>().try_normalize()
        });
        blended.unwrap_or(triangle.normal.normalize_or(DVec3::Y)).as_vec3()
    };
    let of_corners = |triangle: &Triangle<'_>| {
        let normal =
            |corner: &Corner| corner.normal.unwrap_or_else(|| computed(triangle, corner.position));
        triangle.corners.map(normal)
    };
    triangles.iter().map(of_corners).collect()
}

fn vertex_key(vertex: Vertex) -> ([u64; 3], [[u32; 3]; 3]) {
    let uv = vertex.uv.unwrap_or_default().extend(0.0);
    let attributes = [vertex.normal, uv, vertex.color.unwrap_or_default()];
    (position_key(vertex.position), attributes.map(|vector| vector.to_array().map(f32::to_bits)))
}
