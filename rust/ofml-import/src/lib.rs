//! Geometry files (ODB section 3.6.2, OFML 2.0 appendix D.1).
//!
//! [`FORMATS`] is the one place that knows their endings. A mesh format gives [`Faces`], and a
//! model format a scene. Neither triangulates: that is the mesher's work.
//!
//! A bad detail of a file costs only that detail, and gets a warning. A file is refused only if
//! none of its faces can be read, or if it passes a limit.

mod context;
mod faces;
mod flaws;
mod format;
mod geo;
mod looks;
mod mtl;
mod obj;
mod off;
mod three_ds;
mod words;

pub use faces::{Corner, Face, Faces, Smoothing, check_wanted};
pub use format::{
    FORMATS, Format, Found, MeshFormat, ModelFormat, ModelOptions, Placement, Reader, UpAxis, find,
    missing, state_of,
};
pub use looks::Looks;
pub use ofml_gcad::{CATALOGUE_FOLDER, Variable};
