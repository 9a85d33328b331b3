//! What can be read and assigned: variables, members, indices and ranges (section 3.6.14).

use super::Compiler;
use crate::program::{Definition, Item, ModuleId, Op, Register, Stage};
use crate::syntax::ast::{Expr, Expression, Name};
use crate::syntax::method;
use crate::{Error, ErrorKind, Result, Symbol, Value};

/// A place whose subexpressions have been computed, so that they run only once.
#[derive(Clone, Copy)]
pub struct Place {
    pub location: Location,
    /// Its name, if it must not be assigned.
    final_name: Option<Symbol>,
}

#[derive(Clone, Copy)]
pub enum Location {
    Constant(Value),
    Local(Register),
    Variable(u32),
    Field(u32),
    Member { object: Register, name: Symbol },
    Index { object: Register, index: Register },
    Range { object: Register, begin: Register, end: Register },
    Resolved { name: Register },
    ResolvedMember { object: Register, name: Register },
    Evaluated { text: Register },
    Undefined { name: Symbol, failure: u32 },
}

impl Place {
    pub fn constant(self) -> Option<Value> {
        if let Location::Constant(value) = self.location { Some(value) } else { None }
    }

    /// The register, if an instruction may write the place directly.
    pub fn register(self) -> Option<Register> {
        match self {
            Self { location: Location::Local(register), final_name: None } => Some(register),
            _ => None,
        }
    }
}

impl From<Location> for Place {
    fn from(location: Location) -> Self {
        Self { location, final_name: None }
    }
}

impl Compiler<'_> {
    pub(super) fn place(&mut self, expression: &Expression) -> Result<Place> {
        let location = match &expression.kind {
            Expr::Name(name) => return self.named_place(name),
            Expr::Resolve(name) => Location::Resolved { name: self.temporary(name)? },
            Expr::Member(object, name) => {
                Location::Member { object: self.operand(object)?, name: *name }
            }
            Expr::ResolveMember(object, name) => {
                let object = self.operand_before(object, name)?;
                Location::ResolvedMember { object, name: self.operand(name)? }
            }
            Expr::Call(callee, arguments) => {
                self.evaluated(callee, arguments)?.ok_or_else(|| {
                    Error::translation("only the predefined `eval` can be assigned to")
                })?
            }
            Expr::Index(object, index) => {
                let object = self.operand_before(object, index)?;
                Location::Index { object, index: self.operand(index)? }
            }
            Expr::Range { sequence, begin, end } => {
                self.range(sequence, begin.as_deref(), end.as_deref())?
            }
            _ => Location::Local(self.temporary(expression)?),
        };
        Ok(location.into())
    }

    fn range(
        &mut self,
        sequence: &Expression,
        begin: Option<&Expression>,
        given_end: Option<&Expression>,
    ) -> Result<Location> {
        let object = self.temporary(sequence)?;
        let begin = self.value_or(begin, Value::Int(0))?;
        let end = self.register()?;
        match given_end {
            Some(given) => self.value(end, given)?,
            None => self.call_operator(Some(end), "size", &[object])?,
        }
        Ok(Location::Range { object, begin, end })
    }

    pub(super) fn named_place(&mut self, name: &Name) -> Result<Place> {
        let last = name.parts.last().copied();
        if let Some(simple) = name.simple()
            && let Some(local) = self.local(simple)?
        {
            let location = Location::Local(local.register);
            return Ok(Place { location, final_name: last.filter(|_| local.is_final) });
        }
        let definition =
            match (self.vm.resolve_for_use(self.scope, self.is_method, name), name.simple()) {
                (Err(error), Some(name)) if error.kind() == ErrorKind::Undefined => {
                    return Ok(Location::Undefined { name, failure: self.failure(error)? }.into());
                }
                (resolved, _) => self.admit(resolved)?,
            };
        let (location, is_final) = match definition {
            Some(Definition { item: Item::Variable(slot), is_final, .. }) => {
                (Location::Variable(slot), is_final)
            }
            Some(Definition { item: Item::Field(slot), is_final, .. }) => {
                (Location::Field(slot), is_final)
            }
            other => {
                (Location::Constant(other.and_then(Definition::constant).unwrap_or_default()), true)
            }
        };
        Ok(Place { location, final_name: last.filter(|_| is_final) })
    }

    /// Binds a name beyond the local variables. If it cannot be bound, the code fails here.
    pub(super) fn bind(&mut self, name: &Name) -> Result<Option<Definition>> {
        let resolved = self.vm.resolve_for_use(self.scope, self.is_method, name);
        self.admit(resolved)
    }

    fn admit(&mut self, resolved: Result<Definition>) -> Result<Option<Definition>> {
        match resolved {
            Ok(definition) => {
                self.require(definition.scope.module);
                Ok(Some(definition))
            }
            Err(error) => self.defer(error).map(|()| None),
        }
    }

    /// Sees to it that a module is initialized before the code that follows.
    pub(super) fn require(&mut self, module: ModuleId) {
        if !matches!(self.vm.program.module(module).stage, Stage::Initialized) {
            self.emit(Op::Initialize { module });
        }
    }

    pub(super) fn read(&mut self, dst: Register, location: Location) -> Result<()> {
        match location {
            Location::Constant(value) => self.constant(dst, value),
            Location::Local(src) => self.copy(dst, src),
            Location::Variable(slot) => self.emit(Op::GetVariable { dst, slot }),
            Location::Field(slot) => self.emit(Op::GetField { dst, slot }),
            Location::Member { object, name } => self.emit(Op::GetMember { dst, object, name }),
            Location::Index { object, index } => self.emit(Op::GetIndex { dst, object, index }),
            Location::Resolved { name } => {
                self.emit(Op::GetResolved { dst, name, locals: self.locals });
            }
            Location::ResolvedMember { object, name } => {
                self.emit(Op::GetResolvedMember { dst, object, name });
            }
            Location::Evaluated { text } => {
                self.emit(Op::GetEvaluated { dst, text, locals: self.locals });
            }
            Location::Undefined { name, failure } => {
                self.emit(Op::GetUndefined { dst, name, failure });
            }
            Location::Range { object, begin, end } => {
                self.call_operator(Some(dst), method::GET_RANGE, &[object, begin, end])?;
            }
        }
        Ok(())
    }

    pub(super) fn write(&mut self, location: Location, src: Register) -> Result<()> {
        match location {
            Location::Constant(_) => {}
            Location::Local(dst) => self.copy(dst, src),
            Location::Variable(slot) => self.emit(Op::SetVariable { slot, src }),
            Location::Field(slot) => self.emit(Op::SetField { slot, src }),
            Location::Member { object, name } => self.emit(Op::SetMember { object, name, src }),
            Location::Index { object, index } => self.emit(Op::SetIndex { object, index, src }),
            Location::Resolved { name } => {
                self.emit(Op::SetResolved { name, src, locals: self.locals });
            }
            Location::ResolvedMember { object, name } => {
                self.emit(Op::SetResolvedMember { object, name, src });
            }
            Location::Evaluated { text } => {
                self.emit(Op::SetEvaluated { text, src, locals: self.locals });
            }
            Location::Undefined { failure, .. } => self.emit(Op::Fail { index: failure }),
            Location::Range { object, begin, end } => {
                self.call_operator(None, method::SET_RANGE, &[object, begin, end, src])?;
            }
        }
        Ok(())
    }

    /// Writes a place, unless it is final.
    pub(super) fn assign_to(&mut self, place: Place, src: Register) -> Result<()> {
        match place.final_name {
            Some(name) => self.defer(self.vm.assigned_final(name)),
            None => self.write(place.location, src),
        }
    }

    /// Compiles an assignment, `++` or `--`, and returns the register of its result.
    pub(super) fn change(&mut self, change: &Expression) -> Result<Register> {
        match change.kind {
            Expr::Assign { ref target, op: None, ref value } => self.assign(target, value),
            Expr::Assign { ref target, op: Some(op), ref value } => {
                let right = self.operand_before(value, target)?;
                self.update(target, |dst, target| Op::Combine { op, dst, target, right })
            }
            Expr::Step { ref target, by, is_postfix } => {
                self.update(target, |dst, target| Op::Step { dst, target, by, is_postfix })
            }
            _ => self.operand(change),
        }
    }

    /// The right side comes first.
    fn assign(&mut self, target: &Expression, value: &Expression) -> Result<Register> {
        if let Expr::Name(name) = &target.kind
            && let Some(name) = name.simple()
            && let Some(local) = self.local(name)?.filter(|local| !local.is_final)
        {
            return self.value(local.register, value).map(|()| local.register);
        }
        let src = self.operand_before(value, target)?;
        let place = self.place(target)?;
        self.assign_to(place, src).map(|()| src)
    }

    /// A reference changes through its operator method, and its place is not assigned.
    fn update(
        &mut self,
        target: &Expression,
        op: impl Fn(Register, Register) -> Op,
    ) -> Result<Register> {
        let place = self.place(target)?;
        let result = self.register()?;
        if let Some(variable) = place.register() {
            self.emit(op(result, variable));
            return Ok(result);
        }
        let current = self.register()?;
        self.read(current, place.location)?;
        self.emit(op(result, current));
        let skip = self.jump(Op::JumpIfReference { test: current, to: 0 });
        self.assign_to(place, current)?;
        self.land(skip);
        Ok(result)
    }
}
