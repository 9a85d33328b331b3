//! The frame and the title block of a sheet. Lengths here are millimetres of paper.

use glam::{DAffine2, DVec2};
use ofml_scene::{Figure, Mark, Text};

use super::{Paper, Scale, THICK, THIN, lettering, on_sheet};

/// The frame's lower left corner. The wide margin is for filing.
const CORNER: DVec2 = DVec2::new(20.0, 10.0);

const MARGIN: f64 = 10.0;
const BLOCK_HEIGHT: f64 = 14.0;

impl Paper {
    /// Two corners of the room within the frame and above the title block.
    pub(crate) fn room(self) -> [DVec2; 2] {
        [CORNER + DVec2::Y * BLOCK_HEIGHT, self.size() - MARGIN]
    }
}

/// The marks of an empty sheet whose lower left corner is at the origin.
pub(crate) fn frame(title: &str, scale: Scale, paper: Paper) -> Vec<Mark> {
    let rectangle = |from, to, pen| on_sheet(Figure::closed(Figure::corners(from, to)), pen);
    let mut marks = vec![rectangle(CORNER, paper.size() - MARGIN, THICK)];
    let fields = [
        ("Title", title.to_owned(), 110.0),
        ("Scale", scale.to_string(), 30.0),
        ("Unit", "mm".to_owned(), 20.0),
        ("Sheet", paper.to_string(), 20.0),
    ];
    let mut corner = CORNER.with_x(paper.size().x - MARGIN);
    for (name, value, width) in fields.into_iter().rev() {
        corner.x -= width;
        let fitting = (width - 4.0) / Text::new(&value, corner, 1.0, -1.0).width();
        marks.extend([
            rectangle(corner, corner + DVec2::new(width, BLOCK_HEIGHT), THIN),
            lettering(name, corner + DVec2::new(2.0, 10.5), 1.8, -1.0),
            lettering(&value, corner + DVec2::new(2.0, 3.0), fitting.min(3.5), -1.0),
        ]);
    }
    let into_model = DAffine2::from_scale(DVec2::splat(scale.metres(1.0)));
    marks.iter().map(|mark| mark.transformed(into_model)).collect()
}
