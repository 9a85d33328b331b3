//! The rows of the price table, and which of them applies (OCD sections 2.17 and 3.3).

use std::cmp::Reverse;

use ofml_scene::{Code, Diagnostic, Location, excerpt};
use rust_decimal::Decimal;

use super::Level;
use crate::tables::Record;
use crate::tables::schema::price::{
    AMOUNT, CONDITION, CURRENCY, DATES, IS_FIXED, LEVEL, ROUNDING, RULE, SCALE, TEXT, TYPE,
};
use crate::terms::Period;
use crate::value::{same_text, upper};
use crate::{Database, Date};

/// The key of the rows that serve every article.
const ANY_ARTICLE: &str = "*";

const LEVELS: [(&str, Level); 3] =
    [("B", Level::Base), ("X", Level::Surcharge), ("D", Level::Discount)];

pub(super) struct Entry<'a> {
    pub record: Record<'a>,
    pub level: Level,
    pub amount: Decimal,
    pub is_fixed: bool,
    period: Period,
    scale: Decimal,
}

impl<'a> Entry<'a> {
    pub fn read(record: Record<'a>) -> Result<Self, Diagnostic> {
        record.one_of(TYPE, &[("", ()), ("S", ()), ("P", ())])?;
        record.required(AMOUNT).and(record.required(IS_FIXED))?;
        if record.text(0) == ANY_ARTICLE {
            record.required(CONDITION)?;
        }
        let amount = record.number(AMOUNT)?.unwrap_or_default();
        let is_fixed = record.flag(IS_FIXED)?;
        if is_fixed {
            record.check_grouping(AMOUNT)?;
        }
        Ok(Self {
            record,
            level: record.one_of(LEVEL, &LEVELS)?,
            amount,
            is_fixed,
            period: record.period(DATES)?,
            scale: record.number(SCALE)?.unwrap_or(Decimal::ONE),
        })
    }

    pub fn text(&self) -> &'a str {
        self.record.text(TEXT)
    }

    /// Of the rows that are valid, the one with the highest rank applies.
    fn rank(&self) -> (Option<Date>, Decimal) {
        (self.period.from, self.scale)
    }

    /// All that decides what it adds to a price.
    fn effect(&self) -> (Decimal, bool, &'a str, &'a str) {
        let has_rule = !self.is_fixed && self.level == Level::Discount;
        let rule = if has_rule { self.record.text(RULE) } else { "" };
        (self.amount, self.is_fixed, rule, self.record.text(ROUNDING).trim_start_matches('0'))
    }

    fn currency(&self) -> &'a str {
        self.record.text(CURRENCY)
    }

    /// The sum of which its amount is a percentage, unless the amount is fixed.
    pub fn percentage_of(
        &self,
        base: Decimal,
        total: Decimal,
    ) -> Result<Option<Decimal>, Diagnostic> {
        match self.level {
            _ if self.is_fixed => Ok(None),
            Level::Discount => self.record.one_of(RULE, &[("1", base), ("2", total)]).map(Some),
            _ => Ok(Some(base)),
        }
    }
}

/// Finds the entries of one article.
pub(super) struct Selector<'a> {
    /// Its own rows, and those for every article.
    rows: [Vec<Record<'a>>; 2],
    date: Date,
    quantity: Decimal,
    currency: String,
}

impl<'a> Selector<'a> {
    /// `None` if the article has no rows of this type.
    pub fn new(
        database: &'a Database,
        number: &str,
        is_purchase: bool,
        date: Date,
        quantity: u32,
    ) -> Option<Self> {
        let other = if is_purchase { "S" } else { "P" };
        let is_wanted = |row: &Record<'_>| !row.text(TYPE).eq_ignore_ascii_case(other);
        let rows = [number, ANY_ARTICLE]
            .map(|key| database.prices.rows(key).filter(is_wanted).collect::<Vec<_>>());
        let quantity = quantity.max(1).into();
        (!rows[0].is_empty()).then(|| Self { rows, date, quantity, currency: String::new() })
    }

    /// The shared rows without a condition, any of which might have been meant to apply.
    pub fn unconditional(&self) -> impl Iterator<Item = Diagnostic> {
        self.rows[1].iter().filter_map(|row| row.required(CONDITION).err())
    }

    pub fn location(&self) -> Location {
        self.rows[0][0].location()
    }

    /// Settles on the preferred currency if a base price has it, else on that of the first.
    pub fn choose_currency(&mut self, conditions: &[&str], preferred: Option<&str>) -> String {
        let bases = conditions.iter().filter_map(|own| self.valid(Level::Base, own).ok()).flatten();
        let present: Vec<_> = bases.map(|entry| upper(entry.currency())).collect();
        let preferred = preferred.map(upper).filter(|own| present.contains(own));
        self.currency = preferred.or(present.into_iter().next()).unwrap_or_default();
        self.currency.clone()
    }

    /// The entry for a variant condition on one level, if one is valid.
    pub fn select(&self, level: Level, condition: &str) -> Result<Option<Entry<'a>>, Diagnostic> {
        let is_usable = |entry: &Entry<'_>| {
            let currency = entry.currency();
            currency.is_empty() || currency.eq_ignore_ascii_case(&self.currency)
        };
        let (usable, others): (Vec<_>, Vec<_>) =
            self.valid(level, condition)?.into_iter().partition(is_usable);
        let mut candidates = if usable.is_empty() { others } else { usable };
        candidates.sort_by_key(|entry| Reverse(entry.rank()));
        let incomplete = |entry: &Entry<'_>, column, cause: String| {
            let subject =
                if condition.is_empty() { "the article".into() } else { excerpt(condition) };
            Err(entry
                .record
                .cell(column)
                .warning(Code::IncompletePrice, format!("{subject} {cause}")))
        };
        let Some(best) = candidates.first() else { return Ok(None) };
        if best.is_fixed && !is_usable(best) {
            return incomplete(best, CURRENCY, format!("has no amount in {}", self.currency));
        }
        match candidates
            .iter()
            .find(|own| own.rank() == best.rank() && own.effect() != best.effect())
        {
            Some(rival) => incomplete(rival, AMOUNT, "has two amounts for the same day".into()),
            None => Ok(candidates.into_iter().next()),
        }
    }

    /// A row that cannot be read might be the one that applies, so it fails the whole condition.
    fn valid(&self, level: Level, condition: &str) -> Result<Vec<Entry<'a>>, Diagnostic> {
        let named = |index: usize| {
            self.rows[index].iter().filter(|row| same_text(row.text(CONDITION), condition))
        };
        let is_shared = level != Level::Base && !condition.is_empty() && named(0).next().is_none();
        let entries = named(usize::from(is_shared)).map(|row| Entry::read(*row));
        let mut entries = entries.collect::<Result<Vec<_>, _>>()?;
        entries.retain(|entry| {
            let is_due = entry.period.contains(self.date) && entry.scale <= self.quantity;
            entry.level == level && is_due && (entry.is_fixed || level != Level::Base)
        });
        Ok(entries)
    }
}
