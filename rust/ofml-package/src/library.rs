//! All the packages of one catalogue.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use ofml_scene::{Diagnostic, Diagnostics, PackageName};

use crate::discovery::{VERSION_DEPTH, discover, is_versioned, package_name};
use crate::registry::{self, Registration};
use crate::{Disk, Package, Region, Storage, regions};

/// The packages of a catalogue. Each is opened when it is first used.
pub struct Library {
    storage: Arc<dyn Storage>,
    packages: BTreeMap<PackageName, (String, OnceLock<Package>)>,
    registrations: Vec<Registration>,
    diagnostics: Diagnostics,
}

impl Library {
    /// Opens a data root, or any folder of one down to a single package. `root` is the path of
    /// the storage's root: nothing is read from it, but its last steps can name a package.
    pub fn open(storage: Arc<dyn Storage>, root: &str) -> io::Result<Self> {
        let mut diagnostics = Diagnostics::default();
        let registrations = registry::read(&*storage, &mut diagnostics);
        let folders = discover(&*storage, root, &registrations, &mut diagnostics)?;
        Ok(Self { registrations, ..Self::new(storage, folders, diagnostics) })
    }

    /// Takes the storage's root as one package, whatever it holds.
    pub fn single(storage: Arc<dyn Storage>, root: &str) -> Self {
        Self::new(storage, [(package_name(root), String::new())].into(), Diagnostics::default())
    }

    /// Opens the package in a folder, and the data root around it if its path shows one.
    pub fn around(folder: &Path) -> io::Result<(Self, PackageName)> {
        let path = folder.to_string_lossy();
        let name = package_name(&path);
        if let Some(root) = folder.ancestors().nth(VERSION_DEPTH).filter(|_| is_versioned(&path)) {
            let mut library = Self::open(Arc::new(Disk::new(root)?), &root.to_string_lossy())?;
            // This version, whichever the registry names.
            let own =
                folder.strip_prefix(root).unwrap_or(folder).to_string_lossy().replace('\\', "/");
            library.packages.insert(name.clone(), (own, OnceLock::new()));
            return Ok((library, name));
        }
        Ok((Self::single(Arc::new(Disk::new(folder)?), &path), name))
    }

    fn new(
        storage: Arc<dyn Storage>,
        folders: BTreeMap<PackageName, String>,
        diagnostics: Diagnostics,
    ) -> Self {
        let packages = folders.into_iter().map(|(name, folder)| (name, (folder, OnceLock::new())));
        Self { storage, packages: packages.collect(), registrations: Vec::new(), diagnostics }
    }

    /// The packages' names, sorted.
    pub fn names(&self) -> impl Iterator<Item = &PackageName> {
        self.packages.keys()
    }

    /// The package of this name.
    pub fn package(&self, name: &PackageName) -> Option<&Package> {
        let (folder, package) = self.packages.get(name)?;
        Some(package.get_or_init(|| Package::open(self.storage.clone(), name.clone(), folder)))
    }

    /// The sales regions for which a package has product data, sorted. It lists their folders.
    pub fn regions(&self, name: &PackageName) -> Vec<Region> {
        let Some((folder, _)) = self.packages.get(name) else { return Vec::new() };
        let mut own: Vec<_> = self.registrations.iter().filter(|r| r.package == *name).collect();
        own.sort_by_key(|registration| &registration.version);
        regions::find(&*self.storage, folder, &own)
    }

    /// Opens the folders of a region: that of OCD, and that of OAM.
    pub fn open_region(&self, name: &PackageName, region: &Region) -> [Package; 2] {
        [&region.products, &region.mappings].map(|folder| {
            let mut package = Package::open(self.storage.clone(), name.clone(), folder);
            package.diagnostics.extend(region.fault.clone());
            package
        })
    }

    /// Why a file that was looked for in `package` is missing, as the end of a sentence.
    pub fn explain_absence(&self, package: &PackageName, file: &str) -> String {
        let file = ofml_scene::excerpt(file);
        match self.package(package).map(Package::closed_archive) {
            None => format!("the catalogue has no package {package}"),
            Some(None) => format!("{package} has no file {file}"),
            Some(Some(archive)) => {
                format!("{package} has no file {file}, unless in the encrypted archive {archive}")
            }
        }
    }

    /// The problems of the layout and the registry.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}
