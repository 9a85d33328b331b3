//! Which packages a catalogue has and where they lie. It is found once, and never changes.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, PoisonError};

use ofml_scene::{Diagnostics, PackageName};

use crate::discovery::Versions;
use crate::regions::series_of;
use crate::registry::{Registration, Registry};
use crate::storage::{Storage, descend, digest, folders, join};
use crate::text::fold;

/// The keys with which a registration can name a folder anywhere in the catalogue.
const PATH_KEYS: [&str; 3] = ["productdb_path", "oam_path", "proginfodb_path"];

/// The folders within a folder, by their lower-case names.
type Folders = HashMap<String, String>;

pub(crate) struct Layout {
    /// The path that the catalogue is known by.
    pub root: String,
    pub registry: Arc<Registry>,
    /// The sales region whose registrations have chosen the versions.
    pub region: Option<String>,
    pub diagnostics: Diagnostics,
    /// Sorted by name.
    series: Vec<(PackageName, Series)>,
    positions: HashMap<PackageName, usize>,
    storage: Arc<dyn Storage>,
    /// The root and the folders in it, which are large, and which each registered path goes through.
    upper_folders: Mutex<HashMap<String, Folders>>,
}

#[derive(Clone, Hash)]
pub(crate) struct Series {
    pub versions: Versions,
    /// The folder of the version that is used.
    pub folder: String,
}

impl Series {
    pub fn only(folder: &str) -> Self {
        Self { versions: Versions::default(), folder: folder.to_owned() }
    }
}

impl Layout {
    pub fn new(
        storage: Arc<dyn Storage>,
        root: &str,
        series: BTreeMap<PackageName, Series>,
    ) -> Self {
        Self {
            root: root.to_owned(),
            registry: Arc::default(),
            region: None,
            diagnostics: Diagnostics::default(),
            positions: series.keys().cloned().zip(0..).collect(),
            series: series.into_iter().collect(),
            storage,
            upper_folders: Mutex::default(),
        }
    }

    /// The same catalogue with other packages or versions.
    pub fn with_series(&self, series: BTreeMap<PackageName, Series>) -> Self {
        Self {
            registry: self.registry.clone(),
            diagnostics: self.diagnostics.clone(),
            ..Self::new(self.storage.clone(), &self.root, series)
        }
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &PackageName> {
        self.series.iter().map(|(name, _)| name)
    }

    pub fn all(&self) -> &[(PackageName, Series)] {
        &self.series
    }

    pub fn position(&self, name: &PackageName) -> Option<usize> {
        self.positions.get(name).copied()
    }

    pub fn series(&self, name: &PackageName) -> Option<&Series> {
        Some(&self.series[self.position(name)?].1)
    }

    /// Follows a path from the root in any letter case. Its lower steps are listed in `storage`.
    pub fn descend(&self, storage: &dyn Storage, path: &str) -> Option<String> {
        let (folder, rest) = self.descend_upper(path)?;
        descend(storage, &folder, &rest)
    }

    /// Follows the first two steps of a path, and gives the rest.
    fn descend_upper(&self, path: &str) -> Option<(String, String)> {
        let mut steps = path.split(['/', '\\']).filter(|step| !step.is_empty());
        let mut known = self.upper_folders.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = steps.by_ref().take(2).try_fold(String::new(), |folder, step| {
            let within = known.entry(folder.clone()).or_insert_with(|| {
                // Of two spellings, the first in order is taken.
                let names: Vec<_> = folders(&*self.storage, &folder).collect();
                names.into_iter().rev().map(|name| (fold(&name), name)).collect()
            });
            Some(join(&folder, within.get(&fold(step))?))
        })?;
        Some((folder, steps.collect::<Vec<_>>().join("/")))
    }

    fn registered_paths(&self, name: &PackageName) -> impl Iterator<Item = &str> {
        let registrations = self.registry.of(name).iter();
        registrations.flat_map(|entry| PATH_KEYS.iter().filter_map(|key| entry.word(key)))
    }

    /// A digest of all that is known here about a package.
    pub fn digest(&self, name: &PackageName) -> u64 {
        let registered: Vec<_> = self.registry.of(name).iter().map(Registration::digest).collect();
        let paths: Vec<_> =
            self.registered_paths(name).map(|path| self.descend_upper(path)).collect();
        // A package that is alone answers to any name in a script.
        let is_alone = self.series.len() == 1;
        digest(&(self.series(name), registered, paths, &self.region, is_alone))
    }

    /// The packages that may read a file or folder.
    pub fn owners(&self, path: &str) -> Vec<PackageName> {
        let folded = fold(path);
        let owns = |(name, series): &&(PackageName, Series)| {
            let is_near = |registered: &str| {
                let folder = fold(&registered.replace('\\', "/"));
                let folder = folder.trim_matches('/');
                // The mappings are looked for beside the product data.
                is_within(&folded, folder.rsplit_once('/').map_or(folder, |(parent, _)| parent))
            };
            is_within(path, series_of(&series.folder)) || self.registered_paths(name).any(is_near)
        };
        self.series.iter().filter(owns).map(|(name, _)| name.clone()).collect()
    }
}

fn is_within(path: &str, folder: &str) -> bool {
    let rest = path.strip_prefix(folder);
    folder.is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}
