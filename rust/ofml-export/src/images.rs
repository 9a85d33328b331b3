//! Textures as image files.

use std::io::{self, Cursor};

use image::{DynamicImage, ImageFormat, RgbImage, RgbaImage};
use ofml_scene::Texture;

#[derive(Clone, Copy)]
pub(crate) enum Image<'a> {
    Plain(&'a Texture),
    /// Roughness and metalness, which glTF keeps in the green and blue of one image.
    Packed([Option<&'a Texture>; 2]),
}

impl Image<'_> {
    /// Equal for equal images.
    pub fn key(self) -> String {
        match self {
            Self::Plain(texture) => texture.id.clone(),
            Self::Packed(maps) => format!("{maps:?}"),
        }
    }

    /// The media type and the bytes of a PNG or JPEG file.
    pub fn encode(self) -> io::Result<(&'static str, Vec<u8>)> {
        let pixels: DynamicImage = match self {
            Self::Plain(Texture { encoded: Some((kind, file)), .. }) => {
                return Ok((kind, file.to_vec()));
            }
            Self::Plain(map) => image_of(map).into(),
            Self::Packed(maps) => pack(maps).into(),
        };
        let mut file = Cursor::new(Vec::new());
        pixels.write_to(&mut file, ImageFormat::Png).map_err(io::Error::other)?;
        Ok((ImageFormat::Png.to_mime_type(), file.into_inner()))
    }
}

fn image_of(texture: &Texture) -> RgbaImage {
    let image = RgbaImage::from_raw(texture.width, texture.height, texture.pixels());
    image.expect("a texture holds all its pixels")
}

/// A missing map becomes white, which leaves the material's factor as it is.
fn pack(maps: [Option<&Texture>; 2]) -> RgbImage {
    let sizes = maps.iter().flatten().map(|map| (map.width, map.height));
    let (width, height) = sizes.fold((1, 1), |a, b| (a.0.max(b.0), a.1.max(b.1)));
    let maps = maps.map(|map| map.map(image_of));
    RgbImage::from_fn(width, height, |x, y| {
        let [roughness, metallic] = maps.each_ref().map(|map| {
            map.as_ref().map_or(u8::MAX, |map| {
                let [r, g, b, _] = map[(x * map.width() / width, y * map.height() / height)].0;
                ((u16::from(r) + u16::from(g) + u16::from(b)) / 3) as u8
            })
        });
        [u8::MAX, roughness, metallic].into()
    })
}
