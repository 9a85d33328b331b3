//! The table of 2D geometry (chapter 2). It is read when a symbol is first asked for.

mod attributes;
mod constructor;
mod expand;
mod stretch;

use std::ops::Range;
use std::sync::OnceLock;

use indexmap::IndexMap;
use ofml_package::Package;
use ofml_package::table::{Row, Table, TableSet};
use ofml_package::text;
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, excerpt};

pub(crate) use self::expand::expand;
use crate::cell::Cell;
use crate::rpn::Names;
use crate::schema::ODB2D;
use crate::tables::{all_compile, index_blocks};

/// How deep levels may nest.
const MAX_LEVEL: usize = 100;

/// The `odb2d` table of one package.
pub(crate) struct Symbols {
    /// The problems that concern the table and not one block.
    pub diagnostics: Diagnostics,
    table: Table,
    blocks: IndexMap<String, (Range<usize>, OnceLock<Block>)>,
}

/// The compiled rows of one ODB name.
#[derive(Default)]
pub(crate) struct Block {
    rows: Vec<Entry>,
    /// The rows that belong to no other.
    roots: Vec<usize>,
    diagnostics: Diagnostics,
}

/// One row.
struct Entry {
    children: Vec<usize>,
    visible: Cell,
    offset: [Cell; 2],
    rotation: Cell,
    scale: [Cell; 2],
    constructor: Cell,
    attributes: Cell,
}

impl Symbols {
    pub fn read(package: &Package, functions: &Names) -> Self {
        // The faults of the set are those of the package's other tables too, and known there.
        let set = TableSet::open(package, "odb", &mut Diagnostics::default());
        let mut diagnostics = Diagnostics::default();
        let test = |texts: &[&str], _: &[Row]| all_compile(texts, functions);
        let table = set.read(&ODB2D, &test, &mut diagnostics);
        let blocks = index_blocks(&table, &mut diagnostics);
        Self { diagnostics, table, blocks }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.blocks.keys().map(String::as_str)
    }

    pub fn block(&self, name: &str, functions: &Names) -> Option<&Block> {
        let (rows, block) = self.blocks.get(name)?;
        Some(block.get_or_init(|| Block::compile(&self.table, rows.clone(), functions)))
    }
}

impl Block {
    /// Section 2.2: a row belongs to the last one above it that has a lower level.
    fn compile(table: &Table, rows: Range<usize>, functions: &Names) -> Self {
        let mut block = Self::default();
        let mut open: Vec<(f64, usize)> = Vec::new();
        for row in &table.rows[rows] {
            let location = table.locate(row).in_column("level");
            let Some(level) = block.diagnostics.take(level(row.field(1), &location)) else {
                continue;
            };
            open.retain(|(own, _)| *own < level);
            let index = block.rows.len();
            match open.last() {
                Some((_, parent)) => block.rows[*parent].children.push(index),
                None => block.roots.push(index),
            }
            open.push((level, index));
            let cell = Cell::reader(table, row, &ODB2D, functions);
            block.rows.push(Entry {
                children: Vec::new(),
                visible: cell(2),
                offset: [3, 4].map(&cell),
                rotation: cell(5),
                scale: [6, 7].map(&cell),
                constructor: cell(8),
                attributes: cell(9),
            });
        }
        block
    }

    /// The faults that need no evaluation to show, also in rows that are seldom visible.
    pub fn faults(&self) -> impl Iterator<Item = Diagnostic> {
        let cells = self.rows.iter().flat_map(|row| {
            let single = [&row.visible, &row.rotation, &row.constructor, &row.attributes];
            single.into_iter().chain(&row.offset).chain(&row.scale)
        });
        self.diagnostics.iter().cloned().chain(cells.filter_map(|cell| cell.ops().err()))
    }
}

fn level(field: &str, location: &Location) -> Result<f64, Diagnostic> {
    let number = if field.is_empty() { Some(0.0) } else { text::number(field).ok() };
    let is_level = |own: &f64| own.fract() == 0.0 && (0.0..=MAX_LEVEL as f64).contains(own);
    number.filter(is_level).ok_or_else(|| {
        let message = format!("expected a level from 0 to {MAX_LEVEL}, found {}", excerpt(field));
        location.error(Code::BadRow, message)
    })
}
