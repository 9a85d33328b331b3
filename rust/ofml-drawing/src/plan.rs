//! Floor plans: symbols at their places, and the outline of what has none.

use glam::{DAffine2, DAffine3, DVec2, DVec3};
use ofml_scene::{Diagnostic, Figure, Mark, Pen};

use crate::options::{CURVE_TOLERANCE, refusal};
use crate::page::extent_of;
use crate::sheet::{POINT, THIN};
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

/// A page with the plans of several things, each with the transform that places it in space.
///
/// Without paper the plan keeps its coordinates, and the scale is 1:50 unless one is given. On
/// paper it is centred, at the largest standard scale that fits unless one is given.
pub fn plan_page<'a>(
    title: &str,
    plans: impl IntoIterator<Item = (&'a [Mark], DAffine3)>,
    scale: Option<Scale>,
    paper: Option<Paper>,
) -> Result<Page, Diagnostic> {
    let placed = plans.into_iter().flat_map(|(marks, transform)| {
        let plane = on_floor(transform * ofml_scene::Symbol::FLOOR);
        let exported = marks.iter().filter(|mark| mark.exported);
        exported.filter_map(move |mark| Some(mark.transformed(plane?)))
    });
    let marks: Vec<Mark> = placed.collect();
    let Some(paper) = paper else {
        return Ok(Page::around(title, marks, scale.unwrap_or(Scale::PLAN)));
    };
    let ([least, most], [low, high]) = (extent_of(&marks), paper.room());
    let needed = |scale: Scale| (most - least) / scale.metres(1.0) + 10.0;
    let fits = |scale: Scale| needed(scale).cmple(high - low).all();
    let scale = scale.unwrap_or_else(|| Scale::largest(fits));
    if !fits(scale) {
        let DVec2 { x, y } = needed(scale).ceil();
        return Err(refusal(format!(
            "at {scale} the plan needs {x} × {y} mm, more than {paper} has"
        )));
    }
    let shift = low.midpoint(high) * scale.metres(1.0) - least.midpoint(most);
    let marks = marks.iter().map(|mark| mark.transformed(DAffine2::from_translation(shift)));
    Ok(Page::on_paper(title, marks.collect(), scale, paper))
}

/// The same picture for this scale without arcs and fill patterns, which become lines.
pub fn simplified(marks: &[Mark], scale: Scale) -> Vec<Mark> {
    let simplify = |mark: &Mark| match &mark.figure {
        Figure::Arc(arc) => {
            let figure = Figure::Line(arc.points(scale.metres(CURVE_TOLERANCE)));
            vec![Mark { figure, ..mark.clone() }]
        }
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
