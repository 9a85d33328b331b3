use std::f64::consts::{PI, TAU};

use glam::{DQuat, DVec2, DVec3};
use ofml_mesh::{Geometry, Mesh, Resolution};
use ofml_scene::{Code, Curve, Hole, Net, Outline, Rotation, Shape, Sweep};
use proptest::prelude::*;

use crate::{assert_solid, mesh, meshed};

const EXACT: f64 = 1e-9;

/// What chords take from a circle's area at the default resolution, at most.
const CHORDS: f64 = 0.012;

fn size() -> impl Strategy<Value = f64> {
    0.01..2.0
}

fn vector() -> impl Strategy<Value = DVec3> {
    [size(), size(), size()].prop_map(DVec3::from)
}

/// No turn, as tables mostly have it, or any.
fn turn() -> impl Strategy<Value = DQuat> {
    prop_oneof![Just(DQuat::IDENTITY), vector().prop_map(DQuat::from_scaled_axis)]
}

/// A polygon around the origin that need not be convex, in either direction, with its area.
fn star() -> impl Strategy<Value = (Vec<DVec2>, f64)> {
    (prop::collection::vec(0.1..1.0, 3..12), any::<bool>()).prop_map(|(radii, clockwise)| {
        let step = TAU / radii.len() as f64 * if clockwise { -1.0 } else { 1.0 };
        let corner =
            |(index, radius): (usize, &f64)| DVec2::from_angle(step * index as f64) * *radius;
        let wedges = radii.iter().zip(radii.iter().cycle().skip(1)).map(|(a, b)| a * b);
        (
            radii.iter().enumerate().map(corner).collect(),
            wedges.sum::<f64>() * step.abs().sin() / 2.0,
        )
    })
}

fn curve(
    points: impl IntoIterator<Item = DVec2>,
    turn: DQuat,
    smooth: bool,
    closed: bool,
) -> Curve {
    Curve {
        points: points.into_iter().map(|point| turn * point.extend(0.0)).collect(),
        smooth,
        closed,
    }
}

fn regular(corners: usize, radius: f64) -> impl Iterator<Item = DVec2> {
    (0..corners).map(move |index| DVec2::from_angle(TAU * index as f64 / corners as f64) * radius)
}

fn area(mesh: Mesh) -> f64 {
    Geometry::from(mesh).measure().area
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn block(size in vector()) {
        let mesh = mesh(Shape::Block(size), 0.5);
        assert_solid(&mesh, size.element_product(), EXACT);
        prop_assert!(mesh.triangles.len() == 12 && mesh.normals.iter().all(|n| n.abs().max_element() == 1.0));
    }

    #[test]
    fn cylinder(length in size(), radius in size(), resolution in 0.0..=1.0) {
        let sides = Resolution::new(resolution).segments(radius) as f64;
        let mesh = mesh(Shape::Cylinder { length, radius }, resolution);
        assert_solid(&mesh, sides / 2.0 * (TAU / sides).sin() * radius * radius * length, EXACT);
        // The wall is smooth and the rims are sharp.
        for (point, normal) in mesh.positions.iter().zip(&mesh.normals) {
            prop_assert!(normal.y.abs() == 1.0 || normal.as_dvec3().distance(point.with_y(0.0) / radius) < 1e-6);
        }
    }

    #[test]
    fn ellipsoid(radii in [0.01..0.05, 0.01..0.05, 0.01..0.05].prop_map(DVec3::from)) {
        assert_solid(&mesh(Shape::Ellipsoid(radii), 0.5), 4.0 / 3.0 * PI * radii.element_product(), 0.03);
    }

    #[test]
    fn frame(size in vector(), share in 0.01..0.49) {
        let thickness = size.x.min(size.y) * share;
        let opening = (size.x - 2.0 * thickness) * (size.y - 2.0 * thickness);
        assert_solid(&mesh(Shape::Frame { size, thickness }, 0.5), (size.x * size.y - opening) * size.z, EXACT);
    }

    #[test]
    fn sweep((outline, area) in star(), length in -2.0..2.0f64, turn in turn(), way in 0..3) {
        // A curve is closed by its flag, by a closing face or by its last point.
        let repeated = outline.first().copied().filter(|_| way == 2);
        let curve = curve(outline.into_iter().chain(repeated), turn, false, way == 0);
        let sweep = Sweep { path: turn * DVec3::Z * length, curve, caps: true, closing_face: way == 1 };
        assert_solid(&mesh(Shape::Sweep(sweep), 0.5), area * length.abs(), EXACT);
    }

    #[test]
    fn a_smooth_regular_polygon_is_a_circle(corners in 4..12usize, radius in size(), turn in turn()) {
        let curve = curve(regular(corners, radius), turn, true, true);
        let sweep = Sweep { path: turn * DVec3::Z, curve, caps: true, closing_face: false };
        assert_solid(&mesh(Shape::Sweep(sweep), 0.5), PI * radius * radius, CHORDS);
    }

    #[test]
    fn rotation_of_an_open_curve(
        radii in prop::collection::vec(prop_oneof![4 => size(), 1 => Just(0.0)], 2..6),
        downwards: bool,
        angle in prop_oneof![Just(TAU), 0.1..6.0],
        turn in turn(),
    ) {
        prop_assume!(radii.iter().any(|radius| *radius > 0.0));
        let step = if downwards { -0.3 } else { 0.3 };
        let points = radii.iter().enumerate().map(|(at, radius)| DVec2::new(*radius, step * at as f64));
        let cones: f64 = radii.windows(2).map(|r| 0.1 * PI * (r[0] * r[0] + r[0] * r[1] + r[1] * r[1])).sum();
        let curve = curve(points, turn, false, false);
        let rotation = Rotation { axis: turn * DVec3::Y, curve, angle, closed: false, caps: true, cut_faces: true };
        assert_solid(&mesh(Shape::Rotation(rotation), 0.5), cones * angle / TAU, CHORDS);
    }

    #[test]
    fn rotation_of_a_closed_curve(side in -1..=1i8, smooth: bool, caps: bool, angle in prop_oneof![Just(TAU), 0.1..6.0], turn in turn()) {
        let centre = DVec2::new(if side < 0 { -0.05 } else { 0.05 }, 0.2);
        let curve = curve(regular(4, 0.02).map(|point| point + centre), turn, smooth, true);
        let rotation = Rotation { axis: turn * DVec3::Y, curve, angle, closed: false, caps, cut_faces: true };
        // Pappus: the area times the way of its centre.
        let area = 0.02 * 0.02 * if smooth { PI } else { 2.0 };
        assert_solid(&mesh(Shape::Rotation(rotation), 0.5), area * 0.05 * angle, 2.0 * CHORDS);
    }

    #[test]
    fn a_partial_turn_closed_by_its_chord(angle in 1.0..6.0f64, turn in turn()) {
        let curve = curve([DVec2::new(0.5, 0.0), DVec2::new(0.5, 1.0)], turn, false, false);
        let rotation = Rotation { axis: turn * DVec3::Y, curve, angle, closed: true, caps: true, cut_faces: true };
        assert_solid(&mesh(Shape::Rotation(rotation), 0.5), 0.25 * (angle - angle.sin()) / 2.0, CHORDS);
    }

    #[test]
    fn a_net_closed_both_ways_is_a_torus(columns in 4..9usize, rows in 4..9usize, mirrored: bool) {
        let ring = |around: DVec2| regular(columns, 0.02).map(move |p| (around * (0.06 + p.x)).extend(if mirrored { -p.y } else { p.y }));
        let net = Net { points: regular(rows, 1.0).flat_map(ring).collect(), columns, closed: [true; 2] };
        assert_solid(&mesh(Shape::Surface(net), 0.5), 2.0 * PI * PI * 0.06 * 0.02 * 0.02, 2.0 * CHORDS);
    }

    #[test]
    fn any_curve_gives_finite_triangles_or_a_reason(
        points in prop::collection::vec([-2..3, -2..3, -1..2].prop_map(|p| DVec3::from(p.map(f64::from)) / 50.0), 4..9),
        flags: [bool; 5],
        kind in 0..4usize,
    ) {
        let [smooth, closed, caps, third, fourth] = flags;
        let curve = Curve { points: points.clone(), smooth, closed };
        let shape = match kind {
            0 => Shape::Sweep(Sweep { path: DVec3::Z, curve, caps, closing_face: third }),
            1 => Shape::Rotation(Rotation { axis: DVec3::Y, curve, angle: 4.0, closed: third, caps, cut_faces: fourth }),
            2 => Shape::Surface(Net { points: points[..points.len() & !1].to_vec(), columns: 2, closed: [smooth, closed] }),
            _ => Shape::Polygon(points),
        };
        let meshed = meshed(shape, 0.0);
        match meshed.geometry.as_ref().map(|geometry| geometry.joined()) {
            Some(mesh) => prop_assert!(mesh.positions.iter().all(|p| p.is_finite()) && mesh.normals.iter().all(|n| n.is_normalized())),
            None => prop_assert_eq!(meshed.diagnostics[0].code, Code::BadGeometry),
        }
    }
}

#[test]
fn at_full_resolution_a_sphere_is_within_half_a_percent() {
    for radius in [0.001, 0.02, 1.0] {
        assert_solid(
            &mesh(Shape::Ellipsoid(DVec3::splat(radius)), 1.0),
            4.0 / 3.0 * PI * radius.powi(3),
            0.005,
        );
    }
}

#[test]
fn long_edges_between_short_corners_stay_straight() {
    let half = [[0.45, -0.3], [0.5, -0.25], [0.5, 0.25], [0.45, 0.3]].map(DVec2::from);
    let curve =
        curve(half.into_iter().chain(half.map(|point| -point)), DQuat::IDENTITY, true, true);
    let sweep = Sweep { path: DVec3::Z, curve, caps: true, closing_face: false };
    let points = mesh(Shape::Sweep(sweep), 1.0).positions;
    assert!(points.iter().all(|point| point.x.abs() < 0.5005 && point.y.abs() < 0.3005));
}

#[test]
fn flags_leave_faces_out() {
    let corner = [DVec2::ZERO, DVec2::new(3.0, 0.0), DVec2::new(3.0, 4.0)];
    for (caps, closing_face, expected) in
        [(false, false, 7.0), (false, true, 12.0), (true, false, 19.0)]
    {
        let sweep = Sweep {
            path: DVec3::Z,
            curve: curve(corner, DQuat::IDENTITY, false, false),
            caps,
            closing_face,
        };
        let measures = Geometry::from(mesh(Shape::Sweep(sweep), 0.5)).measure();
        assert_eq!((measures.area, measures.volume), (expected, 0.0));
    }
    for (caps, cut_faces, expected) in
        [(false, false, PI), (true, false, 2.0 * PI), (false, true, PI + 2.0)]
    {
        let curve = curve([DVec2::X, DVec2::ONE], DQuat::IDENTITY, false, false);
        let half = Rotation { axis: DVec3::Y, curve, angle: PI, closed: false, caps, cut_faces };
        assert!((area(mesh(Shape::Rotation(half), 1.0)) - expected).abs() < 2e-3);
    }
}

#[test]
fn a_hole_has_a_floor_unless_it_goes_through() {
    let (outer, inner) = (Outline::Rectangle(DVec2::splat(4.0)), Outline::Rectangle(DVec2::ONE));
    for (back, inner_depth, expected) in
        [(true, 2.0, 38.0), (false, 2.0, 23.0), (true, 1.0, 36.0), (false, 1.0, 20.0)]
    {
        let hole =
            Hole { outer, depth: 2.0, back, inner, inner_depth, offset: DVec2::new(1.0, -0.5) };
        let mesh = mesh(Shape::Hole(hole), 0.5);
        let centre = DVec3::new(1.0, -0.5, 0.0);
        for (point, normal) in mesh.positions.iter().zip(&mesh.normals) {
            let faces_the_opening = normal.as_dvec3().dot(centre - *point) > 0.0;
            assert!(normal.z.abs() == 1.0 || faces_the_opening);
        }
        assert!((area(mesh) - expected).abs() < EXACT, "{back} {inner_depth}");
    }
}
