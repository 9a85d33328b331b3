//! One configuration step: evaluating relations until nothing changes.
//!
//! Preconditions read what actions derive, and actions run only where preconditions hold. So each
//! round screens the properties by the last round's values, and then derives anew from the values
//! that the step began with. A state that was only passed through leaves no trace.

use std::sync::Arc;

use ofml_scene::{Code, Diagnostic, excerpt};

use super::State;
use super::evaluate::MAX_STEPS;
use super::execute::Run;
use crate::definition::{Link, Links, Role, Scope};
use crate::relation::Relation;

/// The most rounds of a step, and the most passes over the actions within a round.
const MAX_ROUNDS: usize = 100;

/// After so many rounds, each builds on the last, which calms data that undoes its own cause.
const FRESH_ROUNDS: usize = 8;

/// The most relations that a message names.
const MAX_NAMED: usize = 8;

/// What starts a step, and so whose reactions run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trigger {
    /// Those of the article.
    Creation,
    /// Those of the property in this slot.
    Choice(usize),
    /// Nobody's.
    Review,
}

impl<'a> Run<'a> {
    /// A step, between the reactions and post-reactions of what was changed.
    pub(super) fn step(&mut self, trigger: Trigger, preselects: bool) {
        let derived = self.state.clone();
        self.state.forget(self.definition);
        self.react(trigger, Role::Reaction);
        let start = self.state.clone();
        // The first screening is nearer the mark with the internal values of the step before.
        for (slot, old) in self.state.slots.iter_mut().zip(&derived.slots) {
            if slot.value.is_none() && !old.is_held {
                slot.value.clone_from(&old.value);
            }
        }
        let preselected = self.settle_with_defaults(start, preselects.then_some(&derived));
        self.react(trigger, Role::PostReaction);
        preselected.into_iter().for_each(|slot| self.state.slots[slot].is_preselected = true);
        for (slot, property) in self.state.slots.iter_mut().zip(&self.definition.properties) {
            if !slot.is_valid {
                slot.allowed.fill(true);
                slot.value = property.initial(&slot.allowed);
                slot.is_held = false;
            }
        }
    }

    /// A default or a preselection counts as a value that the step began with, so the relations
    /// settle again from there. Each property gets at most one. Gives those that were preselected,
    /// which is done only if the state `before` the step is given.
    fn settle_with_defaults(&mut self, mut start: State, before: Option<&State>) -> Vec<usize> {
        let earlier = self.findings.clone();
        let mut preselected = Vec::new();
        loop {
            self.settle(start.clone());
            let mut values = std::mem::take(&mut self.occasion.assigned);
            if self.findings.unsettled.is_some() {
                return preselected;
            }
            self.steps.update(|steps| steps.saturating_add(start.size()));
            if self.steps.get() > MAX_STEPS && !(values.is_empty() && preselected.is_empty()) {
                self.findings.unsettled = Some(self.unsettled(Vec::new()));
                return preselected;
            }
            if values.is_empty() {
                let Some((slot, value)) = before.and_then(|state| self.preselection(state)) else {
                    return preselected;
                };
                preselected.push(slot);
                values.push((slot, Some(value)));
            }
            self.occasion = self.occasion.next(&self.state, values.iter().map(|(slot, _)| *slot));
            for (slot, value) in values {
                self.state.impose(slot, value.clone());
                start.impose(slot, value);
            }
            self.findings = earlier.clone();
        }
    }

    fn react(&mut self, trigger: Trigger, role: Role) {
        let definition = self.definition;
        let (links, owner) = match trigger {
            Trigger::Creation => (&definition.links, None),
            Trigger::Choice(slot) => (&definition.properties[slot].links, Some(slot)),
            Trigger::Review => return,
        };
        let known = self.findings.faults.len();
        self.occasion.owner = owner;
        links.of(role).for_each(|link| self.execute(link));
        let failed = self.findings.faults.drain(known..).map(|fault| (trigger, fault));
        self.findings.failed_reactions.extend(failed);
    }

    fn settle(&mut self, mut start: State) {
        let earlier = self.findings.clone();
        for round in 1..=MAX_ROUNDS {
            let before = self.state.clone();
            self.findings = earlier.clone();
            self.screen();
            let is_steady = self.state.reads_like(&before);
            self.restart(&start);
            self.propagate();
            if self.findings.unsettled.is_some() || (is_steady && self.state.reads_like(&before)) {
                return;
            }
            if round == MAX_ROUNDS {
                self.findings.unsettled = Some(self.unsettled(self.wavering(&before)));
            } else if round >= FRESH_ROUNDS {
                start = self.state.clone();
                start.forget(self.definition);
            }
        }
    }

    fn screened_alike(&self, other: &State) -> impl Iterator<Item = bool> {
        let pairs = self.state.slots.iter().zip(&other.slots);
        pairs.map(|(a, b)| a.is_valid == b.is_valid && a.allowed == b.allowed)
    }

    /// A precondition fails only if it is definitely false.
    fn permits(&mut self, links: &Links) -> bool {
        links.of(Role::Precondition).all(|link| self.test(link) != Some(false))
    }

    /// Likewise for classes and properties. If that cannot be told, neither can whether they add
    /// to the price.
    fn admits(&mut self, links: &Links, slots: impl Iterator<Item = usize> + Clone) -> bool {
        let known = self.findings.faults.len();
        let is_permitted = self.permits(links);
        for failure in &mut self.findings.faults[known..] {
            failure.doubted.extend(slots.clone());
            failure.reaches_price = links.of(Role::Price).next().is_some();
        }
        is_permitted
    }

    fn screen(&mut self) {
        let definition = self.definition;
        let are_values_free =
            definition.frees_values.as_ref().is_some_and(|link| self.test(link) == Some(true));
        for (index, class) in definition.classes.iter().enumerate() {
            self.state.classes[index] = self.admits(&class.links, definition.members(index));
        }
        for (index, property) in definition.properties.iter().enumerate() {
            let is_seen = matches!(property.scope, Scope::Configurable | Scope::Shown);
            let is_valid = !is_seen
                || (self.state.classes[property.class]
                    && self.admits(&property.links, [index].into_iter()));
            let is_screened = is_valid && property.preset.is_none() && !are_values_free;
            for (at, entry) in property.entries.iter().enumerate() {
                self.state.slots[index].allowed[at] = !is_screened || self.permits(&entry.links);
            }
            let slot = &mut self.state.slots[index];
            slot.is_valid = is_valid && (property.is_open || slot.allowed.contains(&true));
            slot.is_exhausted = is_valid && !slot.is_valid;
            // The properties after this one should not see a value that it has just lost.
            if let (Some(value), None) = (&slot.value, &property.preset) {
                slot.value = property
                    .admit(value, &slot.allowed)
                    .or_else(|| property.initial(&slot.allowed));
            }
        }
    }

    /// Goes back to the first values, as far as they are allowed now.
    fn restart(&mut self, start: &State) {
        let slots = self.state.slots.iter_mut().zip(&start.slots);
        for ((slot, first), property) in slots.zip(&self.definition.properties) {
            let is_untouched = || first.value == property.initial(&first.allowed);
            let kept = first.value.as_ref().map(|value| property.admit(value, &slot.allowed));
            slot.value = match kept {
                _ if property.scope == Scope::Internal && is_untouched() => {
                    property.initial(&slot.allowed)
                }
                Some(Some(value)) => Some(value),
                None if property.is_optional || property.is_multiple => None,
                _ => property.initial(&slot.allowed),
            };
            slot.is_held = slot.value.is_some();
            slot.is_hidden = first.is_hidden;
        }
    }

    /// Runs actions and constraints until a pass changes nothing, so their order does not matter.
    /// A sum in an internal property starts anew in each pass, as in each evaluation (section 2.9).
    fn propagate(&mut self) {
        let earlier = self.findings.clone();
        let first = |slot: &usize| (*slot, self.state.slots[*slot].value.clone());
        let sums: Vec<_> = self.definition.accumulators.iter().map(first).collect();
        let mut movers = Vec::new();
        self.occasion.assigned.clear();
        for passes in 0..MAX_ROUNDS {
            let before: Vec<_> = self.state.slots.iter().map(|slot| slot.value.clone()).collect();
            self.findings = earlier.clone();
            self.occasion.passes = passes;
            sums.iter().for_each(|(slot, value)| self.state.impose(*slot, value.clone()));
            movers = self.pass();
            if self.state.slots.iter().map(|slot| &slot.value).eq(&before) {
                return;
            }
        }
        let constraints = self.definition.links.of(Role::Constraint).filter(|_| movers.is_empty());
        self.findings.unsettled =
            Some(self.unsettled(movers.iter().copied().chain(constraints).collect()));
    }

    /// Gives the relations that have changed a value.
    fn pass(&mut self) -> Vec<&'a Link> {
        let definition = self.definition;
        let mut movers = Vec::new();
        let mut execute = |run: &mut Self, link: &'a Link, owner: Option<usize>| {
            let changes = run.changes;
            run.occasion.owner = owner;
            run.execute(link);
            if run.changes > changes {
                movers.push(link);
            }
        };
        for slot in self.state.slots.iter_mut().filter(|slot| !slot.domain.is_empty()) {
            slot.domain.clone_from(&slot.allowed);
        }
        for link in self.state.general_links(definition, Role::Action) {
            execute(self, link, None);
        }
        for (slot, property) in definition.properties.iter().enumerate() {
            if self.state.slots[slot].is_valid {
                property.links.of(Role::Action).for_each(|link| execute(self, link, Some(slot)));
            }
            if property.has_value_actions {
                for link in self.state.value_links(definition, slot, Role::Action) {
                    execute(self, link, Some(slot));
                }
            }
        }
        for link in self.state.general_links(definition, Role::Constraint) {
            execute(self, link, None);
        }
        self.apply_domains();
        movers
    }

    /// A restrictable property loses a value that is ruled out, and gets the only one that is left.
    fn apply_domains(&mut self) {
        let slots = self.state.slots.iter_mut().zip(&self.definition.properties);
        for (slot, property) in slots.filter(|(slot, _)| !slot.domain.is_empty()) {
            let is_left = |value| property.admit(value, &slot.domain).is_some();
            slot.is_held &= slot.value.as_ref().is_some_and(is_left);
            if !slot.is_held {
                let mut left = property.entries.iter().zip(&slot.domain).filter(|(_, is)| **is);
                let only = left.next().filter(|_| left.next().is_none());
                slot.value = only.and_then(|(entry, _)| entry.span.single().cloned());
            }
        }
    }

    /// The preconditions of what the last round has screened differently.
    fn wavering(&self, before: &State) -> Vec<&'a Link> {
        let definition = self.definition;
        let compared = definition.properties.iter().zip(self.screened_alike(before));
        let links = compared.filter(|(_, is_alike)| !is_alike).flat_map(|(property, _)| {
            property.all_links().chain(definition.classes[property.class].links.all())
        });
        links.filter(|link| link.role == Role::Precondition).collect()
    }

    fn unsettled(&self, links: Vec<&Link>) -> Diagnostic {
        let mut relations: Vec<&Arc<Relation>> = links.iter().map(|link| &link.relation).collect();
        relations.dedup_by(|a, b| Arc::ptr_eq(a, b));
        let names: Vec<_> =
            relations.iter().take(MAX_NAMED).map(|relation| excerpt(&relation.name)).collect();
        let place = relations.first().map_or(&self.definition.location, |first| &first.location);
        let number = excerpt(&self.definition.number.base);
        let message = format!(
            "the relations of {number} never settle, and were stopped: {}",
            names.join(", ")
        );
        place.error(Code::Unsettled, message.trim_end_matches([':', ' ']))
    }
}
