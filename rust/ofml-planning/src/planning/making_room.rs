//! Finds the shortest shift that frees an element which has grown into something.

use glam::{DAffine3, DVec3, I64Vec3};
use indexmap::IndexSet;
use ofml_catalog::Move;
use rustc_hash::FxHashSet;

use super::Planning;
use super::conflicts::{Body, Obstacle};
use super::following::Wake;
use crate::overlap::{TurnedBox, way_into};
use crate::{Id, Refusal, Wall};

/// The most shifts that are tried.
const MAX_TRIALS: usize = 64;

/// Something that is in the way now and was not before.
struct Blockage {
    id: Id,
    obstacle: Obstacle,
    /// Further shifts, each of which would clear it.
    ways_out: Vec<DVec3>,
}

impl Planning {
    /// Checks what a change has altered and moved. If that is blocked, it is shifted along the floor
    /// with its whole row, but no farther than the change itself has moved anything.
    pub(super) fn make_room(&mut self, wake: &Wake) -> Result<(), Refusal> {
        let changed: IndexSet<_> = wake.keys().copied().collect();
        let Some(blockage) = self.blockage(&changed, DVec3::ZERO, wake) else { return Ok(()) };
        let refusal = self.explain(blockage.id, blockage.obstacle);

        let row = Vec::from_iter(self.linked_with(changed));
        let tops = self.topmost(&row)?;
        let group = tops.iter().flat_map(|top| self.load(*top, self.tree[*top].place));
        let group: IndexSet<_> = group.map(|(member, _)| member).collect();
        let shift = self.shortest_shift(&group, blockage.ways_out, wake).ok_or(refusal.clone())?;
        for top in tops {
            let wanted = self.tree[top].place.translation + shift;
            let place = self.destination(top, Move::To(wanted)).ok();
            let place = place.filter(|place| place.translation.abs_diff_eq(wanted, 1e-6));
            self.set_place(top, place.ok_or(refusal.clone())?);
        }
        Ok(())
    }

    fn shortest_shift(
        &self,
        group: &IndexSet<Id>,
        mut candidates: Vec<DVec3>,
        wake: &Wake,
    ) -> Option<DVec3> {
        let longest = self.growth(wake) + 0.001;
        let mut tried = FxHashSet::<I64Vec3>::default();
        while tried.len() < MAX_TRIALS {
            candidates.retain(|shift| shift.length() <= longest);
            candidates.sort_by(|one, other| other.length().total_cmp(&one.length()));
            let shift = candidates.pop()?;
            if tried.insert((shift * 1e4).round().as_i64vec3()) {
                let Some(blockage) = self.blockage(group, shift, wake) else { return Some(shift) };
                candidates.extend(blockage.ways_out.into_iter().map(|further| shift + further));
            }
        }
        None
    }

    /// The farthest that a corner of any changed element has moved along the floor.
    fn growth(&self, wake: &Wake) -> f64 {
        let corners = |body: Option<Body<'_>>| Some(body?.turned_box()?.corners());
        let pairs = wake
            .keys()
            .filter_map(|id| corners(self.earlier_body(*id, wake)).zip(corners(self.body(*id))));
        let steps =
            pairs.flat_map(|(old, new)| old.into_iter().zip(new).map(|(from, to)| to - from));
        steps.map(|step| step.with_y(0.0).length()).fold(0.0, f64::max)
    }

    /// The first new conflict of a group that is shifted.
    fn blockage(&self, group: &IndexSet<Id>, shift: DVec3, wake: &Wake) -> Option<Blockage> {
        group.iter().filter(|id| self.tree[**id].is_shown).find_map(|&id| {
            let unshifted = self.body(id)?;
            let body = self.body_at(id, DAffine3::from_translation(shift) * self.tree[id].place)?;
            let is_new = |obstacle: &Obstacle| !self.was_blocked_by(id, *obstacle, wake);
            let is_fellow = |other| shift != DVec3::ZERO && group.contains(&other);
            if let Some(obstacle) = self.obstacles(body, is_fellow).find(is_new) {
                return Some(Blockage { id, obstacle, ways_out: self.ways_out(body, obstacle) });
            }
            // No shift parts those that are shifted together.
            let is_stranger = |other| shift == DVec3::ZERO || !group.contains(&other);
            let mut within = self.obstacles(unshifted, is_stranger).filter(is_new);
            if let Some(obstacle) = within.find(|obstacle| *obstacle != Obstacle::Border) {
                return Some(Blockage { id, obstacle, ways_out: Vec::new() });
            }
            let wall = self.wall_passed(body, wake)?;
            let ways_out = ways_apart(body.turned_box()?, self.body(wall)?.turned_box()?);
            Some(Blockage { id, obstacle: Obstacle::Element(wall), ways_out })
        })
    }

    fn earlier_body<'a>(&'a self, id: Id, wake: &'a Wake) -> Option<Body<'a>> {
        match wake.get(&id) {
            Some(stance) => Some(Body { id, placed: stance.placed()? }),
            None => self.body(id),
        }
    }

    fn was_blocked_by(&self, id: Id, obstacle: Obstacle, wake: &Wake) -> bool {
        let Some(body) = self.earlier_body(id, wake) else { return false };
        match obstacle {
            Obstacle::Border => self.exceeds_border(body),
            Obstacle::Element(other) | Obstacle::Door(other) => {
                let other = self.earlier_body(other, wake);
                other.is_some_and(|other| self.contact(body, obstacle, other).is_some())
            }
        }
    }

    /// A wall that a body would have gone through, to end up free on its other side.
    fn wall_passed(&self, body: Body<'_>, wake: &Wake) -> Option<Id> {
        let from = self.earlier_body(body.id, wake)?.turned_box()?.middle();
        let to = body.turned_box()?.middle();
        let way = ofml_scene::Bounds::around([from, to]).filter(|_| !self.allows_collisions)?;
        self.near(way).into_iter().find(|other| {
            let slot = &self.tree[*other];
            let [from, to] = [from, to].map(|point| slot.place.inverse().transform_point3(point));
            Wall::of(&slot.element.content).is_some_and(|wall| wall.lies_between(from, to))
                && !self.was_blocked_by(body.id, Obstacle::Element(*other), wake)
        })
    }

    fn ways_out(&self, body: Body<'_>, obstacle: Obstacle) -> Vec<DVec3> {
        let into_border =
            self.border.zip(body.placed.bounds()).filter(|_| obstacle == Obstacle::Border);
        if let Some((border, bounds)) = into_border {
            return vec![way_into(border, bounds).with_y(0.0)];
        }
        let boxes = body.turned_box().zip(self.contact_with(body, obstacle));
        boxes.map(|(ours, theirs)| ways_apart(ours, theirs)).unwrap_or_default()
    }
}

fn ways_apart(ours: TurnedBox, theirs: TurnedBox) -> Vec<DVec3> {
    let ways = ours.ways_out_of(theirs).filter(|(_, distance)| *distance > 0.0);
    ways.map(|(direction, distance)| direction * distance).collect()
}
