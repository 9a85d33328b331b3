//! The worked examples of ODB chapter 3, against closed forms. Those of sections 3.2, 3.7 and
//! 5.2.3 need no triangles, and are with the tests of `ofml-odb`.

use std::f64::consts::PI;

use glam::{DAffine3, DVec3};
use ofml_catalog::{BuiltPart, Model, Request};
use ofml_scene::Bounds;

use crate::catalog;

/// A cube of side 1, for the examples that import a file.
const CUBE: &str = "8 6 12\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n0 0 1\n1 0 1\n1 1 1\n0 1 1\n\
    4 1 2 3 4\n4 8 7 6 5\n4 1 5 6 2\n4 2 6 7 3\n4 3 7 8 4\n4 4 8 5 1";

/// Rows of a path, the offsets and angles that are not 0 at the end, and a constructor.
#[track_caller]
fn example(rows: &[(&str, &str, &str)]) -> Model {
    let row = |(path, place, constructor): &(&str, &str, &str)| {
        let place: Vec<_> = place.split_whitespace().chain(["0"; 6]).take(6).collect();
        format!("BAZ;{path};;{};{constructor}", place.join(";"))
    };
    let table = rows.iter().map(row).collect::<Vec<_>>().join("\n");
    let model = catalog(&[&table], &[("cube.geo", CUBE)]).build(&Request::new("BAZ")).unwrap();
    assert_eq!(&model.diagnostics[..], []);
    model
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!(
        (found - expected).abs() <= share * expected.abs() + 1e-12,
        "{found} is not {expected}"
    );
}

#[track_caller]
fn assert_volumes(model: &Model, volumes: &[f64], share: f64) {
    assert_eq!(model.parts.len(), volumes.len());
    model
        .parts
        .iter()
        .zip(volumes)
        .for_each(|(part, v)| assert_near(part.measure().volume, *v, share));
}

#[track_caller]
fn assert_bounds(bounds: Option<Bounds>, min: [f64; 3], max: [f64; 3]) {
    let bounds = bounds.unwrap();
    let error = bounds.min.distance(min.into()) + bounds.max.distance(max.into());
    assert!(error < 1e-9, "{bounds:?} is not {min:?} to {max:?}");
}

fn origin(built: &BuiltPart) -> DVec3 {
    built.part.transform.translation
}

#[test]
fn offsets_3_4() {
    let model = example(&[
        ("o1", "", "0.5 0.2 0.2 block"),
        ("o2", "0 0.3", "0.5 0.2 0.2 block"),
        ("o2.o1", "0 0.2", "0.1 0.2 0.2 block"),
        ("o2.o2", "0.4 0.2", "0.1 0.3 0.2 block"),
    ]);
    let origins: Vec<_> = model.parts.iter().map(|part| origin(part).to_array()).collect();
    assert_eq!(origins, [[0.0; 3], [0.0, 0.3, 0.0], [0.0, 0.5, 0.0], [0.4, 0.5, 0.0]]);
}

#[test]
fn rotations_3_5() {
    let model = example(&[
        ("o1", "0 0 0 0 -143.2", "0.5 0.2 0.2 block"),
        ("o2", "0 0.3 0 0.8", "0.5 0.2 0.2 block"),
        ("o2.o1", "0 0.2 0 0 22.9", "0.1 0.2 0.2 block"),
        ("o2.o2", "0.4 0.2 0 0 -22.9", "0.1 0.3 0.2 block"),
    ]);
    let ((sin, cos), (tilt_sin, tilt_cos)) =
        (143.2f64.to_radians().sin_cos(), 0.8f64.to_radians().sin_cos());
    assert_bounds(
        model.parts[0].bounds,
        [0.5 * cos - 0.2 * sin, 0.0, 0.2 * cos],
        [0.0, 0.2, 0.5 * sin],
    );
    assert!(
        origin(&model.parts[3]).distance(DVec3::new(0.4, 0.3 + 0.2 * tilt_cos, 0.2 * tilt_sin))
            < 1e-12
    );
    let (sin, cos) = 22.9f64.to_radians().sin_cos();
    let turned = model.parts[2].part.transform.transform_vector3(DVec3::X);
    assert!(turned.distance(DVec3::new(cos, sin * tilt_sin, -sin * tilt_cos)) < 1e-12);
}

#[test]
fn ellipsoid_3_6_1() {
    let model = example(&[
        ("o1", "0.1 0.15 0.2", "0.1 0.15 0.2 ellipsoid"),
        ("o2", "0.4 0.1 0.6", "0.4 0.1 0.6 ellipsoid"),
    ]);
    assert_volumes(&model, &[0.004 * PI, 0.032 * PI], 0.005);
    assert_bounds(model.bounds, [0.0; 3], [0.8, 0.3, 1.2]);
}

#[test]
fn import_3_6_2() {
    let model = example(&[("o1", "0 0 0 0 -50.1", r#""cube" 0.2 0.2 0.2 imp"#)]);
    let (sin, cos) = 50.1f64.to_radians().sin_cos();
    assert_volumes(&model, &[0.008], 1e-9);
    assert_bounds(model.bounds, [-0.2 * sin, 0.0, 0.0], [0.2 * cos, 0.2, 0.2 * (sin + cos)]);
}

#[test]
fn top_3_6_3() {
    let model = example(&[
        ("o1", "0 0.3", "top"),
        ("o1.o1", "0 0.2", "0.1 0.2 0.2 block"),
        ("o1.o2", "0.4 0.2", "0.1 0.3 0.2 block"),
    ]);
    assert_volumes(&model, &[0.0, 0.004, 0.006], 1e-9);
    assert_bounds(model.bounds, [0.0, 0.5, 0.0], [0.5, 0.8, 0.2]);
}

#[test]
fn sphere_3_6_4() {
    let model = example(&[("o1", "", "0.4 sphere"), ("o2", "0.3 0 0.5", "0.2 sphere")]);
    assert_volumes(&model, &[0.064, 0.008].map(|cube| 4.0 / 3.0 * PI * cube), 0.005);
    assert_bounds(model.bounds, [-0.4; 3], [0.5, 0.4, 0.7]);
}

#[test]
fn hole_3_6_5() {
    let model = example(&[
        ("o1", "0.2 0.15 0.2", r#""R" 0.4 0.3 0.2 1 "C" 0.08 0.1 0.2 0.0 0.0 hole"#),
        ("o2", "0.2 0.65 0.2", r#""R" 0.4 0.3 0.2 1 "R" 0.08 0.1 0.2 0.0 0.0 hole"#),
        ("o3", "0.7 0.15 0.2", r#""C" 0.2 0.2 0.2 1 "C" 0.08 0.1 0.2 0.0 0.0 hole"#),
        ("o4", "0.7 0.65 0.2", r#""C" 0.2 0.2 0.2 1 "R" 0.08 0.1 0.2 0.0 0.0 hole"#),
    ]);
    // A hole's wall, less what it takes from the front and the back.
    let (round, square) = (0.16 * PI * 0.2 - 2.0 * 0.0064 * PI, 0.36 * 0.2 - 2.0 * 0.008);
    for (part, area) in
        model.parts.iter().zip([0.24 + round, 0.24 + square, 0.08 * PI + round, 0.08 * PI + square])
    {
        assert_near(part.measure().area, area, 0.002);
    }
    assert_volumes(&model, &[0.0; 4], 0.0);
    assert_bounds(model.bounds, [0.0, -0.05, 0.0], [0.9, 0.85, 0.2]);
}

#[test]
fn surface_3_6_6() {
    const NET: &str = "-0.150815 0.064026 -0.919388 0.075575 -0.269460 -0.810568 0.329356 -0.102473 \
        -0.677988 0.576438 -0.273374 -0.555442 0.772948 0.063867 -0.448708 0.563432 0.366948 -0.549524 \
        0.327520 0.171928 -0.673550 0.062688 0.355544 -0.804890 -0.490592 -0.095985 -0.379506 -0.371192 \
        -0.281256 -0.307272 -0.237910 -0.188485 -0.220444 -0.107800 -0.283430 -0.139519 -0.004815 \
        -0.096073 -0.070032 -0.115308 0.072304 -0.136939 -0.239162 -0.036040 -0.218088 -0.378620 0.065969 \
        -0.304818 -0.565542 -0.069120 0.606108 -0.431332 -0.277990 0.529648 -0.275384 -0.175605 0.441702 \
        -0.126945 -0.283430 0.357456 -0.004079 -0.074762 0.288498 -0.128341 0.115085 0.359282 -0.273712 \
        -0.004849 0.441200 -0.432810 0.110994 0.531496 0.122084 -0.013038 0.885150 0.226666 -0.273824 \
        0.722364 0.348838 -0.145497 0.535098 0.464742 -0.279946 0.355724 0.561242 -0.018840 0.208880 \
        0.464406 0.218190 0.359580 0.350472 0.067949 0.534016 0.226248 0.212398 0.726268";
    let model = example(&[("o1", "", &format!("{NET} 8 4 1 0 surf"))]);
    let mesh = model.parts[0].geometry.as_ref().unwrap().joined();
    let numbers: Vec<f64> = NET.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let knots: Vec<_> = numbers.chunks(3).map(DVec3::from_slice).collect();
    for ring in knots.chunks(8) {
        let centre = ring.iter().sum::<DVec3>() / 8.0;
        for knot in ring {
            let at = mesh
                .positions
                .iter()
                .position(|point| point == knot)
                .expect("it passes each point");
            assert!(
                mesh.normals[at].as_dvec3().dot(*knot - centre) > 0.0,
                "it faces outwards at {knot}"
            );
        }
    }
    assert_volumes(&model, &[0.0], 0.0);
}

#[test]
fn polygon_3_6_7() {
    let model = example(&[(
        "o1",
        "",
        "0.0 0.0 0.0 0.0 0.7 0.0 0.35 1.0 0.0 0.7 0.7 0.0 0.7 0.0 0.0 5 polyg",
    )]);
    assert_near(model.measure().area, 0.7 * 0.7 + 0.7 * 0.3 / 2.0, 1e-9);
    // It runs clockwise when seen from the front.
    let mesh = model.parts[0].geometry.as_ref().unwrap().joined();
    assert!(mesh.triangles.iter().all(|triangle| mesh.area_vector(*triangle).z > 0.0));
}

#[test]
fn block_3_6_8() {
    let model =
        example(&[("o1", "", "0.2 0.3 0.4 block"), ("o2", "0.3 0 0.5", "0.3 0.15 0.2 block")]);
    assert_volumes(&model, &[0.024, 0.009], 1e-9);
    assert_bounds(model.bounds, [0.0; 3], [0.6, 0.3, 0.7]);
}

#[test]
fn frame_3_6_9() {
    let model =
        example(&[("o1", "", "0.3 0.5 0.1 0.05 frame"), ("o2", "0.5", "0.2 0.2 0.2 0.05 frame")]);
    assert_volumes(&model, &[(0.15 - 0.08) * 0.1, (0.04 - 0.01) * 0.2], 1e-9);
}

#[test]
fn rotation_3_6_10() {
    let curve =
        "0.2 0.0 0.0 0.05 0.1 0.0 0.1 0.2 0.0 0.2 0.5 0.0 0.05 0.55 0.0 0.2 0.6 0.0 0.1 0.7 0.0";
    let with = |smooth| format!("0.0 0.1 0.0 {curve} 7 360.0 {smooth} 0 1 1 0 rot");
    let model = example(&[("smooth", "", &with(1)), ("linear", "", &with(0))]);
    let knots =
        [(0.2, 0.0), (0.05, 0.1), (0.1, 0.2), (0.2, 0.5), (0.05, 0.55), (0.2, 0.6), (0.1, 0.7)];
    let frustum = |ends: &[(f64, f64)]| {
        let [(a, bottom), (b, top)] = [ends[0], ends[1]];
        PI / 3.0 * (top - bottom) * (a * a + a * b + b * b)
    };
    let cones: f64 = knots.windows(2).map(frustum).sum();
    assert_near(model.parts[1].measure().volume, cones, 0.002);
    let smooth = model.parts[0].geometry.as_ref().unwrap().joined();
    assert!(knots.iter().all(|(x, y)| smooth.positions.contains(&DVec3::new(*x, *y, 0.0))));
    assert_near(model.parts[0].measure().volume, cones, 0.2);
}

#[test]
fn the_plane_forms_of_rot_and_sweep_have_their_own_axes() {
    for (constructor, min, max) in [
        ("1 2 3 2 2 90 0 0 0 1 1 rotx", [1.0, 0.0, 0.0], [3.0, 2.0, 2.0]),
        ("2 1 2 3 2 90 0 0 0 1 1 roty", [0.0, 1.0, -2.0], [2.0, 3.0, 0.0]),
        ("2 1 2 3 2 -90 0 0 0 1 1 roty", [0.0, 1.0, 0.0], [2.0, 3.0, 2.0]),
        ("2 1 2 3 2 90 0 0 0 1 1 rotz", [-2.0, 0.0, 1.0], [0.0, 2.0, 3.0]),
        ("3 0 0 1 0 0 2 3 0 0 1 1 sweepx", [0.0; 3], [3.0, 2.0, 1.0]),
        ("3 0 0 1 0 0 2 3 0 0 1 1 sweepy", [0.0; 3], [1.0, 3.0, 2.0]),
        ("3 0 0 1 0 0 2 3 0 0 1 1 sweepz", [0.0; 3], [1.0, 2.0, 3.0]),
    ] {
        let model = example(&[("o1", "", constructor)]);
        assert_bounds(model.bounds, min, max);
        assert_volumes(&model, &[if constructor.contains("rot") { 2.0 * PI } else { 3.0 }], 0.002);
    }
}

#[test]
fn sweep_3_6_11() {
    let constructor = "0.0 1.0 0.0 0.05 0.5 0.0 -0.5 -0.5 0.0 -0.5 -0.5 0.0 0.5 0.0 0.0 0.5 0.0 0.0 0.7 \
        0.25 0.0 0.7 0.25 0.0 0.5 0.7 0.0 0.5 0.7 0.0 0.25 -0.25 0.0 0.25 -0.25 0.0 -0.25 0.25 0.0 -0.25 \
        0.25 0.0 0.1 0.7 0.0 0.1 0.7 0.0 -0.15 0.5 0.0 -0.15 16 0 0 1 1 sweep";
    // The outline falls into six rectangles.
    let area = 1.0 * 0.25 + 0.25 * 0.5 + 1.2 * 0.25 + 0.25 * 0.2 + 0.25 * 0.1 + 0.45 * 0.25;
    assert_volumes(&example(&[("o1", "", constructor)]), &[area * 0.05], 1e-9);
}

#[test]
fn cylinder_3_6_12() {
    let model = example(&[("o1", "", "0.4 0.2 cyl"), ("o2", "0.5 0 0.2", "0.1 0.2 cyl")]);
    assert_volumes(&model, &[0.016 * PI, 0.004 * PI], 0.002);
    assert_bounds(model.bounds, [-0.2, 0.0, -0.2], [0.7, 0.4, 0.4]);
}

#[test]
fn union_3_8_1() {
    let model = example(&[
        ("o1", "", "union csg"),
        ("o1.o1", "", "0.5 0.02 cyl"),
        ("o1.o2", "0 0.5", "0.02 sphere"),
    ]);
    assert_volumes(&model, &[PI * 0.0004 * (0.5 + 2.0 / 3.0 * 0.02)], 0.013);
    assert_eq!(model.parts[0].part.kind, "csg");
}

#[test]
fn difference_3_8_2() {
    let model = example(&[
        ("o1", "", "diff csg"),
        ("o1.o1", "", "2.0 0.5 2.0 block"),
        ("o1.o2", "1 0 1", "0.5 0.2 cyl"),
    ]);
    assert_volumes(&model, &[2.0 - 0.02 * PI], 1e-4);
    // The cylinder is flush with both faces, and leaves no skin over the hole.
    assert_near(model.measure().area, 12.0 - 2.0 * 0.04 * PI + 0.2 * PI, 1e-4);
}

#[test]
fn intersection_3_8_3() {
    let model = example(&[
        ("o1", "", "inter csg"),
        ("o1.o1", "-0.8", "1.0 sphere"),
        ("o1.o2", "0.8", "1.0 sphere"),
    ]);
    assert_volumes(&model, &[2.0 * PI * 0.2 * 0.2 * (3.0 - 0.2) / 3.0], 0.01);
}

#[test]
fn stretch_3_8_4() {
    let model = example(&[
        ("o1", "", "0.5 1.0 0.0 0.0 0.0 stretch"),
        ("o1.o1", "", r#""cube" 1.0 1.0 1.0 imp"#),
    ]);
    assert_volumes(&model, &[1.5], 1e-9);
    assert_bounds(
        model.parts[0].geometry.as_ref().unwrap().bounds(DAffine3::IDENTITY),
        [0.0; 3],
        [1.5, 1.0, 1.0],
    );
}
