//! The lines along which surfaces meet.

use glam::DVec3;
use ofml_scene::Bounds;
use rustc_hash::FxHashMap;

use super::Facets;
use super::facets::Welder;
use super::region::edges;
use crate::fault::Result;
use crate::geometry::{Frame, Line};
use crate::limits::Budget;

pub(crate) enum Cutter {
    Plane(Frame),
    Facets(Facets),
}

/// The runs of points along which triangles are cut. A closed one ends with its first point.
pub(crate) fn sections(
    facets: &Facets,
    cutter: &Cutter,
    budget: &Budget,
) -> Result<Vec<Vec<DVec3>>> {
    let own = facets.triangles.iter().map(|triangle| facets.corners(*triangle));
    let segments: Vec<Line> = match cutter {
        Cutter::Plane(plane) => own.filter_map(|corners| slice(corners, plane)).collect(),
        Cutter::Facets(other) => {
            let boxed = |corners: [DVec3; 3]| Some((corners, Bounds::around(corners)?));
            let all = Bounds::around(facets.points.iter().copied());
            let others = other.triangles.iter().filter_map(|own| boxed(other.corners(*own)));
            let others: Vec<_> =
                others.filter(|own| all.is_some_and(|all| touch(all, own.1))).collect();
            budget.spend(facets.triangles.len() * others.len() / 256)?;
            let mut segments = Vec::new();
            for (corners, bounds) in own.filter_map(boxed) {
                let near = others.iter().filter(|other| touch(bounds, other.1));
                for (other, _) in near {
                    budget.spend(1)?;
                    segments.extend(overlap(corners, *other));
                }
            }
            segments
        }
    };
    Ok(chain(&segments))
}

fn touch(a: Bounds, b: Bounds) -> bool {
    a.min.cmple(b.max + 1e-6).all() && b.min.cmple(a.max + 1e-6).all()
}

/// A corner in the plane counts as above it, so that each edge there is found once.
fn slice(corners: [DVec3; 3], plane: &Frame) -> Option<Line> {
    let heights = corners.map(|corner| (corner, plane.height(corner)));
    let crossed = edges(&heights).filter(|(a, b)| (a.1 < -1e-9) != (b.1 < -1e-9));
    let mut points = crossed.map(|(a, b)| a.0.lerp(b.0, (a.1 / (a.1 - b.1)).clamp(0.0, 1.0)));
    Some(Line::between(points.next()?, points.next()?))
}

/// The piece that two triangles share.
fn overlap(a: [DVec3; 3], b: [DVec3; 3]) -> Option<Line> {
    let plane = |[a, b, c]: [DVec3; 3]| Frame::from_xy(a, b - a, c - a).ok();
    let (own, other) = (slice(a, &plane(b)?)?, slice(b, &plane(a)?)?);
    let [from, to] = [other.start, other.end].map(|end| own.parameter(end).clamp(0.0, 1.0));
    (from != to).then(|| Line::between(own.at(from), own.at(to)))
}

/// Lays pieces end to end.
fn chain(segments: &[Line]) -> Vec<Vec<DVec3>> {
    let mut welder = Welder::new(1e-5);
    let mut links: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
    for segment in segments {
        let [a, b] = [segment.start, segment.end].map(|end| welder.number(end));
        if a != b && !links.entry(a).or_default().contains(&b) {
            links.entry(a).or_default().push(b);
            links.entry(b).or_default().push(a);
        }
    }
    // Open runs must be followed from an end.
    let mut starts: Vec<u32> = links.keys().copied().collect();
    starts.sort_by_key(|start| (links[start].len().is_multiple_of(2), *start));
    let mut runs = Vec::new();
    for mut at in starts {
        let mut run = vec![welder.points[at as usize]];
        while let Some(next) = links.get_mut(&at).and_then(Vec::pop) {
            links.entry(next).or_default().retain(|back| *back != at);
            run.push(welder.points[next as usize]);
            at = next;
        }
        if run.len() > 1 {
            runs.push(run);
        }
    }
    runs
}
