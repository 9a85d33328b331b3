//! Articles by number: chapter 9, and section 4.6 on top of it.

use ofml_model::{Article, Event};
use ofml_product::Terms;
use ofml_scene::Value;

use crate::harness::{Fixture, codes, name, package, part, paths};

const DATA: [(&str, &str); 11] = [
    ("ocd_article.csv", "T1;C;ACME;OFFICE;T1;;0;0;1;;S\nT2;C;ACME;OFFICE;T1;;0;0;1;;S"),
    ("ocd_artshorttext.csv", "T1;en;1;\\;Table\nT1;de;1;\\;Tisch"),
    ("ocd_propertyclass.csv", "T1;1;TABLE;;0\nT2;1;TABLE;;0"),
    (
        "ocd_property.csv",
        "TABLE;WIDTH;1;;0;N;4;0;1;0;0;0;C\nTABLE;SHELF;2;;0;C;1;0;1;0;0;0;C\nTABLE;WOOD;3;;1;C;3;0;1;0;0;0;C",
    ),
    (
        "ocd_propertyvalue.csv",
        "TABLE;WIDTH;1;;0;0;0;GE;1000;LE;2000;500\nTABLE;SHELF;1;;0;0;0;EQ;N\nTABLE;SHELF;2;;2;0;0;EQ;Y\n\
         TABLE;WOOD;1;;0;0;0;EQ;ASH\nTABLE;WOOD;2;;0;0;0;EQ;OAK",
    ),
    ("ocd_relationobj.csv", "1;1;HAS_SHELF;1;C\n2;1;SHELF;3;P"),
    ("ocd_relation.csv", "HAS_SHELF;1;SHELF = 'Y'\nSHELF;1;$VARCOND = 'SHELF'"),
    (
        "ocd_price.csv",
        "T1;;S;B;;;100;1;EUR\nT1;;P;B;;;60;1;EUR\nT2;;S;B;;;200;1;EUR\n*;SHELF;S;X;;;25;1;EUR",
    ),
    ("ocd_codescheme.csv", "S;ValueList;-;.;0;;;1"),
    ("oam_property2mat.csv", "*;WOOD;*;BOARD;"),
    (
        "odb3d.csv",
        "table;top;;$WIDTH;0;0;0;0;0;1 1 1 block;;;\n;shelf;$SHELF @Y ==;0;0;0;0;0;0;1 1 1 block;$BOARD;;",
    ),
];

fn fixture(mapping: &str, files: &[(&str, &str)]) -> Fixture {
    Fixture::new(&[&DATA[..], &[("oam_article2ofml.csv", mapping)], files].concat())
}

fn table(mapping: &str, files: &[(&str, &str)]) -> Article {
    fixture(mapping, files).runtime.order(&name("T1"), "en", &Terms::default()).unwrap()
}

fn keys(article: &mut Article) -> Vec<String> {
    article.properties().into_iter().map(|property| property.key).collect()
}

fn total(article: &Article) -> String {
    article.price().unwrap().total.unwrap().to_string()
}

#[test]
fn an_option_changes_geometry_material_choices_and_price() {
    let mut article = table("*;OiOdbPlElement;table;", &[]);
    assert_eq!((paths(&article.scene()), total(&article)), (vec!["top"], "100.00".into()));
    assert_eq!(keys(&mut article), ["WIDTH", "SHELF"]);
    for (key, value) in [("SHELF", "Y".into()), ("WOOD", "OAK".into()), ("WIDTH", 1500.0.into())] {
        article.set_property(key, &value).unwrap();
    }
    let scene = article.scene();
    assert_eq!(part(&scene, "top").transform.translation.x, 1500.0);
    assert_eq!(part(&scene, "shelf").material.as_ref().unwrap().name(), "::acme::office::OAK");
    assert_eq!(
        (keys(&mut article).len(), total(&article), codes(&scene)),
        (3, "125.00".into(), vec![])
    );

    let refusal = article.set_property("WIDTH", &1200.0.into()).unwrap_err();
    assert!(refusal.to_string().contains("in steps of 500"), "{refusal}");
    assert_eq!(article.scene(), scene);
}

#[test]
fn saved_values_and_a_variant_code_give_the_same_article() {
    let saved = [("WOOD", "OAK"), ("SHELF", "Y"), ("WIDTH", "2000"), ("LEGS", "3")];
    let [mut restored, mut coded] = [(); 2].map(|()| table("*;OiOdbPlElement;table;", &[]));
    let missed = restored.restore(&saved.map(|(key, value)| (key.to_owned(), value.into())));
    assert_eq!(missed.iter().map(|(key, _)| key).collect::<Vec<_>>(), ["LEGS"]);
    assert_eq!(restored.variant_code().unwrap(), "2000.Y.OAK");
    coded.set_variant_code("2000.Y.OAK").unwrap();
    assert_eq!((coded.properties(), coded.scene()), (restored.properties(), restored.scene()));
}

#[test]
fn the_block_stands_in_for_a_class_that_cannot_run() {
    let failing =
        "public class Own : OiPart { public func initialize(pFa, pNa) { throw \"no\"; } }";
    for (class, text, code) in [
        ("::acme::office::Gone", "", "missing-class"),
        ("::ofml::xoi::xOiLayoutGroup", "", "missing-class"),
        ("Own", "public class Own : ::ofml::xoi::xOiLayoutGroup {}", "missing-class"),
        ("Own", failing, "script-error"),
    ] {
        let mut article = table(&format!("T1;{class};table;"), &[("own.cls", text)]);
        article.set_property("SHELF", &"Y".into()).unwrap();
        let scene = article.scene();
        assert_eq!((paths(&scene), codes(&scene)), (vec!["top", "shelf"], vec![code]), "{class}");
        assert_eq!(total(&article), "125.00");
    }
}

const OWN: &str = r#"public class Own : OiOdbPlElement {
    public func initialize(pFa, pNa) {
        OiOdbPlElement::initialize(pFa, pNa);
        setupProperty(@W, ["W", NULL, NULL, NULL, "ch @W1 @W2 @W3"], 0);
        getDynamicProps()[@W] = @W3;
    }
    public func propsChanged(pKeys, pDoChecks) {
        if (pDoChecks && getPropValue(@WIDTH) == 2000) return 0;
        return OiOdbPlElement::propsChanged(pKeys, pDoChecks);
    }
}"#;

#[test]
fn a_class_can_refuse_an_option_and_its_parameters_choose_the_number() {
    let mut article = table("T1;Own;table;W=@W1\nT2;Own;table;W=@W2", &[("own.cls", OWN)]);
    let value = |article: &mut Article| article.properties().pop().unwrap().value.unwrap();
    assert_eq!(value(&mut article), Value::Symbol("W1".into()));
    assert!(article.set_property("WIDTH", &2000.0.into()).is_err());
    assert!(article.set_variant_code("2000.N").is_err());
    article.set_property("SHELF", &"Y".into()).unwrap();
    article.set_property("W", &"W2".into()).unwrap();
    assert!(article.set_property("W", &"W3".into()).is_err(), "no article has that parameter");
    assert_eq!(article.product().unwrap().final_number(), "T2-1000.Y.ASH");
    assert_eq!(total(&article), "225.00");
}

#[test]
fn scripts_reach_product_data_through_the_manager() {
    let program = r#"
        var t = OiPlanning(NULL, @t), e = t.add(OiOdbPlElement), m = t.getPDManager();
        e.setArticleSpec("T1");
        e.setPropValue(@SHELF, @Y);
        e.setPropValue(@WIDTH, 1234);
        say(e.getXArticleSpec(@Final), e.getArticleText("de", @s), e.getArticleFeatures(NULL));
        say(e.getArticlePrice("en", "EUR"), e.checkConsistency(), t.article2Class("T2"));
        e.setXArticleSpec(@VarCode, "1500.N");
        say(e.getPropValue(@WIDTH), e.hasProperty(@WOOD), m.class2Articles(e), m.getPDB_IDs());
        var db = m.getPDBFor(e), errors = @();
        say(db.getArticlePropClasses("T1"), db.hasProductKnowledge(), db.varCode2PValues("T1", "2000.N"));
        say(db.getPropDefs("T1", 5, "en", NULL, NULL)[1], db.getArticleText("T9", "en", @short));
        say(db.checkConsistency("T1", [[NULL, "WIDTH", 1]], "en", errors), errors.size());
        m.clearProductDBs();
        say(m.getPDB_IDs(), m.article2Params("T2"));"#;
    let files = [("main.cls", program), ("prelude.cls", include_str!("prelude.cls"))];
    let (sender, events) = std::sync::mpsc::channel();
    let runtime = fixture("*;OiOdbPlElement;table;H=1", &files).runtime;
    let diagnostics = runtime.run(&package(), "main.cls", move |event| sender.send(event).unwrap());
    assert_eq!(&diagnostics[..], []);
    let expected = [
        "T1-1000.Y.ASH",
        r#"["Tisch"]"#,
        r#"[["WIDTH", "1000"], ["SHELF", "Y"], ["WOOD", "ASH"]]"#,
        r#"[["@currency", "EUR", "EUR"], ["@baseprice", 100, 60], ["SHELF", 25, NULL], ["@total", 125, 60]]"#,
        "1",
        "OiOdbPlElement",
        "1500",
        "0",
        r#"["T1", "T2"]"#,
        "[@acme_office]",
        r#"["TABLE"]"#,
        "1",
        r#"[["TABLE", "WIDTH", 2000], ["TABLE", "SHELF", @N]]"#,
        r#"["TABLE", "SHELF", ["SHELF", NULL, NULL, NULL, "u"], @N, [[@N, "N"], [@Y, "Y"]], 6, 1]"#,
        "NULL",
        "0",
        "1",
        "[]",
        "H=1",
    ];
    let message = |text: &str| Event::Output { level: "MESSAGE".into(), text: text.into() };
    assert_eq!(events.try_iter().collect::<Vec<_>>(), expected.map(message));
}

#[test]
fn an_article_without_a_mapping_still_has_options_and_a_price() {
    let mut article = table("", &[]);
    assert_eq!(codes(&article.scene()), ["missing-table", "missing-block"]);
    assert_eq!((keys(&mut article).len(), total(&article)), (2, "100.00".into()));
}

#[test]
fn parameters_choose_the_number_by_name_in_any_order() {
    let mut article = table("T1;Own;table;W=@W1,H=1\nT2;Own;table;H=1,W=@W2", &[("own.cls", OWN)]);
    article.set_property("W", &"W2".into()).unwrap();
    assert_eq!(total(&article), "200.00");
}

#[test]
fn an_incomplete_price_is_reported_after_any_number_of_faults() {
    let objects: String = (0..150).map(|own| format!("1;{own};GONE{own};3;P\n")).collect();
    let files = [("ocd_article.csv", "T1;C;ACME;OFFICE;T1;;1"), ("ocd_relationobj.csv", &*objects)];
    let scene = table("*;OiOdbPlElement;table;", &files).scene();
    assert_eq!(codes(&scene).iter().filter(|own| **own == "incomplete-price").count(), 150);
}

#[test]
fn bound_articles_count_against_the_memory_limit() {
    let values: String =
        (0..1000).map(|own| format!("TABLE;WIDTH;{own};;0;0;0;EQ;{own}\n")).collect();
    let memory = |files| table("*;OiOdbPlElement;table;", files).memory();
    // Each value keeps at least its number, of 16 bytes.
    assert!(memory(&[("ocd_propertyvalue.csv", &*values)]) > memory(&[]) + 16_000);
}

/// The paths of the parts of `T1` with these choices, where a part exists if its condition holds.
/// The article also has the optional property `PORT_A` with the values `USB` and `2X`.
fn existing(conditions: &[&str], files: &[(&str, &str)], choice: Option<&str>) -> String {
    let rows = conditions.iter().enumerate().map(|(index, condition)| {
        format!(
            "{};p{index};{condition};0;0;0;0;0;0;1 1 1 block;;;\n",
            if index == 0 { "T1" } else { "" }
        )
    });
    let table: String = rows.collect();
    let data = [
        ("ocd_article.csv", "T1;C;ACME;OFFICE;;;0"),
        ("ocd_propertyclass.csv", "T1;1;K;;0"),
        ("ocd_property.csv", "K;PORT_A;1;;0;C;3;0;0;0;0;0;C"),
        ("ocd_propertyvalue.csv", "K;PORT_A;1;;0;0;0;EQ;USB\nK;PORT_A;2;;0;0;0;EQ;2X"),
        ("odb3d.csv", &table),
    ];
    let fixture = Fixture::new(&[&data, files].concat());
    let mut article = fixture.runtime.order(&name("T1"), "en", &Terms::default()).unwrap();
    choice.into_iter().for_each(|value| article.set_property("PORT_A", &value.into()).unwrap());
    paths(&article.scene()).join(" ")
}

#[test]
fn an_option_that_is_not_selected_reaches_the_block_as_void() {
    for conditions in [
        [r#"${PORT_A:-"USB"} "USB" =="#, r#"${PORT_A:-"USB"} "VOID" =="#],
        ["${PORT_A:-@USB} @USB ==", "${PORT_A:-@USB} @VOID =="],
    ] {
        assert_eq!(existing(&conditions, &[], None), "p1");
        assert_eq!(existing(&conditions, &[], Some("USB")), "p0");
        assert_eq!(
            existing(&conditions, &[("proginfo.csv", "@UseVoidPropVal4OdbInfo;;0")], None),
            "p0"
        );
    }
}

#[test]
fn a_block_can_use_the_names_that_the_makers_runtime_gives() {
    for condition in
        ["${PORT_A:-@USB} @S2X ==", r#"${PORT__A:-"USB"} "S2X" =="#, r#"${PORT_A:-"USB"} "2X" =="#]
    {
        assert_eq!(existing(&[condition], &[], Some("2X")), "p0", "{condition}");
    }
}

#[test]
fn the_block_and_its_parameters_are_invisible_properties() {
    let class = r#"public class Reader : OiOdbPlElement {
            public func getOdbInfo() {
                var tInfo = OiOdbPlElement::getOdbInfo();
                if (getPropValue(@ODB_NAME) == "::acme::office::table") tInfo[@WIDTH] = getPropValue(@GAP);
                return tInfo;
            }
        }"#;
    let variants = "T1;FS;T1-1000;GAP=7\nT1;FS;T1-1500;GAP=9";
    let files = [("Reader.cls", class), ("oam_article2odbparams.csv", variants)];
    let mut article = table("*;Reader;table;", &files);
    assert_eq!(keys(&mut article), ["WIDTH", "SHELF"]);
    assert_eq!(part(&article.scene(), "top").transform.translation.x, 7.0);
    article.set_property("WIDTH", &1500.0.into()).unwrap();
    assert_eq!(part(&article.scene(), "top").transform.translation.x, 9.0);
    assert!(article.set_property("GAP", &1.0.into()).is_err());
}

#[test]
fn a_hidden_option_is_saved_and_restored() {
    let mut data = DATA.to_vec();
    data.retain(|(file, _)| !file.starts_with("ocd_relation"));
    data.extend([
        ("ocd_relationobj.csv", "1;1;HIDE;3;C\n2;1;SHELF;3;P"),
        (
            "ocd_relation.csv",
            "HIDE;1;SET_VISIBILITY(SHELF, WIDTH < 2000)\nSHELF;1;$VARCOND = 'SHELF'",
        ),
    ]);
    let fixture = Fixture::new(&data);
    let new = || fixture.runtime.order(&name("T1"), "en", &Terms::default()).unwrap();
    let mut article = new();
    article.set_property("SHELF", &"Y".into()).unwrap();
    article.set_property("WIDTH", &2000.0.into()).unwrap();
    assert_eq!(keys(&mut article), ["WIDTH", "WOOD"]);
    let mut saved = article.hidden_options();
    saved.push(("WIDTH".into(), 2000.0.into()));
    let mut again = new();
    assert!(again.restore(&saved).is_empty());
    assert_eq!(total(&again), "125.00");
}
