//! Where two curves meet.

use glam::DVec3;

use super::search::{dips, least_near};
use super::{Conic, Curve, Line, TINY};
use crate::fault::Result;
use crate::limits::Budget;

/// The points at which two curves come within `gap` of each other. Lines go on beyond their ends.
///
/// They are in order along the first curve, or along the line if the other is a circle.
pub(crate) fn crossings(a: &Curve, b: &Curve, gap: f64, budget: &Budget) -> Result<Vec<DVec3>> {
    let is_flat = |circle: &Conic, other: [DVec3; 2]| {
        circle.is_circle() && other.iter().all(|point| circle.frame().height(*point).abs() <= gap)
    };
    let mut found = match (a, b) {
        (Curve::Line(a), Curve::Line(b)) => a.approach(b).into_iter().collect(),
        (Curve::Line(line), Curve::Conic(circle)) | (Curve::Conic(circle), Curve::Line(line))
            if is_flat(circle, [line.start, line.end]) =>
        {
            line_meets_circle(line, circle.centre, circle.radius(), gap)
        }
        (Curve::Conic(a), Curve::Conic(b))
            if b.is_circle() && is_flat(a, [b.centre + b.x, b.centre + b.y]) =>
        {
            circles_meet(a, b, gap)
        }
        _ => {
            let mut found = search(a, b, gap, budget)?;
            let is_beyond = |point: &DVec3| {
                [a, b].iter().any(|own| matches!(own, Curve::Line(line) if !line.reaches(*point)))
            };
            found.sort_by_cached_key(|point| {
                (is_beyond(point), (a.parameter(*point) * 1e12) as i64)
            });
            found
        }
    };
    found.retain(|point| a.distance(*point) <= gap && b.distance(*point) <= gap);
    found.dedup_by(|a, b| a.distance(*b) <= gap);
    Ok(found)
}

/// In order along the line. One that passes within `gap` of the rim touches it.
pub(crate) fn line_meets_circle(line: &Line, centre: DVec3, radius: f64, gap: f64) -> Vec<DVec3> {
    let foot = line.foot(centre);
    let depth = radius - foot.distance(centre);
    let half = line.direction() * (depth * (2.0 * radius - depth)).sqrt();
    match depth {
        _ if depth < -gap => Vec::new(),
        _ if depth < TINY => vec![foot],
        _ => vec![foot - half, foot + half],
    }
}

/// The one to the left of the way from centre to centre comes first.
fn circles_meet(a: &Conic, b: &Conic, gap: f64) -> Vec<DVec3> {
    let (between, distance) = (b.centre - a.centre, a.centre.distance(b.centre));
    if distance < TINY {
        return Vec::new();
    }
    let along = (distance.powi(2) + a.radius().powi(2) - b.radius().powi(2)) / (2.0 * distance);
    let foot = a.centre + between * along / distance;
    let chord = Line::between(foot, foot + between.cross(a.normal()));
    line_meets_circle(&chord, a.centre, a.radius(), gap)
}

/// Follows each piece of one curve, and looks where its distance from each of the other's dips.
fn search(a: &Curve, b: &Curve, gap: f64, budget: &Budget) -> Result<Vec<DVec3>> {
    let mut found = Vec::new();
    budget.spend(a.pieces().len() * b.pieces().len())?;
    for (a, b) in a.pieces().iter().flat_map(|a| b.pieces().iter().map(move |b| (a, b))) {
        if let (Curve::Line(a), Curve::Line(b)) = (a, b) {
            found.extend(a.approach(b));
            continue;
        }
        let (walked, other) = if matches!(a, Curve::Line(_)) { (b, a) } else { (a, b) };
        let (samples, distance) = (walked.samples(), |t| other.distance(walked.at(t)));
        budget.spend(samples.len() * other.weight() / 4)?;
        let distances: Vec<f64> = samples.iter().map(|t| distance(*t)).collect();
        for dip in dips(&distances) {
            budget.spend(16 * other.weight())?;
            found.push(walked.at(least_near(&samples, dip, distance)));
        }
    }
    budget.spend(found.len() * (a.weight() + b.weight()) / 8)?;
    found.retain(|point| a.distance(*point) <= gap && b.distance(*point) <= gap);
    Ok(found)
}
