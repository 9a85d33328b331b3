use glam::{DAffine3, DVec3};
use ofml_mesh::Mesh;
use ofml_planning::{cast_ray, convex_hull};
use ofml_scene::Shape;
use proptest::prelude::*;

use crate::{assert_near, at, cuboid, form, mesh, scene};

proptest! {
    /// On a grid, flush faces and shared edges are the rule and not the exception.
    #[test]
    fn boxes_collide_if_their_insides_meet(
        [a, b] in [[1..4_i32, 1..4, 1..4], [1..4, 1..4, 1..4]],
        offset in [-3..4_i32, -3..4, -3..4],
        turn in 0.0..6.3_f64,
    ) {
        let metres = |cells: [i32; 3]| DVec3::from_array(cells.map(f64::from)) * 0.2;
        let solid = |cells| form(&scene([(Shape::Block(metres(cells)), DAffine3::IDENTITY)]));
        let (one, other) = (solid(a), solid(b));
        let frame = at(3.0, 1.0, -2.0) * DAffine3::from_rotation_y(turn);
        let (one, other) =
            (one.at(frame), other.at(frame * DAffine3::from_translation(metres(offset))));
        let expected = (0..3).all(|axis| offset[axis] < a[axis] && offset[axis] + b[axis] > 0);
        prop_assert_eq!(one.collides(&other), expected);
        prop_assert_eq!(other.collides(&one), expected);
    }

    #[test]
    fn balls_collide_by_their_distance_and_not_by_their_boxes(angle in 0.0..6.3_f64) {
        let ball = form(&scene([(Shape::Ellipsoid(DVec3::splat(0.05)), DAffine3::IDENTITY)]));
        let apart = |distance: f64| ball.at(at(angle.cos() * distance, 0.0, angle.sin() * distance));
        prop_assert!(apart(0.0).collides(&apart(0.095)));
        prop_assert!(!apart(0.0).collides(&apart(0.1)));
    }
}

#[test]
fn a_millimetre_of_overlap_collides() {
    let cube = form(&cuboid(1.0, 1.0, 1.0));
    assert!(cube.at(at(0.0, 0.0, 0.0)).collides(&cube.at(at(0.999, 0.0, 0.0))));
    assert!(!cube.at(at(0.0, 0.0, 0.0)).collides(&cube.at(at(0.9999, 0.0, 0.0))));
}

#[test]
fn a_body_fits_into_the_opening_of_another() {
    let frame = Shape::Frame { size: DVec3::ONE, thickness: 0.1 };
    let (frame, plug) = (form(&scene([(frame, DAffine3::IDENTITY)])), form(&cuboid(0.8, 0.8, 1.0)));
    assert!(!frame.at(DAffine3::IDENTITY).collides(&plug.at(at(0.1, 0.1, 0.0))));
    assert!(frame.at(DAffine3::IDENTITY).collides(&plug.at(at(0.11, 0.1, 0.0))));
}

#[test]
fn hidden_parts_and_those_without_collision_are_passed_through() {
    let (mut hidden, mut ghost) = (cuboid(1.0, 1.0, 1.0), cuboid(1.0, 1.0, 1.0));
    let cube = form(&hidden);
    (hidden.parts[0].visible, ghost.parts[0].attributes.collides) = (false, false);
    for other in [hidden, ghost] {
        assert!(!cube.at(DAffine3::IDENTITY).collides(&form(&other).at(DAffine3::IDENTITY)));
    }
}

#[test]
fn a_ray_meets_the_nearest_face() {
    let cube = mesh(&cuboid(1.0, 1.0, 1.0).parts[0]);
    let frame = DAffine3::from_rotation_y(90_f64.to_radians());
    let hit = cast_ray(&cube, frame, [DVec3::new(5.0, 0.5, -0.3), DVec3::NEG_X]).unwrap();
    assert!((hit.distance - 4.0).abs() < 1e-9);
    assert_near(hit.normal, [1.0, 0.0, 0.0]);
    assert_eq!(cast_ray(&cube, frame, [DVec3::new(5.0, 0.5, 0.3), DVec3::NEG_X]), None);
}

#[test]
fn the_hull_of_a_frame_is_its_box() {
    let frame = scene([(Shape::Frame { size: DVec3::ONE, thickness: 0.1 }, DAffine3::IDENTITY)]);
    let hull = convex_hull(&mesh(&frame.parts[0]));
    let is_corner = |point: &&DVec3| point.abs_diff_eq(point.round(), 1e-9);
    assert_eq!(hull.iter().filter(is_corner).count(), 8);
}

#[test]
fn the_hull_of_a_dense_mesh_has_few_corners_and_nearly_its_reach() {
    let turn = |step: u32| f64::from(step) * std::f64::consts::TAU / 160.0;
    let on_ball = |at: u32| DVec3::X.rotate_z(turn(at / 160) / 2.0).rotate_x(turn(at % 160));
    let radii = DVec3::new(2.0, 0.1, 0.5);
    let positions = (0..161 * 160).map(|at| on_ball(at) * radii).collect();
    let triangles = (0..160 * 160 - 1).map(|at| [at, at + 1, at + 160]).collect();
    let hull = convex_hull(&Mesh { positions, triangles, ..Mesh::default() }.into());
    assert!(hull.len() <= 256);
    for direction in (0..160 * 160).step_by(97).map(on_ball) {
        let reach = hull.iter().map(|corner| (*corner / radii).dot(direction)).fold(0.0, f64::max);
        assert!((0.98..1.0 + 1e-9).contains(&reach), "{reach} along {direction}");
    }
}
