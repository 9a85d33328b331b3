//! Small pictures for lists and option editors: from an image file, or made from a material.

use std::io::Cursor;

use glam::{Vec3, Vec4};
use image::{DynamicImage, ImageFormat, RgbaImage, imageops};
use ofml_cache::Weigh;
use ofml_package::File;
use ofml_scene::{Diagnostic, Material, Texture};

use crate::decode::{self, Decoded};
use crate::mipmaps;

/// The side of a picture that is made from a material.
const SWATCH_SIDE: u32 = 64;

/// The side of the squares that show through a transparent material.
const CHEQUER_SIDE: u32 = 16;

/// An image as 8-bit RGBA.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture(RgbaImage);

impl Weigh for Picture {
    fn bytes(&self) -> usize {
        self.0.len()
    }
}

impl Picture {
    /// Decodes an image file, and shrinks it until no side is longer than `longest`.
    pub fn decode(file: File, longest: u32) -> Result<Self, Diagnostic> {
        let decoded = Decoded::read(&file.bytes, decode::format(&file.bytes, &file.location));
        let Decoded { facts, levels } =
            decoded.map_err(|cause| decode::fault(&file.location, &cause))?;
        Ok(Self(shrunk(&levels, facts.width, facts.height, longest)))
    }

    /// A square sample of a material: its colour or its texture, with a streak of light if it is
    /// a metal, and over a chequer if it is transparent.
    pub fn of_material(material: &Material) -> Self {
        let map = material.maps.color.as_deref().map(square);
        Self(RgbaImage::from_fn(SWATCH_SIDE, SWATCH_SIDE, |x, y| {
            let texel = map.as_ref().map_or([u8::MAX; 4], |map| map[(x, y)].0);
            let texel = Vec4::from_array(texel.map(f32::from)) / 255.0;
            let mut color = (material.color * texel.truncate()).max(material.emission);
            let from_diagonal = ((x + y) as f32 / SWATCH_SIDE as f32 - 0.8).abs();
            let streak = (1.0 - 2.5 * from_diagonal).max(0.0) * (1.0 - material.roughness);
            color = color.lerp(Vec3::ONE, 0.6 * streak * material.metallic);
            let is_dark = (x / CHEQUER_SIDE + y / CHEQUER_SIDE) % 2 == 1;
            let behind = Vec3::splat(if is_dark { 0.7 } else { 0.95 });
            let shown = behind.lerp(color, material.opacity * texel.w).extend(1.0);
            shown.to_array().map(|channel| (channel * 255.0).round() as u8).into()
        }))
    }

    /// Its width and height.
    pub fn size(&self) -> (u32, u32) {
        self.0.dimensions()
    }

    /// Its pixels, with the top row first.
    pub fn pixels(&self) -> &[u8] {
        &self.0
    }

    /// The contents of a PNG file, without transparency.
    pub fn to_png(&self) -> Vec<u8> {
        let mut file = Cursor::new(Vec::new());
        let opaque = DynamicImage::from(self.0.clone()).into_rgb8();
        opaque.write_to(&mut file, ImageFormat::Png).expect("memory takes any image");
        file.into_inner()
    }
}

/// The first of an image's levels that fits.
fn shrunk(levels: &[u8], width: u32, height: u32, longest: u32) -> RgbaImage {
    let (width, height) = mipmaps::first_within(width, height, longest);
    let from_it = &levels[levels.len() - mipmaps::bytes(width as usize, height as usize)..];
    let level = from_it[..4 * width as usize * height as usize].to_vec();
    RgbaImage::from_raw(width, height, level).expect("the level is whole")
}

/// A corner of a texture. The whole of it would shrink a grain or a weave to one colour.
fn square(texture: &Texture) -> RgbaImage {
    let image = shrunk(&texture.levels(), texture.width, texture.height, 4 * SWATCH_SIDE);
    let side = image.width().min(image.height()).min(2 * SWATCH_SIDE);
    let corner = imageops::crop_imm(&image, 0, 0, side, side).to_image();
    imageops::resize(&corner, SWATCH_SIDE, SWATCH_SIDE, imageops::FilterType::Triangle)
}
