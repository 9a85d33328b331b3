//! The values of expressions, in the three-valued logic of OCD appendix A. `None` is "undefined".

use std::borrow::Cow;
use std::cell::Cell;

use ofml_scene::{Code, Diagnostic, Location, excerpt};

use super::{Conditions, State};
use crate::definition::Definition;
use crate::relation::ast::{Comparison, Expression, Member, Name, TableCall};
use crate::relation::fault;
use crate::tables::Combination;
use crate::value::{Value, upper};

/// The most expressions and table rows that one configuration step or one price may look at.
pub(crate) const MAX_STEPS: usize = 20_000_000;

pub(crate) type Evaluated<T> = Result<Option<T>, Diagnostic>;

/// One relation's view of a state.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub definition: &'a Definition,
    pub state: &'a State,
    pub slots: &'a [Option<usize>],
    /// For each name, the value that an ancestor of the article has; or empty.
    pub inherited: &'a [Option<Value>],
    /// The variant conditions that have been set so far.
    pub conditions: &'a Conditions,
    pub steps: &'a Cell<usize>,
}

/// An argument of a table call, with its column and its present value.
pub(crate) struct Parameter {
    pub column: usize,
    pub value: Option<Value>,
    /// The article's property, if the argument is just that.
    pub slot: Option<usize>,
    pub is_marked: bool,
    /// Whether it is `$VARCOND` or `$FAN`.
    pub is_result: bool,
}

impl Parameter {
    /// The columns and values of parameters, unless one of them has no value.
    pub fn keys<'a>(all: impl IntoIterator<Item = &'a Self>) -> Option<Vec<(usize, Value)>> {
        all.into_iter().map(|key| Some((key.column, key.value.clone()?))).collect()
    }
}

impl<'a> Reader<'a> {
    pub fn spend(self, steps: usize) -> Result<(), Diagnostic> {
        self.steps.set(self.steps.get().saturating_add(steps));
        let message = || format!("the relations take more than {MAX_STEPS} steps");
        let is_within = self.steps.get() <= MAX_STEPS;
        is_within.then_some(()).ok_or_else(|| Location::default().error(Code::Limit, message()))
    }

    pub fn property(self, name: Name) -> Option<&'a Value> {
        match self.slots[name] {
            Some(slot) => self.state.value(slot),
            None => self.inherited.get(name)?.as_ref(),
        }
    }

    /// The article's property that an expression consists of.
    pub fn slot(self, expression: &Expression) -> Option<usize> {
        if let Expression::Property(name) = expression { self.slots[*name] } else { None }
    }

    pub fn value(self, expression: &Expression) -> Evaluated<Value> {
        self.spend(1)?;
        match expression {
            Expression::Constant(value) => Ok(Some(value.clone())),
            Expression::Property(name) => Ok(self.property(*name).cloned()),
            Expression::ArticleNumber => Ok(Some(Value::Text(self.definition.number.base.clone()))),
            Expression::Conditions => {
                self.spend(self.conditions.len())?;
                let names = self.conditions.iter().map(|name| Value::text(&**name));
                Ok((!self.conditions.is_empty()).then(|| Value::Set(names.collect())))
            }
            Expression::Arithmetic(first, rest) => {
                rest.iter().try_fold(self.value(first)?, |left, (operator, right)| {
                    let operands = left.zip(self.value(right)?);
                    operands
                        .map(|(left, right)| operator.apply(&left, &right))
                        .transpose()
                        .map_err(fault)
                })
            }
            Expression::Call(function, arguments) => {
                let values: Evaluated<Vec<_>> =
                    arguments.iter().map(|argument| self.value(argument)).collect();
                let result = values?.map(|values| (function.apply)(&values)).transpose();
                result.map_err(|cause| fault(format!("{}: {cause}", function.name)))
            }
            _ => Err(fault("expected a value, found a condition")),
        }
    }

    /// Like [`value`](Self::value), without a copy of what most comparisons compare.
    fn operand<'e>(self, expression: &'e Expression) -> Evaluated<Cow<'e, Value>>
    where
        'a: 'e,
    {
        match expression {
            Expression::Constant(value) => Ok(Some(Cow::Borrowed(value))),
            Expression::Property(name) => Ok(self.property(*name).map(Cow::Borrowed)),
            _ => Ok(self.value(expression)?.map(Cow::Owned)),
        }
    }

    pub fn truth(self, expression: &Expression) -> Evaluated<bool> {
        self.spend(1)?;
        match expression {
            Expression::Truth(truth) => Ok(Some(*truth)),
            Expression::Not(inner) => Ok(self.truth(inner)?.map(|truth| !truth)),
            Expression::All(operands) => {
                decide(false, operands.iter().map(|term| self.truth(term)))
            }
            Expression::Any(operands) => decide(true, operands.iter().map(|term| self.truth(term))),
            Expression::Specified(name) => Ok(Some(self.property(*name).is_some())),
            Expression::HasConditions => Ok(Some(!self.conditions.is_empty())),
            Expression::HasClass(name) => Ok(Some(self.definition.has_class(name))),
            Expression::Compare(left, comparison, right) => match self.operand(left)? {
                Some(left) => self.compare(&left, *comparison, right),
                None => Ok(None),
            },
            Expression::In(left, members) => match self.operand(left)? {
                Some(left) => self.is_among(&left, members),
                None => Ok(None),
            },
            Expression::Table(call) => {
                let (table, parameters) = self.table(call)?;
                Ok(Parameter::keys(&parameters).map(|keys| table.matching(&keys).count() == 1))
            }
            _ => Err(fault("expected a condition, found a value")),
        }
    }

    /// Whether a condition is definitely true, as `IF` needs it to be.
    pub fn holds(self, condition: &Expression) -> Result<bool, Diagnostic> {
        Ok(self.truth(condition)? == Some(true))
    }

    fn compare(self, left: &Value, comparison: Comparison, right: &Expression) -> Evaluated<bool> {
        self.operand(right)?.map(|right| comparison.holds(left, &right)).transpose().map_err(fault)
    }

    pub fn is_among(self, value: &Value, members: &[Member]) -> Evaluated<bool> {
        self.spend(members.len())?;
        let test = |member: &Member| match member {
            Member::Compared(comparison, other) => self.compare(value, *comparison, other),
            Member::Between(low, high) => {
                let ends = [(Comparison::AtLeast, low), (Comparison::AtMost, high)];
                decide(false, ends.into_iter().map(|(how, end)| self.compare(value, how, end)))
            }
            Member::Pattern(pattern) => {
                let fits = |member: &Value| pattern.matches(&upper(&member.to_string()));
                Ok(Some(value.members().iter().any(fits)))
            }
        };
        decide(true, members.iter().map(test))
    }

    pub fn table(self, call: &TableCall) -> Result<(&'a Combination, Vec<Parameter>), Diagnostic> {
        let table = self.definition.database.combinations.get(&call.table)?;
        self.spend(table.size())?;
        let parameters = call.arguments.iter().map(|argument| {
            let name = &argument.column;
            let given = argument.value.as_ref();
            let lacking =
                || fault(format!("the table {} has no column {}", call.table, excerpt(name)));
            let parameter = Parameter {
                column: table.column(name).ok_or_else(lacking)?,
                value: given.map(|given| self.value(given)).transpose()?.flatten(),
                slot: given.and_then(|given| self.slot(given)),
                is_marked: argument.is_marked,
                is_result: given.is_none(),
            };
            let is_numeric = |slot: usize| self.definition.properties[slot].is_numeric();
            if parameter.slot.is_some_and(is_numeric)
                || matches!(parameter.value, Some(Value::Number(_)))
            {
                table.check_numbers(parameter.column)?;
            }
            Ok(parameter)
        });
        Ok((table, parameters.collect::<Result<_, Diagnostic>>()?))
    }
}

/// `OR` for a `decisive` of true, and `AND` for false: one such operand decides, whatever the others are.
fn decide(decisive: bool, operands: impl Iterator<Item = Evaluated<bool>>) -> Evaluated<bool> {
    let mut result = Some(!decisive);
    for operand in operands {
        match operand? {
            Some(truth) if truth == decisive => return Ok(Some(decisive)),
            Some(_) => {}
            None => result = None,
        }
    }
    Ok(result)
}

/// The different values that rows have in a column.
pub(crate) fn distinct<'a>(
    rows: &[impl Fn(usize) -> &'a [Value]],
    column: usize,
) -> Vec<&'a Value> {
    let mut values: Vec<_> = rows.iter().flat_map(|cell| cell(column)).collect();
    values.sort_by_cached_key(ToString::to_string);
    values.dedup_by(|a, b| a.matches(b));
    values
}
