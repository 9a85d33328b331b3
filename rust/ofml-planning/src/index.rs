//! Finds elements by where they are, in a time that hardly grows with their number.

use std::cmp::Ordering;
use std::collections::{BTreeSet, BinaryHeap};

use glam::{DVec2, DVec3};
use ofml_scene::Bounds;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, RTreeNode, RTreeObject};
use rustc_hash::FxHashMap;

use crate::Id;
use crate::form::entry_distance;

/// Boxes are cut off here, because the tree multiplies their sides.
const FARTHEST: f64 = 1e12;

type Leaf = GeomWithData<Rectangle<[f64; 3]>, Id>;

/// Where an element is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Extent {
    /// Around all of it that a ray, a snap or a collision can meet.
    pub envelope: Bounds,
    /// Around what is in the way of others.
    pub taken: Option<Bounds>,
}

#[derive(Default)]
pub(crate) struct Index {
    tree: RTree<Leaf>,
    extents: FxHashMap<Id, Extent>,
    right_sides: BTreeSet<(Coordinate, Id)>,
    backs: BTreeSet<(Coordinate, Id)>,
    /// Around all the room that has become free since that was last asked.
    freed: Option<Bounds>,
    /// The elements that have been set since that was last asked, with their envelopes before.
    stirred: FxHashMap<Id, Option<Bounds>>,
}

impl Index {
    /// Enters an element, moves it, or with `None` takes it out.
    pub fn set(&mut self, id: Id, extent: Option<Extent>) {
        let extent = extent.filter(|Extent { envelope, .. }| is_finite(*envelope));
        let before = self.extents.get(&id).map(|old| old.envelope);
        if before.is_some() || extent.is_some() {
            let first = *self.stirred.entry(id).or_insert(before);
            // One that has come and gone has disturbed nothing.
            if first.is_none() && extent.is_none() {
                self.stirred.remove(&id);
            }
        }
        if self.extents.get(&id) == extent.as_ref() {
            return;
        }
        if let Some(old) = self.extents.remove(&id) {
            self.tree.remove(&leaf(id, old.envelope));
            if let Some(taken) = old.taken {
                self.right_sides.remove(&(Coordinate(taken.max.x), id));
                self.backs.remove(&(Coordinate(taken.min.z), id));
                self.freed = Some(self.freed.map_or(taken, |freed| freed.union(taken)));
            }
        }
        if let Some(new) = extent {
            self.extents.insert(id, new);
            self.tree.insert(leaf(id, new.envelope));
            if let Some(taken) = new.taken {
                self.right_sides.insert((Coordinate(taken.max.x), id));
                self.backs.insert((Coordinate(taken.min.z), id));
            }
        }
    }

    pub fn take_stirred(&mut self) -> FxHashMap<Id, Option<Bounds>> {
        std::mem::take(&mut self.stirred)
    }

    pub fn extent(&self, id: Id) -> Option<Extent> {
        self.extents.get(&id).copied()
    }

    /// The elements whose envelopes touch a box, oldest first.
    pub fn touching(&self, bounds: Bounds) -> Vec<Id> {
        if bounds.min.is_nan() || bounds.max.is_nan() {
            return Vec::new();
        }
        let found = self.tree.locate_in_envelope_intersecting(envelope(bounds));
        let mut ids: Vec<_> = found.map(|leaf| leaf.data).collect();
        ids.sort_unstable();
        ids
    }

    /// The elements whose envelopes a ray enters, nearest first, each with that distance.
    pub fn along(&self, ray: [DVec3; 2]) -> impl Iterator<Item = (f64, Id)> {
        let entered = move |node| Entered::new(node, ray);
        let mut pending: BinaryHeap<_> =
            self.tree.root().children().iter().filter_map(entered).collect();
        std::iter::from_fn(move || {
            loop {
                let Entered { distance, node } = pending.pop()?;
                match node {
                    RTreeNode::Leaf(leaf) => return Some((distance.0, leaf.data)),
                    RTreeNode::Parent(parent) => {
                        pending.extend(parent.children().iter().filter_map(entered));
                    }
                }
            }
        })
    }

    /// The greatest x and the least z that anything takes up.
    pub fn back_right_corner(&self) -> Option<DVec2> {
        let (Coordinate(right), _) = self.right_sides.last()?;
        let (Coordinate(back), _) = self.backs.first()?;
        Some(DVec2::new(*right, *back))
    }

    pub fn take_freed(&mut self) -> Option<Bounds> {
        self.freed.take()
    }
}

fn is_finite(bounds: Bounds) -> bool {
    bounds.min.is_finite() && bounds.max.is_finite()
}

fn envelope(bounds: Bounds) -> AABB<[f64; 3]> {
    let limit = DVec3::splat(FARTHEST);
    let [min, max] = [bounds.min, bounds.max].map(|corner| corner.clamp(-limit, limit).to_array());
    AABB::from_corners(min, max)
}

fn leaf(id: Id, bounds: Bounds) -> Leaf {
    Leaf::new(Rectangle::from_aabb(envelope(bounds)), id)
}

/// A number that can be a key.
#[derive(Clone, Copy)]
struct Coordinate(f64);

impl Ord for Coordinate {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Coordinate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Coordinate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Coordinate {}

/// A node of the tree that a ray enters. The nearer of two is the greater, for a heap to give first.
struct Entered<'a> {
    distance: Coordinate,
    node: &'a RTreeNode<Leaf>,
}

impl<'a> Entered<'a> {
    fn new(node: &'a RTreeNode<Leaf>, ray: [DVec3; 2]) -> Option<Self> {
        let envelope = node.envelope();
        let bounds = Bounds { min: envelope.lower().into(), max: envelope.upper().into() };
        Some(Self { distance: Coordinate(entry_distance(bounds, ray)?), node })
    }
}

impl Ord for Entered<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.distance.cmp(&self.distance)
    }
}

impl PartialOrd for Entered<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entered<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.distance == other.distance
    }
}

impl Eq for Entered<'_> {}
