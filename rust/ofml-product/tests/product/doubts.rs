//! Data that could be misread gives the right total, or none.

use crate::harness::*;

const LENGTH: &str = "L;3;2;1;0;0;0;C";

fn priced(base: &str) -> Data {
    Data::default().price("", "B", "", base).price("WIDE", "X", "", "100")
}

fn wide() -> Data {
    priced("500").relation("", PRICING, "$VARCOND = 'WIDE' IF W > 1")
}

#[test]
fn combination_tables_and_materials_read_decimal_commas() {
    let article = |cell: &str| {
        priced("500")
            .property("W", LENGTH, "0,8 1,2")
            .relation("", PRICING, "TABLE SUR (W = W, VC = $VARCOND)")
            .rows("sur_tbl", &format!("1;W;{cell}\n1;VC;WIDE"))
            .rows("oam_property2mat", &format!("0815;W;{cell};TOP;oak"))
            .article()
            .with("W=1.2")
    };
    for (cell, total, faults) in
        [("1,2", "600.00", 0), ("1.2", "600.00", 0), ("1,200", "incomplete", 1)]
    {
        let (article, mut found) = (article(cell), Default::default());
        let materials = article.mapped_parameters(&mut found).len();
        assert_eq!((&*article.total(), materials, found.len()), (total, 1 - faults, faults));
    }
    assert_eq!(
        places(&article("1,200").price(1).unwrap().problems),
        ["incomplete-price sur_tbl.csv:1"]
    );
}

#[test]
fn a_point_that_could_mark_thousands_needs_another_that_cannot() {
    let problems = priced("1.250").article().price(1).unwrap().problems;
    assert!(problems[0].message.ends_with("write 1250 or 1.2500"), "{problems:?}");
    assert_eq!(priced("1.250").price("OTHER", "X", "", "9.90").article().total(), "1.25");
    assert_eq!(priced("0.250").article().total(), "0.25");
    let percent = priced("1000").price("", "X", "", "1.250%");
    assert_eq!(percent.article().total(), "1012.50");
}

#[test]
fn a_failed_reaction_counts_until_it_runs_again() {
    for kind in [REACTION, POST_REACTION] {
        let article = wide()
            .property("W", LENGTH, "0.8 1.2")
            .property("BIG", WORD, "N Y")
            .property("C", WORD, "A B")
            .relation("BIG", kind, "W = 1.2 / 0 IF BIG = 'Y'")
            .article();
        let totals = ["BIG=Y", "BIG=Y C=B", "BIG=Y C=B BIG=N"].map(|own| article.with(own).total());
        assert_eq!(totals, ["incomplete", "incomplete", "500.00"]);
    }
}

#[test]
fn a_slip_in_a_name_is_reported() {
    let (sound, other) = (wide().property("W", LENGTH, "1.2"), wide().property("C", WORD, "A"));
    let (class, value) = ("0815;2;Sise;;0", "Cupboard;WW;1;;0;1;0;EQ;1.2");
    for (data, table, row, total) in [
        (sound.clone(), "ocd_propertyclass", class, "600.00"),
        (other.clone(), "ocd_propertyclass", class, "incomplete"),
        (sound.clone(), "ocd_propertyvalue", value, "600.00"),
        (other.property("W", LENGTH, ""), "ocd_propertyvalue", value, "incomplete"),
        (sound.clone(), "ocd_artbase", "0815;Cupboard;WW;1.2", "600.00"),
    ] {
        let article = data.rows(table, row).article();
        assert_eq!(places(&article.diagnostics()), [format!("unknown-name {table}.csv:1")]);
        assert_eq!(article.total(), total, "{row}");
    }
    let only_relations = sound.clone().rows("ocd_propertyclass", "0815;2;Rules;;1").article();
    assert!(only_relations.diagnostics().is_empty());
    let stray = sound.rows("ocd_propertyvalue", "Cupbord;W;1;;0;1;0;EQ;1.4").article();
    assert_eq!(places(&stray.database().check()), ["unknown-name ocd_propertyvalue.csv:1"]);
}

#[test]
fn equal_numbers_with_other_meanings_are_rivals() {
    assert_eq!(
        priced("500").price("", "X", "", "10").price("", "X", "", "10%").article().total(),
        "incomplete"
    );
    assert_eq!(
        priced("500").price("", "D", "1", "10%").price("", "D", "2", "10%").article().total(),
        "incomplete"
    );
    assert_eq!(
        priced("500").price("", "X", "", "10").price("", "X", "", "10.0").article().total(),
        "510.00"
    );
}

#[test]
fn nines_are_the_end_of_time_in_either_column() {
    for (dates, total) in [("0;99999999", "500.00"), ("99999999;99999999", "incomplete")] {
        let data = Data::default().rows("ocd_price", &format!("0815;;S;B;;;500;1;EUR;{dates};1;"));
        assert_eq!(data.article().total(), total);
    }
}

#[test]
fn relations_beyond_the_limits_leave_no_total() {
    let conditions: Vec<_> = (0..10_001).map(|own| format!("$VARCOND = {own}")).collect();
    for (code, cause) in [
        (conditions.join(","), "more than 10000 variant conditions"),
        (format!("$VARCOND = 1{}", "+1".repeat(1 << 19)), "longer than 1 MiB"),
        (format!("$VARCOND = {}", "(".repeat(100_000)), "nested more than 64"),
    ] {
        let price = priced("500").relation("", PRICING, &code).article().price(1).unwrap();
        assert!(price.problems[0].message.contains(cause), "{:?}", price.problems);
    }
    let repeated = vec!["$VARCOND = 'WIDE'"; 10_001].join(",");
    assert_eq!(priced("500").relation("", PRICING, &repeated).article().total(), "600.00");
}
