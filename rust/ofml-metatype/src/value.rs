//! Values as users, editors and tables write them.

use ofml_product::TOLERANCE;
use ofml_scene::Value;

/// A value without quotes or `@`.
pub(crate) fn bare(value: &Value) -> String {
    match value {
        Value::Text(text) | Value::Symbol(text) => text.trim_start_matches('@').to_owned(),
        other => other.to_string(),
    }
}

/// A finite number, which may be written as a text or with a decimal comma.
pub(crate) fn number(value: &Value) -> Option<f64> {
    match value {
        Value::Number(number) => Some(*number).filter(|number| number.is_finite()),
        Value::Text(text) | Value::Symbol(text) => parse_number(text),
        Value::Vector(_) => None,
    }
}

pub(crate) fn parse_number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

pub(crate) fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= TOLERANCE * a.abs().max(b.abs()).max(1e-3)
}

/// Whether two values mean the same, whatever their types.
pub(crate) fn is_same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Vector(a), Value::Vector(b)) => {
            a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| is_same(a, b))
        }
        (Value::Text(a) | Value::Symbol(a), Value::Text(b) | Value::Symbol(b)) => {
            a.trim_start_matches('@') == b.trim_start_matches('@')
        }
        _ => number(a).zip(number(b)).is_some_and(|(a, b)| is_close(a, b)),
    }
}

pub(crate) fn symbol(name: &str) -> Value {
    Value::Symbol(name.trim_start_matches('@').into())
}

/// The numbers that a free property or a child's coordinate can have.
#[derive(Clone, Debug, Default)]
pub(crate) struct Range {
    pub minimum: Option<f64>,
    pub maximum: Option<f64>,
    pub raster: Option<f64>,
    /// Where the raster starts.
    pub offset: f64,
    /// The only numbers between the limits, if there are any.
    pub stops: Vec<f64>,
}

impl Range {
    /// The nearest number that it holds. The limits count even where they are off the raster.
    pub fn nearest(&self, wanted: f64) -> f64 {
        let least = self.minimum.unwrap_or(f64::NEG_INFINITY);
        let greatest = self.maximum.unwrap_or(f64::INFINITY);
        let limited = |number: f64| number.min(greatest).max(least);
        let wanted = limited(wanted);
        let on_raster = self.step().map(|step| {
            let exact = self.offset + ((wanted - self.offset) / step).round() * step;
            (exact * 1e9).round() / 1e9
        });
        let stops: Vec<f64> = on_raster.into_iter().chain(self.stops.iter().copied()).collect();
        if stops.is_empty() {
            return wanted;
        }
        let candidates = stops.into_iter().map(limited).chain(self.minimum).chain(self.maximum);
        let nearest = candidates.min_by(|a, b| (a - wanted).abs().total_cmp(&(b - wanted).abs()));
        nearest.filter(|number| number.is_finite()).unwrap_or(wanted)
    }

    pub fn step(&self) -> Option<f64> {
        self.raster.filter(|step| *step > 1e-9)
    }
}
