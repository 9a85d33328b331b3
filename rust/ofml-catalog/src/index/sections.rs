//! What the index says of a package, and how each part is read from it.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use indexmap::IndexMap;
use ofml_odb::Parameter;
use ofml_product::Listing;
use ofml_scene::{Diagnostic, PackageName};
use serde::{Deserialize, Serialize};

use super::{Entry, stored};
use crate::Catalog;

/// What the ODB tables say before any block is compiled. It is enough to find a block.
#[derive(Serialize, Deserialize)]
pub(crate) struct BlockNames {
    /// In table order.
    pub names: Vec<String>,
    /// The layers of the layer table, each with its visibility if that is stated.
    pub layers: Vec<(String, Option<bool>)>,
    #[serde(with = "stored::diagnostics")]
    pub diagnostics: Vec<Diagnostic>,
}

/// The ODB blocks of one package.
#[derive(Serialize, Deserialize)]
pub struct Blocks {
    /// In table order.
    pub blocks: Vec<Block>,
    /// The layers that they name outright, in the order of the blocks.
    pub(crate) named_layers: Vec<String>,
    /// The layers of the layer table, and whether each is visible.
    pub(crate) defined_layers: Vec<(String, bool)>,
    /// The problems of the package's archives and ODB tables as such.
    #[serde(with = "stored::diagnostics")]
    pub diagnostics: Vec<Diagnostic>,
}

/// An ODB block as a list shows it.
#[derive(Serialize, Deserialize)]
pub struct Block {
    /// Its name within its package.
    pub name: String,
    /// Those of its [survey](Catalog::survey).
    #[serde(with = "stored::parameters")]
    pub parameters: Vec<Parameter>,
    /// Whether it is meant to be called by `odbref`.
    pub needs_arguments: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Classes {
    defined: BTreeSet<String>,
    /// The files that cannot be parsed, by lower-case name without the ending.
    faulty: BTreeSet<String>,
    /// The classes that can be articles, sorted.
    pub articles: Vec<String>,
    #[serde(with = "stored::diagnostics")]
    pub diagnostics: Vec<Diagnostic>,
}

impl Classes {
    /// Whether there is this class, or a faulty file that is named after it.
    pub fn contains(&self, name: &str) -> bool {
        self.defined.contains(name) || self.faulty.contains(&name.to_lowercase())
    }
}

/// The article numbers and metatypes of one package, in one language and sales region.
#[derive(Serialize, Deserialize)]
pub struct Articles {
    /// The article numbers, in table order.
    #[serde(with = "stored::listings")]
    pub listings: Vec<Listing>,
    /// The numbers and texts that a tree offers, if the preferred region makes them other ones.
    pub(crate) preferred: Option<Vec<(String, String)>>,
    /// A final number that starts with no base number has the letters of one of these in it.
    pub(crate) scattered_numbers: BTreeSet<String>,
    /// The name and the text of each metatype, in table order.
    pub metatypes: Vec<(String, String)>,
    /// The problems of the product data's tables as such, in all regions.
    #[serde(with = "stored::diagnostics")]
    pub product_diagnostics: Vec<Diagnostic>,
    /// Those of the metatypes' tables.
    #[serde(with = "stored::diagnostics")]
    pub metatype_diagnostics: Vec<Diagnostic>,
}

impl Catalog {
    pub(crate) fn block_names_of(&self, package: &PackageName) -> BlockNames {
        self.section(package, "block names", |Self { database, .. }, _| {
            let stated =
                |(name, _): (&str, _)| (name.to_owned(), database.stated_visibility(package, name));
            BlockNames {
                names: database.names(package).map(|name| name.base.to_string()).collect(),
                layers: database.layers(package).map(stated).collect(),
                diagnostics: database.diagnostics(package).to_vec(),
            }
        })
        .0
    }

    pub(crate) fn blocks_of(&self, package: &PackageName) -> (Blocks, Arc<Entry>) {
        self.section(package, "blocks", |Self { database, .. }, _| {
            let mut blocks = Vec::new();
            // Of two spellings of a layer the later counts, so each moves to the end.
            let mut last_uses = IndexMap::new();
            let mut uses = 0_usize..;
            for name in database.names(package) {
                let Some(survey) = database.survey(&name) else { continue };
                last_uses.extend(survey.layers.iter().cloned().zip(&mut uses));
                blocks.push(Block {
                    name: name.base.to_string(),
                    parameters: survey.parameters.clone(),
                    needs_arguments: survey.needs_arguments,
                });
            }
            last_uses.sort_by_key(|_, last_use| *last_use);
            let defined = database.layers(package);
            Blocks {
                blocks,
                named_layers: last_uses.keys().map(ToString::to_string).collect(),
                defined_layers: defined.map(|(name, shown)| (name.to_owned(), shown)).collect(),
                diagnostics: database.diagnostics(package).to_vec(),
            }
        })
    }

    pub(crate) fn classes_of(&self, package: &PackageName) -> (Classes, Arc<Entry>) {
        self.section(package, "classes", |Self { runtime, .. }, record| {
            let (articles, diagnostics) = runtime.classes(package);
            // Loading a module is limited by the clock, and may well succeed another time.
            if diagnostics.iter().any(|found| found.code == ofml_scene::Code::Limit) {
                record.doubt();
            }
            Classes {
                defined: runtime.class_names(package).map(str::to_owned).collect(),
                faulty: runtime.faulty_modules(package).map(str::to_owned).collect(),
                articles: articles.iter().map(|name| name.base.to_string()).collect(),
                diagnostics: diagnostics.to_vec(),
            }
        })
    }

    pub(crate) fn articles_of(
        &self,
        package: &PackageName,
        language: &str,
        region: Option<&str>,
    ) -> (Articles, Arc<Entry>) {
        self.section(package, ("articles", language, region), |catalog, _| {
            catalog.read_articles(package, language, region)
        })
    }

    fn read_articles(
        &self,
        package: &PackageName,
        language: &str,
        region: Option<&str>,
    ) -> Articles {
        let products = self.runtime.products();
        let all: Vec<_> = products.databases(package).collect();
        let chosen = products.database(package, region);
        let list = |databases: &[&Arc<ofml_product::Database>]| {
            let mut seen = HashSet::new();
            let mut listings = Vec::new();
            for database in databases {
                let numbers = database.numbers().filter(|number| seen.insert(number.to_string()));
                listings.extend(numbers.filter_map(|number| database.listing(number, language)));
            }
            listings
        };
        // Without a region, an article is made from whichever has it, and the chosen one is first.
        let listings = if region.is_some() { list(chosen.as_slice()) } else { list(&all) };
        let reordered = chosen.filter(|chosen| region.is_none() && !Arc::ptr_eq(chosen, all[0]));
        let preferred = reordered.map(|chosen| {
            let listings = list(&[&[chosen], &all[..]].concat()).into_iter();
            listings.map(|listing| (listing.number.base.to_string(), listing.text)).collect()
        });
        let metatypes = self.metatypes.names(package).into_iter().map(|name| {
            (name.base.to_string(), self.metatypes.text(&name, language).unwrap_or_default())
        });
        let faults = all.iter().flat_map(|database| database.diagnostics());
        Articles {
            listings,
            preferred,
            scattered_numbers: all
                .iter()
                .flat_map(|database| database.scattered_numbers())
                .collect(),
            metatypes: metatypes.collect(),
            product_diagnostics: faults.cloned().collect(),
            metatype_diagnostics: self.metatypes.diagnostics(package).to_vec(),
        }
    }
}
