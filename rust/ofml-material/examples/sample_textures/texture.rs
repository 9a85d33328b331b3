//! From functions on the unit square to image files.

use std::error::Error;
use std::path::Path;

use glam::{Vec2, Vec3};
use image::codecs::jpeg::JpegEncoder;
use image::{Rgb, RgbImage};

const JPEG_QUALITY: u8 = 82;

/// Samples sRGB colours from 0 to 1. As in OFML, v runs upwards.
pub fn paint(size: u32, color: impl Fn(Vec2) -> Vec3) -> RgbImage {
    RgbImage::from_fn(size, size, |x, y| {
        let uv = (Vec2::new(x as f32, (size - 1 - y) as f32) + 0.5) / size as f32;
        Rgb(color(uv).to_array().map(|channel| (channel * 255.0).round() as u8))
    })
}

/// The normal map of a relief whose height is in pixels. Green points up.
pub fn normal_map(size: u32, height: impl Fn(Vec2) -> f32) -> RgbImage {
    paint(size, |uv| {
        let slope = |axis: Vec2| {
            let step = axis / size as f32;
            (height(uv + step) - height(uv - step)) / 2.0
        };
        Vec3::new(-slope(Vec2::X), -slope(Vec2::Y), 1.0).normalize() * 0.5 + 0.5
    })
}

pub fn save(image: &RgbImage, path: &Path) -> Result<(), Box<dyn Error>> {
    let mut bytes = Vec::new();
    image.write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, JPEG_QUALITY))?;
    std::fs::write(path, &bytes).map_err(|error| format!("{}: {error}", path.display()))?;
    println!("{}: {} kB", path.display(), bytes.len() / 1000);
    Ok(())
}
