//! SAP's dialect as the application note AN-2019-01 has it, and how code blocks are joined.

use crate::harness::*;

fn shelf() -> Data {
    Data::default()
        .sap()
        .property("WOOD", WORD, "ASH ELM")
        .price("", "B", "", "80")
        .price("OILED", "X", "", "12")
        .price("WAXED", "X", "", "7")
}

#[test]
fn a_relation_can_ask_which_variant_conditions_are_set() {
    for (test, is_true) in [
        ("$self.variant_condition = 'oiled'", true),
        ("$self.variant_condition = 'OTHER'", false),
        ("$root.variant_condition <> 'OTHER'", true),
        ("not $self.variant_condition = 'OILED'", false),
        ("$self.variant_condition in ('OTHER', 'OILED')", true),
        ("'FREE' in $self.variant_condition", true),
        ("$self.variant_condition specified", true),
        ("not specified $self.variant_condition", false),
    ] {
        let code = format!(
            "$self.variant_condition = 'OILED', $self.variant_condition = 'FREE',
             $self.variant_condition = 'WAXED' if {test}"
        );
        let total = shelf().relation("", PRICING, &code).article().total();
        assert_eq!(total, if is_true { "99.00" } else { "92.00" }, "{test}");
    }
    let first = "$self.variant_condition = 'WAXED' if not $self.variant_condition specified";
    assert_eq!(shelf().relation("", PRICING, first).article().total(), "87.00");
}

#[test]
fn type_of_asks_for_a_property_class() {
    let code = "$self.variant_condition = 'OILED' if type_of($root, (300)CUPBOARD),
                $self.variant_condition = 'WAXED' if type_of($self, (300)BED)";
    assert_eq!(shelf().relation("", PRICING, code).article().total(), "92.00");
}

#[test]
fn a_pfunction_has_no_effect() {
    let code = "pfunction Z_STOCK (KIND = $self.WOOD, N = (1 + 2)) if WOOD = 'ASH',
                $self.variant_condition = 'WAXED'";
    let article = shelf().relation("", PRICING, code).article();
    assert_eq!((&*article.total(), article.diagnostics().len()), ("87.00", 0));
}

#[test]
fn code_blocks_are_joined_with_their_spaces() {
    let rows = "P;1;$VARCOND = 'OILED' IF NO\nP;2;T WOOD = 'ELM' OR \nP;3;WOOD = 'YEW', $VARCOND = 'WA\nP;4;XED'";
    let data = shelf().relation("", PRICING, "").rows("ocd_relationobj", "1;2;P;3;P");
    let data = data.rows("ocd_relation", rows).rows("ocd_relation", "R1;1;");
    assert_eq!(data.article().total(), "99.00");
}

#[test]
fn only_a_star_in_the_first_column_starts_a_comment() {
    let data = shelf().relation("", PRICING, "$self.variant_condition = 'WAXED',");
    let rows =
        "R1;1;$set_pricing_factor($self, variant_condition, 'WAXED', 2\nR1;2;* 10\nR1;3; * 3)";
    assert_eq!(data.rows("ocd_relation", rows).article().total(), "122.00");
}

#[test]
fn an_internal_sum_starts_anew_in_each_evaluation() {
    for code in [
        "SUM = SUM + 3, SUM = SUM + 4 IF WOOD = 'ELM'",
        "T = SUM + 3, SUM = T, SUM = T + 4 IF WOOD = 'ELM'",
    ] {
        let article = shelf()
            .property("SUM", HELPER, "")
            .property("T", HELPER, "")
            .property("SHOWN", SHOWN, "")
            .rows("ocd_artbase", "0815;Cupboard;SUM;20")
            .relation("", ACTION, code)
            .relation("", ACTION, "SHOWN = SUM")
            .article();
        let shown =
            ["", "WOOD=ELM", "WOOD=ELM WOOD=ASH"].map(|set| article.with(set).value("SHOWN"));
        assert_eq!(shown, ["23", "27", "23"], "{code}");
    }
}

#[test]
fn a_stray_bracket_is_passed_over_where_it_can_mean_only_one_thing() {
    for (condition, total) in [
        ("WOOD = 'ASH' and WOOD in ('ASH', 'YEW'))", "87.00"),
        ("WOOD = 'ELM' or WOOD specified)", "87.00"),
        ("WOOD = 'ELM' and WOOD = 'YEW' or WOOD = 'ASH')", "incomplete"),
        ("not WOOD = 'ASH' and WOOD = 'ELM')", "incomplete"),
        ("2 * 1 + 1 = 3)", "incomplete"),
    ] {
        let code = format!("$self.variant_condition = 'WAXED'\nif {condition}");
        let article = shelf().relation("", PRICING, &code).article();
        assert_eq!(article.total(), total, "{condition}");
        assert_eq!(places(&article.diagnostics()), ["bad-relation ocd_relation.csv:2"]);
    }
}
