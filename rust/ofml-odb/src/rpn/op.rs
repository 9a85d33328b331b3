//! The compiled form of an expression.

use std::fmt;

use ofml_scene::Value;

use super::Keyword;
use super::builtins::Builtin;

/// One step.
#[derive(Clone, Debug)]
pub(crate) enum Op {
    Push(Value),
    /// `$NAME`, or `${NAME:-default}`.
    Load(Variable, Option<Box<[Op]>>),
    /// `$0`
    Argument(usize),
    /// `argc`
    TakeArguments,
    Builtin(&'static Builtin),
    Keyword(Keyword),
    /// A function of the funcs table, by index.
    Call(usize),
    /// A name that nothing defines. It is an error only if it is reached.
    Unknown(Box<str>),
}

/// A parameter. `$P0` and `$M0` come from the `odbref` that called the block, if one did.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub name: Box<str>,
    pub passed: Option<Passed>,
}

/// An argument of an `odbref`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Passed {
    Parameter(usize),
    Material(usize),
}

impl Variable {
    pub fn new(name: &str) -> Self {
        let passed = match name.split_at_checked(1) {
            Some(("P", index)) => index.parse().ok().map(Passed::Parameter),
            Some(("M", index)) => index.parse().ok().map(Passed::Material),
            _ => None,
        };
        Self { name: name.into(), passed }
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
