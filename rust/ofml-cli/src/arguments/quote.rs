//! The arguments of `quote`.

use std::path::PathBuf;

use clap::Args;
use ofml_catalog::{Date, Resolution};
use ofml_planning::quotation::{Details, Percent};

use super::{Configuration, Data};

#[derive(Args)]
pub struct Quote {
    #[command(flatten)]
    pub data: Data,
    /// The plan file
    #[arg(long, value_name = "FILE")]
    pub plan: PathBuf,
    /// The .html file
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// The name of the project; by default that of the plan file
    #[arg(long)]
    pub title: Option<String>,
    /// The quotation's number
    #[arg(long)]
    pub number: Option<String>,
    /// A line of the seller's address; repeat it for more
    #[arg(long, value_name = "LINE")]
    pub seller: Vec<String>,
    /// A line of the customer's address; repeat it for more
    #[arg(long, value_name = "LINE")]
    pub customer: Vec<String>,
    /// A line of the terms below the sums; repeat it for more
    #[arg(long = "note", value_name = "LINE")]
    pub notes: Vec<String>,
    /// What is taken off all prices
    #[arg(long, value_name = "PERCENT", default_value = "0")]
    pub discount: Percent,
    /// The standard rate of VAT; without it the amounts are net
    #[arg(long, value_name = "PERCENT")]
    pub vat: Option<Percent>,
    /// The rate for another category of VAT in the data, such as reduced_rate=7
    #[arg(long = "vat-rate", value_name = "CATEGORY=PERCENT", value_parser = rate, requires = "vat")]
    pub vat_rates: Vec<(String, Percent)>,
    /// The country whose categories of VAT count, such as DE
    #[arg(long, requires = "vat")]
    pub country: Option<String>,
    /// The day of the quotation and of its prices, such as 2026-01-31; today by default
    #[arg(long)]
    pub date: Option<Date>,
    /// The last day on which it holds
    #[arg(long, value_name = "DATE")]
    pub valid_until: Option<Date>,
    /// The language of the articles' texts; the page's own words are German for de, else English
    #[arg(long, default_value = "en")]
    pub language: String,
    /// The preferred currency, such as EUR
    #[arg(long)]
    pub currency: Option<String>,
    /// The preferred sales region, such as DE
    #[arg(long)]
    pub region: Option<String>,
    /// Leave out the pictures of the articles
    #[arg(long)]
    pub no_pictures: bool,
    /// Leave out the floor plan
    #[arg(long)]
    pub no_floor_plan: bool,
    /// Print the sums as JSON
    #[arg(long)]
    pub json: bool,
}

impl Quote {
    pub fn details(&self) -> Details {
        let file_name = || self.plan.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Details {
            title: self.title.clone().unwrap_or_else(file_name),
            number: self.number.clone().unwrap_or_default(),
            date: self.date,
            valid_until: self.valid_until,
            seller: self.seller.join("\n"),
            customer: self.customer.join("\n"),
            notes: self.notes.join("\n"),
            language: self.language.clone(),
            discount: self.discount,
            vat: self.vat,
            vat_rates: self.vat_rates.iter().cloned().collect(),
            country: self.country.clone().unwrap_or_default(),
        }
    }

    /// How the plan's articles are made.
    pub fn configuration(&self) -> Configuration {
        Configuration {
            name: None,
            settings: Vec::new(),
            resolution: Resolution::default(),
            language: self.language.clone(),
            show_layer: Vec::new(),
            hide_layer: Vec::new(),
            code: None,
            date: self.date,
            currency: self.currency.clone(),
            region: self.region.clone(),
        }
    }
}

fn rate(text: &str) -> Result<(String, Percent), String> {
    let pair = text.split_once('=');
    let (category, rate) = pair.ok_or("expected CATEGORY=PERCENT, such as reduced_rate=7")?;
    Ok((category.to_lowercase(), rate.parse()?))
}
