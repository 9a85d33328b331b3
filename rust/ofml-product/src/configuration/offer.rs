//! What a user can see and choose in a state.

use ofml_scene::Value as Plain;
use rust_decimal::Decimal;

use super::evaluate::MAX_STEPS;
use super::state::Slot;
use super::{Configuration, State, Trigger};
use crate::definition::{Range, Scope, Source, Span, Type};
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
    /// The group that it is shown in.
    pub group: Option<Group>,
    /// What to tell a user who points at it; mostly empty.
    pub hint: String,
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

/// A property group, or a property class that has a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// Its name in the tables.
    pub name: String,
    /// Its heading in the article's language.
    pub text: String,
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
        let shown = self.definition.layout.order.iter().filter(|(slot, _)| self.is_shown(*slot));
        shown.map(|(slot, heading)| self.offer(*slot, *heading)).collect()
    }

    pub(super) fn is_for_user(&self, slot: usize) -> bool {
        matches!(self.definition.properties[slot].scope, Scope::Configurable | Scope::Shown)
    }

    pub(super) fn is_shown(&self, slot: usize) -> bool {
        let Slot { is_valid, is_hidden, .. } = self.state.slots[slot];
        is_valid && !is_hidden && self.is_for_user(slot)
    }

    pub(super) fn group(&self, heading: usize) -> Option<Group> {
        let heading = &self.definition.layout.headings[heading];
        let texts = &self.database().texts;
        let text = match heading.source {
            Source::Class => texts.classes.line(&heading.text, &self.language)?,
            Source::Group => (texts.groups.line(&heading.text, &self.language))
                .unwrap_or_else(|| heading.name.clone()),
        };
        Some(Group { name: heading.name.clone(), text })
    }

    /// A choice's label, with its surcharge if the series asks for that.
    fn choice_label(&self, slot: usize, choice: Option<&Value>) -> String {
        let label = self.value_label(slot, choice);
        let pattern = self.database().options.surcharge_pattern.as_ref();
        let surcharge = pattern.zip(choice).and_then(|(pattern, value)| {
            let condition = pattern.replace("%P", &self.definition.properties[slot].name);
            self.surcharge(&condition.replace("%V", &value.to_string()))
        });
        match surcharge {
            Some((amount, currency)) => format!("{label} ({amount:+} {currency})"),
            None => label,
        }
    }

    /// The limits that its digits set to a free number, if the series asks for them.
    pub(super) fn digit_limits(&self, slot: usize) -> Option<(Decimal, Decimal)> {
        let property = &self.definition.properties[slot];
        let applies =
            self.database().options.limits_numbers && property.is_numeric() && property.is_open;
        property.writable_range().filter(|_| applies)
    }

    fn offer(&self, slot: usize, heading: Option<usize>) -> Offer {
        let property = &self.definition.properties[slot];
        let value = self.state.value(slot);
        let plain = |value: Option<&Value>| value.map_or_else(|| VOID.into(), Value::to_plain);
        let read_only = property.scope != Scope::Configurable || self.definition.is_locked();
        let choices = if read_only { vec![value.cloned()] } else { self.choices(slot) };
        let choice = |value: &Option<Value>| {
            (plain(value.as_ref()), self.choice_label(slot, value.as_ref()))
        };
        Offer {
            key: property.name.clone(),
            label: self.label(slot),
            group: heading.and_then(|heading| self.group(heading)),
            hint: self.database().texts.hints.lines(&property.hint, &self.language).join("\n"),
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
        let (least, most) = self.digit_limits(slot).unzip();
        Input::Number {
            minimum: ends(Range::least).min().or(least).map(float),
            maximum: ends(Range::most).max().or(most).map(float),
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

    /// The state without a property's value and without what was preselected, if that differs.
    /// What those imply for others must not narrow the alternatives to the value.
    fn released(&self, slot: usize) -> Option<State> {
        let is_narrowed = self.state.slots[slot].is_held
            || self.state.slots.iter().any(|other| other.is_preselected);
        (self.definition.properties[slot].is_restrictable && is_narrowed).then(|| {
            let mut run = self.run_with(&[(slot, None)], Trigger::Review);
            run.step(Trigger::Review, false);
            run.state
        })
    }

    /// The single values that would be accepted now. Where preconditions do not tell, each is tried.
    pub(super) fn choices(&self, slot: usize) -> Vec<Option<Value>> {
        let property = &self.definition.properties[slot];
        let present = &self.state.slots[slot].value;
        let released = self.released(slot);
        let left = &released.as_ref().unwrap_or(&self.state).slots[slot];
        let left = if property.is_restrictable { &left.domain } else { &left.allowed };
        let is_optional = property.is_optional && (!property.is_demanded || present.is_none());
        let is_present = |value: &Value| present.as_ref().is_some_and(|now| now.matches(value));
        let mut choices = Vec::new();
        if (is_optional || property.is_restrictable) && !property.is_multiple {
            choices.push(None);
        }
        for (_, value) in property.singles().filter(|(at, value)| left[*at] || is_present(value)) {
            let choice = Some(value.clone());
            if !choices.contains(&choice) {
                choices.push(choice);
            }
        }
        let mut spent = 0;
        choices.retain(|choice| {
            let is_certain = choice.as_ref().map_or(present.is_none(), is_present);
            if is_certain || !self.definition.needs_trial[slot] || spent > TRIAL_STEPS {
                return true;
            }
            let wanted = if property.is_multiple {
                let members = present.iter().flat_map(Value::members).chain(choice);
                Some(Value::Set(members.cloned().collect()))
            } else {
                choice.clone()
            };
            let (outcome, steps) = self.attempt((slot, wanted));
            spent += steps;
            outcome.is_ok()
        });
        choices
    }
}
