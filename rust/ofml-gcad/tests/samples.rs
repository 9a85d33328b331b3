//! Tests on gCAD3D's sample models, which lie in `../shared` beside the checkout and not in it.
//! Without that folder they are ignored, except under `CI=true`, where they fail.

mod support;

use std::fs;
use std::path::Path;

use glam::DVec3;
use libtest_mimic::{Arguments, Trial};
use ofml_gcad::Options;
use ofml_package::Disk;
use ofml_scene::{Code, Parameters, Scene, Severity};
use support::{bounds, read_from, tessellation};

/// Its sub-models refer to each other, on purpose.
const CYCLIC: &str = "dat/sample_modelsErrKreuz.gcad";

/// It has nothing but a reference to a VRML file.
const FOREIGN: &str = "dat/samp_anilin_imp.gcad";

/// Models whose saved `MODBOX` is up to date, and holds nothing that is not drawn here.
const BOXED: [&str; 10] = [
    "Niet1",
    "Renault1",
    "Schrau1",
    "sample_PRC_cut1_2",
    "sample_area_sru1",
    "sample_cloth1",
    "sample_hatch1",
    "sample_models_ism0",
    "sample_prg_call_1",
    "sample_step1",
];

fn main() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/gcad3d");
    let ignored = !data.is_dir() && std::env::var("CI").as_deref() != Ok("true");
    let trial = |name: &str, test: fn(&Path)| {
        let data = data.clone();
        let run = move || {
            assert!(data.is_dir(), "{} is missing", data.display());
            test(&data);
            Ok(())
        };
        Trial::test(name, run).with_ignored_flag(ignored)
    };
    let trials = vec![
        trial("all_models_but_the_cyclic_one_load", all_models_but_the_cyclic_one_load),
        trial("bounds_are_those_that_gcad3d_saved", bounds_are_those_that_gcad3d_saved),
        trial("the_packed_model_equals_its_twin", the_packed_model_equals_its_twin),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn read(data: &Path, path: &str) -> Scene {
    let options = Options {
        variables: &Parameters::new(),
        resolution: 0.5,
        parallel: true,
        is_mesh_file: |_| false,
    };
    read_from(Disk::new(data).unwrap(), path, &options)
}

fn models(data: &Path, folder: &str) -> Vec<String> {
    let names = fs::read_dir(data.join(folder)).unwrap().map(|entry| entry.unwrap().file_name());
    let paths = names.map(|name| format!("{folder}/{}", name.to_string_lossy()));
    let below =
        |path: String| if data.join(&path).is_dir() { models(data, &path) } else { vec![path] };
    paths.flat_map(below).filter(|path| path.ends_with(".gcad")).collect()
}

fn all_models_but_the_cyclic_one_load(data: &Path) {
    let paths = [models(data, "dat"), models(data, "ctlg")].concat();
    assert_eq!(paths.len(), 65);
    for path in paths {
        let scene = read(data, &path);
        let errors = scene.diagnostics.iter().filter(|found| found.severity == Severity::Error);
        let expected = if path == CYCLIC { vec![Code::Cycle] } else { vec![] };
        assert_eq!(errors.map(|found| found.code).collect::<Vec<_>>(), expected, "{path}");
        let is_missing = |code| matches!(code, Code::MissingModel | Code::MissingTexture);
        assert!(!scene.diagnostics.iter().any(|found| is_missing(found.code)), "{path}");
        let shows = scene.parts.iter().any(|part| tessellation(part).is_some());
        assert_eq!(shows, path != CYCLIC && path != FOREIGN, "{path}");
    }
}

fn bounds_are_those_that_gcad3d_saved(data: &Path) {
    for path in BOXED.map(|name| format!("dat/{name}.gcad")) {
        let text = String::from_utf8_lossy(&fs::read(data.join(&path)).unwrap()).into_owned();
        let line = text.lines().rfind(|line| line.starts_with("MODBOX")).unwrap();
        let corner = |text: &str| {
            let words = text.split([' ', ')']).filter_map(|word| word.parse().ok());
            DVec3::from_slice(&words.chain([0.0]).collect::<Vec<f64>>())
        };
        let saved: Vec<DVec3> = line.split("P(").skip(1).map(corner).collect();
        let found = bounds(&read(data, &path).parts);
        let apart = found.min.distance(saved[0]).max(found.max.distance(saved[1]));
        assert!(apart < 0.1, "{path}: {found:?} is not {line}");
    }
}

fn the_packed_model_equals_its_twin(data: &Path) {
    let [plain, packed] =
        ["gcad", "gcaz"].map(|end| read(data, &format!("dat/sample_area_bsp4.{end}")));
    let surface =
        |scene: &Scene| scene.parts.iter().find(|part| part.path == "A20").unwrap().content.clone();
    assert!(surface(&plain) == surface(&packed));
}
