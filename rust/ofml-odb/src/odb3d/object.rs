//! The compiled rows of a block, and their hierarchy (sections 3.2 to 3.5).

use std::ops::Range;

use glam::{DAffine3, DMat3, DVec3};
use ofml_package::table::Table;
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, excerpt};
use rustc_hash::FxHashMap;

use crate::cell::{Cell, Evaluator};
use crate::rpn::Names;
use crate::schema::ODB3D;

/// How many steps an object's path may have, across all `odbref`s.
pub(super) const MAX_DEPTH: usize = 100;

/// How long that path may be.
pub(super) const MAX_PATH_BYTES: usize = 1024;

/// How many rows a block may have, and how many the references of one article may unfold into.
pub(super) const MAX_ROWS: usize = 100_000;

/// The objects of one block, in table order.
#[derive(Default)]
pub(crate) struct Objects {
    pub list: Vec<Object>,
    /// Faults of the hierarchy, which are the same for every configuration.
    pub diagnostics: Diagnostics,
}

/// One row.
pub(crate) struct Object {
    pub name: String,
    pub location: Location,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    pub exist: Cell,
    pub offset: [Cell; 3],
    pub rotation: [Cell; 3],
    pub constructor: Cell,
    pub material: Cell,
    pub attributes: Cell,
}

impl Objects {
    pub fn compile(table: &Table, rows: Range<usize>, functions: &Names) -> Self {
        let mut objects = Self::default();
        if let Some(row) = table.rows[rows.clone()].get(MAX_ROWS) {
            let message = format!("the block has over {MAX_ROWS} rows, and is not built");
            objects.diagnostics.push(table.locate(row).error(Code::Limit, message));
            return objects;
        }
        let mut latest: FxHashMap<&str, usize> = FxHashMap::default();
        for row in &table.rows[rows] {
            let (name, location) = (row.field(1), table.locate(row));
            let in_name = location.in_column("obj_name");
            let Some(parent) = objects.diagnostics.take(parent(name, &latest, &in_name)) else {
                continue;
            };
            let index = objects.list.len();
            if latest.insert(name, index).is_some() {
                let message =
                    format!("{} occurs twice in this block; both are kept", excerpt(name));
                objects.diagnostics.push(in_name.warning(Code::DuplicateName, message));
            }
            if let Some(parent) = parent {
                objects.list[parent].children.push(index);
            }
            let cell = Cell::reader(table, row, &ODB3D, functions);
            objects.list.push(Object {
                name: name.to_owned(),
                location,
                parent,
                children: Vec::new(),
                exist: cell(2),
                offset: [3, 4, 5].map(&cell),
                rotation: [6, 7, 8].map(&cell),
                constructor: cell(9),
                material: cell(10),
                attributes: cell(11),
            });
        }
        objects
    }
}

/// The nearest row above that has the name's prefix as its name.
fn parent(
    name: &str,
    latest: &FxHashMap<&str, usize>,
    location: &Location,
) -> Result<Option<usize>, Diagnostic> {
    if name.len() > MAX_PATH_BYTES {
        let message = format!("the name is longer than {MAX_PATH_BYTES} bytes");
        return Err(location.error(Code::Limit, message));
    }
    if name.split('.').any(str::is_empty) {
        let message = format!("expected a name such as `o1` or `o1.o2`, found {}", excerpt(name));
        return Err(location.error(Code::BadRow, message));
    }
    if name.split('.').count() > MAX_DEPTH {
        return Err(location.error(Code::Limit, format!("objects nest deeper than {MAX_DEPTH}")));
    }
    let Some((parent, _)) = name.rsplit_once('.') else { return Ok(None) };
    let message = || format!("its parent {} must come earlier in the block", excerpt(parent));
    latest
        .get(parent)
        .map(|index| Some(*index))
        .ok_or_else(|| location.error(Code::BadRow, message()))
}

impl Object {
    /// Its place in its parent's frame, if it exists.
    pub fn place(&self, evaluator: &mut Evaluator<'_>) -> Result<Option<DAffine3>, Diagnostic> {
        if !evaluator.condition(&self.exist)? {
            return Ok(None);
        }
        let offset = evaluator.vector(&self.offset)?;
        let rotation = rotation(evaluator.vector(&self.rotation)?);
        Ok(Some(DAffine3::from_mat3_translation(rotation, offset)))
    }
}

/// About x, then about the new y, then about the new z (section 3.5).
fn rotation(degrees: DVec3) -> DMat3 {
    if degrees == DVec3::ZERO {
        return DMat3::IDENTITY;
    }
    let [(sx, cx), (sy, cy), (sz, cz)] = degrees.to_array().map(sin_cos);
    let x = DMat3::from_cols_array(&[1.0, 0.0, 0.0, 0.0, cx, sx, 0.0, -sx, cx]);
    let y = DMat3::from_cols_array(&[cy, 0.0, -sy, 0.0, 1.0, 0.0, sy, 0.0, cy]);
    let z = DMat3::from_cols_array(&[cz, sz, 0.0, -sz, cz, 0.0, 0.0, 0.0, 1.0]);
    x * y * z
}

/// Exact at right angles, so that faces which should be flush are flush for the booleans.
fn sin_cos(degrees: f64) -> (f64, f64) {
    let (sin, cos) = degrees.to_radians().sin_cos();
    if degrees % 90.0 == 0.0 { (sin.round(), cos.round()) } else { (sin, cos) }
}
