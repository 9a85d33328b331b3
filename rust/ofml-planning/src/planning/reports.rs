//! What has been done to elements elsewhere, such as by a script to their nodes. Nobody is asked.

use std::sync::Arc;

use super::Planning;
use super::transaction::Recording;
use crate::{Element, Factory, Form, Id, Link, LiveArticle};

/// An element as the application has it.
pub struct Report {
    /// Its parent must have been reported. Its link is left to [`Planning::report_link`], since
    /// that can lead to any element.
    pub element: Element,
    /// What builds it.
    pub factory: Option<Arc<Factory>>,
    /// The article that it is, which the application goes on holding.
    pub article: Option<LiveArticle>,
}

impl Planning {
    /// Tells of a new or changed element. That can be undone only as part of an action.
    pub fn report(&mut self, id: Id, report: Report) {
        self.transact(Recording::InAction, |planning| planning.take_report(id, report));
    }

    /// Tells of an element that a user has given other content. That is a step, together with the
    /// moves of what follows it.
    pub fn report_edit(&mut self, id: Id, report: Report) {
        let old = self.element(id).map(|element| &element.content);
        if self.is_informal || old.is_none_or(|old| *old == report.element.content) {
            return self.report(id, report);
        }
        self.transact(Recording::Step("Change"), |planning| {
            planning.take_report(id, report);
            if planning.may_have_dependants(id) {
                planning.rebuild(id);
            }
        });
    }

    /// Tells what an element is attached to.
    pub fn report_link(&mut self, id: Id, link: Option<Link>) {
        let Some(old) = self.element(id).filter(|element| element.link != link) else { return };
        let element = Element { link, ..old.clone() };
        self.transact(Recording::InAction, |planning| planning.write_reported(id, Some(element)));
    }

    /// Tells what an element shows. `is_current` says whether that is its present content, and not
    /// an earlier one. What hangs on it follows.
    pub fn report_form(&mut self, id: Id, form: Arc<Form>, is_current: bool) {
        let is_outdated = self.tree.outdated.contains(&id);
        if !self.tree.contains(id) || !(is_current || is_outdated) {
            return;
        }
        // One that was reported before is older than any that has been built here since.
        let reported =
            std::mem::replace(&mut self.tree.slot_mut(id).reported_form, Arc::downgrade(&form));
        let is_news = is_outdated || reported.as_ptr() != Arc::as_ptr(&form);
        if is_news && self.form(id).is_none_or(|known| !Arc::ptr_eq(known, &form)) {
            self.transact(Recording::InAction, |planning| planning.reshape(id, form));
        }
        if is_current {
            self.tree.outdated.remove(&id);
        } else {
            self.tree.outdated.insert(id);
        }
    }

    /// Tells that an element is gone, with all below it.
    pub fn report_gone(&mut self, id: Id) {
        let is_guest = self.tree.get(id).is_some_and(|slot| slot.is_outside);
        let recording = if is_guest { Recording::Never } else { Recording::InAction };
        if self.tree.contains(id) {
            self.transact(recording, |planning| {
                let members = planning.tree.subtree(id).into_iter().rev();
                members.for_each(|member| planning.write_reported(member, None));
            });
        }
    }

    /// Tells in which order the children of an element are.
    pub fn report_order(&mut self, parent: Id, children: &[Id]) {
        if self.tree.get(parent).is_some() {
            self.tree.reorder(parent, children);
        }
    }

    fn take_report(&mut self, id: Id, Report { mut element, factory, article }: Report) {
        if self.tree.get(element.parent).is_none() || self.tree.is_within(element.parent, id) {
            return;
        }
        let old = self.tree.contains(id).then(|| self.stance(id));
        let known = old.as_ref().map(|old| &*old.element);
        element.rank = match known.filter(|known| known.parent == element.parent) {
            Some(known) => known.rank,
            None => self.tree.next_rank(),
        };
        if let Some(known) = known {
            element.link.clone_from(&known.link);
            element.bounds = known.bounds;
        }
        let has_other_joints = known.is_some_and(|known| known.joints != element.joints);
        let has_other_content = known.is_some_and(|known| known.content != element.content);
        if known != Some(&element) {
            self.write_reported(id, Some(element));
        }

        let slot = self.tree.slot_mut(id);
        let has_other_factory =
            slot.factory.as_ref().map(Arc::as_ptr) != factory.as_ref().map(Arc::as_ptr);
        slot.factory = factory;
        slot.article = article;
        if has_other_factory && slot.element.content.has_form() {
            self.tree.outdated.insert(id);
        }
        if (has_other_content || has_other_factory) && self.tree.children(id).next().is_some() {
            self.ungreeted.insert(id);
        }
        if let Some(old) = old.filter(|_| has_other_joints && !has_other_content) {
            self.follow_joints(id, &old);
        }
    }
}
