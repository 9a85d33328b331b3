//! When an element changes, what is attached to it follows, and what stands on it rises and sinks.

use std::rc::Rc;
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use indexmap::IndexMap;
use ofml_collision::moved_box;
use ofml_scene::Bounds;
use rustc_hash::FxHashSet;

use super::Planning;
use super::links::meets;
use crate::form::posed_bounds;
use crate::overlap::widened;
use crate::{Element, Form, Id, Placed, joints};

/// What is at most this far above or below a surface stands on it.
const CONTACT: f64 = 0.003;

/// How many of an element's lowest parts are tried for standing on something.
const MAX_FEET: usize = 8;

/// A shorter move is rounding.
const SHORTEST_MOVE: f64 = 1e-7;

/// An element as it was at some time.
#[derive(Clone)]
pub(super) struct Stance {
    pub element: Rc<Element>,
    pub form: Option<Arc<Form>>,
    pub place: DAffine3,
}

/// The elements that a change has altered or moved, as they were before. The first is its cause.
pub(super) type Wake = IndexMap<Id, Stance>;

/// A walk through all that depends on one element.
struct Walk {
    wake: Wake,
    /// Those that have their final place.
    settled: FxHashSet<Id>,
}

impl Stance {
    pub fn placed(&self) -> Option<Placed<'_>> {
        Some(self.form.as_ref()?.at(self.place))
    }

    /// The visible parts with their joints as they are: the index of each, and its frame.
    fn parts(&self) -> Vec<(usize, DAffine3)> {
        let Some(model) = self.form.as_ref().map(|form| form.model()) else { return Vec::new() };
        let frames = joints::frames_of(model, &self.element.joints).into_iter().enumerate();
        let visible = frames.filter(|(index, _)| model.parts[*index].part.visible);
        visible.map(|(index, frame)| (index, self.place * frame)).collect()
    }

    /// Around the visible parts with their joints as they are.
    fn posed_bounds(&self) -> Option<Bounds> {
        let parts = &self.form.as_ref()?.model().parts;
        let boxes =
            self.parts().into_iter().filter_map(|(at, frame)| posed_bounds(&parts[at], frame));
        boxes.reduce(Bounds::union)
    }

    /// The middle of the underside of each of its lowest parts.
    fn feet(&self) -> Vec<DVec3> {
        let Some(form) = &self.form else { return Vec::new() };
        let Some(whole) = form.bounds() else { return Vec::new() };
        let visible = form.model().parts.iter().filter(|built| built.part.visible);
        let lowest =
            visible.filter_map(|it| it.bounds).filter(|it| it.min.y < whole.min.y + CONTACT);
        let foot = |bounds: Bounds| ((bounds.min + bounds.max) / 2.0).with_y(bounds.min.y);
        lowest.take(MAX_FEET).map(|bounds| self.place.transform_point3(foot(bounds))).collect()
    }
}

/// The visible parts of an element, as something to stand on.
struct Surfaces<'a> {
    form: &'a Form,
    parts: Vec<(usize, DAffine3)>,
}

impl<'a> Surfaces<'a> {
    fn of(stance: &'a Stance) -> Option<Self> {
        Some(Self { form: stance.form.as_ref()?, parts: stance.parts() })
    }

    /// Only the part of this path, if there is one.
    fn only(&self, path: &str) -> Option<Self> {
        let part = self.parts.iter().find(|(index, _)| self.path(*index) == path)?;
        Some(Self { form: self.form, parts: vec![*part] })
    }

    fn path(&self, part: usize) -> &str {
        &self.form.model().parts[part].part.path
    }

    fn bounds(&self) -> Option<Bounds> {
        let parts = &self.form.model().parts;
        let boxes = self.parts.iter().filter_map(|(at, frame)| posed_bounds(&parts[*at], *frame));
        boxes.reduce(Bounds::union)
    }

    /// The first part below a point, and the height at which it is met.
    fn below(&self, point: DVec3) -> Option<(usize, f64)> {
        let (part, hit) = self.form.first_hit(self.parts.iter().copied(), [point, DVec3::NEG_Y])?;
        Some((part, point.y - hit.distance))
    }

    /// The height of the uppermost surface above or below a point.
    fn top_at(&self, point: DVec3) -> Option<f64> {
        Some(self.below(point.with_y(self.bounds()?.max.y + 1.0))?.1)
    }

    /// How far the surface that a foot stands on has risen in `now`, which is `shift` away.
    fn rise(&self, foot: DVec3, now: &Self, shift: DVec3) -> Option<f64> {
        let below = self.below(foot + DVec3::Y * CONTACT);
        let (part, height) = below.filter(|(_, height)| *height >= foot.y - CONTACT)?;
        let old = self.only(self.path(part))?;
        let same_part = now.only(self.path(part));
        let (old, new) = same_part.as_ref().map_or((self, now), |new| (&old, new));
        let (old_box, new_box) = old.bounds().zip(new.bounds())?;
        let new_height = if old.top_at(foot).is_some_and(|top| top < height + CONTACT) {
            new.top_at(foot + shift).unwrap_or(new_box.max.y)
        } else {
            // It is one of several shelves in one mesh.
            new_box.min.y + new_box.size().y * (height - old_box.min.y) / old_box.size().y
        };
        Some(new_height - height)
    }
}

impl Planning {
    pub(super) fn stance(&self, id: Id) -> Stance {
        let slot = &self.tree[id];
        Stance { element: slot.element.clone(), form: slot.form.clone(), place: slot.place }
    }

    /// Builds an element at once if it is outdated, and has the others follow.
    pub(super) fn rebuild(&mut self, id: Id) -> Wake {
        let form = self.build_forms(&[id]).pop();
        form.map(|(_, form)| self.reshape(id, form)).unwrap_or_default()
    }

    /// Gives an element another form, and has the others follow.
    pub(super) fn reshape(&mut self, id: Id, form: Arc<Form>) -> Wake {
        let old = self.stance(id);
        // A form that is only shown in another way, such as pulled apart, lifts nothing.
        let has_other_content = self.tree.outdated.contains(&id);
        let points = &form.model().attach_points;
        let has_other_points = old.form.as_ref().map(|old| old.model().attach_points != *points);
        self.set_form(id, form);
        match has_other_points {
            Some(has_other_points) if has_other_points || has_other_content => {
                self.follow(id, old, has_other_points)
            }
            _ => Wake::new(),
        }
    }

    /// Has what stands on an element follow its joints, as on a desk whose top is raised.
    pub(super) fn follow_joints(&mut self, id: Id, old: &Stance) {
        self.follow(id, Stance { place: self.tree[id].place, ..old.clone() }, false);
    }

    /// Whether anything can be attached to an element or stand on it.
    pub(super) fn may_have_dependants(&self, id: Id) -> bool {
        self.form(id).is_some()
            && (self.link_of(id).is_some()
                || self.tree.followers(id).next().is_some()
                || !self.possible_resters(id, &self.stance(id)).is_empty())
    }

    fn follow(&mut self, cause: Id, old: Stance, has_other_points: bool) -> Wake {
        let mut walk = Walk { wake: Wake::from([(cause, old)]), settled: FxHashSet::default() };
        walk.settled.insert(cause);
        if let Some(host) = self.earlier_host(cause, &walk.wake).filter(|_| has_other_points) {
            walk.settled.insert(host);
            self.close_gap(cause, &mut walk.wake);
        }
        let mut next = 0;
        while let Some((&mover, _)) = walk.wake.get_index(next) {
            if mover != cause || has_other_points {
                self.pull_followers(mover, &mut walk);
            }
            self.carry_resters(mover, &mut walk);
            next += 1;
        }
        walk.wake
    }

    fn earlier(&self, id: Id, wake: &Wake) -> Stance {
        wake.get(&id).cloned().unwrap_or_else(|| self.stance(id))
    }

    /// The host whose point an element was at before a change.
    fn earlier_host(&self, id: Id, wake: &Wake) -> Option<Id> {
        let (host, link) = self.link_of(id)?;
        meets(link, self.earlier(host, wake).placed(), self.earlier(id, wake).placed())
            .then_some(host)
    }

    fn pull_followers(&mut self, host: Id, walk: &mut Walk) {
        for follower in self.tree.followers(host).collect::<Vec<_>>() {
            if self.earlier_host(follower, &walk.wake).is_some()
                && !self.tree.is_within(host, follower)
                && walk.settled.insert(follower)
            {
                self.close_gap(follower, &mut walk.wake);
            }
        }
    }

    /// Moves an element until its point meets its host's. If a user has turned it about that point,
    /// it keeps its turn.
    fn close_gap(&mut self, id: Id, wake: &mut Wake) {
        let gap = self.link_of(id).and_then(|(host, link)| {
            let wanted = self.tree[host].placed()?.position_of(&link.point)?;
            Some(wanted - self.tree[id].placed()?.position_of(&link.own_point)?)
        });
        self.nudge(id, gap.unwrap_or_default(), wake);
    }

    fn nudge(&mut self, id: Id, step: DVec3, wake: &mut Wake) {
        if step.is_finite() && step.length() > SHORTEST_MOVE {
            for member in self.tree.subtree(id) {
                wake.entry(member).or_insert_with(|| self.stance(member));
            }
            self.set_place(id, DAffine3::from_translation(step) * self.tree[id].place);
        }
    }

    fn carry_resters(&mut self, support: Id, walk: &mut Walk) {
        let old = self.earlier(support, &walk.wake);
        let mut resters = self.possible_resters(support, &old);
        resters.retain(|rester| !walk.settled.contains(rester));
        if resters.is_empty() {
            return;
        }
        let new = self.stance(support);
        let Some((before, after)) = Surfaces::of(&old).zip(Surfaces::of(&new)) else { return };
        let shift = (new.place.translation - old.place.translation).with_y(0.0);
        for rester in resters {
            let stance = self.earlier(rester, &walk.wake);
            let rises =
                stance.feet().into_iter().filter_map(|foot| before.rise(foot, &after, shift));
            // One that hangs at another's point stays there.
            let is_held = self.earlier_host(rester, &walk.wake).is_some_and(|host| host != support);
            if let Some(rise) = rises.reduce(f64::max).filter(|_| !is_held) {
                let target = stance.place.translation + shift.with_y(rise);
                walk.settled.insert(rester);
                self.nudge(rester, target - self.tree[rester].place.translation, &mut walk.wake);
            }
        }
    }

    /// The elements that may stand on one, as that was.
    fn possible_resters(&self, support: Id, old: &Stance) -> Vec<Id> {
        let at_rest = old.form.as_ref().and_then(|form| Some(moved_box(form.bounds()?, old.place)));
        let bounds = if old.element.joints.is_empty() { at_rest } else { old.posed_bounds() };
        let Some(bounds) = bounds.filter(|_| !self.is_informal) else { return Vec::new() };
        let mut candidates = self.near(widened(bounds, DVec3::splat(CONTACT)));
        candidates.extend(self.tree.children(support));
        candidates.sort_unstable();
        candidates.dedup();
        candidates.retain(|other| {
            let bottom = self.tree[*other].placed().and_then(|it| it.bounds()).map(|it| it.min.y);
            bottom.is_some_and(|bottom| bottom > bounds.min.y + CONTACT)
                && !self.tree[*other].is_wall()
                && !self.tree.is_within(support, *other)
        });
        candidates
    }
}
