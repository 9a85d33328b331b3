//! `OfmlPlanView`: the class that users see.

use std::rc::Rc;

use godot::classes::notify::CanvasItemNotification;
use godot::classes::{INode2D, Node2D};
use godot::prelude::*;
use ofml_catalog::{Scale, on_floor, simplified};
use ofml_scene::{Bounds, Diagnostics, Mark, Symbol};

use super::pen::Canvas;
use super::subject::Subject;
use crate::convert;
use crate::stage::Stage;

/// A pen's point, in metres on paper.
const POINT: f64 = 0.0254 / 72.0;

/// The floor plan of a 3D scene, which follows it.
///
/// Each visible article below `source` is shown by its 2D symbol, or else by its outline from
/// above. The source's x points right and its z down, and its origin is at this node's.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct OfmlPlanView {
    /// The root of what is shown, such as an `OfmlPlanning`.
    #[export]
    #[var(get, set)]
    source: PhantomVar<Option<Gd<Node>>>,

    /// The scale. Lines keep their width in pixels, which they would not under the node's `scale`.
    #[export(range = (1.0, 1000.0, 0.1, or_greater))]
    #[var(set)]
    #[init(val = 100.0)]
    pixels_per_metre: f64,

    /// The colour of the lines that the data has black.
    #[export]
    #[var(set)]
    #[init(val = Color::BLACK)]
    color: Color,

    source_id: Option<InstanceId>,
    /// The stage of the source, and its revision when the subjects were gathered.
    seen: Option<(Rc<Stage>, u64)>,
    subjects: Vec<Subject>,
    /// Those that were left out of the picture, because a worker is making their plans.
    awaited: Vec<usize>,
    base: Base<Node2D>,
}

#[godot_api]
impl OfmlPlanView {
    /// The rectangle around the plan, in the node's frame.
    #[func]
    fn get_rect(&mut self) -> Rect2 {
        self.follow();
        let marks = marks(&self.subjects);
        let points = marks.iter().flat_map(|mark| mark.figure.extremes());
        let pixels = points.map(|point| point.with_y(-point.y).extend(0.0) * self.pixels_per_metre);
        let rect = |bounds: Bounds| {
            Rect2::new(
                convert::flat(bounds.min.truncate()),
                convert::flat(bounds.size().truncate()),
            )
        };
        Bounds::around(pixels).map(rect).unwrap_or_default()
    }

    /// What is wrong with the symbols, in the form of `OdbNode.get_diagnostics()`.
    #[func]
    fn get_diagnostics(&mut self) -> Array<VarDictionary> {
        self.follow();
        let all: Diagnostics =
            self.subjects.iter().flat_map(|subject| subject.plan().diagnostics.to_vec()).collect();
        all.iter().map(convert::diagnostic).collect()
    }

    #[func]
    fn get_source(&self) -> Option<Gd<Node>> {
        Gd::try_from_instance_id(self.source_id?).ok()
    }

    #[func]
    fn set_source(&mut self, source: Option<Gd<Node>>) {
        self.source_id = source.as_ref().map(Gd::instance_id);
        self.seen = None;
    }

    #[func]
    fn set_pixels_per_metre(&mut self, pixels: f64) {
        self.pixels_per_metre = pixels;
        self.base_mut().queue_redraw();
    }

    #[func]
    fn set_color(&mut self, color: Color) {
        self.color = color;
        self.base_mut().queue_redraw();
    }
}

#[godot_api]
impl INode2D for OfmlPlanView {
    /// Notifications and not virtual functions, which a script on the node would replace.
    fn on_notification(&mut self, what: CanvasItemNotification) {
        match what {
            CanvasItemNotification::ENTER_TREE => self.base_mut().set_process_internal(true),
            CanvasItemNotification::INTERNAL_PROCESS if self.base().is_visible_in_tree() => {
                self.follow();
                if self.awaited.iter().any(|&index| self.subjects[index].has_plan_soon()) {
                    self.base_mut().queue_redraw();
                }
            }
            CanvasItemNotification::DRAW => self.paint(),
            _ => {}
        }
    }
}

impl OfmlPlanView {
    fn follow(&mut self) {
        let source = self.get_source();
        let stage = source.as_ref().and_then(|source| Stage::around(source).ok());
        // The stage may move nodes as it catches up, and their handlers may call back.
        let unborrowed = self.base_mut();
        let seen = stage.map(|stage| (stage.clone(), stage.revision()));
        drop(unborrowed);
        let key = |(stage, revision): &(Rc<Stage>, u64)| (Rc::as_ptr(stage), *revision);
        if seen.is_some() && seen.as_ref().map(key) == self.seen.as_ref().map(key) {
            return;
        }
        self.seen = seen;
        let now = source.as_ref().map(Subject::gather).unwrap_or_default();
        let is_same = now.len() == self.subjects.len()
            && now.iter().zip(&self.subjects).all(|(now, before)| now.looks_like(before));
        if !is_same {
            self.subjects = now;
            self.awaited.clear();
            self.base_mut().queue_redraw();
        }
    }

    fn paint(&mut self) {
        let Some(scale) = Scale::new(self.pixels_per_metre * POINT) else { return };
        let all = 0..self.subjects.len();
        let (ready, awaited): (Vec<_>, _) = all.partition(|&at| self.subjects[at].has_plan_soon());
        self.awaited = awaited;
        let marks = simplified(&marks(ready.iter().map(|&at| &self.subjects[at])), scale);
        let Self { pixels_per_metre, color: ink, .. } = *self;
        let mut item = self.base_mut();
        let mut canvas = Canvas { item: &mut item, pixels_per_metre, ink };
        marks.iter().for_each(|mark| canvas.draw(mark));
    }
}

/// The visible marks, in the source's frame.
fn marks<'a>(subjects: impl IntoIterator<Item = &'a Subject>) -> Vec<Mark> {
    let placed = |subject: &Subject| {
        let plane = on_floor(subject.pose * Symbol::FLOOR);
        let visible = subject.marks().into_iter().filter(|mark| mark.visible);
        visible.filter_map(move |mark| Some(mark.transformed(plane?)))
    };
    subjects.into_iter().flat_map(placed).collect()
}
