//! Making and reading symbols, strings and collections.

use std::borrow::Cow;
use std::sync::Arc;

use crate::heap::{Bytes, Cell, Key, Sequence, Table};
use crate::symbol::SYMBOL_SIZE;
use crate::{HashId, Result, StringId, Symbol, Value, Vm};

/// Scripts see bytes. These are UTF-8 unless a script has cut or built characters itself, and are
/// then read as Latin-1.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| bytes.iter().copied().map(char::from).collect(), Cow::from)
}

impl Vm {
    /// The symbol with this name, which has no `@`.
    pub fn symbol(&mut self, name: &str) -> Result<Symbol> {
        self.spend_bytes(name.len())?;
        if let Some(known) = self.symbols.find(name) {
            return Ok(known);
        }
        self.reserve_permanent(SYMBOL_SIZE + name.len())?;
        Ok(Arc::make_mut(&mut self.symbols).intern(name))
    }

    /// The symbol with this name, if anything has used it yet.
    pub fn find_symbol(&self, name: &str) -> Option<Symbol> {
        self.symbols.find(name)
    }

    /// The name of a symbol, without `@`.
    pub fn symbol_name(&self, symbol: Symbol) -> &str {
        self.symbols.name(symbol)
    }

    /// A new `String`.
    pub fn new_string(&mut self, text: impl AsRef<[u8]>) -> Result<Value> {
        self.new_bytes(Bytes::from_slice(text.as_ref()))
    }

    /// The characters of a `String`.
    #[inline]
    pub fn bytes(&self, string: StringId) -> &[u8] {
        &self.heap.strings[string]
    }

    /// A `String` as text: UTF-8, or Latin-1 where it is not that.
    pub fn text(&self, string: StringId) -> Cow<'_, str> {
        decode(self.bytes(string))
    }

    /// A new `Vector`.
    pub fn new_vector(&mut self, elements: impl IntoIterator<Item = Value>) -> Result<Value> {
        self.new_sequence(elements.into_iter().collect(), false)
    }

    /// A new `List`.
    pub fn new_list(&mut self, elements: impl IntoIterator<Item = Value>) -> Result<Value> {
        self.new_sequence(elements.into_iter().collect(), true)
    }

    /// A new, empty `Hash`, to fill with [`set_at`](Self::set_at).
    pub fn new_hash(&mut self) -> Result<Value> {
        let table = Table::default();
        self.reserve(table.footprint())?;
        Ok(Value::Hash(self.heap.tables.insert(table, self.heap.era)))
    }

    /// The keys and values of a `Hash`.
    pub fn entries(&mut self, hash: HashId) -> Result<Vec<(Value, Value)>> {
        self.reserve(self.heap.tables[hash].footprint())?;
        let entries = self.heap.tables[hash].clone().into_iter().map(|(key, value)| {
            let key = match key {
                Key::Int(int) => Value::Int(int),
                Key::Float { bits } => Value::Float(f64::from_bits(bits)),
                Key::Symbol(symbol) => Value::Symbol(symbol),
                Key::String(bytes) => self.new_bytes(bytes)?,
                Key::Object { id, .. } => Value::Object(id),
            };
            Ok((key, value))
        });
        entries.collect()
    }

    #[inline(always)]
    pub(crate) fn new_bytes(&mut self, bytes: Bytes) -> Result<Value> {
        self.reserve(bytes.footprint())?;
        Ok(Value::String(self.heap.strings.insert(bytes, self.heap.era)))
    }

    pub(crate) fn new_sequence(&mut self, elements: Sequence, is_list: bool) -> Result<Value> {
        self.reserve(elements.footprint())?;
        let id = self.heap.sequences.insert(elements, self.heap.era);
        Ok(if is_list { Value::List(id) } else { Value::Vector(id) })
    }
}
