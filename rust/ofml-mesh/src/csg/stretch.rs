//! Inserts a segment at a plane, or removes one (ODB section 3.8.4). Works on open meshes too.

use std::collections::BTreeMap;

use glam::{DAffine3, DMat3, DVec3};
use manifold_rust::cancel::CancelToken;
use ofml_scene::{Boolean, Bounds, Diagnostics, Stretch};
use rustc_hash::FxHashMap;

use super::boolean;
use crate::Mesh;
use crate::closed::position_key;
use crate::mesh::Vertex;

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
    mesh: &Mesh,
    &Stretch { length, normal, distance }: &Stretch,
    cancel: &CancelToken,
) -> Mesh {
    let plane = Plane { normal, distance };
    if length > IN_PLANE {
        lengthen(split(mesh.clone(), plane), plane, normal * length)
    } else if length < -IN_PLANE {
        let far = Plane { normal, distance: distance - length };
        let flattened = || flatten(split(split(mesh.clone(), plane), far), plane, -length);
        shorten_solid(mesh, plane, -length, cancel).unwrap_or_else(flattened)
    } else {
        mesh.clone()
    }
}

/// Divides every triangle that crosses the plane.
fn split(mut mesh: Mesh, plane: Plane) -> Mesh {
    let heights: Vec<f64> = mesh.positions.iter().map(|point| plane.height(*point)).collect();
    let mut crossings = FxHashMap::default();
    for triangle in std::mem::take(&mut mesh.triangles) {
        let height = |index: u32| heights[index as usize];
        if !triangle.iter().any(|i| height(*i) < 0.0) || !triangle.iter().any(|i| height(*i) > 0.0)
        {
            mesh.triangles.push(triangle);
            continue;
        }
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
fn lengthen(source: Mesh, plane: Plane, shift: DVec3) -> Mesh {
    let shifted = |vertex: Vertex| Vertex { position: vertex.position + shift, ..vertex };
    let mut mesh = Mesh { triangles: Vec::new(), ..source.clone() };
    let offset = mesh.next_index();
    (0..offset).for_each(|index| _ = mesh.push(shifted(source.vertex(index))));

    // The edges in the plane that moved triangles have, less those that two of them share.
    let mut rim: BTreeMap<[[u64; 3]; 2], Vec<[u32; 2]>> = BTreeMap::new();
    for &triangle in &source.triangles {
        let heights = source.corners(triangle).map(|point| plane.height(point));
        let faces_forward = source.area_vector(triangle).dot(plane.normal) > 0.0;
        if !(heights.iter().any(|h| *h > 0.0) || (heights == [0.0; 3] && faces_forward)) {
            mesh.triangles.push(triangle);
            continue;
        }
        mesh.triangles.push(triangle.map(|index| index + offset));
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            if heights[from] == 0.0 && heights[to] == 0.0 {
                let edge = [triangle[from], triangle[to]];
                let [a, b] = edge.map(|index| position_key(source.positions[index as usize]));
                if rim.get_mut(&[b, a]).and_then(Vec::pop).is_none() {
                    rim.entry([a, b]).or_default().push(edge);
                }
            }
        }
    }
    for edge in rim.into_values().flatten() {
        let [a, b] = edge.map(|index| source.vertex(index));
        let flat = (b.position - a.position).cross(shift).normalize_or(DVec3::Y).as_vec3();
        let [a, b] = [a, b].map(|vertex| {
            let along = vertex.normal.reject_from_normalized(plane.normal.as_vec3());
            let normal = along.try_normalize().filter(|normal| normal.dot(flat) > 0.5);
            Vertex { normal: normal.unwrap_or(flat), ..vertex }
        });
        let quad = [a, b, shifted(b), shifted(a)].map(|vertex| mesh.push(vertex));
        mesh.add_quad(quad);
    }
    mesh.compacted()
}

/// Cuts out the slab that starts at the plane, and unites the two pieces that are left. Booleans
/// take only a closed mesh, and would lose its colours.
fn shorten_solid(mesh: &Mesh, plane: Plane, thickness: f64, cancel: &CancelToken) -> Option<Mesh> {
    if !mesh.colors.is_empty() || !mesh.is_closed() {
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
