//! The steps that can be undone and redone.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{Element, Id};

/// The most steps that can be undone.
const MAX_STEPS: usize = 10_000;

/// One element before and after a change. `None` is for one that is not in the planning.
#[derive(Clone)]
pub(crate) struct Edit {
    pub id: Id,
    pub before: Option<Rc<Element>>,
    pub after: Option<Rc<Element>>,
}

impl Edit {
    /// Whether the element is there throughout, and keeps its parent and its name. Such edits do
    /// not depend on those of other elements.
    fn is_in_place(&self) -> bool {
        let both = self.before.as_ref().zip(self.after.as_ref());
        both.is_some_and(|(old, new)| old.parent == new.parent && old.name == new.name)
    }
}

/// What one call of undo or redo takes back.
#[derive(Default)]
pub(crate) struct Step {
    pub name: String,
    pub edits: Vec<Edit>,
}

/// A step that several commands add to.
#[derive(Default)]
struct Action {
    step: Step,
    /// How many actions have been begun within it.
    inner: usize,
    /// The index of each element's latest edit, so that a long drag leaves only one.
    latest: FxHashMap<Id, usize>,
}

impl Action {
    fn add(&mut self, edit: Edit) {
        let edits = &mut self.step.edits;
        let latest = self.latest.get(&edit.id).map(|index| &mut edits[*index]);
        match latest.filter(|latest| latest.is_in_place() && edit.is_in_place()) {
            Some(latest) => latest.after = edit.after,
            None => {
                self.latest.insert(edit.id, edits.len());
                edits.push(edit);
            }
        }
    }
}

/// One of the two lists of steps.
#[derive(Clone, Copy)]
pub(crate) enum Stack {
    Undo,
    Redo,
}

#[derive(Default)]
pub(crate) struct History {
    pub undo: VecDeque<Step>,
    pub redo: Vec<Step>,
    action: Option<Action>,
    /// The list that has just got a step.
    pub just_grown: Option<Stack>,
    /// The list whose last step takes in further edits for now.
    pub sequel: Option<Stack>,
    /// The removed elements that no step can bring back any more.
    forgotten: Vec<Id>,
}

impl History {
    pub fn is_in_action(&self) -> bool {
        self.action.is_some()
    }

    /// The step that undo would take back.
    pub fn latest(&self) -> Option<&Step> {
        let open = self.action.as_ref().map(|action| &action.step);
        open.filter(|step| !step.edits.is_empty()).or(self.undo.back())
    }

    pub fn begin_action(&mut self, name: &str) {
        match &mut self.action {
            Some(action) => action.inner += 1,
            None => {
                let step = Step { name: name.to_owned(), edits: Vec::new() };
                self.action = Some(Action { step, ..Action::default() });
            }
        }
    }

    pub fn commit_action(&mut self) {
        match &mut self.action {
            Some(action) if action.inner > 0 => action.inner -= 1,
            _ => self.end_actions(),
        }
    }

    pub fn end_actions(&mut self) {
        if let Some(step) = self.take_action() {
            self.record(step);
        }
    }

    /// Ends all actions, and gives what they have changed without recording it.
    pub fn take_action(&mut self) -> Option<Step> {
        self.action.take().map(|action| action.step)
    }

    /// Adds a step, or its edits to the open action.
    pub fn record(&mut self, step: Step) {
        if step.edits.is_empty() {
            return;
        }
        let earlier = self.sequel.and_then(|stack| match stack {
            Stack::Undo => self.undo.back_mut(),
            Stack::Redo => self.redo.last_mut(),
        });
        if let Some(earlier) = earlier {
            earlier.edits.extend(step.edits);
            return;
        }
        std::mem::take(&mut self.redo).into_iter().for_each(|step| self.forget(step));
        if let Some(action) = &mut self.action {
            step.edits.into_iter().for_each(|edit| action.add(edit));
        } else {
            self.undo.push_back(step);
            self.just_grown = Some(Stack::Undo);
        }
        if self.undo.len() > MAX_STEPS
            && let Some(oldest) = self.undo.pop_front()
        {
            self.forget(oldest);
        }
    }

    /// Drops all steps. An open action stays open, and starts anew.
    pub fn clear(&mut self) {
        self.sequel = None;
        let mut steps = std::mem::take(&mut self.redo);
        steps.extend(self.undo.drain(..));
        if let Some(action) = &mut self.action {
            action.latest.clear();
            steps.push(Step { edits: std::mem::take(&mut action.step.edits), ..Step::default() });
        }
        steps.into_iter().for_each(|step| self.forget(step));
    }

    pub fn take_forgotten(&mut self) -> Vec<Id> {
        std::mem::take(&mut self.forgotten)
    }

    /// Drops a step, and with it what only that could bring back.
    pub fn forget(&mut self, step: Step) {
        let removals = step.edits.iter().filter(|edit| edit.after.is_none());
        self.forgotten.extend(removals.map(|edit| edit.id));
    }
}
