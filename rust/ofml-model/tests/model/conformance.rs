//! Holds the manual, and its conformance table, to its word.

use ofml_scene::QualifiedName;

use crate::harness::Fixture;
use crate::programs::run;

const MANUAL: &str = include_str!("../../../../docs/object-model.md");

/// The cells of each row: section, status, type, methods and notes.
fn rows() -> impl Iterator<Item = [&'static str; 5]> {
    let table = MANUAL
        .split_once("## Conformance")
        .unwrap()
        .1
        .lines()
        .filter(|line| line.starts_with("| "));
    table.skip(1).map(|line| {
        let cells: Vec<_> = line.trim_matches('|').split('|').map(str::trim).collect();
        cells.try_into().unwrap_or_else(|_| panic!("not five cells: {line}"))
    })
}

fn names(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('`').skip(1).step_by(2)
}

/// Each method that the table claims, with its type; a global function has none.
pub fn claims() -> Vec<(String, String)> {
    let claims = rows().flat_map(|[_, _, types, methods, _]| {
        let types = names(types).chain(types.is_empty().then_some(""));
        types.flat_map(move |class| {
            names(methods).map(move |method| (class.to_owned(), method.to_owned()))
        })
    });
    claims.collect()
}

#[test]
fn every_method_in_the_table_exists() {
    let mut claims = claims();
    assert!(claims.len() > 200);
    claims.extend([("OiPart", "fly"), ("", "oiFly")].map(|(a, b)| (a.to_owned(), b.to_owned())));
    // Naming a method without an instance is an error too, but another one.
    let probes = claims.iter().map(|(class, method)| {
        let name = if class.is_empty() { method.clone() } else { format!("{class}::{method}") };
        format!("try {{ found = {name}; }} catch (String why) {{ if (why.find(\"is not defined\") >= 0) say(\"{name}\"); }}\n")
    });
    let (missing, diagnostics) = run(&format!("var found; {}", probes.collect::<String>()));
    assert_eq!(
        (missing, &*diagnostics),
        (vec!["OiPart::fly".to_owned(), "oiFly".to_owned()], &[][..])
    );
}

#[test]
fn every_section_has_a_status_and_every_difference_a_reason() {
    let numbered = [
        ("4", 6),
        ("4.2", 12),
        ("4.4", 5),
        ("4.5", 3),
        ("4.6", 4),
        ("5", 5),
        ("6", 19),
        ("7", 13),
        ("8", 7),
        ("9", 2),
        ("D", 6),
        ("E", 2),
        ("F", 5),
    ];
    let numbered = numbered
        .iter()
        .flat_map(|&(chapter, last)| (1..=last).map(move |own| format!("{chapter}.{own}")));
    for section in numbered.chain(["A", "B", "C", "G", "H", "I"].map(String::from)) {
        let is_listed = |word: &str| word == section || word.starts_with(&format!("{section}."));
        assert!(
            rows().any(|row| row[0].split([' ', ',']).any(is_listed)),
            "{section} is not listed"
        );
    }
    for [section, status, _, _, notes] in rows() {
        let is_sound = status == "Done" || status == "Differs" && !notes.is_empty();
        assert!(is_sound, "{section}");
    }
}

#[test]
fn the_example_refuses_a_wide_glass_door() {
    let example = MANUAL.split("```").nth(1).unwrap();
    let runtime = Fixture::new(&[("demo/office/1/Cabinet.cls", example)]).runtime;
    let class = QualifiedName::parse("::demo::office::Cabinet").unwrap();
    let mut cabinet = runtime.create(&class, "en").unwrap();
    let refusal = cabinet.set_property("Door", &"GLASS".into()).unwrap_err();
    assert!(refusal.to_string().ends_with("A glass door is at most 0.6 m wide"), "{refusal}");
    assert_eq!(cabinet.restore(&[("Door".into(), "GLASS".into()), ("W".into(), 0.5.into())]), []);
}
