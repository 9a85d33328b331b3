//! Walls, the corners where they meet, and the rooms that they enclose (OFML 2.0 chapter 10).

mod junctions;
mod openings;
mod rooms;
mod storey;
mod wall;

use std::sync::Arc;

use ofml_scene::{Content, MaterialRef, PackageName, Part, Shape};

pub use self::junctions::{Junctions, Run};
pub use self::openings::Opening;
pub(crate) use self::rooms::encloses;
pub use self::rooms::{Room, rooms};
pub use self::storey::Storey;
pub use self::wall::{Side, Wall};

/// The longest measure of a wall or an opening.
const LONGEST: f64 = 10_000.0;

fn is_measure(length: f64) -> bool {
    length > 0.0 && length <= LONGEST
}

/// `material` is as a table would write it, or empty.
fn part(path: &str, kind: &'static str, shape: Shape, layer: &str, material: &str) -> Part {
    let material = MaterialRef { package: PackageName::new("ofml", "oi"), text: material.into() };
    Part {
        material: Some(material).filter(|material| !material.text.is_empty()),
        layer: Some(layer.into()),
        ..Part::new(path.into(), kind, Content::Shape(Arc::new(shape)))
    }
}
