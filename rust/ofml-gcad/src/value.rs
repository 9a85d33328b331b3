//! What a word of a statement stands for, and the names of objects.

use std::fmt;
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};

use crate::drawing::{Color, Drawing};
use crate::geometry::{Conic, Curve, Figure, Form, Frame, Line};

/// The letters that objects are named with.
const LETTERS: &[u8] = b"ABCDIJLMNPRSTUV";

/// Such as `P20`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name {
    /// In upper case.
    pub letter: char,
    pub number: u32,
}

impl Name {
    pub fn parse(word: &str) -> Option<Self> {
        let (letter, digits) = (Self::letter(word.get(..1)?)?, &word[1..]);
        let number = digits.parse().ok().filter(|_| !digits.starts_with('+'))?;
        Some(Self { letter, number })
    }

    /// The kind of object that a word of one letter stands for.
    pub fn letter(word: &str) -> Option<char> {
        let [letter] = word.as_bytes() else { return None };
        let letter = letter.to_ascii_uppercase();
        LETTERS.contains(&letter).then_some(letter.into())
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.letter, self.number)
    }
}

/// The ways to choose one of several things by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pick {
    /// A solution; also a segment or a point, in older models.
    Mod,
    /// A segment.
    Seg,
    /// An end, a middle, a centre or a focus.
    Pts,
    /// A corner or a control point.
    Pti,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Number(f64),
    /// `ANG(...)`, in radians.
    Angle(f64),
    /// `X(...)`, `Y(...)` or `Z(...)`, with the index of the axis.
    Offset(usize, f64),
    /// Counted from 0.
    Choice(Pick, usize),
    Keyword(&'static str),
    Text(Arc<str>),
    /// An image file's path, and its size in pixels.
    Image(Arc<str>, DVec2),
    Point(DVec3),
    Vector(DVec3),
    Straight(Line),
    Circle(Conic),
    /// Any other curve.
    Curved(Curve),
    Plane(Frame),
    Motion(DAffine3),
    /// A surface or a body.
    Shape(Figure),
    /// With its own colour, and the path of its image.
    Note(Figure, Option<Color>, Option<Arc<str>>),
    Model(Arc<Drawing>, DAffine3),
    /// The number of a joint, which means something only with the model that exports it.
    Joint(u32),
    /// No member is a group itself.
    Group(Arc<[Value]>),
}

impl From<Curve> for Value {
    fn from(curve: Curve) -> Self {
        match curve {
            Curve::Line(line) => Self::Straight(line),
            Curve::Conic(conic) if conic.is_circle() => Self::Circle(conic),
            other => Self::Curved(other),
        }
    }
}

impl Value {
    pub fn curve(&self) -> Option<Curve> {
        match self {
            Self::Straight(line) => Some(Curve::Line(*line)),
            Self::Circle(circle) => Some(Curve::Conic(*circle)),
            Self::Curved(curve) => Some(curve.clone()),
            _ => None,
        }
    }

    /// A circle or an ellipse.
    pub fn conic(&self) -> Option<Conic> {
        match self {
            Self::Circle(conic) | Self::Curved(Curve::Conic(conic)) => Some(*conic),
            _ => None,
        }
    }

    /// As arithmetic takes it, with angles in degrees.
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) | Self::Offset(_, number) => Some(*number),
            Self::Angle(angle) => Some(angle.to_degrees()),
            _ => None,
        }
    }

    /// In radians; a plain number is in degrees.
    pub fn angle(&self) -> Option<f64> {
        self.number().map(f64::to_radians)
    }

    /// A group's members; else itself.
    pub fn members(&self) -> &[Self] {
        if let Self::Group(members) = self { members } else { std::slice::from_ref(self) }
    }

    /// About how many steps it takes to go through it.
    pub fn weight(&self) -> usize {
        match self {
            Self::Curved(curve) => curve.weight(),
            Self::Group(members) => members.iter().map(Self::weight).sum(),
            Self::Text(text) => 16 * text.len(),
            Self::Shape(figure) => match &*figure.form {
                Form::Points(points, _) => points.len(),
                Form::Shell(faces) => faces.len(),
                _ => 1,
            },
            _ => 1,
        }
    }

    /// Its largest coordinate, as far as a glance tells; NaN if it has one.
    pub fn magnitude(&self) -> f64 {
        let size =
            |vector: DVec3| if vector.is_nan() { f64::NAN } else { vector.abs().max_element() };
        match self {
            Self::Number(number) | Self::Angle(number) | Self::Offset(_, number) => number.abs(),
            Self::Point(vector) | Self::Vector(vector) => size(*vector),
            Self::Straight(line) => size(line.start.abs() + line.vector().abs()),
            Self::Circle(circle) => size(circle.centre.abs() + circle.x.abs()),
            Self::Curved(curve) => size(curve.start().abs() + curve.at(0.4).abs()) / 2.0,
            Self::Plane(frame) => size(frame.origin),
            Self::Motion(place) | Self::Model(_, place) => size(place.translation),
            Self::Shape(figure) | Self::Note(figure, ..) => size(figure.place.translation),
            _ => 0.0,
        }
    }

    /// What messages call it.
    pub fn description(&self) -> &'static str {
        match self {
            Self::Number(_) => "number",
            Self::Angle(_) => "angle",
            Self::Offset(..) => "offset",
            Self::Choice(..) => "choice",
            Self::Keyword(word) => word,
            Self::Text(_) | Self::Image(..) => "text",
            Self::Point(_) => "point",
            Self::Vector(_) => "vector",
            Self::Straight(_) => "line",
            Self::Circle(_) => "circle",
            Self::Curved(_) => "curve",
            Self::Plane(_) => "plane",
            Self::Motion(_) => "transformation",
            Self::Shape(_) => "surface or body",
            Self::Note(..) => "note",
            Self::Model(..) => "model",
            Self::Joint(_) => "joint",
            Self::Group(_) => "group",
        }
    }
}
