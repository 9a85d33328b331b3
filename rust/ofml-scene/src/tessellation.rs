//! Triangles and lines that a reader has made itself.

use glam::{DVec3, Vec2, Vec3};

/// A shape that is already divided into triangles and straight lines.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tessellation {
    /// One per vertex.
    pub positions: Vec<DVec3>,
    /// One per vertex, of length 1.
    pub normals: Vec<Vec3>,
    /// One per vertex, with v up; or empty.
    pub uvs: Vec<Vec2>,
    /// Counter-clockwise from the front.
    pub triangles: Vec<[u32; 3]>,
    /// What the triangles stand for.
    pub role: Role,
    /// Its curves and lettering.
    pub strokes: Strokes,
}

/// What triangles stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// The skin of a thing, seen from the front only.
    #[default]
    Skin,
    /// An open surface, seen from both sides.
    Sheet,
    /// A picture that annotates a model: seen from both sides, and never measured.
    Picture,
}

/// Lines without a thickness of their own. They count towards bounds, but have no area.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Strokes {
    /// The points of each line.
    pub lines: Vec<Vec<DVec3>>,
    /// The widest pen that leaves them legible, if they are lettering.
    pub widest: Option<f64>,
}

impl Strokes {
    /// How many straight pieces they have.
    pub fn segments(&self) -> usize {
        self.lines.iter().map(|line| line.len().saturating_sub(1)).sum()
    }

    /// The points of all lines.
    pub fn points(&self) -> impl Iterator<Item = &DVec3> {
        self.lines.iter().flatten()
    }
}
