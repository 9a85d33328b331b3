//! Against the general boolean, and against closed forms.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DVec2, DVec3};
use manifold_rust::cancel::CancelToken;
use ofml_scene::{Boolean, Curve, Diagnostics, Sweep};
use proptest::prelude::*;

use super::boolean;
use crate::csg::boolean::general;
use crate::{Geometry, Mesh, Resolution, primitives};

fn moved(mut mesh: Mesh, transform: DAffine3) -> Mesh {
    mesh.transform(transform);
    mesh
}

fn at(mesh: Mesh, offset: [f64; 3]) -> Mesh {
    moved(mesh, DAffine3::from_translation(offset.into()))
}

fn cylinder(length: f64, radius: f64) -> Mesh {
    primitives::cylinder(length, radius, Resolution::new(0.0))
}

/// Mostly on a grid that binary numbers miss, so that faces are often flush but for rounding.
fn length(steps: std::ops::Range<i32>) -> impl Strategy<Value = f64> {
    let free = f64::from(steps.start) * 0.1..f64::from(steps.end) * 0.1;
    prop_oneof![4 => steps.prop_map(|step| f64::from(step) * 0.1), 1 => free]
}

/// A block, cylinder, frame or sweep along y.
fn prism() -> impl Strategy<Value = Mesh> {
    let size = [length(1..7), length(1..5), length(1..7)].prop_map(DVec3::from);
    let offset = [length(-2..3), length(-2..3), length(-2..3)];
    let angle = prop_oneof![3 => Just(0.0), 1 => Just(TAU / 8.0), 1 => 0.0..TAU];
    (0..5, size, offset, angle).prop_map(|(kind, size, offset, angle)| {
        let mesh = match kind {
            0 => Mesh::block(size),
            1 => cylinder(size.y, size.x / 2.0),
            2 => moved(primitives::frame(size + 0.2, 0.1), DAffine3::from_rotation_x(FRAC_PI_2)),
            _ => {
                let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.5, 0.9), (0.0, 1.0)];
                let points = corners.map(|(x, z)| DVec3::new(x, 0.0, z) * size.x).to_vec();
                let curve = Curve { points, smooth: kind == 3, closed: true };
                let sweep = Sweep { path: DVec3::Y * size, curve, caps: true, closing_face: true };
                primitives::sweep(&sweep, Resolution::new(0.0))
            }
        };
        at(moved(mesh, DAffine3::from_rotation_y(angle)), offset)
    })
}

fn operator() -> impl Strategy<Value = Boolean> {
    prop::sample::select(&[Boolean::Union, Boolean::Difference, Boolean::Intersection][..])
}

/// Checks a result's form, and its volume against the general boolean's. Gives both results.
fn both(operator: Boolean, operands: &[Mesh]) -> [Mesh; 2] {
    let found = boolean(operator, operands).expect("the operands are prisms");
    assert!(found.is_closed());
    for triangle in &found.triangles {
        let face = found.area_vector(*triangle).normalize().as_vec3();
        for normal in triangle.map(|index| found.normals[index as usize]) {
            assert!(normal.is_normalized() && normal.dot(face) > 0.0, "{normal} on {face}");
        }
    }
    let mut diagnostics = Diagnostics::default();
    let expected = general(operator, operands.to_vec(), &CancelToken::new(), &mut diagnostics);
    let expected = expected.unwrap();
    assert_eq!(&diagnostics[..], []);
    assert!((found.signed_volume() - expected.signed_volume()).abs() < 1e-9);
    [found, expected]
}

fn area(mesh: &Mesh) -> f64 {
    Geometry::from(mesh.clone()).measure().area
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(128))]

    #[test]
    fn flush_and_nested_prisms_have_the_general_volume(
        operators in [operator(), operator()],
        inner in prop::collection::vec(prism(), 2..5),
        outer in prism(),
        is_first: bool,
    ) {
        let [nested, _] = both(operators[0], &inner);
        both(operators[1], &if is_first { [nested, outer] } else { [outer, nested] });
    }

    /// Where slanted faces touch, the general boolean can leave films without volume. So areas
    /// and bounds are compared with the operands out of step in the plane.
    #[test]
    fn prisms_have_the_general_area_and_bounds(
        operator in operator(),
        operands in prop::collection::vec(prism(), 2..6),
    ) {
        let shifted = |(step, mesh): (i32, Mesh)| {
            let DVec2 { x, y } = DVec2::from_angle(step.into()) * 0.013;
            at(mesh, [x, 0.0, y])
        };
        let [found, expected] = both(operator, &(0..).zip(operands).map(shifted).collect::<Vec<_>>());
        // Of operands that only touch, it keeps the face that they share.
        let expected = if expected.signed_volume() < 1e-15 { Mesh::default() } else { expected };
        prop_assert!((area(&found) - area(&expected)).abs() < 1e-8);
        let [found, expected] = [found, expected].map(|mesh| Geometry::from(mesh).bounds(DAffine3::IDENTITY));
        prop_assert_eq!(found.is_some(), expected.is_some());
        if let Some((found, expected)) = found.zip(expected) {
            prop_assert!(found.min.abs_diff_eq(expected.min, 1e-9) && found.max.abs_diff_eq(expected.max, 1e-9));
        }
    }

    #[test]
    fn the_axis_may_be_slanted(operator in operator(), other in prism(), angles in [0.0..TAU, 0.0..TAU]) {
        let upright = [cylinder(0.3, 0.2), other];
        let turn = DAffine3::from_rotation_x(angles[0]) * DAffine3::from_rotation_z(angles[1]);
        let found = boolean(operator, &upright.clone().map(|mesh| moved(mesh, turn))).unwrap();
        let [expected, _] = both(operator, &upright);
        prop_assert!(found.is_closed());
        prop_assert!((found.signed_volume() - expected.signed_volume()).abs() < 1e-9);
        prop_assert!((area(&found) - area(&expected)).abs() < 1e-8);
    }
}

#[test]
fn a_blind_hole_is_smooth_and_leaves_the_far_side_whole() {
    let hole = cylinder(1.0, 0.01);
    let sides = (hole.triangles.len() + 4) / 4;
    let operands = [Mesh::block(DVec3::ONE), at(hole, [0.5; 3])];
    let [found, _] = both(Boolean::Difference, &operands);
    // The block, the hole's wall, its floor, and what it adds to the top.
    assert_eq!(found.triangles.len(), 12 + 2 * sides + (sides - 2) + (sides + 2));
    assert_eq!(found.positions.len(), 24 + 4 * sides);
    for (point, normal) in found.positions.iter().zip(&found.normals) {
        let inwards = (0.5 - *point).with_y(0.0) / 0.01;
        if normal.y == 0.0 && inwards.length() < 2.0 {
            assert!(normal.abs_diff_eq(inwards.as_vec3(), 1e-6));
        }
    }
}

#[test]
fn what_is_no_sound_prism_is_declined() {
    let cube = || Mesh::block(DVec3::ONE);
    let mut open = cylinder(1.0, 0.2);
    open.triangles.pop();
    let mut doubled = cube();
    doubled.append(&at(cube(), [0.5; 3]));
    let tilted = moved(cylinder(1.0, 0.2), DAffine3::from_rotation_x(0.1));
    let ball = primitives::ellipsoid(DVec3::ONE, Resolution::new(0.0));
    for other in [open, doubled, tilted, ball, cube().flipped()] {
        assert_eq!(boolean(Boolean::Difference, &[cube(), other]), None);
    }
    let stairs = (0..200).map(|step| at(cube(), [f64::from(step) / 7.0; 3]));
    assert_eq!(boolean(Boolean::Union, &stairs.collect::<Vec<_>>()), None);
}
