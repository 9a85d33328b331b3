//! `ofml plan` and `ofml draw`

use std::fs;

use crate::support::ofml;
use crate::workspace;

const SYMBOLS: &str = r#"desk;0;;0;0;0;${WIDTH:-1.5};-1;quadrat;"TOPS" layer
arrow;0;;0;0;0;3;1;hline;
broken;0;;0;0;0;0;1;hline;"#;

const PLAN: &str = r#"{"format": "ofml-plan", "version": 1, "elements": [
  {"name": "a", "content": {"wall": {"size": [4, 2.5, 0.1], "openings": [[1, 0, 1, 2]]}},
   "transform": [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 0]]},
  {"name": "b", "content": {"wall": {"size": [3, 2.5, 0.1]}},
   "transform": [[0, 0, 1], [0, 1, 0], [-1, 0, 0], [4, 0, 0]],
   "children": [{"name": "c", "content": {"block": {"name": "desk", "values": {"WIDTH": 2}}},
                 "transform": [[1, 0, 0], [0, 1, 0], [0, 0, 1], [2, 0, 0.5]]}]}]}"#;

#[track_caller]
fn assert_near(found: &serde_json::Value, expected: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() < 1e-6, "{found}, not {expected}");
}

#[test]
fn plan_writes_a_symbol_at_true_scale_with_its_layer() {
    let folder = workspace(&[("odb2d.csv", SYMBOLS)]);
    let written = |arguments: &str| {
        let run = ofml(folder.path(), &format!("plan data {arguments}"));
        assert_eq!((run.status, &*run.errors), (0, ""));
        fs::read_to_string(folder.path().join(run.output.trim())).unwrap()
    };
    let svg = written("desk --set WIDTH=2 --scale 1:20 -o a.svg");
    assert!(svg.contains(r#"width="110mm" height="60mm""#) && svg.contains(r#"label="TOPS""#));
    assert!(written("arrow -o a.DXF").contains("AcDbLine\n 10\n0\n 20\n0\n 30\n0\n 11\n3\n"));
}

#[test]
fn draw_measures_what_it_draws() {
    let folder = workspace(&[("square.off", "OFF\n4 1 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3")]);
    let draw =
        |arguments: &str| ofml(folder.path(), &format!("draw {arguments} -o a.svg --json")).json();
    let front = draw("data desk --view front --view -1,0,0");
    assert_near(&front["views"][0]["visible_length"], 3.5);
    assert_near(&front["visible_length"], 3.5 + 2.5);
    assert_near(&front["hidden_length"], 0.0);
    assert_near(&draw("data desk --section y=0.8")["section_area"], 1.5);
    // The side towards the eye goes: what is left of the top is 0.5 wide, and then 1.
    assert_near(&draw("data desk --section x=0.5 --view right --view top")["visible_length"], 5.5);
    assert_near(&draw("data desk --section x=0.5 --view left --view top")["visible_length"], 6.5);
    assert_near(&draw("data/acme/desks/1/square.off --view back")["visible_length"], 4.0);
}

#[test]
fn a_plan_file_is_planned_and_drawn() {
    let folder = workspace(&[("odb2d.csv", SYMBOLS)]);
    fs::write(folder.path().join("room.json"), PLAN).unwrap();
    let plan = ofml(folder.path(), "plan data --plan room.json -o a.dxf --json").json();
    // The desk reaches 1 m beyond the second wall, and the page has a margin of 5 mm.
    (0..2).for_each(|axis| assert_near(&plan["page"][axis], 4100.0 / 50.0 + 10.0));
    let cut = ofml(folder.path(), "draw data --plan room.json --section y=1.5 -o a.svg --json");
    assert_near(&cut.json()["section_area"], 0.1 * (4.0 - 1.0 + 3.0 + 0.1));
}

#[test]
fn a_hidden_element_is_left_out_with_all_below_it() {
    let folder = workspace(&[]);
    let plan = PLAN.replace(r#""name": "b","#, r#""name": "b", "display": {"visible": 0},"#);
    fs::write(folder.path().join("room.json"), plan).unwrap();
    let cut = ofml(folder.path(), "draw data --plan room.json --section y=0.8 -o a.svg --json");
    // The first wall, without its door and with half of the corner.
    assert_near(&cut.json()["section_area"], 0.1 * (4.0 - 1.0 + 0.05));
}

#[test]
fn a_text_that_dxf_cuts_off_is_reported() {
    let row = |length| format!("t{length};0;;0;0;0;1;1;0 \"{}\" text", "x".repeat(length));
    let folder = workspace(&[("odb2d.csv", &[row(2048), row(2049)].join("\n"))]);
    let errors = |arguments| ofml(folder.path(), &format!("plan data {arguments}")).errors;
    assert_eq!(errors("t2048 -o a.dxf") + &errors("t2049 -o a.svg"), "");
    assert!(errors("t2049 -o a.dxf").contains("warning[limit]"));
}

#[test]
fn a_failure_leaves_the_old_file() {
    let folder = workspace(&[("odb2d.csv", SYMBOLS)]);
    fs::write(folder.path().join("a.svg"), "old").unwrap();
    fs::write(folder.path().join("cut.json"), &PLAN[..120]).unwrap();
    let cases = [
        ("plan data broken -o a.svg", 1, "odb2d.csv:3, column x_scale"),
        ("plan data lost --strict -o a.svg", 1, "error[missing-geometry]"),
        ("draw data lost --strict -o a.svg", 1, "error[missing-geometry]"),
        ("plan data --plan cut.json -o a.svg", 1, "cut.json:2: error[bad-plan]"),
        ("plan data --plan none.json -o a.svg", 2, "cannot open"),
        ("plan data desk --sheet A4 --scale 1:1 -o a.svg", 2, "more than A4 has"),
        ("plan data desk -o a.pdf", 2, "does not end in .svg or .dxf"),
        ("draw data dusk -o a.svg", 2, "the nearest are"),
        ("draw data desk --view 0,0,0 -o a.svg", 2, "other than 0"),
        ("draw data desk --section y=0,5 -o a.svg", 2, "decimal comma"),
        ("draw data desk --projection central=0.1 -o a.svg", 2, "in front of the model"),
    ];
    for (arguments, status, message) in cases {
        let run = ofml(folder.path(), arguments);
        assert!(
            run.status == status && run.errors.contains(message),
            "{arguments}: {}",
            run.errors
        );
        assert_eq!(fs::read_to_string(folder.path().join("a.svg")).unwrap(), "old");
    }
}
