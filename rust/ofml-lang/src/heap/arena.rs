//! Slots for values of one type, reused once they are free.

use std::ops::{Index, IndexMut};

use super::{Cell, Tracer};

#[derive(Clone)]
pub(crate) struct Arena<Id, T> {
    slots: Vec<Slot<T>>,
    free: Vec<Id>,
}

#[derive(Clone)]
struct Slot<T> {
    cell: T,
    era: u64,
    mark: Mark,
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Free,
    Unreached,
    Reached,
}

impl<Id, T> Default for Arena<Id, T> {
    fn default() -> Self {
        Self { slots: Vec::new(), free: Vec::new() }
    }
}

impl<Id: Copy + From<usize> + Into<usize>, T: Cell> Arena<Id, T> {
    #[inline(always)]
    pub fn insert(&mut self, cell: T, era: u64) -> Id {
        let slot = Slot { cell, era, mark: Mark::Unreached };
        if let Some(id) = self.free.pop() {
            self.slots[id.into()] = slot;
            id
        } else {
            self.slots.push(slot);
            Id::from(self.slots.len() - 1)
        }
    }

    /// Exchanges the contents of two slots.
    pub fn swap(&mut self, a: Id, b: Id) {
        if let Ok([a, b]) = self.slots.get_disjoint_mut([a.into(), b.into()]) {
            std::mem::swap(&mut a.cell, &mut b.cell);
        }
    }

    pub fn capacity(&self) -> usize {
        self.slots.len()
    }

    /// Keeps a slot through the next sweep. A free slot stays free: a register that is not in use
    /// may still name one.
    pub fn mark(&mut self, id: Id, tracer: &mut Tracer) {
        self.slots[id.into()].mark(tracer);
    }

    pub fn mark_older_than(&mut self, era: u64, tracer: &mut Tracer) {
        self.slots.iter_mut().filter(|slot| slot.era < era).for_each(|slot| slot.mark(tracer));
    }

    /// Frees the slots that are not marked, and returns the bytes of the others.
    pub fn sweep(&mut self) -> usize {
        let mut live = 0;
        for (index, slot) in self.slots.iter_mut().enumerate().rev() {
            match slot.mark {
                Mark::Free => {}
                Mark::Unreached => {
                    (slot.cell, slot.mark) = (T::default(), Mark::Free);
                    self.free.push(index.into());
                }
                Mark::Reached => {
                    slot.mark = Mark::Unreached;
                    live += slot.cell.footprint();
                }
            }
        }
        live
    }
}

impl<T: Cell> Slot<T> {
    fn mark(&mut self, tracer: &mut Tracer) {
        if self.mark == Mark::Unreached {
            self.mark = Mark::Reached;
            self.cell.trace(tracer);
        }
    }
}

impl<Id: Into<usize>, T> Index<Id> for Arena<Id, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: Id) -> &T {
        &self.slots[id.into()].cell
    }
}

impl<Id: Into<usize>, T> IndexMut<Id> for Arena<Id, T> {
    #[inline]
    fn index_mut(&mut self, id: Id) -> &mut T {
        &mut self.slots[id.into()].cell
    }
}
