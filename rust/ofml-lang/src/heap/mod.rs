//! Where the instances of reference types live (section 3.3.4).
//!
//! Values refer to each other by index. So cycles cost nothing, dropping never recurses, a clone
//! is a snapshot, and the whole heap can move to another thread.

mod arena;
mod collect;
mod state;
mod table;

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use self::arena::Arena;
pub use self::collect::Tracer;
pub use self::state::State;
pub(crate) use self::state::States;
pub(crate) use self::table::{Key, Table, Text};
use crate::{ClassId, HashId, ObjectId, SequenceId, StringId, Symbol, Value};

/// The characters of a `String`. Most are short enough to need no allocation.
pub(crate) type Bytes = SmallVec<[u8; 16]>;

/// The elements of a `Vector` or a `List`.
pub(crate) type Sequence = VecDeque<Value>;

/// The bytes of one variable or element.
pub(crate) const VALUE_SIZE: usize = size_of::<Value>();

/// An instance of a class.
#[derive(Clone)]
pub(crate) struct Instance {
    pub class: ClassId,
    pub fields: Box<[Value]>,
    /// Attributes made at run time, such as children (section 3.7.5).
    pub attributes: IndexMap<Symbol, Value, FxBuildHasher>,
    pub states: States,
}

impl Default for Instance {
    fn default() -> Self {
        let (fields, attributes, states) = Default::default();
        Self { class: ClassId::OBJECT, fields, attributes, states }
    }
}

/// What the heap needs to know of the things it stores.
pub(crate) trait Cell: Default {
    /// The bytes it takes, with its slot.
    fn footprint(&self) -> usize;

    /// Reports the values it holds.
    fn trace(&self, tracer: &mut Tracer);
}

/// The bookkeeping of a slot and of an allocation, roughly.
const OVERHEAD: usize = 24;

impl Cell for Bytes {
    fn footprint(&self) -> usize {
        OVERHEAD + size_of::<Self>() + self.capacity()
    }

    fn trace(&self, _: &mut Tracer) {}
}

impl Cell for Sequence {
    fn footprint(&self) -> usize {
        OVERHEAD + size_of::<Self>() + self.capacity() * VALUE_SIZE
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.keep_all(self.iter().copied());
    }
}

impl Cell for Instance {
    fn footprint(&self) -> usize {
        let values = self.fields.len() + 3 * self.attributes.capacity();
        OVERHEAD + size_of::<Self>() + values * VALUE_SIZE + self.states.footprint()
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.keep_all(self.fields.iter().chain(self.attributes.values()).copied());
        self.states.trace(tracer);
    }
}

#[derive(Clone, Default)]
pub(crate) struct Heap {
    pub strings: Arena<StringId, Bytes>,
    pub sequences: Arena<SequenceId, Sequence>,
    pub tables: Arena<HashId, Table>,
    pub instances: Arena<ObjectId, Instance>,
    /// Counts the calls from Rust into OFML. A collection spares all that was made before `floor`,
    /// the era of the innermost such call, since the Rust caller may hold any of it.
    pub era: u64,
    pub floor: u64,
    /// What the last collection left, and all that was reserved since.
    pub bytes: usize,
    /// The part of `bytes` that is never freed: code and symbols.
    pub permanent: usize,
    /// The value of `bytes` above which to collect.
    pub threshold: usize,
    /// The distance from the last collection to the next.
    growth: usize,
}
