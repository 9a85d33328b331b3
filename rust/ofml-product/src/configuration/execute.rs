//! Running actions and reactions on a state.

use std::cell::Cell;
use std::ops::RangeInclusive;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use ofml_scene::{Code, Diagnostic, Location, excerpt};
use rust_decimal::Decimal;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::defaults::Occasion;
use super::evaluate::{Parameter, Reader, distinct};
use super::{State, Trigger};
use crate::definition::{Definition, Link, Role};
use crate::relation::ast::{Body, Statement, TableCall};
use crate::relation::{Manner, Relation, fault};
use crate::value::{VOID, Value, upper};

/// The most variant conditions, factors and messages of one step or price, together.
const MAX_NAMES: usize = 10_000;

/// Variant conditions in upper case, in the order they were set.
pub(crate) type Conditions = IndexSet<String, FxBuildHasher>;

/// Why a relation has failed, and what that leaves in doubt.
#[derive(Clone)]
pub(crate) struct Failure {
    pub fault: Diagnostic,
    /// The properties that might have had other values.
    pub doubted: Vec<usize>,
    /// Whether a variant condition or a factor might have been another.
    pub reaches_price: bool,
}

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
    pub conditions: Conditions,
    /// By variant condition.
    pub factors: FxHashMap<String, Decimal>,
    /// By the kind of tax.
    pub tax_categories: IndexMap<String, String, FxBuildHasher>,
    /// What relations have made the defaults of restrictable properties; `None` for "none".
    pub defaults: FxHashMap<usize, Option<Value>>,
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
    pub occasion: Occasion,
    /// The variant conditions that the running relation has set factors for.
    factored: FxHashSet<String>,
}

impl<'a> Run<'a> {
    /// Starts from what a state keeps between steps.
    pub fn new(definition: &'a Definition, state: State) -> Self {
        Self {
            definition,
            occasion: Occasion::new(Trigger::Review, &state, Vec::new()),
            state,
            findings: Findings::default(),
            steps: Cell::new(0),
            changes: 0,
            factored: FxHashSet::default(),
        }
    }

    pub fn reader<'r>(&'r self, link: &'r Link) -> Reader<'r> {
        let Self { definition, state, steps, findings, .. } = self;
        let Link { slots, inherited, .. } = link;
        Reader { definition, state, slots, inherited, conditions: &findings.conditions, steps }
    }

    /// Records that a relation has not run these statements as it should.
    fn fail(&mut self, link: &Link, statements: RangeInclusive<usize>, fault: Diagnostic) {
        let Relation { usage, body, .. } = &*link.relation;
        let start = usage.flows.partition_point(|flow| flow.statement < *statements.start());
        let mut lost =
            usage.flows[start..].iter().take_while(|flow| statements.contains(&flow.statement));
        let doubted = if usage.is_unknown {
            (0..self.state.slots.len()).collect()
        } else {
            lost.clone().flat_map(|flow| self.definition.targets(link, flow)).collect()
        };
        let reaches_price = link.role == Role::Price
            && (body.is_err() || lost.any(|flow| flow.manner == Manner::Price));
        let fault = link.relation.blame(fault);
        self.findings.faults.push(Failure { fault, doubted, reaches_price });
    }

    /// The truth of a condition. One that fails is undefined.
    pub fn test(&mut self, link: &Link) -> Option<bool> {
        let truth = match &link.relation.body {
            Ok(Body::Condition(condition)) => self.reader(link).truth(condition),
            Ok(_) => Ok(None),
            Err(fault) => Err(fault.clone()),
        };
        truth.unwrap_or_else(|fault| {
            let fault = link.relation.blame(fault);
            self.findings.faults.push(Failure { fault, doubted: Vec::new(), reaches_price: false });
            None
        })
    }

    /// Runs an action or a constraint, up to its first fault. A table that is missing is no fault
    /// of the relation, so it costs only the statement that calls it.
    pub fn execute(&mut self, link: &Link) {
        self.factored.clear();
        match &link.relation.body {
            Ok(Body::Statements(statements)) => {
                for (place, statement) in statements.iter().enumerate() {
                    match self.statement(link, statement) {
                        Ok(()) => {}
                        Err(fault) if fault.code == Code::MissingTable => {
                            self.fail(link, place..=place, fault);
                        }
                        Err(fault) => return self.fail(link, place..=usize::MAX, fault),
                    }
                }
            }
            Ok(Body::Constraint(constraint)) => {
                let outcome = self.constrain(link, constraint);
                outcome.unwrap_or_else(|fault| self.fail(link, 0..=0, fault));
            }
            Ok(Body::Condition(_)) => {}
            Err(fault) => self.fail(link, 0..=0, fault.clone()),
        }
    }

    fn statement(&mut self, link: &Link, statement: &Statement) -> Result<(), Diagnostic> {
        let reader = self.reader(link);
        match statement {
            Statement::Default(name, _) if reader.property(*name).is_some() => {}
            Statement::Assign(name, value) | Statement::Default(name, value) => {
                if let Some((slot, value)) = link.slots[*name].zip(reader.value(value)?) {
                    self.assign(slot, &value).map_err(fault)?;
                }
            }
            Statement::SetDefault(name, value) => {
                if let Some((slot, value)) = link.slots[*name].zip(reader.value(value)?) {
                    self.set_default(slot, value).map_err(fault)?;
                }
            }
            Statement::DeleteDefault(name, value) => {
                if let Some((slot, value)) = link.slots[*name].zip(reader.value(value)?) {
                    self.delete_default(slot, &value);
                }
            }
            Statement::Tax { kind, category } => {
                if let Some((kind, category)) = reader.value(kind)?.zip(reader.value(category)?) {
                    let kind = upper(&self.name(link, &kind)?);
                    self.findings.tax_categories.insert(kind, category.to_string());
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
                    self.set_factor(name, factor)?;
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
            Statement::Block(all) => {
                all.iter().try_for_each(|inner| self.statement(link, inner))?;
            }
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
            if !name.is_empty() {
                self.findings.conditions.insert(name);
            }
        }
        Ok(())
    }

    /// A value as a name for the findings to keep, if they have room.
    fn name(&self, link: &Link, value: &Value) -> Result<String, Diagnostic> {
        let Findings { conditions, factors, messages, tax_categories, .. } = &self.findings;
        if conditions.len() + factors.len() + messages.len() + tax_categories.len() >= MAX_NAMES {
            let message =
                format!("there are more than {MAX_NAMES} variant conditions, factors and messages");
            return Err(Location::default().error(Code::Limit, message));
        }
        let name = value.to_string();
        self.reader(link).spend(name.len() / 4).map(|()| name)
    }

    fn set_factor(&mut self, condition: String, mut factor: Decimal) -> Result<(), Diagnostic> {
        if self.definition.database.options.multiplies_factors
            && !self.factored.insert(condition.clone())
        {
            let product = self.findings.factors[&condition].checked_mul(factor);
            factor = product.ok_or_else(|| fault("a factor is too large"))?;
        }
        self.findings.factors.insert(condition, factor);
        Ok(())
    }

    /// Gives a property a value, and tells whether that is one that it can have. A single value is
    /// added to those of a multi-valued property.
    pub fn assign(&mut self, index: usize, value: &Value) -> Result<bool, String> {
        let property = &self.definition.properties[index];
        let slot = &mut self.state.slots[index];
        let new = match value {
            Value::Text(text)
                if **text == *VOID && (property.is_optional || property.is_multiple) =>
            {
                None
            }
            _ => {
                let value = match (value, &slot.value) {
                    (Value::Set(_), _) if property.is_multiple => value.clone(),
                    (_, Some(old)) if property.is_multiple && old.matches(value) => old.clone(),
                    (_, old) if property.is_multiple => Value::Set(
                        old.iter().flat_map(Value::members).chain([value]).cloned().collect(),
                    ),
                    _ => property.convert(value)?,
                };
                let Some(value) = property.admit(&value, &slot.allowed) else { return Ok(false) };
                Some(value)
            }
        };
        self.changes += usize::from(slot.value != new);
        slot.is_held = new.is_some();
        slot.value = new;
        Ok(true)
    }

    /// Appendix B.2.2.
    fn derive(&mut self, link: &Link, call: &TableCall) -> Result<(), Diagnostic> {
        let table = match self.definition.database.combinations.get(&call.table) {
            Ok(table) => table,
            Err(cause) => return self.do_without_table(link, call, cause),
        };
        let (_, parameters) = self.reader(link).table(call)?;
        let goes_by_marks = call.goes_by_marks();
        let (outputs, inputs): (Vec<_>, Vec<_>) = parameters.iter().partition(|parameter| {
            let is_asked =
                if goes_by_marks { parameter.is_marked } else { parameter.value.is_none() };
            parameter.is_result || is_asked
        });
        let Some(keys) = Parameter::keys(inputs).filter(|keys| !keys.is_empty()) else {
            return Ok(());
        };
        let rows: Vec<_> = table.matching(&keys).collect();
        let found: Vec<_> =
            outputs.iter().map(|output| (output, distinct(&rows, output.column))).collect();
        if rows.len() > 1
            && found.iter().any(|(output, values)| output.is_result && values.len() > 1)
        {
            return Err(fault(format!(
                "{} gives several variant conditions",
                excerpt(&call.table)
            )));
        }
        if found.iter().all(|(output, values)| output.is_result || values.len() == 1) {
            for (output, values) in found {
                match output.slot {
                    Some(slot) => drop(self.assign(slot, values[0]).map_err(fault)?),
                    None if output.is_result => self.add_conditions(link, values)?,
                    None => {}
                }
            }
        }
        Ok(())
    }

    /// Without a table, the arguments that would have been its results are in doubt.
    fn do_without_table(
        &mut self,
        link: &Link,
        call: &TableCall,
        cause: Diagnostic,
    ) -> Result<(), Diagnostic> {
        self.reader(link).spend(cause.message.len())?;
        let goes_by_marks = call.goes_by_marks();
        let outputs = call.outputs().filter_map(|name| link.slots[name]);
        let doubted =
            outputs.filter(|slot| goes_by_marks || self.state.value(*slot).is_none()).collect();
        let reaches_price = link.role == Role::Price
            && call.arguments.iter().any(|argument| argument.value.is_none());
        self.findings.faults.push(Failure {
            fault: link.relation.blame(cause),
            doubted,
            reaches_price,
        });
        Ok(())
    }
}
