//! The `ofml` command: lists, inspects, checks, exports and draws OFML data without an engine.

mod arguments;
mod commands;
mod failure;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc;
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
    let run = || commands::run(&arguments).map(|report| report.deliver(arguments.strict));
    workers.and_then(|workers| workers.run(run)).unwrap_or_else(Failure::deliver)
}
