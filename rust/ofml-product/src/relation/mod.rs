//! The languages of relations (OCD appendices A to F), from text to trees.
//!
//! Each language includes the one before it, and SAP's differs in little, so one parser reads all.

pub(crate) mod ast;
mod expression;
mod flow;
pub(crate) mod functions;
mod parser;
mod salvage;
mod statement;
mod token;

use std::sync::Arc;

use ofml_scene::{Code, Diagnostic, Diagnostics, Location, excerpt};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use self::ast::{Body, TableCall};
pub(crate) use self::flow::{Flow, Manner};
use self::parser::{Mistake, Parsed, Parser};
use crate::tables::schema::{relation, version};
use crate::tables::{Record, Sheet};
use crate::value::upper;

/// The most bytes of one relation.
const MAX_LENGTH: usize = 1 << 20;

/// What the names of the properties of an item's ancestors start with (appendix C.2).
pub(crate) const PARENT: &str = "$PARENT.";
pub(crate) const ROOT: &str = "$ROOT.";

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
    /// The statements of a price relation.
    Pricing,
    Constraint,
}

/// The properties that a relation mentions. Its tree refers to them by their place here.
#[derive(Default)]
pub(crate) struct Usage {
    pub names: Vec<String>,
    /// Those that it may assign or restrict, other than by a default.
    pub written: Vec<usize>,
    pub flows: Vec<Flow>,
    pub tables: Vec<String>,
    pub can_abort: bool,
    /// The offset of a `)` that closes nothing, and was passed over.
    stray_bracket: Option<usize>,
    /// Whether its text is missing, so that it could concern any property.
    pub is_unknown: bool,
}

pub(crate) struct Relation {
    pub name: String,
    pub location: Location,
    pub usage: Usage,
    pub body: Result<Body, Diagnostic>,
    /// What is wrong with a text that was understood all the same.
    pub flaw: Option<Diagnostic>,
}

impl Relation {
    /// Stands for a relation that should exist, and fails whenever it is evaluated.
    pub fn absent(name: &str, fault: Diagnostic) -> Arc<Self> {
        let (location, usage) =
            (fault.location.clone(), Usage { is_unknown: true, ..Usage::default() });
        Arc::new(Self { name: name.to_owned(), location, usage, body: Err(fault), flaw: None })
    }

    /// A condition that is not in the table of relations.
    pub fn condition(name: &str, text: &str, location: &Location, dialect: &Dialect) -> Arc<Self> {
        let (body, usage) = match parse(text, Form::Condition, dialect) {
            Ok((body, usage)) => (Ok(body), usage),
            Err(mistake) => (Err(mistake.diagnostic(location, Form::Condition)), Usage::default()),
        };
        Arc::new(Self {
            name: name.to_owned(),
            location: location.clone(),
            usage,
            body,
            flaw: None,
        })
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

    /// The code in one row. In SAP's dialect a `*` in the first column starts a comment, and one
    /// after a space multiplies, unless all the rows are indented.
    fn block(&self, row: Record<'_>, is_indented: bool) -> String {
        let code = row.verbatim(relation::CODE);
        let start = if is_indented { code.trim_start() } else { code };
        if self.dialect.is_sap && start.starts_with('*') {
            return String::new();
        }
        code.replace('\n', " ")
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
        let is_indented = rows.iter().all(|row| row.verbatim(relation::CODE).starts_with(' '));
        let blocks: Vec<_> = rows.iter().map(|row| self.block(*row, is_indented)).collect();
        let lines = blocks.join("\n");
        let location = rows[0].cell(relation::CODE);
        let cell_at = |offset: usize| {
            let breaks = lines.bytes().take(offset).filter(|byte| *byte == b'\n');
            rows[breaks.count()].cell(relation::CODE)
        };
        // A row usually ends with a word, but some tools cut the text at a fixed length.
        let parsed = parse(&lines, form, &self.dialect)
            .or_else(|first| parse(&blocks.concat(), form, &self.dialect).map_err(|_| first));
        let (body, usage) = match parsed {
            Ok((body, usage)) => (Ok(body), usage),
            Err(mistake) => {
                let place = cell_at(mistake.at);
                (Err(mistake.diagnostic(&place, form)), salvage::usage(&lines, form))
            }
        };
        let misnumbered = rows.iter().find_map(|row| row.number(relation::BLOCK).err());
        let body = misnumbered.map_or(body, Err);
        let flaw = usage.stray_bracket.map(|offset| {
            cell_at(offset).warning(Code::BadRelation, "a `)` closes nothing, and is passed over")
        });
        Arc::new(Relation { name: name.to_owned(), location, usage, body, flaw })
    }
}

fn parse(text: &str, form: Form, dialect: &Dialect) -> Parsed<(Body, Usage)> {
    let (body, mut usage) = Parser::run(text, dialect, |parser| parser.body(form))?;
    usage.flows = flow::of(&body, usage.names.len(), &usage.written);
    Ok((body, usage))
}

impl Mistake {
    /// The makers' runtime passes over a relation that it cannot parse, unless it is a constraint
    /// or a price relation (AN-2019-01 section 4). So in data that ships, only those are errors.
    fn diagnostic(self, location: &Location, form: Form) -> Diagnostic {
        if matches!(form, Form::Constraint | Form::Pricing) || self.code == Code::Limit {
            return location.error(self.code, self.message);
        }
        location.warning(self.code, format!("{}; the relation is not used", self.message))
    }
}

/// A fault of an evaluation, which has yet to learn its relation.
pub(crate) fn fault(message: impl Into<String>) -> Diagnostic {
    Location::default().error(Code::BadRelation, message)
}
