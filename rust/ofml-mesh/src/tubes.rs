//! Lines as thin tubes, so that whatever draws triangles can draw them.

use std::f64::consts::TAU;

use glam::DVec3;
use ofml_scene::Strokes;

use crate::Mesh;

/// The fewest sides that show from every direction.
pub(crate) const TUBE_SIDES: usize = 3;

impl Mesh {
    /// An open tube around each straight piece of the lines, at most `pen` wide.
    pub fn tubes(strokes: &Strokes, pen: f64) -> Self {
        let radius = strokes.widest.map_or(pen, |widest| widest.min(pen)) / 2.0;
        let mut mesh = Self::default();
        for ends in strokes.lines.iter().flat_map(|line| line.windows(2)) {
            let Some(along) = (ends[1] - ends[0]).try_normalize() else { continue };
            let across = along.any_orthonormal_vector();
            let outwards = |side: usize| -> DVec3 {
                let (sin, cos) = (TAU * side as f64 / TUBE_SIDES as f64).sin_cos();
                across * cos + along.cross(across) * sin
            };
            let first = mesh.next_index();
            for normal in (0..TUBE_SIDES).map(outwards) {
                ends.iter().for_each(|end| _ = mesh.add_vertex(*end + normal * radius, normal));
            }
            for side in 0..TUBE_SIDES {
                let [own, next] = [side, (side + 1) % TUBE_SIDES].map(|at| first + 2 * at as u32);
                mesh.add_quad([own, next, next + 1, own + 1]);
            }
        }
        mesh
    }
}
