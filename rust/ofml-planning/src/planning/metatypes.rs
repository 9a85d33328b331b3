//! What is special about metatypes: their tables say whom they join, what they take over from a
//! host, how far their children move, and what happens when they meet or part.

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_catalog::{Contact, Metatype};
use ofml_scene::{AttachMode, Bounds};

use super::Planning;
use super::transaction::Recording;
use crate::overlap::widened;
use crate::{Host, Id, Joining, Link, Reason, Refusal};

/// How far beyond an element's own points those of a neighbour are looked for.
const MARGIN: f64 = 0.01;

/// An action can move an element's points, and so make or break further contacts.
const MAX_ROUNDS: usize = 8;

/// A pair of fitting points that are in one place, as one of their elements sees it.
#[derive(PartialEq)]
struct Touch {
    point: String,
    other: Id,
    other_point: String,
}

impl Planning {
    /// Runs the actions of the metatypes whose neighbours have come or gone.
    pub(super) fn introduce_metatypes(&mut self) {
        for _ in 0..MAX_ROUNDS {
            let due = self.take_stirred_metatypes();
            if due.is_empty() {
                return;
            }
            self.transact(Recording::InAction, |planning| {
                due.into_iter().for_each(|(id, has_moved)| planning.tell_contacts(id, has_moved));
            });
        }
    }

    /// The metatypes at or near the elements that have changed, each with whether it has moved.
    fn take_stirred_metatypes(&mut self) -> Vec<(Id, bool)> {
        let stirred = self.tree.index.take_stirred();
        for &id in stirred.keys() {
            let is_placed = self.tree.index.extent(id).is_some();
            if is_placed && self.metatype(id).is_some_and(|metatype| metatype.minds_its_place()) {
                self.minding.insert(id);
            } else {
                self.minding.remove(&id);
            }
        }
        if self.minding.is_empty() {
            return Vec::new();
        }
        let envelope = |id: Id| self.tree.index.extent(id).map(|extent| extent.envelope);
        let places =
            stirred.iter().flat_map(|(id, before)| before.iter().copied().chain(envelope(*id)));
        let mut due: Vec<Id> = places.flat_map(|place| self.around(place)).collect();
        due.retain(|id| self.minding.contains(id));
        due.sort_unstable();
        due.dedup();
        let has_moved = |id: Id| stirred.get(&id).is_some_and(|before| *before != envelope(id));
        let mut due: Vec<_> = due.into_iter().map(|id| (id, has_moved(id))).collect();
        // The newcomer goes first, since it is the one that adapts.
        due.sort_by_key(|(_, has_moved)| !has_moved);
        due
    }

    fn around(&self, envelope: Bounds) -> Vec<Id> {
        self.near(widened(envelope, DVec3::splat(MARGIN)))
    }

    fn metatype(&self, id: Id) -> Option<Arc<Metatype>> {
        self.article(id)?.state().metatype.clone()
    }

    fn tell_contacts(&mut self, id: Id, has_moved: bool) {
        let touches = self.touches(id);
        let others: Vec<_> = touches.iter().map(|touch| self.metatype(touch.other)).collect();
        let contacts: Vec<_> = (touches.iter().zip(&others))
            .map(|(touch, other)| Contact {
                point: &touch.point,
                other_point: &touch.other_point,
                other: other.as_deref(),
            })
            .collect();
        let height = self.tree[id].element.pose.translation.y;
        self.adapt(id, |metatype| metatype.meet(&contacts, height, has_moved));
    }

    /// Changes a metatype, and has the others follow. Nothing is noted if it stays the same.
    fn adapt(&mut self, id: Id, change: impl FnOnce(&mut Metatype)) {
        let Some((article, metatype)) = self.article(id).cloned().zip(self.metatype(id)) else {
            return;
        };
        let values = metatype.values();
        let mut metatype = Metatype::clone(&metatype);
        change(&mut metatype);
        if metatype.values() == values && !metatype.has_events() {
            return;
        }
        self.guard_article(id, &article);
        let (before, _) = article.scene();
        article.become_metatype(metatype);
        self.adopt_content(id, &article, &before);
        self.rebuild(id);
    }

    fn touches(&self, id: Id) -> Vec<Touch> {
        let mut touches = Vec::new();
        let Some((placed, extent)) = self.tree[id].placed().zip(self.tree.index.extent(id)) else {
            return touches;
        };
        for other in self.around(extent.envelope).into_iter().filter(|other| *other != id) {
            let Some(theirs) = self.tree[other].placed() else { continue };
            let as_host =
                placed.joinings(theirs.form).into_iter().map(|it| [it.point, it.own_point]);
            let as_guest =
                theirs.joinings(placed.form).into_iter().map(|it| [it.own_point, it.point]);
            for [point, other_point] in as_host.chain(as_guest) {
                // A child that has been moved within its limits has left its point, but not its parent.
                let is_child_there = self.seat_of(other) == Some((id, &*point));
                let is_touch = is_child_there || placed.meets(&point, &theirs, &other_point);
                let touch = Touch { point, other, other_point };
                if is_touch && !touches.contains(&touch) {
                    touches.push(touch);
                }
            }
        }
        touches
    }

    /// The parent that an element was attached to as a child, and the point.
    fn seat_of(&self, id: Id) -> Option<(Id, &str)> {
        let (host, link) = self.link_of(id)?;
        (self.tree[id].element.parent == host).then_some((host, &*link.point))
    }

    /// Drops the joinings that a metatype does not accept, and turns a guest that is one as its own
    /// point asks. Since a metatype may overlap its host, a point that is met is not free.
    pub(super) fn vet(&self, id: Id, host: Id, joinings: &mut Vec<Joining>) {
        if joinings.is_empty() {
            return;
        }
        let [of_guest, of_host] = [id, host].map(|id| self.metatype(id));
        if of_guest.is_none() && of_host.is_none() {
            return;
        }
        let touches = self.touches(host);
        joinings.retain(|Joining { point, own_point, .. }| {
            let for_guest =
                Contact { point: own_point, other_point: point, other: of_host.as_deref() };
            let for_host = Contact { point, other_point: own_point, other: of_guest.as_deref() };
            touches.iter().all(|touch| touch.other == id || touch.point != *point)
                && of_guest.as_ref().is_none_or(|guest| guest.accepts(&for_guest, true))
                && of_host.as_ref().is_none_or(|host| host.accepts(&for_host, false))
        });
        let Some(guest) = of_guest else { return };
        for joining in joinings {
            let point = self.form(host).and_then(|form| form.point(&joining.point));
            let own_point = self.form(id).and_then(|form| form.point(&joining.own_point));
            if let Some((point, own_point)) = point.zip(own_point) {
                let turn =
                    DAffine3::from_rotation_y(guest.turn_about(&own_point.name, point.rotation));
                let pivot = DAffine3::from_translation(own_point.position);
                joining.pose = joining.pose * pivot * turn * pivot.inverse();
            }
        }
    }

    /// Refuses a place at a host's point unless it is free, or the guest's tables waive that test.
    pub(super) fn check_joining(&self, id: Id, joining: &Joining) -> Result<(), Refusal> {
        let is_waived = |refusal: &Refusal| {
            refusal.reason == Reason::Collision
                && joining.mode == AttachMode::Sibling
                && self.metatype(id).is_some_and(|guest| guest.may_overlap_its_host())
        };
        let outcome = self.check_free(&self.load(id, joining.pose));
        outcome.or_else(|refusal| if is_waived(&refusal) { Ok(()) } else { Err(refusal) })
    }

    /// Does some attaching with a guest that has inherited its host's values, and failing that
    /// with the guest as it is. Values that have been set on it stay.
    pub(super) fn as_heir(
        &mut self,
        id: Id,
        host: Id,
        attach: impl Fn(&mut Self) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        if let Some((article, ancestor)) = self.article(id).cloned().zip(self.metatype(host))
            && article.state().metatype.is_some()
        {
            let given: Vec<_> = (article.origin().values.iter())
                .filter_map(|(key, value)| Some((key.clone(), value.clone()?)))
                .collect();
            let inherit = |metatype: &mut Metatype| {
                let before = metatype.values();
                // All of a state is saved at once, so an article that has one has nothing to inherit.
                if before.iter().any(|(key, _)| given.iter().all(|(set, _)| set != key)) {
                    metatype.inherit(&ancestor);
                    metatype.restore(&given);
                }
            };
            let outcome = self.attempt(Recording::InAction, |planning| {
                planning.adapt(id, inherit);
                attach(planning)
            });
            if outcome.is_ok() {
                return outcome;
            }
        }
        attach(self)
    }

    /// Links to a metatype the loose neighbours that its `CON_AP` actions are about, so that they
    /// follow its points.
    pub(super) fn hold_neighbours(&mut self, id: Id) {
        let Some(metatype) = self.metatype(id).filter(|metatype| metatype.minds_its_place()) else {
            return;
        };
        for Touch { point, other, other_point } in self.touches(id) {
            let is_loose =
                self.held_by(other).is_none() && !self.linked_with([id]).contains(&other);
            if is_loose && metatype.pulls(&point, &other_point) {
                let link = Link { host: Host::Element(id), point, own_point: other_point };
                self.edit(other, |element| element.link = Some(link));
            }
        }
    }

    /// Where a move ends, if the element is a child whose moves its parent's tables limit.
    pub(super) fn confine(&self, id: Id, from: DAffine3, to: DAffine3) -> DAffine3 {
        let confined = self.seat_of(id).and_then(|(parent, point)| {
            let frame = self.tree[parent].place;
            let [from, to] = [from, to].map(|place| frame.inverse() * place);
            Some(
                frame
                    * self.metatype(parent)?.confine(
                        point,
                        self.metatype(id).as_deref(),
                        from,
                        to,
                    )?,
            )
        });
        confined.unwrap_or(to)
    }
}
