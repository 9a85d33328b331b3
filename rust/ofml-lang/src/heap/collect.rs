//! The garbage collector: mark from a work list, then sweep.

use super::{Heap, VALUE_SIZE};
use crate::Value;

/// Below this, a collection would cost more than it frees.
const LEAST_GROWTH: usize = 256 << 10;

/// Gathers the values that must survive a collection.
#[derive(Default)]
pub struct Tracer {
    pending: Vec<Value>,
}

impl Tracer {
    /// Keeps a value, and all it refers to.
    pub fn keep(&mut self, value: Value) {
        if value.is_reference() {
            self.pending.push(value);
        }
    }

    /// Keeps each of the values.
    pub fn keep_all(&mut self, values: impl IntoIterator<Item = Value>) {
        values.into_iter().for_each(|value| self.keep(value));
    }
}

/// What [`Heap::lower_floor`] returns to.
pub(crate) struct Floor {
    era: u64,
    threshold: usize,
}

impl Heap {
    /// Makes collections spare all that exists now.
    pub fn raise_floor(&mut self) -> Floor {
        self.era += 1;
        let outer = Floor { era: self.floor, threshold: self.threshold };
        self.floor = self.era;
        // The caller may run on and on past its own threshold. Collecting at each of its calls
        // would free nothing.
        self.threshold = self.threshold.max(self.bytes + self.growth);
        outer
    }

    /// A collection above the floor could not free older garbage, so it must not put off the next.
    pub fn lower_floor(&mut self, outer: Floor) {
        (self.floor, self.threshold) = (outer.era, outer.threshold);
    }

    /// Frees what cannot be reached from the roots in `tracer`, and sets the next collection at
    /// most `most_growth` bytes ahead. `outside` is the memory in use beside the heap.
    /// Returns the number of slots it visited.
    pub fn collect(&mut self, mut tracer: Tracer, outside: usize, most_growth: usize) -> usize {
        let tracer = &mut tracer;
        self.strings.mark_older_than(self.floor, tracer);
        self.sequences.mark_older_than(self.floor, tracer);
        self.tables.mark_older_than(self.floor, tracer);
        self.instances.mark_older_than(self.floor, tracer);
        while let Some(value) = tracer.pending.pop() {
            match value {
                Value::String(id) => self.strings.mark(id, tracer),
                Value::Vector(id) | Value::List(id) => self.sequences.mark(id, tracer),
                Value::Hash(id) => self.tables.mark(id, tracer),
                Value::Object(id) => self.instances.mark(id, tracer),
                _ => {}
            }
        }
        let live = outside
            + self.strings.sweep()
            + self.sequences.sweep()
            + self.tables.sweep()
            + self.instances.sweep();
        let slots = self.strings.capacity()
            + self.sequences.capacity()
            + self.tables.capacity()
            + self.instances.capacity();
        // Waiting in proportion to the work keeps the cost per allocation constant.
        self.growth = live.max(slots * VALUE_SIZE).max(LEAST_GROWTH).min(most_growth);
        self.bytes = self.permanent + live;
        self.threshold = self.bytes + self.growth;
        slots
    }
}
