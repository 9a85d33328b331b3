//! Joins straight pieces into lines, so that dashes run on along a curve.

use glam::{DVec2, I64Vec2};
use rustc_hash::FxHashMap;

/// A line goes on through a point where more pieces meet only if it turns by less than 25°.
const STRAIGHT_ON: f64 = 0.9;

struct Net<'a> {
    pieces: &'a [[DVec2; 2]],
    /// The ends at each point, as twice the index of the piece plus that of the end.
    meeting: FxHashMap<I64Vec2, Vec<usize>>,
    is_used: Vec<bool>,
    tolerance: f64,
}

pub(super) fn lines(pieces: &[[DVec2; 2]], tolerance: f64) -> Vec<Vec<DVec2>> {
    let is_used = vec![false; pieces.len()];
    let mut net = Net { pieces, meeting: FxHashMap::default(), is_used, tolerance };
    for (number, end) in pieces.as_flattened().iter().enumerate() {
        net.meeting.entry(net.key(*end)).or_default().push(number);
    }
    let line = |index: usize| {
        if std::mem::replace(&mut net.is_used[index], true) {
            return None;
        }
        let mut line = pieces[index].to_vec();
        net.extend(&mut line);
        line.reverse();
        net.extend(&mut line);
        Some(line)
    };
    (0..pieces.len()).filter_map(line).collect()
}

impl Net<'_> {
    fn key(&self, point: DVec2) -> I64Vec2 {
        (point / self.tolerance).round().as_i64vec2()
    }

    /// Follows the pieces from the end of a line, and drops the points where it does not turn.
    fn extend(&mut self, line: &mut Vec<DVec2>) {
        while let [.., before, last] = line[..]
            && let Some(end) = self.next(before, last)
        {
            self.is_used[end / 2] = true;
            let next = self.pieces.as_flattened()[end ^ 1];
            let (step, onward) = (last - before, next - last);
            let is_straight = step.perp_dot(onward).abs() < 1e-7 * step.dot(onward);
            line.truncate(line.len() - usize::from(is_straight));
            line.push(next);
        }
    }

    /// The end of the unused piece that goes on most nearly straight.
    fn next(&self, before: DVec2, last: DVec2) -> Option<usize> {
        let (ends, heading) = (self.meeting.get(&self.key(last))?, (last - before).normalize());
        let rated = ends.iter().filter(|end| !self.is_used[**end / 2]).map(|end| {
            (*end, (self.pieces.as_flattened()[end ^ 1] - last).normalize().dot(heading))
        });
        let (end, cosine) = rated.max_by(|a, b| a.1.total_cmp(&b.1))?;
        (ends.len() == 2 || cosine > STRAIGHT_ON).then_some(end)
    }
}
