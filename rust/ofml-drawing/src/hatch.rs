//! Parallel lines across convex polygons.

use std::f64::consts::FRAC_PI_4;

use glam::{DVec2, DVec3};

use crate::section::{Cap, plane_axes};

/// The most lines across one polygon. A larger one gets them further apart.
const MAX_LINES: f64 = 10_000.0;

/// Lines at `angle` across a convex polygon. They continue those of its neighbours.
pub(crate) fn across(corners: &[DVec2], angle: f64, spacing: f64) -> Vec<[DVec2; 2]> {
    let along = DVec2::from_angle(angle);
    let heights = corners.iter().map(|corner| along.perp_dot(*corner));
    let (low, high) = (heights.clone().fold(f64::MAX, f64::min), heights.fold(f64::MIN, f64::max));
    let spacing = spacing.max((high - low) / MAX_LINES);
    let line = |index: i64| {
        let height = |point: DVec2| along.perp_dot(point) - (index as f64 + 0.5) * spacing;
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let mut crossings = sides.filter_map(|(from, to)| {
            let (start, end) = (height(*from), height(*to));
            ((start < 0.0) != (end < 0.0)).then(|| from.lerp(*to, start / (start - end)))
        });
        Some([crossings.next()?, crossings.next()?])
    };
    ((low / spacing - 1.0) as i64..=(high / spacing) as i64).filter_map(line).collect()
}

/// The hatching of a cut face. Its slant and spacing change with the `number` of the body, so that
/// neighbours can be told apart.
pub(crate) fn cap(cap: &Cap, number: usize, spacing: f64) -> Vec<[DVec3; 2]> {
    let angle = [FRAC_PI_4, -FRAC_PI_4][number % 2];
    let spacing = spacing * [1.0, 0.7][number / 2 % 2];
    let (normal, (u, v)) = (cap.section.normal(), plane_axes(cap.section.normal()));
    let lift = |point: DVec2| u * point.x + v * point.y + normal * cap.section.distance();
    let lines = cap.triangles.iter().flat_map(|triangle| {
        across(&triangle.map(|corner| DVec2::new(corner.dot(u), corner.dot(v))), angle, spacing)
    });
    lines.map(|ends| ends.map(lift)).collect()
}
