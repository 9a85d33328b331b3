//! Which lines a view has.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec3};
use ofml_drawing::{DrawOptions, Explosion, HiddenLines, Placed, Projection, View, draw};
use ofml_scene::{Boolean, Code, Operand, Shape};

use crate::support::{body, moved};
use crate::{assert_near, block, cube, drawn, fine, from};

#[track_caller]
fn assert_lengths(bodies: &[Placed], options: &DrawOptions, expected: [f64; 2], share: f64) {
    let drawing = drawn(bodies, options);
    assert_near(drawing.visible_length(), expected[0], share);
    assert_near(drawing.hidden_length(), expected[1], share);
}

fn projected(projection: Projection) -> DrawOptions {
    DrawOptions { views: vec![View { projection, ..View::FRONT }], ..DrawOptions::default() }
}

#[test]
fn an_isometric_cube_has_nine_visible_and_three_hidden_edges() {
    let mirrored = Placed { transform: DAffine3::from_scale([-1.0, 1.0, 1.0].into()), ..cube() };
    for cube in [cube(), mirrored] {
        let lines = drawn(&[cube], &from(DVec3::ONE)).views.remove(0).lines;
        for (lines, count) in [(lines.visible, 9), (lines.hidden, 3)] {
            let edges: Vec<_> = lines.iter().flat_map(|line| line.windows(2)).collect();
            assert_eq!(edges.len(), count);
            edges
                .iter()
                .for_each(|e| assert_near(e[0].distance(e[1]), (2.0_f64 / 3.0).sqrt(), 1e-9));
        }
    }
}

#[test]
fn coincident_lines_count_once_and_visible_ones_win() {
    let row: Vec<_> = (0..5).map(|at| block([0.0, 0.0, -2.0 * f64::from(at)], [1.0; 3])).collect();
    assert_lengths(&row, &from(DVec3::Z), [4.0, 0.0], 1e-9);
    assert_lengths(&[cube(), block([0.5, 0.0, -2.0], [1.0; 3])], &from(DVec3::Z), [6.0, 1.0], 1e-9);
    let omitted = DrawOptions { hidden: HiddenLines::Omitted, ..from(DVec3::ONE) };
    assert_lengths(&[cube()], &omitted, [54f64.sqrt(), 0.0], 1e-9);
}

#[test]
fn a_thin_occluder_is_not_missed() {
    let blade = block([0.3, -1.0, 2.0], [2e-6, 3.0, 0.1]);
    assert_near(drawn(&[cube(), blade], &from(DVec3::Z)).hidden_length(), 4e-6, 1e-6);
}

#[test]
fn curved_faces_show_silhouettes_and_no_facets() {
    let ball = body(Shape::Ellipsoid(DVec3::ONE), ofml_mesh::Resolution::DEFAULT);
    assert_lengths(std::slice::from_ref(&ball), &from([0.3, 0.5, 1.0]), [TAU, 0.0], 1e-3);
    // From 3 radii away the circle of contact appears at 3 / √8 radii.
    let central = projected(Projection::Central(3.0));
    assert_lengths(&[ball], &central, [TAU * 3.0 / 8f64.sqrt(), 0.0], 1e-3);
    let rod = fine(Shape::Cylinder { length: 2.0, radius: 0.5 });
    assert_lengths(std::slice::from_ref(&rod), &from(DVec3::Z), [6.0, 0.0], 1e-9);
    // Two that overlap on one axis meet in no line but their rims.
    let longer = [moved(&rod, DVec3::Y), rod];
    assert_lengths(&longer, &from(DVec3::Z), [10.0, 0.0], 1e-9);
}

#[test]
fn a_facet_that_is_nearly_edge_on_costs_no_silhouette() {
    let rod = body(Shape::Cylinder { length: 1.0, radius: 0.002 }, ofml_mesh::Resolution::DEFAULT);
    // Of its 24 facets, one is turned towards the eye by a hundred-thousandth.
    let eye = glam::DVec2::from_angle(TAU / 48.0 + 1e-5);
    assert_lengths(&[rod], &from([eye.x, 0.0, eye.y]), [2.008, 0.0], 1e-4);
}

#[test]
fn a_seam_shows_between_two_bodies_but_not_within_one() {
    assert_lengths(&[cube(), block([1.0, 0.0, 0.0], [1.0; 3])], &from(DVec3::Z), [7.0, 0.0], 1e-9);
    let operand = |x| Operand {
        transform: DAffine3::from_translation(DVec3::X * x),
        shape: Shape::Block(DVec3::ONE),
    };
    let united = fine(Shape::Boolean(Boolean::Union, vec![operand(0.0), operand(1.0)]));
    assert_lengths(&[united], &from(DVec3::Z), [6.0, 0.0], 1e-9);
}

#[test]
fn bodies_that_pass_through_each_other_show_where() {
    let ball = body(Shape::Ellipsoid(DVec3::splat(0.25)), ofml_mesh::Resolution::DEFAULT);
    // The ball's middle is 0.15 below the top, which so cuts it in a circle of radius 0.2.
    let bodies = [cube(), moved(&ball, DVec3::new(0.5, 0.85, 0.5))];
    assert_lengths(&bodies, &from(DVec3::Y), [4.0 + 0.4 * PI, 0.5 * PI], 2e-3);
}

#[test]
fn oblique_and_central_cubes_match_their_constructions() {
    assert_lengths(&[cube()], &projected(Projection::cabinet()), [6.0 + 1.5, 2.0 + 0.5], 1e-9);
    assert_lengths(&[cube()], &projected(Projection::cavalier()), [9.0, 3.0], 1e-9);
    // The front is 1 from the eye, the picture 1.5 and the back 2.
    let (front, back) = (1.5, 0.75);
    let hidden = 4.0 * back + 4.0 * (front - back) / 2f64.sqrt();
    assert_lengths(&[cube()], &projected(Projection::Central(1.5)), [4.0 * front, hidden], 1e-9);
    let inside = draw(&[cube()], &[], &projected(Projection::Central(0.4))).unwrap_err();
    assert!(inside.message.contains("at least 0.505 m"), "{inside}");
}

#[test]
fn an_explosion_moves_bodies_from_the_middle() {
    let options = DrawOptions { explosion: Explosion::new(1.0), ..from(DVec3::Z) };
    let drawing = drawn(&[cube(), block([1.0, 0.0, 0.0], [1.0; 3])], &options);
    let bounds = drawing.bounds.unwrap();
    assert_eq!((bounds.min.x, bounds.max.x, drawing.visible_length()), (-0.5, 2.5, 8.0));
}

#[test]
fn the_number_of_threads_does_not_matter() {
    let rod = fine(Shape::Cylinder { length: 1.0, radius: 0.3 });
    let bodies: Vec<_> = (0..6).map(|at| moved(&rod, DVec3::splat(0.2 * f64::from(at)))).collect();
    let [one, many] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| drawn(&bodies, &from([1.0, 2.0, 3.0])).page.dxf())
    });
    assert!(one == many);
}

#[test]
fn a_heap_of_bodies_is_refused_and_a_row_is_not() {
    let ball = body(Shape::Ellipsoid(DVec3::splat(0.5)), ofml_mesh::Resolution::new(0.0));
    let row = |count: u32, step: f64| -> Vec<_> {
        (0..count).map(|number| moved(&ball, DVec3::X * step * f64::from(number))).collect()
    };
    assert_eq!(draw(&row(1000, 1e-4), &[], &from(DVec3::Z)).unwrap_err().code, Code::Limit);
    assert!(draw(&row(100, 0.9), &[], &from(DVec3::Z)).is_ok());
}
