//! Prices (OCD section 3).

mod composite;
mod doubts;
mod entry;
mod omit;
mod rounding;

use ofml_scene::{Code, Diagnostic, excerpt};
use rust_decimal::Decimal;

use self::entry::{Entry, Selector};
pub use self::omit::without_prices;
use crate::configuration::Findings;
use crate::definition::{PriceMode, Role};
use crate::{Configuration, Database};

const NO_OWN_PRICE: &str = "its price mode is C+S, and it has no price of its own";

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
    /// An item of a composite article, with all its own components.
    Item,
}

impl Level {
    /// The name used in JSON and in Godot.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Base => "base",
            Self::Surcharge => "surcharge",
            Self::Discount => "discount",
            Self::Item => "item",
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
        let mut price = match self.price_mode() {
            PriceMode::Own => self.own_price(currency, is_purchase, quantity)?,
            PriceMode::Items => self.price_of_nothing(),
            PriceMode::Both => {
                self.own_price(currency, is_purchase, quantity).unwrap_or_else(|| {
                    let cause =
                        self.definition.location.warning(Code::IncompletePrice, NO_OWN_PRICE);
                    Price { problems: vec![self.incomplete(&cause)], ..self.price_of_nothing() }
                })
            }
        };
        if self.sums_items() {
            self.add_items(&mut price, currency, is_purchase, quantity);
        }
        let is_free = price.total.is_some_and(|total| total.is_zero());
        (!(is_free && self.database().options.prices_on_request)).then_some(price)
    }

    /// Whether the series says of an article without a price that it has one on request.
    pub(crate) fn is_priced_on_request(&self) -> bool {
        self.database().options.prices_on_request && self.price(1).is_none()
    }

    /// The fixed surcharge of a variant condition, and its currency.
    pub(crate) fn surcharge(&self, condition: &str) -> Option<(Decimal, String)> {
        let database = self.database();
        let mut selector =
            Selector::new(database, &self.number().base, false, self.definition.date, 1)?;
        let currency = selector.choose_currency(&[""], self.currency());
        let entry =
            selector.select(Level::Surcharge, condition).ok()?.filter(|entry| entry.is_fixed)?;
        Some((Sums::default().add(database, &entry, Decimal::ONE).ok()?, currency))
    }

    /// What the items of a composite article are added to if it costs nothing itself.
    fn price_of_nothing(&self) -> Price {
        let doubts = self.doubts(&Findings::default());
        Price {
            total: Some(Decimal::new(0, 2)),
            currency: String::new(),
            items: Vec::new(),
            problems: doubts.iter().map(|cause| self.incomplete(cause)).collect(),
        }
    }

    /// The price from the article's own rows.
    fn own_price(&self, currency: Option<&str>, is_purchase: bool, quantity: u32) -> Option<Price> {
        let database = self.database();
        let mut selector = Selector::new(
            database,
            &self.number().base,
            is_purchase,
            self.definition.date,
            quantity,
        )?;
        let findings = self.run_relations(Role::Price);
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
                    problems.take(amount).map(|amount| self.component(&entry, condition, amount)),
                );
            }
        }
        if problems.is_empty() && !items.iter().any(|item| item.level == Level::Base) {
            let message = format!("no base price is valid on {}", self.definition.date);
            problems.push(selector.location().warning(Code::IncompletePrice, message));
        }
        let total = problems.is_empty().then_some(sums.total);
        let problems = problems.iter().map(|cause| self.incomplete(cause)).collect();
        Some(Price { total, currency, items, problems })
    }

    fn incomplete(&self, cause: &Diagnostic) -> Diagnostic {
        let number = excerpt(&self.number().base);
        let message = format!("the price of {number} is incomplete: {}", cause.message);
        cause.location.warning(Code::IncompletePrice, message)
    }

    fn component(&self, entry: &Entry<'_>, condition: &str, amount: Decimal) -> PriceItem {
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
        let amount = nominal.and_then(|amount| amount.checked_mul(factor)).ok_or_else(too_large)?;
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
