//! `cargo xtask soak`

use std::time::Duration;

use anyhow::Result;

use crate::godot::{Godot, supervise_within};
use crate::{addon, paths};

/// Far more than a step takes on average, so that only a hang is stopped.
const STEP_TIME: Duration = Duration::from_millis(100);

pub fn run(steps: u32, seed: u32) -> Result<()> {
    let (godot, project) = (Godot::get()?, paths::root().join("tests/godot"));
    addon::build()?;
    addon::install(&project)?;
    let mut command = godot.headless(&project);
    command.env("OFML_TEST_SCRATCH", paths::target().join("soak"));
    command.env("OFML_TEST_CHECKOUT", paths::root());
    command.args(["--script", "res://bench/soak.gd", "--", &steps.to_string(), &seed.to_string()]);
    supervise_within(&mut command, STEP_TIME * steps, |_| false)
}
