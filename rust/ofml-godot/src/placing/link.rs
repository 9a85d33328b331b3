//! What an attached node remembers of its host, and how the two keep together.
//!
//! A link holds only while its two points meet. So moving a node away ends it with no further
//! step, and undoing that move brings it back.

use glam::DAffine3;
use godot::prelude::*;

use super::scope::Member;
use crate::convert::Settings;
use crate::tree;
use crate::upload::Built;
use crate::view::{self, ViewerNode};

#[derive(Clone)]
pub struct Link {
    host: Host,
    /// Both are empty where the host's class has chosen the place.
    pub point: String,
    pub own_point: String,
}

#[derive(Clone)]
enum Host {
    /// As it was loaded, until the node is found.
    Path(NodePath),
    /// It may be renamed or moved, so the path is made only for saving.
    Node(InstanceId),
}

impl Link {
    pub fn load(saved: &Settings) -> Option<Self> {
        let text = |key: &str| saved.0.get(key).map(|value| value.to_string());
        Some(Self {
            host: Host::Path((&text("to")?).into()),
            point: text("point").unwrap_or_default(),
            own_point: text("own_point").unwrap_or_default(),
        })
    }

    /// Empty if the host is gone.
    pub fn save(&self, from: &Node3D) -> Settings {
        let path = match &self.host {
            Host::Path(path) => Some(path.clone()),
            Host::Node(id) => Gd::<Node>::try_from_instance_id(*id).ok().and_then(|host| {
                let top = tree::upwards(&from.get_parent()?).last();
                (top == tree::upwards(&host).last()).then(|| from.get_path_to(&host))
            }),
        };
        let entries = |path: NodePath| {
            vdict! { "to" => &path, "point" => &*self.point, "own_point" => &*self.own_point }
        };
        Settings(path.map(entries).unwrap_or_default())
    }

    /// Whether it holds between two nodes as they are placed.
    fn holds(&self, host: &Member, guest: &Member) -> bool {
        match self.point.is_empty() {
            true => guest.node.get_parent() == Some((*host.node).clone().upcast()),
            false => host.placed().meets(&self.point, &guest.placed(), &self.own_point),
        }
    }
}

/// Makes `guest` follow `host`.
pub(super) fn join(guest: &ViewerNode, host: &ViewerNode, point: String, own_point: String) {
    let link = Link { host: Host::Node(host.instance_id()), point, own_point };
    guest.clone().dyn_bind_mut().view().link = Some(link);
    let mut host = host.clone();
    let mut host = host.dyn_bind_mut();
    let followers = &mut host.view().followers;
    followers.retain(|id| *id != guest.instance_id() && id.lookup_validity());
    followers.push(guest.instance_id());
}

/// A node's link with its host, whether or not it holds.
fn linked(node: &ViewerNode) -> Option<(Link, ViewerNode)> {
    let link = node.clone().dyn_bind_mut().view().link.clone()?;
    let host = match &link.host {
        Host::Node(id) => view::by_id(*id)?,
        Host::Path(path) => {
            let host = view::of(&node.get_node_or_null(path)?).filter(|host| host != node)?;
            join(node, &host, link.point.clone(), link.own_point.clone());
            host
        }
    };
    Some((link, host))
}

fn member(node: &ViewerNode) -> Member {
    Member::new(node.clone(), DAffine3::IDENTITY)
}

/// The node that this one is attached to.
pub fn host(node: &ViewerNode) -> Option<ViewerNode> {
    let (link, host) = linked(node)?;
    link.holds(&member(&host), &member(node)).then_some(host)
}

/// The nodes whose links with `host` hold.
pub(super) fn followers(host: &Member) -> Vec<(Link, ViewerNode)> {
    let ids = host.node.clone().dyn_bind_mut().view().followers.clone();
    let attached = |guest: ViewerNode| {
        let (link, own) = linked(&guest)?;
        (own == host.node && link.holds(host, &member(&guest))).then_some((link, guest))
    };
    ids.into_iter().filter_map(view::by_id).filter_map(attached).collect()
}

/// Closes the gaps that a node has opened by changing from `before` to what it shows now.
pub fn follow(node: &ViewerNode, before: &std::rc::Rc<Built>) {
    let (now, own_link) = (member(node), linked(node));
    if now.built.model.attach_points == before.model.attach_points {
        return;
    }
    let old = Member { built: before.clone(), ..member(node) };
    let own_link = own_link.filter(|(link, host)| link.holds(&member(host), &old));

    // Who is attached to whom is settled first, because moving one node parts it from the next.
    let mut moves = Vec::from_iter(own_link.clone().map(|(link, host)| (link, host, node.clone())));
    let mut seen = vec![node.instance_id()];
    seen.extend(own_link.map(|(_, host)| host.instance_id()));
    let mut hosts = vec![old];
    while let Some(host) = hosts.pop() {
        for (link, guest) in followers(&host) {
            if !seen.contains(&guest.instance_id()) {
                seen.push(guest.instance_id());
                hosts.push(member(&guest));
                moves.push((link, host.node.clone(), guest));
            }
        }
    }
    for (link, host, guest) in moves {
        let (host, guest) = (member(&host), member(&guest));
        let joining = host.placed().joining(&link.point, guest.built.element(), &link.own_point);
        // A guest that the user has turned about the point keeps its turn.
        let own = guest.built.model.attach_points.iter().find(|own| own.name == link.own_point);
        if let Some((joining, own)) = joining.zip(own) {
            let [wanted, actual] =
                [joining.pose, guest.pose].map(|pose| pose.transform_point3(own.position));
            tree::set_pose(&guest.node, DAffine3::from_translation(wanted - actual) * guest.pose);
        }
    }
}
