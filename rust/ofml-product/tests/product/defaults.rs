//! `$set_default` and `$del_default` (AN-2019-01 sections 3.1 and 3.2), and preselection.

use proptest::prelude::*;
use proptest::sample::select;

use crate::harness::*;

const FOLLOW: &str = "$set_default($self, LEGS, $self.FRAME)";

fn bench() -> Data {
    let data = Data::default().sap().property("FRAME", WORD, "RED BLUE");
    data.property("LEGS", WORD, "*GREY RED BLUE").property("SEAT", WORD, "A B")
}

#[test]
fn a_default_follows_its_leading_property_and_yields_to_the_user() {
    let article = bench().relation("FRAME", ACTION, FOLLOW).article();
    for (choices, legs) in [
        ("", "RED"),
        ("FRAME=BLUE", "BLUE"),
        ("LEGS=GREY SEAT=B", "GREY"),
        ("LEGS=GREY FRAME=RED", "GREY"),
        ("LEGS=GREY FRAME=BLUE", "BLUE"),
    ] {
        assert_eq!(article.with(choices).value("LEGS"), legs, "{choices}");
    }
}

#[test]
fn a_default_of_the_article_holds_only_at_the_start() {
    let article = bench().relation("", ACTION, FOLLOW).article();
    assert_eq!([article.value("LEGS"), article.with("FRAME=BLUE").value("LEGS")], ["RED", "RED"]);
}

#[test]
fn a_default_never_assigns_the_changed_property() {
    let article = bench().relation("LEGS", ACTION, "$set_default($self, LEGS, 'BLUE')").article();
    assert_eq!([article.value("LEGS"), article.with("LEGS=RED").value("LEGS")], ["BLUE", "RED"]);
}

#[test]
fn a_property_that_appears_takes_its_default() {
    let data =
        bench().relation("FRAME", ACTION, FOLLOW).relation("LEGS", PRECONDITION, "SEAT = 'B'");
    assert_eq!(data.article().with("FRAME=BLUE SEAT=B").value("LEGS"), "BLUE");
}

#[test]
fn a_helper_takes_a_default_only_while_it_has_no_value() {
    let article = bench()
        .property("N", HELPER, "")
        .property("SHOWN", SHOWN, "")
        .relation("", ACTION, "N = 5 if SEAT = 'B', $set_default($self, N, 2), SHOWN = N")
        .article();
    let shown = ["", "FRAME=BLUE", "SEAT=B"].map(|choices| article.with(choices).value("SHOWN"));
    assert_eq!(shown, ["2", "2", "5"]);
}

#[test]
fn what_a_default_replaces_leaves_no_trace_in_the_price() {
    let article = bench()
        .property("N", HELPER, "")
        .relation("", ACTION, "N = 1 if LEGS = 'GREY'")
        .relation("FRAME", ACTION, FOLLOW)
        .relation("", PRICING, "$self.variant_condition = 'X' if N = 1")
        .price("", "B", "", "10")
        .price("X", "X", "", "5")
        .article();
    assert_eq!([article.total(), article.with("LEGS=GREY").total()], ["10.00", "15.00"]);
}

fn restricted(values: &str) -> Data {
    bench().property("CAPS", RESTRICTABLE, values).relation(
        "",
        CONSTRAINT,
        "Restrictions: CAPS IN ('P', 'R') IF SEAT = 'B'. Inferences: CAPS.",
    )
}

#[test]
fn a_restrictable_property_is_preselected_as_the_series_says() {
    for (values, manner, start, restricted_to) in [
        ("P *Q R", "1", "Q", "VOID"),
        ("P Q R", "1", "VOID", "VOID"),
        ("P *Q R", "2", "Q", "P"),
        ("P *Q R", "0", "VOID", "VOID"),
    ] {
        let article = restricted(values).option("PreselectRestrictable", manner).article();
        assert_eq!(
            [article.value("CAPS"), article.with("SEAT=B").value("CAPS")],
            [start, restricted_to]
        );
        assert_eq!(article.choices("CAPS"), "VOID P Q R");
    }
    assert_eq!(restricted("P *Q R").article().value("CAPS"), "Q");
}

#[test]
fn defaults_of_a_restrictable_property_are_marks_for_the_preselection() {
    let start = |code| restricted("P *Q R").relation("", ACTION, code).article().value("CAPS");
    assert_eq!(start("$set_default($self, CAPS, 'R')"), "R");
    assert_eq!(start("$del_default($self, CAPS, 'Q')"), "VOID");
    assert_eq!(start("$del_default($self, CAPS, 'P')"), "Q");
    let other = bench().relation("", ACTION, "$del_default($self, LEGS, 'GREY')");
    assert_eq!(other.article().value("LEGS"), "GREY");
}

#[test]
fn a_preselected_value_blocks_no_choice() {
    let article = Data::default()
        .property("GROUP", RESTRICTABLE, "*G1 G2")
        .property("CLOTH", RESTRICTABLE, "*A B C D")
        .rows("t_tbl", "1;G;G1\n1;C;A\n1;C;B\n2;G;G2\n2;C;C\n2;C;D")
        .relation(
            "",
            CONSTRAINT,
            "Restrictions: TABLE t (G = GROUP, C = CLOTH). Inferences: GROUP, CLOTH.",
        )
        .article();
    assert_eq!([article.value("CLOTH"), article.choices("GROUP")], ["A", "G1 G2"]);
    assert_eq!(article.with("GROUP=G2").choices("CLOTH"), "VOID C D");
}

proptest! {
    #[test]
    fn a_code_gives_the_same_values_whatever_the_defaults(
        choices in prop::collection::vec(
            select(&["FRAME=RED", "FRAME=BLUE", "LEGS=GREY", "LEGS=RED", "SEAT=A", "SEAT=B", "CAPS=R", "CAPS=VOID"][..]),
            0..8,
        ),
    ) {
        let start = restricted("P *Q R")
            .relation("FRAME", ACTION, FOLLOW)
            .relation("SEAT", ACTION, "$set_default($self, FRAME, 'BLUE') if SEAT = 'B'")
            .article();
        let chosen = start.with(&choices.join(" "));
        let mut again = start.clone();
        prop_assert_eq!(again.set_variant_code(&chosen.variant_code()), Ok(()));
        prop_assert_eq!(again.features(), chosen.features());
    }
}

#[test]
fn a_choice_is_accepted_although_it_makes_its_own_property_needless() {
    let article = Data::default()
        .property("STAND", WORD, "*Y N")
        .property("FIXING", WORD, "*FLOOR WALL")
        .relation("STAND", PRECONDITION, "FIXING = 'FLOOR'")
        .relation("FIXING", PRECONDITION, "STAND <> 'Y'")
        .article()
        .with("STAND=N FIXING=WALL FIXING=FLOOR");
    assert_eq!([article.value("STAND"), article.value("FIXING")], ["Y", "-"]);
}

#[test]
fn a_value_that_would_rule_itself_out_is_not_offered() {
    let data = bench().relation("FRAME", ACTION, FOLLOW).relation(
        "FRAME=BLUE",
        PRECONDITION,
        "LEGS <> 'BLUE'",
    );
    let article = data.article();
    assert!(article.refusal("FRAME=BLUE").ends_with("the choices are `RED`"));
}
