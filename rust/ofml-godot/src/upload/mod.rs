//! From a model to engine resources. Workers put the buffers into the engine's layout, so that the
//! main thread only hands them over.

mod buffers;
mod bytes;
mod lods;
mod material;
mod mesh;
mod outline;
mod physics;
mod prepared;

pub use lods::with_lods;
pub use material::{MaterialStore, Pixels};
pub use mesh::Built;
pub use outline::{Child, Kind, META_KEY};
pub use prepared::Prepared;
