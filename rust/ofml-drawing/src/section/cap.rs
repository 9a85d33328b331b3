//! The flat faces that close a cut.

use clipper2_rust::{FillRule, Point64, union_subjects_64};
use glam::{DVec2, DVec3};
use manifold_rust::linalg::Vec2;
use manifold_rust::polygon::triangulate;
use ofml_mesh::Mesh;
use rustc_hash::FxHashMap;

use super::{plane_axes, point_key};

/// Polygons are united in whole nanometres.
const GRID: f64 = 1e9;

/// Fills the closed rings among `edges`. The rest belong to open surfaces, which have no inside.
pub(super) fn mesh(edges: &[[DVec3; 2]], normal: DVec3) -> Mesh {
    let mut rings = rings(edges);
    let Some(distance) = rings.first().map(|ring| ring[0].dot(normal)) else {
        return Mesh::default();
    };
    let (u, v) = plane_axes(normal);
    let flatten = |ring: &Vec<DVec3>| ring.iter().map(|p| DVec2::new(p.dot(u), p.dot(v))).collect();
    let mut flat: Vec<Vec<DVec2>> = rings.iter().map(flatten).collect();
    // The rings themselves meet the walls exactly, so they are replaced only if shells overlap or
    // are inside out.
    let union = united(&flat);
    let length: f64 = edges.iter().map(|[from, to]| from.distance(*to)).sum();
    if (area(&union) - area(&flat)).abs() > 2.0 * length / GRID {
        let lift = |point: &DVec2| u * point.x + v * point.y + normal * distance;
        rings = union.iter().map(|ring| ring.iter().map(lift).collect()).collect();
        flat = union;
    }
    let polygons = flat.iter().map(|ring| ring.iter().map(|p| Vec2::new(p.x, p.y)).collect());
    let triangles = triangulate(&polygons.collect(), -1.0, false);
    let positions = rings.concat();
    Mesh {
        normals: vec![normal.as_vec3(); positions.len()],
        triangles: triangles.iter().map(|t| [t.x, t.y, t.z].map(|index| index as u32)).collect(),
        positions,
        ..Mesh::default()
    }
}

fn rings(edges: &[[DVec3; 2]]) -> Vec<Vec<DVec3>> {
    let mut leaving: FxHashMap<_, Vec<DVec3>> = FxHashMap::default();
    for [from, to] in edges.iter().filter(|[from, to]| point_key(*from) != point_key(*to)) {
        leaving.entry(point_key(*from)).or_default().push(*to);
    }
    let ring = |[start, _]: &[DVec3; 2]| {
        let mut ring = vec![*start];
        loop {
            let next = leaving.get_mut(&point_key(*ring.last()?))?.pop()?;
            if point_key(next) == point_key(*start) {
                return Some(ring).filter(|ring| ring.len() > 2);
            }
            ring.push(next);
        }
    };
    edges.iter().filter_map(ring).collect()
}

/// The outlines of all that the rings wind around; those of holes run clockwise.
pub(super) fn united(rings: &[Vec<DVec2>]) -> Vec<Vec<DVec2>> {
    let to_grid = |point: &DVec2| {
        let point = (*point * GRID).round().as_i64vec2();
        Point64::new(point.x, point.y)
    };
    let from_grid = |point: &Point64| DVec2::new(point.x as f64, point.y as f64) / GRID;
    let rings = rings.iter().map(|ring| ring.iter().map(to_grid).collect()).collect();
    let union = union_subjects_64(&rings, FillRule::NonZero);
    union.iter().map(|ring| ring.iter().map(from_grid).collect()).collect()
}

/// Positive where rings run counter-clockwise.
pub(super) fn area(rings: &[Vec<DVec2>]) -> f64 {
    let fans = rings.iter().flat_map(|ring| {
        ring.windows(2).map(|side| (side[0] - ring[0]).perp_dot(side[1] - ring[0]))
    });
    fans.fold(0.0, |sum, twice| sum + twice / 2.0)
}
