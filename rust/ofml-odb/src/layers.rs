//! The layer table (chapter 6).

use std::collections::BTreeMap;

use ofml_package::table::Table;
use ofml_scene::layer::is_shown_by_default;
use ofml_scene::{Code, Diagnostics, Parameters};

use crate::cell::{Cell, Evaluator};
use crate::rpn::{Functions, Keyword, Machine, Scope};
use crate::schema::LAYER;

/// The layers of one package, by their names in upper case (OLAYERS chapter 2).
pub(crate) struct Layers(BTreeMap<String, Layer>);

struct Layer {
    name: String,
    /// `None` if its row does not say.
    is_visible: Option<bool>,
}

impl Layers {
    pub fn read(table: &Table, functions: &Functions, diagnostics: &mut Diagnostics) -> Self {
        let scope = Scope { functions, parameters: &Parameters::new(), passed: None };
        let mut evaluator = Evaluator { machine: &mut Machine::default(), scope };
        let mut layers = BTreeMap::new();
        for row in &table.rows {
            let name = row.field(0);
            if name.is_empty() {
                let location = table.locate(row).in_column("layer_name");
                diagnostics.push(location.error(Code::BadRow, "a layer needs a name"));
                continue;
            }
            let mut is_visible = None;
            let attributes = Cell::reader(table, row, &LAYER, &functions.names)(1);
            diagnostics.take(evaluator.effects(&attributes, &mut |keyword, stack| {
                (keyword == Keyword::Visible)
                    .then(|| stack.truth().map(|truth| is_visible = Some(truth)))
            }));
            layers.insert(name.to_uppercase(), Layer { name: name.to_owned(), is_visible });
        }
        Self(layers)
    }

    /// Whether a layer is visible, if the table says.
    pub fn stated(&self, name: &str) -> Option<bool> {
        self.0.get(&name.to_uppercase())?.is_visible
    }

    /// Each layer, and whether it is visible.
    pub fn iter(&self) -> impl Iterator<Item = (&str, bool)> {
        self.0.values().map(|Layer { name, is_visible }| {
            (name.as_str(), is_visible.unwrap_or_else(|| is_shown_by_default(name)))
        })
    }
}
