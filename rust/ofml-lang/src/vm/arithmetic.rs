//! The operators on simple types (sections 3.3.3 and 3.6.5 to 3.6.11).

use crate::syntax::BinaryOp::{self, *};
use crate::{Error, Result, Value};

/// `None` if the operation is undefined for these operands.
#[inline(always)]
pub fn int(op: BinaryOp, a: i32, b: i32) -> Option<i32> {
    let shift = || u32::try_from(b).ok();
    Some(match op {
        Add => a.wrapping_add(b),
        Subtract => a.wrapping_sub(b),
        Multiply => a.wrapping_mul(b),
        Divide if b != 0 => a.wrapping_div(b),
        Remainder if b != 0 => a.wrapping_rem(b),
        ShiftLeft => a.unbounded_shl(shift()?),
        ShiftRight => a.unbounded_shr(shift()?),
        ShiftRightUnsigned => a.cast_unsigned().unbounded_shr(shift()?).cast_signed(),
        And => a & b,
        Xor => a ^ b,
        Or => a | b,
        _ => return None,
    })
}

/// `None` if the operation is undefined for these operands.
#[inline(always)]
pub fn float(op: BinaryOp, a: f64, b: f64) -> Option<f64> {
    let result = match op {
        Add => a + b,
        Subtract => a - b,
        Multiply => a * b,
        Divide if b != 0.0 => a / b,
        Remainder => a % b,
        _ => return None,
    };
    (!result.is_nan()).then_some(result)
}

/// `None` if the operator does not compare by order.
#[inline(always)]
pub fn order<T: PartialOrd>(op: BinaryOp, a: T, b: T) -> Option<bool> {
    Some(match op {
        Less => a < b,
        LessOrEqual => a <= b,
        Greater => a > b,
        GreaterOrEqual => a >= b,
        Equal => a == b,
        NotEqual => a != b,
        _ => return None,
    })
}

/// An arithmetical or bitwise operator whose left operand has a simple type.
pub fn calculate(op: BinaryOp, left: Value, right: Value) -> Result<Value> {
    let result = match (left, right, left.as_float().zip(right.as_float())) {
        (Value::Int(a), Value::Int(b), _) => int(op, a, b).map(Value::Int),
        (.., Some((a, b))) if op.precedence() <= Add.precedence() => {
            float(op, a, b).map(Value::Float)
        }
        _ if let Some((a, b)) = left.as_int().zip(right.as_int()) => int(op, a, b).map(Value::Int),
        _ => return Err(inapplicable(op, left, right)),
    };
    result.ok_or_else(|| {
        Error::exception(match op {
            Divide | Remainder if right.as_float() == Some(0.0) => "division by zero".to_owned(),
            _ => format!("`{}` is not defined for these operands", op.text()),
        })
    })
}

/// A combined assignment calculates in `Int` if the variable holds one.
pub fn combine(op: BinaryOp, left: Value, right: Value) -> Result<Value> {
    match (left, right) {
        (Value::Int(_), Value::Float(b)) if op.precedence() <= Add.precedence() => {
            calculate(op, left, Value::Int(b as i32))
        }
        _ => calculate(op, left, right),
    }
}

/// A comparison of two values of which the left has a simple type, and neither is `NULL`.
pub fn compare(op: BinaryOp, left: Value, right: Value) -> Result<bool> {
    let truth = match (left, right) {
        (Value::Symbol(a), Value::Symbol(b)) => order(op, a, b),
        // Every Int is exact as a Float.
        _ => left.as_float().zip(right.as_float()).and_then(|(a, b)| order(op, a, b)),
    };
    truth.ok_or_else(|| inapplicable(op, left, right))
}

#[cold]
fn inapplicable(op: BinaryOp, left: Value, right: Value) -> Error {
    let (op, left, right) = (op.text(), left.kind(), right.kind());
    Error::exception(format!("`{op}` cannot be applied to {left} and {right}"))
}
