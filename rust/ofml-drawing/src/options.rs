//! What a drawing shows.

use std::f64::consts::PI;

use glam::DVec3;
use ofml_mesh::Resolution;
use ofml_scene::limits::MAX_REACH;
use ofml_scene::{Bounds, Code, Diagnostic, Location};

use crate::sheet::Layout;
use crate::{Explosion, Paper, Placed, Projection, Scale, Section, View, body};

/// How far a curve may stray on the sheet, in millimetres.
pub(crate) const CURVE_TOLERANCE: f64 = 0.05;

/// The most views of one drawing.
const MAX_VIEWS: usize = 12;

/// The most section planes of one drawing.
const MAX_SECTIONS: usize = 12;

/// Everything that a drawing depends on, beside its bodies.
#[derive(Clone, Debug, PartialEq)]
pub struct DrawOptions {
    /// The name on the sheet.
    pub title: String,
    /// The views; at least one.
    pub views: Vec<View>,
    /// What becomes of hidden lines.
    pub hidden: HiddenLines,
    /// Each removes one side of its plane, in all views.
    pub sections: Vec<Section>,
    /// A stack of contour lines.
    pub contours: Option<Contours>,
    /// How far the bodies are pulled apart.
    pub explosion: Explosion,
    /// Whether the overall width, height and depth are written beside each view.
    pub dimensions: bool,
    /// The sheet, with frame and title block. Without one the page is as large as the views.
    pub paper: Option<Paper>,
    /// Without one, the largest standard scale at which the views fit the sheet, or else A3.
    pub scale: Option<Scale>,
}

/// What becomes of hidden lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum HiddenLines {
    /// They are thin and dashed.
    #[default]
    Dashed,
    /// They are left out, and not measured.
    Omitted,
    /// They are drawn as visible ones are.
    Drawn,
}

/// The lines in which parallel planes meet the bodies. One plane passes through the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contours {
    /// The planes' normal. It may have any length.
    pub normal: DVec3,
    /// The distance from one plane to the next.
    pub step: f64,
}

impl Default for DrawOptions {
    fn default() -> Self {
        Self {
            title: String::new(),
            views: vec![View::ISO],
            hidden: HiddenLines::default(),
            sections: Vec::new(),
            contours: None,
            explosion: Explosion::default(),
            dimensions: false,
            paper: None,
            scale: None,
        }
    }
}

pub(crate) fn refusal(message: impl Into<String>) -> Diagnostic {
    Location::default().error(Code::BadParameter, message)
}

impl DrawOptions {
    /// The lowest resolution at which the curves of these bodies stay within 0.05 mm on the sheet.
    /// How finely the bodies themselves are meshed does not matter.
    pub fn resolution(&self, bodies: &[Placed]) -> Result<Resolution, Diagnostic> {
        let boxes = body::boxes(bodies);
        let layout = self.layout(bodies, &boxes)?;
        let largest = boxes.iter().flatten().map(|own| own.size().length()).fold(0.0, f64::max);
        let depth = body::around(&boxes).map_or(0.0, |all| all.size().length() / 2.0);
        let enlargement = self.views.iter().map(|view| match view.projection {
            Projection::Parallel => 1.0,
            Projection::Oblique(recess) => recess.extend(1.0).length(),
            Projection::Central(distance) => distance / (distance - depth).max(distance / 100.0),
        });
        // A doubly curved face strays along both of its directions.
        let allowed = layout.scale.metres(CURVE_TOLERANCE / 2.0) / enlargement.fold(1.0, f64::max);
        let is_fine = |resolution: &Resolution| {
            let mut radii = (0..40).map(|step| largest / 2.0 * 0.8f64.powi(step));
            radii.all(|r| r * (1.0 - (PI / resolution.segments(r) as f64).cos()) <= allowed)
        };
        let mut steps = (0..=10).map(|step| Resolution::new(f64::from(step) / 10.0));
        Ok(steps.find(is_fine).unwrap_or(Resolution::new(1.0)))
    }

    /// Checks the options and the bodies, and places the views of the exploded bodies.
    pub(crate) fn layout(
        &self,
        bodies: &[Placed],
        boxes: &[Option<Bounds>],
    ) -> Result<Layout, Diagnostic> {
        let is_near = |own: &Bounds| own.min.abs().max(own.max.abs()).max_element() <= MAX_REACH;
        let is_sound =
            |own: &Placed| own.transform.is_finite() && own.transform.inverse().is_finite();
        if !(1..=MAX_VIEWS).contains(&self.views.len()) {
            return Err(refusal(format!("a drawing has from 1 to {MAX_VIEWS} views")));
        } else if self.sections.len() > MAX_SECTIONS {
            return Err(refusal(format!("a drawing has at most {MAX_SECTIONS} sections")));
        } else if !bodies.iter().all(is_sound) || !boxes.iter().flatten().all(is_near) {
            return Err(refusal("the transform of a body is flat or too large"));
        }
        let moved = boxes.iter().zip(self.explosion.shifts(boxes)).filter_map(|(own, shift)| {
            own.map(|own| Bounds { min: own.min + shift, max: own.max + shift })
        });
        Layout::new(&moved.collect::<Vec<_>>(), self).map_err(refusal)
    }
}
