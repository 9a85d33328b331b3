//! `cargo xtask test`

use std::path::Path;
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
        validate(&scratch.join("glb"))?;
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

fn validate(folder: &Path) -> Result<()> {
    match tools::node_with_gltf_validator()? {
        Some(mut node) => {
            node.arg(paths::root().join("tests/validate_glb.js")).args(paths::files(folder)?).run()
        }
        None => skip("the Khronos glTF validator needs Node.js"),
    }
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
