//! A construction's keywords and choices, and the state of the model around it.

use std::cell::{Cell, RefCell};

use glam::DVec3;

use crate::fault::{Fault, Result, ensure};
use crate::geometry::{Curve, Frame};
use crate::limits::Budget;
use crate::value::{Pick, Value};

/// What `MODSIZ` and `DEFTX` set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standards {
    pub size: f64,
    /// Points that are this near are the same.
    pub gap: f64,
    /// How far a chord may stray from its curve.
    pub chord: f64,
    pub text_height: f64,
    pub dimension_height: f64,
    pub decimals: usize,
}

impl Default for Standards {
    fn default() -> Self {
        Self {
            size: 500.0,
            gap: 0.005,
            chord: 0.05,
            text_height: 3.5,
            dimension_height: 2.5,
            decimals: 0,
        }
    }
}

pub(crate) struct Context<'a> {
    /// The active construction plane.
    pub plane: Frame,
    pub standards: Standards,
    pub budget: &'a Budget,
    pub warnings: RefCell<Vec<Fault>>,
}

pub(super) struct Call<'a> {
    pub letter: char,
    pub plane: Frame,
    pub gap: f64,
    pub context: &'a Context<'a>,
    /// Each with whether the construction has asked for it.
    keywords: Vec<(&'static str, Cell<bool>)>,
    pub choices: Vec<(Pick, usize)>,
}

impl<'a> Call<'a> {
    /// Takes out the keywords and choices, whose place among the values does not matter.
    pub fn new(
        letter: char,
        mut values: Vec<Value>,
        context: &'a Context<'a>,
    ) -> (Self, Vec<Value>) {
        let (mut keywords, mut choices) = (Vec::new(), Vec::new());
        values.retain(|value| {
            match value {
                Value::Keyword(word) => keywords.push((*word, Cell::new(*word == "CCW"))),
                Value::Choice(pick, index) => choices.push((*pick, *index)),
                _ => return true,
            }
            false
        });
        // `X(...)` is an offset to a point, a line or a plane, and elsewhere just a number.
        let are_coordinates = values.iter().all(|value| value.number().is_some())
            && values.iter().any(|value| matches!(value, Value::Number(_)));
        if are_coordinates || !"PLR".contains(letter) {
            for value in &mut values {
                if let Value::Offset(_, number) = value {
                    *value = Value::Number(*number);
                }
            }
        }
        let (plane, gap) = (context.plane, context.standards.gap);
        (Self { letter, plane, gap, context, keywords, choices }, values)
    }

    pub fn has(&self, keyword: &str) -> bool {
        let found = self.keywords.iter().find(|own| own.0 == keyword);
        found.inspect(|own| own.1.set(true)).is_some()
    }

    /// The first of its keywords that is one of these.
    pub fn which(&self, keywords: &[&str]) -> Option<&'static str> {
        let found = self.keywords.iter().find(|own| keywords.contains(&own.0));
        found.inspect(|own| own.1.set(true)).map(|own| own.0)
    }

    /// A keyword that nothing asked for would be passed over in silence.
    pub fn finish(&self) -> Result<()> {
        let unused = self.keywords.iter().find(|own| !own.1.get());
        unused.map_or(Ok(()), |own| Err(format!("{} has no meaning here", own.0).into()))
    }

    /// What `MOD` says, counted from 0.
    pub fn choice(&self) -> usize {
        self.choices.iter().rfind(|own| own.0 == Pick::Mod).map_or(0, |own| own.1)
    }

    /// The solution that `MOD` asks for.
    pub fn choose<T>(&self, solutions: impl IntoIterator<Item = T>) -> Result<T> {
        nth(solutions, self.choice(), "solution")
    }

    /// Narrows a curve to the segment that the first `count` choices name.
    pub fn segment(&self, mut curve: Curve, count: usize) -> Result<Curve> {
        for (_, index) in &self.choices[..count] {
            let missing = || format!("the curve has no segment {}", index + 1);
            curve = curve.element(*index).ok_or_else(missing)?;
        }
        Ok(curve)
    }

    /// The segment of a curve that all the choices name.
    pub fn selected(&self, value: &Value) -> Result<Curve> {
        self.segment(bounded(value)?, self.choices.len())
    }

    /// Takes an axis from the start of the values: a point of it, and its direction.
    pub fn axis<'v>(&self, values: &'v [Value]) -> Result<(Frame, &'v [Value])> {
        use Value::*;
        let (origin, direction, rest) = match values {
            [Plane(frame), rest @ ..] => return Ok((*frame, rest)),
            [Circle(circle), rest @ ..] => return Ok((circle.frame(), rest)),
            [Straight(line), rest @ ..] => (line.start, line.vector(), rest),
            [Point(a), Point(b), rest @ ..] => (*a, b - a, rest),
            [Point(point), Vector(vector), rest @ ..] => (*point, *vector, rest),
            [Point(point), Straight(line), rest @ ..] => (*point, line.vector(), rest),
            [Point(point), rest @ ..] => return Ok((self.plane.at(*point), rest)),
            [Vector(vector), rest @ ..] => (self.plane.origin, *vector, rest),
            _ => return Err(self.mismatch(values)),
        };
        Ok((Frame::from_z(origin, direction)?, rest))
    }

    /// The construction plane, or the plane across a vector that ends the values.
    pub fn plane_from(&self, rest: &[Value]) -> Result<Frame> {
        match rest {
            [] => Ok(self.plane),
            [last] if let Some(axis) = direction(last) => Frame::from_z(self.plane.origin, axis),
            _ => {
                Err(format!("a {} is one value too many", rest[rest.len() - 1].description())
                    .into())
            }
        }
    }

    /// No form has these values.
    pub fn mismatch(&self, values: &[Value]) -> Fault {
        let keywords = self.keywords.iter().map(|own| own.0);
        let mut given: Vec<_> =
            keywords.chain(values.iter().map(Value::description)).take(9).collect();
        if given.len() == 9 {
            given[8] = "…";
        }
        let given = if given.is_empty() { "nothing".into() } else { given.join(", ") };
        let hint = match (self.letter, values) {
            ('V', [Value::Number(_), Value::Number(_)]) => "; a decimal comma must be a point",
            _ => "",
        };
        format!("no construction of {} takes: {given}{hint}", self.letter).into()
    }
}

/// The item of an index, or how many there are.
pub(super) fn nth<T>(items: impl IntoIterator<Item = T>, index: usize, what: &str) -> Result<T> {
    let mut count = 0;
    let found = items.into_iter().inspect(|_| count += 1).nth(index);
    found.ok_or_else(|| match count {
        0 => format!("there is no {what}").into(),
        _ => format!("there is no {what} {}; the last is {count}", index + 1).into(),
    })
}

/// A vector, or what stands for one: a line, or the normal of a circle or a plane.
pub(super) fn direction(value: &Value) -> Option<DVec3> {
    match value {
        Value::Vector(vector) => Some(*vector),
        Value::Straight(line) => Some(line.vector()),
        Value::Plane(frame) => Some(frame.z),
        _ => value.conic().map(|conic| conic.normal()),
    }
}

/// A curve that has ends.
pub(super) fn bounded(value: &Value) -> Result<Curve> {
    let curve = value.curve().ok_or_else(|| format!("a {} is no curve", value.description()))?;
    ensure(!curve.is_endless(), "the line has no ends; give it a length")?;
    Ok(curve)
}

/// A parameter that a model gives for a surface, or for a curve that is no line.
pub(super) fn share(t: f64) -> Result<f64> {
    match (-1e-6..=1.0 + 1e-6).contains(&t) {
        true => Ok(t.clamp(0.0, 1.0)),
        false => Err(format!("a parameter runs from 0 to 1, and {t} is beyond that").into()),
    }
}

/// A parameter that a model gives for a curve. Only a line goes on beyond its ends.
pub(super) fn parameter(curve: &Curve, t: f64) -> Result<f64> {
    if matches!(curve, Curve::Line(_)) { Ok(t) } else { share(t) }
}

/// A curve that has ends, or a point in place of one.
pub(super) fn curve_or_point(value: &Value) -> Result<Curve> {
    if let Value::Point(point) = value { Ok(Curve::point(*point)) } else { bounded(value) }
}

/// The points that the values start with, and the rest.
pub(super) fn leading_points(values: &[Value]) -> (Vec<DVec3>, &[Value]) {
    let point = |value: &Value| if let Value::Point(point) = value { Some(*point) } else { None };
    let points: Vec<DVec3> = values.iter().map_while(point).collect();
    let rest = &values[points.len()..];
    (points, rest)
}

/// The values, if all are numbers.
pub(super) fn all_numbers(values: &[Value]) -> Option<Vec<f64>> {
    values.iter().map(Value::number).collect()
}

/// Two or three plain numbers.
pub(super) fn components(values: &[Value]) -> Option<DVec3> {
    match values {
        [Value::Number(x), Value::Number(y)] => Some(DVec3::new(*x, *y, 0.0)),
        [Value::Number(x), Value::Number(y), Value::Number(z)] => Some(DVec3::new(*x, *y, *z)),
        _ => None,
    }
}

/// The sum of the values, if all are offsets.
pub(super) fn offsets(values: &[Value]) -> Option<DVec3> {
    let offset = |value: &Value| match value {
        Value::Offset(axis, length) => Some(DVec3::AXES[*axis] * length),
        _ => None,
    };
    values.iter().map(offset).sum()
}

/// A turn, a tilt and a length, in any order and each optional, and the turn first.
pub(super) fn polar(values: &[Value]) -> Option<(f64, f64, Option<f64>)> {
    let (mut angles, mut length) = (Vec::new(), None);
    for value in values {
        match value {
            Value::Angle(angle) if angles.len() < 2 => angles.push(*angle),
            Value::Number(number) if length.is_none() => length = Some(*number),
            _ => return None,
        }
    }
    angles.resize(2, 0.0);
    Some((angles[0], angles[1], length))
}

/// A number that counts something.
pub(super) fn count(number: f64) -> Result<usize> {
    match number >= 0.0 && number.fract() == 0.0 {
        true => Ok(number as usize),
        false => Err(format!("{number} is not a whole number of 0 or more").into()),
    }
}
