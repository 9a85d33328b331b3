//! Choosing what an operator does, by the type of its left operand (section 3.6).
//!
//! Each operator has a small part for numbers, which is inlined in the instruction loop, and a
//! general part.

use super::{Vm, arithmetic};
use crate::program::Register;
use crate::syntax::{BinaryOp, UnaryOp, method};
use crate::{Error, Result, Value};

impl Vm {
    /// Any binary operator but the comparisons.
    #[inline]
    pub(super) fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
        match of_like_numbers(op, left, right) {
            Some(result) => Ok(result),
            None => self.binary_in_general(op, left, right),
        }
    }

    #[inline(never)]
    fn binary_in_general(&mut self, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
        let pick = |is_left| if is_left { left } else { right };
        match (op, left, right) {
            (BinaryOp::Minimum, ..) => self.compare(BinaryOp::Less, left, right).map(pick),
            (BinaryOp::Maximum, ..) => self.compare(BinaryOp::Greater, left, right).map(pick),
            (BinaryOp::Add, Value::String(a), Value::String(b)) => self.concatenate(a, b),
            _ if left.is_reference() => self.invoke_method(left, op.method(), &[right]),
            _ => arithmetic::calculate(op, left, right),
        }
    }

    #[inline]
    pub(crate) fn compare(&mut self, op: BinaryOp, left: Value, right: Value) -> Result<bool> {
        let truth = match (left, right) {
            (Value::Int(a), Value::Int(b)) => arithmetic::order(op, a, b),
            (Value::Float(a), Value::Float(b)) => arithmetic::order(op, a, b),
            _ => None,
        };
        truth.map_or_else(|| self.compare_in_general(op, left, right), Ok)
    }

    #[inline(never)]
    fn compare_in_general(&mut self, op: BinaryOp, left: Value, right: Value) -> Result<bool> {
        use BinaryOp::{Equal, InstanceOf, NotEqual};
        match (op, left, right) {
            (InstanceOf, _, Value::Type(class)) => Ok(self.is_instance(left, class)),
            (InstanceOf, ..) => Err(Error::expected("a Type after `instanceof`", right)),
            (Equal | NotEqual, Value::Null, _) | (Equal | NotEqual, _, Value::Null) => {
                Ok((left == right) == (op == Equal))
            }
            (_, Value::String(a), Value::String(b))
                if let Some(truth) = arithmetic::order(op, self.bytes(a), self.bytes(b)) =>
            {
                self.spend_bytes(self.bytes(a).len()).map(|()| truth)
            }
            _ if left.is_reference() => {
                let result = self.invoke_method(left, op.method(), &[right])?;
                self.test(result)
            }
            _ => arithmetic::compare(op, left, right),
        }
    }

    /// The truth of a value in test context (section 3.6.1).
    #[inline]
    pub(crate) fn test(&mut self, value: Value) -> Result<bool> {
        match value {
            Value::Int(int) => Ok(int != 0),
            _ => self.test_in_general(value),
        }
    }

    #[inline(never)]
    fn test_in_general(&mut self, mut value: Value) -> Result<bool> {
        if value.is_reference() {
            value = self.invoke_method(value, method::TEST, &[])?;
        }
        let number = value.as_float().ok_or_else(|| Error::expected("a number to test", value))?;
        Ok(number != 0.0)
    }

    pub(super) fn unary(&mut self, op: UnaryOp, value: Value) -> Result<Value> {
        let (without_parameter, with_parameter) = match (op, value) {
            (UnaryOp::Plus, Value::Int(_) | Value::Float(_)) => return Ok(value),
            (UnaryOp::Minus, Value::Int(int)) => return Ok(Value::Int(int.wrapping_neg())),
            (UnaryOp::Minus, Value::Float(float)) => return Ok(Value::Float(-float)),
            (UnaryOp::Complement, Value::Int(int)) => return Ok(Value::Int(!int)),
            (UnaryOp::Complement, _) if !value.is_reference() => {
                return Err(Error::expected("an Int", value));
            }
            (_, Value::Null | Value::Symbol(_) | Value::String(_)) => {
                return Err(Error::expected("a number", value));
            }
            (UnaryOp::Plus, _) => ("operator+()", Some("operator+")),
            (UnaryOp::Minus, _) => ("operator-()", Some("operator-")),
            (UnaryOp::Complement, _) => ("operator~()", None),
        };
        // Section 3.6.4 passes the operand as a parameter too, which cannot be told from `a - a`.
        // So a class may define the operator without a parameter instead.
        match with_parameter.filter(|_| self.method(value, without_parameter).is_none()) {
            Some(name) => self.invoke_method(value, name, &[value]),
            None => self.invoke_method(value, without_parameter, &[]),
        }
    }

    /// A combined assignment to a register.
    #[inline]
    pub(super) fn combine(
        &mut self,
        op: BinaryOp,
        dst: Register,
        target: Register,
        right: Register,
    ) -> Result<()> {
        let Some(result) = of_like_numbers(op, self.get(target), self.get(right)) else {
            return self.combine_in_general(op, dst, target, self.get(right));
        };
        self.set(target, result);
        self.set(dst, result);
        Ok(())
    }

    #[inline(never)]
    fn combine_in_general(
        &mut self,
        op: BinaryOp,
        dst: Register,
        target: Register,
        right: Value,
    ) -> Result<()> {
        let left = self.get(target);
        let result = match (op, left, right) {
            (BinaryOp::Add, Value::String(a), Value::String(b)) => self.extend_string(a, b)?,
            _ if left.is_reference() => self.invoke_method(left, op.combined_method(), &[right])?,
            _ => arithmetic::combine(op, left, right).inspect(|&sum| self.set(target, sum))?,
        };
        self.set(dst, result);
        Ok(())
    }

    /// `++` or `--` on a register.
    #[inline]
    pub(super) fn step(
        &mut self,
        dst: Register,
        target: Register,
        by: i8,
        is_postfix: bool,
    ) -> Result<()> {
        let Value::Int(old) = self.get(target) else {
            return self.step_in_general(dst, target, by, is_postfix);
        };
        let new = old.wrapping_add(by.into());
        self.set(target, Value::Int(new));
        self.set(dst, Value::Int(if is_postfix { old } else { new }));
        Ok(())
    }

    #[inline(never)]
    fn step_in_general(
        &mut self,
        dst: Register,
        target: Register,
        by: i8,
        is_postfix: bool,
    ) -> Result<()> {
        let old = self.get(target);
        let (postfix, prefix) =
            if by > 0 { ("operator++", "operator++()") } else { ("operator--", "operator--()") };
        let result = if !old.is_reference() {
            let new = arithmetic::calculate(BinaryOp::Add, old, Value::Int(by.into()))?;
            self.set(target, new);
            if is_postfix { old } else { new }
        } else if is_postfix {
            self.invoke_method(old, postfix, &[Value::Null])?
        } else {
            self.invoke_method(old, prefix, &[]).map(|_| old)?
        };
        self.set(dst, result);
        Ok(())
    }
}

/// The result for two `Int`s or two `Float`s, where it is defined.
#[inline]
fn of_like_numbers(op: BinaryOp, left: Value, right: Value) -> Option<Value> {
    match (left, right) {
        (Value::Int(a), Value::Int(b)) => arithmetic::int(op, a, b).map(Value::Int),
        (Value::Float(a), Value::Float(b)) => arithmetic::float(op, a, b).map(Value::Float),
        _ => None,
    }
}
