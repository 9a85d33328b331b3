//! Between OFML's values and Rust's. Whatever a script passes in is checked here.

use glam::DVec3;
use ofml_lang::{Error, ErrorKind, Result, Value, Vm};
use ofml_scene::limits::{MAX_MAGNITUDE, MIN_SIZE};
use ofml_scene::{Bounds, Diagnostic, Location, Value as Plain, excerpt};

use crate::planning;

/// The most levels of vectors in a value that leaves the interpreter.
const MAX_NESTING: usize = 8;

/// A length, a coordinate or an angle.
pub(crate) fn measure(value: Value) -> Result<f64> {
    match value.as_float().ok_or_else(|| Error::expected("a number", value))? {
        number if number.abs() <= MAX_MAGNITUDE => Ok(number),
        number => Err(Error::exception(format!("{number:e} is beyond ±{MAX_MAGNITUDE}"))),
    }
}

/// A positive [`measure`].
pub(crate) fn size(value: Value) -> Result<f64> {
    match measure(value)? {
        number if number >= MIN_SIZE => Ok(number),
        number => Err(Error::exception(format!("a size must be greater than 0, but is {number}"))),
    }
}

/// A whole number in a range. It may be a `Float`, as all numbers from ODB are.
pub(crate) fn whole(value: Value, least: i32, most: i32) -> Result<i32> {
    let fits =
        |number: &f64| number.fract() == 0.0 && (least.into()..=most.into()).contains(number);
    let wrong = || Error::exception(format!("expected a whole number from {least} to {most}"));
    value.as_float().filter(fits).map(|number| number as i32).ok_or_else(wrong)
}

/// The elements of a sequence that must have `N` of them.
pub(crate) fn exactly<const N: usize>(vm: &mut Vm, sequence: Value) -> Result<[Value; N]> {
    if !matches!(sequence, Value::Vector(_) | Value::List(_)) {
        return Err(Error::expected(&format!("a Vector of {N} elements"), sequence));
    }
    let elements = vm.elements(sequence)?;
    let found = elements.len();
    elements
        .try_into()
        .map_err(|_| Error::exception(format!("expected {N} elements, found {found}")))
}

/// The elements of a sequence that may be `NULL`.
pub(crate) fn optional_elements(vm: &mut Vm, sequence: Value) -> Result<Vec<Value>> {
    match sequence {
        Value::Null => Ok(Vec::new()),
        Value::Vector(_) | Value::List(_) => vm.elements(sequence),
        other => Err(Error::expected("a Vector, a List or NULL", other)),
    }
}

fn triple(vm: &mut Vm, value: Value, number: fn(Value) -> Result<f64>) -> Result<DVec3> {
    let [x, y, z] = exactly(vm, value)?;
    Ok(DVec3::new(number(x)?, number(y)?, number(z)?))
}

pub(crate) fn point(vm: &mut Vm, value: Value) -> Result<DVec3> {
    triple(vm, value, measure)
}

pub(crate) fn sizes(vm: &mut Vm, value: Value) -> Result<DVec3> {
    triple(vm, value, size)
}

pub(crate) fn color(vm: &mut Vm, value: Value) -> Result<DVec3> {
    match point(vm, value)? {
        color if color == color.saturate() => Ok(color),
        _ => Err(Error::exception("the components of a colour lie between 0 and 1")),
    }
}

/// A vector, scaled to length 1.
pub(crate) fn direction(vm: &mut Vm, value: Value) -> Result<DVec3> {
    match point(vm, value)? {
        vector if vector.length() >= MIN_SIZE => Ok(vector.normalize()),
        _ => Err(Error::exception("a direction must not be 0")),
    }
}

/// The text of a `String`.
pub(crate) fn text(vm: &mut Vm, value: Value) -> Result<String> {
    match value {
        Value::String(_) => vm.display(value),
        _ => Err(Error::expected("a String", value)),
    }
}

/// What a symbol stands for among `options`.
pub(crate) fn option<T: Copy>(vm: &Vm, value: Value, options: &[(&str, T)]) -> Result<T> {
    let Value::Symbol(symbol) = value else { return Err(Error::expected("a Symbol", value)) };
    let name = vm.symbol_name(symbol);
    options.iter().find(|(own, _)| *own == name).map(|&(_, meaning)| meaning).ok_or_else(|| {
        let names: Vec<_> = options.iter().map(|(own, _)| format!("@{own}")).collect();
        Error::exception(format!("{} is not one of {}", excerpt(name), names.join(", ")))
    })
}

pub(crate) fn symbol(vm: &mut Vm, name: &str) -> Result<Value> {
    vm.symbol(name).map(Value::Symbol)
}

pub(crate) fn vector(vm: &mut Vm, vector: DVec3) -> Result<Value> {
    vm.new_vector((vector + 0.0).to_array().map(Value::Float))
}

pub(crate) fn corners(vm: &mut Vm, bounds: Bounds) -> Result<Value> {
    let corners = [vector(vm, bounds.min)?, vector(vm, bounds.max)?];
    vm.new_vector(corners)
}

/// A value from outside. Numbers become `Float`s, so that half of a width of 1 is not 0.
pub(crate) fn from_plain(vm: &mut Vm, value: &Plain) -> Result<Value> {
    match value {
        Plain::Number(number) if number.is_finite() => Ok(Value::Float(*number)),
        Plain::Number(number) => Err(Error::exception(format!("{number} is not a number"))),
        Plain::Text(text) => vm.new_string(text.as_bytes()),
        Plain::Symbol(name) => symbol(vm, name),
        Plain::Vector(values) => vm.deeper(|vm| {
            let values = values.iter().map(|value| from_plain(vm, value));
            let values = values.collect::<Result<Vec<_>>>()?;
            vm.new_vector(values)
        }),
    }
}

/// A value for the outside, if it is a finite number, a string, a symbol or a sequence of these.
pub(crate) fn to_plain(vm: &mut Vm, value: Value) -> Result<Option<Plain>> {
    nested_to_plain(vm, value, 0)
}

fn nested_to_plain(vm: &mut Vm, value: Value, depth: usize) -> Result<Option<Plain>> {
    let length = match value {
        Value::String(id) => vm.bytes(id).len(),
        Value::Symbol(symbol) => vm.symbol_name(symbol).len(),
        _ => 0,
    };
    vm.reserve(size_of::<Plain>() + length)?;
    Ok(match value {
        Value::String(id) => Some(Plain::Text(vm.text(id).into())),
        Value::Symbol(symbol) => Some(Plain::Symbol(vm.symbol_name(symbol).into())),
        Value::Vector(_) | Value::List(_) if depth == MAX_NESTING => {
            return Err(Error::exception(format!(
                "a value is nested more than {MAX_NESTING} deep"
            )));
        }
        Value::Vector(_) | Value::List(_) => {
            let elements = vm.elements(value)?.into_iter();
            let elements = elements.map(|element| nested_to_plain(vm, element, depth + 1));
            elements.collect::<Result<Option<_>>>()?.map(Plain::Vector)
        }
        _ => value.as_float().filter(|number| number.is_finite()).map(Plain::Number),
    })
}

/// Calls a method and tests its result.
pub(crate) fn holds(vm: &mut Vm, this: Value, method: &str, arguments: &[Value]) -> Result<bool> {
    let result = vm.call_method(this, method, arguments)?;
    vm.is_true(result)
}

pub(crate) fn limit(message: String) -> Error {
    Error::new(ErrorKind::Limit, message)
}

/// Separates an error that costs only the step at hand from a limit, which ends the task.
pub(crate) fn recover<T>(result: Result<T>) -> Result<Result<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::Limit => Err(error),
        other => Ok(other),
    }
}

/// An error as a diagnostic, at the innermost line that belongs to the catalogue.
pub(crate) fn diagnose(error: Error) -> Diagnostic {
    let place = error.trace().iter().find(|entry| !planning::is_built_in(&entry.file));
    let location = place.map(|entry| Location::file(&*entry.file).at_line(entry.line));
    Diagnostic { location: location.unwrap_or_default(), ..error.into() }
}
