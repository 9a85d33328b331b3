//! The built-in constants and functions (section 5.1), and the operators that real tables use.

use std::cmp::Ordering;
use std::f64::consts;

use ofml_package::text;
use ofml_scene::{Code, Value};

use super::stack::mismatch;
use super::{Error, Result, Stack};

pub(super) const MAX_STRING_BYTES: usize = 4096;
const MAX_VECTOR_VALUES: usize = 256;
const MAX_INDEX: usize = i32::MAX as usize;

#[derive(Debug)]
pub(crate) struct Builtin {
    pub name: &'static str,
    pub run: fn(&mut Stack) -> Result<()>,
}

impl Builtin {
    pub fn is_comparison(&self) -> bool {
        COMPARISONS.iter().any(|comparison| comparison.name == self.name)
    }
}

pub(super) fn find(name: &str) -> Option<&'static Builtin> {
    let tables = [ARITHMETIC, COMPARISONS, LOGIC, STRINGS, STACK, MATH];
    tables.into_iter().flatten().find(|builtin| builtin.name == name)
}

/// Table 12.
pub(super) fn constant(name: &str) -> Option<f64> {
    Some(match name.strip_prefix("M_")? {
        "1_PI" => consts::FRAC_1_PI,
        "2_PI" => consts::FRAC_2_PI,
        "2_SQRTPI" => consts::FRAC_2_SQRT_PI,
        "2PI" => consts::TAU,
        "E" => consts::E,
        "LN10" => consts::LN_10,
        "LN2" => consts::LN_2,
        "LOG10E" => consts::LOG10_E,
        "LOG2E" => consts::LOG2_E,
        "PI" => consts::PI,
        "PI_2" => consts::FRAC_PI_2,
        "PI_4" => consts::FRAC_PI_4,
        "SQRT1_2" => consts::FRAC_1_SQRT_2,
        "SQRT2" => consts::SQRT_2,
        _ => return None,
    })
}

const fn word(name: &'static str, run: fn(&mut Stack) -> Result<()>) -> Builtin {
    Builtin { name, run }
}

const ARITHMETIC: &[Builtin] = &[
    word("+", add),
    word("-", |s| binary(s, |x, y| x - y)),
    word("*", |s| binary(s, |x, y| x * y)),
    word("/", |s| divide(s, |x, y| x / y)),
];

const COMPARISONS: &[Builtin] = &[
    word("==", |s| equal(s, true)),
    word("!=", |s| equal(s, false)),
    word("<", |s| compare(s, Ordering::is_lt)),
    word("<=", |s| compare(s, Ordering::is_le)),
    word(">", |s| compare(s, Ordering::is_gt)),
    word(">=", |s| compare(s, Ordering::is_ge)),
];

const LOGIC: &[Builtin] = &[
    word("&&", |s| binary(s, |x, y| (x != 0.0 && y != 0.0).into())),
    word("||", |s| binary(s, |x, y| (x != 0.0 || y != 0.0).into())),
    word("!", |s| unary(s, |x| (x == 0.0).into())),
    word("&", |s| binary(s, |x, y| (x as i64 & y as i64) as f64)),
    word("|", |s| binary(s, |x, y| (x as i64 | y as i64) as f64)),
];

/// Table 13.
const MATH: &[Builtin] = &[
    word("acos", |s| unary(s, f64::acos)),
    word("asin", |s| unary(s, f64::asin)),
    word("atan", |s| unary(s, f64::atan)),
    word("atan2", |s| binary(s, |x, y| y.atan2(x))),
    word("ceil", |s| unary(s, f64::ceil)),
    word("cos", |s| unary(s, f64::cos)),
    word("cosh", |s| unary(s, f64::cosh)),
    word("exp", |s| unary(s, f64::exp)),
    word("fabs", |s| unary(s, f64::abs)),
    word("floor", |s| unary(s, f64::floor)),
    word("fmod", |s| divide(s, |x, y| x % y)),
    word("log", |s| unary(s, f64::ln)),
    word("log10", |s| unary(s, f64::log10)),
    word("modf", modf),
    word("neg", |s| unary(s, |x| -x)),
    word("pow", |s| binary(s, f64::powf)),
    word("sin", |s| unary(s, f64::sin)),
    word("sinh", |s| unary(s, f64::sinh)),
    word("sqrt", |s| unary(s, f64::sqrt)),
    word("tan", |s| unary(s, f64::tan)),
    word("tanh", |s| unary(s, f64::tanh)),
];

/// Table 14, and the vectors of section 3.7.
const STACK: &[Builtin] = &[
    word("dup", |s| duplicate(s, 1)),
    word("dup2", |s| duplicate(s, 2)),
    word("dupx", |s| s.count(1..=MAX_INDEX).and_then(|depth| duplicate(s, depth))),
    word("pop", |s| s.pop().map(drop)),
    word("swap", |s| swap(s, 2)),
    word("swapx", |s| s.count(1..=MAX_INDEX).and_then(|depth| swap(s, depth))),
    word("]", vector),
];

const STRINGS: &[Builtin] = &[
    word("size", size),
    word("substr", substring),
    word("string", string),
    word("float", float),
    // Table 15
    word("utos", |s| with_unit(s, 1e4, " m")),
    word("atos", |s| with_unit(s, 1e2, "°")),
];

fn unary(stack: &mut Stack, function: fn(f64) -> f64) -> Result<()> {
    let x = stack.number()?;
    stack.push_number(function(x))
}

fn binary(stack: &mut Stack, function: fn(f64, f64) -> f64) -> Result<()> {
    let [x, y] = stack.several(Stack::number)?;
    stack.push_number(function(x, y))
}

fn divide(stack: &mut Stack, function: fn(f64, f64) -> f64) -> Result<()> {
    match stack.values().last() {
        Some(Value::Number(0.0)) => Err(Error::expression("division by zero")),
        _ => binary(stack, function),
    }
}

fn add(stack: &mut Stack) -> Result<()> {
    let [.., Value::Text(left), Value::Text(right)] = stack.values() else {
        return binary(stack, |x, y| x + y);
    };
    if left.len() + right.len() > MAX_STRING_BYTES {
        return Err(Error::new(Code::Limit, format!("a string outgrows {MAX_STRING_BYTES} bytes")));
    }
    let joined = Value::Text([&**left, &**right].concat().into());
    stack.pop()?;
    stack.top(1).map(|top| top[0] = joined)
}

fn modf(stack: &mut Stack) -> Result<()> {
    let x = stack.number()?;
    stack.push_number(x.trunc())?;
    stack.push_number(x.fract())
}

fn equal(stack: &mut Stack, wanted: bool) -> Result<()> {
    let equal = stack.pop()? == stack.pop()?;
    stack.push_truth(equal == wanted)
}

fn compare(stack: &mut Stack, holds: fn(Ordering) -> bool) -> Result<()> {
    let (right, left) = (stack.pop()?, stack.pop()?);
    let order = match (&left, &right) {
        (Value::Number(x), Value::Number(y)) => x.partial_cmp(y),
        (Value::Text(x), Value::Text(y)) | (Value::Symbol(x), Value::Symbol(y)) => Some(x.cmp(y)),
        _ => None,
    };
    let expected = || mismatch(&format!("something to order a {} by", left.type_name()), &right);
    stack.push_truth(holds(order.ok_or_else(expected)?))
}

fn duplicate(stack: &mut Stack, depth: usize) -> Result<()> {
    let value = stack.top(depth)?[0].clone();
    stack.push(value)
}

fn swap(stack: &mut Stack, depth: usize) -> Result<()> {
    stack.top(depth).map(|top| top.swap(0, depth - 1))
}

/// The number of values in a value, itself included.
pub(super) fn weight(value: &Value) -> usize {
    match value {
        Value::Vector(values) => 1 + values.iter().map(weight).sum::<usize>(),
        _ => 1,
    }
}

fn vector(stack: &mut Stack) -> Result<()> {
    let vector = Value::Vector(stack.counted()?.into());
    if weight(&vector) > MAX_VECTOR_VALUES {
        let message = format!("a vector outgrows {MAX_VECTOR_VALUES} values");
        return Err(Error::new(Code::Limit, message));
    }
    stack.push(vector)
}

fn size(stack: &mut Stack) -> Result<()> {
    let size = match stack.pop()? {
        Value::Text(text) => text.chars().count(),
        Value::Vector(values) => values.len(),
        other => return Err(mismatch("a string", &other)),
    };
    stack.push_number(size as f64)
}

fn substring(stack: &mut Stack) -> Result<()> {
    let [start, length] = stack.several(|stack| stack.count(0..=MAX_INDEX))?;
    let part: String = stack.text()?.chars().skip(start).take(length).collect();
    stack.push(Value::Text(part.into()))
}

fn string(stack: &mut Stack) -> Result<()> {
    let text = match stack.pop()? {
        Value::Text(text) | Value::Symbol(text) => text,
        // Names are built from this, so `1.1 3 *` must not end in a stray 3.
        Value::Number(number) => {
            (format!("{number:.14e}").parse().unwrap_or(number) + 0.0).to_string().into()
        }
        other => return Err(mismatch("a number, string or symbol", &other)),
    };
    stack.push(Value::Text(text))
}

fn float(stack: &mut Stack) -> Result<()> {
    let number = match stack.values().last() {
        Some(Value::Number(_)) => stack.number()?,
        _ => text::number(stack.text()?.trim()).map_err(Error::expression)?,
    };
    stack.push_number(number)
}

fn with_unit(stack: &mut Stack, steps_per_unit: f64, unit: &str) -> Result<()> {
    let rounded = (stack.number()? * steps_per_unit).round() / steps_per_unit + 0.0;
    stack.push(Value::Text(format!("{rounded}{unit}").into()))
}
