//! Section 3.6.14.

use ofml_scene::{Code, Content};

use crate::{evaluate, evaluate_with, paths};

#[test]
fn a_block_gets_parameters_and_materials() {
    let caller = [r#"T;a;;1;;;;;;2 3 2 "::acme::parts::LEG" odbref;"oak" "::x::y::z";"L" layer"#];
    let called =
        ["LEG;b;;$P0;$P1;$W;;;;1 sphere;$M0", r#";c;;;;;;;;0 "FOOT" odbref"#, "FOOT;d;;${P0:-7}"];
    let tables = [("odb3d", &caller[..]), ("acme/parts/1/odb3d", &called)];
    let scene = evaluate_with(&tables, &[("W", 4.0.into())]);
    assert_eq!(paths(&scene), ["a", "a.b", "a.c", "a.c.d"]);
    let leg = &scene.parts[1];
    assert_eq!(leg.transform.translation.to_array(), [3.0, 3.0, 4.0]);
    assert_eq!(leg.material.as_ref().unwrap().name(), "::acme::desks::oak");
    assert_eq!(leg.layer.as_deref(), Some("L"));
    // The caller's $P0 does not reach further down.
    assert_eq!(scene.parts[3].transform.translation.x, 8.0);
}

#[test]
fn a_block_may_repeat_itself_until_its_condition_ends() {
    let rows = [
        r#"T;o1;;;;;;;;3 1 "R" odbref"#,
        "R;s;;;;;;;;1 sphere",
        r#";r;$P0 1 >;;1;;;;;$P0 1 - 1 "R" odbref"#,
    ];
    let scene = evaluate(&rows);
    let spheres = scene.parts.iter().filter(|part| part.kind == "sphere");
    assert_eq!(
        spheres.map(|part| part.transform.translation.y).collect::<Vec<_>>(),
        [0.0, 1.0, 2.0]
    );
    assert!(scene.diagnostics.is_empty());
}

#[test]
fn a_missing_block_gets_a_placeholder_and_keeps_its_children() {
    let scene = evaluate(&[r#"T;o1;;;;;;;;0 "GONE" odbref"#, ";o1.o1"]);
    assert_eq!((scene.parts.len(), &scene.parts[0].content), (2, &Content::Missing));
    assert_eq!(scene.diagnostics[0].code, Code::MissingBlock);
}

#[test]
fn cycles_and_runaways_cost_only_their_row() {
    let call = |arguments: &str| format!(r#";;;;;;;;{arguments} 1 "R" odbref"#);
    let twice = format!("R;a;$P0 40 <{0}\n;b;$P0 40 <{0}", &call("$P0 1 +")[1..]);
    for (called, code) in [
        (format!("R;a{}", call("$P0")), Code::Cycle),
        (format!("R;a{}", call("$P0 1 +")), Code::Limit),
        (twice, Code::Limit),
    ] {
        let scene = evaluate(&[&format!("T;o1{}", call("0")), ";o2;;;;;;;;1 sphere", &called]);
        assert_eq!(paths(&scene), ["o1", "o2"], "{called}");
        assert_eq!(scene.diagnostics.iter().map(|found| found.code).collect::<Vec<_>>(), [code]);
    }
}

#[test]
fn a_material_is_the_callers_however_it_is_written() {
    for material in ["@oak", r#""oak""#, r#"" oak""#] {
        let caller = format!(r#"T;a;;;;;;;;0 "::acme::parts::LEG" odbref;{material}"#);
        let called = ["LEG;b;;;;;;;;1 sphere;$M0"];
        let scene = evaluate_with(&[("odb3d", &[&caller]), ("acme/parts/1/odb3d", &called)], &[]);
        assert_eq!(scene.parts[1].material.as_ref().unwrap().name(), "::acme::desks::oak");
    }
}

#[test]
fn names_paths_expressions_and_blocks_are_limited_in_length() {
    let name = |length| "n".repeat(length);
    let referring = format!("T;{};;;;;;;;0 \"R\" odbref\nR;", name(1000));
    assert!(evaluate(&[&(referring.clone() + &name(23))]).diagnostics.is_empty());
    for (table, line, words) in [
        (format!("T;{}", name(1025)), 1, "1024 bytes"),
        (referring + &name(24), 2, "1024 bytes"),
        (format!("T;a;;;;;;;;0 \"{}\" odbref", name(4097)), 1, "4096 bytes"),
        (format!("T;a;;;;;;;;1{}sphere", " ".repeat(1 << 20)), 1, "1048576 bytes"),
        ("T;a\n".repeat(100_001), 100_001, "100000 rows"),
    ] {
        let scene = evaluate(&[&table]);
        let found = &scene.diagnostics[0];
        assert_eq!((found.code, found.location.line), (Code::Limit, Some(line)), "{found}");
        assert!(found.message.contains(words) && scene.parts.len() <= 1, "{found}");
    }
}
