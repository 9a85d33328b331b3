//! Which elements are selected. Their classes are asked, and hear of it (OFML 2.0 section 5.2).

use glam::DVec3;
use indexmap::IndexSet;
use ofml_catalog::Article;

use super::Planning;
use super::transaction::Recording;
use crate::{Id, Reason, Refusal};

impl Planning {
    /// The selected elements, in the order in which they were given.
    pub fn selection(&self) -> impl Iterator<Item = Id> {
        self.selection.iter().copied()
    }

    /// The last of those.
    pub fn selected(&self) -> Option<Id> {
        self.selection.last().copied()
    }

    /// Selects one element, if its class permits. `part` and `position` are where it was picked.
    pub fn select(&mut self, id: Id, part: &str, position: DVec3) -> Result<(), Refusal> {
        self.attempt(Recording::Step("Select"), |planning| {
            planning.require_inside(id)?;
            let point = planning.tree[id].place.inverse().transform_point3(position);
            planning.pick(id, part, point)?;
            planning.keep_selected(IndexSet::from([id]));
            Ok(())
        })
    }

    /// Selects those of some elements that can be selected, and no others. The refusal is that of
    /// the first that cannot.
    pub fn select_many(&mut self, ids: &[Id]) -> Result<(), Refusal> {
        self.transact(Recording::Step("Select"), |planning| {
            let mut outcome = Ok(());
            let mut chosen: IndexSet<_> = ids.iter().copied().collect();
            chosen.retain(|id| {
                let picked = planning.attempt(Recording::Never, |planning| {
                    planning.require_inside(*id)?;
                    let is_selected = planning.selection.contains(id);
                    if is_selected { Ok(()) } else { planning.pick(*id, "", DVec3::ZERO) }
                });
                let is_chosen = picked.is_ok();
                if outcome.is_ok() {
                    outcome = picked;
                }
                is_chosen
            });
            planning.keep_selected(chosen);
            outcome
        })
    }

    /// Tells an element that is about to go that it is no longer selected.
    pub(super) fn unselect(&mut self, id: Id) {
        if self.selection.shift_remove(&id) {
            self.journal.has_other_selection = true;
            self.ask(id, Article::unpick);
        }
    }

    fn pick(&mut self, id: Id, part: &str, point: DVec3) -> Result<(), Refusal> {
        if self.ask(id, |article| article.pick(part, point)) == Some(false) {
            return Err(Reason::Rule.because(format!("{} cannot be selected", self.name(id))));
        }
        Ok(())
    }

    fn keep_selected(&mut self, chosen: IndexSet<Id>) {
        let before = std::mem::replace(&mut self.selection, chosen);
        self.journal.has_other_selection |= !before.iter().eq(&self.selection);
        for id in before {
            if !self.selection.contains(&id) {
                self.ask(id, Article::unpick);
            }
        }
    }
}
