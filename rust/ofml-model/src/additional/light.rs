//! Light (appendix F.2).

use glam::DVec3;
use ofml_lang::{Call, Error, Native, Result, State, Value, Vm};
use ofml_scene::Light;
use ofml_scene::limits::MIN_SIZE;

use crate::convert;
use crate::geometry::Guests;
use crate::interfaces::{base, spatial};
use crate::types;

#[derive(Clone, Copy)]
struct Lamp {
    color: DVec3,
    is_on: bool,
}

impl State for Lamp {}

pub(super) const METHODS: &[Native] = &[
    Native::new("initialize", 2..=2, initialize).sealed(),
    Native::new("setColor", 1..=1, set_color).sealed(),
    Native::new("getColor", 0..=0, |vm, call| {
        convert::vector(vm, vm.state::<Lamp>(call.this)?.color)
    })
    .sealed(),
    Native::new("on", 0..=0, |vm, call| switch(vm, call, true)).sealed(),
    Native::new("off", 0..=0, |vm, call| switch(vm, call, false)).sealed(),
    Native::new("isOn", 0..=0, |vm, call| Ok(vm.state::<Lamp>(call.this)?.is_on.into())).sealed(),
];

fn initialize(vm: &mut Vm, call: &Call) -> Result<Value> {
    if !types::is_predefined(vm, vm.type_of(call.this), "Light") {
        return Err(Error::exception("no class can derive from `Light`"));
    }
    base::initialize(vm, call)?;
    vm.set_state(call.this, Lamp { color: DVec3::ONE, is_on: true }).map(|()| call.this)
}

fn set_color(vm: &mut Vm, call: &Call) -> Result<Value> {
    let color = convert::color(vm, call.get(0))?;
    vm.state_mut::<Lamp>(call.this)?.color = color;
    Ok(call.this)
}

fn switch(vm: &mut Vm, call: &Call, is_on: bool) -> Result<Value> {
    vm.state_mut::<Lamp>(call.this)?.is_on = is_on;
    Ok(call.this)
}

/// The light that an object is, if it is one. Its children are its shade, and give it a cone.
pub(crate) fn describe(vm: &mut Vm, object: Value) -> Result<Option<Light>> {
    let Ok(&Lamp { color, is_on }) = vm.state(object) else { return Ok(None) };
    let shade = spatial::local_bounds(vm, object, Guests::Ignored)?;
    let cone = (shade.min.y < -MIN_SIZE).then(|| shade.max.z.atan2(-shade.min.y));
    Ok(Some(Light { color: color.as_vec3(), on: is_on, cone }))
}
