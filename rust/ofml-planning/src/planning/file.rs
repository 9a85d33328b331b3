//! Between a planning and its plan.

use glam::{Affine3A, DAffine3};

use super::Planning;
use super::transaction::Recording;
use crate::plan::{self, Attachment, Content, Entry, Plan};
use crate::{Element, Host, Id, Link, Reason, Refusal};

/// The deepest that a plan file can nest elements and still be read.
const MAX_DEPTH: usize = 60;

impl Planning {
    /// The border and all elements. Groups that hold none are left out.
    pub fn to_plan(&mut self) -> Result<Plan, Refusal> {
        self.complete();
        Ok(Plan { border: self.border.map(plan::corners), elements: self.entries(Id::ROOT, 0)? })
    }

    /// Replaces the border and the elements with those of a plan, and forgets the history. The
    /// application's own groups stay, and take the place of the plan's groups of their names.
    pub fn open(&mut self, plan: &Plan) {
        self.clear_history();
        self.transact(Recording::Never, |planning| {
            for id in planning.elements() {
                if planning.element(id).is_some_and(|element| element.content.is_planned()) {
                    planning.erase(id);
                }
            }
        });
        self.border =
            plan.border.map(plan::bounds).filter(|border| border.size().min_element() > 0.0);
        self.transact(Recording::Never, |planning| {
            let mut attached = Vec::new();
            plan.elements.iter().for_each(|entry| planning.enter(entry, Id::ROOT, &mut attached));
            for (id, Attachment { to, point, own_point }) in attached {
                let host =
                    planning.resolve(id, to).map_or_else(|| Host::Lost(to.clone()), Host::Element);
                let link = Link { host, point: point.clone(), own_point: own_point.clone() };
                planning.edit(id, |element| element.link = Some(link));
            }
            planning.journal.arrivals = planning.elements();
        });
    }

    fn enter<'a>(
        &mut self,
        entry: &'a Entry,
        parent: Id,
        attached: &mut Vec<(Id, &'a Attachment)>,
    ) {
        let pose = Affine3A::from_cols_array_2d(&entry.transform).as_daffine3();
        let namesake = self.tree.child_named(parent, &entry.name).filter(|known| {
            !entry.content.is_planned() && !self.tree[*known].element.content.is_planned()
        });
        let id = namesake.unwrap_or_else(Id::unique);
        if namesake.is_some() {
            self.edit(id, |group| {
                group.pose = pose;
                group.display.extend(entry.display.clone());
            });
        } else {
            let element = Element {
                pose,
                joints: entry.joints.clone(),
                display: entry.display.clone(),
                bounds: entry.bounds,
                ..Element::new(&entry.name, parent, entry.content.clone())
            };
            self.insert(id, element);
            attached.extend(entry.attachment.iter().map(|attachment| (id, attachment)));
        }
        entry.children.iter().for_each(|child| self.enter(child, id, attached));
    }

    /// The other element that a path such as `../Desk` leads to.
    fn resolve(&self, from: Id, path: &str) -> Option<Id> {
        let end = path.split('/').try_fold(from, |here, step| match step {
            "." => Some(here),
            ".." => Some(self.element(here)?.parent),
            name => self.tree.child_named(here, name),
        });
        end.filter(|end| *end != from && self.tree.contains(*end))
    }

    fn entries(&self, parent: Id, depth: usize) -> Result<Vec<Entry>, Refusal> {
        let mut entries = Vec::new();
        for id in self.tree.children(parent).filter(|id| self.is_staying(*id)) {
            if depth == MAX_DEPTH {
                let message = format!("{} is nested deeper than {MAX_DEPTH}", self.name(id));
                return Err(Reason::Unsavable.because(message));
            }
            let children = self.entries(id, depth + 1)?;
            if self.tree[id].element.content.is_planned() || !children.is_empty() {
                entries.push(self.entry(id, children));
            }
        }
        Ok(entries)
    }

    fn entry(&self, id: Id, children: Vec<Entry>) -> Entry {
        let element = &self.tree[id].element;
        let is_planned = element.content.is_planned();
        let DAffine3 { matrix3, translation } = element.pose;
        let columns = [matrix3.x_axis, matrix3.y_axis, matrix3.z_axis, translation];
        Entry {
            name: settable(&element.name),
            content: if is_planned { element.content.clone() } else { Content::Group {} },
            // Adding 0 drops the sign of a negated 0.
            transform: columns.map(|column| (column.as_vec3() + 0.0).to_array()),
            bounds: element.bounds.filter(|_| is_planned),
            joints: element.joints.clone(),
            display: element.display.clone(),
            attachment: self.attachment(id).filter(|_| is_planned),
            children,
        }
    }

    fn attachment(&self, id: Id) -> Option<Attachment> {
        let Link { host, point, own_point } = self.tree[id].element.link.clone()?;
        let to = match host {
            Host::Lost(path) => path,
            Host::Element(_) => self.path(id, self.link_of(id)?.0)?,
        };
        Some(Attachment { to: settable(&to), point, own_point })
    }

    fn path(&self, from: Id, to: Id) -> Option<String> {
        let mut up: Vec<_> = self.tree.upwards(from).collect();
        let mut down: Vec<_> = self.tree.upwards(to).collect();
        while !up.is_empty() && up.last() == down.last() {
            up.pop();
            down.pop();
        }
        let steps = up.iter().map(|_| "..").chain(down.iter().rev().map(|id| self.name(*id)));
        Some(steps.collect::<Vec<_>>().join("/")).filter(|_| !self.tree[to].is_outside)
    }
}

/// Godot names a nameless node with `@`, which no name can be set to.
fn settable(name: &str) -> String {
    name.replace('@', "_")
}
