//! Planes through bodies: capped cuts, their areas, and stacks of contours.

mod cap;
mod clip;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};
use ofml_mesh::{Geometry, Mesh, Piece};
use ofml_scene::{Bounds, Role, Strokes};
use rayon::prelude::*;

use crate::{Contours, Placed};

/// A point that is nearer to a plane lies in it.
const IN_PLANE: f64 = 1e-9;

/// The most planes of a stack of contours.
const MAX_CONTOURS: f64 = 1000.0;

/// A plane that removes the side that its normal points to. A face in the plane counts as cut if
/// its body is on the side that stays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Section {
    normal: DVec3,
    distance: f64,
}

impl Section {
    /// The plane of the points p with `normal` · p = `distance`, unless that is no plane.
    pub fn new(normal: DVec3, distance: f64) -> Option<Self> {
        let (normal, distance) = (normal.try_normalize()?, distance / normal.length());
        distance.is_finite().then_some(Self { normal, distance })
    }

    /// Of length 1.
    pub fn normal(&self) -> DVec3 {
        self.normal
    }

    /// From the origin, along the normal.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The same plane, removing the side that is towards an eye in this direction.
    pub fn facing(self, eye: DVec3) -> Self {
        match self.normal.dot(eye) < 0.0 {
            true => Self { normal: -self.normal, distance: -self.distance },
            false => self,
        }
    }

    /// What stays of a geometry at `transform`, in its own frame; `None` if all of it does. The
    /// pieces keep their order, and one with the cut faces of its solids follows them.
    pub fn cut(&self, geometry: &Geometry, transform: DAffine3) -> Option<Geometry> {
        let normal = transform.matrix3.transpose() * self.normal;
        let distance = self.distance - self.normal.dot(transform.translation);
        let height = |point: DVec3| snapped(normal.dot(point) - distance);
        let stays = |piece: &Piece| {
            piece.mesh.positions.iter().chain(piece.strokes.points()).all(|p| height(*p) < 0.0)
        };
        if geometry.pieces.iter().all(stays) {
            return None;
        }
        let (mut pieces, mut rim, mut material) = (Vec::new(), Vec::new(), None);
        for piece in &geometry.pieces {
            let (mesh, edges) = clip::mesh(&piece.mesh, height);
            if piece.role == Role::Skin && !edges.is_empty() {
                rim.extend(edges);
                material = material.or(piece.material.clone());
            }
            let lines = clip::lines(&piece.strokes.lines, height);
            let strokes = Strokes { lines, widest: piece.strokes.widest };
            pieces.push(Piece {
                mesh,
                strokes,
                material: piece.material.clone(),
                role: piece.role,
            });
        }
        pieces.push(Piece::new(cap::mesh(&rim, normal.normalize_or(DVec3::Y)), material));
        Some(Geometry::new(pieces))
    }
}

/// Its numbers are finite.
impl Eq for Section {}

impl Hash for Section {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.normal.extend(self.distance) + 0.0).to_array().map(f64::to_bits).hash(state);
    }
}

fn snapped(height: f64) -> f64 {
    if height.abs() < IN_PLANE { 0.0 } else { height }
}

/// Right and up for one who looks at a plane from the side of its normal.
pub(crate) fn plane_axes(normal: DVec3) -> (DVec3, DVec3) {
    let right = DVec3::Y.cross(normal).try_normalize().unwrap_or(DVec3::X);
    (right, normal.cross(right))
}

/// Equal for points that differ only by rounding.
pub(crate) fn point_key(point: DVec3) -> [i64; 3] {
    (point / IN_PLANE).round().as_i64vec3().to_array()
}

/// The faces that one plane has cut into one body, in the model's frame.
#[derive(Clone)]
pub(crate) struct Cap {
    pub section: Section,
    pub triangles: Vec<[DVec3; 3]>,
}

fn placed_triangles(mesh: &Mesh, transform: DAffine3) -> impl Iterator<Item = [DVec3; 3]> {
    let place = move |corner| transform.transform_point3(corner);
    mesh.triangles.iter().map(move |triangle| mesh.corners(*triangle).map(place))
}

/// What all the planes leave of a body, and its cut faces.
pub(crate) fn cut_all(body: &Placed, sections: &[Section]) -> (Placed, Vec<Cap>) {
    let (mut body, mut made) = (body.clone(), Vec::new());
    for section in sections {
        if let Some(rest) = section.cut(&body.geometry, body.transform) {
            made.push((*section, rest.pieces.len() - 1));
            body.geometry = Arc::new(rest);
        }
    }
    let caps = made.into_iter().map(|(section, piece)| Cap {
        section,
        triangles: placed_triangles(&body.geometry.pieces[piece].mesh, body.transform).collect(),
    });
    let caps = caps.filter(|cap| !cap.triangles.is_empty()).collect();
    (body, caps)
}

/// The area that caps take up in a picture. What overlaps counts once.
pub(crate) fn covered_area<'a>(
    caps: impl IntoIterator<Item = &'a Cap>,
    flatten: impl Fn(DVec3) -> DVec2,
) -> f64 {
    let triangles = caps.into_iter().flat_map(|cap| &cap.triangles).map(|triangle| {
        let [a, b, c] = triangle.map(&flatten);
        if (b - a).perp_dot(c - a) < 0.0 { vec![a, c, b] } else { vec![a, b, c] }
    });
    cap::area(&cap::united(&triangles.collect::<Vec<_>>()))
}

/// The area of caps, each seen along the normal of its plane.
pub(crate) fn true_area(caps: &[Cap]) -> f64 {
    let planes: indexmap::IndexSet<Section> = caps.iter().map(|cap| cap.section).collect();
    planes.iter().fold(0.0, |sum, plane| {
        let (u, v) = plane_axes(plane.normal);
        let own = caps.iter().filter(|cap| cap.section == *plane);
        sum + covered_area(own, |point| DVec2::new(point.dot(u), point.dot(v)))
    })
}

/// The segment in which a plane meets a triangle whose corners are at these heights above it.
pub(crate) fn crossing(corners: [DVec3; 3], heights: [f64; 3]) -> Option<[DVec3; 2]> {
    let mut ends = [(0, 1), (1, 2), (2, 0)].into_iter().filter_map(|(from, to): (usize, usize)| {
        let (start, end) = (heights[from], heights[to]);
        ((start < 0.0) != (end < 0.0))
            .then(|| corners[from].lerp(corners[to], start / (start - end)))
    });
    Some([ends.next()?, ends.next()?])
}

/// The pieces of all contour lines.
pub(crate) fn contours(
    bodies: &[Placed],
    bounds: Bounds,
    Contours { normal, step }: Contours,
) -> Result<Vec<[DVec3; 2]>, String> {
    let normal = normal.try_normalize().ok_or("the contours' normal must not be 0")?;
    let rises = bounds.corners().map(|corner| (corner - bounds.min).dot(normal).abs());
    let least = (rises.into_iter().fold(0.0, f64::max) / MAX_CONTOURS).max(1e-6);
    if !(step >= least && step.is_finite()) {
        return Err(format!("the contours of this model must be at least {least:.6} m apart"));
    }
    let of_triangle = move |corners: [DVec3; 3]| {
        let heights = DVec3::from_array(corners.map(|corner| corner.dot(normal)));
        let levels = (heights.min_element() / step).floor() as i64
            ..=(heights.max_element() / step).ceil() as i64;
        levels.filter_map(move |level| {
            crossing(corners, (heights - level as f64 * step).to_array().map(snapped))
        })
    };
    let of_body = |body: &Placed| {
        let pieces = body.geometry.pieces.iter().filter(|piece| piece.role != Role::Picture);
        let triangles = pieces.flat_map(|piece| placed_triangles(&piece.mesh, body.transform));
        triangles.flat_map(of_triangle).collect::<Vec<_>>()
    };
    Ok(bodies.par_iter().flat_map_iter(of_body).collect())
}
