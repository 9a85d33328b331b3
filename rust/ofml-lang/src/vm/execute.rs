//! The instruction loop.

use super::Vm;
use super::call::Site;
use crate::heap::{Sequence, VALUE_SIZE};
use crate::program::{Op, Register};
use crate::{Error, Result, Value};

impl Vm {
    /// Runs until only `depth` callers are left.
    pub(super) fn execute(&mut self, depth: usize) -> Result<()> {
        while let Err(error) = self.run_instructions(depth) {
            self.unwind(error, depth)?;
        }
        Ok(())
    }

    /// The frequent instructions. The others are kept apart to keep this loop small.
    fn run_instructions(&mut self, depth: usize) -> Result<()> {
        loop {
            let op = self.program.code.ops[self.frame.pc];
            self.frame.pc += 1;
            self.budget.fuel -= 1;
            if self.budget.fuel < 0 {
                self.checkpoint()?;
            }
            match op {
                Op::Move { dst, src } => self.set(dst, self.get(src)),
                Op::Constant { dst, index } => {
                    self.set(dst, self.program.code.constants[index as usize]);
                }
                Op::GetVariable { dst, slot } => self.set(dst, self.variables[slot as usize]),
                Op::SetVariable { slot, src } => self.variables[slot as usize] = self.get(src),
                Op::GetField { dst, slot } => self.set(dst, self.field(self.get(0), slot)),
                Op::SetField { slot, src } => self.set_field(self.get(0), slot, self.get(src)),
                Op::GetIndex { dst, object, index } => {
                    let element = self.get_index(self.get(object), self.get(index))?;
                    self.set(dst, element);
                }
                Op::SetIndex { object, index, src } => {
                    self.set_index(self.get(object), self.get(index), self.get(src))?;
                }
                Op::Binary { op, dst, left, right } => {
                    let result = self.binary(op, self.get(left), self.get(right))?;
                    self.set(dst, result);
                }
                Op::BinaryInt { op, dst, left, right } => {
                    let result = self.binary(op, self.get(left), Value::Int(right))?;
                    self.set(dst, result);
                }
                Op::Combine { op, dst, target, right } => self.combine(op, dst, target, right)?,
                Op::Step { dst, target, by, is_postfix } => {
                    self.step(dst, target, by, is_postfix)?;
                }
                Op::Jump { to } => self.jump_if(true, to),
                Op::JumpIf { test, when, to } => {
                    let truth = self.test(self.get(test))?;
                    self.jump_if(truth == when, to);
                }
                Op::JumpIfCompare { op, left, right, when, to } => {
                    let truth = self.compare(op, self.get(left), self.get(right))?;
                    self.jump_if(truth == when, to);
                }
                Op::JumpIfCompareInt { op, left, right, when, to } => {
                    let truth = self.compare(op, self.get(left), Value::Int(right))?;
                    self.jump_if(truth == when, to);
                }
                Op::JumpIfReference { test, to } => self.jump_if(self.get(test).is_reference(), to),
                Op::Next { dst, sequence, to } => self.next_element(dst, sequence, to)?,
                Op::Call { dst, window, count } => {
                    self.call_value(self.site(dst, window, count))?;
                }
                Op::CallMember { dst, window, count, name, is_checked } => {
                    self.call_member(self.site(dst, window, count), name, is_checked)?;
                }
                Op::Return { src } => {
                    self.stack[self.frame.result] =
                        self.get(if self.frame.gives_self { 0 } else { src });
                    self.leave();
                    if self.callers.len() == depth {
                        return Ok(());
                    }
                }
                _ => self.run_other(op)?,
            }
        }
    }

    #[inline(never)]
    fn run_other(&mut self, op: Op) -> Result<()> {
        let (dst, result) = match op {
            Op::String { dst, index } => {
                (dst, self.new_bytes(self.program.code.strings[index as usize][..].into()))
            }
            Op::Sequence { dst, is_list } => (dst, self.new_sequence(Sequence::new(), is_list)),
            Op::GetMember { dst, object, name } => (dst, self.get_member(self.get(object), name)),
            Op::GetResolved { dst, name, locals } => (dst, self.get_resolved(name, locals)),
            Op::Unary { op, dst, src } => (dst, self.unary(op, self.get(src))),
            Op::Append { sequence, src } => return self.append(sequence, src),
            Op::SetMember { object, name, src } => {
                return self.set_member(self.get(object), name, self.get(src));
            }
            Op::SetResolved { name, src, locals } => return self.set_resolved(name, src, locals),
            Op::Throw { src } => return Err(self.throw(self.get(src))),
            Op::Rethrow => return self.caught.take().map_or(Ok(()), Err),
            Op::Fail { index } => return Err(self.program.code.failures[index as usize].clone()),
            Op::Initialize { module } => {
                // A `catch` clause may name a class of a module that itself catches something.
                let caught = self.caught.take();
                return self.initialize_module(module).map(|()| self.caught = caught);
            }
            _ => unreachable!("the instruction loop runs all other instructions"),
        };
        result.map(|value| self.set(dst, value))
    }

    #[inline]
    fn jump_if(&mut self, condition: bool, to: u32) {
        if condition {
            self.frame.pc = to as usize;
        }
    }

    #[inline]
    fn site(&self, dst: Register, window: Register, count: u16) -> Site {
        Site { window: self.slot(window), count: count.into(), result: self.slot(dst) }
    }

    fn append(&mut self, sequence: Register, src: Register) -> Result<()> {
        if let (Value::Vector(id) | Value::List(id), element) = (self.get(sequence), self.get(src))
        {
            self.heap.sequences[id].push_back(element);
        }
        self.reserve(VALUE_SIZE)
    }

    /// One pass of `foreach`, which asks for the size each time (section 3.5.3).
    #[inline]
    fn next_element(&mut self, dst: Register, sequence: Register, to: u32) -> Result<()> {
        let index = match self.get(sequence + 1) {
            Value::Int(index) => index,
            other => return Err(Error::expected("an Int", other)),
        };
        if index < self.length(self.get(sequence))? {
            let element = self.get_index(self.get(sequence), Value::Int(index))?;
            self.set(sequence + 1, Value::Int(index + 1));
            self.set(dst, element);
            self.jump_if(true, to);
        }
        Ok(())
    }
}
