use serde_json::json;

use crate::support::ofml;
use crate::workspace;

#[test]
fn list_shows_names_and_parameters() {
    let folder = workspace(&[]);
    let text = ofml(folder.path(), "list data").output;
    assert!(text.starts_with("::acme::desks::desk") && text.contains("WIDTH=1.5"), "{text}");
    let document = ofml(folder.path(), "list data/acme/desks/1 --json").json();
    assert_eq!(document["odb"][0]["name"], "::acme::desks::desk");
    let side =
        json!({"name": "SIDE", "type": "symbol", "default": "@L", "suggestions": ["@L", "@R"]});
    assert!(document["odb"][0]["parameters"].as_array().unwrap().contains(&side));
    assert_eq!(document["layers"], json!([{"name": "WOOD", "visible": true}]));
}

#[test]
fn inspect_gives_the_documented_json() {
    let run = ofml(workspace(&[]).path(), "inspect data desk --set WIDTH=2 --json");
    let document = run.json();
    assert_eq!((run.status, &*run.errors), (0, ""));
    let measures = json!({"bounds": [[0.0, 0.7, 0.0], [2.0, 0.95, 1.0]], "triangles": 12, "volume": 0.5, "area": 5.5});
    let part = json!({"path": "o1", "kind": "block", "origin": [0.0, 0.7, 0.0], "material": "::acme::desks::oak", "layer": "WOOD", "visible": true});
    let point =
        json!({"name": "RIGHT", "position": [2.0, 0.0, 0.0], "direction": "R", "rotation": 90.0});
    let whole =
        json!({"name": "::acme::desks::desk", "properties": [], "price": null, "diagnostics": []});
    let first_part = &document["parts"][0];
    for (found, expected) in [
        (&document, &whole),
        (&document, &measures),
        (first_part, &measures),
        (first_part, &part),
        (&document["attach_points"][0], &point),
    ] {
        expected
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(key, value)| assert_eq!(found.get(key), Some(value), "{key}"));
    }
}

#[test]
fn a_setting_is_a_number_a_symbol_or_a_string() {
    let folder = workspace(&[]);
    for (setting, parts) in [("SIDE=@R", 2), ("SIDE=R", 1), ("CODE=\"25\"", 2), ("CODE=25", 1)] {
        let document =
            ofml(folder.path(), &format!("inspect data desk --set {setting} --json")).json();
        assert_eq!(document["parts"].as_array().unwrap().len(), parts, "{setting}");
    }
}

#[test]
fn warnings_pass_unless_strict_and_errors_do_not() {
    let folder = workspace(&[]);
    assert_eq!(ofml(folder.path(), "check data").status, 0);
    let strict = ofml(folder.path(), "inspect data lost --strict --json");
    assert_eq!(
        (strict.status, &strict.json()["diagnostics"][0]["code"]),
        (1, &json!("missing-geometry"))
    );

    let run =
        ofml(workspace(&[("odb3d.csv", "# one\nT;o1;;;;;;;;1 block")]).path(), "check data --json");
    let found = &run.json()["diagnostics"][0];
    assert_eq!((run.status, &found["file"], &found["line"]), (1, &json!("odb3d.csv"), &json!(2)));
    assert!(
        run.errors.starts_with("acme/desks/1/odb3d.csv:2, column ctor: error"),
        "{}",
        run.errors
    );
}

#[test]
fn wrong_usage_says_what_is_wrong() {
    let folder = workspace(&[]);
    for (arguments, hint) in [
        ("inspect data dsek", "nearest are ::acme::desks::desk"),
        ("inspect data", "NAME is missing"),
        ("inspect nowhere desk", "cannot open nowhere"),
        ("inspect data desk --set WIDTH", "KEY=VALUE"),
        ("inspect data desk --resolution 2", "from 0 to 1"),
        ("export data desk -o desk.obj", ".glb"),
    ] {
        let run = ofml(folder.path(), arguments);
        assert!(
            run.status == 2 && run.output.is_empty() && run.errors.contains(hint),
            "{arguments}: {}",
            run.errors
        );
    }
}

#[test]
fn a_name_that_may_be_in_an_encrypted_archive_says_so() {
    let run = ofml(workspace(&[("desks.alb", "\u{9c}noise")]).path(), "inspect data chair");
    assert!(run.status == 2 && run.errors.contains("encrypted"), "{}", run.errors);
}

#[test]
fn a_model_file_needs_no_name() {
    let folder = workspace(&[("sheet.obj", "v 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 3")]);
    let document = ofml(folder.path(), "inspect data/acme/desks/1/sheet.obj --json").json();
    assert_eq!((&document["area"], &document["volume"]), (&json!(1.0), &json!(0.0)));
}

#[test]
fn table_prints_the_standards_quoting() {
    let folder = workspace(&[("funcs.csv", "A;\"a;b\" \"c\" +")]);
    let run = ofml(folder.path(), "table data/acme/desks/1/funcs.csv --header");
    assert_eq!(run.output, "name;body\nA;\"\"\"a;b\"\" \"\"c\"\" +\"\n");
}

#[test]
fn names_from_the_data_cannot_steer_the_terminal() {
    let folder = workspace(&[("odb3d.csv", "T\u{1b}[2J;o1;;;;;;;;\"\u{1b}[2J\" 1 1 1 imp")]);
    let (list, check) =
        (ofml(folder.path(), "list data").output, ofml(folder.path(), "check data").errors);
    assert!([list, check].iter().all(|text| text.contains("[2J") && !text.contains('\u{1b}')));
}

#[test]
fn table_knows_the_functions_beside_its_file() {
    let folder = workspace(&[("odb3d.csv", r#"a;o1;;;;;;;;"W 1 1 block""#), ("FUNCS.csv", "W;2")]);
    let run = ofml(&folder.path().join("data/acme/desks/1"), "table odb3d.csv");
    assert!(run.output.contains(";W 1 1 block"), "{}", run.output);
}

#[test]
fn check_ends_with_what_is_missing_and_whom_to_ask() {
    let row = |number| {
        format!(
            "b{number};o1;;0;0;0;0;0;0;\"part{number}\" 1 1 1 imp;;;\n;o2;;0;0;0;0;0;0;1 1 1 block;\"::acme::looks::ash\";;\n"
        )
    };
    let table: String = (0..20).map(row).collect();
    let folder = workspace(&[("odb3d.csv", &table), ("attpt.csv", ""), ("part0.dwg", "")]);
    let run = ofml(folder.path(), "check data");
    assert_eq!((run.status, run.errors.lines().count()), (0, 7), "{}", run.errors);
    assert_eq!(
        run.output,
        "Checked 20 ODB blocks and 0 articles\n\n\
         missing-geometry (20 warnings): Ask the manufacturer for 19 files (`part10`, `part11`, `part12`, …) of \
         the package ::acme::desks, loose or in an unencrypted .alb. DWG is not read: ask the manufacturer for \
         the file `part0.dwg` as OBJ or 3DS.\n\n\
         missing-material (20 warnings): Ask the manufacturer for the package ::acme::looks, to go into the same \
         data folder.\n"
    );
    assert_eq!(ofml(folder.path(), "check data --verbose").errors.lines().count(), 41);
    let json = ofml(folder.path(), "check data --json").json();
    assert_eq!(json["diagnostics"].as_array().unwrap().len(), 40);
    assert!(json["summary"][1]["code"] == "missing-material" && json["summary"][1]["count"] == 20);
    assert!(json["summary"][1]["advice"].as_str().unwrap().contains("::acme::looks"));
}

#[test]
fn a_control_table_names_the_package_of_the_materials() {
    let folder = workspace(&[("proginfo.csv", "@MatPackage;;::acme::looks")]);
    let looks = folder.path().join("data/acme/looks/1");
    std::fs::create_dir_all(&looks).unwrap();
    std::fs::write(looks.join("teak.mat"), "dif 0 0 1").unwrap();
    assert_eq!(ofml(folder.path(), "inspect data desk --set TOP=teak --strict").status, 0);
    assert!(
        ofml(folder.path(), "inspect data desk --set TOP=yew")
            .errors
            .contains("::acme::looks has no file")
    );
}
