//! Which picture each choice gets.

use ofml_catalog::{Swatch, Terms};
use ofml_package::Memory;

use crate::{REGION, open, picture, places, series, zipped};

/// Each swatch of a property as its path below the region's folder, as its colour, or as `-`.
fn swatches(files: Memory, article: &str, key: &str) -> Vec<String> {
    let catalog = open(files);
    let (name, mut article) = catalog.article(article, "en", &Terms::default()).unwrap();
    let properties = article.properties();
    let property = properties.iter().find(|property| property.key == key).unwrap();
    let found = catalog.swatches(&name, &article).of(property);
    assert_eq!(article.properties(), properties, "the article has changed");
    let describe = |swatch: Option<Swatch>| match swatch {
        None => "-".to_owned(),
        Some(Swatch { path: Some(path), .. }) => path.replace(&format!("{REGION}/"), ""),
        Some(Swatch { picture, .. }) => format!("{:?}", &picture.pixels()[..3]),
    };
    found.into_iter().map(describe).collect()
}

fn with_pictures(files: Memory, names: &[&str]) -> Memory {
    names.iter().fold(files, |all, name| all.with(&format!("{REGION}/mat/{name}"), picture(8, 0)))
}

const RED: &str = "[255, 0, 0]";
const BLUE: &str = "[0, 0, 255]";

#[test]
fn a_choice_without_a_swatch_shows_its_material_if_that_exists() {
    assert_eq!(swatches(series(), "D1", "FINISH"), [RED, BLUE, "-"]);
    assert_eq!(swatches(series(), "D1", "EDGE"), ["-", "-"]);
    let textured = series()
        .with("acme/desks/1/blue.mat", "tex image png cloth")
        .with("acme/desks/1/cloth.png", picture(600, 90));
    assert_eq!(swatches(textured, "D1", "FINISH")[1], "[90, 90, 90]");
}

#[test]
fn the_square_picture_wins_and_png_over_jpeg() {
    let older = with_pictures(series(), &["r.jpg", "R_.jpg", "x.jpg", "x.png"]);
    assert_eq!(swatches(older, "D1", "FINISH"), ["mat/R_.jpg", BLUE, "mat/x.png"]);
}

#[test]
fn the_newer_sizes_put_the_older_out_of_use() {
    let both = with_pictures(series(), &["b.jpg", "s/r.jpg", "m/r.jpg", "l/r.png", "s/x.jpg"]);
    assert_eq!(swatches(both, "D1", "FINISH"), ["mat/m/r.jpg", BLUE, "mat/s/x.jpg"]);
}

#[test]
fn a_swatch_can_be_zipped_or_named_after_the_material() {
    let archive = zipped(&[("m/r.png", &picture(8, 0)), ("m/blue.png", &picture(8, 0))]);
    let files = series().with(&format!("{REGION}/mat/mat.zip"), archive);
    let expected = ["mat/mat.zip/m/r.png", "mat/mat.zip/m/blue.png", "-"];
    assert_eq!(swatches(files, "D1", "FINISH"), expected);
}

#[test]
fn a_damaged_swatch_gives_way_to_the_material() {
    let files = series().with(&format!("{REGION}/mat/r.jpg"), "no picture");
    assert_eq!(swatches(files, "D1", "FINISH")[0], RED);
}

/// After the examples of AN-2006-01, section 2.4.
#[test]
fn the_control_table_names_prefixes_and_packages() {
    let rows = "@PropInfoPicPrefix;[@PropKey,\"FI\"],[@PropKeyNOT,[\"FIX\",\"FIT\"]],[@PropValue,[\"R\",\"X\"]];::acme::basics::\n\
                @PropInfoPicPrefix;[@Colour,\"R\"];never\n\
                @PropInfoPicPrefix;[@PropName,\"EDGE\"];::acme::desks::edge";
    let files = with_pictures(series(), &["r.png", "b.png", "edger.png"])
        .with("acme/basics/DE/1/mat/r.png", picture(8, 0))
        .with("acme/desks/1/proginfo.csv", rows);
    assert_eq!(swatches(files.clone(), "D1", "FINISH"), ["acme/basics/DE/1/mat/r.png", BLUE, "-"]);
    assert_eq!(swatches(files.clone(), "D1", "EDGE"), ["-", "mat/edger.png"]);
    assert!(places(&open(files).check()).contains(&"proginfo.csv:2 bad-row".to_owned()));
}

const CLASS: &str = r#"package ::acme::desks; import ::ofml::oi::*;
public class Panel : OiOdbPlElement {
    public func initialize(pFa, pNa) {
        OiOdbPlElement::initialize(pFa, pNa);
        setupProperty(@LOOK, ["Look", NULL, NULL, NULL, "ch @WARM @COLD @OWN"], 1);
        setupProperty(@SIDE, ["Side", NULL, NULL, NULL, "ch @L @M"], 2);
        getDynamicProps()[@LOOK] = @WARM;
        getDynamicProps()[@SIDE] = @L;
        setArticleSpec("desk");
    }
    public func getOdbInfo() {
        var tInfo = OiOdbPlElement::getOdbInfo();
        tInfo[@TOP] = getPropValue(@LOOK) == @WARM ? "red" : "blue";
        return tInfo;
    }
    public func getPropInfo(pKey, pValue, pType) {
        return pType == @Picture && pValue == @OWN ? "special.jpg" : NULL;
    }
}"#;

#[test]
fn a_class_names_pictures_or_shows_its_materials_in_trials() {
    let files = with_pictures(series(), &["special.png"]).with("acme/desks/1/panel.cls", CLASS);
    assert_eq!(swatches(files.clone(), "Panel", "LOOK"), [RED, BLUE, "mat/special.png"]);
    assert_eq!(swatches(files, "Panel", "SIDE"), ["-", "-"]);
}

#[test]
fn a_metatype_has_swatches_for_its_own_choices_and_its_articles() {
    let meta = |name| format!("{REGION}/meta/go_{name}.csv");
    let files = series()
        .with(&meta("types"), "table;GLook;ch;WARM;1;")
        .with(&meta("properties"), "table;a;GLook;WARM;;\ntable;b;GLook;COLD;;")
        .with(&meta("articles"), "table;acme;desks;D1;a;\ntable;acme;desks;D2;b;")
        .with(&format!("{REGION}/oam/oam_article2ofml.csv"), "D1;;desk;\nD2;;desk;TOP='blue'");
    assert_eq!(swatches(files.clone(), "table", "GLook"), [BLUE, RED]);
    assert_eq!(swatches(files, "table", "FINISH"), [RED, BLUE, "-"]);
}
