//! The file formats, and what they share.

mod dxf;
mod dxf_entities;
mod svg;

use std::borrow::Cow;
use std::fmt;

use glam::DVec2;
use indexmap::IndexMap;
use ofml_scene::{Ellipse, Figure, Mark, Text};

pub(crate) use self::dxf::dxf;
pub(crate) use self::dxf_entities::MAX_TEXT;
pub(crate) use self::svg::Svg;
use crate::Page;
use crate::plan::without_pattern;

/// The name of the layer for marks that have none.
const NO_LAYER: &str = "0";

/// The marks of each layer, in the order of their first use. Fill patterns have become lines.
fn layers(page: &Page) -> IndexMap<&str, Vec<Cow<'_, Mark>>> {
    let mut layers: IndexMap<&str, Vec<_>> = IndexMap::new();
    for mark in page.marks.iter().filter(|mark| mark.exported) {
        let layer = layers.entry(mark.layer.as_deref().unwrap_or(NO_LAYER)).or_default();
        match mark.figure {
            Figure::Area(..) => {
                layer.extend(without_pattern(mark, page.scale).into_iter().map(Cow::Owned));
            }
            _ => layer.push(Cow::Borrowed(mark)),
        }
    }
    layers
}

/// A number with at most so many decimals.
struct Short(f64, i32);

impl fmt::Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let factor = 10f64.powi(self.1);
        let units = (self.0 * factor).round();
        // A floor has millions of numbers, and the general way to print them is slow.
        if !(0.0..1e15).contains(&units.abs()) || !(0..15).contains(&self.1) {
            return (units / factor + 0.0).fmt(f);
        }
        let mut rest = units.abs() as u64;
        let mut decimals = self.1;
        while decimals > 0 && rest.is_multiple_of(10) {
            rest /= 10;
            decimals -= 1;
        }
        let mut text = [0; 20];
        let mut start = text.len();
        let mut prepend = |character: u8| {
            start -= 1;
            text[start] = character;
        };
        while rest > 0 || decimals >= 0 {
            prepend(b'0' + (rest % 10) as u8);
            rest /= 10;
            decimals -= 1;
            if decimals == 0 {
                prepend(b'.');
            }
        }
        if units < 0.0 {
            prepend(b'-');
        }
        f.write_str(str::from_utf8(&text[start..]).map_err(|_| fmt::Error)?)
    }
}

/// Neither format can hold control characters.
fn legible(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|character| match character {
        '\t' | '\n' | '\r' => ' ',
        '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    })
}

/// Both formats anchor a text at its start (0), middle (1) or end (2). Any other alignment
/// shifts the nearest of those.
fn anchor(text: &Text) -> (usize, DVec2) {
    let nearest = text.alignment.round().clamp(-1.0, 1.0);
    let shift = (nearest - text.alignment) * text.width() / 2.0;
    ((nearest + 1.0) as usize, text.position + DVec2::from_angle(text.angle) * shift)
}

/// An arc by its principal axes. It runs counter-clockwise.
struct Principal {
    centre: DVec2,
    /// From the centre to an end of the long axis.
    major: DVec2,
    /// The short axis, divided by the long one.
    ratio: f64,
    /// The parameter of its start, counted from the long axis.
    start: f64,
}

impl From<&Ellipse> for Principal {
    fn from(arc: &Ellipse) -> Self {
        let (u, v) = (arc.frame.x_axis, arc.frame.y_axis);
        let turn = (2.0 * u.dot(v)).atan2(u.length_squared() - v.length_squared()) / 2.0;
        let major = arc.frame.transform_vector2(DVec2::from_angle(turn));
        let area = u.perp_dot(v);
        Self {
            centre: arc.frame.translation,
            major,
            ratio: (area.abs() / major.length_squared()).clamp(1e-6, 1.0),
            start: if area < 0.0 { turn - arc.start - arc.sweep } else { arc.start - turn },
        }
    }
}

fn bytes(color: glam::Vec3) -> u32 {
    let [red, green, blue] = (color * 255.0).round().to_array().map(|share| share as u8);
    u32::from_be_bytes([0, red, green, blue])
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Short;

    proptest! {
        #[test]
        fn numbers_are_printed_as_the_standard_library_does(
            digits in -99_999..99_999, power in -14..14, decimals in 0..13,
        ) {
            let number = f64::from(digits) * 10f64.powi(power);
            let factor = 10f64.powi(decimals);
            let expected = ((number * factor).round() / factor + 0.0).to_string();
            prop_assert_eq!(Short(number, decimals).to_string(), expected);
        }
    }
}
