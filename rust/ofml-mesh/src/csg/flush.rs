//! Makes coordinates equal that differ only by rounding. A pocket that ends at 0.18 + 0.02 would
//! otherwise stay sealed under a face at 0.2.

use glam::DVec3;

use crate::Mesh;

/// The share of a shape's size that rounding can account for.
const ROUNDING: f64 = 1e-11;

/// The distance that rounding can account for among these meshes.
pub(super) fn tolerance(operands: &[Mesh]) -> f64 {
    let points = operands.iter().flat_map(|mesh| &mesh.positions);
    ROUNDING * points.fold(DVec3::ZERO, |reach, point| reach.max(point.abs())).max_element()
}

pub(super) fn make_flush(operands: &mut [Mesh]) {
    let tolerance = tolerance(operands);
    for axis in 0..3 {
        let points = operands.iter_mut().flat_map(|mesh| &mut mesh.positions);
        make_equal(points.map(|point| &mut point[axis]), tolerance);
    }
}

/// Lowers each number to the least of those that are near it.
pub(super) fn make_equal<'a>(numbers: impl Iterator<Item = &'a mut f64>, tolerance: f64) {
    let mut numbers: Vec<_> = numbers.map(|number| (rank(*number), number)).collect();
    numbers.sort_unstable_by_key(|(rank, _)| *rank);
    let mut level = f64::NEG_INFINITY;
    for (_, number) in numbers {
        if *number - level > tolerance {
            level = *number;
        }
        *number = level;
    }
}

/// An integer that sorts as the number does, and faster.
fn rank(number: f64) -> u64 {
    if number.is_sign_negative() { !number.to_bits() } else { number.to_bits() | 1 << 63 }
}
