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
    /// Run the showroom in a simulated headset, under the OpenXR runtime Monado; needs Debian
    #[cfg(target_os = "linux")]
    Headset,
    /// Run rustfmt, clippy, gdformat, gdlint and Godot's parser
    Lint,
    /// Build target/release/ofml, and addons/ofml ready to copy
    Build {
        /// Build for another platform, such as `aarch64-linux-android`
        #[arg(long, value_name = "TRIPLE")]
        target: Option<String>,
    },
    /// Pack the addon into a zip, with every library that has been built and the licences
    Package {
        /// Do not build for this platform first
        #[arg(long)]
        as_built: bool,
    },
    /// Run the benchmarks
    Bench {
        /// Run only those whose name holds this text, such as `engine` or `language`
        #[arg(long, value_name = "TEXT", default_value = "")]
        only: String,
        /// How often each side runs in Godot
        #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u8).range(1..))]
        rounds: u8,
    },
    /// Use the classes at random in Godot, and watch memory and errors
    Soak {
        /// How many things to do
        #[arg(long, default_value_t = 100_000, value_parser = clap::value_parser!(u32).range(1000..))]
        steps: u32,
        /// Chooses another sequence
        #[arg(long, default_value_t = 1)]
        seed: u32,
    },
    /// Fuzz the parsers, one on each core
    Fuzz {
        /// Run only this target, such as `obj` or `language`
        target: Option<String>,
        /// How long each target runs
        #[arg(long, default_value_t = 600, value_parser = clap::value_parser!(u32).range(1..))]
        seconds: u32,
    },
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Showroom { headless } => tasks::showroom::run(headless),
        Task::Test { godot } => tasks::test::run(godot.as_deref()),
        #[cfg(target_os = "linux")]
        Task::Headset => tasks::headset::run(),
        Task::Lint => tasks::lint::run(),
        Task::Build { target } => tasks::build::run(target.as_deref()),
        Task::Package { as_built } => tasks::package::run(as_built),
        Task::Soak { steps, seed } => tasks::soak::run(steps, seed),
        Task::Bench { only, rounds } => tasks::bench::run(&only, rounds.into()),
        Task::Fuzz { target, seconds } => tasks::fuzz::run(target.as_deref(), seconds),
    };
    result
        .inspect_err(|error| eprintln!("error: {error:#}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
