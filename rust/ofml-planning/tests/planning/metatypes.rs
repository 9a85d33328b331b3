//! Metatypes among their neighbours.

use std::f64::consts::FRAC_PI_2;
use std::path::Path;
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_catalog::{Catalog, Options, Terms};
use ofml_package::Memory;
use ofml_planning::plan::Plan;
use ofml_planning::{Factory, Id, Planning, Reason, Report};

use crate::office::{article, factory_of, position, text};
use crate::{assert_near, at};

const BLOCKS: &str = "\
T1;o1;;0;0;0;0;0;0;1 0.7 1 block;;;
T2;o1;;0;0;0;0;0;0;2 0.7 1 block;;;
BEND;o1;;0;0;0;0;0;0;1 0.7 1 block;;;
BOX;o1;;0;0;0;0;0;0;0.2 0.2 0.2 block;;;
";

/// Tops of one height join, and a bend turns the row to the front. A box sits on a top.
const TABLES: [(&str, &str); 8] = [
    (
        "types",
        "top;GWidth;chi;1;1;\ntop;GLevel;i;0;1;\ntop;GLoad;i;0;0;\nbend;GLevel;i;0;1;\nbox;GWeight;i;5;1;",
    ),
    ("articles", "top;;;T1;one;\ntop;;;T2;two;\nbend;;;BEND;;\nbox;;;BOX;;"),
    ("properties", "top;one;GWidth;1\ntop;two;GWidth;2"),
    ("children", "seat;;;BOX;;;;;;;;"),
    ("childmoving", "top;seat;;XT;MIN;0\ntop;seat;;XT;MAX;_GWidth - 0.2"),
    ("setup", "bend;NoInitCollCheck;1"),
    (
        "attpt",
        "top;r;R;;GWidth;0;0;0\ntop;l;L;;0;0;0;0\ntop;seat;CH;;0.1;0.7;0.1;0\nbend;l;L;;0;0;0;0\nbend;r;R;;1;0;1;-90",
    ),
    (
        "actions",
        "top;l;r;AP;GLevel == _GLevel\ntop;r;l;AP;GLevel == _GLevel\ntop;GWidth;;CON;;CON_AP;r;l\n\
         top;;;CH_ADD;;SET_PROP;GLoad;GLoad + _GWeight\ntop;;;CH_DEL;;SET_PROP;GLoad;GLoad - _GWeight",
    ),
];

fn planning_of(factory: Arc<Factory>) -> Planning {
    let mut planning = Planning::new();
    planning.set_factory(Some(factory));
    planning
}

fn tops() -> Planning {
    let blocks = Memory::default().with("acme/tops/1/odb3d.csv", BLOCKS);
    let add = |files: Memory, (name, rows)| files.with(&format!("acme/tops/1/go_{name}.csv"), rows);
    planning_of(factory_of(TABLES.into_iter().fold(blocks, add)))
}

fn sample_factory() -> Arc<Factory> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../godot_project/catalog");
    let catalog = Catalog::open(&root, Options::default()).unwrap();
    Arc::new(Factory::new(Arc::new(catalog), "en", Ok(Terms::default())))
}

/// Adds an article at a host, or else at a free place.
fn add(planning: &mut Planning, name: &str, host: Option<Id>) -> Id {
    planning.select_many(&Vec::from_iter(host)).unwrap();
    planning.add_new(name, article(name)).unwrap()
}

fn count(planning: &Planning, number: &str) -> u32 {
    let lines = planning.article_list().lines.into_iter();
    lines.filter(|line| &*line.number.base == number).map(|line| line.quantity).sum()
}

fn number_of(planning: &Planning, id: Id, key: &str) -> String {
    planning.article(id).unwrap().state().property(key).unwrap().text.clone()
}

#[test]
fn benches_share_their_legs_and_get_them_back() {
    let mut planning = planning_of(sample_factory());
    let first = add(&mut planning, "team_bench", None);
    planning.set_property(first, "GWidth", &1600.0.into()).unwrap();
    planning.set_property(first, "METAL", &"WHITE".into()).unwrap();
    let second = add(&mut planning, "team_bench", Some(first));
    let third = add(&mut planning, "team_bench", Some(second));
    assert_near(position(&planning, third) - position(&planning, first), [3.2, 0.0, 0.0]);
    assert_eq!(["BN-1600", "BN-LEG", "SC-100"].map(|number| count(&planning, number)), [3, 4, 3]);
    let list = planning.article_list();
    // Three tops at 830, four legs at 140, and three screens at 90 and 165 for each of 0.56 m².
    assert_eq!((list.lines.len(), list.totals.unwrap()["EUR"].to_string()), (3, "3597.20".into()));
    assert_eq!(planning.find_collision(second), None);
    let row = text(&mut planning);

    planning.remove(second).unwrap();
    assert_eq!(count(&planning, "BN-LEG"), 4);
    let gap = text(&mut planning);
    assert!(planning.undo());
    assert_eq!(text(&mut planning), row);
    assert!(planning.redo());
    assert_eq!(text(&mut planning), gap);

    // The one that fills the gap meets both, though it is attached to one.
    let filler = add(&mut planning, "team_bench", Some(first));
    assert_eq!(count(&planning, "BN-LEG"), 4);
    planning.move_to(filler, DVec3::new(0.0, 0.0, 9.0)).unwrap();
    assert_eq!(count(&planning, "BN-LEG"), 6);
    assert!(planning.undo());
    planning.set_property(first, "GWidth", &1200.0.into()).unwrap();
    assert_eq!(count(&planning, "BN-LEG"), 5, "the last bench is left behind");
}

#[test]
fn a_row_is_saved_copied_and_moved_by_a_script() {
    let factory = sample_factory();
    let mut planning = planning_of(factory.clone());
    let first = add(&mut planning, "team_bench", None);
    let second = add(&mut planning, "team_bench", Some(first));
    let saved = text(&mut planning);
    let mut opened = planning_of(factory.clone());
    opened.open(&Plan::parse(&saved, &Default::default()).unwrap());
    assert_eq!((count(&opened, "BN-LEG"), text(&mut opened)), (3, saved));

    planning.duplicate(&[first, second], DVec3::Z * 5.0).unwrap();
    assert_eq!(count(&planning, "BN-LEG"), 6);
    planning.duplicate(&[second], DVec3::Z * 10.0).unwrap();
    assert_eq!(count(&planning, "BN-LEG"), 8);

    let mut element = planning.element(second).unwrap().clone();
    element.pose = at(20.0, 0.0, 0.0);
    let article = planning.article(second).cloned();
    planning.report(second, Report { element, factory: Some(factory), article });
    planning.complete();
    assert_eq!(count(&planning, "BN-LEG"), 9);
}

#[test]
fn chairs_take_their_places() {
    let mut planning = planning_of(sample_factory());
    for (name, places) in [("work_desk", 1), ("team_bench", 2), ("meeting_table", 6)] {
        let table = add(&mut planning, name, None);
        planning.move_to(table, DVec3::new(0.0, 0.0, 10.0 * f64::from(places))).unwrap();
        for place in 0..=places {
            let chair =
                add(&mut planning, if place % 2 == 0 { "CH-100" } else { "TC-200" }, Some(table));
            assert_eq!(planning.host(chair), (place < places).then_some(table), "{name}");
        }
    }
}

#[test]
fn the_condition_of_a_pair_decides_who_joins() {
    let mut planning = tops();
    let [host, guest] = [(); 2].map(|()| add(&mut planning, "top", None));
    planning.move_to(guest, DVec3::Z * 5.0).unwrap();
    planning.set_property(guest, "GLevel", &1.0.into()).unwrap();
    assert_eq!(planning.attach(guest, host, "").unwrap_err().reason, Reason::NoPoint);
    planning.set_property(host, "GLevel", &1.0.into()).unwrap();
    planning.attach(guest, host, "").unwrap();
    assert_near(position(&planning, guest) - position(&planning, host), [1.0, 0.0, 0.0]);
}

#[test]
fn a_bend_turns_the_row_from_either_side() {
    let mut planning = tops();
    let bend = add(&mut planning, "bend", None);
    let top = add(&mut planning, "top", Some(bend));
    let seen_from_bend = |planning: &Planning| {
        planning.place_of(bend).unwrap().inverse() * planning.place_of(top).unwrap()
    };
    let expected = at(1.0, 0.0, 1.0) * DAffine3::from_rotation_y(-FRAC_PI_2);
    assert!(seen_from_bend(&planning).abs_diff_eq(expected, 1e-9));
    planning.place(top, at(9.0, 0.0, 9.0)).unwrap();
    planning.attach(bend, top, "l").unwrap();
    assert!(seen_from_bend(&planning).abs_diff_eq(expected, 1e-9));

    // It may overlap others, but not take a point that is met.
    let second = add(&mut planning, "bend", None);
    assert_eq!(planning.attach(second, bend, "r").unwrap_err().reason, Reason::NoPoint);
}

#[test]
fn con_ap_takes_a_loose_neighbour_along() {
    let mut planning = tops();
    let [left, right] = [(); 2].map(|()| add(&mut planning, "top", None));
    planning.place(left, at(5.0, 0.0, 5.0)).unwrap();
    planning.place(right, at(6.0, 0.0, 5.0)).unwrap();
    planning.set_property(left, "GWidth", &2.0.into()).unwrap();
    assert_near(position(&planning, right), [7.0, 0.0, 5.0]);
    planning.set_property(left, "GWidth", &1.0.into()).unwrap();
    assert_near(position(&planning, right), [6.0, 0.0, 5.0]);
}

#[test]
fn an_attached_child_is_heard_of_and_moves_within_its_limits() {
    let mut planning = tops();
    let top = add(&mut planning, "top", None);
    planning.place(top, at(5.0, 0.0, 5.0)).unwrap();
    let child = add(&mut planning, "box", Some(top));
    assert_eq!(
        (planning.element(child).unwrap().parent, number_of(&planning, top, "GLoad")),
        (top, "5".into())
    );
    planning.move_to(child, DVec3::new(9.0, 3.0, 9.0)).unwrap();
    assert_near(position(&planning, child), [5.8, 0.7, 5.1]);
    assert_eq!(number_of(&planning, top, "GLoad"), "5");
    planning.remove(child).unwrap();
    assert_eq!(number_of(&planning, top, "GLoad"), "0");
}
