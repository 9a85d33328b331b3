//! Images that materials use.

use std::any::Any;
use std::fmt;
use std::ops::DerefMut;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

/// Bytes that hold an image.
pub trait PixelMemory: DerefMut<Target = [u8]> + Any + Send + Sync {}

impl PixelMemory for Vec<u8> {}

/// Gives this many zeros.
pub type PixelAllocator = fn(usize) -> Box<dyn PixelMemory>;

static ALLOCATOR: OnceLock<PixelAllocator> = OnceLock::new();

/// An image as 8-bit RGBA at all levels down to 1×1: the full image first, each with its top row
/// first.
pub type Levels = Arc<dyn PixelMemory>;

/// How a surface lets light through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Alpha {
    /// Nowhere.
    Opaque,
    /// At each point wholly or not at all, so that it can be drawn like an opaque one.
    CutOut,
    /// In part, so that it must be blended with what lies behind it.
    Blended,
}

/// An image that is known to be sound. It does not hold its pixels, which take far more memory than
/// its file, and are needed only until they are on a GPU.
#[derive(Clone)]
pub struct Texture {
    /// Tells it from every other texture of its catalogue.
    pub id: String,
    /// Of its pixels: textures with equal digests look the same.
    pub digest: u128,
    /// The width of the full image.
    pub width: u32,
    /// The height of the full image.
    pub height: u32,
    /// How its pixels let light through.
    pub alpha: Alpha,
    /// The average of its pixels.
    pub mean: [u8; 4],
    /// The media type and bytes of its file, if that is a PNG or JPEG that can be passed on.
    pub encoded: Option<(&'static str, Arc<[u8]>)>,
    /// Gets its pixels from a cache, or decodes them.
    pub decoder: Arc<dyn Fn() -> Levels + Send + Sync>,
}

impl Texture {
    /// Has all images decoded into an engine's own memory, which spares a copy of each. The first
    /// call holds for the process.
    pub fn set_allocator(allocator: PixelAllocator) {
        ALLOCATOR.get_or_init(|| allocator);
    }

    /// Zeros, to become a texture's levels.
    pub fn allocate(bytes: usize) -> Box<dyn PixelMemory> {
        ALLOCATOR.get().map_or_else(|| Box::new(vec![0u8; bytes]) as _, |allocate| allocate(bytes))
    }

    /// Its pixels. This may take as long as to read its file.
    pub fn levels(&self) -> Levels {
        (self.decoder)()
    }

    /// A copy of the pixels of the full image.
    pub fn pixels(&self) -> Vec<u8> {
        self.levels()[..self.width as usize * self.height as usize * 4].to_vec()
    }
}

impl PartialEq for Texture {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl fmt::Debug for Texture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Texture({}, {}×{})", self.id, self.width, self.height)
    }
}
