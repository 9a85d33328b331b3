//! What the ids of a tree can stand for, in one language and sales region.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use ofml_scene::{PackageName, QualifiedName};

use crate::{Catalog, Kind};

/// The texts of one package's things, by their names in table order.
type Texts = IndexMap<Arc<str>, String>;

struct Articles {
    metatypes: Texts,
    numbers: Texts,
}

pub(super) struct Stock<'a> {
    pub catalog: &'a Catalog,
    pub language: &'a str,
    pub region: Option<&'a str>,
    packages: BTreeMap<&'a PackageName, OnceLock<Articles>>,
}

impl<'a> Stock<'a> {
    pub fn new(catalog: &'a Catalog, language: &'a str, region: Option<&'a str>) -> Self {
        let packages = catalog.packages().into_iter().map(|name| (name, OnceLock::new())).collect();
        Self { catalog, language, region, packages }
    }

    pub fn has_package(&self, package: &PackageName) -> bool {
        self.packages.contains_key(package)
    }

    fn of(&self, package: &PackageName) -> Option<&Articles> {
        Some(self.packages.get(package)?.get_or_init(|| self.list(package)))
    }

    fn list(&self, package: &PackageName) -> Articles {
        let Self { catalog, language, region, .. } = *self;
        let products = catalog.runtime.products();
        // Without a region, an article is made from whichever has it.
        let others = products.databases(package).take_while(|_| region.is_none());
        let mut numbers = Texts::new();
        for database in products.database(package, region).into_iter().chain(others) {
            for number in database.numbers() {
                if !numbers.contains_key(number) {
                    let listing = database.listing(number, language);
                    numbers.extend(listing.map(|listing| (listing.number.base, listing.text)));
                }
            }
        }
        let with_text = |name: QualifiedName| {
            let text = catalog.metatype_text(&name, language).unwrap_or_default();
            (name.base, text)
        };
        let metatypes = catalog.metatypes.names(package).into_iter().map(with_text).collect();
        Articles { metatypes, numbers }
    }

    /// A package's metatypes and then its article numbers, with their texts.
    pub fn articles(
        &self,
        package: &PackageName,
    ) -> impl Iterator<Item = (Kind, QualifiedName, &str)> {
        let all = self.of(package).into_iter();
        let kinds =
            all.flat_map(|all| [(Kind::Metatype, &all.metatypes), (Kind::Number, &all.numbers)]);
        kinds.flat_map(move |(kind, texts)| {
            texts.iter().map(move |(base, text)| {
                (kind, QualifiedName { package: package.clone(), base: base.clone() }, &**text)
            })
        })
    }

    /// What a name stands for, in the order of [`Kind::ARTICLES`], and its text if it has one.
    pub fn find(&self, name: &QualifiedName) -> Option<(Kind, &str)> {
        let Articles { metatypes, numbers } = self.of(&name.package)?;
        if let Some(text) = numbers.get(&name.base) {
            Some((Kind::Number, text))
        } else if self.catalog.runtime.contains(name) {
            Some((Kind::Class, ""))
        } else if let Some(text) = metatypes.get(&name.base) {
            Some((Kind::Metatype, text))
        } else {
            self.catalog.database.contains(name).then_some((Kind::Block, ""))
        }
    }
}
