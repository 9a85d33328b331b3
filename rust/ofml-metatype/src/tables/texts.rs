//! The names of properties, values and groups: `go_texts`, and the series' resource files.

use std::collections::HashMap;

use ofml_package::{Package, text};
use ofml_product::FALLBACK_LANGUAGES;

use super::schema::Sheet;

/// Texts by language and key. The empty language serves all.
#[derive(Default)]
pub(crate) struct Texts(HashMap<String, HashMap<String, String>>);

impl Texts {
    pub(super) fn read<'a>(table: &Sheet, folders: impl Iterator<Item = &'a Package>) -> Self {
        let mut texts = Self::default();
        for folder in folders {
            for name in folder.file_names("sr") {
                // `Package::text_faults` reports a file that cannot be read.
                let Ok(Some(file)) = folder.read(name) else { continue };
                let language = name.trim_end_matches(".sr").rsplit('_').next().unwrap_or_default();
                let content = text::decode(&file.bytes);
                let lines = text::content_lines(&content);
                for (key, text) in lines.filter_map(|(_, line)| line.split_once('=')) {
                    texts.add(language, key, text);
                }
            }
        }
        for record in table.records() {
            texts.add(record.text("language"), record.text("key"), record.text("text"));
        }
        texts
    }

    fn add(&mut self, language: &str, key: &str, text: &str) {
        let key = key.trim().trim_start_matches('@').to_owned();
        self.0.entry(language.to_lowercase()).or_default().insert(key, text.trim().to_owned());
    }

    /// The text in a language such as `de` or `de_CH`, else in one that stands in.
    pub fn get(&self, key: &str, language: &str) -> Option<&str> {
        let plain = language.split(['_', '-']).next().unwrap_or_default().to_lowercase();
        let mut languages = [&*plain, ""].into_iter().chain(FALLBACK_LANGUAGES);
        let text = languages.find_map(|language| self.0.get(language)?.get(key));
        text.map(String::as_str).filter(|text| !text.is_empty())
    }
}
