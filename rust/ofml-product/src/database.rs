//! The tables of one series in one sales region.

use std::sync::Arc;

use ofml_package::table::{Schema, TableSet};
use ofml_package::{Library, Region};
use ofml_scene::{
    Absence, Code, Diagnostic, Diagnostics, Location, PackageName, QualifiedName, Severity, excerpt,
};

use crate::code::Scheme;
use crate::definition::{Definition, object_id};
use crate::oam::Mappings;
use crate::options::Options;
use crate::relation::{Dialect, Relations};
use crate::tables::schema::{self, article, version};
use crate::tables::{AllTexts, Combinations, Key, Record, Sheet};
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
    pub(crate) options: Options,
    pub(crate) articles: Sheet,
    pub(crate) composites: Sheet,
    pub(crate) items: Sheet,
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
    pub(crate) article_groups: Sheet,
    pub(crate) group_members: Sheet,
    pub(crate) article_taxes: Sheet,
    pub(crate) tax_schemes: Sheet,
    pub(crate) texts: AllTexts,
    pub(crate) mappings: Mappings,
    /// A fault that belongs to no one article, and so puts every price in doubt.
    pub(crate) damage: Option<Diagnostic>,
    diagnostics: Diagnostics,
}

impl Database {
    pub(crate) fn open(library: &Library, name: &PackageName, region: &Region) -> Self {
        let [products, mappings] = &library.open_region(name, region);
        // The faults of the tables that a price needs, and those of the others.
        let mut decisive = Diagnostics::default();
        let mut other = Diagnostics::default();
        decisive.include(products.diagnostics());
        let tables = TableSet::open(products, "pdata", &mut decisive);
        let mut read = |schema: &'static Schema, key| {
            Sheet::read(&tables, (schema.name, schema), key, &mut decisive)
        };
        let read_other = |schema: &'static Schema, key, diagnostics: &mut Diagnostics| {
            Sheet::read(&tables, (schema.name, schema), key, diagnostics)
        };
        let versions = read(version::SCHEMA, Key::Exact);
        let about = versions.keys().next().and_then(|key| versions.first(key));
        let dialect = Dialect::new(about, &mut other);
        let controls = library.controls_in(name, &region.name);
        let format = about.map_or("", |row| row.text(version::FORMAT));
        let first_language = library.first_language(name, Some(&region.name));
        let mut database = Self {
            package: name.clone(),
            region: region.name.clone(),
            location: products.location(),
            period: about
                .and_then(|row| other.take(row.period(version::DATES)))
                .unwrap_or_default(),
            options: Options::read(&controls, format, &dialect, &mut other),
            articles: read(article::SCHEMA, Key::Exact),
            composites: read(schema::composite::SCHEMA, Key::Exact),
            items: read(schema::item::SCHEMA, Key::Exact),
            classes: read(schema::class::SCHEMA, Key::Exact),
            properties: read(schema::property::SCHEMA, Key::Identifier),
            values: read(schema::value::SCHEMA, Key::Identifier),
            base_values: read(schema::base::SCHEMA, Key::Exact),
            objects: read(schema::object::SCHEMA, Key::Identifier),
            relations: Relations::new(read(schema::relation::SCHEMA, Key::Identifier), dialect),
            prices: read(schema::price::SCHEMA, Key::Exact),
            roundings: read(schema::rounding::SCHEMA, Key::Identifier),
            schemes: read(schema::scheme::SCHEMA, Key::Identifier),
            combinations: Combinations::read(&tables, &mut decisive),
            article_groups: read_other(schema::article_group::SCHEMA, Key::Exact, &mut other),
            group_members: read_other(schema::group_member::SCHEMA, Key::Identifier, &mut other),
            article_taxes: read_other(schema::article_tax::SCHEMA, Key::Exact, &mut other),
            tax_schemes: read_other(schema::tax_scheme::SCHEMA, Key::Identifier, &mut other),
            texts: AllTexts::read(&tables, first_language, &mut other),
            mappings: Mappings::read(mappings, &mut other),
            damage: None,
            diagnostics: Diagnostics::default(),
        };
        other.extend(database.empty_objects());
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

    /// One warning for all the rows that name a relation object without rows, as compiled data does.
    fn empty_objects(&self) -> Option<Diagnostic> {
        let owners = [
            (&self.articles, article::RELATIONS),
            (&self.classes, schema::class::RELATIONS),
            (&self.properties, schema::property::RELATIONS),
            (&self.values, schema::value::RELATIONS),
            (&self.items, schema::item::RELATIONS),
        ];
        let mut empty = owners.into_iter().flat_map(|(sheet, column)| {
            let is_empty = |id| self.objects.first(id).is_none();
            let rows =
                sheet.records().filter(move |row| object_id(*row, column).is_some_and(is_empty));
            rows.map(move |row| (row, column))
        });
        let (first, column) = empty.next()?;
        let others = match empty.count() {
            0 => String::new(),
            count => format!("; the same holds for {count} more of the rows that name one"),
        };
        let id = excerpt(first.text(column));
        let message = format!("the relation object {id} has no rows, and so no relations{others}");
        Some(first.cell(column).warning(Code::BadRelation, message))
    }

    /// What the symbol of a value starts with in scripts and ODB, if the value starts with a digit.
    pub fn value_prefix(&self) -> &str {
        &self.options.value_prefix
    }

    /// Whether an option that is not selected reaches the ODB block as `VOID`.
    pub fn passes_void(&self) -> bool {
        self.options.passes_void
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
        let start =
            |record| Configuration::new(Definition::new(self, record, terms, None), language);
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

    /// For the articles whose final numbers need not start with their base number: the part of that
    /// whose letters are all in a final number, in their order.
    pub fn scattered_numbers(&self) -> impl Iterator<Item = String> {
        self.numbers().filter_map(|base| {
            let scheme = self.schemes.first(self.articles.first(base)?.text(article::SCHEME))?;
            let used = Scheme::letters_used(scheme);
            (used > 0).then(|| base.chars().take(used).collect())
        })
    }

    /// The articles that a final number could belong to, those with longer numbers first.
    fn candidates(&self, number: &str) -> Vec<Record<'_>> {
        let fits = |row: &Record<'_>| match self.schemes.first(row.text(article::SCHEME)) {
            Some(scheme) => Scheme::could_give(scheme, row.text(0), number),
            None => (self.options.coding.as_ref().zip(number.strip_prefix(row.text(0))))
                .is_some_and(|(coding, rest)| rest.starts_with(&coding.separator)),
        };
        let records = self.numbers().filter_map(|base| self.articles.first(base));
        let mut found: Vec<_> = records.filter(fits).collect();
        found.sort_by_key(|row| std::cmp::Reverse(row.text(0).len()));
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
        let taxes = self.article_taxes.records();
        found.extend(taxes.filter_map(|row| row.period(schema::article_tax::DATES).err()));
        for sheet in [&self.prices, &self.classes, &self.base_values, &self.items] {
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
        let absence = Absence::Table(sheet.name().to_owned());
        self.location.warning(Code::MissingTable, absence.to_string()).for_lack_of(absence)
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
