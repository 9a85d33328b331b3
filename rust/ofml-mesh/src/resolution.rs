//! How finely curves are divided.

use std::f64::consts::{PI, TAU};

/// OFML's resolution, from 0 to 1, in steps of a thousandth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Resolution(u16);

impl Resolution {
    /// Looks round from arm's length: at least 24 segments, and chords within 0.25 mm.
    pub const DEFAULT: Self = Self(500);

    pub(crate) const MOST_SEGMENTS: f64 = 192.0;

    /// Takes the nearest valid resolution.
    pub fn new(value: f64) -> Self {
        Self((value.clamp(0.0, 1.0) * 1000.0).round() as u16)
    }

    /// As a number from 0 to 1.
    pub fn get(self) -> f64 {
        f64::from(self.0) / 1000.0
    }

    /// The segments of a full circle. A multiple of 4, so that its bounds are the true ones.
    pub fn segments(self, radius: f64) -> usize {
        let fewest = 8.0 * 9f64.powf(self.get());
        let tolerance = 2.5e-3 * 0.01f64.powf(self.get());
        let needed = PI / (1.0 - tolerance / radius.max(tolerance)).acos();
        let segments = needed.clamp(fewest, Self::MOST_SEGMENTS.min(4.0 * fewest));
        ((segments - 1e-6).ceil() as usize).next_multiple_of(4)
    }

    /// The segments of an arc, at least one.
    pub fn arc_segments(self, radius: f64, angle: f64) -> usize {
        (self.segments(radius) as f64 * angle / TAU - 1e-6).ceil().max(1.0) as usize
    }
}

impl Default for Resolution {
    fn default() -> Self {
        Self::DEFAULT
    }
}
