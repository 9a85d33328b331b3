//! `String`: searching and comparing (section 3.4.3). Every search takes linear time.

use memchr::memmem;

use super::arguments::{at_most, character, span};
use super::string::this;
use crate::{Call, Native, Result, Value, Vm};

pub const METHODS: &[Native] = &[
    Native::new("find", 1..=2, |vm, call| forward(vm, call, memmem::find)),
    Native::new("rfind", 1..=2, |vm, call| backward(vm, call, |part| part.len(), memmem::rfind)),
    Native::new("findFirstOf", 1..=2, |vm, call| forward(vm, call, first::<true>)),
    Native::new("findFirstNotOf", 1..=2, |vm, call| forward(vm, call, first::<false>)),
    Native::new("findLastOf", 1..=2, |vm, call| backward(vm, call, |_| 1, last::<true>)),
    Native::new("findLastNotOf", 1..=2, |vm, call| backward(vm, call, |_| 1, last::<false>)),
    Native::new("compare", 1..=5, compare),
    Native::new("getHashValue", 0..=0, hash_value),
];

/// Finds the second argument, a string or a set of characters, in the first.
type Find = fn(&[u8], &[u8]) -> Option<usize>;

/// Searches from `pPos` on.
fn forward(vm: &mut Vm, call: &Call, find: Find) -> Result<Value> {
    let start = usize::try_from(call.int_or(1, 0)?).unwrap_or(0);
    search(vm, call, |text, wanted| {
        let Some(rest) = text.get(start..) else { return (None, 0) };
        let found = find(rest, wanted);
        (found.map(|offset| start + offset), found.unwrap_or(rest.len()))
    })
}

/// Searches from `pPos` back, for a match of `width` characters that starts there or before.
fn backward(vm: &mut Vm, call: &Call, width: fn(&[u8]) -> usize, find: Find) -> Result<Value> {
    let start = usize::try_from(call.int_or(1, i32::MAX)?);
    search(vm, call, |text, wanted| {
        let Ok(start) = start else { return (None, 0) };
        let end = text.len().min(start + width(wanted));
        let found = find(&text[..end], wanted);
        (found, end - found.unwrap_or(0))
    })
}

/// `scan` returns what it found, and how many characters it passed.
fn search(
    vm: &mut Vm,
    call: &Call,
    scan: impl FnOnce(&[u8], &[u8]) -> (Option<usize>, usize),
) -> Result<Value> {
    let wanted = match call.get(0) {
        Value::String(id) => vm.bytes(id),
        _ => &[character(call, 0)?],
    };
    let (found, passed) = scan(vm.bytes(this(call)?), wanted);
    vm.spend((passed + wanted.len()) / 4)?;
    Ok(found.map_or(Value::Int(-1), Value::count))
}

fn first<const IS_IN: bool>(text: &[u8], set: &[u8]) -> Option<usize> {
    let members = members(set);
    text.iter().position(|&byte| members[usize::from(byte)] == IS_IN)
}

fn last<const IS_IN: bool>(text: &[u8], set: &[u8]) -> Option<usize> {
    let members = members(set);
    text.iter().rposition(|&byte| members[usize::from(byte)] == IS_IN)
}

fn members(set: &[u8]) -> [bool; 256] {
    let mut members = [false; 256];
    set.iter().for_each(|&byte| members[usize::from(byte)] = true);
    members
}

fn compare(vm: &mut Vm, call: &Call) -> Result<Value> {
    let own = vm.bytes(this(call)?);
    let (own, first) = match call.get(0) {
        Value::String(_) => at_most(call, 3).map(|()| (own, 0))?,
        _ => (&own[span(call, 0, own.len())?], 2),
    };
    let other = vm.bytes(call.string(first)?);
    let order = own.cmp(&other[span(call, first + 1, other.len())?]);
    vm.spend_bytes(own.len())?;
    Ok(Value::Int(order as i32))
}

/// FNV-1a, which is the same on every platform.
fn hash_value(vm: &mut Vm, call: &Call) -> Result<Value> {
    let bytes = vm.bytes(this(call)?);
    let mix = |hash: u32, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let hash = bytes.iter().fold(0x811c_9dc5, mix);
    vm.spend(bytes.len())?;
    Ok(Value::Int(hash.cast_signed()))
}
