//! What the items of a composite article add to its price (OCD section 2.6).

use ofml_scene::{Code, Diagnostic, excerpt};
use rust_decimal::{Decimal, RoundingStrategy};

use super::{Level, Price, PriceItem};
use crate::definition::PriceMode;
use crate::{Configuration, Item};

impl Configuration {
    pub(super) fn price_mode(&self) -> PriceMode {
        self.definition.composite.as_ref().map_or(PriceMode::Own, |composite| composite.price_mode)
    }

    pub(super) fn sums_items(&self) -> bool {
        self.price_mode() != PriceMode::Own
    }

    /// Adds each item to the composite's own price. One without a currency takes the first item's.
    pub(super) fn add_items(
        &self,
        price: &mut Price,
        preferred: Option<&str>,
        is_purchase: bool,
        quantity: u32,
    ) {
        price.problems.extend(self.bill().faults.iter().map(|fault| self.incomplete(fault)));
        for item in self.items() {
            let wanted = Some(&*price.currency).filter(|name| !name.is_empty()).or(preferred);
            let ordered = item.quantity.saturating_mul(quantity.into()).trunc();
            let ordered = u32::try_from(ordered).unwrap_or(u32::MAX);
            let of_item = item.article.price_in(wanted, is_purchase, ordered);
            if let Err(causes) = add_item(price, item, of_item) {
                price.problems.extend(causes.iter().map(|cause| self.incomplete(cause)));
            }
        }
        price.total = price.total.filter(|_| price.problems.is_empty());
    }
}

fn add_item(price: &mut Price, item: &Item, of_item: Option<Price>) -> Result<(), Vec<Diagnostic>> {
    let Item { article, quantity, .. } = item;
    let problem = |what: &str| {
        let message = format!("its item {} {what}", excerpt(&article.number().base));
        vec![article.definition.location.warning(Code::IncompletePrice, message)]
    };
    let of_item = of_item.ok_or_else(|| problem("has no price"))?;
    let each = of_item.total.ok_or(of_item.problems)?;
    if price.currency.is_empty() {
        price.currency = of_item.currency;
    } else if !of_item.currency.is_empty() && price.currency != of_item.currency {
        return Err(problem(&format!("has no amount in {}", price.currency)));
    }
    let too_large = || problem("costs too much to be added");
    let amount = each.checked_mul(*quantity).ok_or_else(too_large)?;
    let amount =
        amount.round_dp_with_strategy(each.scale(), RoundingStrategy::MidpointAwayFromZero);
    if let Some(total) = price.total {
        price.total = Some(total.checked_add(amount).ok_or_else(too_large)?);
    }
    let times = if *quantity == Decimal::ONE { String::new() } else { format!("{quantity} × ") };
    price.items.push(PriceItem {
        level: Level::Item,
        condition: String::new(),
        text: format!("{times}{}", article.text()),
        amount,
    });
    Ok(())
}
