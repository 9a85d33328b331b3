//! Binary glTF 2.0.

mod document;
mod materials;
mod meshes;
mod nodes;
mod textures;
mod variants;

use std::io;

use self::document::Document;
pub use self::variants::{Variant, glb_with_variants};
use crate::outline::Item;

pub(crate) fn glb(items: &[Item<'_>]) -> io::Result<Vec<u8>> {
    let mut document = Document::default();
    nodes::add_nodes(&mut document, items, |document, surfaces, _| {
        meshes::add_mesh(document, surfaces)
    })?;
    document.into_glb(0)
}
