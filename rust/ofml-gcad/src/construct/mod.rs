//! The constructions: from the values on the right of a definition to its object.
//!
//! There is a module for each kind of object, with a match arm for each form that the manual has.

mod bodies;
mod call;
mod circles;
mod contour;
mod curves;
mod dimensions;
mod intersections;
mod lettering;
mod lines;
mod modify;
mod notes;
mod numbers;
mod planes;
mod points;
mod splines;
mod surfaces;
mod tangent_circles;
mod vectors;

pub(crate) use call::{Context, Standards};
pub(crate) use planes::placement;

use self::call::Call;
use crate::fault::Result;
use crate::limits::{MAX_POINTS, at_most};
use crate::value::Value;

/// What even the simplest construction costs.
const STEPS: usize = 8;

/// What each member of a group costs, for the memory of its copy.
const MEMBER_STEPS: usize = 8;

/// Makes an object of the kind that a letter stands for.
pub(crate) fn construct(letter: char, values: Vec<Value>, context: &Context<'_>) -> Result<Value> {
    paid(values, context, |values| by_letter(letter, values, context))
}

/// `ANG(...)`
pub(crate) fn angle(values: Vec<Value>, context: &Context<'_>) -> Result<Value> {
    paid(values, context, |values| numbers::angle(values, context))
}

/// `X(...)`, `Y(...)` or `Z(...)`
pub(crate) fn coordinate(axis: usize, values: Vec<Value>, context: &Context<'_>) -> Result<Value> {
    paid(values, context, |values| numbers::coordinate(axis, values, context))
}

fn paid(
    values: Vec<Value>,
    context: &Context<'_>,
    work: impl FnOnce(Vec<Value>) -> Result<Value>,
) -> Result<Value> {
    context.budget.spend(STEPS + values.iter().map(Value::weight).sum::<usize>())?;
    context.budget.afford(|| work(values))
}

fn by_letter(letter: char, values: Vec<Value>, context: &Context<'_>) -> Result<Value> {
    if let [Value::Keyword("CCV"), elements @ ..] = &values[..] {
        return checked(letter, Value::Curved(contour::construct(elements, context)?));
    }
    let values = if letter == 'N' { dimensions::with_reversals(values) } else { values };
    let (call, values) = Call::new(letter, values, context);
    let value = match modify::construct(&call, &values)? {
        Some(modified) => modified,
        None => match letter {
            'V' => Value::Number(numbers::construct(&call, &values)?),
            'P' => Value::Point(points::construct(&call, &values)?),
            'D' => Value::Vector(vectors::construct(&call, &values)?),
            'L' => Value::Straight(lines::construct(&call, &values)?),
            'C' => Value::Circle(circles::construct(&call, &values)?),
            'S' => curves::construct(&call, &values)?.into(),
            'R' => Value::Plane(planes::construct(&call, &values)?),
            'T' => Value::Motion(modify::transformation(&call, &values)?),
            'A' => Value::Shape(surfaces::construct(&call, &values)?),
            'B' => Value::Shape(bodies::construct(&call, &values)?),
            'N' => notes::construct(&call, &values)?,
            'U' => {
                let members = || values.iter().flat_map(Value::members);
                at_most(members().count(), MAX_POINTS, "members in a group")?;
                context.budget.spend(MEMBER_STEPS * members().count())?;
                Value::Group(members().cloned().collect())
            }
            _ => return Err(call.mismatch(&values)),
        },
    };
    call.finish()?;
    checked(letter, value)
}

/// Modifications give whatever they are given, which need not be what the letter says.
fn checked(letter: char, value: Value) -> Result<Value> {
    let letters = match value {
        Value::Number(_) => "V",
        Value::Point(_) => "P",
        Value::Vector(_) => "D",
        Value::Straight(_) => "LS",
        Value::Circle(_) => "CS",
        Value::Curved(_) => "S",
        Value::Plane(_) => "R",
        Value::Motion(_) => "T",
        Value::Shape(_) => "AB",
        Value::Note(..) => "N",
        Value::Model(..) => "M",
        _ => "U",
    };
    match letters.contains(letter) {
        true => Ok(value),
        false => {
            Err(format!("the result is a {}, which {letter} cannot be", value.description()).into())
        }
    }
}
