//! The curves in which bodies pass through each other.

use glam::DVec3;
use ofml_scene::{Bounds, Code, Diagnostic, Location};
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::Body;
use super::budget::{Budget, Work};
use super::groups::Group;
use crate::section::crossing;

type Boxes = RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>;

fn index(boxes: impl Iterator<Item = Bounds>) -> Boxes {
    let entries = boxes.enumerate().map(|(number, Bounds { min, max })| {
        GeomWithData::new(Rectangle::from_corners(min.to_array(), max.to_array()), number)
    });
    RTree::bulk_load(entries.collect())
}

fn around([a, b, c]: &[DVec3; 3]) -> Bounds {
    Bounds { min: a.min(*b).min(*c), max: a.max(*b).max(*c) }
}

/// Whether two boxes do more than touch. A flat one may pass through the other.
fn overlap(one: Bounds, other: Bounds, tolerance: f64) -> bool {
    (one.max - other.min).min(other.max - one.min).min_element() > tolerance
}

/// The straight pieces of all such curves. Bodies that only touch have edges there already.
pub(super) struct Meetings {
    /// For each group. A copy has none, because those of its original serve.
    pub within_groups: Vec<Vec<[DVec3; 2]>>,
    pub between_groups: Vec<[DVec3; 2]>,
}

/// Two bodies whose boxes overlap.
struct Pair<'a> {
    bodies: [&'a Body; 2],
    /// The index of the larger, which is charged for them.
    payer: usize,
    /// The group that has both.
    group: Option<usize>,
}

pub(super) fn curves(
    bodies: &[Body],
    groups: &[Group],
    tolerance: f64,
) -> Result<Meetings, Diagnostic> {
    let excess = || {
        let message = "too many bodies overlap to be drawn; unite them, or leave some out";
        Location::default().error(Code::Limit, message)
    };
    let budget = Budget::new(bodies.iter().map(|body| body.topology.faces.len()));
    let pairs = overlapping(bodies, groups, tolerance, &budget).ok_or_else(excess)?;
    let each = pairs.par_iter().map(|&Pair { bodies: [one, other], payer, .. }| {
        between(one, other, tolerance, |count, work| budget.spend(payer, count, work))
    });
    let found: Vec<_> = each.collect::<Option<_>>().ok_or_else(excess)?;
    let mut meetings =
        Meetings { within_groups: vec![Vec::new(); groups.len()], between_groups: Vec::new() };
    for (pair, segments) in pairs.iter().zip(found) {
        match pair.group {
            Some(group) => meetings.within_groups[group].extend(segments),
            None => meetings.between_groups.extend(segments),
        }
    }
    Ok(meetings)
}

/// They are sorted by their payers, so that a heap runs out of steps early.
fn overlapping<'a>(
    bodies: &'a [Body],
    groups: &[Group],
    tolerance: f64,
    budget: &Budget,
) -> Option<Vec<Pair<'a>>> {
    let numbered = groups.iter().enumerate();
    let group_of: Vec<usize> =
        numbered.flat_map(|(number, group)| group.bodies.clone().map(move |_| number)).collect();
    let all = index(bodies.iter().map(|body| body.bounds));
    let mut pairs = Vec::new();
    let candidates = all.intersection_candidates_with_other_tree(&all);
    for (one, other) in candidates.filter(|(one, other)| one.data < other.data) {
        let both = [&bodies[one.data], &bodies[other.data]];
        let [first, second] = both.map(|body| body.topology.faces.len());
        let payer = if first < second { other.data } else { one.data };
        budget.spend(payer, 1, Work::Compare)?;
        let group = Some(group_of[one.data]).filter(|group| *group == group_of[other.data]);
        let is_in_copy = group.is_some_and(|group| groups[group].original != group);
        if !is_in_copy && overlap(both[0].bounds, both[1].bounds, tolerance) {
            budget.spend(payer, first + second, Work::Scan)?;
            pairs.push(Pair { bodies: both, payer, group });
        }
    }
    pairs.sort_by_key(|pair| pair.payer);
    Some(pairs)
}

fn between(
    one: &Body,
    other: &Body,
    tolerance: f64,
    spend: impl Fn(usize, Work) -> Option<()>,
) -> Option<Vec<[DVec3; 2]>> {
    let near = |body: &Body, bounds: Bounds| -> Vec<[DVec3; 3]> {
        let place = |point: &DVec3| body.transform.transform_point3(*point);
        let points: Vec<DVec3> = body.topology.points.iter().map(place).collect();
        let faces =
            body.topology.faces.iter().map(|face| face.corners.map(|at| points[at as usize]));
        faces.filter(|corners| overlap(around(corners), bounds, -tolerance)).collect()
    };
    let own = near(one, other.bounds);
    let Some(reached) = own.iter().map(around).reduce(Bounds::union) else {
        return Some(Vec::new());
    };
    let theirs = near(other, reached);
    spend(own.len() + theirs.len(), Work::Index)?;
    let grown = |corners| {
        let Bounds { min, max } = around(corners);
        Bounds { min: min - tolerance, max: max + tolerance }
    };
    let (first, second) = (index(own.iter().map(grown)), index(theirs.iter().map(around)));
    let mut pairs = first.intersection_candidates_with_other_tree(&second).peekable();
    let mut segments = Vec::new();
    while pairs.peek().is_some() {
        let (mut compared, before) = (0, segments.len());
        let batch = pairs.by_ref().take(4096).inspect(|_| compared += 1);
        segments.extend(batch.filter_map(|(a, b)| shared(own[a.data], theirs[b.data], tolerance)));
        spend(compared, Work::Compare)?;
        spend(segments.len() - before, Work::Draw)?;
    }
    Some(segments)
}

/// The segment that two triangles share, if at least one passes through the other's plane.
fn shared(one: [DVec3; 3], other: [DVec3; 3], tolerance: f64) -> Option<[DVec3; 2]> {
    let against = |own: [DVec3; 3], [a, b, c]: [DVec3; 3]| {
        let normal = (b - a).cross(c - a).try_normalize()?;
        let heights = own.map(|corner| normal.dot(corner - a));
        let heights = heights.map(|height| if height.abs() < tolerance { 0.0 } else { height });
        Some((crossing(own, heights)?, heights.iter().any(|height| *height > 0.0)))
    };
    let (([from, to], passes), (theirs, is_passed)) = (against(one, other)?, against(other, one)?);
    let along = to - from;
    if !(passes || is_passed) || along.length() <= tolerance {
        return None;
    }
    let [first, last] = theirs.map(|end| (end - from).dot(along) / along.length_squared());
    let (start, end) = (first.min(last).max(0.0), first.max(last).min(1.0));
    (start < end).then(|| [from.lerp(to, start), from.lerp(to, end)])
}
