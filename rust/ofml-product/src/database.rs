//! The tables of one series in one sales region.

use std::sync::Arc;

use ofml_package::Package;
use ofml_package::table::{Schema, TableSet};
use ofml_scene::{
    Code, Diagnostic, Diagnostics, Location, PackageName, QualifiedName, Severity, excerpt,
};

use crate::code::Scheme;
use crate::definition::Definition;
use crate::oam::Mappings;
use crate::relation::{Dialect, Relations};
use crate::tables::schema::{self, article, version};
use crate::tables::{Combinations, Key, Record, Sheet, Texts};
use crate::terms::Period;
use crate::{Configuration, Mapping, Terms};

/// The tables without which a price could be wrong, if the version table says that they exist.
const DECISIVE: [&str; 6] =
    ["PropertyClass", "Property", "PropertyValue", "ArtBase", "RelationObj", "Relation"];

/// An article as a list shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listing {
    /// Its base number, with its package.
    pub number: QualifiedName,
    /// Its short text.
    pub text: String,
    /// The lines of its long text.
    pub description: Vec<String>,
}

/// OCD and OAM of one series in one region.
pub struct Database {
    pub(crate) package: PackageName,
    pub(crate) region: String,
    pub(crate) location: Location,
    pub(crate) period: Period,
    pub(crate) articles: Sheet,
    pub(crate) composites: Sheet,
    pub(crate) classes: Sheet,
    pub(crate) properties: Sheet,
    pub(crate) values: Sheet,
    pub(crate) base_values: Sheet,
    pub(crate) objects: Sheet,
    pub(crate) relations: Relations,
    pub(crate) combinations: Combinations,
    pub(crate) prices: Sheet,
    pub(crate) roundings: Sheet,
    pub(crate) schemes: Sheet,
    pub(crate) texts: AllTexts,
    pub(crate) mappings: Mappings,
    /// A fault that belongs to no one article, and so puts every price in doubt.
    pub(crate) damage: Option<Diagnostic>,
    diagnostics: Diagnostics,
}

pub(crate) struct AllTexts {
    pub short: Texts,
    pub long: Texts,
    pub properties: Texts,
    pub values: Texts,
    pub prices: Texts,
    pub messages: Texts,
}

impl AllTexts {
    fn read(tables: &TableSet<'_>, diagnostics: &mut Diagnostics) -> Self {
        let mut read = |name| Texts::read(tables, name, diagnostics);
        Self {
            short: read("ocd_artshorttext"),
            long: read("ocd_artlongtext"),
            properties: read("ocd_propertytext"),
            values: read("ocd_propvaluetext"),
            prices: read("ocd_pricetext"),
            messages: read("ocd_usermessage"),
        }
    }
}

impl Database {
    pub(crate) fn open(region: &str, [products, mappings]: &[Package; 2]) -> Self {
        let (mut decisive, mut other) = (Diagnostics::default(), Diagnostics::default());
        decisive.include(products.diagnostics());
        let tables = TableSet::open(products, "pdata", &mut decisive);
        let mut read = |schema: &'static Schema, key| {
            Sheet::read(&tables, (schema.name, schema), key, &mut decisive)
        };
        let versions = read(version::SCHEMA, Key::Exact);
        let about = versions.keys().next().and_then(|key| versions.first(key));
        let mut database = Self {
            package: products.name().clone(),
            region: region.to_owned(),
            location: products.location(),
            period: about
                .and_then(|own| other.take(own.period(version::DATES)))
                .unwrap_or_default(),
            articles: read(article::SCHEMA, Key::Exact),
            composites: read(schema::composite::SCHEMA, Key::Exact),
            classes: read(schema::class::SCHEMA, Key::Exact),
            properties: read(schema::property::SCHEMA, Key::Identifier),
            values: read(schema::value::SCHEMA, Key::Identifier),
            base_values: read(schema::base::SCHEMA, Key::Exact),
            objects: read(schema::object::SCHEMA, Key::Identifier),
            relations: Relations::new(
                read(schema::relation::SCHEMA, Key::Identifier),
                Dialect::new(about, &mut other),
            ),
            prices: read(schema::price::SCHEMA, Key::Exact),
            roundings: read(schema::rounding::SCHEMA, Key::Identifier),
            schemes: read(schema::scheme::SCHEMA, Key::Identifier),
            combinations: Combinations::read(&tables, &mut decisive),
            texts: AllTexts::read(&tables, &mut other),
            mappings: Mappings::read(mappings, &mut other),
            damage: None,
            diagnostics: Diagnostics::default(),
        };
        let absent = about.map(|about| absent_tables(about, &tables)).unwrap_or_default();
        let unreadable = decisive.iter().find(|found| found.severity == Severity::Error);
        database.damage = unreadable.or(absent.first()).cloned();
        other.extend(about.and_then(unknown_version));
        if database.articles.is_empty() {
            other.push(database.missing(&database.articles));
        }
        database.diagnostics = decisive.iter().chain(&absent).chain(&*other).cloned().collect();
        database
    }

    /// The name of its sales region.
    pub fn region(&self) -> &str {
        &self.region
    }

    /// The problems of its tables as such.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether it has any relations.
    pub fn has_relations(&self) -> bool {
        !self.relations.sheet.is_empty()
    }

    /// The base article numbers, in table order.
    pub fn numbers(&self) -> impl Iterator<Item = &str> {
        self.articles.keys()
    }

    /// An article's texts, if it has this base number.
    pub fn listing(&self, number: &str, language: &str) -> Option<Listing> {
        let record = self.articles.first(number)?;
        Some(Listing {
            number: self.package.qualify(number),
            text: self.texts.short.lines(record.text(article::SHORT_TEXT), language).join(" "),
            description: self.texts.long.lines(record.text(article::LONG_TEXT), language),
        })
    }

    /// What shows an article.
    pub fn mapping(&self, number: &str) -> Mapping {
        self.mappings.mapping(&self.package, number)
    }

    /// An article by its base number in its initial state, or by a final number in that state.
    pub fn configure(
        self: &Arc<Self>,
        number: &str,
        language: &str,
        terms: &Terms,
    ) -> Result<Configuration, Diagnostic> {
        let start = |record| Configuration::new(Definition::new(self, record, terms), language);
        if let Some(record) = self.articles.first(number) {
            return Ok(start(record));
        }
        let mut cause = format!("the region {} has no such article", self.region);
        for mut configuration in self.candidates(number).into_iter().map(start) {
            match configuration.set_variant_code(number) {
                Ok(()) => return Ok(configuration),
                Err(rejection) => cause = rejection.to_string(),
            }
        }
        Err(self.location.error(Code::UnknownName, format!("{}: {cause}", excerpt(number))))
    }

    /// Whether this is a base number, or looks like a final number.
    pub(crate) fn recognises(&self, number: &str) -> bool {
        self.articles.first(number).is_some() || !self.candidates(number).is_empty()
    }

    /// The articles that a final number could belong to, those with longer numbers first.
    fn candidates(&self, number: &str) -> Vec<Record<'_>> {
        let fits = |own: &Record<'_>| {
            let scheme = self.schemes.first(own.text(article::SCHEME));
            scheme.is_some_and(|scheme| Scheme::could_give(scheme, own.text(0), number))
        };
        let records = self.numbers().filter_map(|own| self.articles.first(own));
        let mut found: Vec<_> = records.filter(fits).collect();
        found.sort_by_key(|own| std::cmp::Reverse(own.text(0).len()));
        found
    }

    /// The faults that show in no single article's state: rows that cannot be read, and rows that
    /// belong to no article or class.
    pub fn check(&self) -> Diagnostics {
        let mut found = self.diagnostics.clone();
        found.extend(crate::price::faults(self));
        found.extend(self.mappings.faults());
        let ordered = [
            (&self.classes, schema::class::POSITION),
            (&self.properties, schema::property::POSITION),
            (&self.values, schema::value::POSITION),
            (&self.objects, schema::object::POSITION),
            (&self.roundings, schema::rounding::NUMBER),
        ];
        found.extend(ordered.into_iter().flat_map(|(sheet, column)| sheet.misnumbered(column)));
        for sheet in [&self.prices, &self.classes, &self.base_values] {
            let strays =
                sheet.keys().filter(|key| *key != "*" && self.articles.first(key).is_none());
            found.extend(strays.filter_map(|key| sheet.first(key)).map(|record| {
                let message = format!("there is no article {}", excerpt(record.text(0)));
                record.cell(0).warning(Code::UnknownName, message)
            }));
        }
        let strays = self.values.keys().filter(|key| self.properties.first(key).is_none());
        found.extend(strays.filter_map(|key| self.values.first(key)).map(|record| {
            let message = format!("ocd_property has no class {}", excerpt(record.text(0)));
            record.cell(0).warning(Code::UnknownName, message)
        }));
        found
    }

    pub(crate) fn missing(&self, sheet: &Sheet) -> Diagnostic {
        let message = format!("the table {} is missing or empty", sheet.name());
        self.location.warning(Code::MissingTable, message)
    }
}

fn absent_tables(about: Record<'_>, tables: &TableSet<'_>) -> Vec<Diagnostic> {
    let (present, listed) = (tables.names(), about.text(version::TABLES).split(',').map(str::trim));
    let listed = listed.filter(|name| DECISIVE.iter().any(|own| own.eq_ignore_ascii_case(name)));
    let files = listed.map(|name| format!("ocd_{}", name.to_lowercase()));
    let absent = files.filter(|file| !present.contains(file));
    let place = about.cell(version::TABLES);
    absent
        .map(|file| place.warning(Code::MissingTable, format!("the table {file} is missing")))
        .collect()
}

fn unknown_version(about: Record<'_>) -> Option<Diagnostic> {
    let format = &*about.text(version::FORMAT).replace(',', ".");
    let message = format!("OCD {} is read as if it were 4.3", excerpt(format));
    (!matches!(format, "4" | "4.0" | "4.1" | "4.2" | "4.3"))
        .then(|| about.cell(version::FORMAT).warning(Code::Unsupported, message))
}
