//! How closely straight pieces follow a curve.

use std::f64::consts::{PI, TAU};

use glam::DVec3;

use super::{Line, TINY};
use crate::effort;

/// No circle gets more segments, whatever the chord tolerance.
const MOST_SEGMENTS: f64 = 256.0;

/// How often an interval is halved at most.
const DEPTH: u32 = 7;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    /// How far a chord may stray from its curve.
    pub chord: f64,
    /// The segments that even the smallest circle gets.
    fewest: f64,
}

impl Tolerance {
    /// For constructions, which must not depend on the resolution.
    pub const FINE: Self = Self { chord: 1e-3, fewest: 64.0 };

    /// The model's own tolerance holds at a resolution of 0.5. At 0 it is ten times as much, and
    /// at 1 a tenth.
    pub fn new(chord: f64, resolution: f64) -> Self {
        Self { chord: chord * 0.01f64.powf(resolution - 0.5), fewest: 8.0 * 9f64.powf(resolution) }
    }

    /// The segments of an arc. A whole circle gets a multiple of 4, so that its bounds are true.
    pub fn segments(self, radius: f64, angle: f64) -> usize {
        let needed = PI / (1.0 - self.chord / radius.max(self.chord)).acos();
        let whole = ((needed.clamp(self.fewest, MOST_SEGMENTS) - 1e-6) / 4.0).ceil() * 4.0;
        (whole * angle.abs() / TAU - 1e-6).ceil().max(1.0) as usize
    }

    /// Whether one chord will do for a curve between two parameters.
    pub fn accepts(self, from: f64, to: f64, at: impl Fn(f64) -> DVec3) -> bool {
        let chord = Line::between(at(from), at(to));
        let sag_of_circle = |segments: f64| chord.vector().length() * PI / (4.0 * segments);
        let allowed = sag_of_circle(self.fewest).clamp(self.chord / 20.0, self.chord);
        let allowed = allowed.max(sag_of_circle(MOST_SEGMENTS)).max(TINY);
        let sag = |share: f64| chord.distance_between_ends(at(from + (to - from) * share));
        [0.5, 0.25, 0.75].into_iter().all(|share| sag(share) <= allowed)
    }

    /// Halves the intervals between parameters until each is accepted.
    pub fn refine(seeds: &[f64], accepts: impl Fn(f64, f64) -> bool) -> Vec<f64> {
        let mut parameters = seeds[..1].to_vec();
        let mut open: Vec<_> = seeds.windows(2).rev().map(|ends| (ends[0], ends[1], 0)).collect();
        while let Some((from, to, depth)) = open.pop() {
            if depth == DEPTH || accepts(from, to) {
                parameters.push(to);
            } else {
                let middle = from.midpoint(to);
                open.extend([(middle, to, depth + 1), (from, middle, depth + 1)]);
            }
        }
        parameters
    }
}

/// The ends of `count` equal intervals from 0 to 1.
pub(crate) fn evenly(count: usize) -> Vec<f64> {
    (0..=count).map(|step| step as f64 / count as f64).collect()
}

/// Sorts parameters between 0 and 1, adds those two, and drops near repeats.
pub(crate) fn merged(parameters: impl IntoIterator<Item = f64>) -> Vec<f64> {
    const NEAR: f64 = 1e-9;
    let inner = parameters.into_iter().filter(|t| (NEAR..1.0 - NEAR).contains(t));
    let mut all: Vec<f64> = inner.chain([0.0, 1.0]).collect();
    effort::spend(10 * all.len());
    all.sort_by(f64::total_cmp);
    all.dedup_by(|later, earlier| *later - *earlier < NEAR / 2.0);
    all
}

/// Divides each interval between parameters into `parts`.
pub(crate) fn subdivided(parameters: &[f64], parts: usize) -> Vec<f64> {
    let within = |ends: &[f64]| {
        let (from, step) = (ends[0], (ends[1] - ends[0]) / parts as f64);
        (0..parts).map(move |part| from + step * part as f64)
    };
    parameters.windows(2).flat_map(within).chain(parameters.last().copied()).collect()
}
