//! Parts that keep each other from moving (GO sections 2.1, 2.2 and 2.18).

use super::PartOffset;

/// What a joint's first degree of freedom depends on. `closed` and `open` are its values, and the
/// other numbers are distances from `closed`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lock {
    /// It opens only while the other drawers of its container are closed.
    Drawer {
        /// What the drawers that lock each other have in common.
        container: PartOffset,
        /// Where it is closed.
        closed: f64,
    },
    /// One of a pair of doors, of which the outer overlaps the inner.
    Door {
        /// The other one.
        partner: PartOffset,
        /// Where it is closed.
        closed: f64,
        /// How far it must be open for the other to pass it.
        clears: f64,
        /// For the inner door: how far it stays open when it falls on the closed outer one.
        rests: Option<f64>,
    },
    /// Its second degree of freedom leaves 0 only while the first is at `open`, and holds it there.
    Flap {
        /// Where it is wholly open.
        open: f64,
    },
}

/// Values pass through 32 bits in an engine, so this near counts as there.
pub(super) const TOLERANCE: f64 = 1e-5;

impl Lock {
    /// How far a joint at this value is open.
    pub(super) fn opening(&self, value: f64) -> f64 {
        let (Self::Drawer { closed: from, .. }
        | Self::Door { closed: from, .. }
        | Self::Flap { open: from }) = *self;
        let distance = (value - from).abs();
        if distance < TOLERANCE { 0.0 } else { distance }
    }
}
