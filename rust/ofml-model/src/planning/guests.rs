//! What the planning types need in order to tell an article from its guests.

use ofml_lang::{Call, Native, Result, Value, Vm};
use ofml_scene::Bounds;

use crate::convert;
use crate::geometry::{self, Guests, Origins};
use crate::interfaces::spatial;
use crate::tree::{self, Role};
use crate::world::World;

pub(super) const FUNCTIONS: &[Native] =
    &[
        Native::new("isApart", 1..=1, |vm, call| {
            Ok((tree::role(vm, call.get(0)) != Role::Part).into())
        }),
        Native::new("isOfGuest", 1..=1, |vm, call| Ok(tree::is_of_guest(vm, call.get(0)).into())),
        Native::new("isOverlooked", 1..=1, |vm, call| {
            Ok((obstacles(vm)? == Guests::Ignored && tree::is_of_guest(vm, call.get(0))).into())
        }),
        Native::new("isInTheWay", 2..=2, |vm, call| {
            geometry::collide(vm, call.get(0), call.get(1), obstacles(vm)?).map(Value::from)
        }),
        Native::new("ownBounds", 1..=1, |vm, call| {
            let bounds = spatial::local_bounds(vm, call.get(0), Guests::Ignored)?;
            convert::corners(vm, bounds)
        }),
        Native::new("borderedBounds", 1..=1, bordered_bounds),
    ];

/// Whether `checkChildColl` sees guests. While a move is supervised it does not: the application
/// tests that move itself, and knows of walls and of whether collisions matter.
fn obstacles(vm: &Vm) -> Result<Guests> {
    Ok(if vm.host::<World>()?.moving.is_empty() { Guests::Counted } else { Guests::Ignored })
}

/// What of an element of the planning must lie within its border. Of a guest, that is at most the
/// article that stands on it.
fn bordered_bounds(vm: &mut Vm, call: &Call) -> Result<Value> {
    let mut object = call.get(0);
    if tree::role(vm, object) == Role::Guest {
        let article = vm.host::<World>()?.article;
        if tree::node(vm, article)?.father != object {
            return Ok(Value::Null);
        }
        object = article;
    }
    let frame = spatial::world_frame(vm, object);
    let origin = Bounds { min: frame.translation, max: frame.translation };
    let bounds = geometry::bounds(vm, object, frame, Origins::Ignored, Guests::Ignored)?;
    convert::corners(vm, bounds.unwrap_or(origin))
}
