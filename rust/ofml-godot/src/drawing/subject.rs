//! A node as something to draw.

use std::rc::Rc;
use std::sync::Arc;

use glam::DAffine3;
use godot::prelude::*;
use ofml_catalog::{Exhibit, FloorPlan};
use ofml_scene::Mark;

use crate::builds::Source;
use crate::tree;
use crate::upload::Built;
use crate::view::{self, Style, ViewerNode};

pub(super) struct Subject {
    node: ViewerNode,
    source: Arc<Source>,
    built: Rc<Built>,
    style: Rc<Style>,
    /// From the global frame to the drawing's.
    frame: DAffine3,
    /// In the drawing's frame.
    pub pose: DAffine3,
}

impl Subject {
    /// Those of the nodes that are shown, in the frame of `root`.
    pub fn gather(root: &Gd<Node>, nodes: Vec<ViewerNode>) -> Vec<Self> {
        let spatial = root.is_instance_valid().then(|| root.clone().try_cast().ok()).flatten();
        let frame = spatial.map_or(DAffine3::IDENTITY, |own| tree::pose(&own).inverse());
        let subject = |mut node: ViewerNode| {
            let session = node.dyn_bind().catalog()?.bind().session().clone();
            let built = node.dyn_bind_mut().view().built();
            let (source, style) = (session.source(), session.style());
            Some(Self { source, built, style, frame, pose: frame * tree::pose(&node), node })
        };
        nodes.into_iter().filter(|node| tree::is_shown(node)).filter_map(subject).collect()
    }

    /// Whether the two have the same plan in the same place.
    pub fn looks_like(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.built, &other.built)
            && Rc::ptr_eq(&self.style, &other.style)
            && self.pose == other.pose
    }

    pub fn exhibit(&self) -> Option<Exhibit<'_>> {
        let parts = view::shown_parts(&self.node).into_iter();
        let parts = parts.map(|(index, global)| (index, self.frame * global)).collect();
        Some(Exhibit {
            parts,
            ..Exhibit::new(self.source.opened().ok()?, &self.built.model, self.pose)
        })
    }

    pub fn plan(&self) -> &FloorPlan {
        let model = &self.built.model;
        let make =
            || self.source.opened().map(|own| crate::workers::start().run(|| own.plan(model)));
        self.built.plan.get_or_init(|| make().unwrap_or_default())
    }

    /// Its plan in its own frame, with the layers shown and hidden as the catalogue says.
    pub fn marks(&self) -> Vec<Mark> {
        let styled = |mark: &Mark| Mark {
            visible: self.style.is_visible(mark.layer.as_deref(), mark.visible),
            ..mark.clone()
        };
        self.plan().marks.iter().map(styled).collect()
    }
}
