//! Runs the programs in `programs/`, whose comments say what the standard expects of them.
//!
//! - `//> a | b` lists the messages that come next. `say` shows an object as `@` and its name.
//! - `//! words` marks a line that must fail, on that line, with a message that has those words.
//!   A program runs once without such lines, and once with each.

use std::fs;
use std::path::Path;
use std::sync::mpsc;

use ofml_model::Event;
use ofml_scene::Diagnostics;

use crate::harness::{Fixture, package};

const FILES: [(&str, &str); 7] = [
    ("prelude.cls", include_str!("prelude.cls")),
    ("office_en.sr", "## messages:\n@hello=Hello\n@count=%d drawers\nno entry"),
    ("office_de.sr", "@hello=Grüß Gott"),
    ("acme/basics/1/basics_en.sr", "@hello=Hi\n@legs=Legs"),
    ("acme/basics/1/Leg.cls", "package ::acme::basics; public class Leg : OiPart {}"),
    ("prices.txt", "A100012550oak\nA200009900ash wood\nA200109999\r  \rA4  2 1,25\nA5  3 n/a"),
    (
        "odb3d.csv",
        "D_2D1;o1;;0;0;0;0;0;0;${W:-1} 1 1 block;;;\nplain_name;o1;;0;0;0;0;0;0;0.5 sphere;;;",
    ),
];

/// What a program says, and its errors.
pub fn run(text: &str) -> (Vec<String>, Diagnostics) {
    run_in(&FILES, text)
}

/// The files of a package, each with its text.
type Files<'a> = &'a [(&'a str, &'a str)];

fn run_in(files: Files, text: &str) -> (Vec<String>, Diagnostics) {
    let fixture = Fixture::new(&[files, &[("main.cls", text)]].concat());
    let (sender, events) = mpsc::channel();
    let diagnostics =
        fixture.runtime.run(&package(), "main.cls", move |event| sender.send(event).unwrap());
    let lines = events.try_iter().map(|event| match event {
        Event::Output { level, text } if level == "MESSAGE" => text,
        Event::Output { level, text } => format!("{level}: {text}"),
        Event::Dialog { kind, icon, text } => format!("{kind}, {icon}: {text}"),
        Event::Link(address) => format!("link {address}"),
    });
    (lines.collect(), diagnostics)
}

/// Runs a program with only one of its failing lines, or with none.
fn run_variant(files: Files, text: &str, failing: Option<usize>) -> (Vec<String>, Diagnostics) {
    let lines = (1..).zip(text.lines());
    let lines = lines.map(
        |(number, line)| if line.contains("//! ") && failing != Some(number) { "" } else { line },
    );
    run_in(files, &lines.collect::<Vec<_>>().join("\n"))
}

/// Where a program does not do what its comments say.
pub fn faults_in(files: Files, text: &str) -> Vec<String> {
    let (said, diagnostics) = run_variant(files, text, None);
    let mut faults: Vec<_> = diagnostics.iter().map(ToString::to_string).collect();
    let mut said = &said[..];
    for (number, line) in (1..).zip(text.lines()) {
        if let Some((_, expected)) = line.split_once("//> ") {
            let count = expected.split(" | ").count().min(said.len());
            let found = said.split_off(..count).unwrap().join(" | ");
            faults
                .extend((found != expected).then(|| format!("{number}: {found}, not {expected}")));
        } else if let Some((_, words)) = line.split_once("//! ") {
            let errors = run_variant(files, text, Some(number)).1;
            let is_right = errors.first().is_some_and(|error| {
                error.message.contains(words)
                    && (error.location.line == Some(number as u32)
                        || error.message.contains(&format!("main.cls:{number} ")))
            });
            faults.extend(
                (!is_right).then(|| format!("{number}: {:?}, not {words}", errors.first())),
            );
        }
    }
    faults.extend(said.first().map(|extra| format!("also said {extra}")));
    faults
}

#[test]
fn programs_do_what_the_standard_says() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/model/programs");
    let (mut count, mut report) = (0, String::new());
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let text = fs::read_to_string(entry.path()).unwrap();
        assert!(text.contains("//> "), "{entry:?} expects nothing");
        for fault in faults_in(&FILES, &text) {
            report += &format!("{}: {fault}\n", entry.file_name().display());
        }
        count += 1;
    }
    assert!(count > 0 && report.is_empty(), "\n{report}");
}
