//! Builds the addon and puts it into Godot projects.

use std::env::consts::{ARCH, OS};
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
    collect(&paths::target().join("release"), &library(OS, ARCH))
}

/// The same for another platform, whose linker Cargo must know.
pub fn build_for(target: &str) -> Result<()> {
    let place =
        library_of(target).with_context(|| format!("the addon has no place for {target}"))?;
    let command = if target.ends_with("android") { "" } else { " --package ofml-cli" };
    cargo(&format!("build --release --target {target} --package ofml-godot{command}")).run()?;
    collect(&paths::target().join(target).join("release"), &place)
}

fn collect(built: &Path, place: &Path) -> Result<()> {
    copy(&built.join(place.file_name().unwrap_or_default()), &folder().join(place))
}

/// Where a platform's library lies in the addon.
fn library(system: &str, architecture: &str) -> PathBuf {
    let name = match system {
        "windows" => "ofml_godot.dll",
        "macos" => "libofml_godot.dylib",
        _ => "libofml_godot.so",
    };
    format!("bin/{system}-{architecture}/{name}").into()
}

fn library_of(target: &str) -> Option<PathBuf> {
    let systems =
        [("android", "android"), ("linux", "linux"), ("windows", "windows"), ("darwin", "macos")];
    let (_, system) = systems.into_iter().find(|(word, _)| target.contains(word))?;
    Some(library(system, target.split('-').next()?))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_release_builds_each_library_that_the_addon_names() {
        let read = |path: &str| fs::read_to_string(paths::root().join(path)).unwrap();
        let (workflow, addon) =
            (read(".github/workflows/release.yml"), read("addons/ofml/ofml.gdextension"));
        let targets =
            workflow.split(", target: ").skip(1).map(|rest| rest.split(' ').next().unwrap());
        let mut built: Vec<_> = targets.map(|target| library_of(target).unwrap()).collect();
        let mut named: Vec<_> =
            addon.split('"').filter(|text| text.starts_with("bin/")).map(PathBuf::from).collect();
        built.sort();
        named.sort();
        assert_eq!((built.len(), built), (6, named));
    }
}
