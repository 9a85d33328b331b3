//! A wrong row gives its line, column and cause, and the rest still builds.

use ofml_scene::{Code, Severity};

use crate::{evaluate, evaluate_with, paths};

#[test]
fn a_wrong_row_costs_that_part() {
    for (row, column, cause) in [
        (";;;;;;;;;top", "obj_name", "expected a name"),
        (";o9.o1", "obj_name", "parent `o9`"),
        (";o2;@YES", "exist", "expected a number"),
        (";o2;;;1 2", "y_offs", "left over"),
        (";o2;;;;;;;1e300", "z_rot", "beyond"),
        (";o2;;;;;;;;1 1 block", "ctor", "too few values"),
        (";o2;;;;;;;;1 1 1 1 block", "ctor", "left over"),
        (";o2;;;;;;;;1 0 1 block", "ctor", "the height must be greater than 0"),
        (";o2;;;;;;;;1 -1 cyl", "ctor", "the radius must be greater than 0"),
        (";o2;;;;;;;;1 sphere top", "ctor", "already makes a `sphere`"),
        (";o2;;;;;;;;1 1 1 0.5 frame", "ctor", "twice the thickness"),
        (";o2;;;;;;;;1 1 1 blok", "ctor", "`blok`"),
        (r#";o2;;;;;;;;"m" 1 0 1 imp"#, "ctor", "must not be 0"),
        (r#";o2;;;;;;;;"R" 1 1 1 1 "C" 0.3 0 1 0.2 0 hole"#, "ctor", "without touching"),
        (r#";o2;;;;;;;;"R" 1 1 1 1 "C" 0.3 0 2 0 0 hole"#, "ctor", "deeper"),
        (";o2;;;;;;;;1e9 polyg", "ctor", "from 3 to 10000"),
        (";o2;;;;;;;;0 0 0 1 0 0 0 1 1 1 2 0 0 0 0 sweep", "ctor", "direction must not be 0"),
    ] {
        let scene = evaluate(&["T;o1", row, ";o3"]);
        assert_eq!(paths(&scene), ["o1", "o3"], "{row}");
        let [fault] = &scene.diagnostics[..] else { panic!("{row}: {:?}", scene.diagnostics) };
        assert_eq!((fault.severity, fault.location.line), (Severity::Error, Some(2)), "{row}");
        assert_eq!(fault.location.column, Some(column), "{row}");
        assert!(fault.message.contains(cause), "{row}: {fault}");
    }
}

#[test]
fn children_of_a_wrong_constructor_are_still_placed() {
    let scene = evaluate(&["T;o1;;5;;;;;;block", ";o1.o1;;1"]);
    assert_eq!(paths(&scene), ["o1.o1"]);
    assert_eq!(scene.parts[0].transform.translation.x, 6.0);
}

#[test]
fn a_wrong_material_or_attribute_keeps_the_geometry() {
    let scene = evaluate(&["T;o1;;;;;;;;1 sphere;1 2;9 trx"]);
    let columns: Vec<_> =
        scene.diagnostics.iter().filter_map(|found| found.location.column).collect();
    assert_eq!((scene.parts[0].kind, &columns[..]), ("sphere", &["attrib", "mat"][..]));
}

#[test]
fn a_wrong_operand_costs_its_whole_operation() {
    let scene = evaluate(&[
        "T;o1;;;;;;;;diff csg",
        ";o1.o1;;;;;;;;1 block",
        ";o1.o2;;;;;;;;1 sphere",
        ";o2",
    ]);
    assert_eq!(paths(&scene), ["o2"]);
    assert_eq!(scene.diagnostics[0].location.line, Some(2));
}

#[test]
fn expressions_that_grow_without_bound_are_stopped() {
    for (first, step) in
        [("0 pop", "{f} {f}"), ("1", "{f} {f}"), ("0 pop \"ab\"", "{f} dup +"), ("1", "{f} dup 2]")]
    {
        let steps =
            (1..60).map(|n| format!("f{n};{}", step.replace("{f}", &format!("f{}", n - 1))));
        let functions: Vec<String> = [format!("f0;{first}")].into_iter().chain(steps).collect();
        let functions: Vec<&str> = functions.iter().map(String::as_str).collect();
        let scene = evaluate_with(&[("odb3d", &["T;o1;f59", ";o2"]), ("funcs", &functions)], &[]);
        assert_eq!((paths(&scene), scene.diagnostics[0].code), (vec!["o2"], Code::Limit), "{step}");
    }
}
