//! What a node's class has to say about planning. A node without one agrees to everything.

use glam::{DAffine3, DVec3};
use godot::prelude::*;
use ofml_catalog::{Article, Move};
use ofml_scene::{PackageName, QualifiedName};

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

fn class_of(node: &Gd<Node3D>) -> QualifiedName {
    let own = ask(node, Article::class).flatten();
    own.unwrap_or_else(|| PackageName::new("ofml", "oi").qualify("OiOdbPlElement"))
}

fn id(node: &Gd<Node3D>) -> i64 {
    node.instance_id().to_i64()
}

/// Where the host's `checkAdd` puts the guest, in the host's frame.
pub fn check_add(host: &ViewerNode, guest: &ViewerNode) -> Option<DVec3> {
    let class = class_of(guest);
    ask(host, |article| article.check_add(&class))?
}

/// Whether the host's `CREATE_ELEMENT` rules would let the guest be its child.
pub fn would_take(host: &ViewerNode, guest: &ViewerNode) -> bool {
    let class = class_of(guest);
    ask(host, |article| article.would_take(id(guest), &class)).unwrap_or(true)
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
    let class = class_of(node);
    host.and_then(|host| ask(&host, |article| article.take_element(id(node), &class)));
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
    let is_attached = |own: &ViewerNode| own.clone().dyn_bind_mut().view().link.is_some();
    let children = host.get_children();
    for guest in children.iter_shared().filter_map(|own| view::of(&own)).filter(is_attached) {
        let class = class_of(&guest);
        ask(&host.clone().upcast(), |article| article.take_element(id(&guest), &class));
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
    ask(node, |article| article.shift(from, motion, &mut *is_free))
        .unwrap_or_else(|| Some(motion.applied_to(from)).filter(|pose| is_free(*pose)))
}

/// Picks a part at a point in the node's frame, and says whether that selects the node.
pub fn pick(node: &Gd<Node3D>, part: &str, point: DVec3) -> bool {
    ask(node, |article| article.pick(part, point)).unwrap_or(true)
}

pub fn unpick(node: &Gd<Node3D>) {
    ask(node, Article::unpick);
}
