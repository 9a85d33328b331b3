//! Parts whose place is a function of one degree of freedom, their own or another's.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3};

use super::PartOffset;

/// The scale of a slat that has been rolled away. It is too small to see, but can be undone.
const STOWED: f64 = 1e-4;

/// Ties a part to the first degree of freedom of its leader.
#[derive(Clone, Debug, PartialEq)]
pub struct Drive {
    /// The part that a user moves.
    pub leader: PartOffset,
    /// What that does to this one.
    pub law: Law,
    /// From the frame that the law works in to the part's own, where the scene has it.
    pub frame: DAffine3,
}

/// A transform for each value of a degree of freedom.
#[derive(Clone, Debug, PartialEq)]
pub enum Law {
    /// By this vector times the value.
    Slide(DVec3),
    /// About x, by `outer` times the value; and within that about a hinge, by `inner` times it.
    Tilt {
        /// The share of the turn about the origin.
        outer: f64,
        /// A point of the second axis.
        hinge: DVec3,
        /// The share of the turn about that.
        inner: f64,
    },
    /// Along a track, this many segments ahead of the value. Before the track's start it is stowed.
    Ride(Arc<Track>, f64),
    /// Stretched from the start of a track to this many segments ahead of the value.
    Fill(Arc<Track>, f64),
}

/// The way that a tambour door runs, from where it disappears to where it closes.
#[derive(Clone, Debug, PartialEq)]
pub struct Track {
    /// At least two, each other than the one before. The track runs straight on beyond them.
    pub points: Vec<DVec3>,
    /// The direction of the slats' length, at right angles to the track.
    pub across: DVec3,
    /// The value of a joint that has come one segment along.
    pub unit: f64,
}

impl Law {
    /// The transform for a value.
    pub fn at(&self, value: f64) -> DAffine3 {
        match self {
            Self::Slide(direction) => DAffine3::from_translation(*direction * value),
            Self::Tilt { outer, hinge, inner } => {
                DAffine3::from_rotation_x(outer * value)
                    * DAffine3::from_translation(*hinge)
                    * DAffine3::from_rotation_x(inner * value)
                    * DAffine3::from_translation(-*hinge)
            }
            Self::Ride(track, ahead) => track.ride(value / track.unit + ahead),
            Self::Fill(track, ahead) => track.fill(value / track.unit + ahead),
        }
    }
}

impl Track {
    /// The point after this many segments.
    pub fn point(&self, place: f64) -> DVec3 {
        let segment = (place.max(0.0) as usize).min(self.points.len() - 2);
        self.points[segment].lerp(self.points[segment + 1], place - segment as f64)
    }

    /// A frame at `from`, with x towards `to` and y across the track.
    fn frame(&self, from: DVec3, to: DVec3) -> DAffine3 {
        let along = (to - from)
            .try_normalize()
            .unwrap_or_else(|| (self.points[1] - self.points[0]).normalize());
        DAffine3::from_mat3_translation(
            DMat3::from_cols(along, self.across, along.cross(self.across)),
            from,
        )
    }

    fn ride(&self, place: f64) -> DAffine3 {
        let start = place.max(0.0);
        let frame = self.frame(self.point(start), self.point(start + 1.0));
        if place < -0.5 { frame * DAffine3::from_scale(DVec3::splat(STOWED)) } else { frame }
    }

    /// Maps a bow over the unit chord to the track's start, its point at `place`, and its bulge
    /// between them. That is exact for a parabola, and near it for an arc.
    fn fill(&self, place: f64) -> DAffine3 {
        let start = self.points[0];
        let place = place.max(STOWED);
        let chord = |place: f64| self.frame(start, self.point(place));
        let bulge =
            |place: f64| (self.point(place / 2.0) - start).dot(chord(place).matrix3.z_axis).abs();
        let whole = bulge((self.points.len() - 1) as f64);
        // The slats' thickness shrinks with the bulge, and must not vanish.
        let depth = if whole > 1e-6 { (bulge(place) / whole).max(0.1) } else { 1.0 };
        let length = start.distance(self.point(place)).max(1e-9);
        chord(place) * DAffine3::from_scale(DVec3::new(length, 1.0, depth))
    }
}
