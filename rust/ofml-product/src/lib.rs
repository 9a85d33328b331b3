//! Product data: what an article number can be configured to, what it costs, and what shows it.
//!
//! [`Products`] finds each series' [`Database`] of OCD (OFML part IV) and OAM (part VI). Opening
//! one reads and indexes its tables. Rows are interpreted, and relations compiled, when an article
//! first needs them. A [`Configuration`] is one article in one state.
//!
//! ```
//! use std::sync::Arc;
//!
//! use ofml_package::{Library, Memory};
//! use ofml_product::{Products, Terms};
//! use ofml_scene::PackageName;
//!
//! let files = Memory::default()
//!     .with("acme/desks/DE/1/db/ocd_article.csv", "T1;P;ACME;DESKS;;;0")
//!     .with("acme/desks/DE/1/db/ocd_price.csv", "T1;;S;B;;;249.50;1;EUR;20200101;99991231;1;");
//! let products = Products::new(Arc::new(Library::open(Arc::new(files), "")?));
//! let number = PackageName::new("acme", "desks").qualify("T1");
//! let desk = products.configure(&number, "en", &Terms::default())?;
//! assert_eq!(desk.price(1).and_then(|price| price.total), Some("249.50".parse()?));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod code;
mod configuration;
mod database;
mod date;
mod definition;
mod list;
mod oam;
mod options;
mod price;
mod products;
mod relation;
mod tables;
mod tax;
mod terms;
mod user;
mod value;

pub use configuration::{
    ChosenValue, Configuration, Feature, Group, Input, Item, Offer, Prospect, Rejection, Trade,
};
pub use database::{Database, Listing};
pub use date::Date;
pub use list::{ArticleList, Line, Summary};
pub use oam::Mapping;
pub use price::{Level, Price, PriceItem, without_prices};
pub use products::Products;
pub use rust_decimal::Decimal;
pub use tax::Tax;
pub use terms::Terms;
pub use user::{FALLBACK_LANGUAGES, TOLERANCE, list_choices};
pub use value::VOID;
