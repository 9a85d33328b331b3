//! A surface's parameters as a plane, into which boundaries are unrolled.

use glam::{DVec2, DVec3};

use super::region::Node;
use crate::fault::Result;
use crate::geometry::Surface;

pub(super) struct Chart<'a> {
    pub surface: &'a Surface,
    /// Whether the parameters repeat along u, and along v.
    pub periodic: [bool; 2],
    is_endless: bool,
    landmarks: Vec<(DVec2, DVec3)>,
}

/// A boundary in a chart.
pub(super) struct Unrolled {
    pub nodes: Vec<Node>,
    /// How often it goes round the surface along u and v: where its start is when it returns.
    pub turns: DVec2,
}

impl<'a> Chart<'a> {
    pub fn new(surface: &'a Surface) -> Self {
        let periodic = [0, 1].map(|direction| surface.is_closed(direction));
        Self { surface, periodic, is_endless: surface.is_endless(), landmarks: surface.landmarks() }
    }

    /// The surface's own parameters for a place in the chart.
    pub fn wrap(&self, at: DVec2) -> DVec2 {
        let own = |direction: usize| match at[direction] {
            t if self.periodic[direction] => t.rem_euclid(1.0),
            t if direction == 1 && self.is_endless => t,
            t => t.clamp(0.0, 1.0),
        };
        DVec2::new(own(0), own(1))
    }

    /// The repeat of `at` that is nearest to `other`.
    pub fn near(&self, at: DVec2, other: DVec2) -> DVec2 {
        at + DVec2::select(self.periodic.into(), (other - at).round(), DVec2::ZERO)
    }

    /// The parameters of a point, and how far it lies off the surface.
    fn locate(&self, point: DVec3, before: Option<DVec2>, gap: f64) -> (DVec2, f64) {
        let from = |start: DVec2| {
            let at = self.surface.descend(start, |own| own - point, |at| self.wrap(at));
            (at, self.surface.at(at).distance(point))
        };
        let followed = before.map(|before| from(self.wrap(before)));
        if let Some(found) = followed.filter(|found| found.1 <= gap) {
            return found;
        }
        let distance = |own: &&(DVec2, DVec3)| own.1.distance_squared(point);
        let nearest = self.landmarks.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let fresh = from(nearest.map_or(DVec2::ZERO, |own| own.0));
        followed.filter(|found| found.1 <= fresh.1).unwrap_or(fresh)
    }

    /// Whether all of a line along u lies in one point.
    pub fn is_tip(&self, v: f64) -> bool {
        let at = |u| self.surface.at(self.wrap(DVec2::new(u, v)));
        at(0.1).distance(at(0.6)) < 1e-3
    }

    /// Fails if the ring strays further than `gap`, and than a twentieth of its own size.
    pub fn unroll(&self, ring: &[DVec3], gap: f64) -> Result<Unrolled> {
        let size = ring.iter().map(|point| point.distance(ring[0])).fold(0.0, f64::max);
        let mut found: Vec<(DVec2, DVec3, bool)> = Vec::new();
        for point in ring {
            let (at, miss) = self.locate(*point, found.last().map(|own| own.0), gap);
            if miss > gap.max(size / 20.0) {
                return Err(
                    format!("a boundary lies {miss:.3} mm off the supporting surface").into()
                );
            }
            found.push((at, *point, self.is_tip(at.y)));
        }

        // A tip has every u. A ring that passes through it ends there, with a line along u.
        let tip = found.iter().position(|own| own.2);
        found.rotate_left(tip.map_or(0, |tip| tip + 1));
        let mut nodes: Vec<Node> = Vec::new();
        for (index, &(at, point, is_tip)) in found.iter().enumerate() {
            let before = nodes.last().map_or(at, |node| node.at);
            let at = self.near(at, before);
            let node = |u: f64| Node { at: at.with_x(u), point: Some(point) };
            if is_tip {
                let next = found.get(index + 1).map(|next| self.near(next.0, before));
                let next = next.or(nodes.first().map(|first| first.at)).unwrap_or(at);
                nodes.extend([node(before.x), node(next.x)]);
            } else {
                nodes.push(node(at.x));
            }
        }
        let (first, last) = (nodes[0].at, nodes[nodes.len() - 1].at);
        Ok(Unrolled { nodes, turns: (self.near(first, last) - first).round() })
    }
}
