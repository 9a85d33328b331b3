//! `cargo xtask showroom`

use anyhow::Result;

use crate::godot::{Godot, has_display, supervise};
use crate::process::Run;
use crate::{addon, paths};

pub fn run(headless: bool) -> Result<()> {
    let godot = Godot::get()?;
    addon::build()?;
    if headless || !has_display() {
        return save(&godot);
    }
    addon::install(&paths::showroom())?;
    godot.windowed(&paths::showroom()).run()
}

/// Builds the showroom without a window and saves it as a plain scene.
pub fn save(godot: &Godot) -> Result<()> {
    addon::install(&paths::showroom())?;
    supervise(godot.headless(&paths::showroom()).args(["--script", "res://tools/save_scene.gd"]))
}
