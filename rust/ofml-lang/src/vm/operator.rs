//! Choosing what an operator does, by the type of its left operand (section 3.6).

use super::{Vm, arithmetic};
use crate::program::Register;
use crate::syntax::{BinaryOp, UnaryOp, method};
use crate::{Error, Result, Value};

impl Vm {
    /// Any binary operator but the comparisons.
    #[inline]
    pub(super) fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> Result<Value> {
        let pick = |is_left| if is_left { left } else { right };
        match (op, left, right) {
            (BinaryOp::Minimum, ..) => self.compare(BinaryOp::Less, left, right).map(pick),
            (BinaryOp::Maximum, ..) => self.compare(BinaryOp::Greater, left, right).map(pick),
            (BinaryOp::Add, Value::String(a), Value::String(b)) => self.concatenate(a, b),
            _ if left.is_reference() => self.invoke_method(left, op.method(), &[right]),
            _ => arithmetic::calculate(op, left, right),
        }
    }

    pub(crate) fn compare(&mut self, op: BinaryOp, left: Value, right: Value) -> Result<bool> {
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
    pub(crate) fn test(&mut self, mut value: Value) -> Result<bool> {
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
    pub(super) fn combine(
        &mut self,
        op: BinaryOp,
        target: Register,
        right: Value,
    ) -> Result<Value> {
        let left = self.get(target);
        match (op, left, right) {
            (BinaryOp::Add, Value::String(a), Value::String(b)) => self.extend_string(a, b),
            _ if left.is_reference() => self.invoke_method(left, op.combined_method(), &[right]),
            _ => arithmetic::combine(op, left, right).inspect(|&new| self.set(target, new)),
        }
    }

    /// `++` or `--` on a register.
    pub(super) fn step(&mut self, target: Register, by: i8, is_postfix: bool) -> Result<Value> {
        let old = self.get(target);
        let (postfix, prefix) =
            if by > 0 { ("operator++", "operator++()") } else { ("operator--", "operator--()") };
        if !old.is_reference() {
            let new = arithmetic::calculate(BinaryOp::Add, old, Value::Int(by.into()))?;
            self.set(target, new);
            Ok(if is_postfix { old } else { new })
        } else if is_postfix {
            self.invoke_method(old, postfix, &[Value::Null])
        } else {
            self.invoke_method(old, prefix, &[]).map(|_| old)
        }
    }
}
