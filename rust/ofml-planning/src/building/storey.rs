//! A storey: what walls are added to, and what has floors and ceilings.

use glam::{DAffine3, DVec2, DVec3};
use ofml_scene::{Scene, Shape};

use super::{Room, Run, Wall, is_measure, part, rooms};
use crate::Refusal;
use crate::plan::Content;

const FLOOR_MATERIAL: &str = "$ dif 0.55 0.52 0.48; roughness 0.85";
const CEILING_MATERIAL: &str = "$ dif 0.95 0.95 0.95; roughness 0.9";
const FLOOR_LAYER: &str = "OFML_FLOOR";
const CEILING_LAYER: &str = "OFML_CEILING";

/// The settings of a storey, as OFML's `OiLevel`. Its walls are its children.
#[derive(Clone, Debug, PartialEq)]
pub struct Storey {
    /// The height of its first wall.
    pub default_height: f64,
    /// What its rooms' floors are made of, as a table would write it. Empty for no floors.
    pub floor_material: String,
    /// Likewise for their ceilings.
    pub ceiling_material: String,
}

impl Storey {
    /// The storey that an element is, if it is one.
    pub fn of(content: &Content) -> Option<Self> {
        let Content::Level { default_height, floor_material, ceiling_material } = content.clone()
        else {
            return None;
        };
        Some(Self { default_height, floor_material, ceiling_material })
    }

    /// What a plan file says of it.
    pub fn content(&self) -> Content {
        let Self { default_height, floor_material, ceiling_material } = self.clone();
        Content::Level { default_height, floor_material, ceiling_material }
    }

    /// A wall that starts where the previous one ends and is turned against it by `angle`, with its
    /// pose. The first starts at the origin, unturned.
    pub fn next_wall(
        &self,
        previous: Option<(DAffine3, &Wall)>,
        width: f64,
        angle: f64,
    ) -> (DAffine3, Wall) {
        let pose = previous.map_or(DAffine3::IDENTITY, |(pose, wall)| {
            let end = DAffine3::from_translation(DVec3::X * wall.size.x);
            pose * end * DAffine3::from_rotation_y(angle)
        });
        (pose, self.wall_like(previous.map(|(_, wall)| wall), width))
    }

    /// The walls around a new room with these corners in x and z, each with its pose. Their fronts
    /// run along the outline. A storey's first room gives it floors and ceilings.
    pub fn add_room(
        &mut self,
        previous: Option<&Wall>,
        corners: &[DVec2],
    ) -> Result<Vec<(DAffine3, Wall)>, Refusal> {
        let room = Room::around(corners, self.default_height)?;
        let is_bare = self.floor_material.is_empty() && self.ceiling_material.is_empty();
        let defaults = [FLOOR_MATERIAL, CEILING_MATERIAL];
        for (material, default) in
            [&mut self.floor_material, &mut self.ceiling_material].into_iter().zip(defaults)
        {
            if material.is_empty() && (is_bare || previous.is_none()) {
                default.clone_into(material);
            }
        }
        let wall = |width| Wall { fills_openings: true, ..self.wall_like(previous, width) };
        Ok(room.walls().map(|(pose, width)| (pose, wall(width))).collect())
    }

    fn wall_like(&self, previous: Option<&Wall>, width: f64) -> Wall {
        let mut wall = previous.cloned().unwrap_or_default();
        wall.openings.clear();
        wall.size.x = width;
        if previous.is_none() {
            wall.size.y = self.default_height;
        }
        wall
    }

    /// The height of its highest wall, or without walls the default.
    pub fn height(&self, walls: &[Run]) -> f64 {
        walls.iter().map(|run| run.size.y).reduce(f64::max).unwrap_or(self.default_height)
    }

    /// Whether a point lies below its height and in one of its rooms. If its walls close no room,
    /// their convex outline counts as one.
    pub fn contains(&self, walls: &[Run], point: DVec3) -> bool {
        let mut rooms = rooms(walls);
        if rooms.is_empty() {
            rooms.push(Room::hull(walls));
        }
        (-1e-4..self.height(walls)).contains(&point.y) && rooms.iter().any(|it| it.covers(point))
    }

    /// The floors and ceilings of the rooms among its walls. Both are seen only from within, so a
    /// camera above a room looks in.
    pub fn scene(&self, walls: &[Run]) -> Scene {
        let mut scene = Scene::default();
        scene.attachments.standard.names.clear();
        for (number, room) in (1..).zip(rooms(walls)) {
            let outline = |height: f64| {
                let y = room.frame.translation.y + height;
                room.corners.iter().map(move |corner| DVec3::new(corner.x, y, corner.y))
            };
            if !self.floor_material.is_empty() {
                let shape = Shape::Polygon(outline(0.0).rev().collect());
                let path = format!("floor{number}");
                scene.parts.push(part(&path, "polygon", shape, FLOOR_LAYER, &self.floor_material));
            }
            if !self.ceiling_material.is_empty() && is_measure(room.height) {
                let shape = Shape::Polygon(outline(room.height).collect());
                let path = format!("ceiling{number}");
                let material = &self.ceiling_material;
                scene.parts.push(part(&path, "polygon", shape, CEILING_LAYER, material));
            }
        }
        scene
    }
}
