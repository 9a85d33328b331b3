//! `cargo xtask build`

use anyhow::Result;

use crate::{addon, paths};

pub fn run() -> Result<()> {
    addon::build()?;
    addon::install(&paths::showroom())?;
    println!("The command: {}", paths::cli().display());
    println!("The addon:   {}", addon::folder().display());
    Ok(())
}
