//! Puts marks on a canvas. A point of a pen is a pixel.

use glam::{DVec2, Vec3};
use godot::classes::{CanvasItem, ThemeDb};
use godot::prelude::*;
use ofml_scene::{Figure, Mark, Pen, Text};

use crate::convert;

/// Text is shaped at this size and then scaled, because a font has only whole sizes.
const FONT_SIZE: i32 = 32;

/// The height of the default font's capitals, as a share of its size.
const CAPITAL: f64 = 0.714;

/// A line that would have more dashes is drawn whole.
const MOST_DASHES: f64 = 10_000.0;

pub(super) struct Canvas<'a> {
    pub item: &'a mut CanvasItem,
    pub pixels_per_metre: f64,
    /// What stands for black.
    pub ink: Color,
}

impl Canvas<'_> {
    /// The mark must have no arcs and no fill pattern.
    pub fn draw(&mut self, Mark { figure, pen, .. }: &Mark) {
        let color = if pen.color == Vec3::ZERO { self.ink } else { convert::color(pen.color) };
        match figure {
            Figure::Line(points) => {
                let points: Vec<_> = points.iter().map(|point| self.pixel(*point)).collect();
                for stroke in strokes(&points, pen).iter().filter(|stroke| stroke.len() > 1) {
                    let stroke = stroke.iter().copied().map(convert::flat).collect();
                    let line = self.item.draw_polyline_ex(&stroke, color);
                    line.width(pen.width as f32).antialiased(true).done();
                }
            }
            // As a fan, because the engine refuses to triangulate a polygon without area.
            Figure::Area(corners, _) => {
                for pair in corners.windows(2).skip(1) {
                    let triangle =
                        [corners[0], pair[0], pair[1]].map(|at| convert::flat(self.pixel(at)));
                    self.item.draw_primitive(
                        &triangle.into(),
                        &[color; 3].into(),
                        &PackedArray::new(),
                    );
                }
            }
            Figure::Dot(centre, diameter) => {
                let centre = convert::flat(self.pixel(*centre));
                self.item.draw_circle(centre, *diameter as f32 / 2.0, color);
            }
            Figure::Text(text) => self.write(text, color),
            Figure::Arc(_) => {}
        }
    }

    /// A plan's y points up, and a canvas's down.
    fn pixel(&self, point: DVec2) -> DVec2 {
        point.with_y(-point.y) * self.pixels_per_metre
    }

    fn write(&mut self, text: &Text, color: Color) {
        let Some(font) = ThemeDb::singleton().get_fallback_font() else { return };
        let scale = text.height * self.pixels_per_metre / (CAPITAL * f64::from(FONT_SIZE));
        let width = font.get_string_size_ex(&*text.text).font_size(FONT_SIZE).done().x;
        let frame = self.pixel(text.position);
        (self.item.draw_set_transform_ex(convert::flat(frame)).rotation(-text.angle as f32))
            .scale(convert::flat(DVec2::new(text.aspect, 1.0) * scale))
            .done();
        let start = Vector2::LEFT * width * (text.alignment as f32 + 1.0) / 2.0;
        self.item
            .draw_string_ex(&font, start, &*text.text)
            .font_size(FONT_SIZE)
            .modulate(color)
            .done();
        self.item.draw_set_transform(Vector2::ZERO);
    }
}

/// The pieces of a line that a pen's pattern leaves.
fn strokes(points: &[DVec2], pen: &Pen) -> Vec<Vec<DVec2>> {
    let lengths: Vec<_> = pen.dashes().into_iter().flatten().map(|own| own.max(1.0)).collect();
    let total: f64 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
    if lengths.is_empty() || !(..MOST_DASHES * lengths[0]).contains(&total) {
        return vec![points.to_vec()];
    }
    // Strokes and gaps alternate, so the pieces are split at both and every other one is kept.
    let (mut pieces, mut left) = (vec![Vec::from_iter(points.first().copied())], lengths[0]);
    for pair in points.windows(2) {
        let mut at = pair[0];
        while at.distance(pair[1]) > left {
            at = at.move_towards(pair[1], left);
            pieces.last_mut().into_iter().for_each(|piece| piece.push(at));
            left = lengths[pieces.len() % lengths.len()];
            pieces.push(vec![at]);
        }
        left -= at.distance(pair[1]);
        pieces.last_mut().into_iter().for_each(|piece| piece.push(pair[1]));
    }
    pieces.into_iter().step_by(2).collect()
}
