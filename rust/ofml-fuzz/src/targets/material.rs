//! A material as a table writes it, with the `.mat` files and images that it names.

use ofml_material::Materials;
use ofml_scene::MaterialRef;

use crate::outcome::check_material;
use crate::{Outcome, input};

pub fn material(input: &[u8]) -> Outcome {
    let text = String::from_utf8_lossy(input::split(input, "")[0].1).into();
    let materials = Materials::new(input::library(input::files(input, "", "reference")));
    let resolved = materials.get(&MaterialRef { package: input::package(), text });
    check_material(&resolved.material);
    if let Some(texture) = &resolved.material.maps.color {
        assert!(!texture.pixels().is_empty());
    }
    let mut outcome = Outcome { made: resolved.diagnostics.is_empty().into(), errors: Vec::new() };
    outcome.report(&resolved.diagnostics);
    outcome
}
