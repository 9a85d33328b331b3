//! Textures in the block formats that GPUs read: BC on desktops, and ETC2 on phones and headsets.

mod etc2;

use block_compression::CompressionVariant;
use block_compression::encode::compress_rgba8;
use image::{DynamicImage, RgbaImage, imageops};
use ofml_cache::{Cancel, DiskCache, Key};
use ofml_scene::{Alpha, Texture};

use crate::decode::Decoded;
use crate::mipmaps;

/// The side of a block, in pixels.
const BLOCK: usize = 4;

/// A smaller image would save next to nothing, and each of its pixels shows.
const SHORTEST_SIDE: u32 = 64;

/// The pixels of a block, row by row.
type Block = [[u8; 4]; BLOCK * BLOCK];

/// The formats that one kind of GPU has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// BC1, BC3 and BC5, also called S3TC and RGTC.
    Bc,
    /// ETC2 and EAC.
    Etc2,
}

/// What must survive of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Channels {
    /// Its colour, in an eighth of the memory.
    Rgb,
    /// Its colour and alpha, in a quarter.
    Rgba,
    /// The x and y of normals, each by itself, in a quarter.
    Rg,
}

impl Channels {
    /// Those of a normal map, or else of a texture with this alpha.
    pub fn of(is_normal_map: bool, alpha: Alpha) -> Self {
        match alpha {
            _ if is_normal_map => Self::Rg,
            Alpha::Opaque => Self::Rgb,
            Alpha::CutOut | Alpha::Blended => Self::Rgba,
        }
    }

    fn block_bytes(self) -> usize {
        if self == Self::Rgb { 8 } else { 16 }
    }
}

/// A block format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlockFormat {
    /// Whose it is.
    pub family: Family,
    /// What it holds.
    pub channels: Channels,
}

/// An image in a block format.
pub struct Compressed {
    /// That format.
    pub format: BlockFormat,
    /// A multiple of four, which some GPUs insist on.
    pub width: u32,
    /// The same.
    pub height: u32,
    /// The blocks of all levels down to 1×1.
    pub blocks: Vec<u8>,
}

impl BlockFormat {
    /// Whether an image of this size is worth it.
    pub fn suits(width: u32, height: u32) -> bool {
        width.min(height) >= SHORTEST_SIDE
    }

    /// What an earlier [`compress_texture`](Self::compress_texture) has left on disk.
    pub fn stored(self, texture: &Texture, disk: &DiskCache) -> Option<Compressed> {
        let blocks = disk.get(&self.key(texture))?;
        let (width, height) = whole_blocks(texture.width, texture.height);
        Some(Compressed { format: self, width, height, blocks })
    }

    /// Compresses a texture, and keeps the result on disk. `None` if the work is called off.
    pub fn compress_texture(
        self,
        texture: &Texture,
        disk: Option<&DiskCache>,
    ) -> Option<Compressed> {
        let compressed = self.compress(texture.width, texture.height, &texture.levels())?;
        if let Some(disk) = disk {
            disk.put(&self.key(texture), &compressed.blocks);
        }
        Some(compressed)
    }

    /// Compresses RGBA levels. `None` if the work is called off, or if those are not of this size.
    pub fn compress(self, width: u32, height: u32, levels: &[u8]) -> Option<Compressed> {
        if levels.len() != mipmaps::bytes(width as usize, height as usize) {
            return None;
        }
        let (wanted_width, wanted_height) = whole_blocks(width, height);
        if (wanted_width, wanted_height) != (width, height) {
            let full = levels[..4 * width as usize * height as usize].to_vec();
            let full = RgbaImage::from_raw(width, height, full)?;
            let filter = imageops::FilterType::CatmullRom;
            let resized = imageops::resize(&full, wanted_width, wanted_height, filter);
            let resized = Decoded::from(DynamicImage::from(resized));
            return self.compress(wanted_width, wanted_height, &resized.levels);
        }
        let mut blocks = Vec::new();
        let mut rest: &[[u8; 4]] = levels.as_chunks().0;
        for (width, height) in mipmaps::sizes(width as usize, height as usize) {
            let level = rest.split_off(..width * height)?;
            for rows in level.chunks(BLOCK * width) {
                if Cancel::is_called_off() {
                    return None;
                }
                for left in (0..width).step_by(BLOCK) {
                    self.encode(&block_at(rows, width, left), &mut blocks);
                }
            }
        }
        Some(Compressed { format: self, width, height, blocks })
    }

    fn encode(self, block: &Block, output: &mut Vec<u8>) {
        let channel = |index: usize| etc2::channel(block.map(|pixel| pixel[index]));
        let variant = match (self.family, self.channels) {
            (Family::Bc, Channels::Rgb) => CompressionVariant::BC1,
            (Family::Bc, Channels::Rgba) => CompressionVariant::BC3,
            (Family::Bc, Channels::Rg) => CompressionVariant::BC5,
            (Family::Etc2, Channels::Rgb) => return output.extend(etc2::color(block)),
            (Family::Etc2, Channels::Rgba) => {
                return output.extend([channel(3), etc2::color(block)].as_flattened());
            }
            (Family::Etc2, Channels::Rg) => {
                return output.extend([channel(0), channel(1)].as_flattened());
            }
        };
        let mut bytes = [0; 16];
        let side = BLOCK as u32;
        compress_rgba8(variant, block.as_flattened(), &mut bytes, side, side, 4 * side);
        output.extend(&bytes[..self.channels.block_bytes()]);
    }

    fn key(self, texture: &Texture) -> Key {
        Key::new("compressed image", &(texture.digest, self))
    }
}

fn whole_blocks(width: u32, height: u32) -> (u32, u32) {
    (width.next_multiple_of(BLOCK as u32), height.next_multiple_of(BLOCK as u32))
}

/// A block of up to four rows. Where it reaches past the image, the last pixels are repeated.
fn block_at(rows: &[[u8; 4]], width: usize, left: usize) -> Block {
    let last_row = rows.len() / width - 1;
    std::array::from_fn(|at| {
        rows[(at / BLOCK).min(last_row) * width + (left + at % BLOCK).min(width - 1)]
    })
}
