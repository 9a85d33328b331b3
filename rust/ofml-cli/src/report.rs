//! A command's result, and its way to the terminal.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use ofml_catalog::Event;
use ofml_scene::{Cause, Diagnostic, Diagnostics, Severity, summarize};
use serde_json::Value;

use crate::failure::Failure;
use crate::{json, progress};

pub enum Output {
    Text(String),
    /// An object, which gets the diagnostics as its last member.
    Json(Value),
    /// One that is too large to be held in memory, and is made while it is written.
    Streamed(Stream),
}

/// Writes an output, given the diagnostics.
pub type Stream = Box<dyn FnOnce(&mut dyn Write, &Diagnostics) -> io::Result<()>>;

/// A longer cell does not widen its column.
pub const WIDEST_COLUMN: usize = 80;

/// How many diagnostics of each cause a short report prints.
const FEW: usize = 3;

/// How a report presents its diagnostics. JSON has them all in any case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    All,
    AllAndSummary,
    FewAndSummary,
}

pub struct Report {
    pub detail: Detail,
    pub output: Output,
    pub diagnostics: Diagnostics,
    /// What failed in a batch that carried on.
    pub failures: Vec<Failure>,
}

impl Report {
    pub fn text(text: String, diagnostics: Diagnostics) -> Self {
        Self { detail: Detail::All, output: Output::Text(text), diagnostics, failures: Vec::new() }
    }

    pub fn json(document: Value, diagnostics: Diagnostics) -> Self {
        Self {
            detail: Detail::All,
            output: Output::Json(document),
            diagnostics,
            failures: Vec::new(),
        }
    }

    pub fn streamed(stream: Stream, diagnostics: Diagnostics) -> Self {
        Self { output: Output::Streamed(stream), ..Self::text(String::new(), diagnostics) }
    }

    /// Prints the result to standard output and the diagnostics to standard error.
    pub fn deliver(self, strict: bool) -> ExitCode {
        let harden = |diagnostic: &Diagnostic| Diagnostic {
            severity: if strict { Severity::Error } else { diagnostic.severity },
            ..diagnostic.clone()
        };
        let diagnostics: Diagnostics = self.diagnostics.iter().map(harden).collect();
        let causes = (self.detail != Detail::All).then(|| summarize(&diagnostics));
        match &causes {
            Some(causes) if self.detail == Detail::FewAndSummary => print_few(&diagnostics, causes),
            _ => diagnostics.iter().for_each(|diagnostic| print_error(&diagnostic.to_string())),
        }
        if !diagnostics.is_empty() {
            let errors = diagnostics.iter().filter(|d| d.severity == Severity::Error).count();
            let warnings = diagnostics.len() - errors;
            print_error(&format!("{}, {}", count(errors, "error"), count(warnings, "warning")));
        }
        let failed = self.failures.into_iter().map(Failure::deliver).collect::<Vec<_>>().pop();
        let mut output = BufWriter::new(StandardOutput);
        let written = match self.output {
            Output::Text(text) => {
                let add = |text: String, cause| text + &*printable(&format!("\n{cause}\n"));
                output.write_all(causes.iter().flatten().fold(text, add).as_bytes())
            }
            Output::Json(mut document) => {
                if let Some(causes) = &causes {
                    document["summary"] = causes.iter().map(json::cause).collect();
                }
                document["diagnostics"] = diagnostics.iter().map(json::diagnostic).collect();
                output.write_all(format!("{document:#}\n").as_bytes())
            }
            Output::Streamed(stream) => stream(&mut output, &diagnostics),
        };
        match written.and_then(|()| output.flush()) {
            // A reader that has seen enough, such as `head`, is no failure.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Failure::from(error).deliver()
            }
            _ => failed.unwrap_or(ExitCode::from(u8::from(diagnostics.has_errors()))),
        }
    }
}

/// It must be given whole characters. A file or a pipe gets the data as it is.
struct StandardOutput;

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut output = io::stdout();
        if output.is_terminal() {
            output.write_all(printable(&String::from_utf8_lossy(bytes)).as_bytes())?;
        } else {
            output.write_all(bytes)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

/// Prints the first few of each cause: errors before warnings, and each message once.
fn print_few(diagnostics: &[Diagnostic], causes: &[Cause]) {
    for cause in causes {
        let mut members: Vec<_> =
            diagnostics.iter().filter(|found| found.code == cause.code).collect();
        members.sort_by_key(|member| Reverse(member.severity));
        if members.len() > FEW {
            let mut messages = HashSet::new();
            members.retain(|member| messages.insert(&member.message));
            members.truncate(FEW);
        }
        members.iter().for_each(|member| print_error(&member.to_string()));
        if let more @ 1.. = cause.count - members.len() {
            print_error(&format!(
                "… and {more} more of {}; --verbose prints them",
                cause.code.as_str()
            ));
        }
    }
}

/// Whether these diagnostics make a command fail.
pub fn is_failure(diagnostics: &Diagnostics, strict: bool) -> bool {
    diagnostics.has_errors() || (strict && !diagnostics.is_empty())
}

/// Prints a line to standard error, if that is still open.
pub fn print_error(line: &str) {
    // One write, because standard error has no buffer.
    progress::suspend(|| _ = io::stderr().write_all(format!("{}\n", printable(line)).as_bytes()));
}

/// Prints what a class has said to standard error.
pub fn print_event(event: &Event) {
    print_error(&match event {
        Event::Output { level, text } => format!("{}: {text}", level.to_lowercase()),
        Event::Dialog { text, .. } => format!("dialog: {text}"),
        Event::Link(address) => format!("link: {address}"),
    });
}

/// Keeps names from the data from steering the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "\u{fffd}")
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Lines of cells, padded into columns.
pub fn columns(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0).min(WIDEST_COLUMN)
    };
    let widths: Vec<_> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
        format!("{}\n", printable(cells.collect::<String>().trim_end()))
    };
    rows.iter().map(line).collect()
}
