//! Marks as the entities of a DXF document.

use std::f64::consts::TAU;

use glam::DVec2;
use ofml_scene::{Ellipse, Figure, Mark, Text};

use super::dxf::{Groups, MODEL_SPACE, line_type};
use super::{Principal, anchor, bytes, legible};
use crate::Scale;
use crate::sheet::POINT;

/// The only widths that DXF has, in hundredths of a millimetre.
const WEIGHTS: [u8; 23] = [
    5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211,
];

/// The most characters of a text.
pub(crate) const MAX_TEXT: usize = 2048;

/// One mark on its way into a document.
struct Entity<'a> {
    out: &'a mut Groups,
    mark: &'a Mark,
    layer: &'a str,
}

impl Groups {
    pub(super) fn mark(&mut self, mark: &Mark, layer: &str, scale: Scale) {
        let mut entity = Entity { out: self, mark, layer };
        match &mark.figure {
            Figure::Line(points) => entity.line(points),
            Figure::Arc(arc) => entity.arc(arc),
            Figure::Area(corners, _) => entity.area(corners),
            Figure::Dot(centre, size) if *size <= 1.0 => {
                entity.start("POINT", "AcDbPoint").point(10, *centre).put(30, 0);
            }
            Figure::Dot(centre, size) => {
                let radius = scale.metres(size * POINT / 2.0);
                entity
                    .area(&Ellipse::new(*centre, DVec2::splat(radius), 0.0).points(radius / 50.0));
            }
            Figure::Text(text) => entity.text(text),
        }
    }
}

impl Entity<'_> {
    /// Black is left to the layer, so that it shows on a dark background too.
    fn start(&mut self, kind: &str, class: &str) -> &mut Groups {
        let pen = &self.mark.pen;
        let wanted = (pen.width * POINT * 100.0).round() as u8;
        let weight = WEIGHTS.into_iter().min_by_key(|weight| weight.abs_diff(wanted));
        self.out.entity(kind, MODEL_SPACE, self.layer).put(6, line_type(pen));
        if bytes(pen.color) != 0 {
            self.out.put(420, bytes(pen.color));
        }
        self.out.put(370, weight.unwrap_or_default()).put(100, class)
    }

    fn line(&mut self, points: &[DVec2]) {
        const CLOSED: u8 = 1;
        const DASHES_RUN_ON: u8 = 128;
        let (points, flags) = match points {
            [] | [_] => return,
            [from, to] => {
                let out = self.start("LINE", "AcDbLine");
                out.point(10, *from).put(30, 0).point(11, *to).put(31, 0);
                return;
            }
            [open @ .., last] if last.abs_diff_eq(open[0], 1e-9) => (open, DASHES_RUN_ON | CLOSED),
            _ => (points, DASHES_RUN_ON),
        };
        let out = self.start("LWPOLYLINE", "AcDbPolyline").put(90, points.len()).put(70, flags);
        points.iter().fold(out, |out, point| out.point(10, *point));
    }

    fn arc(&mut self, arc: &Ellipse) {
        let Principal { centre, major, ratio, start } = arc.into();
        let ends = |start: f64| [start, start + arc.sweep].map(|angle| angle.rem_euclid(TAU));
        if ratio < 1.0 - 1e-9 {
            let [start, end] = if arc.is_whole() { [0.0, TAU] } else { ends(start) };
            let out = self.start("ELLIPSE", "AcDbEllipse").point(10, centre).put(30, 0);
            out.point(11, major).put(31, 0).number(40, ratio).put(41, start).put(42, end);
            return;
        }
        let out = self.start(if arc.is_whole() { "CIRCLE" } else { "ARC" }, "AcDbCircle");
        out.point(10, centre).put(30, 0).number(40, major.length());
        if !arc.is_whole() {
            let [start, end] = ends(start + major.to_angle()).map(f64::to_degrees);
            out.put(100, "AcDbArc").number(50, start).number(51, end);
        }
    }

    fn area(&mut self, corners: &[DVec2]) {
        let out = self.start("HATCH", "AcDbHatch").point(10, DVec2::ZERO).put(30, 0);
        out.point(210, DVec2::ZERO).put(230, 1).put(2, "SOLID").put(70, 1).put(71, 0);
        // One outer boundary, which is a closed polyline without arcs.
        out.put(91, 1).put(92, 3).put(72, 0).put(73, 1).put(93, corners.len());
        let out = corners.iter().fold(out, |out, corner| out.point(10, *corner));
        out.put(97, 0).put(75, 0).put(76, 1).put(98, 0);
    }

    fn text(&mut self, text: &Text) {
        let (anchor, position) = anchor(text);
        let out = self.start("TEXT", "AcDbText").point(10, text.corners()[0]).put(30, 0);
        out.number(40, text.height).put(1, escaped(&text.text));
        out.number(50, text.angle.to_degrees()).number(41, text.aspect.clamp(0.01, 100.0));
        out.put(72, anchor).point(11, position).put(31, 0).put(100, "AcDbText");
    }
}

/// Keeps a reader from taking text for a field (`%<`), a special character (`%%c`, `\U+`) or a
/// control character (`^J`).
fn escaped(text: &str) -> String {
    let mut text: String = legible(text).take(MAX_TEXT).collect();
    if text.contains("%%") || text.contains("%<") {
        text = text.replace('%', "%%%");
    }
    let codes = ["U+", "u+", "M+", "m+"];
    let defuse =
        |text: String, code: &str| text.replace(&format!("\\{code}"), &format!("\\\u{200b}{code}"));
    codes.into_iter().fold(text, defuse).replace('^', "^ ")
}
