//! The kinds of argument that constructors take from the stack.

use glam::{DVec2, DVec3};
use ofml_scene::limits::MIN_SIZE;

use crate::cell::measure;
use crate::rpn::{Error, Result, Stack};

pub(crate) fn positive(number: f64, what: &str) -> Result<f64> {
    match number >= MIN_SIZE {
        true => Ok(number),
        false => Err(Error::geometry(format!("{what} must be greater than 0, but is {number}"))),
    }
}

pub(crate) fn not_zero(number: f64, what: &str) -> Result<f64> {
    match number.abs() >= MIN_SIZE {
        true => Ok(number),
        false => Err(Error::geometry(format!("{what} must not be 0"))),
    }
}

/// Pops `N` sizes, named for the messages.
pub(crate) fn sizes<const N: usize>(stack: &mut Stack, names: [&str; N]) -> Result<[f64; N]> {
    let sizes: [f64; N] = stack.several(measure)?;
    sizes.iter().zip(names).try_for_each(|(size, name)| positive(*size, name).map(drop))?;
    Ok(sizes)
}

pub(crate) fn pair(stack: &mut Stack) -> Result<DVec2> {
    stack.several(measure).map(DVec2::from_array)
}

pub(super) fn point(stack: &mut Stack) -> Result<DVec3> {
    stack.several(measure).map(DVec3::from_array)
}

/// The standard asks for unit vectors, but its own example of `rot` has none.
pub(super) fn direction(stack: &mut Stack) -> Result<DVec3> {
    let vector = point(stack)?;
    Ok(vector / not_zero(vector.length(), "the direction")?)
}

/// Pops `count` points with `pop`, and gives them in the order they were written.
pub(super) fn points(
    stack: &mut Stack,
    count: usize,
    pop: impl Fn(&mut Stack) -> Result<DVec3>,
) -> Result<Vec<DVec3>> {
    let mut points = (0..count).map(|_| pop(stack)).collect::<Result<Vec<_>>>()?;
    points.reverse();
    Ok(points)
}
