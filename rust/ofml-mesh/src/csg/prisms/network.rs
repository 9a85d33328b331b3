//! The rims of all levels in one plane, divided wherever they meet.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::MAX_ENTRIES;
use super::rims::{Rim, Rims};
use crate::csg::flush;

/// The most pairs of lines that are compared, and the most points that may be found in them.
const MAX_PAIRS: usize = 20_000_000;
const MAX_CUTS: usize = 200_000;

/// Edges that meet only at their ends.
pub(super) struct Network {
    pub points: Vec<DVec2>,
    /// Each from its lower index to its higher.
    pub edges: Vec<[usize; 2]>,
    /// Sorted by edge.
    stretches: Vec<Stretch>,
    /// Where the stretches of each edge start, and where the last ends.
    starts: Vec<usize>,
}

/// The part of a rim that lies on an edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stretch {
    edge: [u32; 2],
    rim: u32,
    is_reversed: bool,
}

impl Stretch {
    /// `None` if it has no length.
    fn new([from, to]: [u32; 2], rim: u32, is_reversed: bool) -> Option<Self> {
        let (edge, is_reversed) = ([from.min(to), from.max(to)], is_reversed != (from > to));
        (from != to).then_some(Self { edge, rim, is_reversed })
    }
}

impl Network {
    /// `None` if it would take too long.
    pub fn new(rims: &Rims, tolerance: f64) -> Option<Self> {
        let (points, indices) = weld(rims.all.iter().flat_map(|rim| rim.ends), tolerance);
        let ends = (0..).zip(indices.as_chunks().0);
        let stretches = ends.filter_map(|(rim, ends)| Stretch::new(*ends, rim, false));
        let whole = Self::of(points, stretches.collect());
        let cuts = whole.cuts(tolerance)?;
        let added: usize = cuts.iter().map(|(edge, _)| whole.stretches_of(*edge).len()).sum();
        match added {
            0 => Some(whole),
            1..MAX_ENTRIES => Some(whole.divided(cuts, tolerance)),
            _ => None,
        }
    }

    /// The rims that lie on an edge, each with 1 if it runs the same way and else -1.
    pub fn rims_of<'a>(
        &'a self,
        edge: usize,
        rims: &'a Rims,
    ) -> impl Iterator<Item = (&'a Rim, i32)> {
        let direction = |stretch: &Stretch| if stretch.is_reversed { -1 } else { 1 };
        self.stretches_of(edge).iter().map(move |own| (&rims.all[own.rim as usize], direction(own)))
    }

    fn of(points: Vec<DVec2>, mut stretches: Vec<Stretch>) -> Self {
        stretches.sort_by_key(|own| u64::from(own.edge[0]) << 32 | u64::from(own.edge[1]));
        let (mut edges, mut starts) = (Vec::new(), vec![0]);
        for equal in stretches.chunk_by(|a, b| a.edge == b.edge) {
            starts.push(starts[edges.len()] + equal.len());
            edges.push(equal[0].edge.map(|index| index as usize));
        }
        Self { points, edges, stretches, starts }
    }

    fn stretches_of(&self, edge: usize) -> &[Stretch] {
        &self.stretches[self.starts[edge]..self.starts[edge + 1]]
    }

    fn line(&self, edge: usize) -> [DVec2; 2] {
        self.edges[edge].map(|index| self.points[index])
    }

    /// The points within each edge at which another ends or crosses it.
    fn cuts(&self, tolerance: f64) -> Option<Vec<(usize, DVec2)>> {
        let extent = |edge: usize| {
            let [a, b] = self.line(edge);
            (a.min(b) - tolerance, a.max(b) + tolerance, edge)
        };
        let mut extents: Vec<_> = (0..self.edges.len()).map(extent).collect();
        extents.sort_unstable_by(|a, b| a.0.x.total_cmp(&b.0.x));
        let (mut cuts, mut pairs) = (Vec::new(), 0);
        for (at, &(min, max, edge)) in extents.iter().enumerate() {
            let line = self.line(edge);
            for &(low, high, other) in extents[at + 1..].iter().take_while(|own| own.0.x <= max.x) {
                pairs += 1;
                if low.y > max.y || high.y < min.y {
                    continue;
                }
                let (other_line, before) = (self.line(other), cuts.len());
                for (cut, line, ends) in [(edge, line, other_line), (other, other_line, line)] {
                    let touching = ends.into_iter().filter(|end| lies_on(*end, line, tolerance));
                    cuts.extend(touching.map(|end| (cut, end)));
                }
                if cuts.len() == before
                    && let Some(point) = crossing(line, other_line)
                {
                    cuts.extend([(edge, point), (other, point)]);
                }
            }
            if pairs > MAX_PAIRS || cuts.len() > MAX_CUTS {
                return None;
            }
        }
        Some(cuts)
    }

    fn divided(&self, mut cuts: Vec<(usize, DVec2)>, tolerance: f64) -> Self {
        let along = |&(edge, point): &(usize, DVec2)| {
            let [from, to] = self.line(edge);
            (point - from).dot(to - from)
        };
        cuts.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| along(a).total_cmp(&along(b))));
        let all = self.points.iter().copied().chain(cuts.iter().map(|cut| cut.1));
        let (points, indices) = weld(all, tolerance);
        let mut cuts = cuts.iter().zip(&indices[self.points.len()..]).peekable();
        let (mut stretches, mut stops) = (Vec::new(), Vec::new());
        for (edge, &[from, to]) in self.edges.iter().enumerate() {
            stops.clear();
            stops.push(indices[from]);
            while let Some((_, index)) = cuts.next_if(|(cut, _)| cut.0 == edge) {
                stops.push(*index);
            }
            stops.push(indices[to]);
            for pair in stops.windows(2) {
                let part =
                    |own: &Stretch| Stretch::new([pair[0], pair[1]], own.rim, own.is_reversed);
                stretches.extend(self.stretches_of(edge).iter().filter_map(part));
            }
        }
        Self::of(points, stretches)
    }
}

/// The points that differ by more than rounding, and for each given point its index among them.
fn weld(points: impl Iterator<Item = DVec2>, tolerance: f64) -> (Vec<DVec2>, Vec<u32>) {
    let (mut exact, mut indices) = distinct(points);
    for axis in 0..2 {
        flush::make_equal(exact.iter_mut().map(|point| &mut point[axis]), tolerance);
    }
    let (points, moved) = distinct(exact.into_iter());
    indices.iter_mut().for_each(|index| *index = moved[*index as usize]);
    (points, indices)
}

fn distinct(points: impl Iterator<Item = DVec2>) -> (Vec<DVec2>, Vec<u32>) {
    let mut known = FxHashMap::with_capacity_and_hasher(points.size_hint().0, Default::default());
    let mut distinct = Vec::new();
    let index = |point: DVec2| {
        *known.entry(((point.x + 0.0).to_bits(), (point.y + 0.0).to_bits())).or_insert_with(|| {
            distinct.push(point);
            distinct.len() as u32 - 1
        })
    };
    let indices = points.map(index).collect();
    (distinct, indices)
}

/// Whether a point lies on a line, between its ends.
fn lies_on(point: DVec2, [from, to]: [DVec2; 2], tolerance: f64) -> bool {
    let along = to - from;
    (point - from).dot(along) > 0.0
        && (point - to).dot(along) < 0.0
        && along.perp_dot(point - from).powi(2) <= tolerance * tolerance * along.length_squared()
}

/// Where two lines cross, if each has its ends on both sides of the other.
fn crossing([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> Option<DVec2> {
    let [start, end] = [a, b].map(|point| (d - c).perp_dot(point - c));
    let crosses = start * end < 0.0 && (b - a).perp_dot(c - a) * (b - a).perp_dot(d - a) < 0.0;
    let point = crosses.then(|| a.lerp(b, start / (start - end)))?;
    // This keeps the coordinate of a line along an axis to the bit.
    Some(point.max(a.min(b)).max(c.min(d)).min(a.max(b)).min(c.max(d)))
}
