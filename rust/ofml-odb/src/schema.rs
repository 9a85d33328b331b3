//! The columns of ODB's tables.

use ofml_package::table::{Column, Row, Schema};

pub(crate) const ALL: [&Schema; 7] = [&ODB2D, &ODB3D, &ATTPT, &OPPATTPT, &STDATTPT, &FUNCS, &LAYER];

pub(crate) const ODB2D: Schema = Schema::new(
    "odb2d",
    &[
        Column::text("odb_name"),
        Column::text("level"),
        Column::expression("visible"),
        Column::expression("x_offs"),
        Column::expression("y_offs"),
        Column::expression("rot"),
        Column::expression("x_scale"),
        Column::expression("y_scale"),
        Column::expression("ctor"),
        Column::expression("attrib"),
    ],
);

pub(crate) const ODB3D: Schema = Schema::new(
    "odb3d",
    &[
        Column::text("odb_name"),
        Column::text("obj_name"),
        Column::expression("exist").or("visible"),
        Column::expression("x_offs"),
        Column::expression("y_offs"),
        Column::expression("z_offs"),
        Column::expression("x_rot"),
        Column::expression("y_rot"),
        Column::expression("z_rot"),
        Column::expression("ctor"),
        Column::expression("mat"),
        Column::expression("attrib"),
        Column::text("link"),
    ],
);

pub(crate) const ATTPT: Schema = Schema {
    name: "attpt",
    columns: &[
        Column::text("odb_name"),
        Column::text("name").or("key"),
        Column::expression("select").or("selected"),
        Column::text("text_idx"),
        Column::expression("x_pos"),
        Column::expression("y_pos"),
        Column::expression("z_pos"),
        Column::text("direction"),
        Column::expression("rotation"),
        Column::text("mode"),
        Column::extra("opposites"),
    ],
    older: Some((
        &[
            "odb_name",
            "position",
            "key",
            "selected",
            "text_idx",
            "x_pos",
            "y_pos",
            "z_pos",
            "direction",
            "rotation",
            "mode",
            "opposites",
        ],
        has_position,
    )),
};

/// A name never starts with a digit, so a number in the second column is the older `position`.
fn has_position(row: &Row) -> bool {
    row.fields.len() > 10 && row.field(1).trim_matches('"').parse::<u32>().is_ok()
}

pub(crate) const OPPATTPT: Schema = Schema::new(
    "oppattpt",
    &[
        Column::text("odb_name"),
        Column::expression("select"),
        Column::text("opposite"),
        Column::text("direction"),
        Column::text("att_points"),
    ],
);

pub(crate) const STDATTPT: Schema = Schema::new(
    "stdattpt",
    &[
        Column::text("odb_name"),
        Column::text("has_stdattpts"),
        Column::text("prep_stdattpts"),
        Column::text("stdattpts"),
    ],
);

pub(crate) const FUNCS: Schema =
    Schema::new("funcs", &[Column::text("name"), Column::expression("body")]);

pub(crate) const LAYER: Schema =
    Schema::new("layer", &[Column::text("layer_name"), Column::expression("attributes")]);
