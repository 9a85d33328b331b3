use std::fs;
use std::io::Write;

use serde_json::json;

use crate::support::ofml;
use crate::workspace;

const BOARD: &str = r#"package ::acme::desks;
import ::ofml::oi::*;
public class Board : OiPart {
    public func initialize(pFa, pNa) {
        OiPart::initialize(pFa, pNa);
        setupProperty(@WIDTH, ["Width", 1, 2, "@L", "f"], 0);
        setupProperty(@LONG, ["Long", NULL, NULL, NULL, "b"], 1);
        getDynamicProps()[@WIDTH] = 1.0;
        getDynamicProps()[@LONG] = 0;
        OiBlock(self, @top, [1.0, 0.5, 1.0]).setMaterial("oak");
    }
    public func propsChanged(pKeys, pDoChecks) {
        if (getPropValue(@WIDTH) > 1.5 && !getPropValue(@LONG)) return 0;
        self.top.setDimensions([getPropValue(@WIDTH), 0.5, 1.0]);
        return 1;
    }
}"#;

#[test]
fn a_class_takes_its_values_in_order() {
    let folder = workspace(&[("board.cls", BOARD)]);
    let run = ofml(folder.path(), "inspect data Board --set LONG=1 --set WIDTH=2 --json");
    let document = run.json();
    assert_eq!((run.status, &document["volume"]), (0, &json!(1.0)));
    let width = &document["properties"][0];
    assert_eq!(
        (&width["key"], &width["value"], &width["unit"]),
        (&json!("WIDTH"), &json!(2), &json!("m"))
    );

    let refused = ofml(folder.path(), "inspect data Board --set WIDTH=2 --set LONG=1 --json");
    assert_eq!((refused.status, &refused.json()["volume"]), (1, &json!(0.5)));
    assert!(refused.errors.contains("WIDTH"), "{}", refused.errors);
}

#[test]
fn a_class_is_loaded_from_an_archive() {
    let folder = workspace(&[("odb3d.csv", r#"row;o1;;3;;;;;;0 "Board" clsref"#)]);
    let mut archive = zip::ZipWriter::new(
        fs::File::create(folder.path().join("data/acme/desks/1/desks.alb")).unwrap(),
    );
    archive.start_file("acme/desks/1/board.cls", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(BOARD.as_bytes()).unwrap();
    archive.finish().unwrap();
    assert_eq!(
        ofml(folder.path(), "list data --json").json()["articles"],
        json!([{"name": "::acme::desks::Board"}])
    );
    assert_eq!(
        ofml(folder.path(), "inspect data row --json").json()["bounds"],
        json!([[3.0, 0.0, 0.0], [4.0, 0.5, 1.0]])
    );
    assert_eq!(ofml(folder.path(), "export data --all -o out").output.lines().count(), 2);
}

#[test]
fn check_finds_a_faulty_class() {
    let run = ofml(
        workspace(&[("board.cls", &BOARD.replace("return 1;", "return 1 +;"))]).path(),
        "check data",
    );
    assert!(
        run.status == 1 && run.errors.contains("board.cls:15: error[script-syntax]"),
        "{}",
        run.errors
    );
}

#[test]
fn run_prints_messages_until_an_error() {
    let program = "import ::acme::tools::*;\noiOutput(@MESSAGE, String(Twice::of(21)));\noiOutput(@WARNING, \"aside\");\nthrow \"stop\";";
    let folder = workspace(&[("main.cls", program)]);
    let tools = folder.path().join("data/acme/tools/1");
    fs::create_dir_all(&tools).unwrap();
    fs::write(
        tools.join("twice.cls"),
        "package ::acme::tools; public class Twice { public static func of(x) { return 2 * x; } }",
    )
    .unwrap();
    let run = ofml(folder.path(), "run data/acme/desks/1/main.cls");
    assert_eq!((run.status, &*run.output), (1, "42\n"), "{}", run.errors);
    assert!(
        run.errors.contains("warning: aside") && run.errors.contains("main.cls:4"),
        "{}",
        run.errors
    );
    assert_eq!(ofml(folder.path(), "run nowhere.cls").status, 2);
}

const SCREEN: &str = r#"package ::acme::desks;
import ::ofml::xoi::*;
public class Screen : xOiPlElement {
    public func initialize(pFa, pNa) {
        xOiPlElement::initialize(pFa, pNa);
        OiBlock(self, @panel, [1, 1, 1]);
        setupProperty2(@SPAN, ["L", 0, 3, @None], "Span", 0, 3);
        setPropRanges(@SPAN, [[1, 3, 0.5]]);
        setPropValue(@SPAN, 1.5);
        setupProperty2(@FELT, ["Y", 0, 0, @FixedSingleV], "Felt", 1, 7);
        setPropChoiceList(@FELT, [[@MOSS, "Moss", 1, NULL, NULL], [@SAND, "Sand", 0, NULL, NULL]]);
        setPropClass(@FELT, "Cover");
    }
    public func propsChanged(pKeys, pDoChecks) {
        self.panel.setDimensions([getPropValue2(@SPAN), 1, 1]);
        return 1;
    }
}"#;

#[test]
fn properties_of_the_newer_interface_are_reported_whole() {
    let folder = workspace(&[("screen.cls", SCREEN)]);
    let run = ofml(folder.path(), "inspect data Screen --set SPAN=2.5 --json");
    let document = run.json();
    assert_eq!((run.status, &document["volume"]), (0, &json!(2.5)));
    let members = |index: usize, names: &[&str]| -> serde_json::Value {
        names.iter().map(|name| document["properties"][index][name].clone()).collect()
    };
    assert_eq!(members(0, &["minimum", "maximum", "step", "group"]), json!([1.0, 3.0, 0.5, null]));
    let felt =
        members(1, &["choice_labels", "disabled_choice_labels", "required", "class", "group"]);
    assert_eq!(felt, json!([["Moss"], ["Sand"], true, "Cover", "Cover"]));
    assert_eq!(ofml(folder.path(), "inspect data Screen --set SPAN=2.2").status, 1);
}
