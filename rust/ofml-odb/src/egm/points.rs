//! The styles of points (tables C.5 and C.6).

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4};

use glam::{DAffine2, DVec2};
use ofml_scene::{Ellipse, Figure};

/// Marks a point whose size is in pixels.
const BITMAP: u32 = 0x4000_0000;

/// The figures of a point at the origin. A bitmap point of any shape is a dot.
pub(super) fn figures(style: u32, size: f64) -> Vec<Figure> {
    if style & BITMAP != 0 || style == 0 {
        let pixels = match style & 7 {
            _ if style == u32::MAX || style == 0 => 1,
            0 => 5,
            step => 2 * step - 1,
        };
        return vec![Figure::Dot(DVec2::ZERO, pixels.into())];
    }
    let cross = || [DVec2::X, DVec2::Y].map(|arm| Figure::Line(vec![-arm, arm])).to_vec();
    let square = || vec![Figure::closed(Figure::corners(-DVec2::ONE, DVec2::ONE))];
    let base = 1.0 - 3f64.sqrt();
    let triangle = || vec![Figure::closed(vec![DVec2::X, [base, 1.0].into(), [base, -1.0].into()])];
    // In the order of their bits, with their scale and their turn.
    let shapes = [
        (cross(), 0.5, 0.0),
        (cross(), FRAC_1_SQRT_2, 0.0),
        (cross(), 0.5, FRAC_PI_4),
        (cross(), FRAC_1_SQRT_2, FRAC_PI_4),
        (vec![Figure::Arc(Ellipse::new(DVec2::ZERO, DVec2::ONE, 0.0))], 0.5, 0.0),
        (square(), 0.5, 0.0),
        (square(), 0.5 * FRAC_1_SQRT_2, FRAC_PI_4),
    ];
    let triangles = (0..4).map(|quarter| (triangle(), 0.5, f64::from(quarter) * FRAC_PI_2));
    let all = (0..).zip(shapes.into_iter().chain(triangles));
    let chosen =
        all.filter(|(bit, _)| style >> bit & 1 == 1).flat_map(|(_, (shape, scale, turn))| {
            let frame =
                DAffine2::from_scale_angle_translation([scale * size; 2].into(), turn, DVec2::ZERO);
            shape.into_iter().map(move |figure| figure.transformed(frame))
        });
    chosen.collect()
}
