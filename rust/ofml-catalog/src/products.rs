//! The catalogue's article numbers.

use std::sync::Arc;

use ofml_package::Titles;
use ofml_product::{Configuration, Database, Input, Listing, Rejection, Terms};
use ofml_scene::{Diagnostic, Diagnostics, PackageName, QualifiedName};
use rayon::prelude::*;

use crate::{Article, Articles, Catalog};

/// How many values of one article `check` tries.
const MAX_TRIED: usize = 256;

impl Catalog {
    /// Makes an article by a number that [`find`](Self::find) gave, with its texts in a language
    /// such as `en`. A final number also gives it its options.
    pub fn order(
        &self,
        number: &QualifiedName,
        language: &str,
        terms: &Terms,
    ) -> Result<Article, Diagnostic> {
        let database = self.runtime.products().database_of(number, terms);
        let edition = self.edition(database.map(|database| database.region()));
        edition.runtime.order(number, language, terms).map(Article::from)
    }

    /// Whether a name is a base article number of its package.
    pub fn is_number(&self, name: &QualifiedName) -> bool {
        let mut databases = self.runtime.products().databases(&name.package);
        databases.any(|database| database.numbers().any(|number| *number == *name.base))
    }

    /// The articles of a sales region, or of all, with their texts: by package, then in table order.
    pub fn listings(&self, language: &str, region: Option<&str>) -> Vec<Listing> {
        self.articles(language, region).flat_map(|(_, articles)| articles.listings).collect()
    }

    /// The article numbers and metatypes of each package.
    pub fn articles<'a>(
        &'a self,
        language: &'a str,
        region: Option<&'a str>,
    ) -> impl Iterator<Item = (&'a PackageName, Articles)> {
        self.of_each_package(move |name| (name, self.articles_of(name, language, region).0))
    }

    /// The base article numbers of all regions.
    pub fn article_numbers(&self) -> Vec<QualifiedName> {
        self.listings("en", None).into_iter().map(|listing| listing.number).collect()
    }

    /// The sales regions that any package has product data for, sorted. This reads no tables.
    pub fn regions(&self) -> Vec<String> {
        let regions = self.packages().into_iter().flat_map(|package| self.library.regions(package));
        let mut names: Vec<_> = regions.map(|region| region.name).collect();
        names.sort();
        names.dedup();
        names
    }

    /// What each package is called in a language such as `en`.
    pub fn titles(&self, language: &str) -> Vec<(PackageName, Titles)> {
        let packages = self.packages().into_iter();
        packages.map(|name| (name.clone(), self.library.titles(name, language))).collect()
    }

    /// The problems of the product data's tables as such.
    pub fn product_diagnostics(&self) -> Diagnostics {
        self.articles("en", None).flat_map(|(_, articles)| articles.product_diagnostics).collect()
    }

    /// Opens the product data of all regions for good.
    pub(crate) fn databases(&self) -> Vec<&Arc<Database>> {
        let products = self.runtime.products();
        self.packages().into_par_iter().flat_map_iter(|name| products.databases(name)).collect()
    }

    /// Makes and builds each article of each region, and prices it with each value that it offers.
    pub(crate) fn check_products(&self, done: &(dyn Fn() + Sync)) -> Vec<Diagnostic> {
        let check = |database: &Arc<Database>| {
            let terms = Terms { region: Some(database.region().to_owned()), ..Terms::default() };
            let listings: Vec<_> =
                database.numbers().filter_map(|number| database.listing(number, "en")).collect();
            let of_articles = listings.par_iter().flat_map_iter(|Listing { number, .. }| {
                let article = self.order(number, "en", &terms);
                let of_variants =
                    article.as_ref().ok().and_then(Article::product).map(variant_faults);
                let found = self.check_article(number, article);
                done();
                found.into_iter().chain(of_variants.unwrap_or_default())
            });
            [database.check().to_vec(), of_articles.collect()].concat()
        };
        self.databases().into_iter().flat_map(check).collect()
    }
}

fn variant_faults(article: &Configuration) -> Vec<Diagnostic> {
    let offers = article.offers();
    let offers = offers.iter().filter(|offer| !offer.read_only && offer.input != Input::Several);
    let choices =
        offers.flat_map(|offer| offer.choices.iter().map(|(value, _)| (&offer.key, value)));
    let mut found = Diagnostics::default();
    for (key, value) in choices.take(MAX_TRIED) {
        let mut variant = article.clone();
        match variant.set(key, value) {
            Ok(()) => found.include(&variant.diagnostics()),
            Err(Rejection::Unsettled(fault)) => found.push(*fault),
            Err(_) => continue,
        }
        found.extend(variant.price(1).into_iter().flat_map(|price| price.problems));
    }
    found.to_vec()
}
