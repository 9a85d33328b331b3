//! What the object model's interfaces ask about an article, beyond what an editor shows.

use ofml_scene::Value as Plain;

use super::{Configuration, Group};
use crate::definition::{Scope, Type};
use crate::tables::schema::article;

/// The order unit of an article whose row has none: the piece.
const PIECE: &str = "C62";

/// A property with all the values that it can have in any state.
#[derive(Clone, Debug, PartialEq)]
pub struct Prospect {
    /// The name of its property class.
    pub class: String,
    /// Its name in the tables.
    pub key: String,
    /// Its name in the article's language.
    pub label: String,
    /// The heading that it is shown under.
    pub group: Option<Group>,
    /// The most characters or digits of a value.
    pub digits: usize,
    /// How many decimals it has, if it is a number.
    pub decimals: Option<u32>,
    /// Whether it is a length in metres.
    pub is_length: bool,
    /// Whether it can have several values at once.
    pub is_multiple: bool,
    /// Whether it takes values beside those that are listed.
    pub is_open: bool,
    /// Whether a user ever sees it.
    pub is_for_user: bool,
    /// Whether a user can ever set it.
    pub is_configurable: bool,
    /// The listed values, with their labels.
    pub values: Vec<(Plain, String)>,
}

/// A property that has a value, in words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChosenValue {
    /// The property's name in the tables.
    pub key: String,
    /// Its name in the language that was asked for.
    pub label: String,
    /// The value as the tables write it.
    pub code: String,
    /// The value in that language.
    pub text: String,
    /// Whether a user sees it now.
    pub is_shown: bool,
    /// The lines that describe it in an order.
    pub lines: Vec<String>,
}

/// Who sells an article, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trade {
    /// The manufacturer's commercial ID.
    pub manufacturer: String,
    /// That of the series.
    pub series: String,
    /// A code of UNECE Recommendation 20, such as `C62` for the piece.
    pub order_unit: String,
    /// Whether there can be discounts on its purchase price, if the data says.
    pub is_discountable: Option<bool>,
}

impl Configuration {
    /// The properties that are features in any state, in the order they are shown in.
    pub fn prospects(&self) -> Vec<Prospect> {
        let order = self.definition.layout.order.iter();
        order.filter_map(|(slot, heading)| self.prospect_at(*slot, *heading)).collect()
    }

    /// One of the [`prospects`](Self::prospects), by its name.
    pub fn prospect(&self, key: &str) -> Option<Prospect> {
        let wanted = self.definition.slot(key)?;
        let (slot, heading) =
            self.definition.layout.order.iter().find(|(slot, _)| *slot == wanted)?;
        self.prospect_at(*slot, *heading)
    }

    fn prospect_at(&self, slot: usize, heading: Option<usize>) -> Option<Prospect> {
        let property = &self.definition.properties[slot];
        if property.scope == Scope::Internal {
            return None;
        }
        let label = |entry: usize| {
            let text = &property.entries[entry].text;
            self.database().texts.values.line(text, &self.language)
        };
        let values = property.singles().map(|(entry, value)| {
            (value.to_plain(), label(entry).unwrap_or_else(|| value.to_string()))
        });
        let has_ranges = property.entries.iter().any(|entry| entry.span.single().is_none());
        Some(Prospect {
            class: self.definition.classes[property.class].name.clone(),
            key: property.name.clone(),
            label: self.label(slot),
            group: heading.and_then(|heading| self.group(heading)),
            digits: property.digits,
            decimals: property.is_numeric().then_some(property.decimals),
            is_length: property.kind == Type::Length,
            is_multiple: property.is_multiple,
            is_open: property.is_open || has_ranges && property.is_numeric(),
            is_for_user: self.is_for_user(slot),
            is_configurable: property.scope == Scope::Configurable,
            values: values.collect(),
        })
    }

    /// The features that have a value now, in a language.
    pub fn chosen_values(&self, language: &str) -> Vec<ChosenValue> {
        let translated = Self { language: language.into(), ..self.clone() };
        let chosen = self.definition.layout.order.iter().filter_map(|&(slot, _)| {
            let property = &self.definition.properties[slot];
            let is_feature = self.state.slots[slot].is_valid && property.scope != Scope::Internal;
            let value = self.state.value(slot).filter(|_| is_feature)?;
            Some(ChosenValue {
                key: property.name.clone(),
                label: translated.label(slot),
                code: value.to_string(),
                text: translated.value_label(slot, Some(value)),
                is_shown: self.is_shown(slot),
                lines: translated.describe(slot, value),
            })
        });
        chosen.collect()
    }

    /// What the article table says about selling it.
    pub fn trade(&self) -> Trade {
        let row = self.database().articles.first(&self.number().base);
        let text = |column| row.map_or("", |row| row.text(column)).to_owned();
        let unit = text(article::ORDER_UNIT);
        let stated = row.filter(|row| !row.text(article::DISCOUNTABLE).is_empty());
        Trade {
            manufacturer: text(article::MANUFACTURER),
            series: text(article::SERIES),
            order_unit: if unit.is_empty() { PIECE.to_owned() } else { unit },
            is_discountable: stated.and_then(|row| row.flag(article::DISCOUNTABLE).ok()),
        }
    }
}
