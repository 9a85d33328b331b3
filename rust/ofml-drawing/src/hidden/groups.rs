//! Which groups of bodies are copies of each other, such as the equal articles of a floor.

use std::ops::Range;
use std::sync::Arc;

use glam::DAffine3;
use rustc_hash::FxHashMap;

use super::Body;

/// Transforms that differ by less are taken to be equal. It is far below any drawing's tolerance,
/// and far above rounding.
const GRAIN: f64 = 1e-10;

/// Bodies that belong together.
pub(super) struct Group {
    pub bodies: Range<usize>,
    /// The place of its first body.
    pub frame: DAffine3,
    /// The first group that becomes this one by a rigid motion.
    pub original: usize,
    /// The first that does so without turning.
    pub parallel: usize,
}

fn grains<const N: usize>(numbers: [f64; N]) -> [u64; N] {
    numbers.map(|number| ((number / GRAIN).round() + 0.0).to_bits())
}

/// The groups of bodies that are sorted by group. Equal topologies must be the same one.
pub(super) fn of(bodies: &[Body]) -> Vec<Group> {
    let mut originals = FxHashMap::default();
    let mut parallels = FxHashMap::default();
    let mut groups: Vec<Group> = Vec::new();
    for members in bodies.chunk_by(|one, other| one.group == other.group) {
        let number = groups.len();
        let start = groups.last().map_or(0, |last| last.bodies.end);
        let frame = members[0].transform;
        let inverse = frame.inverse();
        let describe = |body: &Body| {
            (Arc::as_ptr(&body.topology).addr(), grains((inverse * body.transform).to_cols_array()))
        };
        let metric = frame.matrix3.transpose() * frame.matrix3;
        let form: Vec<_> = members.iter().map(describe).collect();
        let original = *originals.entry((form, grains(metric.to_cols_array()))).or_insert(number);
        let turn = grains(frame.matrix3.to_cols_array());
        let parallel = *parallels.entry((original, turn)).or_insert(number);
        groups.push(Group { bodies: start..start + members.len(), frame, original, parallel });
    }
    groups
}
