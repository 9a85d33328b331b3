//! The text format of registry files and profiles: keys and values in sections (DSR section 5.1).

use encoding_rs::Encoding;
use ofml_scene::{Diagnostic, Location, Severity};

use crate::limits::unreadable;
use crate::storage::{Storage, digest, read_limited};
use crate::text;

/// The sections that hold what does not depend on the language. The first has no heading.
const GENERAL_SECTIONS: [&str; 4] = ["", "general", "config", "catalog"];

/// One line of the form `key = value`.
pub(super) struct Setting {
    /// The heading above it, in lower case.
    pub section: String,
    /// In lower case.
    pub key: String,
    pub value: String,
    pub line: u32,
}

impl Setting {
    /// The value without quotes and without a comment after it, for those that are single words.
    pub fn word(&self) -> &str {
        self.value.split(['#', ';']).next().unwrap_or_default().trim().trim_matches(['"', '\''])
    }

    /// The members of a value such as `de;en`.
    pub fn list(&self) -> impl Iterator<Item = &str> {
        let members = self.value.split('#').next().unwrap_or_default().split(';');
        members.map(str::trim).filter(|member| !member.is_empty())
    }
}

/// One file.
pub(super) struct Settings {
    pub location: Location,
    pub lines: Vec<Setting>,
    /// Of its path and its bytes.
    pub digest: u64,
}

impl Settings {
    pub fn read(storage: &dyn Storage, path: &str) -> Result<Self, Diagnostic> {
        let location = Location::file(path);
        let as_warning =
            |error| Diagnostic { severity: Severity::Warning, ..unreadable(&location, &error) };
        let bytes = read_limited(storage, path).map_err(as_warning)?;
        let digest = digest(&(path, &bytes));
        let guessed = Self { lines: parse(&text::decode(&bytes)), location, digest };
        Ok(match guessed.encoding().and_then(|encoding| text::transcoded(&bytes, encoding)) {
            Some(declared) => Self { lines: parse(&text::decode(&declared)), ..guessed },
            None => guessed,
        })
    }

    /// A key that does not depend on the language. If only a language's section has it, that counts.
    pub fn general(&self, key: &str) -> Option<&Setting> {
        let mut named = self.lines.iter().filter(|setting| setting.key == key);
        let is_general = |setting: &&Setting| GENERAL_SECTIONS.contains(&&*setting.section);
        named.clone().find(is_general).or_else(|| named.next())
    }

    /// The value of a key in the first of these languages that has one.
    pub fn translated(&self, key: &str, languages: &[&str]) -> Option<&str> {
        let in_language = |language: &&str| {
            let is_wanted = |setting: &&Setting| {
                setting.key == key && setting.section.eq_ignore_ascii_case(language)
            };
            self.lines.iter().find(is_wanted)
        };
        let setting = languages.iter().find_map(in_language).or_else(|| self.general(key))?;
        Some(setting.value.trim_matches('"')).filter(|text| !text.is_empty())
    }

    /// The encoding that the file declares, if it is a known one.
    pub fn encoding(&self) -> Option<&'static Encoding> {
        Encoding::for_label_no_replacement(self.general("encoding")?.word().as_bytes())
    }
}

fn parse(text: &str) -> Vec<Setting> {
    let mut section = String::new();
    let mut settings = Vec::new();
    for (line, content) in text::content_lines(text) {
        if let Some((heading, _)) = content.strip_prefix('[').and_then(|rest| rest.split_once(']'))
        {
            section = heading.trim().to_lowercase();
        } else if let Some((key, value)) = content.split_once('=') {
            let key = key.trim().to_lowercase();
            let value = value.trim().to_owned();
            settings.push(Setting { section: section.clone(), key, value, line });
        }
    }
    settings
}
