//! Writes a model as binary glTF 2.0.
//!
//! Layers, part paths, joints and attach points go into the nodes' `extras`. Placeholders and the
//! parts of hidden layers are left out (ODB section 6.2).

mod document;
mod materials;
mod meshes;
mod nodes;
mod textures;

use std::io;

use ofml_catalog::Model;

/// The bytes of a `.glb` file. Equal models give equal bytes.
pub fn glb(model: &Model) -> io::Result<Vec<u8>> {
    let mut document = document::Document::default();
    let root = nodes::add_model(&mut document, model)?;
    document.into_glb(root)
}
