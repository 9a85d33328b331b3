//! The groups in which an editor shows an article's properties (OCD sections 2.8 and 2.11).

use super::Definition;
use crate::tables::Record;
use crate::tables::schema::{article_group, class, group_member};
use crate::value::same_text;

/// Where a group's name is looked up.
#[derive(Clone, Copy)]
pub(crate) enum Source {
    /// It is a property group. Without a text, its id is shown.
    Group,
    /// It is a property class. Without a text, it is no group.
    Class,
}

pub(crate) struct Heading {
    pub source: Source,
    pub name: String,
    pub text: String,
}

/// How an article's properties are laid out.
#[derive(Default)]
pub(crate) struct Layout {
    pub headings: Vec<Heading>,
    /// The place of each property in the order it is shown in, with that of its heading.
    pub order: Vec<(usize, Option<usize>)>,
}

impl Layout {
    /// By the article's property groups if it has any, else by its classes.
    pub(super) fn read(definition: &Definition, classes: &[Record<'_>]) -> Self {
        let database = &definition.database;
        let number = &definition.number.base;
        let groups = database.article_groups.sorted(number, article_group::POSITION);
        let mut layout = Self::default();
        let mut is_placed = vec![false; definition.properties.len()];
        let mut place = |layout: &mut Self, slot: usize, heading| {
            if !std::mem::replace(&mut is_placed[slot], true) {
                layout.order.push((slot, heading));
            }
        };
        if !database.options.shows_groups(number) {
            // All are placed below.
        } else if groups.is_empty() {
            for (index, row) in classes.iter().enumerate() {
                layout.add(Source::Class, row.text(class::NAME), row.text(class::TEXT));
                definition.members(index).for_each(|slot| place(&mut layout, slot, Some(index)));
            }
        } else {
            for (index, row) in groups.iter().enumerate() {
                let id = row.text(article_group::GROUP);
                layout.add(Source::Group, id, row.text(article_group::TEXT));
                let members = database.group_members.sorted(id, group_member::POSITION);
                for slot in members.iter().filter_map(|member| slot_of(definition, *member)) {
                    place(&mut layout, slot, Some(index));
                }
            }
        }
        (0..definition.properties.len()).for_each(|slot| place(&mut layout, slot, None));
        layout
    }

    fn add(&mut self, source: Source, name: &str, text: &str) {
        self.headings.push(Heading { source, name: name.to_owned(), text: text.to_owned() });
    }
}

fn slot_of(definition: &Definition, member: Record<'_>) -> Option<usize> {
    let slot = definition.slot(member.text(group_member::PROPERTY))?;
    let class = &definition.classes[definition.properties[slot].class];
    same_text(&class.name, member.text(group_member::CLASS)).then_some(slot)
}
