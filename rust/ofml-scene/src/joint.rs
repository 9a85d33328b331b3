//! Movable parts (GO, OFML part II).

use glam::{DAffine3, DQuat, DVec3};

use crate::Axis;

/// The ways in which a part, with all below it, can move in the frame that it rests in.
#[derive(Clone, Debug, PartialEq)]
pub struct Joint(pub Vec<Freedom>);

/// One degree of freedom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Freedom {
    /// Along or about the axis.
    pub motion: Motion,
    /// The axis.
    pub axis: Axis,
    /// The least and the greatest value, unless it is free.
    pub limits: Option<[f64; 2]>,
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
    /// The nearest value within the limits.
    pub fn clamp(&self, value: f64) -> f64 {
        self.limits.map_or(value, |[least, greatest]| value.max(least).min(greatest))
    }
}

impl Joint {
    /// A name for each degree of freedom: the part's path, and where there are several, also what
    /// tells them apart, as in `o1.o2/rotation_y`.
    pub fn names(&self, path: &str) -> Vec<String> {
        let name = |Freedom { motion, axis, .. }: &Freedom| match self.0.len() {
            1 => path.to_owned(),
            _ => format!("{path}/{}_{}", motion.as_str(), axis.as_str()),
        };
        self.0.iter().map(name).collect()
    }

    /// From the moved part to the frame it rests in. It turns about its own origin, and its
    /// translations keep their directions whatever the turn.
    pub fn pose(&self) -> DAffine3 {
        let (mut rotation, mut translation) = (DQuat::IDENTITY, DVec3::ZERO);
        for Freedom { motion, axis, value, .. } in &self.0 {
            match motion {
                Motion::Rotation => rotation *= DQuat::from_axis_angle(axis.direction(), *value),
                Motion::Translation => translation += axis.direction() * *value,
            }
        }
        DAffine3::from_rotation_translation(rotation, translation)
    }
}
