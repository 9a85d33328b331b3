use glam::{DAffine3, DVec3};
use ofml_planning::{Id, Planning, Reason, Refusal};
use ofml_scene::Value;

use crate::office::{
    add_room, add_row, article, block, planning, position, put, put_below, square, text, within,
};
use crate::{assert_near, at};

fn set(planning: &mut Planning, id: Id, key: &str, value: f64) -> Result<(), Refusal> {
    planning.set_parameter(id, key, Some(&value.into()))
}

#[test]
fn what_grows_into_a_wall_shifts_back_or_is_refused() {
    let mut planning = planning();
    add_room(&mut planning, &square(4.0), &[]);
    let sofa = put(&mut planning, article("Crate"), [1.8, 0.0, 1.0]);
    planning.set_property(sofa, "Width", &2.8.into()).unwrap();
    assert_near(position(&planning, sofa), [1.2, 0.0, 1.0]);

    let before = text(&mut planning);
    let refusal = planning.set_property(sofa, "Width", &4.1.into()).unwrap_err();
    assert_eq!(refusal.reason, Reason::Collision);
    assert_eq!(text(&mut planning), before);
    let state = planning.article(sofa).unwrap().state();
    assert_eq!(state.property("Width").unwrap().value, Some(2.8.into()));
}

#[test]
fn the_shift_follows_a_turned_room() {
    let mut planning = planning();
    let turn = DAffine3::from_rotation_y(0.5);
    let corner = |[x, z]: [f64; 2]| turn.transform_point3(DVec3::new(x, 0.0, z));
    add_room(&mut planning, &square(4.0).map(corner).map(|it| [it.x, it.z]), &[]);
    let sofa = put_below(&mut planning, Id::ROOT, block("box", &[]), turn * at(1.8, 0.0, 1.0));
    set(&mut planning, sofa, "W", 2.8).unwrap();
    assert_near(position(&planning, sofa), corner([1.2, 1.0]).to_array());
}

#[test]
fn nothing_gets_room_by_passing_through_a_wall() {
    let mut planning = planning();
    add_room(&mut planning, &square(4.0), &[]);
    let small = put(&mut planning, block("box", &[("W", 0.2)]), [3.8, 0.0, 1.0]);
    set(&mut planning, small, "W", 3.0).unwrap();
    assert_near(position(&planning, small), [1.0, 0.0, 1.0]);

    let host = put(&mut planning, block("box", &[("W", 0.5)]), [0.0, 0.0, 3.0]);
    let follower = put(&mut planning, block("box", &[("W", 0.2)]), [9.0; 3]);
    planning.attach(follower, host, "RBB").unwrap();
    assert_eq!(set(&mut planning, host, "W", 3.9).unwrap_err().reason, Reason::Collision);
}

#[test]
fn a_row_grows_and_shifts_as_one() {
    let mut planning = within([7.0, 3.0, 1.0]);
    let desks = add_row(&mut planning, 3, [0.5, 0.0, 0.0]);
    set(&mut planning, desks[1], "W", 2.8).unwrap();
    for (desk, x) in desks.iter().zip([0.2, 2.2, 5.0]) {
        assert_near(position(&planning, *desk), [x, 0.0, 0.0]);
    }
    assert_eq!(set(&mut planning, desks[0], "W", 2.3).unwrap_err().reason, Reason::Border);
    planning.undo();
    assert_near(position(&planning, desks[2]), [4.5, 0.0, 0.0]);
}

#[test]
fn what_its_class_holds_in_place_does_not_shift() {
    let mut planning = within([3.0, 3.0, 1.0]);
    let pillar = put(&mut planning, article("Pillar"), [2.0, 0.0, 0.0]);
    let refusal = planning.set_property(pillar, "Width", &1.5.into()).unwrap_err();
    assert_eq!(refusal.reason, Reason::Border);
}

#[test]
fn what_collides_already_may_move_out_and_not_further_in() {
    let mut planning = planning();
    add_room(&mut planning, &square(4.0), &[]);
    let sofa = put(&mut planning, block("box", &[("W", 2.8)]), [1.8, 0.0, 1.0]);
    let mut move_to = |x| planning.move_to(sofa, DVec3::new(x, 0.0, 1.0));
    assert_eq!(move_to(1.9).unwrap_err().reason, Reason::Collision);
    for x in [1.7, 1.5, 1.3, 1.0] {
        move_to(x).unwrap();
    }
    assert_eq!(move_to(1.3).unwrap_err().reason, Reason::Collision);

    let mostly_outside = put(&mut planning, block("box", &[("W", 2.0)]), [3.6, 0.0, 2.5]);
    for x in [3.5, 3.0, 2.5, 2.0] {
        planning.move_to(mostly_outside, DVec3::new(x, 0.0, 2.5)).unwrap();
    }
}

#[test]
fn what_stands_on_a_surface_rises_and_sinks_with_it() {
    let mut planning = planning();
    let desk = put(&mut planning, block("desk", &[]), [0.0; 3]);
    let small = || block("box", &[("W", 0.2), ("H", 0.2), ("D", 0.2)]);
    let lamp = put(&mut planning, block("lamp", &[]), [9.0; 3]);
    planning.attach(lamp, desk, "").unwrap();
    let child = put_below(&mut planning, desk, small(), at(0.6, 0.7, 0.5));
    let sibling = put(&mut planning, small(), [1.5, 0.7, 0.5]);
    let stacked = put(&mut planning, small(), [1.5, 0.9, 0.5]);
    let beneath = put(&mut planning, small(), [1.0, 0.0, 0.5]);
    let hanging = put(&mut planning, small(), [1.0, 2.0, 0.5]);
    for height in [1.1, 0.6] {
        set(&mut planning, desk, "H", height).unwrap();
        let heights =
            [lamp, child, sibling, stacked, beneath, hanging].map(|it| position(&planning, it).y);
        let expected = [height, height, height, height + 0.2, 0.0, 2.0];
        assert!(heights.iter().zip(expected).all(|(y, to)| (y - to).abs() < 1e-9), "{heights:?}");
    }
    assert_eq!(set(&mut planning, desk, "H", 0.2).unwrap_err().reason, Reason::Collision);
}

#[test]
fn a_value_is_set_on_all_that_take_it_as_one_step() {
    let mut planning = planning();
    let kinds = [article("Crate"), article("Chest"), block("box", &[]), article("Crate")];
    let ids = kinds.map(|content| planning.add_new("E", content).unwrap());
    let before = text(&mut planning);
    let (takers, refusal) = planning.set_property_on(&ids, "Finish", &Value::Symbol("INK".into()));
    assert_eq!((takers, refusal.unwrap().reason), (vec![ids[0], ids[3]], Reason::Value));
    planning.undo();
    assert_eq!(text(&mut planning), before);
}

#[test]
fn a_replaced_article_keeps_the_values_that_fit() {
    let mut planning = planning();
    let id = planning.add_new("E", article("Crate")).unwrap();
    let value =
        |planning: &Planning, key| planning.article(id)?.state().property(key)?.value.clone();
    planning.set_property(id, "Width", &1.5.into()).unwrap();
    planning.set_property(id, "Finish", &Value::Symbol("INK".into())).unwrap();
    assert_eq!(planning.replace_article(id, "Nothing").unwrap_err().reason, Reason::Unknown);
    planning.replace_article(id, "Chest").unwrap();
    assert_eq!(value(&planning, "Width"), Some(1.5.into()));
    assert_eq!(value(&planning, "Finish"), Some(Value::Symbol("OAK".into())));
    assert!(planning.unused_values().is_empty());
    planning.undo();
    assert_eq!(value(&planning, "Finish"), Some(Value::Symbol("INK".into())));
}
