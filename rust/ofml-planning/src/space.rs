//! Finds a free place among the elements that are there (OFML 2.0 section 8.1).

use glam::{DAffine3, DVec3, Vec3Swizzles};
use ofml_collision::SKIN;
use ofml_scene::Bounds;

use crate::{Element, Joining, Placed};

/// What is being placed: an element, with those that move with it.
pub struct Guest<'a> {
    /// The element.
    pub element: &'a Element,
    /// Its children, placed in its frame.
    pub carried: Vec<Placed<'a>>,
}

impl<'a> From<&'a Element> for Guest<'a> {
    fn from(element: &'a Element) -> Self {
        Self { element, carried: Vec::new() }
    }
}

impl<'a> Guest<'a> {
    fn at(&self, pose: DAffine3) -> impl Iterator<Item = Placed<'a>> {
        let carried = self.carried.iter().map(move |own| own.element.at(pose * own.pose));
        [self.element.at(pose)].into_iter().chain(carried)
    }
}

/// Why a place is not free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflict {
    /// It reaches beyond the border.
    Border,
    /// It reaches into the element of this index.
    Collision(usize),
}

/// A joining with one of a [`Space`]'s elements.
#[derive(Clone, Debug, PartialEq)]
pub struct Snap {
    /// The index of the host.
    pub host: usize,
    /// How they join.
    pub joining: Joining,
}

/// All that is in a guest's way. The guest is not part of it.
#[derive(Default)]
pub struct Space<'a> {
    /// The other elements.
    pub elements: Vec<Placed<'a>>,
    /// The box that a guest must stay in.
    pub border: Option<Bounds>,
    /// Whether elements may reach into each other.
    pub allows_collisions: bool,
}

impl Space<'_> {
    /// What keeps a guest from a place.
    pub fn conflict(&self, guest: &Guest<'_>, pose: DAffine3) -> Option<Conflict> {
        guest.at(pose).find_map(|placed| {
            let exceeds = |(own, border): (Bounds, Bounds)| {
                (own.min + SKIN).cmplt(border.min).any() || (own.max - SKIN).cmpgt(border.max).any()
            };
            if placed.bounds().zip(self.border).is_some_and(exceeds) {
                return Some(Conflict::Border);
            }
            let hits = |other: &Placed<'_>| !self.allows_collisions && placed.collides(other);
            self.elements.iter().position(hits).map(Conflict::Collision)
        })
    }

    /// The first joining with a host that `is_wanted` and free. The error is the conflict at the
    /// first that is wanted, or `None` if no points fit.
    pub fn attach(
        &self,
        host: usize,
        guest: &Guest<'_>,
        is_wanted: impl Fn(&Joining) -> bool,
    ) -> Result<Joining, Option<Conflict>> {
        let mut first = None;
        for joining in self.elements[host].joinings(guest.element).into_iter().filter(is_wanted) {
            match self.conflict(guest, joining.pose) {
                Some(conflict) => _ = first.get_or_insert(conflict),
                None => return Ok(joining),
            }
        }
        Err(first)
    }

    /// The free joining that moves a dragged guest least as seen from above, and at most `reach`.
    pub fn nearest_snap(
        &self,
        guest: &Guest<'_>,
        pose: DAffine3,
        reach: f64,
        is_wanted: impl Fn(&Snap) -> bool,
    ) -> Option<Snap> {
        // The middle, because a snap may turn the guest about a corner.
        let middle = guest.element.bounds().map_or(DVec3::ZERO, |own| (own.min + own.max) / 2.0);
        let step = |snap: &Snap| {
            snap.joining.pose.transform_point3(middle) - pose.transform_point3(middle)
        };
        let mut snaps: Vec<_> = (self.elements.iter().enumerate())
            .flat_map(|(host, placed)| {
                let joinings = placed.joinings(guest.element).into_iter();
                joinings.map(move |joining| Snap { host, joining })
            })
            .filter(|snap| step(snap).xz().length() <= reach && is_wanted(snap))
            .collect();
        let millimetres = |length: f64| (length * 1e3).round() as u64;
        snaps.sort_by_key(|snap| [step(snap).xz().length(), step(snap).y.abs()].map(millimetres));
        snaps.into_iter().find(|snap| self.conflict(guest, snap.joining.pose).is_none())
    }

    /// A free place for a guest that has no neighbour: to the right of all that is there, which is
    /// what `doCheckAdd` does. Within a border, it is the first gap of a search from the back left.
    pub fn vacancy(&self, guest: &Guest<'_>) -> Option<DAffine3> {
        let own = guest.at(DAffine3::IDENTITY).filter_map(|own| own.bounds()).reduce(Bounds::union);
        let others: Vec<_> = self.elements.iter().filter_map(Placed::bounds).collect();
        let Some(own) = own else { return Some(DAffine3::IDENTITY) };
        let at = |x, z| DAffine3::from_translation(DVec3::new(x - own.min.x, 0.0, z - own.min.z));
        let Some(border) = self.border else {
            let all = others.into_iter().reduce(Bounds::union);
            return Some(all.map_or(DAffine3::IDENTITY, |all| at(all.max.x, all.min.z)));
        };
        let edges = |axis: usize| {
            let mut edges: Vec<_> = others.iter().map(|other| other.max[axis]).collect();
            edges.push(border.min[axis]);
            edges.sort_by(f64::total_cmp);
            edges.dedup_by(|a, b| *a - *b < SKIN);
            edges
        };
        let (columns, rows) = (edges(0), edges(2));
        let mut places = rows.iter().flat_map(|&z| columns.iter().map(move |&x| at(x, z)));
        places.find(|pose| self.conflict(guest, *pose).is_none())
    }
}
