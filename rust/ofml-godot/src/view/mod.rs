//! What a node shows, and how far behind its settings that is.

mod children;
mod joints;
mod pieces;
mod show;
mod style;
mod supply;
mod watchers;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use godot::classes::{CollisionShape3D, MeshInstance3D, StaticBody3D};
use godot::prelude::*;
use ofml_catalog::Model;
use ofml_planning::plan::Corners;
use ofml_scene::Bounds;

pub use children::{is_generated, mark, unmark};
pub use joints::{FIELDS as JOINT_FIELDS, Joints, given as joint_value};
pub use show::{clear, install, show};
pub use style::{Style, reads_tangents};
pub use supply::{StateQueue, Supply, Waitlist};
pub use watchers::{Watcher, Watchers};

use self::pieces::Direct;
use crate::convert::Settings;
use crate::interest::{Interest, Patience};
use crate::recipe::Recipe;
use crate::upload::{Built, Kind, is_blank};

/// A node that shows what a catalogue builds.
pub trait Viewer {
    fn view(&mut self) -> &mut View;

    /// What its settings ask for now, unless it must wait for a worker to run its class.
    fn recipe(&mut self, supply: &Supply) -> Result<Recipe, Waitlist>;

    /// The catalogue that it gets its builds from.
    fn catalog_id(&self) -> Option<InstanceId>;

    fn masks(&self) -> Masks;

    /// Whether it wants the direct structure.
    fn is_direct(&self) -> bool {
        false
    }

    /// Runs what may call back into the node.
    fn unborrowed(&mut self, work: &mut dyn FnMut());

    /// Where the user has put its joints.
    fn joint_values(&self) -> &Settings;
}

pub type ViewerNode = DynGd<Node3D, dyn Viewer>;

/// The viewer of this id, if it is alive.
pub fn by_id(id: InstanceId) -> Option<ViewerNode> {
    Gd::<Node3D>::try_from_instance_id(id).ok()?.try_dynify().ok()
}

/// A node's own layers.
#[derive(Clone, Copy)]
pub struct Masks {
    /// For the parts that no rule applies to.
    pub render: u32,
    pub physics: u32,
}

/// Each change of a node's settings has a serial. The node shows any result that is newer than
/// the one it has, so a dragged slider gets answers, and it is built when it shows the newest.
#[derive(Default)]
pub struct View {
    wanted: u64,
    shown: u64,
    /// The recipe of the newest order, and the hold on its job.
    ordered: Option<(Arc<Recipe>, Option<Arc<Interest>>)>,
    /// The jobs of its orders that may go on, by serial. They are all for one article.
    awaited: Vec<(u64, Arc<Patience>)>,
    awaited_name: String,
    built: Option<Rc<Built>>,
    /// The generated nodes, in the order of the outline. The direct structure has none for meshes.
    children: Vec<Option<Gd<Node>>>,
    direct: Option<Direct>,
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
    pub watchers: Watchers,
    /// The box to show if the catalogue lacks what it asks for.
    pub stand_in: Option<Corners>,
    /// The room that it took up when its data was last there.
    pub last_bounds: Option<Corners>,
}

impl View {
    pub fn model(&self) -> &Model {
        static EMPTY: LazyLock<Model> = LazyLock::new(Model::default);
        self.built.as_ref().map_or(&EMPTY, |built| &*built.model)
    }

    pub fn built(&self) -> Rc<Built> {
        self.built.clone().unwrap_or_default()
    }

    /// Whether it has ever shown a build.
    pub fn has_built(&self) -> bool {
        self.built.is_some()
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.bounds
    }

    pub fn is_direct(&self) -> bool {
        self.direct.is_some()
    }

    /// The node for a child of the outline, if it has one.
    fn child(&self, index: usize) -> Option<Gd<Node>> {
        self.children[index].as_ref().filter(|node| node.is_instance_valid()).cloned()
    }

    /// Gives a copy of a node of the direct structure the meshes that it would have as a merged one.
    pub fn embody(&self, copy: &mut Gd<Node3D>, values: &Settings) {
        let (Some(built), Some(direct)) = (&self.built, &self.direct) else { return };
        let (children, _) = children::update(copy, &built.outline, false);
        Joints::new(&built.model, &children).pose(values);
        let mut merged = Self { built: Some(built.clone()), children, ..Self::default() };
        merged.apply_style(&direct.style, direct.masks, false);
    }

    /// Puts each joint where `values` say, and the others where the data has them.
    pub fn pose(&mut self, values: &Settings) {
        self.joints.pose(values);
        self.direct.iter_mut().for_each(|direct| direct.is_posed = !values.0.is_empty());
        self.redraw(true);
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
        self.watchers.note();
    }

    /// Notes that a setting was assigned. Within a handler of `built`, a value that changes nothing
    /// is answered only in the next frame, or a wait for that handler would never end.
    pub fn touch(&mut self) {
        if self.is_emitting_built {
            self.is_touched = true;
            self.watchers.note();
        } else {
            self.outdate();
        }
    }

    /// The same as [`Self::outdate`], and refuses all the results that are still on their way.
    pub fn disown(&mut self) {
        self.shown = self.wanted;
        self.awaited.clear();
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

    pub fn ordered(&mut self, recipe: Arc<Recipe>, interest: Option<Arc<Interest>>) {
        if let Some(interest) = &interest {
            if self.awaited_name != recipe.request.name {
                self.awaited_name.clone_from(&recipe.request.name);
                self.awaited.clear();
            }
            self.awaited.push((self.wanted, interest.patience.clone()));
        }
        self.ordered = Some((recipe, interest));
    }

    /// Sets the render and physics layers. This is all that showing or hiding a layer takes.
    pub fn restyle(&mut self, style: &Rc<Style>, masks: Masks) {
        self.apply_style(style, masks, false);
        if let Some(direct) = &mut self.direct {
            direct.style = style.clone();
            direct.masks = masks;
            self.redraw(true);
        }
        self.watchers.note();
    }

    /// New nodes are on the first layer already.
    fn apply_style(&mut self, style: &Style, masks: Masks, are_new: bool) {
        let Some(built) = &self.built else { return };
        let bodies = &built.model.bodies;
        let children = built.outline.iter().zip(&self.children);
        for (child, node) in children.filter_map(|(child, node)| Some((child, node.as_ref()?))) {
            let is_shown = || style.is_visible(child.layer.as_deref(), child.visible);
            let node = || node.is_instance_valid().then(|| node.clone());
            match child.kind {
                Kind::Mesh(ref mesh, body) => {
                    let mask = style.mask(&bodies[body], masks.render);
                    if let Some(node) = (mask != 1 || !are_new).then(node).flatten() {
                        let mut instance = node.cast::<MeshInstance3D>();
                        instance.set_layer_mask(mask);
                        if style.leaves_out(&bodies[body]) {
                            instance.set_mesh(&built.blank(mesh));
                        } else if !are_new && is_blank(instance.get_mesh()) {
                            instance.set_mesh(mesh);
                        }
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
            bodies.iter().filter(|body| style.is_visible(body.layer.as_deref(), body.visible));
        self.bounds = visible.filter_map(|body| body.bounds).reduce(Bounds::union);
    }
}
