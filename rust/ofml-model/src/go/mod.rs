//! The types of GO 1.12, the Generic Office Library (OFML part II).
//!
//! An instance is a [`Member`]: what its type and its arguments say. The elementary types need no
//! more. The complex ones work together, and are joined by [`couple`] once all parts are made.

mod arguments;
mod coupling;
mod scaling;
mod script;
mod tambour;
mod types;

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_scene::{Axis, Joint};

pub(crate) use self::coupling::couple;
pub(crate) use self::scaling::rigid_shape;
pub(crate) use self::script::{install, rotate, translate};
use self::tambour::Tambour;
pub(crate) use self::types::Kind;

/// An instance of a GO type.
#[derive(Clone)]
pub(crate) struct Member {
    role: Role,
    /// How it moves on its own.
    pub joint: Option<Joint>,
}

impl Member {
    /// From its frame to the one that it rests in.
    pub fn pose(&self) -> DAffine3 {
        let scale = DAffine3::from_scale(self.scale());
        self.joint.as_ref().map_or(scale, Joint::pose)
    }

    fn scale(&self) -> DVec3 {
        if let Role::Scaling(factors) = self.role { factors } else { DVec3::ONE }
    }
}

/// What a member does among the others. Angles are in radians, and right-handed.
#[derive(Clone)]
enum Role {
    Alone,
    Scaling(DVec3),

    Container,
    Drawer {
        closed: f64,
    },

    DoorPair,
    /// The numbers are those of `Lock::Door`.
    Door {
        closed: f64,
        clears: f64,
        rests: Option<f64>,
    },

    Tambour(Arc<Tambour>),
    Slats,
    Handle,

    Chair {
        backrest_rides_on_seat: bool,
    },
    Seat,
    /// It tilts `ratio` times as far as the seat.
    Backrest {
        ratio: f64,
    },

    DeskTop,
    /// It moves along z by `slope` times the rise of the top.
    Foot {
        slope: f64,
    },

    /// The follower moves `-factor` times as far as the leader.
    Synchronous {
        axis: Axis,
        limits: [f64; 2],
        factor: f64,
    },
    Leader,
    Follower,
}

impl Role {
    /// Whether it is the complex type that `member` belongs below.
    fn owns(&self, member: &Self) -> bool {
        matches!(
            (self, member),
            (Self::Container, Self::Drawer { .. })
                | (Self::DoorPair, Self::Door { .. })
                | (Self::Tambour(_), Self::Slats | Self::Handle)
                | (Self::Chair { .. }, Self::Seat | Self::Backrest { .. })
                | (Self::DeskTop, Self::Foot { .. })
                | (Self::Synchronous { .. }, Self::Leader | Self::Follower)
        )
    }

    /// The type that it cannot move without.
    fn needs(&self) -> Option<&'static str> {
        match self {
            Self::Slats | Self::Handle => Some("a tambour door, such as GoHRDoorL"),
            Self::Seat => Some("a GoYLTransYRotS or GoYLTransYRotS2"),
            Self::Foot { .. } => Some("a GoYLTransADeskTop"),
            Self::Leader | Self::Follower => Some("a synchronous slide, such as GoXLTransSynchr"),
            _ => None,
        }
    }
}
