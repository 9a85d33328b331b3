//! Where tables lie, and the forms that they come in.

use ofml_package::Memory;
use ofml_product::{Date, Terms};

use crate::harness::*;

fn priced(files: Memory, folder: &str, amount: u32) -> Memory {
    (files.with(&format!("{folder}/ocd_article.csv"), "0815;P;ACME;OFFICE;;;0"))
        .with(&format!("{folder}/ocd_price.csv"), format!("0815;;S;B;;;{amount};1;EUR"))
}

#[test]
fn the_region_and_the_registry_choose_the_folder() {
    let folders = [("CH/1/db", 1), ("DE/1/db", 2), ("DE/2/db", 3), ("FR/1/db", 4), ("FR/2/db", 5)];
    let files = folders.iter().fold(Memory::default(), |all, (own, amount)| {
        priced(all, &format!("acme/office/{own}"), *amount)
    });
    let files = priced(files, "lists/it/latest", 6)
        .with("registry/acme_office_FR_1.cfg", "manufacturer=acme\nprogram=office\ndistribution_region=FR")
        .with("registry/acme_office_IT_1.cfg", "manufacturer=acme\nprogram=office\ndistribution_region=IT\nproductdb_path=Lists/IT/latest");
    let order = |region: &str| {
        configure(files.clone(), "0815", &Terms { region: Some(region.into()), ..on("20260101") })
    };
    assert_eq!(
        ["ch", "DE", "FR", "IT", "US"].map(|own| order(own).total()),
        ["1.00", "3.00", "4.00", "6.00", "1.00"]
    );
    assert!(order("US").diagnostics()[0].message.contains("`US`; CH is used"));
}

#[test]
fn older_layouts_headers_and_float_ids_are_read() {
    let files = Memory::default()
        .with(&format!("{DB}/ocd_article.csv"), "RelObjID;ArticleID;ShortTextID\n23.0;0815;7.0")
        .with(&format!("{DB}/ocd_artshorttext.csv"), b"7;en;1;T\xfcr")
        .with(&format!("{DB}/ocd_relationobj.csv"), "23;P1;3.0;P")
        .with(&format!("{DB}/ocd_relation.csv"), "p1;10;= 'X'\nP1;9;$VARCOND")
        .with(
            &format!("{DB}/ocd_price.csv"),
            "0815;;S;B;;;10;1;EUR;20200101.0;99999999\n0815;X;S;X;;;2;1.0;EUR",
        );
    let article = configure(files, "0815", &on("20260101"));
    assert_eq!([article.text(), article.total()], ["Tür", "12.00"]);
}

#[test]
fn a_missing_table_is_named_and_leaves_no_total() {
    let data = Data::default()
        .rows("ocd_version", "4.1;OCD_1;1;;;DE;;0;Article, Property, PropertyClass, PropertyValue, Relation, RelationObj;")
        .property("A", WORD, "X")
        .relation("A=X", PRICING, "$VARCOND = 'X'")
        .price("", "B", "", "100");
    assert_eq!(data.article().total(), "100.00");
    for gone in [
        "ocd_propertyclass",
        "ocd_property",
        "ocd_propertyvalue",
        "ocd_relationobj",
        "ocd_relation",
    ] {
        let rest = data.tables().into_iter().filter(|(table, _)| table != gone);
        let files = rest.fold(Memory::default(), |all, (table, text)| {
            all.with(&format!("{DB}/{table}.csv"), text)
        });
        let article = configure(files, "0815", &on("20260101"));
        let is_named = |own: &ofml_scene::Diagnostic| {
            own.code.as_str() == "missing-table" && own.message.contains(gone)
        };
        assert!(
            article.diagnostics().iter().any(is_named) && article.total() == "incomplete",
            "{gone}"
        );
    }
}

#[test]
fn a_bad_row_costs_only_itself() {
    let data = Data::default()
        .property("A", WORD, "X")
        .property("B", "Q;2;0;1;0;0;0;C", "X")
        .property("N", NUMBER, "one 2");
    let article = data.rows("ocd_price", "0816;;S;B;;;n/a;1;EUR").article();
    assert_eq!(
        places(&article.diagnostics()),
        ["bad-row ocd_property.csv:2", "bad-row ocd_propertyvalue.csv:3"]
    );
    assert_eq!(["A", "B", "N"].map(|key| article.value(key)), ["X", "-", "2"]);
    assert_eq!(
        places(&article.database().check()),
        ["bad-row ocd_price.csv:1", "unknown-name ocd_price.csv:1"]
    );
}

/// The total on 15 February 2026 of an article with these rows of amount, first and last day, or
/// the first fault of its tables.
fn total_of(rows: &[[&str; 3]]) -> String {
    let row = |(index, [amount, from, to]): (usize, &[&str; 3])| {
        let condition = if index == 0 { "" } else { "OTHER" };
        format!("0815;{condition};S;B;;;{amount};WAHR;EUR;{from};{to}\n")
    };
    let prices: String = rows.iter().enumerate().map(row).collect();
    let files = priced(Memory::default(), DB, 0).with(&format!("{DB}/ocd_price.csv"), prices);
    let article = configure(files, "0815", &on("20260215"));
    article.database().check().first().map_or_else(|| article.total(), |own| own.message.clone())
}

#[test]
fn an_amount_is_read_in_the_notation_of_its_column() {
    for (amount, other, expected) in [
        ("1234,5", "1", "1234.50"),
        ("1.234,50", "1", "1234.50"),
        ("1,234.50", "1", "1234.50"),
        ("1\u{a0}234,5", "1", "1234.50"),
        ("1'234.50", "1", "1234.50"),
        ("1,2345E+03", "1", "1234.50"),
        ("1,250", "0,5", "1.25"),
        ("1.250", "0.5", "1.25"),
        ("1.250", "1", "the point in `1.250` could mark thousands"),
        ("1,250", "1", "`1,250` is 1.250 if the file has decimal commas, and else 1250"),
        ("1,250", "0.5", "`1,250` is 1.250 if"),
        ("1.250", "0,5", "`1.250` is 1250 if the file has decimal commas, and else 1.250"),
        ("12,34,5", "1", "`12,34,5` is not a number"),
    ] {
        let found = total_of(&[[amount, "", ""], [other, "", ""]]);
        assert!(found.starts_with(expected), "{amount}: {found}");
    }
}

#[test]
fn a_date_is_read_in_any_spelling_that_means_one_day() {
    for spelling in [
        "20260301",
        "2026-03-01",
        "2026/3/1",
        "2026.03.01",
        "1.3.2026",
        "01-Mar-2026",
        "1. März 2026",
        "March 1, 2026",
        "2026-03-01T00:00:00Z",
        "01.03.2026 0:00",
    ] {
        assert_eq!(spelling.parse::<Date>().unwrap().to_string(), "2026-03-01", "{spelling}");
    }
}

#[test]
fn the_other_dates_of_a_table_tell_whether_day_or_month_comes_first() {
    // The price starts on 3 January, or else too late.
    for (from, other, expected) in [
        ("01/03/2026", "12/31/9999", "7.00"),
        ("03/01/2026", "31/12/9999", "7.00"),
        ("01/03/2026", "31/12/9999", "incomplete"),
        ("01/01/2026", "", "7.00"),
        ("20.260.103", "", "7.00"),
        ("01/03/2026", "", "`01/03/2026` can be 2026-03-01 or 2026-01-03"),
        ("03.01.26", "", "`03.01.26` lacks the century"),
        ("46025", "", "`46025` looks like a spreadsheet's count of days"),
        ("30.02.2026", "", "`30.02.2026` is not a date"),
    ] {
        let found = total_of(&[["7", from, ""], ["1", "", other]]);
        assert!(found.starts_with(expected), "{from}: {found}");
    }
}

#[test]
fn a_position_that_is_no_number_is_reported() {
    let classes = "0815;1;A\n0815;second;B";
    let files =
        priced(Memory::default(), DB, 1).with(&format!("{DB}/ocd_propertyclass.csv"), classes);
    let faults = configure(files, "0815", &on("20260101")).database().check();
    assert_eq!(places(&faults), ["bad-row ocd_propertyclass.csv:2"]);
}
