//! `cargo xtask lint`

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::godot::{Godot, supervise};
use crate::process::{Run, cargo};
use crate::{addon, paths, tools};

pub fn run() -> Result<()> {
    cargo("fmt --all --check").run()?;
    let folders = ["addons", "godot_project", "rust", "tests"].map(|name| paths::root().join(name));
    let all = folders.iter().map(|folder| scripts(folder)).collect::<Result<Vec<_>>>()?.concat();
    let toolkit = tools::gdtoolkit()?;
    Command::new(toolkit.join("gdformat")).arg("--check").args(&all).run()?;
    Command::new(toolkit.join("gdlint")).args(&all).current_dir(paths::root()).run()?;
    cargo("clippy --workspace --all-targets --locked -- --deny warnings").run()?;

    // The parser needs the extension's classes, and the project makes a missing type an error.
    let (godot, project) = (Godot::get()?, paths::showroom());
    addon::build()?;
    addon::install(&project)?;
    for script in all.iter().filter(|script| !script.starts_with(paths::root().join("tests"))) {
        supervise(godot.headless(&project).args(["--check-only", "--script"]).arg(script))?;
    }
    Ok(())
}

fn scripts(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = paths::files(folder)?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "gd"));
    Ok(files)
}
