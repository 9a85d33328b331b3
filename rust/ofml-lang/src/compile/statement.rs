//! Definitions, simple statements and exceptions (section 3.5).

use super::{Compiler, Jumps};
use crate::program::{Handler, Item, Op, Register};
use crate::syntax::BinaryOp;
use crate::syntax::ast::{Catch, Expression, Name, Statement, Stmt, Variable};
use crate::{Error, Result, Symbol, Value};

impl Compiler<'_> {
    pub(super) fn block(&mut self, statements: &[Statement]) -> Result<()> {
        self.scoped(|this| statements.iter().try_for_each(|statement| this.statement(statement)))
    }

    pub(super) fn statement(&mut self, statement: &Statement) -> Result<()> {
        if let Stmt::Variables { variables, is_final } = &statement.kind {
            // Their registers stay taken until the block ends.
            return variables.iter().try_for_each(|variable| self.variable(variable, *is_final));
        }
        self.at(statement.line, |this| match &statement.kind {
            Stmt::Variables { .. } => Ok(()),
            Stmt::Expression(expression) => this.effect(expression),
            Stmt::Initialize(name, value) => this.initialize(*name, value),
            Stmt::Import(name) => this.bind(name).map(drop),
            Stmt::Class(name) => this.class(*name),
            Stmt::Block(statements) => this.block(statements),
            Stmt::If { branches, otherwise } => this.selection(branches, otherwise.as_deref()),
            Stmt::Switch { label, subject, cases } => this.switch(*label, subject, cases),
            Stmt::Loop { label, head, body } => this.repetition(*label, head, body),
            Stmt::Break(label) => this.leave(*label, "break", |exits| &mut exits.breaks),
            Stmt::Continue(label) => this.leave(*label, "continue", |exits| &mut exits.continues),
            Stmt::Return(value) => this.give_back(value.as_ref()),
            Stmt::Throw(value) => this.operand(value).map(|src| this.emit(Op::Throw { src })),
            Stmt::Try { body, catches } => this.attempt(body, catches),
        })
    }

    fn variable(&mut self, variable: &Variable, is_final: bool) -> Result<()> {
        self.line = variable.line;
        let register = self.value_or(variable.value.as_ref(), Value::Null)?;
        self.declare(variable.name, register, is_final)
    }

    /// The one assignment that `final` allows.
    fn initialize(&mut self, name: Symbol, value: &Expression) -> Result<()> {
        let src = self.operand(value)?;
        let place = self.named_place(&Name::from(name))?;
        self.write(place.location, src)
    }

    /// Initializes the module of the super-class, then the class.
    fn class(&mut self, name: Symbol) -> Result<()> {
        let Some(Item::Class(id)) = self.bind(&Name::from(name))?.map(|class| class.item) else {
            return Ok(());
        };
        let class = self.vm.program.class(id);
        let initializer = class.static_initializer;
        if let [.., parent, _] = class.heritage.lineage[..] {
            self.require(self.vm.program.class(parent).scope.module);
        }
        if let Some(initializer) = initializer {
            let window = self.register()?;
            self.constant(window, Value::Function(initializer));
            self.emit(Op::Call { dst: window, window, count: 0 });
        }
        Ok(())
    }

    pub(super) fn give_back(&mut self, value: Option<&Expression>) -> Result<()> {
        let src = match value {
            Some(value) => self.operand(value)?,
            None => self.value_or(None, Value::Null)?,
        };
        self.emit(Op::Return { src });
        Ok(())
    }

    fn attempt(&mut self, body: &[Statement], catches: &[Catch]) -> Result<()> {
        let register = self.register()?;
        let start = self.here();
        self.block(body)?;
        let guarded = start..self.here();
        let mut done = self.jump(Op::Jump { to: 0 });
        self.handlers.push(Handler { guarded, target: self.here(), register });
        for catch in catches {
            done.extend(self.at(catch.line, |this| this.catch(catch, register))?);
        }
        if !catches.is_empty() {
            self.emit(Op::Rethrow);
        }
        self.land(done);
        Ok(())
    }

    /// Returns the jump out of the `try` statement.
    fn catch(&mut self, catch: &Catch, exception: Register) -> Result<Jumps> {
        let place = self.named_place(&catch.class)?;
        if matches!(place.constant(), Some(Value::Type(class)) if class.is_simple()) {
            return Err(Error::translation("only reference types can be caught"));
        }
        let right = self.register()?;
        self.read(right, place.location)?;
        let variable = self.register()?;
        self.emit(Op::Caught { dst: variable, exception, class: right });
        let op = BinaryOp::InstanceOf;
        let other = self.jump(Op::JumpIfCompare { op, left: variable, right, when: false, to: 0 });
        self.scoped(|this| {
            this.declare(catch.variable, variable, false)?;
            this.block(&catch.body)
        })?;
        let done = self.jump(Op::Jump { to: 0 });
        self.land(other);
        Ok(done)
    }
}
