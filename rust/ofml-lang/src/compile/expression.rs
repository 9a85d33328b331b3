//! Expressions in value context and in secondary context (section 3.6).

use std::sync::Arc;

use super::{Compiler, push};
use crate::program::{Op, Register, SELF};
use crate::syntax::BinaryOp;
use crate::syntax::ast::{Expr, Expression, Function};
use crate::{Error, Result, Value};

impl Compiler<'_> {
    /// Computes an expression into `dst`. That is written last, so the expression may read it.
    pub(super) fn value(&mut self, dst: Register, expression: &Expression) -> Result<()> {
        self.at(expression.line, |this| match &expression.kind {
            Expr::Constant(_) | Expr::String(_) => {
                this.literal(dst, &expression.kind);
                Ok(())
            }
            Expr::Vector(elements) => this.sequence(dst, elements, false),
            Expr::List(elements) => this.sequence(dst, elements, true),
            Expr::This => this.receiver(dst),
            Expr::Name(_)
            | Expr::Resolve(_)
            | Expr::Member(..)
            | Expr::ResolveMember(..)
            | Expr::Index(..)
            | Expr::Range { .. } => {
                this.place(expression).and_then(|place| this.read(dst, place.location))
            }
            Expr::Function(function) => this.function_literal(dst, function),
            Expr::Call(callee, arguments) => this.call(dst, callee, arguments),
            Expr::Step { .. } | Expr::Assign { .. } => {
                this.change(expression).map(|result| this.copy(dst, result))
            }
            Expr::Unary(op, operand) => {
                this.operand(operand).map(|src| this.emit(Op::Unary { op: *op, dst, src }))
            }
            Expr::Test { .. } | Expr::Logical { .. } => {
                this.jump_if(expression, false).map(|if_false| this.truth_value(dst, if_false))
            }
            Expr::Binary(first, rest) => this.binary(dst, first, rest),
            Expr::Conditional { test, then, otherwise } => {
                this.conditional(dst, test, then, otherwise)
            }
            Expr::Comma(operands) => this.comma(dst, operands),
        })
    }

    /// Computes an expression for its side effects.
    pub(super) fn effect(&mut self, expression: &Expression) -> Result<()> {
        self.at(expression.line, |this| match &expression.kind {
            Expr::Step { .. } | Expr::Assign { .. } => this.change(expression).map(drop),
            _ => this.temporary(expression).map(drop),
        })
    }

    /// Computes an expression into the next free register.
    pub(super) fn temporary(&mut self, expression: &Expression) -> Result<Register> {
        self.value_or(Some(expression), Value::Null)
    }

    /// Puts an expression, or else a constant, into the next free register.
    pub(super) fn value_or(
        &mut self,
        expression: Option<&Expression>,
        default: Value,
    ) -> Result<Register> {
        let dst = self.register()?;
        match expression {
            Some(expression) => self.value(dst, expression)?,
            None => self.constant(dst, default),
        }
        Ok(dst)
    }

    /// A register with the value of an expression: a local variable's own, or a temporary.
    pub(super) fn operand(&mut self, expression: &Expression) -> Result<Register> {
        match &expression.kind {
            Expr::This if self.is_method => Ok(SELF),
            Expr::Name(name)
                if let Some(name) = name.simple()
                    && let Some(local) = self.local(name)? =>
            {
                Ok(local.register)
            }
            _ => self.temporary(expression),
        }
    }

    /// An operand that keeps its value while `later` is computed, as in `a + (a = 1)`.
    pub(super) fn operand_before(
        &mut self,
        expression: &Expression,
        later: &Expression,
    ) -> Result<Register> {
        if later.assigns { self.temporary(expression) } else { self.operand(expression) }
    }

    fn literal(&mut self, dst: Register, literal: &Expr) {
        if let Expr::String(bytes) = literal {
            let index = push(&mut self.code().strings, bytes[..].into());
            self.emit(Op::String { dst, index });
        } else if let Expr::Constant(value) = *literal {
            self.constant(dst, value);
        }
    }

    /// Its code lies within that of the function around it. It gets copies of that one's variables,
    /// which are final so that an assignment cannot be lost in silence.
    fn function_literal(&mut self, dst: Register, source: &Arc<Function>) -> Result<()> {
        let mut outer = self.vm.program.code.visible(self.locals);
        outer.iter_mut().for_each(|local| local.is_final = true);
        let function = self.vm.add_function("func", self.scope, self.is_method, source.clone())?;
        let past = self.jump(Op::Jump { to: 0 });
        self.vm.compile(function, source, &outer)?;
        self.land(past);
        if outer.is_empty() && !self.is_method {
            self.constant(dst, Value::Function(function));
        } else {
            self.emit(Op::Closure { dst, function, locals: self.locals });
        }
        Ok(())
    }

    pub(super) fn receiver(&mut self, dst: Register) -> Result<()> {
        if !self.is_method {
            return self.defer(Error::translation("`self` needs an instance-oriented method"));
        }
        self.copy(dst, SELF);
        Ok(())
    }

    fn sequence(&mut self, dst: Register, elements: &[Expression], is_list: bool) -> Result<()> {
        let sequence = self.register()?;
        self.emit(Op::Sequence { dst: sequence, is_list });
        for element in elements {
            let src = self.at(element.line, |this| this.operand(element))?;
            self.emit(Op::Append { sequence, src });
        }
        self.copy(dst, sequence);
        Ok(())
    }

    fn binary(
        &mut self,
        dst: Register,
        first: &Expression,
        rest: &[(BinaryOp, Expression)],
    ) -> Result<()> {
        let [before @ .., (op, right)] = rest else { return self.value(dst, first) };
        let left = self.left_operand(first, before, right)?;
        self.apply(dst, *op, left, right)
    }

    /// Computes a run of binary operators up to its last operand.
    pub(super) fn left_operand(
        &mut self,
        first: &Expression,
        before: &[(BinaryOp, Expression)],
        last: &Expression,
    ) -> Result<Register> {
        let second = before.first().map_or(last, |(_, second)| second);
        let mut left = self.operand_before(first, second)?;
        if !before.is_empty() {
            let so_far = self.register()?;
            for (op, right) in before {
                self.apply(so_far, *op, left, right)?;
                left = so_far;
            }
        }
        Ok(left)
    }

    fn apply(
        &mut self,
        dst: Register,
        op: BinaryOp,
        left: Register,
        right: &Expression,
    ) -> Result<()> {
        self.at(right.line, |this| {
            if op.is_comparison() {
                let if_false = this.jump_if_compare(op, left, right, false)?;
                this.truth_value(dst, if_false);
            } else if let Expr::Constant(Value::Int(right)) = right.kind {
                this.emit(Op::BinaryInt { op, dst, left, right });
            } else {
                let right = this.operand(right)?;
                this.emit(Op::Binary { op, dst, left, right });
            }
            Ok(())
        })
    }

    fn comma(&mut self, dst: Register, operands: &[Expression]) -> Result<()> {
        let Some((last, others)) = operands.split_last() else { return Ok(()) };
        others.iter().try_for_each(|operand| self.effect(operand))?;
        self.value(dst, last)
    }
}
