//! Seeded noise that repeats over the unit square.

use glam::{IVec2, Vec2};

/// A number from -1 to 1 that depends only on the seed and the cell.
pub fn random(seed: u32, x: i32, y: i32) -> f32 {
    let mix = |value: u32| {
        let value = (value ^ (value >> 16)).wrapping_mul(0x7feb_352d);
        let value = (value ^ (value >> 15)).wrapping_mul(0x846c_a68b);
        value ^ (value >> 16)
    };
    let bits = mix(mix(mix(seed).wrapping_add(x as u32)).wrapping_add(y as u32));
    2.0 * (bits as f32 / u32::MAX as f32) - 1.0
}

/// Smooth noise from -1 to 1. Unequal numbers of cells along u and v draw it out into streaks.
pub fn noise(seed: u32, uv: Vec2, cells: [i32; 2]) -> f32 {
    let point = uv * IVec2::from(cells).as_vec2();
    let (cell, within) = (point.floor().as_ivec2(), point - point.floor());
    let blend = within * within * (3.0 - 2.0 * within);
    let corner = |x: i32, y: i32| {
        random(seed, (cell.x + x).rem_euclid(cells[0]), (cell.y + y).rem_euclid(cells[1]))
    };
    let row = |y| corner(0, y) * (1.0 - blend.x) + corner(1, y) * blend.x;
    row(0) * (1.0 - blend.y) + row(1) * blend.y
}

/// Three octaves of [`noise`], each twice as fine and half as strong as the one before.
pub fn fractal(seed: u32, uv: Vec2, cells: [i32; 2]) -> f32 {
    let octave = |n: u32| noise(seed + n, uv, cells.map(|count| count << n)) / (1 << n) as f32;
    (0..3).map(octave).sum::<f32>() / 1.75
}

/// Rises smoothly from 0 at `from` to 1 at `to`.
pub fn ramp(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}
