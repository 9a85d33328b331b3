//! `String`: making, reading and changing (section 3.4.3).

use std::ops::Range;

use super::arguments::{at_most, character, count, position, range, span};
use super::{Predefined, float_text, string_search};
use crate::heap::Bytes;
use crate::syntax::method;
use crate::vm::element_index;
use crate::{Call, Error, Native, Result, StringId, Value, Vm};

pub const STRING: Predefined = Predefined {
    constructor: Native::new("String", 0..=1, construct),
    constants: &[],
    methods: &[METHODS, string_search::METHODS],
};

/// The instruction loop itself indexes, joins and compares two strings. So the rows for `+` and
/// the comparisons are reached only to report an operand of another type.
const METHODS: &[Native] = &[
    Native::new("operator==", 1..=1, needs_string),
    Native::new("operator!=", 1..=1, needs_string),
    Native::new("operator<", 1..=1, needs_string),
    Native::new("operator<=", 1..=1, needs_string),
    Native::new("operator>=", 1..=1, needs_string),
    Native::new("operator>", 1..=1, needs_string),
    Native::new("operator+", 1..=1, needs_string),
    Native::new("operator+=", 1..=1, needs_string),
    Native::new(method::GET_RANGE, 2..=2, |vm, call| copy(vm, call, range(call, size(vm, call)?)?)),
    Native::new(method::SET_RANGE, 3..=3, set_range),
    Native::new(method::TEST, 0..=0, |vm, call| Ok((size(vm, call)? > 0).into())),
    Native::new("getAt", 1..=1, |vm, call| vm.get_index(call.this, call.get(0))),
    Native::new("setAt", 2..=2, set_at),
    Native::new("size", 0..=0, |vm, call| size(vm, call).map(Value::count)),
    Native::new("empty", 0..=0, |vm, call| Ok((size(vm, call)? == 0).into())),
    Native::new("resize", 1..=2, resize),
    Native::new("append", 1..=3, |vm, call| put(vm, call, 0, size(vm, call).map(|end| end..end)?)),
    Native::new("assign", 1..=3, |vm, call| put(vm, call, 0, 0..size(vm, call)?)),
    Native::new("insert", 2..=4, insert),
    Native::new("remove", 0..=2, |vm, call| splice(vm, call, span(call, 0, size(vm, call)?)?, &[])),
    Native::new("replace", 3..=5, |vm, call| put(vm, call, 2, span(call, 0, size(vm, call)?)?)),
    Native::new("swap", 1..=1, swap),
    Native::new("substr", 0..=2, |vm, call| copy(vm, call, span(call, 0, size(vm, call)?)?)),
    Native::new("toUpper", 0..=2, |vm, call| convert(vm, call, <[u8]>::make_ascii_uppercase)),
    Native::new("toLower", 0..=2, |vm, call| convert(vm, call, <[u8]>::make_ascii_lowercase)),
];

impl Vm {
    /// `left + right`.
    pub(crate) fn concatenate(&mut self, left: StringId, right: StringId) -> Result<Value> {
        let (left, right) = (self.bytes(left), self.bytes(right));
        let mut joined = Bytes::from_elem(0, left.len() + right.len());
        joined[..left.len()].copy_from_slice(left);
        joined[left.len()..].copy_from_slice(right);
        self.new_bytes(joined)
    }

    /// `left += right`.
    pub(crate) fn extend_string(&mut self, left: StringId, right: StringId) -> Result<Value> {
        self.reserve(self.bytes(right).len())?;
        let tail = Bytes::from_slice(self.bytes(right));
        self.heap.strings[left].extend_from_slice(&tail);
        Ok(Value::String(left))
    }
}

pub fn this(call: &Call) -> Result<StringId> {
    let Value::String(id) = call.this else { return Err(Error::expected("a String", call.this)) };
    Ok(id)
}

fn size(vm: &Vm, call: &Call) -> Result<usize> {
    Ok(vm.bytes(this(call)?).len())
}

fn needs_string(_: &mut Vm, call: &Call) -> Result<Value> {
    Err(Error::expected("a String on the right", call.get(0)))
}

fn construct(vm: &mut Vm, call: &Call) -> Result<Value> {
    let bytes = match *call.arguments {
        [] => Bytes::new(),
        [Value::Symbol(symbol)] => Bytes::from_slice(vm.symbol_name(symbol).as_bytes()),
        [Value::Int(int)] => Bytes::from_slice(itoa::Buffer::new().format(int).as_bytes()),
        [Value::Float(float)] => float_text(float).as_bytes().into(),
        _ => Bytes::from_slice(vm.bytes(call.string(0)?)),
    };
    vm.new_bytes(bytes)
}

fn copy(vm: &mut Vm, call: &Call, part: Range<usize>) -> Result<Value> {
    vm.new_bytes(Bytes::from_slice(&vm.bytes(this(call)?)[part]))
}

/// Replaces a part of the string; every change of its size ends here.
fn splice(vm: &mut Vm, call: &Call, part: Range<usize>, new: &[u8]) -> Result<Value> {
    vm.reserve(new.len())?;
    vm.spend_bytes(size(vm, call)? - part.start)?;
    let bytes = &mut vm.heap.strings[this(call)?];
    let end = bytes.len();
    bytes.copy_within(part.end..end, part.start);
    bytes.truncate(end - part.len());
    bytes.insert_from_slice(part.start, new);
    Ok(Value::Null)
}

/// Replaces a part by what the arguments from `first` on describe: `pString, pPos, pLen` or
/// `pNum, pChar`.
fn put(vm: &mut Vm, call: &Call, first: usize, part: Range<usize>) -> Result<Value> {
    let new = if let Value::String(other) = call.get(first) {
        let other = vm.bytes(other);
        Bytes::from_slice(&other[span(call, first + 1, other.len())?])
    } else {
        at_most(call, first + 2)?;
        repeat(vm, character(call, first + 1)?, count(call, first, 0)?)?
    };
    splice(vm, call, part, &new)
}

fn repeat(vm: &mut Vm, character: u8, times: usize) -> Result<Bytes> {
    vm.reserve(times)?;
    Ok(Bytes::from_elem(character, times))
}

fn set_range(vm: &mut Vm, call: &Call) -> Result<Value> {
    let new = match call.get(2) {
        Value::Int(character) => Bytes::from_slice(&[character as u8]),
        _ => Bytes::from_slice(vm.bytes(call.string(2)?)),
    };
    splice(vm, call, range(call, size(vm, call)?)?, &new)
}

fn set_at(vm: &mut Vm, call: &Call) -> Result<Value> {
    let index = element_index(call.get(0), size(vm, call)?)?;
    vm.heap.strings[this(call)?][index] = character(call, 1)?;
    Ok(Value::Null)
}

fn resize(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (old, new) = (size(vm, call)?, count(call, 0, 0)?);
    let filling = repeat(vm, character(call, 1)?, new.saturating_sub(old))?;
    splice(vm, call, old.min(new)..old, &filling)
}

fn insert(vm: &mut Vm, call: &Call) -> Result<Value> {
    let at = position(call, 0, 0, size(vm, call)?)?;
    put(vm, call, 1, at..at)
}

fn swap(vm: &mut Vm, call: &Call) -> Result<Value> {
    vm.heap.strings.swap(this(call)?, call.string(0)?);
    Ok(Value::Null)
}

fn convert(vm: &mut Vm, call: &Call, change: fn(&mut [u8])) -> Result<Value> {
    let part = span(call, 0, size(vm, call)?)?;
    vm.spend_bytes(part.len())?;
    change(&mut vm.heap.strings[this(call)?][part]);
    Ok(Value::Null)
}
