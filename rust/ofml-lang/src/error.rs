//! Translation errors, exceptions and breached limits, with their OFML stack trace.

use std::fmt;
use std::sync::Arc;

use ofml_scene::{Code, Diagnostic, Location};

use crate::Value;

/// The result of anything that translates or runs OFML.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a script stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The source text breaks a rule of the language.
    Translation,
    /// A name has no definition, as when a class derives from a library that is not there.
    Undefined,
    /// An exception, from `throw` or from an operation that failed.
    Exception,
    /// One of the [`Limits`](crate::Limits) was reached. Scripts cannot catch this, and natives
    /// should pass it on.
    Limit,
}

/// One line of a stack trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceEntry {
    /// The module's file.
    pub file: Arc<str>,
    /// The line, counted from 1.
    pub line: u32,
    /// The function, unless the place is outside of all functions.
    pub function: Option<Arc<str>>,
}

/// What went wrong, and where.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Details>);

/// Boxed, so that a `Result<Value>` is no larger than a `Value`.
#[derive(Clone, Debug, PartialEq)]
struct Details {
    kind: ErrorKind,
    message: String,
    trace: Vec<TraceEntry>,
    has_calls: bool,
    thrown: Option<Value>,
    sought: Vec<String>,
}

impl Error {
    /// An exception. A script that catches it receives an `Error`, or the message if it asks for a
    /// `String`.
    pub fn exception(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Exception, message)
    }

    /// An error of any kind. The interpreter adds the place as the error passes through it.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let (message, trace, sought) = (message.into(), Vec::new(), Vec::new());
        Self(Box::new(Details { kind, message, trace, has_calls: false, thrown: None, sought }))
    }

    /// The exception for a value of the wrong type; `wanted` reads like "an Int".
    #[cold]
    pub fn expected(wanted: &str, found: Value) -> Self {
        Self::exception(format!("expected {wanted}, found {}", found.kind()))
    }

    /// Why the script stopped.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The place of the error, then the innermost calls that led there.
    pub fn trace(&self) -> &[TraceEntry] {
        &self.0.trace
    }

    /// For a name without a definition, or a member that an instance lacks, the fully qualified
    /// names that it could have meant.
    pub fn sought(&self) -> &[String] {
        &self.0.sought
    }

    pub(crate) fn with_sought(mut self, sought: Vec<String>) -> Self {
        self.0.sought = sought;
        self
    }

    pub(crate) fn translation(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Translation, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// The operand of the `throw` statement that raised this.
    pub(crate) fn thrown(&self) -> Option<Value> {
        self.0.thrown
    }

    pub(crate) fn with_thrown(mut self, thrown: Option<Value>) -> Self {
        self.0.thrown = thrown;
        self
    }

    /// Places an error in source text that is not running, unless it has a place.
    pub(crate) fn at(mut self, file: &Arc<str>, line: u32) -> Self {
        if self.0.trace.is_empty() {
            self.0.trace.push(TraceEntry { file: file.clone(), line, function: None });
        }
        self
    }

    /// Adds the calls in progress, unless an inner call has done so.
    pub(crate) fn with_calls(mut self, calls: impl Iterator<Item = TraceEntry>) -> Self {
        if !std::mem::replace(&mut self.0.has_calls, true) {
            self.0.trace.extend(calls);
            self.0.trace.dedup();
        }
        self
    }
}

impl fmt::Display for TraceEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)?;
        self.function.as_ref().map_or(Ok(()), |function| write!(f, " in {function}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        self.trace().iter().try_for_each(|entry| write!(f, "\n  at {entry}"))
    }
}

impl std::error::Error for Error {}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        let code = match error.kind() {
            ErrorKind::Translation => Code::ScriptSyntax,
            ErrorKind::Undefined | ErrorKind::Exception => Code::ScriptError,
            ErrorKind::Limit => Code::Limit,
        };
        let place = |entry: &TraceEntry| Location::file(&*entry.file).at_line(entry.line);
        let location = error.trace().first().map(place).unwrap_or_default();
        let says_more = error.trace().len() > 1;
        location.error(code, if says_more { error.to_string() } else { error.0.message })
    }
}
