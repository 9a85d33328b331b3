//! The frame in which a general boolean is quickest.
//!
//! It tests every edge against the triangles whose boxes it meets. The long triangles of a tilted
//! cylinder have boxes that hold most of the other operand, and in its own frame they do not.

use glam::{DMat3, DVec3};

use crate::Mesh;

/// How many frames are tried.
const CANDIDATES: usize = 3;

/// One of `turns` in whose frame the triangles' boxes are much smaller. `turns` are those of the
/// operands after the first, in whose frame all are given.
pub(crate) fn tighter_frame(operands: &[Mesh], turns: &[DMat3]) -> Option<DMat3> {
    // An operand that is square to the first may be flush with it, which needs the first's axes.
    if turns.iter().any(is_square) {
        return None;
    }
    let candidates = turns.iter().filter(|turn| is_rigid(turn)).take(CANDIDATES);
    let sizes = candidates.map(|turn| (size_of_boxes(operands, turn.transpose()), *turn));
    let (size, turn) = sizes.min_by(|a, b| a.0.total_cmp(&b.0))?;
    (1.5 * size < size_of_boxes(operands, DMat3::IDENTITY)).then_some(turn)
}

/// Whether it takes axes to axes.
fn is_square(turn: &DMat3) -> bool {
    let is_axis = |own: DVec3| own.abs().element_sum() - own.abs().max_element() < 1e-9;
    is_axis(turn.x_axis) && is_axis(turn.y_axis)
}

fn is_rigid(turn: &DMat3) -> bool {
    (turn.transpose() * *turn).abs_diff_eq(DMat3::IDENTITY, 1e-14)
}

/// Half the surface of the boxes around all triangles, once they are turned.
fn size_of_boxes(operands: &[Mesh], turn: DMat3) -> f64 {
    let size = |[a, b, c]: [DVec3; 3]| {
        let (one, other) = (turn * (b - a), turn * (c - a));
        let DVec3 { x, y, z } = one.abs().max(other.abs()).max((one - other).abs());
        x * y + y * z + z * x
    };
    let of_mesh =
        |mesh: &Mesh| mesh.triangles.iter().map(|own| size(mesh.corners(*own))).sum::<f64>();
    operands.iter().map(of_mesh).sum()
}
