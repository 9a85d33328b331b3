//! The sample catalogue and the manual.

use std::fs;
use std::path::{Path, PathBuf};

use ofml_catalog::{Catalog, Options, Request};
use ofml_scene::Code;

fn in_checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

fn samples() -> Catalog {
    Catalog::open(&in_checkout("godot_project/catalog"), Options::default()).unwrap()
}

#[test]
fn the_samples_have_no_faults() {
    assert_eq!(&samples().check()[..], []);
}

#[test]
fn the_samples_have_true_sizes_and_stand_on_the_floor() {
    let catalog = samples();
    for (name, heights) in [
        ("desk", 0.72..0.76),
        ("cabinet", 0.7..1.2),
        ("desk_lift", 0.72..0.76),
        ("pedestal", 0.55..0.65),
        ("tambour", 0.7..1.2),
        ("task_chair", 0.9..1.2),
        ("shelving", 1.6..2.2),
        ("chair", 0.9..1.2),
        ("sofa", 0.7..0.95),
        ("screen", 0.3..0.6),
        ("lamp", 0.3..0.6),
    ] {
        let model = catalog.build(&Request::new(name)).unwrap();
        let bounds = model.bounds.unwrap();
        assert!(bounds.min.y.abs() < 1e-3 && heights.contains(&bounds.max.y), "{name}: {bounds:?}");
        assert!(model.parts.iter().all(|part| part.measure().volume >= 0.0), "{name}");
    }
}

#[test]
fn the_samples_use_every_constructor() {
    let read = |table| {
        fs::read_to_string(in_checkout(&format!("godot_project/catalog/demo/office/1/{table}.csv")))
    };
    let text = read("odb3d").unwrap() + &read("funcs").unwrap();
    let words: Vec<_> = text
        .lines()
        .filter(|line| !line.starts_with('#'))
        .flat_map(|line| line.split([' ', ';', '"']))
        .collect();
    let constructors = "block cyl sphere ellipsoid frame hole polyg surf rot rotx roty rotz sweep sweepx \
        sweepy sweepz top imp odbref union diff inter stretch";
    for constructor in constructors.split_whitespace() {
        assert!(words.contains(&constructor), "{constructor}");
    }
}

#[test]
fn the_manual_explains_every_diagnostic() {
    let page = fs::read_to_string(in_checkout("docs/diagnostics.md")).unwrap();
    for code in Code::ALL {
        assert!(page.contains(&format!("| `{}` |", code.as_str())), "{}", code.as_str());
    }
}
