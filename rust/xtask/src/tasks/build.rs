//! `cargo xtask build`

use anyhow::Result;

use crate::{addon, paths};

pub fn run(target: Option<&str>) -> Result<()> {
    if let Some(target) = target {
        return addon::build_for(target);
    }
    addon::build()?;
    addon::install(&paths::showroom())?;
    println!("The command: {}", paths::cli().display());
    println!("The addon:   {}", addon::folder().display());
    Ok(())
}
