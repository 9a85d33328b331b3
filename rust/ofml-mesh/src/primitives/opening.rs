//! Frame and hole: a face with an opening along z.

use glam::{DVec2, DVec3};
use ofml_scene::{Hole, Outline};

use super::unit_circle;
use crate::polygon::reversed;
use crate::{Mesh, Resolution};

/// A closed outline in the xy plane, counter-clockwise.
struct Ring {
    points: Vec<DVec2>,
    /// Its centre, if it is a circle and so has a smooth wall.
    centre: Option<DVec2>,
}

impl Ring {
    fn rectangle(min: DVec2, max: DVec2) -> Self {
        Self { points: vec![min, min.with_x(max.x), max, min.with_y(max.y)], centre: None }
    }

    fn new(outline: Outline, centre: DVec2, segments: usize) -> Self {
        match outline {
            Outline::Rectangle(size) => Self::rectangle(centre - size / 2.0, centre + size / 2.0),
            Outline::Circle(radius) => {
                let circle = unit_circle(segments);
                let points = circle[1..].iter().map(|point| centre + *point * radius).collect();
                Self { points, centre: Some(centre) }
            }
        }
    }

    fn at(&self, z: f64) -> Vec<DVec3> {
        self.points.iter().map(|point| point.extend(z)).collect()
    }

    fn edges(&self) -> impl Iterator<Item = [DVec2; 2]> {
        self.points.iter().zip(self.points.iter().cycle().skip(1)).map(|(a, b)| [*a, *b])
    }

    fn surrounds(&self, other: &Self) -> bool {
        self.edges().all(|[a, b]| other.points.iter().all(|p| (b - a).perp_dot(*p - a) > 0.0))
    }

    /// The wall faces outwards if it runs towards +z, and inwards otherwise.
    fn add_wall(&self, mesh: &mut Mesh, z: [f64; 2]) {
        let side = (z[1] - z[0]).signum();
        match self.centre {
            Some(centre) => mesh.add_grid(self.points.len() + 1, 2, |index, end| {
                let point = self.points[index % self.points.len()];
                (point.extend(z[end]), ((point - centre) * side).extend(0.0))
            }),
            None => self.edges().for_each(|edge| {
                let normal = ((edge[0] - edge[1]).perp() * side).extend(0.0);
                mesh.add_grid(2, 2, |index, end| (edge[index].extend(z[end]), normal));
            }),
        }
    }
}

fn add_front(mesh: &mut Mesh, outer: &Ring, inner: &Ring, z: f64) {
    mesh.add_face_with_holes(&[&outer.at(z), &reversed(&inner.at(z))]);
}

fn add_back(mesh: &mut Mesh, outer: &Ring, inner: &Ring, z: f64) {
    mesh.add_face_with_holes(&[&reversed(&outer.at(z)), &inner.at(z)]);
}

pub(crate) fn frame(size: DVec3, thickness: f64) -> Mesh {
    let outer = Ring::rectangle(DVec2::ZERO, size.truncate());
    let inner = Ring::rectangle(DVec2::splat(thickness), size.truncate() - thickness);
    let mut mesh = Mesh::default();
    add_front(&mut mesh, &outer, &inner, size.z);
    add_back(&mut mesh, &outer, &inner, 0.0);
    outer.add_wall(&mut mesh, [0.0, size.z]);
    inner.add_wall(&mut mesh, [size.z, 0.0]);
    mesh
}

pub(crate) fn hole(hole: &Hole, resolution: Resolution) -> Mesh {
    const MOST_SEGMENTS: usize = 4096;
    let segments = |outline| match outline {
        Outline::Circle(radius) => resolution.segments(radius),
        Outline::Rectangle(_) => MOST_SEGMENTS,
    };
    let inner = Ring::new(hole.inner, hole.offset, segments(hole.inner));
    let mut outer_segments = segments(hole.outer);
    let mut outer = Ring::new(hole.outer, DVec2::ZERO, outer_segments);
    // The chords of a coarse circle can cut through a hole that lies close to its rim.
    while outer_segments < MOST_SEGMENTS && !outer.surrounds(&inner) {
        outer_segments *= 2;
        outer = Ring::new(hole.outer, DVec2::ZERO, outer_segments);
    }

    let mut mesh = Mesh::default();
    add_front(&mut mesh, &outer, &inner, 0.0);
    inner.add_wall(&mut mesh, [0.0, -hole.inner_depth]);
    let through = hole.inner_depth >= hole.depth;
    if !through {
        mesh.add_face(&inner.at(-hole.inner_depth));
    }
    match (hole.back, through) {
        (true, true) => add_back(&mut mesh, &outer, &inner, -hole.depth),
        (true, false) => mesh.add_back_face(&outer.at(-hole.depth)),
        (false, _) => {}
    }
    mesh
}
