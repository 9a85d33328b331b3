//! Flat faces.

use glam::DVec3;
use manifold_rust::linalg::Vec2;
use manifold_rust::polygon;

use crate::Mesh;

/// The normal from which a polygon runs counter-clockwise, twice as long as the polygon is large.
pub(crate) fn area_vector(corners: &[DVec3]) -> DVec3 {
    let Some((first, rest)) = corners.split_first() else { return DVec3::ZERO };
    rest.windows(2).map(|edge| (edge[0] - *first).cross(edge[1] - *first)).sum()
}

/// Triangles for an outline and the holes in it, which run the other way. Indices count through
/// all the contours. Every corner is used, also one on a straight line, so that no gap opens
/// between the face and its neighbours.
pub(crate) fn triangulate(contours: &[&[DVec3]]) -> Vec<[u32; 3]> {
    let normal = area_vector(contours[0]);
    if let [outline] = contours
        && (is_convex(outline, normal) || normal.try_normalize().is_none())
    {
        return (2..outline.len() as u32).map(|corner| [0, corner - 1, corner]).collect();
    }
    let (u, v) = normal.normalize_or(DVec3::Z).any_orthonormal_pair();
    let flatten =
        |contour: &&[DVec3]| contour.iter().map(|p| Vec2::new(p.dot(u), p.dot(v))).collect();
    let triangles = polygon::triangulate(&contours.iter().map(flatten).collect(), -1.0, false);
    triangles.iter().map(|t| [t.x, t.y, t.z].map(|index| index as u32)).collect()
}

/// Whether it turns left at every corner, and not so little that a fan would have slivers.
fn is_convex(corners: &[DVec3], normal: DVec3) -> bool {
    let (count, normal) = (corners.len(), normal.normalize_or_zero());
    let edge = |at: usize| (corners[(at + 1) % count] - corners[at % count]).normalize_or_zero();
    count == 3 || (0..count).all(|at| edge(at).cross(edge(at + 1)).dot(normal) > 1e-6)
}

impl Mesh {
    /// Adds a flat face, seen from the side on which its outline runs counter-clockwise.
    pub(crate) fn add_face(&mut self, outline: &[DVec3]) {
        self.add_face_with_holes(&[outline]);
    }

    /// Adds the other side of such a face.
    pub(crate) fn add_back_face(&mut self, outline: &[DVec3]) {
        self.add_face(&reversed(outline));
    }

    /// Adds a flat face: its outline, and holes that run the other way.
    pub(crate) fn add_face_with_holes(&mut self, contours: &[&[DVec3]]) {
        if contours[0].len() < 3 {
            return;
        }
        let (first, normal) = (self.next_index(), area_vector(contours[0]));
        for corner in contours.iter().copied().flatten() {
            self.add_vertex(*corner, normal);
        }
        for triangle in triangulate(contours) {
            self.add_triangle(triangle.map(|index| first + index));
        }
    }
}

pub(crate) fn reversed(corners: &[DVec3]) -> Vec<DVec3> {
    corners.iter().rev().copied().collect()
}

/// The angles of a triangle. As weights they make a vertex's normal independent of how the faces
/// around it are divided.
pub(crate) fn corner_angles([a, b, c]: [DVec3; 3]) -> [f64; 3] {
    let edge = |from: DVec3, to: DVec3| (to - from).as_vec3a();
    // Single precision is enough for a weight, and needs no call of a slow function. The least
    // angle is about its precision, and gives the tip of a needle a weight too.
    let angle = |corner, next, previous| {
        f64::from(edge(corner, next).angle_between(edge(corner, previous)).max(1e-4))
    };
    [angle(a, b, c), angle(b, c, a), angle(c, a, b)]
}
