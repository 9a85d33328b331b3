//! The changes that a planning checks (OFML 2.0 section 8.1). An error is the reason for a refusal.

use glam::{DAffine3, DVec3};
use godot::prelude::*;
use ofml_catalog::Move;
use ofml_planning::Space;
use ofml_scene::{Bounds, Severity};

use super::{OfmlLevel, OfmlPlanning};
use crate::article::rules;
use crate::placing::{self, Scope};
use crate::tree;
use crate::view::{self, ViewerNode};

type Planning = Gd<OfmlPlanning>;

fn viewer(node: Option<Gd<Node3D>>) -> Result<ViewerNode, String> {
    node.and_then(|node| view::of(&node.upcast())).ok_or_else(|| "that is no article".into())
}

fn element(planning: &Planning, node: Option<Gd<Node3D>>) -> Result<ViewerNode, String> {
    let node = viewer(node)?;
    let is_own = planning.is_ancestor_of(&*node);
    if is_own { Ok(node) } else { Err(format!("{} is not in this planning", node.get_name())) }
}

/// The parent for a node that goes against a wall: its own, unless that is an article or in
/// another planning; else what holds the wall's storey.
pub fn floor_for(node: &ViewerNode, wall: &ViewerNode) -> Option<Gd<Node>> {
    let planning = |of: &Gd<Node>| tree::upwards(of).find(|own| own.is_class("OfmlPlanning"));
    let above = wall.get_parent()?;
    let own = node.get_parent().filter(|own| view::of(own).is_none());
    own.filter(|own| planning(own) == planning(&above)).or_else(|| {
        let storey = above.clone().try_cast::<OfmlLevel>().ok();
        storey.and_then(|own| own.get_parent()).or(Some(above))
    })
}

pub fn add(planning: &Planning, node: Option<Gd<Node3D>>) -> Result<(), String> {
    let mut node = viewer(node)?;
    if node.get_parent().is_some() {
        return Err(format!("{} has a parent already", node.get_name()));
    }
    let borrows_catalog = node.dyn_bind().catalog().is_none();
    if borrows_catalog {
        let catalog = planning.bind().catalog.clone().ok_or("the planning has no catalog")?;
        node.set("catalog", &catalog.to_variant());
    }
    let outcome = insert(planning, node.clone());
    if outcome.is_err() && borrows_catalog && node.is_instance_valid() {
        node.set("catalog", &Variant::nil());
    }
    outcome
}

fn insert(planning: &Planning, node: ViewerNode) -> Result<(), String> {
    let root = planning.clone().upcast();
    let scope = Scope::new(&node, &root)?;
    let model = &scope.subject.built.model;
    if model.parts.is_empty() {
        let fault = model.diagnostics.iter().rfind(|own| own.severity == Severity::Error);
        return Err(fault.map_or("it shows nothing".into(), ToString::to_string));
    }
    let selected = planning.bind().get_selected();
    if placing::attach(node.clone(), selected, "").is_err() {
        let pose = vacancy(&scope).ok_or("there is no room for it")?;
        tree::adopt(&root, &node);
        scope.place(pose);
    }
    planning.clone().emit_signal("element_added", &[node.to_variant()]);
    Ok(())
}

/// Without a border, the first gap between the walls is tried before the place beside them.
fn vacancy(scope: &Scope) -> Option<DAffine3> {
    let walls = scope.members.iter().filter(|own| own.node.is_class("OfmlWall"));
    let room = walls.filter_map(|wall| wall.placed().bounds()).reduce(Bounds::union);
    let room = Space { border: scope.space().border.or(room), ..scope.space() };
    room.vacancy(&scope.guest()).or_else(|| scope.space().vacancy(&scope.guest()))
}

pub fn shift(planning: &Planning, node: Option<Gd<Node3D>>, motion: Move) -> Result<(), String> {
    let node = element(planning, node)?;
    let scope = Scope::around(&node)?;
    // A class knows only rigid frames, so a node's scale goes around it.
    let (scale, turn, origin) = scope.subject.pose.to_scale_rotation_translation();
    let (from, scale) =
        (DAffine3::from_rotation_translation(turn, origin), DAffine3::from_scale(scale));
    let mut reason = "its class does not allow that".to_owned();
    let mut is_free =
        |pose: DAffine3| scope.check(pose * scale).map_err(|why| reason = why).is_ok();
    let pose = rules::shift(&node, from, motion, &mut is_free).ok_or(reason)?;
    scope.place(pose * scale);
    Ok(())
}

pub fn place(planning: &Planning, node: Option<Gd<Node3D>>, pose: DAffine3) -> Result<(), String> {
    let node = element(planning, node)?;
    let scope = Scope::around(&node)?;
    scope.check(pose)?;
    if node.get_parent().as_ref().and_then(view::of).is_some() {
        rules::change_parent(&node, &planning.clone().upcast())?;
    }
    scope.place(pose);
    Ok(())
}

pub fn remove(planning: &Planning, node: Option<Gd<Node3D>>) -> Result<(), String> {
    let node = element(planning, node)?;
    if !rules::is_removable(&node) {
        return Err("its class does not allow that".into());
    }
    rules::leave_parent(&node)?;
    discard(planning, node.into_gd());
    Ok(())
}

/// Frees a node without asking anyone.
pub(super) fn discard(planning: &Planning, mut node: Gd<Node3D>) {
    for element in tree::viewers(&node.clone().upcast()) {
        if element.is_instance_valid() && planning.bind().selected == Some(element.instance_id()) {
            OfmlPlanning::set_selected(planning, None);
        }
        if element.is_instance_valid() {
            planning.clone().emit_signal("element_removing", &[element.to_variant()]);
        }
    }
    if node.is_instance_valid() {
        node.get_parent().into_iter().for_each(|mut parent| parent.remove_child(&node));
        node.queue_free();
    }
}

pub fn select(
    planning: &Planning,
    node: Option<Gd<Node3D>>,
    part: &str,
    position: DVec3,
) -> Result<(), String> {
    let node = node.map(|node| element(planning, Some(node))).transpose()?;
    if let Some(node) = &node
        && !rules::pick(node, part, tree::pose(node).inverse().transform_point3(position))
    {
        return Err(format!("{} cannot be selected", node.get_name()));
    }
    OfmlPlanning::set_selected(planning, node.map(ViewerNode::into_gd));
    Ok(())
}
