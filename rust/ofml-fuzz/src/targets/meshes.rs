//! Mesh files, with those that lie beside them.

use std::sync::Arc;

use glam::DVec3;
use ofml_scene::{ImportedBy, Shape};

use crate::{Outcome, input};

pub fn geo(input: &[u8]) -> Outcome {
    import(input, "mesh.geo")
}

pub fn off(input: &[u8]) -> Outcome {
    import(input, "mesh.off")
}

pub fn three_ds(input: &[u8]) -> Outcome {
    import(input, "mesh.3ds")
}

pub fn obj(input: &[u8]) -> Outcome {
    import(input, "mesh.obj")
}

fn import(input: &[u8], file: &str) -> Outcome {
    let mesher = input::mesher(&input::library(input::files(input, "", file)));
    let shape = Shape::Import {
        name: input::package().qualify("mesh"),
        scale: DVec3::ONE,
        by: ImportedBy::Table,
    };
    let mut outcome = Outcome::default();
    outcome.shape(&Arc::new(shape), &mesher);
    outcome
}
