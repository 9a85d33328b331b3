//! Tax categories (OCD section 2.25). The rates are the application's business.

use crate::Configuration;
use crate::definition::Role;
use crate::tables::Record;
use crate::tables::schema::{article_tax, tax_scheme};
use crate::value::{same_text, upper};

/// The category that an article has for one kind of tax in one place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tax {
    /// A country such as `FR`; empty if only a relation names the tax, which then holds anywhere.
    pub country: String,
    /// A region within the country, such as `TH`; empty for the whole country.
    pub region: String,
    /// The kind of tax, such as `VAT` or `ECO_FR`.
    pub kind: String,
    /// The category, such as `reduced_rate`.
    pub category: String,
}

impl Configuration {
    /// Its tax categories in this state, in the order they apply. Where there is none for a
    /// country, the standard rate of VAT holds there.
    pub fn taxes(&self) -> Vec<Tax> {
        let database = self.database();
        let is_due = |row: &Record<'_>| {
            row.period(article_tax::DATES).is_ok_and(|period| period.contains(self.definition.date))
        };
        let scheme = database.article_taxes.rows(&self.number().base).find(is_due);
        let rows = scheme.map(|row| {
            database.tax_schemes.sorted(row.text(article_tax::SCHEME), tax_scheme::NUMBER)
        });
        let mut taxes: Vec<_> = rows.into_iter().flatten().map(Tax::read).collect();
        for (kind, category) in self.run_relations(Role::Tax).tax_categories {
            if !taxes.iter().any(|tax| same_text(&tax.kind, &kind)) {
                let anywhere = String::new();
                let kind = kind.clone();
                taxes.push(Tax { country: anywhere.clone(), region: anywhere, kind, category });
                continue;
            }
            for tax in taxes.iter_mut().filter(|tax| same_text(&tax.kind, &kind)) {
                tax.category.clone_from(&category);
            }
        }
        taxes
    }
}

impl Tax {
    fn read(row: Record<'_>) -> Self {
        Self {
            country: upper(row.text(tax_scheme::COUNTRY)),
            region: upper(row.text(tax_scheme::REGION)),
            kind: row.text(tax_scheme::TYPE).to_owned(),
            category: row.text(tax_scheme::CATEGORY).to_owned(),
        }
    }
}
