//! GIPSY's solids: cells cut from half-spaces, united into a body.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use glam::{DAffine3, DVec3};

use crate::limits::{MAX_MAGNITUDE, MIN_SIZE};
use crate::{Code, Content, Curve, Location, MaterialRef, Operand, Part, Rotation, Scene, Shape};

/// The most half-spaces of one body.
const MAX_HALF_SPACES: usize = 1000;

/// A body: all that lies in any of its cells.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solid {
    /// Each is what lies in all of its half-spaces, and must be bounded. Cells may overlap.
    pub cells: Vec<Vec<HalfSpace>>,
}

/// All that lies on one side of a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HalfSpace {
    /// The surface.
    pub boundary: Boundary,
    /// A point of the plane or of the cylinder's axis, the ball's centre, or the cone's apex.
    pub origin: DVec3,
    /// The plane's normal, or the axis. It may have any length, and a ball ignores it.
    pub direction: DVec3,
    /// Whether the material is on the other side: GIPSY's minus.
    pub inverted: bool,
}

/// A kind of surface, with the side that its material is on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Boundary {
    /// The side that the normal points to.
    Plane,
    /// Within this radius.
    Ball(f64),
    /// Within this radius of the endless axis.
    Cylinder(f64),
    /// Within this angle of the direction, seen from the apex.
    Cone(f64),
}

impl Solid {
    /// A scene with this body as its one part, or with the reasons why it is none.
    pub fn scene(self, material: Option<MaterialRef>) -> Scene {
        let mut scene = Scene::default();
        let nowhere = Location::default();
        for (cell, half_spaces) in (1..).zip(&self.cells) {
            let faults = (1..).zip(half_spaces).filter_map(|(number, half_space)| {
                let message = format!("cell {cell}, surface {number}: {}", half_space.fault()?);
                Some(nowhere.error(Code::BadGeometry, message))
            });
            scene.diagnostics.extend(faults);
        }
        if self.cells.iter().map(|cell| cell.len().max(1)).sum::<usize>() > MAX_HALF_SPACES {
            let message = format!("the body has more than {MAX_HALF_SPACES} surfaces");
            scene.diagnostics.push(nowhere.error(Code::Limit, message));
        }
        if scene.diagnostics.is_empty() {
            let content = Content::Shape(Arc::new(Shape::Solid(self)));
            scene.parts.push(Part { material, ..Part::new("body".into(), "solid", content) });
        }
        scene
    }
}

impl HalfSpace {
    /// The material's side of a surface.
    pub fn new(boundary: Boundary, origin: DVec3, direction: DVec3) -> Self {
        Self { boundary, origin, direction, inverted: false }
    }

    fn fault(&self) -> Option<&'static str> {
        let is_near = |vector: DVec3| vector.abs().cmple(DVec3::splat(MAX_MAGNITUDE)).all();
        match self.boundary {
            _ if !is_near(self.origin) || !is_near(self.direction) => {
                Some("its coordinates must lie within ±1000000")
            }
            Boundary::Ball(radius) | Boundary::Cylinder(radius)
                if !(MIN_SIZE..=MAX_MAGNITUDE).contains(&radius) =>
            {
                Some("its radius must be above 0 and at most 1000000")
            }
            Boundary::Cone(angle) if !(MIN_SIZE..FRAC_PI_2 - 1e-4).contains(&angle) => {
                Some("its angle must lie between 0° and 90°")
            }
            Boundary::Ball(_) => None,
            _ => (self.direction.length() < MIN_SIZE).then_some("its direction must not be 0"),
        }
    }

    /// A bounded shape that, within `reach` of `centre`, is the same as the half-space would be
    /// if it were not inverted.
    pub fn near(&self, centre: DVec3, reach: f64) -> Operand {
        let axis = self.direction.normalize_or(DVec3::Y);
        let across = axis.any_orthonormal_vector();
        let placed = |origin: DVec3, shape: Shape| Operand {
            transform: DAffine3::from_cols(across, axis, across.cross(axis), origin),
            shape,
        };
        let along = (centre - self.origin).dot(axis);
        match self.boundary {
            Boundary::Plane => {
                let corner = centre - axis * along - (across + across.cross(axis)) * reach;
                let size = DVec3::new(2.0 * reach, along.max(0.0) + reach, 2.0 * reach);
                placed(corner, Shape::Block(size))
            }
            Boundary::Ball(radius) => Operand {
                transform: DAffine3::from_translation(self.origin),
                shape: Shape::Ellipsoid(DVec3::splat(radius)),
            },
            Boundary::Cylinder(radius) => {
                let foot = self.origin + axis * (along - reach);
                placed(foot, Shape::Cylinder { length: 2.0 * reach, radius })
            }
            Boundary::Cone(angle) => {
                let rim = DVec3::new(angle.tan(), 1.0, 0.0) * (along.max(0.0) + reach);
                // The apex has no one normal. A ring close to it keeps that from the rest.
                let points = vec![DVec3::ZERO, rim * 1e-4, rim];
                let cone = Rotation {
                    axis: DVec3::Y,
                    curve: Curve { points, smooth: false, closed: false },
                    angle: std::f64::consts::TAU,
                    closed: true,
                    caps: true,
                    cut_faces: false,
                };
                placed(self.origin, Shape::Rotation(cone))
            }
        }
    }
}

/// The other side.
impl std::ops::Neg for HalfSpace {
    type Output = Self;

    fn neg(self) -> Self {
        Self { inverted: !self.inverted, ..self }
    }
}
