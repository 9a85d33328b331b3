//! Text and arrows as lines.

use std::sync::LazyLock;

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use crate::drawing::Color;
use crate::geometry::{Figure, Form, Frame};
use crate::value::Value;

/// Each line of the font is a character and its strokes. A stroke is pairs of digits, x and y, on
/// a grid where the base line is at 2 and capitals reach 8.
static FONT: LazyLock<FxHashMap<char, &str>> = LazyLock::new(|| {
    let glyphs = include_str!("font.txt").lines().filter_map(|line| line.split_once(' '));
    glyphs.filter_map(|(name, strokes)| Some((name.chars().next()?, strokes))).collect()
});

/// Stands in for a character that the font lacks.
const BOX: &str = "0208484202";

/// From one character to the next, and from line to line, in heights of a capital.
const ADVANCE: f64 = 0.9;
const LEADING: f64 = 1.6;

/// Replaces the sequences that start with `[`, except those that move the pen. `standard` is a
/// dimension's own text, which comes first unless the text places it or leaves it out.
pub(super) fn expand(text: &str, standard: &str) -> String {
    let (mut result, mut is_placed, mut characters) = (String::new(), false, text.chars());
    while let Some(character) = characters.next() {
        match (character == '[').then(|| characters.next()).flatten() {
            None => result.push(character),
            Some('d') => result.push('Ø'),
            Some('g') => result.push('°'),
            Some('+') => result.push('±'),
            Some('\'') => result.push('"'),
            Some('n') => result.push('\n'),
            Some('/') => result.push(RAISE),
            Some('\\') => result.push(LOWER),
            Some('[') => result.push('['),
            Some('0'..='9') => {}
            Some(place @ ('%' | '-')) => {
                is_placed = true;
                result += if place == '%' { standard } else { "" };
            }
            Some(other) => result.extend(['[', other]),
        }
    }
    if is_placed { result } else { format!("{standard}{result}") }
}

const RAISE: char = '\u{1}';
const LOWER: char = '\u{2}';

/// The strokes of a text whose capitals are 1 high, and its width.
fn strokes(text: &str) -> (Vec<Vec<DVec2>>, f64) {
    let (mut all, mut pen, mut base, mut size, mut column) =
        (Vec::new(), DVec2::ZERO, 0.0, 1.0, None);
    let mut width = 0f64;
    for character in text.chars() {
        match character {
            '\n' => {
                base -= LEADING;
                (pen, size, column) = (DVec2::new(0.0, base), 1.0, None);
            }
            RAISE | LOWER => {
                let lift = if character == RAISE { 0.6 } else { -0.2 };
                (pen, size) = (DVec2::new(*column.get_or_insert(pen.x), base + lift), 0.6);
            }
            _ => {
                let glyph = if character.is_whitespace() {
                    ""
                } else {
                    FONT.get(&character).unwrap_or(&BOX)
                };
                let point = |xy: &[u8]| {
                    let grid = DVec2::new(f64::from(xy[0] - b'0'), f64::from(xy[1] - b'0') - 2.0);
                    pen + grid * size / 6.0
                };
                all.extend(
                    glyph
                        .split_whitespace()
                        .map(|own| own.as_bytes().chunks_exact(2).map(point).collect()),
                );
                width = width.max(pen.x + size * 4.0 / 6.0);
                pen.x += ADVANCE * size;
            }
        }
    }
    (all, width)
}

/// Gathers the lines of a note in a plane.
pub(super) struct Sketch {
    pub plane: Frame,
    /// Of capitals. Arrows and margins go by it.
    pub height: f64,
    pub lines: Vec<Vec<DVec3>>,
}

impl Sketch {
    pub fn new(plane: Frame, height: f64) -> Self {
        Self { plane, height, lines: Vec::new() }
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = DVec2>) {
        self.lines.push(points.into_iter().map(|point| self.plane.lift(point)).collect());
    }

    /// Writes along a direction, and gives the lower left and upper right corner in that frame.
    /// `share` of the text's width lies before `at`.
    pub fn text(&mut self, text: &str, at: DVec2, along: DVec2, share: f64) -> [DVec2; 2] {
        let ((strokes, width), height) = (strokes(text), self.height);
        let shift = DVec2::new(-width * share, 0.0);
        for stroke in strokes {
            self.line(stroke.into_iter().map(|point| at + along.rotate((point + shift) * height)));
        }
        let below = LEADING * text.matches('\n').count() as f64;
        [DVec2::new(0.0, -below), DVec2::new(width, 1.0)].map(|corner| (corner + shift) * height)
    }

    /// An arrow by its number: 1 points against `along`, 2 with it, 3 is a slash, 4 a cross.
    pub fn arrow(&mut self, kind: usize, tip: DVec2, along: DVec2) {
        let barb = |x: f64, y: f64| tip + along.rotate(DVec2::new(x, y)) * self.height;
        let [ahead, behind] = [1.0, -1.0].map(|x| [barb(x, 0.25), tip, barb(x, -0.25)]);
        let slash = [barb(-0.5, -0.5), barb(0.5, 0.5)];
        match kind {
            1 => self.line(ahead),
            2 => self.line(behind),
            3 => self.line(slash),
            4 => [ahead, behind].into_iter().for_each(|half| self.line(half)),
            _ => {}
        }
    }

    /// An arc, from one angle counter-clockwise over another.
    pub fn arc(&mut self, centre: DVec2, radius: f64, from: f64, sweep: f64) {
        let steps = (sweep.abs() * 8.0).ceil().max(1.0);
        let at =
            |step: usize| centre + DVec2::from_angle(from + sweep * step as f64 / steps) * radius;
        self.line((0..=steps as usize).map(at));
    }

    pub fn finish(self, kind: &'static str, color: Option<Color>) -> Value {
        let own = |point: &DVec3| self.plane.own(point - self.plane.origin);
        let lines = self.lines.iter().map(|line| line.iter().map(own).collect()).collect();
        let figure = Figure::new(kind, Form::Note(lines, self.height));
        Value::Note(figure.moved(self.plane.place()), color, None)
    }
}

/// A measure with a number of decimals, or as many as the text starts with: `[3`.
pub(super) fn measure(value: f64, decimals: usize, text: &str) -> String {
    let own = text.strip_prefix('[').and_then(|rest| rest.chars().next()?.to_digit(10));
    format!("{:.*}", own.map_or(decimals, |own| own as usize), value + 0.0)
}
