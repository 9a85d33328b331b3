//! A wall, and the places against it.

use std::f64::consts::PI;

use glam::{DAffine3, DVec2, DVec3};
use ofml_scene::{
    Boolean, Bounds, Code, Curve, Location, Operand, Scene, Shape, Sweep, WALL_LAYER,
};

use super::{LONGEST, Opening, is_measure, part};
use crate::plan::Content;

/// The gap between an article and the wall behind it, as `getWallOffset` has it.
const WALL_OFFSET: f64 = 0.01;

/// A straight wall. Its front lies in the plane z = 0 and faces +z; it runs from the origin along x.
#[derive(Clone, Debug, PartialEq)]
pub struct Wall {
    /// Its length along the front, its height and its thickness.
    pub size: DVec3,
    /// Doors and windows.
    pub openings: Vec<Opening>,
    /// Whether doors have leaves and windows have panes.
    pub fills_openings: bool,
    /// The materials of the front and the back, as a table would write them.
    pub materials: [String; 2],
}

/// A side of a wall (section 10.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Towards +z.
    Front,
    /// Towards -z.
    Back,
}

impl Default for Wall {
    fn default() -> Self {
        Self {
            size: DVec3::new(4.0, 2.6, 0.12),
            openings: Vec::new(),
            fills_openings: false,
            materials: Default::default(),
        }
    }
}

impl Wall {
    /// The wall that an element is, if it is one.
    pub fn of(content: &Content) -> Option<Self> {
        let Content::Wall { size, openings, materials, fills_openings } = content else {
            return None;
        };
        let opening = |rectangle: &[f32; 4]| {
            let [x, y, width, height] = rectangle.map(f64::from);
            Opening { position: DVec2::new(x, y), size: DVec2::new(width, height) }
        };
        Some(Self {
            size: (*size).into(),
            openings: openings.iter().map(opening).collect(),
            fills_openings: *fills_openings,
            materials: materials.clone(),
        })
    }

    /// What a plan file says of it.
    pub fn content(&self) -> Content {
        let rectangle = |Opening { position, size }: &Opening| {
            [position.x, position.y, size.x, size.y].map(|measure| measure as f32)
        };
        Content::Wall {
            size: self.size.to_array(),
            openings: self.openings.iter().map(rectangle).collect(),
            materials: self.materials.clone(),
            fills_openings: self.fills_openings,
        }
    }

    /// From the frame of a side to the wall's. A side's x runs to the right for who faces it.
    pub fn side(&self, side: Side) -> DAffine3 {
        match side {
            Side::Front => DAffine3::IDENTITY,
            Side::Back => {
                DAffine3::from_translation(DVec3::new(self.size.x, 0.0, -self.size.z))
                    * DAffine3::from_rotation_y(PI)
            }
        }
    }

    /// The place, in the wall's frame, of an article with its back to a side and its left edge
    /// `offset` from that side's left end. `None` if it would reach beyond an end.
    pub fn place(&self, side: Side, offset: f64, article: Bounds) -> Option<DAffine3> {
        let fits = offset >= -1e-4 && offset + article.size().x <= self.size.x + 1e-4;
        let origin = DVec3::new(offset - article.min.x, 0.0, WALL_OFFSET - article.min.z);
        fits.then(|| self.side(side) * DAffine3::from_translation(origin))
    }

    /// The side and the offset that move the middle of an article least, if `pose` is its place in
    /// the wall's frame.
    pub fn nearest_place(&self, article: Bounds, pose: DAffine3) -> (Side, f64) {
        let middle = pose.transform_point3((article.min + article.max) / 2.0);
        let side = if middle.z >= -self.size.z / 2.0 { Side::Front } else { Side::Back };
        let (along, width) =
            (self.side(side).inverse().transform_point3(middle).x, article.size().x);
        (side, (along - width / 2.0).min(self.size.x - width).max(0.0))
    }

    /// The room that its doors need, in its frame.
    pub(crate) fn doorways(&self) -> impl Iterator<Item = Bounds> {
        let openings = self.openings.iter().filter_map(|opening| opening.within(self.size));
        openings.filter_map(|opening| opening.doorway(self.size.z))
    }

    /// Whether the way between two points in its frame leads through it.
    pub(crate) fn lies_between(&self, from: DVec3, to: DVec3) -> bool {
        let share = (-self.size.z / 2.0 - from.z) / (to.z - from.z);
        let crossing = from.lerp(to, share).truncate();
        (0.0..=1.0).contains(&share)
            && crossing.cmpge(DVec2::ZERO).all()
            && crossing.cmple(self.size.truncate()).all()
    }

    /// Its parts: one, or one for each side if their materials differ, and what fills its openings.
    /// `mitres` say how far the back reaches beyond the front, at the start and at the end.
    pub fn scene(&self, mitres: [f64; 2]) -> Scene {
        let mut scene = Scene::default();
        scene.attachments.standard.names.clear();
        let fault = |message: String| Location::default().error(Code::BadGeometry, message);
        if !self.size.to_array().into_iter().all(is_measure) {
            let message = format!("a wall's measures must be above 0 and at most {LONGEST} m");
            scene.diagnostics.push(fault(message));
            return scene;
        }
        let mut cutters = Vec::new();
        let mut fillings = Vec::new();
        for (number, opening) in (1..).zip(&self.openings) {
            if !opening.is_sound() {
                scene.diagnostics.push(fault(format!("opening {number} has no size")));
                continue;
            }
            cutters.push(opening.cutter(self.size.z));
            if let Some(hole) = opening.within(self.size).filter(|_| self.fills_openings) {
                fillings.extend(hole.filling(number, self.size.z));
            }
        }
        let [front, back] = &self.materials;
        let slabs = if back.is_empty() || back == front {
            vec![("wall", [0.0, 1.0], front)]
        } else {
            vec![("front", [0.0, 0.5], front), ("back", [0.5, 1.0], back)]
        };
        for (name, depths, material) in slabs {
            let slab = Operand { transform: DAffine3::IDENTITY, shape: self.slab(depths, mitres) };
            let shape = Shape::Boolean(Boolean::Difference, [&[slab], &cutters[..]].concat());
            scene.parts.push(part(name, "csg", shape, WALL_LAYER, material));
        }
        scene.parts.extend(fillings);
        scene
    }

    /// What lies between two depths, as shares of the thickness.
    fn slab(&self, [near, far]: [f64; 2], mitres: [f64; 2]) -> Shape {
        // Mitres that cut in must not cross.
        let [start, end] = mitres.map(|mitre| mitre.max(-0.49 * self.size.x));
        let left = |depth: f64| DVec3::new(-start * depth, 0.0, -self.size.z * depth);
        let right = |depth: f64| DVec3::new(self.size.x + end * depth, 0.0, -self.size.z * depth);
        let points = vec![left(near), right(near), right(far), left(far)];
        Shape::Sweep(Sweep {
            path: DVec3::Y * self.size.y,
            curve: Curve { points, smooth: false, closed: true },
            caps: true,
            closing_face: false,
        })
    }
}
