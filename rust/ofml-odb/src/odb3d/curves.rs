//! The constructors that turn or move a curve (sections 3.6.10 and 3.6.11).

use glam::{DVec2, DVec3};
use ofml_scene::limits::MAX_POINTS;
use ofml_scene::{Curve, Rotation, Shape, Sweep};

use super::arguments::{direction, not_zero, pair, point, points};
use crate::cell::measure;
use crate::rpn::{Result, Stack};

/// How one of the four forms of `rot` or `sweep` writes its axis and its points.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// The axis is an argument, and points have three coordinates.
    General,
    /// The axis is fixed, and points have two coordinates, along these directions.
    Plane(DVec3, [DVec3; 2]),
}

pub(super) const ROTX: Form = Form::Plane(DVec3::X, [DVec3::X, DVec3::Y]);
pub(super) const ROTY: Form = Form::Plane(DVec3::Y, [DVec3::X, DVec3::Y]);
pub(super) const ROTZ: Form = Form::Plane(DVec3::Z, [DVec3::Y, DVec3::Z]);
pub(super) const SWEEPX: Form = Form::Plane(DVec3::X, [DVec3::Z, DVec3::Y]);
pub(super) const SWEEPY: Form = Form::Plane(DVec3::Y, [DVec3::X, DVec3::Z]);
pub(super) const SWEEPZ: Form = Form::Plane(DVec3::Z, [DVec3::X, DVec3::Y]);

impl Form {
    fn points(self, stack: &mut Stack) -> Result<Vec<DVec3>> {
        let count = stack.count(2..=MAX_POINTS)?;
        points(stack, count, |stack| match self {
            Self::General => point(stack),
            Self::Plane(_, [first, second]) => {
                pair(stack).map(|DVec2 { x, y }| x * first + y * second + 0.0)
            }
        })
    }

    fn axis(self, stack: &mut Stack) -> Result<DVec3> {
        match self {
            Self::General => direction(stack),
            Self::Plane(axis, _) => Ok(axis),
        }
    }
}

pub(super) fn rotation(stack: &mut Stack, form: Form) -> Result<Shape> {
    let [smooth, curve_closed, closed, caps, cut_faces] = stack.several(Stack::truth)?;
    let degrees = not_zero(measure(stack)?, "the angle")?;
    let curve = Curve { points: form.points(stack)?, smooth, closed: curve_closed };
    let axis = form.axis(stack)? * degrees.signum() + 0.0;
    let angle = degrees.abs().min(360.0).to_radians();
    Ok(Shape::Rotation(Rotation { axis, curve, angle, closed, caps, cut_faces }))
}

pub(super) fn sweep(stack: &mut Stack, form: Form) -> Result<Shape> {
    let [smooth, closed, caps, closing_face] = stack.several(Stack::truth)?;
    let curve = Curve { points: form.points(stack)?, smooth, closed };
    let length = not_zero(measure(stack)?, "the length")?;
    let path = form.axis(stack)? * length + 0.0;
    Ok(Shape::Sweep(Sweep { path, curve, caps, closing_face }))
}
