//! The memory that configurations hold.

use ofml_cache::Key;
use rustc_hash::FxHashSet;

use super::Prepared;
use super::buffers::Buffers;
use super::wares::Item;

/// A geometry of fewer bytes is counted for each model that has it.
const SHARED_FROM: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    Resource(Key),
    Geometry(u64),
}

/// About how much memory one configuration holds, in the engine and beside it.
#[derive(Default)]
pub struct Footprint {
    single: usize,
    shared: Vec<(Shared, usize)>,
}

/// The memory of several, in which what they share counts once.
#[derive(Default)]
pub struct Tally(FxHashSet<Shared>);

impl Footprint {
    pub(super) fn of(prepared: &Prepared) -> Self {
        let needs = prepared.needs.iter().map(|need| (Shared::Resource(need.key), need.bytes));
        let mut footprint = Self { single: 0, shared: needs.collect() };
        for mesh in &prepared.meshes {
            if let Item::Single(surfaces) = &mesh.surfaces {
                footprint.single += surfaces.iter().map(Buffers::bytes).sum::<usize>();
            }
        }
        for geometry in prepared.model.parts.iter().filter_map(|part| part.geometry.as_ref()) {
            match geometry.bytes() {
                bytes @ ..SHARED_FROM => footprint.single += bytes,
                bytes => footprint.shared.push((Shared::Geometry(geometry.serial()), bytes)),
            }
        }
        footprint
    }
}

impl Tally {
    /// The bytes that a configuration holds beyond those of the earlier ones.
    pub fn add(&mut self, footprint: &Footprint) -> usize {
        let new = footprint.shared.iter().filter(|(shared, _)| self.0.insert(*shared));
        footprint.single + new.map(|(_, bytes)| bytes).sum::<usize>()
    }
}
