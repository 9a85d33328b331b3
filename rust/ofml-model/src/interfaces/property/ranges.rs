//! The numbers that a property allows (Property 2.10, section 2.3).

use ofml_lang::{Error, Result, Value, Vm};
use ofml_product::TOLERANCE;
use ofml_scene::Value as Plain;

use super::form::Form;
use crate::convert;

/// Both ends belong to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Range {
    pub minimum: Option<f64>,
    pub maximum: Option<f64>,
    /// Counted from the minimum.
    pub step: Option<f64>,
}

impl Range {
    /// `None` for a range that the standard ignores.
    pub fn new(minimum: Option<f64>, maximum: Option<f64>, step: Option<f64>) -> Option<Self> {
        let [minimum, maximum, step] =
            [minimum, maximum, step].map(|number| number.filter(|number| number.is_finite()));
        let is_valid = match (minimum, maximum) {
            (Some(minimum), Some(maximum)) => minimum <= maximum,
            _ => minimum.or(maximum).is_some(),
        };
        let step = step.filter(|step| *step > 0.0 && minimum.is_some());
        is_valid.then_some(Self { minimum, maximum, step })
    }

    /// The number in it that is less than `slack` away, or differs only by rounding.
    pub fn fit(self, number: f64, slack: f64) -> Option<f64> {
        let mut nearest = number.max(self.minimum.unwrap_or(number));
        nearest = nearest.min(self.maximum.unwrap_or(nearest));
        if let Some((minimum, step)) = self.minimum.zip(self.step) {
            nearest = without_noise(minimum + ((nearest - minimum) / step).round() * step);
        }
        let is_near = (nearest - number).abs() < slack || is_close(nearest, number);
        let is_within = self.maximum.is_none_or(|most| nearest <= most || is_close(nearest, most));
        (is_near && is_within).then_some(nearest)
    }

    /// As a refusal names it.
    pub fn text(self) -> String {
        let from = self.minimum.map(|minimum| format!("from {minimum}"));
        let to = self.maximum.map(|maximum| format!("up to {maximum}"));
        let step = self.step.map(|step| format!("in steps of {step}"));
        [from, to, step].into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}

/// 0.8 and four steps of 0.1 make 1.2, and not 1.2000000000000002.
fn without_noise(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

pub(super) fn is_close(a: f64, b: f64) -> bool {
    let are_whole = a.fract() == 0.0 && b.fract() == 0.0;
    a == b || !are_whole && (a - b).abs() <= TOLERANCE * a.abs().max(b.abs())
}

/// Reads `NULL` or a vector of ranges.
pub(super) fn from_value(vm: &mut Vm, ranges: Value) -> Result<Vec<Range>> {
    let mut valid = Vec::new();
    for range in convert::optional_elements(vm, ranges)? {
        let [minimum, maximum, step] = convert::exactly(vm, range)?.map(|number| match number {
            Value::Null => Ok(None),
            _ => number
                .as_float()
                .map(Some)
                .ok_or_else(|| Error::expected("a number or NULL", number)),
        });
        vm.reserve(size_of::<Range>())?;
        valid.extend(Range::new(minimum?, maximum?, step?));
    }
    Ok(valid)
}

pub(super) fn to_value(vm: &mut Vm, form: &Form, ranges: &[Range]) -> Result<Value> {
    let mut vectors = Vec::new();
    for &Range { minimum, maximum, step } in ranges {
        let [minimum, maximum, step] = [minimum, maximum, step]
            .map(|number| form.script_value(vm, number.map(Plain::Number).as_ref()));
        vectors.push(vm.new_vector([minimum?, maximum?, step?])?);
    }
    if vectors.is_empty() { Ok(Value::Null) } else { vm.new_vector(vectors) }
}

/// The one range that an editor shows for several, and for the choices beside them.
pub(super) fn envelope(ranges: &[Range], choices: &[f64]) -> Option<Range> {
    let first = ranges.first()?;
    let outermost = |end: fn(&Range) -> Option<f64>, pick: fn(f64, f64) -> f64| {
        let ends: Option<Vec<_>> = ranges.iter().map(end).collect();
        ends?.into_iter().chain(choices.iter().copied()).reduce(pick)
    };
    let minimum = outermost(|range| range.minimum, f64::min);
    let grid = Range { minimum, maximum: None, step: first.step };
    let mut starts = ranges.iter().filter_map(|range| range.minimum).chain(choices.iter().copied());
    let is_regular = ranges.iter().all(|range| range.step == first.step)
        && starts.all(|start| grid.fit(start, 0.0).is_some());
    let maximum = outermost(|range| range.maximum, f64::max);
    Some(Range { minimum, maximum, step: first.step.filter(|_| is_regular) })
}
