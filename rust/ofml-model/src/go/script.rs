//! GO's types as classes, and what a script's moves do to their instances (chapter 1).

use glam::DVec3;
use ofml_lang::{Call, Error, Native, NativeClass, Result, State, Value, Vm};
use ofml_scene::{Freedom, Joint, Lock, Motion, QualifiedName, Value as Plain};

use super::types::{PACKAGE, TYPES};
use super::{Kind, Member, Role};
use crate::interfaces::base::Body;
use crate::{convert, tree};

impl State for Member {}

pub(crate) fn install(vm: &mut Vm) -> Result<()> {
    let parent = Some(vm.find_class("::ofml::oi::OiPart")?);
    let methods: &[&[Native]] = &[&[Native::new("initialize", 2..=11, initialize)]];
    TYPES.iter().try_for_each(|&(name, _)| {
        let class = NativeClass { name, parent, methods, ..NativeClass::default() };
        vm.define_class(PACKAGE, &class).map(drop)
    })
}

fn initialize(vm: &mut Vm, call: &Call) -> Result<Value> {
    let mut names =
        vm.lineage(vm.type_of(call.this)).iter().map(|&class| vm.class_full_name(class));
    let kind = names.find_map(|name| Kind::of(&QualifiedName::parse(name)?));
    let kind = kind.ok_or_else(|| Error::exception("the object is of no GO type"))?;
    let mut arguments = Vec::new();
    for &argument in &call.arguments[2..] {
        // What has no plain form, such as NULL, is an argument that is no number.
        arguments
            .push(convert::to_plain(vm, argument)?.unwrap_or_else(|| Plain::Symbol("VOID".into())));
    }
    let mut member = kind.instance(&arguments).map_err(Error::exception)?;
    if let Value::Function(inherited) = vm.lookup("::ofml::oi::OiPart::initialize")? {
        vm.call_exactly(inherited, call.this, &call.arguments[..2])?;
    }
    let owner = tree::inheritance(vm, call.this)
        .filter_map(|object| vm.state::<Member>(object).ok())
        .find(|owner| owner.role.owns(&member.role));
    if let (Some(owner), Some(joint)) = (owner, &mut member.joint)
        && let Some(limits) = travel(&owner.role)
    {
        joint.freedoms[0] =
            Freedom::limited(Motion::Translation, joint.freedoms[0].axis, limits, 0.0);
    }
    let body = vm.state_mut::<Body>(call.this)?;
    body.scale = member.scale();
    body.joint = member.joint.take().map(Box::new);
    vm.set_state(call.this, member).map(|()| call.this)
}

/// How far the part that a user moves can go from where it starts, if its owner says that.
fn travel(owner: &Role) -> Option<[f64; 2]> {
    match owner {
        Role::Synchronous { limits, .. } => Some(*limits),
        Role::Tambour(tambour) => Some(tambour.travel()),
        _ => None,
    }
}

/// Moves a joint by as much of a vector as it allows. The vector is in the frame it rests in.
pub(crate) fn translate(joint: &mut Joint, vector: DVec3) {
    advance(joint, Motion::Translation, vector);
}

/// Turns a joint as far as it allows, and gives the angles by which it has turned.
pub(crate) fn rotate(joint: &mut Joint, axis: DVec3, angle: f64) -> DVec3 {
    advance(joint, Motion::Rotation, axis * angle)
}

fn advance(joint: &mut Joint, motion: Motion, by: DVec3) -> DVec3 {
    if let (Some(Lock::Flap { open }), [angle, depth]) = (joint.lock, &joint.freedoms[..]) {
        let is_held = match motion {
            Motion::Rotation => depth.value != 0.0,
            Motion::Translation => (angle.value - open).abs() > 1e-5,
        };
        if is_held {
            return DVec3::ZERO;
        }
    }
    let mut done = DVec3::ZERO;
    for freedom in joint.freedoms.iter_mut().filter(|freedom| freedom.motion == motion) {
        let direction = freedom.axis.direction();
        let moved = freedom.at(freedom.value + by.dot(direction));
        done += direction * (moved.value - freedom.value);
        *freedom = moved;
    }
    done
}
