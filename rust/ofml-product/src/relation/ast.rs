//! Compiled relations.

use std::cmp::Ordering;

use wildmatch::WildMatch;

use super::functions::Function;
use crate::value::Value;

/// The place of a property's name in its relation's [`Usage`](super::Usage).
pub(crate) type Name = usize;

pub(crate) enum Body {
    Condition(Expression),
    Statements(Vec<Statement>),
    Constraint(Constraint),
}

pub(crate) enum Expression {
    Constant(Value),
    Property(Name),
    /// `$BAN`
    ArticleNumber,
    /// `$VARCOND`: the variant conditions that have been set so far.
    Conditions,
    /// `SPECIFIED $VARCOND`
    HasConditions,
    /// SAP's `TYPE_OF`: whether the article has a property class.
    HasClass(String),
    /// Operators of one precedence, from left to right.
    Arithmetic(Box<Self>, Vec<(Operator, Self)>),
    Call(&'static Function, Vec<Self>),
    Truth(bool),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
    Compare(Box<Self>, Comparison, Box<Self>),
    In(Box<Self>, Vec<Member>),
    Specified(Name),
    Table(TableCall),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// SAP's `||`
    Join,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    pub fn holds(self, left: &Value, right: &Value) -> Result<bool, String> {
        let test = match self {
            Self::Equal => return Ok(left.matches(right)),
            Self::Unequal => return Ok(!left.matches(right)),
            Self::Less => Ordering::is_lt,
            Self::AtMost => Ordering::is_le,
            Self::Greater => Ordering::is_gt,
            Self::AtLeast => Ordering::is_ge,
        };
        left.compare(right).map(test)
    }
}

/// One entry of the list after `IN`.
pub(crate) enum Member {
    Compared(Comparison, Expression),
    Between(Expression, Expression),
    Pattern(WildMatch),
}

pub(crate) struct TableCall {
    pub table: String,
    pub arguments: Vec<Argument>,
}

pub(crate) struct Argument {
    pub column: String,
    /// `None` for a variable that takes a result: `$VARCOND` or `$FAN`.
    pub value: Option<Expression>,
    /// Whether it is written with `$SELF.`, which asks for its value to be derived.
    pub is_marked: bool,
}

pub(crate) enum Statement {
    Assign(Name, Expression),
    /// SAP's `?=`, which assigns only where there is no value.
    Default(Name, Expression),
    /// SAP's `$SET_DEFAULT`
    SetDefault(Name, Expression),
    /// SAP's `$DEL_DEFAULT`
    DeleteDefault(Name, Expression),
    /// `$VARCOND = ...`
    Condition(Expression),
    Factor {
        condition: Expression,
        factor: Expression,
    },
    Derive(TableCall),
    Visibility(Name, Expression),
    Tax {
        kind: Expression,
        category: Expression,
    },
    Message(Expression),
    Abort,
    Block(Vec<Self>),
    If(Expression, Box<Self>),
}

#[derive(Default)]
pub(crate) struct Constraint {
    /// The property classes that the article must have.
    pub classes: Vec<String>,
    pub condition: Option<Expression>,
    /// Each with the condition after its `IF`.
    pub restrictions: Vec<(Expression, Option<Expression>)>,
    pub inferences: Vec<Name>,
}
