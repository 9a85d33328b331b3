//! Variant codes and final article numbers: OCD section 4.

use crate::harness::*;

/// The example of section 4: surface 03, height 5H, no accessory, and a lock that is not valid.
fn cupboard(scheme: &str) -> Data {
    Data::default()
        .property("Surface", WORD, "01 *03")
        .property("Height", WORD, "3H *5H")
        .property("Accessory", OPTIONAL, "A1")
        .property("Lock", WORD, "L1 L2")
        .relation("Lock", PRECONDITION, "Height = '3H'")
        .rows("ocd_codescheme", &format!("S;{scheme}"))
}

#[test]
fn the_schemes_give_the_standards_numbers() {
    for (scheme, expected) in [
        ("KeyValueList;-", "0815-Cupboard.Surface=03;Cupboard.Height=5H;Cupboard.Accessory=VOID"),
        ("ValueList;-;;0;;;0", "0815-035HXX"),
        ("ValueList;-;;1;;;0", "0815-035HXX--"),
        ("ValueList;;.;1;#;?;1", "0815 03.5H.??.##"),
        ("Cupboard:Height,_,@,@,-,@,@,_,Cupboard:Surface", "5H_08-15_03"),
        (";", "0815"),
    ] {
        assert_eq!(cupboard(scheme).article().final_number(), expected);
    }
}

#[test]
fn a_final_number_gives_the_article_in_its_state() {
    for (scheme, number, expected) in [
        ("KeyValueList;-", "0815-Cupboard.Lock=L2;Surface=01;Height=3H", "01 3H VOID L2"),
        ("ValueList;-;;0;;;0", "0815-013HA1L2", "01 3H A1 L2"),
        ("ValueList;-;;1;;;0", "0815-015HXX--", "01 5H VOID -"),
        ("Cupboard:Height,_,@,@,-,@,@,_,Cupboard:Surface", "3H_08-15_01", "01 3H VOID L1"),
    ] {
        let article = configure(cupboard(scheme).files(), number, &on("20260101"));
        assert_eq!(
            ["Surface", "Height", "Accessory", "Lock"].map(|key| article.value(key)).join(" "),
            expected
        );
    }
}

#[test]
fn a_code_that_does_not_fit_changes_nothing() {
    let mut article = cupboard("ValueList;-;;0;;;0").article().with("Surface=01");
    for code in
        ["025HXX", "035HXXL1", "035H", "Height=9H", "Colour=01", "Height=5H;Lock=L2", "0816-035HXX"]
    {
        assert!(article.set_variant_code(code).is_err(), "{code}");
        assert_eq!(article.variant_code(), "015HXX");
    }
}

#[test]
fn several_values_are_joined_in_table_order() {
    let data = Data::default().property("Extras", SEVERAL, "ABS ESP ZV");
    let mut article = data.rows("ocd_codescheme", "S;ValueList;-;/;0;;;1;;[]").article();
    assert_eq!(article.with("Extras=ZV,ABS").final_number(), "0815-[ABS,ZV]");
    article.set_variant_code("[ESP,ZV]").unwrap();
    assert_eq!(article.value("Extras"), "ESP,ZV");
}

#[test]
fn a_table_gives_part_of_a_number() {
    let data = cupboard("@,@,TABLE sizes (H = Height, N = $BAN, CODE = $FAN),!");
    let article = data
        .rows("sizes_tbl", "1;H;5H\n1;N;0815\n1;CODE;TALL\n2;H;3H\n2;N;0815\n2;CODE;LOW")
        .article();
    assert_eq!(
        [article.final_number(), article.with("Height=3H").final_number()],
        ["08TALL!", "08LOW!"]
    );
}
