//! An article that consists of others (OCD sections 2.6 and 2.7).

use ofml_scene::{Code, Diagnostic, Location};
use rust_decimal::Decimal;

use super::{Linker, Links};
use crate::tables::Record;
use crate::tables::schema::{article, composite, item};
use crate::value::same_text;

/// The most rows of one bill of items.
const MAX_ITEMS: usize = 1000;

/// What a composite article's price is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PriceMode {
    /// `C`
    Own,
    /// `S`
    Items,
    /// `C+S`
    Both,
}

pub(crate) struct Composite {
    pub price_mode: PriceMode,
    /// Whether a user may change its properties.
    pub is_configurable: bool,
    pub items: Vec<ItemRow>,
}

/// One row of the bill of items.
pub(crate) struct ItemRow {
    pub number: String,
    pub quantity: Decimal,
    pub text: String,
    /// The conditions of its existence. A fixed set has none.
    pub links: Links,
    pub location: Location,
}

impl Composite {
    /// `None` for any other article. What cannot be read goes to `doubts` if the price needs it.
    pub(super) fn read(
        record: Record<'_>,
        linker: &mut Linker<'_>,
        doubts: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let database = linker.database;
        let number = record.text(0);
        if !same_text(record.text(article::TYPE), "CS") {
            return None;
        }
        let Some(row) = database.composites.first(number) else {
            let message = "ocd_composite has no row for this composite article";
            doubts.push(record.cell(article::TYPE).warning(Code::MissingTable, message));
            return None;
        };
        let (mut composite, is_fixed) = Self::head(row).map_err(|fault| doubts.push(fault)).ok()?;
        let mut faults = Vec::new();
        let rows = database.items.sorted(number, item::POSITION);
        if rows.is_empty() {
            let message = "ocd_billofitems has no rows for this composite article";
            faults.push(row.location().warning(Code::MissingTable, message));
        } else if let Some(excess) = rows.get(MAX_ITEMS) {
            let message = format!("a composite article can have at most {MAX_ITEMS} items");
            faults.push(excess.location().error(Code::Limit, message));
        }
        for row in rows.into_iter().take(MAX_ITEMS) {
            match ItemRow::read(row, is_fixed, linker) {
                Ok(item) => composite.items.push(item),
                Err(fault) => faults.push(fault),
            }
        }
        if composite.price_mode == PriceMode::Own {
            linker.diagnostics.extend(faults);
        } else {
            doubts.extend(faults);
        }
        Some(composite)
    }

    /// Without its items, and with whether their number is fixed.
    fn head(row: Record<'_>) -> Result<(Self, bool), Diagnostic> {
        let modes = [("C", PriceMode::Own), ("S", PriceMode::Items), ("C+S", PriceMode::Both)];
        let composite = Self {
            price_mode: row.one_of(composite::PRICE_MODE, &modes)?,
            is_configurable: row.flag(composite::CONFIGURABLE)?,
            items: Vec::new(),
        };
        Ok((composite, row.flag(composite::IS_FIXED)?))
    }
}

impl ItemRow {
    fn read(row: Record<'_>, is_fixed: bool, linker: &mut Linker<'_>) -> Result<Self, Diagnostic> {
        let quantity = row.number(item::QUANTITY)?.unwrap_or(Decimal::ONE);
        if quantity < Decimal::ZERO {
            return Err(row.fault(item::QUANTITY, "a quantity cannot be negative"));
        }
        Ok(Self {
            number: row.required(item::NUMBER)?.to_owned(),
            quantity: quantity.normalize(),
            text: row.text(item::TEXT).to_owned(),
            links: if is_fixed { Links::default() } else { linker.links(row, item::RELATIONS) },
            location: row.location(),
        })
    }
}
