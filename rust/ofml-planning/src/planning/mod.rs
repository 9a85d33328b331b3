//! The [`Planning`] and what can be read of it. Its commands are in the files beside this one.

mod assembly;
mod attaching;
mod classes;
mod configuring;
mod conflicts;
mod editing;
mod file;
mod following;
mod forms;
mod links;
mod making_room;
mod metatypes;
mod moving;
mod notices;
mod quoting;
mod reports;
mod selection;
mod transaction;
mod undo;
mod vacancy;

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use indexmap::IndexSet;
use ofml_catalog::{Model, Summary};
use ofml_scene::{Bounds, Diagnostic};

pub use self::assembly::Look;
pub use self::attaching::Snap;
pub use self::notices::{Fate, Notice, Provenance};
pub use self::reports::Report;
use self::transaction::Journal;
use crate::areas::Areas;
use crate::history::History;
use crate::tree::{Slot, Tree};
use crate::{Element, Factory, Form, Id, LiveArticle, Reason, Refusal, article_list, joints};

/// A furnished space, which behaves as OFML's `OiPlanning` does (OFML 2.0 section 8.1).
///
/// A *command* is checked against the border, the other elements and their classes. It is carried
/// out whole and can be undone, or it is refused and changes nothing. A *report* tells of a change
/// that has been made elsewhere, and is not checked. All places are in the planning's frame.
#[derive(Default)]
pub struct Planning {
    /// The box that elements must stay in.
    pub border: Option<Bounds>,
    /// Whether a command may leave elements reaching into each other.
    pub allows_collisions: bool,
    /// Whether it only serves a scene that has no planning of its own.
    is_informal: bool,
    tree: Tree,
    factory: Option<Arc<Factory>>,
    is_leaving: Option<Box<dyn Fn(Id) -> bool>>,
    /// The articles whose classes have yet to hear what their elements are.
    ungreeted: BTreeSet<Id>,
    /// The metatypes whose tables ask where they stand, and beside whom.
    minding: BTreeSet<Id>,
    selection: IndexSet<Id>,
    areas: Areas,
    journal: Journal,
    history: History,
    notices: VecDeque<Notice>,
}

impl Planning {
    /// An empty one.
    pub fn new() -> Self {
        Self::default()
    }

    /// One for the articles of any scene. They attach and follow each other, but nothing can be
    /// undone, and a change of size is neither checked nor passed on to what stands on top.
    pub fn informal() -> Self {
        Self { is_informal: true, ..Self::default() }
    }

    /// Sets what makes the elements that are added or loaded from now on.
    pub fn set_factory(&mut self, factory: Option<Arc<Factory>>) {
        self.factory = factory;
    }

    /// Sets how to tell an element that is about to go, before that is reported. It is then in
    /// nobody's way, and nothing attaches to it.
    pub fn ignore_those(&mut self, is_leaving: impl Fn(Id) -> bool + 'static) {
        self.is_leaving = Some(Box::new(is_leaving));
    }

    /// What is known of an element.
    pub fn element(&self, id: Id) -> Option<&Element> {
        self.tree.contains(id).then(|| &*self.tree[id].element)
    }

    /// From an element's frame to the planning's.
    pub fn place_of(&self, id: Id) -> Option<DAffine3> {
        self.tree.get(id).map(|slot| slot.place)
    }

    /// The room that an element takes up, once it has been built.
    pub fn form(&self, id: Id) -> Option<&Arc<Form>> {
        self.tree.get(id)?.form.as_ref()
    }

    /// The article that an element is.
    pub fn article(&self, id: Id) -> Option<&LiveArticle> {
        self.tree.get(id)?.article.as_ref()
    }

    /// All that is in it, parents first.
    pub fn elements(&self) -> Vec<Id> {
        self.tree.subtree(Id::ROOT).split_off(1)
    }

    /// An element and all below it, parents first.
    pub fn subtree(&self, id: Id) -> Vec<Id> {
        if self.tree.get(id).is_some() { self.tree.subtree(id) } else { Vec::new() }
    }

    /// Whether an element is another, or is below it.
    pub fn is_within(&self, id: Id, top: Id) -> bool {
        self.tree.is_within(id, top)
    }

    /// The siblings just before and just after an element.
    pub fn siblings(&self, id: Id) -> [Option<Id>; 2] {
        if self.tree.contains(id) { self.tree.siblings(id) } else { [None; 2] }
    }

    /// The models of the visible elements, with their joints as they are, and their places. Equal
    /// elements whose joints have not been moved share a model.
    pub fn shown_models(&mut self) -> Vec<(Arc<Model>, DAffine3)> {
        self.complete();
        let posed = self.shown().filter_map(|slot| {
            let mut model = slot.form.as_ref()?.model().clone();
            if !slot.element.joints.is_empty() {
                let frames = joints::frames_of(&model, &slot.element.joints);
                let parts = Arc::make_mut(&mut model).parts.iter_mut();
                parts.zip(frames).for_each(|(built, frame)| built.part.transform = frame);
            }
            Some((model, slot.place))
        });
        posed.collect()
    }

    /// Why saved values of the visible articles are not in use.
    pub fn unused_values(&self) -> Vec<Diagnostic> {
        let states = self.shown().filter_map(|slot| Some(slot.article.as_ref()?.state()));
        states.flat_map(|state| state.kept.clone()).map(|(_, why)| why).collect()
    }

    /// The visible articles as an order.
    pub fn article_list(&self) -> Summary {
        article_list(self.shown().filter_map(|slot| Some((slot.article.clone()?, 1))))
    }

    /// The nearest of the hits that `hit_of` finds, each with its distance along a ray. Only the
    /// elements that the ray comes near are tried.
    pub fn first_hit<T>(
        &self,
        ray: [DVec3; 2],
        mut hit_of: impl FnMut(Id) -> Option<(f64, T)>,
    ) -> Option<T> {
        if !(ray[0].is_finite() && ray[1].is_finite()) || ray[1] == DVec3::ZERO {
            return None;
        }
        let mut nearest: Option<(f64, T)> = None;
        for (entry, id) in self.tree.index.along(ray).filter(|(_, id)| self.is_staying(*id)) {
            let limit = nearest.as_ref().map_or(f64::INFINITY, |(distance, _)| *distance);
            if entry > limit {
                break;
            }
            nearest = hit_of(id).filter(|(distance, _)| *distance < limit).or(nearest);
        }
        nearest.map(|(_, hit)| hit)
    }

    /// The visible elements that may reach into a box, oldest first.
    pub fn near(&self, bounds: Bounds) -> Vec<Id> {
        let mut ids = self.tree.index.touching(bounds);
        ids.retain(|id| self.is_staying(*id));
        ids
    }

    fn shown(&self) -> impl Iterator<Item = &Slot> {
        self.elements().into_iter().map(|id| &self.tree[id]).filter(|slot| slot.is_shown)
    }

    fn is_staying(&self, id: Id) -> bool {
        self.is_leaving.as_ref().is_none_or(|is_leaving| !is_leaving(id))
    }

    fn name(&self, id: Id) -> &str {
        &self.tree[id].element.name
    }

    /// Refuses an id that is no element, in the planning or outside.
    fn require(&self, id: Id) -> Result<(), Refusal> {
        if self.tree.contains(id) {
            Ok(())
        } else {
            Err(Reason::Argument.because("that is no article"))
        }
    }

    /// Refuses a guest too.
    fn require_inside(&self, id: Id) -> Result<(), Refusal> {
        self.require(id)?;
        if self.tree[id].is_outside {
            let message = format!("{} is not in this planning", self.name(id));
            return Err(Reason::Argument.because(message));
        }
        Ok(())
    }

    /// Those of some elements that are not below another of them, each once.
    fn topmost(&self, ids: &[Id]) -> Result<Vec<Id>, Refusal> {
        ids.iter().try_for_each(|id| self.require_inside(*id))?;
        let all: IndexSet<Id> = ids.iter().copied().collect();
        let is_top = |id: &Id| !self.tree.upwards(*id).skip(1).any(|above| all.contains(&above));
        Ok(all.iter().copied().filter(is_top).collect())
    }
}
