//! `cargo xtask test`

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::godot::{Godot, supervise};
use crate::process::{Run, cargo, is_ci};
use crate::{addon, paths, tools};

pub fn run(godot_filter: Option<&str>) -> Result<()> {
    if godot_filter.is_none() {
        // The extension has no tests of its own: it is tested in the engine.
        cargo("test --workspace --exclude ofml-godot").run()?;
    }
    let godot = Godot::get()?;
    addon::build()?;
    let (project, scratch) =
        (paths::root().join("tests/godot"), paths::target().join("engine-tests"));
    addon::install(&project)?;
    paths::clear(&scratch)?;
    export_samples(&scratch.join("glb"))?;

    paths::clear(&project.join("scratch"))?;
    addon::install(&paths::showroom())?;

    let run_tests = |mut command: Command, suite: &str| {
        command.env("OFML_TEST_CLI", paths::cli()).env("OFML_TEST_SCRATCH", &scratch);
        command.env("OFML_TEST_CHECKOUT", paths::root()).env("OFML_TEST_SUITE", suite);
        command.env("XDG_CACHE_HOME", scratch.join("cache"));
        command.env("OFML_TEST_FILTER", godot_filter.unwrap_or_default());
        match suite {
            "editor" => supervise(command.arg("--editor")),
            "showroom" => supervise(command.arg("--script").arg(project.join("harness/main.gd"))),
            _ => supervise(command.args(["--script", "res://harness/main.gd"])),
        }
    };
    run_tests(godot.headless(&project), "headless")?;
    run_tests(godot.headless(&paths::showroom()), "showroom")?;
    for suite in ["editor", "rendered"] {
        match godot.rendering(&project) {
            Some(command) => run_tests(command, suite)?,
            None => skip(&format!("the {suite} tests need a display or xvfb-run"))?,
        }
    }
    if godot_filter.is_none() {
        super::showroom::save(&godot)?;
        super::unpacking::check(&godot)?;
        match godot.template() {
            Some(template) => super::shipping::check(&godot, &template, &scratch.join("shipping"))?,
            None => skip("exporting the showroom needs $GODOT_TEMPLATE")?,
        }
        validate(paths::files(&scratch.join("glb"))?)?;
        check_scenes(&scratch.join("scenes"))?;
        audit(&scratch.join("dxf"))?;
    }
    Ok(())
}

/// Exports the sample catalogue, and the fixture that has every kind of material.
fn export_samples(folder: &Path) -> Result<()> {
    for data in [paths::showroom().join("catalog"), paths::root().join("tests/fixtures")] {
        for structure in ["merged", "parts"] {
            let mut export = Command::new(paths::cli());
            export.arg("export").arg(&data).args(["--all", "--strict", "--structure", structure]);
            export.arg("--output").arg(folder.join(structure)).read()?;
        }
    }
    Ok(())
}

fn validate(files: Vec<PathBuf>) -> Result<()> {
    match tools::node_with_gltf_validator()? {
        Some(mut node) => node.arg(paths::root().join("tests/validate_glb.js")).args(files).run(),
        None => skip("the Khronos glTF validator needs Node.js"),
    }
}

/// Has OpenUSD check the samples, every kind of material and a room, and compare each with its GLB.
/// The Khronos validator checks those, and a file with variants.
fn check_scenes(folder: &Path) -> Result<()> {
    paths::clear(folder)?;
    let export = |words: &str, output: &str| {
        let mut ofml = Command::new(paths::cli());
        ofml.current_dir(paths::root()).args(["export", "--strict"]).args(words.split(' '));
        ofml.arg("--output").arg(folder.join(output)).read().map(drop)
    };
    for format in ["glb", "usdz"] {
        export(&format!("godot_project/catalog --all --format {format}"), "")?;
        export(&format!("tests/fixtures --all --structure parts --format {format}"), "")?;
        export(
            "godot_project/catalog --plan tests/stored/2/room.ofmlplan",
            &format!("room.{format}"),
        )?;
    }
    export("godot_project/catalog CB-800 --variants COLOUR", "variants.glb")?;
    let (usdz, glb): (Vec<_>, Vec<_>) = paths::files(folder)?
        .into_iter()
        .partition(|file| file.extension() == Some("usdz".as_ref()));
    validate(glb)?;
    Command::new(tools::open_usd()?).arg(paths::root().join("tests/check_usdz.py")).args(usdz).run()
}

/// Has ezdxf check a plan, the plan of a room and a cut sheet.
fn audit(folder: &Path) -> Result<()> {
    let commands = [
        "plan godot_project/catalog cabinet",
        "plan godot_project/catalog --plan tests/stored/1/office.ofmlplan --sheet A4",
        "draw godot_project/catalog desk --sheet A3 --dimensions --section x=1.36 --view right --view iso",
    ];
    paths::clear(folder)?;
    for (number, words) in commands.iter().enumerate() {
        let mut ofml = Command::new(paths::cli());
        ofml.current_dir(paths::root()).args(words.split(' '));
        ofml.arg("--output").arg(folder.join(format!("{number}.dxf"))).read()?;
    }
    let mut python = Command::new(tools::ezdxf()?);
    python.arg(paths::root().join("tests/audit_dxf.py")).args(paths::files(folder)?).run()
}

fn skip(reason: &str) -> Result<()> {
    ensure!(!is_ci(), "{reason}");
    println!("SKIPPED: {reason}");
    Ok(())
}
