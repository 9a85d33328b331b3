//! All that the tables say about one article on one day.

mod composite;
mod dependence;
mod entry;
mod groups;
mod links;
mod property;
mod strays;

use std::sync::Arc;

use ofml_package::ANY_REGION;
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, QualifiedName, excerpt};
use rustc_hash::FxHashMap;

pub(crate) use self::composite::{Composite, ItemRow, PriceMode};
pub(crate) use self::entry::{Entry, Range, Span};
pub(crate) use self::groups::{Layout, Source};
pub(crate) use self::links::{Ancestry, Link, Linker, Links, Role, object_id};
pub(crate) use self::property::{Property, Scope, Type};
use crate::code::Scheme;
use crate::tables::Record;
use crate::tables::schema::{self, article, class, value};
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
    /// The condition under which the preconditions of values do not count.
    pub frees_values: Option<Link>,
    pub composite: Option<Composite>,
    /// Whether it is an item whose relations name a property of an ancestor.
    pub reads_ancestors: bool,
    pub classes: Vec<Class>,
    pub layout: Layout,
    /// By class, and then by position.
    pub properties: Vec<Property>,
    /// The place of each property, by its name in upper case.
    slots: FxHashMap<String, usize>,
    /// The properties with values that only a trial shows to be ruled out.
    pub needs_trial: Vec<bool>,
    /// The internal properties that start each pass over the actions anew.
    pub accumulators: Vec<usize>,
    pub scheme: Scheme,
    pub diagnostics: Diagnostics,
    /// Those of the diagnostics that put its price in doubt.
    pub doubts: Vec<Diagnostic>,
    /// An estimate of its bytes, with those of one state.
    pub memory: usize,
}

impl Definition {
    /// `ancestry` is given for an item of a composite article.
    pub fn new(
        database: &Arc<Database>,
        record: Record<'_>,
        terms: &Terms,
        ancestry: Option<&Ancestry>,
    ) -> Self {
        let number = record.text(0);
        let date = terms.date.unwrap_or_else(Date::today);
        let mut linker = Linker::new(database, ancestry);
        let mut doubts = Vec::from_iter(database.damage.clone());
        let class_rows = database.classes.sorted(number, class::POSITION);
        let rows = declare(&class_rows, &mut linker, &mut doubts);

        let base_rows: Vec<_> = database.base_values.rows(number).collect();
        let values: Vec<_> = class_rows.iter().map(|row| values_of(database, *row)).collect();
        let complete = |(mut property, row): (Property, Record<'_>)| {
            let value_rows = values[property.class].get(&upper(&property.name));
            let value_rows = value_rows.map_or(&[][..], Vec::as_slice);
            property.links = linker.links(row, schema::property::RELATIONS);
            doubts.extend(property.add_values(value_rows, date, &mut linker));
            let class = class_rows[property.class].text(class::NAME);
            doubts.extend(property.narrow(class, &base_rows, &database.options).err());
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
            frees_values: (database.options.frees_values.clone())
                .map(|relation| linker.bind(Role::Precondition, relation)),
            composite: Composite::read(record, &mut linker, &mut doubts),
            scheme: Scheme::read(record, &mut linker),
            properties,
            reads_ancestors: linker.reads_ancestors,
            slots: linker.slots,
            layout: Layout::default(),
            needs_trial: Vec::new(),
            accumulators: Vec::new(),
            diagnostics: linker.diagnostics,
            doubts,
            memory: 0,
        };
        definition.layout = Layout::read(&definition, &class_rows);
        definition.needs_trial = definition.guarded();
        definition.accumulators = definition.find_accumulators();
        definition.report_strays(&class_rows, &values, &base_rows);
        definition.diagnostics.include(&definition.doubts);
        definition.diagnostics.extend(unmet_terms(database, terms, date));
        definition.memory = definition.measure();
        definition
    }

    /// Each part counts twice, for its texts and for what states and offers keep about it.
    fn measure(&self) -> usize {
        let values = self
            .properties
            .iter()
            .map(|property| size_of_val(property) + size_of_val(&*property.entries));
        let links = self.all_links().into_iter().map(|bound| bound.link);
        let links = links.map(|link| size_of_val(link) + size_of_val(&*link.slots));
        let faults = self.diagnostics.iter().map(|fault| size_of_val(fault) + fault.message.len());
        size_of_val(self) + 2 * values.chain(links).chain(faults).sum::<usize>()
    }

    /// The terms that give the same day and currency in its database.
    pub fn terms(&self) -> Terms {
        Terms { date: Some(self.date), currency: self.currency.clone(), region: None }
    }

    /// Whether it is a composite article that a user may not configure.
    pub fn is_locked(&self) -> bool {
        self.composite.as_ref().is_some_and(|composite| !composite.is_configurable)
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
                Ok(property) if linker.slots.contains_key(&upper(&property.name)) => {
                    let message =
                        format!("{} is there twice; the first is used", excerpt(&property.name));
                    linker.diagnostics.push(row.location().warning(Code::DuplicateName, message));
                }
                Ok(property) => {
                    linker.slots.insert(upper(&property.name), properties.len());
                    properties.push((property, row));
                }
                Err(fault) => doubts.push(fault),
            }
        }
    }
    let needs_values = |property: &Property| {
        property.scope == Scope::Configurable && property.kind == Type::Word && !property.is_open
    };
    if database.values.is_empty() && properties.iter().any(|(property, _)| needs_values(property)) {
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

fn unmet_terms(database: &Database, terms: &Terms, date: Date) -> impl Iterator<Item = Diagnostic> {
    let Database { region: used, location: place, .. } = database;
    let other = terms.region.as_ref().filter(|name| !same_text(name, used) && used != ANY_REGION);
    let region = other.map(|name| {
        let message = format!("there is no data for the region {}; {used} is used", excerpt(name));
        place.warning(Code::MissingTable, message)
    });
    let outdated = (!database.period.contains(date)).then(|| {
        place
            .warning(Code::BadParameter, format!("the product data is not meant for use on {date}"))
    });
    region.into_iter().chain(outdated)
}
