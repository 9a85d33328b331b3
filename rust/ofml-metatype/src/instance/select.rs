//! Which values a property offers, and which article they choose.

use std::cmp::Reverse;

use indexmap::IndexSet;
use ofml_product::VOID;
use ofml_scene::{QualifiedName, Value};

use super::{Instance, Task};
use crate::definition::{ArticleRow, ChildValue, Feature, Form, Role, Strategy, UNDEFINED};
use crate::value::{bare, is_same, number, symbol};

/// The value of a property before there is an article.
pub(super) fn first_value(feature: &Feature) -> Option<Value> {
    match (&feature.role, &feature.default, feature.form) {
        (Role::Common(value), ..) => Some(value.clone()),
        (Role::Selects | Role::Children, default, _) => default.clone(),
        (_, Some(default), _) => Some(default.clone()),
        (_, None, Form::Int | Form::Float) => Some(0.0.into()),
        (_, None, Form::Symbol) => Some(symbol(VOID)),
        (_, None, Form::Any) => None,
    }
}

pub(super) fn is_undefined(value: &Value) -> bool {
    matches!(value, Value::Symbol(name) if &**name == UNDEFINED)
}

impl Instance {
    /// The value of a property that selects the article, if it has one.
    fn criterion(&self, index: usize) -> Option<&Value> {
        let selects = self.metatype.features[index].selects();
        self.values[index].as_ref().filter(|value| selects && !is_undefined(value))
    }

    fn agrees(&self, row: &ArticleRow, index: usize) -> bool {
        self.criterion(index).is_none_or(|value| row.allows(index, value))
    }

    /// The properties whose values limit those of this one.
    fn filter(&self, index: usize) -> Vec<usize> {
        let named = self.metatype.features[index].filter.iter();
        let mut filter: Vec<usize> = match self.series.strategy {
            Strategy::Serial => self.chosen.iter().copied().collect(),
            _ => named.filter_map(|key| self.metatype.index(key)).collect(),
        };
        filter.retain(|other| *other != index);
        filter
    }

    /// The row that keeps the most values: first of the `wished` ones, then of their filters, then
    /// of those that a user sees. Among equals it is the present row, or else the first.
    pub(super) fn best_row(
        &self,
        wished: &[usize],
        number: Option<&QualifiedName>,
    ) -> Option<usize> {
        let filters: Vec<usize> = wished.iter().flat_map(|&index| self.filter(index)).collect();
        let tier = |(index, feature): (usize, &Feature)| {
            if wished.contains(&index) {
                0
            } else if filters.contains(&index) {
                1
            } else {
                2 + usize::from(feature.has(Feature::INVISIBLE))
            }
        };
        let tiers: Vec<usize> = self.metatype.features.iter().enumerate().map(tier).collect();
        let cost = |(position, row): &(usize, &ArticleRow)| {
            let mut lost = [0; 4];
            let mut kept = 0;
            let mut granted = 0;
            let mut first_lost = usize::MAX;
            for (index, listed) in &row.set.values {
                match self.criterion(*index) {
                    Some(value) if is_same(value, listed) => {
                        kept += 1;
                        granted += usize::from(tiers[*index] == 0);
                    }
                    Some(_) => {
                        lost[tiers[*index]] += 1;
                        first_lost = first_lost.min(*index);
                    }
                    None => {}
                }
            }
            // A row that says nothing of a wished value loses none, but must not win by that.
            let of_wishes = (lost[0], Reverse(granted));
            (of_wishes, lost, Reverse(kept), Reverse(first_lost), self.row != Some(*position))
        };
        let rows = self.metatype.articles.iter().enumerate();
        let rows = rows.filter(|(_, row)| number.is_none_or(|number| row.number == *number));
        rows.min_by_key(cost).map(|(position, _)| position)
    }

    /// Finds the row for the values, and adapts those that the series lets it.
    pub(super) fn select(&mut self, wished: &[usize]) {
        let metatype = self.metatype.clone();
        let is_serial = self.series.strategy == Strategy::Serial;
        let is_open = |instance: &Self, index: usize| {
            let feature = &metatype.features[index];
            let starts_open = feature.default.as_ref().is_some_and(is_undefined);
            is_serial && feature.selects() && starts_open && !instance.chosen.contains(&index)
        };
        let open: Vec<usize> =
            (0..self.values.len()).filter(|&index| is_open(self, index)).collect();
        open.iter().for_each(|&index| self.values[index] = Some(symbol(UNDEFINED)));
        let Some(best) = self.best_row(wished, None) else { return };
        let row = &metatype.articles[best];
        let is_exact = (0..self.values.len()).all(|index| self.agrees(row, index));
        if self.series.strategy == Strategy::Inconsistent && !is_exact {
            self.row = None;
            return;
        }
        self.take_row(best);
        // What was adapted may fit another row more fully, and equal values must give equal articles.
        self.row = self.best_row(&[], None);
        for index in open {
            let remaining = self.listed_values(index);
            if remaining.len() > 1 {
                self.values[index] = Some(symbol(UNDEFINED));
                self.row = None;
            }
        }
    }

    pub(super) fn take_row(&mut self, position: usize) {
        self.row = Some(position);
        for (index, value) in &self.metatype.articles[position].set.values {
            let feature = &self.metatype.features[*index];
            if feature.selects() || self.values[*index].is_none() {
                self.values[*index] = Some(value.clone());
            }
        }
    }

    /// The values that the articles have which pass a property's filter, in table order.
    fn listed_values(&self, index: usize) -> IndexSet<Value> {
        let filter = self.filter(index);
        let rows = self.metatype.articles.iter();
        let passing = rows.filter(|row| filter.iter().all(|&other| self.agrees(row, other)));
        passing.filter_map(|row| row.value(index).cloned()).collect()
    }

    /// The rows of `go_childprops` that the main article has for a property.
    pub(super) fn child_rows(&self, index: usize) -> impl Iterator<Item = &ChildValue> {
        let key = &self.metatype.features[index].key;
        let sets = self.article_row().into_iter().flat_map(|row| &row.child_sets);
        let rows = sets.filter_map(|set| self.series.child_values.get(set)).flatten();
        rows.filter(move |row| row.property == *key)
    }

    /// Likewise, with their values.
    pub(super) fn child_values(&self, index: usize) -> impl Iterator<Item = (Value, &ChildValue)> {
        let form = self.metatype.features[index].form;
        self.child_rows(index).filter_map(move |row| Some((form.read(&row.value)?, row)))
    }

    /// Whether `go_propvalues` allows a value at present. One of its rows is enough.
    pub(super) fn is_valid(&self, index: usize, value: &Value, task: &mut Task) -> bool {
        let feature = &self.metatype.features[index];
        let rows = feature.validity.iter().filter(|(listed, _)| is_same(listed, value));
        let mut conditions = rows.map(|(_, condition)| condition).peekable();
        if !feature.has(Feature::LIMITED) || conditions.peek().is_none() {
            return true;
        }
        let context = self.context();
        conditions.any(|condition| task.holds(&self.series, condition, &context))
    }

    /// What a user can choose for a property, in order. `None` if it takes any value of its form.
    pub(super) fn choices(&self, index: usize, task: &mut Task) -> Option<Vec<Value>> {
        let feature = &self.metatype.features[index];
        let current = self.values[index].iter().cloned();
        let all: IndexSet<Value> = match &feature.role {
            Role::Selects => {
                let mut listed = self.listed_values(index);
                listed.extend(current);
                listed.extend(
                    self.chosen.get(&index).and(feature.default.clone()).filter(is_undefined),
                );
                listed
            }
            Role::Children => {
                let listed: Vec<Value> = self.child_values(index).map(|(value, _)| value).collect();
                // The standard's word for "nothing chosen" needs no row.
                let void = feature.default.clone().filter(|default| bare(default) == VOID);
                void.filter(|_| !listed.is_empty()).into_iter().chain(listed).collect()
            }
            Role::Common(value) => current.chain([value.clone()]).collect(),
            Role::Plain if feature.form == Form::Symbol => {
                let limited = feature.validity.iter().map(|(value, _)| value.clone());
                feature.default.iter().cloned().chain(limited).chain(current).collect()
            }
            _ => return None,
        };
        let mut choices: Vec<Value> = all.into_iter().collect();
        if !feature.selects() {
            choices.retain(|value| self.is_valid(index, value, task));
        }
        self.sort(feature, &mut choices);
        Some(choices)
    }

    fn sort(&self, feature: &Feature, choices: &mut [Value]) {
        let by_rank = |choices: &mut [Value], rank: &dyn Fn(&Value) -> Option<f64>| {
            let rank = |value: &Value| rank(value).unwrap_or(f64::INFINITY);
            choices.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
        };
        if !feature.has(Feature::ORDERED) {
            choices.sort_by_cached_key(|value| self.label(&bare(value)).to_lowercase());
            by_rank(choices, &number);
        } else if !matches!(feature.role, Role::Children) {
            by_rank(choices, &|value| self.series.positions.get(&bare(value)).copied());
        }
    }

    /// Gives each property that adds children a value that the main article offers.
    pub(super) fn mend_child_values(&mut self, task: &mut Task) {
        let metatype = self.metatype.clone();
        for (index, feature) in metatype.features.iter().enumerate() {
            if !matches!(feature.role, Role::Children) {
                continue;
            }
            let choices = self.choices(index, task).unwrap_or_default();
            let of_row = self.article_row().and_then(|row| row.value(index));
            let is_offered = |value: &&Value| choices.iter().any(|choice| is_same(choice, value));
            let preferred = [self.values[index].as_ref(), feature.default.as_ref(), of_row];
            let fitting = preferred.into_iter().flatten().find(is_offered);
            let first =
                self.child_values(index).map(|(value, _)| value).find(|value| is_offered(&value));
            if let Some(value) = fitting.cloned().or(first) {
                self.values[index] = Some(value);
            }
        }
    }
}
