//! Tests of the `ofml` command, as a user runs it.

mod caching;
mod classes;
mod compatibility;
mod export;
mod layers;
mod metatypes;
mod model_files;
mod presentation;
mod products;
mod quotations;
mod reports;
mod sheets;
mod shell;
#[path = "../support/mod.rs"]
mod support;

use std::fs;

use tempfile::TempDir;

const TABLE: &str = r#"desk;o1;;0;0.7;0;0;0;0;${WIDTH:-1.5} 0.25 1 block;${TOP:-"oak"} ", prjy" +;"WOOD" layer;
;o1.o1;${SIDE:-@L} @R == ${CODE:-0} "25" == ||;0;-0.5;0;0;0;0;0.5 0.02 cyl;;;
lost;o1;;0;0;0;0;0;0;"gone" 1 1 1 imp;;;
leg;o1;;0;0;0;0;0;0;$P0 0.02 cyl;;;
"#;

/// A folder with the data root `data`, to which `files` add.
fn workspace(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let package = folder.path().join("data/acme/desks/1");
    fs::create_dir_all(&package).unwrap();
    let usual = [
        ("odb3d.csv", TABLE),
        ("oak.mat", "dif 1 0.5 0"),
        ("attpt.csv", "desk;RIGHT;;0;${WIDTH:-1.5};0;0;R;90;S"),
    ];
    usual.iter().chain(files).for_each(|(name, text)| fs::write(package.join(name), text).unwrap());
    folder
}
