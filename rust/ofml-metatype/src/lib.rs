//! Metatypes (MT 1.18): one configurable thing that switches between article numbers, adds child
//! articles, and has attach points and actions of its own.
//!
//! [`Metatypes`] reads each series' `go_*` tables when they are first needed, and makes
//! [`Instance`]s. The articles within an instance are those of `ofml-model`, and its expressions
//! run in `ofml-lang`. `docs/metatypes.md` has the readings of the standard.
//!
//! | Module | Job |
//! |---|---|
//! | `tables` | From rows to the `definition`s, with the faults of their references |
//! | `expression` | Conditions and parametric values |
//! | `native` | An ordinary article as a value that states can share |
//! | `instance` | One metatype in one state |
//! | `code` | The variant code of a metatype |

mod code;
mod definition;
mod expression;
mod instance;
mod metatypes;
mod native;
mod refusal;
mod tables;
mod value;

pub use instance::{ChildArticle, Contact, Instance, belongs_to_a_piece};
pub use metatypes::Metatypes;
pub use refusal::Refusal;
