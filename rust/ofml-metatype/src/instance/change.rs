//! From one state to the next.

use ofml_model::Event;
use ofml_product::list_choices;
use ofml_scene::{Code, QualifiedName, Value, excerpt};

use super::children::{Piece, Renewal};
use super::select::is_undefined;
use super::{Instance, MAIN, NUMBER_KEY, Task};
use crate::Refusal;
use crate::definition::{Feature, Form, Reason, Role, Strategy, UNDEFINED};
use crate::native::Native;
use crate::value::{bare, is_close, is_same, number, symbol};

/// Who sets a value. The data's own actions are not bound by what a user is offered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Author {
    User,
    Data,
}

/// Whether a change sets off the metatype's actions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Actions {
    Run,
    Skip,
}

impl Instance {
    /// Sets a property of its own, one of the main article, or with a key such as `legs_1/METAL`
    /// or `shelf_1/POS_Y` one of a child. If that is refused, nothing has changed.
    pub fn set_property(&mut self, key: &str, value: &Value) -> Result<(), Refusal> {
        let key = key.trim_start_matches('@');
        self.attempt(|instance, task| instance.set(key, value, Author::User, task))
    }

    pub(super) fn attempt(
        &mut self,
        change: impl FnOnce(&mut Self, &mut Task) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let before = self.clone();
        self.run(change).inspect_err(|_| self.return_to(before))
    }

    /// The sequence of initialization in chapter 5.
    pub(super) fn start(
        &mut self,
        number: Option<&QualifiedName>,
        given: &[(String, Value)],
        ancestor: Option<&Self>,
        task: &mut Task,
    ) {
        let inherited =
            ancestor.map(|ancestor| self.inherited_values(ancestor)).unwrap_or_default();
        let mut wished = self.store(&inherited);
        if let Some(row) = number.and_then(|number| self.best_row(&wished, Some(number))) {
            // A parent that names a number means that article, whatever it passes on.
            self.take_row(row);
            wished.clear();
            if self.series.strategy == Strategy::Serial {
                let features = self.metatype.features.iter().enumerate();
                self.chosen = features
                    .filter(|(_, feature)| feature.selects())
                    .map(|(index, _)| index)
                    .collect();
            }
        }
        wished.extend(self.store(given));
        self.select(&wished);
        if self.row.is_none() && self.series.strategy == Strategy::Inconsistent && wished.is_empty()
        {
            self.best_row(&[], None).into_iter().for_each(|row| self.take_row(row));
        }
        self.settle(&self.values.clone(), Actions::Skip, task);
        for child in self.children.clone() {
            self.announce(Reason::ChildAdded, &child, task);
        }
        self.act(Reason::Create, task);
        self.act(Reason::Alone, task);
        if let Some(ancestor) = ancestor {
            self.inherit_natives(ancestor, task);
        }
    }

    /// Writes those values that are its own and fit their forms, and returns their indices.
    pub(super) fn store(&mut self, values: &[(String, Value)]) -> Vec<usize> {
        let mut indices = Vec::new();
        for (key, value) in values {
            let Some(index) = self.metatype.index(key) else { continue };
            let feature = &self.metatype.features[index];
            if let Some(value) = admitted(feature, value).ok().filter(|_| feature.is_stored()) {
                self.write(index, value);
                indices.push(index);
            }
        }
        indices
    }

    fn write(&mut self, index: usize, value: Value) {
        if is_undefined(&value) {
            self.chosen.remove(&index);
        } else if self.series.strategy == Strategy::Serial
            && self.metatype.features[index].selects()
        {
            self.chosen.insert(index);
        }
        self.values[index] = Some(value);
    }

    pub(super) fn set(
        &mut self,
        key: &str,
        value: &Value,
        author: Author,
        task: &mut Task,
    ) -> Result<(), Refusal> {
        if let Some(index) = self.metatype.index(key).or_else(|| self.wrapper_of(key)) {
            return self.set_own(index, value, author, task);
        }
        let Some((name, rest)) = key.split_once('/') else {
            if author == Author::User && self.hides_native(key) {
                return Err(Refusal::Unknown(key.to_owned()));
            }
            let outcome =
                self.change_main(task, |main, task| main.set(key, value, &mut task.events));
            return outcome.unwrap_or_else(|| Err(Refusal::Unknown(key.to_owned())));
        };
        let outcome = match rest {
            NUMBER_KEY if name == MAIN => Err(Refusal::ReadOnly(key.to_owned())),
            NUMBER_KEY => self.occupy(name, value, task),
            _ => self.set_of_child(name, rest, value, author, task),
        };
        outcome.map_err(|refusal| refusal.about(key))
    }

    fn set_of_child(
        &mut self,
        name: &str,
        key: &str,
        value: &Value,
        author: Author,
        task: &mut Task,
    ) -> Result<(), Refusal> {
        let index = self.children.iter().position(|child| child.name == name);
        let index = index.ok_or_else(|| Refusal::Unknown(key.to_owned()))?;
        if let Some(outcome) = self.move_child(index, key, value, task) {
            return outcome;
        }
        match &mut self.children[index].piece {
            Piece::Plain(native) => native.set(key, value, &mut task.events),
            Piece::Meta(instance) => instance.set(key, value, author, task),
        }?;
        self.arrange(&Renewal::default(), Actions::Run, task);
        Ok(())
    }

    fn set_own(
        &mut self,
        index: usize,
        value: &Value,
        author: Author,
        task: &mut Task,
    ) -> Result<(), Refusal> {
        let metatype = self.metatype.clone();
        let feature = &metatype.features[index];
        let key = &*feature.key;
        let is_present = self.values[index].as_ref().is_some_and(|current| is_same(current, value));
        if is_present && !(self.series.strategy == Strategy::Serial && feature.selects()) {
            return Ok(());
        } else if author == Author::User && !self.is_editable(index) && !is_present {
            return Err(Refusal::ReadOnly(key.to_owned()));
        } else if matches!(feature.role, Role::Native) {
            return self.set_wrapped(index, value, author, task);
        } else if matches!(feature.role, Role::Position) {
            return Err(Refusal::ReadOnly(key.to_owned()));
        }
        let mut value = admitted(feature, value).map_err(|reason| Refusal::unfit(key, reason))?;
        let offered = match (&feature.role, author) {
            (_, Author::User) => self.choices(index, task),
            (Role::Selects, _) if !is_undefined(&value) => {
                Some(metatype.articles.iter().filter_map(|row| row.value(index).cloned()).collect())
            }
            _ => None,
        };
        if let Some(choices) = offered {
            let Some(choice) = choices.iter().find(|choice| is_same(choice, &value)) else {
                let listed = list_choices(choices.iter().map(bare));
                let reason = format!("{} is not one of {listed}", excerpt(&bare(&value)));
                return Err(Refusal::unfit(key, reason));
            };
            value = choice.clone();
        }
        let before = self.values.clone();
        self.write(index, value);
        if feature.selects() {
            self.select(&[index]);
            self.tell_adapted(index, &before, task);
        }
        self.settle(&before, Actions::Run, task);
        Ok(())
    }

    /// The `na` property that stands for a native one.
    pub(super) fn wrapper_of(&self, key: &str) -> Option<usize> {
        let index = self.metatype.index(&format!("G{key}"))?;
        matches!(self.metatype.features[index].role, Role::Native).then_some(index)
    }

    /// Whether the metatype decides about a native property, so that a user does not see it.
    pub(super) fn hides_native(&self, key: &str) -> bool {
        self.article_row().is_some_and(|row| {
            row.set.hidden.iter().any(|hidden| hidden == key)
                || row.set.pins.iter().any(|(pinned, ..)| pinned == key)
        })
    }

    fn set_wrapped(
        &mut self,
        index: usize,
        value: &Value,
        author: Author,
        task: &mut Task,
    ) -> Result<(), Refusal> {
        let key = self.metatype.features[index].key.clone();
        let native_key = key.strip_prefix('G').unwrap_or(&key);
        let property = self
            .main()
            .and_then(|main| main.properties.iter().find(|shown| shown.key == native_key));
        let mut choices =
            property.iter().flat_map(|shown| &shown.choices).map(|(choice, _)| choice);
        let prefixed = choices.find(|choice| is_same(&self.wrapped(choice), value));
        let value = prefixed.unwrap_or(value).clone();
        if author == Author::User && !self.is_valid(index, &self.wrapped(&value), task) {
            return Err(Refusal::unfit(
                &key,
                format!("{} is not valid at present", excerpt(&bare(&value))),
            ));
        }
        let outcome =
            self.change_main(task, |main, task| main.set(native_key, &value, &mut task.events));
        outcome.unwrap_or_else(|| Err(Refusal::Unknown(key.clone())))
    }

    /// A native value as expressions see it. A symbol cannot start with a digit.
    pub(super) fn wrapped(&self, value: &Value) -> Value {
        let (Value::Text(name) | Value::Symbol(name)) = value else { return value.clone() };
        let product = self.main().and_then(Native::product);
        let needs_prefix = name.starts_with(|first: char| first.is_ascii_digit());
        let prefix = product
            .filter(|_| needs_prefix)
            .map_or("", |product| product.database().value_prefix());
        symbol(&format!("{prefix}{name}"))
    }

    /// Works on the main article, if there is one, and draws the consequences.
    pub(super) fn change_main<T>(
        &mut self,
        task: &mut Task,
        change: impl FnOnce(&mut Native, &mut Task) -> T,
    ) -> Option<T> {
        let earlier = self.main()?.clone();
        let outcome = change(&mut self.latest.as_mut()?.1, task);
        self.pass_on(&earlier, task);
        self.settle(&self.values.clone(), Actions::Run, task);
        Some(outcome)
    }

    /// Brings the articles into line with the values, which were `before` until now.
    pub(super) fn settle(&mut self, before: &[Option<Value>], actions: Actions, task: &mut Task) {
        let metatype = self.metatype.clone();
        self.replace_main(&self.changed_since(before), task);
        for (index, feature) in metatype.features.iter().enumerate() {
            if matches!(feature.role, Role::Native) {
                let native =
                    self.main().and_then(|main| main.value(feature.key.strip_prefix('G')?));
                self.values[index] =
                    native.map(|value| self.wrapped(value)).or(feature.default.clone());
            }
        }
        self.mend_child_values(task);
        let changed = self.changed_since(before);
        self.arrange(&self.renewal(&changed), actions, task);
        if actions == Actions::Run {
            self.act_on_changes(&changed, task);
        }
    }

    fn changed_since(&self, before: &[Option<Value>]) -> Vec<usize> {
        (0..self.values.len()).filter(|&index| self.values[index] != before[index]).collect()
    }

    /// Another number is another article, which takes over the native values that it can.
    fn replace_main(&mut self, changed: &[usize], task: &mut Task) {
        let Some(position) = self.row else { return };
        let metatype = self.metatype.clone();
        let row = &metatype.articles[position];
        let mut main = match &self.latest {
            Some((earlier, _)) if *earlier == position => return,
            Some((_, old)) if old.number == row.number => old.clone(),
            latest => {
                let mut main = self.order.article(&row.number, &row.location, &mut task.events);
                let is_changed = |key: &String| {
                    changed.iter().any(|&index| metatype.features[index].key == *key)
                };
                let is_reset = |key: &str| {
                    let mut resets = metatype.resets.iter().filter(|(reset, _)| reset == key);
                    resets
                        .any(|(_, triggers)| triggers.is_empty() || triggers.iter().any(is_changed))
                };
                let values = latest.iter().flat_map(|(_, old)| old.values());
                main.inherit(values.filter(|(key, _)| !is_reset(key)).collect());
                main
            }
        };
        let pins = row.set.pins.iter().map(|(key, value, _)| (key.clone(), value.clone()));
        for (key, refusal) in main.restore(&pins.collect::<Vec<_>>()) {
            let place = row.set.pins.iter().find(|(pinned, ..)| *pinned == key);
            let place = place.map_or(&row.location, |(.., place)| place);
            task.report(place.warning(Code::BadParameter, refusal.to_string()));
        }
        self.latest = Some((position, main));
    }

    fn tell_adapted(&self, chosen: usize, before: &[Option<Value>], task: &mut Task) {
        if !self.metatype.is("ShowPolyPropFilterMsg") || self.metatype.is("HideFilterMsg") {
            return;
        }
        for index in self.changed_since(before).into_iter().filter(|index| *index != chosen) {
            let feature = &self.metatype.features[index];
            let is_silent = feature.has(Feature::ADAPTS_SILENTLY | Feature::INVISIBLE);
            if let Some(value) = self.values[index].as_ref().filter(|_| !is_silent) {
                let text = format!("{}: {}", self.label(&feature.key), self.label(&bare(value)));
                task.events.push(Event::Output { level: "MESSAGE".to_owned(), text });
            }
        }
    }
}

/// A value in the form of its property, and within its range.
fn admitted(feature: &Feature, value: &Value) -> Result<Value, String> {
    let of_length = match value {
        Value::Number(length) => {
            feature.lengths.iter().find(|(_, known)| is_close(*known, *length))
        }
        _ => None,
    };
    if let Some((symbol, _)) = of_length {
        return Ok(symbol.clone());
    } else if feature.selects() && bare(value) == UNDEFINED {
        return Ok(symbol(UNDEFINED));
    }
    let unfit = || format!("expected a {}, found {}", feature.form.name(), excerpt(&bare(value)));
    let value = feature.form.convert(value).ok_or_else(unfit)?;
    match (&feature.role, number(&value)) {
        (Role::Free(rows), Some(wanted)) => {
            let nearest = rows.first().map_or(wanted, |row| row.range.nearest(wanted));
            Ok(if feature.form == Form::Int { nearest.round() } else { nearest }.into())
        }
        (Role::Count(range), Some(count)) if range.nearest(count) != count => {
            let [least, most] = [range.minimum, range.maximum].map(Option::unwrap_or_default);
            Err(format!("{count} is not between {least} and {most}"))
        }
        _ => Ok(value),
    }
}
