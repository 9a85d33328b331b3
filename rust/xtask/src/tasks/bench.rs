//! `cargo xtask bench`

use anyhow::Result;

use crate::godot::Godot;
use crate::process::{Run, cargo};

pub fn run() -> Result<()> {
    cargo("bench --package ofml-catalog --bench builder").run()?;
    cargo("bench --package ofml-lang").env("GODOT", Godot::get()?.program).run()
}
