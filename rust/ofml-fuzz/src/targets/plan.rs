//! Plan files, through to the triangles of their walls, and written again.

use std::sync::Arc;

use ofml_catalog::{Catalog, Options, Terms};
use ofml_package::{Memory, text};
use ofml_planning::plan::Plan;
use ofml_planning::{Factory, Planning};
use ofml_scene::{Code, Location};

use crate::Outcome;

pub fn plan(input: &[u8]) -> Outcome {
    let mut outcome = Outcome::default();
    let Some(plan) = outcome.take(Plan::parse(&text::decode(input), &Location::default())) else {
        return outcome;
    };
    let catalog = Catalog::from_storage(Memory::default(), "", Options::default());
    let catalog = Arc::new(catalog.expect("memory can be listed"));
    let mut planning = Planning::new();
    planning.set_factory(Some(Arc::new(Factory::new(catalog, "en", Ok(Terms::default())))));
    planning.open(&plan);
    for (model, place) in planning.shown_models() {
        assert!(place.is_finite(), "{} is at {place}", model.name);
        // The catalogue is empty, so it has none of the articles.
        let faults = model.diagnostics.iter().filter(|found| found.code != Code::UnknownName);
        outcome.report(&faults.cloned().collect::<Vec<_>>());
    }
    for id in planning.elements() {
        planning.find_collision(id);
        outcome.made += 1;
    }
    // It may be refused, but what is written must be readable, which this checks.
    _ = planning.to_plan().and_then(Plan::to_text);
    outcome
}
