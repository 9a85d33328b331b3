//! What went wrong, where, and how bad it is.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::Absence;

/// How much a diagnostic costs the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Severity {
    /// The result is usable, perhaps with a placeholder.
    Warning,
    /// The data is wrong, and what it describes is left out.
    Error,
}

impl Severity {
    /// The name used in text and JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        /// The kind of a diagnostic. Users match on the names, so they never change.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Code {
            /// Every code; `docs/diagnostics.md` explains them.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name used in text and JSON.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    AmbiguousQuoting = "ambiguous-quoting",
    BadArchive = "bad-archive",
    BadExpression = "bad-expression",
    BadGeometry = "bad-geometry",
    BadMaterial = "bad-material",
    BadMesh = "bad-mesh",
    BadParameter = "bad-parameter",
    BadPlan = "bad-plan",
    BadRegistry = "bad-registry",
    BadRelation = "bad-relation",
    BadRow = "bad-row",
    BadStatement = "bad-statement",
    BadSymbol = "bad-symbol",
    BadTable = "bad-table",
    BadTexture = "bad-texture",
    Cycle = "cycle",
    DuplicateName = "duplicate-name",
    EncryptedArchive = "encrypted-archive",
    IncompletePrice = "incomplete-price",
    InsideOut = "inside-out",
    Internal = "internal",
    Limit = "limit",
    MissingBlock = "missing-block",
    MissingClass = "missing-class",
    MissingGeometry = "missing-geometry",
    MissingMaterial = "missing-material",
    MissingModel = "missing-model",
    MissingParameter = "missing-parameter",
    MissingSymbol = "missing-symbol",
    MissingTable = "missing-table",
    MissingTexture = "missing-texture",
    OpenOperand = "open-operand",
    ScriptError = "script-error",
    ScriptSyntax = "script-syntax",
    Skipped = "skipped",
    UnknownFunction = "unknown-function",
    UnknownName = "unknown-name",
    Unreadable = "unreadable",
    Unsettled = "unsettled",
    Unsupported = "unsupported",
}

impl Code {
    /// Whether it can mean that all the contents of a file are unknown.
    pub fn hides_a_file(self) -> bool {
        matches!(
            self,
            Self::BadArchive
                | Self::BadTable
                | Self::EncryptedArchive
                | Self::Limit
                | Self::Unreadable
        )
    }
}

/// A file of a catalogue, or one table inside such a file.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SourceFile {
    /// The way from the catalogue's root to the file. An archive counts as a folder.
    pub path: String,
    /// The table, in a file that holds several.
    pub table: Option<String>,
}

impl SourceFile {
    /// The file's own name, without folders.
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }
}

/// A place in a catalogue.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Location {
    /// The file, unless the cause lies outside the data.
    pub file: Option<Arc<SourceFile>>,
    /// The line, or the record of a binary table, counted from 1.
    pub line: Option<u32>,
    /// The name of the table column. Only diagnostics of mesh files are stored, which have none.
    #[serde(skip)]
    pub column: Option<&'static str>,
}

impl Location {
    /// A whole file.
    pub fn file(path: impl Into<String>) -> Self {
        let file = SourceFile { path: path.into(), table: None };
        Self { file: Some(Arc::new(file)), ..Self::default() }
    }

    /// One table of this file.
    pub fn in_table(&self, table: &str) -> Self {
        let file = self.file.as_ref().map(|file| {
            Arc::new(SourceFile { path: file.path.clone(), table: Some(table.to_owned()) })
        });
        Self { file, ..Self::default() }
    }

    /// One line of this file.
    pub fn at_line(&self, line: u32) -> Self {
        Self { line: Some(line), ..self.clone() }
    }

    /// One column of this line.
    pub fn in_column(&self, column: &'static str) -> Self {
        Self { column: Some(column), ..self.clone() }
    }

    /// An error at this place.
    pub fn error(&self, code: Code, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic {
            severity: Severity::Error,
            code,
            location: self.clone(),
            message,
            absence: None,
        }
    }

    /// A warning at this place.
    pub fn warning(&self, code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..self.error(code, message) }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(file) = &self.file else { return Ok(()) };
        f.write_str(&file.path)?;
        if let Some(table) = &file.table {
            write!(f, "({table})")?;
        }
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        self.column.map_or(Ok(()), |column| write!(f, ", column {column}"))
    }
}

/// One problem in the data.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Diagnostic {
    /// What it costs.
    pub severity: Severity,
    /// Its kind.
    pub code: Code,
    /// Where it is.
    pub location: Location,
    /// The cause and, where there is one, the remedy.
    pub message: String,
    /// What the catalogue lacks, if that is the cause.
    #[serde(skip)]
    pub absence: Option<Arc<Absence>>,
}

impl Diagnostic {
    /// Notes what the catalogue lacks, for a [summary](crate::summarize).
    pub fn for_lack_of(self, absence: Absence) -> Self {
        Self { absence: Some(Arc::new(absence)), ..self }
    }

    /// Places a diagnostic that has no file yet. Cached results are shared between rows, so they
    /// learn which row asked for them only on the way out.
    pub fn or_at(mut self, location: &Location) -> Self {
        if self.location.file.is_none() {
            self.location = location.clone();
        }
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.location.file.is_some() {
            write!(f, "{}: ", self.location)?;
        }
        write!(f, "{}[{}]: {}", self.severity.as_str(), self.code.as_str(), self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// How many diagnostics one list holds. A file can have a fault in each of millions of lines.
const MAX_DIAGNOSTICS: usize = 100_000;

/// Diagnostics in the order they were found, each only once.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    seen: HashSet<Diagnostic>,
}

impl Diagnostics {
    /// Adds a diagnostic unless an equal one is there.
    pub fn push(&mut self, mut diagnostic: Diagnostic) {
        if self.list.len() >= MAX_DIAGNOSTICS && !self.seen.contains(&diagnostic) {
            let severity = diagnostic.severity;
            let message = format!("further {}s are not listed", severity.as_str());
            diagnostic = Diagnostic { severity, ..Location::default().error(Code::Limit, message) };
        }
        if self.seen.insert(diagnostic.clone()) {
            self.list.push(diagnostic);
        }
    }

    /// Records the failure of `result`, if it is one.
    pub fn take<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.push(diagnostic)).ok()
    }

    /// Adds copies of all of `others`.
    pub fn include(&mut self, others: &[Diagnostic]) {
        self.extend(others.iter().cloned());
    }

    /// Whether any of them is an error.
    pub fn has_errors(&self) -> bool {
        self.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

impl std::ops::Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.list
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        diagnostics.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }
}

impl FromIterator<Diagnostic> for Diagnostics {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(diagnostics: I) -> Self {
        let mut all = Self::default();
        all.extend(diagnostics);
        all
    }
}

/// Users' text made fit for a message: in backticks, short, and without control characters.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 80;
    let mut characters = text.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c });
    let start: String = characters.by_ref().take(LONGEST).collect();
    format!("`{start}{}`", if characters.next().is_some() { "…" } else { "" })
}
