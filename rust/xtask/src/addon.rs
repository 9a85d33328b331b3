//! Builds the addon and puts it into Godot projects.

use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX, OS};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::paths;
use crate::process::{Run, cargo};

const IN_PROJECT: &str = "addons/ofml";

pub fn folder() -> PathBuf {
    paths::root().join(IN_PROJECT)
}

/// Builds the command and the extension. Every task uses this one release build, because the
/// engine's bindings take minutes to compile for each profile.
pub fn build() -> Result<()> {
    cargo("build --release --package ofml-cli --package ofml-godot").run()?;
    let library = format!("{DLL_PREFIX}ofml_godot{DLL_SUFFIX}");
    let built = paths::target().join("release").join(&library);
    copy(&built, &folder().join(format!("bin/{OS}-{ARCH}/{library}")))
}

pub fn install(project: &Path) -> Result<()> {
    for file in paths::files(&folder())? {
        copy(&file, &project.join(IN_PROJECT).join(file.strip_prefix(folder())?))?;
    }
    register(project)
}

/// Godot loads only listed extensions, and aborts at the end of the run that first lists one.
pub fn register(project: &Path) -> Result<()> {
    fs::create_dir_all(project.join(".godot"))?;
    let list = format!("res://{IN_PROJECT}/ofml.gdextension\n");
    Ok(fs::write(project.join(".godot/extension_list.cfg"), list)?)
}

/// Replaces the file and does not overwrite it, which would crash an editor that has it loaded.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    let copy = || {
        fs::create_dir_all(to.parent().unwrap_or(to))?;
        let partial = to.with_added_extension("partial");
        fs::copy(from, &partial)?;
        fs::rename(&partial, to)
    };
    copy().with_context(|| format!("cannot copy {} to {}", from.display(), to.display()))
}
