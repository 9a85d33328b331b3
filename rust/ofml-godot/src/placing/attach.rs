//! Finds where a node attaches, and puts it there.

use glam::{DAffine3, Vec3Swizzles};
use godot::prelude::*;
use ofml_planning::{Joining, Side, Snap, Wall};
use ofml_scene::AttachMode;

use super::{Scope, link};
use crate::article::rules;
use crate::planning::OfmlWall;
use crate::view::{self, ViewerNode};
use crate::{convert, tree};

/// A free place at a host.
pub struct Place {
    host: ViewerNode,
    /// Its pose is global.
    joining: Joining,
}

impl Place {
    fn new(scope: &Scope, host: usize, joining: Joining) -> Self {
        let joining = Joining { pose: scope.frame * joining.pose, ..joining };
        Self { host: scope.members[host].node.clone(), joining }
    }

    pub fn describe(&self) -> VarDictionary {
        vdict! {
            "host" => &self.host.to_variant(),
            "point" => &*self.joining.point,
            "own_point" => &*self.joining.own_point,
            "mode" => self.joining.mode.as_str(),
            "transform" => convert::transform(self.joining.pose),
        }
    }

    fn take(self, guest: &ViewerNode) -> Result<(), String> {
        let Self { host, joining: Joining { point, own_point, mode, pose, .. } } = self;
        let parent = match (mode, wall_of(&host)) {
            (AttachMode::Child, _) => Some((*host).clone().upcast()),
            // Furniture does not belong to the storey, so it joins a wall's planning.
            (_, Some(_)) => crate::planning::floor_for(guest, &host),
            (AttachMode::Sibling, None) => host.get_parent(),
        };
        if let Some(parent) = parent {
            rules::change_parent(guest, &parent)?;
        }
        tree::set_pose(guest, pose);
        match wall_of(&host) {
            Some(_) => guest.clone().dyn_bind_mut().view().link = None,
            None => link::join(guest, &host, point, own_point),
        }
        Ok(())
    }
}

/// A place that no attach point names.
fn loose(mode: AttachMode, pose: DAffine3) -> Joining {
    Joining { point: String::new(), direction: String::new(), own_point: String::new(), mode, pose }
}

fn wall_of(node: &ViewerNode) -> Option<Wall> {
    (**node).clone().try_cast::<OfmlWall>().ok().map(|wall| wall.bind().wall())
}

/// The scope around a host, and the host's index in it.
fn scope_of(guest: &ViewerNode, host: Option<Gd<Node3D>>) -> Result<(Scope, usize), String> {
    let host = host.ok_or("there is nothing to attach it to")?.upcast();
    let viewer = view::of(&host).ok_or_else(|| format!("{} is no article", host.get_name()))?;
    let scope = Scope::new(guest, &host)?;
    let index = scope.members.iter().position(|member| member.node == viewer);
    let index = index.ok_or_else(|| format!("{} is hidden or moves with it", host.get_name()))?;
    Ok((scope, index))
}

/// Whether a joining is open to the guest: no other node hangs there, and the host's class agrees.
fn is_open(scope: &Scope, host: usize, joining: &Joining) -> bool {
    let (host, guest) = (&scope.members[host], &scope.subject.node);
    let is_taken =
        |(link, other): &(link::Link, ViewerNode)| link.point == joining.point && other != guest;
    !link::followers(host).iter().any(is_taken)
        && (joining.mode == AttachMode::Sibling || rules::would_take(&host.node, guest))
}

pub fn attach(guest: ViewerNode, host: Option<Gd<Node3D>>, point: &str) -> Result<(), String> {
    let (scope, host) = scope_of(&guest, host)?;
    let member = &scope.members[host];
    if wall_of(&member.node).is_some() {
        return at_wall(&scope, host, scope.subject.pose, None)?.take(&guest);
    }
    let offered = rules::check_add(&member.node, &guest).filter(|_| point.is_empty());
    let offered = offered.map(|position| member.pose * DAffine3::from_translation(position));
    let is_wanted = |joining: &Joining| {
        ["", &joining.point, &joining.direction].contains(&point) && is_open(&scope, host, joining)
    };
    let joining = match offered.map(|pose| scope.check(pose).map(|()| pose)) {
        Some(Ok(pose)) => loose(AttachMode::Child, pose),
        blocked => scope.space().attach(host, &scope.guest(), is_wanted).map_err(|conflict| {
            (blocked.and_then(Result::err).or(conflict.map(|own| scope.explain(own))))
                .unwrap_or_else(|| format!("no free point of {} fits it", member.node.get_name()))
        })?,
    };
    Place::new(&scope, host, joining).take(&guest)
}

/// Puts a node with its back to a side of a wall, `offset` from that side's left end.
pub fn against_wall(guest: ViewerNode, wall: Gd<Node3D>, spot: (Side, f64)) -> Result<(), String> {
    let (scope, wall) = scope_of(&guest, Some(wall))?;
    at_wall(&scope, wall, scope.subject.pose, Some(spot))?.take(&guest)
}

/// The place at a spot of a wall, or without one the place nearest to `pose`.
fn at_wall(
    scope: &Scope,
    host: usize,
    pose: DAffine3,
    spot: Option<(Side, f64)>,
) -> Result<Place, String> {
    let member = &scope.members[host];
    let wall = wall_of(&member.node).ok_or("that is no wall")?;
    let bounds = scope.subject.built.element().bounds().ok_or("it has no size")?;
    let (side, offset) =
        spot.unwrap_or_else(|| wall.nearest_place(bounds, member.pose.inverse() * pose));
    let pose = member.pose * wall.place(side, offset, bounds).ok_or("the wall is too short")?;
    scope.check(pose)?;
    Ok(Place::new(scope, host, loose(AttachMode::Sibling, pose)))
}

/// Attach points win over walls, so that a row along a wall stays closed.
pub fn find_snap(guest: ViewerNode, global: DAffine3, reach: f64) -> Option<Place> {
    let scope = Scope::around(&guest).ok()?;
    let pose = scope.frame.inverse() * global;
    let is_wanted = |snap: &Snap| is_open(&scope, snap.host, &snap.joining);
    if let Some(snap) = scope.space().nearest_snap(&scope.guest(), pose, reach, is_wanted) {
        return Some(Place::new(&scope, snap.host, snap.joining));
    }
    let middle = scope.subject.built.element().bounds().map(|own| (own.min + own.max) / 2.0)?;
    let distance = |place: &Place| {
        (place.joining.pose.transform_point3(middle) - global.transform_point3(middle))
            .xz()
            .length()
    };
    let places = (0..scope.members.len()).filter_map(|host| at_wall(&scope, host, pose, None).ok());
    places.filter(|own| distance(own) <= reach).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

pub fn snap(guest: ViewerNode, reach: f64) -> Result<(), String> {
    let place = find_snap(guest.clone(), tree::pose(&guest), reach);
    place.ok_or("no free point is within reach")?.take(&guest)
}
