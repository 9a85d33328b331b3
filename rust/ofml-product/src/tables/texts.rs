//! The tables of texts (OCD section 2.20).

use ofml_package::table::TableSet;
use ofml_scene::Diagnostics;

use super::schema::text::{FORMAT, LANGUAGE, LINE, SCHEMA, TEXT};
use super::{Key, Record, Sheet};
use crate::FALLBACK_LANGUAGES;

/// All the tables of texts that are read.
pub(crate) struct AllTexts {
    pub short: Texts,
    pub long: Texts,
    pub classes: Texts,
    pub groups: Texts,
    pub properties: Texts,
    pub hints: Texts,
    pub values: Texts,
    pub prices: Texts,
    pub items: Texts,
    pub messages: Texts,
}

impl AllTexts {
    /// `first_language` is the one that the registry names to stand in for others.
    pub fn read(
        tables: &TableSet<'_>,
        first_language: Option<&str>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut read = |name| Texts {
            sheet: Sheet::read(tables, (name, SCHEMA), Key::Identifier, diagnostics),
            first_language: first_language.map(str::to_owned),
        };
        Self {
            short: read("ocd_artshorttext"),
            long: read("ocd_artlongtext"),
            classes: read("ocd_propclasstext"),
            groups: read("ocd_propgrouptext"),
            properties: read("ocd_propertytext"),
            hints: read("ocd_prophinttext"),
            values: read("ocd_propvaluetext"),
            prices: read("ocd_pricetext"),
            items: read("ocd_billofitemstext"),
            messages: read("ocd_usermessage"),
        }
    }
}

pub(crate) struct Texts {
    sheet: Sheet,
    first_language: Option<String>,
}

impl Texts {
    /// The lines of a text, in a language such as `de` or `de_CH`.
    pub fn lines(&self, id: &str, language: &str) -> Vec<String> {
        let records = self.sheet.rows(id);
        let present = records.clone().map(|record| record.text(LANGUAGE));
        let asked = language.split(['_', '-']).take(1).chain(self.first_language.as_deref());
        let mut wanted = asked.chain(FALLBACK_LANGUAGES).chain(present.clone());
        let found = wanted
            .find_map(|wanted| present.clone().find(|name| name.eq_ignore_ascii_case(wanted)));
        let mut lines: Vec<String> = Vec::new();
        for record in Record::sorted(records.filter(|row| Some(row.text(LANGUAGE)) == found), LINE)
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
