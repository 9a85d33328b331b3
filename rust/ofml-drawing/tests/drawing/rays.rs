//! Visibility against rays that are cast at boxes, without any triangle.

use glam::{DAffine3, DQuat, DVec2, DVec3};
use ofml_drawing::{DrawOptions, Placed, Projection, View};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{cube, drawn};

/// A ray that passes a box more closely, as a share of its sides, decides nothing.
const GRAZING: f64 = 1e-4;

const DISTANCE: f64 = 8.0;

fn vector(range: std::ops::Range<f64>) -> impl Strategy<Value = DVec3> {
    [range.clone(), range.clone(), range].prop_map(DVec3::from_array)
}

fn boxes() -> impl Strategy<Value = Vec<DAffine3>> {
    let one =
        (vector(0.02..1.5), vector(-3.0..3.0), vector(-0.7..0.7)).prop_map(|(size, turn, at)| {
            DAffine3::from_scale_rotation_translation(size, DQuat::from_scaled_axis(turn), at)
        });
    prop::collection::vec(one, 1..6)
}

/// Whether a ray hits the unit cube at `place`, grown by `margin`.
fn hits(place: DAffine3, from: DVec3, towards: DVec3, margin: f64) -> bool {
    let back = place.inverse();
    let (from, towards) = (back.transform_point3(from), back.transform_vector3(towards));
    let [one, other] = [-margin, 1.0 + margin].map(|side| (side - from) / towards);
    one.min(other).max_element().max(0.0) < one.max(other).min_element()
}

fn distance(lines: &[Vec<DVec2>], point: DVec2) -> f64 {
    let to_piece = |ends: &[DVec2]| {
        let along = ends[1] - ends[0];
        let share = ((point - ends[0]).dot(along) / along.length_squared()).clamp(0.0, 1.0);
        point.distance(ends[0] + along * share)
    };
    lines.iter().flat_map(|line| line.windows(2)).map(to_piece).fold(f64::MAX, f64::min)
}

/// Seven points on each edge of the unit cube.
fn samples() -> impl Iterator<Item = DVec3> {
    (0..3).flat_map(|axis| {
        let [along, u, v] = [0, 1, 2].map(|step| DVec3::AXES[(axis + step) % 3]);
        let at = move |start| (0..7).map(move |step| start + along * (f64::from(step) + 0.5) / 7.0);
        [DVec3::ZERO, u, v, u + v].into_iter().flat_map(at)
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn a_point_of_an_edge_is_visible_if_its_ray_is_free(
        places in boxes(), eye in vector(0.1..1.0), kind in 0..3_usize,
    ) {
        let recess = DVec2::new(0.3, 0.4);
        let projection =
            [Projection::Parallel, Projection::Oblique(recess), Projection::Central(DISTANCE)][kind];
        let options = DrawOptions { views: vec![View { direction: eye, projection }], ..Default::default() };
        let cube = cube();
        let bodies: Vec<_> = places.iter().map(|&transform| Placed { transform, ..cube.clone() }).collect();
        let drawing = drawn(&bodies, &options);
        let (lines, bounds) = (&drawing.views[0].lines, drawing.bounds.unwrap());

        let (back, centre) = (eye.normalize(), bounds.min.midpoint(bounds.max));
        let right = DVec3::Y.cross(back).normalize();
        let flat = |point: DVec3| DVec2::new(point.dot(right), point.dot(back.cross(right)));
        let mut decided = 0;
        for (index, place) in places.iter().enumerate() {
            for point in samples().map(|own| place.transform_point3(own)) {
                let (ray, pictured) = match projection {
                    Projection::Parallel => (back, flat(point)),
                    Projection::Oblique(_) => (
                        back + right * recess.x + back.cross(right) * recess.y,
                        flat(point) - recess * point.dot(back),
                    ),
                    Projection::Central(_) => (
                        centre + back * DISTANCE - point,
                        flat(point - centre) * DISTANCE / (DISTANCE - (point - centre).dot(back)),
                    ),
                };
                let is_blocked = places.iter().any(|own| hits(*own, point, ray, -GRAZING));
                let is_near = |(other, own): (usize, &DAffine3)| match other == index {
                    true => hits(*own, point, ray, -1e-12),
                    false => hits(*own, point, ray, GRAZING),
                };
                if is_blocked == places.iter().enumerate().any(is_near) {
                    let (on, off) = (&lines.visible, &lines.hidden);
                    let (on, off) = if is_blocked { (off, on) } else { (on, off) };
                    prop_assert!(distance(on, pictured) < 1e-6, "{point} blocked: {is_blocked}");
                    prop_assert!(distance(off, pictured) > 1e-10, "{point} blocked: {is_blocked}");
                    decided += 1;
                }
            }
        }
        prop_assert!(decided > 60 * places.len());
    }
}
