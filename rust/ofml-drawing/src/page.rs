//! Marks on paper.

use glam::DVec2;
use ofml_scene::{Code, Diagnostic, Figure, Location, Mark, excerpt};

use crate::write::MAX_TEXT;
use crate::{Paper, Scale, sheet, write};

/// The white space around a page without a frame, in millimetres.
const MARGIN: f64 = 5.0;

/// What goes into a file. All of it is in metres of the model, the frame too.
#[derive(Clone, Debug)]
pub struct Page {
    /// Its name.
    pub title: String,
    /// What it shows.
    pub marks: Vec<Mark>,
    /// What it is printed at.
    pub scale: Scale,
    /// The paper's lower left and upper right corner.
    pub corners: [DVec2; 2],
}

/// Two corners of the rectangle around some points; around none, the origin.
pub(crate) fn extent(points: impl Iterator<Item = DVec2>) -> [DVec2; 2] {
    let each = points.map(|point| [point; 2]);
    each.reduce(|[a, b], [c, d]| [a.min(c), b.max(d)]).unwrap_or_default()
}

/// Two corners of the rectangle around the visible marks.
pub(crate) fn extent_of(marks: &[Mark]) -> [DVec2; 2] {
    extent(marks.iter().filter(|mark| mark.visible).flat_map(|mark| mark.figure.extremes()))
}

impl Page {
    /// A page that is just large enough.
    pub(crate) fn around(title: &str, marks: Vec<Mark>, scale: Scale) -> Self {
        let ([low, high], margin) = (extent_of(&marks), scale.metres(MARGIN));
        Self { title: title.to_owned(), marks, scale, corners: [low - margin, high + margin] }
    }

    /// A framed sheet with its lower left corner at the origin.
    pub(crate) fn on_paper(title: &str, mut marks: Vec<Mark>, scale: Scale, paper: Paper) -> Self {
        marks.extend(sheet::frame(title, scale, paper));
        let corners = [DVec2::ZERO, paper.size() * scale.metres(1.0)];
        Self { title: title.to_owned(), marks, scale, corners }
    }

    /// Its width and height in millimetres.
    pub fn size(&self) -> DVec2 {
        (self.corners[1] - self.corners[0]) / self.scale.metres(1.0)
    }

    /// An SVG document that prints at the page's scale, with a group for each layer.
    pub fn svg(&self) -> String {
        write::Svg(self).to_string()
    }

    /// A DXF document in metres, at the model's true size.
    pub fn dxf(&self) -> String {
        write::dxf(self)
    }

    /// A warning for each text that is too long for DXF.
    pub fn dxf_faults(&self) -> impl Iterator<Item = Diagnostic> {
        self.marks.iter().filter(|mark| mark.exported).filter_map(|mark| {
            let Figure::Text(text) = &mark.figure else { return None };
            text.text.chars().nth(MAX_TEXT)?;
            let message =
                format!("DXF cuts {} off after {MAX_TEXT} characters", excerpt(&text.text));
            Some(Location::default().warning(Code::Limit, message))
        })
    }
}
