//! What is known about a block before it is evaluated.

mod reader;

use std::collections::BTreeSet;
use std::sync::Arc;

use ofml_scene::{Diagnostics, Value};

pub(crate) use self::reader::survey;

/// What a block's text says, whatever its configuration.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// The parameters that it and the blocks it refers to read, by type and then by name.
    pub parameters: Vec<Parameter>,
    /// The layers that it names outright.
    pub layers: BTreeSet<Arc<str>>,
    /// Whether it needs a `$P` or `$M`, and so is meant to be called by `odbref`.
    pub needs_arguments: bool,
    /// The faults that need no evaluation to show, also in rows that seldom exist.
    pub diagnostics: Diagnostics,
}

/// A parameter of a block.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// Its name, without the `$`.
    pub name: String,
    /// The type of its default, else of what it is compared with, else what its column needs.
    pub kind: ParameterKind,
    /// The first default written for it, evaluated with no parameter set.
    pub default: Option<Value>,
    /// The values that it is compared with, and its defaults.
    pub suggestions: Vec<Value>,
}

/// The type of a [`Parameter`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ParameterKind {
    /// A number.
    Number,
    /// A symbol.
    Symbol,
    /// A string.
    Text,
}

impl ParameterKind {
    /// The type of a value, unless it is a vector.
    pub fn of(value: &Value) -> Option<Self> {
        match value {
            Value::Number(_) => Some(Self::Number),
            Value::Text(_) => Some(Self::Text),
            Value::Symbol(_) => Some(Self::Symbol),
            Value::Vector(_) => None,
        }
    }

    /// The name used in messages and JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Text => "string",
            Self::Symbol => "symbol",
        }
    }
}
