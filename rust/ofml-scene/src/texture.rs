//! Decoded images.

use std::any::Any;
use std::fmt;
use std::ops::DerefMut;
use std::sync::OnceLock;

/// Bytes that hold an image.
pub trait PixelMemory: DerefMut<Target = [u8]> + Any + Send + Sync {}

impl PixelMemory for Vec<u8> {}

/// Gives this many zeros.
pub type PixelAllocator = fn(usize) -> Box<dyn PixelMemory>;

static ALLOCATOR: OnceLock<PixelAllocator> = OnceLock::new();

/// How a surface lets light through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alpha {
    /// Nowhere.
    Opaque,
    /// At each point wholly or not at all, so that it can be drawn like an opaque one.
    CutOut,
    /// In part, so that it must be blended with what lies behind it.
    Blended,
}

/// An image as 8-bit RGBA, with its mipmaps.
pub struct Texture {
    /// Tells it from every other texture of its catalogue.
    pub id: String,
    /// The width of the full image.
    pub width: u32,
    /// The height of the full image.
    pub height: u32,
    /// All levels down to 1×1, the full image first, each with its top row first.
    pub levels: Box<dyn PixelMemory>,
    /// How its pixels let light through.
    pub alpha: Alpha,
    /// The media type and bytes of its file, if that is a PNG or JPEG that can be passed on.
    pub encoded: Option<(&'static str, Vec<u8>)>,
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

    /// The pixels of the full image.
    pub fn pixels(&self) -> &[u8] {
        &self.levels[..self.width as usize * self.height as usize * 4]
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
