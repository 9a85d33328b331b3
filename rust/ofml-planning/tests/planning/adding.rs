use glam::{DAffine3, DVec2, DVec3};
use ofml_planning::{Id, Opening, Planning, Reason, Side};

use crate::assert_near;
use crate::office::{add_room, add_row, article, block, planning, position, put, square, within};

fn add(planning: &mut Planning, name: &str) -> Id {
    planning.add_new("DK-1600", block(name, &[])).unwrap()
}

#[test]
fn without_a_neighbour_an_element_goes_right_or_into_the_next_row() {
    let mut open = planning();
    let desks = [(); 3].map(|()| add(&mut open, "desk"));
    assert_near(position(&open, desks[2]), [4.0, 0.0, 0.0]);
    assert_eq!(
        desks.map(|it| open.element(it).unwrap().name.clone()),
        ["DK-1600", "DK-1600_2", "DK-1600_3"]
    );

    let mut planning = within([5.0, 3.0, 2.5]);
    let desks = [(); 4].map(|()| add(&mut planning, "desk"));
    assert_near(position(&planning, desks[2]), [0.0, 0.0, 1.0]);
    assert_eq!(planning.add_new("D", block("desk", &[])).unwrap_err().reason, Reason::NoRoom);
    planning.remove(desks[1]).unwrap();
    let next = add(&mut planning, "desk");
    assert_near(position(&planning, next), [2.0, 0.0, 0.0]);
    assert_eq!(planning.element(next).unwrap().name, "DK-1600_2");
}

#[test]
fn nothing_is_added_under_a_table_even_if_collisions_are_allowed() {
    let mut planning = within([5.0, 3.0, 1.0]);
    planning.allows_collisions = true;
    add(&mut planning, "desk");
    let lamp = add(&mut planning, "lamp");
    assert_near(position(&planning, lamp), [2.0, 0.0, 0.0]);
}

#[test]
fn an_l_shaped_room_is_filled_inside_its_outline_however_it_is_turned() {
    for angle in [0.0, 0.7] {
        let turn = DAffine3::from_rotation_y(angle);
        let outline = [[2.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0], [0.0, 2.0], [2.0, 2.0]];
        let corners = outline.map(|[x, z]| turn.transform_point3(DVec3::new(x, 0.0, z)));
        let mut planning = planning();
        add_room(&mut planning, &corners.map(|it| [it.x, it.z]), &[]);
        let lamps = [(); 8].map(|()| add(&mut planning, "lamp"));
        let boxes = [(); 3].map(|()| add(&mut planning, "box"));
        for id in lamps.into_iter().chain(boxes) {
            let middle = planning.form(id).unwrap().bounds().unwrap().size() / 2.0;
            let middle = planning.place_of(id).unwrap().transform_point3(middle);
            let DVec3 { x, z, .. } = turn.inverse().transform_point3(middle);
            assert!((0.0..4.0).contains(&x) && (0.0..4.0).contains(&z) && (x > 2.0 || z > 2.0));
            assert_eq!(planning.find_collision(id), None);
        }
    }
}

#[test]
fn a_room_keeps_aisles_free_until_it_has_no_other_place() {
    let mut planning = planning();
    add_room(&mut planning, &[[0.0, 0.0], [2.0, 0.0], [2.0, 4.0], [0.0, 4.0]], &[]);
    for expected in [[0.0, 0.0, 0.0], [0.0, 0.0, 1.8], [0.0, 0.0, 2.8], [2.12, 0.0, -0.12]] {
        let desk = add(&mut planning, "desk");
        assert_near(position(&planning, desk), expected);
    }
}

#[test]
fn a_door_is_kept_free_on_both_sides_and_a_window_is_not() {
    let door = Opening { position: DVec2::ZERO, size: Opening::DOOR_SIZE };
    let window = Opening { position: DVec2::new(2.5, 0.8), size: DVec2::ONE };
    let mut planning = planning();
    let wall = add_room(&mut planning, &square(4.0), &[door, window])[0];
    let cabinet = add(&mut planning, "box");
    assert!((position(&planning, cabinet).x - 0.9).abs() < 1e-6);
    for (side, offset) in [(Side::Front, 0.5), (Side::Back, 2.5)] {
        let refusal = planning.place_at_wall(cabinet, wall, side, offset).unwrap_err();
        assert!(refusal.reason == Reason::Collision && refusal.message.contains("door"));
    }
    planning.place_at_wall(cabinet, wall, Side::Front, 2.5).unwrap();
    planning.move_to(cabinet, DVec3::new(0.1, 0.0, 0.91)).unwrap();
    let blocker = put(&mut planning, block("lamp", &[]), [0.4, 0.0, 0.4]);
    assert_eq!([blocker, wall].map(|it| planning.find_collision(it)), [Some(wall), Some(blocker)]);
}

#[test]
fn copies_keep_their_children_and_the_links_among_them() {
    let mut planning = planning();
    let desks = add_row(&mut planning, 3, [0.0; 3]);
    planning.select(desks[2], "", DVec3::ZERO).unwrap();
    let lamp = add(&mut planning, "lamp");
    let chosen = [desks[1], desks[2], lamp];
    assert_eq!(planning.duplicate(&chosen, DVec3::Z * 0.5).unwrap_err().reason, Reason::Collision);
    assert_eq!(planning.elements().len(), 4);

    let copies = planning.duplicate(&chosen, DVec3::Z * 2.0).unwrap();
    assert_near(position(&planning, copies[2]), [4.2, 0.7, 2.2]);
    let hosts: Vec<_> = copies.iter().map(|copy| planning.host(*copy)).collect();
    assert_eq!(hosts, [None, Some(copies[0]), Some(copies[1])]);
    assert_eq!(planning.elements().len(), 7);
}

#[test]
fn those_that_can_be_are_selected_and_a_removed_one_is_no_longer() {
    let mut planning = planning();
    let ids = ["Crate", "Pillar", "Chest"].map(|it| planning.add_new(it, article(it)).unwrap());
    assert_eq!(planning.select_many(&ids).unwrap_err().reason, Reason::Rule);
    assert_eq!(planning.remove(ids[1]).unwrap_err().reason, Reason::Rule);
    planning.remove(ids[2]).unwrap();
    assert_eq!(planning.selection().collect::<Vec<_>>(), [ids[0]]);
}

#[test]
fn a_room_is_filled_from_when_it_is_there_until_it_is_opened() {
    let mut planning = planning();
    add_room(&mut planning, &square(1.0), &[]);
    add(&mut planning, "box");
    let far = square(2.0).map(|[x, z]| [x, z + 10.0]);
    let walls = add_room(&mut planning, &far, &[]);
    let inside = add(&mut planning, "box");
    assert_near(position(&planning, inside), [0.0, 0.0, 10.0]);
    planning.move_to(walls[2], DVec3::new(2.0, 0.0, 20.0)).unwrap();
    let beside = add(&mut planning, "box");
    assert!(position(&planning, beside).x > 2.0);
}
