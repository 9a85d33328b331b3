//! From points of a mesh to points of a plane, in metres (OMATS chapter 3).

use std::f64::consts::{PI, TAU};

use glam::{DMat3, DVec2, DVec3, Vec3Swizzles};
use ofml_scene::{Axis, Mapping, Projection};

use crate::Mesh;

/// A vertex of a mesh at one place in the plane. At a seam a vertex has several.
pub(super) struct Unwrapped {
    pub source: u32,
    pub point: DVec2,
    /// The same vertex's previous place.
    earlier: Option<u32>,
}

pub(super) struct Projector<'a> {
    projection: &'a Projection,
    /// Into the projection's frame, if that is turned.
    untilt: Option<DMat3>,
}

impl<'a> Projector<'a> {
    pub fn new(mapping: &'a Mapping) -> Self {
        let DVec2 { x, y } = mapping.tilt;
        let tilt = || DMat3::from_rotation_x(x) * DMat3::from_rotation_y(y);
        let untilt = (mapping.tilt != DVec2::ZERO).then(|| tilt().transpose());
        Self { projection: &mapping.projection, untilt }
    }

    /// The mesh's vertices, split at the seams, and its triangles over them.
    pub fn unwrap(&self, mesh: &Mesh) -> (Vec<Unwrapped>, Vec<[u32; 3]>) {
        let mut vertices: Vec<Unwrapped> = Vec::with_capacity(mesh.positions.len());
        let mut latest: Vec<Option<u32>> = vec![None; mesh.positions.len()];
        let mut place = |source: u32, point: DVec2| {
            let earlier = latest[source as usize];
            let mut places = std::iter::successors(earlier, |at| vertices[*at as usize].earlier);
            // A box has six sides. More places come only from a pole, where none would match.
            let known = places.by_ref().take(6).find(|at| vertices[*at as usize].point == point);
            known.unwrap_or_else(|| {
                vertices.push(Unwrapped { source, point, earlier });
                *latest[source as usize].insert(vertices.len() as u32 - 1)
            })
        };
        let triangles = mesh.triangles.iter().map(|&triangle| {
            let points = self.project(mesh, triangle);
            [0, 1, 2].map(|corner| place(triangle[corner], points[corner]))
        });
        let triangles = triangles.collect();
        (vertices, triangles)
    }

    fn project(&self, mesh: &Mesh, triangle: [u32; 3]) -> [DVec2; 3] {
        let untilted = |vector: DVec3| self.untilt.map_or(vector, |untilt| untilt * vector);
        let corners = mesh.corners(triangle).map(untilted);
        let flat = |normal: DVec3, u: DVec3| {
            let v = normal.cross(u);
            corners.map(|corner| DVec2::new(corner.dot(u), corner.dot(v)))
        };
        let boxed = |axes: [Axis; 3]| {
            let (normal, u) = box_side(untilted(mesh.area_vector(triangle)), axes);
            flat(normal, u)
        };
        let round = |radius: f64, v: &dyn Fn(DVec3) -> f64| {
            let angles = longitudes(corners);
            [0, 1, 2].map(|at| DVec2::new(angles[at] * radius, v(corners[at])))
        };
        match *self.projection {
            Projection::Box(axes) => boxed(axes),
            Projection::Plane(normal) => {
                flat(normal, DVec3::Y.cross(normal).normalize_or(DVec3::X))
            }
            Projection::Circle(radius) => round(radius, &|p| radius - p.xz().length()),
            Projection::Sphere(radius) => round(radius, &|p| radius * p.y.atan2(p.xz().length())),
            Projection::Cone { radii: [bottom, top], height } => {
                let slant = height.hypot(top - bottom) / height;
                round((bottom + top) / 2.0, &|p| p.y * slant)
            }
            Projection::Quad(quad) => corners.map(|corner| within_quad(quad, corner)),
            Projection::Import if mesh.uvs.is_empty() => boxed([Axis::X, Axis::Z, Axis::X]),
            Projection::Import => triangle.map(|index| mesh.uvs[index as usize].as_dvec2()),
        }
    }
}

/// The side of a box that a normal points at, and the direction of u there. Seen from outside,
/// no side's image is mirrored, and a level u runs to the right.
fn box_side(normal: DVec3, [front, right, top]: [Axis; 3]) -> (DVec3, DVec3) {
    // The bias keeps both halves of a quad at 45° on one side despite rounding.
    let size = normal.abs() * DVec3::new(1.0, 1.0 + 1e-6, 1.0 + 2e-6);
    let (side, axis) = match size.max_position() {
        0 => (DVec3::X * normal.x.signum(), right),
        1 => (DVec3::Y * normal.y.signum(), top),
        _ => (DVec3::Z * normal.z.signum(), front),
    };
    let u = match axis {
        Axis::Y => DVec3::Y,
        _ if side.y == 0.0 => DVec3::Y.cross(side),
        Axis::X => DVec3::X,
        Axis::Z => DVec3::Z,
    };
    (side, u)
}

/// The angles of a triangle's corners about y, from the front, without a jump at the back. A
/// corner on the axis takes the angle of the triangle's centre.
fn longitudes(corners: [DVec3; 3]) -> [f64; 3] {
    let longitude = |point: DVec3| (point.x + 0.0).atan2(point.z);
    let centre = longitude(corners.iter().sum());
    corners.map(|corner| match longitude(corner) {
        _ if corner.xz().length() < 1e-9 => centre,
        angle if angle - centre > PI => angle - TAU,
        angle if centre - angle > PI => angle + TAU,
        angle => angle,
    })
}

/// Inverts the bilinear map from the unit square onto a quadrilateral, by Newton's method.
fn within_quad([a, b, c, d]: [DVec3; 4], point: DVec3) -> DVec2 {
    let normal = (c - a).cross(d - b);
    (0..8).fold(DVec2::splat(0.5), |uv, _| {
        let (bottom, top) = (a.lerp(b, uv.x), d.lerp(c, uv.x));
        let slopes = DMat3::from_cols((b - a).lerp(c - d, uv.y), top - bottom, normal);
        let next = uv + (slopes.inverse() * (point - bottom.lerp(top, uv.y))).truncate();
        if next.abs().max_element() < 1e9 && next.is_finite() { next } else { uv }
    })
}
