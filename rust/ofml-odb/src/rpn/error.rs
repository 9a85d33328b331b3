//! Why an expression has no value.

use ofml_scene::{Code, Diagnostic, Location, excerpt};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// A diagnostic that does not know its row yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Error {
    code: Code,
    message: String,
    /// Whether the message already names the function it arose in.
    traced: bool,
}

impl Error {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), traced: false }
    }

    pub fn expression(message: impl Into<String>) -> Self {
        Self::new(Code::BadExpression, message)
    }

    pub fn geometry(message: impl Into<String>) -> Self {
        Self::new(Code::BadGeometry, message)
    }

    pub fn unknown_function(name: &str) -> Self {
        let message = format!("{} is neither built in nor in the funcs table", excerpt(name));
        Self::new(Code::UnknownFunction, message)
    }

    /// Names the word that failed.
    pub fn in_word(self, word: &str) -> Self {
        Self { message: format!("`{word}`: {}", self.message), ..self }
    }

    /// Names the innermost function that failed.
    pub fn in_function(self, name: &str, location: &Location) -> Self {
        if self.traced {
            return self;
        }
        let message = format!("{}, in the function {} at {location}", self.message, excerpt(name));
        Self { message, traced: true, ..self }
    }

    pub fn at(self, location: &Location) -> Diagnostic {
        location.error(self.code, self.message)
    }
}
