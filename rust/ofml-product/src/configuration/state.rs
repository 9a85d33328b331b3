//! The values of an article's properties, and which of them relations allow.

use smallvec::{SmallVec, smallvec};

use crate::definition::{Definition, Link, Role, Scope};
use crate::value::Value;

/// Trials copy states often, and most lists are short enough to need no allocation.
type Flags = SmallVec<[bool; 16]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    pub value: Option<Value>,
    /// Whether its preconditions hold. Otherwise it is as if the article did not have it.
    pub is_valid: bool,
    /// Whether it is not valid only because none of its values is allowed.
    pub is_exhausted: bool,
    /// Whether `SET_VISIBILITY` hides it from the user.
    pub is_hidden: bool,
    /// Whether a restrictable property's value was chosen, as opposed to being the only one left.
    pub is_held: bool,
    /// Whether it was chosen for the user. It then yields to the next choice of any property.
    pub is_preselected: bool,
    /// For each entry, whether its preconditions hold.
    pub allowed: Flags,
    /// For each entry of a restrictable property, whether constraints leave it too.
    pub domain: Flags,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct State {
    pub slots: Vec<Slot>,
    /// For each class, whether its preconditions hold.
    pub classes: Flags,
}

impl State {
    /// Before any relation has been evaluated.
    pub fn initial(definition: &Definition) -> Self {
        let slots = definition.properties.iter().map(|property| {
            let allowed: Flags = smallvec![true; property.entries.len()];
            let value = property.initial(&allowed);
            let domain = if property.is_restrictable { allowed.clone() } else { Flags::new() };
            Slot {
                is_held: value.is_some(),
                value,
                is_valid: true,
                is_exhausted: false,
                is_hidden: false,
                is_preselected: false,
                allowed,
                domain,
            }
        });
        Self { slots: slots.collect(), classes: smallvec![true; definition.classes.len()] }
    }

    /// A property's value as relations see it.
    pub fn value(&self, slot: usize) -> Option<&Value> {
        self.slots[slot].value.as_ref().filter(|_| self.slots[slot].is_valid)
    }

    /// How many properties and values it has, which is what copying or screening it costs.
    pub fn size(&self) -> usize {
        self.slots.iter().map(|slot| 1 + slot.allowed.len()).sum()
    }

    /// Gives a property a value that relations start from.
    pub fn impose(&mut self, slot: usize, value: Option<Value>) {
        let slot = &mut self.slots[slot];
        slot.is_held = value.is_some();
        slot.is_preselected = false;
        slot.value = value;
    }

    /// Whether relations would read the same in both states.
    pub fn reads_like(&self, other: &Self) -> bool {
        let is_alike = |(a, b): (&Slot, &Slot)| a.is_valid == b.is_valid && a.value == b.value;
        self.classes == other.classes && self.slots.iter().zip(&other.slots).all(is_alike)
    }

    /// Forgets what does not outlast a step: internal properties, and values that nobody chose.
    pub fn forget(&mut self, definition: &Definition) {
        for (slot, property) in self.slots.iter_mut().zip(&definition.properties) {
            let is_implied = !slot.is_held || std::mem::take(&mut slot.is_preselected);
            if property.scope == Scope::Internal || (property.is_restrictable && is_implied) {
                slot.value = property.initial(&slot.allowed);
                slot.is_held = slot.value.is_some();
            }
        }
    }

    /// The relations of the article and of its valid classes.
    pub fn general_links<'a>(&self, definition: &'a Definition, role: Role) -> Vec<&'a Link> {
        let classes = definition.classes.iter().zip(&self.classes).filter(|(_, is)| **is);
        definition
            .links
            .of(role)
            .chain(classes.flat_map(|(class, _)| class.links.of(role)))
            .collect()
    }

    /// The relations of a property's present values.
    pub fn value_links<'a>(
        &self,
        definition: &'a Definition,
        slot: usize,
        role: Role,
    ) -> Vec<&'a Link> {
        let (property, allowed) = (&definition.properties[slot], &self.slots[slot].allowed);
        let entries =
            self.value(slot).into_iter().flat_map(|value| property.entries_of(value, allowed));
        entries.flat_map(|entry| entry.links.of(role)).collect()
    }
}
