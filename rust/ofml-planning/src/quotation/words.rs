//! A quotation's own words, and how each language writes numbers and days.

use ofml_catalog::{Date, Decimal};

use super::Percent;
use super::amounts::{decimals_of, padded};

pub(super) struct Words {
    /// The language's code.
    pub code: &'static str,
    pub quotation: &'static str,
    pub number: &'static str,
    pub date: &'static str,
    pub valid_until: &'static str,
    pub position: &'static str,
    pub article: &'static str,
    pub quantity: &'static str,
    pub unit_price: &'static str,
    pub amount: &'static str,
    pub on_request: &'static str,
    pub open_point: &'static str,
    pub subtotal: &'static str,
    pub discount: &'static str,
    pub net: &'static str,
    pub vat: &'static str,
    pub on: &'static str,
    pub total: &'static str,
    pub partial_total: &'static str,
    pub without_vat: &'static str,
    pub incomplete: &'static str,
    pub empty: &'static str,
    pub not_sold: &'static str,
    pub pictures_differ: &'static str,
    pub floor_plan: &'static str,
    pub scale: &'static str,
    pub in_millimetres: &'static str,
    decimal_mark: char,
    thousands_mark: char,
    percent_sign: &'static str,
    is_day_first: bool,
}

const ENGLISH: Words = Words {
    code: "en",
    quotation: "Quotation",
    number: "Number",
    date: "Date",
    valid_until: "Valid until",
    position: "Item",
    article: "Article",
    quantity: "Qty",
    unit_price: "Unit price",
    amount: "Amount",
    on_request: "on request",
    open_point: "To be settled",
    subtotal: "Subtotal",
    discount: "Discount",
    net: "Net amount",
    vat: "VAT",
    on: "on",
    total: "Total",
    partial_total: "Total of the priced items only",
    without_vat: "Prices do not include VAT.",
    incomplete: "This quotation is incomplete. These items have no price and are in no sum",
    empty: "The plan has no articles.",
    not_sold: "In the plan, but not part of this quotation",
    pictures_differ: "Pictures may show other options; the text applies.",
    floor_plan: "Floor plan",
    scale: "Scale",
    in_millimetres: "dimensions in millimetres",
    decimal_mark: '.',
    thousands_mark: ',',
    percent_sign: "%",
    is_day_first: false,
};

const GERMAN: Words = Words {
    code: "de",
    quotation: "Angebot",
    number: "Nummer",
    date: "Datum",
    valid_until: "Gültig bis",
    position: "Pos.",
    article: "Artikel",
    quantity: "Menge",
    unit_price: "Einzelpreis",
    amount: "Betrag",
    on_request: "auf Anfrage",
    open_point: "Noch zu klären",
    subtotal: "Zwischensumme",
    discount: "Rabatt",
    net: "Nettobetrag",
    vat: "MwSt.",
    on: "auf",
    total: "Gesamtbetrag",
    partial_total: "Summe nur der Positionen mit Preis",
    without_vat: "Die Preise enthalten keine Mehrwertsteuer.",
    incomplete: "Dieses Angebot ist unvollständig. Diese Positionen haben keinen Preis und fehlen \
                 in den Summen",
    empty: "Der Plan enthält keine Artikel.",
    not_sold: "Im Plan, aber nicht Teil dieses Angebots",
    pictures_differ: "Abbildungen können andere Ausführungen zeigen; es gilt der Text.",
    floor_plan: "Grundriss",
    scale: "Maßstab",
    in_millimetres: "Maße in Millimetern",
    decimal_mark: ',',
    thousands_mark: '.',
    percent_sign: "\u{a0}%",
    is_day_first: true,
};

impl Words {
    /// For a code such as `de` or `de_CH`.
    pub fn of(language: &str) -> &'static Self {
        let primary = language.split(['-', '_']).next().unwrap_or_default();
        if primary.eq_ignore_ascii_case("de") { &GERMAN } else { &ENGLISH }
    }

    pub fn money(&self, amount: Decimal, currency: &str) -> String {
        format!("{}\u{a0}{currency}", self.decimal(padded(amount, decimals_of(currency))))
    }

    pub fn percent(&self, share: Percent) -> String {
        self.decimal(share.get()) + self.percent_sign
    }

    pub fn day(&self, date: Date) -> String {
        let iso = date.to_string();
        if self.is_day_first { iso.rsplit('-').collect::<Vec<_>>().join(".") } else { iso }
    }

    fn decimal(&self, number: Decimal) -> String {
        let digits = number.abs().to_string();
        let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
        let mut text = String::from(if number < Decimal::ZERO { "−" } else { "" });
        for (index, digit) in whole.chars().enumerate() {
            if index > 0 && (whole.len() - index).is_multiple_of(3) {
                text.push(self.thousands_mark);
            }
            text.push(digit);
        }
        if !fraction.is_empty() {
            text.push(self.decimal_mark);
        }
        text + fraction
    }
}
