//! `OfmlPlanning`: the class that users see.

mod edit;
mod level;
mod load;
mod save;
mod wall;

use std::path::PathBuf;

use godot::classes::file_access::ModeFlags;
use godot::classes::{FileAccess, ProjectSettings};
use godot::global::Error;
use godot::prelude::*;
use ofml_catalog::Move;
use ofml_package::{MAX_FILE_BYTES, text};
use ofml_planning::plan::Plan;
use ofml_scene::{Bounds, Location};

use crate::article::{OfmlArticle, rules};
use crate::catalog::OfmlCatalog;
use crate::{bake, convert, placing, tree};
pub use edit::floor_for;
use level::OfmlLevel;
pub use wall::OfmlWall;

/// The root of a furnished space, which behaves as OFML's `OiPlanning` does.
///
/// Its elements are the `OfmlArticle`, `OdbNode` and `OfmlWall` nodes below it. Its methods keep
/// them apart and within the border, and ask their classes. A refused change leaves everything as
/// it was, and `get_refusal()` says why. Setting an element's `transform` asks nobody.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct OfmlPlanning {
    /// Where the elements that it makes or loads come from.
    #[export]
    catalog: Option<Gd<OfmlCatalog>>,

    /// The box that elements must stay in, in its own frame. One without a volume sets no limit.
    #[export]
    border: Aabb,

    /// Whether a place is refused where an element would reach into another.
    #[export]
    #[init(val = true)]
    avoid_collisions: bool,

    selected: Option<InstanceId>,
    refusal: String,
    base: Base<Node3D>,
}

#[godot_api]
impl OfmlPlanning {
    /// Emitted for each element that it has added or loaded.
    #[signal]
    fn element_added(element: Gd<Node3D>);

    /// Emitted before an element is removed, also when a plan is loaded in its place.
    #[signal]
    fn element_removing(element: Gd<Node3D>);

    /// Emitted with the element that is selected now, or `null`.
    #[signal]
    fn selection_changed(element: Option<Gd<Node3D>>);

    /// The articles, blocks and walls below it, parents first.
    #[func(gd_self)]
    fn get_elements(this: Gd<Self>) -> Array<Gd<Node3D>> {
        tree::viewers(&this.upcast()).into_iter().map(|own| own.into_gd()).collect()
    }

    /// Makes an article by its number or class, and adds it as `add_element()` does. Gives `null`
    /// if that is refused.
    #[func(gd_self)]
    fn add_article(this: Gd<Self>, article: GString) -> Option<Gd<OfmlArticle>> {
        let mut node = OfmlArticle::new_alloc();
        node.set("article", &article.to_variant());
        let name = article.to_string();
        node.set_name(name.rsplit("::").find(|own| !own.is_empty()).unwrap_or("Article"));
        if Self::add_element(this, Some(node.clone().upcast())) {
            return Some(node).filter(|node| node.is_instance_valid());
        }
        if node.is_instance_valid() {
            node.free();
        }
        None
    }

    /// Adds a node that has no parent. It is attached to the selected element if it fits there.
    /// Otherwise it goes to the right of all that is there, or within a border into the first gap.
    #[func(gd_self)]
    fn add_element(this: Gd<Self>, element: Option<Gd<Node3D>>) -> bool {
        Self::conclude(this.clone(), edit::add(&this, element))
    }

    /// Moves an element towards a position in the planning's frame, along the axes that its class
    /// allows and as its `TRANSLATE` rules correct it.
    #[func(gd_self)]
    fn move_element(this: Gd<Self>, element: Option<Gd<Node3D>>, position: Vector3) -> bool {
        let motion = Move::To(convert::position(position));
        Self::conclude(this.clone(), edit::shift(&this, element, motion))
    }

    /// Turns an element about the vertical through its origin, in radians, if its class allows that
    /// and as its `ROTATE` rules correct it.
    #[func(gd_self)]
    fn turn_element(this: Gd<Self>, element: Option<Gd<Node3D>>, angle: f64) -> bool {
        Self::conclude(this.clone(), edit::shift(&this, element, Move::Turn(angle)))
    }

    /// Takes an element off what carries it and puts it at a transform in the planning's frame, as
    /// if it were inserted there. Only the border and collisions limit where.
    #[func(gd_self)]
    fn place_element(this: Gd<Self>, element: Option<Gd<Node3D>>, transform: Transform3D) -> bool {
        Self::conclude(this.clone(), edit::place(&this, element, convert::affine(transform)))
    }

    /// Frees an element with its children, if its class and that of its parent agree.
    #[func(gd_self)]
    fn remove_element(this: Gd<Self>, element: Option<Gd<Node3D>>) -> bool {
        Self::conclude(this.clone(), edit::remove(&this, element))
    }

    /// The first part of an element that a ray in global coordinates meets, as `OdbNode.pick()`
    /// gives it. Nothing is selected.
    #[func(gd_self)]
    fn pick(this: Gd<Self>, from: Vector3, direction: Vector3) -> VarDictionary {
        placing::pick(tree::viewers(&this.upcast()), from, direction)
    }

    /// Selects an element if its class permits, and runs the `UNPICK` and `PICK` rules. `part` and
    /// the global `position` are where it was picked. `null` ends the selection.
    #[func(gd_self)]
    fn select(
        this: Gd<Self>,
        element: Option<Gd<Node3D>>,
        #[opt(default = "")] part: GString,
        #[opt(default = Vector3::ZERO)] position: Vector3,
    ) -> bool {
        let outcome = edit::select(&this, element, &part.to_string(), convert::position(position));
        Self::conclude(this, outcome)
    }

    /// The selected element, or `null`.
    #[func]
    fn get_selected(&self) -> Option<Gd<Node3D>> {
        Gd::try_from_instance_id(self.selected?).ok()
    }

    /// Why the last change was refused, or a file could not be used; empty if all went well.
    #[func]
    fn get_refusal(&self) -> GString {
        (&self.refusal).into()
    }

    /// Saves the border and the elements as a plan file. An earlier file stays until the new one is
    /// complete.
    #[func(gd_self)]
    fn save_plan(this: Gd<Self>, path: GString) -> Error {
        let file = PathBuf::from(ProjectSettings::singleton().globalize_path(&path).to_string());
        let outcome = save::plan(&this).and_then(|plan| {
            plan.save(&file).map_err(|error| format!("cannot write {path}: {error}"))
        });
        if Self::conclude(this, outcome) { Error::OK } else { Error::ERR_FILE_CANT_WRITE }
    }

    /// Replaces the border and the elements with those of a plan file; a damaged one changes
    /// nothing. An article that the catalogue lacks becomes a box of its size, and is saved again
    /// as it was.
    #[func(gd_self)]
    fn load_plan(this: Gd<Self>, path: GString) -> Error {
        let file = FileAccess::open(&path, ModeFlags::READ);
        let Some(mut file) = file.filter(|file| file.get_length() <= MAX_FILE_BYTES) else {
            Self::conclude(this, Err(format!("cannot read {path}")));
            return Error::ERR_FILE_CANT_READ;
        };
        let length = file.get_length() as i64;
        let bytes = file.get_buffer(length);
        let plan = Plan::parse(&text::decode(bytes.as_slice()), &Location::file(path.to_string()));
        let outcome = plan.map(|plan| load::plan(&this, &plan)).map_err(|fault| fault.to_string());
        if Self::conclude(this, outcome) { Error::OK } else { Error::ERR_FILE_CORRUPT }
    }

    /// A plain scene of all that is below it, which opens without the addon.
    #[func(gd_self)]
    fn bake(this: Gd<Self>) -> Gd<PackedScene> {
        bake::scene(&this.upcast())
    }
}

impl OfmlPlanning {
    /// The border, and whether elements may collide.
    pub fn limits(&self) -> (Option<Bounds>, bool) {
        let border = Some(self.border).filter(|own| own.is_finite() && own.abs().has_volume());
        (border.map(convert::bounds), !self.avoid_collisions)
    }

    fn conclude(mut this: Gd<Self>, outcome: Result<(), String>) -> bool {
        if this.is_instance_valid() {
            this.bind_mut().refusal = outcome.clone().err().unwrap_or_default();
        }
        outcome.is_ok()
    }

    fn set_selected(this: &Gd<Self>, element: Option<Gd<Node3D>>) {
        let before = this.bind().get_selected();
        if before != element {
            this.clone().bind_mut().selected = element.as_ref().map(Gd::instance_id);
            before.iter().for_each(rules::unpick);
            this.clone().emit_signal("selection_changed", &[element.to_variant()]);
        }
    }
}
