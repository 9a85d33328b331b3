//! Metatypes in `list`, `inspect`, `check` and `export`.

use serde_json::json;

use crate::support::ofml;
use crate::workspace;

const TABLES: [(&str, &str); 5] = [
    ("go_types.csv", "table;GAlign;A;NNN;0;\ntable;GLost;ch;NO;9;"),
    ("go_articles.csv", "table;acme;desks;DESK;;extras"),
    ("go_childprops.csv", "extras;GLost;NO;\nextras;GLost;YES;second\nextras;GLost;ODD;gone"),
    ("go_children.csv", "second;acme;desks;desk;;2;0;1;0;270;0;"),
    ("go_texts.csv", "table;en;Table\ntable;de;Tisch"),
];

#[test]
fn a_metatype_is_listed_with_its_text() {
    let folder = workspace(&TABLES);
    let listed = ofml(folder.path(), "list data --json --language de").json();
    assert_eq!(listed["metatypes"], json!([{"name": "::acme::desks::table", "text": "Tisch"}]));
    assert!(ofml(folder.path(), "list data").output.contains("Table (metatype)"));
}

#[test]
fn inspecting_covers_the_children() {
    let folder = workspace(&TABLES);
    let table = ofml(folder.path(), "inspect data table --set GLost=YES --json").json();
    assert_eq!(
        (&table["name"], &table["article"]["number"]),
        (&json!("::acme::desks::table"), &json!("DESK"))
    );
    let child = &table["children"][0];
    assert_eq!(child["article"], "desk");
    assert_eq!(
        (&child["origin"], &child["rotation"]),
        (&json!([2.0, 0.0, 1.0]), &json!([0.0, 270.0, 0.0]))
    );
    assert_eq!(table["triangles"], 24);
    assert_eq!(table["properties"].as_array().unwrap().len(), 1);
    assert_eq!(ofml(folder.path(), "inspect data desk --json").json()["children"], json!([]));
    assert_eq!(ofml(folder.path(), "inspect data table --set GLost=MAYBE").status, 1);
    assert_eq!(ofml(folder.path(), "export data table --set GLost=YES -o table.glb").status, 0);
}

#[test]
fn checking_names_the_row_that_leads_nowhere() {
    let errors = ofml(workspace(&TABLES).path(), "check data").errors;
    assert!(
        errors.contains("go_childprops.csv:3, column child_key: warning[unknown-name]"),
        "{errors}"
    );
}
