//! The commands that change what an element is. A change of size is checked like a move.

use ofml_scene::Value;

use super::Planning;
use super::transaction::Recording;
use crate::plan::Content;
use crate::{Id, LiveArticle, Reason, Refusal};

impl Planning {
    /// Sets a property of an article as a user would.
    pub fn set_property(&mut self, id: Id, key: &str, value: &Value) -> Result<(), Refusal> {
        self.change_article(id, "Set property", |article| article.set_property(key, value))
    }

    /// Sets a property of all those among some articles that have it, as one step. Gives those that
    /// took the value, and the first refusal.
    pub fn set_property_on(
        &mut self,
        ids: &[Id],
        key: &str,
        value: &Value,
    ) -> (Vec<Id>, Option<Refusal>) {
        self.complete();
        self.transact(Recording::Step("Set property"), |planning| {
            let has_it = |id: &Id| {
                planning.article(*id).is_some_and(|article| article.state().property(key).is_some())
            };
            let mut waiting = Vec::from_iter(
                ids.iter().copied().filter(has_it).collect::<indexmap::IndexSet<_>>(),
            );
            if waiting.is_empty() {
                let message = format!("none of them has the property {}", ofml_scene::excerpt(key));
                return (waiting, Some(Reason::Unknown.because(message)));
            }
            let mut refusal = None;
            waiting.retain(|id| {
                let outcome = planning.set_property(*id, key, value);
                outcome.map_err(|refused| refusal.get_or_insert(refused)).is_ok()
            });
            (waiting, refusal)
        })
    }

    /// Sets all options of an article from a variant code or a final article number.
    pub fn set_variant_code(&mut self, id: Id, code: &str) -> Result<(), Refusal> {
        self.change_article(id, "Set variant code", |article| article.set_variant_code(code))
    }

    /// Makes an article another, which keeps its place, its links and the values that still fit.
    pub fn replace_article(&mut self, id: Id, name: &str) -> Result<(), Refusal> {
        self.change_article(id, "Replace article", |article| article.replace(name))
    }

    /// Sets a parameter of a block. With `None` it returns to its default.
    pub fn set_parameter(
        &mut self,
        id: Id,
        key: &str,
        value: Option<&Value>,
    ) -> Result<(), Refusal> {
        self.reconfigure(id, "Set parameter", |planning| {
            let mut content = planning.tree[id].element.content.clone();
            let Content::Block { values, .. } = &mut content else {
                return Err(Reason::Argument.because("that is no block"));
            };
            match value {
                Some(value) => values.insert(key.to_owned(), value.into()),
                None => values.remove(key),
            };
            planning.guard_form(id);
            planning.edit(id, |element| element.content = content);
            Ok(())
        })
    }

    fn change_article(
        &mut self,
        id: Id,
        name: &str,
        change: impl FnOnce(&LiveArticle) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        self.reconfigure(id, name, |planning| {
            let article = planning.article(id).cloned();
            let article = article.ok_or_else(|| Reason::Argument.because("that is no article"))?;
            if article.has_scripts() {
                planning.introduce(id, &article);
            }
            planning.guard_article(id, &article);
            let before = (!planning.is_informal).then(|| article.scene().0);
            let old_name = article.origin().name.clone();
            change(&article)?;
            if article.origin().name != old_name {
                planning.edit(id, |element| element.joints.clear());
                planning.tree.outdated.insert(id);
                planning.ungreeted.insert(id);
                planning.greet_hosts();
            }
            match before {
                Some(before) => planning.adopt_content(id, &article, &before),
                None => planning.edit(id, |element| element.content = article.content()),
            }
            Ok(())
        })
    }

    /// Without a planning of its own an element is not built here: the application reports its form.
    fn reconfigure(
        &mut self,
        id: Id,
        name: &str,
        change: impl FnOnce(&mut Self) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        self.require_inside(id)?;
        if self.is_informal {
            return self.attempt(Recording::Never, change);
        }
        self.command(name, |planning| {
            planning.hold_neighbours(id);
            change(planning)?;
            let wake = planning.rebuild(id);
            planning.make_room(&wake)
        })
    }
}
