//! The spatial model of Base: positions, rotations and bounds (section 4.2.9).

use glam::{BVec3, DAffine3, DMat3, DQuat, DVec3, EulerRot};
use ofml_lang::{Call, Native, Result, Value, Vm};
use ofml_scene::Bounds;

use super::base::{Body, change};
use crate::geometry::{self, Guests, Origins};
use crate::rules::{self, Movement};
use crate::tree::{self, Role};
use crate::world::{Coordinates, World};
use crate::{convert, go};

const ALL_AXES: u8 = 7;

const AXES: [(&str, DVec3); 6] = [
    ("PX", DVec3::X),
    ("PY", DVec3::Y),
    ("PZ", DVec3::Z),
    ("NX", DVec3::NEG_X),
    ("NY", DVec3::NEG_Y),
    ("NZ", DVec3::NEG_Z),
];

pub(crate) const METHODS: &[Native] = &[
    Native::new("setPosition", 1..=1, |vm, call| {
        let position = convert::point(vm, call.get(0))?;
        change(vm, call, |body| body.frame.translation = position)
    })
    .sealed(),
    Native::new("getPosition", 0..=0, |vm, call| position(vm, call.this)).sealed(),
    Native::new("getWorldPosition", 0..=0, |vm, call| {
        convert::vector(vm, world_frame(vm, call.this).translation)
    }),
    Native::new("translate", 1..=1, |vm, call| {
        let vector = convert::point(vm, call.get(0))?;
        translate(vm, call.this, vector)
    })
    .sealed(),
    Native::new("moveTo", 1..=1, |vm, call| {
        let target = convert::point(vm, call.get(0))?;
        translate(vm, call.this, target - world_frame(vm, call.this).translation)
    })
    .sealed(),
    Native::new("setTrAxis", 1..=1, |vm, call| {
        let axes = axes(call)?;
        change(vm, call, |body| body.translation_axes = axes)
    })
    .sealed(),
    Native::new("getTrAxis", 0..=0, |vm, call| Ok(sum(body(vm, call)?.translation_axes))).sealed(),
    Native::new("rotate", 2..=2, rotate).sealed(),
    Native::new("getRotation", 1..=1, |vm, call| {
        Ok(Value::Float(body(vm, call)?.angles.dot(axis(vm, call.get(0))?) + 0.0))
    })
    .sealed(),
    Native::new("setRtAxis", 1..=1, |vm, call| {
        let axes = axes(call)?;
        change(vm, call, |body| body.rotation_axes = axes)
    })
    .sealed(),
    Native::new("getRtAxis", 0..=0, |vm, call| Ok(sum(body(vm, call)?.rotation_axes))).sealed(),
    Native::new("getLocalBounds", 0..=0, |vm, call| {
        let bounds = local_bounds(vm, call.this, Guests::Counted)?;
        convert::corners(vm, bounds)
    })
    .sealed(),
    Native::new("getLocalGeoBounds", 0..=0, |vm, call| {
        bounds(vm, call.this, DAffine3::IDENTITY, Origins::Ignored)
    })
    .sealed(),
    Native::new("getWorldBounds", 0..=0, |vm, call| {
        bounds(vm, call.this, world_frame(vm, call.this), Origins::OfEmptyObjects)
    })
    .sealed(),
    Native::new("getWorldGeoBounds", 0..=0, |vm, call| {
        bounds(vm, call.this, world_frame(vm, call.this), Origins::Ignored)
    })
    .sealed(),
    Native::new("getDistance", 1..=1, |vm, call| {
        let distance = geometry::clearance(vm, call.this, axis(vm, call.get(0))?)?;
        Ok(Value::Float(distance.unwrap_or(-1.0)))
    })
    .sealed(),
];

/// From an object's frame to the world's.
pub(crate) fn world_frame(vm: &Vm, object: Value) -> DAffine3 {
    match vm.host::<World>() {
        Ok(&World { coordinates: Coordinates::Article, article, .. }) => {
            if tree::upwards(vm, object).any(|above| above == article) {
                chain(vm, tree::upwards(vm, object).take_while(|&above| above != article))
            } else {
                planning_frame(vm, article).inverse() * planning_frame(vm, object)
            }
        }
        _ => planning_frame(vm, object),
    }
}

/// From an object's frame to the planning's.
pub(crate) fn planning_frame(vm: &Vm, object: Value) -> DAffine3 {
    chain(vm, tree::upwards(vm, object))
}

/// From an object's frame to its article's.
pub(crate) fn article_frame(vm: &Vm, object: Value) -> DAffine3 {
    chain(vm, tree::upwards(vm, object).take_while(|&above| tree::role(vm, above) == Role::Part))
}

/// The transforms of objects, each a child of the next, as one.
fn chain(vm: &Vm, objects: impl Iterator<Item = Value>) -> DAffine3 {
    let bodies = objects.filter_map(|object| vm.state::<Body>(object).ok());
    bodies.fold(DAffine3::IDENTITY, |frame, body| body.transform() * frame)
}

/// The bounds of an object with its children and its origin, in its own frame.
pub(crate) fn local_bounds(vm: &mut Vm, object: Value, guests: Guests) -> Result<Bounds> {
    let origin = Bounds { min: DVec3::ZERO, max: DVec3::ZERO };
    let bounds = geometry::bounds(vm, object, DAffine3::IDENTITY, Origins::OfEmptyObjects, guests)?;
    Ok(bounds.map_or(origin, |bounds| bounds.union(origin)))
}

fn bounds(vm: &mut Vm, object: Value, frame: DAffine3, origins: Origins) -> Result<Value> {
    let origin = Bounds { min: frame.translation, max: frame.translation };
    let bounds = geometry::bounds(vm, object, frame, origins, Guests::Counted)?;
    convert::corners(vm, bounds.unwrap_or(origin))
}

fn body<'a>(vm: &'a Vm, call: &Call) -> Result<&'a Body> {
    vm.state(call.this)
}

fn position(vm: &mut Vm, object: Value) -> Result<Value> {
    convert::vector(vm, vm.state::<Body>(object)?.frame.translation)
}

fn axis(vm: &Vm, symbol: Value) -> Result<DVec3> {
    convert::option(vm, symbol, &AXES)
}

fn axes(call: &Call) -> Result<Option<u8>> {
    Ok(Some(convert::whole(call.get(0), 0, ALL_AXES.into())? as u8))
}

fn sum(axes: Option<u8>) -> Value {
    Value::Int(axes.unwrap_or(ALL_AXES).into())
}

/// The part of a vector that lies along the allowed axes.
fn along(axes: Option<u8>, vector: DVec3) -> DVec3 {
    let allowed = [1, 2, 4].map(|axis| axes.unwrap_or(ALL_AXES) & axis != 0);
    DVec3::select(BVec3::from_array(allowed), vector, DVec3::ZERO)
}

fn translate(vm: &mut Vm, object: Value, vector: DVec3) -> Result<Value> {
    if vm.host::<World>()?.coordinates == Coordinates::Provisional
        && tree::role(vm, object) == Role::Part
        && tree::owner_role(vm, object) == Some(Role::Article)
    {
        vm.host_mut::<World>()?.coordinates = Coordinates::Withdrawn;
        // No script can catch an error of this kind.
        return Err(convert::limit("the task must run in the article's frame".to_owned()));
    }
    let before = position(vm, object)?;
    let frame = world_frame(vm, object).matrix3;
    let is_scaled = tree::upwards(vm, object)
        .any(|above| vm.state::<Body>(above).is_ok_and(|body| body.scale != DVec3::ONE));
    let local = if is_scaled { frame.inverse() } else { frame.transpose() } * vector;
    let body = vm.state_mut::<Body>(object)?;
    if let Some(joint) = &mut body.joint {
        go::translate(joint, joint.pose().matrix3 * along(body.translation_axes, local));
        rules::moved(vm, object, Movement::Translation, before)?;
    } else if body.translation_axes != Some(0) {
        let step = body.transform().matrix3 * along(body.translation_axes, local);
        let position = body.frame.translation + step;
        convert::measure(Value::Float(position.abs().max_element()))?;
        body.frame.translation = position;
        rules::moved(vm, object, Movement::Translation, before)?;
    }
    Ok(object)
}

fn rotate(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (axis, angle) = (axis(vm, call.get(0))?, convert::measure(call.get(1))?);
    let body = vm.state_mut::<Body>(call.this)?;
    if along(body.rotation_axes, axis) == axis {
        let before = Value::Float(body.angles.dot(axis) + 0.0);
        if let Some(joint) = &mut body.joint {
            body.angles += go::rotate(joint, axis, angle);
        } else {
            // Through a unit quaternion, so that any number of turns leaves the frame rigid.
            let rotation =
                DQuat::from_mat3(&body.frame.matrix3) * DQuat::from_axis_angle(axis, angle);
            body.frame.matrix3 = DMat3::from_quat(rotation.normalize());
            body.angles += axis * angle;
        }
        rules::moved(vm, call.this, Movement::Rotation(call.get(0)), before)?;
    }
    Ok(call.this)
}

/// `supposePose(object, position, angles, question)`: asks a question, which gets the old position,
/// while an object is somewhere else. It is turned only about its free axes, and no rule hears of it.
pub(crate) fn suppose_pose(vm: &mut Vm, call: &Call) -> Result<Value> {
    let object = call.get(0);
    let target = convert::point(vm, call.get(1))?;
    let angles = convert::point(vm, call.get(2))?;
    let before = position(vm, object)?;
    let body = vm.state_mut::<Body>(object)?;
    let Body { frame, angles: old_angles, .. } = *body;
    let turn = along(body.rotation_axes, angles - old_angles);
    body.frame.matrix3 *= DMat3::from_euler(EulerRot::YXZ, turn.y, turn.x, turn.z);
    body.frame.translation = target;
    body.angles += turn;
    let answer = vm.call(call.get(3), &[before]);
    let body = vm.state_mut::<Body>(object)?;
    body.frame = frame;
    body.angles = old_angles;
    answer
}
