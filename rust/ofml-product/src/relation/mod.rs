//! The languages of relations (OCD appendices A to F), from text to trees.
//!
//! Each language includes the one before it, and SAP's differs in little, so one parser reads all.

pub(crate) mod ast;
mod expression;
pub(crate) mod functions;
mod parser;
mod statement;
mod token;

use std::sync::Arc;

use ofml_scene::{Code, Diagnostic, Diagnostics, Location, excerpt};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use self::ast::{Body, TableCall};
use self::parser::{Mistake, Parser};
use crate::tables::schema::{relation, version};
use crate::tables::{Record, Sheet};
use crate::value::upper;

/// The most bytes of one relation.
const MAX_LENGTH: usize = 1 << 20;

/// What the version table says about the language.
#[derive(Default)]
pub(crate) struct Dialect {
    is_sap: bool,
    has_placeholders: bool,
    /// The variable that stands for `$VARCOND`, with its `$`.
    variable: String,
}

impl Dialect {
    pub fn new(about: Option<Record<'_>>, diagnostics: &mut Diagnostics) -> Self {
        about.map_or_else(Self::default, |about| Self {
            is_sap: upper(about.text(version::CODING)).starts_with("SAP"),
            has_placeholders: diagnostics.take(about.flag(version::PLACEHOLDERS)) == Some(true),
            variable: format!("${}", upper(about.text(version::VARIABLE).trim_start_matches('$'))),
        })
    }
}

/// What a relation's text must be, by the use that is made of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Condition,
    Statements,
    Constraint,
}

/// The properties that a relation mentions. Its tree refers to them by their place here.
#[derive(Default)]
pub(crate) struct Usage {
    pub names: Vec<String>,
    /// Those that it may assign or restrict.
    pub written: Vec<usize>,
    pub tables: Vec<String>,
    pub can_abort: bool,
    /// Whether its text is missing, so that it could concern any property.
    pub is_unknown: bool,
}

pub(crate) struct Relation {
    pub name: String,
    pub location: Location,
    pub usage: Usage,
    pub body: Result<Body, Diagnostic>,
}

impl Relation {
    /// Stands for a relation that should exist, and fails whenever it is evaluated.
    pub fn absent(name: &str, fault: Diagnostic) -> Arc<Self> {
        let (location, usage) =
            (fault.location.clone(), Usage { is_unknown: true, ..Usage::default() });
        Arc::new(Self { name: name.to_owned(), location, usage, body: Err(fault) })
    }

    /// A table call of a code scheme, as a relation of its own.
    pub fn table_call(text: &str, location: Location) -> Result<(TableCall, Usage), Diagnostic> {
        let dialect = Dialect::default();
        let parsed = Parser::run(text, &dialect, Parser::table_call);
        parsed.map_err(|mistake| location.error(mistake.code, mistake.message))
    }

    /// A fault of its evaluation, with its name and, unless the fault has a place, its first row.
    pub fn blame(&self, fault: Diagnostic) -> Diagnostic {
        let message = format!("relation {}: {}", excerpt(&self.name), fault.message);
        Diagnostic { message, ..fault.or_at(&self.location) }
    }
}

/// The table of relations. Each is compiled once, when it is first needed.
pub(crate) struct Relations {
    pub sheet: Sheet,
    dialect: Dialect,
    compiled: Mutex<FxHashMap<(String, Form), Arc<Relation>>>,
}

impl Relations {
    pub fn new(sheet: Sheet, dialect: Dialect) -> Self {
        Self { sheet, dialect, compiled: Mutex::default() }
    }

    pub fn get(&self, name: &str, form: Form) -> Option<Arc<Relation>> {
        self.sheet.first(name)?;
        let mut compiled = self.compiled.lock();
        let entry = compiled.entry((upper(name), form));
        Some(entry.or_insert_with(|| self.compile(name, form)).clone())
    }

    fn compile(&self, name: &str, form: Form) -> Arc<Relation> {
        let rows = self.sheet.sorted(name, relation::BLOCK);
        if rows.iter().map(|row| row.verbatim(relation::CODE).len()).sum::<usize>() > MAX_LENGTH {
            let message = format!("it is longer than {} MiB", MAX_LENGTH >> 20);
            return Relation::absent(
                name,
                rows[0].cell(relation::CODE).error(Code::Limit, message),
            );
        }
        let code = |row: &Record<'_>| match row.verbatim(relation::CODE) {
            comment if self.dialect.is_sap && comment.starts_with('*') => String::new(),
            code => code.replace('\n', " "),
        };
        let blocks: Vec<_> = rows.iter().map(code).collect();
        let (lines, location) = (blocks.join("\n"), rows[0].cell(relation::CODE));
        let parse = |text: &str| Parser::run(text, &self.dialect, |parser| parser.body(form));
        // A row usually ends with a word, but some tools cut the text at a fixed length.
        let parsed = parse(&lines).or_else(|first| parse(&blocks.concat()).map_err(|_| first));
        let (body, usage) = match parsed {
            Ok((body, usage)) => (Ok(body), usage),
            Err(Mistake { code, at, message }) => {
                let row = rows[lines[..at].matches('\n').count()];
                (Err(row.cell(relation::CODE).error(code, message)), every_word(&lines))
            }
        };
        let misnumbered = rows.iter().find_map(|row| row.number(relation::BLOCK).err());
        let body = misnumbered.map_or(body, Err);
        Arc::new(Relation { name: name.to_owned(), location, usage, body })
    }
}

/// What a text that cannot be parsed might have assigned.
fn every_word(text: &str) -> Usage {
    let words = text.split(|own: char| !own.is_alphanumeric() && own != '_');
    let names: Vec<_> = words.filter(|word| !word.is_empty()).map(upper).collect();
    Usage { written: (0..names.len()).collect(), names, ..Usage::default() }
}

/// A fault of an evaluation, which has yet to learn its relation.
pub(crate) fn fault(message: impl Into<String>) -> Diagnostic {
    Location::default().error(Code::BadRelation, message)
}
