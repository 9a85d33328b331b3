//! Makes a change whole or not at all.
//!
//! Every write goes into a journal. A refusal plays that backwards; a success turns it into notices
//! and a step of the history. So a change costs what it touches, however large the plan is.

use std::rc::Rc;
use std::sync::Arc;

use glam::DAffine3;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::{Fate, Planning};
use crate::article::Checkpoint;
use crate::history::{Edit, Step};
use crate::plan::Content;
use crate::{Element, Form, Id, LiveArticle, Origin, Refusal};

/// What becomes of a change in the history.
#[derive(Clone, Copy)]
pub(super) enum Recording<'a> {
    /// It is a step of this name, or part of the open action.
    Step(&'a str),
    /// It is kept only as part of an open action.
    InAction,
    /// It takes back a step, and the caller keeps its edits.
    Replay,
    /// It is not kept.
    Never,
}

enum Entry {
    /// Made by the planning, so that whatever shows it must hear of it.
    Made(Edit),
    /// Made elsewhere.
    Reported(Edit),
    Article(Id, Box<Checkpoint>),
    Form {
        id: Id,
        form: Option<Arc<Form>>,
        was_outdated: bool,
    },
}

#[derive(Default)]
pub(super) struct Journal {
    entries: Vec<Entry>,
    is_open: bool,
    /// The articles that may have said something, also in a change that was refused.
    pub asked: IndexSet<Id>,
    /// By copy: the element that it was copied from.
    pub originals: FxHashMap<Id, Id>,
    /// The elements to announce as new.
    pub arrivals: Vec<Id>,
    pub has_other_selection: bool,
    /// The edits of the last replay.
    pub replayed: Vec<Edit>,
}

impl Planning {
    /// Carries out a command among elements that all have their forms.
    pub(super) fn command<T>(
        &mut self,
        name: &str,
        work: impl FnOnce(&mut Self) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        self.complete();
        self.attempt(Recording::Step(name), |planning| {
            work(planning).inspect(|_| planning.introduce_metatypes())
        })
    }

    /// Does work that may be refused, which takes it back. Within other work it is part of that.
    pub(super) fn attempt<T>(
        &mut self,
        recording: Recording<'_>,
        work: impl FnOnce(&mut Self) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        self.transact(recording, |planning| {
            let start = planning.journal.entries.len();
            work(planning).inspect_err(|_| planning.roll_back(start))
        })
    }

    /// Does work that cannot be refused.
    pub(super) fn transact<T>(
        &mut self,
        recording: Recording<'_>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let is_inner = std::mem::replace(&mut self.journal.is_open, true);
        let outcome = work(self);
        if !is_inner {
            self.commit(recording);
        }
        outcome
    }

    /// Adds an element as its parent's last child, under a name that is free there.
    pub(super) fn insert(&mut self, id: Id, mut element: Element) {
        element.name = self.tree.free_name(element.parent, &element.name);
        element.rank = self.tree.next_rank();
        self.write(id, element);
    }

    /// Changes an element.
    pub(super) fn edit(&mut self, id: Id, change: impl FnOnce(&mut Element)) {
        let mut element = Element::clone(&self.tree[id].element);
        change(&mut element);
        if element != *self.tree[id].element {
            self.write(id, element);
        }
    }

    /// Puts an element at a place in the planning's frame, and below `parent`.
    pub(super) fn put(&mut self, id: Id, parent: Id, place: DAffine3) {
        let mut element = Element::clone(&self.tree[id].element);
        if element.parent != parent {
            element.name = self.tree.free_name(parent, &element.name);
            element.rank = self.tree.next_rank();
            element.parent = parent;
        }
        element.pose = self.tree[parent].place.inverse() * place;
        self.edit(id, |old| *old = element);
    }

    /// Puts an element at a place in the planning's frame.
    pub(super) fn set_place(&mut self, id: Id, place: DAffine3) {
        self.put(id, self.tree[id].element.parent, place);
    }

    pub(super) fn write(&mut self, id: Id, element: Element) {
        let edit = self.store(id, Some(Rc::new(element)));
        self.journal.entries.push(Entry::Made(edit));
    }

    /// Notes what has become of an element elsewhere.
    pub(super) fn write_reported(&mut self, id: Id, element: Option<Element>) {
        let edit = self.store(id, element.map(Rc::new));
        self.journal.entries.push(Entry::Reported(edit));
    }

    /// Takes away an element with all below it, and the links that lead to them.
    pub(super) fn erase(&mut self, id: Id) {
        let subtree = self.tree.subtree(id);
        subtree.iter().for_each(|member| self.unselect(*member));
        for member in subtree.into_iter().rev() {
            for follower in self.tree.followers(member).collect::<Vec<_>>() {
                self.edit(follower, |element| element.link = None);
            }
            let edit = self.store(member, None);
            self.journal.entries.push(Entry::Made(edit));
        }
    }

    /// Gives an element the form of its present content.
    pub(super) fn set_form(&mut self, id: Id, form: Arc<Form>) {
        self.guard_form(id);
        self.tree.outdated.remove(&id);
        self.tree.set_form(id, Some(form));
    }

    /// To be called before an element's form is changed or outdated.
    pub(super) fn guard_form(&mut self, id: Id) {
        let was_outdated = self.tree.outdated.contains(&id);
        self.journal.entries.push(Entry::Form { id, form: self.form(id).cloned(), was_outdated });
    }

    /// To be called before an element's article is changed.
    pub(super) fn guard_article(&mut self, id: Id, article: &LiveArticle) {
        self.guard_form(id);
        self.journal.entries.push(Entry::Article(id, Box::new(article.checkpoint())));
        self.journal.asked.insert(id);
    }

    fn store(&mut self, id: Id, after: Option<Rc<Element>>) -> Edit {
        let Some(element) = &after else {
            self.journal.has_other_selection |= self.selection.shift_remove(&id);
            let before = self.tree.remove(id);
            self.note_other_elements(before.parent);
            return Edit { id, before: Some(before), after };
        };
        let before = self.tree.write(id, element.clone());
        let old_parent = before.as_ref().map(|before| before.parent);
        if old_parent != Some(element.parent) {
            old_parent.into_iter().for_each(|parent| self.note_other_elements(parent));
            self.note_other_elements(element.parent);
        }
        if before.is_none() {
            let slot = self.tree.slot_mut(id);
            slot.factory.clone_from(&self.factory);
            if let Content::Article { name, values } = &element.content {
                let origin = Origin::saved(name, values);
                slot.article = Some(LiveArticle::new(self.factory.clone(), origin));
            }
        }
        Edit { id, before, after }
    }

    fn note_other_elements(&mut self, parent: Id) {
        if self.tree[parent].article.is_some() {
            self.ungreeted.insert(parent);
        }
    }

    fn roll_back(&mut self, start: usize) {
        for entry in self.journal.entries.split_off(start).into_iter().rev() {
            match entry {
                Entry::Made(edit) | Entry::Reported(edit) => {
                    self.store(edit.id, edit.before);
                }
                Entry::Article(id, checkpoint) => {
                    if let Some(article) = self.article(id) {
                        article.return_to(*checkpoint);
                    }
                }
                Entry::Form { id, form, was_outdated } => {
                    self.tree.set_form(id, form);
                    if was_outdated {
                        self.tree.outdated.insert(id);
                    } else {
                        self.tree.outdated.remove(&id);
                    }
                }
            }
        }
    }

    fn commit(&mut self, recording: Recording<'_>) {
        let mut journal = std::mem::take(&mut self.journal);
        let name = match recording {
            _ if self.is_informal => None,
            Recording::Step(name) => Some(name),
            Recording::InAction => self.history.is_in_action().then_some(""),
            Recording::Replay | Recording::Never => None,
        };
        let fate = match recording {
            Recording::Replay => Fate::Withdrawn,
            _ if name.is_some() => Fate::Deleted,
            _ => Fate::Gone,
        };
        let mut made = Vec::new();
        let mut all = Vec::new();
        for entry in std::mem::take(&mut journal.entries) {
            match entry {
                Entry::Made(edit) => {
                    made.push(edit.clone());
                    all.push(edit);
                }
                Entry::Reported(edit) => all.push(edit),
                Entry::Article(..) | Entry::Form { .. } => {}
            }
        }
        self.give_notice(&made, journal, fate);
        if let Some(name) = name {
            let edits = self.without_guests(all);
            self.history.record(Step { name: name.to_owned(), edits });
        } else if matches!(recording, Recording::Replay) {
            self.journal.replayed = all;
        }
        self.give_notice_of_forgotten();
    }

    /// Edits as the history has them. It knows no guests: one that has been admitted is new.
    fn without_guests(&self, edits: Vec<Edit>) -> Vec<Edit> {
        let mut kept = Vec::new();
        for edit in edits {
            let is_outside = self.tree.get(edit.id).is_some_and(|slot| slot.is_outside);
            let was_guest = edit.before.as_ref().is_some_and(|old| old.parent == Id::OUTSIDE);
            let was_admitted = edit.after.as_ref().is_some_and(|new| new.parent != Id::OUTSIDE);
            let stays_guest = edit.after.is_some() && !was_admitted;
            if was_guest && was_admitted {
                let insertion =
                    |id| Edit { id, before: None, after: Some(self.tree[id].element.clone()) };
                kept.extend(self.tree.subtree(edit.id).into_iter().map(insertion));
            } else if !(is_outside || was_guest || stays_guest) {
                kept.push(edit);
            }
        }
        kept
    }
}
