//! Inserts a segment at a plane, or removes one (ODB section 3.8.4). Works on open meshes too.

use glam::{DAffine3, DMat3, DVec3};
use manifold_rust::cancel::CancelToken;
use ofml_scene::{Boolean, Bounds, Diagnostics, Stretch};
use rustc_hash::FxHashMap;

use super::boolean;
use crate::Mesh;
use crate::closed::position_key;
use crate::mesh::{Vertex, indices};

/// A vertex this close to a plane lies in it.
const IN_PLANE: f64 = 1e-9;

#[derive(Clone, Copy)]
struct Plane {
    normal: DVec3,
    distance: f64,
}

impl Plane {
    fn height(self, point: DVec3) -> f64 {
        let height = point.dot(self.normal) - self.distance;
        if height.abs() < IN_PLANE { 0.0 } else { height }
    }
}

pub(crate) fn stretch(
    mesh: Mesh,
    &Stretch { length, normal, distance }: &Stretch,
    cancel: &CancelToken,
) -> Mesh {
    let plane = Plane { normal, distance };
    if length > IN_PLANE {
        lengthen(split(mesh, plane), plane, normal * length)
    } else if length < -IN_PLANE {
        let far = Plane { normal, distance: distance - length };
        shorten_solid(&mesh, plane, -length, cancel)
            .unwrap_or_else(|| flatten(split(split(mesh, plane), far), plane, -length))
    } else {
        mesh
    }
}

/// Divides every triangle that crosses the plane.
fn split(mut mesh: Mesh, plane: Plane) -> Mesh {
    let heights: Vec<f64> = mesh.positions.iter().map(|point| plane.height(*point)).collect();
    let mut crossings = FxHashMap::default();
    let height = |index: u32| heights[index as usize];
    let crosses = |triangle: &mut [u32; 3]| {
        triangle.iter().any(|i| height(*i) < 0.0) && triangle.iter().any(|i| height(*i) > 0.0)
    };
    for triangle in mesh.triangles.extract_if(.., crosses).collect::<Vec<_>>() {
        let mut sides = [Vec::new(), Vec::new()];
        for (from, to) in [0, 1, 2].map(|corner| (triangle[corner], triangle[(corner + 1) % 3])) {
            sides[0].extend((height(from) <= 0.0).then_some(from));
            sides[1].extend((height(from) >= 0.0).then_some(from));
            if height(from) * height(to) < 0.0 {
                // Always from below, so that both faces of an edge get the very same point.
                let (low, high) = if height(from) < 0.0 { (from, to) } else { (to, from) };
                let crossing = *crossings.entry((low, high)).or_insert_with(|| {
                    let t = height(low) / (height(low) - height(high));
                    mesh.push(mesh.vertex(low).lerp(mesh.vertex(high), t))
                });
                sides.iter_mut().for_each(|side| side.push(crossing));
            }
        }
        for side in sides {
            side[1..].windows(2).for_each(|edge| mesh.add_triangle([side[0], edge[0], edge[1]]));
        }
    }
    mesh
}

/// Moves what lies beyond the plane, and fills the gap with walls.
fn lengthen(mut mesh: Mesh, plane: Plane, shift: DVec3) -> Mesh {
    let shifted = |vertex: Vertex| Vertex { position: vertex.position + shift, ..vertex };
    let heights: Vec<f64> = mesh.positions.iter().map(|point| plane.height(*point)).collect();
    // A vertex in the plane stays, and gets a twin that moves.
    let mut moved: Vec<u32> = (0..mesh.next_index()).collect();
    let mut edges = Vec::new();
    for at in 0..mesh.triangles.len() {
        let triangle = mesh.triangles[at];
        let [a, b, c] = indices(triangle);
        let own = [heights[a], heights[b], heights[c]];
        let faces_forward = || mesh.area_vector(triangle).dot(plane.normal) > 0.0;
        let moves = own.iter().any(|height| *height > 0.0) || (own == [0.0; 3] && faces_forward());
        for corner in (0..3).filter(|corner| moves && own[*corner] <= 0.0) {
            let (index, next) = (triangle[corner], (corner + 1) % 3);
            if moved[index as usize] == index {
                moved[index as usize] = mesh.push(shifted(mesh.vertex(index)));
            }
            mesh.triangles[at][corner] = moved[index as usize];
            if own[corner] == 0.0 && own[next] == 0.0 {
                edges.push([index, triangle[next]]);
            }
        }
    }
    let beyond = mesh.positions.iter_mut().zip(&heights).filter(|(_, height)| **height > 0.0);
    beyond.for_each(|(point, _)| *point += shift);

    let forward = plane.normal.as_vec3();
    for [from, to] in unshared(&mesh, edges) {
        let along = mesh.positions[to as usize] - mesh.positions[from as usize];
        let flat = along.cross(shift).normalize_or(DVec3::Y).as_vec3();
        let mut side = |index: u32| {
            let vertex = mesh.vertex(index);
            // Where the wall continues the surface without a crease, it shares its vertices.
            if vertex.normal.dot(forward).abs() < 1e-6 && vertex.normal.dot(flat) > 0.5 {
                return (index, moved[index as usize]);
            }
            let level = vertex.normal.reject_from_normalized(forward).try_normalize();
            let normal = level.filter(|normal| normal.dot(flat) > 0.5).unwrap_or(flat);
            let vertex = Vertex { normal, ..vertex };
            (mesh.push(vertex), mesh.push(shifted(vertex)))
        };
        let ((a, far_a), (b, far_b)) = (side(from), side(to));
        mesh.add_quad([a, b, far_b, far_a]);
    }
    mesh.compacted()
}

/// The edges that are left once those that run against each other have cancelled in pairs.
fn unshared(mesh: &Mesh, edges: Vec<[u32; 2]>) -> Vec<[u32; 2]> {
    let keyed = |edge: [u32; 2]| {
        let key = |end: usize| position_key(mesh.positions[edge[end] as usize]);
        let (from, to) = (key(0), key(1));
        ((from.min(to), from.max(to)), from < to, edge)
    };
    let mut edges: Vec<_> = edges.into_iter().map(keyed).collect();
    edges.sort_unstable();
    let left = edges.chunk_by(|a, b| a.0 == b.0).flat_map(|equal| {
        let backward = equal.partition_point(|own| !own.1);
        let pairs = backward.min(equal.len() - backward);
        &equal[pairs..equal.len() - pairs]
    });
    left.map(|own| own.2).collect()
}

/// Cuts out the slab that starts at the plane, and unites the two pieces that are left. Booleans
/// take only a closed mesh, and would lose its colours.
fn shorten_solid(mesh: &Mesh, plane: Plane, thickness: f64, cancel: &CancelToken) -> Option<Mesh> {
    if !mesh.colors.is_empty() || !mesh.seems_closed() {
        return None;
    }
    // In this frame the plane is x = 0, so that the two cut faces end up exactly flush.
    let (y, z) = plane.normal.any_orthonormal_pair();
    let frame = DAffine3::from_mat3_translation(
        DMat3::from_cols(plane.normal, y, z),
        plane.normal * plane.distance,
    );
    let piece = |shift: f64, side: f64| {
        let mut solid = mesh.clone();
        solid.transform(DAffine3::from_translation(DVec3::X * -shift) * frame.inverse());
        let Bounds { min, max } = Bounds::around(solid.positions.iter().copied())?;
        let reach = 2.0 * min.abs().max(max.abs()).max_element();
        let mut half_space = Mesh::block(DVec3::new(reach, 2.0 * reach, 2.0 * reach));
        half_space
            .transform(DAffine3::from_translation(DVec3::new(side.min(0.0), -1.0, -1.0) * reach));
        strictly(Boolean::Intersection, vec![solid, half_space], cancel)
    };
    let mut joined =
        strictly(Boolean::Union, vec![piece(0.0, -1.0)?, piece(thickness, 1.0)?], cancel)?;
    joined.transform(frame);
    Some(joined)
}

/// A boolean, unless there is anything to say about it.
fn strictly(operator: Boolean, operands: Vec<Mesh>, cancel: &CancelToken) -> Option<Mesh> {
    let mut diagnostics = Diagnostics::default();
    boolean(operator, operands, cancel, &mut diagnostics).ok().filter(|_| diagnostics.is_empty())
}

/// Presses the slab into the plane. Where its two ends differ, its faces remain as the step.
fn flatten(mut mesh: Mesh, plane: Plane, thickness: f64) -> Mesh {
    let is_in_slab = |point: DVec3| (0.0..=thickness + IN_PLANE).contains(&plane.height(point));
    let flattened: Vec<bool> =
        mesh.triangles.iter().map(|t| mesh.corners(*t).into_iter().all(is_in_slab)).collect();
    for point in &mut mesh.positions {
        *point -= plane.normal * plane.height(*point).clamp(0.0, thickness);
    }
    for (triangle, flattened) in std::mem::take(&mut mesh.triangles).into_iter().zip(flattened) {
        let normal = mesh.area_vector(triangle).try_normalize().filter(|_| flattened);
        let triangle = normal.map_or(triangle, |normal| {
            triangle.map(|i| mesh.push(Vertex { normal: normal.as_vec3(), ..mesh.vertex(i) }))
        });
        mesh.add_triangle(triangle);
    }
    mesh.compacted()
}
