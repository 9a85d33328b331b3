//! `Vector`, and the methods it shares with `List` (sections 3.4.4 and 3.4.5).

use std::ops::Range;

use super::Predefined;
use super::arguments::{begin_end, count, position, range};
use crate::heap::Sequence;
use crate::syntax::{BinaryOp, method};
use crate::{Call, Error, Native, Result, SequenceId, Value, Vm};

pub const VECTOR: Predefined = Predefined {
    constructor: Native::new("Vector", 0..=usize::MAX, construct),
    constants: &[],
    methods: &[METHODS],
};

pub const METHODS: &[Native] = &[
    Native::new("operator==", 1..=1, |vm, call| is_equal(vm, call).map(Value::from)),
    Native::new("operator!=", 1..=1, |vm, call| Ok((!is_equal(vm, call)?).into())),
    Native::new(method::GET_RANGE, 2..=2, get_range),
    Native::new(method::SET_RANGE, 3..=3, set_range),
    Native::new(method::TEST, 0..=0, |vm, call| Ok((size(vm, call)? > 0).into())),
    Native::new("getAt", 1..=1, |vm, call| vm.get_index(call.this, call.get(0))),
    Native::new("setAt", 2..=2, set_at),
    Native::new("size", 0..=0, |vm, call| size(vm, call).map(Value::count)),
    Native::new("empty", 0..=0, |vm, call| Ok((size(vm, call)? == 0).into())),
    Native::new("front", 0..=0, |vm, call| take(vm, call, |all| all.front().copied())),
    Native::new("back", 0..=0, |vm, call| take(vm, call, |all| all.back().copied())),
    Native::new("pushBack", 1..=1, |vm, call| push(vm, call, Sequence::push_back)),
    Native::new("popBack", 0..=0, |vm, call| take(vm, call, Sequence::pop_back)),
    Native::new("insert", 2..=3, insert),
    Native::new("erase", 1..=2, |vm, call| {
        replace(vm, this(call)?, begin_end(call, 0, size(vm, call)?)?, &[])
    }),
    Native::new("swap", 1..=1, swap),
];

pub fn this(call: &Call) -> Result<SequenceId> {
    match call.this {
        Value::Vector(id) | Value::List(id) => Ok(id),
        other => Err(Error::expected("a Vector or a List", other)),
    }
}

/// An argument of the same type as `self`.
pub fn peer(call: &Call, index: usize) -> Result<SequenceId> {
    match (call.this, call.get(index)) {
        (Value::Vector(_), Value::Vector(id)) | (Value::List(_), Value::List(id)) => Ok(id),
        (this, other) => Err(Error::expected(this.kind(), other)),
    }
}

pub fn size(vm: &Vm, call: &Call) -> Result<usize> {
    Ok(vm.heap.sequences[this(call)?].len())
}

/// Fills one dimension after the other, so that their number needs no recursion.
fn construct(vm: &mut Vm, call: &Call) -> Result<Value> {
    let outermost = vm.new_vector([])?;
    let mut level = vec![outermost];
    for dimension in 0..call.arguments.len() {
        let size = count(call, dimension, 0)?;
        let is_innermost = dimension + 1 == call.arguments.len();
        for vector in std::mem::take(&mut level) {
            vm.reserve_values(size)?;
            let mut elements = vec![Value::Null; size];
            if !is_innermost {
                for element in &mut elements {
                    *element = vm.new_vector([])?;
                }
                level.extend(&elements);
            }
            vm.heap.sequences[this(&Call { this: vector, ..*call })?] = elements.into();
        }
    }
    Ok(outermost)
}

fn is_equal(vm: &mut Vm, call: &Call) -> Result<bool> {
    let (own, other) = (call.this, call.get(0));
    let length = vm.length(other)?;
    if vm.length(own)? != length {
        return Ok(false);
    }
    for index in (0..length).map(Value::Int) {
        vm.spend(1)?;
        // The other's index operator may be a script, so it runs before `own` is read.
        let right = vm.get_index(other, index)?;
        let left = vm.get_index(own, index)?;
        if !vm.compare(BinaryOp::Equal, left, right)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn get_range(vm: &mut Vm, call: &Call) -> Result<Value> {
    let all = &vm.heap.sequences[this(call)?];
    let part = all.range(range(call, all.len())?).copied().collect();
    vm.new_sequence(part, matches!(call.this, Value::List(_)))
}

fn set_range(vm: &mut Vm, call: &Call) -> Result<Value> {
    let new = vm.elements(call.get(2))?;
    replace(vm, this(call)?, range(call, size(vm, call)?)?, &new)
}

/// Replaces a part by `new`, whose memory the caller has reserved. The time depends on the
/// distance to the nearer end.
pub fn replace(vm: &mut Vm, id: SequenceId, part: Range<usize>, new: &[Value]) -> Result<Value> {
    let all = &mut vm.heap.sequences[id];
    let (before, after) = (part.start, all.len() - part.end);
    all.rotate_right(after);
    all.truncate(after + before);
    all.extend(new);
    all.rotate_left(after);
    vm.spend(after.min(before + part.len()) + new.len())?;
    Ok(Value::Null)
}

pub fn set_at(vm: &mut Vm, call: &Call) -> Result<Value> {
    vm.set_index(call.this, call.get(0), call.get(1)).map(|()| Value::Null)
}

/// Reads or removes the element at one end.
pub fn take(vm: &mut Vm, call: &Call, end: fn(&mut Sequence) -> Option<Value>) -> Result<Value> {
    end(&mut vm.heap.sequences[this(call)?]).ok_or_else(|| Error::exception("there is no element"))
}

pub fn push(vm: &mut Vm, call: &Call, end: fn(&mut Sequence, Value)) -> Result<Value> {
    vm.reserve_values(1)?;
    end(&mut vm.heap.sequences[this(call)?], call.get(0));
    Ok(Value::Null)
}

fn insert(vm: &mut Vm, call: &Call) -> Result<Value> {
    let at = position(call, 0, 0, size(vm, call)?)?;
    let (times, element) = match *call.arguments {
        [_, _, element] => (count(call, 1, 1)?, element),
        _ => (1, call.get(1)),
    };
    vm.reserve_values(times)?;
    replace(vm, this(call)?, at..at, &vec![element; times])
}

fn swap(vm: &mut Vm, call: &Call) -> Result<Value> {
    vm.heap.sequences.swap(this(call)?, peer(call, 0)?);
    Ok(Value::Null)
}
