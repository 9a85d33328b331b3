//! Which properties can affect which, as far as the relations' texts show.

use super::{Definition, Link, Role, Scope};
use crate::relation::{Flow, Manner};

/// A relation, with the properties that decide whether it is evaluated.
pub(super) struct Bound<'a> {
    pub link: &'a Link,
    /// The property that it is bound to, itself or through a value.
    owner: Option<usize>,
    /// The class that it is bound to.
    class: Option<usize>,
}

/// A change of any of the causes can change each of the effects.
struct Influence {
    causes: Vec<usize>,
    effects: Vec<usize>,
}

/// The properties that could change a price if they had other values.
pub(crate) struct PriceInputs {
    /// With the values that they have when the price relations start.
    pub at_start: Vec<bool>,
    /// With those that they have at any time while the price relations run.
    pub at_any_time: Vec<bool>,
}

impl Definition {
    pub(super) fn all_links(&self) -> Vec<Bound<'_>> {
        let general = self.links.all().iter().map(|link| Bound { link, owner: None, class: None });
        let of_classes = self.classes.iter().enumerate().flat_map(|(index, class)| {
            class.links.all().iter().map(move |link| Bound {
                link,
                owner: None,
                class: Some(index),
            })
        });
        let of_properties = self.properties.iter().enumerate().flat_map(|(slot, property)| {
            property.all_links().map(move |link| Bound { link, owner: Some(slot), class: None })
        });
        general.chain(of_classes).chain(of_properties).collect()
    }

    /// The properties that decide whether a relation is evaluated.
    fn switches(&self, bound: &Bound<'_>) -> Vec<usize> {
        let preconditions =
            bound.class.iter().flat_map(|class| self.classes[*class].links.of(Role::Precondition));
        preconditions.flat_map(Link::mentioned).chain(bound.owner).collect()
    }

    /// The properties that one of a relation's flows may change.
    pub fn targets(&self, link: &Link, flow: &Flow) -> impl Iterator<Item = usize> {
        let can_change = move |slot: &usize| {
            flow.manner != Manner::WhereVoid || !self.properties[*slot].always_has_value()
        };
        link.slots_of(&flow.writes).filter(can_change)
    }

    /// Those of the configuration's relations.
    fn influences(&self) -> Vec<Influence> {
        let mut all = Vec::new();
        for bound in self.all_links() {
            let link = bound.link;
            match link.role {
                Role::Precondition => {
                    let members = bound.class.into_iter().flat_map(|class| self.members(class));
                    let effects = members.chain(bound.owner).collect();
                    all.push(Influence { causes: link.mentioned().collect(), effects });
                }
                Role::Action | Role::Constraint | Role::Reaction | Role::PostReaction => {
                    let switches = self.switches(&bound);
                    all.extend(link.relation.usage.flows.iter().map(|flow| Influence {
                        causes: link.slots_of(&flow.reads).chain(switches.clone()).collect(),
                        effects: self.targets(link, flow).collect(),
                    }));
                }
                Role::Selection | Role::Price | Role::Tax | Role::Existence => {}
            }
        }
        if let Some(link) = &self.frees_values {
            let effects = (0..self.properties.len()).collect();
            all.push(Influence { causes: link.mentioned().collect(), effects });
        }
        all
    }

    /// Marks each property whose change a constraint, an `ABORT` or an assignment could refuse,
    /// or that can rule out its own values.
    pub(super) fn guarded(&self) -> Vec<bool> {
        let mut marks = vec![false; self.properties.len()];
        let links = self.all_links();
        for Bound { link, owner, .. } in &links {
            if link.role == Role::Constraint || link.relation.usage.can_abort {
                link.mentioned().chain(*owner).for_each(|slot| marks[slot] = true);
            }
        }
        let influences = self.influences();
        mark_causes(&mut marks, &influences);
        for (slot, property) in self.properties.iter().enumerate() {
            let screens =
                property.entries.iter().flat_map(|entry| entry.links.of(Role::Precondition));
            let mut causes = vec![false; marks.len()];
            screens.flat_map(Link::mentioned).for_each(|cause| causes[cause] = true);
            if !marks[slot] && causes.contains(&true) {
                mark_causes(&mut causes, &influences);
                marks[slot] = causes[slot];
            }
        }
        for bound in
            links.iter().filter(|bound| !matches!(bound.link.role, Role::Price | Role::Tax))
        {
            bound.link.written().for_each(|slot| marks[slot] = true);
        }
        marks
    }

    /// The properties of scope R that actions compute from themselves, as `SUM = SUM + 1` does.
    pub(super) fn find_accumulators(&self) -> Vec<usize> {
        let mut sources = vec![Vec::new(); self.properties.len()];
        for Bound { link, .. } in self.all_links() {
            let flows = link.relation.usage.flows.iter().filter(|_| link.role == Role::Action);
            for flow in flows.filter(|flow| flow.manner != Manner::WhereVoid) {
                for target in link.slots_of(&flow.writes) {
                    // A result of a table call is among its arguments, and is not read there.
                    let reads = link.slots_of(&flow.reads);
                    sources[target].extend(reads.filter(|slot| !flow.is_call || *slot != target));
                }
            }
        }
        for list in &mut sources {
            list.sort_unstable();
            list.dedup();
        }
        let feeds_itself = |slot: &usize| {
            let mut is_seen = vec![false; sources.len()];
            let mut pending = sources[*slot].clone();
            while let Some(source) = pending.pop() {
                if !std::mem::replace(&mut is_seen[source], true) {
                    pending.extend(&sources[source]);
                }
            }
            is_seen[*slot]
        };
        let is_internal = |slot: &usize| self.properties[*slot].scope == Scope::Internal;
        (0..sources.len()).filter(is_internal).filter(feeds_itself).collect()
    }

    /// What bears on the price in a state in which these price relations run, in this order.
    pub fn price_inputs(&self, running: &[&Link]) -> PriceInputs {
        let mut live = vec![false; self.properties.len()];
        let mut at_any_time = live.clone();
        for link in running.iter().rev() {
            for flow in link.relation.usage.flows.iter().rev() {
                let mut targets = self.targets(link, flow);
                if flow.manner != Manner::Price && !targets.any(|slot| live[slot]) {
                    continue;
                }
                for slot in link.slots_of(&flow.writes).filter(|_| flow.manner == Manner::Always) {
                    let property = &self.properties[slot];
                    live[slot] &= !property.is_open || property.is_multiple;
                }
                for slot in link.slots_of(&flow.reads) {
                    live[slot] = true;
                    at_any_time[slot] = true;
                }
            }
        }
        // With other values, other relations would run.
        for bound in self.all_links().iter().filter(|bound| bound.link.role == Role::Price) {
            self.switches(bound).into_iter().for_each(|slot| live[slot] = true);
        }
        let items = self.composite.iter().flat_map(|composite| &composite.items);
        for link in items.flat_map(|item| item.links.of(Role::Existence)) {
            link.mentioned().for_each(|slot| live[slot] = true);
        }
        mark_causes(&mut live, &self.influences());
        PriceInputs { at_start: live, at_any_time }
    }

    /// Whether any state's price could differ if these properties had other values.
    pub fn bear_on_price(&self, slots: impl IntoIterator<Item = usize>) -> bool {
        let links = self.all_links().into_iter().filter(|bound| bound.link.role == Role::Price);
        let mut live = self.price_inputs(&[]).at_start;
        links.flat_map(|bound| bound.link.mentioned()).for_each(|slot| live[slot] = true);
        mark_causes(&mut live, &self.influences());
        slots.into_iter().any(|slot| live[slot])
    }
}

/// Marks all that can affect the marked.
fn mark_causes(marks: &mut [bool], influences: &[Influence]) {
    let mut by_effect = vec![Vec::new(); marks.len()];
    for influence in influences {
        influence.effects.iter().for_each(|slot| by_effect[*slot].push(influence));
    }
    let mut pending: Vec<_> = (0..marks.len()).filter(|slot| marks[*slot]).collect();
    while let Some(slot) = pending.pop() {
        for &cause in by_effect[slot].iter().flat_map(|influence| &influence.causes) {
            if !std::mem::replace(&mut marks[cause], true) {
                pending.push(cause);
            }
        }
    }
}
