//! Relations as they are bound to an article, a class, a property or a value (OCD section 2.15).

use std::sync::Arc;

use ofml_scene::{Code, Diagnostic, Diagnostics, excerpt};
use rustc_hash::FxHashMap;

use crate::Database;
use crate::relation::{Form, Relation, Usage};
use crate::tables::Record;
use crate::tables::schema::object::{DOMAIN, NAME, POSITION, TYPE};

/// When a relation is evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Precondition,
    Selection,
    Action,
    Constraint,
    Reaction,
    PostReaction,
    Price,
}

const ROLES: [(&str, Role); 6] = [
    ("1", Role::Precondition),
    ("2", Role::Selection),
    ("3", Role::Action),
    ("4", Role::Constraint),
    ("5", Role::Reaction),
    ("6", Role::PostReaction),
];

/// A relation whose names have been resolved for one article.
pub(crate) struct Link {
    pub role: Role,
    pub relation: Arc<Relation>,
    /// For each name, the article's property, if it has that.
    pub slots: Vec<Option<usize>>,
}

impl Link {
    /// The properties that it mentions.
    pub fn mentioned(&self) -> impl Iterator<Item = usize> {
        self.slots.iter().flatten().copied()
    }

    /// The properties that it may change.
    pub fn written(&self) -> impl Iterator<Item = usize> {
        self.relation.usage.written.iter().filter_map(|name| self.slots[*name])
    }
}

/// The relations of one relation object, in their order.
#[derive(Default)]
pub(crate) struct Links(Vec<Link>);

impl Links {
    pub fn all(&self) -> &[Link] {
        &self.0
    }

    pub fn of(&self, role: Role) -> impl Iterator<Item = &Link> {
        self.0.iter().filter(move |link| link.role == role)
    }
}

/// Binds relations to the properties of one article.
pub(crate) struct Linker<'a> {
    pub database: &'a Database,
    /// By name, in upper case.
    pub slots: FxHashMap<String, usize>,
    pub diagnostics: Diagnostics,
}

impl Linker<'_> {
    /// The relations of the object that a field refers to. What cannot be read might have been a
    /// price relation, and so counts as one that fails.
    pub fn links(&mut self, owner: Record<'_>, column: usize) -> Links {
        let (database, id) = (self.database, owner.text(column));
        if id.trim_matches(['0', '.']).is_empty() {
            return Links::default();
        }
        let rows = database.objects.sorted(id, POSITION);
        let mut found: Vec<_> =
            rows.iter().filter_map(|row| self.relation(*row).transpose()).collect();
        if rows.is_empty() {
            let message = format!("there is no relation object {}", excerpt(id));
            found.push(Err(match database.objects.is_empty() {
                true => database.missing(&database.objects),
                false => owner.cell(column).warning(Code::BadRelation, message),
            }));
        }
        let unknown = |fault| (Role::Price, Relation::absent(id, fault));
        let found = found.into_iter().map(|found| found.unwrap_or_else(unknown));
        Links(found.map(|(role, relation)| self.bind(role, relation)).collect())
    }

    /// `None` for the domains that concern neither the configuration nor the price.
    fn relation(&self, row: Record<'_>) -> Result<Option<(Role, Arc<Relation>)>, Diagnostic> {
        let (own, name) = (row.one_of(TYPE, &ROLES)?, row.required(NAME)?);
        let (price, own) = (Some(Role::Price), Some(own));
        let domains =
            [("", own), ("C", own), ("P", price), ("BOI", None), ("PCKG", None), ("TAX", None)];
        let Some(role) = row.one_of(DOMAIN, &domains)? else { return Ok(None) };
        let form = match role {
            Role::Precondition | Role::Selection => Form::Condition,
            Role::Constraint => Form::Constraint,
            _ => Form::Statements,
        };
        let relations = &self.database.relations;
        let absent = || match relations.sheet.is_empty() {
            true => self.database.missing(&relations.sheet),
            false => row.cell(NAME).warning(Code::BadRelation, "it is not in ocd_relation"),
        };
        Ok(Some((
            role,
            relations.get(name, form).unwrap_or_else(|| Relation::absent(name, absent())),
        )))
    }

    fn bind(&mut self, role: Role, relation: Arc<Relation>) -> Link {
        let tables = relation.usage.tables.iter();
        let missing = tables.filter_map(|name| self.database.combinations.get(name).err());
        let faults = relation.body.as_ref().err().cloned().into_iter().chain(missing);
        self.diagnostics.extend(faults.map(|fault| relation.blame(fault)));
        Link { role, slots: self.resolve(&relation.usage), relation }
    }

    pub fn resolve(&self, usage: &Usage) -> Vec<Option<usize>> {
        usage.names.iter().map(|name| self.slots.get(name).copied()).collect()
    }
}
