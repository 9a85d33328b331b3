//! `eval`: running a text as if it stood where it is called.
//!
//! The text becomes a function whose arguments are the caller's local variables, which are copied
//! back afterwards. Its code is added to the end of the program, and is taken away again unless
//! something that must stay has been added meanwhile.

use std::sync::Arc;

use super::Vm;
use crate::program::{Extent, Local};
use crate::symbol::SYMBOL_SIZE;
use crate::syntax::{self, Usage, ast};
use crate::{Error, ErrorKind, FunctionId, Result, Value};

/// The most that the tokens, the tree and the code take for a byte of text, while it is translated.
const TRANSLATION_SIZE: usize = 128;

/// The function for one `eval`.
struct Translation {
    function: FunctionId,
    /// The program's code before and after it was compiled.
    start: Extent,
    end: Extent,
    /// The bytes that are reserved for its string constants.
    constants: usize,
}

impl Vm {
    /// Gives the value of a text, or assigns one to it. `locals` is the innermost visible variable.
    pub(crate) fn evaluate(
        &mut self,
        text: Value,
        assigned: Option<Value>,
        locals: Option<u32>,
    ) -> Result<Value> {
        self.spend(self.frame.top - self.frame.base)?;
        let variables = self.program.code.visible(locals);
        let usage = if assigned.is_some() { Usage::Assign } else { Usage::Read };
        let translation = self.translate(text, usage, &variables)?;
        let values = variables.iter().map(|local| self.get(local.register));
        let arguments: Vec<_> = assigned.into_iter().chain(values).collect();
        let outcome = self.invoke_function(translation.function, self.own_receiver(), &arguments);
        // After a limit the call may not have begun, and the caller will not go on.
        if !outcome.as_ref().is_err_and(is_limit) {
            let first = self.frame.top + 1 + usize::from(assigned.is_some());
            for (slot, local) in (first..).zip(variables) {
                self.set(local.register, self.stack[slot]);
            }
        }
        self.discard(&translation);
        outcome
    }

    #[inline(never)]
    fn translate(&mut self, text: Value, usage: Usage, variables: &[Local]) -> Result<Translation> {
        let Value::String(id) = text else {
            return Err(Error::expected("a String for `eval`", text));
        };
        self.reserve(self.bytes(id).len().saturating_mul(TRANSLATION_SIZE))?;
        let text = self.text(id).into_owned();
        let source = Arc::new(self.parse_text(&text, usage)?);
        let scope = self.running().scope;
        let is_method = self.own_receiver() != Value::Null;
        let start = self.program.code.extent();
        self.reserve_permanent(text.len())?;
        let function = self.add_function("eval", scope, is_method, source.clone())?;
        let count = source.parameters.len() + variables.len();
        self.program_mut().functions[usize::from(function)].arity = count..=count;
        let outcome = self.compile(function, &source, variables);
        let end = self.program.code.extent();
        let translation = Translation { function, start, end, constants: text.len() };
        if outcome.as_ref().is_err_and(|error| !is_limit(error)) {
            self.discard(&translation);
        }
        outcome.map(|()| translation)
    }

    /// The text counts as standing on the caller's line.
    fn parse_text(&mut self, text: &str, usage: Usage) -> Result<ast::Function> {
        let caller =
            self.calls().next().ok_or_else(|| Error::exception("`eval` needs a caller"))?;
        let known = self.symbols.len();
        let symbols = Arc::make_mut(&mut self.symbols);
        let parsed = syntax::parse_evaluated((&caller.file, caller.line), text, usage, symbols);
        let added = self.symbols.len() - known;
        if added > 0 {
            self.reserve_permanent(added * SYMBOL_SIZE + text.len())?;
        }
        parsed.map_err(|error| {
            Error::new(error.kind(), format!("in the text of `eval`: {}", error.message()))
        })
    }

    /// What has come after the function may be in use: a function literal of its own, a module
    /// that it has loaded, or the code of a function that it was the first to call. It then stays,
    /// and counts against the memory.
    fn discard(&mut self, translation: &Translation) {
        let is_last = self.program.functions.len() == usize::from(translation.function) + 1;
        if is_last && self.program.code.extent() == translation.end {
            self.discard_code(translation.start);
            self.pop_function();
            self.release_permanent(translation.constants);
        }
    }
}

fn is_limit(error: &Error) -> bool {
    error.kind() == ErrorKind::Limit
}
