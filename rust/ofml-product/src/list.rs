//! An article list: what a scene's articles come to.

use std::collections::BTreeMap;
use std::io;

use indexmap::IndexMap;
use ofml_scene::QualifiedName;
use rust_decimal::Decimal;

use crate::{Configuration, Price};

const HEADER: [&str; 10] = [
    "Position",
    "Article",
    "Final number",
    "Text",
    "Options",
    "Quantity",
    "Unit price",
    "Total",
    "Currency",
    "Note",
];

/// What makes spreadsheets read a file as UTF-8.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Articles with their quantities. Those in equal states share a line.
#[derive(Clone, Default)]
pub struct ArticleList {
    entries: IndexMap<Identity, (Configuration, u32)>,
}

/// The number, the state, and the terms of the price.
type Identity = (QualifiedName, String, String, crate::Date, Option<String>);

/// One position of an [`ArticleList`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// The base number, with its package.
    pub number: QualifiedName,
    /// The number under which it is ordered.
    pub final_number: String,
    /// The code of its state.
    pub variant_code: String,
    /// Its short text.
    pub text: String,
    /// The lines that describe its options.
    pub description: Vec<String>,
    /// How many there are.
    pub quantity: u32,
    /// The price of one at this quantity, if it has any.
    pub price: Option<Price>,
    /// The price of all, if that is complete.
    pub total: Option<Decimal>,
    /// Why it cannot be ordered yet.
    pub open_points: Vec<String>,
}

/// An [`ArticleList`], priced.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    /// The positions, in the order they were first added.
    pub lines: Vec<Line>,
    /// The sum in each currency; `None` unless every line has a total.
    pub totals: Option<BTreeMap<String, Decimal>>,
}

impl ArticleList {
    /// Adds so many of an article, in its present state.
    pub fn add(&mut self, article: &Configuration, quantity: u32) {
        let (region, currency) =
            (article.database().region().to_owned(), article.currency().map(From::from));
        let identity = (
            article.number().clone(),
            article.key_value_list(),
            region,
            article.definition.date,
            currency,
        );
        let (_, count) = self.entries.entry(identity).or_insert_with(|| (article.clone(), 0));
        *count = count.saturating_add(quantity);
    }

    /// Prices each line by its quantity, and sums them.
    pub fn summary(&self) -> Summary {
        let ordered = self.entries.values().filter(|(_, quantity)| *quantity > 0);
        let lines: Vec<_> =
            ordered.map(|(article, quantity)| Line::new(article, *quantity)).collect();
        let totals = lines.iter().try_fold(BTreeMap::new(), |mut totals, line| {
            let sum: &mut Decimal =
                totals.entry(line.price.as_ref()?.currency.clone()).or_default();
            *sum = sum.checked_add(line.total?)?;
            Some(totals)
        });
        Summary { lines, totals }
    }
}

impl Line {
    fn new(article: &Configuration, quantity: u32) -> Self {
        let price = article.price(quantity);
        Self {
            number: article.number().clone(),
            final_number: article.final_number(),
            variant_code: article.variant_code(),
            text: article.text(),
            description: article.description(),
            quantity,
            total: price.as_ref().and_then(|price| price.total?.checked_mul(quantity.into())),
            price,
            open_points: article.open_points(),
        }
    }

    fn record(&self, position: usize) -> [String; 10] {
        let amount =
            |amount: Option<Decimal>| amount.map(|own| own.to_string()).unwrap_or_default();
        let note = match (&self.price, self.total) {
            (None, _) => Some("no price"),
            (_, None) => Some("price incomplete"),
            _ => None,
        };
        let notes: Vec<_> =
            note.into_iter().chain(self.open_points.iter().map(|own| &**own)).collect();
        [
            position.to_string(),
            inert(&self.number.base),
            inert(&self.final_number),
            inert(&self.text),
            inert(&self.description.join(", ")),
            self.quantity.to_string(),
            amount(self.price.as_ref().and_then(|price| price.total)),
            amount(self.total),
            inert(self.price.as_ref().map_or("", |price| &price.currency)),
            inert(&notes.join(", ")),
        ]
    }
}

impl Summary {
    /// The list as UTF-8 CSV with commas, in which no text can act as a spreadsheet's formula.
    pub fn to_csv(&self) -> String {
        let mut bytes = BYTE_ORDER_MARK.as_bytes().to_vec();
        self.write_csv(&mut bytes).expect("records of equal length can be written to memory");
        String::from_utf8_lossy(&bytes).into_owned()
    }

    fn write_csv(&self, output: impl io::Write) -> csv::Result<()> {
        let mut writer =
            csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(output);
        writer.write_record(HEADER)?;
        (1..)
            .zip(&self.lines)
            .try_for_each(|(position, line)| writer.write_record(line.record(position)))?;
        let mut sum = |total: &str, currency: &str, note| {
            writer.write_record(["", "", "", "Total", "", "", "", total, &inert(currency), note])
        };
        match &self.totals {
            Some(totals) => totals
                .iter()
                .try_for_each(|(currency, total)| sum(&total.to_string(), currency, "")),
            None => sum("", "", "incomplete"),
        }?;
        Ok(writer.flush()?)
    }
}

/// Puts a `'` before what would start a formula, also where a spreadsheet that splits at `;` would
/// start a cell.
fn inert(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    let cell = |piece: &str| match piece
        .trim_start_matches([' ', '"'])
        .starts_with(['=', '+', '-', '@'])
    {
        true => format!("'{piece}"),
        false => piece.to_owned(),
    };
    text.split(';').map(cell).collect::<Vec<_>>().join(";")
}
