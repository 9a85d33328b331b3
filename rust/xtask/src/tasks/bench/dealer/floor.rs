//! A plan file with the floor of `tests/godot/bench/data.gd`: 2,000 of the sample articles in 100
//! configurations, 2.5 m apart.

use serde_json::{Map, Value, json};

const ARTICLES: usize = 2000;
const COLUMNS: usize = 50;
const SPACING: f64 = 2.5;

/// What each element of the plan is.
fn configurations() -> Vec<Value> {
    let depths = json!([0.7, 0.8, 0.9]);
    let legs = json!(["LOOP", "POST"]);
    let woods = json!(["OAK", "WALNUT"]);
    let fabrics = json!(["SLATE", "MOSS", "OAT", "RUST"]);
    let options = json!({
        "DK-1200": {"DEPTH": depths, "LEGS": legs, "COLOUR": woods},
        "DK-1600": {"DEPTH": depths, "LEGS": legs, "HEIGHT": [0.72, 0.74, 0.76]},
        "CB-800": {
            "HEIGHT": [0.78, 1.16],
            "LAYOUT": ["MIXED", "DOORS"],
            "COLOUR": ["WHITE", "SAGE", "INK"],
        },
        "CB-1000": {"HEIGHT": [0.78, 1.16], "LAYOUT": ["MIXED", "DOORS", "DRAWERS"]},
        "SH-900": {"HEIGHT": [0.85, 1.2, 1.55, 1.9, 2.25], "COLOUR": woods},
        "CH-100": {"ARMS": ["FIXED", "NONE"], "FABRIC": fabrics, "METAL": ["ALU", "BLACK"]},
        "SF-100": {"WIDTH": [0.9, 1.5, 2.1], "FABRIC": fabrics},
        "SC-100": {"WIDTH": [0.8, 1.2, 1.6, 2.0], "FABRIC": ["MOSS", "OAT"]},
        "LP-100": {"SIZE": ["DESK", "FLOOR"], "METAL": ["BLACK", "WHITE", "BRASS"]},
    });
    let mut all = Vec::new();
    for (name, options) in options.as_object().into_iter().flatten() {
        let mut variants = vec![Map::new()];
        for (key, values) in options.as_object().into_iter().flatten() {
            let earlier = std::mem::take(&mut variants);
            for value in values.as_array().into_iter().flatten() {
                variants.extend(earlier.iter().cloned().map(|mut variant| {
                    variant.insert(key.clone(), value.clone());
                    variant
                }));
            }
        }
        all.extend(
            variants.iter().map(|values| json!({"article": {"name": name, "values": values}})),
        );
    }
    all
}

pub fn plan() -> String {
    let element = |(index, content): (usize, &Value)| {
        let [x, z] = [index % COLUMNS, index / COLUMNS].map(|step| step as f64 * SPACING);
        let transform = json!([[1, 0, 0], [0, 1, 0], [0, 0, 1], [x, 0, z]]);
        json!({"name": format!("Article{index}"), "content": content, "transform": transform})
    };
    let elements: Vec<_> =
        configurations().iter().cycle().take(ARTICLES).enumerate().map(element).collect();
    json!({"format": "ofml-plan", "version": 1, "elements": elements}).to_string()
}
