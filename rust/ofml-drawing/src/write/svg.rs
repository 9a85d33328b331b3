//! SVG 1.1. One unit is a millimetre of paper.

use std::fmt::{self, Display, Formatter, Write};

use glam::DVec2;
use ofml_scene::{Ellipse, Figure, Mark, Pen, Text};

use super::{Principal, Short, anchor, bytes, layers, legible};
use crate::Page;
use crate::sheet::POINT;

/// The height of a capital letter, as a share of the font's size.
const CAPITAL: f64 = 0.72;

pub(crate) struct Svg<'a>(pub &'a Page);

/// Text that stays text, in an element and in an attribute.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        legible(self.0).try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            _ => f.write_char(character),
        })
    }
}

fn short(number: f64) -> Short {
    Short(number, 3)
}

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [width, height] = self.0.size().to_array().map(short);
        writeln!(f, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" "#)?;
        write!(f, r#"xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" "#)?;
        write!(f, r#"width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" "#)?;
        write!(f, r#"data-scale="{}" fill="none" font-family="sans-serif" "#, self.0.scale)?;
        writeln!(f, r#"stroke-linecap="round" stroke-linejoin="round">"#)?;
        writeln!(f, "<title>{}</title>", Escaped(&self.0.title))?;
        for (name, marks) in layers(self.0) {
            let is_shown = marks.iter().any(|mark| mark.visible);
            let display = if is_shown { "" } else { r#" style="display:none""# };
            let name = Escaped(name);
            writeln!(f, r#"<g inkscape:groupmode="layer" inkscape:label="{name}"{display}>"#)?;
            for alike in marks.chunk_by(|one, other| one.pen == other.pen) {
                open_group(f, &alike[0].pen)?;
                alike.iter().try_for_each(|mark| self.mark(f, mark))?;
                writeln!(f, "</g>")?;
            }
            writeln!(f, "</g>")?;
        }
        writeln!(f, "</svg>")
    }
}

fn open_group(f: &mut Formatter<'_>, pen: &Pen) -> fmt::Result {
    let (color, width) = (bytes(pen.color), short(pen.width * POINT));
    write!(f, r##"<g stroke="#{color:06x}" stroke-width="{width}""##)?;
    let dashes = pen.dashes().into_iter().flatten().map(|own| short(own * POINT).to_string());
    match dashes.collect::<Vec<_>>().join(" ") {
        dashes if dashes.is_empty() => writeln!(f, ">"),
        dashes => writeln!(f, r#" stroke-dasharray="{dashes}">"#),
    }
}

impl Svg<'_> {
    fn length(&self, metres: f64) -> Short {
        short(metres / self.0.scale.metres(1.0))
    }

    /// On paper y runs downwards.
    fn place(&self, point: DVec2) -> [Short; 2] {
        let [low, high] = self.0.corners;
        [self.length(point.x - low.x), self.length(high.y - point.y)]
    }

    fn points(&self, points: &[DVec2]) -> impl Display {
        fmt::from_fn(move |f| {
            for (index, point) in points.iter().enumerate() {
                let [x, y] = self.place(*point);
                f.write_str(if index == 0 { "" } else { " " })?;
                x.fmt(f)?;
                f.write_char(',')?;
                y.fmt(f)?;
            }
            Ok(())
        })
    }

    fn mark(&self, f: &mut Formatter<'_>, mark: &Mark) -> fmt::Result {
        let filled = format_args!(r##"fill="#{:06x}" stroke="none""##, bytes(mark.pen.color));
        match &mark.figure {
            Figure::Line(points) => writeln!(f, r#"<polyline points="{}"/>"#, self.points(points)),
            Figure::Arc(arc) => self.arc(f, arc),
            Figure::Area(corners, _) => {
                writeln!(f, r#"<polygon points="{}" {filled}/>"#, self.points(corners))
            }
            Figure::Dot(centre, size) => {
                let ([x, y], radius) = (self.place(*centre), short(size * POINT / 2.0));
                writeln!(f, r#"<circle cx="{x}" cy="{y}" r="{radius}" {filled}/>"#)
            }
            Figure::Text(text) => self.text(f, text, filled),
        }
    }

    /// In four quarters, because the ends of a longer arc say too little about its centre.
    fn arc(&self, f: &mut Formatter<'_>, arc: &Ellipse) -> fmt::Result {
        let Principal { major, ratio, .. } = arc.into();
        let [long, brief] = [1.0, ratio].map(|share| self.length(share * major.length()));
        let turn = short(-major.to_angle().to_degrees());
        let sense = u8::from(arc.frame.matrix2.determinant() < 0.0);
        let at = |quarter: u8| self.place(arc.at(arc.start + arc.sweep * f64::from(quarter) / 4.0));
        let [x, y] = at(0);
        write!(f, r#"<path d="M{x},{y}"#)?;
        for [x, y] in (1..=4).map(at) {
            write!(f, " A{long},{brief} {turn} 0 {sense} {x},{y}")?;
        }
        writeln!(f, r#""/>"#)
    }

    fn text(&self, f: &mut Formatter<'_>, text: &Text, filled: impl Display) -> fmt::Result {
        let (anchor, position) = anchor(text);
        let ([x, y], anchor) = (self.place(position), ["start", "middle", "end"][anchor]);
        let (turn, aspect) = (short(-text.angle.to_degrees()), short(text.aspect));
        write!(f, r#"<text transform="translate({x} {y}) rotate({turn}) scale({aspect} 1)" "#)?;
        write!(f, r#"font-size="{}" text-anchor="{anchor}" "#, self.length(text.height / CAPITAL))?;
        writeln!(f, r#"{filled} xml:space="preserve">{}</text>"#, Escaped(&text.text))
    }
}
