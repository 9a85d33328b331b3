//! Dimension lines, as classes and sheets both draw them.

use glam::{DAffine2, DVec2};

use crate::{Figure, Text};

/// The extension lines, the dimension line with its arrows, and the label of one distance.
///
/// The line lies `offset` to the left of the way between the two `ends`, which must differ. The
/// label reads along that way, and is `height` high.
pub fn dimension([from, to]: [DVec2; 2], offset: f64, label: &str, height: f64) -> Vec<Figure> {
    let (length, along) = (from.distance(to), (to - from).normalize_or(DVec2::X));
    let at = |x: f64, above: f64| DVec2::new(x, offset + above);
    // Arrows that have no room between the extension lines point at them from outside.
    let arrow = if length < 3.0 * height { -height } else { height };
    let mut figures = vec![
        Figure::Line(vec![at(arrow.min(0.0), 0.0), at(length - arrow.min(0.0), 0.0)]),
        Figure::Text(Text::new(label, at(length / 2.0, 0.4 * height), height, 0.0)),
    ];
    for (x, arrow) in [(0.0, arrow), (length, -arrow)] {
        let head = [at(x, 0.0), at(x + arrow, -0.15 * arrow), at(x + arrow, 0.15 * arrow)];
        figures.push(Figure::Line(vec![DVec2::X * x, at(x, (0.6 * height).copysign(offset))]));
        figures.push(Figure::Area(head.to_vec(), &[]));
    }
    let frame = DAffine2::from_cols(along, along.perp(), from);
    figures.iter().map(|figure| figure.transformed(frame)).collect()
}
