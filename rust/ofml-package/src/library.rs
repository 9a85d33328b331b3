//! All the packages of one catalogue.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use ofml_scene::{Absence, Code, Diagnostic, Diagnostics, PackageName};

use crate::discovery::{VERSION_DEPTH, Versions, discover, is_versioned, package_name};
use crate::registry::{Registration, Registry};
use crate::storage::descend;
use crate::text::fold;
use crate::{
    ANY_REGION, Controls, Disk, Package, Region, ResourceFolder, ResourceKind, Resources, Storage,
    Titles, regions,
};

/// What the names of the runtime's own packages start with. No catalogue needs to have them.
const RUNTIME_PACKAGES: &str = "::ofml::";

/// The packages of a catalogue, each in one version. Each is opened when it is first used.
pub struct Library {
    storage: Arc<dyn Storage>,
    series: BTreeMap<PackageName, Series>,
    registry: Arc<Registry>,
    /// The sales region whose registrations have chosen the versions.
    region: Option<String>,
    diagnostics: Diagnostics,
}

struct Series {
    versions: Versions,
    /// The folder of the version that is used.
    folder: String,
    package: OnceLock<Package>,
    controls: OnceLock<Controls>,
}

impl Series {
    fn new(versions: Versions, folder: &str) -> Self {
        let folder = folder.to_owned();
        Self { versions, folder, package: OnceLock::new(), controls: OnceLock::new() }
    }

    fn only(folder: &str) -> Self {
        Self::new(Versions::default(), folder)
    }
}

impl Library {
    /// Opens a data root, or any folder of one down to a single package. `root` is the path of
    /// the storage's root: nothing is read from it, but its last steps can name a package.
    pub fn open(storage: Arc<dyn Storage>, root: &str) -> io::Result<Self> {
        let mut diagnostics = Diagnostics::default();
        let registry = Registry::read(&*storage, &mut diagnostics);
        let mut series = BTreeMap::new();
        for (name, versions) in discover(&*storage, root, &mut diagnostics)? {
            let folder = versions.choose(registry.of(&name), &mut diagnostics);
            series.insert(name, Series::new(versions, &folder));
        }
        Ok(Self { storage, series, registry: Arc::new(registry), region: None, diagnostics })
    }

    /// Takes the storage's root as one package, whatever it holds.
    pub fn single(storage: Arc<dyn Storage>, root: &str) -> Self {
        Self {
            storage,
            series: [(package_name(root), Series::only(""))].into(),
            registry: Arc::default(),
            region: None,
            diagnostics: Diagnostics::default(),
        }
    }

    /// Opens the package in a folder, and the data root around it if its path shows one.
    pub fn around(folder: &Path) -> io::Result<(Self, PackageName)> {
        let path = folder.to_string_lossy();
        let name = package_name(&path);
        if let Some(root) = folder.ancestors().nth(VERSION_DEPTH).filter(|_| is_versioned(&path)) {
            let mut library = Self::open(Arc::new(Disk::new(root)?), &root.to_string_lossy())?;
            // This version, whichever the registry names.
            let within_root =
                folder.strip_prefix(root).unwrap_or(folder).to_string_lossy().replace('\\', "/");
            library.series.insert(name.clone(), Series::only(&within_root));
            return Ok((library, name));
        }
        Ok((Self::single(Arc::new(Disk::new(folder)?), &path), name))
    }

    /// The same catalogue with each package in the version that a sales region is registered at.
    /// `None` if those are the versions that this one has.
    pub fn for_region(&self, region: &str) -> Option<Self> {
        let folder_of = |name: &PackageName, series: &Series| {
            let registration = self.registry.best(name, Some(region));
            let registered = registration.and_then(|entry| series.versions.folder(entry));
            registered.unwrap_or(&series.folder).to_owned()
        };
        if self.series.iter().all(|(name, series)| folder_of(name, series) == series.folder) {
            return None;
        }
        let series = self.series.iter().map(|(name, series)| {
            (name.clone(), Series::new(series.versions.clone(), &folder_of(name, series)))
        });
        Some(Self {
            storage: self.storage.clone(),
            series: series.collect(),
            registry: self.registry.clone(),
            region: Some(region.to_owned()),
            diagnostics: self.diagnostics.clone(),
        })
    }

    /// The sales regions that the registry names, in upper case.
    pub fn registered_regions(&self) -> BTreeSet<&str> {
        let registrations = self.names().flat_map(|name| self.registry.of(name));
        registrations.map(|registration| &*registration.region).collect()
    }

    /// The packages' names, sorted.
    pub fn names(&self) -> impl Iterator<Item = &PackageName> {
        self.series.keys()
    }

    /// The package of this name.
    pub fn package(&self, name: &PackageName) -> Option<&Package> {
        let Series { folder, package, .. } = self.series.get(name)?;
        Some(package.get_or_init(|| self.open_folder(name, folder, self.registration(name))))
    }

    fn registration(&self, name: &PackageName) -> Option<&Registration> {
        self.registry.best(name, self.region.as_deref())
    }

    fn open_folder(
        &self,
        name: &PackageName,
        folder: &str,
        registration: Option<&Registration>,
    ) -> Package {
        let encoding = registration.and_then(Registration::encoding);
        Package::open(self.storage.clone(), name.clone(), folder, encoding)
    }

    /// What a package is called in a language such as `en`: by the registry, else by its folders.
    pub fn titles(&self, name: &PackageName, language: &str) -> Titles {
        let identifier = name.to_string();
        let (manufacturer, series) = identifier[2..].split_once("::").unwrap_or_default();
        let text = |key| self.registration(name)?.translated(key, language);
        Titles {
            manufacturer: text("manufacturer_name").unwrap_or(manufacturer).to_owned(),
            series: text("program_name").unwrap_or(series).to_owned(),
        }
    }

    /// The language that the registry names for the texts that a package lacks in another.
    pub fn first_language(&self, name: &PackageName, region: Option<&str>) -> Option<&str> {
        self.registry.best(name, region.or(self.region.as_deref()))?.first_language()
    }

    /// The options in a package's control tables.
    pub fn controls(&self, name: &PackageName) -> Option<&Controls> {
        let package = self.package(name)?;
        let read = || self.read_controls(package, self.registration(name));
        Some(self.series.get(name)?.controls.get_or_init(read))
    }

    /// Likewise, from the version that a sales region is registered at.
    pub fn controls_in(&self, name: &PackageName, region: &str) -> Controls {
        let Some(series) = self.series.get(name) else { return Controls::default() };
        let registration = self.registry.best(name, Some(region));
        match registration.and_then(|entry| series.versions.folder(entry)) {
            Some(folder) if folder != series.folder => {
                self.read_controls(&self.open_folder(name, folder, registration), registration)
            }
            _ => (self.package(name))
                .map(|package| self.read_controls(package, registration))
                .unwrap_or_default(),
        }
    }

    fn read_controls(&self, package: &Package, registration: Option<&Registration>) -> Controls {
        let path = registration.and_then(|entry| entry.word("proginfodb_path"));
        match path.and_then(|path| descend(&*self.storage, "", path)) {
            Some(folder) => {
                Controls::read(&[package, &self.open_folder(package.name(), &folder, registration)])
            }
            None => Controls::read(&[package]),
        }
    }

    /// The sales regions for which a package has product data, sorted. It lists their folders.
    pub fn regions(&self, name: &PackageName) -> Vec<Region> {
        let Some(series) = self.series.get(name) else { return Vec::new() };
        regions::find(&*self.storage, &series.folder, self.registry.of(name))
    }

    /// Opens the folders of a region: that of OCD, and that of OAM.
    pub fn open_region(&self, name: &PackageName, region: &Region) -> [Package; 2] {
        let registration = self.registry.best(name, Some(&region.name));
        [&region.products, &region.mappings].map(|folder| {
            let mut package = self.open_folder(name, folder, registration);
            package.diagnostics.extend(region.fault.clone());
            package
        })
    }

    /// The sales regions for which a package has a folder of metatypes: first the one that a
    /// profile uses, then the one for any region.
    pub fn metatype_regions(&self, name: &PackageName) -> Vec<String> {
        self.metatype_folders(name).into_iter().map(|(region, _)| region).collect()
    }

    /// Opens one of those folders.
    pub fn open_metatypes(&self, name: &PackageName, region: &str) -> Option<Package> {
        let (_, folder) =
            self.metatype_folders(name).into_iter().find(|(known, _)| known == region)?;
        Some(self.open_folder(name, &folder, self.registry.best(name, Some(region))))
    }

    fn metatype_folders(&self, name: &PackageName) -> Vec<(String, String)> {
        let Some(series) = self.series.get(name) else { return Vec::new() };
        let registrations = self.registry.of(name);
        regions::find_named(&*self.storage, &series.folder, regions::METATYPE_FOLDER, registrations)
    }

    /// A package's folders of one kind: first that of the sales region that a profile uses, then
    /// the one for any region.
    pub fn resource_folders(&self, name: &PackageName, kind: ResourceKind) -> Vec<ResourceFolder> {
        let Some(series) = self.series.get(name) else { return Vec::new() };
        let storage = &*self.storage;
        let found = match kind.folder() {
            Some(wanted) => {
                regions::find_named(storage, &series.folder, wanted, self.registry.of(name))
            }
            None => {
                let logos = descend(storage, "", &format!("registry/{}", name.manufacturer()));
                Vec::from_iter(logos.map(|path| (ANY_REGION.to_owned(), path)))
            }
        };
        found.into_iter().map(|(region, path)| ResourceFolder { kind, region, path }).collect()
    }

    /// Whether a path could lie in one of those folders. This lists nothing.
    pub fn may_present(&self, name: &PackageName, path: &str) -> bool {
        let is_within = |series: &Series| path.starts_with(regions::series_of(&series.folder));
        self.series.get(name).is_some_and(is_within)
            || fold(path).starts_with(&format!("registry/{}/", name.manufacturer()))
    }

    /// Opens one of those folders.
    pub fn open_resources(&self, name: &PackageName, folder: &ResourceFolder) -> Resources {
        let registration = self.registry.best(name, Some(&folder.region));
        Resources::open(self.storage.clone(), folder, registration.and_then(Registration::encoding))
    }

    /// Whether the registry says that a package's catalogue tree is not to be shown in a region.
    pub fn hides_tree(&self, name: &PackageName, region: &str) -> bool {
        let kind = self.registry.best(name, Some(region)).and_then(|entry| entry.word("cat_type"));
        kind.is_some_and(|kind| kind.eq_ignore_ascii_case("NULL"))
    }

    /// Why a file that was looked for in a package is missing.
    pub fn explain_absence(&self, name: &PackageName, file: &str) -> Absence {
        let Some(package) = self.package(name) else { return Absence::Package(name.clone()) };
        let closed_archive = package.closed_archive().map(str::to_owned);
        Absence::File { package: name.clone(), file: file.to_owned(), closed_archive }
    }

    /// The package that a series' control table names for its materials.
    pub fn material_package(&self, name: &PackageName) -> Option<PackageName> {
        let named = self.controls(name)?.get("MatPackage")?.value.trim().trim_matches('"');
        let mut steps = named.split(':').filter(|step| !step.is_empty());
        Some(PackageName::new(steps.next()?, steps.next()?)).filter(|other| other != name)
    }

    /// The packages that the registry says are needed, and that the catalogue lacks.
    pub fn missing_dependencies(&self) -> impl Iterator<Item = Diagnostic> {
        let registrations = self.names().flat_map(|name| self.registry.of(name));
        registrations.flat_map(Registration::dependencies).filter_map(|(needed, location)| {
            let is_there = self.series.contains_key(&needed)
                || needed.to_string().starts_with(RUNTIME_PACKAGES);
            let absence = Absence::Package(needed);
            (!is_there).then(|| {
                location.warning(Code::BadRegistry, absence.to_string()).for_lack_of(absence)
            })
        })
    }

    /// The problems of the layout and the registry.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}
