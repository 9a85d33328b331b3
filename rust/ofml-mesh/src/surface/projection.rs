//! From points of a mesh to points of a plane, in metres (OMATS chapter 3).

use std::borrow::Cow;
use std::f64::consts::{PI, TAU};

use glam::{DMat3, DVec2, DVec3, Vec3Swizzles};
use ofml_scene::{Axis, Mapping, Projection};

use super::Sides;
use crate::{Mesh, Scaled};

/// The box projection for a mesh that should have had coordinates of its own.
const UNMAPPED: [Axis; 3] = [Axis::X, Axis::Z, Axis::X];

/// A mesh laid out in the plane. At a seam, one of its vertices has several places.
pub(super) struct Unwrapped {
    /// For each place, the mesh's vertex.
    pub sources: Cow<'static, [u32]>,
    pub points: Vec<DVec2>,
    pub triangles: Cow<'static, [[u32; 3]]>,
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

    pub fn unwrap(&self, mesh: &Mesh) -> Unwrapped {
        let corners = |triangle| {
            mesh.corners(triangle).map(|corner| self.untilt.map_or(corner, |turn| turn * corner))
        };
        let round = |radius: f64, v: &dyn Fn(DVec3) -> f64| {
            by_triangle(mesh, |triangle| {
                let corners = corners(triangle);
                let angles = longitudes(corners);
                [0, 1, 2].map(|at| DVec2::new(angles[at] * radius, v(corners[at])))
            })
        };
        match *self.projection {
            Projection::Box(axes) => self.boxed(mesh, axes),
            Projection::Plane(normal) => {
                let u = DVec3::Y.cross(normal).normalize_or(DVec3::X);
                let flat = |point: DVec3| DVec2::new(point.dot(u), point.dot(normal.cross(u)));
                by_triangle(mesh, |triangle| corners(triangle).map(flat))
            }
            Projection::Circle(radius) => {
                let from_above =
                    |point: DVec3| DVec2::new(point.x, -point.z) / (2.0 * radius) + 0.5;
                by_triangle(mesh, |triangle| corners(triangle).map(from_above))
            }
            Projection::Sphere(radius) => round(radius, &|p| radius * p.y.atan2(p.xz().length())),
            Projection::Cone { radii: [bottom, top], height } => {
                let slant = height.hypot(top - bottom) / height;
                round((bottom + top) / 2.0, &|p| p.y * slant)
            }
            Projection::Quad(quad) => {
                by_triangle(mesh, |triangle| corners(triangle).map(|p| within_quad(quad, p)))
            }
            Projection::Import if mesh.uvs.is_empty() => self.boxed(mesh, UNMAPPED),
            Projection::Import => {
                by_triangle(mesh, |triangle| triangle.map(|at| mesh.uvs[at as usize].as_dvec2()))
            }
        }
    }

    pub fn unwrap_scaled(&self, scaled: &Scaled) -> Unwrapped {
        let axes = match (self.projection, self.untilt) {
            (Projection::Box(axes), None) => *axes,
            (Projection::Import, None) => UNMAPPED,
            _ => return self.unwrap(&scaled.mesh()),
        };
        let (mesh, sides) = (&scaled.unit.mesh, &scaled.unit.sides);
        Unwrapped {
            sources: Cow::Borrowed(&sides.sources),
            points: sides.points(&mesh.positions, DMat3::from_diagonal(scaled.scale), axes),
            triangles: Cow::Borrowed(&sides.triangles),
        }
    }

    fn boxed(&self, mesh: &Mesh, axes: [Axis; 3]) -> Unwrapped {
        let sides = Sides::new(mesh, self.untilt);
        let points = sides.points(&mesh.positions, self.untilt.unwrap_or(DMat3::IDENTITY), axes);
        Unwrapped { sources: sides.sources.into(), points, triangles: sides.triangles.into() }
    }
}

/// Projects each triangle, and joins the corners that land on one place.
fn by_triangle(mesh: &Mesh, project: impl Fn([u32; 3]) -> [DVec2; 3]) -> Unwrapped {
    let (mut sources, mut points) = (Vec::new(), Vec::<DVec2>::new());
    // For each vertex its latest place, and for each place the same vertex's previous one.
    let (mut latest, mut earlier) = (vec![None; mesh.positions.len()], Vec::new());
    let mut place = |source: u32, point: DVec2| {
        let last = latest[source as usize];
        let places = std::iter::successors(last, |at: &u32| earlier[*at as usize]);
        // A seam gives two places. Many come only from a pole, where none would match.
        let known = places.take(6).find(|at| points[*at as usize] == point);
        known.unwrap_or_else(|| {
            sources.push(source);
            points.push(point);
            earlier.push(last);
            *latest[source as usize].insert(sources.len() as u32 - 1)
        })
    };
    let triangles = mesh.triangles.iter().map(|&triangle| {
        let points = project(triangle);
        [0, 1, 2].map(|corner| place(triangle[corner], points[corner]))
    });
    let triangles = triangles.collect();
    Unwrapped { sources: sources.into(), points, triangles }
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
