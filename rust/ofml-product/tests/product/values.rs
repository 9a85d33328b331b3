//! Properties, their values and their texts: OCD sections 2.9 to 2.13, 2.20 and 5.

use ofml_product::Input;

use crate::harness::*;

#[test]
fn properties_start_as_section_2_9_says() {
    let article = Data::default()
        .property("DEFAULT", WORD, "A *B")
        .property("FIRST", WORD, "A B")
        .property("OPTIONAL", OPTIONAL, "A B")
        .property("OPEN", RESTRICTABLE, "A B")
        .property("EMPTY", NUMBER, "")
        .property("RANGE", NUMBER, "GE;600;LE;900;100")
        .property("BASED", WORD, "*A B C")
        .property("FIXED", SHOWN, "")
        .rows("ocd_artbase", "0815;Cupboard;BASED;C\n0815;Cupboard;BASED;B\n0815;Cupboard;FIXED;F")
        .article();
    let values: Vec<_> = article.offers().iter().map(|own| article.value(&own.key)).collect();
    assert_eq!(values, ["B", "A", "VOID", "VOID", "0", "600", "C", "F"]);
    assert_eq!(article.choices("BASED"), "B C");
    assert_eq!(article.refusal("FIXED=G"), "`FIXED` cannot be changed");
    assert!(article.refusal("FIRST=VOID").contains("needs a value"));
}

#[test]
fn a_range_takes_the_numbers_on_its_steps() {
    let mut article =
        Data::default().property("W", "L;4;2;1;0;0;0;C", "GT;0.5;LT;2.0;0.05 *1.2").article();
    let input =
        Input::Number { minimum: Some(0.55), maximum: Some(1.95), step: Some(0.05), decimals: 2 };
    assert_eq!((article.offers()[0].input, article.value("W")), (input, "1.2".into()));
    for refused in ["0.5", "2", "0.62", "1.951", "wide", "1,5", "1e99"] {
        article.refusal(&format!("W={refused}"));
    }
    assert!(article.refusal("W=3").ends_with("from 0.55 up to 1.95 in steps of 0.05"));
    article.set("w", &f64::from(1.35_f32).into()).unwrap();
    assert_eq!(article.value("W"), "1.35");
}

#[test]
fn a_value_is_offered_only_on_its_days() {
    let data = Data::default()
        .property("A", WORD, "X")
        .rows("ocd_propertyvalue", "Cupboard;A;9;;0;0;0;EQ;Y;;;;20260101;20260630");
    let choices = ["20251231", "20260630", "20260701"]
        .map(|date| configure(data.files(), "0815", &on(date)).choices("A"));
    assert_eq!(choices, ["X", "X Y", "X"]);
}

#[test]
fn texts_fall_back_to_english() {
    let data = Data::default()
        .rows("ocd_artshorttext", "T;de;1;\\;Schrank\nT;en;1;\\;Cupboard")
        .rows("ocd_artlongtext", "T;en;2;~;and deep.\nT;en;1;\\;Tall\nT;en;3;\\;Of oak.");
    let (products, number) = (products(data.files()), package().qualify("0815"));
    let text = |language| products.configure(&number, language, &on("2026-06-01")).unwrap().text();
    assert_eq!(["de_CH", "fr"].map(text), ["Schrank", "Cupboard"]);
    assert_eq!(data.article().long_text(), ["Tall and deep.", "Of oak."]);
}

#[test]
fn the_text_control_shapes_the_description() {
    let expected = [
        "Power: Set 1|with|2 sockets",
        "Set 1|with|2 sockets",
        "Power|with|2 sockets",
        "with|2 sockets",
        "",
    ];
    for (control, expected) in expected.iter().enumerate() {
        let article = Data::default()
            .property("P", &format!("{WORD};{control}"), "E1")
            .rows("ocd_propertytext", "P;en;1;\\;Power")
            .rows("ocd_propvaluetext", "E1;en;1;\\;Set 1\nE1;en;2;\\;with\nE1;en;3;\\;2 sockets")
            .article();
        assert_eq!(
            (article.description().join("|"), &*article.offers()[0].text),
            (expected.to_string(), "Set 1")
        );
    }
}
