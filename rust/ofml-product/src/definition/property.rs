//! A property of one article, with its values (OCD sections 2.9 and 2.12).

use ofml_scene::{Code, Diagnostic, Location};
use rust_decimal::{Decimal, RoundingStrategy};

use super::entry::{self, Entry, Span};
use super::{Linker, Links, Role};
use crate::date::Date;
use crate::options::Options;
use crate::tables::Record;
use crate::tables::schema::{base, property, value};
use crate::value::{Value, same_text};

/// The most places that a code gives one value, and the most decimals of a number.
const MAX_DIGITS: u32 = 1024;
const MAX_DECIMALS: u32 = 12;

/// The most values of one property.
const MAX_VALUES: usize = 5000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Type {
    Word,
    Text,
    Number,
    Length,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// `C`
    Configurable,
    /// `RV`
    Shown,
    /// `RG`
    Graphic,
    /// `R`
    Internal,
}

const TYPES: [(&str, Type); 4] =
    [("C", Type::Word), ("T", Type::Text), ("N", Type::Number), ("L", Type::Length)];

const SCOPES: [(&str, Scope); 5] = [
    ("", Scope::Configurable),
    ("C", Scope::Configurable),
    ("RV", Scope::Shown),
    ("RG", Scope::Graphic),
    ("R", Scope::Internal),
];

pub(crate) struct Property {
    pub name: String,
    pub class: usize,
    pub location: Location,
    pub text: String,
    pub hint: String,
    pub kind: Type,
    pub scope: Scope,
    pub digits: usize,
    pub decimals: u32,
    pub text_control: u32,
    pub is_optional: bool,
    /// Whether the article base table makes a user choose although it is optional. A saved state
    /// can still be without a value.
    pub is_demanded: bool,
    pub is_restrictable: bool,
    pub is_multiple: bool,
    /// Whether it takes values that are not among its entries.
    pub is_open: bool,
    pub entries: Vec<Entry>,
    /// Whether any of its values has an action. Few do, and looking for them is slow.
    pub has_value_actions: bool,
    /// What the article base table gives a property that a user cannot set.
    pub preset: Option<Value>,
    pub links: Links,
}

impl Property {
    /// Without its values and relations, which can be read only once all properties are known.
    pub(super) fn read(record: Record<'_>, class: usize) -> Result<Self, Diagnostic> {
        let kind = record.one_of(property::TYPE, &TYPES)?;
        let is_listed = kind != Type::Text;
        let is_multiple = record.flag(property::MULTIPLE)? && is_listed;
        let is_restrictable = record.flag(property::RESTRICTABLE)? && is_listed && !is_multiple;
        let scope = record.one_of(property::SCOPE, &SCOPES)?;
        let is_plain = scope == Scope::Configurable && !is_restrictable && !is_multiple;
        Ok(Self {
            name: record.required(property::NAME)?.to_owned(),
            class,
            location: record.location(),
            text: record.text(property::TEXT).to_owned(),
            hint: record.text(property::HINT).to_owned(),
            kind,
            scope,
            digits: record.count(property::DIGITS)?.min(MAX_DIGITS) as usize,
            decimals: record.count(property::DECIMALS)?.min(MAX_DECIMALS),
            text_control: record.count(property::TEXT_CONTROL)?,
            is_optional: !record.flag(property::OBLIGATORY)?
                && kind == Type::Word
                && !is_restrictable,
            is_demanded: false,
            is_restrictable,
            is_multiple,
            is_open: record.flag(property::ADD_VALUES)? && is_plain,
            entries: Vec::new(),
            has_value_actions: false,
            preset: None,
            links: Links::default(),
        })
    }

    /// Adds the values that are valid on a day, out of the rows for this property.
    pub(super) fn add_values(
        &mut self,
        rows: &[Record<'_>],
        date: Date,
        linker: &mut Linker<'_>,
    ) -> Vec<Diagnostic> {
        let (rows, decimals) = (if self.kind == Type::Text { &[] } else { rows }, self.places());
        self.is_open |= rows.is_empty();
        let mut read = |record: Record<'_>| {
            let entry = Entry {
                span: Span::read(record, decimals)?,
                text: record.text(value::TEXT).to_owned(),
                is_default: record.flag(value::IS_DEFAULT)?,
                is_silent: record.flag(value::SUPPRESS)?,
                links: Links::default(),
            };
            let is_valid = record.period(value::DATES)?.contains(date);
            Ok(is_valid.then(|| Entry { links: linker.links(record, value::RELATIONS), ..entry }))
        };
        let (rows, excess) = rows.split_at(rows.len().min(MAX_VALUES));
        let faults = rows.iter().filter_map(|row| read(*row).map(|own| self.add(own)).err());
        let message = format!("a property can have at most {MAX_VALUES} values");
        faults.chain(excess.first().map(|row| row.location().error(Code::Limit, message))).collect()
    }

    fn add(&mut self, entry: Option<Entry>) {
        self.has_value_actions |=
            entry.iter().any(|own| own.links.of(Role::Action).next().is_some());
        self.entries.extend(entry);
    }

    /// Narrows the values to those that the article base table has for it.
    pub(super) fn narrow(
        &mut self,
        class: &str,
        rows: &[Record<'_>],
        options: &Options,
    ) -> Result<(), Diagnostic> {
        let own = rows.iter().filter(|row| {
            same_text(row.text(base::PROPERTY), &self.name)
                && same_text(row.text(base::CLASS), class)
        });
        let values = own.map(|row| self.value_in(*row, base::VALUE));
        let values = values.collect::<Result<Vec<_>, _>>()?;
        let Some(first) = values.first() else { return Ok(()) };
        if self.scope != Scope::Configurable && (self.is_open || self.scope == Scope::Internal) {
            self.preset = Some(first.clone());
            return Ok(());
        }
        self.is_open = false;
        let is_listed = |own: &Value| values.iter().any(|value| value.matches(own));
        self.entries.retain(|entry| entry.span.single().is_none_or(is_listed));
        for value in &values {
            if !self.singles().any(|(_, own)| own.matches(value)) {
                let (span, links) = (Span::Single(value.clone()), Links::default());
                self.entries.push(Entry {
                    span,
                    text: String::new(),
                    is_default: false,
                    is_silent: false,
                    links,
                });
            }
        }
        self.is_demanded = self.is_optional && !options.keeps_void_with_base_values;
        let has_default = self.singles().any(|(index, _)| self.entries[index].is_default);
        if !has_default && (self.is_demanded || !self.is_optional) {
            for entry in &mut self.entries {
                entry.is_default = entry.span.single().is_some_and(|own| own.matches(first));
            }
        }
        Ok(())
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.kind, Type::Number | Type::Length)
    }

    /// Whether it has a value whenever it is valid.
    pub fn always_has_value(&self) -> bool {
        let is_plain = !self.is_optional && !self.is_restrictable && !self.is_multiple;
        self.preset.is_some() || (is_plain && self.scope != Scope::Internal)
    }

    /// The least and the greatest number that its digits can write. The sign takes one of them.
    pub fn writable_range(&self) -> Option<(Decimal, Decimal)> {
        let greatest = |digits: usize| {
            let nines = 10_i128.checked_pow(u32::try_from(digits).ok()?)? - 1;
            Decimal::try_from_i128_with_scale(nines, self.decimals).ok()
        };
        Some((-greatest(self.digits.checked_sub(1)?)?, greatest(self.digits)?))
    }

    /// A field as a value of its type.
    pub fn value_in(&self, record: Record<'_>, column: usize) -> Result<Value, Diagnostic> {
        entry::single(record, column, self.places())
    }

    fn places(&self) -> Option<u32> {
        self.is_numeric().then_some(self.decimals)
    }

    /// The entries that are no ranges, with their places.
    pub fn singles(&self) -> impl Iterator<Item = (usize, &Value)> {
        self.entries.iter().enumerate().filter_map(|(at, entry)| Some((at, entry.span.single()?)))
    }

    /// A single value in its type, a number being rounded to its decimals (appendix A).
    pub fn convert(&self, value: &Value) -> Result<Value, String> {
        let strategy = RoundingStrategy::MidpointNearestEven;
        match value {
            _ if self.is_numeric() => Ok(Value::Number(
                value.to_number()?.round_dp_with_strategy(self.decimals, strategy),
            )),
            Value::Text(_) => Ok(value.clone()),
            _ => Ok(Value::text(value.to_string())),
        }
    }

    /// The value as it is kept, if the entries that are `allowed` have it.
    pub fn admit(&self, value: &Value, allowed: &[bool]) -> Option<Value> {
        if self.is_multiple && !self.is_open {
            let members = self.singles().filter(|(at, own)| allowed[*at] && value.matches(own));
            let members: Vec<_> = members.map(|(_, own)| own.clone()).collect();
            return (!members.is_empty()).then(|| Value::Set(members.into()));
        }
        // A single value that is ruled out stays so within a range.
        let mut equal = self.singles().filter(|(_, own)| own.matches(value)).peekable();
        if equal.peek().is_some() {
            return equal.find(|(at, _)| allowed[*at]).map(|(_, own)| own.clone());
        }
        let mut entries = self.entries.iter().zip(allowed);
        (self.is_open || entries.any(|(own, &is)| is && own.span.contains(value)))
            .then(|| value.clone())
    }

    /// The value that it has until something sets it (section 2.9).
    pub fn initial(&self, allowed: &[bool]) -> Option<Value> {
        if self.is_restrictable || self.preset.is_some() {
            return self.preset.clone();
        }
        let has_condition = |entry: &Entry| entry.links.of(Role::Precondition).next().is_some();
        if self.scope == Scope::Internal
            && self.entries.len() != 1
            && !self.entries.iter().any(has_condition)
        {
            return None;
        }
        if self.entries.is_empty() && !self.is_multiple {
            return Some(if self.is_numeric() {
                Value::Number(Decimal::ZERO)
            } else {
                Value::text("")
            });
        }
        let mut entries = self.entries.iter().zip(allowed).filter(|(_, is)| **is).map(|own| own.0);
        let mut defaults = entries.clone().filter(|entry| entry.is_default);
        let needs_one = !self.is_optional || self.scope != Scope::Configurable;
        if self.is_multiple {
            let first = entries.next().filter(|_| needs_one && defaults.clone().next().is_none());
            let members: Vec<_> =
                defaults.chain(first).filter_map(|own| own.span.first()).collect();
            return (!members.is_empty()).then(|| Value::Set(members.into()));
        }
        defaults.next_back().or_else(|| entries.next().filter(|_| needs_one))?.span.first()
    }

    /// The allowed entries that a value stands for: a single value before a range that holds it.
    pub fn entries_of<'a, 'v>(
        &'a self,
        value: &'v Value,
        allowed: &'v [bool],
    ) -> impl Iterator<Item = &'a Entry> + use<'a, 'v> {
        value.members().iter().filter_map(move |member| {
            let entries = self.entries.iter().zip(allowed).filter(|(_, is)| **is).map(|own| own.0);
            entries
                .filter(|own| own.span.contains(member))
                .min_by_key(|own| own.span.single().is_none())
        })
    }

    /// Its own relations and those of all its values.
    pub fn all_links(&self) -> impl Iterator<Item = &super::Link> {
        self.links.all().iter().chain(self.entries.iter().flat_map(|entry| entry.links.all()))
    }
}
