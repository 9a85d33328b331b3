//! Between sRGB, which materials are written in, and linear light.

use glam::Vec3;

/// From sRGB to linear light.
pub fn linear(color: Vec3) -> Vec3 {
    let channel = |c: f32| if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) };
    color.map(channel).saturate()
}

/// From linear light to sRGB.
pub fn srgb(light: Vec3) -> Vec3 {
    let channel =
        |c: f32| if c <= 0.003_130_8 { c * 12.92 } else { 1.055 * c.powf(1.0 / 2.4) - 0.055 };
    light.map(channel).saturate()
}

/// The mean of the channels, weighted as the eye does (ITU-R BT.709).
pub fn luminance(color: Vec3) -> f32 {
    color.dot(Vec3::new(0.2126, 0.7152, 0.0722))
}
