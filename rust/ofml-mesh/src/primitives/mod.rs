//! The shapes that are meshed from their numbers alone.

mod basic;
mod curve;
pub(crate) mod meridian;
mod net;
mod opening;
mod rotation;
mod sweep;

use std::f64::consts::TAU;

use glam::DVec2;

pub(crate) use basic::{cylinder, cylinder_of, ellipsoid, polygon};
pub(crate) use net::net;
pub(crate) use opening::{frame, hole};
pub(crate) use rotation::rotation;
pub(crate) use sweep::sweep;

use crate::Mesh;

/// The points of the unit circle, counter-clockwise, with the first repeated at the end. One
/// quadrant is turned into the others, so the points on the axes are exact.
fn unit_circle(segments: usize) -> Vec<DVec2> {
    let mut points = Vec::with_capacity(segments + 1);
    let step = TAU / segments as f64;
    points.extend((0..segments / 4).map(|index| DVec2::from_angle(index as f64 * step)));
    for index in 0..=segments - segments / 4 {
        points.push(points[index].perp());
    }
    points
}

/// Tables give curves in either direction. A solid faces outwards whichever it was.
fn outward(mut mesh: Mesh) -> Mesh {
    if mesh.is_inside_out() {
        mesh.flip();
    }
    mesh
}
