//! The layer table (chapter 6).

use std::collections::BTreeMap;

use ofml_package::table::Table;
use ofml_scene::{Code, Diagnostics, Parameters};

use crate::cell::{Cell, Evaluator};
use crate::rpn::{Functions, Keyword, Machine, Scope};
use crate::schema::LAYER;

/// Whether each defined layer is visible.
pub(crate) type Layers = BTreeMap<String, bool>;

pub(crate) fn read(table: &Table, functions: &Functions, diagnostics: &mut Diagnostics) -> Layers {
    let scope = Scope { functions, parameters: &Parameters::new(), passed: None };
    let mut evaluator = Evaluator { machine: &mut Machine::default(), scope };
    let mut layers = Layers::new();
    for row in &table.rows {
        if row.field(0).is_empty() {
            let location = table.locate(row).in_column("layer_name");
            diagnostics.push(location.error(Code::BadRow, "a layer needs a name"));
            continue;
        }
        let mut visible = true;
        let attributes = Cell::reader(table, row, &LAYER, &functions.names)(1);
        diagnostics.take(evaluator.effects(&attributes, &mut |keyword, stack| {
            (keyword == Keyword::Visible).then(|| stack.truth().map(|truth| visible = truth))
        }));
        layers.insert(row.field(0).to_owned(), visible);
    }
    layers
}
