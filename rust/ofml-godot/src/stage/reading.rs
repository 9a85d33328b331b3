//! From nodes to the planning's reports.

use std::sync::Arc;

use glam::DAffine3;
use godot::init::is_main_thread;
use godot::prelude::*;
use ofml_planning::plan::{Content, Setting, Settings};
use ofml_planning::{Element, Form, Host, Id, Link, Planning, Report};
use rustc_hash::FxHashMap;

use super::Stage;
use crate::member::{self, Attachment, HostNode, MemberNode};
use crate::view::{self, Watcher};
use crate::{convert, tree};

/// The properties that a plan file calls `display`. The last is the only one that runs users' code
/// when it is set.
pub(super) const DISPLAY: [&str; 8] = [
    "resolution",
    "structure",
    "default_layers",
    "collision",
    "collision_layer",
    "occluder",
    "explosion",
    "visible",
];

/// How to find a node's pose in the frame of its holder, the nearest node above that is not generated.
#[derive(Clone)]
pub(super) enum Mounting {
    /// It is the node's transform.
    Direct(Gd<Node3D>),
    /// The node is `top_level`, or hangs below a generated node, or has no transform.
    Indirect { node: Gd<Node>, holder: Option<Gd<Node>> },
}

/// A node that is looked at before each call: a group, or one that is mounted indirectly.
pub(super) struct Poll {
    mounting: Mounting,
    pose: Transform3D,
}

/// Where a node is on the stage.
#[derive(Clone, Copy)]
struct Position {
    id: Id,
    /// Whether no further planning lies between it and the root.
    is_home: bool,
}

/// One reading of some nodes.
#[derive(Default)]
struct Pass {
    /// `None` for a node that is not on the stage.
    positions: FxHashMap<InstanceId, Option<Position>>,
    /// What is reported once all elements are there.
    links: Vec<(Id, Option<Attachment>)>,
    forms: Vec<ShownForm>,
    /// The node that a user has just given other content.
    edited: Option<InstanceId>,
    /// Whether the nodes are guests, which are not watched.
    are_guests: bool,
}

struct ShownForm {
    id: Id,
    form: Arc<Form>,
    is_current: bool,
}

impl Mounting {
    pub fn of(node: &Gd<Node>, holder: Option<&Gd<Node>>) -> Self {
        match node.clone().try_cast::<Node3D>() {
            Ok(spatial)
                if !spatial.is_set_as_top_level() && node.get_parent().as_ref() == holder =>
            {
                Self::Direct(spatial)
            }
            _ => Self::Indirect { node: node.clone(), holder: holder.cloned() },
        }
    }

    /// `None` once a node has been freed.
    fn pose(&self) -> Option<Transform3D> {
        match self {
            Self::Direct(node) => node.is_instance_valid().then(|| node.get_transform()),
            Self::Indirect { node, holder } => {
                let is_alive = holder.iter().chain([node]).all(Gd::is_instance_valid);
                let frame = || holder.as_ref().map_or(DAffine3::IDENTITY, tree::frame);
                is_alive.then(|| convert::transform(frame().inverse() * tree::frame(node)))
            }
        }
    }
}

/// The nearest node above that is not generated.
pub(super) fn holder(node: &Gd<Node>) -> Option<Gd<Node>> {
    tree::upwards(node).skip(1).find(|above| !view::is_generated(above))
}

impl Stage {
    /// Notes the nodes that have moved or gone without saying so.
    pub(super) fn poll(&self) {
        let polls = self.polls.borrow();
        let changed = polls.iter().filter(|(_, poll)| poll.mounting.pose() != Some(poll.pose));
        for node in changed.filter_map(|(id, _)| self.cast.borrow().instance(*id)) {
            self.note(node);
        }
    }

    /// Reports the nodes that have been noted, and says whether there were any.
    pub(super) fn read_noted(&self) -> bool {
        let mut nodes = Vec::new();
        if !self.is_scanned.replace(true) {
            let members =
                self.scope.tops().into_iter().flat_map(|top| tree::find(&top, member::of));
            nodes.extend(members.map(|member| member.instance_id()));
            let known = self.planning().elements();
            nodes.extend(known.into_iter().filter_map(|id| self.cast.borrow().instance(id)));
        }
        nodes.extend(self.noted.take());
        if nodes.is_empty() {
            return false;
        }
        self.read(&nodes, Pass::default());
        self.cast.borrow_mut().sweep();
        true
    }

    pub(super) fn read_edited(&self, node: InstanceId) {
        self.read(&[node], Pass { edited: Some(node), ..Pass::default() });
    }

    /// Reports a node that is not on the stage as a guest, with the members below it.
    pub(super) fn invite(&self, node: &Gd<Node>) -> Option<Id> {
        let mut pass = Pass { are_guests: true, ..Pass::default() };
        let id = self.cast.borrow_mut().enter(node);
        let mut element = Element::new(name_of(node), Id::OUTSIDE, Content::Group {});
        element.pose = self.frame().inverse() * tree::frame(node);
        let report = self.describe(id, element, member::of(node)?, false, &mut pass);
        self.planning.borrow_mut().report(id, report);
        pass.positions.insert(node.instance_id(), Some(Position { id, is_home: false }));
        for member in tree::find(node, member::of) {
            if self.id_within(&member.clone().into_gd().upcast()).is_none() {
                self.locate(&member.into_gd().upcast(), &mut pass);
            }
        }
        self.finish(pass);
        Some(id)
    }

    /// Reports in which order the nodes are among their siblings.
    pub(super) fn read_order(&self) {
        let mut families = FxHashMap::<Id, Vec<Id>>::default();
        for top in self.scope.tops() {
            for id in tree::find(&top, |node| self.id_within(node)) {
                let parent = self.planning().element(id).map_or(Id::ROOT, |element| element.parent);
                families.entry(parent).or_default().push(id);
            }
        }
        let mut planning = self.planning.borrow_mut();
        families.iter().for_each(|(parent, children)| planning.report_order(*parent, children));
    }

    fn read(&self, nodes: &[InstanceId], mut pass: Pass) {
        self.revision.set(self.revision.get() + 1);
        let mut gone = Vec::new();
        for instance in nodes {
            let node = Gd::try_from_instance_id(*instance).ok();
            if node.and_then(|node| self.locate(&node, &mut pass)).is_none() {
                gone.push(*instance);
            }
        }
        // Only now, since what was below them may have been moved elsewhere.
        for instance in gone {
            self.unwatch(instance);
            let id = self.cast.borrow().id(instance);
            if let Some(id) = id {
                self.polls.borrow_mut().remove(&id);
                self.planning.borrow_mut().report_gone(id);
            }
        }
        self.finish(pass);
    }

    fn finish(&self, pass: Pass) {
        let links = pass.links.into_iter().map(|(id, it)| (id, it.and_then(|it| self.link(it))));
        let links: Vec<_> = links.collect();
        let planning = &mut *self.planning.borrow_mut();
        links.into_iter().for_each(|(id, link)| planning.report_link(id, link));
        for ShownForm { id, form, is_current } in pass.forms {
            planning.report_form(id, form, is_current);
        }
        if !pass.are_guests {
            planning.greet_hosts();
        }
    }

    fn link(&self, Attachment { host, point, own_point }: Attachment) -> Option<Link> {
        let host = match host {
            HostNode::Path(path) => Host::Lost(path),
            HostNode::Found(instance) => {
                let known = self.cast.borrow().id(instance);
                let enter = || {
                    Some(self.cast.borrow_mut().enter(&Gd::try_from_instance_id(instance).ok()?))
                };
                Host::Element(known.or_else(enter)?)
            }
        };
        Some(Link { host, point, own_point })
    }

    /// Reports a node and those above it, unless this pass has. `None` if it is not on the stage.
    fn locate(&self, node: &Gd<Node>, pass: &mut Pass) -> Option<Position> {
        let root = self.scope.root();
        let mut line = Vec::new();
        let mut next = Some(node.clone());
        let mut position = loop {
            let Some(above) = next.clone() else {
                let is_top = line.last().is_some_and(|top| self.scope.has_loose_top(top));
                break is_top.then_some(Position { id: Id::ROOT, is_home: true });
            };
            if let Some(known) = pass.positions.get(&above.instance_id()) {
                break *known;
            } else if Some(&above) == root.as_ref() {
                break Some(Position { id: Id::ROOT, is_home: true });
            } else if above.is_queued_for_deletion() || tree::is_viewport(&above) {
                break None;
            }
            next = holder(&above);
            line.push(above);
        };
        for node in line.into_iter().rev() {
            position = position.map(|parent| self.report(&node, next.as_ref(), parent, pass));
            pass.positions.insert(node.instance_id(), position);
            next = Some(node);
        }
        position
    }

    fn report(
        &self,
        node: &Gd<Node>,
        holder: Option<&Gd<Node>>,
        parent: Position,
        pass: &mut Pass,
    ) -> Position {
        let id = self.cast.borrow_mut().enter(node);
        let member = member::of(node);
        let mounting = Mounting::of(node, holder);
        let pose = mounting.pose().unwrap_or_default();
        if pass.are_guests || member.is_some() && matches!(mounting, Mounting::Direct(_)) {
            self.polls.borrow_mut().remove(&id);
        } else {
            self.polls.borrow_mut().insert(id, Poll { mounting, pose });
        }

        let mut element = Element::new(name_of(node), parent.id, Content::Group {});
        // The planning's own pose has more digits than the node can keep.
        let known = self.planning().element(id).map(|known| known.pose);
        element.pose =
            known.filter(|it| convert::transform(*it) == pose).unwrap_or(convert::affine(pose));
        let is_home = parent.is_home && (member.is_some() || !node.is_class("OfmlPlanning"));
        let report = match member {
            Some(member) => self.describe(id, element, member, is_home, pass),
            None => {
                element.display =
                    convert::settings(DISPLAY.map(|it| (it.to_owned(), node.get(it))));
                Report { element, factory: None, article: None }
            }
        };
        let tell = if pass.edited == Some(node.instance_id()) {
            Planning::report_edit
        } else {
            Planning::report
        };
        tell(&mut self.planning.borrow_mut(), id, report);
        Position { id, is_home }
    }

    /// Completes the element of a member, and has the node say when it changes from now on.
    fn describe(
        &self,
        id: Id,
        mut element: Element,
        mut node: MemberNode,
        is_home: bool,
        pass: &mut Pass,
    ) -> Report {
        let mut spatial = (*node).clone();
        let instance = spatial.instance_id();
        let mut member = node.dyn_bind_mut();
        element.content = member.content();
        element.joints = convert::settings(member.joint_values().entries());
        element.display = with_visibility(member.display(), spatial.is_visible());
        let factory = member.builder().map(|builder| builder.session.states().factory.clone());
        let article = member.article();

        let presence = member.presence();
        presence.attachment.iter_mut().for_each(|attachment| attachment.resolve(&spatial));
        pass.links.push((id, presence.attachment.clone()));
        let view = &mut presence.view;
        element.bounds = view.last_bounds.or(view.stand_in);
        let is_current = view.is_current();
        if view.has_built() && element.content.has_form() {
            pass.forms.push(ShownForm { id, form: view.built().form(), is_current });
        }
        if is_current {
            self.behind.borrow_mut().swap_remove(&instance);
        } else if !pass.are_guests {
            self.behind.borrow_mut().insert(instance);
        }
        if let Some(stage) = self.this.upgrade().filter(|_| !pass.are_guests && is_main_thread()) {
            view.watchers.add(stage, instance, is_home);
            spatial.set_notify_local_transform(true);
        }
        Report { element, factory, article }
    }

    pub(super) fn unwatch(&self, instance: InstanceId) {
        self.behind.borrow_mut().swap_remove(&instance);
        let node = Gd::try_from_instance_id(instance).ok().as_ref().and_then(member::of);
        if let Some(mut node) = node {
            node.dyn_bind_mut().view().watchers.remove(self);
        }
    }
}

/// A node that has never had a parent has no name, and gets that of its class.
fn name_of(node: &Gd<Node>) -> String {
    Some(node.get_name())
        .filter(|name| !name.is_empty())
        .map_or_else(|| node.get_class().into(), String::from)
}

fn with_visibility(mut display: Settings, is_visible: bool) -> Settings {
    display.insert("visible".into(), Setting::Number(is_visible.into()));
    display
}
