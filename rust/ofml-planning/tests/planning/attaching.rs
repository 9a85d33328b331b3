use glam::{DAffine3, DVec3};
use ofml_planning::{Id, Reason};

use crate::office::{add_row, article, block, planning, position, put, put_below, within};
use crate::{assert_near, at, cuboid, form};

const AWAY: [f64; 3] = [0.0, 0.0, 9.0];

#[test]
fn the_first_free_point_is_taken() {
    let mut planning = planning();
    let host = put(&mut planning, block("desk", &[]), [0.0; 3]);
    let guests = [(); 3].map(|()| put(&mut planning, block("desk", &[]), AWAY));
    planning.attach(guests[0], host, "").unwrap();
    planning.attach(guests[1], host, "").unwrap();
    assert_near(position(&planning, guests[0]), [2.0, 0.0, 0.0]);
    assert_near(position(&planning, guests[1]), [-2.0, 0.0, 0.0]);
    assert_eq!(planning.attach(guests[2], host, "").unwrap_err().reason, Reason::NoPoint);

    put(&mut planning, block("box", &[]), [5.0, 0.0, 0.0]);
    assert_eq!(planning.attach(guests[2], guests[0], "R").unwrap_err().reason, Reason::Collision);
    assert_near(position(&planning, guests[2]), AWAY);
}

#[test]
fn a_point_turns_the_guest_counter_clockwise() {
    let mut planning = planning();
    let corner = put(&mut planning, block("corner", &[]), [0.0; 3]);
    let desk = put(&mut planning, block("desk", &[]), AWAY);
    planning.attach(desk, corner, "").unwrap();
    assert_near(planning.place_of(desk).unwrap().transform_point3(DVec3::X), [1.0, 0.0, -1.0]);
}

#[test]
fn directions_must_agree_unless_one_is_empty() {
    use ofml_scene::{AttachMode, AttachPoint, Opposite};
    for (wanted, fits) in [("R", true), ("", true), ("T", false)] {
        let mut scene = cuboid(1.0, 1.0, 1.0);
        scene.attachments.standard.names.clear();
        scene.attachments.points = vec![AttachPoint {
            name: "A".into(),
            position: DVec3::X,
            direction: "R".into(),
            rotation: 0.0,
            mode: AttachMode::Sibling,
            standard: false,
        }];
        scene.attachments.opposites = vec![Opposite {
            name: "A".into(),
            direction: wanted.into(),
            own_points: vec!["A".into()],
        }];
        let form = form(&scene);
        assert_eq!(form.at(DAffine3::IDENTITY).joinings(&form).len(), usize::from(fits));
    }
}

#[test]
fn standard_points_go_to_the_right_and_line_up_at_the_back() {
    let host = form(&cuboid(1.0, 1.0, 1.0));
    let joinings = host.at(DAffine3::IDENTITY).joinings(&form(&cuboid(0.5, 0.5, 0.5)));
    let pairs: Vec<_> = joinings.iter().map(|it| [&*it.point, &*it.own_point]).collect();
    assert_eq!(pairs[..4], [["RBB", "LBB"], ["RBC", "LBC"], ["RBF", "LBF"], ["LBB", "RBB"]]);
    assert_near(joinings[0].pose.translation, [1.0, 0.0, 0.0]);
    let on_top = joinings.iter().find(|joining| joining.direction == "T").unwrap();
    assert_near(on_top.pose.translation, [0.25, 1.0, 0.25]);
}

#[test]
fn the_border_and_what_an_element_carries_count() {
    let mut planning = within([4.0, 1.0, 1.0]);
    let desk = put(&mut planning, block("desk", &[]), [0.0; 3]);
    planning.move_to(desk, DVec3::X * 2.0).unwrap();
    assert_eq!(planning.move_to(desk, DVec3::X * 2.01).unwrap_err().reason, Reason::Border);
    put_below(&mut planning, desk, block("lamp", &[]), at(-0.1, 0.0, 0.0));
    assert_eq!(planning.move_to(desk, DVec3::ZERO).unwrap_err().reason, Reason::Border);
}

#[test]
fn a_drag_snaps_to_the_nearest_free_point_in_reach() {
    let mut planning = planning();
    let desks = add_row(&mut planning, 2, [0.0; 3]);
    let dragged = put(&mut planning, block("desk", &[]), AWAY);
    let mut snap = |x, reach| planning.find_snap(dragged, at(x, 0.0, 0.1), reach);
    assert_near(snap(2.2, 5.0).unwrap().joining.pose.translation, [4.0, 0.0, 0.0]);
    assert_near(snap(2.2, f64::INFINITY).unwrap().joining.pose.translation, [4.0, 0.0, 0.0]);
    assert_eq!(snap(-1.8, 0.3).unwrap().host, desks[0]);
    assert_eq!([snap(2.2, 0.3), snap(2.2, f64::NAN), snap(f64::NAN, 1.0)], [None, None, None]);
}

#[test]
fn a_row_moves_as_one_and_a_single_move_parts_it() {
    let mut planning = planning();
    let desks = add_row(&mut planning, 3, [0.0; 3]);
    planning.move_row(desks[1], DVec3::new(3.0, 0.0, 0.5)).unwrap();
    assert_near(position(&planning, desks[0]), [1.0, 0.0, 0.5]);
    assert_eq!(planning.host(desks[2]), Some(desks[1]));
    put(&mut planning, block("box", &[]), [7.5, 0.0, 0.5]);
    let refusal = planning.move_row(desks[0], DVec3::new(2.0, 0.0, 0.5)).unwrap_err();
    assert_eq!(refusal.reason, Reason::Collision);
    planning.move_to(desks[2], DVec3::from(AWAY)).unwrap();
    assert_eq!((planning.host(desks[2]), planning.row(desks[0]).len()), (None, 2));
}

#[test]
fn links_hold_and_neighbours_only_touch_at_twenty_kilometres() {
    let mut planning = planning();
    let turned = at(20_000.3, 0.0, -20_000.7) * DAffine3::from_rotation_y(0.4);
    let mut desks = vec![put_below(&mut planning, Id::ROOT, block("desk", &[]), turned)];
    for _ in 0..8 {
        let desk = put(&mut planning, block("desk", &[("W", 1.37)]), AWAY);
        planning.attach(desk, desks[desks.len() - 1], "R").unwrap();
        desks.push(desk);
    }
    // A file has 32 bits.
    let plan = planning.to_plan().unwrap();
    planning.open(&plan);
    let desks = planning.elements();
    assert_eq!(planning.row(desks[0]).len(), 9);
    assert!(desks.iter().all(|desk| planning.find_collision(*desk).is_none()));
}

#[test]
fn a_class_sees_the_values_of_its_elements_and_forgets_one_that_is_gone() {
    let mut planning = planning();
    let stack = put(&mut planning, article("Stack"), [0.0; 3]);
    let crates = [(); 3].map(|()| put(&mut planning, article("Crate"), AWAY));
    planning.set_property(crates[0], "Height", &0.2.into()).unwrap();
    planning.attach(crates[0], stack, "").unwrap();
    planning.attach(crates[1], stack, "").unwrap();
    assert_near(position(&planning, crates[1]), [0.0, 1.2, 0.0]);
    assert_eq!(planning.attach(crates[2], stack, "").unwrap_err().reason, Reason::Rule);

    planning.report_gone(crates[1]);
    planning.attach(crates[2], stack, "").unwrap();
    assert_near(position(&planning, crates[2]), [0.0, 1.2, 0.0]);
}
