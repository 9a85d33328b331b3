//! `cargo xtask package`

mod notices;
mod runtimes;

use std::fs::{self, File};
use std::io;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::{addon, paths};

pub fn run(as_built: bool) -> Result<()> {
    if !as_built {
        addon::build()?;
        runtimes::check(&paths::cli())?;
    }
    for (_, library) in addon::libraries() {
        runtimes::check(&library)?;
        println!("With {}", library.strip_prefix(addon::folder())?.display());
    }
    println!("Saved {}", write()?.display());
    Ok(())
}

/// Packs the addon as it has been built, to be unpacked in a project's folder.
pub fn write() -> Result<PathBuf> {
    let targets: Vec<_> = addon::libraries().into_iter().map(|(target, _)| target).collect();
    ensure!(!targets.is_empty(), "no library has been built; run `cargo xtask build`");
    // A release puts the same file beside the command.
    let notices = paths::target().join("THIRD-PARTY-NOTICES.txt");
    fs::write(&notices, notices::text(&targets)?)?;

    let path = paths::target().join(format!("ofml-for-godot-{}.zip", env!("CARGO_PKG_VERSION")));
    let partial = path.with_added_extension("partial");
    let mut archive = ZipWriter::new(File::create(&partial)?);
    let licences = ["LICENSE-APACHE", "LICENSE-MIT"].map(|name| paths::root().join(name));
    let files_by_folder = [
        (addon::folder(), paths::files(&addon::folder())?),
        (paths::root().into(), licences.into()),
        (paths::target(), vec![notices]),
    ];
    for (folder, files) in files_by_folder {
        for file in files {
            let name = file.strip_prefix(&folder)?.to_string_lossy().replace('\\', "/");
            archive.start_file(format!("addons/ofml/{name}"), SimpleFileOptions::default())?;
            io::copy(&mut File::open(file)?, &mut archive)?;
        }
    }
    archive.finish()?;
    fs::rename(partial, &path)?;
    Ok(path)
}
