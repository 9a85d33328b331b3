//! Rounding the components of a price (OCD sections 2.18 and 3.1).

use ofml_scene::{Code, Diagnostic, excerpt};
use rust_decimal::{Decimal, RoundingStrategy};

use crate::Database;
use crate::tables::Record;
use crate::tables::schema::price::ROUNDING;
use crate::tables::schema::rounding::{AFTER, BEFORE, MAXIMUM, METHOD, MINIMUM, NUMBER, PRECISION};

const COMMERCIAL: RoundingStrategy = RoundingStrategy::MidpointAwayFromZero;

const METHODS: [(&str, RoundingStrategy); 4] = [
    ("DOWN", RoundingStrategy::ToNegativeInfinity),
    ("UP", RoundingStrategy::ToPositiveInfinity),
    ("COM", COMMERCIAL),
    ("ECOM", RoundingStrategy::MidpointNearestEven),
];

/// Rounds by the rule that a price row names, else to cents. `None` if that overflows.
pub(super) fn round(
    database: &Database,
    row: Record<'_>,
    amount: Decimal,
) -> Result<Option<Decimal>, Diagnostic> {
    let id = row.text(ROUNDING);
    let rules = database.roundings.sorted(id, NUMBER);
    if rules.is_empty() && !matches!(id, "" | "0") {
        let message = format!("there is no rounding rule {}", excerpt(id));
        return Err(row.cell(ROUNDING).warning(Code::MissingTable, message));
    }
    let start =
        if rules.is_empty() { amount.round_dp_with_strategy(2, COMMERCIAL) } else { amount };
    let step = |amount: Option<Decimal>, rule| amount.map_or(Ok(None), |own| apply(rule, own));
    Ok(rules.into_iter().try_fold(Some(start), step)?.map(with_cents))
}

fn apply(rule: Record<'_>, amount: Decimal) -> Result<Option<Decimal>, Diagnostic> {
    let (minimum, maximum) = (rule.number(MINIMUM)?, rule.number(MAXIMUM)?);
    let (before, after) = (rule.number(BEFORE)?, rule.number(AFTER)?);
    let method = rule.one_of(METHOD, &METHODS)?;
    let precision = rule.number(PRECISION)?.filter(|precision| *precision > Decimal::ZERO);
    let precision = precision.ok_or_else(|| rule.fault(PRECISION, "it must be greater than 0"))?;
    if minimum.is_some_and(|least| amount < least) || maximum.is_some_and(|end| amount >= end) {
        return Ok(Some(amount));
    }
    let units =
        amount.checked_add(before.unwrap_or_default()).and_then(|own| own.checked_div(precision));
    let rounded =
        units.and_then(|own| own.round_dp_with_strategy(0, method).checked_mul(precision));
    Ok(rounded.and_then(|own| own.checked_add(after.unwrap_or_default())))
}

/// The same number, written with at least two decimals.
fn with_cents(amount: Decimal) -> Decimal {
    let mut amount = amount.normalize();
    amount.rescale(amount.scale().max(2));
    amount
}
