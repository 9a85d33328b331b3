//! The commands that add, copy and remove elements.

use glam::{DAffine3, DVec3};
use ofml_catalog::Article;
use ofml_scene::Severity;
use rustc_hash::FxHashMap;

use super::Planning;
use super::conflicts::require_place;
use super::transaction::Recording;
use crate::plan::Content;
use crate::{Element, Host, Id, Link, Reason, Refusal};

impl Planning {
    /// Admits a guest. It is attached to the selected element if it fits there, and else gets a free
    /// place, even if collisions are allowed.
    pub fn add(&mut self, guest: Id) -> Result<(), Refusal> {
        let allowed_collisions = std::mem::take(&mut self.allows_collisions);
        let outcome = self.command("Add", |planning| planning.admit(guest));
        self.allows_collisions = allowed_collisions;
        outcome
    }

    /// Makes an element, and [`add`](Self::add)s it.
    pub fn add_new(&mut self, name: &str, content: Content) -> Result<Id, Refusal> {
        let id = Id::unique();
        let element = Element::new(name, Id::OUTSIDE, content);
        self.transact(Recording::Never, |planning| planning.insert(id, element));
        self.add(id).map(|()| id).inspect_err(|_| self.report_gone(id))
    }

    /// Removes an element with all below it, if its class and that of its parent agree.
    pub fn remove(&mut self, id: Id) -> Result<(), Refusal> {
        self.command("Remove", |planning| {
            planning.require_inside(id)?;
            if planning.ask(id, Article::is_removable) == Some(false) {
                return Err(Reason::Rule.because("its class does not allow that"));
            }
            planning.release(id)?;
            planning.erase(id);
            Ok(())
        })
    }

    /// Copies elements with all below them, moved by an offset, and gives the copy of each. Links
    /// among them are copied too.
    pub fn duplicate(&mut self, ids: &[Id], offset: DVec3) -> Result<Vec<Id>, Refusal> {
        self.command("Duplicate", |planning| {
            let shift = DAffine3::from_translation(offset);
            require_place(shift)?;
            let tops = planning.topmost(ids)?;
            let originals: Vec<_> =
                tops.iter().flat_map(|top| planning.tree.subtree(*top)).collect();
            let copies: FxHashMap<_, _> = originals.iter().map(|id| (*id, Id::unique())).collect();
            for top in &tops {
                let parent = planning.tree[*top].element.parent;
                planning.copy(*top, &copies);
                planning.hand_over(copies[top], parent, shift * planning.tree[*top].place)?;
            }
            let copied_tops = tops.iter().map(|top| copies[top]);
            let load = copied_tops.flat_map(|top| planning.load(top, planning.tree[top].place));
            planning.check_free(&load.collect())?;
            planning
                .journal
                .originals
                .extend(copies.iter().map(|(original, copy)| (*copy, *original)));
            planning.journal.arrivals.extend(originals.iter().map(|original| copies[original]));
            Ok(ids.iter().map(|id| copies[id]).collect())
        })
    }

    fn admit(&mut self, guest: Id) -> Result<(), Refusal> {
        self.require(guest)?;
        if self.tree[guest].element.parent != Id::OUTSIDE {
            let message = format!("{} has a parent already", self.name(guest));
            return Err(Reason::Argument.because(message));
        }
        let model = self.form(guest).map(|form| form.model().clone()).unwrap_or_default();
        if model.parts.is_empty() {
            let fault = model.diagnostics.iter().rfind(|found| found.severity == Severity::Error);
            let message = fault.map_or("it shows nothing".into(), ToString::to_string);
            return Err(Reason::Unknown.because(message));
        }
        if self.selected().is_none_or(|host| self.attach(guest, host, "").is_err()) {
            let place = self.vacancy(guest);
            let place = place.ok_or_else(|| Reason::NoRoom.because("there is no room for it"))?;
            self.put(guest, Id::ROOT, place);
        }
        self.journal.arrivals.push(guest);
        Ok(())
    }

    /// Makes a guest like an element, with all below it. `copies` has the id for each copy.
    fn copy(&mut self, top: Id, copies: &FxHashMap<Id, Id>) {
        for original in self.tree.subtree(top) {
            let mut element = Element::clone(&self.tree[original].element);
            // A place that its parent's class has chosen is held by no point, and stays a link.
            let is_loose =
                |link: &Link| link.point.is_empty() && link.host == Host::Element(element.parent);
            element.link = match element.host().and_then(|host| copies.get(&host)) {
                Some(host) => {
                    element.link.take().map(|it| Link { host: Host::Element(*host), ..it })
                }
                None => element.link.clone().filter(is_loose),
            };
            element.parent = if original == top { Id::OUTSIDE } else { copies[&element.parent] };
            let copy = copies[&original];
            self.insert(copy, element);

            let factory = self.tree[original].factory.clone();
            self.article(copy).inspect(|article| _ = article.use_factory(factory.as_ref()));
            self.tree.slot_mut(copy).factory = factory;
            if let Some(form) = self.form(original).cloned() {
                self.set_form(copy, form);
            }
        }
    }
}
