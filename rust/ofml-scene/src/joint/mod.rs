//! Movable parts (GO, OFML part II).
//!
//! A [`Joint`] describes one part. A [`Mechanism`] gathers those of an article, and says where all
//! of them are once a user has moved some.

mod drive;
mod lock;
mod mechanism;

use glam::{DAffine3, DQuat, DVec3};

pub use self::drive::{Drive, Law, Track};
pub use self::lock::Lock;
pub use self::mechanism::{Mechanism, Posture};
use crate::Axis;

/// How a part moves, with all below it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Joint {
    /// What a user can move. A part that only follows another has none.
    pub freedoms: Vec<Freedom>,
    /// How it moves, if that is not simply along or about the axes of its freedoms.
    pub drive: Option<Box<Drive>>,
    /// What can keep it from moving.
    pub lock: Option<Lock>,
}

/// Another part of the same scene, by how far after this one it comes. That stays true when
/// scenes are put together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PartOffset(isize);

impl PartOffset {
    /// The part itself.
    pub const SAME: Self = Self(0);

    /// Between two indices of parts.
    pub fn between(from: usize, to: usize) -> Self {
        Self(to as isize - from as isize)
    }

    /// The index of the other part.
    pub fn from(self, part: usize) -> usize {
        part.wrapping_add_signed(self.0)
    }
}

/// One degree of freedom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Freedom {
    /// Along or about the axis.
    pub motion: Motion,
    /// The axis.
    pub axis: Axis,
    /// The least and the greatest value, unless it is free.
    pub limits: Option<[f64; 2]>,
    /// What its values are multiples of, if it moves in steps.
    pub step: Option<f64>,
    /// The value at which the part's transform has it.
    pub value: f64,
}

/// A kind of motion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// In radians.
    Rotation,
    /// In metres.
    Translation,
}

impl Motion {
    /// The name used in JSON and in Godot.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Rotation => "rotation",
            Self::Translation => "translation",
        }
    }
}

impl Freedom {
    /// Without limits, and at 0.
    pub fn free(motion: Motion, axis: Axis) -> Self {
        Self { motion, axis, limits: None, step: None, value: 0.0 }
    }

    /// Between two limits in either order, and as near to `value` as they allow.
    pub fn limited(motion: Motion, axis: Axis, [a, b]: [f64; 2], value: f64) -> Self {
        // Adding 0 drops the sign of a negated 0, which would show in JSON.
        let limits = Some([a.min(b) + 0.0, a.max(b) + 0.0]);
        Self { limits, ..Self::free(motion, axis) }.at(value)
    }

    /// The same in steps of this size, unless that is 0.
    pub fn stepped(self, step: f64) -> Self {
        Self { step: Some(step.abs()).filter(|step| *step > 1e-9), ..self }.at(self.value)
    }

    /// The same, as near to `value` as it can be.
    pub fn at(self, value: f64) -> Self {
        Self { value: self.clamp(value), ..self }
    }

    /// The nearest value that lies within the limits and on a step.
    pub fn clamp(&self, value: f64) -> f64 {
        let [least, greatest] = self.limits.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
        let on_step = self.step.map_or(value, |step| {
            // A limit that is a multiple of the step must count as one despite rounding.
            let first = (least / step - 1e-6).ceil();
            let last = (greatest / step + 1e-6).floor();
            (value / step).round().max(first).min(last) * step
        });
        on_step.max(least).min(greatest) + 0.0
    }
}

impl Joint {
    /// One that moves along or about these axes, whatever other parts do.
    pub fn new(freedoms: impl Into<Vec<Freedom>>) -> Self {
        Self { freedoms: freedoms.into(), ..Self::default() }
    }

    /// A name for each degree of freedom: the part's path, and where there are several, also what
    /// tells them apart, as in `o1.o2/rotation_y`.
    pub fn names(&self, path: &str) -> Vec<String> {
        let name = |Freedom { motion, axis, .. }: &Freedom| match self.freedoms.len() {
            1 => path.to_owned(),
            _ => format!("{path}/{}_{}", motion.as_str(), axis.as_str()),
        };
        self.freedoms.iter().map(name).collect()
    }

    /// From the moved part to the frame it rests in, as far as its own freedoms move it.
    pub fn pose(&self) -> DAffine3 {
        match (&self.drive, self.freedoms.first()) {
            (None, _) => pose_of(self.freedoms.iter().copied()),
            (Some(drive), Some(freedom)) if drive.leader == PartOffset::SAME => {
                drive.frame * drive.law.at(freedom.value) * drive.frame.inverse()
            }
            (Some(_), _) => DAffine3::IDENTITY,
        }
    }
}

/// A part turns about its own origin, and its translations keep their directions whatever the turn.
fn pose_of(freedoms: impl Iterator<Item = Freedom>) -> DAffine3 {
    let mut rotation = DQuat::IDENTITY;
    let mut translation = DVec3::ZERO;
    for Freedom { motion, axis, value, .. } in freedoms {
        match motion {
            Motion::Rotation => rotation *= DQuat::from_axis_angle(axis.direction(), value),
            Motion::Translation => translation += axis.direction() * value,
        }
    }
    DAffine3::from_rotation_translation(rotation, translation)
}
