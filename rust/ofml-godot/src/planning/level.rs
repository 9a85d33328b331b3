//! `OfmlLevel`: the class that users see.

use std::f64::consts::FRAC_PI_2;

use godot::classes::Geometry2D;
use godot::prelude::*;

use super::{OfmlPlanning, OfmlWall};
use crate::{convert, tree};

/// One storey, as OFML's `OiLevel`: its children are the walls of its rooms.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct OfmlLevel {
    /// The height of the first wall. Later ones take that of the wall before them.
    #[export(range = (0.01, 6.0, 0.001, or_greater, suffix = "m"))]
    #[init(val = 2.6)]
    pub(super) default_height: f64,

    planning_wall: Option<InstanceId>,
    base: Base<Node3D>,
}

#[godot_api]
impl OfmlLevel {
    /// Adds a wall at the end of the planning wall, and with its height, thickness and materials.
    /// `angle` turns it about the vertical, in radians: the default goes round a room that the
    /// fronts face. The first wall starts at the origin, unturned, and takes its catalogue from the
    /// planning above. The new wall becomes the planning wall.
    #[func(gd_self)]
    fn add_wall(
        mut this: Gd<Self>,
        width: f64,
        #[opt(default = -FRAC_PI_2)] angle: f64,
    ) -> Gd<OfmlWall> {
        let before = this.bind().get_planning_wall();
        this.bind_mut().planning_wall = None;
        let mut wall = OfmlWall::new_alloc();
        wall.set_name("Wall");
        wall.set("width", &width.to_variant());
        if let Some(before) = before {
            for name in ["catalog", "height", "thickness", "material", "back_material", "collision"]
            {
                wall.set(name, &before.get(name));
            }
            let end = Vector3::RIGHT * before.bind().width as f32;
            let turn = Basis::from_axis_angle(Vector3::UP, angle as f32);
            wall.set_transform(before.get_transform() * Transform3D::new(turn, end));
        } else {
            let mut above = tree::upwards(&this.clone().upcast());
            let planning = above.find_map(|own| own.try_cast::<OfmlPlanning>().ok());
            wall.set("catalog", &planning.and_then(|own| own.bind().catalog.clone()).to_variant());
            wall.set("height", &this.bind().default_height.to_variant());
        }
        tree::adopt(&this.upcast(), &wall.clone().upcast());
        wall
    }

    /// The wall that the next one is added to: the one that was chosen, else the last, else `null`.
    #[func]
    fn get_planning_wall(&self) -> Option<Gd<OfmlWall>> {
        let walls = self.get_walls();
        let chosen =
            walls.iter_shared().find(|wall| Some(wall.instance_id()) == self.planning_wall);
        chosen.or(walls.back())
    }

    /// Chooses that wall among its own; `null` returns to the last.
    #[func]
    fn set_planning_wall(&mut self, wall: Option<Gd<OfmlWall>>) {
        self.planning_wall = wall.as_ref().map(Gd::instance_id);
    }

    /// Its walls, in order.
    #[func]
    fn get_walls(&self) -> Array<Gd<OfmlWall>> {
        self.base().get_children().iter_shared().filter_map(|own| own.try_cast().ok()).collect()
    }

    /// The height of its highest wall, or without walls `default_height`.
    #[func]
    fn get_height(&self) -> f64 {
        let walls = self.get_walls();
        let heights = walls.iter_shared().map(|wall| wall.bind().height);
        heights.reduce(f64::max).unwrap_or(self.default_height)
    }

    /// Whether a node's origin lies within the storey: below its height, and inside the convex
    /// outline of its walls.
    #[func]
    fn contains(&self, node: Gd<Node3D>) -> bool {
        let own = tree::pose(&self.to_gd().upcast());
        let point = convert::point((own.inverse() * tree::pose(&node)).translation);
        let walls = self.get_walls();
        let ends = walls.iter_shared().flat_map(|wall| {
            [0.0, wall.bind().width as f32].map(|x| wall.get_transform() * (Vector3::RIGHT * x))
        });
        let ends = ends.map(|end| Vector2::new(end.x, end.z)).collect();
        let outline = Geometry2D::singleton().convex_hull(&ends);
        (-1e-4..self.get_height()).contains(&point.y.into())
            && Geometry2D::singleton().is_point_in_polygon(Vector2::new(point.x, point.z), &outline)
    }
}
