//! Taking values from a user: one, or all of a saved state.

use std::sync::Arc;

use ofml_scene::{Diagnostic, Value as Plain, excerpt};
use rust_decimal::Decimal;

use super::state::Slot;
use super::{Configuration, Trigger};
use crate::definition::{Property, Scope, Type};
use crate::user::{TOLERANCE, list_choices};
use crate::value::{VOID, Value, float};

/// Why a value or a code was not taken. The configuration is as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    /// The article has no such property, or not in this state.
    #[error("the article has no property {}", excerpt(.0))]
    Unknown(String),
    /// The user cannot set this property.
    #[error("{} cannot be changed", excerpt(.0))]
    ReadOnly(String),
    /// The value is not one that the property can have now, for this reason.
    #[error("{0}")]
    Unfit(String),
    /// The relations would never settle.
    #[error("{}", .0.message)]
    Unsettled(Box<Diagnostic>),
}

/// A property and its new value.
pub(crate) type Wish = (usize, Option<Value>);

impl Configuration {
    /// Sets a property, and evaluates the relations. [`VOID`] takes a choice back.
    pub fn set(&mut self, key: &str, value: &Plain) -> Result<(), Rejection> {
        let slot = self.settable(key)?;
        if !self.state.slots[slot].is_valid {
            return Err(Rejection::Unknown(key.to_owned()));
        }
        if self.definition.is_locked() {
            return Err(Rejection::ReadOnly(key.to_owned()));
        }
        let wanted = self.interpret(slot, value)?;
        if wanted.is_none() && self.definition.properties[slot].is_demanded {
            return Err(Rejection::Unfit("it needs a value".to_owned()));
        }
        *self =
            self.attempt((slot, wanted)).0.map_err(|rejection| self.explain(slot, rejection))?;
        Ok(())
    }

    /// Gives the article all these values at once, in whatever order they come. The other
    /// properties keep theirs as far as the relations allow.
    pub fn set_all(&mut self, values: &[(String, Plain)]) -> Result<(), Rejection> {
        let wish = |(key, value): &(String, Plain)| {
            let slot = self.settable(key)?;
            Ok((slot, self.interpret(slot, value)?))
        };
        *self = self.granting(values.iter().map(wish).collect::<Result<_, _>>()?)?;
        Ok(())
    }

    /// Whether a user can ever set a property of this name.
    pub fn is_configurable(&self, key: &str) -> bool {
        self.settable(key).is_ok()
    }

    fn settable(&self, key: &str) -> Result<usize, Rejection> {
        let slot = self.definition.slot(key).ok_or_else(|| Rejection::Unknown(key.to_owned()))?;
        match self.definition.properties[slot].scope {
            Scope::Configurable => Ok(slot),
            Scope::Shown => Err(Rejection::ReadOnly(key.to_owned())),
            _ => Err(Rejection::Unknown(key.to_owned())),
        }
    }

    fn interpret(&self, slot: usize, value: &Plain) -> Result<Option<Value>, Rejection> {
        let property = &self.definition.properties[slot];
        let value = without_prefix(property, value, self.database().value_prefix());
        interpret(property, &value).map_err(Rejection::Unfit)
    }

    /// Adds what could have been chosen to a rejection.
    fn explain(&self, slot: usize, rejection: Rejection) -> Rejection {
        let (Rejection::Unfit(reason), choices) = (&rejection, self.choices(slot)) else {
            return rejection;
        };
        if self.ranges(slot).next().is_some() || choices.is_empty() {
            return rejection;
        }
        let listed = list_choices(choices.iter().map(|own| spelling(own.as_ref())));
        Rejection::Unfit(format!("{reason}; the choices are {listed}"))
    }

    /// The state after one change, and the steps that it took to find that out.
    pub(super) fn attempt(&self, wish: Wish) -> (Result<Self, Rejection>, usize) {
        let (property, allowed) =
            (&self.definition.properties[wish.0], &self.state.slots[wish.0].allowed);
        if let Some(value) = &wish.1
            && !property.admit(value, allowed).is_some_and(|own| is_same(Some(&own), Some(value)))
        {
            let reason =
                format!("{} is not allowed{}", excerpt(&value.to_string()), self.limits(wish.0));
            return (Err(Rejection::Unfit(reason)), 1);
        }
        if let (Some(Value::Number(number)), Some((least, most))) =
            (&wish.1, self.digit_limits(wish.0))
            && !(least..=most).contains(number)
        {
            return (Err(Rejection::Unfit(format!("it can be from {least} to {most}"))), 1);
        }
        let wishes = [wish];
        let (next, steps) = self.stepped(&wishes, Trigger::Choice(wishes[0].0));
        // A choice can bring in a property whose default makes the chosen one needless.
        let Slot { is_valid, is_exhausted, .. } = next.state.slots[wishes[0].0];
        let has_vanished = !is_valid && !is_exhausted;
        (self.accept(next, if has_vanished { &[] } else { &wishes }), steps)
    }

    /// Values are first set one by one, so that their reactions run, and then all together, which
    /// reaches the states that constraints leave no way to.
    pub(crate) fn granting(&self, mut wishes: Vec<Wish>) -> Result<Self, Rejection> {
        wishes.sort_by_key(|(slot, _)| *slot);
        let mut next = self.clone();
        for (slot, value) in &wishes {
            if next.state.slots[*slot].is_valid && !is_same(next.state.value(*slot), value.as_ref())
            {
                next = next.attempt((*slot, value.clone())).0.unwrap_or(next);
            }
        }
        if !wishes.iter().all(|wish| next.has(wish)) {
            next = next.stepped(&wishes, Trigger::Review).0;
        }
        self.accept(next, &wishes)
    }

    pub(super) fn has(&self, (slot, value): &Wish) -> bool {
        is_same(self.state.value(*slot), value.as_ref())
    }

    /// A change must hold, and must break nothing. What was broken before does not block it.
    fn accept(&self, next: Self, wishes: &[Wish]) -> Result<Self, Rejection> {
        let (old, new) = (&self.findings, &next.findings);
        if let (Some(fault), None) = (&new.unsettled, &old.unsettled) {
            return Err(Rejection::Unsettled(fault.clone().into()));
        }
        let is_new = |own: &&Arc<_>| !old.violated.iter().any(|known| Arc::ptr_eq(known, own));
        let reason =
            match (new.violated.iter().find(is_new), wishes.iter().find(|own| !next.has(own))) {
                _ if new.is_aborted => "the product data refuses it".to_owned(),
                (Some(relation), _) => {
                    format!("it violates the constraint {}", excerpt(&relation.name))
                }
                (_, Some((slot, value))) => {
                    let (name, value) =
                        (&self.definition.properties[*slot].name, spelling(value.as_ref()));
                    format!("the relations rule out {} for {name}", excerpt(&value))
                }
                _ => return Ok(next),
            };
        Err(Rejection::Unfit(
            [reason].into_iter().chain(next.messages()).collect::<Vec<_>>().join(": "),
        ))
    }
}

pub(crate) fn spelling(value: Option<&Value>) -> String {
    value.map_or_else(|| VOID.to_owned(), Value::to_string)
}

fn is_same(a: Option<&Value>, b: Option<&Value>) -> bool {
    a.zip(b).map_or(a == b, |(a, b)| a.members().len() == b.members().len() && a.matches(b))
}

/// The listed value that a script means by a symbol such as `@S25`, which cannot start with a digit.
fn without_prefix(property: &Property, value: &Plain, prefix: &str) -> Plain {
    let is_listed =
        |text: &str| property.singles().any(|(_, listed)| listed.matches(&Value::text(text)));
    match value {
        Plain::Vector(members) => Plain::Vector(
            members.iter().map(|member| without_prefix(property, member, prefix)).collect(),
        ),
        Plain::Symbol(name) if !is_listed(name) => {
            let bare = name.strip_prefix(prefix).filter(|bare| is_listed(bare));
            bare.map_or_else(|| value.clone(), Plain::from)
        }
        _ => value.clone(),
    }
}

/// A user's value in a property's type. `None` is no value.
pub(crate) fn interpret(property: &Property, value: &Plain) -> Result<Option<Value>, String> {
    if property.is_multiple {
        let members = match value {
            Plain::Vector(members) => members.to_vec(),
            Plain::Text(list) => list.split(',').map(|own| own.trim().into()).collect(),
            single => vec![single.clone()],
        };
        let mut values = Vec::new();
        for member in &members {
            let value = single(property, member)?.filter(|own| *own != Value::text(""));
            values.extend(value.filter(|own| !values.iter().any(|known| own.matches(known))));
        }
        return match (values.is_empty(), property.is_optional) {
            (true, false) => Err("it needs at least one value".to_owned()),
            (is_empty, _) => Ok((!is_empty).then(|| Value::Set(values.into()))),
        };
    }
    match single(property, value)? {
        None if !property.is_optional && !property.is_restrictable => {
            Err("it needs a value".to_owned())
        }
        value => Ok(value),
    }
}

fn single(property: &Property, value: &Plain) -> Result<Option<Value>, String> {
    let text = match value {
        Plain::Text(text) | Plain::Symbol(text) => text.to_string(),
        Plain::Number(number) => number.to_string(),
        Plain::Vector(_) => return Err("it takes one value".to_owned()),
    };
    if text == VOID && property.kind != Type::Text {
        return Ok(None);
    }
    if property.is_numeric() {
        let number = ofml_package::text::number(text.trim())?;
        let exact =
            Decimal::try_from(number).map_err(|_| format!("{} is too large", excerpt(&text)))?;
        let listed = property.singles().filter_map(|(_, own)| own.number());
        let mut candidates = listed.chain([exact.round_dp(property.decimals)]);
        let tolerance = if number.fract() == 0.0 { 0.0 } else { TOLERANCE * number.abs() };
        let found = candidates.find(|own| (float(*own) - number).abs() <= tolerance);
        let message = || format!("{number} has more than {} decimals", property.decimals);
        return found.map(|own| Some(Value::Number(own))).ok_or_else(message);
    }
    // A command line reads `03` as the number 3.
    let given = Value::text(&*text);
    let is_meant = |own: &Value| {
        matches!(value, Plain::Number(_)) && own.number().is_some_and(|n| Some(n) == given.number())
    };
    let listed = property.singles().find(|(_, own)| own.matches(&given));
    match listed.or_else(|| property.singles().find(|(_, own)| is_meant(own))) {
        Some((_, own)) => Ok(Some(own.clone())),
        None if property.is_open
            && property.digits > 0
            && text.chars().count() > property.digits =>
        {
            Err(format!("it takes at most {} characters", property.digits))
        }
        None => Ok(Some(given)),
    }
}
