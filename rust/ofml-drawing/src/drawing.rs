//! From bodies to a finished drawing: cut, explode, remove hidden lines, and lay out the sheet.

use std::iter::repeat_n;

use glam::{DAffine2, DAffine3, DVec2, DVec3};
use ofml_scene::{Bounds, Diagnostic, Figure, Mark, Pattern, Pen};
use rayon::prelude::*;

use crate::hidden::{Extras, Stage};
use crate::options::refusal;
use crate::plan::upright;
use crate::section::{self, Cap};
use crate::sheet::{self, Layout, THICK, THIN};
use crate::view::Camera;
use crate::{
    DrawOptions, Explosion, HiddenLines, Lines, Note, Page, Placed, Scale, View, body, hatch,
};

/// The distance between the lines that hatch a section, in millimetres on the sheet.
const HATCH_SPACING: f64 = 2.0;

/// The views of a model, and the page that shows them.
#[derive(Clone, Debug)]
pub struct Drawing {
    /// In the order of the options.
    pub views: Vec<Projected>,
    /// The true area of all cut faces.
    pub cut_area: f64,
    /// Around what is drawn, in the model's frame; `None` if that is nothing.
    pub bounds: Option<Bounds>,
    /// The sheet.
    pub page: Page,
}

/// One view. In a parallel one, the model's origin is at the picture's.
#[derive(Clone, Debug)]
pub struct Projected {
    /// How it looks at the model.
    pub view: View,
    /// What it sees.
    pub lines: Lines,
    /// The area that the cut faces take up in the picture.
    pub section_area: f64,
}

impl Drawing {
    /// The sum over the views.
    pub fn visible_length(&self) -> f64 {
        self.views.iter().fold(0.0, |sum, own| sum + own.lines.visible_length())
    }

    /// The sum over the views.
    pub fn hidden_length(&self) -> f64 {
        self.views.iter().fold(0.0, |sum, own| sum + own.lines.hidden_length())
    }

    /// The sum over the views.
    pub fn section_area(&self) -> f64 {
        self.views.iter().fold(0.0, |sum, own| sum + own.section_area)
    }
}

/// Draws bodies on the current rayon pool. The result does not depend on the number of threads.
/// It fails only for options that cannot be met, for transforms that are not finite, and with
/// `limit` where too many bodies overlap.
pub fn draw(
    bodies: &[Placed],
    notes: &[Note],
    options: &DrawOptions,
) -> Result<Drawing, Diagnostic> {
    draw_numbered(bodies, &vec![0; bodies.len()], notes, options)
}

/// The same for bodies in groups, such as the articles of a floor. Most of the work is done once for
/// all copies of a group. A line ends where its group does.
pub fn draw_groups(
    groups: &[Vec<Placed>],
    notes: &[Note],
    options: &DrawOptions,
) -> Result<Drawing, Diagnostic> {
    let numbered = groups.iter().enumerate();
    let numbers: Vec<_> =
        numbered.flat_map(|(number, group)| repeat_n(number, group.len())).collect();
    draw_numbered(&groups.concat(), &numbers, notes, options)
}

fn draw_numbered(
    bodies: &[Placed],
    groups: &[usize],
    notes: &[Note],
    options: &DrawOptions,
) -> Result<Drawing, Diagnostic> {
    let boxes = body::boxes(bodies);
    let layout = options.layout(bodies, &boxes)?;
    let (mut bodies, caps): (Vec<Placed>, Vec<Vec<Cap>>) =
        bodies.par_iter().map(|body| section::cut_all(body, &options.sections)).unzip();

    let mut extras = Extras::default();
    let (shifts, spacing) = (options.explosion.shifts(&boxes), layout.scale.metres(HATCH_SPACING));
    let cut = caps.iter().zip(&shifts).filter(|(caps, _)| !caps.is_empty());
    for (number, (caps, shift)) in cut.enumerate() {
        let lines = caps.iter().flat_map(|cap| hatch::cap(cap, number, spacing));
        extras.hatching.extend(lines.map(|ends| ends.map(|end| end + *shift)));
    }
    for (body, shift) in bodies.iter_mut().zip(shifts) {
        body.transform = DAffine3::from_translation(shift) * body.transform;
    }
    let is_whole = options.sections.is_empty() && options.explosion == Explosion::default();
    let boxes = if is_whole { boxes } else { body::boxes(&bodies) };
    let bounds = body::around(&boxes);
    if let (Some(contours), Some(bounds)) = (options.contours, bounds) {
        extras.contours = section::contours(&bodies, bounds, contours).map_err(refusal)?;
    }

    let stage = Stage::new(&bodies, &boxes, groups, extras)?;
    let caps = caps.concat();
    let project = |(view, camera): (&View, &Camera)| Projected {
        view: *view,
        lines: stage.lines(camera, options.hidden != HiddenLines::Omitted),
        section_area: section::covered_area(&caps, |point| camera.flatten(point)),
    };
    let views: Vec<_> = options.views.par_iter().zip(&layout.cameras).map(project).collect();
    let page = compose(&views, notes, bounds, &layout, options);
    Ok(Drawing { views, cut_area: section::true_area(&caps), bounds, page })
}

fn compose(
    views: &[Projected],
    notes: &[Note],
    bounds: Option<Bounds>,
    layout: &Layout,
    options: &DrawOptions,
) -> Page {
    let mut marks = Vec::new();
    for ((view, camera), cell) in views.iter().zip(&layout.cameras).zip(&layout.cells) {
        marks.extend(line_marks(&view.lines, cell.origin, options.hidden));
        let mut lettering = Vec::new();
        for note in notes {
            let Some(plane) = camera.within(note.transform).plane() else { continue };
            lettering.extend(note.marks.iter().map(|mark| upright(mark.transformed(plane))));
        }
        if let Some(bounds) = bounds.filter(|_| options.dimensions) {
            lettering.extend(sheet::overall_dimensions(bounds, camera, layout.scale));
        }
        let place = DAffine2::from_translation(cell.origin);
        marks.extend(lettering.iter().map(|mark| mark.transformed(place)));
        if views.len() > 1 {
            marks.push(caption(&view.view, cell.caption, layout.scale));
        }
    }
    match options.paper {
        Some(paper) => Page::on_paper(&options.title, marks, layout.scale, paper),
        None => Page::around(&options.title, marks, layout.scale),
    }
}

fn line_marks(lines: &Lines, origin: DVec2, hidden: HiddenLines) -> impl Iterator<Item = Mark> {
    let dashed = Pen { pattern: Pattern::Dashed(0), ..THIN };
    let kinds = [
        (&lines.hatching, "HATCHING", THIN),
        (&lines.contours, "CONTOURS", THIN),
        (&lines.hidden, "HIDDEN", if hidden == HiddenLines::Drawn { THICK } else { dashed }),
        (&lines.visible, "VISIBLE", THICK),
    ];
    kinds.into_iter().flat_map(move |(lines, layer, pen)| {
        let layer = Some(layer.into());
        lines.iter().map(move |line| {
            let figure = Figure::Line(line.iter().map(|point| *point + origin).collect());
            Mark { layer: layer.clone(), ..Mark::new(figure, pen) }
        })
    })
}

fn caption(view: &View, position: DVec2, scale: Scale) -> Mark {
    let DVec3 { x, y, z } = (view.direction * 1e3).round() / 1e3;
    let name = view.name().map_or_else(|| format!("{x}, {y}, {z}"), str::to_uppercase);
    sheet::lettering(&name, position, scale.metres(3.5), 0.0)
}
