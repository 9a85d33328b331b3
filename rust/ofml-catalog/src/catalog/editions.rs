//! A catalogue in the versions that each sales region is registered at.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use ofml_package::Library;

use super::{Catalog, Options};

#[derive(Default)]
pub(super) struct Editions {
    options: Options,
    /// `None` stands for a region that has the catalogue's own versions, as most do.
    by_region: BTreeMap<String, OnceLock<Option<Box<Catalog>>>>,
}

impl Editions {
    pub fn new(library: &Library, options: Options) -> Self {
        let regions = library.registered_regions().into_iter();
        Self {
            options,
            by_region: regions.map(|name| (name.to_owned(), OnceLock::new())).collect(),
        }
    }
}

impl Catalog {
    /// Takes each package in the version that a sales region is registered at, and not in the
    /// highest. An article by number has the versions of its own region in any case.
    pub fn in_region(self, region: Option<&str>) -> Self {
        match region.and_then(|name| self.library.for_region(name)) {
            Some(library) => {
                Self { files: self.files, ..Self::new(library, self.editions.options) }
            }
            None => self,
        }
    }

    /// The catalogue that has the files of a region's articles.
    pub(crate) fn edition(&self, region: Option<&str>) -> &Self {
        let Editions { options, by_region } = &self.editions;
        let Some((name, edition)) = region.and_then(|name| by_region.get_key_value(name)) else {
            return self;
        };
        let open = || Some(Box::new(Self::new(self.library.for_region(name)?, options.clone())));
        edition.get_or_init(open).as_deref().unwrap_or(self)
    }
}
