use std::f64::consts::PI;

use glam::{DAffine3, DVec3};
use ofml_scene::{Boolean, Code, Curve, Operand, Rotation, Shape, Stretch};
use proptest::prelude::*;

use crate::{assert_solid, mesh, meshed};

fn at(shape: Shape, offset: impl Into<DVec3>) -> Operand {
    Operand { transform: DAffine3::from_translation(offset.into()), shape }
}

fn stretched(shape: Shape, length: f64, normal: DVec3, distance: f64) -> Shape {
    Shape::Stretch(Stretch { length, normal, distance }, vec![at(shape, DVec3::ZERO)])
}

/// On a grid, so that faces often lie flush.
fn cell(range: std::ops::Range<i32>) -> impl Strategy<Value = DVec3> {
    [range.clone(), range.clone(), range].prop_map(|steps| DVec3::from(steps.map(f64::from)) / 4.0)
}

/// A ball, a cylinder, a cone with caps or a ring, on a grid so that faces often lie flush.
fn round_shape() -> impl Strategy<Value = Shape> {
    (0..4, cell(1..6)).prop_map(|(kind, size)| {
        let DVec3 { x, y, z } = size / 100.0;
        let turned = |points: &[[f64; 2]], closed| {
            let points = points.iter().map(|&[r, y]| DVec3::new(0.0, y, r)).collect();
            let (axis, curve) = (DVec3::Y, Curve { points, smooth: false, closed });
            let (angle, caps) = (2.0 * PI, !closed);
            Shape::Rotation(Rotation { axis, curve, angle, closed: false, caps, cut_faces: false })
        };
        match kind {
            0 => Shape::Ellipsoid(DVec3::new(x, y, x)),
            1 => Shape::Cylinder { length: y, radius: x },
            2 => turned(&[[x, 0.0], [z, y]], false),
            _ => turned(&[[x / 2.0, 0.0], [x / 2.0, y], [(x + z) / 2.0, 0.0]], true),
        }
    })
}

#[test]
fn a_dome_is_half_a_hollow_ball_without_stray_triangles() {
    let (outer, inner) = (0.2, 0.198);
    let ball = |radius| at(Shape::Ellipsoid(DVec3::splat(radius)), DVec3::ZERO);
    let below = at(Shape::Cylinder { length: 1.0, radius: 1.0 }, DVec3::NEG_Y);
    let dome =
        mesh(Shape::Boolean(Boolean::Difference, vec![ball(outer), ball(inner), below]), 1.0);
    assert_solid(&dome, 2.0 / 3.0 * PI * (outer.powi(3) - inner.powi(3)), 0.005);
    // Two half balls of 192 segments in 48 rings, with single triangles at the poles, and a rim.
    assert_eq!(dome.triangles.len(), 2 * 192 * (2 * 48 - 1) + 2 * 192);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn booleans_of_blocks(a in cell(1..6), b in cell(1..6), offset in cell(-3..4)) {
        let common = (a.min(offset + b) - offset.max(DVec3::ZERO)).max(DVec3::ZERO).element_product();
        let (first, second) = (a.element_product(), b.element_product());
        for (operator, volume) in [
            (Boolean::Union, first + second - common),
            (Boolean::Difference, first - common),
            (Boolean::Intersection, common),
        ] {
            let operands = vec![at(Shape::Block(a), DVec3::ZERO), at(Shape::Block(b), offset)];
            assert_solid(&mesh(Shape::Boolean(operator, operands), 0.5), volume, 1e-9);
        }
    }

    /// Moved off the axis by next to nothing, the same operands take the general way.
    #[test]
    fn round_booleans_agree_with_the_general_one(
        operands in prop::collection::vec((round_shape(), -4..5, any::<bool>()), 2..4),
        operator in prop::sample::select(vec![Boolean::Union, Boolean::Difference, Boolean::Intersection]),
        lean in cell(0..4),
    ) {
        let made = |stray: f64| {
            let operands = (0..).zip(operands.clone()).map(|(index, (shape, step, is_flipped))| {
                let offset = DVec3::new(stray * f64::from(index), f64::from(step) / 400.0, 0.0);
                let flip = DAffine3::from_scale(if is_flipped { DVec3::new(1.0, -1.0, -1.0) } else { DVec3::ONE });
                let lean = DAffine3::from_quat(glam::DQuat::from_scaled_axis(lean));
                Operand { transform: lean * DAffine3::from_translation(offset) * flip, shape }
            });
            // At these sizes all circles have the same segments.
            mesh(Shape::Boolean(operator, operands.collect()), 0.0)
        };
        let (round, general) = (made(0.0), made(1e-8));
        prop_assert!((round.signed_volume() - general.signed_volume()).abs() < 1e-10);
        assert_solid(&round, general.signed_volume(), 1e-4);
    }

    #[test]
    fn a_stretched_block_is_a_longer_block(size in cell(4..9), axis in 0..3usize, length in -0.5..1.0, step in 0..3) {
        let shape = stretched(Shape::Block(size), length, DVec3::AXES[axis], f64::from(step) / 4.0);
        assert_solid(&mesh(shape, 0.5), (size + DVec3::AXES[axis] * length).element_product(), 1e-9);
    }

    #[test]
    fn a_stretched_sphere_gains_a_cylinder(normal in cell(1..5), length in 0.01..0.1, share in -0.5..0.5) {
        let radius = 0.02;
        let shape = stretched(Shape::Ellipsoid(DVec3::splat(radius)), length, normal.normalize(), share * radius);
        let volume = PI * radius * radius * (4.0 / 3.0 * radius + (1.0 - share * share) * length);
        assert_solid(&mesh(shape, 0.5), volume, 0.03);
    }
}

#[test]
fn a_shortened_sphere_stays_closed_at_its_step() {
    let shape = stretched(Shape::Ellipsoid(DVec3::ONE), -0.5, DVec3::X, 0.0);
    // A half and a cap of height 1/2.
    assert_solid(&mesh(shape, 0.5), 2.0 / 3.0 * PI + PI * 0.25 * (3.0 - 0.5) / 3.0, 0.005);
}

#[test]
fn operations_nest_and_cut_faces_look_into_the_cavity() {
    let bore = Shape::Cylinder { length: 2.0, radius: 0.5 };
    let pin = Shape::Cylinder { length: 4.0, radius: 0.25 };
    let tube =
        Shape::Boolean(Boolean::Difference, vec![at(bore, DVec3::ZERO), at(pin, [0.0, -1.0, 0.0])]);
    let block = at(Shape::Block(DVec3::new(2.0, 1.0, 2.0)), DVec3::ZERO);
    let grooved = Shape::Boolean(Boolean::Difference, vec![block, at(tube, [1.0, 0.5, 1.0])]);
    let volume = 4.0 - PI * (0.25 - 0.0625) * 0.5;
    assert_solid(&mesh(grooved.clone(), 0.5), volume, 1e-3);
    assert_solid(&mesh(stretched(grooved, 1.0, DVec3::Y, 0.25), 0.5), volume + 4.0, 1e-3);
}

#[test]
fn an_open_operand_is_reported_and_not_lost() {
    let sheet = || at(Shape::Polygon(vec![DVec3::ZERO, DVec3::X, DVec3::Y]), [0.0, 0.0, 0.5]);
    let cube = || at(Shape::Block(DVec3::ONE), DVec3::ZERO);
    for (operator, operands, triangles) in [
        (Boolean::Union, vec![cube(), sheet()], 13),
        (Boolean::Difference, vec![cube(), sheet()], 12),
        (Boolean::Difference, vec![sheet(), cube()], 1),
    ] {
        let meshed = meshed(Shape::Boolean(operator, operands), 0.5);
        assert_eq!(meshed.diagnostics[0].code, Code::OpenOperand);
        assert_eq!(meshed.geometry.as_ref().unwrap().triangles(), triangles);
    }
}

fn area(shape: Shape) -> f64 {
    ofml_mesh::Geometry::from(mesh(shape, 0.5)).measure().area
}

#[test]
fn a_flush_pocket_is_open_whatever_the_rounding() {
    for (height, depth) in [(20, 2), (32, 3), (44, 3), (68, 10), (80, 10), (92, 10)] {
        let [floor, depth, height] =
            [height - depth, depth, height].map(|cm| f64::from(cm) / 100.0);
        for turn in [DAffine3::IDENTITY, DAffine3::from_rotation_z(0.5)] {
            let board = at(Shape::Block(DVec3::new(1.0, height, 1.0)), DVec3::ZERO);
            let pocket = at(Shape::Block(DVec3::new(0.5, depth, 0.5)), [0.25, floor, 0.25]);
            let turned =
                [board, pocket].map(|own| Operand { transform: turn * own.transform, ..own });
            let found = area(Shape::Boolean(Boolean::Difference, turned.to_vec()));
            assert!(
                (found - (2.0 + 4.0 * height + 2.0 * depth)).abs() < 1e-9,
                "{height} {depth}: {found}"
            );
        }
    }
}

#[test]
fn what_lies_within_a_removed_slab_is_gone() {
    for operator in [Boolean::Union, Boolean::Difference] {
        let pin = at(Shape::Cylinder { length: 1.0, radius: 0.1 }, [0.5; 3]);
        let solid = Shape::Boolean(operator, vec![at(Shape::Block(DVec3::ONE), DVec3::ZERO), pin]);
        assert!((area(stretched(solid, -0.4, DVec3::X, 0.3)) - 4.4).abs() < 1e-9);
    }
}

#[test]
fn an_operation_without_operands_is_an_empty_solid() {
    let (nothing, cube) = (Shape::Boolean(Boolean::Union, Vec::new()), Shape::Block(DVec3::ONE));
    let operands = vec![at(nothing, DVec3::ZERO), at(cube, DVec3::ZERO)];
    let operators = [Boolean::Union, Boolean::Difference, Boolean::Intersection];
    assert_eq!(
        operators.map(|operator| area(Shape::Boolean(operator, operands.clone()))),
        [6.0, 0.0, 0.0]
    );
}

#[test]
fn a_missing_cutter_cuts_nothing() {
    let name = ofml_scene::PackageName::new("acme", "desks").qualify("gone");
    let operands = [
        Shape::Block(DVec3::ONE),
        Shape::Import { name, scale: DVec3::ONE, by: ofml_scene::ImportedBy::Table },
    ];
    let meshed = meshed(
        Shape::Boolean(Boolean::Difference, operands.map(|s| at(s, DVec3::ZERO)).to_vec()),
        0.5,
    );
    assert_eq!(meshed.diagnostics[0].code, Code::MissingGeometry);
    assert_solid(&meshed.geometry.as_ref().unwrap().joined(), 1.0, 1e-9);
}

#[test]
fn a_tilted_bore_leaves_a_ring_around_its_own_axis() {
    let (radius, bore) = (0.1, 0.04);
    let centre = DAffine3::from_translation(DVec3::new(1.0, 2.0, 3.0));
    let place = centre * DAffine3::from_rotation_x(0.4);
    let tilted = place * DAffine3::from_rotation_z(0.7) * DAffine3::from_translation(DVec3::NEG_Y);
    let operands = vec![
        Operand { transform: place, shape: Shape::Ellipsoid(DVec3::splat(radius)) },
        Operand { transform: tilted, shape: Shape::Cylinder { length: 2.0, radius: bore } },
    ];
    let ring = mesh(Shape::Boolean(Boolean::Difference, operands), 0.5);
    assert_solid(&ring, 4.0 / 3.0 * PI * (radius * radius - bore * bore).powf(1.5), 0.02);
    for point in ring.positions.iter().map(|point| tilted.inverse().transform_point3(*point)) {
        assert!(point.with_y(0.0).length() > 0.99 * bore, "{point} lies in the bore");
        assert!(point.distance(DVec3::Y) < 1.01 * radius, "{point} lies outside of the ball");
    }
}
