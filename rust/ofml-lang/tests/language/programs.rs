//! Runs the programs in `programs/`, whose comments say what the standard expects of them.
//!
//! - `//> a | b` lists the messages that are printed next.
//! - `//! Kind: words` marks a line that must fail, on that line, with an error of that kind whose
//!   message has those words. A program runs once without such lines, and once with each.

use std::fs;

use ofml_lang::Value;

use crate::harness::{folder, interpreter, modules_in, run};

/// The program with only one of its failing lines, or with none.
fn variant(text: &str, failing: Option<usize>) -> String {
    let keep = |(index, line)| {
        if failing == Some(index) || !str::contains(line, "//!") { line } else { "" }
    };
    text.lines().enumerate().map(keep).collect::<Vec<_>>().join("\n")
}

fn check_output(text: &str) -> Option<String> {
    let mut printed = match run(&variant(text, None)) {
        Ok(printed) => printed.into_iter(),
        Err(error) => return Some(format!(" {error}")),
    };
    for (index, line) in text.lines().enumerate() {
        let Some((_, expected)) = line.split_once("//> ") else { continue };
        let found =
            printed.by_ref().take(expected.split(" | ").count()).collect::<Vec<_>>().join(" | ");
        if found != expected {
            return Some(format!("{}: expected {expected}, found {found}", index + 1));
        }
    }
    printed.next().map(|extra| format!(" also printed {extra}"))
}

fn check_failure(text: &str, index: usize, expected: &str) -> Option<String> {
    let (kind, words) = expected.split_once(": ").expect("a kind and words");
    let outcome = run(&variant(text, Some(index)));
    let is_right = outcome.as_ref().is_err_and(|error| {
        let place = error.trace().iter().find(|entry| &*entry.file == "main.cls");
        format!("{:?}", error.kind()) == kind
            && error.message().contains(words)
            && place.is_some_and(|place| place.line as usize == index + 1)
    });
    (!is_right).then(|| format!("{}: expected {expected}, found {:?}", index + 1, outcome.err()))
}

#[test]
fn programs_do_what_the_standard_says() {
    let programs = modules_in(&folder("programs"));
    assert!(!programs.is_empty());
    let mut problems = Vec::new();
    for name in programs {
        let text = fs::read_to_string(folder("programs").join(format!("{name}.cls"))).unwrap();
        assert!(text.contains("//> "), "{name} expects nothing");
        let failures = text
            .lines()
            .enumerate()
            .filter_map(|(index, line)| check_failure(&text, index, line.split_once("//! ")?.1));
        let found = check_output(&text).into_iter().chain(failures);
        problems.extend(found.map(|problem| format!("{name}.cls:{problem}")));
    }
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

#[test]
fn every_kind_of_line_break_counts_once() {
    let error = run("# first\r\n// second\r// third\n\r\nthrow \"fifth\";").unwrap_err();
    assert_eq!((error.message(), error.trace()[0].line), ("fifth", 5));
}

#[test]
fn an_error_names_its_place_and_the_calls_that_led_there() {
    let text = "class Door {
        func open(angle) { return sqrt(angle); }
    }
    func swing() {
        try { Door().open(-1); } catch (Hash other) {}
    }
    swing();";
    let expected = "the argument is outside the range of definition
  at main.cls:2 in sqrt
  at main.cls:2 in Door::open
  at main.cls:5 in swing
  at main.cls:7 in the module";
    let error = run(text).unwrap_err();
    assert_eq!(error.to_string(), expected);
    let diagnostic = ofml_scene::Diagnostic::from(error);
    assert_eq!(diagnostic.to_string(), format!("main.cls:2: error[script-error]: {expected}"));
}

#[test]
fn an_error_in_a_loaded_module_names_that_module() {
    let error = run("\n::broken::Typo();").unwrap_err();
    let places: Vec<_> = error.trace().iter().map(|entry| (&*entry.file, entry.line)).collect();
    assert_eq!(places, [("library/broken/Typo.cls", 3), ("main.cls", 2)]);
}

#[test]
fn every_name_that_the_manual_lists_exists() {
    let manual = include_str!("../../../../docs/language.md");
    let rows: Vec<_> = manual.lines().filter(|line| line.starts_with("| `::cobra::")).collect();
    assert!(!rows.is_empty());
    let mut interpreter = interpreter();
    for row in rows {
        let mut quoted = row.split('`').skip(1).step_by(2);
        let owner = quoted.next().unwrap();
        for name in quoted {
            let found = interpreter.run(|vm| vm.lookup(&format!("{owner}::{name}")));
            assert!(found.is_ok_and(|value| value != Value::Null), "{owner}::{name}");
        }
    }
}

#[test]
fn a_no_break_space_from_a_pasted_text_parts_words() {
    assert_eq!(run("var\u{a0}a = 1; show(a);").unwrap(), ["1"]);
}
