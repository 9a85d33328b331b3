//! Uses the package and the command as someone would who has neither Rust nor this checkout.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::godot::{Godot, supervise};
use crate::process::Run;
use crate::{addon, paths};

pub fn check(godot: &Godot) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (home, project) = (folder.path().join("home"), folder.path().join("project"));
    let table = project.join("catalog/acme/boxes/1/odb3d.csv");
    for made in [&home, table.parent().unwrap_or(&project)] {
        fs::create_dir_all(made)?;
    }
    fs::write(project.join("project.godot"), "config_version=5\n")?;
    fs::write(table, "box;o1;;0;0;0;0;0;0;$WIDTH 0.5 0.25 block;;;\n")?;
    zip::ZipArchive::new(fs::File::open(super::package::write()?)?)?.extract(&project)?;
    let notices = fs::read_to_string(project.join("addons/ofml/THIRD-PARTY-NOTICES.txt"))?;
    ensure!(notices.contains("\ngodot-core "), "the notices lack the engine's bindings");
    addon::copy(&paths::root().join("tests/godot/harness/unpacked.gd"), &project.join("main.gd"))?;

    // The editor finds the addon by itself.
    supervise(without_rust(godot.headless(&project), &home).args(EDITOR))?;
    supervise(without_rust(godot.headless(&project), &home).args(["--script", "res://main.gd"]))?;

    let program = home.join(paths::cli().file_name().unwrap_or_default());
    addon::copy(&paths::cli(), &program)?;
    let mut list = without_rust(Command::new(program), &home);
    let names = list.arg("list").arg(project.join("catalog")).read()?;
    ensure!(names.contains("::acme::boxes::box"), "the command lists {names}");
    Ok(())
}

const EDITOR: [&str; 4] = ["--editor", "--quiet", "--quit-after", "300"];

fn without_rust(mut command: Command, home: &Path) -> Command {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let cargo = format!("cargo{}", std::env::consts::EXE_SUFFIX);
    let others = std::env::split_paths(&path).filter(|folder| !folder.join(&cargo).exists());
    command.env_clear().env("PATH", std::env::join_paths(others).unwrap_or_default());
    command.env("HOME", home).env("LANG", "C.UTF-8").current_dir(home);
    command
}
