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

pub use bytes::share_pixels;
pub use lods::with_lods;
pub use material::MaterialStore;
pub use mesh::Built;
pub use outline::{Child, Kind, MARK};
pub use prepared::Prepared;
