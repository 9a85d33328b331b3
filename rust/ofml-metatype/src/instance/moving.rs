//! How far children can be moved (`go_childmoving`), and how they follow their parent.

use glam::DVec2;
use ofml_scene::{Value, excerpt};

use super::change::Actions;
use super::children::{Child, Renewal, Source};
use super::task::is_coordinate;
use super::{Instance, Task};
use crate::Refusal;
use crate::expression::{COORDINATES, Context};
use crate::value::{Range, bare, is_close, number};

/// The moves that a child is free to make.
#[derive(Default)]
pub(super) struct Freedoms {
    /// For each of the [`COORDINATES`], in metres or degrees.
    pub ranges: [Option<Range>; 6],
    /// The ends of a line in x and z that it keeps to.
    line: Option<[DVec2; 2]>,
}

impl Freedoms {
    /// Takes one coordinate as near to a value as it can be.
    pub fn move_to(&self, place: &mut [f64; 6], axis: usize, wanted: f64) {
        place[axis] = self.ranges[axis].as_ref().map_or(wanted, |range| range.nearest(wanted));
        if let (Some([start, end]), 0 | 2) = (self.line, axis) {
            let share = (place[axis] - start[axis / 2]) / (end - start)[axis / 2];
            if share.is_finite() {
                [place[0], place[2]] = start.lerp(end, share).to_array();
            }
        }
    }
}

/// A coordinate as a property has it: an angle is in radians there.
pub(super) fn as_value(axis: usize, coordinate: f64) -> f64 {
    if axis < 3 { coordinate } else { coordinate.to_radians() }
}

impl Instance {
    /// For the child with this key and this context.
    pub(super) fn freedoms(
        &self,
        key: &str,
        of_child: impl FnOnce() -> Context,
        task: &mut Task,
    ) -> Freedoms {
        let mut freedoms = Freedoms::default();
        let rows =
            self.metatype.moves.iter().filter(|row| row.key == key && !row.mode.starts_with('I'));
        let rows: Vec<_> = rows.collect();
        if rows.is_empty() {
            return freedoms;
        }
        let context = of_child().with(&self.context());
        let mut corners = [DVec2::ZERO; 2];
        let mut plane = None;
        for row in rows {
            if !task.holds(&self.series, &row.condition, &context) {
                continue;
            }
            let Some(amount) = task.number(&self.series, &row.parameter, &context) else {
                continue;
            };
            let axis =
                ["XT", "YT", "ZT", "XR", "YR", "ZR"].iter().position(|mode| *mode == row.mode);
            let Some(axis) = axis else {
                plane = Some(&*row.mode);
                if let Some(index) =
                    ["X1", "Z1", "X2", "Z2"].iter().position(|name| *name == row.command)
                {
                    corners[index / 2][index % 2] = amount;
                }
                continue;
            };
            let range = freedoms.ranges[axis].get_or_insert_default();
            match &*row.command {
                "MIN" => range.minimum = Some(amount),
                "MAX" => range.maximum = Some(amount),
                "RASTER" => range.raster = Some(amount),
                "RAS_OFFS" => range.offset = amount,
                "POS" => range.stops.push(amount),
                _ => {}
            }
        }
        if plane.is_some() {
            let [start, end] = corners;
            let between = |a: f64, b: f64| Range {
                minimum: Some(a.min(b)),
                maximum: Some(a.max(b)),
                ..Range::default()
            };
            freedoms.ranges[0] = Some(between(start.x, end.x));
            freedoms.ranges[2] = Some(between(start.y, end.y));
            freedoms.line = (plane == Some("XZTLINEAR")).then_some(corners);
        }
        freedoms
    }

    pub(super) fn freedoms_of(&self, child: &Child, task: &mut Task) -> Freedoms {
        self.freedoms(&child.key, || child.piece.context(), task)
    }

    /// `None` unless the key is that of a coordinate.
    pub(super) fn move_child(
        &mut self,
        index: usize,
        key: &str,
        value: &Value,
        task: &mut Task,
    ) -> Option<Result<(), Refusal>> {
        let axis = COORDINATES.iter().position(|name| *name == key)?;
        let freedoms = self.freedoms_of(&self.children[index], task);
        if freedoms.ranges[axis].is_none() {
            return Some(Err(Refusal::ReadOnly(key.to_owned())));
        }
        let outcome = self.put(index, axis, value, &freedoms);
        self.arrange(&Renewal { follows_a_move: true, ..Renewal::default() }, Actions::Run, task);
        Some(outcome)
    }

    /// Sets one coordinate of a child, and moves no other child.
    pub(super) fn put(
        &mut self,
        index: usize,
        axis: usize,
        value: &Value,
        freedoms: &Freedoms,
    ) -> Result<(), Refusal> {
        let wanted = number(value).filter(|number| is_coordinate(*number)).ok_or_else(|| {
            Refusal::unfit(
                COORDINATES[axis],
                format!("expected a number, found {}", excerpt(&bare(value))),
            )
        })?;
        let child = &mut self.children[index];
        if is_close(wanted, as_value(axis, child.base[axis])) && freedoms.line.is_none() {
            child.place[axis] = child.base[axis];
        } else if !is_close(wanted, as_value(axis, child.place[axis])) {
            freedoms.move_to(
                &mut child.place,
                axis,
                if axis < 3 { wanted } else { wanted.to_degrees() },
            );
        }
        Ok(())
    }

    /// A child goes as far as the place that the tables give it, and so keeps a user's move as far
    /// as its limits allow.
    pub(super) fn reposition(
        &self,
        child: &mut Child,
        base: [f64; 6],
        follows_a_move: bool,
        task: &mut Task,
    ) {
        let follows = if follows_a_move && base != child.base {
            self.following_axes(child, task)
        } else {
            [true; 3]
        };
        for (axis, coordinate) in base.into_iter().enumerate() {
            if coordinate != child.base[axis] && follows.get(axis) != Some(&false) {
                child.place[axis] = coordinate + (child.place[axis] - child.base[axis]);
            }
        }
        child.base = base;
        if child.place != base {
            let freedoms = self.freedoms_of(child, task);
            for (axis, coordinate) in base.into_iter().enumerate() {
                let present = child.place[axis];
                if present != coordinate {
                    freedoms.move_to(&mut child.place, axis, present);
                }
            }
        }
    }

    /// The standard's I-mode: the axes along which a child follows the move of another.
    fn following_axes(&self, child: &Child, task: &mut Task) -> [bool; 3] {
        let switch =
            self.metatype.setup.get("DisableAutoChildReposition").map_or("0", String::as_str);
        if matches!(switch, "1" | "") {
            return [false; 3];
        }
        let key = match (child.piece.instance(), child.source) {
            (Some(instance), _) => format!("{}_{}", child.key, instance.name().base),
            (None, Source::Value(index)) => {
                let earlier = self.children.iter().filter(|other| other.source == child.source);
                format!("{}{}", self.metatype.features[index].key, earlier.count() + 1)
            }
            (None, _) => child.row.number.base.to_string(),
        };
        let context = self.context().with(&child.piece.context());
        let mut rows =
            self.metatype.moves.iter().filter(|row| row.mode.starts_with('I') && row.key == key);
        match rows.find(|row| task.holds(&self.series, &row.condition, &context)) {
            Some(row) => ['X', 'Y', 'Z'].map(|axis| row.mode.contains(axis)),
            None => [switch != "2"; 3],
        }
    }
}
