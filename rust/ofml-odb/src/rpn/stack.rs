//! The stack, with typed access.

use std::ops::RangeInclusive;
use std::sync::Arc;

use ofml_scene::{Code, Value, excerpt};

use super::{Error, Result};

const MAX_VALUES: usize = 65_536;

#[derive(Debug, Default)]
pub(crate) struct Stack(Vec<Value>);

pub(super) fn mismatch(expected: &str, found: &Value) -> Error {
    let (kind, shown) = (found.type_name(), excerpt(&found.to_string()));
    Error::expression(format!("expected {expected}, found the {kind} {shown}"))
}

fn too_few() -> Error {
    Error::expression("there are too few values on the stack")
}

impl Stack {
    pub fn values(&self) -> &[Value] {
        &self.0
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn push(&mut self, value: Value) -> Result<()> {
        if self.0.len() == MAX_VALUES {
            return Err(Error::new(Code::Limit, format!("more than {MAX_VALUES} values pile up")));
        }
        self.0.push(value);
        Ok(())
    }

    pub fn push_number(&mut self, number: f64) -> Result<()> {
        match number.is_finite() {
            true => self.push(Value::Number(number)),
            false => Err(Error::expression("the result is not a finite number")),
        }
    }

    pub fn push_truth(&mut self, truth: bool) -> Result<()> {
        self.push(Value::Number(truth.into()))
    }

    pub fn pop(&mut self) -> Result<Value> {
        self.0.pop().ok_or_else(too_few)
    }

    /// The top `count` values, deepest first.
    pub fn top(&mut self, count: usize) -> Result<&mut [Value]> {
        let start = self.0.len().checked_sub(count).ok_or_else(too_few)?;
        Ok(&mut self.0[start..])
    }

    /// Pops a count, and then that many values.
    pub fn counted(&mut self) -> Result<Vec<Value>> {
        let count = self.count(0..=MAX_VALUES)?;
        let start = self.0.len().checked_sub(count).ok_or_else(too_few)?;
        Ok(self.0.split_off(start))
    }

    /// Never gives -0 or a number that is not finite, so that equal shapes have equal bits.
    pub fn number(&mut self) -> Result<f64> {
        match self.pop()? {
            Value::Number(number) if number.is_finite() => Ok(number + 0.0),
            other => Err(mismatch("a number", &other)),
        }
    }

    /// Pops `N` values with `pop`, and gives them deepest first.
    pub fn several<T: Copy + Default, const N: usize>(
        &mut self,
        pop: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<[T; N]> {
        let mut values = [T::default(); N];
        for value in values.iter_mut().rev() {
            *value = pop(self)?;
        }
        Ok(values)
    }

    pub fn truth(&mut self) -> Result<bool> {
        Ok(self.number()? != 0.0)
    }

    /// Forgives the rounding of a whole number that was computed.
    pub fn integer(&mut self, range: RangeInclusive<i64>) -> Result<i64> {
        let number = self.number()?;
        let whole = number.round() as i64;
        if (number - whole as f64).abs() < 1e-6 && range.contains(&whole) {
            return Ok(whole);
        }
        let expected = format!("a whole number from {} to {}", range.start(), range.end());
        Err(mismatch(&expected, &Value::Number(number)))
    }

    pub fn count(&mut self, range: RangeInclusive<usize>) -> Result<usize> {
        Ok(self.integer(*range.start() as i64..=*range.end() as i64)? as usize)
    }

    /// Pops a string, or a symbol as its name.
    pub fn text(&mut self) -> Result<Arc<str>> {
        match self.pop()? {
            Value::Text(text) | Value::Symbol(text) => Ok(text),
            other => Err(mismatch("a string", &other)),
        }
    }

    /// Values that nothing used mean that the others were not read as their author meant.
    pub fn expect_empty(&self) -> Result<()> {
        match &self.0[..] {
            [] => Ok(()),
            [first, rest @ ..] => {
                let (first, count) = (excerpt(&first.to_string()), rest.len() + 1);
                Err(Error::expression(match count {
                    1 => format!("the value {first} is left over on the stack"),
                    _ => format!("{count} values, from {first} on, are left over on the stack"),
                }))
            }
        }
    }
}
