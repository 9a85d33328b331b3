//! What a catalogue holds beside its settings: its nodes, its builds and its compiled rules.
//!
//! Nodes hold it directly, because each borrow of an extension object costs system calls. None of
//! its cells stays borrowed while users' code can run.

mod watching;
mod work;

use std::cell::{Cell, RefCell, RefMut};
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use godot::classes::{Engine, ImageTexture};
use godot::prelude::*;
use ofml_cache::WeakMap;
use ofml_catalog::{Options, Terms};
use ofml_planning::Factory;
use ofml_scene::Diagnostic;

use self::watching::Watcher;
use crate::builds::Builds;
use crate::source::Source;
use crate::tree;
use crate::upload::{Built, Stock, family_of_gpu};
use crate::view::{self, StateQueue, Style, Supply, ViewerNode};
use crate::weak_object::WeakObject;

/// The settings of a catalogue that its builds depend on.
pub struct Setup {
    pub path: String,
    pub options: Options,
    pub language: String,
    pub terms: Result<Terms, Diagnostic>,
    pub generate_lods: bool,
    pub texture_compression: bool,
    pub max_texture_side: Option<u32>,
}

pub struct Session {
    catalog: InstanceId,
    setup: RefCell<Setup>,
    builds: RefCell<Option<Builds>>,
    states: RefCell<Option<Rc<StateQueue>>>,
    style: RefCell<Rc<Style>>,
    watcher: RefCell<Watcher>,
    /// Whether a node has ever joined, and whether the tree calls the catalogue in each frame.
    is_used: Cell<bool>,
    is_awake: Cell<bool>,
    /// The nodes that use the catalogue or once did.
    nodes: RefCell<WeakMap<InstanceId, WeakObject>>,
    /// The nodes whose settings must be looked at.
    queue: RefCell<VecDeque<ViewerNode>>,
    /// The nodes that owe a `built` in the next frame, for an assignment that changed nothing.
    unanswered: RefCell<Vec<ViewerNode>>,
    /// How many nodes in a row have entered the tree with nothing new for the workers.
    repeats: Cell<u32>,
    /// How long classes have run since the last frame's work.
    charged: Cell<Duration>,
    /// How many results nodes have been given since none was waiting.
    served: Cell<usize>,
}

impl Session {
    pub fn new(catalog: InstanceId, setup: Setup) -> Self {
        Self {
            catalog,
            setup: setup.into(),
            style: RefCell::default(),
            watcher: RefCell::default(),
            builds: RefCell::default(),
            states: RefCell::default(),
            is_used: Cell::default(),
            is_awake: Cell::default(),
            nodes: RefCell::default(),
            queue: RefCell::default(),
            unanswered: RefCell::default(),
            repeats: Cell::default(),
            charged: Cell::default(),
            served: Cell::default(),
        }
    }

    /// Forgets all that was read and built. The nodes keep their looks until they are rebuilt.
    pub fn reopen(&self, setup: Setup) {
        self.builds.take();
        self.watcher.take();
        self.remake_articles(setup);
        self.wake();
    }

    pub fn remake_articles(&self, setup: Setup) {
        self.states.take();
        self.rebuild(setup);
    }

    pub fn rebuild(&self, setup: Setup) {
        self.setup.replace(setup);
        self.outdate_all();
    }

    /// The data, which is opened on first use.
    pub fn source(&self) -> Arc<Source> {
        self.builds().source().clone()
    }

    /// Every configuration that is in the engine.
    pub fn all_built(&self) -> Vec<Rc<Built>> {
        self.builds.borrow().iter().flat_map(Builds::all_built).collect()
    }

    /// A compressed copy of one of its textures, unless that is compressed or must not be.
    pub fn compressed(&self, texture: &Gd<ImageTexture>) -> Option<Gd<ImageTexture>> {
        let is_wanted = self.setup.borrow().texture_compression;
        self.builds.borrow().as_ref().filter(|_| is_wanted)?.compressed(texture)
    }

    /// What makes its articles, in the present language and on the present terms.
    pub fn states(&self) -> Rc<StateQueue> {
        let make = || {
            let Setup { language, terms, .. } = &*self.setup.borrow();
            Rc::new(StateQueue::new(Factory::new(self.source(), language, terms.clone())))
        };
        self.states.borrow_mut().get_or_insert_with(make).clone()
    }

    pub fn style(&self) -> Rc<Style> {
        self.style.borrow().clone()
    }

    /// Applies new rules to all that is shown.
    pub fn restyle(&self, style: Style) {
        let style = Rc::new(Style { serial: self.style().serial + 1, ..style });
        let before = self.style.replace(style.clone());
        self.all_built().iter().for_each(|built| built.paint(|name| style.material(name)));
        for mut node in self.nodes() {
            let mut viewer = node.dyn_bind_mut();
            let masks = viewer.masks();
            viewer.view().restyle(&style, masks);
        }
        if style.needs_tangents && !before.needs_tangents {
            self.outdate_all();
        }
    }

    /// Has a node's settings looked at in the next frame.
    pub fn enqueue(&self, node: ViewerNode) {
        self.nodes.borrow_mut().insert(node.instance_id(), WeakObject(node.instance_id()));
        self.queue.borrow_mut().push_back(node);
        self.is_used.set(true);
        self.wake();
    }

    /// Sees to it that the catalogue works in each frame, once it has nodes and there is a tree.
    fn wake(&self) {
        if !self.is_used.get() || self.is_awake.get() {
            return;
        }
        let on_frame = Gd::<Object>::from_instance_id(self.catalog).callable("_on_frame");
        self.is_awake.set(tree::call_each_frame(&on_frame));
        // A main loop's `_init` runs before the engine has one.
        if Engine::singleton().get_main_loop().is_none() {
            on_frame.call_deferred(&[]);
        }
    }

    fn builds(&self) -> RefMut<'_, Builds> {
        let open = || {
            let Setup { path, options, terms, texture_compression, .. } = &*self.setup.borrow();
            let region = terms.as_ref().ok().and_then(|terms| terms.region.clone());
            let family = texture_compression.then(family_of_gpu).flatten();
            let stock = Stock::new(family, options.disk_cache.clone());
            Builds::new(Source::new(path.clone(), options.clone(), region), stock)
        };
        RefMut::map(self.builds.borrow_mut(), |builds| builds.get_or_insert_with(open))
    }

    fn supply(&self) -> Supply {
        let all_tangents = self.style.borrow().needs_tangents;
        let Setup { generate_lods, max_texture_side, .. } = *self.setup.borrow();
        Supply {
            states: self.states(),
            all_tangents,
            generate_lods,
            max_texture_side,
            is_early: false,
        }
    }

    /// Whether a node is alive and still uses this catalogue.
    fn has(&self, node: &ViewerNode) -> bool {
        node.is_instance_valid() && node.dyn_bind().catalog_id() == Some(self.catalog)
    }

    fn nodes(&self) -> Vec<ViewerNode> {
        let known = self.nodes.borrow();
        let viewers = known.values().filter_map(|node| view::by_id(node.instance_id()));
        viewers.filter(|node| self.has(node)).collect()
    }

    fn outdate(&self, mut node: ViewerNode) {
        let mut viewer = node.dyn_bind_mut();
        viewer.view().outdate();
        let was_queued = viewer.view().is_queued.replace(true);
        drop(viewer);
        if !was_queued {
            self.queue.borrow_mut().push_back(node);
        }
    }

    fn outdate_all(&self) {
        self.nodes().into_iter().for_each(|node| self.outdate(node));
    }
}
