//! The commands that put an element at a host's attach point, or against a wall.

use std::sync::Arc;

use glam::{DAffine3, DVec3, Vec3Swizzles};
use ofml_scene::{AttachMode, Bounds};

use super::Planning;
use crate::overlap::widened;
use crate::plan::Content;
use crate::{Host, Id, Joining, Link, Reason, Refusal, Side, Wall};

/// A free place at a host.
#[derive(Clone, Debug, PartialEq)]
pub struct Snap {
    /// The article, block or wall.
    pub host: Id,
    /// How they join.
    pub joining: Joining,
}

impl Planning {
    /// Attaches an element or a guest where the host's class says, or else at the first point that
    /// fits and is free. `point` limits the search to one name or direction, unless it is empty. To
    /// a wall it turns its back, as near as it can to where it is.
    pub fn attach(&mut self, id: Id, host: Id, point: &str) -> Result<(), Refusal> {
        self.command("Attach", |planning| {
            planning.require_host(id, host)?;
            planning.as_heir(id, host, |planning| {
                let snap = if planning.tree[host].is_wall() {
                    planning.at_wall(id, host, planning.tree[id].place, None)?
                } else {
                    Snap { host, joining: planning.first_joining(id, host, point)? }
                };
                planning.take(id, snap)
            })
        })
    }

    /// Puts an element or a guest with its back to a side of a wall, and its left edge `offset`
    /// from that side's left end.
    pub fn place_at_wall(
        &mut self,
        id: Id,
        wall: Id,
        side: Side,
        offset: f64,
    ) -> Result<(), Refusal> {
        self.command("Place", |planning| {
            planning.require_host(id, wall)?;
            let snap = planning.at_wall(id, wall, planning.tree[id].place, Some((side, offset)))?;
            planning.take(id, snap)
        })
    }

    /// For an element that is dragged to `place`: the free place that moves it least as seen from
    /// above, and at most `reach`. Attach points win over walls, so that a row stays closed.
    pub fn find_snap(&mut self, id: Id, place: DAffine3, reach: f64) -> Option<Snap> {
        self.command("Snap", |planning| planning.nearest_snap(id, place, reach)).ok()
    }

    /// Attaches an element at the place that [`find_snap`](Self::find_snap) gives for where it is.
    pub fn snap(&mut self, id: Id, reach: f64) -> Result<(), Refusal> {
        self.command("Snap", |planning| {
            planning.require(id)?;
            let snap = planning.nearest_snap(id, planning.tree[id].place, reach)?;
            let form = planning.form(id).map(Arc::as_ptr);
            planning.as_heir(id, snap.host, |planning| {
                let mut snap = snap.clone();
                // What it has inherited may have moved its points.
                if planning.form(id).map(Arc::as_ptr) != form {
                    snap.joining = planning.first_joining(id, snap.host, &snap.joining.point)?;
                }
                planning.take(id, snap)
            })
        })
    }

    fn require_host(&self, id: Id, host: Id) -> Result<(), Refusal> {
        self.require(id)?;
        self.require_inside(host)?;
        let slot = &self.tree[host];
        let fault = if !slot.element.content.has_form() {
            "is no article"
        } else if !slot.is_shown || !self.is_staying(host) || self.tree.is_within(host, id) {
            "is hidden or moves with it"
        } else {
            return Ok(());
        };
        Err(Reason::Argument.because(format!("{} {fault}", self.name(host))))
    }

    fn joinings(&self, id: Id, host: Id) -> Vec<Joining> {
        let both = self.tree[host].placed().zip(self.form(id));
        let mut joinings = both.map(|(host, guest)| host.joinings(guest)).unwrap_or_default();
        self.vet(id, host, &mut joinings);
        joinings
    }

    /// If all are blocked, the refusal is that of the first.
    fn first_joining(&mut self, id: Id, host: Id, point: &str) -> Result<Joining, Refusal> {
        let offer = if point.is_empty() { self.check_add(host, id) } else { None };
        let offer =
            offer.map(|position| self.tree[host].place * DAffine3::from_translation(position));
        let offer = offer.map(|pose| Joining::loose(AttachMode::Child, pose));
        let mut at_points = self.joinings(id, host);
        at_points.retain(|joining| ["", &joining.point, &joining.direction].contains(&point));

        let mut first_refusal = None;
        for joining in offer.into_iter().chain(at_points) {
            if joining.point.is_empty() || self.is_open(id, host, &joining) {
                match self.check_joining(id, &joining) {
                    Ok(()) => return Ok(joining),
                    Err(refusal) => _ = first_refusal.get_or_insert(refusal),
                }
            }
        }
        let message = format!("no free point of {} fits it", self.name(host));
        Err(first_refusal.unwrap_or(Reason::NoPoint.because(message)))
    }

    /// Whether no other element hangs at a joining's point, and the host's class agrees.
    fn is_open(&mut self, id: Id, host: Id, joining: &Joining) -> bool {
        let is_at_point =
            |other: Id| self.link_of(other).is_some_and(|(_, it)| it.point == joining.point);
        let is_taken = self.attached_to(host).any(|other| other != id && is_at_point(other));
        !is_taken && (joining.mode == AttachMode::Sibling || self.would_take(host, id))
    }

    /// The place at a spot of a wall, or without one the place nearest to `place`.
    fn at_wall(
        &self,
        id: Id,
        host: Id,
        place: DAffine3,
        spot: Option<(Side, f64)>,
    ) -> Result<Snap, Refusal> {
        let slot = &self.tree[host];
        let wall = Wall::of(&slot.element.content);
        let wall = wall.ok_or_else(|| Reason::Argument.because("that is no wall"))?;
        let bounds = self.form(id).and_then(|form| form.bounds());
        let bounds = bounds.ok_or_else(|| Reason::Argument.because("it has no size"))?;
        let (side, offset) =
            spot.unwrap_or_else(|| wall.nearest_place(bounds, slot.place.inverse() * place));
        let pose = wall.place(side, offset, bounds);
        let pose =
            slot.place * pose.ok_or_else(|| Reason::NoRoom.because("the wall is too short"))?;
        self.check_free(&self.load(id, pose))?;
        Ok(Snap { host, joining: Joining::loose(AttachMode::Sibling, pose) })
    }

    fn nearest_snap(&mut self, id: Id, place: DAffine3, reach: f64) -> Result<Snap, Refusal> {
        self.require(id)?;
        // The middle, because a snap may turn the element about a corner.
        let bounds = self.form(id).and_then(|form| form.bounds());
        let middle = bounds.map_or(DVec3::ZERO, |bounds| (bounds.min + bounds.max) / 2.0);
        let start = place.transform_point3(middle);
        let step = |snap: &Snap| snap.joining.pose.transform_point3(middle) - start;
        let distance = |snap: &Snap| step(snap).xz().length();
        let hosts = self.hosts_around(id, middle, start, reach);

        let at_points = |host: &Id| {
            let host = *host;
            self.joinings(id, host).into_iter().map(move |joining| Snap { host, joining })
        };
        let mut snaps: Vec<_> = hosts.iter().flat_map(at_points).collect();
        snaps.retain(|snap| distance(snap) <= reach);
        let millimetres = |length: f64| (length * 1e3).round() as u64;
        snaps.sort_by_key(|snap| [distance(snap), step(snap).y.abs()].map(millimetres));
        for snap in snaps {
            if self.is_open(id, snap.host, &snap.joining)
                && self.check_joining(id, &snap.joining).is_ok()
            {
                return Ok(snap);
            }
        }
        let walls = hosts.into_iter().filter(|host| self.tree[*host].is_wall());
        let at_walls = walls.filter_map(|wall| self.at_wall(id, wall, place, None).ok());
        let within_reach = at_walls.filter(|snap| distance(snap) <= reach);
        // Of two storeys' walls above each other, that of its own storey is meant.
        let nearest =
            within_reach.min_by_key(|it| [distance(it), step(it).y.abs()].map(millimetres));
        nearest.ok_or_else(|| Reason::NoPoint.because("no free point is within reach"))
    }

    /// The elements at which one can end up with its `middle` within `reach` of `start`.
    fn hosts_around(&self, id: Id, middle: DVec3, start: DVec3, reach: f64) -> Vec<Id> {
        const WALL_GAP: f64 = 0.02;
        let envelope = self.form(id).and_then(|form| form.envelope(None));
        let corners = envelope.into_iter().flat_map(Bounds::corners);
        let radius = corners.map(|corner| corner.distance(middle)).fold(0.0, f64::max);
        let margin = DVec3::splat(reach + radius + WALL_GAP).with_y(f64::INFINITY);
        let mut hosts = self.near(widened(Bounds { min: start, max: start }, margin));
        hosts.retain(|host| !self.tree.is_within(*host, id));
        hosts
    }

    fn take(&mut self, id: Id, Snap { host, joining }: Snap) -> Result<(), Refusal> {
        let Joining { point, own_point, mode, pose, .. } = joining;
        let is_wall = self.tree[host].is_wall();
        let parent = match mode {
            AttachMode::Child => host,
            AttachMode::Sibling if is_wall => self.floor_for(id, host),
            AttachMode::Sibling => self.tree[host].element.parent,
        };
        self.hand_over(id, parent, pose)?;
        let link = (!is_wall).then_some(Link { host: Host::Element(host), point, own_point });
        self.edit(id, |element| element.link = link);
        Ok(())
    }

    /// The parent for an element that goes against a wall: its own, unless that is an article or
    /// outside. Furniture does not belong to the storey, so else it is what holds the wall's storey.
    fn floor_for(&self, id: Id, wall: Id) -> Id {
        let parent = self.tree[id].element.parent;
        if !self.tree[id].is_outside && !self.tree[parent].element.content.has_form() {
            return parent;
        }
        let holder = self.tree[wall].element.parent;
        match &*self.tree[holder].element {
            crate::Element { content: Content::Level { .. }, parent, .. } => *parent,
            _ => holder,
        }
    }
}
