//! The parts of a straight line that are left.

use std::ops::ControlFlow;

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use super::{Kind, Stroke};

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

    pub fn is_whole(&self) -> bool {
        self.left[..] == [[0.0, 1.0]]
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

    /// What is left as strokes of `kind`, and if asked the rest as hidden ones.
    pub fn strokes(&self, kind: Kind, with_hidden: bool) -> impl Iterator<Item = Stroke> {
        let hidden = with_hidden.then(|| self.gaps()).into_iter().flatten();
        let hidden = hidden.map(|ends| Stroke { ends, kind: Kind::Hidden, owner: 0 });
        self.pieces().map(move |ends| Stroke { ends, kind, owner: 0 }).chain(hidden)
    }

    /// The ends of what is left, on the line in space that this one is the picture of.
    pub fn pieces_of(&self, [from, to]: [DVec3; 2]) -> impl Iterator<Item = [DVec3; 2]> {
        self.left.iter().map(move |interval| interval.map(|share| from.lerp(to, share)))
    }

    /// The ends of what has been taken away.
    fn gaps(&self) -> impl Iterator<Item = [DVec2; 2]> {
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
