//! Keeps one of the strokes that coincide in the picture.

use std::ops::ControlFlow;

use glam::DVec2;
use rayon::prelude::*;

use super::index::{Entry, Index};
use super::intervals::Intervals;
use super::{Stroke, gather};

/// Strokes can coincide only if their [`slope`]s are nearer than this.
const ALIKE: f32 = 1e-3;

/// Grows from 0 to 2 as a stroke turns by half a turn. It starts in an odd direction, so that no
/// common one lies on the seam.
fn slope(Stroke { ends: [from, to], .. }: &Stroke) -> f32 {
    let along = (*to - *from).rotate(DVec2::new(0.93, 0.37));
    (1.0 - along.x * along.y.signum() / along.abs().element_sum()) as f32
}

/// What is left of each stroke where no other comes first: by its kind, and then by its place.
pub(super) fn distinct(strokes: &[Stroke], tolerance: f64) -> Vec<Stroke> {
    // Numbers that are not negative sort as their bits do.
    let keys = (0..).zip(strokes).map(|(at, own)| u64::from(slope(own).to_bits()) << 32 | at);
    let mut keys: Vec<u64> = keys.collect();
    keys.par_sort_unstable();
    let slope_in = |key: &u64| f32::from_bits((key >> 32) as u32);
    let bundles: Vec<_> = keys.chunk_by(|a, b| slope_in(b) - slope_in(a) < ALIKE).collect();
    let rest = |bundle: &&[u64]| {
        of_bundle(bundle.iter().map(|key| strokes[*key as u32 as usize]).collect(), tolerance)
    };
    bundles.par_iter().map(rest).collect::<Vec<_>>().concat()
}

/// The same for strokes of similar directions. They are indexed along the first, where the
/// rectangles around them are thin.
fn of_bundle(mut strokes: Vec<Stroke>, tolerance: f64) -> Vec<Stroke> {
    let [Stroke { ends: [from, to], .. }, _, ..] = strokes[..] else { return strokes };
    let turn = (to - from).normalize() * DVec2::new(1.0, -1.0);
    let level = |ends: [DVec2; 2]| ends.map(|end| turn.rotate(end));
    strokes.sort_by_key(|stroke| stroke.kind);
    let height = |rank: usize| -(rank as f64);
    let entries = (0..).zip(&strokes).map(|(rank, own)| Entry::new(level(own.ends), height(rank)));
    let index = Index::new(&entries.collect::<Vec<_>>());
    gather(strokes.len(), |rank, kept| {
        let stroke @ Stroke { ends, .. } = strokes[rank];
        let mut left = Intervals::whole(ends, tolerance);
        _ = index.along(level(ends), (tolerance, height(rank) + 1.0), |other| {
            let covered = (other < rank).then(|| covered(ends, strokes[other].ends, tolerance));
            covered.flatten().map_or(ControlFlow::Continue(()), |interval| left.remove(interval))
        });
        kept.extend(left.pieces().map(|ends| Stroke { ends, ..stroke }));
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
