//! Reads a solid of upright walls and level faces as the level edges of its walls.

use glam::{DMat3, DVec2, DVec3, Vec2};

use super::Slabs;
use crate::Mesh;
use crate::csg::flush;
use crate::mesh::indices;

/// How far a vertex's normal may lean from level on a wall, or from the axis on a cap.
const LEAN: f32 = 1e-5;

/// A level edge of a wall. From its level upwards, its operand encloses the left of it once more.
/// So a wall's lower rim has the solid on its left, and its upper rim runs the other way.
pub(super) struct Rim {
    pub operand: u32,
    pub level: u8,
    /// The level of the third corner of its triangle.
    pub apex: u8,
    pub ends: [DVec2; 2],
    pub normals: [Vec2; 2],
}

/// The rims of all operands, in a frame whose z is the axis.
pub(super) struct Rims {
    /// The height of each level, from the lowest.
    pub levels: Vec<f64>,
    pub all: Vec<Rim>,
}

/// Whether every triangle lies across the axis or along it, and is shaded accordingly.
pub(super) fn is_stepped(mesh: &Mesh, axis: DVec3, tolerance: f64) -> bool {
    let up = axis.as_vec3();
    mesh.triangles.iter().all(|triangle| {
        let [a, b, c] = mesh.corners(*triangle);
        let (one, other) = (b - a, c - a);
        let mut normals = triangle.iter().map(|index| mesh.normals[*index as usize]);
        if one.dot(axis).abs().max(other.dot(axis).abs()) <= tolerance {
            return normals.all(|normal| normal.cross(up).length_squared() < LEAN * LEAN);
        }
        let size = one.abs().max(other.abs()).max_element();
        one.cross(other).dot(axis).abs() <= tolerance * size
            && normals.all(|normal| normal.dot(up).abs() < LEAN)
    })
}

impl Rims {
    /// `None` if an operand is open, or if there are too many levels.
    pub fn new(operands: &[Mesh], frame: DMat3, tolerance: f64) -> Option<Self> {
        let points = operands.iter().flat_map(|mesh| &mesh.positions);
        let levels = levels(points.map(|point| point.dot(frame.z_axis)), tolerance)?;
        let level = |point: &DVec3| {
            let height = point.dot(frame.z_axis);
            (levels.partition_point(|level| *level <= height) - 1) as u8
        };
        let (flatten, mut all) = (frame.transpose(), Vec::new());
        let flatten_normal = flatten.as_mat3();
        for (operand, mesh) in (0..).zip(operands) {
            if !mesh.seems_closed() {
                return None;
            }
            let level_of: Vec<u8> = mesh.positions.iter().map(level).collect();
            for triangle in &mesh.triangles {
                let [a, b, c] = indices(*triangle);
                let (from, to, apex) = match [level_of[a], level_of[b], level_of[c]] {
                    [x, y, z] if x == y && y != z => (a, b, z),
                    [x, y, z] if y == z && z != x => (b, c, x),
                    [x, y, z] if z == x && x != y => (c, a, y),
                    _ => continue,
                };
                let end = |at: usize| (flatten * mesh.positions[at]).truncate();
                let normal = |at: usize| (flatten_normal * mesh.normals[at]).truncate();
                let (ends, normals) = ([end(from), end(to)], [normal(from), normal(to)]);
                all.push(Rim { operand, level: level_of[from], apex, ends, normals });
            }
        }
        Some(Self { levels, all })
    }
}

/// The distinct heights. Of those that differ only by rounding, the lowest stands for all.
fn levels(heights: impl Iterator<Item = f64>, tolerance: f64) -> Option<Vec<f64>> {
    let mut levels: Vec<f64> = Vec::new();
    for height in heights {
        // Most vertices repeat one of the last few heights, and need not be sorted.
        if !levels.iter().rev().take(2).any(|known| *known == height) {
            levels.push(height);
        }
    }
    flush::make_equal(levels.iter_mut(), tolerance);
    levels.sort_unstable_by(f64::total_cmp);
    levels.dedup();
    let is_usable = levels.len() <= Slabs::BITS as usize && levels.iter().all(|h| h.is_finite());
    is_usable.then_some(levels)
}

impl Rim {
    /// Whether its triangle reaches into a slab.
    pub fn reaches(&self, slab: u32) -> bool {
        (self.level.min(self.apex).into()..self.level.max(self.apex).into()).contains(&slab)
    }

    /// The direction along it that has its operand on the left.
    pub fn heading(&self) -> DVec2 {
        let [from, to] = self.ends;
        if self.apex > self.level { to - from } else { from - to }
    }

    /// The operand's normal at a point of the rim.
    pub fn normal_at(&self, point: DVec2) -> Vec2 {
        let ([from, to], [first, last]) = (self.ends, self.normals);
        if point == from || first == last {
            first
        } else if point == to {
            last
        } else {
            // Rounded, so that an end that was made flush keeps its normal to the bit.
            match ((point - from).dot(to - from) / from.distance_squared(to)) as f32 {
                ..1e-6 => first,
                0.999_999.. => last,
                share => first.lerp(last, share).normalize_or(first),
            }
        }
    }
}
