//! The file formats, and what they share.

mod dxf;
mod dxf_entities;
mod svg;

use std::fmt;

use glam::DVec2;
use indexmap::IndexMap;
use ofml_scene::{Ellipse, Mark, Text};

pub(crate) use self::dxf::dxf;
pub(crate) use self::dxf_entities::MAX_TEXT;
pub(crate) use self::svg::Svg;
use crate::Page;
use crate::plan::without_pattern;

/// The name of the layer for marks that have none.
const NO_LAYER: &str = "0";

/// The marks of each layer, in the order of their first use. Fill patterns have become lines.
fn layers(page: &Page) -> IndexMap<&str, Vec<Mark>> {
    let mut layers: IndexMap<&str, Vec<Mark>> = IndexMap::new();
    for mark in page.marks.iter().filter(|mark| mark.exported) {
        let layer = layers.entry(mark.layer.as_deref().unwrap_or(NO_LAYER)).or_default();
        layer.extend(without_pattern(mark, page.scale));
    }
    layers
}

/// A number with at most so many decimals.
struct Short(f64, i32);

impl fmt::Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let factor = 10f64.powi(self.1);
        ((self.0 * factor).round() / factor + 0.0).fmt(f)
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
