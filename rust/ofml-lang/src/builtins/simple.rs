//! The simple types and the conversions between them (section 3.3.3).

use ofml_scene::excerpt;

use super::Predefined;
use crate::syntax::literal;
use crate::{Call, Error, Native, Result, StringId, Value, Vm};

pub const VOID: Predefined = Predefined {
    constructor: Native::new("Void", 0..=0, |_, _| Ok(Value::Null)),
    constants: &[],
    methods: &[],
};

pub const INT: Predefined = Predefined {
    constructor: Native::new("Int", 0..=1, int),
    constants: &[("MIN_VALUE", Value::Int(i32::MIN)), ("MAX_VALUE", Value::Int(i32::MAX))],
    methods: &[],
};

pub const FLOAT: Predefined = Predefined {
    constructor: Native::new("Float", 0..=1, float),
    constants: &[
        ("MIN_VALUE", Value::Float(f64::MIN)),
        ("MAX_VALUE", Value::Float(f64::MAX)),
        ("HUGE_VAL", Value::Float(f64::INFINITY)),
    ],
    methods: &[],
};

pub const SYMBOL: Predefined =
    Predefined { constructor: Native::new("Symbol", 1..=1, symbol), constants: &[], methods: &[] };

fn int(vm: &mut Vm, call: &Call) -> Result<Value> {
    Ok(Value::Int(match *call.arguments {
        [Value::Float(float)] => float as i32,
        [Value::Symbol(symbol)] => symbol.0 as i32,
        [Value::String(id)] => parse(vm, id, "an Int", |sign, digits| {
            (literal::integer(digits)? * i64::from(sign)).try_into().ok()
        })?,
        _ => call.int_or(0, 0)?,
    }))
}

fn float(vm: &mut Vm, call: &Call) -> Result<Value> {
    Ok(Value::Float(match *call.arguments {
        [] => 0.0,
        [Value::String(id)] => parse(vm, id, "a Float", |sign, digits| {
            Some(literal::float(digits)? * f64::from(sign))
        })?,
        _ => call.float(0)?,
    }))
}

/// Reads a constant. It may have a sign, so that a number survives the way through a string.
fn parse<T>(vm: &mut Vm, id: StringId, wanted: &str, read: fn(i8, &str) -> Option<T>) -> Result<T> {
    vm.spend(vm.bytes(id).len())?;
    let text = vm.text(id);
    let number = match text.strip_prefix('-') {
        Some(digits) => read(-1, digits),
        None => read(1, text.strip_prefix('+').unwrap_or(&text)),
    };
    number.ok_or_else(|| Error::exception(format!("{} is not {wanted}", excerpt(&text))))
}

fn symbol(vm: &mut Vm, call: &Call) -> Result<Value> {
    let symbol = match call.get(0) {
        Value::String(id) => {
            let name = vm.text(id).into_owned();
            vm.symbol(&name)?
        }
        _ => call.symbol(0)?,
    };
    Ok(Value::Symbol(symbol))
}

/// A `Float` with the 15 digits that the standard promises, like C's `%.15g`.
pub fn float_text(float: f64) -> String {
    let scientific = format!("{float:.14e}");
    let Some((digits, exponent)) = scientific.split_once('e') else { return scientific };
    match (exponent.parse(), scientific.parse::<f64>()) {
        (Ok(-4..15), Ok(rounded)) => rounded.to_string(),
        (exponent, _) => {
            let digits = digits.trim_end_matches('0').trim_end_matches('.');
            format!("{digits}e{:+03}", exponent.unwrap_or(0))
        }
    }
}
