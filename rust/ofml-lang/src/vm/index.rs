//! The index operator, and what all sequence types share (sections 3.3.4 and 3.6.3).

use super::Vm;
use crate::syntax::method;
use crate::{Error, Result, Value};

/// The position that an index means; a negative one counts from the end.
#[inline]
pub fn element_index(index: Value, length: usize) -> Result<usize> {
    let Some(int) = index.as_int() else { return Err(Error::expected("an Int as index", index)) };
    let position = if int < 0 { length.wrapping_add_signed(int as isize) } else { int as usize };
    if position < length { Ok(position) } else { Err(out_of_range(int, length)) }
}

#[cold]
fn out_of_range(index: i32, length: usize) -> Error {
    Error::exception(format!("the index {index} is out of range for the size {length}"))
}

impl Vm {
    #[inline]
    pub(crate) fn get_index(&mut self, object: Value, index: Value) -> Result<Value> {
        match object {
            Value::Vector(id) | Value::List(id) => {
                let elements = &self.heap.sequences[id];
                Ok(elements[element_index(index, elements.len())?])
            }
            Value::String(id) => {
                let bytes = self.bytes(id);
                Ok(Value::Int(bytes[element_index(index, bytes.len())?].into()))
            }
            Value::Hash(id) => self.table_get(id, index),
            _ => self.invoke_method(object, method::GET_INDEX, &[index]),
        }
    }

    #[inline]
    pub(crate) fn set_index(&mut self, object: Value, index: Value, value: Value) -> Result<()> {
        match (object, value) {
            (Value::Vector(id) | Value::List(id), _) => {
                let elements = &mut self.heap.sequences[id];
                let position = element_index(index, elements.len())?;
                elements[position] = value;
            }
            (Value::String(id), Value::Int(character)) => {
                let position = element_index(index, self.bytes(id).len())?;
                self.heap.strings[id][position] = character as u8;
            }
            (Value::String(_), _) => return Err(Error::expected("an Int as character", value)),
            (Value::Hash(id), _) => self.table_set(id, index, value)?,
            _ => self.invoke_method(object, method::SET_INDEX, &[index, value]).map(drop)?,
        }
        Ok(())
    }

    /// The size of a value of any sequence type.
    #[inline]
    pub(crate) fn length(&mut self, sequence: Value) -> Result<i32> {
        let size = match sequence {
            Value::Vector(id) | Value::List(id) => Value::count(self.heap.sequences[id].len()),
            Value::String(id) => Value::count(self.bytes(id).len()),
            Value::Object(_) => self.invoke_method(sequence, "size", &[])?,
            _ => return Err(Error::expected("a sequence", sequence)),
        };
        match size {
            Value::Int(size @ 0..) => Ok(size),
            _ => Err(Error::exception("`size` must return an Int that is not negative")),
        }
    }
}
