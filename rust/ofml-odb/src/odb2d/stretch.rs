//! Section 2.7.6, read as for solids: the side that the normal points to moves, and a negative
//! length removes a strip of that width from that side.

use glam::{DAffine2, DVec2};
use ofml_scene::Figure;

/// How far the chords of an arc that is cut may stray: 0.05 mm at a scale of 5:1.
const CHORDS: f64 = 1e-5;

/// A point that is nearer to the line lies on it, and stays.
const ON_LINE: f64 = 1e-9;

pub(super) struct Stretch {
    pub length: f64,
    /// Of length 1.
    pub normal: DVec2,
    pub distance: f64,
}

impl Stretch {
    pub fn apply(&self, figure: &Figure) -> Figure {
        let moved =
            |anchor: DVec2| figure.transformed(DAffine2::from_translation(self.shift(anchor)));
        match figure {
            Figure::Line(points) => Figure::Line(self.line(points)),
            Figure::Arc(arc) => {
                let points = arc.points(CHORDS);
                match points.iter().all(|point| self.shift(*point) == self.shift(points[0])) {
                    true => moved(points[0]),
                    false => Figure::Line(self.line(&points)),
                }
            }
            Figure::Area(corners, lines) => {
                let mut corners = self.line(&[corners, &corners[..1]].concat());
                corners.pop();
                Figure::Area(corners, lines)
            }
            Figure::Dot(centre, _) => moved(*centre),
            Figure::Text(text) => moved(text.position),
        }
    }

    fn height(&self, point: DVec2) -> f64 {
        point.dot(self.normal) - self.distance
    }

    fn shift(&self, point: DVec2) -> DVec2 {
        match self.height(point) {
            height if height > ON_LINE => self.normal * self.length.max(-height),
            _ => DVec2::ZERO,
        }
    }

    /// Where a line crosses, it gets both ends of the inserted piece, or of the removed one.
    fn line(&self, points: &[DVec2]) -> Vec<DVec2> {
        let mut line = Vec::from_iter(points.first().map(|first| *first + self.shift(*first)));
        for ends in points.windows(2) {
            let (start, end) = (self.height(ends[0]), self.height(ends[1]));
            let mut cuts = [(0.0, 0.0), ((-self.length).max(0.0), self.length)];
            if start > end {
                cuts.reverse();
            }
            for (height, shift) in cuts {
                if (start > height + ON_LINE) != (end > height + ON_LINE) {
                    let share = ((height - start) / (end - start)).clamp(0.0, 1.0);
                    line.push(ends[0].lerp(ends[1], share) + self.normal * shift);
                }
            }
            line.push(ends[1] + self.shift(ends[1]));
        }
        line
    }
}
