//! Finds what lies along a line of the picture.
//!
//! A view builds an index for each body and asks it only a few times, so building has to be
//! cheap: entries are sorted once and packed into a tree without pointers. A general R-tree takes
//! several times as long, and can neither test four boxes at once nor pass over low entries.

use std::ops::ControlFlow;

use glam::{DVec2, DVec3, Vec2, Vec4};

/// The share of its coordinates by which an index widens a search, since it has only 32 bits.
const ROUNDING: f32 = 1e-6;

/// A rectangle with a height, such as its nearness to the eye.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    low: Vec2,
    high: Vec2,
    height: f32,
}

impl Entry {
    const NONE: Self = Self { low: Vec2::MAX, high: Vec2::MIN, height: f32::NEG_INFINITY };

    /// The rectangle between two opposite corners.
    pub fn new([from, to]: [DVec2; 2], height: f64) -> Self {
        Self { low: from.min(to).as_vec2(), high: from.max(to).as_vec2(), height: height as f32 }
    }

    /// The same in another place, and grown by what that costs in rounding.
    pub fn shifted(self, shift: DVec3) -> Self {
        let size = self.low.abs().max(self.high.abs()).max_element().max(self.height.abs());
        let shift = shift.as_vec3();
        let margin = ROUNDING * (size + shift.abs().max_element());
        Self {
            low: self.low + shift.truncate() - margin,
            high: self.high + shift.truncate() + margin,
            height: self.height + shift.z + margin,
        }
    }

    pub fn union(self, other: Self) -> Self {
        let (low, high) = (self.low.min(other.low), self.high.max(other.high));
        Self { low, high, height: self.height.max(other.height) }
    }

    /// Sorts by size, so that long entries do not widen the nodes of short ones, and then along a
    /// Z curve through the rectangle `all`.
    fn order(&self, all: &Self) -> u32 {
        let cells = 16383.0 / (all.high - all.low).max_element().max(f32::MIN_POSITIVE);
        let size = (((self.high - self.low).max_element() * cells) as u32 | 1).ilog2() / 3;
        let cell = ((self.low.midpoint(self.high) - all.low) * cells).as_uvec2();
        let spread = |bits: u32| {
            let steps = [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)];
            steps.into_iter().fold(bits, |bits, (shift, mask)| (bits | bits << shift) & mask)
        };
        size << 28 | spread(cell.x) << 1 | spread(cell.y)
    }
}

/// Four entries side by side.
struct Node {
    middle: [Vec4; 2],
    half: [Vec4; 2],
    height: Vec4,
}

impl Node {
    fn new(entries: &[Entry]) -> Self {
        let four = [0, 1, 2, 3].map(|lane| entries.get(lane).copied().unwrap_or(Entry::NONE));
        let low = [0, 1].map(|axis| Vec4::from_array(four.map(|own| own.low[axis])) / 2.0);
        let high = [0, 1].map(|axis| Vec4::from_array(four.map(|own| own.high[axis])) / 2.0);
        Self {
            middle: [high[0] + low[0], high[1] + low[1]],
            half: [high[0] - low[0], high[1] - low[1]],
            height: four.map(|own| own.height).into(),
        }
    }
}

/// Numbered entries in a tree. The children of node n are the nodes from 4n on, one level down.
pub(super) struct Index {
    /// From the leaves up to the root.
    levels: Vec<Vec<Node>>,
    /// The entries' numbers, in the order of the leaves.
    numbers: Vec<u32>,
    all: Entry,
}

/// A line with a margin around it, and the least height that matters.
struct Probe {
    middle: Vec2,
    half: Vec2,
    margin: f32,
    floor: f32,
}

impl Probe {
    /// A bit for each entry that neither an axis nor the line's normal separates from the line.
    fn meets(&self, node: &Node) -> u32 {
        let (x, y) = (node.middle[0] - self.middle.x, node.middle[1] - self.middle.y);
        let (width, height) = (node.half[0] + self.margin, node.half[1] + self.margin);
        let (across, reach) = (y * self.half.x - x * self.half.y, self.half.abs());
        let meets = x.abs().cmple(width + reach.x)
            & y.abs().cmple(height + reach.y)
            & across.abs().cmple(width * reach.y + height * reach.x);
        (meets & node.height.cmpge(Vec4::splat(self.floor))).bitmask()
    }
}

impl Index {
    pub fn new(entries: &[Entry]) -> Self {
        let around = |entries: &[Entry]| entries.iter().copied().fold(Entry::NONE, Entry::union);
        let all = around(entries);
        let keys =
            (0..).zip(entries).map(|(number, own)| u64::from(own.order(&all)) << 32 | number);
        let mut keys: Vec<u64> = keys.collect();
        keys.sort_unstable();
        let numbers: Vec<u32> = keys.iter().map(|key| *key as u32).collect();
        let mut level: Vec<Entry> = numbers.iter().map(|own| entries[*own as usize]).collect();
        let mut levels = Vec::new();
        while level.len() > usize::from(!levels.is_empty()) {
            levels.push(level.chunks(4).map(Node::new).collect());
            level = level.chunks(4).map(around).collect();
        }
        Self { levels, numbers, all }
    }

    /// The entry around all others, if there are any.
    pub fn extent(&self) -> Option<Entry> {
        (!self.numbers.is_empty()).then_some(self.all)
    }

    /// Hands over the number of each entry that is within `margin` of a line and no lower than
    /// `floor`, and of a few that nearly are, until `found` breaks.
    pub fn along(
        &self,
        [from, to]: [DVec2; 2],
        (margin, floor): (f64, f64),
        mut found: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (middle, half) = (from.midpoint(to).as_vec2(), ((to - from) / 2.0).as_vec2());
        let reach = self.all.low.abs().max(self.all.high.abs()).max(middle.abs() + half.abs());
        let margin = margin as f32 + ROUNDING * reach.max_element();
        let probe = Probe { middle, half, margin, floor: floor as f32 };
        match self.levels.len().checked_sub(1) {
            Some(root) => self.visit(root, 0, &probe, &mut found),
            None => ControlFlow::Continue(()),
        }
    }

    fn visit(
        &self,
        level: usize,
        node: usize,
        probe: &Probe,
        found: &mut impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut lanes = probe.meets(&self.levels[level][node]);
        // The largest entries come last, and are the most likely to end a search.
        while let Some(lane) = lanes.checked_ilog2() {
            lanes ^= 1 << lane;
            match (level, 4 * node + lane as usize) {
                (0, leaf) => found(self.numbers[leaf] as usize)?,
                (_, child) => self.visit(level - 1, child, probe, found)?,
            }
        }
        ControlFlow::Continue(())
    }
}
