//! One configuration step: evaluating relations until nothing changes.
//!
//! Preconditions read what actions derive, and actions run only where preconditions hold. So each
//! round screens the properties by the last round's values, and then derives anew from the values
//! that the step began with. A state that was only passed through leaves no trace.

use std::sync::Arc;

use ofml_scene::{Code, Diagnostic, excerpt};

use super::State;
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
    pub(super) fn step(&mut self, trigger: Trigger) {
        let derived = self.state.clone();
        self.state.forget(self.definition);
        self.react(trigger, Role::Reaction);
        let start = self.state.clone();
        // The first screening is nearer the mark with the internal values of the step before.
        for (slot, old) in self.state.slots.iter_mut().zip(derived.slots) {
            slot.value = slot.value.take().or(old.value.filter(|_| !old.is_held));
        }
        self.settle(start);
        self.react(trigger, Role::PostReaction);
        for (slot, property) in self.state.slots.iter_mut().zip(&self.definition.properties) {
            if !slot.is_valid {
                slot.allowed.fill(true);
                (slot.value, slot.is_held) = (property.initial(&slot.allowed), false);
            }
        }
    }

    fn react(&mut self, trigger: Trigger, role: Role) {
        let (definition, known) = (self.definition, self.findings.faults.len());
        let links = match trigger {
            Trigger::Creation => &definition.links,
            Trigger::Choice(slot) => &definition.properties[slot].links,
            Trigger::Review => return,
        };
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

    /// Likewise for properties. If that cannot be told, neither can whether they add to the price.
    fn admits(&mut self, links: &Links, slots: impl Iterator<Item = usize> + Clone) -> bool {
        let (known, is_permitted) = (self.findings.faults.len(), self.permits(links));
        self.findings.faults[known..].iter_mut().for_each(|(_, own)| own.extend(slots.clone()));
        is_permitted
    }

    fn screen(&mut self) {
        let definition = self.definition;
        for (index, class) in definition.classes.iter().enumerate() {
            self.state.classes[index] = self.admits(&class.links, definition.members(index));
        }
        for (index, property) in definition.properties.iter().enumerate() {
            let is_seen = matches!(property.scope, Scope::Configurable | Scope::Shown);
            let is_valid = !is_seen
                || (self.state.classes[property.class]
                    && self.admits(&property.links, [index].into_iter()));
            let is_screened = is_valid && property.preset.is_none();
            for (at, entry) in property.entries.iter().enumerate() {
                self.state.slots[index].allowed[at] = !is_screened || self.permits(&entry.links);
            }
            let slot = &mut self.state.slots[index];
            slot.is_valid = is_valid && (property.is_open || slot.allowed.contains(&true));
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
            (slot.is_held, slot.is_hidden) = (slot.value.is_some(), first.is_hidden);
        }
    }

    /// Runs actions and constraints until a pass changes nothing, so their order does not matter.
    fn propagate(&mut self) {
        let (earlier, mut movers) = (self.findings.clone(), Vec::new());
        for _ in 0..MAX_ROUNDS {
            let before: Vec<_> = self.state.slots.iter().map(|slot| slot.value.clone()).collect();
            self.findings = earlier.clone();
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
        let (definition, mut movers) = (self.definition, Vec::new());
        let mut execute = |run: &mut Self, link: &'a Link| {
            let changes = run.changes;
            run.execute(link);
            movers.extend((run.changes > changes).then_some(link));
        };
        for slot in self.state.slots.iter_mut().filter(|slot| !slot.domain.is_empty()) {
            slot.domain.clone_from(&slot.allowed);
        }
        self.state
            .general_links(definition, Role::Action)
            .into_iter()
            .for_each(|own| execute(self, own));
        for (slot, property) in definition.properties.iter().enumerate() {
            if self.state.slots[slot].is_valid {
                property.links.of(Role::Action).for_each(|link| execute(self, link));
            }
            if property.has_value_actions {
                let links = self.state.value_links(definition, slot, Role::Action);
                links.into_iter().for_each(|link| execute(self, link));
            }
        }
        self.state
            .general_links(definition, Role::Constraint)
            .into_iter()
            .for_each(|own| execute(self, own));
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
        let changed =
            definition.properties.iter().zip(self.screened_alike(before)).filter(|own| !own.1);
        let links = changed
            .flat_map(|(own, _)| own.all_links().chain(definition.classes[own.class].links.all()));
        links.filter(|link| link.role == Role::Precondition).collect()
    }

    fn unsettled(&self, links: Vec<&Link>) -> Diagnostic {
        let mut relations: Vec<&Arc<Relation>> = links.iter().map(|link| &link.relation).collect();
        relations.dedup_by(|a, b| Arc::ptr_eq(a, b));
        let names: Vec<_> =
            relations.iter().take(MAX_NAMED).map(|own| excerpt(&own.name)).collect();
        let place = relations.first().map_or(&self.definition.location, |own| &own.location);
        let number = excerpt(&self.definition.number.base);
        let message = format!(
            "the relations of {number} never settle, and were stopped: {}",
            names.join(", ")
        );
        place.error(Code::Unsettled, message.trim_end_matches([':', ' ']))
    }
}
