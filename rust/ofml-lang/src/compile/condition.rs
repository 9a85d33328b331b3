//! Expressions in test context, which become jumps (section 3.6.1).

use super::{Compiler, Jumps};
use crate::program::{Op, Register};
use crate::syntax::BinaryOp;
use crate::syntax::ast::{Expr, Expression};
use crate::{Result, Value};

impl Compiler<'_> {
    /// Emits code that jumps if the truth of `test` is `when`, and otherwise goes on.
    pub(super) fn jump_if(&mut self, test: &Expression, when: bool) -> Result<Jumps> {
        self.at(test.line, |this| match &test.kind {
            Expr::Test { operand, is_negated } => this.jump_if(operand, when != *is_negated),
            Expr::Logical { operands, stops_at } => this.jump_if_logical(operands, *stops_at, when),
            Expr::Binary(first, rest)
                if let [before @ .., (op, right)] = &rest[..]
                    && op.is_comparison() =>
            {
                let left = this.left_operand(first, before, right)?;
                this.jump_if_compare(*op, left, right, when)
            }
            _ => this.operand(test).map(|test| this.jump(Op::JumpIf { test, when, to: 0 })),
        })
    }

    fn jump_if_logical(
        &mut self,
        operands: &[Expression],
        stops_at: bool,
        when: bool,
    ) -> Result<Jumps> {
        let Some((last, others)) = operands.split_last() else { return Ok(Jumps::new()) };
        let mut stopped = Jumps::new();
        for operand in others {
            stopped.extend(self.jump_if(operand, stops_at)?);
        }
        let mut taken = self.jump_if(last, when)?;
        if stops_at == when {
            taken.extend(stopped);
        } else {
            self.land(stopped);
        }
        Ok(taken)
    }

    pub(super) fn jump_if_compare(
        &mut self,
        op: BinaryOp,
        left: Register,
        right: &Expression,
        when: bool,
    ) -> Result<Jumps> {
        let jump = match right.kind {
            Expr::Constant(Value::Int(right)) => {
                Op::JumpIfCompareInt { op, left, right, when, to: 0 }
            }
            _ => Op::JumpIfCompare { op, left, right: self.operand(right)?, when, to: 0 },
        };
        Ok(self.jump(jump))
    }

    /// Puts 0 in `dst` where `if_false` leads, and otherwise 1.
    pub(super) fn truth_value(&mut self, dst: Register, if_false: Jumps) {
        self.constant(dst, true.into());
        let done = self.jump(Op::Jump { to: 0 });
        self.land(if_false);
        self.constant(dst, false.into());
        self.land(done);
    }

    pub(super) fn conditional(
        &mut self,
        dst: Register,
        test: &Expression,
        then: &Expression,
        otherwise: &Expression,
    ) -> Result<()> {
        let if_false = self.jump_if(test, false)?;
        self.value(dst, then)?;
        let done = self.jump(Op::Jump { to: 0 });
        self.land(if_false);
        self.value(dst, otherwise)?;
        self.land(done);
        Ok(())
    }
}
