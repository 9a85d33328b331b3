use std::fs;

use ofml_planning::plan::{Content, Plan, Setting};
use ofml_scene::{Code, Diagnostic, Location};

use crate::office::{add_room, add_row, factory_of, planning, square, text};

const PLAN: &str = r#"{
  "format": "ofml-plan", "version": 1,
  "elements": [{
    "name": "Desk \"1\"",
    "content": {"article": {"name": "D-1", "values": {"SIDE": {"symbol": "L"}, "TOP": "L"}}},
    "transform": [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0.1, 0, 2]]
  }]
}"#;

fn parse(text: &str) -> Result<Plan, Diagnostic> {
    Plan::parse(text, &Location::file("office.ofmlplan"))
}

#[test]
fn a_plan_is_read_back_as_it_was_written() {
    let plan = parse(PLAN).unwrap();
    let Content::Article { values, .. } = &plan.elements[0].content else { panic!("{plan:?}") };
    assert_eq!(values["SIDE"], Setting::Symbol { symbol: "L".into() });
    assert_eq!(values["TOP"], Setting::Text("L".into()));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan");
    plan.clone().save(&path).unwrap();
    assert_eq!(parse(&fs::read_to_string(path).unwrap()), Ok(plan));
}

#[test]
fn a_fault_names_its_line_and_cause() {
    for (right, wrong, line, cause) in [
        ("\"version\": 1", "\"version\": 3", None, "version 3"),
        ("ofml-plan", "other", None, "format"),
        ("\"values\"", "\"valeus\"", Some(5), "valeus"),
        ("\"L\"}}}", "null}}}", Some(5), "a value must be"),
        ("[0, 1, 0]", "[0, 0, 0]", None, "flat"),
        ("[0.1, 0, 2]", "[1e99, 0, 2]", None, "too large"),
        ("\"elements\"", "\"border\": [[0, 0, 0], [1e39, 1, 1]], \"elements\"", None, "border"),
        ("\"content\"", "\"bounds\": [[-1e39, 0, 0], [1, 1, 1]], \"content\"", None, "bounds"),
        ("}]\n}", "", Some(7), "EOF"),
    ] {
        let fault = parse(&PLAN.replace(right, wrong)).unwrap_err();
        assert_eq!((fault.code, fault.location.line), (Code::BadPlan, line), "{fault}");
        assert!(fault.message.contains(cause), "{fault}");
    }
}

#[test]
fn a_plan_that_could_not_be_read_back_replaces_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan");
    fs::write(&path, PLAN).unwrap();
    let mut plan = parse(PLAN).unwrap();
    plan.elements[0].transform[3][0] = f32::NAN;
    assert!(plan.save(&path).unwrap_err().message.contains("Desk"));
    assert_eq!(fs::read_to_string(path).unwrap(), PLAN);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn elements_are_limited_at_all_levels_together() {
    let start =
        r#"{"name":"","content":{"group":{}},"transform":[[1,0,0],[0,1,0],[0,0,1],[0,0,0]]"#;
    let children = vec![format!("{start}}}"); 100_000].join(",");
    let head = r#""format": "ofml-plan", "version": 1"#;
    let plan = format!(r#"{{{head}, "elements": [{start}, "children": [{children}]}}]}}"#);
    assert_eq!(parse(&plan).unwrap_err().code, Code::Limit);
}

#[test]
fn a_plan_has_the_earliest_version_that_can_hold_it() {
    let mut planning = planning();
    add_row(&mut planning, 2, [0.0; 3]);
    assert!(text(&mut planning).contains(r#""version": 1"#));
    add_room(&mut planning, &square(9.0), &[]);
    let saved = text(&mut planning);
    assert!(saved.contains(r#""version": 2"#));
    planning.open(&parse(&saved).unwrap());
    assert_eq!((text(&mut planning), planning.undo_name()), (saved, None));
}

#[test]
fn an_element_whose_data_is_missing_keeps_its_room_and_is_saved_as_it_was() {
    let mut planning = planning();
    add_row(&mut planning, 2, [0.1, 0.0, 0.3]);
    let saved = text(&mut planning);
    planning.set_factory(Some(factory_of(Default::default())));
    planning.open(&parse(&saved).unwrap());
    assert_eq!(text(&mut planning), saved);
    let first = planning.elements()[0];
    assert!(planning.move_to(first, glam::DVec3::X).is_err());
}
