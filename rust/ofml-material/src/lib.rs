//! Materials: `.mat` files, inline definitions and modifiers, with their textures.
//!
//! Both the keys of OFML 2.0 appendix D.2 and those of OMATS 2.2 are read, and give one
//! physically based [`ofml_scene::Material`].

mod compress;
mod decode;
mod definition;
mod jpeg;
mod keys;
mod mipmaps;
mod phong;
mod picture;
mod resolve;
mod shrink;
mod tally;
mod texture;

pub use compress::{BlockFormat, Channels, Compressed, Family};
pub use picture::Picture;
pub use resolve::{Materials, Resolved, Statement};
pub use shrink::shrunk;
pub use tally::{ImageTally, MAX_IMAGE_MEBIBYTES, SHOWN_IMAGE_MEBIBYTES};
