//! Base: selecting, cutting, hiding, resolution and collision (section 4.2). Its spatial model is
//! in `spatial`.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

use glam::{DAffine3, DVec3};
use ofml_lang::{Call, Error, Native, Result, State, Value, Vm};
use ofml_scene::{Attributes, Joint};

use super::mobject;
use crate::{convert, tree};

/// The instance variable of section 4.2.1.
pub(crate) const CUT_MODE: &str = "mIsCutable";

/// The instance variable that holds the hash of section 4.2.11.
pub(crate) const DYNAMIC_PROPERTIES: &str = "oiDynamicProps";

const INITIAL_RESOLUTION: f64 = 0.1;

pub(crate) const CONSTANTS: &[(&str, Value)] = &[
    ("eps", Value::Float(0.005)),
    ("sPi4", Value::Float(FRAC_PI_4)),
    ("sPi2", Value::Float(FRAC_PI_2)),
    ("sPi", Value::Float(PI)),
    ("s2Pi", Value::Float(TAU)),
];

/// What an object has that is somewhere in space.
#[derive(Clone)]
pub(crate) struct Body {
    /// From its frame at rest to its father's. Always rigid.
    pub frame: DAffine3,
    /// The sums of its turns about its x, y and z axes.
    pub angles: DVec3,
    /// Boxed, because few objects have one and a script pays for each byte of all.
    pub joint: Option<Box<Joint>>,
    /// Other than 1 only for a `GoScaling`, which has no joint.
    pub scale: DVec3,
    pub translation_axes: Option<u8>,
    pub rotation_axes: Option<u8>,
    pub is_hidden: bool,
    pub is_selectable: bool,
    pub collides: bool,
    allows_selection: bool,
    resolution: Option<f64>,
}

impl State for Body {}

impl Body {
    /// From its frame to its father's.
    pub fn transform(&self) -> DAffine3 {
        match &self.joint {
            Some(joint) => self.frame * joint.pose(),
            None if self.scale == DVec3::ONE => self.frame,
            None => self.frame * DAffine3::from_scale(self.scale),
        }
    }
}

pub(crate) const METHODS: &[Native] = &[
    Native::new("initialize", 2..=2, initialize),
    Native::new("selectable", 0..=0, |vm, call| change(vm, call, |b| b.is_selectable = true))
        .sealed(),
    Native::new("notSelectable", 0..=0, |vm, call| change(vm, call, |b| b.is_selectable = false))
        .sealed(),
    Native::new("hierSelectable", 0..=0, |vm, call| allow_selection(vm, call, true)).sealed(),
    Native::new("notHierSelectable", 0..=0, |vm, call| allow_selection(vm, call, false)).sealed(),
    Native::new("isSelectable", 0..=0, |vm, call| Ok(is_selectable(vm, call.this).into())).sealed(),
    Native::new("setCutable", 1..=1, |vm, call| {
        let mode = convert::whole(call.get(0), -1, 2)?;
        vm.assign_member(call.this, CUT_MODE, Value::Int(mode)).map(|()| Value::Null)
    }),
    Native::new("isCutable", 0..=0, |vm, call| vm.member(call.this, CUT_MODE)),
    Native::new("removeValid", 0..=0, |_, _| Ok(Value::Int(1))),
    Native::new("hide", 0..=0, |vm, call| change(vm, call, |body| body.is_hidden = true)).sealed(),
    Native::new("show", 0..=0, |vm, call| change(vm, call, |body| body.is_hidden = false)).sealed(),
    Native::new("isHidden", 0..=0, |vm, call| {
        Ok(upwards(vm, call.this).any(|body| body.is_hidden).into())
    })
    .sealed(),
    Native::new("setResolution", 1..=1, set_resolution).sealed(),
    Native::new("getResolution", 0..=0, |vm, call| {
        let resolution = upwards(vm, call.this).find_map(|body| body.resolution);
        Ok(Value::Float(resolution.unwrap_or(INITIAL_RESOLUTION)))
    })
    .sealed(),
    // A dump always holds the whole state, so there is no change status to keep.
    Native::new("setChanged", 0..=0, |_, call| Ok(call.this)).sealed(),
    Native::new("setUnchanged", 0..=0, |_, call| Ok(call.this)).sealed(),
    Native::new("disableCD", 0..=0, |vm, call| change(vm, call, |b| b.collides = false)).sealed(),
    Native::new("enableCD", 0..=0, |vm, call| change(vm, call, |b| b.collides = true)).sealed(),
    Native::new("isEnabledCD", 0..=0, |vm, call| Ok(collides(vm, call.this).into())).sealed(),
    Native::new("callRules", 2..=2, |vm, call| {
        let has_passed = vm.call_rules(call.this, call.symbol(0)?, call.get(1))?;
        Ok(Value::Int(if has_passed { 0 } else { -1 }))
    })
    .sealed(),
    Native::new("getDynamicProps", 0..=0, |vm, call| dynamic_properties(vm, call.this)),
];

pub(crate) fn initialize(vm: &mut Vm, call: &Call) -> Result<Value> {
    mobject::initialize(vm, call)?;
    let body = Body {
        frame: DAffine3::IDENTITY,
        angles: DVec3::ZERO,
        joint: None,
        scale: DVec3::ONE,
        translation_axes: None,
        rotation_axes: None,
        is_hidden: false,
        is_selectable: true,
        collides: true,
        allows_selection: true,
        resolution: None,
    };
    vm.set_state(call.this, body)?;
    vm.assign_member(call.this, CUT_MODE, Value::Int(1))?;
    Ok(call.this)
}

/// Changes the receiver's body, and returns the receiver.
pub(crate) fn change(vm: &mut Vm, call: &Call, edit: impl FnOnce(&mut Body)) -> Result<Value> {
    edit(vm.state_mut(call.this)?);
    Ok(call.this)
}

/// The bodies of an object and of the ancestors that it inherits from, nearest first.
fn upwards(vm: &Vm, object: Value) -> impl Iterator<Item = &Body> {
    tree::inheritance(vm, object).filter_map(|above| vm.state(above).ok())
}

fn allow_selection(vm: &mut Vm, call: &Call, is_allowed: bool) -> Result<Value> {
    change(vm, call, |body| body.allows_selection = is_allowed)
}

fn is_selectable(vm: &Vm, object: Value) -> bool {
    vm.state::<Body>(object).is_ok_and(|body| body.is_selectable)
        && upwards(vm, object).all(|body| body.allows_selection)
}

pub(crate) fn collides(vm: &Vm, object: Value) -> bool {
    upwards(vm, object).all(|body| body.collides)
}

fn set_resolution(vm: &mut Vm, call: &Call) -> Result<Value> {
    match call.float(0)? {
        value @ 0.0..=1.0 => change(vm, call, |body| body.resolution = Some(value)),
        _ => Err(Error::exception("a resolution lies between 0 and 1")),
    }
}

/// The hash of an object's dynamic properties, which is made on first use.
pub(crate) fn dynamic_properties(vm: &mut Vm, object: Value) -> Result<Value> {
    if vm.member(object, DYNAMIC_PROPERTIES)? == Value::Null {
        let hash = vm.new_hash()?;
        vm.assign_member(object, DYNAMIC_PROPERTIES, hash)?;
    }
    vm.member(object, DYNAMIC_PROPERTIES)
}

/// How an object behaves in a planning.
pub(crate) fn attributes(vm: &Vm, object: Value) -> Result<Attributes> {
    let body = vm.state::<Body>(object)?;
    Ok(Attributes {
        selectable: is_selectable(vm, object),
        collides: collides(vm, object),
        cut: convert::whole(vm.member(object, CUT_MODE)?, -1, 2).unwrap_or(1) as i8,
        translation_axes: body.translation_axes,
        rotation_axes: body.rotation_axes,
        properties: Vec::new(),
    })
}
