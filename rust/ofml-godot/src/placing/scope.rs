//! A node that is being placed, and what is around it.

use std::rc::Rc;

use glam::DAffine3;
use godot::prelude::*;
use ofml_planning::{Conflict, Guest, Placed, Space};
use ofml_scene::Bounds;

use crate::planning::OfmlPlanning;
use crate::tree;
use crate::upload::Built;
use crate::view::ViewerNode;

/// A node as it was when the scope was gathered.
pub struct Member {
    pub node: ViewerNode,
    pub built: Rc<Built>,
    /// In the scope's frame.
    pub pose: DAffine3,
}

impl Member {
    pub(super) fn new(mut node: ViewerNode, into_scope: DAffine3) -> Self {
        let built = node.dyn_bind_mut().view().built();
        Self { built, pose: into_scope * tree::pose(&node), node }
    }

    pub fn placed(&self) -> Placed<'_> {
        self.built.element().at(self.pose)
    }
}

/// The nearest planning around a place, or else the whole world that it is in.
pub struct Scope {
    /// From the scope's frame to the global one.
    pub frame: DAffine3,
    pub subject: Member,
    /// Those that move with the subject.
    carried: Vec<Member>,
    /// All the others that are shown.
    pub members: Vec<Member>,
    border: Option<Bounds>,
    allows_collisions: bool,
}

impl Scope {
    /// Waits for the builds of `subject` and of all around `place`.
    pub fn new(subject: &ViewerNode, place: &Gd<Node>) -> Result<Self, String> {
        let planning = tree::upwards(place).find_map(|own| own.try_cast::<OfmlPlanning>().ok());
        let root = match &planning {
            Some(planning) => planning.clone().upcast(),
            None => (tree::upwards(place).find(tree::is_viewport))
                .or_else(|| tree::upwards(place).last())
                .unwrap_or_else(|| place.clone()),
        };
        let top: Gd<Node> = (**subject).clone().upcast();
        let mut around = tree::viewers(&root);
        if tree::settle(&[&around[..], &tree::viewers(&top)].concat()) {
            if !(top.is_instance_valid() && root.is_instance_valid() && place.is_instance_valid()) {
                return Err("a node was freed while it was built".into());
            }
            around = tree::viewers(&root);
        }
        let frame =
            planning.as_ref().map_or(DAffine3::IDENTITY, |own| tree::pose(&own.clone().upcast()));
        let members = |nodes: Vec<ViewerNode>| -> Vec<Member> {
            let others = nodes.into_iter().filter(|own| own != subject && tree::is_shown(own));
            others.map(|own| Member::new(own, frame.inverse())).collect()
        };
        around.retain(|own| !top.is_ancestor_of(&**own));
        let (border, allows_collisions) =
            planning.map(|own| own.bind().limits()).unwrap_or_default();
        Ok(Self {
            frame,
            subject: Member::new(subject.clone(), frame.inverse()),
            carried: members(tree::viewers(&top)),
            members: members(around),
            border,
            allows_collisions,
        })
    }

    /// The scope around the subject itself.
    pub fn around(subject: &ViewerNode) -> Result<Self, String> {
        Self::new(subject, &(**subject).clone().upcast())
    }

    pub fn space(&self) -> Space<'_> {
        let elements = self.members.iter().map(Member::placed).collect();
        Space { elements, border: self.border, allows_collisions: self.allows_collisions }
    }

    pub fn guest(&self) -> Guest<'_> {
        let into_subject = self.subject.pose.inverse();
        let carried =
            self.carried.iter().map(|own| own.built.element().at(into_subject * own.pose));
        Guest { element: self.subject.built.element(), carried: carried.collect() }
    }

    /// Whether the subject may stand at a pose in the scope's frame.
    pub fn check(&self, pose: DAffine3) -> Result<(), String> {
        if !(pose.is_finite() && pose.inverse().is_finite()) {
            return Err("that is no place".into());
        }
        self.space().conflict(&self.guest(), pose).map_or(Ok(()), |own| Err(self.explain(own)))
    }

    pub fn explain(&self, conflict: Conflict) -> String {
        match conflict {
            Conflict::Border => "it would reach beyond the border".into(),
            Conflict::Collision(other) => {
                format!("it would collide with {}", self.members[other].node.get_name())
            }
        }
    }

    /// Puts the subject at a pose in the scope's frame.
    pub fn place(&self, pose: DAffine3) {
        tree::set_pose(&self.subject.node, self.frame * pose);
    }
}

pub fn find_collision(node: ViewerNode) -> Option<Gd<Node3D>> {
    let scope = Scope::around(&node).ok()?;
    let space = Space { elements: scope.space().elements, ..Space::default() };
    match space.conflict(&scope.guest(), scope.subject.pose)? {
        Conflict::Collision(other) => Some((*scope.members[other].node).clone()),
        Conflict::Border => None,
    }
}
