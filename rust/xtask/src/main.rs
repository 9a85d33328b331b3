//! The project's own commands: `cargo xtask --help`.

mod addon;
mod godot;
mod paths;
mod process;
mod tasks;
mod tools;

use std::process::ExitCode;

use clap::Parser;

/// Builds, tests and benchmarks OFML for Godot.
#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Build everything and open the showroom; without a display, save it as a scene
    Showroom {
        /// Save the scene even if there is a display
        #[arg(long)]
        headless: bool,
    },
    /// Run every test, including those inside Godot
    Test {
        /// Run only the tests inside Godot whose name holds this text
        #[arg(long, value_name = "TEXT")]
        godot: Option<String>,
    },
    /// Run rustfmt, clippy, gdformat, gdlint and Godot's parser
    Lint,
    /// Build target/release/ofml, and addons/ofml ready to copy
    Build,
    /// Run the benchmarks
    Bench,
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Showroom { headless } => tasks::showroom::run(headless),
        Task::Test { godot } => tasks::test::run(godot.as_deref()),
        Task::Lint => tasks::lint::run(),
        Task::Build => tasks::build::run(),
        Task::Bench => tasks::bench::run(),
    };
    result
        .inspect_err(|error| eprintln!("error: {error:#}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
