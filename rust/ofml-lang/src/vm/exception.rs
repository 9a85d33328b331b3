//! Throwing and catching (section 3.5.3), and stack traces.

use ofml_scene::excerpt;

use super::Vm;
use super::frame::Frame;
use crate::builtins::error;
use crate::program::{Body, Handler};
use crate::{ClassId, Error, ErrorKind, FunctionId, Result, TraceEntry, Value};

/// The most calls in a stack trace.
const TRACE_LENGTH: usize = 32;

/// The most characters of a thrown string that become the message.
const MESSAGE_LENGTH: usize = 1000;

impl Vm {
    pub(super) fn throw(&self, value: Value) -> Error {
        let message = match value {
            Value::String(id) => {
                let bytes = &self.heap.strings[id];
                crate::embed::decode(&bytes[..bytes.len().min(MESSAGE_LENGTH)]).into_owned()
            }
            _ if let Some(what @ Value::String(_)) = error::what(self, value) => {
                return self.throw(what).with_thrown(Some(value));
            }
            _ if value.is_reference() => {
                format!("an exception of type {}", excerpt(self.class_name(self.type_of(value))))
            }
            _ => return Error::expected("a reference type to throw", value),
        };
        Error::exception(message).with_thrown(Some(value))
    }

    /// Leaves calls until one catches the error, or until only `depth` callers are left.
    pub(super) fn unwind(&mut self, error: Error, depth: usize) -> Result<()> {
        let mut error = self.trace(error, None);
        while self.callers.len() > depth {
            if error.kind() != ErrorKind::Limit
                && let Some(handler) = self.handler()
            {
                match error.thrown().map_or_else(|| self.new_string(error.message()), Ok) {
                    Ok(exception) => {
                        self.set(handler.register, exception);
                        self.frame.pc = handler.target;
                        self.caught = Some(error);
                        return Ok(());
                    }
                    Err(limit) => error = self.trace(limit, None),
                }
            }
            self.leave();
        }
        Err(error)
    }

    /// The interpreter's own exceptions are `String`s, but for a `catch` that asks for an `Error`.
    pub(super) fn as_caught(&mut self, exception: Value, class: Value) -> Result<Value> {
        match &self.caught {
            Some(caught) if class == Value::Type(ClassId::ERROR) && caught.thrown().is_none() => {
                let place = caught.trace().first().cloned();
                error::new(self, exception, place)
            }
            _ => Ok(exception),
        }
    }

    /// The innermost `try` around the running instruction.
    fn handler(&mut self) -> Option<Handler> {
        let Body::Compiled(code) = &self.program.function(self.frame.function).body else {
            return None;
        };
        self.budget.fuel -= code.handlers.len() as i64;
        let address = self.frame.pc - 1;
        code.handlers.iter().find(|handler| handler.guarded.contains(&address)).cloned()
    }

    /// Adds the calls in progress to an error, beginning with the native that raised it.
    #[cold]
    pub(super) fn trace(&self, error: Error, native: Option<FunctionId>) -> Error {
        if self.callers.is_empty() {
            return error;
        }
        let native = native.into_iter().map(|native| self.trace_entry(&self.frame, native));
        error.with_calls(native.chain(self.calls()).take(TRACE_LENGTH))
    }

    /// The OFML calls in progress, innermost first.
    pub fn calls(&self) -> impl Iterator<Item = TraceEntry> {
        // The outermost frame is the embedder's.
        let frames = [&self.frame].into_iter().chain(self.callers.iter().rev());
        frames.take(self.callers.len()).map(|frame| self.trace_entry(frame, frame.function))
    }

    fn trace_entry(&self, frame: &Frame, name: FunctionId) -> TraceEntry {
        let module = self.program.function(frame.function).scope.module;
        TraceEntry {
            file: self.program.module(module).file.clone(),
            line: self.program.code.lines[frame.pc - 1],
            function: Some(self.program.function(name).name.clone()),
        }
    }
}
