//! `ofml quote`

use std::fs;
use std::path::Path;

use serde_json::json;
use tempfile::TempDir;

use crate::support::{Run, ofml};

const ARTICLES: &str = "T1;P;ACME;DESKS;T1;;0;0;1;C62;\nT2;P;ACME;DESKS;T2;;0;0;1;C62;";
const MAPPING: &str = "T1;::ofml::oi::OiOdbPlElement;::acme::desks::desk;";

/// A workspace with `room.json`, in which these articles stand in a row. Only T1 has a price.
fn office(articles: &[&str]) -> TempDir {
    let folder = crate::workspace(&[
        ("ocd_article.csv", ARTICLES),
        ("ocd_price.csv", "T1;;S;B;;;199.99;1;EUR;20200101;99991231;1;"),
        ("oam_article2ofml.csv", &format!("{MAPPING}\n{}", MAPPING.replace("T1", "T2"))),
    ]);
    let element = |(index, name): (usize, &&str)| {
        json!({
            "name": format!("Desk{index}"),
            "content": {"article": {"name": name, "values": {}}},
            "transform": [[1, 0, 0], [0, 1, 0], [0, 0, 1], [2 * index, 0, 0]],
        })
    };
    let elements: Vec<_> = articles.iter().enumerate().map(element).collect();
    let plan = json!({"format": "ofml-plan", "version": 1, "elements": elements});
    fs::write(folder.path().join("room.json"), plan.to_string()).unwrap();
    folder
}

fn quote(folder: &Path, options: &str) -> Run {
    ofml(folder, &format!("quote data --plan room.json -o offer.html {options}"))
}

#[test]
fn a_plan_becomes_a_page_with_sums_a_picture_and_the_floor_plan() {
    let folder = office(&["T1", "T1", "T1"]);
    let run = quote(folder.path(), "--discount 10 --vat 19 --customer A&B --json");
    assert_eq!(run.status, 0, "{}", run.errors);
    // 3 × 199.99 = 599.97; a tenth is 59.997; 19% of 539.97 is 102.5943.
    let expected = json!([{
        "currency": "EUR", "subtotal": "599.97", "discount": "60.00", "net": "539.97",
        "taxes": [{"rate": "19", "base": "539.97", "amount": "102.59"}], "total": "642.56",
    }]);
    assert_eq!(run.json()["sums"], expected);
    let page = || fs::read_to_string(folder.path().join("offer.html")).unwrap();
    assert!(page().contains("642.56") && page().contains("A&amp;B"));
    assert_eq!(page().matches("<img ").count(), 2);
    quote(folder.path(), "--no-pictures --no-floor-plan");
    assert_eq!(page().matches("<img ").count(), 0);
}

#[test]
fn an_item_without_a_price_is_a_warning() {
    let folder = office(&["T1", "T2"]);
    let run = quote(folder.path(), "--json");
    assert_eq!((run.status, &run.json()["unpriced"]), (0, &json!([2])));
    assert!(run.errors.contains("item 2, `T2`, has no price"), "{}", run.errors);
    assert_eq!(quote(folder.path(), "--strict").status, 1);
}

#[test]
fn a_damaged_plan_or_a_wrong_rate_replaces_no_quotation() {
    let folder = office(&["T1"]);
    fs::write(folder.path().join("offer.html"), "earlier").unwrap();
    assert_eq!(quote(folder.path(), "--vat 119").status, 2);
    fs::write(folder.path().join("room.json"), "{\n\"format\": ").unwrap();
    let run = quote(folder.path(), "");
    assert!(run.status == 1 && run.errors.contains("room.json:2"), "{}", run.errors);
    assert_eq!(fs::read_to_string(folder.path().join("offer.html")).unwrap(), "earlier");
}

#[test]
fn a_floor_plan_has_dimensions_on_request() {
    let folder = office(&["T1", "T1"]);
    ofml(folder.path(), "plan data --plan room.json --dimensions -o room.svg");
    let svg = fs::read_to_string(folder.path().join("room.svg")).unwrap();
    assert!(svg.contains(">3500</text>") && svg.contains(">1000</text>"), "{svg}");
}
