//! Joins the members of each complex type (chapter 2), once all parts of a scene are made.

use std::collections::{BTreeMap, HashMap};

use glam::{DAffine3, DVec3};
use ofml_scene::Motion::Translation;
use ofml_scene::{Axis, Code, Drive, Freedom, Joint, Law, Lock, PartOffset, Scene};

use super::{Member, Role, scaling};

/// The parts that belong to one owner, with their roles.
pub(super) type Group<'a> = [(usize, &'a Role)];

/// A scene whose parts are being coupled.
pub(super) struct Rig<'a> {
    pub scene: &'a mut Scene,
    /// The children of each part.
    pub children: Vec<Vec<usize>>,
    /// For each driven part, the frame of its law: that of a part, times a transform.
    law_frames: Vec<(usize, usize, DAffine3)>,
}

/// `members` are the parts that are instances of GO types, by their indices. Each stands where
/// its own joint puts it.
pub(crate) fn couple(scene: &mut Scene, members: &BTreeMap<usize, Member>) {
    if members.values().all(|member| matches!(member.role, Role::Alone)) {
        return;
    }
    let mut groups = BTreeMap::<usize, Vec<(usize, &Role)>>::new();
    for (&part, Member { role, .. }) in members {
        let mut above =
            std::iter::successors(scene.parts[part].parent, |&at| scene.parts[at].parent);
        let owner = above.find(|at| members.get(at).is_some_and(|owner| owner.role.owns(role)));
        match (owner, role.needs()) {
            (Some(owner), _) => groups.entry(owner).or_default().push((part, role)),
            (None, Some(needed)) => {
                let part = &mut scene.parts[part];
                let message = format!("this part moves only below {needed}, and stands still");
                scene.diagnostics.push(part.location.warning(Code::BadRow, message));
                part.joint = None;
            }
            (None, None) => {}
        }
    }

    let mut children = vec![Vec::new(); scene.parts.len()];
    for (index, part) in scene.parts.iter().enumerate() {
        part.parent.into_iter().for_each(|parent| children[parent].push(index));
    }
    let mut rig = Rig { scene, children, law_frames: Vec::new() };
    for (&owner, group) in &groups {
        match members[&owner].role {
            Role::Container => rig.lock_drawers(owner, group),
            Role::DoorPair => rig.lock_doors(group),
            Role::Tambour(ref tambour) => tambour.couple(&mut rig, owner, group),
            Role::Chair { backrest_rides_on_seat } => rig.chair(group, backrest_rides_on_seat),
            Role::DeskTop => rig.desk(owner, group),
            Role::Synchronous { axis, limits, factor } => {
                rig.synchronous(group, axis, limits, factor);
            }
            _ => {}
        }
    }
    let Rig { scene, law_frames, .. } = rig;
    let in_article =
        |(part, base, frame): (usize, usize, DAffine3)| (part, scene.parts[base].transform * frame);
    let law_frames: HashMap<_, _> = law_frames.into_iter().map(in_article).collect();
    scaling::make_rigid(scene, members.keys().next().copied().unwrap_or_default());
    for (part, frame) in law_frames {
        let part = &mut scene.parts[part];
        let frame = part.transform.inverse() * frame;
        let is_sound = frame.is_finite() && frame.inverse().is_finite();
        match part.joint.as_mut().and_then(|joint| joint.drive.as_mut()) {
            Some(drive) if is_sound => drive.frame = frame,
            _ => part.joint = None,
        }
    }
}

impl Rig<'_> {
    pub fn transform(&self, part: usize) -> DAffine3 {
        self.scene.parts[part].transform
    }

    /// A part and all below it.
    pub fn subtree(&self, part: usize) -> Vec<usize> {
        let mut found = vec![part];
        let mut done = 0;
        while let Some(&next) = found.get(done) {
            found.extend(&self.children[next]);
            done += 1;
        }
        found
    }

    /// Moves a part and all below it, in the article's frame.
    fn shift(&mut self, part: usize, by: DAffine3) {
        if !by.abs_diff_eq(DAffine3::IDENTITY, 1e-12) {
            for index in self.subtree(part) {
                self.scene.parts[index].transform = by * self.transform(index);
            }
        }
    }

    /// Takes a part back to where it rests, and gives the first freedom that had moved it.
    pub fn release(&mut self, part: usize) -> Option<Freedom> {
        let joint = self.scene.parts[part].joint.take()?;
        let posed = self.transform(part);
        self.shift(part, posed * joint.pose().inverse() * posed.inverse());
        joint.freedoms.first().copied()
    }

    /// Gives a part that is at rest one degree of freedom, without moving it.
    pub fn set_freedom(&mut self, part: usize, freedom: Freedom) {
        self.scene.parts[part].joint = Some(Joint::new([freedom]));
    }

    /// Ties a part to a leader, and moves it from where it is at the value `modelled` to where the
    /// leader now is. The law works in `frame`, as that lies in the article now.
    pub fn drive(&mut self, part: usize, leader: usize, law: Law, frame: DAffine3, modelled: f64) {
        let freedom =
            self.scene.parts[leader].joint.as_ref().and_then(|joint| joint.freedoms.first());
        let (Some(freedom), Some(parent)) = (freedom, self.scene.parts[part].parent) else {
            return;
        };
        let change = law.at(freedom.value) * law.at(modelled).inverse();
        self.shift(part, frame * change * frame.inverse());
        // Later couplings may still move the parent.
        self.law_frames.push((part, parent, self.transform(parent).inverse() * frame));
        let drive =
            Drive { leader: PartOffset::between(part, leader), law, frame: DAffine3::IDENTITY };
        self.scene.parts[part].joint.get_or_insert_default().drive = Some(drive.into());
    }

    fn lock(&mut self, part: usize, lock: Lock) {
        if let Some(joint) = &mut self.scene.parts[part].joint {
            joint.lock = Some(lock);
        }
    }

    fn lock_drawers(&mut self, container: usize, group: &Group<'_>) {
        for &(part, role) in group {
            if let Role::Drawer { closed } = *role {
                self.lock(
                    part,
                    Lock::Drawer { container: PartOffset::between(part, container), closed },
                );
            }
        }
    }

    /// The outer and the inner doors are paired in their order.
    fn lock_doors(&mut self, group: &Group<'_>) {
        let (outer, inner): (Vec<_>, Vec<_>) = group
            .iter()
            .copied()
            .partition(|(_, role)| matches!(role, Role::Door { rests: None, .. }));
        for (a, b) in outer.into_iter().zip(inner) {
            for ((part, role), (partner, _)) in [(a, b), (b, a)] {
                if let Role::Door { closed, clears, rests } = *role {
                    let partner = PartOffset::between(part, partner);
                    self.lock(part, Lock::Door { partner, closed, clears, rests });
                }
            }
        }
    }

    /// The first backrest leads. Its angle is the whole one, with what the seat adds.
    fn chair(&mut self, group: &Group<'_>, rides_on_seat: bool) {
        let backrest = group.iter().find_map(|&(part, role)| match role {
            Role::Backrest { ratio } => Some((part, 1.0 / ratio)),
            _ => None,
        });
        let Some((leader, seat_share)) = backrest else { return };
        let Some(freedom) = self.release(leader) else { return };
        group.iter().for_each(|&(part, _)| _ = self.release(part));
        self.set_freedom(leader, freedom);

        let first_seat = group.iter().find(|(_, role)| matches!(role, Role::Seat));
        let seat_frame =
            first_seat.map(|&(seat, _)| self.transform(seat)).filter(|_| rides_on_seat);
        let share_of = |role: &Role| if matches!(role, Role::Seat) { seat_share } else { 1.0 };
        let shares: HashMap<usize, f64> =
            group.iter().map(|&(part, role)| (part, share_of(role))).collect();
        // Parents come first, so each part is tilted after those above it.
        for &(part, role) in group {
            let parts = &self.scene.parts;
            let mut above = std::iter::successors(parts[part].parent, |&at| parts[at].parent);
            let inherited = above.find_map(|at| shares.get(&at).copied());
            let rest = self.transform(part);
            let (law, frame) = match (role, inherited, seat_frame) {
                (Role::Backrest { .. }, None, Some(seat)) => {
                    let hinge = seat.inverse().transform_point3(rest.translation);
                    (Law::Tilt { outer: seat_share, hinge, inner: 1.0 - seat_share }, seat)
                }
                _ => {
                    let outer = share_of(role) - inherited.unwrap_or(0.0);
                    (Law::Tilt { outer, hinge: DVec3::ZERO, inner: 0.0 }, rest)
                }
            };
            self.drive(part, leader, law, frame, 0.0);
        }
    }

    /// A foot slides down its leg by as much as the top rises, and so stays on the floor.
    fn desk(&mut self, top: usize, group: &Group<'_>) {
        for &(foot, role) in group {
            if let Role::Foot { slope } = *role {
                self.drive(
                    foot,
                    top,
                    Law::Slide(DVec3::new(0.0, -1.0, slope)),
                    self.transform(top),
                    0.0,
                );
            }
        }
    }

    fn synchronous(&mut self, group: &Group<'_>, axis: Axis, limits: [f64; 2], factor: f64) {
        let Some(&(leader, _)) = group.iter().find(|(_, role)| matches!(role, Role::Leader)) else {
            return;
        };
        let travelled = self.release(leader).map_or(0.0, |freedom| freedom.value);
        group.iter().for_each(|&(part, _)| _ = self.release(part));
        self.set_freedom(leader, Freedom::limited(Translation, axis, limits, travelled));
        let frame = self.transform(leader);
        for &(part, role) in group {
            let share = if matches!(role, Role::Leader) { 1.0 } else { -factor };
            self.drive(part, leader, Law::Slide(axis.direction() * share), frame, 0.0);
        }
    }
}
