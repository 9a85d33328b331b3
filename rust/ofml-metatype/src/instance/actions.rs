//! Runs the rows of `go_actions`.

use ofml_model::Event;
use ofml_scene::{Code, Value, excerpt};

use super::change::{Actions, Author};
use super::children::{Child, Piece, Renewal};
use super::{Instance, Task};
use crate::definition::{Action, Reason, Verb};
use crate::expression::Context;
use crate::value::symbol;

/// How many children of `ADD_CHILD` an instance holds.
const MAX_LINKS: usize = 1000;

impl Instance {
    /// Runs the actions that need no keys.
    pub(super) fn act(&mut self, reason: Reason, task: &mut Task) {
        let metatype = self.metatype.clone();
        for action in metatype.actions.iter().filter(|action| action.reason == reason) {
            self.consider(action, self.context(), None, task);
        }
    }

    /// Runs the actions for a child that has come or gone, if it is a metatype.
    pub(super) fn announce(&mut self, reason: Reason, child: &Child, task: &mut Task) {
        if let Some(instance) = child.piece.instance() {
            self.act_on_child(reason, &instance.context(), Some(&child.name), task);
        }
    }

    pub(super) fn act_on_child(
        &mut self,
        reason: Reason,
        of_child: &Context,
        name: Option<&str>,
        task: &mut Task,
    ) {
        let metatype = self.metatype.clone();
        for action in metatype.actions.iter().filter(|action| action.reason == reason) {
            self.consider(action, self.context().with(of_child), name, task);
        }
    }

    /// Runs the actions for properties that have changed. One with a foreign key is about the
    /// children of that key, and runs once for each that there is.
    pub(super) fn act_on_changes(&mut self, changed: &[usize], task: &mut Task) {
        let metatype = self.metatype.clone();
        let is_changed =
            |key: &String| changed.iter().any(|&index| metatype.features[index].key == *key);
        let is_due = |action: &&Action| {
            action.reason == Reason::Configure && action.own_keys.iter().any(is_changed)
        };
        for action in metatype.actions.iter().filter(is_due) {
            if action.foreign_keys.is_empty() || action.verb == Some(Verb::AdaptPoint) {
                self.consider(action, self.context(), None, task);
                continue;
            }
            let children =
                self.children.iter().filter(|child| action.foreign_keys.contains(&child.key));
            for name in children.map(|child| child.name.clone()).collect::<Vec<_>>() {
                let Some(child) = self.children.iter().find(|child| child.name == name) else {
                    continue;
                };
                self.consider(
                    action,
                    self.context().with(&child.piece.context()),
                    Some(&name),
                    task,
                );
            }
        }
    }

    /// Performs an action if its condition holds.
    pub(super) fn consider(
        &mut self,
        action: &Action,
        context: Context,
        child: Option<&str>,
        task: &mut Task,
    ) {
        if !task.holds(&self.series, &action.condition, &context) {
            return;
        }
        task.perform(&action.location, |task| {
            if let Err(reason) = self.perform(action, &context, child, task) {
                task.report(action.location.warning(Code::BadParameter, reason));
            } else if !action.text.is_empty() {
                let text = self.label(&action.text);
                task.events.push(Event::Output { level: "MESSAGE".to_owned(), text });
            }
        });
    }

    fn perform(
        &mut self,
        action: &Action,
        context: &Context,
        child: Option<&str>,
        task: &mut Task,
    ) -> Result<(), String> {
        let Some(verb) = action.verb else { return Ok(()) };
        let target = &*action.target;
        let child =
            child.and_then(|name| self.children.iter().position(|child| child.name == name));
        let mut renewal = Renewal::default();
        match (verb, child) {
            // The review of the tables has reported a property that is not there.
            (Verb::SetValue | Verb::SetState, _) if self.metatype.index(target).is_none() => {}
            (Verb::SetValue, _) => {
                let Some(value) = self.argument(action, context, task) else { return Ok(()) };
                return self
                    .set(target, &value, Author::Data, task)
                    .map_err(|refusal| refusal.to_string());
            }
            (Verb::SetState, _) => return self.set_state(action),
            (Verb::AddChild, _) => {
                let link = (target.to_owned(), action.argument.text.clone());
                if !self.links.contains(&link) && self.links.len() < MAX_LINKS {
                    self.links.push(link);
                }
            }
            (Verb::DeleteChild, _) => self.links.retain(|(name, _)| name != target),
            // A planning asks for these rows, and moves the neighbours.
            (Verb::AdaptPoint, _) => return Ok(()),
            (Verb::SetChildValue, Some(index)) => {
                let Some(value) = self.argument(action, context, task) else { return Ok(()) };
                let outcome = match &mut self.children[index].piece {
                    Piece::Meta(instance) => instance.set(target, &value, Author::Data, task),
                    Piece::Plain(native) => {
                        let key =
                            target.strip_prefix('G').filter(|_| native.value(target).is_none());
                        native.set(key.unwrap_or(target), &value, &mut task.events)
                    }
                };
                outcome.map_err(|refusal| refusal.to_string())?;
            }
            (Verb::SetChildState, Some(index)) => {
                if let Piece::Meta(instance) = &mut self.children[index].piece {
                    instance.set_state(action)?;
                }
            }
            (Verb::RecreateChild, Some(index)) => {
                renewal.recreated.push(self.children[index].name.clone());
            }
            (Verb::RepositionChild, Some(index)) => {
                self.children[index].place = self.children[index].base;
            }
            (_, None) => return Ok(()),
        }
        self.arrange(&renewal, Actions::Run, task);
        Ok(())
    }

    /// The standard's own example writes a symbol without its `@`.
    fn argument(&self, action: &Action, context: &Context, task: &mut Task) -> Option<Value> {
        let text = &*action.argument.text;
        let is_word = action.argument.names().next() == Some(text) && text != "NULL";
        if is_word && !context.knows(text) && !self.series.defined.contains(text) {
            return Some(symbol(text));
        }
        task.value(&self.series, &action.argument, context)
    }

    fn set_state(&mut self, action: &Action) -> Result<(), String> {
        let unknown = || format!("the article has no property {}", excerpt(&action.target));
        let index = self.metatype.index(&action.target).ok_or_else(unknown)?;
        let state = action.argument.text.parse().ok().filter(|state| *state <= 3);
        let unfit =
            || format!("expected a state from 0 to 3, found {}", excerpt(&action.argument.text));
        self.states.insert(index, state.ok_or_else(unfit)?);
        Ok(())
    }
}
