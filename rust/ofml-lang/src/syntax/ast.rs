//! The syntax tree.
//!
//! Runs of left-associative operators and of `else if` are lists. So the nesting limit bounds the
//! depth of the tree, and with it every recursion over the tree, without bounding those runs.

use std::sync::Arc;

use super::{BinaryOp, UnaryOp};
use crate::{Symbol, Value};

/// A translation unit.
pub struct Unit {
    pub package: Vec<Symbol>,
    pub imports: Vec<Import>,
    pub declarations: Vec<Declaration>,
    /// The executable statements, in their order with the initializations.
    pub statements: Vec<Statement>,
    /// The number of tokens, as a measure of the memory the tree takes.
    pub size: usize,
}

pub struct Import {
    pub name: Name,
    pub is_wildcard: bool,
    pub line: u32,
}

/// A simple, qualified or fully qualified name.
#[derive(Clone)]
pub struct Name {
    pub is_absolute: bool,
    pub parts: Vec<Symbol>,
}

impl Name {
    /// The identifier, if the name is not qualified.
    pub fn simple(&self) -> Option<Symbol> {
        match self.parts[..] {
            [identifier] if !self.is_absolute => Some(identifier),
            _ => None,
        }
    }
}

impl From<Symbol> for Name {
    fn from(identifier: Symbol) -> Self {
        Self { is_absolute: false, parts: vec![identifier] }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Access {
    Public,
    Protected,
    #[default]
    Package,
    Private,
}

#[derive(Clone, Copy, Default)]
pub struct Modifiers {
    pub access: Access,
    pub is_final: bool,
    pub is_static: bool,
}

/// A definition in a module or a class.
pub struct Declaration {
    pub name: Symbol,
    pub modifiers: Modifiers,
    pub kind: Declared,
    pub line: u32,
}

pub enum Declared {
    Variable,
    Function(Arc<Function>),
    NativeFunction,
    Rule(Arc<Function>),
    Class(Arc<Class>),
}

#[derive(Default)]
pub struct Function {
    pub parameters: Vec<Symbol>,
    pub is_variadic: bool,
    pub body: Vec<Statement>,
    pub line: u32,
}

impl Function {
    /// Statements that initialize a module, a class or an instance.
    pub fn initializer(body: Vec<Statement>, line: u32) -> Arc<Self> {
        Arc::new(Self { body, line, ..Self::default() })
    }
}

pub struct Class {
    pub parent: Option<Name>,
    pub members: Vec<Declaration>,
    pub instance_initializer: Arc<Function>,
    pub static_initializer: Arc<Function>,
    pub line: u32,
}

pub struct Statement {
    pub kind: Stmt,
    pub line: u32,
}

pub enum Stmt {
    Expression(Expression),
    /// Variables of a compound statement.
    Variables {
        variables: Vec<Variable>,
        is_final: bool,
    },
    /// Gives a variable of the module or the class its first value.
    Initialize(Symbol, Expression),
    /// Loads an explicitly imported name.
    Import(Name),
    /// Runs the class-oriented initializers of a class.
    Class(Symbol),
    Block(Vec<Statement>),
    If {
        branches: Vec<(Expression, Statement)>,
        otherwise: Option<Box<Statement>>,
    },
    Switch {
        label: Option<Symbol>,
        subject: Expression,
        cases: Vec<Case>,
    },
    Loop {
        label: Option<Symbol>,
        head: Box<Loop>,
        body: Box<Statement>,
    },
    Break(Option<Symbol>),
    Continue(Option<Symbol>),
    Return(Option<Expression>),
    Throw(Expression),
    Try {
        body: Vec<Statement>,
        catches: Vec<Catch>,
    },
}

pub struct Variable {
    pub name: Symbol,
    pub value: Option<Expression>,
    pub line: u32,
}

pub enum Loop {
    /// Also `while`, which has only the test.
    For {
        start: Option<Expression>,
        test: Option<Expression>,
        step: Option<Expression>,
    },
    DoWhile(Expression),
    Foreach {
        variable: Name,
        sequence: Expression,
    },
}

pub struct Case {
    pub label: CaseLabel,
    pub body: Vec<Statement>,
}

pub enum CaseLabel {
    Value(Expression),
    Default,
    /// The grammar allows statements before the first label, though they never run.
    None,
}

pub struct Catch {
    pub class: Name,
    pub variable: Symbol,
    pub body: Vec<Statement>,
    pub line: u32,
}

pub struct Expression {
    pub kind: Expr,
    pub line: u32,
    /// Whether it contains an assignment, and so may change a local variable.
    pub assigns: bool,
}

type Operand = Box<Expression>;

pub enum Expr {
    Constant(Value),
    String(Vec<u8>),
    Vector(Vec<Expression>),
    List(Vec<Expression>),
    This,
    Name(Name),
    /// The symbol resolution operator, `$`.
    Resolve(Operand),
    Member(Operand, Symbol),
    /// `object.$(symbol)`.
    ResolveMember(Operand, Operand),
    /// A function without a name.
    Function(Arc<Function>),
    Index(Operand, Operand),
    Range {
        sequence: Operand,
        begin: Option<Operand>,
        end: Option<Operand>,
    },
    Call(Operand, Vec<Expression>),
    /// `++` and `--`.
    Step {
        target: Operand,
        by: i8,
        is_postfix: bool,
    },
    Unary(UnaryOp, Operand),
    /// `!!`, or `!` if negated.
    Test {
        operand: Operand,
        is_negated: bool,
    },
    /// Applied from left to right, each operator to the result so far.
    Binary(Operand, Vec<(BinaryOp, Expression)>),
    /// `||`, which stops at the first true operand, or `&&`, which stops at the first false one.
    Logical {
        operands: Vec<Expression>,
        stops_at: bool,
    },
    Conditional {
        test: Operand,
        then: Operand,
        otherwise: Operand,
    },
    Assign {
        target: Operand,
        op: Option<BinaryOp>,
        value: Operand,
    },
    Comma(Vec<Expression>),
}
