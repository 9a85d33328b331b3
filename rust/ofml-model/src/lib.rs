//! The object model of OFML 2.0: what turns a class into an article with properties and geometry.
//!
//! A [`Runtime`] belongs to one catalogue. It makes [`Article`]s, each with an interpreter of its
//! own, and fills in the classes that an ODB block refers to.
//!
//! Objects are instances in the interpreter, and all that is known about one is kept with it as an
//! [`ofml_lang::State`]. So a clone of the interpreter is a snapshot of the whole article.
//!
//! | Module | Of the standard |
//! |---|---|
//! | `tree` | 2.2: fathers, children and names |
//! | `interfaces` | 4: MObject, Base, Material and Property |
//! | `rules` | 5: the reasons |
//! | `functions` | 6: global functions |
//! | `geometry` | 7: geometric types |
//! | `planning` | 4.5, 4.6, 8 and 9: the planning types, written in OFML |
//! | `product` | 9: articles by number, on top of `ofml-product` |
//! | `flat` | B: the 2D interface |
//! | `catalogue` | D: modules and text resources |
//! | `additional` | F: lights, interactors, dimensions and lettering; and GO's joints |
//! | `odb` | From classes to ODB blocks and back |

mod additional;
mod article;
mod catalogue;
mod convert;
mod event;
mod flat;
mod functions;
mod geometry;
mod go;
mod interfaces;
mod odb;
mod planning;
mod product;
mod rules;
mod runtime;
mod scene;
mod tree;
mod types;
mod world;

pub use article::{
    Article, Checkpoint, Likeness, Move, Neighbour, Objection, Refusal, Surroundings,
};
pub use event::Event;
pub use interfaces::property::{Property, PropertyGroup, PropertyKind, Unit};
pub use ofml_lang::Limits;
pub use runtime::Runtime;
