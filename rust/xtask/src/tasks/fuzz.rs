//! `cargo xtask fuzz`

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use crate::process::{Run, cargo};
use crate::{paths, tools};

/// The product is safe Rust, so its own checks find what a sanitizer would, and need no nightly.
const BUILD: &str = "--sanitizer none --release --debug-assertions --codegen-units 16";

/// An input that passes one of these is a finding.
const LIMITS: &str = "-timeout=60 -rss_limit_mb=4096";

pub fn run(only: Option<&str>, seconds: u32) -> Result<()> {
    let work = paths::target().join("fuzz");
    let seeds = work.join("seeds");
    paths::clear(&seeds)?;
    let names = cargo("run --quiet --package ofml-fuzz").arg(&seeds).read()?;
    let all: Vec<_> = names.lines().collect();
    let is_chosen = |name: &&str| only.is_none_or(|only| only == *name);
    let chosen: Vec<_> = all.iter().copied().filter(is_chosen).collect();
    ensure!(!chosen.is_empty(), "there is no such target; there are {}", all.join(", "));

    // The fuzzer is outside the workspace, and must use the same versions of the libraries.
    let package = paths::root().join("rust/ofml-fuzz");
    fs::copy(paths::root().join("Cargo.lock"), package.join("fuzz/Cargo.lock"))?;
    let program = tools::cargo_fuzz()?;
    let cargo_fuzz = |task| {
        let mut command = Command::new(&program);
        command.current_dir(&package).args([task, "fuzzer"]).args(BUILD.split(' '));
        command.arg("--target-dir").arg(&work);
        command
    };
    cargo_fuzz("build").run()?;
    let fuzz = |name: &str| -> Result<bool> {
        let (corpus, log) = (work.join("corpus").join(name), work.join(format!("{name}.log")));
        fs::create_dir_all(&corpus)?;
        let mut command = cargo_fuzz("run");
        command.env("OFML_FUZZ_TARGET", name).args([corpus, seeds.join(name)]).arg("--");
        command.args(LIMITS.split(' ')).arg(format!("-max_total_time={seconds}"));
        let is_clean =
            command.arg("-dict=fuzz/extremes.dict").stderr(File::create(&log)?).run().is_ok();
        match is_clean {
            true => println!("{name}: {}", last_line(&log)?),
            false => println!("{name}: failed, see {}", log.display()),
        }
        Ok(is_clean)
    };
    let outcomes = chosen.into_iter().par_bridge().map(|name| Ok((!fuzz(name)?).then_some(name)));
    let failed: Vec<_> = outcomes.filter_map(Result::transpose).collect::<Result<_>>()?;
    let folder = package.join("fuzz/artifacts/fuzzer");
    ensure!(failed.is_empty(), "findings of {} are in {}", failed.join(", "), folder.display());
    Ok(())
}

/// libFuzzer ends its log with the number of runs.
fn last_line(log: &Path) -> Result<String> {
    Ok(String::from_utf8_lossy(&fs::read(log)?).lines().last().unwrap_or_default().to_owned())
}
