//! Prices (OCD section 3).

mod entry;
mod omit;
mod rounding;

use ofml_scene::{Code, Diagnostic, Diagnostics, Severity, excerpt};
use rust_decimal::Decimal;

use self::entry::{Entry, Selector};
pub use self::omit::without_prices;
use crate::configuration::{Findings, Run, State};
use crate::definition::Role;
use crate::{Configuration, Database};

/// What one article costs, without taxes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Price {
    /// The sum of the items; `None` if the price is incomplete.
    pub total: Option<Decimal>,
    /// The currency of all amounts, such as `EUR`.
    pub currency: String,
    /// The base prices, the surcharges and the discounts, as far as they are known.
    pub items: Vec<PriceItem>,
    /// Why it is incomplete: warnings with the code `incomplete-price`.
    pub problems: Vec<Diagnostic>,
}

impl Price {
    /// Whether everything that bears on it could be evaluated.
    pub fn is_complete(&self) -> bool {
        self.total.is_some()
    }
}

/// One component of a price.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PriceItem {
    /// Its level.
    pub level: Level,
    /// The variant condition that brought it in; empty if it always applies.
    pub condition: String,
    /// Its text; else its condition, or the article's text.
    pub text: String,
    /// What it adds, rounded. That of a discount is negative.
    pub amount: Decimal,
}

/// The levels of a price, in the order they are summed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// `B`
    Base,
    /// `X`
    Surcharge,
    /// `D`
    Discount,
}

impl Level {
    /// The name used in JSON and in Godot.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Base => "base",
            Self::Surcharge => "surcharge",
            Self::Discount => "discount",
        }
    }
}

impl Configuration {
    /// The sales price of one article when this many are ordered. `None` if the data has no prices
    /// for it.
    pub fn price(&self, quantity: u32) -> Option<Price> {
        self.price_in(self.currency(), false, quantity)
    }

    /// Like [`price`](Self::price), in a preferred currency, and perhaps the purchase price.
    pub fn price_in(
        &self,
        currency: Option<&str>,
        is_purchase: bool,
        quantity: u32,
    ) -> Option<Price> {
        let (database, number) = (self.database(), &*self.number().base);
        let mut selector =
            Selector::new(database, number, is_purchase, self.definition.date, quantity)?;
        let findings = self.run_price_relations();
        let conditions = [""].into_iter().chain(findings.conditions.iter().map(String::as_str));
        let conditions: Vec<_> = conditions.collect();
        let mut problems = self.doubts(&findings);
        problems.extend(selector.unconditional());

        let currency = selector.choose_currency(&conditions, currency);
        let mut sums = Sums::default();
        let mut items = Vec::new();
        for level in [Level::Base, Level::Surcharge, Level::Discount] {
            for &condition in &conditions {
                let Some(entry) = problems.take(selector.select(level, condition)).flatten() else {
                    continue;
                };
                let factor = findings.factors.get(condition).copied();
                let amount = sums.add(database, &entry, factor.unwrap_or(Decimal::ONE));
                items.extend(
                    problems.take(amount).map(|amount| self.item(&entry, condition, amount)),
                );
            }
        }
        if problems.is_empty() && !items.iter().any(|item| item.level == Level::Base) {
            let message = format!("no base price is valid on {}", self.definition.date);
            problems.push(selector.location().warning(Code::IncompletePrice, message));
        }
        let incomplete = |cause: &Diagnostic| Diagnostic {
            severity: Severity::Warning,
            code: Code::IncompletePrice,
            location: cause.location.clone(),
            message: format!("the price of {} is incomplete: {}", excerpt(number), cause.message),
        };
        let total = problems.is_empty().then_some(sums.total);
        Some(Price { total, currency, items, problems: problems.iter().map(incomplete).collect() })
    }

    /// Section 3.2. They work on a copy, so that they cannot change the configuration.
    fn run_price_relations(&self) -> Findings {
        let (definition, state) = (&*self.definition, &*self.state);
        let valued = (0..state.slots.len()).filter(|slot| state.value(*slot).is_some());
        let of_properties =
            valued.clone().flat_map(|at| definition.properties[at].links.of(Role::Price));
        let of_values = valued.flat_map(|slot| state.value_links(definition, slot, Role::Price));
        let links = state.general_links(definition, Role::Price).into_iter().chain(of_properties);
        let mut run = Run::new(definition, State::clone(state));
        links.chain(of_values).for_each(|link| run.execute(link));
        run.findings
    }

    /// All that could make the sum wrong although each of its rows is right.
    fn doubts(&self, priced: &Findings) -> Diagnostics {
        let definition = &self.definition;
        let mut doubts = Diagnostics::from_iter(self.findings.unsettled.clone());
        doubts.include(&definition.doubts);
        doubts.extend(priced.faults.iter().map(|(fault, _)| fault.clone()));
        let faults = self.findings.all_faults();
        let relevant = faults.filter(|(_, slots)| definition.bear_on_price(slots.iter().copied()));
        doubts.extend(relevant.map(|(fault, _)| fault.clone()));
        let missing =
            self.missing_values().into_iter().filter(|slot| definition.bear_on_price([*slot]));
        doubts.extend(missing.map(|slot| &definition.properties[slot]).map(|property| {
            property
                .location
                .warning(Code::IncompletePrice, format!("{} needs a value", property.name))
        }));
        doubts
    }

    fn item(&self, entry: &Entry<'_>, condition: &str, amount: Decimal) -> PriceItem {
        let text = self.database().texts.prices.line(entry.text(), &self.language);
        let otherwise = || if condition.is_empty() { self.text() } else { condition.to_owned() };
        PriceItem {
            level: entry.level,
            condition: condition.to_owned(),
            text: text.unwrap_or_else(otherwise),
            amount,
        }
    }
}

/// What percentages refer to.
#[derive(Default)]
struct Sums {
    base: Decimal,
    total: Decimal,
}

impl Sums {
    /// Adds an entry, and gives its amount.
    fn add(
        &mut self,
        database: &Database,
        entry: &Entry<'_>,
        factor: Decimal,
    ) -> Result<Decimal, Diagnostic> {
        let too_large = || entry.record.location().error(Code::Limit, "the amount is too large");
        let nominal = match entry.percentage_of(self.base, self.total)? {
            Some(whole) => (entry.amount / Decimal::ONE_HUNDRED).checked_mul(whole),
            None => Some(entry.amount),
        };
        let amount = nominal.and_then(|own| own.checked_mul(factor)).ok_or_else(too_large)?;
        let amount = rounding::round(database, entry.record, amount)?.ok_or_else(too_large)?;
        let amount =
            if entry.level == Level::Discount && !amount.is_zero() { -amount } else { amount };
        self.total = self.total.checked_add(amount).ok_or_else(too_large)?;
        if entry.level == Level::Base {
            self.base = self.total;
        }
        Ok(amount)
    }
}

/// The rows of the price table that cannot be read.
pub(crate) fn faults(database: &Database) -> impl Iterator<Item = Diagnostic> {
    let records = database.prices.keys().flat_map(|key| database.prices.rows(key));
    records.filter_map(|record| {
        let entry = Entry::read(record);
        let amount = entry.and_then(|entry| Sums::default().add(database, &entry, Decimal::ONE));
        amount.err()
    })
}
