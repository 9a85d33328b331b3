//! Data and catalogue profiles, which choose among a series' registrations (DSR section 3).

use std::collections::BTreeMap;

use ofml_scene::{Code, Diagnostics, Location, excerpt};

use super::settings::Settings;
use crate::storage::{Storage, descend, join, list_sorted};

/// Where profiles lie below a data root. Those in `registry` are told by their sections.
const FOLDERS: [&str; 3] = ["catalogs/profiles", "profiles", "etc/data"];

/// What the profiles say about registry files, by their lower-case names without `.cfg`.
#[derive(Default)]
pub(super) struct Profiles(BTreeMap<String, Mention>);

struct Mention {
    is_used: bool,
    location: Location,
}

impl Profiles {
    pub fn read(storage: &dyn Storage, diagnostics: &mut Diagnostics) -> Self {
        let mut profiles = Self::default();
        for folder in FOLDERS.iter().filter_map(|path| descend(storage, "", path)) {
            for entry in list_sorted(storage, &folder).unwrap_or_default() {
                let name = entry.name.to_lowercase();
                if (name.ends_with(".cfg") || name.ends_with(".cpr"))
                    && let Some(file) =
                        diagnostics.take(Settings::read(storage, &join(&folder, &entry.name)))
                {
                    profiles.add(&file);
                }
            }
        }
        profiles
    }

    /// Takes in the packages that a file lists. One profile that uses a package is enough.
    pub fn add(&mut self, file: &Settings) {
        let lists_packages = |section: &str| section == "lib" || section.starts_with("lib:");
        for setting in file.lines.iter().filter(|setting| lists_packages(&setting.section)) {
            if self.verdict(&setting.key) != Some(true) {
                let is_used = setting.word().eq_ignore_ascii_case("true");
                let location = file.location.at_line(setting.line);
                self.0.insert(setting.key.clone(), Mention { is_used, location });
            }
        }
    }

    /// Whether a registry file is used, if any profile lists it.
    pub fn verdict(&self, name: &str) -> Option<bool> {
        self.0.get(name).map(|mention| mention.is_used)
    }

    /// Warns of each file that is used and does not exist.
    pub fn report_absent(&self, exists: impl Fn(&str) -> bool, diagnostics: &mut Diagnostics) {
        let absent = self.0.iter().filter(|(name, mention)| mention.is_used && !exists(name));
        diagnostics.extend(absent.map(|(name, mention)| {
            let message = format!("the registry has no file {}", excerpt(&format!("{name}.cfg")));
            mention.location.warning(Code::BadRegistry, message)
        }));
    }
}
