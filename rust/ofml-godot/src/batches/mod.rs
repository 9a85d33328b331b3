//! Draws the nodes of the direct structure, which have no mesh children.
//!
//! Those that look the same and stand in one square of the floor are a *crowd*, and each of its
//! meshes takes one instance of the rendering server. A change only marks its crowd, which is
//! brought up to date once, before the frame is drawn.

mod crowd;
mod instance;

use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use godot::prelude::*;
use ofml_cache::Key;
use rustc_hash::FxHashMap;

pub use self::crowd::Piece;
use self::crowd::{Crowd, keeps_shape};
pub use self::instance::rows;
use crate::upload::Built;

/// The side of a square in metres. Larger ones take fewer draw calls, and are culled less well.
const SQUARE: f32 = 20.0;

const DUE: &str = "due";

thread_local!(static BATCHES: RefCell<Batches> = RefCell::default());

/// What decides how a node looks. Its crowd holds the configuration, so the address stays its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Look {
    pub built: *const Built,
    /// The serial of its catalogue's style.
    pub style: u64,
    pub default_layers: u32,
    /// A digest of where its joints are, unless they are where the data has them.
    pub posture: Option<Key>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Area {
    Square([i32; 2]),
    Alone(InstanceId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CrowdKey {
    scenario: Rid,
    area: Area,
    look: Look,
}

/// Where a node is drawn.
pub struct Spot {
    pub node: InstanceId,
    pub scenario: Rid,
    pub transform: Transform3D,
}

/// A node's place in a crowd, which it leaves when this is dropped.
pub struct Seat {
    node: InstanceId,
    crowd: CrowdKey,
}

#[derive(Default)]
struct Batches {
    crowds: FxHashMap<CrowdKey, Crowd>,
    changed: Vec<CrowdKey>,
    flusher: Option<InstanceId>,
}

/// An object whose signal flushes. A node would not do, because it may be freed before a deferred
/// call reaches it, nor would a bare function, because that call may outlive this library.
fn new_flusher() -> InstanceId {
    let mut flusher = Object::new_alloc();
    flusher.add_user_signal(DUE);
    flusher.connect(DUE, &Callable::from_fn("flush", |_| flush()));
    flusher.instance_id()
}

impl Spot {
    fn area(&self) -> Area {
        let Transform3D { basis, origin } = self.transform;
        if keeps_shape(basis) {
            Area::Square([origin.x, origin.z].map(|at| (at / SQUARE).floor() as i32))
        } else {
            Area::Alone(self.node)
        }
    }
}

/// Puts a node into its crowd, or moves it. `pieces` is asked only if the crowd is new.
pub fn place(
    seat: &mut Option<Seat>,
    spot: &Spot,
    look: Look,
    pieces: impl FnOnce() -> (Rc<Built>, Vec<Piece>),
) {
    let key = CrowdKey { scenario: spot.scenario, area: spot.area(), look };
    if seat.as_ref().is_none_or(|seat| seat.crowd != key) {
        *seat = Some(Seat { node: spot.node, crowd: key });
    }
    BATCHES.with_borrow_mut(|batches| {
        let crowd = batches.crowds.entry(key).or_insert_with(|| Crowd::new(pieces()));
        crowd.places.insert(spot.node, spot.transform);
        if !std::mem::replace(&mut crowd.is_changed, true) {
            batches.mark(key);
        }
    });
}

/// Hands all changes to the rendering server.
pub fn flush() {
    BATCHES.with_borrow_mut(|batches| {
        for key in batches.changed.drain(..) {
            batches.crowds.get_mut(&key).into_iter().for_each(|crowd| crowd.draw(key.scenario));
        }
    });
}

/// To be called before the engine unloads this library.
pub fn forget_all() {
    let flusher = BATCHES.take().flusher.and_then(|flusher| Gd::try_from_instance_id(flusher).ok());
    flusher.into_iter().for_each(Gd::<Object>::free);
}

impl Batches {
    fn mark(&mut self, key: CrowdKey) {
        if self.changed.is_empty() {
            let flusher = *self.flusher.get_or_insert_with(new_flusher);
            Gd::<Object>::from_instance_id(flusher)
                .call_deferred("emit_signal", &[DUE.to_variant()]);
        }
        self.changed.push(key);
    }

    /// Gives the crowd if that was its last member.
    fn leave(&mut self, seat: &Seat) -> Option<Crowd> {
        let Entry::Occupied(mut entry) = self.crowds.entry(seat.crowd) else { return None };
        let crowd = entry.get_mut();
        crowd.places.swap_remove(&seat.node);
        if crowd.places.is_empty() {
            return Some(entry.remove());
        }
        if !std::mem::replace(&mut crowd.is_changed, true) {
            self.mark(seat.crowd);
        }
        None
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        // It is dropped with nothing borrowed, because freeing a material can run users' code.
        let _emptied = BATCHES.with_borrow_mut(|batches| batches.leave(self));
    }
}
