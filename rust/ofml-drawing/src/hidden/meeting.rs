//! The curves in which bodies pass through each other.

use glam::DVec3;
use ofml_scene::Bounds;
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::Body;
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
pub(super) fn curves(bodies: &[Body], tolerance: f64) -> Vec<[DVec3; 2]> {
    let all = index(bodies.iter().map(|body| body.bounds));
    let pairs: Vec<_> = (all.intersection_candidates_with_other_tree(&all))
        .filter(|(one, other)| one.data < other.data)
        .map(|(one, other)| [&bodies[one.data], &bodies[other.data]])
        .filter(|[one, other]| overlap(one.bounds, other.bounds, tolerance))
        .collect();
    pairs.par_iter().flat_map_iter(|[one, other]| between(one, other, tolerance)).collect()
}

fn between(one: &Body, other: &Body, tolerance: f64) -> Vec<[DVec3; 2]> {
    let near = |body: &Body, bounds: Bounds| -> Vec<[DVec3; 3]> {
        let place = |point: &DVec3| body.transform.transform_point3(*point);
        let points: Vec<DVec3> = body.topology.points.iter().map(place).collect();
        let faces =
            body.topology.faces.iter().map(|face| face.corners.map(|at| points[at as usize]));
        faces.filter(|corners| overlap(around(corners), bounds, -tolerance)).collect()
    };
    let own = near(one, other.bounds);
    let Some(reached) = own.iter().map(around).reduce(Bounds::union) else { return Vec::new() };
    let theirs = near(other, reached);
    let grown = |corners| {
        let Bounds { min, max } = around(corners);
        Bounds { min: min - tolerance, max: max + tolerance }
    };
    let (first, second) = (index(own.iter().map(grown)), index(theirs.iter().map(around)));
    let pairs = first.intersection_candidates_with_other_tree(&second);
    pairs.filter_map(|(a, b)| shared(own[a.data], theirs[b.data], tolerance)).collect()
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
