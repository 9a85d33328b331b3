//! Colour JPEGs, decoded straight into the memory of their texture. The `image` crate has the same
//! decoder, but would go by way of a second image without alpha.

use ofml_scene::{PixelMemory, Texture};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::mipmaps;

/// The width, the height, and the RGBA pixels with room for their mipmaps. `None` for any other
/// file and for a faulty one, which the general reader then reads or explains.
pub(crate) fn read(bytes: &[u8], max_side: usize) -> Option<(u32, u32, Box<dyn PixelMemory>)> {
    let options = (DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGBA))
        .set_strict_mode(true)
        .set_max_width(max_side)
        .set_max_height(max_side);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().ok()?;
    let (width, height) = decoder.dimensions().filter(|(width, height)| width * height > 0)?;
    decoder.input_colorspace().filter(|space| *space == ColorSpace::YCbCr)?;
    let mut levels = Texture::allocate(mipmaps::bytes(width, height));
    decoder.decode_into(&mut levels[..4 * width * height]).ok()?;
    Some((width as u32, height as u32, levels))
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use image::{ImageFormat, RgbImage};

    #[test]
    fn the_pixels_are_those_of_the_general_reader() {
        for (width, height) in [(1, 1), (7, 3), (16, 16), (17, 9), (50, 33)] {
            let color = |x, y| [x * 5, y * 7, x * y].map(|value: u32| value as u8).into();
            let mut file = Cursor::new(Vec::new());
            RgbImage::from_fn(width, height, color).write_to(&mut file, ImageFormat::Jpeg).unwrap();
            let expected = image::load_from_memory(file.get_ref()).unwrap().into_rgba8();
            let (found_width, found_height, levels) = super::read(file.get_ref(), 64).unwrap();
            assert_eq!((found_width, found_height), (width, height));
            assert_eq!(levels[..expected.len()], *expected);
        }
    }
}
