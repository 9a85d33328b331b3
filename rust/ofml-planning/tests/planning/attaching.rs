use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DVec3};
use ofml_planning::{Conflict, Element, Guest, Space};
use ofml_scene::{AttachMode, AttachPoint, Bounds, Opposite};

use crate::{assert_near, at, block, element};

fn point(name: &str, x: f64, direction: &str, rotation: f64) -> AttachPoint {
    let (name, direction) = (name.into(), direction.into());
    let mode = AttachMode::Sibling;
    AttachPoint { name, position: DVec3::X * x, direction, rotation, mode, standard: false }
}

/// A top of 2 m by 1 m with a point at each rear corner.
fn desk(turn_at_right: f64, wanted_direction: &str) -> Element {
    let mut scene = block(2.0, 0.7, 1.0);
    let opposite = |name: &str, direction: &str, own: &str| Opposite {
        name: name.into(),
        direction: direction.into(),
        own_points: vec![own.into()],
    };
    scene.attachments.standard.names.clear();
    scene.attachments.points = vec![point("R", 2.0, "R", turn_at_right), point("L", 0.0, "L", 0.0)];
    scene.attachments.opposites =
        vec![opposite("R", wanted_direction, "L"), opposite("L", "", "R")];
    element(&scene)
}

fn row<'a>(element: &'a Element, places: &[f64]) -> Space<'a> {
    let elements = places.iter().map(|&x| element.at(at(x, 0.0, 0.0))).collect();
    Space { elements, ..Space::default() }
}

#[test]
fn the_first_free_point_is_taken() {
    let desk = desk(0.0, "R");
    let place = |others| row(&desk, others).attach(0, &(&desk).into(), |_| true);
    assert_near(place(&[0.0]).unwrap().pose.translation, [2.0, 0.0, 0.0]);
    assert_near(place(&[0.0, 2.0]).unwrap().pose.translation, [-2.0, 0.0, 0.0]);
    assert_eq!(place(&[0.0, 2.0, -3.0]), Err(Some(Conflict::Collision(1))));
}

#[test]
fn a_point_turns_the_guest_counter_clockwise() {
    let desk = desk(FRAC_PI_2, "R");
    let joining = row(&desk, &[0.0]).attach(0, &(&desk).into(), |_| true).unwrap();
    assert_near(joining.pose.transform_point3(DVec3::X), [2.0, 0.0, -1.0]);
}

#[test]
fn directions_must_agree_unless_one_is_empty() {
    for (direction, expected) in [("R", "R"), ("", "R"), ("T", "L")] {
        let desk = desk(0.0, direction);
        assert_eq!(desk.at(DAffine3::IDENTITY).joinings(&desk)[0].point, expected);
    }
}

#[test]
fn standard_points_go_to_the_right_and_line_up_at_the_back() {
    let (host, guest) = (element(&block(1.0, 1.0, 1.0)), element(&block(0.5, 0.5, 0.5)));
    let joinings = host.at(DAffine3::IDENTITY).joinings(&guest);
    let pairs: Vec<_> = joinings.iter().map(|own| [&*own.point, &*own.own_point]).collect();
    assert_eq!(pairs[..4], [["RBB", "LBB"], ["RBC", "LBC"], ["RBF", "LBF"], ["LBB", "RBB"]]);
    assert_near(joinings[0].pose.translation, [1.0, 0.0, 0.0]);
    let on_top = joinings.iter().find(|own| own.direction == "T").unwrap();
    assert_near(on_top.pose.translation, [0.25, 1.0, 0.25]);
    assert_eq!(row(&host, &[0.0]).attach(0, &(&desk(0.0, "")).into(), |_| true), Err(None));
}

#[test]
fn the_border_and_what_a_guest_carries_count() {
    let (desk, lamp) = (desk(0.0, "R"), element(&block(0.1, 0.5, 0.1)));
    let border = Some(Bounds { min: DVec3::ZERO, max: DVec3::new(4.0, 1.0, 1.0) });
    let space = Space { border, ..row(&desk, &[0.0]) };
    assert_eq!(space.conflict(&(&desk).into(), at(2.0, 0.0, 0.0)), None);
    assert_eq!(space.conflict(&(&desk).into(), at(2.01, 0.0, 0.0)), Some(Conflict::Border));
    let laden = Guest { element: &desk, carried: vec![lamp.at(at(0.0, 0.7, 0.0))] };
    assert_eq!(space.conflict(&laden, at(2.0, 0.0, 0.0)), Some(Conflict::Border));
}

#[test]
fn a_drag_snaps_to_the_nearest_free_point_in_reach() {
    let desk = desk(0.0, "R");
    let space = row(&desk, &[0.0, 2.0]);
    let snap = |x, reach| space.nearest_snap(&(&desk).into(), at(x, 0.0, 0.1), reach, |_| true);
    assert_near(snap(2.2, 5.0).unwrap().joining.pose.translation, [4.0, 0.0, 0.0]);
    assert_eq!(snap(-1.8, 0.3).unwrap().host, 0);
    assert_eq!(snap(2.2, 0.3), None);
}

#[test]
fn without_a_neighbour_a_guest_goes_right_and_then_into_the_next_row() {
    let desk = desk(0.0, "R");
    let mut space = row(&desk, &[0.0, 2.0]);
    assert_near(space.vacancy(&(&desk).into()).unwrap().translation, [4.0, 0.0, 0.0]);
    space.border = Some(Bounds { min: DVec3::ZERO, max: DVec3::new(5.0, 3.0, 2.0) });
    assert_near(space.vacancy(&(&desk).into()).unwrap().translation, [0.0, 0.0, 1.0]);
    space.border = Some(Bounds { min: DVec3::ZERO, max: DVec3::new(5.0, 3.0, 1.5) });
    assert_eq!(space.vacancy(&(&desk).into()), None);
}
