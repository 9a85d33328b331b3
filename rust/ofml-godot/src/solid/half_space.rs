//! `OfmlHalfSpace`: the class that users see.

use godot::prelude::*;
use ofml_scene::{Boundary, HalfSpace};

use crate::convert;

/// All that lies on one side of a plane, a ball, a cylinder or a cone. See `OfmlSolid`.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct OfmlHalfSpace {
    /// The surface that bounds it.
    #[export(enum = (Plane = 0, Ball = 1, Cylinder = 2, Cone = 3))]
    surface: i32,

    /// A point of the plane or of the cylinder's axis, the ball's centre, or the cone's apex.
    #[export]
    origin: Vector3,

    /// The axis, or the plane's normal, which points into the material.
    #[export]
    #[init(val = Vector3::UP)]
    direction: Vector3,

    /// Of a ball or a cylinder.
    #[export(range = (0.001, 10.0, 0.001, or_greater, suffix = "m"))]
    #[init(val = 0.5)]
    radius: f64,

    /// Between a cone's axis and its surface.
    #[export(range = (0.1, 89.9, 0.1, radians_as_degrees))]
    #[init(val = std::f64::consts::FRAC_PI_6)]
    angle: f64,

    /// Whether the material is on the other side: outside a ball, a cylinder or a cone.
    #[export]
    inverted: bool,

    base: Base<Resource>,
}

#[godot_api]
impl OfmlHalfSpace {
    /// A plane.
    #[constant]
    const SURFACE_PLANE: i32 = 0;

    /// A ball.
    #[constant]
    const SURFACE_BALL: i32 = 1;

    /// An endless cylinder.
    #[constant]
    const SURFACE_CYLINDER: i32 = 2;

    /// An endless cone.
    #[constant]
    const SURFACE_CONE: i32 = 3;

    /// The side of a plane that its normal points to.
    #[func]
    fn plane(origin: Vector3, normal: Vector3) -> Gd<Self> {
        Self::new(Self::SURFACE_PLANE, origin, |own| own.direction = normal)
    }

    /// The inside of a ball.
    #[func]
    fn ball(centre: Vector3, radius: f64) -> Gd<Self> {
        Self::new(Self::SURFACE_BALL, centre, |own| own.radius = radius)
    }

    /// The inside of an endless cylinder.
    #[func]
    fn cylinder(origin: Vector3, axis: Vector3, radius: f64) -> Gd<Self> {
        Self::new(Self::SURFACE_CYLINDER, origin, |own| {
            (own.direction, own.radius) = (axis, radius);
        })
    }

    /// The inside of an endless cone that opens along its axis, by an angle in radians.
    #[func]
    fn cone(apex: Vector3, axis: Vector3, angle: f64) -> Gd<Self> {
        Self::new(Self::SURFACE_CONE, apex, |own| (own.direction, own.angle) = (axis, angle))
    }

    /// A new half-space for the other side.
    #[func]
    fn complement(&self) -> Gd<Self> {
        Self::new(self.surface, self.origin, |own| {
            (own.direction, own.radius, own.angle) = (self.direction, self.radius, self.angle);
            own.inverted = !self.inverted;
        })
    }
}

#[godot_api]
impl IResource for OfmlHalfSpace {
    #[func(gd_self)]
    fn on_set(this: Gd<Self>, _: StringName, _: Variant) -> bool {
        super::announce_change(this.upcast())
    }
}

impl OfmlHalfSpace {
    fn new(surface: i32, origin: Vector3, finish: impl FnOnce(&mut Self)) -> Gd<Self> {
        let mut half_space = Self::new_gd();
        let mut own = half_space.bind_mut();
        (own.surface, own.origin) = (surface, origin);
        finish(&mut own);
        drop(own);
        half_space
    }

    pub(super) fn value(&self) -> HalfSpace {
        let boundary = match self.surface {
            Self::SURFACE_BALL => Boundary::Ball(self.radius),
            Self::SURFACE_CYLINDER => Boundary::Cylinder(self.radius),
            Self::SURFACE_CONE => Boundary::Cone(self.angle),
            _ => Boundary::Plane,
        };
        let [origin, direction] = [self.origin, self.direction].map(convert::position);
        HalfSpace { boundary, origin, direction, inverted: self.inverted }
    }
}
