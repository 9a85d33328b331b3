//! The registry (DSR 3.7): which versions of a package are in use, and what they are called.

mod profiles;
mod settings;

use std::collections::BTreeMap;
use std::sync::Arc;

use encoding_rs::Encoding;
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, PackageName};

use self::profiles::Profiles;
use self::settings::{Setting, Settings};
use crate::ANY_REGION;
use crate::storage::{Storage, descend, digest, join, list_sorted};

/// A version such as `2` or `1.12.0`. Versions compare by their numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Version(Vec<u64>);

impl Version {
    pub fn parse(text: &str) -> Option<Self> {
        text.split('.').map(|part| part.parse().ok()).collect::<Option<_>>().map(Self)
    }

    /// Whether a folder of this version holds `registered`: `2` holds `2.1.0`.
    pub fn holds(&self, registered: &Self) -> bool {
        registered.0.starts_with(&self.0) || self.0.starts_with(&registered.0)
    }
}

/// What a series and its manufacturer are called for people.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Titles {
    /// The manufacturer's name.
    pub manufacturer: String,
    /// The series' name.
    pub series: String,
}

/// One version of one package in one sales region.
pub(crate) struct Registration {
    pub package: PackageName,
    pub version: Version,
    pub location: Location,
    /// The sales region, in upper case.
    pub region: String,
    /// Whether a profile names it as the one to use.
    pub is_chosen: bool,
    file: Arc<Settings>,
    /// The manufacturer's file, which has the defaults for the keys of its packages.
    defaults: Option<Arc<Settings>>,
}

impl Registration {
    /// Gives `None` for a file that names no series.
    fn read(name: &str, file: &Arc<Settings>, all: &Files) -> Result<Option<Self>, Diagnostic> {
        let Some(series) = file.general("program") else { return Ok(None) };
        let Some(manufacturer) = file.general("manufacturer") else {
            let message = "no line such as `manufacturer=acme`; the file is not used";
            return Err(file.location.at_line(series.line).warning(Code::BadRegistry, message));
        };
        let (location, version) = match file.general("version") {
            Some(setting) => (file.location.at_line(setting.line), setting.word()),
            None => (file.location.clone(), name.rsplit('_').next().unwrap_or_default()),
        };
        let Some(version) = Version::parse(version) else {
            let message = "no version such as `version=1`; the highest installed one is used";
            return Err(location.warning(Code::BadRegistry, message));
        };
        let maker = file.general("manufacturer_id").unwrap_or(manufacturer);
        let mut registration = Self {
            package: PackageName::new(manufacturer.word(), series.word()),
            version,
            location,
            region: ANY_REGION.to_owned(),
            is_chosen: false,
            file: file.clone(),
            defaults: all.get(&maker.word().to_lowercase()).cloned(),
        };
        if let Some(region) = registration.word("distribution_region") {
            registration.region = region.to_uppercase();
        }
        Ok(Some(registration))
    }

    /// A digest of all that it says.
    pub fn digest(&self) -> u64 {
        let defaults = self.defaults.as_ref().map(|file| file.digest);
        digest(&(self.file.digest, defaults, self.is_chosen))
    }

    fn setting(&self, key: &str) -> Option<&Setting> {
        self.file.general(key).or_else(|| self.defaults.as_ref()?.general(key))
    }

    /// The value of a key that is one word or path, unless it is empty.
    pub fn word(&self, key: &str) -> Option<&str> {
        self.setting(key).map(Setting::word).filter(|word| !word.is_empty())
    }

    /// The encoding of all the package's files. It is not inherited from the manufacturer.
    pub fn encoding(&self) -> Option<&'static Encoding> {
        self.file.encoding()
    }

    /// The language that stands in for those which the package lacks.
    pub fn first_language(&self) -> Option<&str> {
        self.setting("languages")?.list().next()
    }

    /// A key's text in a language such as `de` or `de_CH`.
    pub fn translated(&self, key: &str, language: &str) -> Option<&str> {
        let plain = language.split(['_', '-']).next().unwrap_or_default();
        let languages = [plain, self.first_language().unwrap_or("en")];
        let inherited = || self.defaults.as_ref()?.translated(key, &languages);
        self.file.translated(key, &languages).or_else(inherited)
    }

    /// The packages that it needs, each with the line that says so.
    pub fn dependencies(&self) -> impl Iterator<Item = (PackageName, Location)> {
        self.file.general("depend").into_iter().flat_map(|setting| {
            setting.list().filter_map(|entry| {
                let mut steps = entry.split([':', '/']).filter(|step| !step.is_empty());
                let package = PackageName::new(steps.next()?, steps.next()?);
                Some((package, self.file.location.at_line(setting.line)))
            })
        })
    }
}

/// The registry's files, by their lower-case names without `.cfg`.
type Files = BTreeMap<String, Arc<Settings>>;

/// The registrations that are in use.
#[derive(Default)]
pub(crate) struct Registry(BTreeMap<PackageName, Vec<Registration>>);

impl Registry {
    /// Reads the catalogue's registry and profiles, if it has any.
    pub fn read(storage: &dyn Storage, diagnostics: &mut Diagnostics) -> Self {
        let mut registry = Self::default();
        let Some(folder) = descend(storage, "", "registry") else { return registry };
        let read = |entry: crate::Entry| {
            let name = entry.name.to_lowercase().strip_suffix(".cfg")?.to_owned();
            let file = diagnostics.take(Settings::read(storage, &join(&folder, &entry.name)))?;
            Some((name, Arc::new(file)))
        };
        let entries = list_sorted(storage, &folder).unwrap_or_default();
        let files: Files = entries.into_iter().filter_map(read).collect();
        let mut profiles = Profiles::read(storage, diagnostics);
        files.values().for_each(|file| profiles.add(file));
        profiles.report_absent(|name| files.contains_key(name), diagnostics);

        for (name, file) in files.iter().filter(|(name, _)| profiles.verdict(name) != Some(false)) {
            if let Some(Some(found)) = diagnostics.take(Registration::read(name, file, &files)) {
                let found = Registration { is_chosen: profiles.verdict(name).is_some(), ..found };
                registry.0.entry(found.package.clone()).or_default().push(found);
            }
        }
        registry.0.values_mut().for_each(rank);
        registry
    }

    /// A package's registrations, the most preferred last.
    pub fn of(&self, package: &PackageName) -> &[Registration] {
        self.0.get(package).map_or(&[], Vec::as_slice)
    }

    /// A package's registration for a region, else for any region, else its most preferred.
    pub fn best(&self, package: &PackageName, region: Option<&str>) -> Option<&Registration> {
        let all = self.of(package);
        let named = |name: &str| all.iter().rfind(|entry| entry.region.eq_ignore_ascii_case(name));
        region.and_then(|name| named(name).or_else(|| named(ANY_REGION))).or(all.last())
    }
}

/// Within a region, a profile's choice puts the other versions out of use.
fn rank(registrations: &mut Vec<Registration>) {
    let chosen = registrations.iter().filter(|entry| entry.is_chosen);
    let decided: Vec<_> = chosen.map(|entry| entry.region.clone()).collect();
    registrations.retain(|entry| entry.is_chosen || !decided.contains(&entry.region));
    registrations.sort_by_key(|entry| (entry.is_chosen, entry.version.clone()));
}
