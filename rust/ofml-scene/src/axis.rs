//! The coordinate axes.

use glam::DVec3;

/// A coordinate axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// To the right.
    X,
    /// Up.
    Y,
    /// To the front.
    Z,
}

impl Axis {
    /// Its unit vector.
    pub fn direction(self) -> DVec3 {
        DVec3::AXES[self as usize]
    }

    /// Its letter.
    pub fn as_str(self) -> &'static str {
        ["x", "y", "z"][self as usize]
    }
}
