//! A node as something to draw.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use glam::DAffine3;
use godot::prelude::*;
use ofml_catalog::{Exhibit, FloorPlan};
use ofml_scene::{Bounds, Mark};
use rustc_hash::FxHashSet;

use crate::member::{self, MemberNode};
use crate::source::Source;
use crate::upload::Built;
use crate::view::Style;
use crate::{tree, workers};

/// To outline this many triangles takes about a frame.
const SLOW_FROM: usize = 20_000;

pub(super) struct Subject {
    node: MemberNode,
    source: Arc<Source>,
    built: Rc<Built>,
    style: Rc<Style>,
    /// From the global frame to the drawing's.
    frame: DAffine3,
    /// In the drawing's frame.
    pub pose: DAffine3,
}

impl Subject {
    /// The elements from `root` down that are shown, in its frame.
    pub fn gather(root: &Gd<Node>) -> Vec<Self> {
        Self::gather_by(root, member::element)
    }

    fn gather_by(root: &Gd<Node>, choose: fn(&Gd<Node>) -> Option<MemberNode>) -> Vec<Self> {
        if !root.is_instance_valid() {
            return Vec::new();
        }
        let frame = tree::frame(root).inverse();
        let subject = |mut node: MemberNode| {
            let session = node.dyn_bind().builder()?.session.clone();
            let built = node.dyn_bind_mut().view().built();
            let (source, style) = (session.source(), session.style());
            Some(Self { source, built, style, frame, pose: frame * tree::pose(&node), node })
        };
        let shown = tree::find(root, choose).into_iter().filter(|node| tree::is_shown(node));
        shown.filter_map(subject).collect()
    }

    /// Whether the two have the same plan in the same place.
    pub fn looks_like(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.built, &other.built)
            && Rc::ptr_eq(&self.style, &other.style)
            && self.pose == other.pose
    }

    pub fn exhibit(&self) -> Option<Exhibit<'_>> {
        let parts = member::shown_parts(&self.node).into_iter();
        let parts = parts.map(|(index, global)| (index, self.frame * global)).collect();
        Some(Exhibit {
            parts,
            ..Exhibit::new(self.source.opened().ok()?, &self.built.model, self.pose)
        })
    }

    /// The box around its shown parts. Like its symbols, it does not follow the joints.
    fn bounds(&self) -> Option<Bounds> {
        let mut exhibit = self.exhibit()?;
        for (index, place) in &mut exhibit.parts {
            *place = self.pose * self.built.model.parts[*index].part.transform;
        }
        exhibit.bounds()
    }

    pub fn plan(&self) -> &FloorPlan {
        let model = &*self.built.model;
        let make = || self.source.opened().map(|data| workers::urgent().run(|| data.plan(model)));
        self.built.plan.get_or_init(|| make().unwrap_or_default())
    }

    /// Whether [`plan`](Self::plan) would be quick. If not, a worker sets about making it so.
    pub fn has_plan_soon(&self) -> bool {
        let Built { model, plan, is_plan_ordered, .. } = &*self.built;
        if plan.get().is_some() || model.drawn_triangles() < SLOW_FROM {
            return true;
        }
        if !is_plan_ordered.replace(true) {
            let source = self.source.clone();
            let model = model.clone();
            let plan = Arc::downgrade(plan);
            workers::get().spawn(move || {
                if let Some(plan) = plan.upgrade() {
                    let made = source.opened().map(|data| data.plan(&model));
                    _ = plan.set(made.unwrap_or_default());
                }
            });
        }
        false
    }

    /// Its plan in its own frame, with the layers shown and hidden as the catalogue says.
    pub fn marks(&self) -> Vec<Mark> {
        let styled = |mark: &Mark| Mark {
            visible: self.style.is_visible(mark.layer.as_deref(), mark.visible),
            ..mark.clone()
        };
        self.plan().marks.iter().map(styled).collect()
    }

    /// The layer of each body and each line of its symbols, and whether that is shown.
    fn layers(&self) -> impl Iterator<Item = (&str, bool)> {
        let model = &self.built.model;
        let has_symbols = !model.symbols.is_empty() && self.has_plan_soon();
        let marks = if has_symbols { &self.plan().marks[..] } else { &[] };
        let of_bodies = model.bodies.iter().map(|body| (body.layer.as_deref(), body.visible));
        let of_marks = marks.iter().map(|mark| (mark.layer.as_deref(), mark.visible));
        of_bodies
            .chain(of_marks)
            .filter_map(|(layer, by_data)| Some((layer?, self.style.is_visible(layer, by_data))))
    }
}

/// The layers of the shown elements and storeys from `root` down, in alphabetical order, and whether
/// anything on each is shown. Names that differ only in letter case are one layer.
pub fn layers_below(root: &Gd<Node>) -> Vec<(String, bool)> {
    let mut subjects = Subject::gather_by(root, member::of);
    let mut seen = FxHashSet::default();
    subjects
        .retain(|subject| seen.insert((Rc::as_ptr(&subject.built), Rc::as_ptr(&subject.style))));
    let mut layers = BTreeMap::new();
    for (name, is_shown) in subjects.iter().flat_map(Subject::layers) {
        let (_, is_any_shown) =
            layers.entry(name.to_uppercase()).or_insert_with(|| (name.to_owned(), false));
        *is_any_shown |= is_shown;
    }
    layers.into_values().collect()
}

/// What a floor plan is made of.
pub struct FloorPlans {
    plans: Vec<(Vec<Mark>, DAffine3)>,
    /// Around all that it shows.
    pub bounds: Option<Bounds>,
}

impl FloorPlans {
    /// Of the shown elements from `root` down, as they have been built.
    pub fn below(root: &Gd<Node>) -> Self {
        Self::of(&Subject::gather(root))
    }

    pub(super) fn of(subjects: &[Subject]) -> Self {
        Self {
            plans: subjects.iter().map(|subject| (subject.marks(), subject.pose)).collect(),
            bounds: subjects.iter().filter_map(Subject::bounds).reduce(Bounds::union),
        }
    }

    pub fn placed(&self) -> Vec<(&[Mark], DAffine3)> {
        self.plans.iter().map(|(marks, pose)| (&marks[..], *pose)).collect()
    }
}
