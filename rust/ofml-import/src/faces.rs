//! The polygons that every reader of a mesh file produces.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::{DVec3, Vec2, Vec3};
use ofml_cache::Cancel;
use ofml_scene::{Code, Diagnostic, Location};
use rustc_hash::FxHashMap;

use crate::Looks;

/// Each takes some 300 bytes while the file is read.
const MAX_TRIANGLES: usize = 2_000_000;
pub(crate) const MAX_CORNERS: usize = 10_000;
const MAX_MATERIALS: usize = 10_000;

/// A polygon's corner.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Corner {
    /// Where it is.
    pub position: DVec3,
    /// Of length 1.
    pub normal: Option<Vec3>,
    /// With v up.
    pub uv: Option<Vec2>,
    /// In sRGB.
    pub color: Option<Vec3>,
}

impl Corner {
    pub(crate) fn at(position: DVec3) -> Self {
        Self { position, ..Self::default() }
    }
}

/// With which neighbours a face shares its normals, where its corners bring none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Smoothing {
    /// Those at a small angle: the file says nothing.
    ByAngle,
    /// Those that have a bit in common, as in 3DS.
    Mask(u32),
    /// Those with the same number, unless that is 0, as in OBJ.
    Group(u32),
}

/// A polygon.
#[derive(Clone, Debug)]
pub struct Face {
    /// Three or more of [`Faces::corners`], counter-clockwise.
    pub corners: Range<usize>,
    /// How it is shaded.
    pub smoothing: Smoothing,
    /// An index into [`Faces::looks`].
    pub material: Option<usize>,
}

/// The contents of a mesh file.
#[derive(Debug)]
pub struct Faces {
    /// The file.
    pub location: Location,
    /// The polygons.
    pub list: Vec<Face>,
    /// Their corners.
    pub corners: Vec<Corner>,
    /// Their materials.
    pub looks: Looks,
    /// The other files that were looked for, each with its [state](crate::state_of).
    pub companions: BTreeMap<String, Option<u128>>,
}

impl Faces {
    pub(crate) fn new(location: Location) -> Self {
        Self {
            location,
            list: Vec::new(),
            corners: Vec::new(),
            looks: Looks::default(),
            companions: BTreeMap::new(),
        }
    }

    /// The number of triangles that the polygons divide into.
    pub fn triangles(&self) -> usize {
        self.corners.len() - 2 * self.list.len()
    }

    /// Adds a polygon of at least three corners. It fails only at the limit, or if the work has
    /// been called off.
    pub(crate) fn add(
        &mut self,
        corners: &[Corner],
        smoothing: Smoothing,
        material: Option<usize>,
    ) -> Result<(), Diagnostic> {
        if self.triangles() + corners.len() - 2 > MAX_TRIANGLES {
            let message = format!("the file has over {MAX_TRIANGLES} triangles");
            return Err(self.location.error(Code::Limit, message));
        }
        if self.list.len().is_multiple_of(1024) {
            check_wanted(&self.location)?;
        }
        let start = self.corners.len();
        self.corners.extend(corners);
        self.list.push(Face { corners: start..self.corners.len(), smoothing, material });
        Ok(())
    }
}

/// Ends the reading of a file that nobody waits for any more.
pub fn check_wanted(file: &Location) -> Result<(), Diagnostic> {
    if Cancel::is_called_off() {
        return Err(file.error(Code::Internal, "reading this file was called off"));
    }
    Ok(())
}

/// Why a face cannot have this many corners, if it cannot.
pub(crate) fn refuse_corners(count: usize) -> Option<String> {
    match count {
        ..3 => Some(format!("a face needs three corners, and this has {count}")),
        3..=MAX_CORNERS => None,
        _ => Some(format!("a face has over {MAX_CORNERS} corners")),
    }
}

/// Numbers the materials that faces use, in the order of their first use.
#[derive(Default)]
pub(crate) struct UsedMaterials {
    indices: FxHashMap<String, usize>,
    /// The name of each, and where it is first used.
    pub list: Vec<(String, Location)>,
}

impl UsedMaterials {
    pub fn index(&mut self, name: &str, place: &Location) -> Result<usize, Diagnostic> {
        if let Some(index) = self.indices.get(name) {
            return Ok(*index);
        } else if self.list.len() == MAX_MATERIALS {
            return Err(
                place.error(Code::Limit, format!("the file has over {MAX_MATERIALS} materials"))
            );
        }
        self.indices.insert(name.to_owned(), self.list.len());
        self.list.push((name.to_owned(), place.clone()));
        Ok(self.list.len() - 1)
    }
}
