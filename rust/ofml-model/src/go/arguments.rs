//! The arguments of a GO type, after the father and the name.

use glam::DVec2;
use ofml_scene::Value;
use ofml_scene::limits::{MAX_MAGNITUDE, MAX_POINTS};

pub(super) type Reading<T> = Result<T, String>;

pub(super) fn exactly<const N: usize>(arguments: &[Value]) -> Reading<&[Value; N]> {
    arguments
        .try_into()
        .map_err(|_| format!("the type takes {N} arguments, not {}", arguments.len()))
}

pub(super) fn numbers<const N: usize>(arguments: &[Value]) -> Reading<[f64; N]> {
    let mut numbers = [0.0; N];
    for (slot, argument) in numbers.iter_mut().zip(exactly::<N>(arguments)?) {
        *slot = number(argument)?;
    }
    Ok(numbers)
}

pub(super) fn number(argument: &Value) -> Reading<f64> {
    match argument {
        Value::Number(number) if number.abs() <= MAX_MAGNITUDE => Ok(*number),
        Value::Number(number) => Err(format!("{number:e} is beyond ±{MAX_MAGNITUDE}")),
        other => Err(format!("expected a number, found a {}", other.type_name())),
    }
}

/// A number of slats. Tables compute it from a width, so it is rounded.
pub(super) fn count(number: f64) -> Reading<f64> {
    if !(0.0..=MAX_POINTS as f64).contains(&number.round()) {
        return Err(format!("the number of slats must be from 0 to {MAX_POINTS}, not {number}"));
    }
    Ok(number.round())
}

/// The tangent of a leg's angle from the vertical.
pub(super) fn slope(degrees: f64) -> Reading<f64> {
    if degrees.abs() > 89.9 {
        return Err(format!("the angle from the vertical must be less than 90°, not {degrees}°"));
    }
    Ok(degrees.to_radians().tan())
}

/// Pairs of numbers.
pub(super) fn points(argument: &Value) -> Reading<Vec<DVec2>> {
    let point = |element: &Value| match element {
        Value::Vector(pair) if pair.len() == 2 => numbers(pair).map(DVec2::from),
        _ => Err("each point must be a vector of two numbers".to_owned()),
    };
    match argument {
        Value::Vector(list) => list.iter().map(point).collect(),
        other => Err(format!("expected a vector of points, found a {}", other.type_name())),
    }
}
