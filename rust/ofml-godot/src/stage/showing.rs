//! From the planning's notices to nodes.
//!
//! Each touch of a node can run users' code, which may free any node or change the planning. So each
//! notice looks up anew what it needs, and passes over what is gone.

use godot::classes::ClassDb;
use godot::prelude::*;
use ofml_planning::plan::{Content, Setting};
use ofml_planning::{Element, Fate, Host, Id, Link, Notice, Provenance};

use super::Stage;
use super::reading::{DISPLAY, Mounting, holder};
use crate::member::{self, Attachment, HostNode};
use crate::view::Watcher;
use crate::{convert, tree};

/// A node outside the tree that waits for undo or redo.
pub(super) struct Spare {
    node: Gd<Node>,
    /// Its catalogue, which it has been relieved of so that it holds no meshes.
    catalog: Option<Variant>,
    ownership: Option<Ownership>,
}

/// The scene that a node is saved with. A node loses that when it leaves, and a duplicate has none.
struct Ownership {
    owner: InstanceId,
    /// From the node to those that have this owner, itself included.
    paths: Vec<NodePath>,
}

impl Ownership {
    fn of(node: &Gd<Node>) -> Option<Self> {
        let owner = node.get_owner()?;
        let is_owned = |below: &Gd<Node>| below.get_owner().as_ref() == Some(&owner);
        let paths = tree::find(node, |below| is_owned(below).then(|| node.get_path_to(below)));
        Some(Self { owner: owner.instance_id(), paths })
    }

    fn give_to(&self, node: &Gd<Node>) -> Option<()> {
        let owner = Gd::<Node>::try_from_instance_id(self.owner).ok()?;
        if node.is_instance_valid() && owner.is_ancestor_of(node) {
            let owned = self.paths.iter().filter_map(|path| node.get_node_or_null(path));
            owned.for_each(|mut below| below.set_owner(&owner));
        }
        Some(())
    }
}

impl Spare {
    /// The node, unless a script that kept hold of it has freed it or put it elsewhere.
    fn take(self) -> Option<Gd<Node>> {
        let mut node =
            Some(self.node).filter(|it| it.is_instance_valid() && it.get_parent().is_none())?;
        if let Some(catalog) = self.catalog {
            node.set("catalog", &catalog);
        }
        Some(node).filter(|node| !node.is_queued_for_deletion())
    }

    fn free(self) {
        if self.node.is_instance_valid() && self.node.get_parent().is_none() {
            self.node.free();
        }
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        Self::count(-1);
        self.free_spares();
    }
}

impl Stage {
    /// Frees the nodes that wait for undo or redo.
    pub fn free_spares(&self) {
        self.spares.take().into_values().for_each(Spare::free);
    }

    /// Acts on all notices. A call from a handler goes on with the same ones.
    pub(super) fn show(&self) {
        let next = || self.planning.borrow_mut().take_notice();
        while let Some(notice) = next() {
            match notice {
                Notice::Added(id, provenance) => _ = self.add(id, provenance),
                Notice::Moved(id) => _ = self.place(id, false),
                Notice::Reordered(id) => {
                    self.any_node(id).and_then(|node| self.take_rank(id, &node));
                }
                Notice::Linked(id) => _ = self.link_node(id),
                Notice::Changed(id) => {
                    self.dress(id);
                    self.let_speak(id);
                }
                Notice::Asked(id) => self.let_speak(id),
                Notice::Selected => {
                    let selected = self.planning().selected();
                    self.emit("selection_changed", selected.and_then(|id| self.node(id)));
                }
                Notice::Removing(id) => self.emit_about("element_removing", id),
                Notice::Removed(id, fate) => _ = self.remove(id, fate),
                Notice::Forgotten(id) => {
                    let spare = self.spares.borrow_mut().remove(&id);
                    spare.into_iter().for_each(Spare::free);
                }
                Notice::Arrived(id) => self.emit_about("element_added", id),
            }
        }
    }

    fn any_node(&self, id: Id) -> Option<Gd<Node>> {
        if id == Id::ROOT { self.scope.root() } else { self.cast.borrow().node(id) }
    }

    fn element(&self, id: Id) -> Option<Element> {
        self.planning().element(id).cloned()
    }

    fn emit(&self, signal: &str, element: Option<Gd<Node3D>>) {
        if let Some(mut planning) = self.scope.planning() {
            planning.emit_signal(signal, &[element.to_variant()]);
        }
    }

    fn emit_about(&self, signal: &str, id: Id) {
        if let Some(element) = self.any_node(id).as_ref().and_then(member::element) {
            self.emit(signal, Some(element.into_gd()));
        }
    }

    /// Has an article pass on what its class has said and changed.
    fn let_speak(&self, id: Id) {
        if let Some(mut node) = self.any_node(id).filter(|node| node.is_class("OfmlArticle")) {
            node.call("_announce", &[]);
        }
    }

    fn add(&self, id: Id, provenance: Provenance) -> Option<()> {
        let element = self.element(id)?;
        let original = match provenance {
            Provenance::CopyOf(original) => self.any_node(original),
            Provenance::New | Provenance::Restored => None,
        };
        let mut spare = self.spares.borrow_mut().remove(&id);
        let ownership = spare.as_mut().and_then(|spare| spare.ownership.take());
        let ownership = ownership.or_else(|| Ownership::of(original.as_ref()?));
        // A script may have taken it out in an action, and still have it.
        let is_loose =
            |node: &Gd<Node>| node.get_parent().is_none() && !node.is_queued_for_deletion();
        let node = (spare.and_then(Spare::take))
            .or_else(|| self.any_node(id).filter(is_loose))
            .or_else(|| Some(self.copy_alone(&original?)))
            .or_else(|| self.namesake(&element));
        let is_new = node.is_none();
        let mut node = node.or_else(|| create(&element.content))?;
        self.cast.borrow_mut().assign(id, node.clone());
        self.dress(id);
        if let Some(mut member) = member::element(&node).filter(|_| is_new) {
            member.dyn_bind_mut().view().stand_in = element.bounds;
            let catalog = self.scope.planning().map(|planning| planning.get("catalog"));
            node.set("catalog", &catalog.unwrap_or_default());
        }
        self.place(id, provenance == Provenance::Restored);
        ownership?.give_to(&node)
    }

    /// The user's own node that takes the place of a plan's group.
    fn namesake(&self, group: &Element) -> Option<Gd<Node>> {
        let parent = self.any_node(group.parent).filter(|_| !group.content.is_planned())?;
        let node = parent.get_node_or_null(&group.name)?;
        let is_free = node.get_parent() == Some(parent) && self.id_within(&node).is_none();
        Some(node).filter(|node| is_free && !tree::is_viewport(node))
    }

    /// A duplicate of a node with the user's own nodes below it, but no other elements.
    fn copy_alone(&self, node: &Gd<Node>) -> Gd<Node> {
        let copy = node.duplicate_node();
        let mut pending = vec![(node.clone(), copy.clone())];
        while let Some((original, twin)) = pending.pop() {
            let twins = twin.get_children();
            for (child, twin) in original.get_children().iter_shared().zip(twins.iter_shared()) {
                if self.id_within(&child).is_some() {
                    twin.free();
                } else {
                    pending.push((child, twin));
                }
            }
        }
        copy
    }

    /// Gives a node its element's content, joints and display settings.
    fn dress(&self, id: Id) -> Option<()> {
        let element = self.element(id)?;
        let mut node = self.any_node(id)?;
        if let Some(mut member) = member::of(&node) {
            let article = self.planning().article(id).cloned();
            member.dyn_bind_mut().take_on(&element, article.as_ref());
        }
        self.note(node.instance_id());
        for name in DISPLAY {
            let Some(&Setting::Number(number)) = element.display.get(name) else { continue };
            let now = node.get(name);
            let wanted = match now.get_type() {
                VariantType::BOOL => (number != 0.0).to_variant(),
                VariantType::INT if name.contains("layer") => (number as u32).to_variant(),
                VariantType::INT => (number as i32).to_variant(),
                _ => number.to_variant(),
            };
            if wanted != now {
                node.set(name, &wanted);
            }
        }
        Some(())
    }

    /// Gives a node its element's parent, name and pose.
    fn place(&self, id: Id, is_restored: bool) -> Option<()> {
        let Element { name, parent, pose, .. } = self.element(id)?;
        let mut node = self.any_node(id)?;
        let mut target = self.any_node(parent);
        let has_had_parent = node.get_parent().is_some();
        let is_alive = |node: &Gd<Node>| node.is_instance_valid().then_some(());
        self.note(node.instance_id());
        match &mut target {
            Some(target) if !has_had_parent => {
                // So that it enters the tree as it will stay.
                rename(&mut node, &name);
                mount(&Mounting::of(&node, None), pose);
                target.add_child(&node);
            }
            Some(target) if holder(&node).as_ref() != Some(target) => {
                node.reparent_ex(&*target).keep_global_transform(false).done();
                is_alive(&node)?;
                self.take_rank(id, &node);
            }
            Some(_) => {}
            None if parent == Id::ROOT && self.scope.is_alive() => self.adopt_loose(&node),
            None => return self.abandon(node),
        }
        is_alive(&node)?;
        if is_restored {
            self.take_rank(id, &node);
        }
        let is_held = target.iter().all(Gd::is_instance_valid);
        mount(&Mounting::of(&node, target.as_ref().filter(|_| is_held)), pose);
        is_alive(&node)?;
        rename(&mut node, &name);
        Some(())
    }

    /// Frees a new node whose parent a handler has freed.
    fn abandon(&self, mut node: Gd<Node>) -> Option<()> {
        if node.get_parent().is_none() {
            node.queue_free();
        }
        None
    }

    /// Moves a node back to where it was among its siblings.
    fn take_rank(&self, id: Id, node: &Gd<Node>) -> Option<()> {
        let mut parent = node.get_parent()?;
        let [previous, next] = self.planning().siblings(id);
        if next.is_none() && node.get_index() + 1 == parent.get_child_count() {
            return Some(());
        }
        // Those before it may be yet to return, in the same step.
        let earlier = std::iter::successors(previous, |&id| self.planning().siblings(id)[0]);
        let mut nodes = earlier.filter_map(|id| self.any_node(id));
        let previous = nodes.find(|previous| previous.get_parent().as_ref() == Some(&parent));
        let index = previous.map_or(0, |previous| previous.get_index() + 1);
        if index > node.get_index() {
            parent.move_child(node, index - 1);
        } else if next.is_some() {
            parent.move_child(node, index);
        }
        Some(())
    }

    fn link_node(&self, id: Id) -> Option<()> {
        let attachment = self.element(id)?.link.and_then(|Link { host, point, own_point }| {
            let host = match host {
                Host::Element(host) => HostNode::Found(self.cast.borrow().instance(host)?),
                Host::Lost(path) => HostNode::Path(path),
            };
            Some(Attachment { host, point, own_point })
        });
        member::of(&self.any_node(id)?)?.dyn_bind_mut().presence().attachment = attachment;
        Some(())
    }

    fn remove(&self, id: Id, fate: Fate) -> Option<()> {
        self.polls.borrow_mut().remove(&id);
        self.revision.set(self.revision.get() + 1);
        // A handler of `element_removing` may have undone it already.
        let mut node = self.any_node(id).filter(|_| self.element(id).is_none())?;
        self.unwatch(node.instance_id());
        self.cast.borrow_mut().dismiss(id);
        let ownership = Ownership::of(&node);
        let spare = match fate {
            Fate::Gone => None,
            Fate::Withdrawn => Some(Spare { node: node.clone(), catalog: None, ownership }),
            // Users know that a removed element is freed, so undo brings back its twin.
            Fate::Deleted => Some(Spare { ownership, ..without_catalog(node.duplicate_node()) }),
        };
        let older = spare.and_then(|spare| self.spares.borrow_mut().insert(id, spare));
        older.into_iter().for_each(Spare::free);
        if fate != Fate::Withdrawn {
            node.queue_free();
        }
        tree::detach(&node);
        Some(())
    }
}

fn create(content: &Content) -> Option<Gd<Node>> {
    let class = match content {
        Content::Article { .. } => "OfmlArticle",
        Content::Block { .. } => "OdbNode",
        Content::Wall { .. } => "OfmlWall",
        Content::Level { .. } => "OfmlLevel",
        Content::Group {} | Content::Foreign => "Node3D",
    };
    ClassDb::singleton().instantiate(class).try_to().ok()
}

fn without_catalog(mut node: Gd<Node>) -> Spare {
    let catalog = member::element(&node).map(|_| node.get("catalog"));
    if catalog.is_some() {
        node.set("catalog", &Variant::nil());
    }
    Spare { node, catalog, ownership: None }
}

fn rename(node: &mut Gd<Node>, name: &str) {
    if !name.is_empty() && node.get_name() != name {
        node.set_name(name);
    }
}

fn mount(mounting: &Mounting, pose: glam::DAffine3) {
    match mounting {
        Mounting::Direct(node) if node.get_transform() != convert::transform(pose) => {
            node.clone().set_transform(convert::transform(pose));
        }
        Mounting::Direct(_) => {}
        Mounting::Indirect { node, holder } => {
            if let Ok(node) = node.clone().try_cast() {
                let frame = holder.as_ref().map_or(glam::DAffine3::IDENTITY, tree::frame);
                tree::set_pose(&node, frame * pose);
            }
        }
    }
}
