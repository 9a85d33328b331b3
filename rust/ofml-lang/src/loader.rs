//! How source text reaches the interpreter (section 3.7.2).

use crate::{Error, Limits, Result};

/// The text of one module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// What errors call the module. Sources with the same `file` are loaded only once.
    pub file: String,
    /// The decoded text.
    pub text: String,
}

impl Source {
    /// A module's text and the name of its file.
    pub fn new(file: impl Into<String>, text: impl Into<String>) -> Self {
        Self { file: file.into(), text: text.into() }
    }

    /// Fails if a module of so many bytes is too large. A loader can ask before it decodes one.
    pub fn check_size(file: &str, bytes: usize) -> Result<()> {
        if bytes <= Limits::SOURCE_SIZE {
            return Ok(());
        }
        let message = format!("the module is larger than {} MiB", Limits::SOURCE_SIZE >> 20);
        Err(Error::limit(message).at(&file.into(), 1))
    }
}

/// Finds modules on demand. A package is written `::maker::series`, and the root package `::`.
///
/// Names can come from scripts, but each of their components is an identifier.
pub trait Loader: Send + Sync {
    /// The module of `package` that is called `name`, or `None` if there is none.
    fn load(&self, package: &str, name: &str) -> Result<Option<Source>>;

    /// The names of all modules of `package`. They are searched for a definition that has no
    /// module of its own name.
    fn modules(&self, package: &str) -> Vec<String>;
}

/// The loader of an interpreter that only runs the modules it is handed.
#[derive(Clone, Copy, Debug)]
pub struct NoModules;

impl Loader for NoModules {
    fn load(&self, _: &str, _: &str) -> Result<Option<Source>> {
        Ok(None)
    }

    fn modules(&self, _: &str) -> Vec<String> {
        Vec::new()
    }
}
