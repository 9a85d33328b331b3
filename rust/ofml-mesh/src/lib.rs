//! Shapes to triangles.
//!
//! A [`Mesher`] turns each distinct shape into a [`Geometry`] once. A [`Surface`] then gathers
//! the meshes that share a material into buffers ready for an engine, with texture coordinates.
//! Triangles run counter-clockwise when seen from outside.

mod closed;
mod csg;
mod faces;
mod files;
mod geometry;
mod mesh;
mod mesher;
mod polygon;
mod primitives;
mod resolution;
mod scaled;
mod stored;
mod surface;
mod tubes;

pub use geometry::{Geometry, Measures, Piece, Pieces};
pub use mesh::Mesh;
pub use mesher::{Meshed, Mesher};
pub use ofml_import::UpAxis;
pub use resolution::Resolution;
pub use scaled::Scaled;
pub use surface::{Detail, Lod, Surface};
