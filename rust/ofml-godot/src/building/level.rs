//! `OfmlLevel`: the class that users see.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use glam::{DAffine3, DVec2};
use ofml_planning::{Refusal, Run, Storey, Wall};

use super::wall::OfmlWall;
use crate::recipe::Collision;
use crate::shared::prelude::*;
use crate::stage::Stage;
use crate::tree;

/// One storey, as OFML's `OiLevel`: its children are the walls of its rooms.
///
/// Where walls close a room, it can have a floor and a ceiling. These appear as `MeshInstance3D`
/// children, and have the catalogue, the layers and the physics of the first wall.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct OfmlLevel {
    /// The height of the first wall. Later ones take that of the wall before them.
    #[export(range = (0.01, 6.0, 0.001, or_greater, suffix = "m"))]
    #[var(set)]
    #[init(val = 2.6)]
    default_height: f64,

    /// The OFML material of its floors: a name such as `oak`, or a definition such as
    /// `$ dif 0.6 0.5 0.4`. While it is empty there are no floors.
    #[export]
    #[var(set)]
    floor_material: GString,

    /// The same for its ceilings. They are seen only from below, so a camera above looks in.
    #[export]
    #[var(set)]
    ceiling_material: GString,

    planning_wall: Option<InstanceId>,
    /// How many names of walls are known to be taken.
    named_walls: usize,
    /// Nothing in a storey moves.
    no_joints: Settings,
    presence: Presence,
    base: Base<Node3D>,
}

#[godot_api]
impl OfmlLevel {
    /// Emitted when its floors and ceilings have caught up with its walls.
    #[signal]
    fn built();

    /// Adds the walls around a room, and gives them. The corners are in x and z, and may run either
    /// way round. The walls stand outside the outline, take after the planning wall, and fill their
    /// openings with doors and windows. The first room gives the storey floors and ceilings.
    ///
    /// Gives nothing if the corners enclose no room; `get_refusal()` then says why.
    #[func(gd_self)]
    fn add_room(mut this: Gd<Self>, corners: PackedVector2Array) -> Array<Gd<OfmlWall>> {
        let corner = |corner: &Vector2| DVec2::new(corner.x.into(), corner.y.into());
        let corners: Vec<_> = corners.as_slice().iter().map(corner).collect();
        let previous = this.bind().get_planning_wall();
        let mut storey = this.bind().storey();
        let walls =
            storey.add_room(previous.as_ref().map(|it| it.bind().wall()).as_ref(), &corners);
        let Some(walls) = this.bind_mut().presence.refusal.keep(walls) else { return Array::new() };
        Self::as_one_step(&this.clone(), "Add room", || {
            this.bind_mut().take_storey(&storey);
            Self::add_walls(&this, walls, previous.as_ref()).into_iter().collect()
        })
    }

    /// Adds a wall at the end of the planning wall, and with its height, thickness and materials.
    /// `angle` turns it about the vertical, in radians: the default goes round a room that the
    /// fronts face. The first wall starts at the origin, unturned, and takes its catalogue from the
    /// planning above. The new wall becomes the planning wall.
    #[func(gd_self)]
    fn add_wall(
        this: Gd<Self>,
        width: f64,
        #[opt(default = -FRAC_PI_2)] angle: f64,
    ) -> Option<Gd<OfmlWall>> {
        let previous = this.bind().get_planning_wall();
        let before = previous.as_ref().map(|wall| (wall.bind().run().pose, wall.bind().wall()));
        let before = before.as_ref().map(|(pose, wall)| (*pose, wall));
        let wall = this.bind().storey().next_wall(before, width, angle);
        Self::as_one_step(&this, "Add wall", || {
            Self::add_walls(&this, vec![wall], previous.as_ref()).pop()
        })
    }

    /// The wall that the next one is added to: the one that was chosen, else the last, else `null`.
    #[func]
    fn get_planning_wall(&self) -> Option<Gd<OfmlWall>> {
        let chosen =
            self.planning_wall.and_then(|id| Gd::<OfmlWall>::try_from_instance_id(id).ok());
        let is_own = |wall: &Gd<OfmlWall>| wall.get_parent() == Some(self.to_gd().upcast());
        chosen.filter(is_own).or_else(|| self.walls().next_back())
    }

    /// Chooses that wall among its own; `null` returns to the last.
    #[func]
    fn set_planning_wall(&mut self, wall: Option<Gd<OfmlWall>>) {
        self.planning_wall = wall.as_ref().map(Gd::instance_id);
    }

    /// Its walls, in order.
    #[func]
    fn get_walls(&self) -> Array<Gd<OfmlWall>> {
        self.walls().collect()
    }

    /// The height of its highest wall, or without walls `default_height`.
    #[func]
    fn get_height(&self) -> f64 {
        self.storey().height(&self.runs())
    }

    /// Whether a node's origin lies within the storey: below its height, and in one of its rooms.
    /// If the walls close no room, their convex outline counts as one.
    #[func]
    fn contains(&self, node: Gd<Node3D>) -> bool {
        let into_level = tree::pose(&self.to_gd().upcast()).inverse();
        self.storey().contains(&self.runs(), (into_level * tree::pose(&node)).translation)
    }

    /// What went wrong with its floors and ceilings, in the form of `OdbNode.get_diagnostics()`.
    #[func]
    fn get_diagnostics(&self) -> Array<VarDictionary> {
        self.presence.view.model().diagnostics.iter().map(convert::diagnostic).collect()
    }

    /// Why the last room was refused; empty if it was not.
    #[func]
    fn get_refusal(&self) -> GString {
        self.presence.refusal.message()
    }

    /// The kind of that refusal, as `OfmlPlanning.get_refusal_code()` has it.
    #[func]
    fn get_refusal_code(&self) -> GString {
        self.presence.refusal.code()
    }

    #[func]
    fn set_default_height(&mut self, height: f64) {
        self.default_height = height;
        self.edited();
    }

    #[func]
    fn set_floor_material(&mut self, material: GString) {
        self.floor_material = material;
        self.edited();
    }

    #[func]
    fn set_ceiling_material(&mut self, material: GString) {
        self.ceiling_material = material;
        self.edited();
    }

    /// One of its walls has come, gone or changed.
    #[func]
    fn _outdate(&mut self) {
        let catalog = self.presence.builder.get().map(|builder| builder.catalog.clone());
        if catalog.is_some() && self.chosen_catalog().is_some_and(|chosen| Some(chosen) != catalog)
        {
            self.change_catalog();
        }
        self.outdate();
    }

    #[func]
    fn _enqueue(&self) {
        self.enqueue();
    }
}

#[godot_api]
impl INode3D for OfmlLevel {
    fn on_notification(&mut self, what: Node3DNotification) {
        self.take_notification(what);
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        inspector::warnings(&self.presence.view.model().diagnostics)
    }
}

impl OfmlLevel {
    fn storey(&self) -> Storey {
        Storey {
            default_height: self.default_height,
            floor_material: self.floor_material.to_string(),
            ceiling_material: self.ceiling_material.to_string(),
        }
    }

    fn take_storey(&mut self, storey: &Storey) {
        self.default_height = storey.default_height;
        self.floor_material = (&storey.floor_material).into();
        self.ceiling_material = (&storey.ceiling_material).into();
        self.outdate();
    }

    fn walls(&self) -> impl DoubleEndedIterator<Item = Gd<OfmlWall>> {
        let indices = 0..self.base().get_child_count();
        indices.filter_map(|index| self.base().get_child(index)?.try_cast().ok())
    }

    fn runs(&self) -> Vec<Run> {
        self.walls().map(|wall| wall.bind().run()).collect()
    }

    /// In a planning, what `work` does to nodes is undone as one.
    fn as_one_step<T>(this: &Gd<Self>, name: &str, work: impl FnOnce() -> T) -> T {
        let node = this.clone().upcast();
        let stage: Result<_, Refusal> = Stage::around(&node);
        let stage = stage.ok().filter(|stage| stage.is_planned());
        stage.iter().for_each(|stage| stage.run(|planning| planning.begin_action(name)));
        let outcome = work();
        stage.iter().for_each(|stage| stage.run(|planning| planning.commit_action()));
        outcome
    }

    /// Gives the new walls that no handler has freed.
    fn add_walls(
        this: &Gd<Self>,
        walls: Vec<(DAffine3, Wall)>,
        previous: Option<&Gd<OfmlWall>>,
    ) -> Vec<Gd<OfmlWall>> {
        let mut added = Vec::new();
        for (pose, wall) in walls.into_iter().take_while(|_| this.is_instance_valid()) {
            let mut node = OfmlWall::new_alloc();
            node.bind_mut().take_wall(&wall);
            node.set_transform(convert::transform(pose));
            node.set_name(&this.clone().bind_mut().name_for_wall());
            let model: Option<Gd<Node>> =
                previous.filter(|it| it.is_instance_valid()).map(|it| it.clone().upcast());
            if let Some(previous) = &model {
                node.set("collision", &previous.get("collision"));
            }
            let supplier = model.or_else(|| tree::planning_around(&this.clone().upcast()));
            node.set("catalog", &supplier.map(|it| it.get("catalog")).unwrap_or_default());
            this.clone().add_child(&node);
            added.push(node);
        }
        added.retain(Gd::is_instance_valid);
        added
    }

    /// `Wall`, `Wall2` and so on. The engine would try all numbers for each wall.
    fn name_for_wall(&mut self) -> String {
        self.planning_wall = None;
        self.named_walls = self.named_walls.min(self.base().get_child_count() as usize);
        loop {
            self.named_walls += 1;
            let name = match self.named_walls {
                1 => "Wall".to_owned(),
                number => format!("Wall{number}"),
            };
            if !self.base().has_node(&name) {
                return name;
            }
        }
    }
}

impl Showing for OfmlLevel {
    const NEEDS_DATA: bool = true;

    fn shared(&self) -> &Presence {
        &self.presence
    }

    fn shared_mut(&mut self) -> &mut Presence {
        &mut self.presence
    }

    /// A storey without floors and ceilings has nothing to build.
    fn chosen_catalog(&self) -> Option<Gd<OfmlCatalog>> {
        let is_bare = self.floor_material.is_empty() && self.ceiling_material.is_empty();
        let first_wall = (!is_bare).then(|| self.walls().next())??;
        first_wall.bind().find_builder().map(|builder| builder.catalog.clone())
    }
}

#[godot_dyn]
impl Viewer for OfmlLevel {
    fn view(&mut self) -> &mut View {
        &mut self.presence.view
    }

    fn recipe(&mut self, supply: &Supply) -> Result<Recipe, Waitlist> {
        let scene = Some(Arc::new(self.storey().scene(&self.runs())));
        let request = Request { scene, all_tangents: supply.all_tangents, ..Request::new("level") };
        let is_solid = self.walls().next().is_some_and(|wall| wall.bind().has_collision());
        let collision = if is_solid { Collision::Exact } else { Collision::None };
        Ok(Recipe { collision, ..request.into() })
    }

    fn catalog_id(&self) -> Option<InstanceId> {
        self.presence.builder.get().map(|builder| builder.catalog.instance_id())
    }

    fn masks(&self) -> Masks {
        self.walls().next().map_or(Masks { render: 1, physics: 1 }, |wall| wall.bind().masks())
    }

    fn unborrowed(&mut self, work: &mut dyn FnMut()) {
        let _guard = self.base_mut();
        work();
    }

    fn joint_values(&self) -> &Settings {
        &self.no_joints
    }
}

#[godot_dyn]
impl Member for OfmlLevel {
    fn presence(&mut self) -> &mut Presence {
        &mut self.presence
    }

    fn builder(&self) -> Option<&Builder> {
        self.find_builder()
    }

    fn content(&self) -> Content {
        self.storey().content()
    }

    fn article(&self) -> Option<LiveArticle> {
        None
    }

    fn display(&self) -> plan::Settings {
        plan::Settings::new()
    }

    fn take_on(&mut self, element: &Planned, _: Option<&LiveArticle>) {
        if let Some(storey) = Storey::of(&element.content) {
            self.take_storey(&storey);
        }
    }
}
