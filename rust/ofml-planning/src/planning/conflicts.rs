//! What keeps an element from a place: the border, other elements and their doors.

use glam::{DAffine3, DVec3};
use ofml_collision::{SKIN, moved_box};
use ofml_scene::Bounds;
use rustc_hash::FxHashSet;

use super::Planning;
use crate::overlap::{TurnedBox, excess};
use crate::{Form, Id, Placed, Reason, Refusal};

/// Elements that move together, each with the place that it would have.
pub(super) type Load = Vec<(Id, DAffine3)>;

/// Something in an element's way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Obstacle {
    Border,
    Element(Id),
    /// The room for a door: of this wall, or of the wall that is moved, which this element blocks.
    Door(Id),
}

/// An element as it is, was or would be.
#[derive(Clone, Copy)]
pub(super) struct Body<'a> {
    pub id: Id,
    pub placed: Placed<'a>,
}

impl Body<'_> {
    pub fn turned_box(&self) -> Option<TurnedBox> {
        Some(TurnedBox { bounds: self.placed.form.bounds()?, pose: self.placed.pose })
    }
}

impl Planning {
    /// An element that this one, or one that it carries, reaches into or whose door it blocks.
    pub fn find_collision(&mut self, id: Id) -> Option<Id> {
        self.require(id).ok()?;
        self.complete();
        let load = self.load(id, self.tree[id].place);
        let members: FxHashSet<_> = self.tree.subtree(id).into_iter().collect();
        let mut bodies = load.iter().filter_map(|(member, place)| self.body_at(*member, *place));
        bodies.find_map(|body| {
            self.collisions(body, |other| members.contains(&other)).find_map(|it| match it {
                Obstacle::Element(other) | Obstacle::Door(other) => Some(other),
                Obstacle::Border => None,
            })
        })
    }

    /// An element at a place, with the visible ones that it carries.
    pub(super) fn load(&self, id: Id, place: DAffine3) -> Load {
        let mut load = vec![(id, place)];
        let mut next = 0;
        while let Some(&(parent, place)) = load.get(next) {
            let visible =
                self.tree.children(parent).filter(|it| self.tree[*it].element.is_visible());
            let carried = visible.filter(|child| self.is_staying(*child));
            load.extend(carried.map(|child| (child, place * self.tree[child].element.pose)));
            next += 1;
        }
        load
    }

    pub(super) fn body_at(&self, id: Id, place: DAffine3) -> Option<Body<'_>> {
        Some(Body { id, placed: self.tree[id].form.as_ref()?.at(place) })
    }

    pub(super) fn body(&self, id: Id) -> Option<Body<'_>> {
        self.body_at(id, self.tree[id].place)
    }

    /// Refuses unless there is nothing in the way of a load.
    pub(super) fn check_free(&self, load: &Load) -> Result<(), Refusal> {
        self.check(load, |_, _| false)
    }

    /// The same, except that elements which are in something already may move, as long as that
    /// takes them no deeper. From within a wall they may also go all the way to its front.
    pub(super) fn check_move(&self, load: &Load) -> Result<(), Refusal> {
        self.check(load, |moved, obstacle| {
            let before = self.body(moved.id).filter(|it| self.is_blocked_by(*it, obstacle));
            let depths =
                before.and_then(|it| self.depth(it, obstacle).zip(self.depth(moved, obstacle)));
            depths.is_some_and(|(before, after)| after <= before + 1e-6)
                || before.is_some_and(|before| self.goes_to_front(before, moved, obstacle))
        })
    }

    fn goes_to_front(&self, from: Body<'_>, to: Body<'_>, obstacle: Obstacle) -> bool {
        let Obstacle::Element(wall) = obstacle else { return false };
        let step = to.placed.pose.translation - from.placed.pose.translation;
        self.tree[wall].is_wall() && step.dot(self.tree[wall].place.z_axis) > 0.0
    }

    fn check(
        &self,
        load: &Load,
        is_tolerated: impl Fn(Body<'_>, Obstacle) -> bool,
    ) -> Result<(), Refusal> {
        let members: FxHashSet<_> = load.iter().map(|(member, _)| *member).collect();
        load.first().into_iter().try_for_each(|(_, place)| require_place(*place))?;
        for body in load.iter().filter_map(|(member, place)| self.body_at(*member, *place)) {
            let mut obstacles = self.obstacles(body, |other| members.contains(&other));
            if let Some(obstacle) = obstacles.find(|obstacle| !is_tolerated(body, *obstacle)) {
                return Err(self.explain(body.id, obstacle));
            }
        }
        Ok(())
    }

    /// All that a command must keep a body from, except the elements to pass over.
    pub(super) fn obstacles(
        &self,
        body: Body<'_>,
        is_passed_over: impl Fn(Id) -> bool,
    ) -> impl Iterator<Item = Obstacle> {
        let border = self.exceeds_border(body).then_some(Obstacle::Border);
        let collisions = (!self.allows_collisions).then(|| self.collisions(body, is_passed_over));
        border.into_iter().chain(collisions.into_iter().flatten())
    }

    fn collisions(
        &self,
        body: Body<'_>,
        is_passed_over: impl Fn(Id) -> bool,
    ) -> impl Iterator<Item = Obstacle> {
        let doorways = self.tree[body.id].doorways.as_ref().and_then(Form::bounds);
        let taken = body.placed.form.bounds().into_iter().chain(doorways).reduce(Bounds::union);
        let near = taken.map(|taken| self.near(moved_box(taken, body.placed.pose)));
        let others =
            near.into_iter().flatten().filter(move |it| *it != body.id && !is_passed_over(*it));
        others
            .flat_map(|other| [Obstacle::Element(other), Obstacle::Door(other)])
            .filter(move |obstacle| self.is_blocked_by(body, *obstacle))
    }

    pub(super) fn exceeds_border(&self, body: Body<'_>) -> bool {
        let tolerance = body.placed.uncertainty().max(DVec3::splat(SKIN));
        let both = self.border.zip(body.placed.bounds());
        both.is_some_and(|(border, bounds)| excess(border, bounds).cmpgt(tolerance).any())
    }

    fn is_blocked_by(&self, body: Body<'_>, obstacle: Obstacle) -> bool {
        match obstacle {
            Obstacle::Border => self.exceeds_border(body),
            _ => self.contact_with(body, obstacle).is_some(),
        }
    }

    /// The part of an obstacle, as it stands now, that a body reaches into.
    pub(super) fn contact_with(&self, body: Body<'_>, obstacle: Obstacle) -> Option<TurnedBox> {
        let (Obstacle::Element(other) | Obstacle::Door(other)) = obstacle else { return None };
        self.contact(body, obstacle, self.body(other)?)
    }

    /// The same for an obstacle that stands as `other` does.
    pub(super) fn contact(
        &self,
        body: Body<'_>,
        obstacle: Obstacle,
        other: Body<'_>,
    ) -> Option<TurnedBox> {
        let doorways =
            |of: Body<'_>| self.tree[of.id].doorways.as_ref().map(|it| it.at(of.placed.pose));
        let bounds = match (obstacle, doorways(body), doorways(other)) {
            (Obstacle::Element(_), ..) => body.placed.contact(&other.placed),
            (_, None, Some(doorways)) => body.placed.contact(&doorways),
            (_, Some(doorways), None) => doorways.contact(&other.placed),
            // Walls block no doors, or none could be near a corner.
            _ => None,
        };
        Some(TurnedBox { bounds: bounds?, pose: other.placed.pose })
    }

    /// How far a body would have to move to be clear of an obstacle, judged by boxes.
    fn depth(&self, body: Body<'_>, obstacle: Obstacle) -> Option<f64> {
        let theirs = match obstacle {
            Obstacle::Border => {
                return Some(excess(self.border?, body.placed.bounds()?).element_sum());
            }
            Obstacle::Element(other) => self.body(other)?.turned_box()?,
            Obstacle::Door(_) => self.contact_with(body, obstacle)?,
        };
        Some(body.turned_box()?.depth_in(theirs))
    }

    pub(super) fn explain(&self, id: Id, obstacle: Obstacle) -> Refusal {
        match obstacle {
            Obstacle::Border => Reason::Border.because("it would reach beyond the border"),
            Obstacle::Element(other) => {
                Reason::Collision.because(format!("it would collide with {}", self.name(other)))
            }
            Obstacle::Door(other) if self.tree[id].is_wall() => {
                Reason::Collision.because(format!("{} would block its door", self.name(other)))
            }
            Obstacle::Door(wall) => {
                Reason::Collision.because(format!("it would block the door in {}", self.name(wall)))
            }
        }
    }
}

/// Refuses a transform that is flat, or that a plan file cannot hold.
pub(super) fn require_place(place: DAffine3) -> Result<(), Refusal> {
    let is_storable =
        |place: DAffine3| place.to_cols_array().iter().all(|it| (*it as f32).is_finite());
    if is_storable(place) && is_storable(place.inverse()) {
        Ok(())
    } else {
        Err(Reason::Argument.because("that is no place"))
    }
}
