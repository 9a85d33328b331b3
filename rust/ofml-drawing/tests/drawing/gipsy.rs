//! The solids of Schuster's thesis. Lengths here are millimetres.

use std::f64::consts::PI;

use glam::DVec3;
use ofml_drawing::{DrawOptions, Placed, Section};
use ofml_mesh::Resolution;
use ofml_scene::{Boundary, Code, HalfSpace, Shape, Solid};

use crate::support::{flange, meshed};
use crate::{assert_near, drawn, fine, from};

fn solid(cells: Vec<Vec<HalfSpace>>) -> Placed {
    fine(Shape::Solid(Solid { cells }))
}

fn plane(point: DVec3, inwards: DVec3) -> HalfSpace {
    HalfSpace::new(Boundary::Plane, point / 1e3, inwards)
}

fn cube() -> Vec<HalfSpace> {
    DVec3::AXES
        .iter()
        .flat_map(|&own| [plane(DVec3::ZERO, own), -plane(own * 100.0, own)])
        .collect()
}

/// Five planes 100 from the origin.
fn ring(polar: f64, first_azimuth: f64) -> impl Iterator<Item = HalfSpace> {
    (0..5).map(move |index| {
        let (sin, cos) = polar.to_radians().sin_cos();
        let azimuth = (first_azimuth + 72.0 * f64::from(index)).to_radians();
        let outwards = (glam::DVec2::from_angle(azimuth) * sin).extend(cos);
        plane(outwards * 100.0, -outwards)
    })
}

/// The volume, the area, and the area of the section at `distance` along `axis`.
fn measures(body: &Placed, axis: DVec3, distance: f64) -> [f64; 3] {
    let sections = Vec::from_iter(Section::new(axis, distance / 1e3));
    let drawing = drawn(std::slice::from_ref(body), &DrawOptions { sections, ..from(axis) });
    let measures = body.geometry.measure();
    [measures.volume * 1e9, measures.area * 1e6, drawing.section_area() * 1e6]
}

#[track_caller]
fn assert_all(found: [f64; 3], expected: [f64; 3], share: f64) {
    (0..3).for_each(|index| assert_near(found[index], expected[index], share));
}

#[test]
fn the_flange_matches_its_closed_forms() {
    let flange = fine(flange());
    let expected = [405_000.0 * PI, 45_800.0 * PI, 10_400.0 * PI];
    assert_all(measures(&flange, DVec3::Y, 25.0), expected, 1e-3);
    // Through the bore and two of the holes.
    assert_near(measures(&flange, DVec3::Z, 0.0)[2], 2.0 * (300.0 + 1200.0 + 600.0), 1e-6);
    // From above: the bore, two discs and six holes; the lowest disc is hidden.
    let top = drawn(std::slice::from_ref(&flange), &from(DVec3::Y));
    assert_near(top.visible_length(), 2.0 * PI * (0.04 + 0.06 + 0.12 + 6.0 * 0.02), 1e-3);
    assert_near(top.hidden_length(), 2.0 * PI * 0.07, 1e-3);
    // From the front: no seam crosses the bore and the four holes, two of them twice.
    let front = drawn(&[flange], &from(DVec3::Z));
    assert_near(front.visible_length(), 0.14 + 2.0 * 0.24 + 0.12 + 2.0 * 0.07, 1e-6);
    assert_near(front.hidden_length(), 2.0 * 0.07 + 8.0 * 0.03, 1e-6);
}

#[test]
fn the_cube_and_the_ball_match_their_closed_forms() {
    for radius in [45.0_f64, 55.0, 65.0] {
        let (height, rim) = ((radius - 50.0).max(0.0), (radius.powi(2) - 2500.0).max(0.0).sqrt());
        let caps = 2.0 * PI * height.powi(2) * (3.0 * radius - height);
        let volume = 4.0 / 3.0 * PI * radius.powi(3) - caps;
        let (round, flat) = (4.0 * PI * radius * (radius - 3.0 * height), 6.0 * PI * rim.powi(2));
        let segments = 4.0 * (radius.powi(2) * (rim / radius).asin() - 50.0 * rim);
        let section = PI * radius.powi(2) - segments;

        let ball = HalfSpace::new(Boundary::Ball(radius / 1e3), DVec3::splat(0.05), DVec3::ZERO);
        let both = solid(vec![[cube(), vec![ball]].concat()]);
        assert_all(measures(&both, DVec3::Z, 50.0), [volume, round + flat, section], 3e-3);
        let [rest, area, cut] =
            measures(&solid(vec![[cube(), vec![-ball]].concat()]), DVec3::Z, 50.0);
        assert_all([1e6 - rest, area, 1e4 - cut], [volume, 6e4 - flat + round, section], 3e-3);
    }
}

#[test]
fn the_dodecahedron_and_the_pyramid_match_their_closed_forms() {
    let apothem = 100.0 / 60f64.to_radians().sin();
    let polygon = |sides: f64| sides * apothem.powi(2) * (PI / sides).tan();
    let poles = [DVec3::Z, DVec3::NEG_Z].map(|pole| plane(pole * 100.0, -pole));
    let dodecahedron =
        solid(vec![ring(60.0, -36.0).chain(ring(120.0, 0.0)).chain(poles).collect()]);
    // Each face is the base of a pyramid of height 100.
    let volume = 5_578_906.191;
    let expected = [volume, 3.0 * volume / 100.0, polygon(10.0)];
    assert_all(measures(&dodecahedron, DVec3::Z, 0.0), expected, 1e-7);

    let pyramid = solid(vec![ring(60.0, -36.0).chain([plane(DVec3::ZERO, DVec3::Z)]).collect()]);
    let base = polygon(5.0);
    assert_all(
        measures(&pyramid, DVec3::Z, 100.0),
        [base * 200.0 / 3.0, 3.0 * base, base / 4.0],
        1e-7,
    );
}

#[test]
fn a_slanted_cone_matches_its_closed_forms() {
    let axis = DVec3::new(1.0, 2.0, 2.0) / 3.0;
    let cone = HalfSpace::new(Boundary::Cone(0.75_f64.atan()), DVec3::ZERO, axis);
    let cone = solid(vec![vec![cone, plane(axis * 40.0, -axis)]]);
    assert_all(measures(&cone, axis, 20.0), [12_000.0 * PI, 2400.0 * PI, 225.0 * PI], 2e-3);
    // From its tip, only the rim shows.
    assert_near(drawn(&[cone], &from(-axis)).visible_length(), 0.06 * PI, 1e-3);
}

#[test]
fn cells_that_share_a_surface_have_no_seam() {
    let slanted = plane(DVec3::splat(47.0), DVec3::new(1.0, 0.3, 0.7));
    let round = HalfSpace::new(Boundary::Cylinder(0.03), DVec3::splat(0.05), DVec3::Y);
    for shared in [slanted, round] {
        let halves = [shared, -shared].map(|side| [cube(), vec![side]].concat());
        let whole = solid(halves.to_vec());
        assert_all(measures(&whole, DVec3::X, 50.0), [1e6, 6e4, 1e4], 1e-6);
        let (drawing, edge) = (drawn(&[whole], &from(DVec3::ONE)), 0.1 * (2.0_f64 / 3.0).sqrt());
        assert_near(drawing.visible_length(), 9.0 * edge, 1e-5);
        assert_near(drawing.hidden_length(), 3.0 * edge, 1e-5);
    }
}

#[test]
fn an_unbounded_or_empty_cell_is_an_error_that_says_so() {
    let rod = HalfSpace::new(Boundary::Cylinder(0.1), DVec3::ZERO, DVec3::X);
    let outside = -HalfSpace::new(Boundary::Ball(1.0), DVec3::ZERO, DVec3::ZERO);
    let cases = [
        (cube()[1..].to_vec(), "cell 2 is unbounded"),
        (vec![rod], "cell 2 is unbounded"),
        (vec![outside], "cell 2 is unbounded"),
        (Vec::new(), "cell 2 is unbounded"),
        ([cube(), vec![outside]].concat(), "cell 2 is empty"),
    ];
    for (cell, message) in cases {
        let meshed = meshed(Shape::Solid(Solid { cells: vec![cube(), cell] }), Resolution::DEFAULT);
        assert!(meshed.geometry.is_none());
        assert!(meshed.diagnostics[0].message.starts_with(message), "{:?}", meshed.diagnostics);
    }
}

#[test]
fn wrong_numbers_name_their_surface() {
    let wrong = [
        HalfSpace::new(Boundary::Ball(-1.0), DVec3::ZERO, DVec3::X),
        HalfSpace::new(Boundary::Cone(2.0), DVec3::ZERO, DVec3::X),
        HalfSpace::new(Boundary::Plane, DVec3::ZERO, DVec3::ZERO),
        HalfSpace::new(Boundary::Plane, DVec3::NAN, DVec3::X),
    ];
    for surface in wrong {
        let scene = Solid { cells: vec![[cube(), vec![surface]].concat()] }.scene(None);
        assert_eq!((scene.parts.len(), scene.diagnostics[0].code), (0, Code::BadGeometry));
        assert!(scene.diagnostics[0].message.starts_with("cell 1, surface 7: "));
    }
}
