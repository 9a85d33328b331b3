//! Which vertices coincide, and whether triangles close up.

use std::num::Wrapping;

use glam::DVec3;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Mesh;

impl Mesh {
    /// For each vertex, the first vertex at exactly its position.
    pub(crate) fn welded(&self) -> Vec<u32> {
        let mut first = FxHashMap::with_capacity_and_hasher(self.positions.len(), FxBuildHasher);
        let indexed = (0..).zip(&self.positions);
        indexed.map(|(index, point)| *first.entry(position_key(*point)).or_insert(index)).collect()
    }

    /// Whether every edge is met as often in one direction as in the other.
    pub fn is_closed(&self) -> bool {
        let welded = self.welded();
        let (mut forward, mut backward) = (Vec::new(), Vec::new());
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|index| welded[index as usize]);
            for (from, to) in [(a, b), (b, c), (c, a)] {
                match from.cmp(&to) {
                    std::cmp::Ordering::Less => forward.push((from, to)),
                    std::cmp::Ordering::Greater => backward.push((to, from)),
                    std::cmp::Ordering::Equal => {}
                }
            }
        }
        forward.sort_unstable();
        backward.sort_unstable();
        forward == backward
    }

    /// As [`Self::is_closed`], by a checksum in which each edge cancels its reverse. That needs no
    /// sorting, and takes an open mesh for closed only if a sum of 64 bits is zero by chance.
    pub(crate) fn seems_closed(&self) -> bool {
        let hashes = |point: &DVec3| {
            let hash = position_key(*point).into_iter().fold(1, |hash, bits| mix(hash ^ bits));
            (Wrapping(hash), Wrapping(mix(hash)))
        };
        let hashes: Vec<_> = self.positions.iter().map(hashes).collect();
        let edges = |&[a, b, c]: &[u32; 3]| {
            let (a, b, c) = (hashes[a as usize], hashes[b as usize], hashes[c as usize]);
            a.0 * (b.1 - c.1) + b.0 * (c.1 - a.1) + c.0 * (a.1 - b.1)
        };
        self.triangles.iter().map(edges).sum::<Wrapping<u64>>().0 == 0
    }

    /// Whether it is a solid whose faces point inwards.
    pub(crate) fn is_inside_out(&self) -> bool {
        self.signed_volume() < 0.0 && self.seems_closed()
    }
}

/// Equal for equal positions, whatever the signs of their zeros.
#[inline]
pub(crate) fn position_key(point: DVec3) -> [u64; 3] {
    let DVec3 { x, y, z } = point + 0.0;
    [x.to_bits(), y.to_bits(), z.to_bits()]
}

/// The finaliser of SplitMix64: each bit of the result depends on every bit given.
fn mix(bits: u64) -> u64 {
    let bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}
