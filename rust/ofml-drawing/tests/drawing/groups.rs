//! Bodies in groups give the lines that they give one by one.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DVec3};
use ofml_drawing::{
    Contours, DrawOptions, Drawing, Explosion, HiddenLines, Placed, Projection, Section, View,
    draw, draw_groups,
};
use ofml_mesh::Resolution;
use ofml_scene::Shape;
use proptest::prelude::*;

use crate::support::{body, moved};
use crate::{block, cube};

fn lengths(drawing: &Drawing) -> [f64; 4] {
    let length = |lines: &[Vec<glam::DVec2>]| -> f64 {
        lines.iter().flat_map(|line| line.windows(2)).map(|ends| ends[0].distance(ends[1])).sum()
    };
    let lines = &drawing.views[0].lines;
    [&lines.visible, &lines.hidden, &lines.contours, &lines.hatching].map(|lines| length(lines))
}

#[test]
fn copies_share_their_edges_and_hide_each_other() {
    // Two cubes side by side, and a third behind them that is higher by half.
    let places = [DVec3::ZERO, DVec3::X, DVec3::new(0.5, 0.5, -2.0)];
    let groups = places.map(|place| vec![moved(&cube(), place)]);
    let options = DrawOptions { views: vec![View::FRONT], ..DrawOptions::default() };
    let [visible, hidden, ..] = lengths(&draw_groups(&groups, &[], &options).unwrap());
    assert!((visible - (7.0 + 2.0)).abs() < 1e-9, "{visible}");
    assert!((hidden - 2.0).abs() < 1e-9, "{hidden}");
}

/// A top, a leg that passes through it, and a ball that does so too.
fn table() -> Vec<Placed> {
    let ball = body(Shape::Ellipsoid(DVec3::splat(0.2)), Resolution::new(0.1));
    vec![
        block([0.0, 0.5, 0.0], [1.0, 0.125, 0.5]),
        block([0.25, 0.0, 0.125], [0.125, 0.75, 0.125]),
        moved(&ball, DVec3::new(0.7, 0.61, 0.26)),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(96))]

    #[test]
    fn groups_change_no_length(
        places in prop::collection::vec((0..5, 0..2, 0..5, 0..5_usize), 2..7),
        view in 0..6_usize,
        extra in 0..6,
    ) {
        let table = table();
        let copy = |&(x, y, z, turn): &(i32, i32, i32, usize)| {
            let turn = [
                DAffine3::IDENTITY,
                DAffine3::IDENTITY,
                DAffine3::from_rotation_y(FRAC_PI_2),
                DAffine3::from_rotation_y(0.4),
                DAffine3::from_scale(DVec3::new(-1.0, 1.0, 1.0)),
            ][turn];
            let place = DAffine3::from_translation(glam::IVec3::new(x, y, z).as_dvec3() / 2.0) * turn;
            let placed = |part: &Placed| Placed { transform: place * part.transform, ..part.clone() };
            table.iter().map(placed).collect::<Vec<_>>()
        };
        let groups: Vec<_> = places.iter().map(copy).collect();
        let view = [
            View::ISO,
            View::FRONT,
            View::TOP,
            View::along(DVec3::new(0.3, 0.2, 1.0)),
            View { projection: Projection::cabinet(), ..View::FRONT },
            View { projection: Projection::Central(9.0), ..View::ISO },
        ][view];
        let mut options = DrawOptions { views: vec![view], ..DrawOptions::default() };
        match extra {
            0 => options.hidden = HiddenLines::Omitted,
            1 => options.contours = Some(Contours { normal: DVec3::Y, step: 0.25 }),
            2 => options.explosion = Explosion::new(0.5),
            3 => options.sections = Vec::from_iter(Section::new(DVec3::Z, 1.2)),
            _ => {}
        }
        let grouped = lengths(&draw_groups(&groups, &[], &options).unwrap());
        let single = lengths(&draw(&groups.concat(), &[], &options).unwrap());
        for (grouped, single) in grouped.into_iter().zip(single) {
            prop_assert!((grouped - single).abs() < 1e-4, "{grouped} and {single}");
        }
    }
}
