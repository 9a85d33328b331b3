//! An article's features and faults as the application sees them.

use ofml_lang::{Value, Vm};
use ofml_product::{Configuration, Feature, Group, Input, Offer};
use ofml_scene::Diagnostics;

use super::product;
use crate::{Property, PropertyGroup, PropertyKind, Unit};

/// The property for a feature, unless the user does not see that.
pub(crate) fn describe(vm: &Vm, object: Value, key: &str) -> Option<Property> {
    let product = product(vm, object)?;
    let describe_all = || {
        let offers = product.configuration.offers().into_iter();
        offers.map(|offer| property(offer, &product.features)).collect()
    };
    product.properties.get_or_init(describe_all).iter().find(|known| known.key == key).cloned()
}

fn property(offer: Offer, features: &[Feature]) -> Property {
    let feature = features.iter().find(|feature| feature.key == offer.key);
    let (kind, minimum, maximum, step) = match offer.input {
        Input::Choice => (PropertyKind::Choice, None, None, None),
        Input::Several => (PropertyKind::Custom, None, None, None),
        Input::Text(length) => (PropertyKind::Text, None, length.map(|length| length as f64), None),
        Input::Number { minimum, maximum, step, decimals } => (
            if decimals == 0 { PropertyKind::Int } else { PropertyKind::Float },
            minimum,
            maximum,
            step,
        ),
    };
    Property {
        key: offer.key,
        label: offer.label,
        kind,
        value: Some(offer.value),
        minimum,
        maximum,
        step,
        choices: offer.choices,
        unit: offer.is_length.then_some(Unit::Length),
        text: offer.text,
        read_only: offer.read_only,
        class: feature.map(|feature| feature.class.clone()),
        group: offer.group.map(|Group { name, text }| PropertyGroup { name, text }),
        hint: Some(offer.hint).filter(|hint| !hint.is_empty()),
        ..Property::default()
    }
}

/// All that is wrong with an article's tables, relations, mappings and price in its present state.
pub(crate) fn diagnostics(configuration: &Configuration) -> Diagnostics {
    let mut all = configuration.diagnostics();
    all.include(configuration.database().diagnostics());
    all.extend(configuration.mapping().fault);
    configuration.mapped_parameters(&mut all);
    all.extend(configuration.price(1).into_iter().flat_map(|price| price.problems));
    all
}
