//! From a model to engine resources. Workers put the buffers into the engine's layout, so that the
//! main thread only hands them over.

mod blank;
mod buffers;
mod built;
mod bytes;
mod compressor;
mod footprint;
mod lods;
mod material;
mod names;
mod outline;
mod physics;
mod prepared;
mod stock;
mod texture;
mod uploader;
mod wares;

pub use blank::{has_blank, is_blank};
pub use built::Built;
pub use bytes::share_pixels;
pub use footprint::{Footprint, Tally};
pub use lods::{for_import, with_lods};
pub use outline::{Child, Kind, MARK};
pub use prepared::Prepared;
pub use stock::Stock;
pub use texture::family_of_gpu;
pub use uploader::{Replacement, Uploader};
pub use wares::Needs;
