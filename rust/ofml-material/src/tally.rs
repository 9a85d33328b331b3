//! How much memory the images of a material, a mesh file or an article take.

use std::collections::HashSet;

use ofml_scene::Texture;

/// The most that they may take once they are decoded: three images of the largest size.
pub const MAX_IMAGE_MEBIBYTES: usize = 1024;

/// A sum that counts each texture once, and so does not depend on their order.
#[derive(Default)]
pub struct ImageTally {
    ids: HashSet<String>,
    bytes: usize,
}

impl ImageTally {
    /// Counts a texture.
    pub fn add(&mut self, texture: &Texture) {
        if !self.ids.contains(&texture.id) {
            self.ids.insert(texture.id.clone());
            self.bytes += texture.levels.len();
        }
    }

    /// Whether the sum is above [`MAX_IMAGE_MEBIBYTES`].
    pub fn is_excessive(&self) -> bool {
        self.bytes > MAX_IMAGE_MEBIBYTES << 20
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mipmaps;

    #[test]
    fn three_of_the_largest_images_fit() {
        let (width, height, levels) = (8192, 8192, Texture::allocate(mipmaps::bytes(8192, 8192)));
        let mut texture = Texture {
            id: String::new(),
            width,
            height,
            levels,
            alpha: ofml_scene::Alpha::Opaque,
            encoded: None,
        };
        let mut tally = ImageTally::default();
        let found = ["a", "b", "a", "c", "d"].map(|id| {
            texture.id = id.into();
            tally.add(&texture);
            tally.is_excessive()
        });
        assert_eq!(found, [false, false, false, false, true]);
    }
}
