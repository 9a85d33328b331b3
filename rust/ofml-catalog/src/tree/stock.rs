//! What the ids of a tree can stand for, in one language and sales region.

use std::collections::HashSet;
use std::sync::Arc;

use indexmap::IndexMap;
use ofml_package::{PerPackage, Record};
use ofml_scene::{PackageName, QualifiedName};
use parking_lot::Mutex;

use crate::index::{Classes, Entry};
use crate::{Catalog, Kind};

/// The texts of one package's things, by their names in table order.
type Texts = IndexMap<Arc<str>, String>;

struct Articles {
    metatypes: Texts,
    numbers: Texts,
}

/// It asks the index, and reads no table itself.
pub(super) struct Stock<'a> {
    catalog: &'a Catalog,
    pub language: &'a str,
    pub region: Option<&'a str>,
    articles: PerPackage<Articles>,
    classes: PerPackage<Classes>,
    blocks: PerPackage<HashSet<String>>,
    /// What its answers have come from.
    used: Mutex<Vec<Arc<Entry>>>,
}

impl<'a> Stock<'a> {
    pub fn new(catalog: &'a Catalog, language: &'a str, region: Option<&'a str>) -> Self {
        Self {
            catalog,
            language,
            region,
            articles: PerPackage::new(&catalog.library),
            classes: PerPackage::new(&catalog.library),
            blocks: PerPackage::new(&catalog.library),
            used: Mutex::default(),
        }
    }

    pub fn has_package(&self, package: &PackageName) -> bool {
        self.catalog.library.contains(package)
    }

    /// Adds to a record what its answers so far rest on.
    pub fn account(&self, record: &mut Record) {
        self.used.lock().iter().for_each(|entry| record.include(&entry.record()));
    }

    fn note<S>(&self, (section, entry): (S, Arc<Entry>)) -> S {
        self.used.lock().push(entry);
        section
    }

    fn articles_of(&self, package: &PackageName) -> Option<&Articles> {
        self.articles.get(package, || {
            let all = self.note(self.catalog.articles_of(package, self.language, self.region));
            let texts = |pairs: Vec<(String, String)>| -> Texts {
                pairs.into_iter().map(|(name, text)| (name.into(), text)).collect()
            };
            let listed =
                all.listings.into_iter().map(|listing| (listing.number.base, listing.text));
            let numbers = all.preferred.map_or_else(|| listed.collect(), texts);
            Articles { metatypes: texts(all.metatypes), numbers }
        })
    }

    /// A package's metatypes and then its article numbers, with their texts.
    pub fn articles(
        &self,
        package: &PackageName,
    ) -> impl Iterator<Item = (Kind, QualifiedName, &str)> {
        let all = self.articles_of(package).into_iter();
        let kinds =
            all.flat_map(|all| [(Kind::Metatype, &all.metatypes), (Kind::Number, &all.numbers)]);
        kinds.flat_map(move |(kind, texts)| {
            texts.iter().map(move |(base, text)| {
                (kind, QualifiedName { package: package.clone(), base: base.clone() }, &**text)
            })
        })
    }

    /// What a name stands for, in the order of [`Kind::ARTICLES`], and its text if it has one.
    pub fn find(&self, QualifiedName { package, base }: &QualifiedName) -> Option<(Kind, &str)> {
        let Articles { metatypes, numbers } = self.articles_of(package)?;
        let classes = || self.note(self.catalog.classes_of(package));
        let blocks = || {
            let all = self.note(self.catalog.blocks_of(package)).blocks;
            all.into_iter().map(|block| block.name).collect()
        };
        if let Some(text) = numbers.get(base) {
            Some((Kind::Number, text))
        } else if self.classes.get(package, classes)?.contains(base) {
            Some((Kind::Class, ""))
        } else if let Some(text) = metatypes.get(base) {
            Some((Kind::Metatype, text))
        } else {
            self.blocks.get(package, blocks)?.contains(&**base).then_some((Kind::Block, ""))
        }
    }
}
