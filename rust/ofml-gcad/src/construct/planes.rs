//! `R`, and the place of a sub-model.

use glam::{DAffine3, DVec3};

use super::Context;
use super::call::{Call, all_numbers, direction, offsets, polar};
use crate::fault::{Result, ensure};
use crate::geometry::Frame;
use crate::value::Value::{self, *};

pub(super) fn construct(call: &Call<'_>, values: &[Value]) -> Result<Frame> {
    let keyword = call.which(&["PERP", "RSYS"]);
    let (origin, rest) = match values {
        [Point(origin), rest @ ..] => (Some(*origin), rest),
        [Straight(line), ..] => (Some(line.start), values),
        _ => (None, values),
    };
    let at = origin.unwrap_or(call.plane.origin);
    match rest {
        [] if origin.is_some() => Ok(call.plane.at(at)),
        [Vector(z), Point(origin)] if values.len() == 2 => Frame::from_z(*origin, *z),
        [Offset(axis, distance)] if origin.is_none() && keyword.is_none() => {
            Frame::from_z(DVec3::AXES[*axis] * distance, DVec3::AXES[*axis])
        }
        [Plane(base), rest @ ..] => moved(call, base.at(origin.unwrap_or(base.origin)), rest),
        [Offset(..) | Angle(_) | Number(_), ..] => moved(call, call.plane.at(at), rest),
        [conic] if let Some(conic) = conic.conic() => {
            Ok(conic.frame().at(origin.unwrap_or(conic.centre)))
        }
        _ => {
            let (axes, lift) = match rest {
                [axes @ .., Number(lift)] => (axes, *lift),
                _ => (rest, 0.0),
            };
            let axis = |value: &Value| match value {
                Point(point) => Ok(point - at),
                other => direction(other).ok_or_else(|| call.mismatch(values)),
            };
            let frame = match (keyword, axes) {
                (None, [x @ Point(_)]) => {
                    Frame::from_xy(at, axis(x)?, call.plane.z.cross(axis(x)?))?
                }
                (_, [z]) => Frame::from_z(at, axis(z)?)?,
                (Some("PERP"), [z, x]) | (None, [z @ Vector(_), x @ Point(_)]) => {
                    Frame::from_zx(at, axis(z)?, axis(x)?)?
                }
                (_, [x, y]) => Frame::from_xy(at, axis(x)?, axis(y)?)?,
                _ => return Err(call.mismatch(values)),
            };
            Ok(frame.at(at + frame.z * lift))
        }
    }
}

/// Shifts a plane along its own axes, and then turns and tilts it.
fn moved(call: &Call<'_>, base: Frame, values: &[Value]) -> Result<Frame> {
    let (shifts, angles) =
        values.split_at(values.iter().take_while(|own| matches!(own, Offset(..))).count());
    let angles: Option<Vec<Value>> =
        all_numbers(angles).map(|all| all.into_iter().map(|own| Angle(own.to_radians())).collect());
    let (turn, tilt, _) = angles.as_deref().and_then(polar).ok_or_else(|| call.mismatch(values))?;
    Ok(base.at(base.point(offsets(shifts).unwrap_or_default())).swung(turn, tilt))
}

/// From the values after a sub-model's name: a point or a plane, a scale, a z axis, and an x axis
/// or a turn.
pub(crate) fn placement(values: Vec<Value>, context: &Context<'_>) -> Result<DAffine3> {
    let (call, mut values) = Call::new('M', values, context);
    call.has("CTLG");
    let number = values.iter().position(|value| matches!(value, Number(_)));
    let scale = number.and_then(|at| values.remove(at).number()).unwrap_or(1.0);
    ensure(scale > 1e-6, "the scale must be greater than 0")?;
    let frame = match values[..] {
        [] => call.plane,
        [Plane(frame)] => frame,
        [Point(origin)] => call.plane.at(origin),
        [Point(origin), Angle(turn)] => call.plane.at(origin).swung(turn, 0.0),
        [Point(origin), Vector(z), Angle(turn)] => Frame::from_z(origin, z)?.swung(turn, 0.0),
        [Point(origin), Plane(frame)] => frame.at(origin),
        [Point(origin), Vector(z)] => Frame::from_z(origin, z)?,
        [Point(origin), Vector(z), Vector(x)] => Frame::from_zx(origin, z, x)?,
        _ => return Err(call.mismatch(&values)),
    };
    call.finish()?;
    Ok(frame.place() * DAffine3::from_scale(DVec3::splat(scale)))
}
