//! Generates the sample catalogue's textures. They tile, and every run gives the same images.
//!
//! `cargo run -p ofml-material --example sample_textures [FOLDER]`

mod fabric;
mod noise;
mod texture;
mod wood;

use std::error::Error;
use std::path::{Path, PathBuf};

const CATALOGUE: &str = "../../godot_project/catalog/demo/basics/1";

fn main() -> Result<(), Box<dyn Error>> {
    let default = || Path::new(env!("CARGO_MANIFEST_DIR")).join(CATALOGUE);
    let folder = std::env::args_os().nth(1).map_or_else(default, PathBuf::from);
    std::fs::create_dir_all(&folder)?;
    let save = |name: &str, image| texture::save(&image, &folder.join(format!("{name}.jpg")));

    for species in &wood::SPECIES {
        save(species.name, species.colors())?;
    }
    save("pores_normal", wood::normals())?;
    for yarn in &fabric::YARNS {
        save(yarn.name, yarn.colors())?;
    }
    save("weave_normal", fabric::normals())
}
