//! What each statement reads and writes, so that the reach of a fault can be told.

use super::ast::{Body, Expression, Member, Name, Statement, TableCall};

/// Each statement of a block gets a copy of the names in the block's condition. With more of them,
/// the block counts as one statement.
const MAX_COPIED_GUARDS: usize = 16;

/// One assignment, or one effect on the price.
#[derive(Default)]
pub(crate) struct Flow {
    /// The place of its statement in the relation.
    pub statement: usize,
    /// The properties in its values and in the conditions around it.
    pub reads: Vec<Name>,
    pub writes: Vec<Name>,
    pub manner: Manner,
    /// Whether it is a table call, whose results are among its arguments.
    pub is_call: bool,
}

/// How a [`Flow`] takes effect.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Manner {
    /// It may assign.
    #[default]
    Possibly,
    /// It assigns a constant whenever it runs, so the value before it does not matter.
    Always,
    /// It may assign where there is no value.
    WhereVoid,
    /// It sets a variant condition or a factor.
    Price,
}

/// The flows of a relation that has so many names, and assigns those that are `written`.
pub(super) fn of(body: &Body, names: usize, written: &[Name]) -> Vec<Flow> {
    let mut flows = Vec::new();
    match body {
        Body::Condition(_) => {}
        Body::Constraint(_) => flows.push(opaque(names, written)),
        Body::Statements(statements) => {
            for (place, statement) in statements.iter().enumerate() {
                collect(statement, place, None, &mut flows);
            }
        }
    }
    flows
}

/// The flow of a text of which no more is known than its names.
pub(super) fn opaque(names: usize, written: &[Name]) -> Flow {
    Flow { reads: (0..names).collect(), writes: written.to_vec(), ..Flow::default() }
}

/// `guards` are the names in the conditions around the statement, if there are any conditions.
fn collect(statement: &Statement, place: usize, guards: Option<&[Name]>, flows: &mut Vec<Flow>) {
    let mut reads = guards.unwrap_or_default().to_vec();
    let (writes, manner) = match statement {
        Statement::Assign(name, Expression::Constant(_)) if guards.is_none() => {
            (vec![*name], Manner::Always)
        }
        Statement::Assign(name, value)
        | Statement::Default(name, value)
        | Statement::SetDefault(name, value)
        | Statement::DeleteDefault(name, value) => {
            value.add_names(&mut reads);
            (vec![*name], Manner::Possibly)
        }
        Statement::Condition(value) => {
            value.add_names(&mut reads);
            (Vec::new(), Manner::Price)
        }
        Statement::Factor { condition, factor } => {
            condition.add_names(&mut reads);
            factor.add_names(&mut reads);
            (Vec::new(), Manner::Price)
        }
        Statement::Derive(call) => {
            call.add_names(&mut reads);
            if call.arguments.iter().any(|argument| argument.value.is_none()) {
                let priced = Flow { statement: place, manner: Manner::Price, ..Flow::default() };
                flows.push(Flow { reads: reads.clone(), ..priced });
            }
            let manner = if call.goes_by_marks() { Manner::Possibly } else { Manner::WhereVoid };
            (call.outputs().collect(), manner)
        }
        Statement::Block(statements) => {
            return statements.iter().for_each(|inner| collect(inner, place, guards, flows));
        }
        Statement::If(condition, then) => {
            condition.add_names(&mut reads);
            reads.sort_unstable();
            reads.dedup();
            if reads.len() <= MAX_COPIED_GUARDS {
                return collect(then, place, Some(&reads), flows);
            }
            let mut inner = Vec::new();
            collect(then, place, Some(&[]), &mut inner);
            reads.extend(inner.iter().flat_map(|flow| &flow.reads));
            let is_priced = inner.iter().any(|flow| flow.manner == Manner::Price);
            let writes = inner.into_iter().flat_map(|flow| flow.writes).collect();
            (writes, if is_priced { Manner::Price } else { Manner::Possibly })
        }
        Statement::Visibility(..)
        | Statement::Message(_)
        | Statement::Tax { .. }
        | Statement::Abort => return,
    };
    let is_call = matches!(statement, Statement::Derive(_));
    flows.push(Flow { statement: place, reads, writes, manner, is_call });
}

impl Expression {
    fn add_names(&self, names: &mut Vec<Name>) {
        match self {
            Self::Property(name) | Self::Specified(name) => names.push(*name),
            Self::Constant(_)
            | Self::ArticleNumber
            | Self::Conditions
            | Self::HasConditions
            | Self::HasClass(_)
            | Self::Truth(_) => {}
            Self::Arithmetic(first, rest) => {
                first.add_names(names);
                rest.iter().for_each(|(_, operand)| operand.add_names(names));
            }
            Self::Call(_, operands) | Self::All(operands) | Self::Any(operands) => {
                operands.iter().for_each(|operand| operand.add_names(names));
            }
            Self::Not(inner) => inner.add_names(names),
            Self::Compare(left, _, right) => {
                left.add_names(names);
                right.add_names(names);
            }
            Self::In(left, members) => {
                left.add_names(names);
                for member in members {
                    match member {
                        Member::Compared(_, value) => value.add_names(names),
                        Member::Between(low, high) => {
                            low.add_names(names);
                            high.add_names(names);
                        }
                        Member::Pattern(_) => {}
                    }
                }
            }
            Self::Table(call) => call.add_names(names),
        }
    }
}

impl TableCall {
    fn add_names(&self, names: &mut Vec<Name>) {
        let values = self.arguments.iter().filter_map(|argument| argument.value.as_ref());
        values.for_each(|value| value.add_names(names));
    }

    /// Whether `$SELF.` tells the results from the keys. If all or none have it, the results are
    /// the arguments without a value (appendix B.2.2).
    pub fn goes_by_marks(&self) -> bool {
        let mut plain = self.arguments.iter().filter(|argument| argument.value.is_some());
        plain.clone().any(|argument| argument.is_marked)
            && plain.any(|argument| !argument.is_marked)
    }

    /// The properties that it may assign as a statement.
    pub fn outputs(&self) -> impl Iterator<Item = Name> {
        let goes_by_marks = self.goes_by_marks();
        self.arguments.iter().filter_map(move |argument| match argument.value {
            Some(Expression::Property(name)) if argument.is_marked || !goes_by_marks => Some(name),
            _ => None,
        })
    }
}
