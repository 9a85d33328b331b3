//! A fault makes a price incomplete if it can reach the price, and only then.

use ofml_scene::Severity;

use crate::harness::*;

/// 200, and 30 more for each of `METRES`, which a relation of the test may change from 1.
fn locker() -> Data {
    Data::default()
        .sap()
        .property("DOOR", WORD, "L R")
        .property("METRES", HELPER, "")
        .property("MASS", HELPER, "")
        .property("COUNT", HELPER, "")
        .rows("ocd_artbase", "0815;Cupboard;METRES;1")
        .relation(
            "DOOR",
            PRICING,
            "COUNT = 0, COUNT = COUNT + METRES if DOOR in ('L', 'R'),
             $self.variant_condition = 'RAIL',
             $set_pricing_factor($self, variant_condition, 'RAIL', COUNT)",
        )
        .price("", "B", "", "200")
        .price("RAIL", "X", "", "30")
}

#[test]
fn a_text_that_cannot_be_parsed_costs_what_it_might_assign() {
    for (code, total) in [
        ("$self.MASS = 1 $self.MASS = METRES if $self.DOOR = 'L' and (METRES = 1)", "230.00"),
        ("$self.DOOR is invisible if METRES = 1", "230.00"),
        ("table T (D = DOOR, M = $self.MASS) if table T (L = METRES) MASS = 1", "230.00"),
        ("table T (D = DOOR, L = METRES, M = MASS) MASS = 1", "230.00"),
        ("table T (D = DOOR, M = $self.MASS, METRES = 2 if DOOR in ('L')", "incomplete"),
        ("$self.MASS = 1 $self.METRES = 2", "incomplete"),
        ("MASS = 1 if DOOR = 'L' METRES = 2", "incomplete"),
        ("MASS = 'open, METRES = 2, MASS = 'x'", "incomplete"),
        ("MASS = 1 $set_default($self, METRES, 2)", "incomplete"),
        ("MASS = 1 table T (A = DOOR, B = $self.METRES)", "incomplete"),
    ] {
        let article = locker().relation("", ACTION, code).article();
        assert_eq!(article.total(), total, "{code}");
        let [found] = &article.diagnostics()[..] else { panic!("{code}") };
        assert_eq!(found.severity, Severity::Warning);
    }
}

#[test]
fn a_price_relation_or_a_constraint_that_cannot_be_parsed_is_an_error() {
    for (kind, code) in [(PRICING, "MASS = 1 MASS = 2"), (CONSTRAINT, "Restrictions: DOOR = = 'L'")]
    {
        let article = locker().relation("", kind, code).article();
        assert!(article.total() == "incomplete" && article.diagnostics().has_errors(), "{code}");
    }
}

#[test]
fn a_missing_table_costs_only_the_results_of_its_call() {
    for (kind, code, total) in [
        (ACTION, "table KG (D = DOOR, M = $self.MASS), METRES = 2", "260.00"),
        (ACTION, "table KG (D = DOOR, L = METRES, M = MASS), METRES = 2", "260.00"),
        (PRICING, "table KG (D = DOOR, M = $self.MASS), METRES = 2", "260.00"),
        (ACTION, "MASS = 2 if table KG (D = DOOR), METRES = 2", "260.00"),
        // The price relation sets this helper before it reads it.
        (ACTION, "table KG (D = DOOR, M = $self.COUNT)", "230.00"),
        (ACTION, "table KG (D = DOOR, M = $self.METRES) if DOOR = 'R'", "230.00"),
        (ACTION, "table KG (D = DOOR, M = $self.METRES)", "incomplete"),
        (ACTION, "table KG (D = DOOR, M = $self.MASS), METRES = 2 if MASS > 9", "incomplete"),
        (PRICING, "table KG (D = DOOR, M = $self.MASS), METRES = MASS", "incomplete"),
        (PRICING, "table KG (D = DOOR, V = $self.variant_condition)", "incomplete"),
    ] {
        assert_eq!(locker().relation("", kind, code).article().total(), total, "{code}");
    }
}

#[test]
fn a_statement_that_fails_costs_those_after_it() {
    for kind in [ACTION, PRICING] {
        let total = |code| locker().relation("", kind, code).article().total();
        assert_eq!(total("METRES = 2, MASS = 1 / 0"), "260.00");
        assert_eq!(total("MASS = 1 / 0, METRES = 2"), "incomplete");
    }
}

#[test]
fn a_long_condition_hides_no_flow() {
    let names: Vec<_> = (0..40).map(|number| format!("specified P{number}")).collect();
    let code = format!("MASS = 1 / 0, {{ METRES = 2 }} if {}", names.join(" or "));
    assert_eq!(locker().relation("", ACTION, &code).article().total(), "incomplete");
}

#[test]
fn relation_objects_without_rows_have_no_relations_and_one_warning() {
    let rows = "Cupboard;A;8;;71;C;2;0;1;1;0;0;C\nCupboard;B;9;;72.0;C;2;0;1;1;0;0;C";
    let article = locker().rows("ocd_property", rows).article();
    assert_eq!((&*article.total(), article.diagnostics().len()), ("230.00", 0));
    assert_eq!(places(article.database().diagnostics()), ["bad-relation ocd_property.csv:1"]);
}
