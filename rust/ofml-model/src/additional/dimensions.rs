//! MLine (appendix F.3), and the dimensioning of Base (section 4.2.8).

use std::sync::Arc;

use glam::{BVec3, DAffine3, DVec2, DVec3};
use ofml_lang::{Call, Native, Result, State, Value, Vm};
use ofml_scene::limits::MIN_SIZE;
use ofml_scene::{Bounds, dimension};

use super::notes::{self, Note};
use crate::convert;
use crate::geometry::{self, Origins};
use crate::interfaces::base::Body;
use crate::tree::Node;

const INITIAL_OFFSET: f64 = 0.1;

/// An edge of a bounding box, and the plane of its dimension.
#[derive(Clone, Copy)]
struct Edge {
    /// Whether its start is at the greater x, y and z.
    start: [bool; 3],
    /// The direction in which its text reads.
    along: DVec3,
    /// The direction in which its text stands.
    up: DVec3,
    /// 1 if the outside of the box is up, else -1.
    side: f64,
}

const fn edge(start: [u8; 3], along: DVec3, up: DVec3, side: f64) -> Edge {
    Edge { start: [start[0] == 1, start[1] == 1, start[2] == 1], along, up, side }
}

const WIDTH: Edge = edge([0, 0, 1], DVec3::X, DVec3::NEG_Z, -1.0);
const HEIGHT: Edge = edge([1, 0, 0], DVec3::Y, DVec3::NEG_X, -1.0);
const DEPTH: Edge = edge([1, 0, 1], DVec3::NEG_Z, DVec3::NEG_X, -1.0);

const EDGES: &[(&str, Edge)] = &[
    ("NX", edge([0, 0, 0], DVec3::X, DVec3::Y, -1.0)),
    ("NXG", edge([0, 0, 0], DVec3::X, DVec3::NEG_Z, 1.0)),
    ("NXT", edge([1, 0, 0], DVec3::NEG_X, DVec3::Z, -1.0)),
    ("PX", edge([0, 1, 0], DVec3::X, DVec3::Y, 1.0)),
    ("PXT", WIDTH),
    ("NY", edge([0, 0, 0], DVec3::Y, DVec3::NEG_X, 1.0)),
    ("PY", HEIGHT),
    ("NZ", edge([0, 0, 0], DVec3::Z, DVec3::Y, -1.0)),
    ("NZT", edge([0, 0, 0], DVec3::Z, DVec3::X, -1.0)),
    ("PZ", edge([1, 0, 1], DVec3::NEG_Z, DVec3::Y, -1.0)),
    ("PZT", DEPTH),
];

/// Writes a length in metres as a label.
type Unit = fn(f64) -> String;

const METRES: Unit = |length| format!("{} m", (length * 1e4).round() / 1e4);
const INCHES: Unit = |length| format!("{} in", (length / 0.0254 * 1e2).round() / 1e2);

#[derive(Clone)]
struct Line {
    edge: Edge,
    offset: f64,
    /// What it says instead of the length.
    text: Option<Arc<str>>,
}

impl State for Line {
    fn footprint(&self) -> usize {
        size_of_val(self) + self.text.as_deref().map_or(0, str::len)
    }
}

/// The unit in which an object shows its size, if it does.
#[derive(Clone)]
struct Measured(Option<Unit>);

impl State for Measured {}

pub(crate) const OF_BASE: &[Native] = &[
    Native::new("measure", 1..=1, |vm, call| {
        // Other modes belong to other implementations.
        let unit = if vm.symbol_name(call.symbol(0)?) == "INCH" { INCHES } else { METRES };
        vm.set_state(call.this, Measured(Some(unit))).map(|()| Value::Null)
    }),
    Native::new("unMeasure", 0..=0, |vm, call| {
        vm.set_state(call.this, Measured(None)).map(|()| Value::Null)
    }),
];

pub(super) const LINE: &[Native] = &[
    Native::new("initialize", 3..=3, |vm, call| {
        let edge = convert::option(vm, call.get(2), EDGES)?;
        notes::initialize(vm, call, "MLine", Line { edge, offset: INITIAL_OFFSET, text: None })
    })
    .sealed(),
    Native::new("setOffset", 1..=1, |vm, call| {
        vm.state_mut::<Line>(call.this)?.offset = convert::measure(call.get(0))?;
        Ok(call.this)
    })
    .sealed(),
    Native::new("getOffset", 0..=0, |vm, call| {
        Ok(Value::Float(vm.state::<Line>(call.this)?.offset))
    })
    .sealed(),
    Native::new("setText", 1..=1, |vm, call| {
        let text = Some(convert::text(vm, call.get(0))?.into());
        let line = Line { text, ..*vm.state::<Line>(call.this)? };
        vm.set_state(call.this, line).map(|()| call.this)
    })
    .sealed(),
    Native::new("getText", 0..=0, get_text).sealed(),
];

fn get_text(vm: &mut Vm, call: &Call) -> Result<Value> {
    let bounds = size_of_object(vm, vm.state::<Node>(call.this)?.father)?;
    let label = vm.state::<Line>(call.this)?.label(bounds, METRES);
    vm.new_string(label)
}

/// The bounds of an object's geometry in its own frame.
fn size_of_object(vm: &mut Vm, object: Value) -> Result<Bounds> {
    let bounds = match vm.state::<Body>(object) {
        Ok(_) => geometry::bounds(
            vm,
            object,
            DAffine3::IDENTITY,
            Origins::Ignored,
            geometry::Guests::Ignored,
        )?,
        Err(_) => None,
    };
    Ok(bounds.unwrap_or(Bounds { min: DVec3::ZERO, max: DVec3::ZERO }))
}

impl Line {
    fn length(&self, bounds: Bounds) -> f64 {
        bounds.size().dot(self.edge.along).abs()
    }

    fn label(&self, bounds: Bounds, unit: Unit) -> String {
        self.text.as_deref().map_or_else(|| unit(self.length(bounds)), str::to_owned)
    }

    /// `None` if the edge has no length.
    fn note(&self, bounds: Bounds, unit: Unit) -> Option<Note> {
        let (Edge { start, along, up, side }, length) = (self.edge, self.length(bounds));
        let origin = DVec3::select(BVec3::from(start), bounds.max, bounds.min);
        let (ends, label) = ([DVec2::ZERO, DVec2::X * length], self.label(bounds, unit));
        let figures = dimension(ends, side * self.offset, &label, notes::INITIAL_SCALE);
        let plane = DAffine3::from_cols(along, up, along.cross(up), origin);
        (length >= MIN_SIZE).then(|| notes::note(plane, figures))
    }
}

/// The dimensions that an object is or shows.
pub(crate) fn describe(vm: &mut Vm, object: Value) -> Result<Vec<Note>> {
    if let Ok(line) = vm.state::<Line>(object).cloned() {
        let bounds = size_of_object(vm, vm.state::<Node>(object)?.father)?;
        return Ok(line.note(bounds, METRES).into_iter().collect());
    }
    let Ok(&Measured(Some(unit))) = vm.state(object) else { return Ok(Vec::new()) };
    let bounds = size_of_object(vm, object)?;
    let lines =
        [WIDTH, HEIGHT, DEPTH].map(|edge| Line { edge, offset: INITIAL_OFFSET, text: None });
    Ok(lines.iter().filter_map(|line| line.note(bounds, unit)).collect())
}
