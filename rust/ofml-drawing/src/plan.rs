//! Floor plans: symbols at their places, and the outline of what has none.

use std::f64::consts::PI;

use glam::{DAffine2, DAffine3, DVec2, DVec3};
use ofml_scene::{Bounds, Diagnostic, Figure, Mark, Pen, Text};

use crate::options::{CURVE_TOLERANCE, refusal};
use crate::page::{extent, extent_of};
use crate::sheet::{POINT, THIN, overall_dimensions};
use crate::{DrawOptions, HiddenLines, Page, Paper, Placed, Scale, Section, View, draw, hatch};

/// The distance between the lines of a filled area, in points (OFML 2.0 appendix B.6.6).
const FILL_SPACING: f64 = 8.0;

/// How the x-y plane at `transform` looks from above, unless it is seen edge on. In a plan x is the
/// model's, and y points to its back.
pub fn on_floor(transform: DAffine3) -> Option<DAffine2> {
    let flatten = |vector: DVec3| DVec2::new(vector.x, -vector.z);
    let [x, y, origin] = [transform.x_axis, transform.y_axis, transform.translation].map(flatten);
    let plane = DAffine2::from_cols(x, y, origin);
    (plane.is_finite() && plane.matrix2.determinant().abs() > 1e-6).then_some(plane)
}

/// The visible lines of bodies from above. With a `cut`, what is higher than that is left out, and
/// the cut faces are hatched.
pub fn outline(bodies: &[Placed], cut: Option<f64>) -> Result<Vec<Mark>, Diagnostic> {
    let options = DrawOptions {
        views: vec![View::TOP],
        hidden: HiddenLines::Omitted,
        sections: cut.and_then(|height| Section::new(DVec3::Y, height)).into_iter().collect(),
        scale: cut.map(|_| Scale::PLAN),
        ..DrawOptions::default()
    };
    let marks = draw(bodies, &[], &options)?.views.into_iter().flat_map(|view| {
        let pens = [(view.lines.visible, Pen::default()), (view.lines.hatching, THIN)];
        pens.into_iter().flat_map(|(lines, pen)| {
            lines.into_iter().map(move |line| Mark::new(Figure::Line(line), pen))
        })
    });
    Ok(marks.collect())
}

/// How a floor plan goes on to its page.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PlanOptions {
    /// The name on the sheet.
    pub title: String,
    /// Without one, the largest standard scale that fits the paper, or without paper 1:50.
    pub scale: Option<Scale>,
    /// The sheet that the plan is centred on. Without one the plan keeps its coordinates.
    pub paper: Option<Paper>,
    /// A box whose width and depth are written beside the plan.
    pub dimensions: Option<Bounds>,
}

/// A page with the plans of several things, each with the transform that places it in space.
pub fn plan_page<'a>(
    plans: impl IntoIterator<Item = (&'a [Mark], DAffine3)>,
    options: &PlanOptions,
) -> Result<Page, Diagnostic> {
    let placed = plans.into_iter().flat_map(|(marks, transform)| {
        let plane = on_floor(transform * ofml_scene::Symbol::FLOOR);
        let exported = marks.iter().filter(|mark| mark.exported);
        exported.filter_map(move |mark| Some(upright(mark.transformed(plane?))))
    });
    let mut marks: Vec<Mark> = placed.collect();
    let dimensions = |scale: Scale| {
        let seen =
            |bounds| Some(overall_dimensions(bounds, &View::TOP.camera(bounds).ok()?, scale));
        options.dimensions.and_then(seen).unwrap_or_default()
    };
    let Some(paper) = options.paper else {
        let scale = options.scale.unwrap_or(Scale::PLAN);
        marks.extend(dimensions(scale));
        return Ok(Page::around(&options.title, marks, scale));
    };
    let of_marks = extent_of(&marks);
    let extent_at = |scale: Scale| {
        let beside = dimensions(scale).into_iter().flat_map(|mark| mark.figure.extremes());
        extent(beside.chain(of_marks))
    };
    let [low, high] = paper.room();
    let needed = |scale: Scale| {
        let [least, most] = extent_at(scale);
        (most - least) / scale.metres(1.0) + 10.0
    };
    let fits = |scale: Scale| needed(scale).cmple(high - low).all();
    let scale = options.scale.unwrap_or_else(|| Scale::largest(fits));
    if !fits(scale) {
        let DVec2 { x, y } = needed(scale).ceil();
        return Err(refusal(format!(
            "at {scale} the plan needs {x} × {y} mm, more than {paper} has"
        )));
    }
    let [least, most] = extent_at(scale);
    marks.extend(dimensions(scale));
    let shift = low.midpoint(high) * scale.metres(1.0) - least.midpoint(most);
    let marks = marks.iter().map(|mark| mark.transformed(DAffine2::from_translation(shift)));
    Ok(Page::on_paper(&options.title, marks.collect(), scale, paper))
}

/// Turns a text that would be read from above or from the left about its middle.
pub(crate) fn upright(mark: Mark) -> Mark {
    let Figure::Text(text) = &mark.figure else { return mark };
    let along = DVec2::from_angle(text.angle);
    if along.dot(DVec2::new(1.0, 1e-3)) >= 0.0 {
        return mark;
    }
    let turned = Text {
        position: text.position + along.perp() * text.height,
        angle: text.angle - PI.copysign(text.angle),
        alignment: -text.alignment,
        ..text.clone()
    };
    Mark { figure: Figure::Text(turned), ..mark }
}

/// The same picture for a screen at this scale: arcs and fill patterns become lines, and no text
/// is upside down.
pub fn simplified(marks: &[Mark], scale: Scale) -> Vec<Mark> {
    let simplify = |mark: &Mark| match &mark.figure {
        Figure::Arc(arc) => {
            let figure = Figure::Line(arc.points(scale.metres(CURVE_TOLERANCE)));
            vec![Mark { figure, ..mark.clone() }]
        }
        Figure::Text(_) => vec![upright(mark.clone())],
        _ => without_pattern(mark, scale),
    };
    marks.iter().flat_map(simplify).collect()
}

/// The lines of an area that is filled with lines; any other mark as it is.
pub(crate) fn without_pattern(mark: &Mark, scale: Scale) -> Vec<Mark> {
    let Figure::Area(corners, angles @ [_, ..]) = &mark.figure else { return vec![mark.clone()] };
    let pen = Pen { color: mark.pen.color, ..Pen::default() };
    let lines = angles.iter().flat_map(|angle| {
        // Slanted lines are that far apart along x.
        let share = if *angle == 0.0 { 1.0 } else { angle.sin().abs() };
        hatch::across(corners, *angle, share * scale.metres(FILL_SPACING * POINT))
    });
    let line = |ends: [DVec2; 2]| Figure::Line(ends.to_vec());
    lines.map(|ends| Mark { figure: line(ends), pen, layer: mark.layer.clone(), ..*mark }).collect()
}
