//! Layers (ODB chapter 6, OLAYERS), and the rows of attach points that no block has.

use ofml_catalog::{Catalog, LayerChoice, Request};
use ofml_scene::{Code, LayerKind};

use crate::catalog;

/// A block `T` with one part on each layer.
fn on_layers(layers: &[&str], table: &str) -> Catalog {
    let row =
        |(index, layer)| format!("T;o{index};;0;0;0;0;0;0;1 sphere;;\"\"\"{layer}\"\" layer\";");
    let rows: Vec<String> = layers.iter().enumerate().map(row).collect();
    catalog(&[&rows.join("\n")], &[("layer.csv", table)])
}

fn request(language: &str, rules: &[(&str, bool)]) -> Request {
    let rules = rules.iter().map(|&(key, shown)| (key.to_owned(), shown)).collect();
    Request { layers: LayerChoice { language: language.into(), rules }, ..Request::new("T") }
}

fn shown(catalog: &Catalog, request: &Request) -> Vec<u8> {
    let model = catalog.build(request).unwrap();
    assert_eq!(&model.diagnostics[..], []);
    model.parts.iter().map(|built| built.part.visible.into()).collect()
}

#[test]
fn a_name_tells_its_kind() {
    for (name, kind) in [
        ("72_EGR_OFFICE2_D3_ANY", "d3"),
        ("72_ACME__ROOM_ACOUSTICS_D3_FELT", "d3"),
        ("72_ACME_S_D3_ATTACH_PLATE", "d3"),
        ("ACME_S_D3FRONT_OAK", "d3front"),
        ("72_ACME_ORIGIN_ACOUSTICS", "acoustics"),
        ("72_ACME_S_ORIGIN_BCG", "origin"),
        ("72_ACME_S_D2_ANY", "d2"),
        ("72_ACME_S_D2DETAIL_DUCT", "d2detail"),
        ("72_acme_s_d2snap", "d2snap"),
        ("72_ACME_S_DIMENSIONS_MM", "dimensions"),
        ("72_ACME_S_TEXT_FR", "text"),
        ("72_ACME_S_ARTICLE_INFO_DPOS", "article_info"),
        ("72_ACME_S_SPECIAL", "special"),
        ("72_ACME_S_MISC", "misc"),
        ("72_ACME_S_ATTACHMENTS", ""),
        ("72_ACME_S_TEXT_PANEL", ""),
        ("72_ACME_S_ü", ""),
    ] {
        assert_eq!(LayerKind::of(name).map_or("", LayerKind::as_str), kind, "{name}");
    }
}

#[test]
fn letter_case_tells_no_layers_apart() {
    let catalog = on_layers(&["Guide", "GUIDE", "wood", "Wood"], "guide;0 visible");
    assert_eq!(shown(&catalog, &Request::new("T")), [0, 0, 1, 1]);
    assert_eq!(catalog.build(&Request::new("T")).unwrap().bodies.len(), 2);
    assert_eq!(catalog.layers().len(), 2);
    assert!(!catalog.layers()["guide"] && !catalog.shows_layer("gUIDE"));
}

#[test]
fn helper_layers_are_hidden_unless_the_table_or_the_user_asks() {
    let layers = [
        "72_A_S_D3_TOP",
        "72_A_S_ACOUSTICS",
        "72_a_s_origin_x",
        "72_A_S_ATTACH_X",
        "72_A_S_ATTACH_Y",
    ];
    let catalog = on_layers(&layers, "72_A_S_ATTACH_Y;1 visible\n72_A_S_ATTACH_X;");
    assert_eq!(shown(&catalog, &Request::new("T")), [1, 0, 0, 0, 1]);
    assert_eq!(
        shown(&catalog, &request("", &[("*", false), ("@Acoustics", true)])),
        [0, 1, 0, 0, 0]
    );
    assert_eq!(
        shown(&catalog, &request("", &[("@attach", false), ("*_x", true)])),
        [1, 0, 1, 1, 0]
    );
}

#[test]
fn texts_are_shown_in_one_language() {
    let catalog = on_layers(&["72_A_S_TEXT_DE", "72_A_S_text_en", "72_A_S_D3_PE"], "");
    assert_eq!(shown(&catalog, &request("de_CH", &[])), [1, 0, 1]);
    assert_eq!(shown(&catalog, &request("en", &[])), [0, 1, 1]);
    assert_eq!(shown(&catalog, &request("en", &[("*_DE", true)])), [1, 1, 1]);
}

#[test]
fn a_plan_follows_the_same_rules() {
    let row = |layer| format!("T;0;;0;0;0;1;1;hline;\"\"\"72_A_S_{layer}\"\" layer\"\n");
    let symbols = ["D2_ANY", "D2SNAP", "TEXT_DE", "TEXT_FR", "misc"].map(row).concat();
    let files = [("odb2d.csv", &*symbols), ("layer.csv", "72_A_S_MISC;0 visible")];
    let catalog = catalog(&["T;o1;;0;0;0;0;0;0;1 sphere;;;"], &files);
    let plan = catalog.plan(&catalog.build(&request("fr", &[])).unwrap());
    let shown: Vec<u8> = plan.marks.iter().map(|mark| mark.visible.into()).collect();
    assert_eq!(shown, [1, 0, 0, 1, 0], "{:?}", plan.diagnostics);
}

#[test]
fn the_articles_table_holds_in_the_blocks_of_other_packages() {
    let row = |layer| format!("U;{layer};;0;0;0;0;0;0;1 sphere;;\"\"\"{layer}\"\" layer\";\n");
    let catalog = catalog(
        &["T;o1;;0;0;0;0;0;0;\"0 \"\"::acme::parts::U\"\" odbref\";;;"],
        &[
            ("layer.csv", "A;0 visible\nB;1 visible"),
            ("acme/parts/1/odb3d.csv", &["a", "b", "c", "d"].map(row).concat()),
            ("acme/parts/1/layer.csv", "B;0 visible\nC;0 visible"),
        ],
    );
    assert_eq!(shown(&catalog, &Request::new("T")), [1, 0, 1, 0, 1]);
}

#[test]
fn attach_points_of_no_block_are_reported_with_the_nearest() {
    let catalog = catalog(
        &["shelf;o1;;0;0;0;0;0;0;1 sphere;;;", "table;o1;;0;0;0;0;0;0;1 sphere;;;"],
        &[
            ("attpt.csv", "shelf;L;;0;0;0;0;L;0;S\ntabel;R;;0;1;0;0;R;0;S\n;L;;0;0;0;0;L;0;S"),
            ("stdattpt.csv", "SHELF;0;0;\nrug;0;0;"),
            ("odb2d.csv", "rug;0;;0;0;0;1;1;hline;"),
        ],
    );
    let found = catalog.check();
    let expected =
        [("attpt.csv:2", "nearest is `table`"), ("stdattpt.csv:1", "nearest is `shelf`")];
    assert_eq!(found.len(), 2, "{:?}", &found[..]);
    for (warning, (place, advice)) in found.iter().zip(expected) {
        let text = warning.to_string();
        assert!(
            warning.code == Code::BadRow && text.contains(place) && text.contains(advice),
            "{text}"
        );
    }
}
