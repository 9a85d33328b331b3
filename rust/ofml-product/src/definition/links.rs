//! Relations as they are bound to an article, a class, a property or a value (OCD section 2.15).

use std::sync::Arc;

use ofml_scene::{Code, Diagnostic, Diagnostics};
use rustc_hash::FxHashMap;

use crate::Database;
use crate::relation::ast::Name;
use crate::relation::{Form, PARENT, ROOT, Relation, Usage};
use crate::tables::Record;
use crate::tables::schema::object::{DOMAIN, NAME, POSITION, TYPE};
use crate::value::Value;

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
    Tax,
    /// The precondition of an item of a composite article.
    Existence,
}

const ROLES: [(&str, Role); 6] = [
    ("1", Role::Precondition),
    ("2", Role::Selection),
    ("3", Role::Action),
    ("4", Role::Constraint),
    ("5", Role::Reaction),
    ("6", Role::PostReaction),
];

/// The values of the articles that an item is part of, by names such as `$PARENT.WIDTH`.
pub(crate) type Ancestry = FxHashMap<String, Value>;

/// A relation whose names have been resolved for one article.
pub(crate) struct Link {
    pub role: Role,
    pub relation: Arc<Relation>,
    /// For each name, the article's property, if it has that.
    pub slots: Vec<Option<usize>>,
    /// For each name, the value that an ancestor has. Empty unless the article is an item.
    pub inherited: Vec<Option<Value>>,
}

impl Link {
    /// The properties that it mentions.
    pub fn mentioned(&self) -> impl Iterator<Item = usize> {
        self.slots.iter().flatten().copied()
    }

    /// The properties that it may change against a user's choice.
    pub fn written(&self) -> impl Iterator<Item = usize> {
        self.slots_of(&self.relation.usage.written)
    }

    /// The article's properties among these names.
    pub fn slots_of(&self, names: &[Name]) -> impl Iterator<Item = usize> {
        names.iter().filter_map(|name| self.slots[*name])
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
    /// `None` for an article that is configured on its own.
    pub ancestry: Option<&'a Ancestry>,
    /// Whether any relation has named a property of an ancestor.
    pub reads_ancestors: bool,
    /// By name, in upper case.
    pub slots: FxHashMap<String, usize>,
    pub diagnostics: Diagnostics,
}

/// The relation object that a field refers to, if any.
pub(crate) fn object_id(owner: Record<'_>, column: usize) -> Option<&str> {
    Some(owner.text(column)).filter(|id| !id.trim_matches(['0', '.']).is_empty())
}

impl<'a> Linker<'a> {
    pub fn new(database: &'a Database, ancestry: Option<&'a Ancestry>) -> Self {
        Self {
            database,
            ancestry,
            reads_ancestors: false,
            slots: FxHashMap::default(),
            diagnostics: Diagnostics::default(),
        }
    }

    /// The relations of the object that a field refers to. What cannot be read might have been a
    /// price relation, and so counts as one that fails. An object without rows has no relations.
    pub fn links(&mut self, owner: Record<'_>, column: usize) -> Links {
        let database = self.database;
        let Some(id) = object_id(owner, column) else { return Links::default() };
        let rows = database.objects.sorted(id, POSITION);
        let mut found: Vec<_> =
            rows.iter().filter_map(|row| self.relation(*row).transpose()).collect();
        if database.objects.is_empty() && !database.relations.sheet.is_empty() {
            found.push(Err(database.missing(&database.objects)));
        }
        let unknown = |fault| (Role::Price, Relation::absent(id, fault));
        let found = found.into_iter().map(|found| found.unwrap_or_else(unknown));
        Links(found.map(|(role, relation)| self.bind(role, relation)).collect())
    }

    /// `None` for the relations of packaging data, which is not read.
    fn relation(&self, row: Record<'_>) -> Result<Option<(Role, Arc<Relation>)>, Diagnostic> {
        let by_type = Some(row.one_of(TYPE, &ROLES)?);
        let name = row.required(NAME)?;
        let domains = [
            ("", by_type),
            ("C", by_type),
            ("P", Some(Role::Price)),
            ("BOI", Some(Role::Existence)),
            ("PCKG", None),
            ("TAX", Some(Role::Tax)),
        ];
        let Some(role) = row.one_of(DOMAIN, &domains)? else { return Ok(None) };
        let form = match role {
            Role::Precondition | Role::Selection | Role::Existence => Form::Condition,
            Role::Constraint => Form::Constraint,
            Role::Price => Form::Pricing,
            Role::Action | Role::Reaction | Role::PostReaction | Role::Tax => Form::Statements,
        };
        let relations = &self.database.relations;
        let absent = || {
            let fault = if relations.sheet.is_empty() {
                self.database.missing(&relations.sheet)
            } else {
                row.cell(NAME).warning(Code::BadRelation, "it is not in ocd_relation")
            };
            Relation::absent(name, fault)
        };
        Ok(Some((role, relations.get(name, form).unwrap_or_else(absent))))
    }

    pub fn bind(&mut self, role: Role, relation: Arc<Relation>) -> Link {
        let usage = &relation.usage;
        let tables = usage.tables.iter();
        let missing = tables.filter_map(|name| self.database.combinations.get(name).err());
        let faults =
            relation.body.as_ref().err().into_iter().chain(&relation.flaw).cloned().chain(missing);
        self.diagnostics.extend(faults.map(|fault| relation.blame(fault)));
        let mut inherited = Vec::new();
        if let Some(ancestry) = self.ancestry {
            self.reads_ancestors |= usage.names.iter().any(|name| of_ancestor(name).is_some());
            inherited.extend(usage.names.iter().map(|name| ancestry.get(name).cloned()));
        }
        Link { role, slots: self.resolve(usage), inherited, relation }
    }

    /// An article that is configured on its own is its own parent and root.
    pub fn resolve(&self, usage: &Usage) -> Vec<Option<usize>> {
        let slot = |name: &String| {
            let plain = of_ancestor(name).filter(|_| self.ancestry.is_none());
            self.slots.get(plain.unwrap_or(name)).copied()
        };
        usage.names.iter().map(slot).collect()
    }
}

/// The name of the property, if it is an ancestor's.
fn of_ancestor(name: &str) -> Option<&str> {
    name.strip_prefix(PARENT).or_else(|| name.strip_prefix(ROOT))
}
