//! Where things are.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Context, Result};

/// The checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("xtask lies in rust/xtask")
}

/// Cargo's target folder.
pub fn target() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// The Godot project with the sample catalogue.
pub fn showroom() -> PathBuf {
    root().join("godot_project")
}

/// The `ofml` command, once it is built.
pub fn cli() -> PathBuf {
    target().join(format!("release/ofml{}", env::consts::EXE_SUFFIX))
}

/// The user's folder for what is fetched once and serves every checkout.
pub fn cache() -> Result<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let in_home = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
    let base = (variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA")))
        .or_else(|| Some(env::home_dir()?.join(in_home)));
    Ok(base.context("there is no home folder; set XDG_CACHE_HOME")?.join("ofml-for-godot"))
}

/// A program on the `PATH`.
pub fn program(name: &str) -> Option<PathBuf> {
    let endings = if cfg!(windows) { &[".exe", ".cmd"][..] } else { &[""] };
    env::split_paths(&env::var_os("PATH")?)
        .flat_map(|folder| endings.iter().map(move |ending| folder.join(format!("{name}{ending}"))))
        .find(|path| path.is_file())
}

/// The regular files below a folder, sorted, without hidden ones.
pub fn files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_name().to_string_lossy().starts_with('.') {
            continue;
        } else if entry.file_type()?.is_dir() {
            found.extend(files(&entry.path())?);
        } else if entry.file_type()?.is_file() {
            found.push(entry.path());
        }
    }
    found.sort();
    Ok(found)
}

/// Makes `folder` an empty folder.
pub fn clear(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder).with_context(|| format!("cannot clear {}", folder.display()))?;
    }
    fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))
}

/// The cache's folder of this name, which `fill` has filled once. A fill that was cut short is
/// done again, and two checkouts that ask at the same time take turns.
pub fn cached(name: &str, fill: impl FnOnce(&Path) -> Result<()>) -> Result<PathBuf> {
    let cache = cache()?;
    fs::create_dir_all(&cache)?;
    let lock = fs::File::create(cache.join(format!("{name}.lock")))?;
    lock.lock()?;
    let folder = cache.join(name);
    let marker = folder.join("complete");
    if !marker.exists() {
        eprintln!("Fetching {name} into {}", cache.display());
        clear(&folder)?;
        fill(&folder).with_context(|| format!("cannot fetch {name}"))?;
        fs::write(marker, "")?;
    }
    Ok(folder)
}
