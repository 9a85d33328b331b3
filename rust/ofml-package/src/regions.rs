//! Where a series keeps its product data: `<series>/<REGION>/<version>/db`, and the folders beside it.

use std::collections::BTreeMap;

use ofml_scene::Diagnostic;

use crate::layout::Layout;
use crate::limits::Rationed;
use crate::registry::{Registration, Version};
use crate::storage::{Storage, descend, folders, join, list_sorted};

/// The region of data that serves every market.
pub const ANY_REGION: &str = "ANY";

/// Files that show a folder to hold OCD.
const PRODUCT_FILES: [&str; 3] = ["ocd_article.csv", "pdata.ebase", "pdata.inp_descr"];

/// MT chapter 5.
pub(crate) const METATYPE_FOLDER: &str = "meta";

/// The folders of one sales region of a series.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    /// Its name in upper case, such as `DE`.
    pub name: String,
    /// Whether a profile names it as the one to use.
    pub is_chosen: bool,
    pub(crate) products: String,
    pub(crate) mappings: String,
    /// Why the search for it was cut short.
    pub(crate) fault: Option<Diagnostic>,
}

impl Region {
    fn new(name: &str, products: String, mappings: String) -> Self {
        Self { name: name.to_owned(), is_chosen: false, products, mappings, fault: None }
    }
}

/// The regions of the package in `folder`, sorted by name.
pub(crate) fn find(
    storage: &dyn Storage,
    layout: &Layout,
    folder: &str,
    registrations: &[Registration],
) -> Vec<Region> {
    let storage = &Rationed::new(storage);
    let series = series_of(folder);
    let in_package = within(storage, ANY_REGION, folder);
    let registered = registrations.iter().filter_map(|entry| {
        let products = layout.descend(storage, entry.word("productdb_path")?)?;
        let beside = || descend(storage, products.rsplit_once('/')?.0, "oam");
        let mappings = entry.word("oam_path").and_then(|path| layout.descend(storage, path));
        let mappings = mappings.or_else(beside).unwrap_or_else(|| products.clone());
        Some(Region::new(&entry.region, products, mappings))
    });
    let all = in_package.into_iter().chain(below(storage, series, registrations)).chain(registered);
    let mut all: BTreeMap<_, _> = all.map(|region| (region.name.clone(), region)).collect();
    if let fault @ Some(_) = storage.fault(series) {
        let region = Region { fault, ..Region::new(ANY_REGION, folder.into(), folder.into()) };
        all = [(region.name.clone(), region)].into();
    }
    for entry in registrations.iter().filter(|entry| entry.is_chosen) {
        all.entry(entry.region.clone()).and_modify(|region| region.is_chosen = true);
    }
    all.into_values().collect()
}

/// The regions in a series' folder, each in its registered version, else in its highest.
pub(crate) fn below(
    storage: &dyn Storage,
    series: &str,
    registrations: &[Registration],
) -> Vec<Region> {
    let region = |name: String| {
        let (folder, name) = (join(series, &name), name.to_uppercase());
        let versions = folders(storage, &folder).filter_map(|step| {
            let version = Version::parse(&step)?;
            let region = within(storage, &name, &join(&folder, &step))?;
            Some(((is_registered(registrations, &name, &version), version), region))
        });
        versions.max_by(|a, b| a.0.cmp(&b.0)).map(|(_, region)| region)
    };
    folders(storage, series)
        .filter(|name| Version::parse(name).is_none())
        .filter_map(region)
        .collect()
}

/// The folders of one name, such as `meta`, in a series' folder, by sales region. Each is in its
/// registered version, else in its highest.
pub(crate) fn named_below(
    storage: &dyn Storage,
    series: &str,
    wanted: &str,
    registrations: &[Registration],
) -> Vec<(String, String)> {
    let region = |name: String| {
        let folder = join(series, &name);
        let name = name.to_uppercase();
        let versions = folders(storage, &folder).filter_map(|step| {
            let version = Version::parse(&step)?;
            let tables = descend(storage, &join(&folder, &step), wanted)?;
            Some(((is_registered(registrations, &name, &version), version), tables))
        });
        let (_, tables) = versions.max_by(|a, b| a.0.cmp(&b.0))?;
        Some((name, tables))
    };
    let names = folders(storage, series).filter(|name| Version::parse(name).is_none());
    names.filter_map(region).collect()
}

/// The same around and within the package in `folder`, in the order in which they are preferred.
pub(crate) fn find_named(
    storage: &dyn Storage,
    folder: &str,
    wanted: &str,
    registrations: &[Registration],
) -> Vec<(String, String)> {
    let storage = &Rationed::new(storage);
    let mut all = named_below(storage, series_of(folder), wanted, registrations);
    if all.iter().all(|(name, _)| name != ANY_REGION) {
        let within = descend(storage, folder, wanted);
        all.extend(within.map(|tables| (ANY_REGION.to_owned(), tables)));
    }
    let is_chosen =
        |name: &str| registrations.iter().any(|entry| entry.is_chosen && entry.region == name);
    all.sort_by_key(|(name, _)| (!is_chosen(name), name != ANY_REGION));
    all
}

pub(crate) fn series_of(folder: &str) -> &str {
    let (parent, last) = folder.rsplit_once('/').unwrap_or(("", folder));
    if Version::parse(last).is_some() { parent } else { folder }
}

fn is_registered(registrations: &[Registration], region: &str, version: &Version) -> bool {
    registrations.iter().any(|entry| entry.region == region && version.holds(&entry.version))
}

/// The product data in a folder's `db` and `oam`, or in the folder itself.
pub(crate) fn within(storage: &dyn Storage, name: &str, folder: &str) -> Option<Region> {
    let has_tables = || {
        let entries = list_sorted(storage, folder).unwrap_or_default();
        entries.iter().any(|entry| PRODUCT_FILES.contains(&&*entry.name.to_lowercase()))
    };
    let products =
        descend(storage, folder, "db").or_else(|| has_tables().then(|| folder.into()))?;
    let mappings = descend(storage, folder, "oam").unwrap_or_else(|| products.clone());
    Some(Region::new(name, products, mappings))
}
