//! Values that a user has not chosen: SAP's defaults (AN-2019-01 section 3), and the preselection
//! of restrictable properties (AN-2006-01).

use super::execute::Run;
use super::{State, Trigger};
use crate::definition::{Property, Scope};
use crate::options::Preselection;
use crate::value::Value;

/// What decides whether a `$set_default` assigns.
pub(crate) struct Occasion {
    /// All statements are due at creation, and those bound to a property when it has changed.
    pub trigger: Trigger,
    /// The properties that were not valid before. One that is valid now takes its default.
    was_invalid: Vec<bool>,
    /// The properties whose values are decided for this step.
    decided: Vec<usize>,
    /// The property that the running relation is bound to.
    pub owner: Option<usize>,
    /// How many passes over the actions this round has had.
    pub passes: usize,
    /// What defaults have assigned in this round.
    pub assigned: Vec<(usize, Option<Value>)>,
}

impl Occasion {
    /// For a step from a state, in which the user decides the values of some properties.
    pub fn new(trigger: Trigger, before: &State, decided: Vec<usize>) -> Self {
        let was_invalid = before.slots.iter().map(|slot| !slot.is_valid).collect();
        Self { trigger, was_invalid, decided, owner: None, passes: 0, assigned: Vec::new() }
    }

    /// For the evaluation that follows in the same step, once these properties have their values.
    pub fn next(&self, before: &State, settled: impl Iterator<Item = usize>) -> Self {
        Self::new(Trigger::Review, before, self.decided.iter().copied().chain(settled).collect())
    }

    fn is_due(&self, target: usize) -> bool {
        let is_triggered = match self.trigger {
            Trigger::Creation => true,
            Trigger::Choice(changed) => self.owner == Some(changed),
            Trigger::Review => false,
        };
        // In the second pass, the helpers that a default may read have their values.
        let has_appeared = self.owner.is_some() && self.was_invalid[target] && self.passes < 2;
        ((is_triggered && self.passes == 0) || has_appeared) && !self.decided.contains(&target)
    }
}

impl Run<'_> {
    /// `$set_default`
    pub(super) fn set_default(&mut self, target: usize, value: Value) -> Result<(), String> {
        let property = &self.definition.properties[target];
        let slot = &self.state.slots[target];
        if property.scope != Scope::Configurable {
            if slot.value.as_ref().is_none_or(|present| *present == Value::text("")) {
                self.assign(target, &value)?;
            }
        } else if property.is_restrictable {
            self.findings.defaults.insert(target, Some(value));
        } else if slot.is_valid && self.occasion.is_due(target) {
            let before = slot.value.clone();
            self.assign(target, &value)?;
            let after = &self.state.slots[target].value;
            if *after != before {
                self.occasion.assigned.push((target, after.clone()));
            }
        }
        Ok(())
    }

    /// `$del_default`
    pub(super) fn delete_default(&mut self, target: usize, value: &Value) {
        if self.default_of(target).is_some_and(|default| default.matches(value)) {
            self.findings.defaults.insert(target, None);
        }
    }

    /// The value that relations have marked as a restrictable property's default, else the table's.
    fn default_of(&self, slot: usize) -> Option<&Value> {
        let entries = &self.definition.properties[slot].entries;
        let listed = || entries.iter().rfind(|entry| entry.is_default)?.span.single();
        self.findings.defaults.get(&slot).map_or_else(listed, Option::as_ref)
    }

    /// The first restrictable property that has no value and can be given one, with that value.
    /// It keeps what was preselected in `before`, if that is still left.
    pub(super) fn preselection(&self, before: &State) -> Option<(usize, Value)> {
        let manner = self.definition.database.options.preselection;
        let choose = |(index, property): (usize, &Property)| {
            let slot = &self.state.slots[index];
            let is_open = property.is_restrictable
                && property.scope == Scope::Configurable
                && slot.is_valid
                && slot.value.is_none()
                && !self.occasion.decided.contains(&index);
            if !is_open || manner == Preselection::Never {
                return None;
            }
            let earlier = &before.slots[index];
            let earlier = earlier.value.as_ref().filter(|_| earlier.is_preselected);
            let listed = property.singles().filter(|_| manner == Preselection::All);
            let mut candidates = (earlier.into_iter())
                .chain(self.default_of(index))
                .chain(listed.map(|(_, value)| value));
            Some((index, candidates.find_map(|value| property.admit(value, &slot.domain))?))
        };
        self.definition.properties.iter().enumerate().find_map(choose)
    }
}
