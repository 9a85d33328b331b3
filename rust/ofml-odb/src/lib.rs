//! The OFML database, ODB 2.4: tables of parametric geometry and symbols, attach points and layers.
//!
//! [`Database::evaluate`] turns one block and one set of parameters into an
//! [`ofml_scene::Scene`]. The modules follow the standard's chapters.

mod attach;
mod cell;
mod database;
mod egm;
mod layers;
mod odb2d;
mod odb3d;
mod rpn;
mod schema;
mod survey;
mod symbols;
mod tables;

pub use database::Database;
pub use survey::{Parameter, ParameterKind, Survey};
pub use tables::{read_table, read_table_beside};
