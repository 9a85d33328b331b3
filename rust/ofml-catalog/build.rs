//! Gives the code that fills the disk cache a checksum. Two builds of one version number then
//! never read each other's entries.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

/// The crates whose results are kept on disk, and those that these depend on.
const CRATES: [&str; 14] = [
    "cache",
    "catalog",
    "collision",
    "gcad",
    "import",
    "lang",
    "material",
    "mesh",
    "metatype",
    "model",
    "odb",
    "package",
    "product",
    "scene",
];

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for name in CRATES {
        let sources = format!("../ofml-{name}/src");
        println!("cargo::rerun-if-changed={sources}");
        hash_files(Path::new(&sources), &mut hasher)?;
    }
    println!("cargo::rustc-env=OFML_SOURCES={:016x}", hasher.finish());
    Ok(())
}

fn hash_files(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if !path.is_dir() {
        return fs::read(path).map(|bytes| bytes.hash(hasher));
    }
    let paths = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    paths.iter().try_for_each(|path| hash_files(path, hasher))
}
