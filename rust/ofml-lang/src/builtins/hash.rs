//! `Hash` (section 3.4.6).

use ofml_scene::excerpt;

use super::{Predefined, sequence};
use crate::heap::{Bytes, Key, Text};
use crate::syntax::method;
use crate::{Call, Error, HashId, Native, ObjectId, Result, Value, Vm};

pub const HASH: Predefined = Predefined {
    constructor: Native::new("Hash", 0..=0, |vm, _| vm.new_hash()),
    constants: &[],
    methods: &[&[
        Native::new(method::TEST, 0..=0, |vm, call| Ok((size(vm, call)? > 0).into())),
        Native::new("getAt", 1..=1, |vm, call| vm.table_get(this(call)?, call.get(0))),
        Native::new("setAt", 2..=2, sequence::set_at),
        Native::new("size", 0..=0, |vm, call| size(vm, call).map(Value::count)),
        Native::new("empty", 0..=0, |vm, call| Ok((size(vm, call)? == 0).into())),
        Native::new("hasKey", 1..=1, has_key),
        Native::new("keys", 0..=0, keys),
        Native::new("values", 0..=0, values),
        Native::new("swap", 1..=1, swap),
        Native::new("remove", 1..=1, remove),
    ]],
};

impl Vm {
    pub(crate) fn table_get(&mut self, id: HashId, key: Value) -> Result<Value> {
        match self.find_entry(id, key)? {
            Some(index) => Ok(self.heap.tables[id][index]),
            // A whole number serves as an index here too, where it could mean nothing else.
            None => match key.as_int().and_then(|int| self.heap.tables[id].get(&Key::Int(int))) {
                Some(&value) => Ok(value),
                None => Err(self.no_entry(key)),
            },
        }
    }

    pub(crate) fn table_set(&mut self, id: HashId, key: Value, value: Value) -> Result<()> {
        if let Value::String(_) = key
            && let Some(index) = self.find_entry(id, key)?
        {
            self.heap.tables[id][index] = value;
            return Ok(());
        }
        let key = self.key(id, key)?;
        let bytes = key.footprint();
        match self.heap.tables[id].insert(key, value) {
            Some(_) => Ok(()),
            None => self.reserve(bytes),
        }
    }

    /// The position of the entry for a key.
    #[inline(always)]
    fn find_entry(&mut self, table: HashId, key: Value) -> Result<Option<usize>> {
        if let Value::String(id) = key {
            self.spend_bytes(self.bytes(id).len())?;
            return Ok(self.heap.tables[table].get_index_of(&Text(self.bytes(id))));
        }
        self.key(table, key).map(|key| self.heap.tables[table].get_index_of(&key))
    }

    /// The key under which the table has, or would have, an entry for `value`.
    #[inline(always)]
    fn key(&mut self, table: HashId, value: Value) -> Result<Key> {
        Ok(match value {
            Value::Int(int) => Key::Int(int),
            // Adding zero turns -0.0 into the 0.0 that it equals.
            Value::Float(float) => Key::Float { bits: (float + 0.0).to_bits() },
            Value::Symbol(symbol) => Key::Symbol(symbol),
            Value::String(id) => {
                self.spend_bytes(self.bytes(id).len())?;
                Key::String(Bytes::from_slice(self.bytes(id)))
            }
            Value::Object(id) => self.instance_key(table, id)?,
            _ => return Err(Error::expected("a key with a hash value", value)),
        })
    }

    fn instance_key(&mut self, table: HashId, id: ObjectId) -> Result<Key> {
        let instance = Value::Object(id);
        let hash = match self.call_method(instance, "getHashValue", &[])? {
            Value::Int(hash) => hash,
            other => return Err(Error::expected("an Int from `getHashValue`", other)),
        };
        let own = Key::Object { id, hash };
        for id in own.candidates(&self.heap.tables[table]) {
            let other = Value::Object(id);
            self.spend(1)?;
            if self.type_of(other) == self.type_of(instance) && self.equal(instance, other)? {
                return Ok(Key::Object { id, hash });
            }
        }
        Ok(own)
    }

    #[cold]
    fn no_entry(&mut self, key: Value) -> Error {
        self.display(key).map_or_else(
            |limit| limit,
            |key| Error::exception(format!("there is no entry for the key {}", excerpt(&key))),
        )
    }
}

fn this(call: &Call) -> Result<HashId> {
    table(call.this)
}

fn table(value: Value) -> Result<HashId> {
    if let Value::Hash(id) = value { Ok(id) } else { Err(Error::expected("a Hash", value)) }
}

fn size(vm: &Vm, call: &Call) -> Result<usize> {
    Ok(vm.heap.tables[this(call)?].len())
}

fn has_key(vm: &mut Vm, call: &Call) -> Result<Value> {
    Ok(vm.find_entry(this(call)?, call.get(0))?.is_some().into())
}

fn keys(vm: &mut Vm, call: &Call) -> Result<Value> {
    let entries = vm.entries(this(call)?)?;
    vm.new_vector(entries.into_iter().map(|(key, _)| key))
}

fn values(vm: &mut Vm, call: &Call) -> Result<Value> {
    vm.new_sequence(vm.heap.tables[this(call)?].values().copied().collect(), false)
}

fn swap(vm: &mut Vm, call: &Call) -> Result<Value> {
    vm.heap.tables.swap(this(call)?, table(call.get(0))?);
    Ok(Value::Null)
}

fn remove(vm: &mut Vm, call: &Call) -> Result<Value> {
    let key = vm.key(this(call)?, call.get(0))?;
    match vm.heap.tables[this(call)?].swap_remove(&key) {
        Some(_) => Ok(Value::Null),
        None => Err(vm.no_entry(call.get(0))),
    }
}
