//! What a node shows, and how far behind its settings that is.

mod children;
mod joints;
mod show;
mod style;

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use glam::DAffine3;
use godot::classes::{CollisionShape3D, MeshInstance3D, StaticBody3D};
use godot::prelude::*;
use ofml_catalog::Model;
use ofml_scene::Bounds;

pub use children::{is_generated, mark, unmark};
pub use joints::{FIELDS as JOINT_FIELDS, Joints};
pub use show::{clear, follow_entries, install, show};
pub use style::{Style, reads_tangents};

use crate::article::Maker;
use crate::builds::{Interest, Recipe};
use crate::catalog::OfmlCatalog;
use crate::convert::Settings;
use crate::placing::Link;
use crate::tree;
use crate::upload::{Built, Kind};

/// A node that shows what a catalogue builds.
pub trait Viewer {
    fn view(&mut self) -> &mut View;

    /// What its settings ask for now, unless it must wait for the supply's maker.
    fn recipe(&mut self, supply: &Supply) -> Result<Recipe, Waitlist>;

    /// The catalogue that it gets its builds from.
    fn catalog(&self) -> Option<&Gd<OfmlCatalog>>;

    fn masks(&self) -> Masks;

    /// Runs what may call back into the node.
    fn unborrowed(&mut self, work: &mut dyn FnMut());

    /// Where the user has put its joints.
    fn joint_values(&self) -> &Settings;
}

pub type ViewerNode = DynGd<Node3D, dyn Viewer>;

/// The nodes to look at again once a worker has made their article.
pub type Waitlist = Rc<RefCell<Vec<ViewerNode>>>;

/// A node as a viewer, if it is one.
pub fn of(node: &Gd<Node>) -> Option<ViewerNode> {
    node.clone().try_cast::<Node3D>().ok()?.try_dynify().ok()
}

/// The viewer of this id, if it is alive.
pub fn by_id(id: InstanceId) -> Option<ViewerNode> {
    Gd::<Node3D>::try_from_instance_id(id).ok()?.try_dynify().ok()
}

/// The parts of a node that are on visible layers: the index of each, and its global transform
/// with the joints as they are.
pub fn shown_parts(node: &ViewerNode) -> Vec<(usize, DAffine3)> {
    let (pose, mut node) = (tree::pose(node), node.clone());
    let mut viewer = node.dyn_bind_mut();
    let (Some(catalog), values) = (viewer.catalog().cloned(), viewer.joint_values().clone()) else {
        return Vec::new();
    };
    let (style, view) = (catalog.bind().session().style(), viewer.view());
    let parts = view.model().parts.iter().map(|built| &built.part);
    let frames = ofml_planning::posed_frames(parts, |name| joints::given(name, &values))
        .into_iter()
        .enumerate();
    let is_shown = |(index, _): &(usize, DAffine3)| {
        let part = &view.model().parts[*index].part;
        style.is_visible(part.layer.as_deref(), part.visible)
    };
    frames.filter(is_shown).map(|(index, frame)| (index, pose * frame)).collect()
}

/// Keeps the reason for a refusal where `get_refusal()` finds it, and says whether all went well.
pub fn conclude(mut node: ViewerNode, outcome: Result<(), String>) -> bool {
    if node.is_instance_valid() {
        node.dyn_bind_mut().view().refusal = outcome.clone().err().unwrap_or_default();
    }
    outcome.is_ok()
}

/// A node's own layers.
#[derive(Clone, Copy)]
pub struct Masks {
    /// For the parts that no rule applies to.
    pub render: u32,
    pub physics: u32,
}

/// What a node needs of its catalogue to say what it wants.
pub struct Supply {
    pub maker: Rc<Maker>,
    pub all_tangents: bool,
    pub generate_lods: bool,
    /// Whether it is asked ahead of its turn, when it must not take long.
    pub is_early: bool,
}

/// Each change of a node's settings has a serial. The node shows any result that is newer than
/// the one it has, so a dragged slider gets answers, and it is built when it shows the newest.
#[derive(Default)]
pub struct View {
    wanted: u64,
    shown: u64,
    /// The recipe of the newest order, and the hold on its job.
    ordered: Option<(Arc<Recipe>, Option<Interest>)>,
    built: Option<Rc<Built>>,
    /// The generated nodes, in the order of the outline.
    children: Vec<Gd<Node>>,
    joints: Joints,
    /// Around the bodies that are visible.
    bounds: Option<Bounds>,
    /// Whether its children are being changed, and the result that has arrived meanwhile.
    is_changing: bool,
    waiting: Option<(u64, Rc<Built>)>,
    is_emitting_built: bool,
    /// Whether a handler of `built` has assigned a setting, which is yet to be looked at.
    pub is_touched: bool,
    /// Whether it is in its catalogue's queue.
    pub is_queued: Cell<bool>,
    /// What it is attached to, and the nodes that are or once were attached to it.
    pub link: Option<Link>,
    pub followers: Vec<InstanceId>,
    /// The box to show if the catalogue lacks what it asks for.
    pub stand_in: Option<Aabb>,
    pub refusal: String,
}

impl View {
    pub fn model(&self) -> &Model {
        static EMPTY: LazyLock<Model> = LazyLock::new(Model::default);
        self.built.as_ref().map_or(&EMPTY, |built| &built.model)
    }

    pub fn built(&self) -> Rc<Built> {
        self.built.clone().unwrap_or_default()
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.bounds
    }

    /// Its mesh nodes.
    pub fn meshes(&self) -> Vec<Gd<MeshInstance3D>> {
        let alive = self.children.iter().filter(|node| node.is_instance_valid());
        alive.filter_map(|node| node.clone().try_cast().ok()).collect()
    }

    pub fn joints(&self) -> &Joints {
        &self.joints
    }

    pub fn is_current(&self) -> bool {
        self.shown == self.wanted && !self.is_touched
    }

    /// Notes that the settings have changed.
    pub fn outdate(&mut self) {
        self.wanted += 1;
        self.ordered = None;
    }

    /// Notes that a setting was assigned. Within a handler of `built`, a value that changes nothing
    /// is answered only in the next frame, or a wait for that handler would never end.
    pub fn touch(&mut self) {
        match self.is_emitting_built {
            true => self.is_touched = true,
            false => self.outdate(),
        }
    }

    /// The same as [`Self::outdate`], and refuses all the results that are still on their way.
    pub fn disown(&mut self) {
        self.shown = self.wanted;
        self.is_queued.set(false);
        self.outdate();
    }

    /// The serial for an order of `recipe`, unless exactly that has been ordered.
    pub fn serial_for(&mut self, recipe: &Recipe) -> Option<u64> {
        match &self.ordered {
            Some((ordered, _)) if **ordered == *recipe => return None,
            Some(_) => self.outdate(),
            None => {}
        }
        Some(self.wanted)
    }

    pub fn ordered(&mut self, recipe: Arc<Recipe>, interest: Option<Interest>) {
        self.ordered = Some((recipe, interest));
    }

    /// Sets the render and physics layers. This is all that showing or hiding a layer takes.
    pub fn restyle(&mut self, style: &Style, masks: Masks) {
        self.apply_style(style, masks, false);
    }

    /// New nodes are on the first layer already.
    fn apply_style(&mut self, style: &Style, masks: Masks, are_new: bool) {
        let Some(built) = &self.built else { return };
        let bodies = &built.model.bodies;
        let children = built.outline.iter().zip(&self.children);
        for (child, node) in children {
            let is_shown = || style.is_visible(child.layer.as_deref(), child.visible);
            let node = || node.is_instance_valid().then(|| node.clone());
            match child.kind {
                Kind::Mesh(_, body) => {
                    let mask = style.mask(&bodies[body], masks.render);
                    if let Some(node) = (mask != 1 || !are_new).then(node).flatten() {
                        node.cast::<MeshInstance3D>().set_layer_mask(mask);
                    }
                }
                Kind::Body if let Some(node) = node() => {
                    node.cast::<StaticBody3D>().set_collision_layer(masks.physics);
                }
                Kind::Shape(_) if let Some(node) = node() => {
                    node.cast::<CollisionShape3D>().set_disabled(!is_shown());
                }
                Kind::Occluder(_) if let Some(node) = node() => {
                    node.cast::<Node3D>().set_visible(is_shown());
                }
                _ => {}
            }
        }
        let visible =
            bodies.iter().filter(|own| style.is_visible(own.layer.as_deref(), own.visible));
        self.bounds = visible.filter_map(|body| body.bounds).reduce(Bounds::union);
    }
}
