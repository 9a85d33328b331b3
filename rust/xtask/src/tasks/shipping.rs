//! Exports the showroom as a user would, and runs the game from another folder.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::godot::{Godot, supervise, supervise_except};
use crate::{addon, paths};

/// The start of a row of the sample catalogue's price table.
const PRICE_ROW: &[u8] = b"CB-800;;S;B;;;480.00";

pub fn check(godot: &Godot, template: &Path, scratch: &Path) -> Result<()> {
    let project = scratch.join("project");
    copy_showroom(&project)?;
    for include_prices in [true, false] {
        let (built, moved) =
            (scratch.join("built"), scratch.join(format!("game-{include_prices}")));
        paths::clear(&built)?;
        fs::write(project.join("export_presets.cfg"), preset(template, include_prices))?;
        let mut export = godot.headless(&project);
        supervise(
            export.args(["--quiet", "--export-release", "Game"]).arg(built.join("showroom")),
        )?;
        fs::rename(&built, &moved)?;

        let pack = fs::read(moved.join("showroom.pck"))?;
        let has_prices = pack.windows(PRICE_ROW.len()).any(|bytes| bytes == PRICE_ROW);
        ensure!(has_prices == include_prices, "include_prices = {include_prices} was not obeyed");
        let mut game = Command::new(moved.join("showroom"));
        game.args(["--headless", "--no-header"]).current_dir(scratch);
        supervise_except(
            game.env("OFML_TEST_PRICES", include_prices.to_string()),
            is_template_fault,
        )?;
    }
    Ok(())
}

/// Debian's release template says this of each control in a container, also in an empty project.
fn is_template_fault(line: &str) -> bool {
    let signals = ["'size_flags_changed', callable: ''", "'visibility_changed', callable: ''"];
    signals.iter().any(|signal| line.contains(signal)) || line.contains("at: _disconnect")
}

/// The copy has no `.gdignore`, like data that a user has just dropped in. It gets the addon from
/// its package, and runs the test.
fn copy_showroom(project: &Path) -> Result<()> {
    for file in paths::files(&paths::showroom())? {
        let relative = file.strip_prefix(paths::showroom())?;
        if !(relative.starts_with("addons") || relative.starts_with("built")) {
            addon::copy(&file, &project.join(relative))?;
        }
    }
    // The folder of the project is this package's manufacturer.
    fs::create_dir_all(project.join("furniture/1"))?;
    fs::write(project.join("furniture/1/odb3d.csv"), "box;o1;;0;0;0;0;0;0;1 1 1 block;;;\n")?;
    zip::ZipArchive::new(fs::File::open(super::package::write()?)?)?.extract(project)?;
    addon::register(project)?;
    addon::copy(
        &paths::root().join("tests/godot/harness/shipped.gd"),
        &project.join("shipped.gd"),
    )?;
    let settings = fs::read_to_string(project.join("project.godot"))?;
    let autoload = "\n[autoload]\n\nShipped=\"*res://shipped.gd\"\n";
    Ok(fs::write(project.join("project.godot"), settings + autoload)?)
}

fn preset(template: &Path, include_prices: bool) -> String {
    let architecture = if cfg!(target_arch = "aarch64") { "arm64" } else { "x86_64" };
    format!(
        "[preset.0]\nname=\"Game\"\nplatform=\"Linux\"\nrunnable=true\n\
         export_filter=\"all_resources\"\ninclude_filter=\"*.csv\"\nexclude_filter=\"\"\n\
         [preset.0.options]\ncustom_template/release={template:?}\n\
         binary_format/architecture=\"{architecture}\"\nofml/include_prices={include_prices}\n"
    )
}
