//! What a user can see and choose in a state.

use ofml_scene::Value as Plain;

use super::evaluate::MAX_STEPS;
use super::{Configuration, Trigger};
use crate::definition::{Range, Scope, Span, Type};
use crate::value::{VOID, Value, float};

/// The steps that trials may take for one property. The values after that are offered untried.
const TRIAL_STEPS: usize = MAX_STEPS / 20;

/// A property as an editor shows it.
#[derive(Clone, Debug, PartialEq)]
pub struct Offer {
    /// Its name in the tables.
    pub key: String,
    /// Its name in the article's language.
    pub label: String,
    /// How it is entered.
    pub input: Input,
    /// Its value: a number, a text, a vector of those, or [`VOID`].
    pub value: Plain,
    /// That value in the article's language.
    pub text: String,
    /// The values that are not ruled out, with their labels.
    pub choices: Vec<(Plain, String)>,
    /// Whether it is a length in metres.
    pub is_length: bool,
    /// Whether only relations set it.
    pub read_only: bool,
}

/// How a property is entered.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input {
    /// One of the choices.
    Choice,
    /// Any number of the choices.
    Several,
    /// A number; the choices are suggestions.
    Number {
        /// The least that is allowed.
        minimum: Option<f64>,
        /// The greatest that is allowed.
        maximum: Option<f64>,
        /// The distance between the numbers that are allowed.
        step: Option<f64>,
        /// How many decimals it can have.
        decimals: u32,
    },
    /// A text of at most this length; the choices are suggestions.
    Text(Option<usize>),
}

impl Configuration {
    /// The properties that a user sees now, in their order.
    pub fn offers(&self) -> Vec<Offer> {
        (0..self.state.slots.len())
            .filter(|slot| self.is_shown(*slot))
            .map(|slot| self.offer(slot))
            .collect()
    }

    pub(super) fn is_shown(&self, slot: usize) -> bool {
        let (own, scope) = (&self.state.slots[slot], self.definition.properties[slot].scope);
        own.is_valid && !own.is_hidden && matches!(scope, Scope::Configurable | Scope::Shown)
    }

    fn offer(&self, slot: usize) -> Offer {
        let (property, value) = (&self.definition.properties[slot], self.state.value(slot));
        let plain = |value: Option<&Value>| value.map_or_else(|| VOID.into(), Value::to_plain);
        let read_only = property.scope != Scope::Configurable;
        let choices = if read_only { vec![value.cloned()] } else { self.choices(slot) };
        let choice =
            |own: &Option<Value>| (plain(own.as_ref()), self.value_label(slot, own.as_ref()));
        Offer {
            key: property.name.clone(),
            label: self.label(slot),
            input: self.input(slot),
            value: if property.is_multiple && value.is_none() {
                Plain::Vector([].into())
            } else {
                plain(value)
            },
            text: self.value_label(slot, value),
            choices: choices.iter().map(choice).collect(),
            is_length: property.kind == Type::Length,
            read_only,
        }
    }

    fn input(&self, slot: usize) -> Input {
        let (property, ranges) =
            (&self.definition.properties[slot], Vec::from_iter(self.ranges(slot)));
        if property.is_multiple {
            return Input::Several;
        } else if !property.is_open && ranges.is_empty() {
            return Input::Choice;
        } else if !property.is_numeric() {
            return Input::Text(Some(property.digits).filter(|digits| *digits > 0));
        }
        let allowed = property.singles().filter(|(at, _)| self.state.slots[slot].allowed[*at]);
        let singles: Vec<_> = allowed.filter_map(|(_, own)| own.number()).collect();
        let ends = |end: fn(&Range) -> _| {
            let ends =
                ranges.iter().map(|range| end(range)).chain(singles.iter().copied().map(Some));
            ends.collect::<Option<Vec<_>>>()
                .filter(|_| !property.is_open)
                .unwrap_or_default()
                .into_iter()
        };
        let is_on_grid = |range: &Range| singles.iter().all(|own| range.contains(*own));
        let step = match ranges[..] {
            [only] if !property.is_open && is_on_grid(only) => only.step,
            _ => None,
        };
        Input::Number {
            minimum: ends(Range::least).min().map(float),
            maximum: ends(Range::most).max().map(float),
            step: step.map(float),
            decimals: property.decimals,
        }
    }

    /// The ranges of a property that are allowed now.
    pub(super) fn ranges(&self, slot: usize) -> impl Iterator<Item = &Range> {
        let entries =
            self.definition.properties[slot].entries.iter().zip(&self.state.slots[slot].allowed);
        entries.filter_map(|(entry, is_allowed)| match &entry.span {
            Span::Range(range) if *is_allowed => Some(range),
            _ => None,
        })
    }

    /// Those ranges, as the end of a sentence.
    pub(super) fn limits(&self, slot: usize) -> String {
        let ranges: Vec<_> = self.ranges(slot).map(ToString::to_string).collect();
        if ranges.is_empty() {
            String::new()
        } else {
            format!("; it can be {}", ranges.join(", or "))
        }
    }

    /// The single values that would be accepted now. Where preconditions do not tell, each is tried.
    pub(super) fn choices(&self, slot: usize) -> Vec<Option<Value>> {
        let (property, own) = (&self.definition.properties[slot], &self.state.slots[slot]);
        // What the present choice implies for others must not narrow the alternatives to it.
        let released = (property.is_restrictable && own.is_held)
            .then(|| self.stepped(self.imposing(&[(slot, None)]), Trigger::Review).0);
        let left = &released.as_ref().unwrap_or(self).state.slots[slot];
        let left = if property.is_restrictable { &left.domain } else { &left.allowed };
        let can_be_void =
            (property.is_optional || property.is_restrictable) && !property.is_multiple;
        let is_present = |value: &Value| own.value.as_ref().is_some_and(|own| own.matches(value));
        let values = property.singles().filter(|(at, value)| left[*at] || is_present(value));
        let mut choices: Vec<_> = can_be_void.then_some(None).into_iter().collect();
        for (_, value) in values {
            choices.extend(Some(Some(value.clone())).filter(|value| !choices.contains(value)));
        }
        let mut spent = 0;
        choices.retain(|choice| {
            let is_certain = choice.as_ref().map_or(own.value.is_none(), is_present);
            if is_certain || !self.definition.needs_trial[slot] || spent > TRIAL_STEPS {
                return true;
            }
            let wanted = match property.is_multiple {
                true => Some(Value::Set(
                    own.value.iter().flat_map(Value::members).chain(choice).cloned().collect(),
                )),
                false => choice.clone(),
            };
            let (outcome, steps) = self.attempt((slot, wanted));
            spent +=
                steps + self.state.slots.iter().map(|own| 1 + own.allowed.len()).sum::<usize>();
            outcome.is_ok()
        });
        choices
    }
}
