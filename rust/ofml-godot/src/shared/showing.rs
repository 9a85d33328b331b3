//! How a node gets its builds, and keeps its stage informed.

use std::rc::Rc;

use godot::classes::notify::Node3DNotification;
use godot::init::{is_editor_hint, is_main_thread};
use godot::obj::{AsDyn, WithBaseField};
use godot::prelude::*;

use crate::catalog::OfmlCatalog;
use crate::member::{self, Builder, Presence};
use crate::session::Session;
use crate::stage::{self, Stage};
use crate::view::{self, Viewer, ViewerNode};

/// What all the classes that show a build do alike.
pub trait Showing:
    WithBaseField + GodotClass<Base = Node3D> + Inherits<Node3D> + AsDyn<dyn Viewer> + Viewer
{
    /// Whether it shows a catalogue's data. If not, it is built even without one.
    const NEEDS_DATA: bool;

    fn shared(&self) -> &Presence;

    fn shared_mut(&mut self) -> &mut Presence;

    /// The catalogue that the user has given it.
    fn chosen_catalog(&self) -> Option<Gd<OfmlCatalog>>;

    fn node(&self) -> Gd<Node3D> {
        self.to_gd().upcast()
    }

    fn viewer(&self) -> ViewerNode {
        self.to_gd().into_dyn().upcast()
    }

    /// A catalogue is shared, so a node that is loaded on another thread leaves it alone.
    fn find_builder(&self) -> Option<&Builder> {
        let known = &self.shared().builder;
        if !is_main_thread() {
            return None;
        } else if known.get().is_none() {
            let goes_without = || !Self::NEEDS_DATA && self.base().get_parent().is_some();
            let catalog =
                self.chosen_catalog().or_else(|| goes_without().then(OfmlCatalog::bare))?;
            _ = known.set(Builder::new(catalog));
        }
        known.get()
    }

    fn session(&self) -> Option<&Rc<Session>> {
        self.find_builder().map(|builder| &builder.session)
    }

    /// To be called when [`chosen_catalog`](Self::chosen_catalog) gives another.
    fn change_catalog(&mut self) {
        // It may hold the last reference, and freeing a catalogue can run users' code.
        let old = self.shared_mut().builder.take();
        self.view().disown();
        self.enqueue();
        let shows_nothing = self.session().is_none() && self.chosen_catalog().is_none();
        if shows_nothing || old.is_some() {
            let this = self.viewer();
            let _unborrowed = self.base_mut();
            drop(old);
            if shows_nothing {
                view::clear(this);
            }
        }
    }

    /// Asks for a build, after which `built` is emitted.
    fn outdate(&mut self) {
        if self.session().is_some() || self.chosen_catalog().is_some() {
            self.view().touch();
            self.enqueue();
        } else {
            self.shared().view.watchers.note();
        }
    }

    /// Asks for a build if the settings turn out to have changed.
    fn enqueue(&self) {
        match self.session() {
            Some(_) if self.shared().view.is_queued.replace(true) => {}
            Some(session) => session.enqueue(self.viewer()),
            // Outside the tree there is no hurry: entering it asks again.
            None if !is_main_thread() && self.base().is_inside_tree() => {
                self.base().callable("_enqueue").call_deferred(&[]);
            }
            None => {}
        }
    }

    /// Asks for a build of other content, which a planning can undo.
    fn edited(&mut self) {
        self.outdate();
        if let Some(stage) = self.shared().view.watchers.home() {
            let node = self.base().instance_id();
            let _unborrowed = self.base_mut();
            stage.take_edit(node);
        }
    }

    /// Has its stage look at it now, so that others follow at once.
    fn tell_stage(&mut self) {
        let watchers = &self.shared().view.watchers;
        watchers.note();
        if let Some(stage) = watchers.home() {
            let _unborrowed = self.base_mut();
            stage.catch_up();
        }
    }

    /// The stage that must be asked before it changes. A node that has never been shown or planned
    /// is still being set up, and asks nobody.
    fn supervisor(&self) -> Option<Rc<Stage>> {
        let view = &self.shared().view;
        if !view.has_built() && view.watchers.is_empty() {
            return None;
        }
        let node = self.node();
        let stage = Stage::over(&node.clone().upcast())?;
        Some(stage).filter(|stage| view.has_built() || stage.knows(node.instance_id()))
    }

    /// An attached node needs a stage, or nothing would make it follow its host.
    fn join_stage_if_attached(&mut self) {
        let Presence { attachment, view, .. } = self.shared();
        if attachment.is_some()
            && view.watchers.home().is_none()
            && self.base().get_parent().is_some()
            && let Ok(stage) = Stage::around(&self.node().upcast())
        {
            let node = self.base().instance_id();
            self.view().watchers.add(stage, node, true);
        }
    }

    /// Only the inspector and controls listen, and they show nodes of a tree.
    fn renew_fields(&mut self) {
        if is_editor_hint() || self.base().is_inside_tree() {
            self.base_mut().notify_property_list_changed();
        }
    }

    fn restyle(&mut self) {
        if let Some(style) = self.session().map(|session| session.style()) {
            let masks = self.masks();
            self.view().restyle(&style, masks);
        }
    }

    fn redraw(&mut self, is_in_world: bool) {
        if is_main_thread() {
            self.view().redraw(is_in_world);
        } else {
            self.base().callable("_redraw").call_deferred(&[]);
        }
    }

    /// Notifications and not virtual functions, which a script on the node would replace.
    fn take_notification(&mut self, what: Node3DNotification) {
        use Node3DNotification as Is;
        if self.shared().view.is_direct()
            && let Is::ENTER_WORLD | Is::EXIT_WORLD | Is::TRANSFORM_CHANGED | Is::VISIBILITY_CHANGED =
                what
        {
            self.redraw(what != Is::EXIT_WORLD);
        }
        match what {
            Is::ENTER_TREE => self.enter(),
            Is::PARENTED if stage::exist() && !self.is_entering() => self.enlist(),
            Is::UNPARENTED if !self.shared().view.watchers.is_empty() => {
                self.shared().view.watchers.note();
                // The class of the article that it leaves must hear of that.
                if let Some(host) = self.base().get_parent().as_ref().and_then(member::element) {
                    host.callable("_tell_stage").call_deferred(&[]);
                }
            }
            Is::EXIT_TREE
            | Is::LOCAL_TRANSFORM_CHANGED
            | Is::VISIBILITY_CHANGED
            | Is::PATH_RENAMED
            | Is::PREDELETE => self.shared().view.watchers.note(),
            _ => {}
        }
    }

    /// In a planning it is read with its first build, so that there is a state for undo to go back to.
    fn enlist(&mut self) {
        let node = self.node();
        if let Some(stage) = stage::enlist(&node) {
            self.view().watchers.add(stage, node.instance_id(), true);
        }
    }

    fn is_entering(&self) -> bool {
        self.base().get_parent().is_some_and(|parent| parent.is_inside_tree())
    }

    fn enter(&mut self) {
        if let Some(mut attachment) = self.shared_mut().attachment.take() {
            attachment.resolve(&self.node());
            self.shared_mut().attachment = Some(attachment);
        }
        if stage::exist() {
            self.enlist();
        }
        self.outdate();
        if let Some(session) = self.session().filter(|_| Self::NEEDS_DATA).cloned() {
            session.begin(self);
        }
    }
}
