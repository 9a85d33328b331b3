//! A tight loop for the most frequent cases: numbers, variables, elements and plain calls.
//!
//! It is an optimization only. It does what `execute` would do, and leaves to that all it cannot
//! finish: other types, natives and every error. Since nothing here calls out, the frame and the
//! fuel can stay in processor registers.

use super::frame::{Frame, Site};
use super::{Vm, arithmetic};
use crate::heap::Heap;
use crate::program::{Body, Item, Op, Program, Register, SELF};
use crate::syntax::BinaryOp;
use crate::{FunctionId, ObjectId, Symbol, Value};

/// The parts of the machine that the loop works on.
struct Shortcut<'a> {
    frame: Frame,
    program: &'a Program,
    stack: &'a mut [Value],
    variables: &'a mut [Value],
    heap: &'a mut Heap,
    callers: &'a mut Vec<Frame>,
    /// With this many callers, a return leads back to Rust.
    fewest_callers: usize,
    most_callers: usize,
}

impl Vm {
    /// Runs up to the first instruction that it cannot finish or pay for. The call that has
    /// `depth` callers below its own is not left.
    #[inline]
    pub(super) fn take_shortcut(&mut self, depth: usize) {
        let (ops, mut fuel) = (&self.program.code.ops[..], self.budget.fuel);
        let mut shortcut = Shortcut {
            frame: self.frame,
            program: &self.program,
            stack: &mut self.stack,
            variables: &mut self.variables,
            heap: &mut self.heap,
            callers: &mut self.callers,
            fewest_callers: depth + 1,
            most_callers: self.limits.call_depth,
        };
        while fuel > 0
            && let Some(next) = shortcut.run(&ops[shortcut.frame.pc])
        {
            (shortcut.frame.pc, fuel) = (next, fuel - 1);
        }
        (self.frame, self.budget.fuel) = (shortcut.frame, fuel);
    }
}

impl Shortcut<'_> {
    /// Returns the next address, or `None` without having changed anything.
    #[inline(always)]
    fn run(&mut self, op: &Op) -> Option<usize> {
        match *op {
            Op::Move { dst, src } => self.set(dst, *self.get(src)),
            Op::Constant { dst, index } => {
                self.set(dst, self.program.code.constants[index as usize]);
            }
            Op::GetVariable { dst, slot } => self.set(dst, self.variables[slot as usize]),
            Op::SetVariable { slot, src } => self.variables[slot as usize] = *self.get(src),
            Op::GetField { dst, slot } => {
                self.field(slot).copied().map(|field| self.set(dst, field))?;
            }
            Op::SetField { slot, src } => *self.field(slot)? = *self.get(src),
            Op::GetIndex { dst, object, index } => {
                self.element(object, index).copied().map(|element| self.set(dst, element))?;
            }
            Op::SetIndex { object, index, src } => *self.element(object, index)? = *self.get(src),
            Op::Binary { op, dst, left, right } => match (self.get(left), self.get(right)) {
                (&Value::Int(a), &Value::Int(b)) => self.int(op, a, b, [dst])?,
                (a, b) => self.float(op, a.as_float()?, b.as_float()?, [dst])?,
            },
            Op::BinaryInt { op, dst, left, right } => match self.get(left) {
                &Value::Int(a) => self.int(op, a, right, [dst])?,
                a => self.float(op, a.as_float()?, right.into(), [dst])?,
            },
            Op::Combine { op, dst, target, right } => match (self.get(target), self.get(right)) {
                (&Value::Int(a), &Value::Int(b)) => self.int(op, a, b, [target, dst])?,
                (&Value::Float(a), b) => self.float(op, a, b.as_float()?, [target, dst])?,
                _ => return None,
            },
            Op::Step { dst, target, by, is_postfix } => {
                let &Value::Int(old) = self.get(target) else { return None };
                let new = old.wrapping_add(by.into());
                self.set(target, Value::Int(new));
                self.set(dst, Value::Int(if is_postfix { old } else { new }));
            }
            Op::Jump { to } => return Some(to as usize),
            Op::JumpIf { test, when, to } => {
                let &Value::Int(int) = self.get(test) else { return None };
                return self.branch((int != 0) == when, to);
            }
            Op::JumpIfCompare { op, left, right, when, to } => {
                return self.branch(compare(op, self.get(left), self.get(right))? == when, to);
            }
            Op::JumpIfCompareInt { op, left, right, when, to } => {
                return self.branch(compare(op, self.get(left), &Value::Int(right))? == when, to);
            }
            Op::JumpIfReference { test, to } => {
                return self.branch(self.get(test).is_reference(), to);
            }
            Op::Call { dst, window, count } => {
                return self.enter(self.function(window)?, self.frame.site(dst, window, count));
            }
            Op::CallMember { dst, window, count, name, is_checked } => {
                let method = self.method(window, name, is_checked)?;
                return self.enter(method, self.frame.site(dst, window, count));
            }
            Op::Return { src } if self.callers.len() > self.fewest_callers => {
                self.stack[self.frame.result] = *self.get(self.frame.returned(src));
                self.frame = self.callers.pop()?;
                return Some(self.frame.pc);
            }
            _ => return None,
        }
        Some(self.frame.pc + 1)
    }

    #[inline(always)]
    fn branch(&self, is_taken: bool, to: u32) -> Option<usize> {
        if is_taken {
            return Some(to as usize);
        }
        // This keeps it a branch that the processor predicts, rather than a value it waits for.
        std::hint::cold_path();
        Some(self.frame.pc + 1)
    }

    #[inline(always)]
    fn get(&self, register: Register) -> &Value {
        &self.stack[self.frame.slot(register)]
    }

    #[inline(always)]
    fn set(&mut self, register: Register, value: Value) {
        self.stack[self.frame.slot(register)] = value;
    }

    #[inline(always)]
    fn int<const N: usize>(
        &mut self,
        op: BinaryOp,
        a: i32,
        b: i32,
        to: [Register; N],
    ) -> Option<()> {
        arithmetic::int(op, a, b)
            .map(|int| to.into_iter().for_each(|to| self.set(to, Value::Int(int))))
    }

    #[inline(always)]
    fn float<const N: usize>(
        &mut self,
        op: BinaryOp,
        a: f64,
        b: f64,
        to: [Register; N],
    ) -> Option<()> {
        let float = arithmetic::float(op, a, b)?;
        to.into_iter().for_each(|to| self.set(to, Value::Float(float)));
        Some(())
    }

    #[inline(always)]
    fn object(&self, register: Register) -> Option<ObjectId> {
        if let &Value::Object(id) = self.get(register) { Some(id) } else { None }
    }

    #[inline(always)]
    fn field(&mut self, slot: u32) -> Option<&mut Value> {
        let this = self.object(SELF)?;
        self.heap.instances[this].fields.get_mut(slot as usize)
    }

    #[inline(always)]
    fn element(&mut self, object: Register, index: Register) -> Option<&mut Value> {
        match (self.get(object), self.get(index)) {
            (&(Value::Vector(id) | Value::List(id)), &Value::Int(index)) => {
                self.heap.sequences[id].get_mut(index.try_into().ok()?)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn function(&self, register: Register) -> Option<FunctionId> {
        let &Value::Function(id) = self.get(register) else { return None };
        (!self.program.function(id).is_method).then_some(id)
    }

    #[inline(always)]
    fn method(&self, receiver: Register, name: Symbol, is_checked: bool) -> Option<FunctionId> {
        let class = self.heap.instances[self.object(receiver)?].class;
        let mut member = self.program.member(class, name)?;
        if is_checked {
            let user = self.program.function(self.frame.function).scope;
            member = self.program.accessible(user, class, name, member)?;
        }
        if let Item::Method(id) = member.item { Some(id) } else { None }
    }

    #[inline(always)]
    fn enter(&mut self, id: FunctionId, site: Site) -> Option<usize> {
        let function = self.program.function(id);
        let Body::Compiled(code) = &function.body else { return None };
        let callee = Frame::new(id, code, site);
        let is_plain = function.arity == (site.count..=site.count)
            && callee.top <= self.stack.len()
            && self.callers.len() < self.most_callers;
        is_plain.then(|| {
            self.callers.push(Frame { pc: self.frame.pc + 1, ..self.frame });
            self.frame = callee;
            callee.pc
        })
    }
}

#[inline(always)]
fn compare(op: BinaryOp, left: &Value, right: &Value) -> Option<bool> {
    match (left, right) {
        (Value::Int(a), Value::Int(b)) => arithmetic::order(op, a, b),
        (Value::Symbol(a), Value::Symbol(b)) => arithmetic::order(op, a, b),
        _ => arithmetic::order(op, left.as_float()?, right.as_float()?),
    }
}
