//! Tambour doors: a handle, and slats that disappear as it opens (sections 2.3 to 2.8).

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};
use ofml_scene::Motion::Translation;
use ofml_scene::limits::MIN_SIZE;
use ofml_scene::{Axis, Content, Freedom, Law, Track, Value};

use super::Role;
use super::arguments::{Reading, count, exactly, number, numbers, points};
use super::coupling::{Group, Rig};

/// Where a door lies, seen from its origin, into which it opens.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub axis: Axis,
    /// 1 or -1.
    pub sign: f64,
}

pub(super) struct Tambour {
    opening: Opening,
    track: Arc<Track>,
    /// The handle's. Its value is how far the door reaches from its origin.
    freedom: Freedom,
    /// The value at which the door is closed.
    closed: f64,
}

impl Opening {
    fn track(self, points: Vec<DVec3>, unit: f64) -> Arc<Track> {
        let across = if self.axis == Axis::X { DVec3::Y } else { DVec3::X };
        Arc::new(Track { points, across, unit })
    }

    fn straight(self, segment: f64) -> Arc<Track> {
        let unit = self.sign * segment;
        self.track(vec![DVec3::ZERO, self.axis.direction() * unit], unit)
    }
}

impl Tambour {
    /// The slats are one geometry, and the door moves without steps.
    pub fn plain(arguments: &[Value], opening: Opening) -> Reading<Self> {
        let [closed, open, initial, _width, _height] = numbers(arguments)?;
        // The type says on which side the door lies, whatever the signs of its limits.
        let [closed, open, initial] =
            [closed, open, initial].map(|reach| reach.abs() * opening.sign);
        let freedom = Freedom::limited(Translation, opening.axis, [closed, open], initial);
        Ok(Self { opening, track: opening.straight(1.0), freedom, closed })
    }

    /// Each slat has a geometry, and the door starts closed.
    pub fn profiled(arguments: &[Value], opening: Opening) -> Reading<Self> {
        let [most, fewest, width, height] = numbers(arguments)?;
        let slat = if opening.axis == Axis::X { width } else { height };
        if slat < MIN_SIZE {
            return Err("a slat must have a size above 0".into());
        }
        Self::stepped(opening, opening.straight(slat), [most, fewest, most])
    }

    /// The slats and the handle lie between the points of a list.
    pub fn curved(arguments: &[Value], opening: Opening) -> Reading<Self> {
        let [most, fewest, initial, corners, length] = exactly(arguments)?;
        let counts = [number(most)?, number(fewest)?, number(initial)?];
        let lift = |point: DVec2| opening.axis.direction() * point.x + DVec3::Z * point.y;
        let mut corners: Vec<DVec3> =
            number(length).and(points(corners))?.into_iter().map(lift).collect();
        let needed = count(counts[0].max(counts[1]))? as usize + 2;
        if corners.len() != needed {
            let found = corners.len();
            return Err(format!("the slats and the handle need {needed} points, not {found}"));
        }
        let sizes = || corners.windows(2).map(|pair| pair[0].distance(pair[1]));
        if sizes().any(|size| size < MIN_SIZE) {
            return Err("two points that follow each other are the same".into());
        }
        let unit = opening.sign * sizes().sum::<f64>() / (needed - 1) as f64;
        if opening.sign < 0.0 {
            corners.reverse();
        }
        Self::stepped(opening, opening.track(corners, unit), counts)
    }

    fn stepped(
        opening: Opening,
        track: Arc<Track>,
        [most, fewest, initial]: [f64; 3],
    ) -> Reading<Self> {
        let reach = |slats: f64| count(slats).map(|slats| slats * track.unit);
        let limits = [reach(most)?, reach(fewest)?];
        let freedom = Freedom::limited(Translation, opening.axis, limits, reach(initial)?)
            .stepped(track.unit);
        Ok(Self { opening, freedom, closed: reach(most.max(fewest))?, track })
    }

    /// How far the handle can go from where it starts.
    pub fn travel(&self) -> [f64; 2] {
        self.freedom.limits.unwrap_or_default().map(|limit| limit - self.freedom.value)
    }

    pub fn couple(&self, rig: &mut Rig<'_>, door: usize, group: &Group<'_>) {
        let Some(&(handle, _)) = group.iter().find(|(_, role)| matches!(role, Role::Handle)) else {
            return;
        };
        let travelled = rig.release(handle).map_or(0.0, |freedom| freedom.value);
        group.iter().for_each(|&(part, _)| _ = rig.release(part));
        let frame = rig.transform(door);
        let handle_at = self.reach(frame, rig.transform(handle));
        let modelled = self.modelled(handle_at);
        rig.set_freedom(handle, self.freedom.at(self.freedom.value + travelled));

        for &(part, role) in group {
            if matches!(role, Role::Handle) {
                rig.drive(part, handle, Law::Ride(self.track.clone(), 0.0), frame, modelled);
            } else if let Some(slats) = self.single_slats(rig, part, modelled) {
                let count = slats.len() as f64;
                for (index, slat) in slats.into_iter().enumerate() {
                    let law = Law::Ride(self.track.clone(), index as f64 - count);
                    rig.drive(slat, handle, law, frame, modelled);
                }
            } else {
                // The slats end at the handle, which need not be where the limits are measured.
                // Each of the two has its origin at its left or lower end.
                let end = if self.opening.sign > 0.0 {
                    handle_at
                } else {
                    self.reach(frame, rig.transform(part))
                };
                let is_told = self.freedom.step.is_none() && end / modelled > 0.5;
                let ahead = if is_told { (end - modelled) / self.track.unit } else { 0.0 };
                rig.drive(part, handle, Law::Fill(self.track.clone(), ahead), frame, modelled);
            }
        }
    }

    /// How far along the door's axis a part's origin lies.
    fn reach(&self, door: DAffine3, part: DAffine3) -> f64 {
        door.inverse().transform_point3(part.translation).dot(self.opening.axis.direction())
    }

    /// The value that the geometry shows. That is the initial one, unless the handle has been put
    /// nearer to where the door is closed.
    fn modelled(&self, handle_at: f64) -> f64 {
        // A curved door's list includes the handle, whose left or lower end is then the outer one.
        let is_outer = self.opening.sign < 0.0 && self.track.points.len() > 2;
        let distance = |value: f64| {
            let place = value / self.track.unit + f64::from(is_outer);
            (self.track.point(place).dot(self.opening.axis.direction()) - handle_at).abs()
        };
        if distance(self.closed) < distance(self.freedom.value) {
            self.closed
        } else {
            self.freedom.value
        }
    }

    /// The parts of the slats from the door's origin outwards, if each slat has one.
    fn single_slats(&self, rig: &Rig<'_>, holder: usize, modelled: f64) -> Option<Vec<usize>> {
        self.freedom.step.filter(|_| (modelled - self.closed).abs() < MIN_SIZE)?;
        let count = (self.closed / self.track.unit).round() as usize;
        let is_shape = |part: &usize| matches!(rig.scene.parts[*part].content, Content::Shape(_));
        let mut slats = rig.children[holder].clone();
        if slats.len() != count {
            // A table makes a row of slats by a block that refers to itself, and so nests them.
            slats = rig.subtree(holder).into_iter().filter(is_shape).collect();
            slats.sort_unstable();
            slats.retain(|slat| rig.children[*slat].is_empty());
        }
        if self.opening.sign < 0.0 {
            slats.reverse();
        }
        let are_free = slats.iter().all(|slat| rig.scene.parts[*slat].joint.is_none());
        (slats.len() == count && are_free).then_some(slats)
    }
}
