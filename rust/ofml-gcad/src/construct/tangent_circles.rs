//! Circles that touch points, lines and other circles.

use std::f64::consts::PI;

use glam::{DVec2, DVec3};

use super::call::Call;
use crate::fault::{Result, ensure};
use crate::geometry::{Conic, Frame, Line, TINY, line_meets_circle, unit};
use crate::value::Value::{self, *};

/// What is touched. A point is a circle of radius 0.
#[derive(Clone, Copy)]
enum Element {
    Line(Line),
    Round(DVec3, f64),
}

impl Element {
    fn new(value: &Value) -> Result<Self> {
        match value {
            Straight(line) => Ok(Self::Line(*line)),
            Circle(circle) => Ok(Self::Round(circle.centre, circle.radius())),
            Point(point) => Ok(Self::Round(*point, 0.0)),
            other => {
                Err(format!("a circle cannot be made to touch a {}", other.description()).into())
            }
        }
    }

    /// Where a circle around `centre` touches it.
    fn contact(&self, centre: DVec3, radius: f64) -> DVec3 {
        match self {
            Self::Line(line) => line.foot(centre),
            Self::Round(own, reach) => {
                let spoke = (centre - own).normalize_or_zero() * reach;
                let miss = |point: DVec3| (point.distance(centre) - radius).abs();
                if miss(own + spoke) <= miss(own - spoke) { own + spoke } else { own - spoke }
            }
        }
    }

    /// The radii of the circles on which the centres lie: outside it, and inside or around it.
    fn reaches(own: f64, radius: f64) -> Vec<f64> {
        if own == 0.0 { vec![radius] } else { vec![own + radius, (own - radius).abs()] }
    }
}

/// The plane that the elements share: `preferred` if they lie parallel to it.
fn shared_plane(call: &Call<'_>, values: &[&Value], preferred: Frame) -> Result<Frame> {
    let span = |value: &&Value| match value {
        Straight(line) => vec![line.start, line.start + line.direction()],
        Circle(circle) => vec![circle.centre, circle.centre + circle.x, circle.centre + circle.y],
        Point(point) => vec![*point],
        _ => Vec::new(),
    };
    let points: Vec<DVec3> = values.iter().flat_map(span).collect();
    let holds_all =
        |plane: &Frame| points.iter().all(|point| plane.height(*point).abs() <= call.gap);
    let arms = || points.iter().map(|point| point - points[0]);
    let normals = arms().flat_map(|a| arms().map(move |b| a.cross(b)));
    let widest = normals.max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or_default();
    let own = Frame::from_z(points[0], widest * widest.dot(preferred.z + 1e-3).signum()).ok();
    let planes = [preferred.at(points[0])].into_iter().chain(own);
    planes.into_iter().find(holds_all).ok_or_else(|| "the elements do not lie in one plane".into())
}

/// Between lines and circles this is the short arc from one contact to the other; through a point
/// it is the whole circle.
pub(super) fn to_two(
    call: &Call<'_>,
    values: [&Value; 2],
    radius: f64,
    rest: &[Value],
) -> Result<Conic> {
    ensure(radius > TINY, "the radius must be greater than 0")?;
    let plane = shared_plane(call, &values, call.plane_from(rest)?)?;
    let elements = [Element::new(values[0])?, Element::new(values[1])?];
    let mut centres = Vec::new();
    match elements {
        [Element::Line(a), Element::Line(b)] => {
            let corner = a.approach(&b).ok_or("the lines are parallel")?;
            let [a, b] = [a, b].map(|line| line.away_from(corner));
            let reach = radius / a.cross(b).length();
            centres.extend([a + b, -a - b, b - a, a - b].map(|way| corner + way * reach));
        }
        [Element::Line(line), Element::Round(centre, own)]
        | [Element::Round(centre, own), Element::Line(line)] => {
            let left = unit(plane.z.cross(line.vector()))?;
            let near = if (centre - line.start).dot(left) < -call.gap { -left } else { left };
            for reach in Element::reaches(own, radius) {
                for track in [near, -near].map(|side| line.shifted(side * radius)) {
                    centres.extend(line_meets_circle(&track, centre, reach, call.gap).iter().rev());
                }
            }
        }
        [Element::Round(a, first), Element::Round(b, second)] => {
            let (ahead, distance) = (unit(b - a)?, a.distance(b));
            for own in Element::reaches(first, radius) {
                for other in Element::reaches(second, radius) {
                    let foot = a + ahead * (distance.powi(2) + own * own - other * other)
                        / (2.0 * distance);
                    let chord = Line::between(foot, foot + ahead.cross(plane.z));
                    centres.extend(line_meets_circle(&chord, a, own, call.gap));
                }
            }
        }
    }
    let centre = call.choose(centres)?;
    let [start, end] = elements.map(|element| element.contact(centre, radius));
    if values.iter().any(|value| matches!(value, Point(_))) || start.distance(end) <= call.gap {
        return Conic::circle(plane.at(centre), radius);
    }
    let circle = Conic::through(centre, plane.z, start)?;
    Ok(circle.until(end, circle.until(end, false).sweep > PI + 1e-9))
}

/// A condition on the centre's x and y and the radius: a row of factors, and what they sum to.
type Row = (DVec3, f64);

/// The problem of Apollonius. The solutions are in the order of their radii.
pub(super) fn to_three(call: &Call<'_>, values: [&Value; 3]) -> Result<Conic> {
    let plane = shared_plane(call, &values, call.plane)?;
    let elements: Vec<Element> = values.into_iter().map(Element::new).collect::<Result<_>>()?;
    let mut found: Vec<DVec3> = Vec::new();
    for sides in 0..8 {
        let (mut rows, mut first): (Vec<Row>, Option<DVec3>) = (Vec::new(), None);
        for (index, element) in elements.iter().enumerate() {
            let side = if sides >> index & 1 == 0 { 1.0 } else { -1.0 };
            match element {
                Element::Line(line) => {
                    let normal = plane.own(line.direction()).truncate().perp();
                    rows.push((normal.extend(side), normal.dot(plane.flatten(line.start))));
                }
                // The squares of the unknowns cancel in the difference from the first circle.
                Element::Round(centre, radius) => {
                    let own = plane.flatten(*centre).extend(side * radius);
                    let row =
                        |first| (2.0 * flipped(own - first), cone(own, own) - cone(first, first));
                    rows.extend(first.map(row));
                    first.get_or_insert(own);
                }
            }
        }
        for solution in solve(&rows, first) {
            if solution.z > call.gap
                && found.iter().all(|known| known.distance(solution) > call.gap)
            {
                found.push(solution);
            }
        }
    }
    found.sort_by_key(|solution| (solution.z / call.gap).round() as i64);
    let solution = call.choose(found)?;
    Conic::circle(plane.at(plane.lift(DVec2::new(solution.x, solution.y))), solution.z)
}

fn flipped(circle: DVec3) -> DVec3 {
    circle.with_z(-circle.z)
}

/// For the difference of two circles with itself, this is 0 if they touch.
fn cone(a: DVec3, b: DVec3) -> f64 {
    a.dot(flipped(b))
}

/// Two rows leave a line of solutions, which the third row or the first circle narrows down.
fn solve(rows: &[Row], circle: Option<DVec3>) -> Vec<DVec3> {
    let [(a, p), (b, q)] = [rows[0], rows[1]];
    let along = a.cross(b);
    let base = (b * p - a * q).cross(along) / along.length_squared();
    let steps = match circle {
        None => vec![(rows[2].1 - rows[2].0.dot(base)) / rows[2].0.dot(along)],
        Some(circle) => {
            let from = base - circle;
            let (square, half, rest) = (cone(along, along), cone(along, from), cone(from, from));
            let gap = half * half - square * rest;
            let root = if gap > -1e-12 * half * half { gap.max(0.0).sqrt() } else { f64::NAN };
            let far = -half - root.copysign(half);
            vec![far / square, rest / far]
        }
    };
    let solutions = steps.into_iter().map(|step| base + along * step);
    solutions.filter(|solution| solution.is_finite() && solution.length() < 1e9).collect()
}
