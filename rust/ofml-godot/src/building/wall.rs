//! `OfmlWall`: the class that users see.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use godot::init::is_main_thread;
use ofml_planning::{Opening, Run, Side, Wall};

use super::junctions;
use crate::convert::List;
use crate::shared::prelude::*;

viewer_class! {
    /// A straight wall with openings, as OFML's `OiWall` with its two `OiWallSide`s.
    ///
    /// Its front lies in the plane z = 0 and faces +z, and it runs from its origin along x. Where
    /// its end meets the origin of a sibling, the corner is mitred. `OfmlLevel` chains walls.
    /// It needs a `catalog` only for materials by name.
    pub struct OfmlWall {
        /// Its length along the front.
        #[export(range = (0.01, 20.0, 0.001, or_greater, suffix = "m"))]
        #[var(set)]
        #[init(val = 4.0)]
        width: f64,

        /// Its height.
        #[export(range = (0.01, 6.0, 0.001, or_greater, suffix = "m"))]
        #[var(set)]
        #[init(val = 2.6)]
        height: f64,

        /// How far it reaches towards -z.
        #[export(range = (0.01, 1.0, 0.001, or_greater, suffix = "m"))]
        #[var(set)]
        #[init(val = 0.12)]
        thickness: f64,

        /// Doors and windows, in metres from the lower left corner of its front. One that reaches
        /// the floor is a door, which nothing may block. A new, empty one gets a door's size.
        #[export]
        #[var(set)]
        openings: List<Rect2>,

        /// Whether doors have leaves, each with a joint, and windows have frames and panes.
        #[export]
        #[var(set)]
        fills_openings: bool,

        /// An OFML material: a name such as `oak`, or a definition such as `$ dif 0.9 0.9 0.8`.
        #[export]
        #[var(set)]
        material: GString,

        /// The material of its back, if that is another.
        #[export]
        #[var(set)]
        back_material: GString,
    }
}

with_shared_api!(
    impl OfmlWall {
        /// The side towards +z.
        #[constant]
        const SIDE_FRONT: i32 = 0;

        /// The side towards -z.
        #[constant]
        const SIDE_BACK: i32 = 1;

        /// The frame of a side within the wall's: its origin is the side's lower left corner, and
        /// it faces +z.
        #[func]
        fn get_side_transform(&self, side: i32) -> Transform3D {
            convert::transform(self.wall().side(Self::side(side)))
        }

        /// Puts an article with its back 1 cm from a side, and its left edge `offset` metres from
        /// that side's left end. If the place is not free this returns `false`, and the article's
        /// `get_refusal()` says why.
        #[func(gd_self)]
        fn place(
            this: Gd<Self>,
            article: Gd<Node3D>,
            offset: f64,
            #[opt(default = 0)] side: i32,
        ) -> bool {
            let outcome = placing::place_at_wall(&article, this.upcast(), Self::side(side), offset);
            placing::conclude(&article, outcome)
        }

        #[func]
        fn set_width(&mut self, width: f64) {
            self.width = width;
            self.reshape();
            self.edited();
        }

        #[func]
        fn set_height(&mut self, height: f64) {
            self.height = height;
            self.reshape();
            self.edited();
        }

        #[func]
        fn set_thickness(&mut self, thickness: f64) {
            self.thickness = thickness;
            self.reshape();
            self.edited();
        }

        #[func]
        fn set_openings(&mut self, openings: List<Rect2>) {
            let size = convert::flat(Opening::DOOR_SIZE);
            let sized = |it: Rect2| if it.size == Vector2::ZERO { Rect2 { size, ..it } } else { it };
            self.openings = List(openings.0.iter_shared().map(sized).collect());
            self.edited();
        }

        #[func]
        fn set_fills_openings(&mut self, fills: bool) {
            self.fills_openings = fills;
            self.edited();
        }

        #[func]
        fn set_material(&mut self, material: GString) {
            self.material = material;
            self.edited();
        }

        #[func]
        fn set_back_material(&mut self, material: GString) {
            self.back_material = material;
            self.edited();
        }
    }
);

#[godot_api]
impl INode3D for OfmlWall {
    fn on_notification(&mut self, what: Node3DNotification) {
        match what {
            Node3DNotification::PARENTED => {
                self.base_mut().set_notify_local_transform(true);
                self.reshape();
            }
            Node3DNotification::ENTER_TREE | Node3DNotification::LOCAL_TRANSFORM_CHANGED => {
                self.reshape();
            }
            Node3DNotification::UNPARENTED => {
                self.join(None);
                self.rouse_level();
            }
            _ => {}
        }
        self.take_notification(what);
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        shared::warnings(self, None)
    }
}

impl OfmlWall {
    pub(super) fn wall(&self) -> Wall {
        let vector = |vector: Vector2| DVec2::new(vector.x.into(), vector.y.into());
        let opening = |it: Rect2| Opening { position: vector(it.position), size: vector(it.size) };
        Wall {
            size: DVec3::new(self.width, self.height, self.thickness),
            openings: self.openings.0.iter_shared().map(opening).collect(),
            fills_openings: self.fills_openings,
            materials: [self.material.to_string(), self.back_material.to_string()],
        }
    }

    pub(super) fn take_wall(&mut self, wall: &Wall) {
        let rectangle =
            |it: &Opening| Rect2::new(convert::flat(it.position), convert::flat(it.size));
        [self.width, self.height, self.thickness] = wall.size.to_array();
        self.openings = List(wall.openings.iter().map(rectangle).collect());
        self.fills_openings = wall.fills_openings;
        [self.material, self.back_material] = wall.materials.each_ref().map(GString::from);
        self.reshape();
    }

    pub(super) fn run(&self) -> Run {
        let size = DVec3::new(self.width, self.height, self.thickness);
        Run { pose: convert::affine(self.base().get_transform()), size }
    }

    pub(super) fn has_collision(&self) -> bool {
        self.collision != Self::COLLISION_NONE
    }

    fn side(constant: i32) -> Side {
        if constant == Self::SIDE_BACK { Side::Back } else { Side::Front }
    }

    /// To be called when its place or size has changed.
    fn reshape(&mut self) {
        self.outdate();
        self.join(self.base().get_parent());
        self.rouse_level();
    }

    /// Enters its ends among those of a parent's walls. Those whose corners that changes are rebuilt.
    fn join(&self, parent: Option<Gd<Node>>) {
        if is_main_thread() {
            let place = parent.map(|parent| (parent.instance_id(), self.run()));
            let changed = junctions::set(self.base().instance_id(), place).into_iter();
            for mut other in changed.filter_map(|id| Gd::<Self>::try_from_instance_id(id).ok()) {
                other.bind_mut().outdate();
            }
        }
    }

    /// Its storey's floors and ceilings depend on it.
    fn rouse_level(&mut self) {
        let parent = self.base().get_parent();
        if let Some(mut level) = parent.filter(|parent| parent.is_class("OfmlLevel")) {
            let _unborrowed = self.base_mut();
            level.call("_outdate", &[]);
        }
    }
}

impl Subject for OfmlWall {
    const NEEDS_DATA: bool = false;

    fn own_recipe(&self, _: &Supply) -> Result<Recipe, Waitlist> {
        // One that another thread has loaded is not entered yet.
        self.join(self.base().get_parent());
        let scene = self.wall().scene(junctions::mitres(self.base().instance_id()));
        Ok(Request { scene: Some(Arc::new(scene)), ..Request::new("wall") }.into())
    }

    fn own_content(&self) -> Content {
        self.wall().content()
    }

    fn take_content(&mut self, content: &Content, _: Option<&LiveArticle>) {
        if let Some(wall) = Wall::of(content).filter(|wall| *wall != self.wall()) {
            self.take_wall(&wall);
        }
    }

    fn restyled(&mut self) {
        self.rouse_level();
    }
}
