//! The OFML programming language: chapter 3 of OFML 2.0, and the rules of section 2.5.
//!
//! The crate knows nothing of furniture and does no I/O. An embedder supplies source text through
//! a [`Loader`], adds [`Native`] functions and [`NativeClass`]es, and keeps its own data as
//! [`State`]. All work happens in tasks, each under the [`Limits`]:
//!
//! ```
//! use ofml_lang::{Interpreter, Native, NoModules, Source, Value};
//!
//! let twice = Native::new("twice", 1..=1, |_, call| Ok(Value::Float(2.0 * call.float(0)?)));
//! let source = Source::new("desk.cls", "func width() { return twice(0.8); }");
//!
//! let width = Interpreter::new(NoModules).run(|vm| {
//!     vm.define_functions("::", &[twice])?;
//!     vm.run_module(&source)?;
//!     let width = vm.lookup("::width")?;
//!     vm.call(width, &[])
//! })?;
//! assert_eq!(width, Value::Float(1.6));
//! # Ok::<(), ofml_lang::Error>(())
//! ```
//!
//! Inside, `syntax` parses a module, `program` records its definitions and binds names, `compile`
//! turns each function into register code on its first call, and `vm` runs that code on the `heap`.
//! `builtins` holds the predefined types and functions, and `embed` the embedder's side of [`Vm`].

mod builtins;
mod compile;
mod embed;
mod error;
mod heap;
mod interpreter;
mod limits;
mod loader;
mod outline;
mod program;
mod symbol;
mod syntax;
mod value;
mod vm;

pub use embed::{Call, Native, NativeClass, NativeFn, OuterNames};
pub use error::{Error, ErrorKind, Result, TraceEntry};
pub use heap::{State, Tracer};
pub use interpreter::Interpreter;
pub use limits::Limits;
pub use loader::{Loader, NoModules, Source};
pub use outline::ClassOutline;
pub use symbol::Symbol;
pub use value::{ClassId, FunctionId, HashId, ObjectId, SequenceId, StringId, Value};
pub use vm::Vm;
