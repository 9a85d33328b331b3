//! One article in one state.
//!
//! `change` takes a user's values and `settle` evaluates the relations, with `evaluate` for
//! expressions, `execute` for statements, `constrain` for constraints and `defaults` for what the
//! user has not chosen. `offer`, `describe` and `items` show the result.

mod change;
mod constrain;
mod defaults;
mod describe;
mod evaluate;
mod execute;
mod items;
mod offer;
mod settle;
mod state;
mod survey;

use std::sync::{Arc, OnceLock};

use ofml_scene::{Code, Diagnostic, Diagnostics, QualifiedName, excerpt};

pub use self::change::Rejection;
pub(crate) use self::change::{Wish, interpret};
use self::defaults::Occasion;
pub use self::describe::Feature;
pub(crate) use self::evaluate::{Parameter, Reader, distinct};
pub(crate) use self::execute::{Conditions, Failure, Findings, Run};
use self::items::Bill;
pub use self::items::Item;
pub use self::offer::{Group, Input, Offer};
pub(crate) use self::settle::Trigger;
pub(crate) use self::state::State;
pub use self::survey::{ChosenValue, Prospect, Trade};
use crate::definition::{Definition, Link, Role, Scope};
use crate::tables::Record;
use crate::tables::schema::article;
use crate::value::Value;
use crate::{Database, Mapping};

/// An article with values for its properties. A clone is cheap, and independent.
#[derive(Clone)]
pub struct Configuration {
    pub(crate) definition: Arc<Definition>,
    pub(crate) state: Arc<State>,
    pub(crate) findings: Arc<Findings>,
    bill: Arc<OnceLock<Bill>>,
    pub(crate) language: Arc<str>,
}

impl Configuration {
    pub(crate) fn new(definition: Definition, language: &str) -> Self {
        Self::start(Arc::new(definition), language.into()).0
    }

    /// The initial state, and how many steps that took.
    fn start(definition: Arc<Definition>, language: Arc<str>) -> (Self, usize) {
        let state = Arc::new(State::initial(&definition));
        let blank =
            Self { definition, state, findings: Arc::default(), bill: Arc::default(), language };
        blank.stepped(&[], Trigger::Creation)
    }

    /// The same article in its initial state.
    pub fn initial(&self) -> Self {
        Self::start(self.definition.clone(), self.language.clone()).0
    }

    /// An estimate of the bytes that it keeps in use, apart from its database.
    pub fn memory(&self) -> usize {
        self.definition.memory
    }

    /// The currency that its terms prefer.
    pub(crate) fn currency(&self) -> Option<&str> {
        self.definition.currency.as_deref()
    }

    /// What relations make of this state with these values, and how many steps that took.
    pub(crate) fn stepped(&self, wishes: &[Wish], trigger: Trigger) -> (Self, usize) {
        let mut run = self.run_with(wishes, trigger);
        run.step(trigger, true);
        // What a reaction has failed to assign stays wrong until it runs again.
        let lasting = self.findings.failed_reactions.iter().filter(|(cause, _)| *cause != trigger);
        run.findings.failed_reactions.extend(lasting.cloned());
        let next = Self {
            state: Arc::new(run.state),
            findings: Arc::new(run.findings),
            bill: Arc::default(),
            ..self.clone()
        };
        (next, run.steps.get())
    }

    fn run_with(&self, wishes: &[Wish], trigger: Trigger) -> Run<'_> {
        let mut run = Run::new(&self.definition, State::clone(&self.state));
        wishes.iter().for_each(|(slot, value)| run.state.impose(*slot, value.clone()));
        // Choosing the present value again is no change, and brings back no defaults.
        let is_unchanged = !wishes.is_empty() && wishes.iter().all(|wish| self.has(wish));
        let trigger = if is_unchanged { Trigger::Review } else { trigger };
        let decided = wishes.iter().map(|(slot, _)| *slot).collect();
        run.occasion = Occasion::new(trigger, &self.state, decided);
        run
    }

    /// The relations of a price or a tax that run in this state, in their order (section 3.2).
    pub(crate) fn running_links(&self, role: Role) -> Vec<&Link> {
        let Self { definition, state, .. } = self;
        let valued = (0..state.slots.len()).filter(|slot| state.value(*slot).is_some());
        let mut links = state.general_links(definition, role);
        links.extend(valued.clone().flat_map(|slot| definition.properties[slot].links.of(role)));
        links.extend(valued.flat_map(|slot| state.value_links(definition, slot, role)));
        links
    }

    /// Runs those on a copy, so that they cannot change the configuration.
    pub(crate) fn run_relations(&self, role: Role) -> Findings {
        let mut run = Run::new(&self.definition, State::clone(&self.state));
        self.running_links(role).into_iter().for_each(|link| run.execute(link));
        run.findings
    }

    /// The base article number, with its package.
    pub fn number(&self) -> &QualifiedName {
        &self.definition.number
    }

    /// The database that it comes from.
    pub fn database(&self) -> &Database {
        &self.definition.database
    }

    /// The class and the ODB block that show it.
    pub fn mapping(&self) -> Mapping {
        self.database().mapping(&self.number().base)
    }

    /// The names of its property classes.
    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.definition.classes.iter().map(|class| &*class.name)
    }

    /// Its short text, or else its number.
    pub fn text(&self) -> String {
        let (database, number) = (self.database(), &self.number().base);
        let id = database.articles.first(number).map(|row| row.text(article::SHORT_TEXT));
        let text = id.and_then(|id| database.texts.short.line(id, &self.language));
        text.unwrap_or_else(|| number.to_string())
    }

    /// The lines of its long text.
    pub fn long_text(&self) -> Vec<String> {
        let listing = self.database().listing(&self.number().base, &self.language);
        let mut lines = listing.map(|listing| listing.description).unwrap_or_default();
        if self.is_priced_on_request() {
            let is_german = self.language.starts_with("de");
            lines.push(if is_german { "Preis auf Anfrage" } else { "Price on request" }.to_owned());
        }
        lines
    }

    /// What the relations had to tell the user in the last step.
    pub fn messages(&self) -> Vec<String> {
        let text = |id: &String| self.database().texts.messages.lines(id, &self.language).join(" ");
        self.findings.messages.iter().map(text).filter(|text| !text.is_empty()).collect()
    }

    /// The faults of its data, and those of the relations in this state.
    pub fn diagnostics(&self) -> Diagnostics {
        let mut all = self.definition.diagnostics.clone();
        all.extend(self.findings.all_faults().map(|failure| failure.fault.clone()));
        all.extend(self.run_relations(Role::Tax).faults.into_iter().map(|failure| failure.fault));
        all.include(&self.bill().faults);
        self.items().iter().for_each(|item| all.include(&item.article.diagnostics()));
        all.extend(self.findings.unsettled.clone());
        all.extend(self.findings.violated.iter().map(|relation| {
            let message = format!("{} does not meet it", excerpt(&self.number().base));
            relation.blame(relation.location.warning(Code::BadRelation, message))
        }));
        all
    }

    /// Why it cannot be ordered yet, if it cannot: missing values and unmet constraints.
    pub fn open_points(&self) -> Vec<String> {
        let Findings { violated, undecided, unsettled, .. } = &*self.findings;
        let options = &self.database().options;
        let name = |slot: usize| &self.definition.properties[slot].name;
        let missing = self.missing_values().into_iter();
        let mut points: Vec<_> =
            missing.map(|slot| format!("{} needs a value", name(slot))).collect();
        if options.misses_valueless {
            points.extend(self.valueless().map(|slot| format!("{} has no value left", name(slot))));
        }
        points.extend(
            violated.iter().chain(undecided).map(|rule| format!("{} is not met", rule.name)),
        );
        points.extend(unsettled.iter().map(|fault| fault.message.clone()));
        if options.needs_price && self.price(1).is_none_or(|price| !price.is_complete()) {
            points.push("it has no price".to_owned());
        }
        for Item { article, .. } in self.items() {
            let number = &article.number().base;
            points.extend(article.open_points().iter().map(|point| format!("{number}: {point}")));
        }
        points
    }

    /// The obligatory properties of which preconditions have ruled out every value.
    fn valueless(&self) -> impl Iterator<Item = usize> {
        let properties = self.definition.properties.iter().zip(&self.state.slots).enumerate();
        properties.filter_map(|(index, (property, slot))| {
            let is_needed = property.scope == Scope::Configurable && !property.is_optional;
            (is_needed && slot.is_exhausted).then_some(index)
        })
    }

    /// The properties that must have a value and have none (section 2.15).
    pub(crate) fn missing_values(&self) -> Vec<usize> {
        let mut run = Run::new(&self.definition, State::clone(&self.state));
        let is_missing = |index: &usize| {
            let property = &self.definition.properties[*index];
            let slot = &self.state.slots[*index];
            let is_empty = slot.value.as_ref().is_none_or(|value| *value == Value::text(""));
            let mut selections = property.links.of(Role::Selection);
            (property.scope == Scope::Configurable && slot.is_valid && is_empty)
                && ((slot.value.is_none() && !property.is_optional)
                    || selections.any(|link| run.test(link) == Some(true)))
        };
        (0..self.state.slots.len()).filter(is_missing).collect()
    }

    /// Whether a property has the value in a field.
    pub(crate) fn has_value(
        &self,
        key: &str,
        record: Record<'_>,
        column: usize,
    ) -> Result<bool, Diagnostic> {
        let Some(slot) = self.definition.slot(key).filter(|at| self.state.slots[*at].is_valid)
        else {
            return Ok(false);
        };
        Ok(match (self.state.value(slot), record.text(column)) {
            (None, text) => text == crate::VOID,
            (Some(value), text) if text == crate::VOID => value.matches(&Value::text(text)),
            (Some(value), _) => {
                value.matches(&self.definition.properties[slot].value_in(record, column)?)
            }
        })
    }
}
