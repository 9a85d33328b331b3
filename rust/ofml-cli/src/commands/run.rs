//! `ofml run`

use std::io::{self, Write};

use ofml_catalog::{Event, run_program};

use crate::arguments::Run;
use crate::failure::Failure;
use crate::report::{Report, print_event, printable};

pub fn run(Run { file }: &Run) -> Result<Report, Failure> {
    let diagnostics = run_program(file, |event| match event {
        // A closed pipe is no reason to stop the program, which has limits of its own.
        Event::Output { level, text } if level == "MESSAGE" => {
            _ = writeln!(io::stdout(), "{}", printable(&text));
        }
        other => print_event(&other),
    });
    Ok(Report::text(
        String::new(),
        diagnostics.map_err(|error| Failure::cannot_open(file, &error))?,
    ))
}
