//! The examples and rules of OAM 1.0.

use ofml_product::Configuration;
use ofml_scene::{Diagnostics, Value};

use crate::harness::*;

fn written(parameters: impl IntoIterator<Item = (String, Value)>) -> String {
    parameters
        .into_iter()
        .map(|(key, value)| format!("{key}={value}"))
        .collect::<Vec<_>>()
        .join(" ")
}

fn mapped(article: &Configuration) -> String {
    written(article.mapped_parameters(&mut Diagnostics::default()))
}

/// Examples 1 and 2 of section 3.3.
#[test]
fn articles_differ_by_their_parameters_or_by_their_blocks() {
    let articles = [("854", "W1", "U"), ("855", "W2", "U"), ("884", "W1", "A"), ("885", "W2", "A")];
    let shared = articles
        .map(|(n, w, u)| format!("{n};::foo::bar::PlElement;::foo::bar::T8xx;W=@{w},UA=@{u}"));
    let own = articles.map(|(n, ..)| format!("{n};::foo::bar::PlElement;::foo::bar::T{n};"));
    let [shared, own] = [shared, own]
        .map(|rows| Data::default().rows("oam_article2ofml", &rows.join("\n")).article());
    for (number, width, frame) in articles {
        let (shared, own) = (shared.database().mapping(number), own.database().mapping(number));
        assert_eq!(shared.class.as_deref(), Some("::foo::bar::PlElement"));
        assert_eq!(shared.block.unwrap().to_string(), "::foo::bar::T8xx");
        assert_eq!(written(shared.parameters), format!("W=@{width} UA=@{frame}"));
        assert_eq!(
            (own.block.unwrap().to_string(), own.parameters),
            (format!("::foo::bar::T{number}"), vec![])
        );
    }
}

#[test]
fn a_star_serves_the_articles_without_a_row() {
    let article = Data::default()
        .rows("oam_article2ofml", "*;OiOdbPlElement;any;\n1;OiOdbPlElement;one;")
        .article();
    let blocks =
        ["1", "2"].map(|number| article.database().mapping(number).block.unwrap().to_string());
    assert_eq!(blocks, ["::acme::office::one", "::acme::office::any"]);
}

#[test]
fn parameters_have_four_types() {
    let mapping = |list: &str| {
        Data::default().rows("oam_article2ofml", &format!("0815;;b;{list}")).article().mapping()
    };
    let list = r#""N=1600, F=-1.5e1,S=@L,T='it\'s; a, b'""#;
    assert_eq!(written(mapping(list).parameters), r#"N=1600 F=-15 S=@L T="it's; a, b""#);
    for list in ["N", "N=oak", "T='open", "N=1,5", "T='a'b"] {
        assert_eq!(
            places(&Vec::from_iter(mapping(list).fault)),
            ["bad-row oam_article2ofml.csv:1"],
            "{list}"
        );
    }
}

#[test]
fn the_variant_with_the_most_matching_characters_wins() {
    let article = Data::default()
        .property("A", WORD, "A1 A2")
        .property("B", WORD, "B1 B2")
        .rows("ocd_codescheme", "S;ValueList;-;;0;;;0")
        .rows(
            "oam_article2odbparams",
            "0815;FS;0815-??B2;X=2\n0815;FS;0815-A2B2;X=3\n0815;;;X=1\n0815;FS;0815-A2;X=4",
        )
        .article();
    assert_eq!(
        ["", "B=B2", "A=A2 B=B2", "A=A2"].map(|own| mapped(&article.with(own))),
        ["X=1", "X=2", "X=3", "X=4"]
    );
}

/// The two examples of section 3.5.
#[test]
fn one_property_drives_two_layers() {
    let chair = Data::default().property("COL1", WORD, "V600 V601 V602");
    let rows = (600..603)
        .flat_map(|n| ["SEAT", "BACK"].map(|layer| format!("0815;COL1;V{n};{layer};LV{n}\n")));
    let listed = chair.clone().rows("oam_property2mat", &rows.collect::<String>()).article();
    let starred = chair.rows("oam_property2mat", "0815;COL1;*;SEAT;\n0815;COL1;*;BACK;").article();
    for number in 600..603 {
        let choice = format!("COL1=V{number}");
        assert_eq!(
            mapped(&listed.with(&choice)),
            format!(r#"BACK="LV{number}" SEAT="LV{number}""#)
        );
        assert_eq!(mapped(&starred.with(&choice)), format!(r#"BACK="V{number}" SEAT="V{number}""#));
    }
}

#[test]
fn an_articles_own_materials_come_before_shared_ones() {
    let rows = "0815;;;FEET;steel\n*;C;*;FEET;\n*;C;X;TOP;oak\n*;;;TOP;plain";
    let article =
        Data::default().property("C", WORD, "X Y").rows("oam_property2mat", rows).article();
    assert_eq!(
        [mapped(&article), mapped(&article.with("C=Y"))],
        [r#"FEET="steel" TOP="oak""#, r#"FEET="steel" TOP="plain""#]
    );
}
