//! A gCAD3D model with its sub-models and catalogues, through to triangles.

use ofml_gcad::Options;
use ofml_scene::Parameters;

use crate::{Outcome, input};

const MAIN: &str = "main.gcad";

pub fn model(input: &[u8]) -> Outcome {
    let library = input::library(input::files(input, "", MAIN));
    let package = library.package(&input::package()).expect("it is the only package");
    let options = Options {
        variables: &Parameters::new(),
        resolution: 0.0,
        parallel: false,
        is_mesh_file: |name| name.ends_with(".obj"),
    };
    let mut outcome = Outcome::default();
    outcome.scene(&ofml_gcad::read(package, MAIN, &options), &input::mesher(&library));
    outcome
}
