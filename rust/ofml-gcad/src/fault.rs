//! Why a statement fails, before it is known where the statement stands.

use ofml_scene::{Code, Diagnostic, Location, Severity};

pub(crate) type Result<T> = std::result::Result<T, Fault>;

#[derive(Clone, Debug)]
pub(crate) struct Fault {
    severity: Severity,
    pub code: Code,
    message: String,
}

impl Fault {
    pub fn error(code: Code, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, code, message: message.into() }
    }

    pub fn warning(code: Code, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, code, message: message.into() }
    }

    /// There is more of something than is allowed.
    pub fn limit(most: impl std::fmt::Display, what: &str) -> Self {
        Self::error(Code::Limit, format!("there are more than {most} {what}"))
    }

    /// Names the object that it is about.
    pub fn of(self, object: impl std::fmt::Display) -> Self {
        Self { message: format!("{object}: {}", self.message), ..self }
    }

    pub fn at(self, location: &Location) -> Diagnostic {
        let Self { severity, code, message } = self;
        Diagnostic { severity, ..location.error(code, message) }
    }
}

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self::error(Code::BadStatement, message)
    }
}

impl From<&str> for Fault {
    fn from(message: &str) -> Self {
        message.to_owned().into()
    }
}

impl From<Diagnostic> for Fault {
    fn from(found: Diagnostic) -> Self {
        let message = format!("{} {}", found.location, found.message);
        Self { severity: found.severity, code: found.code, message }
    }
}

/// Fails with `message` unless `condition` holds.
pub(crate) fn ensure(condition: bool, message: &str) -> Result<()> {
    if condition { Ok(()) } else { Err(message.into()) }
}
