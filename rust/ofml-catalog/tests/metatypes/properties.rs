//! How values choose the main article, and what an editor is shown.

use ofml_catalog::{Event, PropertyKind, Unit};

use super::*;

#[test]
fn a_value_switches_the_number_and_keeps_the_native_ones() {
    let mut desk = Data::new().desk();
    assert_eq!((number(&desk), total(&desk)), ("S1TA0100", Some(100.0)));
    set(&mut desk, "ER=NN GWidth=1200");
    assert_eq!((number(&desk), total(&desk)), ("S1TA0120", Some(120.0)));
    assert_eq!(value(&mut desk, "ER"), "NN");
}

#[test]
fn its_own_properties_come_before_those_of_the_article() {
    let keys: Vec<_> = Data::new().desk().properties().into_iter().map(|shown| shown.key).collect();
    assert_eq!(
        keys,
        ["GWidth", "GHeightAdjust", "GCableSet", "ER", "Frame", "SShape", "main/ARTICLE"]
    );
    let mut desk = Data::new().add("types", "desk1;GSetup;S;16;0;").desk();
    assert_eq!(property(&mut desk, "main/ARTICLE"), None);
}

#[test]
fn the_tables_are_found_in_both_places() {
    let data = Data::new();
    for folder in ["man/global/DE/2/meta", "man/global/1", "man/s1/1", "man/s1/ANY/1/meta"] {
        let moved = data.0.iter().map(|(path, text)| (path.replace(META, folder), text.clone()));
        let catalog = Data(moved.collect()).open();
        assert_eq!(catalog.metatype_names().len(), 2, "{folder}");
        assert_eq!(number(&make(&catalog, "desk1")), "S1TA0100", "{folder}");
    }
}

#[test]
fn each_region_has_its_own_tables() {
    let mut data = Data::new();
    for (path, text) in data.0.clone().into_iter().filter(|(path, _)| path.starts_with(META)) {
        data.0.insert(path.replace("ANY", "FR"), text.replace("chi;1000", "chi;1200"));
    }
    let terms = Terms { region: Some("fr".into()), ..Terms::default() };
    assert_eq!(number(&data.open().article("desk1", "en", &terms).unwrap().1), "S1TA0120");
    assert_eq!(number(&data.desk()), "S1TA0100");
}

#[test]
fn without_a_filter_the_other_values_adapt() {
    let mut desk = Data::new().add("setup", "desk1;ShowPolyPropFilterMsg;1").desk();
    assert_eq!(choices(&mut desk, "GHeightAdjust"), ["H1", "H2"]);
    set(&mut desk, "GHeightAdjust=H2");
    assert_eq!(
        (number(&desk).to_owned(), value(&mut desk, "GWidth")),
        ("S1TA0121".into(), "1200".into())
    );
    assert_eq!(
        desk.take_events(),
        [Event::Output { level: "MESSAGE".into(), text: "GWidth: 1200".into() }]
    );
}

#[test]
fn a_filter_limits_the_choices() {
    let data = Data::new().add("types", "desk1;GHeight;i;720;16;\ndesk1;GDepth;i;800;16;").replace(
        "types",
        "H1;3;",
        "H1;3;GWidth,GHeight,GDepth,GHeightAdjust",
    );
    let mut desk = data.desk();
    assert_eq!(choices(&mut desk, "GHeightAdjust"), ["H1"]);
    let refusal = desk.set_property("GHeightAdjust", &"H2".into()).unwrap_err();
    assert_eq!(refusal.to_string(), "`GHeightAdjust`: `H2` is not one of `H1`");
    set(&mut desk, "GWidth=1200 GHeightAdjust=H2");
    assert_eq!(number(&desk), "S1TA0121");
    assert_restores(&data.open(), "desk1", &mut desk);
}

#[test]
fn one_manufacturer_splits_by_depth_what_another_keeps_in_one_metatype() {
    let mut data = Data(BTreeMap::new());
    for (maker, id, depth) in [
        ("man1", "table1", 800),
        ("man1", "table2", 1200),
        ("man2", "table1", 800),
        ("man2", "table1", 1200),
    ] {
        let path = |table: &str| format!("{maker}/global/ANY/1/meta/go_{table}.csv");
        if (maker, depth) != ("man2", 1200) {
            data = data.file(
                &path("types"),
                &format!("{id};GWidth;chi;1000;1;\n{id};GDepth;chi;{depth};1;"),
            );
        }
        for width in [1000, 1600] {
            let key = format!("T{width}x{depth}");
            data = data.file(&path("articles"), &format!("{id};{maker};s1;{key};{key};")).file(
                &path("properties"),
                &format!("{id};{key};GWidth;{width};;\n{id};{key};GDepth;{depth};;"),
            );
        }
    }
    assert_eq!(choices(&mut data.make("::man1::global::table1"), "GDepth"), ["800"]);
    assert_eq!(choices(&mut data.make("table2"), "GDepth"), ["1200"]);
    let mut table = data.make("::man2::global::table1");
    set(&mut table, "GDepth=1200 GWidth=1600");
    assert_eq!(number(&table), "T1600x1200");
}

#[test]
fn an_inconsistent_series_keeps_values_that_no_article_has() {
    let data = Data::new()
        .add("info", "configuration;inconsistent")
        .add("types", "desk1;GHeight;i;720;0;\ndesk1;GDepth;i;800;0;");
    let mut desk = data.desk();
    set(&mut desk, "ER=NN GHeightAdjust=H2");
    assert_eq!((number(&desk), desk.price()), ("", None));
    let stand_in = model(&data.open(), &mut desk);
    assert_near(stand_in.bounds.unwrap().max, [1.0, 0.72, 0.8]);
    assert!(stand_in.diagnostics[0].message.contains("no article of desk1"));
    assert_restores(&data.open(), "desk1", &mut desk);
    set(&mut desk, "GWidth=1200");
    assert_eq!(number(&desk), "S1TA0121");
    assert_eq!(value(&mut desk, "ER"), "NN");
}

#[test]
fn a_serial_series_fixes_what_has_been_chosen() {
    let data = Data::new()
        .add("info", "configuration;serial")
        .replace("types", "chi;1000", "chi;MT_UNDEF")
        .replace("types", "ch;H1", "ch;MT_UNDEF");
    let mut desk = data.desk();
    assert_eq!(number(&desk), "");
    assert!(property(&mut desk, "GWidth").unwrap().required);
    set(&mut desk, "GWidth=1200");
    assert_eq!(number(&desk), "");
    assert_restores(&data.open(), "desk1", &mut desk);
    set(&mut desk, "GHeightAdjust=H2");
    assert_eq!(number(&desk), "S1TA0121");
    assert!(desk.set_property("GWidth", &1000.0.into()).is_err());
    set(&mut desk, "GHeightAdjust=MT_UNDEF GWidth=1000");
    assert_eq!(number(&desk), "S1TA0100");
    assert_restores(&data.open(), "desk1", &mut desk);
}

#[test]
fn modes_lock_and_hide() {
    let mut desk = Data::new().replace("types", "1000;3", "1000;2").desk();
    assert!(property(&mut desk, "GWidth").unwrap().read_only);
    assert!(desk.set_property("GWidth", &1200.0.into()).is_err());
    assert_eq!(property(&mut desk, "GConcat"), None);
    assert!(desk.set_property("GNothing", &1.0.into()).is_err());
}

#[test]
fn values_are_sorted_by_their_texts_unless_the_tables_order_them() {
    let data = Data::new().add("texts", "H1;en;Low\nH2;en;High\nNONE;;Without\nSet2;;Cables");
    let mut desk = data.desk();
    assert_eq!(choices(&mut desk, "GHeightAdjust"), ["H2", "H1"]);
    assert_eq!(choices(&mut desk, "GCableSet"), ["Set2", "NONE"]);
    let data = data.replace("types", "H1;3", "H1;131").replace("types", "NONE;9", "NONE;137");
    let mut desk = data.add("proporder", "NONE;1\nH1;1").desk();
    assert_eq!(choices(&mut desk, "GHeightAdjust"), ["H1", "H2"]);
    assert_eq!(choices(&mut desk, "GCableSet"), ["NONE", "Set2"]);
}

#[test]
fn texts_and_groups_come_from_the_tables_and_the_resources() {
    let data = Data::new()
        .add("types", "desk1;GMetaLabel;;Desks;0;\ndesk1;GNote;lb;Hint;1;")
        .add(
            "texts",
            "GWidth;en;Width\nGWidth;de;Breite\nGWidth;;W\nDesks;;Tische\nHint;;Mind the gap",
        )
        .add("propclasses", "desk1;GWidth;Dimensions\n;GCableSet;Dimensions")
        .file("man/global/ANY/1/meta/global_de.sr", "@Dimensions=Maße");
    let catalog = data.open();
    for (language, label) in [("en", "Width"), ("de_CH", "Breite"), ("fr", "W")] {
        let (name, mut desk) = catalog.article("desk1", language, &Terms::default()).unwrap();
        let all = desk.properties();
        assert_eq!((&*all[0].label, &*all[1].key), (label, "GCableSet"));
        assert_eq!(all[0].group.as_ref().unwrap().text, "Maße");
        assert_eq!(all[2].class.as_deref(), Some("MetaProperties"));
        assert_eq!((&*all[3].text, all[3].read_only), ("Mind the gap", true));
        assert_eq!(catalog.metatype_text(&name, language).unwrap(), "Tische");
    }
}

#[test]
fn a_parameter_set_can_set_and_hide_native_properties() {
    let data =
        Data::new().replace("properties", "H2;;", "H2;ER;NN").add("noproperties", "pSITA0100_1;ER");
    let mut desk = data.desk();
    assert_eq!(property(&mut desk, "ER"), None);
    assert!(desk.set_property("ER", &"NN".into()).is_err());
    set(&mut desk, "GHeightAdjust=H2");
    assert!(desk.product().unwrap().key_value_list().contains("ER=NN"));
    assert_restores(&data.open(), "desk1", &mut desk);
    let mut desk = data.add("info", "skipVC2MT;1").desk();
    set(&mut desk, "GHeightAdjust=H2");
    assert_eq!(value(&mut desk, "ER"), "AA");
}

#[test]
fn native_values_are_reset_by_their_triggers() {
    let data = Data::new().add("types", "desk1;GDepth;i;800;1;");
    let mut desk = data.add("resetnativeprops", "desk1;ER;GWidth, GDepth\n*;SShape;").desk();
    set(&mut desk, "GWidth=1200 ER=NN SShape=BENT GHeightAdjust=H2");
    assert_eq!([value(&mut desk, "ER"), value(&mut desk, "SShape")], ["NN", "FLAT"]);
    set(&mut desk, "GWidth=1000");
    assert_eq!(value(&mut desk, "ER"), "AA");
}

#[test]
fn a_wrapped_native_property_serves_in_conditions_with_its_prefix() {
    let data = Data::new()
        .add("types", "desk1;GFrame;na;BLACK;8193;")
        .add("propvalues", "desk1;GFrame;S9010;GWidth==1200")
        .replace("children", "90; 0;", "90; 0;GFrame == @S9010");
    let mut desk = data.desk();
    assert_eq!(property(&mut desk, "Frame"), None);
    assert_eq!(choices(&mut desk, "GFrame"), ["BLACK"]);
    assert!(desk.set_property("GFrame", &"9010".into()).is_err());
    set(&mut desk, "GWidth=1200 GCableSet=Set2");
    assert_eq!(children(&desk), [""; 0]);
    set(&mut desk, "GFrame=S9010");
    assert_eq!(children(&desk), ["S1SET0100"]);
    assert_restores(&data.open(), "desk1", &mut desk);
}

#[test]
fn a_value_that_loses_its_validity_is_given_up() {
    let data = Data::new().replace("types", "NONE;9", "NONE;8201");
    let mut desk = data.add("propvalues", "desk1;GCableSet;Set2;GWidth==1200").desk();
    assert_eq!(choices(&mut desk, "GCableSet"), ["NONE"]);
    set(&mut desk, "GWidth=1200 GCableSet=Set2 GWidth=1000");
    assert_eq!((value(&mut desk, "GCableSet"), children(&desk)), ("NONE".into(), vec![]));
}

#[test]
fn a_free_number_keeps_to_its_raster_and_moves_a_part() {
    let data = Data::new()
        .add("types", "desk1;GDeskPos;fn;1.0;1;\ndesk1;GAlign;A;NNN;0;")
        .add("freenumeric", "GDeskPos;L;1.0;2.0;0.1;0.5*V;e1.goplate.e1;POS_X");
    let rows = "S1TA0100;goplate;;1;0;0;0;0;0;top;;;\n;goplate.e1;;0;0;0;0;0;0;1 1 1 block;;;";
    let mut data = data;
    data.0.insert("man/s1/1/odb3d.csv".into(), rows.into());
    let mut desk = data.desk();
    let shown = property(&mut desk, "GDeskPos").unwrap();
    assert_eq!((shown.kind, shown.unit), (PropertyKind::Float, Some(Unit::Length)));
    assert_eq!([shown.minimum, shown.maximum, shown.step], [1.0, 2.0, 0.1].map(Some));
    for (wanted, x) in [("1.0", 1.0), ("1.43", 1.7), ("7", 2.0)] {
        set(&mut desk, &format!("GDeskPos={wanted}"));
        assert_near(desk.scene().parts[2].transform.translation, [x, 0.0, 0.0]);
    }
    assert_restores(&data.open(), "desk1", &mut desk);
}

#[test]
fn a_length_chooses_the_symbol_that_stands_for_it() {
    let mut desk =
        Data::new().add("symbolicpropvalues", "GHeightAdjust;H1;0.72\n*;H2;0.4*2").desk();
    set(&mut desk, "GHeightAdjust=0.8");
    assert_eq!(number(&desk), "S1TA0121");
    set(&mut desk, "GHeightAdjust=0.72");
    assert_eq!(number(&desk), "S1TA0120");
}

#[test]
fn a_variant_code_names_the_metatype_and_its_values() {
    let data = Data::new().add("types", "desk1;GDepth;i;800;1;").replace(
        "properties",
        "GWidth;1200",
        "GWidth;1600",
    );
    let catalog = data.open();
    let near = ofml_scene::PackageName::new("man", "s1");
    assert_eq!(
        catalog.metatype_of_code(&near, "[@man, @desk1]").unwrap().to_string(),
        "::man::global::desk1"
    );
    let mut desk = data.desk();
    desk.set_variant_code("[@man, @desk1, [@GWidth, 1600], [@GDepth, 900]]").unwrap();
    assert_eq!(
        (number(&desk).to_owned(), value(&mut desk, "GDepth")),
        ("S1TA0120".into(), "900".into())
    );
    desk.set_variant_code(r#"[@man, @desk1, [@MTSeries, @global], [@VarCode, "ALL.ER=NN"]]"#)
        .unwrap();
    assert_eq!(
        (number(&desk).to_owned(), value(&mut desk, "ER")),
        ("S1TA0100".into(), "NN".into())
    );
    for faulty in ["[@man, @addon]", "[@man, @desk1, [@GWidth, 7]]", "[@man, @desk1, [", "nonsense"]
    {
        assert!(desk.set_variant_code(faulty).is_err(), "{faulty}");
        assert_eq!(value(&mut desk, "ER"), "NN");
    }
}

#[test]
fn saved_values_that_do_not_fit_are_told_and_the_rest_is_applied() {
    let mut desk = Data::new().desk();
    let missed = desk.restore(&values("GWidth=5 GHeightAdjust=H2 ER=XX SShape=BENT gone_1/ER=NN"));
    let keys: Vec<_> = missed.iter().map(|(key, _)| &**key).collect();
    assert_eq!(keys, ["GWidth", "ER", "gone_1/ER"]);
    assert_eq!(
        (number(&desk).to_owned(), value(&mut desk, "SShape")),
        ("S1TA0121".into(), "BENT".into())
    );
}

#[test]
fn a_row_that_lacks_a_value_is_not_taken_for_it() {
    let data = Data::new()
        .add("articles", "desk1;man;s1;S1SET0100;gone;\ndesk1;man;s1;S1AD0080;plain;")
        .add("properties", "desk1;plain;GWidth;800;;");
    let mut desk = data.desk();
    set(&mut desk, "GWidth=800");
    assert_eq!((property(&mut desk, "GHeightAdjust"), number(&desk)), (None, "S1AD0080"));
    assert_restores(&data.open(), "desk1", &mut desk);
    set(&mut desk, "GHeightAdjust=H2");
    assert_eq!(number(&desk), "S1TA0121");
}
