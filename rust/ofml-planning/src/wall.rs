//! Walls with openings, and places against them (OFML 2.0 chapter 10).

use std::collections::HashMap;
use std::f64::consts::PI;
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3, I64Vec3};
use ofml_scene::{
    Boolean, Bounds, Code, Content, Curve, Location, MaterialRef, Operand, PackageName, Part,
    Scene, Shape, Sweep, WALL_LAYER,
};

/// The gap between an article and the wall behind it, as `getWallOffset` has it.
const WALL_OFFSET: f64 = 0.01;

/// The longest measure of a wall.
const LONGEST: f64 = 10_000.0;

/// A corner reaches out by at most this many thicknesses, however sharp it is.
const LONGEST_MITRE: f64 = 4.0;

/// Ends that are closer than this form a corner.
const CORNER: f64 = 0.001;

/// Only this many of the walls that start, or end, within one such distance form corners.
const MOST_AT_CORNER: usize = 8;

/// A straight wall. Its front lies in the plane z = 0 and faces +z; it runs from the origin along x.
#[derive(Clone, Debug, PartialEq)]
pub struct Wall {
    /// Its length along the front, its height and its thickness.
    pub size: DVec3,
    /// Doors and windows.
    pub openings: Vec<Opening>,
    /// The materials of the front and the back, as a table would write them.
    pub materials: [String; 2],
    /// How far the back reaches beyond the front, at the start and at the end.
    pub mitres: [f64; 2],
}

/// A rectangular hole through a wall.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Opening {
    /// Its lower left corner, seen from the front.
    pub position: DVec2,
    /// Its width and height.
    pub size: DVec2,
}

/// A side of a wall (section 10.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Towards +z.
    Front,
    /// Towards -z.
    Back,
}

/// Where the front of a wall of this place and size ends.
fn end((place, size): (DAffine3, DVec3)) -> DVec3 {
    place.transform_point3(DVec3::X * size.x)
}

impl Wall {
    /// The mitre of a wall of `thickness` where a wall of the thickness `other` joins it, and the
    /// later of the two is turned by `angle` about y.
    pub fn mitre(thickness: f64, other: f64, angle: f64) -> f64 {
        let (sin, cos) = (-angle).sin_cos();
        let longest = LONGEST_MITRE * thickness.max(other);
        if sin.abs() < 1e-3 {
            0.0
        } else {
            ((other - thickness * cos) / sin).clamp(-longest, longest)
        }
    }

    /// The mitres of a wall among others, each given by its place and its size.
    pub fn mitres(own: (DAffine3, DVec3), others: &[(DAffine3, DVec3)]) -> [f64; 2] {
        let turn = |(first, size): (DAffine3, DVec3), (next, _): (DAffine3, DVec3)| {
            let is_corner = end((first, size)).distance(next.translation) < CORNER;
            let along = is_corner.then(|| first.inverse().transform_vector3(next.x_axis))?;
            Some((-along.z).atan2(along.x))
        };
        [true, false].map(|is_start| {
            let mitre = others.iter().find_map(|&other| {
                let angle = if is_start { turn(other, own) } else { turn(own, other) }?;
                (own.1.z > 0.0 && other.1.z > 0.0).then(|| Self::mitre(own.1.z, other.1.z, angle))
            });
            mitre.filter(|mitre| mitre.is_finite()).unwrap_or_default()
        })
    }

    /// The [mitres](Self::mitres) of each of these walls among all of them, in linear time.
    pub fn all_mitres(walls: &[(DAffine3, DVec3)]) -> Vec<[f64; 2]> {
        let cell = |point: DVec3| (point / CORNER).floor().as_i64vec3();
        let mut grids: [HashMap<I64Vec3, Vec<usize>>; 2] = Default::default();
        for (index, wall) in walls.iter().enumerate().filter(|(_, wall)| wall.1.z > 0.0) {
            for (grid, point) in grids.iter_mut().zip([wall.0.translation, end(*wall)]) {
                let members = grid.entry(cell(point)).or_default();
                members.extend((members.len() < MOST_AT_CORNER).then_some(index));
            }
        }
        let mitres = |own: &(DAffine3, DVec3)| {
            let mut near: Vec<usize> = Vec::new();
            for (grid, point) in grids.iter().zip([end(*own), own.0.translation]) {
                let steps = (0..27).map(|at| I64Vec3::new(at % 3, at / 3 % 3, at / 9) - 1);
                let cells = steps.filter_map(|step| grid.get(&cell(point).saturating_add(step)));
                near.extend(cells.flatten());
            }
            near.sort_unstable();
            Self::mitres(*own, &near.iter().map(|index| walls[*index]).collect::<Vec<_>>())
        };
        walls.iter().map(mitres).collect()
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

    /// Its parts: one, or one for each side if their materials differ.
    pub fn scene(&self) -> Scene {
        let mut scene = Scene::default();
        scene.attachments.standard.names.clear();
        let is_measure = |length: f64| length > 0.0 && length <= LONGEST;
        let fault = |message: String| Location::default().error(Code::BadGeometry, message);
        if !self.size.to_array().into_iter().all(is_measure) {
            let message = format!("a wall's measures must be above 0 and at most {LONGEST} m");
            scene.diagnostics.push(fault(message));
            return scene;
        }
        let mut cutters = Vec::new();
        for (number, opening) in (1..).zip(&self.openings) {
            let is_sound = opening.size.to_array().into_iter().all(is_measure)
                && opening.position.abs().cmple(DVec2::splat(LONGEST)).all();
            match is_sound {
                true => cutters.push(self.cutter(opening)),
                false => scene.diagnostics.push(fault(format!("opening {number} has no size"))),
            }
        }
        let [front, back] = &self.materials;
        let leaves = match back.is_empty() || back == front {
            true => vec![("wall", [0.0, 1.0], front)],
            false => vec![("front", [0.0, 0.5], front), ("back", [0.5, 1.0], back)],
        };
        for (name, depths, material) in leaves {
            let leaf = Operand { transform: DAffine3::IDENTITY, shape: self.leaf(depths) };
            let shape = Shape::Boolean(Boolean::Difference, [&[leaf], &cutters[..]].concat());
            let package = PackageName::new("ofml", "oi");
            let material = MaterialRef { package, text: material.as_str().into() };
            scene.parts.push(Part {
                material: Some(material).filter(|material| !material.text.is_empty()),
                layer: Some(WALL_LAYER.into()),
                ..Part::new(name.into(), "csg", Content::Shape(Arc::new(shape)))
            });
        }
        scene
    }

    /// What lies between two depths, as shares of the thickness.
    fn leaf(&self, [near, far]: [f64; 2]) -> Shape {
        // Mitres that cut in must not cross.
        let [start, end] = self.mitres.map(|mitre| mitre.max(-0.49 * self.size.x));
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

    fn cutter(&self, opening: &Opening) -> Operand {
        Operand {
            transform: DAffine3::from_translation(opening.position.extend(-2.0 * self.size.z)),
            shape: Shape::Block(opening.size.extend(3.0 * self.size.z)),
        }
    }
}
