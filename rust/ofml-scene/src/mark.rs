//! What 2D symbols and drawings are made of.
//!
//! x points right and y up. Places are in metres; pens are in points of 1/72 inch on paper, or
//! pixels on a screen, and so do not grow with the scale.

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::{DAffine2, DVec2, Vec3};

/// The most straight pieces that stand for one arc.
const MAX_CHORDS: f64 = 4096.0;

/// A figure, and how it is drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    /// What is drawn.
    pub figure: Figure,
    /// What it is drawn with.
    pub pen: Pen,
    /// Its layer.
    pub layer: Option<Arc<str>>,
    /// Whether its layer is shown unless the user says otherwise.
    pub visible: bool,
    /// Whether it goes into files, and not only on to the screen.
    pub exported: bool,
}

/// A 2D primitive.
#[derive(Clone, Debug, PartialEq)]
pub enum Figure {
    /// Straight pieces from point to point. A closed line repeats its first point.
    Line(Vec<DVec2>),
    /// A circle, an ellipse or a part of one.
    Arc(Ellipse),
    /// A convex polygon, filled with lines at these angles, or solid if there are none.
    Area(Vec<DVec2>, &'static [f64]),
    /// A dot with this diameter, in points.
    Dot(DVec2, f64),
    /// One line of text.
    Text(Text),
}

/// An arc of the unit circle, counter-clockwise, in another frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipse {
    /// From the unit circle's frame.
    pub frame: DAffine2,
    /// The angle of its start.
    pub start: f64,
    /// The angle that it spans, above 0 and at most a full turn.
    pub sweep: f64,
}

/// Lettering. It is never mirrored or slanted.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    /// What it says.
    pub text: Arc<str>,
    /// The reference point, on the base line.
    pub position: DVec2,
    /// The direction of the base line.
    pub angle: f64,
    /// The height of a capital letter.
    pub height: f64,
    /// How much wider than normal the letters are.
    pub aspect: f64,
    /// The reference point's place: -1 at the start, 0 in the middle and 1 at the end.
    pub alignment: f64,
}

/// Colour, width and pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    /// sRGB.
    pub color: Vec3,
    /// In points.
    pub width: f64,
    /// The kind of dashes.
    pub pattern: Pattern,
    /// The length of a dash or a gap, in points.
    pub dash: f64,
}

/// The line styles that ODB, EGM and classes share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// No gaps.
    Solid,
    /// Dashes, each followed by this many dots.
    Dashed(u8),
    /// Only dots.
    Dotted,
}

impl Pattern {
    /// The pattern of a number in ODB and EGM. The default, -1, is solid.
    pub fn numbered(number: i64) -> Option<Self> {
        match number {
            -1 | 0 => Some(Self::Solid),
            1 => Some(Self::Dashed(0)),
            2 => Some(Self::Dotted),
            3..=5 => Some(Self::Dashed(number as u8 - 2)),
            _ => None,
        }
    }
}

impl Default for Pen {
    fn default() -> Self {
        Self { color: Vec3::ZERO, width: 1.0, pattern: Pattern::Solid, dash: 4.0 }
    }
}

impl Pen {
    /// The lengths, in points, of each stroke and the gap after it. A dot has the length 0.
    pub fn dashes(&self) -> Vec<[f64; 2]> {
        let (dash, dot) = ([self.dash; 2], [0.0, self.dash]);
        match self.pattern {
            Pattern::Solid => Vec::new(),
            Pattern::Dashed(dots) => [vec![dash], vec![dot; dots.into()]].concat(),
            Pattern::Dotted => vec![dot],
        }
    }
}

impl Mark {
    /// A visible mark on no layer.
    pub fn new(figure: Figure, pen: Pen) -> Self {
        Self { figure, pen, layer: None, visible: true, exported: true }
    }

    /// The same in another frame.
    pub fn transformed(&self, frame: DAffine2) -> Self {
        Self { figure: self.figure.transformed(frame), layer: self.layer.clone(), ..*self }
    }
}

impl Figure {
    /// The closed line through these corners.
    pub fn closed(mut corners: Vec<DVec2>) -> Self {
        corners.extend(corners.first().copied());
        Self::Line(corners)
    }

    /// The corners of the rectangle between two opposite ones.
    pub fn corners(from: DVec2, to: DVec2) -> Vec<DVec2> {
        vec![from, from.with_x(to.x), to, from.with_y(to.y)]
    }

    /// The same in another frame.
    pub fn transformed(&self, frame: DAffine2) -> Self {
        let all = |points: &[DVec2]| points.iter().map(|p| frame.transform_point2(*p)).collect();
        match self {
            Self::Line(points) => Self::Line(all(points)),
            Self::Arc(arc) => Self::Arc(Ellipse { frame: frame * arc.frame, ..*arc }),
            Self::Area(corners, lines) => Self::Area(all(corners), lines),
            Self::Dot(centre, size) => Self::Dot(frame.transform_point2(*centre), *size),
            Self::Text(text) => Self::Text(text.transformed(frame)),
        }
    }

    /// Whether all its coordinates and sizes are finite and at most `reach`.
    pub fn is_within(&self, reach: f64) -> bool {
        let is_near = |point: &DVec2| point.abs().cmple(DVec2::splat(reach)).all();
        match self {
            Self::Line(points) | Self::Area(points, _) => points.iter().all(is_near),
            Self::Arc(arc) => is_near(&arc.frame.translation) && arc.reach() <= reach,
            Self::Dot(centre, _) => is_near(centre),
            Self::Text(text) => text.corners().iter().all(is_near),
        }
    }

    /// Points that span it. Those of a text are an estimate.
    pub fn extremes(&self) -> Vec<DVec2> {
        match self {
            Self::Line(points) | Self::Area(points, _) => points.clone(),
            Self::Arc(arc) => arc.points(1e-4 * arc.reach()),
            Self::Dot(centre, _) => vec![*centre],
            Self::Text(text) => text.corners(),
        }
    }
}

impl Ellipse {
    /// A whole ellipse with these radii, turned about its centre.
    pub fn new(centre: DVec2, radii: DVec2, angle: f64) -> Self {
        let frame = DAffine2::from_scale_angle_translation(radii, angle, centre);
        Self { frame, start: 0.0, sweep: TAU }
    }

    /// The part from one angle counter-clockwise to another. Equal directions give all of it.
    pub fn between(self, start: f64, end: f64) -> Self {
        let sweep = (end - start).rem_euclid(TAU);
        Self { start, sweep: if sweep < 1e-9 { TAU } else { sweep }, ..self }
    }

    /// Whether it ends where it starts.
    pub fn is_whole(&self) -> bool {
        self.sweep > TAU - 1e-9
    }

    /// The point at an angle of the unit circle.
    pub fn at(&self, angle: f64) -> DVec2 {
        self.frame.transform_point2(DVec2::from_angle(angle))
    }

    /// No point of it is further from its centre.
    pub fn reach(&self) -> f64 {
        self.frame.x_axis.length().hypot(self.frame.y_axis.length())
    }

    /// A line that strays from it by at most `tolerance`.
    pub fn points(&self, tolerance: f64) -> Vec<DVec2> {
        let step = (8.0 * tolerance / self.reach()).sqrt().min(TAU / 16.0);
        let chords = ((self.sweep / step).ceil().min(MAX_CHORDS) as usize).next_multiple_of(4);
        let at = |index| self.at(self.start + self.sweep * index as f64 / chords as f64);
        let end = if self.is_whole() { 0 } else { chords };
        (0..chords).chain([end]).map(at).collect()
    }
}

impl Text {
    /// The average width of a letter, as a share of the height.
    pub const ADVANCE: f64 = 0.78;

    /// Level lettering of normal width.
    pub fn new(text: &str, position: DVec2, height: f64, alignment: f64) -> Self {
        Self { text: text.into(), position, angle: 0.0, height, aspect: 1.0, alignment }
    }

    /// An estimate, because the font is the viewer's.
    pub fn width(&self) -> f64 {
        self.text.chars().count() as f64 * Self::ADVANCE * self.height * self.aspect
    }

    /// The box around its capital letters, from the start of the base line.
    pub fn corners(&self) -> Vec<DVec2> {
        let start = DVec2::X * -(self.alignment + 1.0) * self.width() / 2.0;
        let corners = Figure::corners(start, start + DVec2::new(self.width(), self.height));
        let along = DVec2::from_angle(self.angle);
        corners.into_iter().map(|corner| self.position + along.rotate(corner)).collect()
    }

    /// In a mirror it takes up the mirrored room, but stays legible.
    fn transformed(&self, frame: DAffine2) -> Self {
        let along = frame.transform_vector2(DVec2::from_angle(self.angle));
        let area = frame.matrix2.determinant();
        let taller = area.abs() / along.length();
        Self {
            text: self.text.clone(),
            position: frame.transform_point2(self.position),
            angle: (along * area.signum()).to_angle(),
            height: self.height * taller,
            aspect: self.aspect * along.length() / taller,
            alignment: self.alignment * area.signum(),
        }
    }
}
