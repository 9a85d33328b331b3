//! Running actions and reactions on a state.

use std::cell::Cell;
use std::sync::Arc;

use indexmap::IndexSet;
use ofml_scene::{Code, Diagnostic, Location, excerpt};
use rust_decimal::Decimal;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::evaluate::{Parameter, Reader, distinct};
use super::{State, Trigger};
use crate::definition::{Definition, Link};
use crate::relation::ast::{Body, Statement, TableCall};
use crate::relation::{Relation, fault};
use crate::value::{VOID, Value, upper};

/// The most variant conditions, factors and messages of one step or price, together.
const MAX_NAMES: usize = 10_000;

/// Why a relation has failed, and the properties that it leaves in doubt.
type Failure = (Diagnostic, Vec<usize>);

/// What relations have found or asked for, beside changing values.
#[derive(Clone, Default)]
pub(crate) struct Findings {
    pub faults: Vec<Failure>,
    /// Unlike other relations, these do not run again in each step.
    pub failed_reactions: Vec<(Trigger, Failure)>,
    /// The constraints that are definitely not met.
    pub violated: Vec<Arc<Relation>>,
    /// Those that wait for a value.
    pub undecided: Vec<Arc<Relation>>,
    pub unsettled: Option<Diagnostic>,
    /// The ids of texts for the user.
    pub messages: IndexSet<String, FxBuildHasher>,
    pub is_aborted: bool,
    /// Variant conditions and their factors, in upper case.
    pub conditions: IndexSet<String, FxBuildHasher>,
    pub factors: FxHashMap<String, Decimal>,
}

impl Findings {
    pub fn all_faults(&self) -> impl Iterator<Item = &Failure> {
        self.failed_reactions.iter().map(|(_, failure)| failure).chain(&self.faults)
    }
}

/// One evaluation of relations.
pub(crate) struct Run<'a> {
    pub definition: &'a Definition,
    pub state: State,
    pub findings: Findings,
    pub steps: Cell<usize>,
    /// How many assignments have changed a value.
    pub changes: usize,
}

impl<'a> Run<'a> {
    /// Starts from what a state keeps between steps.
    pub fn new(definition: &'a Definition, state: State) -> Self {
        Self { definition, state, findings: Findings::default(), steps: Cell::new(0), changes: 0 }
    }

    pub fn reader<'r>(&'r self, link: &'r Link) -> Reader<'r> {
        let Self { definition, state, steps, .. } = self;
        Reader { definition, state, slots: &link.slots, steps }
    }

    /// Records that a relation has failed.
    pub fn fail(&mut self, link: &Link, fault: Diagnostic) {
        let doubted = match link.relation.usage.is_unknown {
            true => (0..self.state.slots.len()).collect(),
            false => link.written().collect(),
        };
        self.findings.faults.push((link.relation.blame(fault), doubted));
    }

    /// The truth of a condition. One that fails is undefined.
    pub fn test(&mut self, link: &Link) -> Option<bool> {
        let truth = match &link.relation.body {
            Ok(Body::Condition(condition)) => self.reader(link).truth(condition),
            Ok(_) => Ok(None),
            Err(fault) => Err(fault.clone()),
        };
        truth
            .map_err(|fault| self.findings.faults.push((link.relation.blame(fault), Vec::new())))
            .ok()?
    }

    /// Runs an action or a constraint, up to its first fault.
    pub fn execute(&mut self, link: &Link) {
        let outcome = match &link.relation.body {
            Ok(Body::Statements(all)) => all.iter().try_for_each(|own| self.statement(link, own)),
            Ok(Body::Constraint(constraint)) => self.constrain(link, constraint),
            Ok(Body::Condition(_)) => Ok(()),
            Err(fault) => Err(fault.clone()),
        };
        outcome.unwrap_or_else(|fault| self.fail(link, fault));
    }

    fn statement(&mut self, link: &Link, statement: &Statement) -> Result<(), Diagnostic> {
        let reader = self.reader(link);
        match statement {
            Statement::Default(name, _) if reader.property(*name).is_some() => {}
            Statement::Assign(name, value) | Statement::Default(name, value) => {
                if let Some((slot, value)) = link.slots[*name].zip(reader.value(value)?) {
                    self.assign(slot, &value)?;
                }
            }
            Statement::Condition(value) => {
                let value = reader.value(value)?;
                self.add_conditions(link, value.iter().flat_map(Value::members))?;
            }
            Statement::Factor { condition, factor } => {
                if let Some((condition, factor)) =
                    reader.value(condition)?.zip(reader.value(factor)?)
                {
                    let factor = factor.to_number().map_err(fault)?;
                    let name = upper(&self.name(link, &condition)?);
                    self.findings.factors.insert(name, factor);
                }
            }
            Statement::Derive(call) => self.derive(link, call)?,
            Statement::Visibility(name, condition) => {
                if let Some((slot, is_visible)) = link.slots[*name].zip(reader.truth(condition)?)
                    && self.state.slots[slot].is_valid
                {
                    self.state.slots[slot].is_hidden = !is_visible;
                }
            }
            Statement::Message(id) => {
                let id = reader.value(id)?.map(|id| self.name(link, &id)).transpose()?;
                self.findings.messages.extend(id);
            }
            Statement::Abort => self.findings.is_aborted = true,
            Statement::Block(all) => all.iter().try_for_each(|own| self.statement(link, own))?,
            Statement::If(condition, then) if reader.holds(condition)? => {
                self.statement(link, then)?;
            }
            Statement::If(..) => {}
        }
        Ok(())
    }

    fn add_conditions<'v>(
        &mut self,
        link: &Link,
        values: impl IntoIterator<Item = &'v Value>,
    ) -> Result<(), Diagnostic> {
        for value in values {
            let name = upper(&self.name(link, value)?);
            self.findings.conditions.extend((!name.is_empty()).then_some(name));
        }
        Ok(())
    }

    /// A value as a name for the findings to keep, if they have room.
    fn name(&self, link: &Link, value: &Value) -> Result<String, Diagnostic> {
        let Findings { conditions, factors, messages, .. } = &self.findings;
        if conditions.len() + factors.len() + messages.len() >= MAX_NAMES {
            let message =
                format!("there are more than {MAX_NAMES} variant conditions, factors and messages");
            return Err(Location::default().error(Code::Limit, message));
        }
        let name = value.to_string();
        self.reader(link).spend(name.len() / 4).map(|()| name)
    }

    /// Gives a property a value, and tells whether that is one that it can have. A single value is
    /// added to those of a multi-valued property.
    pub fn assign(&mut self, slot: usize, value: &Value) -> Result<bool, Diagnostic> {
        let (property, own) = (&self.definition.properties[slot], &mut self.state.slots[slot]);
        let new = match value {
            Value::Text(text)
                if **text == *VOID && (property.is_optional || property.is_multiple) =>
            {
                None
            }
            _ => {
                let value = match (value, &own.value) {
                    (Value::Set(_), _) if property.is_multiple => value.clone(),
                    (_, Some(old)) if property.is_multiple && old.matches(value) => old.clone(),
                    (_, old) if property.is_multiple => Value::Set(
                        old.iter().flat_map(Value::members).chain([value]).cloned().collect(),
                    ),
                    _ => property.convert(value).map_err(fault)?,
                };
                let Some(value) = property.admit(&value, &own.allowed) else { return Ok(false) };
                Some(value)
            }
        };
        self.changes += usize::from(own.value != new);
        (own.is_held, own.value) = (new.is_some(), new);
        Ok(true)
    }

    /// Appendix B.2.2.
    fn derive(&mut self, link: &Link, call: &TableCall) -> Result<(), Diagnostic> {
        let definition = self.definition;
        let (_, parameters) = self.reader(link).table(call)?;
        let table = definition.database.combinations.get(&call.table)?;
        let marked = parameters.iter().filter(|own| own.is_marked).count();
        let goes_by_marks =
            marked > 0 && marked < parameters.iter().filter(|own| !own.is_result).count();
        let is_output = |own: &&Parameter| match goes_by_marks {
            true => own.is_result || own.is_marked,
            false => own.value.is_none(),
        };
        let (outputs, inputs): (Vec<_>, Vec<_>) = parameters.iter().partition(is_output);
        let Some(keys) = Parameter::keys(inputs).filter(|keys| !keys.is_empty()) else {
            return Ok(());
        };
        let rows: Vec<_> = table.matching(&keys).collect();
        let found: Vec<_> = outputs.iter().map(|own| (own, distinct(&rows, own.column))).collect();
        if found.iter().any(|(own, values)| own.is_result && values.len() > 1 && rows.len() > 1) {
            return Err(fault(format!(
                "{} gives several variant conditions",
                excerpt(&call.table)
            )));
        }
        if found.iter().all(|(own, values)| own.is_result || values.len() == 1) {
            for (output, values) in found {
                match output.slot {
                    Some(slot) => drop(self.assign(slot, values[0])?),
                    None if output.is_result => self.add_conditions(link, values)?,
                    None => {}
                }
            }
        }
        Ok(())
    }
}
