//! The tables of texts (OCD section 2.20).

use ofml_package::table::TableSet;
use ofml_scene::Diagnostics;

use super::schema::text::{FORMAT, LANGUAGE, LINE, SCHEMA, TEXT};
use super::{Key, Record, Sheet};
use crate::FALLBACK_LANGUAGES;

pub(crate) struct Texts(Sheet);

impl Texts {
    pub fn read(tables: &TableSet<'_>, name: &str, diagnostics: &mut Diagnostics) -> Self {
        Self(Sheet::read(tables, (name, SCHEMA), Key::Identifier, diagnostics))
    }

    /// The lines of a text, in a language such as `de` or `de_CH`.
    pub fn lines(&self, id: &str, language: &str) -> Vec<String> {
        let records = self.0.rows(id);
        let own = language.split(['_', '-']).next().unwrap_or_default();
        let present = records.clone().map(|record| record.text(LANGUAGE));
        let mut wanted = [own].into_iter().chain(FALLBACK_LANGUAGES).chain(present.clone());
        let found = wanted.find_map(|own| present.clone().find(|l| l.eq_ignore_ascii_case(own)));
        let mut lines: Vec<String> = Vec::new();
        for record in Record::sorted(records.filter(|own| Some(own.text(LANGUAGE)) == found), LINE)
        {
            match (record.text(FORMAT), lines.last_mut()) {
                ("~" | "^", Some(line)) => line.extend([" ", record.text(TEXT)]),
                _ => lines.push(record.text(TEXT).to_owned()),
            }
        }
        lines
    }

    /// The first line of a text.
    pub fn line(&self, id: &str, language: &str) -> Option<String> {
        self.lines(id, language).into_iter().next().filter(|line| !line.is_empty())
    }
}
