//! Surfaces that are cut to a boundary and have holes.

use glam::{DVec2, DVec3};
use rustc_hash::FxHashSet;

use super::Facets;
use super::chart::{Chart, Unrolled};
use super::region::{Node, edges, extent, fill};
use crate::fault::{Result, ensure};
use crate::geometry::{Surface, Tolerance};
use crate::limits::{MAX_VERTICES, at_most};

pub(super) fn face(
    support: &Surface,
    outer: Option<Vec<DVec3>>,
    holes: &[Vec<DVec3>],
    tolerance: Tolerance,
) -> Result<Facets> {
    let chart = Chart::new(support);
    let unroll = |ring: &Vec<DVec3>| chart.unroll(ring, tolerance.chord);
    let all: Vec<Unrolled> = outer.iter().chain(holes).map(unroll).collect::<Result<_>>()?;
    let (mut belts, loops): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|own| own.turns != DVec2::ZERO);
    let mut rings: Vec<Vec<Node>> = loops.into_iter().map(|own| own.nodes).collect();

    let seam =
        DVec2::from([0, 1].map(|at| if chart.periodic[at] { clear_of(&rings, at) } else { 0.0 }));
    if let Some(first) = belts.pop() {
        ensure(belts.len() < 2, "more than two boundaries run round the surface")?;
        let second = belts.pop().unwrap_or_else(|| edge_for(&chart, &first, outer.is_some()));
        rings.insert(0, band(&chart, second, first, seam)?);
    } else if outer.is_none() {
        let corners = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y];
        rings.insert(0, corners.map(|corner| (seam + corner).into()).into());
    }
    let middle = |ring: &[Node]| extent(ring).iter().sum::<DVec2>() / 2.0;
    let centre = middle(&rings[0]);
    for hole in &mut rings[1..] {
        let shift = chart.near(middle(hole), centre) - middle(hole);
        hole.iter_mut().for_each(|node| node.at += shift);
    }

    let [low, high] = extent(&rings[0]);
    let lines = support.divide(tolerance);
    let scales = [0, 1].map(|at| Scale::new(&lines[at], chart.periodic[at], low[at], high[at]));
    let cells = scales[0].0.len() * scales[1].0.len();
    at_most(cells * (support.weight() / 1024).max(1), MAX_VERTICES, "vertices in a face")?;
    let rings: Vec<_> = rings.iter().map(|ring| in_cells(ring, &scales)).collect();
    fill(&rings, &clear_nodes(&rings, &scales), |node| {
        let at = chart.wrap(DVec2::from([0, 1].map(|at| scales[at].parameter(node.at[at]))));
        (node.point.unwrap_or_else(|| support.at(at)), support.normal(at))
    })
}

/// A place at which a closed surface can be cut open without cutting a hole.
fn clear_of(holes: &[Vec<Node>], direction: usize) -> f64 {
    let spans: Vec<_> = holes.iter().map(|hole| extent(hole).map(|end| end[direction])).collect();
    let is_clear = |t: &f64| spans.iter().all(|[low, high]| (t - low).rem_euclid(1.0) > high - low);
    (0..64).map(|step| f64::from(step) / 64.0).find(is_clear).unwrap_or(0.0)
}

/// The edge of the surface that closes a band with one belt: the nearer one if the belt is the
/// outer boundary, and the farther one if it is a hole.
fn edge_for(chart: &Chart<'_>, belt: &Unrolled, is_outer: bool) -> Unrolled {
    let across = usize::from(belt.turns.x != 0.0);
    let mean = belt.nodes.iter().map(|node| node.at[across]).sum::<f64>() / belt.nodes.len() as f64;
    let is_on_edge = !chart.periodic[across] && !(1e-6..1.0 - 1e-6).contains(&mean);
    let level = f64::from((mean > 0.5 + 1e-6) == (is_outer && !is_on_edge));
    let mut at = belt.nodes[0].at;
    at[across] = level;
    Unrolled { nodes: vec![at.into()], turns: belt.turns }
}

/// One ring around the band between two belts, cut open near `seam`.
fn band(chart: &Chart<'_>, first: Unrolled, second: Unrolled, seam: DVec2) -> Result<Vec<Node>> {
    let turn = first.turns.abs();
    let is_simple = turn == second.turns.abs() && turn.element_sum() == 1.0;
    ensure(is_simple, "the boundaries wind round the surface in different ways")?;
    let opened = |Unrolled { mut nodes, turns }: Unrolled, start: DVec2| {
        if turns != turn {
            nodes.reverse();
        }
        let shift = |node: &Node| turn * (start - node.at).dot(turn).round();
        let apart = |at: &usize| (nodes[*at].at + shift(&nodes[*at]) - start).dot(turn).abs();
        let cut = (0..nodes.len()).min_by(|a, b| apart(a).total_cmp(&apart(b))).unwrap_or(0);
        let moved = |by: DVec2| move |node: &Node| Node { at: node.at + by, ..*node };
        let by = shift(&nodes[cut]);
        let (head, tail) =
            (nodes[cut..].iter().map(moved(by)), nodes[..=cut].iter().map(moved(by + turn)));
        head.chain(tail).collect::<Vec<_>>()
    };
    let (mut ring, mut other) = (opened(first, seam), second);
    if let [only] = &mut other.nodes[..] {
        only.at += turn * (ring[0].at - only.at).dot(turn);
    }
    let mut other = opened(other, ring[0].at);
    if ring.len() == 2 {
        let shift = turn * (other[0].at - ring[0].at).dot(turn);
        ring.iter_mut().for_each(|node| node.at += shift);
    } else {
        // On a torus there are two bands between two belts, and the narrower is taken.
        let shift = chart.near(other[0].at, ring[0].at) - other[0].at;
        other.iter_mut().for_each(|node| node.at += shift);
    }
    ring.extend(other.into_iter().rev());
    Ok(ring)
}

/// The lines of the support's grid over a range. Counted in its cells, the surface bends about
/// equally in every direction, which is what a Delaunay triangulation needs.
struct Scale(Vec<f64>);

impl Scale {
    fn new(lines: &[f64], periodic: bool, low: f64, high: f64) -> Self {
        let turns = if periodic { low.floor() as i32..high.ceil() as i32 } else { 0..1 };
        let all = turns.flat_map(|turn| lines.iter().map(move |line| line + f64::from(turn)));
        let inner = all.filter(|line| (low + 1e-4..high - 1e-4).contains(line));
        let mut lines: Vec<f64> =
            [low].into_iter().chain(inner).chain([high.max(low + 1e-9)]).collect();
        lines.dedup();
        Self(lines)
    }

    fn cells(&self, t: f64) -> f64 {
        let cell = self.0.partition_point(|line| *line <= t).clamp(1, self.0.len() - 1) - 1;
        let exact = cell as f64 + (t - self.0[cell]) / (self.0[cell + 1] - self.0[cell]);
        // Rounding makes points on a straight edge collinear, so that no sliver lies along it.
        (exact * 16_384.0).round() / 16_384.0
    }

    fn parameter(&self, cells: f64) -> f64 {
        let cell = (cells as usize).min(self.0.len() - 2);
        self.0[cell] + (self.0[cell + 1] - self.0[cell]) * (cells - cell as f64)
    }
}

/// A ring counted in cells. Edges that no boundary gave get a node in each cell.
fn in_cells(ring: &[Node], scales: &[Scale; 2]) -> Vec<Node> {
    let cells = |node: Node| DVec2::from([0, 1].map(|at| scales[at].cells(node.at[at])));
    let mut nodes = Vec::new();
    for (from, to) in edges(ring) {
        let (start, end) = (cells(from), cells(to));
        nodes.push(Node { at: start, ..from });
        let steps = (end - start).abs().max_element().round();
        let tip = from.point.filter(|point| Some(*point) == to.point);
        if steps > 2.0 || from.point.is_none() || to.point.is_none() {
            let between =
                (1..steps as usize).map(|step| start + (end - start) * step as f64 / steps);
            nodes.extend(between.map(|at| Node { at, point: tip }));
        }
    }
    nodes
}

/// The nodes of the grid that keep clear of the boundaries.
fn clear_nodes(rings: &[Vec<Node>], scales: &[Scale; 2]) -> Vec<DVec2> {
    let mut taken = FxHashSet::default();
    for (from, to) in rings.iter().flat_map(|ring| edges(ring)) {
        let steps = (from.at.distance(to.at) * 8.0).ceil().clamp(1.0, 64.0);
        let along = (0..steps as usize).map(|step| from.at.lerp(to.at, step as f64 / steps));
        taken.extend(
            along.filter(|at| at.distance(at.round()) < 0.3).map(|at| at.round().as_ivec2()),
        );
    }
    let [columns, rows] = scales.each_ref().map(|scale| 1..scale.0.len() as i32 - 1);
    let all = rows.flat_map(|row| columns.clone().map(move |column| glam::IVec2::new(column, row)));
    all.filter(|node| !taken.contains(node)).map(|node| node.as_dvec2()).collect()
}
