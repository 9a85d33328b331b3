//! Joins straight pieces into lines, so that dashes run on along a curve.

use glam::DVec2;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A line goes on through a point where more pieces meet only if it turns by less than 25°.
const STRAIGHT_ON: f64 = 0.9;

/// Ends are numbered by twice the index of their piece, plus their own.
struct Net<'a> {
    ends: &'a [DVec2],
    /// Links the ends at one point into a ring.
    around: Vec<usize>,
    is_used: Vec<bool>,
}

pub(super) fn lines(pieces: &[[DVec2; 2]], tolerance: f64) -> Vec<Vec<DVec2>> {
    let ends = pieces.as_flattened();
    let mut around: Vec<usize> = (0..ends.len()).collect();
    let mut first_at = FxHashMap::with_capacity_and_hasher(pieces.len(), FxBuildHasher);
    for (number, end) in ends.iter().enumerate() {
        let key = (*end / tolerance + end.signum() / 2.0).as_i64vec2();
        around.swap(number, *first_at.entry(key).or_insert(number));
    }
    let mut net = Net { ends, around, is_used: vec![false; pieces.len()] };
    let line = |index: usize| {
        if std::mem::replace(&mut net.is_used[index], true) {
            return None;
        }
        let mut line = pieces[index].to_vec();
        net.extend(&mut line, 2 * index + 1);
        line.reverse();
        net.extend(&mut line, 2 * index);
        Some(line)
    };
    (0..pieces.len()).filter_map(line).collect()
}

impl Net<'_> {
    /// Follows the pieces from the `end` of a line, and drops the points where it does not turn.
    fn extend(&mut self, line: &mut Vec<DVec2>, mut end: usize) {
        while let [.., before, last] = line[..]
            && let Some(start) = self.next(end)
        {
            (self.is_used[start / 2], end) = (true, start ^ 1);
            let (step, onward) = (last - before, self.ends[end] - last);
            let is_straight = step.perp_dot(onward).abs() < 1e-7 * step.dot(onward);
            line.truncate(line.len() - usize::from(is_straight));
            line.push(self.ends[end]);
        }
    }

    /// The start of the unused piece that goes on from `end` most nearly straight.
    fn next(&self, end: usize) -> Option<usize> {
        let ring = std::iter::successors(Some(self.around[end]), |own| Some(self.around[*own]));
        let mut others = ring.take_while(|own| *own != end).filter(|own| !self.is_used[own / 2]);
        if self.around[self.around[end]] == end {
            return others.next();
        }
        let away = |own: usize| (self.ends[own ^ 1] - self.ends[own]).normalize();
        let rated = others.map(|own| (own, -away(own).dot(away(end))));
        rated.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|own| own.1 > STRAIGHT_ON).map(|own| own.0)
    }
}
