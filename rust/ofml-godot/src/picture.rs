//! The pictures of the tree and the swatches, as textures.

use godot::classes::image::Format;
use godot::classes::{Image, ImageTexture, Texture2D};
use godot::prelude::*;
use ofml_catalog::Picture;

pub fn texture(picture: &Picture) -> Option<Gd<Texture2D>> {
    let (width, height) = picture.size();
    let pixels = PackedByteArray::from(picture.pixels());
    let mut image =
        Image::create_from_data(width as i32, height as i32, false, Format::RGBA8, &pixels)?;
    // They are mostly shown much smaller than they are.
    image.generate_mipmaps();
    ImageTexture::create_from_image(&image).map(Gd::upcast)
}
