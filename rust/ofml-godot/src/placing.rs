//! The calls that put a node among others, in the engine's terms.

use std::rc::Rc;

use glam::DVec3;
use godot::prelude::*;
use ofml_planning::{Hit, Id, Planning, Reason, Refusal, Side, Snap};
use ofml_scene::MaterialRef;

use crate::member::{self, MemberNode};
use crate::stage::Stage;
use crate::{convert, tree};

fn stage_of(node: &Gd<Node3D>) -> Result<Rc<Stage>, Refusal> {
    Stage::around(&node.clone().upcast())
}

/// Keeps an outcome where the node's `get_refusal()` finds it, and says whether all went well.
pub fn conclude(node: &Gd<Node3D>, outcome: Result<(), Refusal>) -> bool {
    let is_done = outcome.is_ok();
    let alive = node.is_instance_valid().then(|| node.clone().upcast());
    if let Some(mut member) = alive.as_ref().and_then(member::of) {
        member.dyn_bind_mut().presence().refusal.keep(outcome);
    }
    is_done
}

/// Gives the stage of a host a command about a guest and the host.
fn with_host(
    guest: &Gd<Node3D>,
    host: Option<Gd<Node3D>>,
    command: impl FnOnce(&mut Planning, Id, Id) -> Result<(), Refusal>,
) -> Result<(), Refusal> {
    let host = host.ok_or_else(|| Reason::Argument.because("there is nothing to attach it to"))?;
    let stage = stage_of(&host)?;
    if member::element(&host.clone().upcast()).is_none() {
        return Err(Reason::Argument.because(format!("{} is no article", host.get_name())));
    }
    let nodes = [Some(guest.clone()), Some(host)];
    if guest.get_parent().as_ref().and_then(member::element).is_some() {
        let home = stage_of(guest)?;
        if !Rc::ptr_eq(&home, &stage) {
            home.command(&nodes[..1], |planning, ids| planning.check_release(ids[0]))?;
        }
    }
    stage.command(&nodes, |planning, ids| command(planning, ids[0], ids[1]))
}

pub fn attach(guest: &Gd<Node3D>, host: Option<Gd<Node3D>>, point: &str) -> Result<(), Refusal> {
    with_host(guest, host, |planning, guest, host| planning.attach(guest, host, point))
}

pub fn place_at_wall(
    guest: &Gd<Node3D>,
    wall: Gd<Node3D>,
    side: Side,
    offset: f64,
) -> Result<(), Refusal> {
    with_host(guest, Some(wall), |planning, id, wall| {
        planning.place_at_wall(id, wall, side, offset)
    })
}

pub fn snap(node: &Gd<Node3D>, reach: f64) -> Result<(), Refusal> {
    stage_of(node)?.command(&[Some(node.clone())], |planning, ids| planning.snap(ids[0], reach))
}

/// Brings the planning of a node up to date with what has been done to its nodes.
pub fn complete(node: &Gd<Node3D>) {
    ask(node, |planning, _| {
        planning.complete();
        Some(())
    });
}

/// Asks the stage of a node a question about it.
fn ask<T>(
    node: &Gd<Node3D>,
    question: impl FnOnce(&mut Planning, Id) -> Option<T>,
) -> Option<(Rc<Stage>, T)> {
    let stage = stage_of(node).ok()?;
    let answer =
        stage.command(&[Some(node.clone())], |planning, ids| Ok(question(planning, ids[0])));
    Some((stage, answer.ok()??))
}

pub fn find_snap(node: &Gd<Node3D>, at: Transform3D, reach: f64) -> Option<VarDictionary> {
    let frame = stage_of(node).ok()?.frame();
    let place = frame.inverse() * convert::affine(at);
    let (stage, Snap { host, joining }) = ask(node, |it, id| it.find_snap(id, place, reach))?;
    Some(vdict! {
        "host" => &stage.node(host)?.to_variant(),
        "point" => &*joining.point,
        "own_point" => &*joining.own_point,
        "mode" => joining.mode.as_str(),
        "transform" => convert::transform(frame * joining.pose),
    })
}

pub fn find_collision(node: &Gd<Node3D>) -> Option<Gd<Node3D>> {
    let (stage, other) = ask(node, Planning::find_collision)?;
    stage.node(other)
}

/// It waits for no build, so that it can be asked in each frame.
pub fn host(node: &Gd<Node3D>) -> Option<Gd<Node3D>> {
    let node: Gd<Node> = node.clone().upcast();
    member::of(&node)?.dyn_bind_mut().presence().attachment.as_ref()?;
    let stage = Stage::around(&node).ok()?;
    stage.node(stage.configure(&node, Planning::host)??)
}

fn ray(from: Vector3, direction: Vector3) -> [DVec3; 2] {
    [convert::position(from), convert::position(direction).normalize_or_zero()]
}

/// Describes the first hit on one node.
pub fn pick(node: &Gd<Node3D>, from: Vector3, direction: Vector3) -> Option<VarDictionary> {
    let node = member::of(&node.clone().upcast())?;
    let ray = ray(from, direction);
    first_hit(&node, ray).map(|(part, hit)| describe(node, part, hit, ray))
}

/// Describes the first hit on any element from `root` down.
pub fn pick_below(root: &Gd<Node>, from: Vector3, direction: Vector3) -> Option<VarDictionary> {
    let stage = Stage::around(root).ok()?;
    stage.refresh();
    let ray = ray(from, direction);
    let into_stage = stage.frame().inverse();
    let on_stage = [into_stage.transform_point3(ray[0]), into_stage.transform_vector3(ray[1])];
    let (node, part, hit) = stage.planning().first_hit(on_stage, |id| {
        let node: Gd<Node> = stage.node(id)?.upcast();
        let is_below = root.is_instance_valid() && (node == *root || root.is_ancestor_of(&node));
        let node = member::element(&node).filter(|_| is_below)?;
        let (part, hit) = first_hit(&node, ray)?;
        Some((hit.distance, (node, part, hit)))
    })?;
    Some(describe(node, part, hit, ray))
}

fn first_hit(node: &MemberNode, ray: [DVec3; 2]) -> Option<(usize, Hit)> {
    let form = node.clone().dyn_bind_mut().view().built().form();
    tree::is_shown(node).then(|| form.first_hit(member::shown_parts(node), ray))?
}

fn describe(mut node: MemberNode, part: usize, hit: Hit, ray: [DVec3; 2]) -> VarDictionary {
    let object = node.to_variant();
    let mut member = node.dyn_bind_mut();
    let view = member.view();
    let joint = view.joints().moving(view.model(), part).unwrap_or_default();
    let part = &view.model().parts[part].part;
    vdict! {
        "node" => &object,
        "part" => &*part.path,
        "kind" => part.kind,
        "layer" => part.layer.as_deref().unwrap_or_default(),
        "material" => &*part.material.as_ref().map(MaterialRef::name).unwrap_or_default(),
        "joint" => joint,
        "position" => convert::point(ray[0] + ray[1] * hit.distance),
        "normal" => convert::point(hit.normal),
        "distance" => hit.distance,
    }
}
