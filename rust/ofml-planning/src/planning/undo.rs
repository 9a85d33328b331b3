//! Undo, redo and actions.
//!
//! To take back a step is a change like any other, and its own edits become the step that redoes
//! it. Only what the step changed is restored, so what scripts have done since stays.

use std::collections::BTreeSet;

use super::Planning;
use super::transaction::Recording;
use crate::history::{Edit, Stack, Step};
use crate::plan::Content;
use crate::{Element, Id, Origin};

impl Planning {
    /// The name of the step that [`undo`](Self::undo) would take back, if there is one.
    pub fn undo_name(&self) -> Option<&str> {
        self.history.latest().map(|step| &*step.name)
    }

    /// The name of the step that [`redo`](Self::redo) would make again, if there is one.
    pub fn redo_name(&self) -> Option<&str> {
        self.history.redo.last().map(|step| &*step.name)
    }

    /// Takes back the latest step, and says whether there was one. An open action ends first.
    pub fn undo(&mut self) -> bool {
        self.end_step();
        let Some(step) = self.history.undo.pop_back() else { return false };
        let inverse = self.replay(step);
        self.history.redo.push(inverse);
        self.history.just_grown = Some(Stack::Redo);
        true
    }

    /// Makes the step that was last undone again, and says whether there was one.
    pub fn redo(&mut self) -> bool {
        self.end_step();
        let Some(step) = self.history.redo.pop() else { return false };
        let inverse = self.replay(step);
        self.history.undo.push_back(inverse);
        self.history.just_grown = Some(Stack::Undo);
        true
    }

    /// Makes one step of all commands and reports until [`commit_action`](Self::commit_action).
    /// An action within another is part of that.
    pub fn begin_action(&mut self, name: &str) {
        self.introduce_metatypes();
        self.history.begin_action(name);
    }

    /// Ends the action that was begun last. One that has changed nothing leaves no step.
    pub fn commit_action(&mut self) {
        self.introduce_metatypes();
        self.history.commit_action();
        self.give_notice_of_forgotten();
    }

    /// Takes back all since the outermost open action began, and leaves no step to undo or to redo.
    pub fn cancel_action(&mut self) {
        self.introduce_metatypes();
        let Some(step) = self.history.take_action() else { return };
        let inverse = self.replay(step);
        self.history.forget(inverse);
        self.give_notice_of_forgotten();
    }

    /// Whether an action is open.
    pub fn is_in_action(&self) -> bool {
        self.history.is_in_action()
    }

    /// If a step has just been made, undone or redone, all until [`end_sequel`](Self::end_sequel) is
    /// part of that, and this gives `true`. It is for what listeners do in answer.
    pub fn begin_sequel(&mut self) -> bool {
        let stack = self.history.just_grown.take().filter(|_| self.history.sequel.is_none());
        self.history.sequel = self.history.sequel.or(stack);
        stack.is_some()
    }

    /// Makes further changes steps of their own again.
    pub fn end_sequel(&mut self) {
        self.history.sequel = None;
    }

    /// Forgets all steps.
    pub fn clear_history(&mut self) {
        self.history.clear();
        self.give_notice_of_forgotten();
    }

    fn end_step(&mut self) {
        if self.is_in_action() {
            self.introduce_metatypes();
        }
        self.history.end_actions();
        self.end_sequel();
    }

    fn replay(&mut self, step: Step) -> Step {
        self.transact(Recording::Replay, |planning| {
            step.edits.iter().rev().for_each(|edit| planning.revert(edit));
            let touched: BTreeSet<_> = step.edits.iter().map(|edit| edit.id).collect();
            let shown: Vec<_> =
                touched.into_iter().filter(|id| planning.form(*id).is_some()).collect();
            planning.greet_hosts();
            // The step has put their followers back, so these must not follow once more.
            for (id, form) in planning.build_forms(&shown) {
                planning.set_form(id, form);
            }
            // Scripts may have moved the neighbours of a metatype since the step was made.
            if !planning.minding.is_empty() {
                planning.complete();
            }
        });
        Step { name: step.name, edits: std::mem::take(&mut self.journal.replayed) }
    }

    fn revert(&mut self, Edit { id, before, after }: &Edit) {
        let now = self.element(*id).cloned();
        match (before, after, now) {
            (None, _, Some(_)) => self.erase(*id),
            (Some(before), None, None) => {
                self.restore(*id, Element::clone(before));
                self.journal.arrivals.push(*id);
            }
            (Some(before), Some(after), Some(mut element)) => {
                element.revert(before, after);
                self.restore(*id, element);
            }
            // A script has freed it, or has put it back.
            _ => {}
        }
    }

    /// Writes an earlier state of an element, unless its parent is gone or is now below it.
    fn restore(&mut self, id: Id, mut element: Element) {
        let parent = element.parent;
        if self.tree.get(parent).is_none() || self.tree.is_within(parent, id) {
            return;
        }
        if self.tree.child_named(parent, &element.name).is_some_and(|owner| owner != id) {
            element.name = self.tree.free_name(parent, &element.name);
        }
        let stays =
            self.element(id).is_some_and(|now| (now.parent, now.rank) == (parent, element.rank));
        if !stays && !self.tree.is_rank_free(parent, element.rank) {
            element.rank = self.tree.next_rank();
        }
        if let (Some(article), Content::Article { name, values }) =
            (self.article(id), &element.content)
            && article.content() != element.content
        {
            article.start_anew(Origin::saved(name, values));
            self.ungreeted.insert(id);
        }
        if self.element(id) != Some(&element) {
            self.write(id, element);
        }
    }
}
