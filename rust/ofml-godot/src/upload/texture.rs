//! Textures in the engine's formats.

use std::sync::Arc;

use godot::classes::{DisplayServer, Image, Os, RenderingServer, image};
use godot::prelude::*;
use ofml_cache::Key;
use ofml_material::{BlockFormat, Channels, Compressed, Family};
use ofml_scene::{Material, Texture};

use super::Stock;
use super::bytes::Bytes;

/// A texture as one of a material's maps.
#[derive(Clone)]
pub(super) struct Map {
    pub texture: Arc<Texture>,
    /// What compression must keep, unless it is not to be compressed.
    pub channels: Option<Channels>,
}

/// All levels of an image.
pub(super) struct Pixels {
    width: u32,
    height: u32,
    format: image::Format,
    bytes: Bytes,
}

/// The block formats of the GPU in use, if there is one.
pub fn family_of_gpu() -> Option<Family> {
    let has = |feature| RenderingServer::singleton().has_os_feature(feature);
    let is_headless = DisplayServer::singleton().get_name() == "headless";
    let bc = (has("s3tc") && has("rgtc")).then_some(Family::Bc);
    bc.or(has("etc2").then_some(Family::Etc2)).filter(|_| !is_headless)
}

/// The same, or else those that the platform's GPUs have.
pub(super) fn usual_family() -> Family {
    let is_mobile = Os::singleton().has_feature("mobile");
    family_of_gpu().unwrap_or(if is_mobile { Family::Etc2 } else { Family::Bc })
}

impl Map {
    /// Those of base colour, roughness, metalness, emission and normals.
    pub fn all_of(material: &Material) -> [Option<Self>; 5] {
        let map = |texture: &Option<Arc<Texture>>, is_normal_map| {
            let texture = texture.clone()?;
            // Where pixels are not blended, each of them shows.
            let suits = material.interpolate && BlockFormat::suits(texture.width, texture.height);
            let channels = suits.then(|| Channels::of(is_normal_map, texture.alpha));
            Some(Self { texture, channels })
        };
        let maps = &material.maps;
        [
            map(&maps.color, false),
            map(&maps.roughness, false),
            map(&maps.metallic, false),
            map(&maps.emission, false),
            map(&maps.normal, true),
        ]
    }

    pub fn key(&self) -> Key {
        Key::new("texture", &(self.texture.digest, self.channels))
    }

    pub fn format(&self, stock: &Stock) -> Option<BlockFormat> {
        Some(BlockFormat { family: stock.family?, channels: self.channels? })
    }

    /// Compressed if an earlier run has left them so. To compress them now would delay the picture.
    pub fn pixels(&self, stock: &Stock) -> Pixels {
        let stored = || self.format(stock)?.stored(&self.texture, stock.disk.as_ref()?);
        stored().map(Pixels::from).unwrap_or_else(|| Pixels {
            width: self.texture.width,
            height: self.texture.height,
            format: image::Format::RGBA8,
            bytes: Bytes::of_levels(&self.texture.levels()),
        })
    }

    /// The most memory that it takes on the GPU.
    pub fn bytes(&self) -> usize {
        self.texture.width as usize * self.texture.height as usize * 16 / 3
    }
}

impl Pixels {
    pub fn is_compressed(&self) -> bool {
        self.format != image::Format::RGBA8
    }

    pub fn image(&self) -> Option<Gd<Image>> {
        let Self { width, height, format, bytes } = self;
        Image::create_from_data(*width as i32, *height as i32, true, *format, bytes.get())
    }
}

impl From<Compressed> for Pixels {
    fn from(Compressed { format, width, height, blocks }: Compressed) -> Self {
        let format = match (format.family, format.channels) {
            (Family::Bc, Channels::Rgb) => image::Format::DXT1,
            (Family::Bc, Channels::Rgba) => image::Format::DXT5,
            (Family::Bc, Channels::Rg) => image::Format::RGTC_RG,
            (Family::Etc2, Channels::Rgb) => image::Format::ETC2_RGB8,
            (Family::Etc2, Channels::Rgba) => image::Format::ETC2_RGBA8,
            (Family::Etc2, Channels::Rg) => image::Format::ETC2_RG11,
        };
        Self { width, height, format, bytes: blocks[..].into() }
    }
}
