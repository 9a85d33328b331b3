//! A quotation: the article list with a discount, VAT, pictures and the floor plan, as one page of
//! HTML that needs no other file.

mod amounts;
mod floor_plan;
mod html;
mod pictures;
mod words;

use std::collections::{BTreeMap, HashMap};

use indexmap::IndexMap;
use ofml_catalog::{Configuration, Date, Line, Page, Tax};
use ofml_scene::excerpt;

pub use self::amounts::{Percent, Sum, TaxShare};
pub use self::pictures::Illustration;
use self::pictures::Specimen;
use crate::plan::Content;
use crate::{LiveArticle, Reason, Refusal, article_list};

/// What the seller adds to the article list. An empty text is left out.
#[derive(Clone, Debug, Default)]
pub struct Details {
    /// The name of the project.
    pub title: String,
    /// The quotation's own number.
    pub number: String,
    /// The day that it is made; today without one.
    pub date: Option<Date>,
    /// The last day on which it holds.
    pub valid_until: Option<Date>,
    /// Who makes it, in several lines.
    pub seller: String,
    /// Who gets it, in several lines.
    pub customer: String,
    /// Terms and remarks, below the sums.
    pub notes: String,
    /// The language of its own words and numbers: German for `de`, and else English.
    pub language: String,
    /// What is taken off all prices.
    pub discount: Percent,
    /// The standard rate of VAT. Without one the amounts are net.
    pub vat: Option<Percent>,
    /// The rates for the data's other categories of VAT, such as `reduced_rate`.
    pub vat_rates: BTreeMap<String, Percent>,
    /// The country whose categories count, such as `DE`.
    pub country: String,
}

/// One line of the article list.
pub struct Position {
    /// The article, its quantity and its price.
    pub line: Line,
    /// Its rate of VAT, if the quotation has any.
    pub vat: Option<Percent>,
    /// What it looks like.
    pub picture: Option<Illustration>,
    specimen: Option<Specimen>,
}

/// A priced offer.
pub struct Quotation {
    /// What the seller has said.
    pub details: Details,
    /// In the order of the article list.
    pub positions: Vec<Position>,
    /// One for each currency, over the positions that have a price.
    pub sums: Vec<Sum>,
    /// The blocks that stand in the plan, with their counts. They have no number and are not sold.
    blocks: IndexMap<String, u32>,
    floor_plan: Option<Page>,
}

impl Quotation {
    /// Prices articles, each with its quantity. It is refused if the data puts one into a category
    /// of VAT that has no rate, or if a sum is too large.
    pub fn new(details: Details, articles: &[(LiveArticle, u32)]) -> Result<Self, Refusal> {
        let specimens: HashMap<_, _> =
            articles.iter().rev().flat_map(|(article, _)| Specimen::all_of(article)).collect();
        let position = |line: Line| {
            let specimen = specimens.get(&Specimen::key(&line)).cloned();
            let product = specimen.as_ref().and_then(|specimen| specimen.product.as_ref());
            let vat = details.vat_of(product)?;
            Ok(Position { line, vat, picture: None, specimen })
        };
        let lines = article_list(articles.iter().cloned()).lines;
        let positions = lines.into_iter().map(position).collect::<Result<Vec<_>, Refusal>>()?;
        let sums = amounts::sums(&positions, details.discount)
            .ok_or_else(|| Reason::Value.because("the sum of the prices is too large"))?;
        Ok(Self { details, positions, sums, blocks: IndexMap::new(), floor_plan: None })
    }

    /// Names those among a plan's elements that are blocks, so that nobody takes them for sold.
    pub fn mention_blocks(&mut self, contents: impl IntoIterator<Item = Content>) {
        for content in contents {
            if let Content::Block { name, .. } = content {
                let plain_name = name.rsplit("::").next().unwrap_or_default();
                *self.blocks.entry(plain_name.to_owned()).or_default() += 1;
            }
        }
        self.blocks.shift_remove("");
    }

    /// The numbers, from 1, of the positions that have no price and are in no sum.
    pub fn unpriced(&self) -> Vec<usize> {
        let numbered = (1..).zip(&self.positions);
        numbered.filter(|(_, position)| position.line.total.is_none()).map(|(n, _)| n).collect()
    }

    /// The page.
    pub fn html(&self) -> String {
        html::Html::new(self).to_string()
    }
}

impl Details {
    fn vat_of(&self, product: Option<&Configuration>) -> Result<Option<Percent>, Refusal> {
        let (Some(standard), Some(product)) = (self.vat, product) else { return Ok(self.vat) };
        let applies = |tax: &Tax| {
            let is_here = tax.country.is_empty() || tax.country.eq_ignore_ascii_case(&self.country);
            is_here && tax.region.is_empty() && tax.kind.eq_ignore_ascii_case("VAT")
        };
        let Some(tax) = product.taxes().into_iter().find(applies) else { return Ok(self.vat) };
        let category = tax.category.to_lowercase();
        match (self.vat_rates.get(&category), &*category) {
            (Some(rate), _) => Ok(Some(*rate)),
            (None, "standard_rate") => Ok(Some(standard)),
            (None, "zero_rate" | "exemption") => Ok(Some(Percent::default())),
            (None, _) => Err(Reason::Argument.because(format!(
                "{} has the category of VAT {}, for which no rate is given",
                excerpt(&product.number().base),
                excerpt(&category)
            ))),
        }
    }
}
