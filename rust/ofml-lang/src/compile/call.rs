//! Function calls (section 3.6.3).

use super::Compiler;
use super::place::Location;
use crate::program::{Definition, Item, ModuleId, Op, Register};
use crate::syntax::ast::{Access, Expr, Expression};
use crate::{Result, Symbol};

/// How the value at the start of a call's registers is called.
enum Dispatch {
    /// It is the function.
    Direct,
    /// It is the receiver.
    Member { name: Symbol, is_checked: bool },
    /// It is the receiver, and a register before it holds the name.
    Resolved { name: Register },
}

impl Compiler<'_> {
    pub(super) fn call(
        &mut self,
        dst: Register,
        callee: &Expression,
        arguments: &[Expression],
    ) -> Result<()> {
        if let Some(location) = self.evaluated(callee, arguments)? {
            return self.read(dst, location);
        }
        let (window, dispatch) = if let Expr::ResolveMember(object, member) = &callee.kind {
            let name = self.register()?;
            let window = self.temporary(object)?;
            self.value(name, member)?;
            (window, Dispatch::Resolved { name })
        } else {
            let window = self.register()?;
            (window, self.callee(window, callee)?)
        };
        for argument in arguments {
            self.temporary(argument)?;
        }
        let count = self.free - window - 1;
        self.emit(match dispatch {
            Dispatch::Direct => Op::Call { dst, window, count },
            Dispatch::Resolved { name } => Op::CallResolved { dst, window, count, name },
            Dispatch::Member { name, is_checked } => {
                Op::CallMember { dst, window, count, name, is_checked }
            }
        });
        Ok(())
    }

    /// The place that a call stands for, if it is one of the predefined `eval`.
    pub(super) fn evaluated(
        &mut self,
        callee: &Expression,
        arguments: &[Expression],
    ) -> Result<Option<Location>> {
        let (Expr::Name(name), [text]) = (&callee.kind, arguments) else { return Ok(None) };
        let Some(&last) = name.parts.last() else { return Ok(None) };
        if self.vm.symbol_name(last) != "eval" || self.local(last)?.is_some() {
            return Ok(None);
        }
        match self.vm.resolve_for_use(self.scope, self.is_method, name) {
            Ok(found) if found.scope.module == ModuleId::NATIVE && found.scope.class.is_none() => {
                Ok(Some(Location::Evaluated { text: self.temporary(text)? }))
            }
            _ => Ok(None),
        }
    }

    fn callee(&mut self, window: Register, callee: &Expression) -> Result<Dispatch> {
        if let Expr::Member(object, name) = &callee.kind {
            self.value(window, object)?;
            Ok(Dispatch::Member { name: *name, is_checked: true })
        } else if let Some(name) = self.overridable_method(callee)? {
            self.receiver(window)?;
            Ok(Dispatch::Member { name, is_checked: false })
        } else {
            self.value(window, callee).map(|()| Dispatch::Direct)
        }
    }

    /// `name()` in a method means the same as `self.name()` (section 3.8.4), so it finds an
    /// override. `Class::name()` does not, which is how a class calls its super-class.
    fn overridable_method(&mut self, callee: &Expression) -> Result<Option<Symbol>> {
        let (Expr::Name(name), Some(class)) = (&callee.kind, self.scope.class) else {
            return Ok(None);
        };
        let Some(name) = name.simple().filter(|_| self.is_method) else { return Ok(None) };
        let is_overridable = |member: &Definition| {
            matches!(member.item, Item::Method(_)) && member.access != Access::Private
        };
        let is_method = self.vm.program.member(class, name).is_some_and(is_overridable);
        Ok((is_method && self.local(name)?.is_none()).then_some(name))
    }

    /// Calls an operator method of `operands[0]`.
    pub(super) fn call_operator(
        &mut self,
        dst: Option<Register>,
        method: &str,
        operands: &[Register],
    ) -> Result<()> {
        let (name, window) = (self.vm.symbol(method)?, self.free);
        self.at(self.line, |this| {
            for &operand in operands {
                let register = this.register()?;
                this.copy(register, operand);
            }
            let (dst, count) = (dst.unwrap_or(window), this.free - window - 1);
            this.emit(Op::CallMember { dst, window, count, name, is_checked: false });
            Ok(())
        })
    }
}
