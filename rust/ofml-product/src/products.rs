//! The product data of a whole catalogue, by package and region.

use std::sync::{Arc, OnceLock};

use ofml_package::{ANY_REGION, Library, PerPackage, Region};
use ofml_scene::{Code, Diagnostic, Location, PackageName, QualifiedName};

use crate::{Configuration, Database, Terms};

type Regional = (Region, OnceLock<Arc<Database>>);

/// A catalogue's databases. Each is opened when it is first used, by any thread.
pub struct Products {
    library: Arc<Library>,
    packages: PerPackage<Vec<Regional>>,
}

impl Products {
    /// Reads nothing yet.
    pub fn new(library: Arc<Library>) -> Self {
        Self { packages: PerPackage::new(&library), library }
    }

    /// Takes over the databases of the packages that have not changed since `earlier` read them.
    pub fn inherit(&self, earlier: &Self, is_unchanged: &dyn Fn(&PackageName) -> bool) {
        self.packages.inherit(&earlier.packages, is_unchanged);
    }

    /// The databases of all of a package's regions.
    pub fn databases(&self, package: &PackageName) -> impl Iterator<Item = &Arc<Database>> {
        self.regions(package).iter().map(move |regional| self.open(package, regional))
    }

    /// A package's database for a region, else the one that a profile uses, else the one for any
    /// region, else its first.
    pub fn database(&self, package: &PackageName, region: Option<&str>) -> Option<&Arc<Database>> {
        let all = self.regions(package);
        let named =
            |name: &str| all.iter().find(|(region, _)| region.name.eq_ignore_ascii_case(name));
        let chosen = || all.iter().find(|(region, _)| region.is_chosen);
        let asked = region.and_then(|name| named(name).or_else(|| named(ANY_REGION)));
        let found = asked.or_else(chosen).or_else(|| named(ANY_REGION)).or(all.first())?;
        Some(self.open(package, found))
    }

    /// Whether any region knows this base or final article number.
    pub fn contains(&self, number: &QualifiedName) -> bool {
        self.databases(&number.package).any(|database| database.recognises(&number.base))
    }

    /// An article by its base number in its initial state, or by a final number in that state.
    /// Its texts are in a language such as `en`.
    pub fn configure(
        &self,
        number: &QualifiedName,
        language: &str,
        terms: &Terms,
    ) -> Result<Configuration, Diagnostic> {
        let database = self.database_of(number, terms).ok_or_else(|| {
            let message = format!("{} has no product data", number.package);
            Location::default().error(Code::UnknownName, message)
        })?;
        database.configure(&number.base, language, terms)
    }

    /// The database that an article comes from. Unless the terms name a region, that can be any
    /// that has it.
    pub fn database_of(&self, number: &QualifiedName, terms: &Terms) -> Option<&Arc<Database>> {
        let QualifiedName { package, base } = number;
        let preferred = self.database(package, terms.region.as_deref())?;
        let others = self.databases(package).take_while(|_| terms.region.is_none());
        let mut candidates = [preferred].into_iter().chain(others);
        Some(candidates.find(|database| database.recognises(base)).unwrap_or(preferred))
    }

    fn regions(&self, package: &PackageName) -> &[Regional] {
        let unopened = |region| (region, OnceLock::new());
        let list = || self.library.regions(package).into_iter().map(unopened).collect();
        self.packages.get(package, list).map_or(&[], Vec::as_slice)
    }

    fn open<'a>(
        &self,
        package: &PackageName,
        (region, database): &'a Regional,
    ) -> &'a Arc<Database> {
        database.get_or_init(|| Arc::new(Database::open(&self.library, package, region)))
    }
}
