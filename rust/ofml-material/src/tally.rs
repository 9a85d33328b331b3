//! How much memory the images of a mesh file or an article take.

use std::collections::HashMap;

use ofml_scene::Texture;

use crate::decode::MAX_SIDE;
use crate::mipmaps;

/// The most that they take as they are shown: three images of the largest size.
pub const SHOWN_IMAGE_MEBIBYTES: usize = 1024;

/// The most that are decoded at all. Each must be, if only to shrink it, and that takes time.
pub const MAX_IMAGE_MEBIBYTES: usize = 6144;

/// A sum that counts each texture once, and so does not depend on their order.
#[derive(Default)]
pub struct ImageTally {
    /// The width and the height, by id.
    sizes: HashMap<String, (u32, u32)>,
    bytes: u64,
}

impl ImageTally {
    /// Counts a texture.
    pub fn add(&mut self, texture: &Texture) {
        self.add_size(&texture.id, texture.width, texture.height);
    }

    fn add_size(&mut self, id: &str, width: u32, height: u32) {
        if !self.sizes.contains_key(id) {
            self.sizes.insert(id.to_owned(), (width, height));
            self.bytes += mipmaps::bytes(width as usize, height as usize) as u64;
        }
    }

    /// Whether the sum is above [`MAX_IMAGE_MEBIBYTES`].
    pub fn is_excessive(&self) -> bool {
        self.bytes > (MAX_IMAGE_MEBIBYTES as u64) << 20
    }

    /// The longest side that the images may keep if they are to fit into
    /// [`SHOWN_IMAGE_MEBIBYTES`]. `None` if they fit as they are, or as `longest` leaves them.
    pub fn side_that_fits(&self, longest: Option<u32>) -> Option<u32> {
        let fits = |side: &u32| {
            let bytes = self.sizes.values().map(|&(width, height)| {
                let (width, height) = mipmaps::first_within(width, height, *side);
                mipmaps::bytes(width as usize, height as usize) as u64
            });
            bytes.sum::<u64>() <= (SHOWN_IMAGE_MEBIBYTES as u64) << 20
        };
        let longest = longest.unwrap_or(MAX_SIDE);
        let halves = std::iter::successors(Some(longest), |side| (*side > 1).then_some(side / 2));
        halves.into_iter().find(fits).filter(|side| *side < longest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_of_the_largest_images_are_shown_whole_and_more_are_halved() {
        let mut tally = ImageTally::default();
        let found = ["a", "b", "a", "c", "d"].map(|id| {
            tally.add_size(id, 8192, 8192);
            tally.side_that_fits(None)
        });
        assert_eq!(found, [None, None, None, None, Some(4096)]);
        assert_eq!(tally.side_that_fits(Some(2048)), None);
        (4..18).for_each(|number| tally.add_size(&number.to_string(), 8192, 8192));
        assert_eq!((tally.side_that_fits(None), tally.is_excessive()), (Some(2048), false));
        tally.add_size("last", 8192, 8192);
        assert!(tally.is_excessive());
    }
}
