//! `cargo xtask package`

use std::fs::{self, File};
use std::io;
use std::path::PathBuf;

use anyhow::Result;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::{addon, paths};

pub fn run(as_built: bool) -> Result<()> {
    if !as_built {
        addon::build()?;
    }
    println!("Saved {}", write()?.display());
    Ok(())
}

/// Packs the addon as it has been built, to be unpacked in a project's folder.
pub fn write() -> Result<PathBuf> {
    let path = paths::target().join(format!("ofml-for-godot-{}.zip", env!("CARGO_PKG_VERSION")));
    let partial = path.with_added_extension("partial");
    let mut archive = ZipWriter::new(File::create(&partial)?);
    let own = paths::files(&addon::folder())?.into_iter().map(|file| (file, addon::folder()));
    let licences = ["LICENSE-APACHE", "LICENSE-MIT"]
        .map(|name| (paths::root().join(name), paths::root().into()));
    for (file, folder) in own.chain(licences) {
        let name = file.strip_prefix(folder)?.to_string_lossy().replace('\\', "/");
        archive.start_file(format!("addons/ofml/{name}"), SimpleFileOptions::default())?;
        io::copy(&mut File::open(file)?, &mut archive)?;
    }
    archive.finish()?;
    fs::rename(partial, &path)?;
    Ok(path)
}
