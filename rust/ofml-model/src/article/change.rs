//! Setting one property, as a user would.

use ofml_lang::{Value, Vm};
use ofml_product::{Feature, Rejection};
use ofml_scene::Value as Plain;

use super::refusal::Cause;
use super::{Article, Refusal};
use crate::interfaces::property::{self, Described};
use crate::{Event, convert, product};

/// The most remarks of a class that a refusal repeats.
const MAX_REMARKS: usize = 5;

impl Article {
    /// Sets a property, if the value fits its type, range, choices and state, and the class agrees.
    /// Numbers, strings and symbols are converted to what the property needs.
    pub fn set_property(&mut self, key: &str, value: &Plain) -> Result<(), Refusal> {
        let earlier = self.events.take();
        let is_option = product::feature(self.interpreter.vm(), self.object, key).is_some();
        let outcome = self.attempt_change(is_option, |vm, object| set(vm, object, key, value));
        let said = self.events.take();
        let remarks = said.iter().filter_map(|event| match event {
            Event::Output { text, .. } | Event::Dialog { text, .. } => Some(text.clone()),
            Event::Link(_) => None,
        });
        let remarks = remarks.take(MAX_REMARKS);
        let outcome = outcome.map_err(|cause| Refusal {
            key: key.to_owned(),
            cause,
            remarks: remarks.collect(),
        });
        self.events.extend(earlier.into_iter().chain(said));
        outcome
    }
}

/// The property with this key, and the key as a symbol.
pub(super) fn find(vm: &mut Vm, object: Value, key: &str) -> Result<(Value, Described), Cause> {
    let key = Value::Symbol(vm.find_symbol(key.trim_start_matches('@')).ok_or(Cause::Unknown)?);
    Ok((key, property::describe(vm, object, key)?.ok_or(Cause::Unknown)?))
}

fn set(vm: &mut Vm, object: Value, key: &str, value: &Plain) -> Result<(), Cause> {
    if let Some(feature) = product::feature(vm, object, key) {
        if feature.is_shown && property::is_locked(vm, object, &feature.key) {
            return Err(Cause::ReadOnly);
        }
        return set_option(vm, object, &feature.key.clone(), value);
    }
    let (key, described) = find(vm, object, key)?;
    if !described.is_visible {
        return Err(Cause::Unknown);
    } else if described.property.read_only {
        return Err(Cause::ReadOnly);
    }
    let value = property::admit(vm, &described, value)?.map_err(Cause::Unfit)?;
    let wanted = convert::to_plain(vm, value)?;
    let before = convert::to_plain(vm, described.current)?;
    property::was_refused(vm, object)?;
    vm.call_method(object, "setPropValue", &[key, value])?;
    if property::was_refused(vm, object)? {
        return Err(Cause::Rejected);
    }
    // A class may round a value. If that leads back to the old one, it has not taken it.
    let now = vm.call_method(object, described.getter(), &[key])?;
    let now = convert::to_plain(vm, now)?;
    let is_taken = match (&now, &wanted) {
        (Some(now), Some(wanted)) => property::is_same(now, wanted),
        _ => now == wanted,
    };
    if is_taken || now != before { Ok(()) } else { Err(Cause::Replaced(described.property.text)) }
}

/// The relations are asked first, because `setPropValue` does not tell why it refuses.
fn set_option(vm: &mut Vm, object: Value, key: &str, value: &Plain) -> Result<(), Cause> {
    let mut trial = product::configuration(vm, object).ok_or(Cause::Unknown)?.clone();
    trial.set(key, value).map_err(|rejection| match rejection {
        Rejection::Unknown(_) => Cause::Unknown,
        Rejection::ReadOnly(_) => Cause::ReadOnly,
        other => other.into(),
    })?;
    // The choice may have made the option itself needless.
    let chosen = trial.features().into_iter().find(|feature| feature.key == key);
    let vanished = || {
        Some(Feature { value: Some(value.clone()), ..product::feature(vm, object, key)?.clone() })
    };
    let feature = chosen.or_else(vanished).ok_or(Cause::Rejected)?;
    let arguments = [
        convert::symbol(vm, key)?,
        product::script_value(vm, &feature, trial.database().value_prefix())?,
    ];
    property::was_refused(vm, object)?;
    vm.call_method(object, "setPropValue", &arguments)?;
    if property::was_refused(vm, object)? { Err(Cause::Rejected) } else { Ok(()) }
}
