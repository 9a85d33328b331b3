//! A state in words (OCD section 5).

use ofml_scene::Value as Plain;

use super::{Configuration, Item};
use crate::definition::{Entry, Scope, Type};
use crate::value::Value;

/// What shows that nothing is chosen, in any language.
const NOTHING: &str = "–";

/// A property with its value, for graphics and for scripts.
#[derive(Clone, Debug, PartialEq)]
pub struct Feature {
    /// The name of its property class.
    pub class: String,
    /// Its name in the tables.
    pub key: String,
    /// Its value, if it has one.
    pub value: Option<Plain>,
    /// That value as the tables write it.
    pub code: Option<String>,
    /// Whether its values are names from a list, as opposed to numbers or free text.
    pub is_symbolic: bool,
    /// Whether its numbers have no decimals.
    pub is_whole: bool,
    /// Whether a user can set it.
    pub is_configurable: bool,
    /// Whether "not selected" is one of its choices.
    pub is_optional: bool,
    /// Whether the user sees it now.
    pub is_shown: bool,
}

impl Configuration {
    /// The valid properties, also those that only graphics see, but not the internal ones.
    pub fn features(&self) -> Vec<Feature> {
        let order = self.definition.layout.order.iter().map(|(index, _)| *index);
        let all = order
            .map(|index| (index, &self.definition.properties[index], &self.state.slots[index]));
        let valid =
            all.filter(|(_, property, slot)| slot.is_valid && property.scope != Scope::Internal);
        let features = valid.map(|(index, property, slot)| Feature {
            class: self.definition.classes[property.class].name.clone(),
            key: property.name.clone(),
            value: slot.value.as_ref().map(Value::to_plain),
            code: slot.value.as_ref().map(Value::to_string),
            is_symbolic: property.kind == Type::Word && !property.is_open,
            is_whole: property.kind == Type::Number && property.decimals == 0,
            is_configurable: property.scope == Scope::Configurable,
            is_optional: property.is_optional,
            is_shown: self.is_shown(index),
        });
        features.collect()
    }

    /// The lines that describe the chosen values in an order, and the items of a composite article.
    pub fn description(&self) -> Vec<String> {
        let describes_hidden = self.database().options.describes_hidden;
        let is_described =
            |slot: &usize| self.is_shown(*slot) || (describes_hidden && self.is_for_user(*slot));
        let described = (0..self.state.slots.len()).filter(is_described);
        let options =
            described.filter_map(|slot| Some(self.describe(slot, self.state.value(slot)?)));
        let items = self.items().iter().map(|Item { article, quantity, note }| {
            let line = format!("{quantity} × {} {}", article.final_number(), article.text());
            [line].into_iter().chain(note.clone()).collect()
        });
        options.chain(items).flatten().collect()
    }

    pub(super) fn describe(&self, slot: usize, value: &Value) -> Vec<String> {
        let (property, label) = (&self.definition.properties[slot], self.label(slot));
        if self.entry(slot, value).is_some_and(|entry| entry.is_silent) || *value == Value::text("")
        {
            return Vec::new();
        }
        let lines = value.members().iter().flat_map(|member| self.value_lines(slot, member));
        let rest = lines.clone().skip(if property.is_multiple { usize::MAX } else { 1 });
        match property.text_control {
            1 => lines.collect(),
            2 => [label].into_iter().chain(rest).collect(),
            3 => rest.collect(),
            4 => Vec::new(),
            5 => [label].into_iter().chain(lines).collect(),
            _ => {
                let (label, text) =
                    (label.trim_end_matches(':'), self.value_label(slot, Some(value)));
                [format!("{label}: {text}")].into_iter().chain(rest).collect()
            }
        }
    }

    pub(super) fn label(&self, slot: usize) -> String {
        let property = &self.definition.properties[slot];
        let text = self.database().texts.properties.line(&property.text, &self.language);
        text.unwrap_or_else(|| property.name.clone())
    }

    pub(super) fn value_label(&self, slot: usize, value: Option<&Value>) -> String {
        let Some(value) = value else { return NOTHING.to_owned() };
        let first = |member| self.value_lines(slot, member).into_iter().next().unwrap_or_default();
        value.members().iter().map(first).collect::<Vec<_>>().join(", ")
    }

    fn entry(&self, slot: usize, value: &Value) -> Option<&Entry> {
        let (property, allowed) =
            (&self.definition.properties[slot], &self.state.slots[slot].allowed);
        property.entries_of(value, allowed).next()
    }

    /// A range's text would not tell which number is meant, so only single values have one.
    fn value_lines(&self, slot: usize, value: &Value) -> Vec<String> {
        let entry = self.entry(slot, value).filter(|entry| entry.span.single().is_some());
        let lines =
            entry.map(|entry| self.database().texts.values.lines(&entry.text, &self.language));
        let unit = if self.definition.properties[slot].kind == Type::Length { " m" } else { "" };
        let plain = || format!("{value}{unit}").lines().map(str::to_owned).collect();
        lines.filter(|lines| !lines.is_empty()).unwrap_or_else(plain)
    }
}
