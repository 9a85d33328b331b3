//! Finds what lies along a line of the picture.

use std::ops::ControlFlow;

use glam::DVec2;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, ParentNode, RTree, RTreeNode, RTreeObject};

type Entry = GeomWithData<Rectangle<[f64; 2]>, u32>;

/// Numbered rectangles in an R-tree.
pub(super) struct Index(RTree<Entry>);

/// A line with a margin around it.
struct Probe {
    middle: DVec2,
    half: DVec2,
    margin: f64,
}

impl Probe {
    /// They are apart if an axis or the line's normal separates them.
    fn meets(&self, rectangle: AABB<[f64; 2]>) -> bool {
        let (low, high) = (DVec2::from(rectangle.lower()), DVec2::from(rectangle.upper()));
        let (offset, reach) = (low.midpoint(high) - self.middle, (high - low) / 2.0 + self.margin);
        offset.abs().cmple(reach + self.half.abs()).all()
            && self.half.perp_dot(offset).abs() <= reach.dot(self.half.perp().abs())
    }

    fn visit(
        &self,
        node: &ParentNode<Entry>,
        found: &mut impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for child in node.children().iter().filter(|child| self.meets(child.envelope())) {
            match child {
                RTreeNode::Leaf(entry) => found(entry.data as usize)?,
                RTreeNode::Parent(node) => self.visit(node, found)?,
            }
        }
        ControlFlow::Continue(())
    }
}

impl Index {
    /// Each rectangle is given by two opposite corners.
    pub fn new(rectangles: impl Iterator<Item = [DVec2; 2]>) -> Self {
        let entries = (0..).zip(rectangles).map(|(number, [from, to])| {
            Entry::new(Rectangle::from_corners(from.to_array(), to.to_array()), number)
        });
        Self(RTree::bulk_load(entries.collect()))
    }

    /// Two corners of the rectangle around all, if there are any.
    pub fn extent(&self) -> Option<[DVec2; 2]> {
        let all = self.0.root().envelope();
        (self.0.size() > 0).then(|| [all.lower().into(), all.upper().into()])
    }

    /// Hands over the number of each rectangle within `margin` of a line, until `found` breaks.
    pub fn along(
        &self,
        [from, to]: [DVec2; 2],
        margin: f64,
        found: &mut impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        Probe { middle: from.midpoint(to), half: (to - from) / 2.0, margin }
            .visit(self.0.root(), found)
    }
}
