//! A table with an index, and its fields as numbers, flags and dates.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use indexmap::IndexMap;
use ofml_package::table::{Row, Schema, Table, TableSet};
use ofml_package::text::{self, Notation};
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, excerpt};
use rust_decimal::Decimal;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::date::{Date, Order};
use crate::terms::Period;
use crate::value::upper;

/// How the first column is compared.
#[derive(Clone, Copy)]
pub(crate) enum Key {
    /// As it is written, as article numbers are.
    Exact,
    /// In any letter case, and with `23.0` meaning `23`.
    Identifier,
}

impl Key {
    fn normalise(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Exact => text.into(),
            Self::Identifier if text.chars().any(char::is_lowercase) => upper(text).into(),
            Self::Identifier => without_fraction(text).into(),
        }
    }
}

/// Compiled tables keep whole numbers as floats.
fn without_fraction(text: &str) -> &str {
    let is_whole = |(whole, fraction): &(&str, &str)| {
        whole.bytes().all(|byte| byte.is_ascii_digit()) && fraction.bytes().all(|byte| byte == b'0')
    };
    text.split_once(['.', ',']).filter(is_whole).map_or(text, |(whole, _)| whole)
}

/// Whether the point in a word such as `1.250` could part thousands.
fn could_be_grouped(word: &str) -> bool {
    word.trim_start_matches(['-', '+']).split_once('.').is_some_and(|(first, rest)| {
        let is_numeric = first.bytes().chain(rest.bytes()).all(|byte| byte.is_ascii_digit());
        is_numeric && (1..=3).contains(&first.len()) && !first.starts_with('0') && rest.len() == 3
    })
}

/// The rows of one key nearly always follow each other.
type Runs = SmallVec<[Range<usize>; 1]>;

pub(crate) struct Sheet {
    schema: &'static Schema,
    key: Key,
    table: Table,
    /// The runs of neighbouring rows that have each key.
    index: IndexMap<Box<str>, Runs, FxBuildHasher>,
    /// How each column writes its numbers, and the table its dates.
    notations: Box<[OnceLock<Notation>]>,
    order: OnceLock<Order>,
    /// Whether each column has a point that can only be a decimal one.
    has_points: Box<[OnceLock<bool>]>,
}

impl Sheet {
    pub fn read(
        tables: &TableSet<'_>,
        (name, schema): (&str, &'static Schema),
        key: Key,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let table = tables.read_as(name, schema, &|_, _| true, diagnostics);
        // Growing a large map is the one part of opening that would cost more than its share.
        let mut index =
            IndexMap::<_, Runs, _>::with_capacity_and_hasher(table.rows.len(), FxBuildHasher);
        let mut start = 0;
        for run in table.rows.chunk_by(|a, b| a.field(0) == b.field(0)) {
            let (rows, own) = (start..start + run.len(), key.normalise(run[0].field(0)));
            start = rows.end;
            // Such a row is found under no key that is asked for, so it has to be reported now.
            let is_unsplit = own.contains([';', ',', '\t']) && run[0].field(1).is_empty();
            if own.is_empty() || is_unsplit {
                let message = format!("expected {} and then a `;`", schema.columns[0].name);
                let place = |row| table.locate(row).error(Code::BadRow, &message);
                diagnostics.extend(run.iter().map(place));
            } else {
                index.entry(own.into()).or_default().push(rows);
            }
        }
        let notations = schema.columns.iter().map(|_| OnceLock::new()).collect();
        let has_points = schema.columns.iter().map(|_| OnceLock::new()).collect();
        Self { schema, key, table, index, notations, has_points, order: OnceLock::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.index.is_empty()
    }

    pub fn name(&self) -> &'static str {
        self.schema.name
    }

    /// The keys, in table order.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.index.keys().map(|key| &**key)
    }

    /// The rows with this key, in table order.
    pub fn rows<'a>(&'a self, key: &str) -> impl Iterator<Item = Record<'a>> + Clone + use<'a> {
        let runs = self.index.get(&*self.key.normalise(key)).into_iter().flatten();
        runs.flat_map(|run| &self.table.rows[run.clone()]).map(|row| Record { sheet: self, row })
    }

    pub fn first(&self, key: &str) -> Option<Record<'_>> {
        self.rows(key).next()
    }

    /// The rows with this key by the number in a column.
    pub fn sorted(&self, key: &str, column: usize) -> Vec<Record<'_>> {
        Record::sorted(self.rows(key), column)
    }

    /// All rows, in table order.
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.table.rows.iter().map(|row| Record { sheet: self, row })
    }

    /// The rows that are sorted last because this column of theirs cannot be read.
    pub fn misnumbered(&self, column: usize) -> impl Iterator<Item = Diagnostic> {
        self.records().filter_map(move |record| record.number(column).err())
    }

    fn column(&self, column: usize) -> impl Iterator<Item = &str> {
        self.table.rows.iter().map(move |row| row.field(column))
    }
}

/// One row.
#[derive(Clone, Copy)]
pub(crate) struct Record<'a> {
    sheet: &'a Sheet,
    row: &'a Row,
}

impl<'a> Record<'a> {
    /// Rows by the number in a column. One without a number comes last.
    pub fn sorted(records: impl Iterator<Item = Self>, column: usize) -> Vec<Self> {
        let mut records: Vec<_> = records.collect();
        records.sort_by_cached_key(|own| own.number(column).ok().flatten().unwrap_or(Decimal::MAX));
        records
    }

    pub fn text(self, column: usize) -> &'a str {
        self.row.field(column)
    }

    /// A field with the spaces that its quotes have kept.
    pub fn verbatim(self, column: usize) -> &'a str {
        self.row.verbatim(column)
    }

    pub fn location(self) -> Location {
        self.sheet.table.locate(self.row)
    }

    pub fn cell(self, column: usize) -> Location {
        self.location().in_column(self.sheet.schema.columns[column].name)
    }

    pub fn fault(self, column: usize, message: impl Into<String>) -> Diagnostic {
        self.cell(column).error(Code::BadRow, message)
    }

    pub fn required(self, column: usize) -> Result<&'a str, Diagnostic> {
        let text = Some(self.text(column)).filter(|text| !text.is_empty());
        text.ok_or_else(|| self.fault(column, "this field must not be empty"))
    }

    pub fn number(self, column: usize) -> Result<Option<Decimal>, Diagnostic> {
        let word = self.text(column);
        if word.is_empty() {
            return Ok(None);
        }
        let notation =
            self.sheet.notations[column].get_or_init(|| Notation::of(self.sheet.column(column)));
        let word = &*notation.standard(word).map_err(|cause| self.fault(column, cause))?;
        text::number(word).map_err(|cause| self.fault(column, cause))?;
        let number = word.parse().or_else(|_| Decimal::from_scientific(word));
        number.map(Some).map_err(|_| self.fault(column, format!("{} is too large", excerpt(word))))
    }

    /// Fails for `1.250`, unless other numbers of the column show that its points are decimal. An
    /// amount of money has three decimals less often than it has its thousands marked.
    pub fn check_grouping(self, column: usize) -> Result<(), Diagnostic> {
        let is_sure = |word: &str| {
            word.contains('.') && !could_be_grouped(word) && word.parse::<f64>().is_ok()
        };
        let has_points = || self.sheet.column(column).any(is_sure);
        let word = self.text(column);
        if !could_be_grouped(word) || *self.sheet.has_points[column].get_or_init(has_points) {
            return Ok(());
        }
        let (shown, whole) = (excerpt(word), word.replace('.', ""));
        Err(self.fault(
            column,
            format!(
                "the point in {shown} could mark thousands or decimals; write {whole} or {word}0"
            ),
        ))
    }

    /// A whole number that is not negative, or 0.
    pub fn count(self, column: usize) -> Result<u32, Diagnostic> {
        let number = self.number(column)?.unwrap_or_default();
        let count = u32::try_from(number).ok().filter(|_| number.is_integer());
        count.ok_or_else(|| self.fault(column, format!("{number} is not a whole number from 0")))
    }

    pub fn flag(self, column: usize) -> Result<bool, Diagnostic> {
        // What a German spreadsheet makes of the words.
        let translated = [("FALSCH", false), ("WAHR", true)];
        let flags = [("", false), ("0", false), ("1", true), ("FALSE", false), ("TRUE", true)];
        self.one_of(column, &flags).or_else(|fault| self.one_of(column, &translated).or(Err(fault)))
    }

    /// What the field stands for among `options`.
    pub fn one_of<T: Copy>(self, column: usize, options: &[(&str, T)]) -> Result<T, Diagnostic> {
        let word = without_fraction(self.text(column));
        let found = options.iter().find(|(own, _)| own.eq_ignore_ascii_case(word));
        found.map(|&(_, meaning)| meaning).ok_or_else(|| {
            let names: Vec<_> = options.iter().map(|own| own.0).filter(|n| !n.is_empty()).collect();
            self.fault(column, format!("{} is not one of {}", excerpt(word), names.join(", ")))
        })
    }

    /// The dates in this column and the next.
    pub fn period(self, column: usize) -> Result<Period, Diagnostic> {
        let dates = || self.sheet.column(column).chain(self.sheet.column(column + 1));
        let order = || *self.sheet.order.get_or_init(|| Order::of(dates()));
        let date = |column, is_end: bool| {
            // A spreadsheet takes 20260131 for a number, and may write it in groups.
            let text =
                Notation::default().standard(self.text(column)).unwrap_or(self.text(column).into());
            match without_fraction(&text) {
                "" | "0" | "00000000" => Ok(None),
                "99999999" => Ok((!is_end).then_some(Date::LAST)),
                word => {
                    let date = word.parse().or_else(|_| order().read(word));
                    date.map(Some).map_err(|cause| self.fault(column, cause))
                }
            }
        };
        Ok(Period { from: date(column, false)?, to: date(column + 1, true)? })
    }
}
