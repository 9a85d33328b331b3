//! The columns of the tables, and a row by their names.
//!
//! All columns are text. An infix expression never starts with a quote of its own, and its commas
//! part arguments, so the table reader must not take it for one of ODB's.

use ofml_package::table::{Column, Row, Schema, Table};
use ofml_scene::Location;

use crate::expression::Expression;

macro_rules! schemas {
    ($($constant:ident = $name:literal: $($column:literal $(or $alias:literal)?),+;)*) => {$(
        pub(super) const $constant: Schema =
            Schema::new($name, &[$(Column::text($column)$(.or($alias))?),+]);
    )*};
}

schemas! {
    INFO = "go_info": "key", "value";
    TYPES = "go_types": "id", "name", "format", "default", "mode", "filter";
    ARTICLES = "go_articles": "id", "manufacturer", "program", "article_nr",
        "prm_set" or "prm_key", "chprm_set" or "chprm_key";
    PROPERTIES = "go_properties": "id", "key", "name", "value", "variant_code", "variant_value";
    CHILD_VALUES = "go_childprops": "key", "name", "value", "child_key";
    CHILDREN = "go_children": "child_key", "manufacturer", "program", "article_nr", "variant",
        "pos_x", "pos_y", "pos_z", "rot_x", "rot_y", "rot_z", "condition";
    VALUE_ORDER = "go_proporder": "value", "number";
    VALIDITY = "go_propvalues": "id", "name", "value", "condition";
    HIDDEN = "go_noproperties": "key", "name";
    INHERITED = "go_inhproperties": "id", "pid", "property";
    NATIVE_RULES = "go_nativeproperties": "id", "pid", "mode", "identifier", "value1", "value2";
    RESETS = "go_resetnativeprops": "id", "key", "trigger";
    ACTIONS = "go_actions": "id", "own_key", "foreign_key", "direction", "condition", "action",
        "param_1", "param_2", "text";
    POINTS = "go_attpt": "id", "key", "direction", "condition", "pos_x", "pos_y", "pos_z", "rot_y";
    POINT_ORDER = "go_attptsorder": "key", "id", "plan_dir", "number";
    MOVES = "go_childmoving": "id", "key", "condition", "mode", "command", "parameter";
    FREE = "go_freenumeric": "name", "format", "minimum", "maximum", "raster", "expr", "child",
        "mode";
    CLASSES = "go_classes": "id", "class";
    GROUPS = "go_propclasses": "id", "prop_name", "prop_class";
    SETUP = "go_setup": "id", "key", "value";
    TEXTS = "go_texts": "key", "language", "text";
    LENGTHS = "go_symbolicpropvalues": "key", "symbol", "number";
}

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    schema: &'static Schema,
    table: &'a Table,
    row: &'a Row,
}

/// A table with its schema.
pub(super) struct Sheet {
    pub schema: &'static Schema,
    pub table: Table,
}

impl Sheet {
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.table.rows.iter().map(|row| Record { schema: self.schema, table: &self.table, row })
    }
}

impl<'a> Record<'a> {
    pub fn text(self, column: &'static str) -> &'a str {
        let index = self.schema.columns.iter().position(|known| known.name == column);
        self.row.field(index.expect("the readers ask only for the columns of their schemas"))
    }

    pub fn list(self, column: &'static str) -> Vec<String> {
        let names = self.text(column).split(',').map(str::trim);
        names.filter(|name| !name.is_empty()).map(str::to_owned).collect()
    }

    pub fn expression(self, column: &'static str) -> Expression {
        Expression::new(self.text(column), self.at(column))
    }

    pub fn location(self) -> Location {
        self.table.locate(self.row)
    }

    pub fn at(self, column: &'static str) -> Location {
        self.location().in_column(column)
    }
}
