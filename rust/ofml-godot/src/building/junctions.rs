//! Where the ends of all `OfmlWall`s are, so that each finds those that it forms corners with.

use std::cell::RefCell;
use std::mem::ManuallyDrop;

use godot::prelude::*;
use ofml_planning::{Junctions, Run};

thread_local! {
    /// A destructor would keep the library from being unloaded.
    static WALLS: ManuallyDrop<RefCell<Junctions<InstanceId, InstanceId>>> = ManuallyDrop::default();
}

/// Enters a wall with its parent, or takes it out. Gives the other walls whose mitres have changed.
pub(super) fn set(wall: InstanceId, place: Option<(InstanceId, Run)>) -> Vec<InstanceId> {
    let mut changed = WALLS.with(|walls| walls.borrow_mut().set(wall, place));
    changed.retain(|other| *other != wall);
    changed
}

pub(super) fn mitres(wall: InstanceId) -> [f64; 2] {
    WALLS.with(|walls| walls.borrow().mitres(wall))
}

/// To be called before the library is unloaded.
pub fn forget_all() {
    WALLS.with(|walls| drop(walls.take()));
}
