//! The items of a composite article in one state (OCD sections 2.6, 2.7 and C.2).

use ofml_scene::{Code, Diagnostic, excerpt};
use rust_decimal::Decimal;

use super::evaluate::MAX_STEPS;
use super::{Configuration, Run, State};
use crate::definition::{Ancestry, Definition, ItemRow, Role};
use crate::relation::{PARENT, ROOT};
use crate::value::{Value, upper};

/// How deep composite articles may be nested, and how many items one may have at all levels.
const MAX_DEPTH: usize = 8;
const MAX_ITEMS: usize = 1000;

/// So many bytes of an item count as one step, which bounds the memory of all.
const BYTES_PER_STEP: usize = 16;

/// One position of a composite article.
#[derive(Clone)]
pub struct Item {
    /// The article, in the state that its defaults and the composite's values give it.
    pub article: Configuration,
    /// How many there are in one composite.
    pub quantity: Decimal,
    /// What the bill of items says about it, if anything.
    pub note: Option<String>,
}

/// The items that exist, and why the list may be wrong.
#[derive(Default)]
pub(crate) struct Bill {
    pub items: Vec<Item>,
    pub faults: Vec<Diagnostic>,
}

/// What is left of the budget of all the items.
struct Room {
    items: usize,
    steps: usize,
}

impl Configuration {
    /// The items that it consists of in this state, if it is a composite article.
    pub fn items(&self) -> &[Item] {
        &self.bill().items
    }

    pub(crate) fn bill(&self) -> &Bill {
        let mut room = Room { items: MAX_ITEMS, steps: MAX_STEPS };
        self.bill.get_or_init(|| self.list_items(self, 0, &mut room))
    }

    /// Lists the items at all levels at once, so that one budget bounds them.
    fn list_items(&self, root: &Self, depth: usize, room: &mut Room) -> Bill {
        let mut bill = Bill::default();
        let Some(composite) = &self.definition.composite else { return bill };
        let ancestry = [(PARENT, self), (ROOT, root)].into_iter().flat_map(values).collect();
        let mut run = Run::new(&self.definition, State::clone(&self.state));
        for row in &composite.items {
            if row.links.of(Role::Existence).any(|link| run.test(link) == Some(false)) {
                continue;
            }
            if depth == MAX_DEPTH || room.items == 0 || room.steps == 0 {
                let message = format!(
                    "composite articles are nested more than {MAX_DEPTH} deep, have more than \
                     {MAX_ITEMS} items, or take more than {MAX_STEPS} steps"
                );
                bill.faults.push(row.location.error(Code::Limit, message));
                break;
            }
            room.items -= 1;
            match self.item(row, &ancestry, room) {
                Ok(item) => {
                    item.article
                        .bill
                        .get_or_init(|| item.article.list_items(root, depth + 1, room));
                    bill.items.push(item);
                }
                Err(fault) => bill.faults.push(fault),
            }
        }
        let unreadable = composite.items.iter().flat_map(|row| row.links.of(Role::Price));
        bill.faults
            .extend(unreadable.filter_map(|link| link.relation.body.as_ref().err().cloned()));
        bill.faults.extend(run.findings.faults.into_iter().map(|failure| failure.fault));
        bill
    }

    fn item(
        &self,
        row: &ItemRow,
        ancestry: &Ancestry,
        room: &mut Room,
    ) -> Result<Item, Diagnostic> {
        let database = &self.definition.database;
        let record = database.articles.first(&row.number).ok_or_else(|| {
            let message = format!("there is no article {}", excerpt(&row.number));
            row.location.warning(Code::UnknownName, message)
        })?;
        let definition =
            Definition::new(database, record, &self.definition.terms(), Some(ancestry));
        let (article, steps) = Self::start(definition.into(), self.language.clone());
        room.steps = room.steps.saturating_sub(steps + article.memory() / BYTES_PER_STEP);
        Ok(Item {
            article,
            quantity: row.quantity,
            note: database.texts.items.line(&row.text, &self.language),
        })
    }

    /// Whether a relation of any of its items reads a property of an ancestor.
    pub(crate) fn passes_values_on(&self) -> bool {
        let reads = |item: &Item| {
            item.article.definition.reads_ancestors || item.article.passes_values_on()
        };
        self.items().iter().any(reads)
    }
}

/// An article's values, by their names with a qualifier.
fn values<'a>(
    (qualifier, article): (&'a str, &'a Configuration),
) -> impl Iterator<Item = (String, Value)> {
    article.definition.properties.iter().enumerate().filter_map(move |(slot, property)| {
        Some((format!("{qualifier}{}", upper(&property.name)), article.state.value(slot)?.clone()))
    })
}
