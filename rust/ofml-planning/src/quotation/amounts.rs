//! The sums of a quotation, in decimals. Each amount that is printed is rounded once, and the
//! printed amounts add up.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use ofml_catalog::Decimal;
use ofml_scene::excerpt;
use rust_decimal::RoundingStrategy;

use super::Position;

/// The currencies of ISO 4217 whose smallest unit is not a hundredth.
const WITHOUT_DECIMALS: &str = "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF";
const WITH_THREE_DECIMALS: &str = "BHD IQD JOD KWD LYD OMR TND";

/// More than anyone quotes, and few enough for products with amounts to stay exact.
const MOST_DECIMALS: u32 = 4;

/// A share from 0 to 100.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Percent(Decimal);

impl Percent {
    /// As a number: 19 for 19%.
    pub fn get(self) -> Decimal {
        self.0
    }

    /// This share of an amount, with halves rounded away from zero as merchants do.
    fn of(self, amount: Decimal, decimals: u32) -> Option<Decimal> {
        let exact = amount.checked_mul(self.0)?.checked_div(Decimal::ONE_HUNDRED)?;
        let rounded =
            exact.round_dp_with_strategy(decimals, RoundingStrategy::MidpointAwayFromZero);
        Some(padded(rounded, decimals))
    }
}

/// Reads `19`, `7.5`, `7,5` and `19 %`.
impl FromStr for Percent {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let digits = text.trim().trim_end_matches('%').trim_end().replace(',', ".");
        let number = Decimal::from_str_exact(&digits).ok().map(|number| number.normalize());
        let is_share = |number: &Decimal| {
            (Decimal::ZERO..=Decimal::ONE_HUNDRED).contains(number)
                && number.scale() <= MOST_DECIMALS
        };
        number.filter(is_share).map(Self).ok_or_else(|| {
            let text = excerpt(text);
            format!("{text} is not a percentage from 0 to 100 with up to {MOST_DECIMALS} decimals")
        })
    }
}

impl fmt::Display for Percent {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// The VAT at one rate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TaxShare {
    /// The rate.
    pub rate: Percent,
    /// The net amount that it is due on.
    pub base: Decimal,
    /// The tax.
    pub amount: Decimal,
}

/// What the positions in one currency come to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sum {
    /// Such as `EUR`.
    pub currency: String,
    /// The sum of the positions.
    pub subtotal: Decimal,
    /// What is taken off that.
    pub discount: Decimal,
    /// What remains.
    pub net: Decimal,
    /// One for each rate, the lowest first.
    pub taxes: Vec<TaxShare>,
    /// The net amount and the taxes.
    pub total: Decimal,
}

/// `None` if an amount overflows.
pub(super) fn sums(positions: &[Position], discount: Percent) -> Option<Vec<Sum>> {
    let mut by_currency = BTreeMap::<&str, BTreeMap<Option<Percent>, Decimal>>::new();
    for Position { line, vat, .. } in positions {
        if let (Some(price), Some(total)) = (&line.price, line.total) {
            let at_rate = by_currency.entry(&price.currency).or_default().entry(*vat).or_default();
            *at_rate = at_rate.checked_add(total)?;
        }
    }
    by_currency.iter().map(|(currency, by_rate)| sum(currency, by_rate, discount)).collect()
}

/// The discount is rounded for each rate of VAT, because it lowers the base of each.
fn sum(
    currency: &str,
    by_rate: &BTreeMap<Option<Percent>, Decimal>,
    discount: Percent,
) -> Option<Sum> {
    let decimals = decimals_of(currency);
    let mut sum = Sum { currency: currency.to_owned(), ..Sum::default() };
    for (rate, subtotal) in by_rate {
        let reduction = discount.of(*subtotal, decimals)?;
        let base = padded(subtotal.checked_sub(reduction)?, decimals);
        sum.subtotal = sum.subtotal.checked_add(*subtotal)?;
        sum.discount = sum.discount.checked_add(reduction)?;
        sum.net = sum.net.checked_add(base)?;
        if let Some(rate) = *rate {
            sum.taxes.push(TaxShare { rate, base, amount: rate.of(base, decimals)? });
        }
    }
    sum.total = sum.taxes.iter().try_fold(sum.net, |total, tax| total.checked_add(tax.amount))?;
    for amount in [&mut sum.subtotal, &mut sum.discount, &mut sum.net, &mut sum.total] {
        *amount = padded(*amount, decimals);
    }
    Some(sum)
}

pub(super) fn decimals_of(currency: &str) -> u32 {
    let is_among = |codes: &str| codes.split(' ').any(|code| code.eq_ignore_ascii_case(currency));
    if is_among(WITHOUT_DECIMALS) {
        0
    } else if is_among(WITH_THREE_DECIMALS) {
        3
    } else {
        2
    }
}

/// The same amount with so many decimals, or with more if it needs them.
pub(super) fn padded(amount: Decimal, decimals: u32) -> Decimal {
    let mut padded = amount.normalize();
    padded.rescale(padded.scale().max(decimals));
    padded
}
