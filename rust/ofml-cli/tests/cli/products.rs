//! Articles by number, on the sample catalogue. Its price table gives the expected totals.

use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Run, ofml};
use crate::workspace;

fn on_samples(command: &str, arguments: &str) -> Run {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../godot_project");
    ofml(&project, &format!("{command} catalog {arguments} --json"))
}

fn property<'a>(document: &'a Value, key: &str) -> &'a Value {
    document["properties"].as_array().unwrap().iter().find(|own| own["key"] == key).unwrap()
}

#[test]
fn an_option_changes_geometry_material_choices_and_price() {
    let [solid, glazed] =
        ["", "--set DOORS=GLASS"].map(|set| on_samples("inspect", &format!("CB-800 {set}")).json());
    let has_glass = |own: &Value| own["parts"].to_string().contains("::demo::basics::glass");
    assert_eq!([&solid, &glazed].map(has_glass), [false, true]);
    assert_ne!(solid["volume"], glazed["volume"]);
    assert_eq!(property(&solid, "HEIGHT")["choices"], json!([0.78, 1.16, 1.9]));
    assert_eq!(property(&glazed, "HEIGHT")["choices"], json!([0.78, 1.16]));
    assert_eq!([&solid["price"]["total"], &glazed["price"]["total"]], [480.0, 480.0 + 55.0]);
}

#[test]
fn a_final_number_and_a_code_give_the_options() {
    let code = "0.90-0.76-TAPERED-LEFT-WALNUT";
    for arguments in [format!("DK-1600/{code}"), format!("office::DK-1600 --code {code}")] {
        let document = on_samples("inspect", &format!("{arguments} --language de")).json();
        assert_eq!(
            (&document["name"], &document["variant_code"]),
            (&json!("::demo::office::DK-1600"), &json!(code))
        );
        assert_eq!(property(&document, "COLOUR")["text"], "Nussbaum");
        assert_eq!(document["price"]["total"], 620.0 + 45.0 + 40.0 + 80.0 + 93.0);
        assert_eq!(document["diagnostics"], json!([]));
    }
}

#[test]
fn a_refused_value_is_an_error_and_a_day_without_prices_gives_no_total() {
    let refused = on_samples("inspect", "AC-VASE --set COLOUR=OAK");
    assert_eq!((refused.status, &refused.json()["price"]["total"]), (1, &json!(38.0)));
    let early = on_samples("inspect", "AC-VASE --date 2019-12-31");
    assert_eq!((early.status, &early.json()["price"]["total"]), (0, &Value::Null));
    assert!(early.errors.contains("warning[incomplete-price]"), "{}", early.errors);
}

#[test]
fn list_gives_each_number_its_text() {
    let document = on_samples("list", "--language de").json();
    let cabinet =
        document["articles"].as_array().unwrap().iter().find(|own| own["number"] == "CB-800");
    assert_eq!(cabinet.unwrap()["text"], "Schrank, 800 mm");
}

#[test]
fn check_and_export_take_in_article_numbers() {
    let folder = workspace(&[
        ("ocd_article.csv", "desk;P;ACME;DESKS;;;0"),
        ("ocd_price.csv", "desk;;S;B;;;100;1;EUR\ndesk;LATER;S;X;;;1,250;1;EUR"),
    ]);
    let check = ofml(folder.path(), "check data");
    let expected = "ocd_price.csv:2, column PriceValue: error[bad-row]: `1,250` is 1.250 if the file has decimal commas";
    assert!(check.status == 1 && check.errors.contains(expected), "{}", check.errors);
    let document = ofml(folder.path(), "inspect data desk --json").json();
    assert_eq!([&document["price"]["total"], &document["volume"]], [100.0, 0.375]);
    assert!(
        ofml(folder.path(), "export data --all -o out").output.contains("acme_desks_desk_2.glb")
    );
}

#[test]
fn each_region_shows_the_version_it_is_registered_at() {
    let folder = tempfile::tempdir().unwrap();
    for (region, version, width) in [("AT", 4, 0.5), ("BE", 7, 0.75)] {
        let keys = format!(
            "manufacturer=acme\nprogram=racks\ndistribution_region={region}\n[en]\nprogram_name=Racks"
        );
        let mesh = format!("v 0 0 0\nv {width} 0 0\nv 0 1 1\nf 1 2 3");
        for (path, text) in [
            (format!("registry/acme_racks_{region}_{version}.cfg"), keys),
            (
                format!("acme/racks/{version}/odb3d.csv"),
                r#"rack;o1;;0;0;0;0;0;0;"side" 1 1 1 imp;;;"#.into(),
            ),
            (format!("acme/racks/{version}/side.obj"), mesh),
            (
                format!("acme/racks/{region}/{version}/db/ocd_article.csv"),
                format!("R-{region};P;A;R;;;0"),
            ),
            (format!("acme/racks/{region}/{version}/oam/oam_article2ofml.csv"), "*;;rack;".into()),
        ] {
            let path = folder.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
    }
    for (name, width) in [("R-AT", 0.5), ("R-BE", 0.75), ("rack --region at", 0.5), ("rack", 0.75)]
    {
        let run = ofml(folder.path(), &format!("inspect . {name} --json"));
        assert_eq!(run.json()["bounds"][1][0], width, "{name}");
    }
    assert_eq!(ofml(folder.path(), "list . --json").json()["packages"][0]["series"], "Racks");
}
