//! What a node's class has to say about planning. A node without one agrees to everything.

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use godot::prelude::*;
use ofml_catalog::{Article, Move, Neighbour, Surroundings};

use super::OfmlArticle;
use crate::tree;
use crate::view::{self, ViewerNode};

/// Asks a node's article, and passes on what that has changed and said.
fn ask<T>(node: &Gd<Node3D>, question: impl FnOnce(&mut Article) -> T) -> Option<T> {
    let mut node = node.clone().try_cast::<OfmlArticle>().ok()?;
    let mut node = node.bind_mut();
    let before = node.state();
    let answer = node.instance().ask(question)?;
    node.adopt_changes(&before);
    Some(answer)
}

fn neighbour(node: &Gd<Node3D>) -> Neighbour {
    let likeness = ask(node, Article::likeness).map(Arc::new);
    Neighbour { id: id(node), pose: DAffine3::IDENTITY, likeness, bounds: None }
}

fn id(node: &Gd<Node3D>) -> u64 {
    node.instance_id().to_i64() as u64
}

/// The nodes that are attached to a node as children.
fn elements(host: &Gd<Node3D>) -> Vec<Neighbour> {
    let is_attached = |node: &ViewerNode| node.clone().dyn_bind_mut().view().link.is_some();
    let children = host.get_children();
    let guests = children.iter_shared().filter_map(|child| view::of(&child)).filter(is_attached);
    guests.map(|guest| neighbour(&guest)).collect()
}

/// Where the host's `checkAdd` puts the guest, in the host's frame.
pub fn check_add(host: &ViewerNode, guest: &ViewerNode) -> Option<DVec3> {
    let guest = neighbour(guest);
    ask(host, |article| article.check_add(&guest))?
}

/// Whether the host's `CREATE_ELEMENT` rules would let the guest be its child.
pub fn would_take(host: &ViewerNode, guest: &ViewerNode) -> bool {
    let guest = neighbour(guest);
    ask(host, |article| article.would_take(&guest)).unwrap_or(true)
}

/// Runs the element rules of the article that a node leaves and of the one that it joins, and
/// moves it if both agree.
pub fn change_parent(node: &ViewerNode, parent: &Gd<Node>) -> Result<(), String> {
    if node.get_parent().as_ref() == Some(parent) {
        return Ok(());
    }
    let host = view::of(parent);
    if host.as_ref().is_some_and(|host| !would_take(host, node)) {
        return Err(format!("{} does not take it", parent.get_name()));
    }
    leave_parent(node)?;
    tree::adopt(parent, node);
    let guest = neighbour(node);
    host.and_then(|host| ask(&host, |article| article.take_element(&guest)));
    Ok(())
}

/// Runs the `REMOVE_ELEMENT` rules of the article that a node is the child of.
pub fn leave_parent(node: &Gd<Node3D>) -> Result<(), String> {
    let Some(host) = node.get_parent().as_ref().and_then(view::of) else { return Ok(()) };
    match ask(&host, |article| article.release_element(id(node))) {
        Some(false) => Err(format!("{} does not let it go", host.get_name())),
        _ => Ok(()),
    }
}

/// Tells a new instance of the nodes that are attached to it as children.
pub(super) fn take_children(host: &Gd<OfmlArticle>) {
    let host = host.clone().upcast();
    for guest in elements(&host) {
        ask(&host, |article| article.take_element(&guest));
    }
}

pub fn is_removable(node: &Gd<Node3D>) -> bool {
    ask(node, Article::is_removable).unwrap_or(true)
}

/// Where a move from the rigid pose `from` ends, if the class and `is_free` allow it.
pub fn shift(
    node: &Gd<Node3D>,
    from: DAffine3,
    motion: Move,
    is_free: &mut dyn FnMut(DAffine3) -> bool,
) -> Option<DAffine3> {
    let surroundings = Surroundings { pose: from, elements: elements(node), ..Default::default() };
    let shift = |article: &mut Article| {
        article.meet(&surroundings);
        let before = article.checkpoint();
        let pose = article.shift(motion).filter(|pose| is_free(*pose));
        if pose.is_none() {
            article.return_to(before);
        }
        pose
    };
    ask(node, shift).unwrap_or_else(|| Some(motion.applied_to(from)).filter(|pose| is_free(*pose)))
}

/// Picks a part at a point in the node's frame, and says whether that selects the node.
pub fn pick(node: &Gd<Node3D>, part: &str, point: DVec3) -> bool {
    ask(node, |article| article.pick(part, point)).unwrap_or(true)
}

pub fn unpick(node: &Gd<Node3D>) {
    ask(node, Article::unpick);
}
