//! The tree of `list`, and the swatches of `inspect`.

use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value;

use crate::support::ofml;

fn sample(arguments: &str) -> Value {
    let run = ofml(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../godot_project"), arguments);
    assert_eq!(run.status, 0, "{}", run.errors);
    run.json()
}

fn titled<'a>(nodes: &'a Value, title: &str) -> &'a Value {
    nodes.as_array().unwrap().iter().find(|node| node["title"] == title).unwrap()
}

#[test]
fn a_leaf_of_the_tree_can_be_inspected_with_its_code() {
    let tree = &sample("list catalog --json --language de")["tree"];
    let series = titled(&titled(tree, "Demo")["children"], "Büromöbel");
    let leaf = titled(&titled(&series["children"], "Stauraum")["children"], "Vitrine");
    let [name, code] = ["name", "code"].map(|key| leaf[key].as_str().unwrap());
    let article = sample(&format!("inspect catalog {name} --code {code} --json"));
    assert_eq!(article["article"]["number"], "CB-1000");
    assert!(article["variant_code"].as_str().unwrap().contains("GLASS"));
    assert_eq!(titled(tree, "Für Datenautoren")["for_authors"], true);
}

#[test]
fn a_choice_has_a_made_swatch_or_none() {
    let article = sample("inspect catalog LP-100 --json");
    assert_eq!(article["properties"][0]["choice_images"], serde_json::json!([null, null]));
    let images = article["properties"][1]["choice_images"].as_array().unwrap();
    assert_eq!(images.len(), 3);
    let encoded = images[0].as_str().unwrap().strip_prefix("data:image/png;base64,").unwrap();
    assert!(BASE64_STANDARD.decode(encoded).unwrap().starts_with(b"\x89PNG"));
}
