//! A node's `attachment` property: its link as scenes save it.

use godot::prelude::*;

use crate::convert::Settings;
use crate::tree;

#[derive(Clone, PartialEq)]
pub struct Attachment {
    pub host: HostNode,
    pub point: String,
    pub own_point: String,
}

#[derive(Clone, PartialEq)]
pub enum HostNode {
    /// As it was loaded, until the node is found.
    Path(String),
    /// It may be renamed or moved, so the path is made only for saving.
    Found(InstanceId),
}

impl Attachment {
    pub fn load(saved: &Settings) -> Option<Self> {
        let text = |key: &str| saved.0.get(key).map(|value| value.to_string());
        Some(Self {
            host: HostNode::Path(text("to")?),
            point: text("point").unwrap_or_default(),
            own_point: text("own_point").unwrap_or_default(),
        })
    }

    /// Looks for the host of `node`, unless that has been found.
    pub fn resolve(&mut self, node: &Gd<Node3D>) {
        let HostNode::Path(path) = &self.host else { return };
        let path = NodePath::from(path);
        if node.is_inside_tree() || !path.is_absolute() {
            let host = node.get_node_or_null(&path).as_ref().and_then(super::element);
            if let Some(host) = host.filter(|host| host.instance_id() != node.instance_id()) {
                self.host = HostNode::Found(host.instance_id());
            }
        }
    }

    /// Empty if the host is gone.
    pub fn save(&self, node: &Node3D) -> Settings {
        let path = match &self.host {
            HostNode::Path(path) => Some(NodePath::from(path)),
            HostNode::Found(id) => Gd::<Node>::try_from_instance_id(*id).ok().and_then(|host| {
                let top = tree::upwards(&node.get_parent()?).last();
                (top == tree::upwards(&host).last()).then(|| node.get_path_to(&host))
            }),
        };
        let entries = |path: NodePath| {
            vdict! { "to" => &path, "point" => &*self.point, "own_point" => &*self.own_point }
        };
        Settings(path.map(entries).unwrap_or_default())
    }
}
