//! The joints of an article together.

use std::collections::{BTreeMap, HashMap, HashSet};

use glam::DAffine3;

use super::lock::TOLERANCE;
use super::{Freedom, Joint, Lock, pose_of};
use crate::Part;

/// The movable parts of an article.
#[derive(Clone, Debug, Default)]
pub struct Mechanism {
    /// By the index of the part.
    members: BTreeMap<usize, Member>,
}

#[derive(Clone, Debug)]
struct Member {
    joint: Joint,
    names: Vec<String>,
    /// Where its values start among those of a posture.
    first: usize,
}

/// A value for each degree of freedom of a mechanism.
pub struct Posture<'a> {
    mechanism: &'a Mechanism,
    values: Vec<f64>,
}

impl Mechanism {
    /// Gathers the joints of all the parts of a scene.
    pub fn new<'a>(parts: impl IntoIterator<Item = &'a Part>) -> Self {
        let mut members = BTreeMap::new();
        let mut first = 0;
        for (index, part) in parts.into_iter().enumerate() {
            if let Some(joint) = &part.joint {
                members.insert(
                    index,
                    Member { joint: joint.clone(), names: joint.names(&part.path), first },
                );
                first += joint.freedoms.len();
            }
        }
        Self { members }
    }

    /// Each degree of freedom as the data has it, with the index of its part and its name.
    pub fn freedoms(&self) -> impl Iterator<Item = (usize, &str, Freedom)> {
        self.members.iter().flat_map(|(part, member)| {
            let named = member.names.iter().zip(&member.joint.freedoms);
            named.map(|(name, freedom)| (*part, name.as_str(), *freedom))
        })
    }

    /// The name of the degree of freedom that moves this very part.
    pub fn name_for(&self, part: usize) -> Option<&str> {
        let leader = self
            .members
            .get(&part)?
            .joint
            .drive
            .as_ref()
            .map_or(part, |drive| drive.leader.from(part));
        self.members.get(&leader)?.names.first().map(String::as_str)
    }

    /// Puts each joint as near as it can be to what `value_of` gives for its name, or else where
    /// the data has it. Values that the locks forbid together are given up.
    pub fn posture(&self, value_of: impl Fn(&str) -> Option<f64>) -> Posture<'_> {
        let value = |(_, name, freedom): (usize, &str, Freedom)| {
            value_of(name).map_or(freedom.value, |wanted| freedom.clamp(wanted))
        };
        let mut posture = Posture { mechanism: self, values: self.freedoms().map(value).collect() };
        posture.respect_locks();
        posture
    }

    fn locks(&self) -> impl Iterator<Item = (usize, &Member, Lock)> {
        self.members.iter().filter_map(|(part, member)| Some((*part, member, member.joint.lock?)))
    }
}

impl Member {
    fn has_moved(&self, values: &[f64]) -> bool {
        self.joint
            .freedoms
            .iter()
            .zip(&values[self.first..])
            .any(|(freedom, value)| freedom.value != *value)
    }
}

impl Posture<'_> {
    /// The values, in the order of [`Mechanism::freedoms`].
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The value of a degree of freedom.
    pub fn value(&self, name: &str) -> Option<f64> {
        self.mechanism.freedoms().position(|(_, found, _)| found == name).map(|at| self.values[at])
    }

    /// What a part's transform is multiplied with, apart from what moves the parts above it. It is
    /// rigid, except for the slats of a tambour.
    pub fn motion(&self, part: usize) -> DAffine3 {
        let members = &self.mechanism.members;
        let Some(member) = members.get(&part) else { return DAffine3::IDENTITY };
        let Some(drive) = &member.joint.drive else {
            if !member.has_moved(&self.values) {
                return DAffine3::IDENTITY;
            }
            let freedoms = member.joint.freedoms.iter().zip(&self.values[member.first..]);
            return member.joint.pose().inverse()
                * pose_of(freedoms.map(|(freedom, &value)| Freedom { value, ..*freedom }));
        };
        match members.get(&drive.leader.from(part)).filter(|leader| leader.has_moved(&self.values))
        {
            Some(leader) => {
                let built = drive.law.at(leader.joint.freedoms[0].value);
                let moved = drive.law.at(self.values[leader.first]);
                drive.frame * moved * built.inverse() * drive.frame.inverse()
            }
            None => DAffine3::IDENTITY,
        }
    }

    /// Where a lock stops a degree of freedom on its way from here to `wanted`, if one does.
    pub fn stop(&self, name: &str, wanted: f64) -> Option<f64> {
        let mut freedoms = self.mechanism.freedoms().enumerate();
        let (at, (part, _, freedom)) = freedoms.find(|(_, (_, found, _))| *found == name)?;
        let member = &self.mechanism.members[&part];
        let lock = member.joint.lock?;
        let now = self.values[at];
        let opening = lock.opening(now);
        let wanted_opening = lock.opening(freedom.clamp(wanted));
        match lock {
            Lock::Drawer { container, .. } => {
                let is_in_the_way = |(other, member, lock): (usize, &Member, Lock)| {
                    matches!(lock, Lock::Drawer { container: theirs, .. } if theirs.from(other) == container.from(part))
                        && lock.opening(self.values[member.first]) > 0.0
                };
                (opening == 0.0
                    && wanted_opening > 0.0
                    && self.mechanism.locks().any(is_in_the_way))
                .then_some(now)
            }
            Lock::Door { partner, closed, clears, rests } => {
                let (other_opening, is_other_clear) = self.door(partner.from(part))?;
                let least = match rests {
                    _ if is_other_clear => return None,
                    Some(_) if opening == 0.0 => return (wanted_opening > 0.0).then_some(now),
                    Some(rests) => rests.min(opening),
                    None if other_opening == 0.0 => return None,
                    None => clears.min(opening),
                };
                (wanted_opening < least).then(|| closed + least.copysign(now - closed))
            }
            Lock::Flap { .. } => {
                let is_held = if at == member.first {
                    self.values[at + 1].abs() > TOLERANCE
                } else {
                    lock.opening(self.values[member.first]) > 0.0
                };
                (is_held && freedom.clamp(wanted) != now).then_some(now)
            }
        }
    }

    /// How far a door is open, and whether that lets its partner pass.
    fn door(&self, part: usize) -> Option<(f64, bool)> {
        let member = self.mechanism.members.get(&part)?;
        let lock @ Lock::Door { clears, .. } = member.joint.lock? else { return None };
        let opening = lock.opening(self.values[member.first]);
        Some((opening, opening >= clears - TOLERANCE))
    }

    /// Values can be set all at once, as from a file. What the data itself has is left alone.
    fn respect_locks(&mut self) {
        let mut open_drawers = HashMap::<usize, usize>::new();
        let mut by_data = HashSet::new();
        for (part, member, lock) in self.mechanism.locks() {
            // A drawer that the data has open is not stopped by `stop`, and so comes first.
            if let Lock::Drawer { container, .. } = lock
                && lock.opening(member.joint.freedoms[0].value) > 0.0
                && lock.opening(self.values[member.first]) > 0.0
            {
                open_drawers.insert(container.from(part), part);
                by_data.insert(part);
            }
        }
        for (part, member, lock) in self.mechanism.locks() {
            let opening = lock.opening(self.values[member.first]);
            match lock {
                Lock::Drawer { container, closed } if opening > 0.0 && !by_data.contains(&part) => {
                    let first_open = *open_drawers.entry(container.from(part)).or_insert(part);
                    if first_open != part {
                        self.values[member.first] = closed;
                    }
                }
                Lock::Door { partner, closed, rests: Some(rests), .. }
                    if member.has_moved(&self.values) =>
                {
                    let is_covered =
                        self.door(partner.from(part)).is_some_and(|(_, is_clear)| !is_clear);
                    if is_covered && opening < rests - TOLERANCE {
                        self.values[member.first] = closed;
                    }
                }
                Lock::Flap { .. } if opening > 0.0 => self.values[member.first + 1] = 0.0,
                _ => {}
            }
        }
    }
}
