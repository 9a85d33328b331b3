//! The 2D symbols of an article. A scene only names them, so that 3D builds do not pay for them.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use crate::{Location, Mark, Parameters, QualifiedName};

/// A flat picture at a place in an article.
#[derive(Clone, Debug, PartialEq)]
pub struct Symbol {
    /// The part that it stands for, with all below that; `None` for the whole article.
    pub part: Option<usize>,
    /// From its own x-y plane to the article's frame.
    pub transform: DAffine3,
    /// What it shows.
    pub source: SymbolSource,
    /// The row or line that asks for it.
    pub location: Location,
}

/// Where the marks of a symbol come from.
#[derive(Clone, Debug, PartialEq)]
pub enum SymbolSource {
    /// The block of this name in `odb2d`, if there is one.
    Block(QualifiedName, Arc<Parameters>),
    /// An EGM file.
    File(QualifiedName),
    /// A class has drawn them.
    Drawn(Vec<Mark>),
    /// Dimensions and lettering. They replace no geometry, and drawings show them too.
    Note(Vec<Mark>),
}

impl Symbol {
    /// Lays the x-y plane on the floor: x stays, and y points to the back.
    pub const FLOOR: DAffine3 = DAffine3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y, DVec3::ZERO);

    /// The floor plan of a whole article.
    pub fn of_article(source: SymbolSource) -> Self {
        Self { part: None, transform: Self::FLOOR, source, location: Location::default() }
    }
}
