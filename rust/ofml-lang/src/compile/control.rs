//! Selections, loops and the jumps out of them (section 3.5.3).

use super::{Compiler, Jumps};
use crate::program::Op;
use crate::syntax::BinaryOp;
use crate::syntax::ast::{Case, CaseLabel, Expression, Loop, Name, Statement};
use crate::{Error, Result, Symbol, Value};

/// The `break` and `continue` statements of a loop or a `switch`.
#[derive(Default)]
pub struct Exits {
    label: Option<Symbol>,
    pub breaks: Jumps,
    pub continues: Jumps,
}

impl Compiler<'_> {
    pub(super) fn selection(
        &mut self,
        branches: &[(Expression, Statement)],
        otherwise: Option<&Statement>,
    ) -> Result<()> {
        let mut done = Jumps::new();
        for (index, (test, body)) in branches.iter().enumerate() {
            let next = self.jump_if(test, false)?;
            self.statement(body)?;
            if index + 1 < branches.len() || otherwise.is_some() {
                done.extend(self.jump(Op::Jump { to: 0 }));
            }
            self.land(next);
        }
        otherwise.map_or(Ok(()), |otherwise| self.statement(otherwise))?;
        self.land(done);
        Ok(())
    }

    pub(super) fn switch(
        &mut self,
        label: Option<Symbol>,
        subject: &Expression,
        cases: &[Case],
    ) -> Result<()> {
        let start = self.here();
        let subject = self.temporary(subject)?;
        let mut entries = Vec::new();
        for case in cases {
            entries.push(match &case.label {
                CaseLabel::Value(value) => self.at(value.line, |this| {
                    this.jump_if_compare(BinaryOp::Equal, subject, value, true)
                })?,
                CaseLabel::Default | CaseLabel::None => Jumps::new(),
            });
        }
        let mut unmatched = self.jump(Op::Jump { to: 0 });
        let exits = self.breakable(label, |this| {
            cases.iter().zip(entries).try_for_each(|(case, entry)| {
                this.land(entry);
                if matches!(case.label, CaseLabel::Default) {
                    this.land(std::mem::take(&mut unmatched));
                }
                this.block(&case.body)
            })
        })?;
        // Unlike in C, `continue` starts the `switch` again.
        self.patch(exits.continues, start);
        self.land(exits.breaks);
        self.land(unmatched);
        Ok(())
    }

    /// The test stands after the body, so that a pass takes only one jump.
    pub(super) fn repetition(
        &mut self,
        label: Option<Symbol>,
        head: &Loop,
        body: &Statement,
    ) -> Result<()> {
        let (entry, test, step) = match head {
            Loop::Foreach { variable, sequence } => {
                return self.foreach(label, variable, sequence, body);
            }
            Loop::DoWhile(test) => (Jumps::new(), Some(test), None),
            Loop::For { start, test, step } => {
                start.as_ref().map_or(Ok(()), |start| self.effect(start))?;
                (self.jump(Op::Jump { to: 0 }), test.as_ref(), step.as_ref())
            }
        };
        let top = self.here();
        let exits = self.breakable(label, |this| this.statement(body))?;
        self.land(exits.continues);
        step.map_or(Ok(()), |step| self.effect(step))?;
        self.land(entry);
        let again = match test {
            Some(test) => self.jump_if(test, true)?,
            None => self.jump(Op::Jump { to: 0 }),
        };
        self.patch(again, top);
        self.land(exits.breaks);
        Ok(())
    }

    fn foreach(
        &mut self,
        label: Option<Symbol>,
        variable: &Name,
        sequence: &Expression,
        body: &Statement,
    ) -> Result<()> {
        let sequence = self.temporary(sequence)?;
        self.value_or(None, Value::Int(0))?;
        let place = self.named_place(variable)?;
        let element = place.register().map_or_else(|| self.register(), Ok)?;
        let entry = self.jump(Op::Jump { to: 0 });
        let top = self.here();
        self.assign_to(place, element)?;
        let exits = self.breakable(label, |this| this.statement(body))?;
        self.land(entry);
        self.land(exits.continues);
        self.emit(Op::Next { dst: element, sequence, to: top as u32 });
        self.land(exits.breaks);
        Ok(())
    }

    fn breakable(
        &mut self,
        label: Option<Symbol>,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Exits> {
        self.exits.push(Exits { label, ..Exits::default() });
        body(self)?;
        Ok(self.exits.pop().unwrap_or_default())
    }

    /// `break` or `continue`.
    pub(super) fn leave(
        &mut self,
        label: Option<Symbol>,
        keyword: &str,
        list: fn(&mut Exits) -> &mut Jumps,
    ) -> Result<()> {
        let jump = self.jump(Op::Jump { to: 0 });
        match (self.exits.iter_mut().rfind(|exits| label.is_none() || exits.label == label), label)
        {
            (Some(exits), _) => list(exits).extend(jump),
            (None, Some(label)) => {
                return Err(self.vm.misnamed(label, "labels nothing around here"));
            }
            (None, None) => {
                return Err(Error::translation(format!("`{keyword}` needs a loop or a `switch`")));
            }
        }
        Ok(())
    }
}
