//! Cuts, hatching and contours.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec3};
use ofml_drawing::{Contours, DrawOptions, Scale, Section, draw};
use ofml_mesh::Resolution;
use ofml_scene::Shape;

use crate::support::{body, flange};
use crate::{assert_near, block, cube, drawn, fine, from};

fn plane(normal: impl Into<DVec3>, distance: f64) -> Section {
    Section::new(normal.into(), distance).unwrap()
}

fn length(lines: &[Vec<glam::DVec2>]) -> f64 {
    lines.iter().flat_map(|line| line.windows(2)).map(|ends| ends[0].distance(ends[1])).sum()
}

#[test]
fn a_cut_solid_stays_closed() {
    let half = plane([1.0, 1.0, 1.0], 1.5).cut(&cube().geometry, DAffine3::IDENTITY).unwrap();
    // The cut is a regular hexagon of side √½.
    assert_near(half.measure().volume, 0.5, 1e-12);
    assert_near(half.measure().area, 3.0 + 0.75 * 3f64.sqrt(), 1e-12);
    let half = plane(DVec3::X, 0.0).cut(&fine(flange()).geometry, DAffine3::IDENTITY).unwrap();
    assert_near(half.measure().volume, 202_500e-9 * PI, 1e-3);
    assert_eq!(plane(DVec3::X, 1.5).cut(&cube().geometry, DAffine3::IDENTITY), None);
}

#[test]
fn an_open_surface_gets_no_cap() {
    let sheet = fine(Shape::Polygon(vec![DVec3::ZERO, DVec3::X, DVec3::Y]));
    let options = DrawOptions { sections: vec![plane(DVec3::X, 0.5)], ..from(DVec3::Z) };
    let drawing = drawn(&[sheet], &options);
    assert_eq!(drawing.cut_area, 0.0);
    assert_near(drawing.visible_length(), 2.0 + 0.5f64.sqrt(), 1e-9);
}

#[test]
fn cut_faces_are_measured_once_true_and_projected() {
    let bodies = [cube(), block([0.5, 0.0, 0.0], [1.0; 3])];
    let drawing =
        drawn(&bodies, &DrawOptions { sections: vec![plane(DVec3::Z, 0.5)], ..from(DVec3::ONE) });
    assert_near(drawing.cut_area, 1.5, 1e-8);
    assert_near(drawing.section_area(), 1.5 / 3f64.sqrt(), 1e-8);
    let sections = vec![plane(DVec3::Z, 0.5), plane(DVec3::X, 0.25)];
    assert_near(
        drawn(&[cube()], &DrawOptions { sections, ..from(DVec3::ONE) }).cut_area,
        0.75,
        1e-8,
    );
}

#[test]
fn hatching_covers_what_is_cut_and_seen() {
    let (sections, scale) = (vec![plane(DVec3::Y, 0.025)], Scale::new(1.0));
    let above = DrawOptions { sections, scale, ..from(DVec3::Y) };
    let lines = drawn(&[fine(flange())], &above).views.remove(0).lines;
    // Lines that are 2 mm apart are together as long as the area, divided by that.
    assert_near(length(&lines.hatching), 10_400e-6 * PI / 0.002, 5e-3);
    let below = DrawOptions { views: from(DVec3::NEG_Y).views, ..above };
    assert!(drawn(&[fine(flange())], &below).views[0].lines.hatching.is_empty());
}

#[test]
fn contours_of_a_ball_are_its_circles_of_latitude() {
    let ball = [body(Shape::Ellipsoid(DVec3::ONE), Resolution::DEFAULT)];
    let stack = |step| DrawOptions {
        contours: Some(Contours { normal: DVec3::Y, step }),
        ..from(DVec3::Y)
    };
    // The equator is the silhouette, and the lower circles are hidden.
    let radii = [0.3_f64, 0.6, 0.9].map(|height| (1.0 - height * height).sqrt());
    let lines = drawn(&ball, &stack(0.3)).views.remove(0).lines;
    assert_near(length(&lines.contours), TAU * radii.iter().sum::<f64>(), 2e-3);
    assert!(draw(&ball, &[], &stack(1e-5)).unwrap_err().message.contains("at least 0.002000 m"));
}
