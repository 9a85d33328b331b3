//! Block, cylinder, ellipsoid and polygon.

use glam::{DVec2, DVec3};

use super::unit_circle;
use crate::{Mesh, Resolution};

impl Mesh {
    /// A box from the origin to this corner.
    pub fn block(size: DVec3) -> Self {
        let mut mesh = Self::default();
        for axis in 0..3 {
            let [normal, u, v] = [0, 1, 2].map(|step| DVec3::AXES[(axis + step) % 3]);
            mesh.add_grid(2, 2, |i, j| ((normal + u * i as f64 + v * j as f64) * size, normal));
            mesh.add_grid(2, 2, |i, j| ((v * i as f64 + u * j as f64) * size, -normal));
        }
        mesh
    }
}

/// From the plane of a circle to the floor, keeping it counter-clockwise when seen from above.
fn on_floor(point: DVec2) -> DVec3 {
    DVec3::new(point.x, 0.0, -point.y)
}

pub(crate) fn cylinder(length: f64, radius: f64, resolution: Resolution) -> Mesh {
    cylinder_of(length, radius, resolution.segments(radius))
}

pub(crate) fn cylinder_of(length: f64, radius: f64, segments: usize) -> Mesh {
    let circle = unit_circle(segments);
    let at =
        |index: usize, end: usize| on_floor(circle[index] * radius).with_y(length * end as f64);
    let mut mesh = Mesh::default();
    mesh.add_grid(circle.len(), 2, |index, end| (at(index, end), on_floor(circle[index])));
    let rim = |end| (1..circle.len()).map(|index| at(index, end)).collect::<Vec<_>>();
    mesh.add_back_face(&rim(0));
    mesh.add_face(&rim(1));
    mesh
}

pub(crate) fn ellipsoid(radii: DVec3, resolution: Resolution) -> Mesh {
    let segments = resolution.segments(radii.max_element());
    let circle = unit_circle(segments);
    let mut mesh = Mesh::default();
    mesh.add_grid(segments + 1, segments / 2 + 1, |longitude, latitude| {
        let DVec2 { x: cos, y: sin } = circle[latitude];
        let direction = on_floor(circle[longitude] * sin).with_y(-cos);
        (direction * radii, direction / radii)
    });
    mesh
}

pub(crate) fn polygon(corners: &[DVec3]) -> Mesh {
    let mut mesh = Mesh::default();
    mesh.add_face(corners);
    mesh
}
