//! The metatypes of the sample catalogue.

use std::path::Path;

use ofml_catalog::Contact;

use super::*;

fn samples() -> Catalog {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../godot_project/catalog");
    Catalog::open(&root, Options::default()).unwrap()
}

#[test]
fn the_desk_keeps_its_finish_and_its_screen_at_another_width() {
    let catalog = samples();
    let mut desk = make(&catalog, "work_desk");
    set(&mut desk, "COLOUR=WALNUT HEIGHT=0.8 GScreen=SCREEN desk_screen_1/FABRIC=RUST GWidth=2000");
    assert_eq!(number(&desk), "DK-2000");
    let expected = ["WALNUT", "RUST", "1.8"];
    assert_eq!(
        ["COLOUR", "desk_screen_1/FABRIC", "desk_screen_1/WIDTH"].map(|key| value(&mut desk, key)),
        expected
    );
    assert_near(desk.children()[0].pose.translation, [0.1, 0.8, 0.01]);
    // 730 with 15 % for walnut and 40 for the height; 90 and 165 for each of 0.72 square metres.
    assert_eq!(total(&desk), Some(1088.3));
    assert_restores(&catalog, "work_desk", &mut desk);
}

#[test]
fn a_bench_gives_up_a_leg_to_its_neighbour() {
    let catalog = samples();
    let mut bench = make(&catalog, "team_bench");
    set(&mut bench, "METAL=WHITE");
    assert_eq!(children(&bench), ["SC-100", "BN-LEG", "BN-LEG"]);
    let contact = Contact { point: "DEMO_BENCH_L", other_point: "DEMO_BENCH_R", other: None };
    bench.metatype_mut().unwrap().meet(&[contact], 0.0, true);
    assert_eq!(children(&bench), ["SC-100", "BN-LEG"]);
    assert_eq!(value(&mut bench, "right_leg_1/METAL"), "WHITE");
    assert_restores(&catalog, "team_bench", &mut bench);
}

#[test]
fn a_meeting_table_has_a_place_for_each_seat() {
    let catalog = samples();
    let mut table = make(&catalog, "meeting_table");
    for (pairs, expected, seats) in
        [("", "MT-2400", 6), ("GSeats=8", "MT-3200", 8), ("GShape=ROUND", "MT-ROUND", 4)]
    {
        set(&mut table, pairs);
        let model = model(&catalog, &mut table);
        assert_eq!((number(&table), model.attach_points.len()), (expected, seats));
        assert_near(model.bounds.unwrap().min, [0.0; 3]);
    }
}
