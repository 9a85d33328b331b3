//! Which links hold.

use indexmap::IndexSet;

use super::Planning;
use crate::{Id, Link, Placed};

impl Planning {
    /// The element that this one is attached to, as long as their points meet.
    pub fn host(&mut self, id: Id) -> Option<Id> {
        let host = self.element(id)?.host().filter(|host| self.tree.contains(*host))?;
        self.complete_some(&[id, host]);
        self.held_by(id)
    }

    /// An element and all that links hold it together with, in any direction.
    pub fn row(&mut self, id: Id) -> Vec<Id> {
        self.complete();
        if self.tree.contains(id) {
            self.linked_with([id]).into_iter().collect()
        } else {
            Vec::new()
        }
    }

    pub(super) fn linked_with(&self, ids: impl IntoIterator<Item = Id>) -> IndexSet<Id> {
        let mut row: IndexSet<_> = ids.into_iter().collect();
        let mut next = 0;
        while let Some(&member) = row.get_index(next) {
            row.extend(self.held_by(member).into_iter().chain(self.attached_to(member)));
            next += 1;
        }
        row
    }

    /// The elements whose links to a host hold.
    pub(super) fn attached_to(&self, host: Id) -> impl Iterator<Item = Id> {
        let followers = self.tree.followers(host).filter(|follower| self.is_staying(*follower));
        followers.filter(|follower| self.held_by(*follower).is_some())
    }

    pub(super) fn held_by(&self, id: Id) -> Option<Id> {
        let (host, link) = self.link_of(id)?;
        let holds = if link.point.is_empty() {
            self.tree[id].element.parent == host
        } else {
            meets(link, self.tree[host].placed(), self.tree[id].placed())
        };
        holds.then_some(host)
    }

    /// An element's link, if its host is there.
    pub(super) fn link_of(&self, id: Id) -> Option<(Id, &Link)> {
        let element = &self.tree[id].element;
        let host = element.host().filter(|host| *host != id && self.tree.contains(*host))?;
        Some((host, element.link.as_ref()?)).filter(|_| self.is_staying(host))
    }
}

/// Whether the two points of a link are in one place.
pub(super) fn meets(link: &Link, host: Option<Placed<'_>>, guest: Option<Placed<'_>>) -> bool {
    host.zip(guest).is_some_and(|(host, guest)| host.meets(&link.point, &guest, &link.own_point))
}
