//! MSymbol and MText (appendices F.4 and F.5), and what they share with MLine.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use glam::{DAffine3, DVec2};
use ofml_lang::{Call, Error, Native, Result, State, Value, Vm};
use ofml_scene::{Ellipse, Figure, Mark, Pen, Text};

use crate::interfaces::base;
use crate::{convert, flat, types};

/// The height of lettering.
pub(super) const INITIAL_SCALE: f64 = 0.05;

/// The layer of all three types.
const LAYER: &str = "OFML_NOTES";

const FONTS: [&str; 8] =
    ["default", "cyrillic", "cursive", "timesg", "timesi", "timesib", "timesr", "timesrb"];

/// Marks, and their plane in the object's frame.
pub(crate) type Note = (DAffine3, Vec<Mark>);

pub(super) fn note(plane: DAffine3, figures: Vec<Figure>) -> Note {
    let mark = |figure| Mark { layer: Some(LAYER.into()), ..Mark::new(figure, Pen::default()) };
    (plane, figures.into_iter().map(mark).collect())
}

/// The name that `setMaterial` has given.
#[derive(Clone)]
struct Material(Arc<str>);

impl State for Material {
    fn footprint(&self) -> usize {
        self.0.len()
    }
}

pub(super) const MATERIAL: &[Native] = &[
    Native::new("setMaterial", 1..=1, |vm, call| {
        let name = convert::text(vm, call.get(0))?;
        vm.set_state(call.this, Material(name.into())).map(|()| call.this)
    })
    .sealed(),
    Native::new("getMaterial", 0..=0, |vm, call| {
        let name = vm.state::<Material>(call.this).ok().map(|own| own.0.clone());
        name.map_or(Ok(Value::Null), |name| vm.new_string(&*name))
    })
    .sealed(),
];

pub(super) fn initialize(vm: &mut Vm, call: &Call, class: &str, own: impl State) -> Result<Value> {
    if !types::is_predefined(vm, vm.type_of(call.this), class) {
        return Err(Error::exception(format!("no class can derive from `{class}`")));
    }
    base::initialize(vm, call)?;
    base::change(vm, call, |body| (body.is_selectable, body.collides) = (false, false))?;
    vm.set_state(call.this, own).map(|()| call.this)
}

#[derive(Clone)]
struct Sign(Figure);

impl State for Sign {
    fn footprint(&self) -> usize {
        size_of_val(&*self.0.extremes())
    }
}

/// How many points a mode needs, and the figure that it makes of them.
type Mode = (usize, fn(&[DVec2]) -> Result<Figure>);

const MODES: &[(&str, Mode)] = &[
    ("ARCLINE", (2, arc)),
    ("CIRCLE", (1, |values| circle(DVec2::ZERO, values[0].x).map(disc))),
    ("POLYLINE", (2, |values| Ok(Figure::Line(values.to_vec())))),
    ("RECTANGLE", (2, |values| Ok(Figure::Area(Figure::corners(values[0], values[1]), &[])))),
    (
        "X_CIRCLE",
        (2, |values| {
            circle(values[0], values[1].x).map(if values[1].y == 0.0 { Figure::Arc } else { disc })
        }),
    ),
];

fn circle(centre: DVec2, radius: f64) -> Result<Ellipse> {
    Ok(Ellipse::new(centre, DVec2::splat(convert::size(Value::Float(radius))?), 0.0))
}

fn disc(circle: Ellipse) -> Figure {
    Figure::Area(circle.points(1e-4 * circle.reach()).split_off(1), &[])
}

/// It starts at the top, and a positive angle runs clockwise.
fn arc(values: &[DVec2]) -> Result<Figure> {
    let (circle, angle) = (circle(values[0], values[1].x)?, values[1].y);
    let (start, sweep) = (FRAC_PI_2 - angle.max(0.0), angle.abs().clamp(1e-9, TAU));
    Ok(Figure::Arc(Ellipse { start, sweep, ..circle }))
}

pub(super) const SYMBOL: &[Native] = &[Native::new("initialize", 4..=4, |vm, call| {
    let (least, make) = convert::option(vm, call.get(2), MODES)?;
    let figure = make(&flat::points(vm, call.get(3), least)?)?;
    initialize(vm, call, "MSymbol", Sign(figure))
})
.sealed()];

const ALIGNMENTS: &[(&str, usize)] = &[("LEFT", 0), ("CENTER", 1), ("RIGHT", 2)];

/// With the number of sides of the box around the text that are drawn.
const HIGHLIGHTS: &[(&str, usize)] = &[("NORMAL", 0), ("UNDERLINE", 1), ("BOX", 4)];

#[derive(Clone)]
struct Lettering {
    text: Arc<str>,
    font: &'static str,
    scale: f64,
    alignment: usize,
    sides: usize,
}

impl State for Lettering {
    fn footprint(&self) -> usize {
        size_of_val(self) + self.text.len()
    }
}

pub(super) const TEXT: &[Native] = &[
    Native::new("initialize", 3..=3, |vm, call| {
        let text = convert::text(vm, call.get(2))?.into();
        let own = Lettering { text, font: FONTS[0], scale: INITIAL_SCALE, alignment: 1, sides: 0 };
        initialize(vm, call, "MText", own)
    })
    .sealed(),
    Native::new("setFont", 1..=1, |vm, call| {
        let name = convert::text(vm, call.get(0))?;
        let unknown = || Error::exception(format!("the fonts are {}", FONTS.join(", ")));
        let font = FONTS.into_iter().find(|own| *own == name).ok_or_else(unknown)?;
        change(vm, call, |own| own.font = font)
    })
    .sealed(),
    Native::new("getFont", 0..=0, |vm, call| vm.new_string(lettering(vm, call)?.font)).sealed(),
    Native::new("setText", 1..=1, |vm, call| {
        let text = convert::text(vm, call.get(0))?;
        change(vm, call, |own| own.text = text.into())
    })
    .sealed(),
    Native::new("getText", 0..=0, |vm, call| vm.new_string(&*lettering(vm, call)?.text)).sealed(),
    Native::new("setScale", 1..=1, |vm, call| {
        let scale = convert::size(call.get(0))?;
        change(vm, call, |own| own.scale = scale)
    })
    .sealed(),
    Native::new("getScale", 0..=0, |vm, call| Ok(Value::Float(lettering(vm, call)?.scale)))
        .sealed(),
    Native::new("setAlignment", 1..=1, |vm, call| {
        let alignment = convert::option(vm, call.get(0), ALIGNMENTS)?;
        change(vm, call, |own| own.alignment = alignment)
    })
    .sealed(),
    Native::new("getAlignment", 0..=0, |vm, call| {
        name_of(vm, ALIGNMENTS, lettering(vm, call)?.alignment)
    })
    .sealed(),
    Native::new("setMode", 1..=1, |vm, call| {
        let sides = convert::option(vm, call.get(0), HIGHLIGHTS)?;
        change(vm, call, |own| own.sides = sides)
    })
    .sealed(),
    Native::new("getMode", 0..=0, |vm, call| name_of(vm, HIGHLIGHTS, lettering(vm, call)?.sides))
        .sealed(),
];

fn lettering(vm: &Vm, call: &Call) -> Result<Lettering> {
    vm.state(call.this).cloned()
}

fn change(vm: &mut Vm, call: &Call, edit: impl FnOnce(&mut Lettering)) -> Result<Value> {
    let mut own = lettering(vm, call)?;
    edit(&mut own);
    vm.set_state(call.this, own).map(|()| call.this)
}

fn name_of(vm: &mut Vm, options: &[(&str, usize)], meaning: usize) -> Result<Value> {
    let name = options.iter().find(|own| own.1 == meaning);
    name.map_or(Ok(Value::Null), |(name, _)| convert::symbol(vm, name))
}

/// The sign or the text that an object is, if it is one.
pub(crate) fn describe(vm: &mut Vm, object: Value) -> Result<Option<Note>> {
    if let Ok(sign) = vm.state::<Sign>(object).cloned() {
        vm.reserve(sign.footprint())?;
        return Ok(Some(note(DAffine3::IDENTITY, vec![sign.0])));
    }
    let Ok(own) = vm.state::<Lettering>(object) else { return Ok(None) };
    let text = Text::new(&own.text, DVec2::ZERO, own.scale, own.alignment as f64 - 1.0);
    let (corners, margin) = (text.corners(), 0.3 * own.scale);
    let around = Figure::corners(corners[0] - margin, corners[2] + margin);
    let highlight = Figure::Line(around.into_iter().cycle().take(own.sides + 1).collect());
    let figures = [Figure::Text(text)].into_iter().chain((own.sides > 0).then_some(highlight));
    Ok(Some(note(DAffine3::IDENTITY, figures.collect())))
}
