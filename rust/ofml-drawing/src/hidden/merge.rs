//! Keeps one of the strokes that coincide in the picture.

use std::ops::ControlFlow;

use glam::DVec2;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Stroke;
use super::index::Index;
use super::intervals::Intervals;

/// What is left of each stroke where none of an earlier kind, and no longer one, lies on it.
pub(super) fn distinct(strokes: &[Stroke], tolerance: f64) -> Vec<Stroke> {
    let length = |stroke: &Stroke| stroke.ends[0].distance_squared(stroke.ends[1]);
    let mut strokes = strokes.to_vec();
    strokes.par_sort_by(|a, b| a.kind.cmp(&b.kind).then(length(b).total_cmp(&length(a))));
    // Rows of equal bodies behind each other would take quadratic time below.
    let mut seen = FxHashSet::default();
    strokes.retain(|own| seen.insert(own.ends.map(|end| (end / tolerance).round().as_i64vec2())));

    let index = Index::new(strokes.iter().map(|stroke| stroke.ends));
    let rest = |(rank, &Stroke { ends, kind }): (usize, &Stroke)| {
        let mut left = Intervals::whole(ends, tolerance);
        _ = index.along(ends, tolerance, &mut |other| {
            let covered = (other < rank).then(|| covered(ends, strokes[other].ends, tolerance));
            covered.flatten().map_or(ControlFlow::Continue(()), |interval| left.remove(interval))
        });
        left.into_pieces().map(move |ends| Stroke { ends, kind })
    };
    strokes.par_iter().enumerate().flat_map_iter(rest).collect()
}

/// The interval of one line that another lies on.
fn covered(own: [DVec2; 2], other: [DVec2; 2], tolerance: f64) -> Option<[f64; 2]> {
    let along = own[1] - own[0];
    // The direction of the longer one is the more exact.
    let is_longer = along.length_squared() > other[0].distance_squared(other[1]);
    let ([from, to], short) = if is_longer { (own, other) } else { (other, own) };
    let allowed = tolerance * tolerance * from.distance_squared(to);
    let is_on_line = short.iter().all(|end| (to - from).perp_dot(*end - from).powi(2) <= allowed);
    let [first, last] = other.map(|end| (end - own[0]).dot(along) / along.length_squared());
    is_on_line.then(|| [first.min(last), first.max(last)])
}
