//! The bytes of an image file to pixels with mipmaps.

use std::io::Cursor;
use std::sync::Arc;

use image::{
    DynamicImage, ImageBuffer, ImageDecoder, ImageFormat, ImageReader, ImageResult, Limits, Pixel,
};
use image_extras::sgi::SgiDecoder;
use ofml_cache::Weigh;
use ofml_scene::{Alpha, Code, Diagnostic, Levels, Location, PixelMemory, Texture};
use serde::{Deserialize, Serialize};

use crate::{jpeg, mipmaps};

/// Twice what OMATS allows.
pub(crate) const MAX_SIDE: u32 = 8192;

/// What must be known of an image to make a material of it.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Facts {
    pub width: u32,
    pub height: u32,
    pub alpha: Alpha,
    pub mean: [u8; 4],
}

pub(crate) struct Decoded {
    pub facts: Facts,
    pub levels: Levels,
}

impl Weigh for Decoded {
    fn bytes(&self) -> usize {
        self.levels.len()
    }

    fn is_shared(&self) -> bool {
        Arc::strong_count(&self.levels) > 1
    }
}

impl Decoded {
    /// Gives the cause if it fails.
    pub fn read(bytes: &[u8], format: Option<ImageFormat>) -> Result<Self, String> {
        if let Some((width, height, levels)) = jpeg::read(bytes, MAX_SIDE as usize) {
            return Ok(Self::with_mipmaps(width, height, Alpha::Opaque, levels));
        }
        let image = read(bytes, format).map_err(|error| error.to_string().trim().to_owned())?;
        if image.width() == 0 || image.height() == 0 {
            return Err("it has no pixels".to_owned());
        }
        Ok(image.into())
    }

    fn with_mipmaps(
        width: u32,
        height: u32,
        alpha: Alpha,
        mut levels: Box<dyn PixelMemory>,
    ) -> Self {
        mipmaps::fill(&mut levels, width as usize, height as usize);
        let mean = levels.last_chunk().copied().unwrap_or_default();
        Self { facts: Facts { width, height, alpha, mean }, levels: levels.into() }
    }
}

impl From<DynamicImage> for Decoded {
    fn from(image: DynamicImage) -> Self {
        let width = image.width();
        let height = image.height();
        let mut levels = Texture::allocate(mipmaps::bytes(width as usize, height as usize));
        // `into_rgba8` makes a further copy, and takes grey through floats.
        let alpha = match image {
            DynamicImage::ImageLuma8(pixels) => expand(pixels, &mut levels),
            DynamicImage::ImageLumaA8(pixels) => expand(pixels, &mut levels),
            DynamicImage::ImageRgb8(pixels) => expand(pixels, &mut levels),
            other => expand(other.into_rgba8(), &mut levels),
        };
        Self::with_mipmaps(width, height, alpha, levels)
    }
}

/// What a file starts with counts for more than its ending.
pub(crate) fn format(bytes: &[u8], file: &Location) -> Option<ImageFormat> {
    image::guess_format(bytes).or_else(|_| ImageFormat::from_path(file.to_string())).ok()
}

pub(crate) fn fault(file: &Location, cause: &str) -> Diagnostic {
    let message = format!("not an image of up to {MAX_SIDE}×{MAX_SIDE} pixels: {cause}");
    file.error(Code::BadTexture, message)
}

fn read(bytes: &[u8], format: Option<ImageFormat>) -> ImageResult<DynamicImage> {
    const SGI_MAGIC: &[u8] = &[0x01, 0xda];
    let mut limits = Limits::default();
    (limits.max_image_width, limits.max_image_height) = (Some(MAX_SIDE), Some(MAX_SIDE));
    if bytes.starts_with(SGI_MAGIC) {
        let decoder = SgiDecoder::new(Cursor::new(bytes))?;
        let (width, height) = decoder.dimensions();
        limits.check_dimensions(width, height)?;
        return DynamicImage::from_decoder(decoder);
    }
    let mut reader = ImageReader::new(Cursor::new(bytes));
    format.into_iter().for_each(|format| reader.set_format(format));
    reader.limits(limits);
    reader.decode()
}

/// Writes the pixels as RGBA, and says how they let light through.
fn expand<P: Pixel<Subpixel = u8>>(image: ImageBuffer<P, Vec<u8>>, levels: &mut [u8]) -> Alpha {
    let mut least = u8::MAX;
    let mut has_shades = false;
    for (target, pixel) in levels.as_chunks_mut().0.iter_mut().zip(image.pixels()) {
        *target = pixel.to_rgba().0;
        least = least.min(target[3]);
        has_shades |= !matches!(target[3], 0 | u8::MAX);
    }
    match least {
        u8::MAX => Alpha::Opaque,
        _ if has_shades => Alpha::Blended,
        _ => Alpha::CutOut,
    }
}
