//! From a model to engine resources. Workers put the buffers into the engine's types, so that the
//! main thread only hands them over.

mod buffers;
mod material;
mod mesh;

pub use buffers::Prepared;
pub use material::MaterialStore;
pub use mesh::Built;
