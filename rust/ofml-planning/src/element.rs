//! What a planning knows of each element. This is all that a plan file holds and undo restores.

use std::sync::atomic::{AtomicU64, Ordering};

use glam::DAffine3;

use crate::plan::{self, Content, Corners, Settings};

/// Names an element for good, also while undo has taken it away. A later one is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u64);

impl Id {
    /// The planning itself, as the parent of what stands in it.
    pub const ROOT: Self = Self(0);

    /// The parent of guests: elements that are not in the planning, and that a command may admit.
    /// They are in nobody's way, and in no plan file.
    pub const OUTSIDE: Self = Self(1);

    /// One that no planning has used.
    pub fn unique() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(2);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    /// As classes know it.
    pub(crate) fn number(self) -> u64 {
        self.0
    }
}

/// An article, a block, a wall, a storey or a group.
#[derive(Clone, Debug, PartialEq)]
pub struct Element {
    /// Its name among its siblings.
    pub name: String,
    /// What it moves with.
    pub parent: Id,
    /// In its parent's frame.
    pub pose: DAffine3,
    /// What it is.
    pub content: Content,
    /// Where its joints have been moved to.
    pub joints: Settings,
    /// How the application shows it. Only `visible` means something to the planning.
    pub display: Settings,
    /// What it is attached to.
    pub link: Option<Link>,
    /// The room that it took up when its data was last there.
    pub bounds: Option<Corners>,
    /// Siblings are in the order of this number.
    pub(crate) rank: u64,
}

/// A link between two attach points. It holds only while they meet, so moving an element away
/// ends it with no further step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    /// Whose point it is attached to.
    pub host: Host,
    /// The host's point. Both points are empty where the host's class has chosen the place.
    pub point: String,
    /// The element's own.
    pub own_point: String,
}

/// What a [`Link`] leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Host {
    /// An element.
    Element(Id),
    /// A path that leads to none. It is kept, to be saved as it was.
    Lost(String),
}

impl Element {
    /// One at its parent's origin.
    pub fn new(name: impl Into<String>, parent: Id, content: Content) -> Self {
        Self {
            name: name.into(),
            parent,
            pose: DAffine3::IDENTITY,
            content,
            joints: Settings::new(),
            display: Settings::new(),
            link: None,
            bounds: None,
            rank: 0,
        }
    }

    /// The element that its link leads to, whether or not that holds.
    pub(crate) fn host(&self) -> Option<Id> {
        match self.link.as_ref()?.host {
            Host::Element(host) => Some(host),
            Host::Lost(_) => None,
        }
    }

    pub(crate) fn is_visible(&self) -> bool {
        plan::is_visible(&self.display)
    }

    /// Whether it differs in where it stands, or in what it is called.
    pub(crate) fn stands_unlike(&self, other: &Self) -> bool {
        self.pose != other.pose
            || self.parent != other.parent
            || self.rank != other.rank
            || self.name != other.name
    }

    /// Takes back a change from `before` to `after`, and keeps what has become of the rest since.
    pub(crate) fn revert(&mut self, before: &Self, after: &Self) {
        fn restore<T: Clone + PartialEq>(field: &mut T, before: &T, after: &T) {
            if before != after {
                field.clone_from(before);
            }
        }
        if before.parent != after.parent {
            self.parent = before.parent;
            self.rank = before.rank;
            self.pose = before.pose;
        } else if self.parent == before.parent {
            restore(&mut self.pose, &before.pose, &after.pose);
            restore(&mut self.rank, &before.rank, &after.rank);
        }
        if before.content != after.content {
            self.content.clone_from(&before.content);
            self.bounds = before.bounds;
        }
        restore(&mut self.name, &before.name, &after.name);
        restore(&mut self.joints, &before.joints, &after.joints);
        restore(&mut self.display, &before.display, &after.display);
        restore(&mut self.link, &before.link, &after.link);
    }
}
