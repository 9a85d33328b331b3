//! Keeps one of the strokes that coincide in the picture.

use std::ops::ControlFlow;

use glam::DVec2;

use super::index::{Entry, Index};
use super::intervals::Intervals;
use super::{Stroke, gather};

/// What is left of each stroke where no other comes first: by its kind, and then by its place.
pub(super) fn distinct(mut strokes: Vec<Stroke>, tolerance: f64) -> Vec<Stroke> {
    strokes.sort_by_key(|stroke| stroke.kind);
    let height = |rank: usize| -(rank as f64);
    let entries = strokes.iter().enumerate().map(|(rank, own)| Entry::new(own.ends, height(rank)));
    let index = Index::new(&entries.collect::<Vec<_>>());
    gather(strokes.len(), |rank, kept| {
        let Stroke { ends, kind } = strokes[rank];
        let mut left = Intervals::whole(ends, tolerance);
        _ = index.along(ends, (tolerance, height(rank) + 1.0), |other| {
            let covered = (other < rank).then(|| covered(ends, strokes[other].ends, tolerance));
            covered.flatten().map_or(ControlFlow::Continue(()), |interval| left.remove(interval))
        });
        kept.extend(left.pieces().map(|ends| Stroke { ends, kind }));
    })
}

/// The interval of one line that another lies on.
fn covered(own: [DVec2; 2], other: [DVec2; 2], tolerance: f64) -> Option<[f64; 2]> {
    let along = own[1] - own[0];
    // The direction of the longer one is the more exact.
    let is_longer = along.length_squared() > other[0].distance_squared(other[1]);
    let ([from, to], short) = if is_longer { (own, other) } else { (other, own) };
    let allowed = tolerance * tolerance * from.distance_squared(to);
    let is_on_line = short.iter().all(|end| (to - from).perp_dot(*end - from).powi(2) <= allowed);
    is_on_line.then(|| {
        let [first, last] = other.map(|end| (end - own[0]).dot(along) / along.length_squared());
        [first.min(last), first.max(last)]
    })
}
