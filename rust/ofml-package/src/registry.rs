//! Registry files, which say which version of a package is in use.

use ofml_scene::{Code, Diagnostic, Diagnostics, Location, PackageName, Severity};

use crate::limits::unreadable;
use crate::storage::{Storage, join, list_sorted, read_limited};
use crate::{ANY_REGION, text};

/// A version such as `2` or `1.12.0`. Versions compare by their numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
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

/// One `registry/*.cfg` file.
pub(crate) struct Registration {
    pub package: PackageName,
    pub version: Version,
    pub location: Location,
    /// The sales region, in upper case.
    pub region: String,
    /// The folders of OCD and OAM, from the catalogue's root.
    pub products: Option<String>,
    pub mappings: Option<String>,
}

/// Reads the catalogue's registry, if it has one.
pub(crate) fn read(storage: &dyn Storage, diagnostics: &mut Diagnostics) -> Vec<Registration> {
    let mut top = list_sorted(storage, "").unwrap_or_default().into_iter().map(|entry| entry.name);
    let Some(folder) = &top.find(|name| name.eq_ignore_ascii_case("registry")) else {
        return Vec::new();
    };
    let entries = list_sorted(storage, folder).unwrap_or_default();
    (entries.iter())
        .filter(|entry| entry.name.to_lowercase().ends_with(".cfg"))
        .filter_map(|entry| diagnostics.take(read_file(storage, &join(folder, &entry.name)))?)
        .collect()
}

/// Gives `None` for a file about a whole manufacturer, which names no series.
fn read_file(storage: &dyn Storage, path: &str) -> Result<Option<Registration>, Diagnostic> {
    let file = Location::file(path);
    let unreadable =
        |error| Diagnostic { severity: Severity::Warning, ..unreadable(&file, &error) };
    let bytes = read_limited(storage, path).map_err(unreadable)?;
    let text = text::decode(&bytes);
    let value = |key: &str| {
        // Language sections repeat keys for display; the first is the general one.
        text::content_lines(&text).find_map(|(number, line)| {
            let (name, value) = line.split_once('=')?;
            name.trim().eq_ignore_ascii_case(key).then(|| (number, plain(value)))
        })
    };
    let (manufacturer, series) = match (value("manufacturer"), value("program")) {
        (Some((_, manufacturer)), Some((_, series))) => (manufacturer, series),
        (None, Some((number, _))) => {
            let message = "no line such as `manufacturer=acme`; the file is not used";
            return Err(file.at_line(number).warning(Code::BadRegistry, message));
        }
        (_, None) => return Ok(None),
    };
    let named_version = path[..path.len() - ".cfg".len()].rsplit('_').next().unwrap_or_default();
    let (location, version) = match value("version") {
        Some((number, version)) => (file.at_line(number), version),
        None => (file, named_version),
    };
    let Some(version) = Version::parse(version) else {
        let message = "no version such as `version=1`; the highest installed one is used";
        return Err(location.warning(Code::BadRegistry, message));
    };
    let text = |key| value(key).map(|(_, text)| text.to_owned()).filter(|text| !text.is_empty());
    Ok(Some(Registration {
        package: PackageName::new(manufacturer, series),
        version,
        location,
        region: text("distribution_region").map_or(ANY_REGION.into(), |name| name.to_uppercase()),
        products: text("productdb_path"),
        mappings: text("oam_path"),
    }))
}

/// A value without quotes and without a comment after it. Those that are read are single words.
fn plain(value: &str) -> &str {
    value.split(['#', ';']).next().unwrap_or_default().trim().trim_matches(['"', '\''])
}
