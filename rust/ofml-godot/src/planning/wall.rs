//! `OfmlWall`: the class that users see.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use godot::classes::notify::Node3DNotification;
use ofml_planning::{Opening, Side, Wall};

use crate::convert::List;
use crate::shared::prelude::*;

viewer_class! {
    /// A straight wall with openings, as OFML's `OiWall` with its two `OiWallSide`s.
    ///
    /// Its front lies in the plane z = 0 and faces +z, and it runs from its origin along x. Where
    /// its end meets the origin of a sibling, the corner is mitred. `OfmlLevel` chains walls.
    pub struct OfmlWall {
        /// Its length along the front.
        #[export(range = (0.01, 20.0, 0.001, or_greater, suffix = "m"))]
        #[var(set)]
        #[init(val = 4.0)]
        pub(super) width: f64,

        /// Its height.
        #[export(range = (0.01, 6.0, 0.001, or_greater, suffix = "m"))]
        #[var(set)]
        #[init(val = 2.6)]
        pub(super) height: f64,

        /// How far it reaches towards -z.
        #[export(range = (0.01, 1.0, 0.001, or_greater, suffix = "m"))]
        #[var(set)]
        #[init(val = 0.12)]
        pub(super) thickness: f64,

        /// Doors and windows, in metres from the lower left corner of its front.
        #[export]
        #[var(set)]
        openings: List<Rect2>,

        /// An OFML material: a qualified name, or a definition such as `$ dif 0.9 0.9 0.8`.
        #[export]
        #[var(set)]
        pub(super) material: GString,

        /// The material of its back, if that is another.
        #[export]
        #[var(set)]
        pub(super) back_material: GString,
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
            view::of(&article.upcast()).is_some_and(|node| {
                let spot = (Self::side(side), offset);
                view::conclude(node.clone(), placing::against_wall(node, this.upcast(), spot))
            })
        }

        #[func]
        fn set_width(&mut self, width: f64) {
            self.width = width;
            self.reshape();
        }

        #[func]
        fn set_height(&mut self, height: f64) {
            self.height = height;
            self.outdate();
        }

        #[func]
        fn set_thickness(&mut self, thickness: f64) {
            self.thickness = thickness;
            self.reshape();
        }

        #[func]
        fn set_openings(&mut self, openings: List<Rect2>) {
            self.openings = openings;
            self.outdate();
        }

        #[func]
        fn set_material(&mut self, material: GString) {
            self.material = material;
            self.outdate();
        }

        #[func]
        fn set_back_material(&mut self, material: GString) {
            self.back_material = material;
            self.outdate();
        }
    }
);

#[godot_api]
impl INode3D for OfmlWall {
    fn on_notification(&mut self, what: Node3DNotification) {
        match what {
            Node3DNotification::PARENTED | Node3DNotification::LOCAL_TRANSFORM_CHANGED => {
                self.base_mut().set_notify_local_transform(true);
                self.reshape();
            }
            Node3DNotification::EXIT_TREE => self.rouse_siblings(),
            _ => {}
        }
    }

    fn enter_tree(&mut self) {
        self.outdate();
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        self.warnings(None)
    }
}

impl OfmlWall {
    /// The wall with square ends.
    pub fn wall(&self) -> Wall {
        let vector = |own: Vector2| DVec2::new(own.x.into(), own.y.into());
        let opening =
            |own: Rect2| Opening { position: vector(own.position), size: vector(own.size) };
        Wall {
            size: DVec3::new(self.width, self.height, self.thickness),
            openings: self.openings.0.iter_shared().map(opening).collect(),
            materials: [self.material.to_string(), self.back_material.to_string()],
            mitres: [0.0; 2],
        }
    }

    fn side(constant: i32) -> Side {
        if constant == Self::SIDE_BACK { Side::Back } else { Side::Front }
    }

    fn siblings(&self) -> Vec<Gd<Self>> {
        let all = self.base().get_parent().map(|parent| parent.get_children()).unwrap_or_default();
        let others = all.iter_shared().filter(|own| own.instance_id() != self.base().instance_id());
        others.filter_map(|own| own.try_cast().ok()).collect()
    }

    fn reshape(&mut self) {
        self.outdate();
        self.rouse_siblings();
    }

    /// Their corners may have changed.
    fn rouse_siblings(&self) {
        for wall in self.siblings() {
            wall.callable("_enqueue").call_deferred(&[]);
        }
    }

    fn own_recipe(&self, _: &Supply) -> Result<Recipe, Waitlist> {
        let placed = |wall: &Self| (convert::affine(wall.base().get_transform()), wall.wall().size);
        let others: Vec<_> = self.siblings().iter().map(|other| placed(&other.bind())).collect();
        let wall = Wall { mitres: Wall::mitres(placed(self), &others), ..self.wall() };
        Ok(Request { scene: Some(Arc::new(wall.scene())), ..Request::new("wall") }.into())
    }

    fn own_diagnostics(&self) -> Vec<Diagnostic> {
        Vec::new()
    }
}
