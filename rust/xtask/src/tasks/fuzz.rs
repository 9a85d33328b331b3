//! `cargo xtask fuzz`

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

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
    let chosen: Vec<_> = all.iter().filter(|name| only.is_none_or(|only| only == **name)).collect();
    ensure!(!chosen.is_empty(), "there is no such target; there are {}", all.join(", "));

    // The fuzzer is outside the workspace, and must use the same versions of the libraries.
    let package = paths::root().join("rust/ofml-fuzz");
    fs::copy(paths::root().join("Cargo.lock"), package.join("fuzz/Cargo.lock"))?;
    let (program, mut failed) = (tools::cargo_fuzz()?, Vec::new());
    let cargo_fuzz = |task| {
        let mut command = Command::new(&program);
        command.current_dir(&package).args([task, "fuzzer"]).args(BUILD.split(' '));
        command.arg("--target-dir").arg(&work);
        command
    };
    cargo_fuzz("build").run()?;
    for name in chosen {
        let corpus = work.join("corpus").join(name);
        fs::create_dir_all(&corpus)?;
        let mut command = cargo_fuzz("run");
        command.env("OFML_FUZZ_TARGET", name).args([corpus, seeds.join(name)]).arg("--");
        command.args(LIMITS.split(' ')).arg(format!("-max_total_time={seconds}"));
        if command.arg("-dict=fuzz/extremes.dict").run().is_err() {
            failed.push(*name);
        }
    }
    let folder = package.join("fuzz/artifacts/fuzzer");
    ensure!(failed.is_empty(), "findings of {} are in {}", failed.join(", "), folder.display());
    Ok(())
}
