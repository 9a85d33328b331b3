//! Builds the addon and puts it into Godot projects.

use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::paths;
use crate::process::{Run, cargo};

const IN_PROJECT: &str = "addons/ofml";

/// What a release is built for.
const TARGETS: [&str; 6] = [
    "x86_64-unknown-linux-gnu",
    "aarch64-unknown-linux-gnu",
    "x86_64-pc-windows-msvc",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "aarch64-linux-android",
];

pub fn folder() -> PathBuf {
    paths::root().join(IN_PROJECT)
}

/// Builds the command and the extension. Every task uses this one release build, because the
/// engine's bindings take minutes to compile for each profile.
pub fn build() -> Result<()> {
    release_build(cfg!(target_env = "msvc")).args(["--package", "ofml-cli"]).run()?;
    Platform { system: OS, architecture: ARCH }.collect(&paths::target().join("release"))
}

/// The same for another platform, whose linker Cargo must know.
pub fn build_for(target: &str) -> Result<()> {
    let platform =
        Platform::of(target).with_context(|| format!("the addon has no place for {target}"))?;
    let mut build = release_build(target.ends_with("msvc"));
    if platform.system != "android" {
        build.args(["--package", "ofml-cli"]);
    }
    build.args(["--target", target]).run()?;
    platform.collect(&paths::target().join(target).join("release"))
}

fn release_build(is_msvc: bool) -> Command {
    let mut build = cargo("build --release --package ofml-godot");
    if is_msvc {
        // Otherwise users need the Visual C++ runtime, which Godot itself does not.
        let flags =
            r#"target.'cfg(target_env = "msvc")'.rustflags = ["-Ctarget-feature=+crt-static"]"#;
        build.args(["--config", flags]);
    }
    build
}

/// The libraries that have been built, each with its target in a release.
pub fn libraries() -> Vec<(&'static str, PathBuf)> {
    let library = |target| Some((target, folder().join(Platform::of(target)?.library())));
    TARGETS.into_iter().filter_map(library).filter(|(_, file)| file.is_file()).collect()
}

struct Platform<'a> {
    system: &'a str,
    architecture: &'a str,
}

impl<'a> Platform<'a> {
    fn of(target: &'a str) -> Option<Self> {
        let systems = [
            ("android", "android"),
            ("linux", "linux"),
            ("windows", "windows"),
            ("darwin", "macos"),
        ];
        let (_, system) = systems.into_iter().find(|(word, _)| target.contains(word))?;
        Some(Self { system, architecture: target.split('-').next()? })
    }

    /// What Cargo calls the library.
    fn built_name(&self) -> &'static str {
        match self.system {
            "windows" => "ofml_godot.dll",
            "macos" => "libofml_godot.dylib",
            _ => "libofml_godot.so",
        }
    }

    /// Where the library lies in the addon.
    fn library(&self) -> PathBuf {
        let Self { system, architecture } = self;
        let name = match *system {
            // A universal export copies the libraries of both architectures into one folder.
            "macos" => format!("libofml_godot.{architecture}.dylib"),
            _ => self.built_name().to_owned(),
        };
        format!("bin/{system}-{architecture}/{name}").into()
    }

    /// Copies the library from Cargo's folder into the addon.
    fn collect(&self, built: &Path) -> Result<()> {
        copy(&built.join(self.built_name()), &folder().join(self.library()))
    }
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

    fn read(path: &str) -> String {
        fs::read_to_string(paths::root().join(path)).unwrap()
    }

    /// The feature tags and the path of each library in the `.gdextension`.
    fn named_libraries() -> Vec<(String, PathBuf)> {
        let library = |line: &str| {
            let (tags, path) = line.split_once(" = \"bin/")?;
            Some((tags.to_owned(), Path::new("bin").join(path.trim_end_matches('"'))))
        };
        read("addons/ofml/ofml.gdextension").lines().filter_map(library).collect()
    }

    #[test]
    fn the_release_builds_each_library_that_the_addon_names() {
        let workflow = read(".github/workflows/release.yml");
        let rows = workflow.split(", target: ").skip(1);
        let targets: Vec<_> = rows.map(|rest| rest.split([' ', ',']).next().unwrap()).collect();
        assert_eq!(targets, TARGETS);
        let named: Vec<_> = named_libraries().into_iter().map(|(_, path)| path).collect();
        assert_eq!(named, TARGETS.map(|target| Platform::of(target).unwrap().library()));
    }

    #[test]
    fn the_libraries_of_a_universal_export_have_different_names() {
        let names = ["x86_64-apple-darwin", "aarch64-apple-darwin"]
            .map(|target| Platform::of(target).unwrap().library().file_name().unwrap().to_owned());
        assert_ne!(names[0], names[1]);
    }

    #[test]
    fn no_library_is_offered_to_a_godot_of_double_precision() {
        let single = named_libraries().into_iter().filter(|(tags, _)| tags.contains(".single."));
        assert_eq!(single.count(), TARGETS.len());
    }
}
