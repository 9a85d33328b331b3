//! Runs compiled expressions, within limits.

use ofml_scene::{Code, Parameters, Value};

use super::op::Passed;
use super::{Error, Functions, Keyword, Op, Result, Stack, Variable, builtins};

/// How deep calls and defaults may nest.
const MAX_DEPTH: usize = 100;
const MAX_STEPS_PER_EXPRESSION: u64 = 1_000_000;
const MAX_STEPS: u64 = 20_000_000;

/// Carries out the keywords that a column allows, and gives `None` for the others.
pub(crate) type Host<'a> = &'a mut dyn FnMut(Keyword, &mut Stack) -> Option<Result<()>>;

/// What the names in an expression mean.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub functions: &'a Functions,
    pub parameters: &'a Parameters,
    /// The parameters and the materials of the `odbref` that called the block, if one did.
    pub passed: Option<(&'a [Value], &'a [Value])>,
}

impl Scope<'_> {
    fn get(&self, variable: &Variable) -> Option<&Value> {
        match (variable.passed, self.passed) {
            (Some(Passed::Parameter(index)), Some((parameters, _))) => parameters.get(index),
            (Some(Passed::Material(index)), Some((_, materials))) => materials.get(index),
            _ => self.parameters.get(&*variable.name),
        }
    }
}

/// Runs all the expressions of one article, which share a budget of steps.
#[derive(Default)]
pub(crate) struct Machine {
    stack: Stack,
    steps: u64,
}

impl Machine {
    /// Runs an expression on an empty stack, and gives what it leaves there.
    pub fn run(&mut self, ops: &[Op], scope: Scope<'_>, host: Host<'_>) -> Result<&mut Stack> {
        if self.is_exhausted() {
            let message = format!("the article takes more than {MAX_STEPS} steps");
            return Err(Error::new(Code::Limit, message));
        }
        self.stack.clear();
        let last_step = self.steps + MAX_STEPS_PER_EXPRESSION;
        let mut run = Run { machine: self, scope, host, last_step, calls: Vec::new() };
        run.sequence(ops, &mut Vec::new(), 0)?;
        Ok(&mut self.stack)
    }

    /// Whether the article has used up its steps, so that nothing more runs.
    pub fn is_exhausted(&self) -> bool {
        self.steps > MAX_STEPS
    }
}

struct Run<'a, 'b> {
    machine: &'a mut Machine,
    scope: Scope<'a>,
    host: Host<'b>,
    last_step: u64,
    calls: Vec<usize>,
}

impl Run<'_, '_> {
    fn sequence(&mut self, ops: &[Op], arguments: &mut Vec<Value>, depth: usize) -> Result<()> {
        if depth > MAX_DEPTH {
            return Err(Error::new(Code::Limit, format!("calls nest deeper than {MAX_DEPTH}")));
        }
        for op in ops {
            self.machine.steps += 1;
            if self.machine.steps > self.last_step {
                let message = format!("it takes more than {MAX_STEPS_PER_EXPRESSION} steps");
                return Err(Error::new(Code::Limit, message));
            }
            self.step(op, arguments, depth)?;
        }
        Ok(())
    }

    fn step(&mut self, op: &Op, arguments: &mut Vec<Value>, depth: usize) -> Result<()> {
        let stack = &mut self.machine.stack;
        match op {
            Op::Push(value) => stack.push(value.clone()),
            Op::Load(variable, default) => match (self.scope.get(variable), default) {
                (Some(value), _) => stack.push(value.clone()),
                (None, Some(default)) => self.sequence(default, arguments, depth + 1),
                (None, None) => Err(Error::new(
                    Code::MissingParameter,
                    format!("the parameter {variable} is not set and has no default"),
                )),
            },
            Op::Argument(index) => stack.push(arguments.get(*index).cloned().ok_or_else(|| {
                Error::expression(format!("there is no `${index}`: `argc` took fewer arguments"))
            })?),
            Op::TakeArguments => {
                stack.counted().map(|taken| *arguments = taken).map_err(|e| e.in_word("argc"))
            }
            Op::Builtin(builtin) => {
                self.machine.steps += stack.values().iter().rev().take(3).map(cost).sum::<u64>();
                (builtin.run)(stack).map_err(|error| error.in_word(builtin.name))
            }
            Op::Keyword(keyword) => (self.host)(*keyword, stack)
                .unwrap_or_else(|| Err(Error::expression("it has no meaning in this column")))
                .map_err(|error| error.in_word(keyword.name())),
            Op::Call(index) => self.call(*index, depth),
            Op::Unknown(name) => Err(Error::unknown_function(name)),
        }
    }

    fn call(&mut self, index: usize, depth: usize) -> Result<()> {
        let functions = self.scope.functions;
        // The language has no branch that could end a recursion.
        if self.calls.contains(&index) {
            return Err(functions.trace(index, Error::new(Code::Cycle, "a function calls itself")));
        }
        self.calls.push(index);
        let result = self.sequence(functions.body(index)?, &mut Vec::new(), depth + 1);
        self.calls.pop();
        result.map_err(|error| functions.trace(index, error))
    }
}

/// The extra steps that a large operand counts for.
fn cost(value: &Value) -> u64 {
    match value {
        Value::Number(_) => 0,
        Value::Text(text) | Value::Symbol(text) => text.len() as u64 / 8,
        Value::Vector(_) => builtins::weight(value) as u64,
    }
}
