//! What `List` has beyond `Vector` (section 3.4.5).
//!
//! A method that calls back into a script works on a copy and stores it at the end. So a predicate
//! that changes the list, or contradicts itself, does no harm.

use super::Predefined;
use super::arguments::{begin_end, position};
use super::sequence::{self, peer, push, replace, size, take, this};
use crate::heap::Sequence;
use crate::syntax::BinaryOp;
use crate::{Call, Error, Native, Result, Value, Vm};

pub const LIST: Predefined = Predefined {
    constructor: Native::new("List", 0..=usize::MAX, |vm, call| {
        vm.new_list(call.arguments.iter().copied())
    }),
    constants: &[],
    methods: &[sequence::METHODS, METHODS],
};

const METHODS: &[Native] = &[
    Native::new("pushFront", 1..=1, |vm, call| push(vm, call, Sequence::push_front)),
    Native::new("popFront", 0..=0, |vm, call| take(vm, call, Sequence::pop_front)),
    Native::new("splice", 2..=4, splice),
    Native::new("remove", 1..=1, remove),
    Native::new("removeIf", 1..=1, remove_if),
    Native::new("unique", 0..=1, unique),
    Native::new("merge", 1..=2, merge),
    Native::new("sort", 0..=1, sort),
    Native::new("reverse", 0..=0, reverse),
];

/// A binary predicate: a function if one was passed, or else an operator.
#[derive(Clone, Copy)]
struct Relation {
    predicate: Option<Value>,
    operator: BinaryOp,
}

impl Relation {
    fn new(call: &Call, index: usize, operator: BinaryOp) -> Self {
        Self { predicate: call.arguments.get(index).copied(), operator }
    }

    fn holds(self, vm: &mut Vm, left: Value, right: Value) -> Result<bool> {
        vm.spend(1)?;
        match self.predicate {
            Some(predicate) => ask(vm, predicate, &[left, right]),
            None => vm.compare(self.operator, left, right),
        }
    }
}

fn ask(vm: &mut Vm, predicate: Value, arguments: &[Value]) -> Result<bool> {
    match vm.invoke_value(predicate, arguments)? {
        Value::Int(answer) => Ok(answer != 0),
        other => Err(Error::expected("an Int from the predicate", other)),
    }
}

/// Lets `change` work on the elements. What it has done before an exception stays done.
fn rearrange(
    vm: &mut Vm,
    call: &Call,
    change: impl FnOnce(&mut Vm, &mut Vec<Value>) -> Result<()>,
) -> Result<Value> {
    let mut elements = vm.elements(call.this)?;
    let outcome = vm.sparing(|vm| change(vm, &mut elements));
    vm.heap.sequences[this(call)?] = elements.into();
    outcome.map(|()| Value::Null)
}

/// Removes elements from first to last; `is_unwanted` also learns the last one that was kept.
fn remove_where(
    vm: &mut Vm,
    call: &Call,
    is_unwanted: impl Fn(&mut Vm, Option<Value>, Value) -> Result<bool>,
) -> Result<Value> {
    rearrange(vm, call, |vm, elements| {
        let (mut outcome, mut kept) = (Ok(false), None);
        elements.retain(|&element| {
            if outcome.is_ok() {
                outcome = is_unwanted(vm, kept, element);
            }
            let stays = !matches!(outcome, Ok(true));
            kept = if stays { Some(element) } else { kept };
            stays
        });
        outcome.map(drop)
    })
}

fn remove(vm: &mut Vm, call: &Call) -> Result<Value> {
    let equal = Relation { predicate: None, operator: BinaryOp::Equal };
    remove_where(vm, call, |vm, _, element| equal.holds(vm, element, call.get(0)))
}

fn remove_if(vm: &mut Vm, call: &Call) -> Result<Value> {
    remove_where(vm, call, |vm, _, element| ask(vm, call.get(0), &[element]))
}

fn unique(vm: &mut Vm, call: &Call) -> Result<Value> {
    let same = Relation::new(call, 0, BinaryOp::Equal);
    remove_where(vm, call, |vm, kept, next| {
        kept.map_or(Ok(false), |kept| same.holds(vm, kept, next))
    })
}

/// Merges two sorted runs. Of equivalent elements, those of `first` come first.
fn merge_runs(
    vm: &mut Vm,
    less: Relation,
    (mut first, mut second): (&[Value], &[Value]),
    out: &mut Vec<Value>,
) -> Result<()> {
    while let (Some(&a), Some(&b)) = (first.first(), second.first()) {
        let run = if less.holds(vm, b, a)? { &mut second } else { &mut first };
        out.extend(run.split_off_first());
    }
    out.extend(first.iter().chain(second));
    Ok(())
}

fn merge(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (other, less) = (peer(call, 0)?, Relation::new(call, 1, BinaryOp::Less));
    if other == this(call)? {
        return Ok(Value::Null);
    }
    let second = vm.elements(call.get(0))?;
    rearrange(vm, call, |vm, elements| {
        let mut merged = Vec::new();
        merge_runs(vm, less, (elements, &second), &mut merged)?;
        *elements = merged;
        vm.heap.sequences[other].clear();
        Ok(())
    })
}

/// A merge sort of its own, since Rust's cannot fail and may panic on an inconsistent order.
fn sort(vm: &mut Vm, call: &Call) -> Result<Value> {
    let less = Relation::new(call, 0, BinaryOp::Less);
    rearrange(vm, call, |vm, elements| {
        let mut width = 1;
        while width < elements.len() {
            let mut merged = Vec::with_capacity(elements.len());
            for runs in elements.chunks(2 * width) {
                merge_runs(vm, less, runs.split_at(width.min(runs.len())), &mut merged)?;
            }
            (*elements, width) = (merged, 2 * width);
        }
        Ok(())
    })
}

fn reverse(vm: &mut Vm, call: &Call) -> Result<Value> {
    vm.spend(size(vm, call)?)?;
    vm.heap.sequences[this(call)?].make_contiguous().reverse();
    Ok(Value::Null)
}

fn splice(vm: &mut Vm, call: &Call) -> Result<Value> {
    let (own, other) = (this(call)?, peer(call, 1)?);
    let mut at = position(call, 0, 0, size(vm, call)?)?;
    let part = begin_end(call, 2, vm.heap.sequences[other].len())?;
    vm.reserve_values(part.len())?;
    let moved: Vec<_> = vm.heap.sequences[other].range(part.clone()).copied().collect();
    if own == other {
        at -= at.clamp(part.start, part.end) - part.start;
    }
    replace(vm, other, part, &[])?;
    replace(vm, own, at..at, &moved)
}
