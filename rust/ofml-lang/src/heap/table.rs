//! The entries of a `Hash` (section 3.4.6).

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::RandomState;
use indexmap::map::RawEntryApiV1;
use indexmap::{Equivalent, IndexMap};

use super::{Bytes, Cell, OVERHEAD, Tracer};
use crate::{ObjectId, Symbol, Value};

/// Seeded at random so that scripts cannot craft collisions. The order of the entries does not
/// depend on the seed.
pub(crate) type Table = IndexMap<Key, Value, RandomState>;

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Key {
    Int(i32),
    Float {
        bits: u64,
    },
    Symbol(Symbol),
    /// A copy, because the script may go on to change its string.
    String(Bytes),
    /// An instance, with the result of its `getHashValue()`.
    Object {
        id: ObjectId,
        hash: i32,
    },
}

impl Key {
    /// The bytes of an entry with this key.
    pub fn footprint(&self) -> usize {
        let text = if let Self::String(bytes) = self { bytes.len() } else { 0 };
        size_of::<(Self, Value, [usize; 2])>() + text
    }

    /// The instances among the keys of `table` that may equal this one. Only their `==` can tell.
    pub fn candidates(&self, table: &Table) -> Vec<ObjectId> {
        let mut candidates = Vec::new();
        table.raw_entry_v1().from_hash(table.hasher().hash_one(self), |key| {
            if let (Self::Object { id, hash }, Self::Object { hash: wanted, .. }) = (key, self)
                && hash == wanted
            {
                candidates.push(*id);
            }
            false
        });
        candidates
    }
}

impl Hash for Key {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self {
            Self::Int(int) | Self::Object { hash: int, .. } => int.hash(hasher),
            Self::Float { bits } => bits.hash(hasher),
            Self::Symbol(symbol) => symbol.hash(hasher),
            Self::String(bytes) => Text(bytes).hash(hasher),
        }
    }
}

/// Finds a string key without the copy that a [`Key`] needs.
pub(crate) struct Text<'a>(pub &'a [u8]);

impl Hash for Text<'_> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write(self.0);
    }
}

impl Equivalent<Key> for Text<'_> {
    #[inline]
    fn equivalent(&self, key: &Key) -> bool {
        matches!(key, Key::String(bytes) if bytes[..] == *self.0)
    }
}

impl Cell for Table {
    fn footprint(&self) -> usize {
        let spare = (self.capacity() - self.len()) * Key::Int(0).footprint();
        OVERHEAD + size_of::<Self>() + spare + self.keys().map(Key::footprint).sum::<usize>()
    }

    fn trace(&self, tracer: &mut Tracer) {
        for (key, &value) in self {
            if let Key::Object { id, .. } = *key {
                tracer.keep(Value::Object(id));
            }
            tracer.keep(value);
        }
    }
}
