//! All that the tables say about one article on one day.

mod dependence;
mod entry;
mod links;
mod property;
mod strays;

use std::sync::Arc;

use ofml_package::ANY_REGION;
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, QualifiedName, excerpt};
use rustc_hash::FxHashMap;

pub(crate) use self::entry::{Entry, Range, Span};
pub(crate) use self::links::{Link, Linker, Links, Role};
pub(crate) use self::property::{Property, Scope, Type};
use crate::code::Scheme;
use crate::tables::Record;
use crate::tables::schema::{self, article, class, composite, value};
use crate::value::{same_text, upper};
use crate::{Database, Date, Terms};

pub(crate) struct Class {
    pub name: String,
    pub links: Links,
}

pub(crate) struct Definition {
    pub database: Arc<Database>,
    pub number: QualifiedName,
    pub location: Location,
    pub date: Date,
    pub currency: Option<String>,
    pub links: Links,
    pub classes: Vec<Class>,
    /// By class, and then by position.
    pub properties: Vec<Property>,
    /// The place of each property, by its name in upper case.
    slots: FxHashMap<String, usize>,
    /// The properties with values that only a trial shows to be ruled out.
    pub needs_trial: Vec<bool>,
    pub scheme: Scheme,
    pub diagnostics: Diagnostics,
    /// Those of the diagnostics that put its price in doubt.
    pub doubts: Vec<Diagnostic>,
    /// An estimate of its bytes, with those of one state.
    pub memory: usize,
}

impl Definition {
    pub fn new(database: &Arc<Database>, record: Record<'_>, terms: &Terms) -> Self {
        let (number, date) = (record.text(0), terms.date.unwrap_or_else(Date::today));
        let mut linker =
            Linker { database, slots: Default::default(), diagnostics: Default::default() };
        let mut doubts = Vec::from_iter(database.damage.clone());
        doubts.extend(unsupported_composite(database, record));
        let class_rows = database.classes.sorted(number, class::POSITION);
        let rows = declare(&class_rows, &mut linker, &mut doubts);

        let base_rows: Vec<_> = database.base_values.rows(number).collect();
        let values: Vec<_> = class_rows.iter().map(|row| values_of(database, *row)).collect();
        let complete = |(mut property, row): (Property, Record<'_>)| {
            let own = values[property.class].get(&upper(&property.name));
            property.links = linker.links(row, schema::property::RELATIONS);
            doubts.extend(property.add_values(own.map_or(&[], |rows| rows), date, &mut linker));
            let class = class_rows[property.class].text(class::NAME);
            doubts.extend(property.narrow(class, &base_rows).err());
            property
        };
        let properties: Vec<_> = rows.into_iter().map(complete).collect();
        let class = |row: &Record<'_>| Class {
            name: row.text(class::NAME).to_owned(),
            links: linker.links(*row, class::RELATIONS),
        };
        let mut definition = Self {
            database: database.clone(),
            number: QualifiedName { package: database.package.clone(), base: number.into() },
            location: record.location(),
            date,
            currency: terms.currency.as_deref().map(upper),
            classes: class_rows.iter().map(class).collect(),
            links: linker.links(record, article::RELATIONS),
            scheme: Scheme::read(record, &mut linker),
            properties,
            slots: linker.slots,
            needs_trial: Vec::new(),
            diagnostics: linker.diagnostics,
            doubts,
            memory: 0,
        };
        definition.needs_trial = definition.guarded();
        definition.report_strays(&class_rows, &values, &base_rows);
        definition.diagnostics.include(&definition.doubts);
        definition.diagnostics.extend(unmet_terms(database, terms, date));
        definition.memory = definition.measure();
        definition
    }

    /// Each part counts twice, for its texts and for what states and offers keep about it.
    fn measure(&self) -> usize {
        let values =
            self.properties.iter().map(|own| size_of_val(own) + size_of_val(&*own.entries));
        let links = self
            .all_links()
            .into_iter()
            .map(|(_, own)| size_of_val(own) + size_of_val(&*own.slots));
        let faults = self.diagnostics.iter().map(|own| size_of_val(own) + own.message.len());
        size_of_val(self) + 2 * values.chain(links).chain(faults).sum::<usize>()
    }

    /// The place of a property, by its name in any letter case.
    pub fn slot(&self, name: &str) -> Option<usize> {
        self.slots.get(&upper(name.trim_start_matches('@'))).copied()
    }

    /// The places of a class's properties.
    pub fn members(&self, class: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.properties.len()).filter(move |slot| self.properties[*slot].class == class)
    }

    pub fn has_class(&self, name: &str) -> bool {
        self.classes.iter().any(|class| same_text(&class.name, name))
    }
}

/// Reads the properties of an article's classes, and gives each its place.
fn declare<'a>(
    classes: &[Record<'_>],
    linker: &mut Linker<'a>,
    doubts: &mut Vec<Diagnostic>,
) -> Vec<(Property, Record<'a>)> {
    let (database, mut properties) = (linker.database, Vec::new());
    if !classes.is_empty() && database.properties.is_empty() {
        doubts.push(database.missing(&database.properties));
    }
    if database.classes.is_empty() && !database.properties.is_empty() {
        doubts.push(database.missing(&database.classes));
    }
    for (index, class) in classes.iter().enumerate() {
        doubts.extend(class.required(class::NAME).err());
        for row in database.properties.sorted(class.text(class::NAME), schema::property::POSITION) {
            match Property::read(row, index) {
                Ok(own) if linker.slots.contains_key(&upper(&own.name)) => {
                    let message =
                        format!("{} is there twice; the first is used", excerpt(&own.name));
                    linker.diagnostics.push(row.location().warning(Code::DuplicateName, message));
                }
                Ok(own) => {
                    linker.slots.insert(upper(&own.name), properties.len());
                    properties.push((own, row));
                }
                Err(fault) => doubts.push(fault),
            }
        }
    }
    let needs_values =
        |own: &Property| own.scope == Scope::Configurable && own.kind == Type::Word && !own.is_open;
    if database.values.is_empty() && properties.iter().any(|(own, _)| needs_values(own)) {
        doubts.push(database.missing(&database.values));
    }
    properties
}

/// The rows of a class's values, by property.
type Values<'a> = FxHashMap<String, Vec<Record<'a>>>;

fn values_of<'a>(database: &'a Database, class: Record<'_>) -> Values<'a> {
    let mut values = FxHashMap::<_, Vec<_>>::default();
    for row in database.values.sorted(class.text(class::NAME), value::POSITION) {
        values.entry(upper(row.text(value::PROPERTY))).or_default().push(row);
    }
    values
}

/// Only a composite article that has a price of its own can be priced without its parts.
fn unsupported_composite(database: &Database, record: Record<'_>) -> Option<Diagnostic> {
    let mode = database.composites.first(record.text(0)).map(|row| row.text(composite::PRICE_MODE));
    let message = "the parts of a composite article are not read, and their prices are missing";
    (same_text(record.text(article::TYPE), "CS") && mode != Some("C"))
        .then(|| record.cell(article::TYPE).warning(Code::Unsupported, message))
}

fn unmet_terms(database: &Database, terms: &Terms, date: Date) -> impl Iterator<Item = Diagnostic> {
    let (own, place) = (&database.region, &database.location);
    let other = terms.region.as_ref().filter(|name| !same_text(name, own) && own != ANY_REGION);
    let region = other.map(|name| {
        let message = format!("there is no data for the region {}; {own} is used", excerpt(name));
        place.warning(Code::MissingTable, message)
    });
    let outdated = (!database.period.contains(date)).then(|| {
        place
            .warning(Code::BadParameter, format!("the product data is not meant for use on {date}"))
    });
    region.into_iter().chain(outdated)
}
