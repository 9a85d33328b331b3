//! One body in one view: the triangles that can hide a line, and the edges that could be drawn.

use std::ops::ControlFlow;

use glam::{DVec2, DVec3};

use super::index::{Entry, Index};
use super::intervals::Intervals;
use super::topology::{Edge, Face};
use super::{Body, Candidate};
use crate::view::Camera;

/// The sine of the angle within which a face is seen edge on.
const EDGE_ON: f64 = 1e-9;

/// The share of the tolerance within which a line lies under the side of a triangle. It covers only
/// rounding: with more, a face would hide the silhouette beyond a neighbour that is nearly edge on.
const UNDER: f64 = 1e-5;

/// A projected triangle.
struct Triangle {
    /// Counter-clockwise.
    corners: [DVec2; 3],
    /// Of length 1, towards the eye.
    normal: DVec3,
    /// The plane's distance from the origin.
    distance: f64,
    /// The depth of its nearest corner.
    nearest: f64,
}

/// The projected triangles of one body.
pub(super) struct Occluders {
    triangles: Vec<Triangle>,
    index: Index,
}

pub(super) fn project(body: &Body, camera: &Camera, tolerance: f64) -> (Occluders, Vec<Candidate>) {
    let (topology, camera) = (&*body.topology, camera.within(body.transform));
    let points: Vec<DVec3> = topology.points.iter().map(|point| camera.project(*point)).collect();
    let eye = camera.eye();
    let is_front = |face: &Face| {
        let to_eye = eye.truncate() - topology.points[face.corners[0] as usize] * eye.w;
        face.normal.dot(to_eye) > EDGE_ON
    };
    let fronts: Vec<bool> = topology.faces.iter().map(is_front).collect();

    let faces = topology.faces.iter().zip(&fronts).filter(|(_, is)| **is || !topology.is_solid);
    let mut triangles: Vec<Triangle> = faces
        .filter_map(|(face, _)| {
            Triangle::new(face.corners.map(|at| points[at as usize]), tolerance)
        })
        .collect();
    triangles.shrink_to_fit();
    let entry = |&Triangle { corners: [a, b, c], nearest, .. }: &Triangle| {
        Entry::new([a.min(b).min(c), a.max(b).max(c)], nearest)
    };
    let index = Index::new(&triangles.iter().map(entry).collect::<Vec<_>>());

    let candidate = |edge: &Edge| {
        let facing = edge.faces.map(|faces| faces.map(|face| fronts[face as usize]));
        (edge.is_sharp || facing.is_some_and(|[one, other]| one != other)).then(|| Candidate {
            ends: edge.ends.map(|end| points[end as usize]),
            is_behind: topology.is_solid && facing == Some([false; 2]),
        })
    };
    let strokes = topology
        .strokes
        .iter()
        .map(|ends| Candidate { ends: ends.map(|end| camera.project(end)), is_behind: false });
    let candidates = topology.edges.iter().filter_map(candidate).chain(strokes).collect();
    (Occluders { triangles, index }, candidates)
}

impl Occluders {
    pub fn extent(&self) -> Option<Entry> {
        self.index.extent()
    }

    /// Takes what this body hides of a line away from `visible`, and breaks once that is all.
    pub fn hide(
        &self,
        ends: [DVec3; 2],
        tolerance: f64,
        visible: &mut Intervals,
    ) -> ControlFlow<()> {
        let furthest = ends[0].z.min(ends[1].z) + tolerance;
        self.index.along(ends.map(DVec3::truncate), (tolerance, furthest), |index| {
            let hidden = self.triangles[index].hides(ends, tolerance);
            hidden.map_or(ControlFlow::Continue(()), |interval| visible.remove(interval))
        })
    }
}

impl Triangle {
    /// `None` if it is seen edge on.
    fn new([a, b, c]: [DVec3; 3], tolerance: f64) -> Option<Self> {
        let area = (b - a).cross(c - a);
        let normal = area.try_normalize()? * area.z.signum();
        let corners = if area.z < 0.0 { [a, c, b] } else { [a, b, c] }.map(DVec3::truncate);
        let is_seen = normal.z > EDGE_ON && area.z.abs() > 0.1 * UNDER * tolerance * a.distance(b);
        let nearest = a.z.max(b.z).max(c.z);
        is_seen.then_some(Self { corners, normal, distance: normal.dot(a), nearest })
    }

    /// The interval of a line that lies behind the plane and within all three sides. A line in the
    /// plane is not hidden. One under a side is, or it would show between two triangles.
    fn hides(&self, ends: [DVec3; 2], tolerance: f64) -> Option<[f64; 2]> {
        let behind = ends.map(|end| self.distance - self.normal.dot(end));
        if behind[0].max(behind[1]) <= tolerance {
            return None;
        }
        let mut interval = where_positive([0.0, 1.0], behind)?;
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            let (start, side) = (self.corners[from], self.corners[to] - self.corners[from]);
            let inside = ends.map(|end| side.perp_dot(end.truncate() - start));
            let furthest = inside[0].abs().max(inside[1].abs());
            interval = match furthest.powi(2) > (UNDER * tolerance).powi(2) * side.length_squared()
            {
                true => where_positive(interval, inside)?,
                false => {
                    // Along the side, its ends are the limits: the other sides may be too shallow.
                    let along = ends.map(|end| side.dot(end.truncate() - start));
                    let limits = [along, along.map(|own| side.length_squared() - own)];
                    let interval = where_positive([0.0, 1.0], behind);
                    return limits.into_iter().try_fold(interval?, where_positive);
                }
            };
        }
        Some(interval)
    }
}

/// Narrows an interval to where a linear function, given at 0 and at 1, is not negative.
fn where_positive([start, end]: [f64; 2], [first, last]: [f64; 2]) -> Option<[f64; 2]> {
    let narrowed = match (first >= 0.0, last >= 0.0) {
        (true, true) => [start, end],
        (true, false) => [start, end.min(first / (first - last))],
        (false, true) => [start.max(first / (first - last)), end],
        (false, false) => return None,
    };
    (narrowed[0] < narrowed[1]).then_some(narrowed)
}
