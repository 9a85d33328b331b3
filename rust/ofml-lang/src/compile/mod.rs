//! From the syntax tree to register code, one function at a time (section 3.1.2).
//!
//! Compiling binds every name and may declare further modules, but it runs no script.

mod call;
mod condition;
mod control;
mod expression;
mod place;
mod statement;

use self::control::Exits;
use crate::program::{Body, Code, Compiled, Extent, Handler, Local, Op, Register, SELF, Scope};
use crate::syntax::ast;
use crate::{Error, ErrorKind, FunctionId, Result, Symbol, Value, Vm};

/// Roughly what an instruction takes, with its share of the tables.
const OP_SIZE: usize = 32;

/// Roughly what an error takes.
const FAILURE_SIZE: usize = 256;

/// The addresses of jumps whose target is not yet known.
type Jumps = Vec<usize>;

struct Compiler<'a> {
    vm: &'a mut Vm,
    scope: Scope,
    is_method: bool,
    line: u32,
    /// The first free register. Registers are taken and freed like a stack.
    free: Register,
    /// The most registers in use at once.
    registers: Register,
    /// The innermost visible variable, and the first register of the innermost block.
    locals: Option<u32>,
    block: Register,
    /// The enclosing loops and `switch` statements.
    exits: Vec<Exits>,
    handlers: Vec<Handler>,
}

impl Vm {
    /// Replaces the source of a function by its code. `outer` are the variables around a function
    /// literal or an `eval`, which get the registers after the parameters.
    pub(crate) fn compile(
        &mut self,
        id: FunctionId,
        source: &ast::Function,
        outer: &[Local],
    ) -> Result<()> {
        let function = self.program.function(id);
        let (scope, is_method) = (function.scope, function.is_method);
        let entry = self.program.code.ops.len();
        let mut compiler = Compiler {
            vm: self,
            scope,
            is_method,
            line: source.line,
            free: SELF + 1,
            registers: SELF + 1,
            locals: None,
            block: SELF,
            exits: Vec::new(),
            handlers: Vec::new(),
        };
        let outcome = compiler.function(source, outer).map_err(|error| compiler.locate(error));
        let Compiler { registers, handlers, .. } = compiler;
        self.reserve_permanent((self.program.code.ops.len() - entry) * OP_SIZE)?;
        outcome?;
        let compiled = Compiled { entry, registers: registers.into(), handlers };
        self.program_mut().functions[usize::from(id)].body = Body::Compiled(compiled);
        Ok(())
    }

    /// Forgets the code of the function that was compiled last, and began at `start`.
    pub(crate) fn discard_code(&mut self, start: Extent) {
        let end = self.program.code.extent();
        self.program_mut().code.truncate(start);
        let failures = end.failures - start.failures;
        self.release_permanent((end.ops - start.ops) * OP_SIZE + failures * FAILURE_SIZE);
    }
}

impl Compiler<'_> {
    fn function(&mut self, source: &ast::Function, outer: &[Local]) -> Result<()> {
        for &parameter in &source.parameters {
            let register = self.register()?;
            self.declare(parameter, register, false)?;
        }
        for &Local { name, is_final, .. } in outer {
            let register = self.register()?;
            // A parameter hides a variable of its name.
            if self.local(name)?.is_none() {
                self.declare(name, register, is_final)?;
            }
        }
        self.block(&source.body)?;
        self.give_back(None)
    }

    fn code(&mut self) -> &mut Code {
        &mut self.vm.program_mut().code
    }

    /// The address of the next instruction.
    fn here(&self) -> usize {
        self.vm.program.code.ops.len()
    }

    fn emit(&mut self, op: Op) {
        let line = self.line;
        let code = self.code();
        code.ops.push(op);
        code.lines.push(line);
    }

    /// Emits a jump whose target [`Self::patch`] will set.
    fn jump(&mut self, op: Op) -> Jumps {
        self.emit(op);
        vec![self.here() - 1]
    }

    fn patch(&mut self, jumps: Jumps, target: usize) {
        for jump in jumps {
            if let Some(to) = self.code().ops[jump].target_mut() {
                *to = target as u32;
            }
        }
    }

    /// Makes the jumps lead to the next instruction.
    fn land(&mut self, jumps: Jumps) {
        self.patch(jumps, self.here());
    }

    fn constant(&mut self, dst: Register, value: Value) {
        let index = push(&mut self.code().constants, value);
        self.emit(Op::Constant { dst, index });
    }

    fn copy(&mut self, dst: Register, src: Register) {
        if dst != src {
            self.emit(Op::Move { dst, src });
        }
    }

    fn register(&mut self) -> Result<Register> {
        let register = self.free;
        let exhausted = || Error::limit("the function has too many variables or arguments");
        self.free = register.checked_add(1).ok_or_else(exhausted)?;
        self.registers = self.registers.max(self.free);
        Ok(register)
    }

    /// Compiles something that stands on `line`, then frees the registers it took.
    fn at<T>(&mut self, line: u32, compile: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = (std::mem::replace(&mut self.line, line), self.free);
        let compiled = compile(self)?;
        (self.line, self.free) = outer;
        Ok(compiled)
    }

    /// Compiles in a new namespace for variables.
    fn scoped(&mut self, compile: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let outer = (self.locals, std::mem::replace(&mut self.block, self.free));
        self.at(self.line, compile)?;
        (self.locals, self.block) = outer;
        Ok(())
    }

    fn local(&mut self, name: Symbol) -> Result<Option<Local>> {
        self.vm.spend(self.free.into())?;
        Ok(self.vm.program.code.local(self.locals, name))
    }

    fn declare(&mut self, name: Symbol, register: Register, is_final: bool) -> Result<()> {
        if self.local(name)?.is_some_and(|other| other.register >= self.block) {
            return Err(self.vm.misnamed(name, "is already defined"));
        }
        let local = Local { name, register, is_final, outer: self.locals };
        self.locals = Some(push(&mut self.code().locals, local));
        Ok(())
    }

    fn locate(&self, error: Error) -> Error {
        error.at(&self.vm.program.module(self.scope.module).file, self.line)
    }

    /// Raises an error about a name only when its code is reached. Classes often mention a vendor's
    /// library in branches that an article never takes.
    fn defer(&mut self, error: Error) -> Result<()> {
        self.failure(error).map(|index| self.emit(Op::Fail { index }))
    }

    /// Keeps an error for the code to raise.
    fn failure(&mut self, error: Error) -> Result<u32> {
        if error.kind() == ErrorKind::Limit {
            return Err(error);
        }
        self.vm.reserve_permanent(FAILURE_SIZE)?;
        Ok(push(&mut self.code().failures, error))
    }
}

/// Adds an entry to a table, and returns its index.
fn push<T>(table: &mut Vec<T>, entry: T) -> u32 {
    table.push(entry);
    table.len() as u32 - 1
}
