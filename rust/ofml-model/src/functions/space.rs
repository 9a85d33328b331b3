//! Questions about the scene (sections 6.4 and 6.9 to 6.12).

use ofml_lang::{Call, Native, Result, Value, Vm};

use crate::geometry::Guests;
use crate::world::World;
use crate::{convert, geometry, tree};

pub(super) const FUNCTIONS: &[Native] = &[
    Native::new("oiCollision", 2..=2, |vm, call| {
        geometry::collide(vm, call.get(0), call.get(1), Guests::Counted).map(Value::from)
    }),
    Native::new("oiExists", 1..=1, |vm, call| {
        let name = convert::text(vm, call.get(0))?;
        Ok(tree::find(vm, Value::Null, &name)?.is_some().into())
    }),
    Native::new("oiGetDistance", 2..=2, |vm, call| {
        Ok(Value::Float(trace(vm, call)?.map_or(-1.0, |(_, distance)| distance)))
    }),
    Native::new("oiGetNearestObject", 2..=2, |vm, call| {
        Ok(trace(vm, call)?.map_or(Value::Null, |(object, _)| object))
    }),
    Native::new("oiGetRoots", 0..=0, |vm, _| vm.new_list(vm.host::<World>()?.roots.clone())),
];

fn trace(vm: &mut Vm, call: &Call) -> Result<Option<(Value, f64)>> {
    let (origin, direction) =
        (convert::point(vm, call.get(0))?, convert::direction(vm, call.get(1))?);
    geometry::first_hit(vm, origin, direction)
}
