//! Finds Godot, or fetches it.

#[cfg(target_os = "linux")]
pub mod debian;
mod official;
mod supervise;

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub use supervise::{supervise, supervise_except, supervise_within};

use crate::paths;
use crate::process::Run;

const OLDEST_VERSION: (u32, u32) = (4, 4);

pub struct Godot {
    pub program: PathBuf,
}

impl Godot {
    /// `$GODOT` if it is set, else one on the `PATH` that is new enough, else a fetched one.
    pub fn get() -> Result<Self> {
        if let Some(named) = env::var_os("GODOT").filter(|named| !named.is_empty()) {
            return Self::checked(named.into()).context("$GODOT does not name a usable Godot");
        }
        let installed = ["godot", "godot4"].into_iter().filter_map(paths::program);
        match installed.map(Self::checked).find_map(Result::ok) {
            Some(godot) => Ok(godot),
            None => Self::checked(fetch().context("set $GODOT to use a Godot of your own")?),
        }
    }

    fn checked(program: PathBuf) -> Result<Self> {
        let output = Command::new(&program).args(["--headless", "--version"]).read()?;
        let (major, minor) = OLDEST_VERSION;
        let is_usable = version(&output).is_some_and(|version| version >= OLDEST_VERSION);
        ensure!(is_usable, "Godot {major}.{minor} or later is needed, not {}", output.trim());
        Ok(Self { program })
    }

    /// The release export template: `$GODOT_TEMPLATE`, or the one that was fetched with Godot.
    pub fn template(&self) -> Option<PathBuf> {
        let named = env::var_os("GODOT_TEMPLATE").filter(|named| !named.is_empty());
        #[cfg(target_os = "linux")]
        let named = named.or_else(|| Some(self.program.with_file_name(debian::TEMPLATE).into()));
        named.map(PathBuf::from).filter(|path| path.is_file())
    }

    /// Godot in a project, with a window.
    pub fn windowed(&self, project: &Path) -> Command {
        let mut command = Command::new(&self.program);
        command.arg("--path").arg(project);
        command
    }

    /// Godot in a project, without one.
    pub fn headless(&self, project: &Path) -> Command {
        let mut command = self.windowed(project);
        command.args(["--headless", "--no-header"]);
        command
    }

    /// Godot with a window that nobody needs to see, unless there is no way to get one.
    pub fn rendering(&self, project: &Path) -> Option<Command> {
        let windowed = self.windowed(project);
        let mut command = match paths::program("xvfb-run") {
            Some(xvfb) => {
                let mut command = Command::new(xvfb);
                command.arg("--auto-servernum").arg(&self.program).args(windowed.get_args());
                command
            }
            None => has_display().then_some(windowed)?,
        };
        command.args(["--no-header", "--audio-driver", "Dummy"]);
        command.args(["--rendering-driver", "opengl3"]);
        Some(command)
    }
}

pub fn has_display() -> bool {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    !cfg!(target_os = "linux") || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")
}

fn fetch() -> Result<PathBuf> {
    #[cfg(target_os = "linux")]
    if let Some(suite) = debian::host_suite() {
        return debian::fetch(&suite);
    }
    official::fetch()
}

/// Reads the last line, such as `4.6.3.stable.official`.
fn version(output: &str) -> Option<(u32, u32)> {
    let mut numbers = output.trim().lines().last()?.split('.').map(|number| number.parse().ok());
    Some((numbers.next()??, numbers.next()??))
}

#[cfg(test)]
mod tests {
    use super::version;

    #[test]
    fn versions_are_read_as_numbers() {
        assert_eq!(version("4.10.stable.official.abc\n"), Some((4, 10)));
        assert_eq!(version("a warning\n3.5.2.stable\n"), Some((3, 5)));
        assert_eq!(version("usage: something else"), None);
    }
}
