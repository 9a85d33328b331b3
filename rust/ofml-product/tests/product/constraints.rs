//! Constraints and value combination tables: OCD section 2.21 and appendix B.

use crate::harness::*;

/// The two spellings of one table in section 2.21.
const TABLES: [&str; 2] = [
    "1;GROUP;A\n1;BODY;F001\n2;GROUP;A\n2;BODY;F002\n3;GROUP;B\n3;BODY;F002\n4;GROUP;B\n4;BODY;F003",
    "1;GROUP;A\n1;BODY;F001\n1;BODY;F002\n2;GROUP;B\n2;BODY;F002\n2;BODY;F003",
];

const COLOURS: &str = "F001 F002 F003 F004";

fn cupboard(body: &str) -> Data {
    Data::default().property("GROUP", WORD, "A B").property("BODY", body, COLOURS)
}

#[test]
fn a_comparison_derives_a_value() {
    let code = "Objects:\ncup IS_A cupboard.\nCondition:\ncup.group = 'A'.\n\
        Restrictions:\ncup.body = 'F002'.\nInferences:\ncup.body.";
    for kind in [WORD, RESTRICTABLE] {
        let article = cupboard(kind).relation("", CONSTRAINT, code).article();
        assert_eq!([article.value("BODY"), article.choices("BODY")], ["F002", "F002"]);
        assert_eq!(article.with("GROUP=B BODY=F004 GROUP=A").value("BODY"), "F002");
    }
    let foreign = cupboard(WORD).relation("", CONSTRAINT, &code.replace("cupboard", "chair"));
    assert_eq!(foreign.article().value("BODY"), "F001");
}

#[test]
fn a_list_restricts_and_no_later_constraint_widens() {
    let code = "Objects: cup IS_A cupboard. Restrictions: cup.body IN ('F001', 'F002', 'F003'). Inferences: cup.body.";
    let data = cupboard(RESTRICTABLE).relation("", CONSTRAINT, code);
    let article = data.article();
    assert_eq!([article.value("BODY"), article.choices("BODY")], ["VOID", "VOID F001 F002 F003"]);
    assert_eq!(article.open_points(), ["BODY needs a value"]);
    article.refusal("BODY=F004");

    let later =
        data.relation("", CONSTRAINT, "Restrictions: BODY IN ('F003', 'F004'). Inferences: BODY.");
    assert_eq!(later.article().value("BODY"), "F003");
}

#[test]
fn a_table_restricts() {
    let code = "Objects:\ncup IS_A cupboard\nwhere\ng = group;\nb = body.\n\
        Restrictions:\nTABLE body_colours (group = g,\nbody = b).\nInferences:\nb.";
    for table in TABLES {
        let article = cupboard(RESTRICTABLE)
            .rows("body_colours_tbl", table)
            .relation("", CONSTRAINT, code)
            .article();
        assert_eq!(article.choices("BODY"), "VOID F001 F002");
        assert_eq!(article.with("GROUP=B").choices("BODY"), "VOID F002 F003");
        assert_eq!(article.with("BODY=F002 GROUP=B").value("BODY"), "F002");
        assert_eq!(article.with("BODY=F001 GROUP=B").value("BODY"), "VOID");
    }
}

#[test]
fn a_table_without_keys_restricts_both_ways() {
    let article = Data::default()
        .property("GROUP", RESTRICTABLE, "A B C")
        .property("BODY", RESTRICTABLE, COLOURS)
        .rows("t_tbl", TABLES[0])
        .relation(
            "",
            CONSTRAINT,
            "Restrictions: TABLE t (GROUP = GROUP, BODY = BODY). Inferences: GROUP, BODY.",
        )
        .article();
    assert_eq!(
        [article.choices("GROUP"), article.choices("BODY")],
        ["VOID A B", "VOID F001 F002 F003"]
    );
    let chosen = article.with("BODY=F003");
    assert_eq!([chosen.value("GROUP"), chosen.choices("BODY")], ["B", "VOID F001 F002 F003"]);
    assert_eq!(chosen.with("BODY=F001").value("GROUP"), "A");
}

#[test]
fn a_constraint_without_inferences_refuses_and_narrows_the_offer() {
    let code = "Restrictions: TABLE t (GROUP = GROUP, BODY = BODY).";
    let article = cupboard(WORD).rows("t_tbl", TABLES[0]).relation("", CONSTRAINT, code).article();
    assert_eq!([article.choices("GROUP"), article.choices("BODY")], ["A", "F001 F002"]);
    assert!(article.refusal("GROUP=B").contains("the constraint `R1`"));
    assert_eq!(article.with("BODY=F002").choices("GROUP"), "A B");
}

#[test]
fn a_state_that_no_single_change_leads_to_is_reached_at_once() {
    let code = "Restrictions: (GROUP = 'A' AND BODY = 'F001') OR (GROUP = 'B' AND BODY = 'F003').";
    let mut article = cupboard(WORD).relation("", CONSTRAINT, code).article();
    assert_eq!([article.choices("GROUP"), article.choices("BODY")], ["A", "F001"]);
    article.set_all(&[("BODY".into(), "F003".into()), ("GROUP".into(), "B".into())]).unwrap();
    assert_eq!([article.value("GROUP"), article.value("BODY")], ["B", "F003"]);
}

#[test]
fn a_table_is_a_precondition() {
    let data = cupboard(OPTIONAL).property("LOCK", WORD, "L1").rows("t_tbl", TABLES[0]);
    let article =
        data.relation("LOCK", PRECONDITION, "TABLE t (GROUP = GROUP, BODY = BODY)").article();
    assert_eq!(
        ["", "BODY=F001", "BODY=F003"].map(|own| article.with(own).value("LOCK")),
        ["L1", "L1", "-"]
    );
}

#[test]
fn a_table_derives_only_an_unambiguous_value() {
    let article = Data::default()
        .property("BODY", WORD, "F002 F001 F003")
        .property("GROUP", SHOWN, "")
        .rows("t_tbl", TABLES[0])
        .relation("", ACTION, "GROUP = '?', TABLE t (GROUP = $SELF.GROUP, BODY = BODY)")
        .article();
    assert_eq!(
        ["", "BODY=F001", "BODY=F003"].map(|own| article.with(own).value("GROUP")),
        ["?", "A", "B"]
    );
}
