//! Writes an [`Assembly`] as binary glTF 2.0 or as USDZ.
//!
//! Both have the same tree, with article numbers, layers, part paths, joints and attach points as
//! data of its nodes. Placeholders and the parts of hidden layers are left out (ODB section 6.2).

mod gltf;
mod images;
mod outline;
mod usd;

use std::io;
use std::path::Path;

pub use gltf::{Variant, glb_with_variants};
use ofml_catalog::Assembly;

/// A format for whole scenes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Binary glTF 2.0.
    Glb,
    /// A package of OpenUSD.
    Usdz,
}

impl Format {
    /// The one that a file's ending names, in any letter case.
    pub fn of(path: &Path) -> Option<Self> {
        let ending = path.extension()?;
        [Self::Glb, Self::Usdz]
            .into_iter()
            .find(|format| ending.eq_ignore_ascii_case(format.ending()))
    }

    /// Without the dot.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Glb => "glb",
            Self::Usdz => "usdz",
        }
    }

    /// The bytes of a file. Equal assemblies give equal bytes.
    pub fn write(self, assembly: &Assembly) -> io::Result<Vec<u8>> {
        let items = outline::items(assembly);
        match self {
            Self::Glb => gltf::glb(&items),
            Self::Usdz => usd::usdz(&items),
        }
    }
}
