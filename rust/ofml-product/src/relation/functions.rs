//! The operators and functions of expressions (OCD appendices B, D and F).

use std::ops::RangeInclusive;

use rust_decimal::{Decimal, MathematicalOps};

use super::ast::Operator;
use crate::value::{Value, upper};

/// The most bytes of a computed string.
const MAX_TEXT: usize = 4096;

type Outcome = Result<Value, String>;

pub(crate) struct Function {
    pub name: &'static str,
    pub arity: RangeInclusive<usize>,
    pub apply: fn(&[Value]) -> Outcome,
}

const fn unary(name: &'static str, apply: fn(&[Value]) -> Outcome) -> Function {
    Function { name, arity: 1..=1, apply }
}

static FUNCTIONS: &[Function] = &[
    unary("SQRT", |a| finite(root(a[0].to_number()?))),
    unary("FABS", |a| numeric(a, |x| x.abs())),
    unary("ABS", |a| numeric(a, |x| x.abs())),
    unary("CEIL", |a| numeric(a, |x| x.ceil())),
    unary("FLOOR", |a| numeric(a, |x| x.floor())),
    unary("SIGN", |a| numeric(a, |x| Decimal::from(if x < Decimal::ZERO { -1 } else { 1 }))),
    unary("TRUNC", |a| numeric(a, |x| x.trunc())),
    unary("FRAC", |a| numeric(a, |x| x.fract())),
    Function {
        name: "POW",
        arity: 2..=2,
        apply: |a| finite(power(a[0].to_number()?, a[1].to_number()?)),
    },
    unary("STRING", |a| textual(a, str::to_owned)),
    unary("SIZE", |a| Ok(Value::Number(a[0].to_string().chars().count().into()))),
    unary("TOUPPER", |a| textual(a, upper)),
    unary("TOLOWER", |a| textual(a, str::to_lowercase)),
    unary("TRIM", |a| textual(a, |text| text.trim_matches(' ').to_owned())),
    unary("LTRIM", |a| textual(a, |text| text.trim_start_matches(' ').to_owned())),
    unary("RTRIM", |a| textual(a, |text| text.trim_end_matches(' ').to_owned())),
    Function {
        name: "SUBSTR",
        arity: 2..=3,
        apply: |a| Ok(Value::text(substring(a).unwrap_or_default())),
    },
    Function { name: "FLOAT", arity: 2..=2, apply: |a| Ok(converted(a, |_| true)) },
    Function { name: "INT", arity: 2..=2, apply: |a| Ok(converted(a, Decimal::is_integer)) },
];

pub(super) fn find(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.name.eq_ignore_ascii_case(name))
}

impl Operator {
    pub fn apply(self, left: &Value, right: &Value) -> Outcome {
        let operation = match (self, left, right) {
            (Self::Join, ..) | (Self::Add, Value::Text(_), Value::Text(_)) => {
                let text = Some(format!("{left}{right}")).filter(|text| text.len() <= MAX_TEXT);
                return text
                    .map(Value::text)
                    .ok_or_else(|| format!("a string is over {MAX_TEXT} bytes"));
            }
            (Self::Add, ..) => Decimal::checked_add,
            (Self::Subtract, ..) => Decimal::checked_sub,
            (Self::Multiply, ..) => Decimal::checked_mul,
            (Self::Divide, ..) => Decimal::checked_div,
        };
        finite(operation(left.to_number()?, right.to_number()?))
    }
}

fn finite(number: Option<Decimal>) -> Outcome {
    number.map(Value::Number).ok_or_else(|| "a result is undefined or too large".to_owned())
}

/// Roots and fractional powers are irrational anyway, so they lose nothing in `f64`.
fn approximately(number: f64) -> Option<Decimal> {
    Decimal::try_from(number).ok()
}

fn root(number: Decimal) -> Option<Decimal> {
    approximately(crate::value::float(number).sqrt())
}

fn power(base: Decimal, exponent: Decimal) -> Option<Decimal> {
    match i16::try_from(exponent).ok().filter(|_| exponent.is_integer()) {
        Some(whole) => base.checked_powi(whole.into()),
        None => approximately(crate::value::float(base).powf(crate::value::float(exponent))),
    }
}

fn numeric(arguments: &[Value], function: fn(Decimal) -> Decimal) -> Outcome {
    Ok(Value::Number(function(arguments[0].to_number()?)))
}

fn textual(arguments: &[Value], function: fn(&str) -> String) -> Outcome {
    Ok(Value::text(function(&arguments[0].to_string())))
}

fn converted(arguments: &[Value], fits: fn(&Decimal) -> bool) -> Value {
    // The appendix knows only the standard's spelling, and not those of spreadsheets.
    let is_standard = arguments[0].to_string().trim().parse::<Decimal>().is_ok();
    arguments[0]
        .number()
        .filter(|own| is_standard && fits(own))
        .map_or_else(|| arguments[1].clone(), Value::Number)
}

fn substring(arguments: &[Value]) -> Option<String> {
    let count = |value: &Value| usize::try_from(value.number().filter(Decimal::is_integer)?).ok();
    let Value::Text(text) = &arguments[0] else { return None };
    let length = arguments.get(2).map_or(Some(usize::MAX), count)?;
    Some(text.chars().skip(count(&arguments[1])?).take(length).collect())
}
