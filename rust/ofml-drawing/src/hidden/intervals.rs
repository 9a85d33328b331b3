//! The parts of a straight line that are left.

use std::ops::ControlFlow;

use glam::DVec2;
use smallvec::SmallVec;

/// Sorted intervals of the parameter that runs from 0 to 1 along a line.
pub(super) struct Intervals {
    ends: [DVec2; 2],
    left: SmallVec<[[f64; 2]; 3]>,
    /// An interval that is no longer than this is only rounding.
    least: f64,
}

impl Intervals {
    /// All of a line, unless it is no longer than `tolerance`.
    pub fn whole(ends: [DVec2; 2], tolerance: f64) -> Self {
        let least = tolerance / ends[0].distance(ends[1]);
        let mut left = SmallVec::new();
        if least < 1.0 {
            left.push([0.0, 1.0]);
        }
        Self { ends, left, least }
    }

    pub fn is_empty(&self) -> bool {
        self.left.is_empty()
    }

    /// Takes an interval away, and breaks once nothing is left.
    pub fn remove(&mut self, [start, end]: [f64; 2]) -> ControlFlow<()> {
        let first = self.left.partition_point(|own| own[1] <= start);
        let last = self.left.partition_point(|own| own[0] < end);
        if start < end && first < last {
            let rests = [[self.left[first][0], start], [end, self.left[last - 1][1]]];
            self.left.drain(first..last);
            for rest in rests.into_iter().rev().filter(|[from, to]| to - from > self.least) {
                self.left.insert(first, rest);
            }
        }
        if self.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// The ends of what has been taken away.
    pub fn gaps(&self) -> impl Iterator<Item = [DVec2; 2]> {
        let starts = [0.0].into_iter().chain(self.left.iter().map(|own| own[1]));
        let gaps = starts.zip(self.left.iter().map(|own| own[0]).chain([1.0]));
        let gaps = gaps.filter(|(start, end)| end - start > self.least);
        gaps.map(|(start, end)| between(self.ends, [start, end]))
    }

    /// The ends of what is left.
    pub fn pieces(&self) -> impl Iterator<Item = [DVec2; 2]> {
        self.left.iter().map(|own| between(self.ends, *own))
    }
}

fn between([from, to]: [DVec2; 2], interval: [f64; 2]) -> [DVec2; 2] {
    interval.map(|share| from.lerp(to, share))
}
