//! Variant codes and final article numbers (OCD sections 2.24 and 4).

mod decode;
mod encode;

use ofml_scene::{Diagnostic, excerpt};

use crate::definition::{Linker, Property, Scope};
use crate::options::Coding;
use crate::relation::Relation;
use crate::relation::ast::TableCall;
use crate::tables::Record;
use crate::tables::schema::{article, scheme};
use crate::value::upper;

const KEY_VALUE_LIST: &str = "KEYVALUELIST";
const VALUE_LIST: &str = "VALUELIST";

/// How an article's final number is made.
pub(crate) struct Scheme {
    form: Form,
    /// What follows the base number in the predefined forms.
    separator: String,
    /// Whether properties that are not valid have a place too.
    shows_invalid: bool,
    invalid: char,
    unselected: char,
    trims: bool,
    member_separator: String,
    brackets: [String; 2],
}

enum Form {
    /// The final number is the base number.
    Absent,
    KeyValueList,
    /// With what stands between the values.
    ValueList(String),
    Custom(Vec<Piece>),
}

enum Piece {
    Text(String),
    Property(usize),
    Table(TableCall, Vec<Option<usize>>),
}

impl Default for Scheme {
    fn default() -> Self {
        Self {
            form: Form::Absent,
            separator: " ".to_owned(),
            shows_invalid: true,
            invalid: '-',
            unselected: 'X',
            trims: false,
            member_separator: ",".to_owned(),
            brackets: Default::default(),
        }
    }
}

impl Scheme {
    /// The scheme of an article. One that cannot be read counts as none.
    pub fn read(article: Record<'_>, linker: &mut Linker<'_>) -> Self {
        let record = linker.database.schemes.first(article.text(article::SCHEME));
        let Some(record) = record else {
            return linker
                .database
                .options
                .coding
                .as_ref()
                .map(Self::of_series)
                .unwrap_or_default();
        };
        let scheme = Self::from_record(record, article.text(0), linker);
        linker.diagnostics.take(scheme).unwrap_or_default()
    }

    fn of_series(coding: &Coding) -> Self {
        Self {
            form: coding.value_separator.clone().map_or(Form::KeyValueList, Form::ValueList),
            separator: coding.separator.clone(),
            shows_invalid: coding.shows_invalid,
            invalid: coding.invalid,
            unselected: coding.unselected,
            trims: coding.trims,
            ..Self::default()
        }
    }

    fn from_record(
        record: Record<'_>,
        number: &str,
        linker: &Linker<'_>,
    ) -> Result<Self, Diagnostic> {
        let default = Self::default();
        let field =
            |column| Some(record.verbatim(column).to_owned()).filter(|text| !text.is_empty());
        let character = |column| record.verbatim(column).chars().next();
        let brackets: Vec<_> = record.text(scheme::BRACKETS).chars().collect();
        let halves = brackets.split_at(brackets.len() / 2);
        let halves = if brackets.len().is_multiple_of(2) { halves } else { Default::default() };
        Ok(Self {
            form: match &*upper(record.text(scheme::FORM)) {
                "" => Form::Absent,
                KEY_VALUE_LIST => Form::KeyValueList,
                VALUE_LIST => Form::ValueList(field(scheme::VALUE_SEPARATOR).unwrap_or_default()),
                _ => Form::Custom(pieces(record, number, linker)?),
            },
            separator: field(scheme::CODE_SEPARATOR).unwrap_or(default.separator),
            shows_invalid: record.text(scheme::VISIBILITY).is_empty()
                || record.flag(scheme::VISIBILITY)?,
            invalid: character(scheme::INVISIBLE).unwrap_or(default.invalid),
            unselected: character(scheme::UNSELECTED).unwrap_or(default.unselected),
            trims: record.flag(scheme::TRIM)?,
            member_separator: field(scheme::MEMBER_SEPARATOR).unwrap_or(default.member_separator),
            brackets: [halves.0, halves.1].map(String::from_iter),
        })
    }

    /// A quick test of whether a scheme could make this final number of a base number.
    pub fn could_give(record: Record<'_>, base: &str, number: &str) -> bool {
        let form = record.text(scheme::FORM);
        if [KEY_VALUE_LIST, VALUE_LIST].iter().any(|own| own.eq_ignore_ascii_case(form)) {
            let separator =
                Some(record.verbatim(scheme::CODE_SEPARATOR)).filter(|own| !own.is_empty());
            return number
                .strip_prefix(base)
                .is_some_and(|rest| rest.starts_with(separator.unwrap_or(" ")));
        }
        let used = Self::letters_used(record);
        let mut rest = number.chars();
        used > 0 && base.chars().take(used).all(|letter| rest.any(|other| other == letter))
    }

    /// How many letters of the base number a free form places.
    pub fn letters_used(record: Record<'_>) -> usize {
        record.text(scheme::FORM).matches('@').count()
    }

    /// Whether a final number tells all of a configuration, so that it can serve as variant code.
    fn is_reversible(pieces: &[Piece], properties: &[Property]) -> bool {
        let is_coded =
            |slot| pieces.iter().any(|own| matches!(own, Piece::Property(at) if *at == slot));
        configurable(properties).all(is_coded)
            && !pieces.iter().any(|own| matches!(own, Piece::Table(..)))
    }
}

/// The places of the properties that the predefined forms have.
fn configurable(properties: &[Property]) -> impl Iterator<Item = usize> {
    (0..properties.len()).filter(|slot| properties[*slot].scope == Scope::Configurable)
}

/// Section 4.2. A scheme can serve several articles, so a property that one lacks gives nothing.
fn pieces(record: Record<'_>, number: &str, linker: &Linker<'_>) -> Result<Vec<Piece>, Diagnostic> {
    let (mut base, mut depth, mut pieces) = (number.chars(), 0_usize, Vec::new());
    let mut is_call = false;
    let is_boundary = |character: char| {
        match character {
            '(' if is_call => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_call = character != ',' || depth > 0;
        !is_call
    };
    for item in record.verbatim(scheme::FORM).split(is_boundary) {
        let word = if item.trim().is_empty() { item } else { item.trim() };
        match word.split_once(':') {
            _ if word == "@" => pieces.push(Piece::Text(base.next().into_iter().collect())),
            _ if word.chars().count() <= 1 => pieces.push(Piece::Text(word.to_owned())),
            _ if word.ends_with(')') => {
                let (call, usage) = Relation::table_call(word, record.cell(scheme::FORM))?;
                let table = linker.database.combinations.get(&call.table);
                table.map_err(|fault| fault.or_at(&record.location()))?;
                pieces.push(Piece::Table(call, linker.resolve(&usage)));
            }
            Some((_, name)) => {
                pieces.extend(linker.slots.get(&upper(name)).copied().map(Piece::Property));
            }
            None => {
                let message =
                    format!("{} is not a character, CLASS:PROPERTY or a table call", excerpt(word));
                return Err(record.fault(scheme::FORM, message));
            }
        }
    }
    Ok(pieces)
}
