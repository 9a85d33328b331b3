//! The elements of a planning, and all that follows from them: places, names, corners and the index.
//!
//! Nothing here judges or remembers a change. Each costs as much as the elements that it moves.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::{Arc, Weak};

use glam::DAffine3;
use ofml_collision::moved_box;
use ofml_scene::Bounds;
use rustc_hash::FxHashMap;

use crate::index::{Extent, Index};
use crate::names::Names;
use crate::plan::Content;
use crate::{Element, Factory, Form, Id, Junctions, LiveArticle, Placed, Run, Wall};
use crate::{joints, stand_in};

/// An element with what follows from it.
pub(crate) struct Slot {
    pub element: Rc<Element>,
    /// From its frame to the planning's.
    pub place: DAffine3,
    /// Whether it and all above it are visible.
    pub is_shown: bool,
    /// Whether it is a guest, or below one.
    pub is_outside: bool,
    /// `None` until it is first built.
    pub form: Option<Arc<Form>>,
    /// The form that the application has last reported.
    pub reported_form: Weak<Form>,
    /// The room that a wall's doors need.
    pub doorways: Option<Form>,
    pub factory: Option<Arc<Factory>>,
    pub article: Option<LiveArticle>,
    children: BTreeMap<u64, Id>,
    names: Names,
}

impl Slot {
    fn new(element: Rc<Element>) -> Self {
        Self {
            is_outside: element.parent == Id::OUTSIDE,
            element,
            place: DAffine3::IDENTITY,
            is_shown: true,
            form: None,
            reported_form: Weak::new(),
            doorways: None,
            factory: None,
            article: None,
            children: BTreeMap::new(),
            names: Names::default(),
        }
    }

    pub fn placed(&self) -> Option<Placed<'_>> {
        Some(self.form.as_ref()?.at(self.place))
    }

    pub fn is_wall(&self) -> bool {
        matches!(self.element.content, Content::Wall { .. })
    }

    fn extent(&self) -> Option<Extent> {
        let form = self.form.as_ref().filter(|_| self.is_shown && !self.is_outside)?;
        let values = &self.element.joints;
        let frames = (!values.is_empty()).then(|| joints::frames_of(form.model(), values));
        let doorways = self.doorways.as_ref().and_then(Form::bounds);
        let with_doorways = |bounds: Option<Bounds>| {
            let all = bounds.into_iter().chain(doorways).reduce(Bounds::union)?;
            Some(moved_box(all, self.place))
        };
        let envelope = with_doorways(form.envelope(frames.as_deref()))?;
        Some(Extent { envelope, taken: with_doorways(form.bounds()) })
    }
}

pub(crate) struct Tree {
    slots: FxHashMap<Id, Slot>,
    /// By host: the elements whose links lead to it, whether or not they hold.
    followers: FxHashMap<Id, BTreeSet<Id>>,
    pub index: Index,
    pub junctions: Junctions<Id, Id>,
    pub walls: BTreeSet<Id>,
    /// The walls that have changed since the areas were found. `None` if one has gone.
    pub changed_walls: Option<BTreeSet<Id>>,
    /// The elements whose form is missing, or is that of an earlier content.
    pub outdated: BTreeSet<Id>,
    last_rank: u64,
}

impl Default for Tree {
    fn default() -> Self {
        let top = |id| (id, Slot::new(Rc::new(Element::new("", id, Content::Group {}))));
        Self {
            slots: [Id::ROOT, Id::OUTSIDE].map(top).into_iter().collect(),
            followers: FxHashMap::default(),
            index: Index::default(),
            junctions: Junctions::default(),
            walls: BTreeSet::new(),
            changed_walls: None,
            outdated: BTreeSet::new(),
            last_rank: 0,
        }
    }
}

impl std::ops::Index<Id> for Tree {
    type Output = Slot;

    fn index(&self, id: Id) -> &Slot {
        self.get(id).expect("commands check their ids first")
    }
}

impl Tree {
    pub fn get(&self, id: Id) -> Option<&Slot> {
        self.slots.get(&id)
    }

    pub fn slot_mut(&mut self, id: Id) -> &mut Slot {
        self.slots.get_mut(&id).expect("commands check their ids first")
    }

    /// Whether there is an element of this id. The two tops are none.
    pub fn contains(&self, id: Id) -> bool {
        id != Id::ROOT && id != Id::OUTSIDE && self.slots.contains_key(&id)
    }

    pub fn children(&self, id: Id) -> impl DoubleEndedIterator<Item = Id> {
        self[id].children.values().copied()
    }

    pub fn child_named(&self, parent: Id, name: &str) -> Option<Id> {
        self[parent].names.owner(name)
    }

    /// The siblings just before and just after an element.
    pub fn siblings(&self, id: Id) -> [Option<Id>; 2] {
        let element = &self[id].element;
        let all = &self[element.parent].children;
        let both = [all.range(..element.rank).next_back(), all.range(element.rank + 1..).next()];
        both.map(|sibling| sibling.map(|(_, id)| *id))
    }

    /// An element and all below it, parents first.
    pub fn subtree(&self, id: Id) -> Vec<Id> {
        let mut found = Vec::new();
        let mut pending = vec![id];
        while let Some(next) = pending.pop() {
            found.push(next);
            pending.extend(self.children(next).rev());
        }
        found
    }

    /// An element and those above it, without the top.
    pub fn upwards(&self, id: Id) -> impl Iterator<Item = Id> {
        let line = std::iter::successors(Some(id), |below| Some(self.get(*below)?.element.parent));
        line.take_while(|above| self.contains(*above))
    }

    pub fn is_within(&self, id: Id, top: Id) -> bool {
        self.upwards(id).any(|above| above == top)
    }

    pub fn followers(&self, host: Id) -> impl Iterator<Item = Id> {
        self.followers.get(&host).into_iter().flatten().copied()
    }

    /// A rank after all that there are.
    pub fn next_rank(&mut self) -> u64 {
        self.last_rank += 1;
        self.last_rank
    }

    pub fn free_name(&mut self, parent: Id, wanted: &str) -> String {
        self.slot_mut(parent).names.free_like(wanted)
    }

    /// Adds or changes an element, and gives what it was. Its parent must be there, and not below it.
    pub fn write(&mut self, id: Id, element: Rc<Element>) -> Option<Rc<Element>> {
        let before = self.get(id).map(|slot| slot.element.clone());
        let stays_listed = before.as_ref().is_some_and(|before| is_listed_alike(before, &element));
        if !stays_listed {
            before.iter().for_each(|before| self.unlist(id, before));
            self.list(id, &element);
        }
        let slot = self.slots.entry(id).or_insert_with(|| Slot::new(element.clone()));
        slot.element = element.clone();
        if before.as_ref().is_none_or(|before| before.content != element.content) {
            let wall = Wall::of(&element.content);
            slot.doorways = wall.map(|wall| Form::of_boxes(wall.doorways()));
            if element.content.has_form() {
                self.outdated.insert(id);
            }
        }
        let carries_others = before.as_ref().is_some_and(|before| {
            before.pose != element.pose
                || before.parent != element.parent
                || before.is_visible() != element.is_visible()
        });
        if carries_others {
            self.subtree(id).into_iter().for_each(|moved| self.locate(moved));
        } else {
            self.locate(id);
        }
        self.join_walls(id);
        before
    }

    /// Takes away an element that has no children.
    pub fn remove(&mut self, id: Id) -> Rc<Element> {
        let element = self[id].element.clone();
        self.unlist(id, &element);
        self.slots.remove(&id);
        self.index.set(id, None);
        self.outdated.remove(&id);
        self.join_walls(id);
        element
    }

    /// Puts the children of an element into this order. They only exchange their ranks.
    pub fn reorder(&mut self, parent: Id, children: &[Id]) {
        let is_child = |id: &Id| self.contains(*id) && self[*id].element.parent == parent;
        let children: Vec<_> = children.iter().copied().filter(is_child).collect();
        let mut ranks: Vec<_> = children.iter().map(|child| self[*child].element.rank).collect();
        if ranks.is_sorted() {
            return;
        }
        ranks.sort_unstable();
        for (child, rank) in children.into_iter().zip(ranks) {
            Rc::make_mut(&mut self.slot_mut(child).element).rank = rank;
            self.slot_mut(parent).children.insert(rank, child);
        }
    }

    /// Whether a rank is free among the children of an element.
    pub fn is_rank_free(&self, parent: Id, rank: u64) -> bool {
        !self[parent].children.contains_key(&rank)
    }

    pub fn set_form(&mut self, id: Id, form: Option<Arc<Form>>) {
        let slot = self.slot_mut(id);
        let mut bounds = slot.element.bounds;
        form.iter().for_each(|form| stand_in::remember(&mut bounds, form.model()));
        if slot.element.bounds != bounds {
            Rc::make_mut(&mut slot.element).bounds = bounds;
        }
        slot.form = form;
        self.locate(id);
    }

    fn list(&mut self, id: Id, element: &Element) {
        let parent = self.slot_mut(element.parent);
        parent.children.insert(element.rank, id);
        parent.names.insert(&element.name, id);
        if let Some(host) = element.host() {
            self.followers.entry(host).or_default().insert(id);
        }
    }

    fn unlist(&mut self, id: Id, element: &Element) {
        let parent = self.slot_mut(element.parent);
        parent.children.remove(&element.rank);
        parent.names.remove(&element.name, id);
        if let Some(host) = element.host()
            && let Some(followers) = self.followers.get_mut(&host)
        {
            followers.remove(&id);
            if followers.is_empty() {
                self.followers.remove(&host);
            }
        }
    }

    /// Works out where an element is, from where its parent is.
    fn locate(&mut self, id: Id) {
        let &Slot { place, is_shown, is_outside, .. } = &self[self[id].element.parent];
        let slot = self.slot_mut(id);
        slot.place = place * slot.element.pose;
        slot.is_shown = is_shown && slot.element.is_visible();
        slot.is_outside = is_outside;
        let extent = slot.extent();
        if slot.is_wall() && self.index.extent(id) != extent {
            self.note_walls([id]);
        }
        self.index.set(id, extent);
    }

    /// Notes where a wall's ends are now. The walls whose corners that changes need new forms.
    fn join_walls(&mut self, id: Id) {
        let run = self.get(id).and_then(|slot| match slot.element.content {
            Content::Wall { size, .. } => {
                Some((slot.element.parent, Run { pose: slot.element.pose, size: size.into() }))
            }
            _ => None,
        });
        let neighbours = self.junctions.set(id, run);
        if run.is_some() && self.walls.insert(id) {
            self.note_walls([id]);
        } else if run.is_none() && self.walls.remove(&id) {
            self.changed_walls = None;
        }
        self.note_walls(neighbours.iter().copied());
        self.outdated.extend(neighbours);
    }

    fn note_walls(&mut self, walls: impl IntoIterator<Item = Id>) {
        if let Some(changed) = &mut self.changed_walls {
            changed.extend(walls);
        }
    }
}

fn is_listed_alike(one: &Element, other: &Element) -> bool {
    one.parent == other.parent
        && one.rank == other.rank
        && one.name == other.name
        && one.host() == other.host()
}
