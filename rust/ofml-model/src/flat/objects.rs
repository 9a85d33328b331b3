//! The types of 2D object (appendix B.5).

use std::sync::Arc;

use glam::{DAffine2, DVec2};
use ofml_lang::{Call, Error, Result, Vm};
use ofml_scene::{Ellipse, Figure, Pen, Text};

use super::{Inherited, point, points};
use crate::convert::{self, measure, size};

/// One node of the tree of 2D objects.
#[derive(Clone)]
pub(super) struct Object {
    pub father: i32,
    pub form: Form,
    pub pen: Pen,
    pub point_size: f64,
    pub fill: &'static [f64],
    pub mode: Mode,
    pub layer: Option<Arc<str>>,
    pub exported: bool,
}

#[derive(Clone)]
pub(super) enum Form {
    /// From its frame to its father's.
    Compound(DAffine2),
    Points(Vec<DVec2>),
    /// Two points for each line.
    Lines(Vec<DVec2>),
    Polygon(Vec<DVec2>),
    Plain(Figure),
}

/// What shows of a polygon.
#[derive(Clone, Copy)]
pub(super) enum Mode {
    Corners,
    Outline,
    Area,
}

/// Makes a form from the arguments after the father and the type.
type Maker = fn(&mut Vm, &Call) -> Result<Form>;

const TYPES: &[(&str, Maker)] = &[
    ("COMPOUND", |_, _| Ok(Form::Compound(DAffine2::IDENTITY))),
    ("POINTS", |vm, call| points(vm, call.get(2), 1).map(Form::Points)),
    ("LINES", |vm, call| match points(vm, call.get(2), 2)? {
        ends if ends.len() % 2 == 0 => Ok(Form::Lines(ends)),
        _ => Err(Error::exception("each line needs two points")),
    }),
    ("LINE_STRIP", |vm, call| Ok(Form::Plain(Figure::Line(points(vm, call.get(2), 2)?)))),
    ("LINE_LOOP", |vm, call| Ok(Form::Plain(Figure::closed(points(vm, call.get(2), 2)?)))),
    ("POLYGON", |vm, call| points(vm, call.get(2), 3).map(Form::Polygon)),
    ("RECTANGLE", |vm, call| {
        let [from, to] = convert::exactly(vm, call.get(2))?;
        Ok(Form::Polygon(Figure::corners(point(vm, from)?, point(vm, to)?)))
    }),
    ("TEXT", |vm, call| {
        let (position, text) = (point(vm, call.get(2))?, convert::text(vm, call.get(3))?);
        Ok(Form::Plain(Figure::Text(Text::new(&text, position, 0.1, -1.0))))
    }),
    ("ARC", |vm, call| {
        let arc = circle(vm, call)?.between(measure(call.get(4))?, measure(call.get(5))?);
        Ok(Form::Plain(Figure::Arc(arc)))
    }),
    ("CIRCLE", |vm, call| Ok(Form::Plain(Figure::Arc(circle(vm, call)?)))),
    ("ELLIPSE", |vm, call| {
        let (centre, [x, y]) = (point(vm, call.get(2))?, convert::exactly(vm, call.get(3))?);
        let ellipse = Ellipse::new(centre, DVec2::new(size(x)?, size(y)?), measure(call.get(4))?);
        Ok(Form::Plain(Figure::Arc(ellipse)))
    }),
];

fn circle(vm: &mut Vm, call: &Call) -> Result<Ellipse> {
    Ok(Ellipse::new(point(vm, call.get(2))?, DVec2::splat(size(call.get(3))?), 0.0))
}

impl Object {
    pub fn compound(father: i32) -> Self {
        Self {
            father,
            form: Form::Compound(DAffine2::IDENTITY),
            pen: Pen::default(),
            point_size: 1.0,
            fill: &[],
            mode: Mode::Area,
            layer: None,
            exported: true,
        }
    }

    /// What a call of `new2DObj` asks for.
    pub fn new(vm: &mut Vm, call: &Call, father: i32) -> Result<Self> {
        let make = convert::option(vm, call.get(1), TYPES)?;
        Ok(Self { form: make(vm, call)?, ..Self::compound(father) })
    }

    /// Its frame, if it is a compound.
    pub fn frame(&mut self) -> Option<&mut DAffine2> {
        match &mut self.form {
            Form::Compound(frame) => Some(frame),
            _ => None,
        }
    }

    /// With the marks that it becomes.
    pub fn bytes(&self) -> usize {
        size_of_val(self)
            + match &self.form {
                Form::Points(points) | Form::Lines(points) | Form::Polygon(points) => {
                    points.len() * size_of::<ofml_scene::Mark>()
                }
                Form::Plain(Figure::Line(points)) => size_of_val(&**points),
                Form::Plain(Figure::Text(text)) => text.text.len(),
                _ => 0,
            }
    }

    pub fn inherit(&self, father: &Inherited) -> Inherited {
        Inherited {
            frame: match self.form {
                Form::Compound(own) => father.frame * own,
                _ => father.frame,
            },
            layer: self.layer.clone().or_else(|| father.layer.clone()),
            exported: self.exported && father.exported,
        }
    }

    pub fn figures(&self) -> Vec<Figure> {
        match (&self.form, self.mode) {
            (Form::Compound(_), _) => Vec::new(),
            (Form::Points(points), _) | (Form::Polygon(points), Mode::Corners) => {
                points.iter().map(|point| Figure::Dot(*point, self.point_size)).collect()
            }
            (Form::Lines(ends), _) => ends.chunks(2).map(|own| Figure::Line(own.into())).collect(),
            (Form::Polygon(corners), Mode::Outline) => vec![Figure::closed(corners.clone())],
            (Form::Polygon(corners), Mode::Area) => vec![Figure::Area(corners.clone(), self.fill)],
            (Form::Plain(figure), _) => vec![figure.clone()],
        }
    }
}
