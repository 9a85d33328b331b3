//! Booleans of solids that are all round about one axis, such as a shade or a turned leg.
//!
//! Their meridians are combined as prisms, and the result is turned. All its circles then have
//! the segments of the largest.

use glam::{DAffine3, DMat3, DVec3};
use ofml_scene::{Boolean, Operand, Shape};

use super::prisms;
use crate::primitives::meridian;
use crate::{Mesh, Resolution};

/// How far two axes may stray from each other, in metres or radians.
const COAXIAL: f64 = 1e-9;

/// Larger meridians are left to the general boolean, which has limits and can be cancelled.
const MAX_TRIANGLES: usize = 8192;

/// A slice, and the line that it is turned about.
struct Round {
    origin: DVec3,
    axis: DVec3,
    slice: Mesh,
}

/// The boolean, if the operands allow it.
pub(crate) fn boolean(
    operator: Boolean,
    operands: &[Operand],
    resolution: Resolution,
) -> Option<Mesh> {
    // Cylinders alone are prisms, and keep their own segments as such.
    operands.iter().any(|own| has_meridian(&own.shape)).then_some(())?;
    let Round { origin, axis, slice } = combine(operator, operands, resolution)?;
    let mut mesh = meridian::turned(&slice, resolution);
    let (z, x) = axis.any_orthonormal_pair();
    mesh.transform(DAffine3::from_mat3_translation(DMat3::from_cols(x, axis, z), origin));
    Some(mesh)
}

fn has_meridian(shape: &Shape) -> bool {
    match shape {
        Shape::Boolean(_, operands) => operands.iter().any(|own| has_meridian(&own.shape)),
        _ => matches!(shape, Shape::Ellipsoid(_) | Shape::Rotation(_)),
    }
}

fn combine(operator: Boolean, operands: &[Operand], resolution: Resolution) -> Option<Round> {
    let (first, others) = operands.split_first()?;
    let Round { origin, axis, slice } = placed(first, resolution)?;
    let (mut room, mut slices) = (MAX_TRIANGLES.checked_sub(slice.triangles.len())?, vec![slice]);
    for other in others {
        let mut other = placed(other, resolution)?;
        let offset = other.origin - origin;
        let stray = other.axis.cross(axis).length().max(offset.cross(axis).length());
        (stray < COAXIAL).then_some(())?;
        let sense = DMat3::from_diagonal(DVec3::ONE.with_y(other.axis.dot(axis).signum()));
        other.slice.transform(DAffine3::from_mat3_translation(sense, DVec3::Y * offset.dot(axis)));
        room = room.checked_sub(other.slice.triangles.len())?;
        slices.push(other.slice);
    }
    Some(Round { origin, axis, slice: prisms::boolean(operator, &slices)? })
}

fn placed(Operand { transform, shape }: &Operand, resolution: Resolution) -> Option<Round> {
    let turn = transform.matrix3;
    (turn * turn.transpose()).abs_diff_eq(DMat3::IDENTITY, COAXIAL).then_some(())?;
    let Round { origin, axis, slice } = match shape {
        Shape::Boolean(operator, operands) => combine(*operator, operands, resolution)?,
        _ => {
            let (axis, slice) = meridian::slice(shape, resolution)?;
            Round { origin: DVec3::ZERO, axis, slice }
        }
    };
    Some(Round { origin: transform.transform_point3(origin), axis: turn * axis, slice })
}
