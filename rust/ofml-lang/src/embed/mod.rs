//! The embedder's side of [`Vm`](crate::Vm): defining natives, calling OFML, and using values.

mod calls;
mod define;
mod display;
mod native;
mod objects;
mod values;

pub use native::{Call, Native, NativeClass, NativeFn, OuterNames};
pub(crate) use values::decode;
