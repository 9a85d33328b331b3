//! All the packages of one catalogue.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;
use std::sync::Arc;

use ofml_cache::{Budget, DiskCache};
use ofml_scene::{Absence, Code, Diagnostic, Diagnostics, PackageName};

use crate::discovery::{VERSION_DEPTH, discover, is_versioned, package_name};
use crate::layout::{Layout, Series};
use crate::per_package::note_use;
use crate::record::Recorder;
use crate::registry::{Registration, Registry};
use crate::text::fold;
use crate::{
    ANY_REGION, Controls, Disk, Package, PerPackage, Record, Region, ResourceFolder, ResourceKind,
    Resources, Storage, Titles, packages_used, regions,
};

/// What the names of the runtime's own packages start with. No catalogue needs to have them.
const RUNTIME_PACKAGES: &str = "::ofml::";

/// The packages of a catalogue, each in one version. Each is opened when it is first used.
pub struct Library {
    storage: Arc<dyn Storage>,
    layout: Arc<Layout>,
    packages: PerPackage<Package>,
    controls: PerPackage<Controls>,
    disk_cache: Option<Arc<DiskCache>>,
    budget: Arc<Budget>,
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
            series.insert(name, Series { versions, folder });
        }
        let mut layout = Layout::new(storage.clone(), root, series);
        layout.registry = Arc::new(registry);
        layout.diagnostics = diagnostics;
        Ok(Self::new(storage, Arc::new(layout)))
    }

    /// Takes the storage's root as one package, whatever it holds.
    pub fn single(storage: Arc<dyn Storage>, root: &str) -> Self {
        let series = [(package_name(root), Series::only(""))].into();
        Self::new(storage.clone(), Arc::new(Layout::new(storage, root, series)))
    }

    fn new(storage: Arc<dyn Storage>, layout: Arc<Layout>) -> Self {
        Self {
            storage,
            packages: PerPackage::of(&layout),
            controls: PerPackage::of(&layout),
            layout,
            disk_cache: None,
            budget: Arc::default(),
        }
    }

    /// The same with a place for what is worth keeping between runs.
    pub fn with_disk_cache(self, disk_cache: Option<Arc<DiskCache>>) -> Self {
        Self { disk_cache, ..self }
    }

    /// That place, if it has one.
    pub fn disk_cache(&self) -> Option<&Arc<DiskCache>> {
        self.disk_cache.as_ref()
    }

    /// The same with a budget that it shares.
    pub fn with_budget(self, budget: Arc<Budget>) -> Self {
        Self { budget, ..self }
    }

    /// The memory that all caches of what is read from it may hold.
    pub fn budget(&self) -> &Arc<Budget> {
        &self.budget
    }

    /// The path that it was opened by.
    pub fn root(&self) -> &str {
        &self.layout.root
    }

    pub(crate) fn layout(&self) -> &Arc<Layout> {
        &self.layout
    }

    /// Gives `work` a library of the same packages, none of which is open, and records what it reads
    /// from that on this thread. So nothing of it stays in memory here.
    pub fn record<T>(&self, work: impl FnOnce(Self) -> T) -> (T, Record) {
        let recorder = Arc::new(Recorder::new(self.storage.clone()));
        let library = Self::new(recorder.clone(), self.layout.clone());
        let (result, packages) = packages_used(|| work(library));
        let mut record = recorder.take();
        packages.iter().for_each(|name| record.add_package(name, &self.layout));
        (result, record)
    }

    /// Whether all that a record names is as it was. This reads no file that has a time of change.
    pub fn is_current(&self, record: &Record) -> bool {
        record.holds(&*self.storage, &self.layout)
    }

    /// The packages that may read the file or folder at a path from the root.
    pub fn owners(&self, path: &str) -> Vec<PackageName> {
        self.layout.owners(path)
    }

    /// Whether a package lies in the same folder as in another library, and is registered alike.
    pub fn agrees_with(&self, other: &Self, name: &PackageName) -> bool {
        self.layout.digest(name) == other.layout.digest(name)
    }

    /// Takes over the packages that an earlier library has opened, and that have not changed.
    pub fn inherit(&self, earlier: &Self, is_unchanged: &dyn Fn(&PackageName) -> bool) {
        self.packages.inherit(&earlier.packages, is_unchanged);
        self.controls.inherit(&earlier.controls, is_unchanged);
    }

    fn series(&self, name: &PackageName) -> Option<&Series> {
        note_use(name);
        self.layout.series(name)
    }

    /// Opens the package in a folder, and the data root around it if its path shows one.
    pub fn around(folder: &Path) -> io::Result<(Self, PackageName)> {
        let path = folder.to_string_lossy();
        let name = package_name(&path);
        if let Some(root) = folder.ancestors().nth(VERSION_DEPTH).filter(|_| is_versioned(&path)) {
            let whole = Self::open(Arc::new(Disk::new(root)?), &root.to_string_lossy())?;
            // This version, whichever the registry names.
            let within_root =
                folder.strip_prefix(root).unwrap_or(folder).to_string_lossy().replace('\\', "/");
            let mut series: BTreeMap<_, _> = whole.layout.all().iter().cloned().collect();
            series.insert(name.clone(), Series::only(&within_root));
            let layout = Arc::new(whole.layout.with_series(series));
            return Ok((Self::new(whole.storage, layout), name));
        }
        Ok((Self::single(Arc::new(Disk::new(folder)?), &path), name))
    }

    /// The same catalogue with each package in the version that a sales region is registered at.
    /// `None` if those are the versions that this one has.
    pub fn for_region(&self, region: &str) -> Option<Self> {
        let folder_of = |name: &PackageName, series: &Series| {
            let registration = self.layout.registry.best(name, Some(region));
            let registered = registration.and_then(|entry| series.versions.folder(entry));
            registered.unwrap_or(&series.folder).to_owned()
        };
        let all = self.layout.all();
        if all.iter().all(|(name, series)| folder_of(name, series) == series.folder) {
            return None;
        }
        let series = all.iter().map(|(name, series)| {
            (name.clone(), Series { folder: folder_of(name, series), ..series.clone() })
        });
        let mut layout = self.layout.with_series(series.collect());
        layout.region = Some(region.to_owned());
        let library = Self::new(self.storage.clone(), Arc::new(layout));
        Some(library.with_disk_cache(self.disk_cache.clone()).with_budget(self.budget.clone()))
    }

    /// The sales regions that the registry names, in upper case.
    pub fn registered_regions(&self) -> BTreeSet<&str> {
        let registrations = self.names().flat_map(|name| self.layout.registry.of(name));
        registrations.map(|registration| &*registration.region).collect()
    }

    /// The packages' names, sorted.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &PackageName> {
        self.layout.names()
    }

    /// Whether it has a package of this name. This reads nothing.
    pub fn contains(&self, name: &PackageName) -> bool {
        self.series(name).is_some()
    }

    /// The package of this name.
    pub fn package(&self, name: &PackageName) -> Option<&Package> {
        let folder = &self.series(name)?.folder;
        self.packages.get(name, || self.open_folder(name, folder, self.registration(name)))
    }

    fn registration(&self, name: &PackageName) -> Option<&Registration> {
        self.layout.registry.best(name, self.layout.region.as_deref())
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
        self.layout.registry.best(name, region.or(self.layout.region.as_deref()))?.first_language()
    }

    /// The options in a package's control tables.
    pub fn controls(&self, name: &PackageName) -> Option<&Controls> {
        let package = self.package(name)?;
        self.controls.get(name, || self.read_controls(package, self.registration(name)))
    }

    /// Likewise, from the version that a sales region is registered at.
    pub fn controls_in(&self, name: &PackageName, region: &str) -> Controls {
        let Some(series) = self.series(name) else { return Controls::default() };
        let registration = self.layout.registry.best(name, Some(region));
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
        match path.and_then(|path| self.layout.descend(&*self.storage, path)) {
            Some(folder) => {
                Controls::read(&[package, &self.open_folder(package.name(), &folder, registration)])
            }
            None => Controls::read(&[package]),
        }
    }

    /// The sales regions for which a package has product data, sorted. It lists their folders.
    pub fn regions(&self, name: &PackageName) -> Vec<Region> {
        let Some(series) = self.series(name) else { return Vec::new() };
        regions::find(&*self.storage, &self.layout, &series.folder, self.layout.registry.of(name))
    }

    /// Opens the folders of a region: that of OCD, and that of OAM.
    pub fn open_region(&self, name: &PackageName, region: &Region) -> [Package; 2] {
        let registration = self.layout.registry.best(name, Some(&region.name));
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
        Some(self.open_folder(name, &folder, self.layout.registry.best(name, Some(region))))
    }

    fn metatype_folders(&self, name: &PackageName) -> Vec<(String, String)> {
        let Some(series) = self.series(name) else { return Vec::new() };
        let registrations = self.layout.registry.of(name);
        regions::find_named(&*self.storage, &series.folder, regions::METATYPE_FOLDER, registrations)
    }

    /// A package's folders of one kind: first that of the sales region that a profile uses, then
    /// the one for any region.
    pub fn resource_folders(&self, name: &PackageName, kind: ResourceKind) -> Vec<ResourceFolder> {
        let Some(series) = self.series(name) else { return Vec::new() };
        let storage = &*self.storage;
        let found = match kind.folder() {
            Some(wanted) => {
                regions::find_named(storage, &series.folder, wanted, self.layout.registry.of(name))
            }
            None => {
                let logos =
                    self.layout.descend(storage, &format!("registry/{}", name.manufacturer()));
                Vec::from_iter(logos.map(|path| (ANY_REGION.to_owned(), path)))
            }
        };
        found.into_iter().map(|(region, path)| ResourceFolder { kind, region, path }).collect()
    }

    /// Whether a path could lie in one of those folders. This lists nothing.
    pub fn may_present(&self, name: &PackageName, path: &str) -> bool {
        let is_within = |series: &Series| path.starts_with(regions::series_of(&series.folder));
        self.layout.series(name).is_some_and(is_within)
            || fold(path).starts_with(&format!("registry/{}/", name.manufacturer()))
    }

    /// Opens one of those folders.
    pub fn open_resources(&self, name: &PackageName, folder: &ResourceFolder) -> Resources {
        let registration = self.layout.registry.best(name, Some(&folder.region));
        Resources::open(self.storage.clone(), folder, registration.and_then(Registration::encoding))
    }

    /// Whether the registry says that a package's catalogue tree is not to be shown in a region.
    pub fn hides_tree(&self, name: &PackageName, region: &str) -> bool {
        let kind =
            self.layout.registry.best(name, Some(region)).and_then(|entry| entry.word("cat_type"));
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

    /// The packages that have been found to take their materials from one of these.
    pub fn borrowers_of_materials(&self, lenders: &[PackageName]) -> Vec<PackageName> {
        let borrows = |name: &&PackageName| {
            self.material_package(name).is_some_and(|lender| lenders.contains(&lender))
        };
        self.controls.made().map(|(name, _)| name).filter(borrows).cloned().collect()
    }

    /// The packages that the registry says are needed, and that the catalogue lacks.
    pub fn missing_dependencies(&self) -> impl Iterator<Item = Diagnostic> {
        let registrations = self.names().flat_map(|name| self.layout.registry.of(name));
        registrations.flat_map(Registration::dependencies).filter_map(|(needed, location)| {
            let is_there =
                self.contains(&needed) || needed.to_string().starts_with(RUNTIME_PACKAGES);
            let absence = Absence::Package(needed);
            (!is_there).then(|| {
                location.warning(Code::BadRegistry, absence.to_string()).for_lack_of(absence)
            })
        })
    }

    /// The problems of the layout and the registry.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.layout.diagnostics
    }
}
