//! The rows of `go_actions`.

use ofml_catalog::{Contact, Event};

use super::*;

fn with_points() -> Data {
    Data::new()
        .add("types", "desk1;GDepth;i;800;1;")
        .add("attpt", "desk1;vl1;L;;0;0;0;0\ndesk1;tr1;R;;GWidth*0.001;0;0;0")
}

fn contact(other: &Article) -> Contact<'_> {
    Contact { point: "vl1", other_point: "tr1", other: other.metatype() }
}

#[test]
fn insertion_and_removal_set_values_and_add_and_delete_children() {
    let data = with_points().add("children", "link2id;man;s1;S1SET0100;;0;0;0;0;0;0;").add(
        "actions",
        "desk1;vl1;tr1;INS;GDepth==_GDepth;SET_PROP;GConcat;both;concatLeft
         desk1;vl1;tr1;INS;GConcat != @NONE;ADD_CHILD;LINK2;link2id;
         desk1;vl1;tr1;INS;XIsInsObj == 1 && _XIsInsObj == 0;SET_PROP;GWidth;_GWidth;
         desk1;vl1;tr1;INS;;CON_PROP;GWidth;2;
         desk1;vl1;tr1;REM;GDepth==_GDepth && _GWidth / 1000 == 1;DEL_CHILD;LINK2;;
         desk1;vl1;tr1;REM;;SET_PROP;GConcat;@NONE;
         desk1;vl1;tr1;REM;;CON_PROP;GWidth;3;",
    );
    let data = data.add("texts", "concatLeft;en;Joined on the left");
    let [mut desk, mut neighbour] = [data.desk(), data.desk()];
    set(&mut neighbour, "GWidth=1200");
    desk.metatype_mut().unwrap().meet(&[contact(&neighbour)], 0.0, true);
    assert_eq!(
        (value(&mut desk, "GConcat"), children(&desk)),
        ("both".into(), vec!["S1SET0100".into()])
    );
    assert_eq!((number(&desk), total(&desk)), ("S1TA0120", Some(140.0)));
    assert!(desk.set_property("GWidth", &1000.0.into()).is_err());
    assert_eq!(
        desk.take_events(),
        [Event::Output { level: "MESSAGE".into(), text: "Joined on the left".into() }]
    );
    assert_restores(&data.open(), "desk1", &mut desk);

    // One that has been saved and loaded still knows whom it had met.
    let values = saved(&mut desk);
    let mut desk = data.desk();
    desk.restore(&values);
    desk.metatype_mut().unwrap().meet(&[contact(&neighbour)], 0.0, true);
    assert_eq!((desk.take_events(), saved(&mut desk)), (vec![], values));
    desk.metatype_mut().unwrap().meet(&[], 0.0, true);
    assert_eq!((value(&mut desk, "GConcat"), children(&desk)), ("NONE".into(), vec![]));
    set(&mut desk, "GWidth=1000 GDepth=900");
    desk.metatype_mut().unwrap().meet(&[contact(&neighbour)], 0.0, true);
    assert_eq!(children(&desk), [""; 0]);
}

#[test]
fn the_condition_of_a_pair_sees_the_neighbour() {
    let data = with_points().add("actions", "desk1;vl1;tr1;AP;GDepth==_GDepth;;;;");
    let [desk, mut neighbour] = [data.desk(), data.desk()];
    assert!(desk.metatype().unwrap().accepts(&contact(&neighbour), true));
    set(&mut neighbour, "GDepth=900");
    assert!(!desk.metatype().unwrap().accepts(&contact(&neighbour), true));
    assert!(!desk.metatype().unwrap().accepts(&contact(&data.make("S1SET0100")), true));
}

#[test]
fn creation_runs_its_actions_after_the_defaults() {
    let rows = "desk1;;;CREATE;;SET_PROP;GWidth;1200;\ndesk1;;;INI;GWidth == 1200;SET_PROP;GCableSet;@Set2;";
    let data = Data::new().add("actions", rows);
    let mut desk = data.desk();
    assert_eq!((number(&desk), children(&desk)), ("S1TA0120", vec!["S1SET0100".into()]));
    set(&mut desk, "GWidth=1000 GCableSet=NONE");
    assert_restores(&data.open(), "desk1", &mut desk);
}

#[test]
fn the_states_of_con_prop_lock_and_hide() {
    for (state, expected) in [(3, Some(false)), (2, Some(true)), (1, None), (0, None)] {
        let row = format!("desk1;GWidth, GHeightAdjust;;CON;;CON_PROP;GCableSet;{state};");
        let data = Data::new().add("actions", &row);
        let mut desk = data.desk();
        set(&mut desk, "GCableSet=Set2 GWidth=1200");
        assert_eq!(property(&mut desk, "GCableSet").map(|shown| shown.read_only), expected);
        assert_restores(&data.open(), "desk1", &mut desk);
    }
}

#[test]
fn a_change_reaches_the_children_of_a_key() {
    let data = Data::new()
        .replace("children", "S1SET0100", "S1AD0080")
        .add("childmoving", "desk1;set2;;XT;;")
        .add(
            "actions",
            "desk1;GWidth;set2;CON;GWidth > 1000 && _GWidth == 800;CH_PROP;GWidth;2 * _GWidth;
         desk1;GWidth;set2;CON;GWidth > 1000;CON_CH_PROP;GWidth;2;
         desk1;GWidth;set2;CON;GWidth > 1000;UPDATE_CH_POS;;;
         desk1;GWidth;set2;CON;GWidth == 1000;RECREATE_CH;;;",
        );
    let mut desk = data.desk();
    set(&mut desk, "GCableSet=Set2 set2_1/POS_X=3 GWidth=1200");
    assert_eq!(
        (children(&desk), value(&mut desk, "set2_1/POS_X")),
        (vec!["S1AD0160".into()], "0.2".into())
    );
    assert!(property(&mut desk, "set2_1/GWidth").unwrap().read_only);
    assert_restores(&data.open(), "desk1", &mut desk);
    set(&mut desk, "GWidth=1000");
    assert_eq!(children(&desk), ["S1AD0080"]);

    let mut written = data.desk();
    assert_eq!(written.restore(&values("GCableSet=Set2 GWidth=1200")), []);
    assert_eq!(children(&written), ["S1AD0160"], "a few written values set off the actions too");
}

#[test]
fn a_parent_hears_of_the_metatypes_that_come_and_go() {
    let data = Data::new().replace("children", "S1SET0100", "S1AD0080").add(
        "actions",
        "desk1;;;CH_ADD;_XChildID == @set2;SET_PROP;GConcat;@LEFT;
         desk1;;;CH_ADD;;CH_PROP;GWidth;1600;
         desk1;;;CH_DEL;_GWidth == 1600;SET_PROP;GConcat;@GONE;",
    );
    let mut desk = data.desk();
    set(&mut desk, "GCableSet=Set2");
    assert_eq!(
        (value(&mut desk, "GConcat"), children(&desk)),
        ("LEFT".into(), vec!["S1AD0160".into()])
    );
    set(&mut desk, "GCableSet=NONE");
    assert_eq!(value(&mut desk, "GConcat"), "GONE");
}

#[test]
fn con_ap_names_the_neighbours_that_are_to_follow() {
    let data = Data::new()
        .add("attpt", "desk1;APR;R;;0;0;0;0")
        .add("actions", "desk1;GWidth;;CON;;CON_AP;APR;APL;");
    let desk = data.desk();
    assert!(
        desk.metatype().unwrap().pulls("APR", "APL")
            && !desk.metatype().unwrap().pulls("APL", "APR")
    );
}

#[test]
fn conditions_see_the_height() {
    let data = Data::new().replace("children", "90; 0;", "90; 0;XHeight > 0.5");
    let mut desk = data.desk();
    set(&mut desk, "GCableSet=Set2");
    assert_eq!(children(&desk), [""; 0]);
    desk.metatype_mut().unwrap().meet(&[], 0.74, true);
    assert_eq!(children(&desk), ["S1SET0100"]);
    assert_restores(&data.open(), "desk1", &mut desk);
}

#[test]
fn ini_runs_again_when_the_last_neighbour_has_gone() {
    let rows = "desk1;;;INI;;SET_PROP;GConcat;@ALONE;\ndesk1;vl1;tr1;INS;;SET_PROP;GConcat;@LEFT;";
    let data = with_points().add("actions", rows);
    let [mut desk, neighbour] = [data.desk(), data.desk()];
    for (contacts, expected) in
        [(&[][..], "ALONE"), (&[contact(&neighbour)], "LEFT"), (&[], "ALONE")]
    {
        desk.metatype_mut().unwrap().meet(contacts, 0.0, false);
        assert_eq!(value(&mut desk, "GConcat"), expected);
    }
}
