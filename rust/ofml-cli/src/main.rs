//! The `ofml` command: lists, inspects, checks, exports and draws OFML data without an engine.

mod arguments;
mod commands;
mod failure;
mod json;
mod output;
mod progress;
mod report;

use std::process::ExitCode;

use clap::Parser;
use ofml_catalog::Workers;

use arguments::Arguments;
use failure::Failure;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let workers = Workers::new(arguments.threads.into()).map_err(Failure::from);
    match workers.and_then(|workers| workers.run(|| commands::run(&arguments))) {
        Ok(report) => report.deliver(arguments.strict),
        Err(failure) => failure.deliver(),
    }
}
