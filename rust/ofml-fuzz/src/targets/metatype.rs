//! The tables of metatypes, with their expressions and variant codes.

use std::sync::Arc;

use ofml_metatype::{Contact, Instance, Metatypes};
use ofml_model::Runtime;
use ofml_odb::Database;
use ofml_product::Terms;

use crate::{Outcome, input};

/// How many metatypes, properties of one, and values of a property are tried.
const MOST_TRIED: usize = 4;

/// A variant code, and then the files of one package.
pub fn tables(input: &[u8]) -> Outcome {
    let library = input::library(input::files(input, "", "code"));
    let mesher = Arc::new(input::mesher(&library));
    let blocks = Arc::new(Database::new(library.clone()));
    let runtime = Arc::new(Runtime::new(library.clone(), blocks.clone(), mesher.clone()));
    let metatypes = Arc::new(Metatypes::new(library, runtime, blocks, mesher.clone()));
    let code = String::from_utf8_lossy(input::split(input, "")[0].1);
    let mut outcome = Outcome::default();
    outcome.report(&metatypes.diagnostics(&input::package()));
    metatypes.named_by_code(&input::package(), &code);
    for name in metatypes.names(&input::package()).iter().take(MOST_TRIED) {
        let Some(start) = outcome.take(metatypes.create(name, "en", &Terms::default())) else {
            continue;
        };
        let mut instance = start.clone();
        let _refusal = instance.set_variant_code(&code);
        for property in instance.properties().iter().rev().take(2 * MOST_TRIED) {
            let choices = property.choices.iter().map(|(value, _)| value.clone());
            for value in choices.take(MOST_TRIED).chain([0.5.into()]) {
                let _refusal = instance.set_property(&property.key, &value);
            }
        }
        meet(&mut instance, &start);
        outcome.scene(&instance.scene(), &mesher);
        assert!(instance.children().iter().all(|child| child.pose.is_finite()));
        start.clone().restore(&instance.values());
        let _refusal = start.clone().set_variant_code(&instance.variant_code());
    }
    outcome
}

fn meet(instance: &mut Instance, other: &Instance) {
    for pair in instance.scene().attachments.opposites.iter().take(MOST_TRIED) {
        let Some(point) = pair.own_points.first() else { continue };
        let contact = Contact { point, other_point: &pair.name, other: Some(other) };
        if instance.accepts(&contact, true) {
            instance.meet(&[contact], 0.5, true);
            instance.meet(&[], 0.0, false);
        }
    }
}
