//! The instruction loop.

use super::Vm;
use crate::heap::{Bytes, Sequence, VALUE_SIZE};
use crate::program::{Op, Register, SELF};
use crate::{Error, Result, Value};

impl Vm {
    /// Runs until only `depth` callers are left.
    pub(super) fn execute(&mut self, depth: usize) -> Result<()> {
        while let Err(error) = self.run_instructions(depth) {
            self.unwind(error, depth)?;
        }
        Ok(())
    }

    /// Runs one instruction after each stretch that the shortcut can take.
    fn run_instructions(&mut self, depth: usize) -> Result<()> {
        while self.callers.len() > depth {
            self.take_shortcut(depth);
            self.frame.pc += 1;
            self.budget.fuel -= 1;
            if self.budget.fuel < 0 {
                self.checkpoint()?;
            }
            match self.program.code.ops[self.frame.pc - 1] {
                Op::Call { dst, window, count } => {
                    self.call_value(self.frame.site(dst, window, count))?;
                }
                Op::CallMember { dst, window, count, name, is_checked } => {
                    self.call_member(self.frame.site(dst, window, count), name, is_checked)?;
                }
                Op::CallResolved { dst, window, count, name } => {
                    let name = self.symbol_in(name)?;
                    self.call_member(self.frame.site(dst, window, count), name, true)?;
                }
                Op::GetEvaluated { dst, text, locals } => {
                    let value = self.evaluate(self.get(text), None, locals)?;
                    self.set(dst, value);
                }
                Op::SetEvaluated { text, src, locals } => {
                    self.evaluate(self.get(text), Some(self.get(src)), locals)?;
                }
                Op::Return { src } => self.give_back(src),
                op => self.run_instruction(op)?,
            }
        }
        Ok(())
    }

    /// The instructions that give a value.
    #[inline]
    fn run_instruction(&mut self, op: Op) -> Result<()> {
        let (dst, result) = match op {
            Op::Move { dst, src } => (dst, Ok(self.get(src))),
            Op::Constant { dst, index } => (dst, Ok(self.program.code.constants[index as usize])),
            Op::String { dst, index } => {
                (dst, self.new_bytes(Bytes::from_slice(&self.program.code.strings[index as usize])))
            }
            Op::Sequence { dst, is_list } => (dst, self.new_sequence(Sequence::new(), is_list)),
            Op::GetVariable { dst, slot } => (dst, Ok(self.variables[slot as usize])),
            Op::GetField { dst, slot } => (dst, Ok(self.field(self.get(SELF), slot))),
            Op::GetMember { dst, object, name } => (dst, self.get_member(self.get(object), name)),
            Op::GetIndex { dst, object, index } => {
                (dst, self.get_index(self.get(object), self.get(index)))
            }
            Op::GetResolved { dst, name, locals } => (dst, self.get_resolved(name, locals)),
            Op::GetResolvedMember { dst, object, name } => {
                (dst, self.get_member(self.get(object), self.symbol_in(name)?))
            }
            Op::GetUndefined { dst, name, failure } => (dst, self.get_undefined(name, failure)),
            Op::Closure { dst, function, locals } => (dst, self.new_closure(function, locals)),
            Op::Caught { dst, exception, class } => {
                (dst, self.as_caught(self.get(exception), self.get(class)))
            }
            Op::Unary { op, dst, src } => (dst, self.unary(op, self.get(src))),
            Op::Binary { op, dst, left, right } => {
                (dst, self.binary(op, self.get(left), self.get(right)))
            }
            Op::BinaryInt { op, dst, left, right } => {
                (dst, self.binary(op, self.get(left), Value::Int(right)))
            }
            Op::Combine { op, dst, target, right } => {
                (dst, self.combine(op, target, self.get(right)))
            }
            Op::Step { dst, target, by, is_postfix } => (dst, self.step(target, by, is_postfix)),
            _ => return self.run_statement(op),
        };
        result.map(|value| self.set(dst, value))
    }

    /// The instructions that give no value.
    #[inline]
    fn run_statement(&mut self, op: Op) -> Result<()> {
        match op {
            Op::Append { sequence, src } => self.append(sequence, src)?,
            Op::SetVariable { slot, src } => self.variables[slot as usize] = self.get(src),
            Op::SetField { slot, src } => self.set_field(self.get(SELF), slot, self.get(src)),
            Op::SetMember { object, name, src } => {
                self.set_member(self.get(object), name, self.get(src))?;
            }
            Op::SetIndex { object, index, src } => {
                self.set_index(self.get(object), self.get(index), self.get(src))?;
            }
            Op::SetResolved { name, src, locals } => self.set_resolved(name, src, locals)?,
            Op::SetResolvedMember { object, name, src } => {
                self.set_member(self.get(object), self.symbol_in(name)?, self.get(src))?;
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
            Op::Throw { src } => return Err(self.throw(self.get(src))),
            Op::Rethrow => self.caught.take().map_or(Ok(()), Err)?,
            Op::Fail { index } => return Err(self.program.code.failures[index as usize].clone()),
            Op::Initialize { module } => {
                // A `catch` clause may name a class of a module that itself catches something.
                let caught = self.caught.take();
                self.initialize_module(module)?;
                self.caught = caught;
            }
            _ => unreachable!("the callers run the other instructions"),
        }
        Ok(())
    }

    #[inline]
    fn give_back(&mut self, src: Register) {
        self.stack[self.frame.result] = self.get(self.frame.returned(src));
        self.leave();
    }

    #[inline]
    fn jump_if(&mut self, condition: bool, to: u32) {
        if condition {
            self.frame.pc = to as usize;
        }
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
