//! Faulty and hostile tables: each fault is told with its place, and the rest works.

use ofml_scene::Code;

use super::*;

#[test]
fn the_examples_have_no_faults() {
    let data =
        Data::new().add("setup", "desk1;NoMTOrderRep;1").add("classes", "*;::ofml::go::GoMetaType");
    assert_eq!(&data.open().check()[..], []);
}

#[test]
fn a_faulty_row_is_told_with_its_file_and_line() {
    for (table, row, word) in [
        ("types", "desk1;GOdd;xyz;1;1;", "xyz"),
        ("types", "desk1;GOdd;i;many;1;", "many"),
        ("types", "desk1;GOdd;i;[9, 0, 5];9;", "[9, 0, 5]"),
        ("types", "desk1;GOdd;i;1;1;GGone", "GGone"),
        ("types", "desk1;GOdd;fn;1;1;", "GOdd"),
        ("types", "desk1;GWidth;i;1;1;", "twice"),
        ("types", "desk1;GAlign;A;XYZ;0;", "XYZ"),
        ("articles", "gone;man;s1;S1TA0100;;", "gone"),
        ("articles", "addon;man;s1;GONE;a80;", "GONE"),
        ("articles", "addon;man;gone;S1TA0100;a80;", "::man::gone"),
        ("articles", "addon;man;s1;S1TA0100;gone;", "gone"),
        ("articles", "addon;man;s1;S1TA0100;a80;gone", "gone"),
        ("properties", "desk1;p120_1;GGone;1;;", "GGone"),
        ("properties", "addon;a80;GWidth;wide;;", "wide"),
        ("properties", "addon;a80;GWidth;800;ER;GONE", "GONE"),
        ("childprops", "chSITA0100_1;GCableSet;Set3;gone", "gone"),
        ("childprops", "chSITA0100_1;GGone;A;set2", "GGone"),
        ("children", "unused;man;s1;GONE;;0;0;0;0;0;0;", "GONE"),
        ("children", "unused;man;s1;S1SET0100;;0;0;0;0;0;0;GGone == 1", "GGone"),
        ("children", "unused;man;s1;S1SET0100;;1 +;0;0;0;0;0;", "1 +"),
        ("children", "set2;man;s1;S1SET0100;;@LEFT;0;0;0;0;0;", "@LEFT"),
        ("children", "set2;man;s1;S1SET0100;;1.0/0;0;0;0;0;0;", "1.0/0"),
        ("children", "set2;man;s1;S1SET0100;[@man, @gone];0;0;0;0;0;0;", "gone"),
        ("children", "set2;man;s1;S1SET0100;ER=GONE;0;0;0;0;0;0;", "GONE"),
        ("actions", "desk1;GGone;;CON;;SET_PROP;GConcat;@A;", "GGone"),
        ("actions", "desk1;GWidth;gone;CON;;CH_PROP;GWidth;1;", "gone"),
        ("actions", "desk1;;;CREATE;;SET_PROP;GGone;1;", "GGone"),
        ("actions", "desk1;;;CREATE;;SET_PROP;GWidth;7;", "`7`"),
        ("actions", "desk1;;;CREATE;;ADD_CHILD;LINK;gone;", "gone"),
        ("actions", "desk1;;;NEVER;;;;;", "NEVER"),
        ("attpt", "desk1;left;L;;GGone;0;0;0", "GGone"),
        ("attptsorder", "gone;desk1;R;1", "gone"),
        ("childmoving", "desk1;gone;;XT;MIN;0", "gone"),
        ("propvalues", "desk1;GGone;A;", "GGone"),
        ("propclasses", "desk1;GGone;Dimensions", "GGone"),
        ("noproperties", "gone;ER", "gone"),
        ("inhproperties", "desk1;gone;GWidth", "gone"),
        ("setup", "desk1;Gone;1", "Gone"),
        ("classes", "desk1;::ofml::go::GoDesk1", "GoDesk1"),
        ("info", "configuration;sometimes", "sometimes"),
    ] {
        let data = Data::new().add(table, row);
        let path = format!("{META}/go_{table}.csv");
        let place = format!("{path}:{}", data.0[&path].lines().count());
        let found = data.open().check();
        let is_it = |text: &String| text.starts_with(&place) && text.contains(word);
        assert!(
            found.iter().map(ToString::to_string).any(|text| is_it(&text)),
            "{row}: {:#?}",
            &found[..]
        );
        let mut desk = data.desk();
        set(&mut desk, "GWidth=1200 GCableSet=Set2");
        assert_eq!((number(&desk), &*children(&desk)[0]), ("S1TA0120", "S1SET0100"), "{row}");
    }
}

#[test]
fn a_child_that_cannot_be_made_leaves_the_price_incomplete() {
    for data in [
        Data::new().replace("childprops", ";set2", ";gone"),
        Data::new().replace("children", "0.2;", "GGone;"),
    ] {
        let mut desk = data.desk();
        set(&mut desk, "GCableSet=Set2");
        assert_eq!((children(&desk), total(&desk)), (vec![], None));
        set(&mut desk, "GCableSet=NONE");
        assert_eq!(total(&desk), Some(100.0));
    }
}

fn has(article: &mut Article, code: Code) -> bool {
    article.scene().diagnostics.iter().any(|fault| fault.code == code)
}

#[test]
fn a_metatype_that_contains_itself_is_cut_off() {
    let data = Data::new().replace("types", "NONE;9", "Set2;9").replace(
        "children",
        "S1SET0100",
        "S1TA0100",
    );
    let mut chain = data.desk();
    assert!(has(&mut chain, Code::Cycle) && chain.children().len() == 8 && total(&chain).is_none());
    let mut tree = data.add("children", &"set2;man;s1;S1TA0100;;;;;;;;\n".repeat(9)).desk();
    assert!(has(&mut tree, Code::Limit) && tree.children().len() <= 1000);
}

#[test]
fn actions_that_set_each_other_off_are_stopped() {
    let rows = "desk1;GWidth;;CON;;SET_PROP;GWidth;2200 - GWidth;\n".repeat(3);
    let mut desk = Data::new().add("actions", &rows).desk();
    set(&mut desk, "GWidth=1200");
    assert!(has(&mut desk, Code::Unsettled) && !number(&desk).is_empty());
}

#[test]
fn expressions_have_the_limits_of_scripts() {
    let data = Data::new()
        .file(&format!("{META}/go_context.ofml"), "func deep(n) { return 1 + deep(n + 1); }")
        .replace("children", "90; 0;", "90; 0;deep(0)");
    let mut desk = data.desk();
    set(&mut desk, "GCableSet=Set2");
    assert!(has(&mut desk, Code::Limit) && total(&desk).is_none());
}

#[test]
fn a_faulty_context_file_is_told_and_the_tables_work() {
    let data = Data::new().file(&format!("{META}/go_context.ofml"), "var a = 1;\nvar b = ;");
    let found = data.open().metatype_diagnostics();
    assert!(found[0].to_string().starts_with(&format!("{META}/go_context.ofml:2")), "{}", found[0]);
    assert_eq!(number(&data.desk()), "S1TA0100");
}
