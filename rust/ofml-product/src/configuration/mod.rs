//! One article in one state.
//!
//! `change` takes a user's values and `settle` evaluates the relations, with `evaluate` for
//! expressions, `execute` for statements and `constrain` for constraints. `offer` and `describe`
//! show the result.

mod change;
mod constrain;
mod describe;
mod evaluate;
mod execute;
mod offer;
mod settle;
mod state;

use std::sync::Arc;

use ofml_scene::{Code, Diagnostic, Diagnostics, QualifiedName, excerpt};

pub use self::change::Rejection;
pub(crate) use self::change::{Wish, interpret};
pub use self::describe::Feature;
pub(crate) use self::evaluate::{Parameter, Reader, distinct};
pub(crate) use self::execute::{Findings, Run};
pub use self::offer::{Input, Offer};
pub(crate) use self::settle::Trigger;
pub(crate) use self::state::State;
use crate::definition::{Definition, Role, Scope};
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
    pub(crate) language: Arc<str>,
}

impl Configuration {
    pub(crate) fn new(definition: Definition, language: &str) -> Self {
        Self::start(Arc::new(definition), language.into())
    }

    fn start(definition: Arc<Definition>, language: Arc<str>) -> Self {
        let state = Arc::new(State::initial(&definition));
        let blank = Self { definition, state, findings: Arc::default(), language };
        blank.stepped(State::clone(&blank.state), Trigger::Creation).0
    }

    /// The same article in its initial state.
    pub fn initial(&self) -> Self {
        Self::start(self.definition.clone(), self.language.clone())
    }

    /// An estimate of the bytes that it keeps in use, apart from its database.
    pub fn memory(&self) -> usize {
        self.definition.memory
    }

    /// The currency that its terms prefer.
    pub(crate) fn currency(&self) -> Option<&str> {
        self.definition.currency.as_deref()
    }

    /// What relations make of a state, and how many steps that took.
    pub(crate) fn stepped(&self, state: State, trigger: Trigger) -> (Self, usize) {
        let mut run = Run::new(&self.definition, state);
        run.step(trigger);
        // What a reaction has failed to assign stays wrong until it runs again.
        let lasting = self.findings.failed_reactions.iter().filter(|(own, _)| *own != trigger);
        run.findings.failed_reactions.extend(lasting.cloned());
        let (state, findings) = (Arc::new(run.state), Arc::new(run.findings));
        (Self { state, findings, ..self.clone() }, run.steps.get())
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
        listing.map(|listing| listing.description).unwrap_or_default()
    }

    /// What the relations had to tell the user in the last step.
    pub fn messages(&self) -> Vec<String> {
        let text = |id: &String| self.database().texts.messages.lines(id, &self.language).join(" ");
        self.findings.messages.iter().map(text).filter(|text| !text.is_empty()).collect()
    }

    /// The faults of its data, and those of the relations in this state.
    pub fn diagnostics(&self) -> Diagnostics {
        let mut all = self.definition.diagnostics.clone();
        all.extend(self.findings.all_faults().map(|(fault, _)| fault.clone()));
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
        let missing = self.missing_values().into_iter();
        let missing =
            missing.map(|at| format!("{} needs a value", self.definition.properties[at].name));
        let unmet = violated.iter().chain(undecided).map(|own| format!("{} is not met", own.name));
        let stopped = unsettled.iter().map(|fault: &Diagnostic| fault.message.clone());
        missing.chain(unmet).chain(stopped).collect()
    }

    /// The properties that must have a value and have none (section 2.15).
    pub(crate) fn missing_values(&self) -> Vec<usize> {
        let mut run = Run::new(&self.definition, State::clone(&self.state));
        let is_missing = |at: &usize| {
            let (property, slot) = (&self.definition.properties[*at], &self.state.slots[*at]);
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
            (Some(own), text) if text == crate::VOID => own.matches(&Value::text(text)),
            (Some(own), _) => {
                own.matches(&self.definition.properties[slot].value_in(record, column)?)
            }
        })
    }
}
