//! The languages of relations: OCD appendices A to F, and section 2.15.

use crate::harness::*;

fn cupboard() -> Data {
    Data::default()
        .property("WIDTH", NUMBER, "900 20 7 31 15")
        .property("NAME", FREE, "FOO FO FXYO F*O")
        .property("NONE", OPTIONAL, "A")
        .property("EXTRAS", SEVERAL, "*ABS *ZV ESP")
        .property("RESULT", SHOWN, "")
}

/// `T`, `F`, or `?` where the condition is undefined.
#[track_caller]
fn truth(data: Data, choices: &str, condition: &str) -> String {
    let code =
        format!("RESULT = '?', RESULT = 'T' IF {condition}, RESULT = 'F' IF NOT ({condition})");
    let article = data.relation("", ACTION, &code).article().with(choices);
    assert_eq!(&article.diagnostics()[..], [], "{condition}");
    article.value("RESULT")
}

#[test]
fn logic_has_three_values() {
    let operands = ["TRUE", "FALSE", "NONE = 'A'"];
    for (operator, expected) in [("AND", "TF?FFF?F?"), ("OR", "TTTTF?T??")] {
        let pairs = operands.iter().flat_map(|a| operands.map(|b| format!("{a} {operator} {b}")));
        assert_eq!(pairs.map(|own| truth(cupboard(), "", &own)).collect::<String>(), expected);
    }
}

#[test]
fn conditions_are_as_the_appendices_say() {
    for (condition, expected) in [
        ("FALSE and FALSE or TRUE", "T"),
        ("FALSE and (FALSE or TRUE)", "F"),
        ("900 < 1000 AND '900' > '1000' AND 'A' < 'a'", "T"),
        ("width eq 900 AND WIDTH => 900 AND WIDTH >= 900 AND WIDTH NE 1 AND WIDTH LE 900", "T"),
        ("name = 'foo' AND $BAN = '0815'", "T"),
        ("SPECIFIED WIDTH AND NOT SPECIFIED NONE AND NOT SPECIFIED ABSENT", "T"),
        ("ABSENT + 1 > 0", "?"),
        ("NONE IN ('A', 'B')", "?"),
        ("2 + 3 * 4 - 6 / 4 = 12.5 AND -(1 + 1) = -2", "T"),
        ("'ABS' IN EXTRAS AND EXTRAS = 'ABS' AND SPECIFIED EXTRAS", "T"),
        ("'ESP' IN EXTRAS", "F"),
        ("WIDTH NOT IN (1, 2) AND NONE NOT SPECIFIED", "T"),
        ("$self.WIDTH = $root.WIDTH", "T"),
    ] {
        assert_eq!(truth(cupboard(), "", condition), expected, "{condition}");
    }
}

#[test]
fn a_list_can_hold_ranges() {
    let outcomes = [7, 15, 20, 31]
        .map(|own| truth(cupboard(), &format!("WIDTH={own}"), "WIDTH IN (5-10, 20, >30)"));
    assert_eq!(outcomes.concat(), "TFTT");
}

#[test]
fn placeholders_work_only_if_the_version_says_so() {
    for (is_on, pattern, expected) in [(1, "F*O", "TTTT"), (1, "F?O", "TFFT"), (0, "F*O", "FFFT")] {
        let test = |name| {
            truth(
                cupboard().dialect("OCD_4", "", is_on),
                &format!("NAME={name}"),
                &format!("NAME IN ('{pattern}')"),
            )
        };
        assert_eq!(["FOO", "FO", "FXYO", "F*O"].map(test).concat(), expected);
    }
}

#[test]
fn functions_give_what_the_appendices_define() {
    for (expression, expected) in [
        ("STRING(9.0) + '-' + NAME", "9-FOO"),
        ("SUBSTR('cupboard', 3) + SUBSTR('cupboard', 0, 3) + SUBSTR('ab', 1, 9)", "boardcupb"),
        ("SUBSTR('ab', 3) + SUBSTR('ab', -1) + SUBSTR('ab', 0.5) + SUBSTR(12, 0)", ""),
        ("ToUPPER('maß') + ToLOWER('ÄB') + STRING(SIZE('größe'))", "MAßäb5"),
        ("TRIM(' a ') + LTRIM(' b ') + RTRIM(' c ')", "ab  c"),
        ("STRING(FLOAT('1.5', 0.0) + FLOAT('1,5', 10.0) + INT(2.5, 100) + INT('-3', 0))", "108.5"),
        ("STRING(pow(2, 10) + pow(0, 0) + sqrt(2.25) + fabs(-4))", "1030.5"),
        ("STRING(ceil(-1.5)) + STRING(floor(-1.5)) + STRING(trunc(-1.5))", "-1-2-1"),
        ("STRING(frac(2.25) * sign(-7))", "-0.25"),
    ] {
        let article = cupboard()
            .relation("", ACTION, &format!("RESULT = 'unset', RESULT = {expression}"))
            .article();
        assert_eq!(article.value("RESULT"), expected, "{expression}");
    }
}

#[test]
fn a_precondition_fails_only_if_it_is_definitely_false() {
    let article = Data::default()
        .property("DOOR", OPTIONAL, "WO GL")
        .property("LOCK", WORD, "L1 L2 L3")
        .relation("LOCK", PRECONDITION, "DOOR = 'WO'")
        .relation("LOCK=L1", PRECONDITION, "NOT SPECIFIED DOOR")
        .article();
    assert_eq!([article.value("LOCK"), article.choices("LOCK")], ["L1", "L1 L2 L3"]);
    let wooden = article.with("DOOR=WO");
    assert_eq!([wooden.value("LOCK"), wooden.choices("LOCK")], ["L2", "L2 L3"]);
    assert!(wooden.refusal("LOCK=L1").contains("the choices are `L2`, `L3`"));
    assert_eq!(article.with("DOOR=GL").value("LOCK"), "-");
}

#[test]
fn a_selection_condition_asks_for_a_value_only_if_it_is_true() {
    let article = Data::default()
        .property("DOOR", OPTIONAL, "WO GL")
        .property("LOCK", OPTIONAL, "L1")
        .relation("LOCK", SELECTION, "DOOR = 'WO'")
        .article();
    let open = ["", "DOOR=GL", "DOOR=WO", "DOOR=WO LOCK=L1"]
        .map(|own| article.with(own).open_points().concat());
    assert_eq!(open, ["", "", "LOCK needs a value", ""]);
}

#[test]
fn actions_hold_in_any_order_and_round_to_the_decimals() {
    let article = cupboard()
        .property("HALF", HELPER, "")
        .relation("", ACTION, "RESULT = STRING(HALF)")
        .relation("WIDTH", ACTION, "{ HALF = WIDTH / 3, NONE = 'A' } IF WIDTH < 100")
        .article();
    assert_eq!([article.value("RESULT"), article.value("NONE")], ["", "VOID"]);
    let narrow = article.with("WIDTH=20");
    assert_eq!([narrow.value("RESULT"), narrow.value("NONE")], ["6.67", "A"]);
    assert_eq!(narrow.choices("NONE"), "A", "an action would undo any other choice");
}

#[test]
fn reactions_run_before_and_post_reactions_after_a_change_of_their_property() {
    let article = cupboard()
        .property("LOG", "T;0;0;1;0;0;0;C", "")
        .relation("", REACTION, "LOG = LOG + 'start '")
        .relation("", ACTION, "RESULT = STRING(WIDTH)")
        .relation("WIDTH", REACTION, "LOG = LOG + RESULT + '>'")
        .relation("WIDTH", POST_REACTION, "LOG = LOG + RESULT")
        .article();
    assert_eq!(article.with("NONE=A WIDTH=20 NAME=FO").value("LOG"), "start 900>20");
}

#[test]
fn abort_takes_a_change_back_with_its_message() {
    let article = cupboard()
        .relation("WIDTH", REACTION, "USER_MESSAGE('M1') IF WIDTH < 20, ABORT() IF WIDTH < 10")
        .rows("ocd_usermessage", "M1;en;1;\\;That is narrow.")
        .article();
    assert!(article.refusal("WIDTH=7").contains("That is narrow."));
    assert_eq!(article.with("WIDTH=15").messages(), ["That is narrow."]);
    assert_eq!(article.choices("WIDTH"), "900 20 31 15");
}

#[test]
fn a_hidden_property_keeps_its_value() {
    let article = cupboard().relation("", ACTION, "SET_VISIBILITY(NAME, WIDTH > 100)").article();
    let is_shown = |choices| article.with(choices).offers().iter().any(|own| own.key == "NAME");
    assert_eq!(
        [is_shown(""), is_shown("WIDTH=20"), is_shown("WIDTH=20 WIDTH=900")],
        [true, false, true]
    );
    assert_eq!(article.with("WIDTH=20").value("NAME"), "FOO");
}

#[test]
fn the_sap_dialect_is_read() {
    let code = "* The width decides\n$self.variant_condition = 'W' || string($root.WIDTH)\n\
        if $self.NAME specified and WIDTH ge 20,\n\
        $set_pricing_factor ($self, variant_condition, 'W20', abs(-3))";
    let data = cupboard().dialect("SAP_4_6", "", 0).relation("", PRICING, code);
    let article = data.price("", "B", "", "100").price("W20", "X", "", "5").article();
    assert_eq!([article.total(), article.with("WIDTH=20").total()], ["100.00", "115.00"]);
}

#[test]
fn sap_defaults_and_class_types_are_read() {
    let article = cupboard()
        .relation("", ACTION, "$self.NONE ?= 'A', $self.NAME ?= 'FO'")
        .relation(
            "",
            CONSTRAINT,
            "OBJECTS: C IS_A (300)CUPBOARD. RESTRICTIONS: FALSE IF C.WIDTH < 20.",
        )
        .article();
    assert_eq!([article.value("NONE"), article.value("NAME")], ["A", "FOO"]);
    assert_eq!(article.choices("WIDTH"), "900 20 31");
}

#[test]
fn a_class_that_is_not_valid_takes_its_properties_along() {
    let article = cupboard()
        .relation("LOCKS", PRECONDITION, "WIDTH > 100")
        .rows("ocd_propertyclass", "0815;2;Locks;;1")
        .rows("ocd_property", &format!("Locks;LOCK;1;;0;{WORD}"))
        .rows("ocd_propertyvalue", "Locks;LOCK;1;;0;0;0;EQ;L1\nLocks;LOCK;2;;0;0;0;EQ;L2")
        .article();
    let locks = ["LOCK=L2", "LOCK=L2 WIDTH=20", "LOCK=L2 WIDTH=20 WIDTH=900"];
    assert_eq!(locks.map(|choices| article.with(choices).value("LOCK")), ["L2", "-", "L1"]);
}

#[test]
fn a_row_may_end_within_a_word() {
    let article = cupboard().relation("", ACTION, "RESULT = 'joi\nned' IF WID\nTH > 1").article();
    assert_eq!(article.value("RESULT"), "joined");
}

#[test]
fn relations_that_never_settle_are_stopped_and_named() {
    let counting = cupboard().rows("ocd_artbase", "0815;Cupboard;M;0");
    let counting = counting.property("M", "N;8;2;0;0;0;0;RG", "").relation(
        "",
        ACTION,
        "M = M + 1 IF WIDTH = 20",
    );
    let refusal = counting.article().refusal("WIDTH=20");
    assert!(refusal.contains("never settle") && refusal.contains("`R1`"), "{refusal}");

    let flickering = cupboard().relation("NAME", PRECONDITION, "NOT SPECIFIED NAME");
    let article = flickering.price("", "B", "", "100").article();
    assert_eq!(places(&article.diagnostics()), ["unsettled ocd_relation.csv:1"]);
    assert_eq!([article.total(), article.with("WIDTH=20").value("WIDTH")], ["incomplete", "20"]);
}

#[test]
fn a_faulty_relation_is_reported_at_its_row_and_the_rest_works() {
    let deep = format!("RESULT = {}1", "(".repeat(10_000));
    for (code, expected) in [
        ("RESULT = 'A',\nRESULT = = 1", "bad-relation ocd_relation.csv:2"),
        ("RESULT = 'A',\nRESULT = 'open", "bad-relation ocd_relation.csv:2"),
        ("RESULT = 'A',\nRESULT = GUESS(1)", "unknown-function ocd_relation.csv:2"),
        ("TABLE GONE (A = WIDTH, B = $self.RESULT)", "missing-table ocd_relation.csv:1"),
        ("RESULT = STRING(1 / (WIDTH - WIDTH))", "bad-relation ocd_relation.csv:1"),
        ("RESULT = STRING(sqrt(-1))", "bad-relation ocd_relation.csv:1"),
        ("RESULT = RESULT + RESULT + 'A'", "bad-relation ocd_relation.csv:1"),
        (&deep, "limit ocd_relation.csv:1"),
    ] {
        let article = cupboard().relation("", ACTION, code).article().with("WIDTH=20");
        assert_eq!(places(&article.diagnostics()), [expected], "{code:.50}");
    }
}
