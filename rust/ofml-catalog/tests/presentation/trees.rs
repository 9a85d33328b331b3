//! The tree: its tables, its archives, and what stands in where there is none.

use std::path::Path;

use ofml_catalog::{Catalog, Kind, Options, Terms, Tree, TreeNode};
use ofml_package::Memory;
use proptest::prelude::*;

use crate::{REGION, open, picture, places, series, zipped};

const TABLES: [(&str, &str); 5] = [
    (
        "structure.csv",
        "@WORK;default;1;F;\nD1;default;2;A;\n@BLUE;default;2;F;\nD1;B;3;A;\nD2;default;1;A;",
    ),
    (
        "text.csv",
        "@WORK;default;de;Arbeit\n@WORK;default;en;\"Work; \"\"solo\"\"\"\n\
         D1;default;de;Tisch\nD1;default;en;Desk\nD1;B;de;Blauer Tisch\n@BLUE;default;de;Blau",
    ),
    ("article.csv", "@WORK;default;0;;S;15;\nD1;default;0;;S;15;::acme::desks"),
    ("resource.csv", "D1;default;;HT;d1.html\nD1;default;;IT;D1.jpg"),
    ("variant.csv", "D1;B;\"DESK.FINISH=B;DESK.EDGE=R\""),
];

fn with_tables(tables: &[(&str, &str)]) -> Memory {
    tables
        .iter()
        .fold(series(), |all, (name, rows)| all.with(&format!("{REGION}/cat/{name}"), rows))
}

fn loose() -> Memory {
    with_tables(&TABLES).with(&format!("{REGION}/image/d1.jpg"), picture(8, 10))
}

/// The titles, with those of a node's children in brackets behind it.
fn outline(nodes: &[TreeNode]) -> String {
    let describe = |node: &TreeNode| match &node.children[..] {
        [] => node.title.clone(),
        children => format!("{}({})", node.title, outline(children)),
    };
    nodes.iter().map(describe).collect::<Vec<_>>().join(", ")
}

fn first_series(tree: &Tree) -> &[TreeNode] {
    &tree.roots[0].children[0].children
}

#[test]
fn titles_come_in_the_language_or_in_the_nearest() {
    let registration = "manufacturer=acme\nprogram=desks\nversion=1\ndistribution_region=DE\n\
                        manufacturer_id=AC\nlanguages=de;en\n\
                        [de]\nprogram_name=Tische\n[en]\nprogram_name=Desks";
    let files = loose()
        .with("registry/acme_desks_DE_1.cfg", registration)
        .with("registry/AC.cfg", "[general]\nmanufacturer_name=Acme & Co")
        .with("registry/acme/manufacturer.png", picture(8, 77));
    let catalog = open(files);
    let offered = |language| outline(&catalog.tree(language, None).roots[..1]);
    let german = "Acme & Co(Tische(Arbeit(Tisch, Blau(Blauer Tisch)), Large desk))";
    assert_eq!(offered("de_CH"), german);
    assert_eq!(offered("fr"), german);
    assert_eq!(offered("en"), "Acme & Co(Desks(Work; \"solo\"(Desk, Blau(Desk)), Large desk))");

    let tree = catalog.tree("en", None);
    assert_eq!(places(&tree.diagnostics), [""; 0]);
    assert_eq!(catalog.picture(tree.roots[0].image.as_ref().unwrap()).unwrap().pixels()[0], 77);
}

#[test]
fn a_variant_has_its_code_and_the_picture_of_its_article() {
    let catalog = open(loose());
    let tree = catalog.tree("en", None);
    let node = &first_series(&tree)[0].children[1].children[0];
    assert_eq!(node.image.as_deref(), Some("acme/desks/DE/1/image/d1.jpg"));
    let leaf = node.leaf.as_ref().unwrap();
    let mut article = catalog.make(leaf.kind, &leaf.name, "en", &Terms::default()).unwrap();
    article.set_variant_code(&leaf.code).unwrap();
    let values: Vec<_> = article.properties().into_iter().map(|option| option.text).collect();
    assert_eq!(values, ["B", "R"]);
}

#[test]
fn archives_give_the_same_tree_and_loose_files_hide_their_members() {
    let members = TABLES.map(|(name, rows)| (name, rows.as_bytes()));
    let packed = series().with(&format!("{REGION}/cat/XCF.zip"), zipped(&members)).with(
        &format!("{REGION}/image/image.zip"),
        zipped(&[("image/d1.JPG", &picture(2048, 20))]),
    );
    let catalog = open(packed.clone());
    let tree = catalog.tree("de", None);
    assert_eq!(outline(&tree.roots), outline(&open(loose()).tree("de", None).roots));
    let path = first_series(&tree)[0].children[0].image.clone().unwrap();
    assert_eq!(path, "acme/desks/DE/1/image/image.zip/image/d1.JPG");
    // Another catalogue finds it without having read the tree.
    let shown = open(packed.clone()).picture(&path).unwrap();
    assert_eq!((shown.size(), shown.pixels()[0]), ((512, 2), 20));

    let hidden = packed
        .with(&format!("{REGION}/cat/text.csv"), "@WORK;default;de;Neu")
        .with(&format!("{REGION}/image/d1.jpg"), picture(8, 30));
    let catalog = open(hidden);
    let tree = catalog.tree("de", None);
    assert_eq!(first_series(&tree)[0].title, "Neu");
    let path = first_series(&tree)[0].children[0].image.as_ref().unwrap();
    assert_eq!(catalog.picture(path).unwrap().pixels()[0], 30);
}

#[test]
fn only_pictures_of_the_catalogue_are_read() {
    let catalog = open(loose().with("private.png", picture(8, 1)));
    for path in ["private.png", "acme/desks/DE/1/image/../../../../../private.png", ""] {
        assert!(catalog.picture(path).is_err(), "{path}");
    }
}

#[test]
fn a_series_without_a_tree_gets_one_and_blocks_are_for_authors() {
    let class = "package ::acme::desks; import ::ofml::oi::*; public class Desk : OiPlElement {}";
    let tree = open(series().with("acme/desks/1/desk.cls", class)).tree("en", None);
    assert_eq!(
        outline(&tree.roots),
        "acme(desks(Small desk, Large desk)), \
         For data authors(acme(desks(Classes(Desk), Blocks(desk))))"
    );
    assert!(tree.roots[1].is_for_authors);
}

#[test]
fn the_registry_can_hide_a_tree() {
    let registration =
        "manufacturer=acme\nprogram=desks\nversion=1\ndistribution_region=DE\ncat_type=NULL";
    let tree = open(loose().with("registry/acme_desks_DE_1.cfg", registration)).tree("en", None);
    assert_eq!(outline(first_series(&tree)), "Small desk, Large desk");
}

#[test]
fn a_series_of_its_own_can_hold_the_tree_of_others() {
    let files = series()
        .with("acme/catalog/DE/1/cat/structure.csv", "@ALL;default;1;F\nD2;default;2;A")
        .with("acme/catalog/DE/1/cat/article.csv", "D2;default;0;;S;15;::ACME::desks::");
    let tree = open(files).tree("en", None);
    assert_eq!(outline(&tree.roots[..1]), "acme(catalog(ALL(Large desk)), desks(Small desk))");
    assert_eq!(places(&tree.diagnostics), [""; 0]);
}

#[test]
fn each_region_has_its_own_tree() {
    let catalog = open(loose().with("acme/desks/FR/2/cat/structure.csv", "D2;default;1;A"));
    let tree = catalog.tree("en", Some("fr"));
    assert_eq!(outline(first_series(&tree)), "Large desk");
    assert!(outline(&tree.roots[1..]).contains("Articles outside the tree(Small desk)"));
    assert_eq!(first_series(&catalog.tree("en", Some("DE"))).len(), 2);
}

#[test]
fn a_faulty_row_costs_only_itself() {
    let catalog = open(with_tables(&[
        (
            "structure.csv",
            "D1;default;one;A\nD9;default;1;A\nD1;LOST;1;A\nD2;default;1;?\nD1;BAD;1;A\nX;default;1;A",
        ),
        ("resource.csv", "\nD2;default;;IT;gone.png"),
        ("variant.csv", "D1;BAD;DESK.FINISH=B;DESK.SHAPE=ROUND\nD7;V;DESK.FINISH=B"),
        ("article.csv", "X;default;0;;S;15;::acme::chairs"),
    ]));
    let tree = catalog.tree("en", None);
    assert_eq!(outline(first_series(&tree)), "D9, Small desk, Large desk, Small desk, X");
    let has_fault = |node: &TreeNode| node.leaf.as_ref().unwrap().fault.is_some();
    let faults: Vec<_> = first_series(&tree).iter().map(has_fault).collect();
    assert_eq!(faults, [true, false, false, false, true]);
    let of_reading = [
        "variant.csv:2 unknown-name",
        "structure.csv:1 bad-row",
        "structure.csv:4 bad-row",
        "structure.csv:2 unknown-name",
        "structure.csv:3 unknown-name",
        "resource.csv:2 missing-texture",
        "structure.csv:6 unknown-name",
    ];
    assert_eq!(places(&tree.diagnostics), of_reading);
    let checked = places(&catalog.check());
    for place in of_reading.iter().chain(&["variant.csv:1 bad-parameter"]) {
        assert!(checked.iter().any(|found| found == place), "{place} is not in {checked:?}");
    }
}

#[test]
fn a_damaged_archive_or_picture_is_reported() {
    let files = series()
        .with(&format!("{REGION}/cat/xcf.zip"), "PK\x03\x04 cut off")
        .with(&format!("{REGION}/mat/r.jpg"), "no picture");
    let catalog = open(files);
    let tree = catalog.tree("en", None);
    assert_eq!(outline(first_series(&tree)), "Small desk, Large desk");
    assert_eq!(places(&tree.diagnostics), ["xcf.zip:0 bad-archive"]);
    assert!(places(&catalog.check()).contains(&"r.jpg:0 bad-texture".to_owned()));
}

#[test]
fn depth_and_text_have_limits() {
    let steps: String = (1..=40).map(|depth| format!("@F;default;{depth};F\n")).collect();
    let tree = open(with_tables(&[("structure.csv", &steps)])).tree("en", None);
    let levels = std::iter::successors(first_series(&tree).first(), |node| node.children.first());
    assert_eq!(levels.count(), 32);
    assert_eq!(first_series(&tree)[0].walk().count(), 40);
    assert_eq!(places(&tree.diagnostics)[0], "structure.csv:33 limit");

    let text = format!("@F;default;en;{}", "x".repeat(8 << 20));
    let tables = [("structure.csv", &*"@F;default;1;F\n".repeat(1000)), ("text.csv", &text)];
    let tree = open(with_tables(&tables)).tree("en", None);
    assert_eq!(places(&tree.diagnostics), ["structure.csv:9 limit"]);
}

#[test]
fn a_leaf_names_a_metatype_by_its_id_or_by_its_code() {
    let files = with_tables(&[
        ("structure.csv", "table;default;1;A\nD1;WIDE;1;A"),
        ("variant.csv", "D1;WIDE;[@acme, @table, [@GWidth, 2]]"),
    ])
    .with(&format!("{REGION}/meta/go_types.csv"), "table;GWidth;chi;1;1;")
    .with(&format!("{REGION}/meta/go_properties.csv"), "table;a;GWidth;1;;\ntable;b;GWidth;2;;")
    .with(
        &format!("{REGION}/meta/go_articles.csv"),
        "table;acme;desks;D1;a;\ntable;acme;desks;D2;b;",
    );
    let catalog = open(files);
    let tree = catalog.tree("en", None);
    let number = |node: &TreeNode| {
        let leaf = node.leaf.as_ref().unwrap();
        assert_eq!((leaf.kind, &*leaf.name.base), (Kind::Metatype, "table"));
        let mut article = catalog.make(leaf.kind, &leaf.name, "en", &Terms::default()).unwrap();
        article.set_variant_code(&leaf.code).unwrap();
        article.number().unwrap().base.to_string()
    };
    assert_eq!(first_series(&tree).iter().map(number).collect::<Vec<_>>(), ["D1", "D2"]);
}

#[test]
fn the_sample_has_a_picture_and_two_titles_for_each_leaf() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../godot_project/catalog");
    let catalog = Catalog::open(&path, Options::default()).unwrap();
    let english = catalog.tree("en", None);
    let german = catalog.tree("de", None);
    assert_eq!(places(&english.diagnostics), [""; 0]);
    let pairs = english.roots[0].children[0].walk().zip(german.roots[0].children[0].walk());
    let alike = pairs.filter(|(one, other)| one.title == other.title).map(|(one, _)| &*one.title);
    assert_eq!(alike.collect::<Vec<_>>(), ["Sofa", "Vase"]);
    for node in english.roots[0].walk().filter(|node| node.leaf.is_some()) {
        let picture = catalog.picture(node.image.as_ref().expect(&node.title)).unwrap();
        assert_eq!(picture.size(), (128, 128), "{}", node.title);
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn a_parent_is_the_nearest_earlier_row_of_less_depth(
        depths in prop::collection::vec(1..7usize, 1..30),
    ) {
        let row = |(index, depth)| format!("@{index};default;{depth};F\n");
        let rows: String = depths.iter().enumerate().map(row).collect();
        let tree = open(with_tables(&[("structure.csv", &rows)])).tree("en", None);
        let nodes: Vec<_> = tree.roots[0].children[0].walk().collect();
        prop_assert_eq!(nodes.len(), 1 + depths.len());
        for (index, depth) in depths.iter().enumerate() {
            let parent = depths[..index].iter().rposition(|earlier| earlier < depth);
            let siblings = &nodes[parent.map_or(0, |parent| parent + 1)].children;
            prop_assert!(siblings.iter().any(|node| node.title == index.to_string()));
        }
    }
}
