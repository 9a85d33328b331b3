//! The numerical standard functions (section 3.9.2).
//!
//! `libm` gives the same results on every platform, so scripts compute the same everywhere.

use crate::{Call, Error, Native, Result, Value, Vm};

/// A row for a function of `Float`s. Its result is NaN outside the range of definition.
macro_rules! function {
    ($name:literal, $function:expr) => {
        Native::new($name, 1..=1, |_, call| defined($function(call.float(0)?)))
    };
    ($name:literal, $function:expr, unless $is_undefined:expr) => {
        Native::new($name, 2..=2, |_, call| {
            let (a, b) = (call.float(0)?, call.float(1)?);
            defined(if $is_undefined(a, b) { f64::NAN } else { $function(a, b) })
        })
    };
}

pub const FUNCTIONS: &[Native] = &[
    function!("acos", libm::acos),
    function!("asin", libm::asin),
    function!("atan", libm::atan),
    function!("atan2", libm::atan2, unless | y, x | y == 0.0 && x == 0.0),
    function!("cos", libm::cos),
    function!("sin", libm::sin),
    function!("tan", libm::tan),
    function!("acosh", |x| if x >= 1.0 { libm::acosh(x) } else { f64::NAN }),
    function!("asinh", libm::asinh),
    function!("atanh", |x: f64| if x.abs() < 1.0 { libm::atanh(x) } else { f64::NAN }),
    function!("cosh", libm::cosh),
    function!("sinh", libm::sinh),
    function!("tanh", libm::tanh),
    function!("exp", libm::exp),
    Native::new("frexp", 1..=1, frexp),
    Native::new("ldexp", 2..=2, |_, call| defined(libm::ldexp(call.float(0)?, call.int(1)?))),
    function!("log", libm::log),
    function!("log10", libm::log10),
    Native::new("modf", 1..=1, modf),
    function!("pow", libm::pow, unless | x, y | x == 0.0 && y < 0.0),
    function!("sqrt", f64::sqrt),
    function!("ceil", f64::ceil),
    function!("fabs", f64::abs),
    function!("floor", f64::floor),
    function!("fmod", libm::fmod, unless | _, y | y == 0.0),
];

/// A `Float`, unless its operands lay outside the range of definition.
fn defined(result: f64) -> Result<Value> {
    if result.is_nan() {
        return Err(Error::exception("the argument is outside the range of definition"));
    }
    Ok(Value::Float(result))
}

fn frexp(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (fraction, exponent) = libm::frexp(call.float(0)?);
    vm.new_vector([Value::Float(fraction), Value::Int(exponent)])
}

fn modf(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (fraction, whole) = libm::modf(call.float(0)?);
    vm.new_vector([Value::Float(whole), Value::Float(fraction)])
}
