//! Children: which there are, where, with what values, and what they cost.

use super::*;

fn origin(article: &Article, child: usize) -> DVec3 {
    article.children()[child].pose.translation
}

/// The cable set is the metatype `addon`.
fn with_addon() -> Data {
    Data::new().replace(
        "children",
        "S1SET0100;;0.2; 0.72; 0.1;0; 90; 0",
        "S1AD0080;;0.2;0.72;0.1;0;0;0",
    )
}

#[test]
fn a_value_adds_a_child_that_is_placed_shown_and_priced() {
    let data = Data::new();
    let mut desk = data.desk();
    set(&mut desk, "GCableSet=Set2");
    let child = &desk.children()[0];
    assert_eq!((&*child.name, &*child.number.base), ("set2_1", "S1SET0100"));
    assert_near(child.pose.translation, [0.2, 0.72, 0.1]);
    assert_near(child.rotation, [0.0, 90.0, 0.0]);
    assert_eq!(total(&desk), Some(120.0));
    // Turned, the box's z from 0.2 to 1 runs along x, and its x from -0.1 to 0.2 against z.
    let bounds = model(&data.open(), &mut desk).bounds.unwrap();
    assert_near(bounds.min, [0.0, 0.0, -0.1]);
    assert_near(bounds.max, [1.2, 1.42, 0.8]);
    set(&mut desk, "GCableSet=NONE");
    assert_eq!((children(&desk), total(&desk)), (vec![], Some(100.0)));
}

#[test]
fn conditions_and_parametric_values_read_the_properties_and_the_context_file() {
    let data = Data::new()
        .file(&format!("{META}/go_context.ofml"), "var kInset = 0.05; func metres(pLength) { return pLength * 0.001; }")
        .replace("childprops", "Set2;set2", "Set2;set2, more")
        .add(
            "children",
            "more;man;s1;S1AD0080;;metres(GWidth) - kInset;0;0;;;;GWidth==1200
             more;man;s1;S1AD0160;;0;0;0;;;;GConcat != @NONE
             more;man;s1;S1TA0100;;GWidth*0,001;pow(2,3);0,5;;;;(GWidth >= 1000 && GConcat != @LEFT) && GType == @GO_TABLE",
        );
    let mut desk = data.desk();
    set(&mut desk, "GCableSet=Set2 GWidth=1200");
    assert_eq!(children(&desk), ["S1SET0100", "S1AD0080", "S1TA0100"]);
    assert_near(origin(&desk, 1), [1.15, 0.0, 0.0]);
    assert_near(origin(&desk, 2), [1.2, 8.0, 0.5]);
    assert_eq!(&desk.scene().diagnostics[..], []);
}

#[test]
fn counted_children_are_ordered_and_not_shown() {
    let data = Data::new()
        .add("types", "desk1;GKeys;i;[1, 0, 5];9;")
        .add("children", "GKeys;man;s1;S1SET0100;;;;;;;;\nGKeys;man;s1;S1AD0080;;;;;;;;");
    let mut desk = data.desk();
    assert_eq!(children(&desk), ["S1SET0100"]);
    set(&mut desk, "GKeys=5");
    assert_eq!(
        (desk.children().len(), total(&desk), desk.scene().parts.len()),
        (5, Some(200.0), 2)
    );
    assert!(desk.set_property("GKeys", &6.0.into()).is_err());
    assert_restores(&data.open(), "desk1", &mut desk);
}

#[test]
fn a_child_takes_a_variant_code_of_either_kind() {
    let mut desk = Data::new().replace("children", "S1SET0100;;", "S1SET0100;ALL.ER=NN;").desk();
    set(&mut desk, "GCableSet=Set2");
    assert_eq!(value(&mut desk, "set2_1/ER"), "NN");
    let data =
        Data::new().replace("children", "S1SET0100;;", "S1AD0080;[@man, @addon, [@GWidth, 1600]];");
    let mut desk = data.desk();
    set(&mut desk, "GCableSet=Set2");
    assert_eq!(children(&desk), ["S1AD0160"]);
}

#[test]
fn a_listed_number_is_a_metatype_unless_it_is_marked_native() {
    let mut desk = with_addon().desk();
    set(&mut desk, "GCableSet=Set2 set2_1/GWidth=1600 GWidth=1200");
    assert_eq!((children(&desk), total(&desk)), (vec!["S1AD0160".into()], Some(136.0)));
    assert_restores(&with_addon().open(), "desk1", &mut desk);
    let mut desk = with_addon().add("articles", "_native_;man;s1;S1AD0080;;").desk();
    set(&mut desk, "GCableSet=Set2");
    assert_eq!(property(&mut desk, "set2_1/GWidth"), None);
}

#[test]
fn children_of_children_are_listed_in_the_topmost_frame() {
    let data = with_addon()
        .replace("children", "0.1;0;0;0", "0.1;0;90;0")
        .add("types", "addon;GFoot;ch;YES;9;")
        .replace("articles", "a80;", "a80;feet")
        .add("childprops", "feet;GFoot;YES;foot")
        .add("children", "foot;man;s1;S1SET0100;;1;0;0;0;180;0;");
    let mut desk = data.desk();
    set(&mut desk, "GCableSet=Set2 set2_1/foot_1/ER=NN");
    let foot = &desk.children()[1];
    assert_eq!((&*foot.name, total(&desk)), ("set2_1/foot_1", Some(128.0)));
    assert_near(foot.pose.translation, [0.2, 0.72, -0.9]);
    assert_near(foot.rotation, [0.0, 270.0, 0.0]);
    assert_restores(&data.open(), "desk1", &mut desk);
}

#[test]
fn children_are_made_anew_where_a_mode_says_so() {
    for (mode, expected) in [("1000;3", "NN"), ("1000;515", "AA")] {
        let mut desk = Data::new().replace("types", "1000;3", mode).desk();
        set(&mut desk, "GCableSet=Set2 set2_1/ER=NN GWidth=1200");
        assert_eq!(value(&mut desk, "set2_1/ER"), expected);
    }
}

#[test]
fn a_child_inherits_native_values_by_the_six_steps() {
    for (rules, expected) in [
        ("", ["NN", "BENT"]),
        ("addon;desk1;EXCL;_ALL;;\naddon;desk1;INCL;_ALL;;", ["NN", "BENT"]),
        ("addon;_ANY;EXCL;_ALL;;", ["AA", "FLAT"]),
        (
            "addon;_ANY;EXCL;_ALL;;\naddon;desk1;INCL;_DEFAULT;;\naddon;desk1;EXCL;SShape;;",
            ["NN", "FLAT"],
        ),
        ("addon;desk1;EXCL;_DEFAULT;;\naddon;desk1;INCL;SShape;;", ["AA", "BENT"]),
    ] {
        let mut desk = with_addon().add("nativeproperties", rules).desk();
        set(&mut desk, "ER=NN GCableSet=Set2 SShape=BENT");
        assert_eq!(
            [value(&mut desk, "set2_1/ER"), value(&mut desk, "set2_1/SShape")],
            expected,
            "{rules}"
        );
    }
    let mut desk = with_addon().add("setup", "addon;NoInheritNA;").desk();
    set(&mut desk, "ER=NN GCableSet=Set2");
    assert_eq!(value(&mut desk, "set2_1/ER"), "AA");
}

#[test]
fn a_successor_inherits_the_listed_or_marked_properties() {
    let marked =
        Data::new().replace("types", "1000;3", "1000;35").replace("types", "NONE;9", "NONE;41");
    let listed = marked.clone().add("inhproperties", "desk1;desk1;GWidth");
    for (data, cable_set) in [(marked, "Set2"), (listed, "NONE")] {
        let data = data.add("types", "addon;GCableSet;th;;0;ch");
        let [mut first, mut second, mut between] = [data.desk(), data.desk(), data.make("addon")];
        set(&mut first, "GHeightAdjust=H2 GCableSet=Set2 ER=NN");
        second.metatype_mut().unwrap().inherit(first.metatype().unwrap());
        assert_eq!(number(&second), "S1TA0120");
        assert_eq!([value(&mut second, "GCableSet"), value(&mut second, "ER")], [cable_set, "NN"]);
        between.metatype_mut().unwrap().inherit(first.metatype().unwrap());
        assert_eq!(
            (property(&mut between, "GCableSet"), value(&mut between, "GCableSet")),
            (None, "Set2".into())
        );
    }
}

#[test]
fn a_child_moves_within_its_limits_and_follows_them() {
    let data = with_addon().add(
        "childmoving",
        "desk1;set2;;XT;MIN;0.1
         desk1;set2;;XT;MAX;_GWidth*0.001 - GWidth*0.0005
         desk1;set2;;XT;RASTER;0.25
         desk1;set2;;XT;RAS_OFFS;0.2
         desk1;set2;GWidth == 800;YT;POS;0.72
         desk1;set2;GWidth == 800;YT;POS;1.1
         desk1;set2;;YR;;",
    );
    let mut desk = data.desk();
    set(&mut desk, "GCableSet=Set2 GWidth=1200");
    for (wanted, x) in [(0.5, 0.45), (-3.0, 0.1), (0.78, 0.8)] {
        set(&mut desk, &format!("set2_1/POS_X={wanted} set2_1/POS_Y=1"));
        assert_near(origin(&desk, 0), [x, 1.1, 0.1]);
    }
    assert!(desk.set_property("set2_1/POS_Z", &0.3.into()).is_err());
    set(&mut desk, &format!("set2_1/ROT_Y={} GWidth=1000", std::f64::consts::FRAC_PI_4));
    assert_near(origin(&desk, 0), [0.6, 1.1, 0.1]);
    assert_near(desk.children()[0].rotation, [0.0, 45.0, 0.0]);
    assert_restores(&data.open(), "desk1", &mut desk);
}

#[test]
fn a_child_keeps_to_a_line_or_an_area() {
    for (mode, z) in [("XZTLINEAR", 0.5), ("XZTRANGE", 0.1)] {
        let rows = ["X1;0.2", "Z1;0.1", "X2;1.2", "Z2;0.6"]
            .map(|row| format!("desk1;set2;;{mode};{row}\n"));
        let data = with_addon().add("childmoving", &rows.concat());
        let mut desk = data.desk();
        set(&mut desk, "GCableSet=Set2 set2_1/POS_X=1");
        assert_near(origin(&desk, 0), [1.0, 0.72, z]);
        assert_restores(&data.open(), "desk1", &mut desk);
    }
}

#[test]
fn a_child_follows_the_position_of_another_along_the_enabled_axes() {
    let data = with_addon()
        .add("types", "desk1;GTop;cp;9;21;e1\ndesk1;GLeft;cp;0;10;e1\ndesk1;GMainTop;cp;0;21;e.o1")
        .add("children", "set2;man;s1;S1SET0100;;GLeft;GTop;GMainTop;;;;")
        .add("childmoving", "desk1;set2;;XT;;\ndesk1;set2;;YT;;");
    for (rows, expected) in [("", [0.5, 1.7, 0.7]), ("desk1;GCableSet2;;IY;;", [0.2, 1.7, 0.7])] {
        let data = data.clone().add("childmoving", rows);
        let mut desk = data.desk();
        set(&mut desk, "GCableSet=Set2");
        assert_near(origin(&desk, 1), [0.2, 1.42, 0.7]);
        set(&mut desk, "set2_1/POS_X=0.5 set2_1/POS_Y=1");
        assert_near(origin(&desk, 1), expected);
        assert_restores(&data.open(), "desk1", &mut desk);
    }
}

#[test]
fn an_expression_reads_the_place_of_a_marked_part() {
    let mut data = Data::new().replace("children", " 0.72;", "GO_AP_POSROT(@MF_RW, @POS_Y);");
    let row = "S1TA0100;o1;;0;0.33;0;0;0;0;1 1 1 block;;@mAP @MF_RW prop;";
    data.0.insert("man/s1/1/odb3d.csv".into(), row.into());
    let mut desk = data.desk();
    set(&mut desk, "GCableSet=Set2");
    assert_near(origin(&desk, 0), [0.2, 0.33, 0.1]);
}

#[test]
fn a_user_puts_a_child_at_a_point_by_its_origin() {
    let data = Data::new()
        .add(
            "attpt",
            "desk1;shelf;CH;GWidth == 1000;0.9;0.7;0;90\naddon;OL;;;0;0;0;0\naddon;OR;;;0.8;0;0;0",
        )
        .add("children", "shelf;man;s1;S1AD0080;;;;;;;;");
    let mut desk = data.desk();
    assert_eq!(choices(&mut desk, "shelf/ARTICLE"), ["VOID", "S1AD0080"]);
    assert!(desk.set_property("shelf/ARTICLE", &"S1SET0100".into()).is_err());
    set(&mut desk, "shelf/ARTICLE=S1AD0080 shelf/ER=NN");
    assert_near(origin(&desk, 0), [0.9, 0.7, 0.8]);
    assert_restores(&data.open(), "desk1", &mut desk);
    set(&mut desk, "GWidth=1200");
    assert_eq!(children(&desk), [""; 0]);
}

#[test]
fn an_article_without_product_data_shows_its_block_and_leaves_the_price_incomplete() {
    let data = Data::new()
        .replace("children", "S1SET0100", "Tray")
        .file("man/s1/1/odb3d.csv", "tray;o1;;0;0;0;0;0;0;1 1 1 block;;;");
    let mut desk = data.desk();
    set(&mut desk, "GCableSet=Set2");
    assert_eq!(model(&data.open(), &mut desk).measure().triangles, 24);
    let price = desk.price().unwrap();
    assert!(price.total.is_none() && price.problems[0].message.contains("`Tray` has no price"));
}
