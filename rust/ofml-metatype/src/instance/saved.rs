//! A state as keyed values, and back.
//!
//! Actions make a state depend on the way to it, so all that they can change is saved. Restoring
//! first lets them run, as it must for a few values that a user has written, and then overrules
//! them with whatever was saved.

use std::collections::{HashMap, HashSet};

use ofml_scene::{Value, excerpt};

use super::change::Actions;
use super::children::{Piece, Renewal, part_name};
use super::moving::as_value;
use super::neighbours::Bond;
use super::select::is_undefined;
use super::{Instance, NUMBER_KEY, Task, belongs_to_a_piece};
use crate::Refusal;
use crate::code::{MetaCode, NATIVE_CODE};
use crate::definition::{ArticleRow, Feature, HEIGHT, MoveRow, Role, Strategy, Verb};
use crate::expression::COORDINATES;
use crate::native::Native;
use crate::value::{bare, is_same, number};

/// The keys of what `CON_PROP` and `ADD_CHILD` have done, and of a serial configuration's choices.
const STATES: &str = "XStates";
const LINKS: &str = "XLinks";
const CHOSEN: &str = "XChosen";

/// The key of the contacts whose actions have run.
const CONTACTS: &str = "XContacts";

const CODE_KEY: &str = "variant code";

type Values = Vec<(String, Value)>;

fn listed(entries: impl Iterator<Item = String>) -> Value {
    entries.collect::<Vec<_>>().join(",").as_str().into()
}

fn below(name: &str, saved: &[(String, Value)]) -> Values {
    let inner = |(key, value): &(String, Value)| {
        Some((key.strip_prefix(name)?.strip_prefix('/')?.to_owned(), value.clone()))
    };
    saved.iter().filter_map(inner).collect()
}

impl Instance {
    /// The values that belong to its state and that no editor sets. They are saved with the
    /// [`properties`](Self::properties).
    pub fn hidden_options(&self) -> Values {
        let properties = self.properties();
        let settable =
            properties.iter().filter(|property| !property.read_only && property.value.is_some());
        let shown: HashSet<&str> = settable.map(|property| &*property.key).collect();
        let mut values = self.values();
        values.retain(|(key, _)| !shown.contains(&**key));
        values
    }

    /// All that [`restore`](Self::restore) needs to give this state again.
    pub fn values(&self) -> Values {
        let mut values = self.own_values();
        let natives = self.main().map(Native::values).unwrap_or_default();
        for (key, value) in natives {
            let is_pinned = self
                .article_row()
                .is_some_and(|row| row.set.pins.iter().any(|(pinned, ..)| *pinned == key));
            let key = self
                .wrapper_of(&key)
                .map_or(key, |index| self.metatype.features[index].key.clone());
            values.extend((!is_pinned).then_some((key, value)));
        }
        for (point, number) in &self.occupants {
            values.push((
                format!("{}/{NUMBER_KEY}", part_name(point)),
                Value::Text(number.base.clone()),
            ));
        }
        for child in &self.children {
            let mut inner = match &child.piece {
                Piece::Plain(native) => native.values(),
                Piece::Meta(instance) => instance.values(),
            };
            let moved =
                (0..COORDINATES.len()).filter(|&axis| child.place[axis] != child.base[axis]);
            inner.extend(moved.map(|axis| {
                (COORDINATES[axis].to_owned(), as_value(axis, child.place[axis]).into())
            }));
            values.extend(
                inner.into_iter().map(|(key, value)| (format!("{}/{key}", child.name), value)),
            );
        }
        values
    }

    fn own_values(&self) -> Values {
        let features = &self.metatype.features;
        let is_derived = |index: usize| match &features[index].role {
            Role::Selects => !self.is_editable(index) || features[index].has(Feature::INVISIBLE),
            Role::Common(value) => {
                self.values[index].as_ref() == Some(value) && !self.is_set_by_actions(index)
            }
            _ => !features[index].is_stored(),
        };
        // What follows from the article is left out, so that its maker can still correct it.
        let is_told_apart = self.article_row().is_some_and(|present| {
            let agrees = |row: &&ArticleRow| {
                let mut values = present
                    .set
                    .values
                    .iter()
                    .filter(|(index, _)| features[*index].selects() && !is_derived(*index));
                values.all(|(index, value)| row.allows(*index, value))
            };
            self.metatype.articles.iter().filter(agrees).count() == 1
        });
        let is_saved =
            |index: &usize| !is_derived(*index) || (features[*index].selects() && !is_told_apart);
        let value = |index: usize| Some((features[index].key.clone(), self.values[index].clone()?));
        let mut values: Values = (0..features.len()).filter(is_saved).filter_map(value).collect();
        if !self.states.is_empty() || self.metatype.has_action(&[Verb::SetState]) {
            let states = self
                .states
                .iter()
                .map(|(index, state)| format!("{}={state}", features[*index].key));
            values.push((STATES.to_owned(), listed(states)));
        }
        if self.metatype.has_action(&[Verb::AddChild]) {
            values.push((
                LINKS.to_owned(),
                listed(self.links.iter().map(|(name, key)| format!("{name}={key}"))),
            ));
        }
        if self.series.strategy == Strategy::Serial {
            values.push((
                CHOSEN.to_owned(),
                listed(self.chosen.iter().map(|index| features[*index].key.clone())),
            ));
        }
        if !self.bonds.is_empty() {
            values.push((CONTACTS.to_owned(), Bond::write(&self.bonds).as_str().into()));
        }
        if self.depth == 0 && self.height != 0.0 {
            values.push((HEIGHT.to_owned(), self.height.into()));
        }
        values
    }

    fn is_set_by_actions(&self, index: usize) -> bool {
        let key = &self.metatype.features[index].key;
        self.depth > 0 || self.metatype.actions.iter().any(|action| action.target == *key)
    }

    /// Applies saved values, and returns those that it does not have afterwards.
    pub fn restore(&mut self, saved: &[(String, Value)]) -> Vec<(String, Refusal)> {
        self.run(|instance, task| {
            instance.restore_within(saved, task);
            task.events.clear();
        });
        let mut present = HashMap::new();
        self.gather("", &mut present);
        let has = |(key, value): &&(String, Value)| {
            present.get(key).is_some_and(|now| is_same(now, value))
        };
        let properties = std::cell::LazyCell::new(|| self.properties());
        let refusal = |(key, value): &(String, Value)| {
            let shown = properties.iter().find(|property| property.key == *key);
            if shown
                .and_then(|property| property.value.as_ref())
                .is_some_and(|now| is_same(now, value))
            {
                return None;
            }
            let kept = || {
                let now = present.get(key).map(bare).unwrap_or_default();
                Refusal::unfit(key, format!("the article keeps it at {}", excerpt(&now)))
            };
            Some((key.clone(), self.clone().set_property(key, value).err().unwrap_or_else(kept)))
        };
        saved.iter().filter(|entry| !has(entry)).filter_map(refusal).collect()
    }

    /// Every value that a key can name.
    fn gather(&self, prefix: &str, all: &mut HashMap<String, Value>) {
        let features = self.metatype.features.iter().zip(&self.values);
        let own =
            features.filter_map(|(feature, value)| Some((feature.key.clone(), value.clone()?)));
        let natives = self.main().map(Native::values).unwrap_or_default();
        let wrapped = natives.iter().filter(|(key, _)| self.wrapper_of(key).is_some());
        let wrapped: Values =
            wrapped.map(|(key, value)| (format!("G{key}"), value.clone())).collect();
        let start = [(STATES.to_owned(), "".into()), (HEIGHT.to_owned(), self.height.into())];
        let values =
            start.into_iter().chain(natives).chain(own).chain(wrapped).chain(self.own_values());
        all.extend(values.map(|(key, value)| (format!("{prefix}{key}"), value)));
        for (point, number) in &self.occupants {
            all.insert(
                format!("{prefix}{}/{NUMBER_KEY}", part_name(point)),
                Value::Text(number.base.clone()),
            );
        }
        for child in &self.children {
            let prefix = format!("{prefix}{}/", child.name);
            for (axis, key) in COORDINATES.iter().enumerate() {
                all.insert(format!("{prefix}{key}"), as_value(axis, child.place[axis]).into());
            }
            match &child.piece {
                Piece::Plain(native) => all.extend(
                    native
                        .values()
                        .into_iter()
                        .map(|(key, value)| (format!("{prefix}{key}"), value)),
                ),
                Piece::Meta(instance) => instance.gather(&prefix, all),
            }
        }
    }

    fn restore_within(&mut self, saved: &[(String, Value)], task: &mut Task) {
        if saved.is_empty() {
            return;
        }
        for actions in [Actions::Run, Actions::Skip] {
            self.restore_own(saved, actions, task);
            self.restore_natives(saved, task);
        }
        // Native values and children at points set off actions too.
        self.restore_own(saved, Actions::Skip, task);
        for (key, value) in saved {
            if let Some((name, NUMBER_KEY)) = key.split_once('/') {
                self.occupy(name, value, task).ok();
            }
        }
        self.restore_own(saved, Actions::Skip, task);
        for child in &mut self.children {
            let mut values = below(&child.name, saved);
            values.retain(|(key, _)| key != NUMBER_KEY && !COORDINATES.contains(&&**key));
            match &mut child.piece {
                Piece::Plain(native) => drop(native.restore(&values)),
                Piece::Meta(instance) => instance.restore_within(&values, task),
            }
        }
        // The place of one child can depend on that of another.
        for _ in 0..2 {
            self.restore_places(saved, task);
            self.arrange(&Renewal::default(), Actions::Skip, task);
        }
        self.restore_places(saved, task);
    }

    fn restore_own(&mut self, saved: &[(String, Value)], actions: Actions, task: &mut Task) {
        let before = self.values.clone();
        let metatype = self.metatype.clone();
        let is_possible = |(key, value): &&(String, Value)| {
            metatype.index(key).is_some_and(|index| match &metatype.features[index].role {
                Role::Common(common) => is_same(common, value) || self.is_set_by_actions(index),
                _ => true,
            })
        };
        let own: Values = saved.iter().filter(is_possible).cloned().collect();
        let mut wished = self.store(&own);
        // A value that no article has must not pull the others away from theirs.
        wished.retain(|&index| {
            let value = self.values[index].as_ref().filter(|value| !is_undefined(value));
            let is_listed = |value| {
                metatype
                    .articles
                    .iter()
                    .any(|row| row.value(index).is_some_and(|listed| is_same(listed, value)))
            };
            let is_stray =
                metatype.features[index].selects() && value.is_some_and(|value| !is_listed(value));
            if is_stray {
                self.values[index].clone_from(&before[index]);
                self.chosen.remove(&index);
            }
            !is_stray
        });
        for (key, value) in saved {
            let text = bare(value);
            let entries = text.split(',').filter(|entry| !entry.is_empty());
            let pairs = entries.clone().filter_map(|entry| entry.split_once('='));
            match &**key {
                STATES => {
                    let state =
                        |(key, state): (&str, &str)| metatype.index(key).zip(state.parse().ok());
                    self.states = pairs.filter_map(state).collect();
                }
                LINKS => {
                    let is_of_an_action = |(name, key): &(&str, &str)| {
                        let mut adding = metatype
                            .actions
                            .iter()
                            .filter(|action| action.verb == Some(Verb::AddChild));
                        adding.any(|action| action.target == *name && action.argument.text == *key)
                    };
                    self.links = pairs
                        .filter(is_of_an_action)
                        .map(|(name, key)| (name.to_owned(), key.to_owned()))
                        .collect();
                }
                CHOSEN => self.chosen = entries.filter_map(|key| metatype.index(key)).collect(),
                CONTACTS => self.bonds = Bond::read(&text).unwrap_or_default(),
                HEIGHT => self.height = number(value).unwrap_or(self.height),
                _ => {}
            }
        }
        self.select(&wished);
        self.settle(&before, actions, task);
    }

    fn restore_natives(&mut self, saved: &[(String, Value)], task: &mut Task) {
        let native = |(key, value): &(String, Value)| {
            let key = match self.metatype.index(key) {
                Some(_) => key.strip_prefix('G').filter(|key| self.wrapper_of(key).is_some())?,
                None if belongs_to_a_piece(key) => return None,
                None => key,
            };
            let is_pinned = self.article_row()?.set.pins.iter().any(|(pinned, ..)| pinned == key);
            let is_ours = [STATES, LINKS, CHOSEN, CONTACTS, HEIGHT].contains(&key);
            (!is_pinned && !is_ours).then(|| (key.to_owned(), value.clone()))
        };
        let values: Values = saved.iter().filter_map(native).collect();
        if self.main().is_some_and(|main| values.iter().any(|(key, value)| !main.has(key, value))) {
            self.change_main(task, |main, _| main.restore(&values));
        }
    }

    fn restore_places(&mut self, saved: &[(String, Value)], task: &mut Task) {
        for (key, value) in saved {
            let Some((name, coordinate)) = key.split_once('/') else { continue };
            let Some(axis) = COORDINATES.iter().position(|known| *known == coordinate) else {
                continue;
            };
            let Some(index) = self.children.iter().position(|child| child.name == name) else {
                continue;
            };
            let child = &self.children[index];
            let freedoms = self.freedoms_of(child, task);
            // It can also have stayed behind when another moved, or have lost a freedom since.
            let can_differ = |row: &MoveRow| {
                row.mode.starts_with('I')
                    || (row.key == child.key && !row.condition.text.is_empty())
            };
            if freedoms.ranges[axis].is_some()
                || self.metatype.moves.iter().any(can_differ)
                || self.metatype.is("DisableAutoChildReposition")
            {
                self.put(index, axis, value, &freedoms).ok();
            }
        }
    }

    /// Its state in the form of chapter 5, such as `[@man, @desk1, [@GWidth, 1600]]`.
    pub fn variant_code(&self) -> String {
        MetaCode::write(self.name(), &self.values())
    }

    /// Goes to the state of such a code. Any other code is one of its main article.
    pub fn set_variant_code(&mut self, text: &str) -> Result<(), Refusal> {
        let set_native = |instance: &mut Self, code: &str, task: &mut Task| {
            let outcome =
                instance.change_main(task, |main, task| main.set_code(code, &mut task.events));
            outcome.unwrap_or_else(|| Err(Refusal::unfit(CODE_KEY, instance.why_no_article())))
        };
        if !MetaCode::is_one(text) {
            return self.attempt(|instance, task| set_native(instance, text, task));
        }
        let code = MetaCode::parse(text).filter(|code| *code.id == *self.name().base).ok_or_else(
            || {
                Refusal::unfit(
                    CODE_KEY,
                    format!("{} is not a code of {}", excerpt(text), self.name()),
                )
            },
        )?;
        let (native, values): (Values, Values) =
            code.values.into_iter().partition(|(key, _)| key == NATIVE_CODE);
        let mut next = Self::new(self.order.clone(), self.found());
        if let Some((_, refusal)) = next.restore(&values).into_iter().next() {
            return Err(refusal);
        }
        for (_, code) in native {
            next.attempt(|next, task| set_native(next, &bare(&code), task))?;
        }
        self.return_to(next);
        Ok(())
    }
}
