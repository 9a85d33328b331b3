//! The attributes of 2D objects (appendix B.6).

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, FRAC_PI_6};

use ofml_lang::{Call, Error, Result, Vm};
use ofml_scene::{Figure, Pattern, Text};

use super::objects::{Form, Mode, Object};
use super::point;
use crate::convert::{self, measure, option, size};

const PATTERNS: &[(&str, Pattern)] = &[
    ("DEFAULT", Pattern::Solid),
    ("SOLID", Pattern::Solid),
    ("DASHED", Pattern::Dashed(0)),
    ("DOTTED", Pattern::Dotted),
    ("DASH_DOTTED", Pattern::Dashed(1)),
    ("DASH_DOUBLE_DOTTED", Pattern::Dashed(2)),
    ("DASH_TRIPLE_DOTTED", Pattern::Dashed(3)),
];

const FILLS: &[(&str, &[f64])] = &[
    ("LEFT_30", &[-FRAC_PI_6]),
    ("RIGHT_30", &[FRAC_PI_6]),
    ("CROSS_30", &[-FRAC_PI_6, FRAC_PI_6]),
    ("LEFT_45", &[-FRAC_PI_4]),
    ("RIGHT_45", &[FRAC_PI_4]),
    ("CROSS_45", &[-FRAC_PI_4, FRAC_PI_4]),
    ("H_LINES", &[0.0]),
    ("V_LINES", &[FRAC_PI_2]),
    ("CROSS", &[0.0, FRAC_PI_2]),
];

const MODES: &[(&str, Mode)] =
    &[("POINT", Mode::Corners), ("LINE", Mode::Outline), ("FILL", Mode::Area)];

/// Sets an attribute from the arguments after the ID and the attribute's name.
type Setter = fn(&mut Vm, &Call, &mut Object) -> Result<()>;

/// For the flags that concern only a vendor's editor.
const IGNORED: Setter = |_, call, _| measure(call.get(2)).map(drop);

const ATTRIBUTES: &[(&str, Setter)] = &[
    ("COLOR", |vm, call, own| {
        convert::color(vm, call.get(2)).map(|color| own.pen.color = color.as_vec3())
    }),
    ("POINT_SIZE", |_, call, own| size(call.get(2)).map(|size| own.point_size = size)),
    ("POINT_SMOOTH", IGNORED),
    ("LINE_WIDTH", |_, call, own| size(call.get(2)).map(|width| own.pen.width = width)),
    ("LINE_STYLE", |vm, call, own| {
        (own.pen.dash, own.pen.pattern) = (size(call.get(2))?, option(vm, call.get(3), PATTERNS)?);
        Ok(())
    }),
    ("FILL_STYLE", |vm, call, own| option(vm, call.get(2), FILLS).map(|fill| own.fill = fill)),
    ("POLYGON_MODE", |vm, call, own| option(vm, call.get(2), MODES).map(|mode| own.mode = mode)),
    ("TEXT", |vm, call, own| {
        let new = convert::text(vm, call.get(2))?;
        vm.reserve(new.len())?;
        text(own).map(|text| text.text = new.into())
    }),
    ("POSITION", |vm, call, own| {
        let position = point(vm, call.get(2))?;
        text(own).map(|text| text.position = position)
    }),
    ("HEIGHT", |_, call, own| put(&mut text(own)?.height, size(call.get(2)))),
    ("ASPECT_RATIO", |_, call, own| put(&mut text(own)?.aspect, size(call.get(2)))),
    ("ALIGNMENT", |_, call, own| put(&mut text(own)?.alignment, measure(call.get(2)))),
    ("PICKABLE", IGNORED),
    ("SNAPABLE", IGNORED),
    ("EXPORTABLE", |_, call, own| measure(call.get(2)).map(|flag| own.exported = flag != 0.0)),
    ("LAYER", |vm, call, own| {
        own.layer = Some(vm.symbol_name(call.symbol(2)?).into());
        Ok(())
    }),
];

/// Carries out a call of `set2DObjAttr`.
pub(super) fn set(vm: &mut Vm, call: &Call, object: &mut Object) -> Result<()> {
    option(vm, call.get(1), ATTRIBUTES)?(vm, call, object)
}

fn put(field: &mut f64, value: Result<f64>) -> Result<()> {
    value.map(|value| *field = value)
}

fn text(object: &mut Object) -> Result<&mut Text> {
    match &mut object.form {
        Form::Plain(Figure::Text(text)) => Ok(text),
        _ => Err(Error::exception("the 2D object is not a text")),
    }
}
