//! `OfmlPlanning`: the class that users see.

use std::path::PathBuf;
use std::rc::Rc;

use godot::classes::file_access::ModeFlags;
use godot::classes::notify::Node3DNotification;
use godot::classes::{FileAccess, ProjectSettings};
use godot::global::Error;
use godot::prelude::*;
use ofml_package::{MAX_FILE_BYTES, text, write_whole};
use ofml_planning::plan::{self, Plan};
use ofml_planning::{Id, NO_VALUE, Planning, Reason, Refusal};
use ofml_scene::Location;

use crate::article::OfmlArticle;
use crate::catalog::OfmlCatalog;
use crate::instances::OfmlInstances;
use crate::member::{self, MemberNode};
use crate::refusal::{LastRefusal, require_main_thread};
use crate::stage::Stage;
use crate::{bake, convert, placing, quotation, tree};

type Element = Option<Gd<Node3D>>;

/// The root of a furnished space, which behaves as OFML's `OiPlanning` does.
///
/// Its elements are the `OfmlArticle`, `OdbNode` and `OfmlWall` nodes below it. Its methods keep
/// them apart and within the border, ask their classes, and can be undone. A refused change leaves
/// everything as it was, and `get_refusal()` says why. Scripts may also move, free, rename and
/// reparent the nodes directly, which asks nobody.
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

    /// It holds the selection and the history.
    stage: Option<Rc<Stage>>,
    refusal: LastRefusal,
    base: Base<Node3D>,
}

#[godot_api]
impl OfmlPlanning {
    /// Emitted for each element that it has added, copied, loaded or brought back.
    #[signal]
    fn element_added(element: Gd<Node3D>);

    /// Emitted before an element is removed, also by undo and when a plan is loaded in its place.
    #[signal]
    fn element_removing(element: Gd<Node3D>);

    /// Emitted when other elements are selected, with what `get_selected()` gives.
    #[signal]
    fn selection_changed(element: Option<Gd<Node3D>>);

    /// The articles, blocks and walls below it, parents first.
    #[func(gd_self)]
    fn get_elements(this: Gd<Self>) -> Array<Gd<Node3D>> {
        member::elements(&this.upcast()).into_iter().map(MemberNode::into_gd).collect()
    }

    /// Makes an article by its number or class, and adds it as `add_element()` does. Gives `null`
    /// if that is refused.
    #[func(gd_self)]
    fn add_article(this: Gd<Self>, article: GString) -> Option<Gd<OfmlArticle>> {
        let mut node = OfmlArticle::new_alloc();
        node.set("article", &article.to_variant());
        let name = article.to_string();
        node.set_name(name.rsplit("::").find(|part| !part.is_empty()).unwrap_or("Article"));
        let is_added = Self::add_element(this, Some(node.clone().upcast()));
        let node = Some(node).filter(Gd::is_instance_valid)?;
        if !is_added {
            node.free();
            return None;
        }
        Some(node)
    }

    /// Adds a node that has no parent. It is attached to the selected element if it fits there.
    /// Otherwise it goes into the first gap in a room or within the border, or else to the right of
    /// all that is there. It is never put into another element.
    #[func(gd_self)]
    fn add_element(this: Gd<Self>, element: Option<Gd<Node3D>>) -> bool {
        let outcome = Self::add(&this, element);
        Self::conclude(&this, outcome).is_some()
    }

    /// Moves an element towards a position in the planning's frame, along the axes that its class
    /// allows and as its `TRANSLATE` rules correct it. One that is in something already may move as
    /// long as that takes it no deeper.
    #[func(gd_self)]
    fn move_element(this: Gd<Self>, element: Option<Gd<Node3D>>, position: Vector3) -> bool {
        Self::change(&this, element, |planning, id| {
            planning.move_to(id, convert::position(position))
        })
    }

    /// Moves an element as `move_element()` does, together with its whole row.
    #[func(gd_self)]
    fn move_row(this: Gd<Self>, element: Option<Gd<Node3D>>, position: Vector3) -> bool {
        Self::change(&this, element, |planning, id| {
            planning.move_row(id, convert::position(position))
        })
    }

    /// An element and all that links hold it together with.
    #[func(gd_self)]
    fn get_row(this: Gd<Self>, element: Option<Gd<Node3D>>) -> Array<Gd<Node3D>> {
        let row = Self::command(&this, &[element], |planning, ids| Ok(planning.row(ids[0])));
        Self::nodes(&this, row.unwrap_or_default())
    }

    /// Moves several elements as one, by an offset in the planning's frame.
    #[func(gd_self)]
    fn move_elements(this: Gd<Self>, elements: AnyArray, offset: Vector3) -> bool {
        let offset = convert::position(offset);
        let outcome =
            Self::command(&this, &listed(&elements), |it, ids| it.move_together(ids, offset));
        Self::conclude(&this, outcome).is_some()
    }

    /// Turns an element about the vertical through its origin, in radians, if its class allows that
    /// and as its `ROTATE` rules correct it.
    #[func(gd_self)]
    fn turn_element(this: Gd<Self>, element: Option<Gd<Node3D>>, angle: f64) -> bool {
        Self::change(&this, element, |planning, id| planning.turn(id, angle))
    }

    /// Takes an element off what carries it and puts it at a transform in the planning's frame, as
    /// if it were inserted there. Only the border and collisions limit where.
    #[func(gd_self)]
    fn place_element(this: Gd<Self>, element: Option<Gd<Node3D>>, transform: Transform3D) -> bool {
        Self::change(&this, element, |planning, id| planning.place(id, convert::affine(transform)))
    }

    /// Frees an element with its children, if its class and that of its parent agree. Undo brings
    /// back duplicates of the nodes.
    #[func(gd_self)]
    fn remove_element(this: Gd<Self>, element: Option<Gd<Node3D>>) -> bool {
        Self::change(&this, element, Planning::remove)
    }

    /// Copies elements with their children and the links among them, moved by an offset in the
    /// planning's frame. Gives the copy of each, or nothing if any has no room.
    #[func(gd_self)]
    fn duplicate_elements(
        this: Gd<Self>,
        elements: AnyArray,
        offset: Vector3,
    ) -> Array<Gd<Node3D>> {
        let offset = convert::position(offset);
        let copies = Self::command(&this, &listed(&elements), |it, ids| it.duplicate(ids, offset));
        Self::nodes(&this, Self::conclude(&this, copies).unwrap_or_default())
    }

    /// Sets a property of all those articles that have it, as one step, and gives those that took
    /// the value. If any has refused, `get_refusal()` says why the first did.
    #[func(gd_self)]
    fn set_property_value_on(
        this: Gd<Self>,
        elements: AnyArray,
        key: GString,
        value: Variant,
    ) -> Array<Gd<Node3D>> {
        let mut takers = Vec::new();
        let outcome = Self::command(&this, &listed(&elements), |planning, ids| {
            let value = convert::value(&value).ok_or_else(|| Reason::Value.because(NO_VALUE))?;
            let refusal;
            (takers, refusal) = planning.set_property_on(ids, &key.to_string(), &value);
            refusal.map_or(Ok(()), Err)
        });
        Self::conclude(&this, outcome);
        Self::nodes(&this, takers)
    }

    /// The first part of an element that a ray in global coordinates meets, as `OdbNode.pick()`
    /// gives it. Nothing is selected.
    #[func(gd_self)]
    fn pick(this: Gd<Self>, from: Vector3, direction: Vector3) -> VarDictionary {
        placing::pick_below(&this.upcast(), from, direction).unwrap_or_default()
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
        if element.is_none() {
            return Self::select_many(this, VarArray::new().upcast_any_array());
        }
        let outcome = Self::stage(&this).and_then(|stage| {
            let position = stage.frame().inverse().transform_point3(convert::position(position));
            stage.command(&[element], |it, ids| it.select(ids[0], &part.to_string(), position))
        });
        Self::conclude(&this, outcome).is_some()
    }

    /// Selects those of some elements that can be selected, and no others. Returns whether all could.
    #[func(gd_self)]
    fn select_many(this: Gd<Self>, elements: AnyArray) -> bool {
        let outcome = Self::command(&this, &listed(&elements), Planning::select_many);
        Self::conclude(&this, outcome).is_some()
    }

    /// The selected elements, in the order in which they were given.
    #[func]
    fn get_selection(&self) -> Array<Gd<Node3D>> {
        self.read(|stage| stage.nodes(stage.planning().selection()))
    }

    /// The last of those, or `null`.
    #[func]
    fn get_selected(&self) -> Option<Gd<Node3D>> {
        self.get_selection().back()
    }

    /// Takes back the latest change, and says whether there was one. What scripts have done to the
    /// nodes directly stays, unless it was part of an action.
    #[func(gd_self)]
    fn undo(this: Gd<Self>) -> bool {
        Self::run(&this, Planning::undo)
    }

    /// Makes the change that was last undone again, and says whether there was one.
    #[func(gd_self)]
    fn redo(this: Gd<Self>) -> bool {
        Self::run(&this, Planning::redo)
    }

    /// Whether there is a change to take back.
    #[func(gd_self)]
    fn has_undo(this: Gd<Self>) -> bool {
        Self::stage(&this).is_ok_and(|stage| {
            stage.refresh_action();
            stage.planning().undo_name().is_some()
        })
    }

    /// Whether there is a change to make again.
    #[func]
    fn has_redo(&self) -> bool {
        self.read(|stage| stage.planning().redo_name().is_some())
    }

    /// The name of the change that `undo()` would take back, such as `Move`; else empty.
    #[func]
    fn get_undo_name(&self) -> GString {
        self.read(|stage| stage.planning().undo_name().unwrap_or_default().into())
    }

    /// The name of the change that `redo()` would make again; else empty.
    #[func]
    fn get_redo_name(&self) -> GString {
        self.read(|stage| stage.planning().redo_name().unwrap_or_default().into())
    }

    /// Makes one change of all that happens until `commit_action()`, including what scripts do to
    /// the nodes directly. An action within another is part of that.
    #[func(gd_self)]
    fn begin_action(this: Gd<Self>, name: GString) {
        Self::run(&this, |planning| planning.begin_action(&name.to_string()));
    }

    /// Ends the action that was begun last. One that has changed nothing cannot be undone.
    #[func(gd_self)]
    fn commit_action(this: Gd<Self>) {
        Self::run(&this, Planning::commit_action);
    }

    /// Takes back all since the outermost open action began, and leaves no step to undo or to redo.
    #[func(gd_self)]
    fn cancel_action(this: Gd<Self>) {
        Self::run(&this, Planning::cancel_action);
    }

    /// Forgets all changes, as loading a plan does.
    #[func(gd_self)]
    fn clear_history(this: Gd<Self>) {
        Self::run(&this, Planning::clear_history);
    }

    /// Why the last change was refused, or a file could not be used; empty if all went well.
    #[func]
    fn get_refusal(&self) -> GString {
        self.refusal.message()
    }

    /// The kind of that refusal, as a word that stays the same: `collision`, `border`, `rule`,
    /// `value`, `unknown`, `no_point`, `no_room`, `argument`, `file`, `unsavable` or `thread`.
    #[func]
    fn get_refusal_code(&self) -> GString {
        self.refusal.code()
    }

    /// Saves the border and the elements as a plan file. An earlier file stays until the new one is
    /// complete. A planning inside the tree can be saved only on the main thread.
    #[func(gd_self)]
    fn save_plan(this: Gd<Self>, path: GString) -> Error {
        let file = PathBuf::from(ProjectSettings::singleton().globalize_path(&path).to_string());
        let outcome = Self::to_plan(&this).and_then(|plan| plan.save(&file));
        Self::conclude(&this, outcome).map_or(Error::ERR_FILE_CANT_WRITE, |()| Error::OK)
    }

    /// Replaces the border and the elements with those of a plan file; a damaged one changes
    /// nothing. An article that the catalogue lacks becomes a box of its size, and is saved again
    /// as it was.
    #[func(gd_self)]
    fn load_plan(this: Gd<Self>, path: GString) -> Error {
        let file = FileAccess::open(&path, ModeFlags::READ);
        let Some(mut file) = file.filter(|file| file.get_length() <= MAX_FILE_BYTES) else {
            Self::conclude::<()>(&this, Err(Reason::File.because(format!("cannot read {path}"))));
            return Error::ERR_FILE_CANT_READ;
        };
        let length = file.get_length() as i64;
        let bytes = file.get_buffer(length);
        let plan = Plan::parse(&text::decode(bytes.as_slice()), &Location::file(path.to_string()));
        let failure = if plan.is_ok() { Error::ERR_UNAVAILABLE } else { Error::ERR_FILE_CORRUPT };
        let plan = plan.map_err(|fault| Reason::File.because(fault.to_string()));
        let outcome = plan.and_then(|plan| Self::open(&this, &plan));
        Self::conclude(&this, outcome).map_or(failure, |()| Error::OK)
    }

    /// What `save_plan()` would write; empty if that is refused. Compare it with an earlier one to
    /// know whether there is unsaved work.
    #[func(gd_self)]
    fn get_plan_text(this: Gd<Self>) -> GString {
        let outcome = Self::to_plan(&this).and_then(Plan::to_text);
        (&Self::conclude(&this, outcome).unwrap_or_default()).into()
    }

    /// Removes the border and all elements and storeys, as loading an empty plan would.
    #[func(gd_self)]
    fn clear_plan(this: Gd<Self>) {
        let outcome = Self::open(&this, &Plan::default());
        Self::conclude(&this, outcome);
    }

    /// A quotation for the visible articles, as a page of HTML that needs no other file; empty if
    /// it is refused. It waits for the builds that it needs.
    ///
    /// `details` may have the texts `title`, `number`, `seller`, `customer` and `notes`; `date` and
    /// `valid_until`, such as `"2026-01-31"`; the percentages `discount` and `vat`; `vat_rates` by
    /// the data's category, and the `country` that those are for; `language`, by default the
    /// catalogue's; `floor_plan`; and `pictures`, which is `false` or has an `Image`, a `Texture2D`
    /// or `null` for each line of `OfmlScene.get_article_list()`. A line without one gets the
    /// catalogue tree's picture, or else a drawing.
    #[func(gd_self)]
    fn get_quotation(this: Gd<Self>, details: AnyDictionary) -> GString {
        let outcome = Self::quote(&this, &details);
        (&Self::conclude(&this, outcome).unwrap_or_default()).into()
    }

    /// Writes that page to a file. An earlier one stays until the new one is complete.
    #[func(gd_self)]
    fn save_quotation(this: Gd<Self>, path: GString, details: AnyDictionary) -> Error {
        let file = PathBuf::from(ProjectSettings::singleton().globalize_path(&path).to_string());
        let page = Self::quote(&this, &details);
        let failure =
            if page.is_ok() { Error::ERR_FILE_CANT_WRITE } else { Error::ERR_INVALID_PARAMETER };
        let unwritable = |why| Reason::File.because(format!("cannot write {path}: {why}"));
        let outcome = page.and_then(|page| write_whole(&file, page).map_err(unwritable));
        Self::conclude(&this, outcome).map_or(failure, |()| Error::OK)
    }

    /// A plain scene of all that is below it, which opens without the addon.
    #[func(gd_self)]
    fn bake(this: Gd<Self>) -> Gd<PackedScene> {
        bake::scene(&this.upcast())
    }
}

#[godot_api]
impl INode3D for OfmlPlanning {
    /// Its elements join its stage as they enter after it.
    fn on_notification(&mut self, what: Node3DNotification) {
        if what == Node3DNotification::ENTER_TREE && self.stage.is_none() {
            self.stage = Stage::around(&self.to_gd().upcast()).ok();
        }
    }
}

/// A node that a script has taken away can keep the stage for longer.
impl Drop for OfmlPlanning {
    fn drop(&mut self) {
        self.stage.iter().for_each(|stage| stage.free_spares());
    }
}

/// The entries of an array, typed or not. Any that is no `Node3D` is `None`.
fn listed(nodes: &AnyArray) -> Vec<Element> {
    nodes.iter_shared().map(|node| node.try_to().ok()).collect()
}

impl OfmlPlanning {
    fn stage(this: &Gd<Self>) -> Result<Rc<Stage>, Refusal> {
        require_main_thread()?;
        let known = this.bind().stage.clone();
        known.map_or_else(
            || {
                let stage = Stage::around(&this.clone().upcast())?;
                Ok(this.clone().bind_mut().stage.insert(stage).clone())
            },
            Ok,
        )
    }

    /// Asks its stage a question that runs no users' code.
    fn read<T: Default>(&self, question: impl FnOnce(&Stage) -> T) -> T {
        Stage::over(&self.to_gd().upcast()).map(|stage| question(&stage)).unwrap_or_default()
    }

    fn run<T: Default>(this: &Gd<Self>, command: impl FnOnce(&mut Planning) -> T) -> T {
        let outcome = Self::stage(this).inspect(|it| it.refresh_action()).map(|it| it.run(command));
        Self::conclude(this, outcome).unwrap_or_default()
    }

    fn command<T>(
        this: &Gd<Self>,
        elements: &[Element],
        command: impl FnOnce(&mut Planning, &[Id]) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        Self::stage(this)?.command(elements, command)
    }

    fn change(
        this: &Gd<Self>,
        element: Element,
        command: impl FnOnce(&mut Planning, Id) -> Result<(), Refusal>,
    ) -> bool {
        let outcome = Self::command(this, &[element], |planning, ids| command(planning, ids[0]));
        Self::conclude(this, outcome).is_some()
    }

    /// Handlers may have freed the planning.
    fn conclude<T>(this: &Gd<Self>, outcome: Result<T, Refusal>) -> Option<T> {
        if this.is_instance_valid() {
            this.clone().bind_mut().refusal.keep(outcome)
        } else {
            outcome.ok()
        }
    }

    fn nodes(this: &Gd<Self>, ids: Vec<Id>) -> Array<Gd<Node3D>> {
        if this.is_instance_valid() {
            this.bind().read(|stage| stage.nodes(ids))
        } else {
            Array::new()
        }
    }

    fn add(this: &Gd<Self>, element: Element) -> Result<(), Refusal> {
        let stage = Self::stage(this)?;
        let node = element.as_ref().and_then(|node| member::element(&node.clone().upcast()));
        let mut node = node.ok_or_else(|| Reason::Argument.because("that is no article"))?;
        if node.get_parent().is_some() {
            return Err(
                Reason::Argument.because(format!("{} has a parent already", node.get_name()))
            );
        }
        let borrows_catalog = node.get("catalog").is_nil();
        if borrows_catalog {
            let catalog = this.bind().catalog.clone();
            let catalog =
                catalog.ok_or_else(|| Reason::Argument.because("the planning has no catalog"))?;
            node.set("catalog", &catalog.to_variant());
        }
        let outcome = stage.command(&[element], |planning, ids| planning.add(ids[0]));
        if outcome.is_err() && borrows_catalog && node.is_instance_valid() {
            node.set("catalog", &Variant::nil());
        }
        outcome
    }

    fn quote(this: &Gd<Self>, details: &AnyDictionary) -> Result<String, Refusal> {
        let catalog = this.bind().catalog.clone();
        let language = catalog.map(|catalog| catalog.get("language").to_string());
        quotation::html(&this.clone().upcast(), &language.unwrap_or_default(), details)
    }

    fn file_stage(this: &Gd<Self>) -> Result<Rc<Stage>, Refusal> {
        Self::stage(this).or_else(|_| Stage::for_files(&this.clone().upcast()))
    }

    fn to_plan(this: &Gd<Self>) -> Result<Plan, Refusal> {
        let stage = Self::file_stage(this)?;
        stage.take_stock()?;
        let root = this.clone().upcast();
        let catalog = this.bind().catalog.to_variant();
        let is_foreign = |node: &MemberNode| {
            let own = node.get("catalog");
            // A wall shows without one, and a solid is not saved.
            let needs_none =
                own.is_nil() && node.is_class("OfmlWall") || node.is_class("OfmlSolidNode");
            own != catalog && !needs_none
        };
        let fault = if let Some(node) = member::elements(&root).into_iter().find(is_foreign) {
            format!("{} does not use the planning's catalog", node.get_name())
        } else if let Some(copies) = tree::of_class::<OfmlInstances>(&root).first() {
            format!("a plan cannot hold the copies of {}", copies.get_name())
        } else {
            return stage.run(Planning::to_plan);
        };
        Err(Reason::Unsavable.because(fault))
    }

    fn open(this: &Gd<Self>, plan: &Plan) -> Result<(), Refusal> {
        let stage = Self::file_stage(this)?;
        let border = plan.border.map(plan::bounds).map(convert::aabb).filter(|it| it.is_finite());
        this.clone().bind_mut().border = border.unwrap_or_default();
        stage.run(|planning| planning.open(plan));
        Ok(())
    }
}
