//! Symbols and identifiers, each stored once.

use std::sync::Arc;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

/// A name as a number. Symbols are ordered by when the interpreter first met them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub(crate) u32);

/// Roughly what a symbol takes beside its name.
pub(crate) const SYMBOL_SIZE: usize = 64;

/// The names of all symbols.
#[derive(Clone, Default)]
pub(crate) struct Symbols(IndexSet<Arc<str>, RandomState>);

impl Symbols {
    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.0.get_index_of(name).map(|index| Symbol(index as u32))
    }

    pub fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| Symbol(self.0.insert_full(name.into()).0 as u32))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn name(&self, symbol: Symbol) -> &Arc<str> {
        &self.0[symbol.0 as usize]
    }
}
