//! Bytes that a worker puts into the engine's memory, so that the main thread copies nothing.

use std::any::Any;
use std::ops::{Deref, DerefMut};

use godot::prelude::*;
use ofml_scene::{Levels, PixelMemory, Texture};

pub(super) struct Bytes(PackedByteArray);

// SAFETY: a packed array is a copy-on-write buffer with an atomic count, which the engine itself
// passes between threads. It refers to no object, and is written only through `&mut`.
#[allow(unsafe_code)]
unsafe impl Send for Bytes {}

// SAFETY: as above.
#[allow(unsafe_code)]
unsafe impl Sync for Bytes {}

impl Bytes {
    /// Has `fill` write `count` units of `N` bytes.
    pub fn new<const N: usize>(count: usize, fill: impl FnOnce(&mut [[u8; N]])) -> Self {
        let mut bytes = PackedByteArray::new();
        bytes.resize(count * N);
        fill(bytes.as_mut_slice().as_chunks_mut().0);
        Self(bytes)
    }

    /// Shares their memory if that is the engine's.
    pub fn of_levels(levels: &Levels) -> Self {
        let shared = (&**levels as &dyn Any).downcast_ref::<Self>();
        shared.map_or_else(|| levels[..].into(), |bytes| Self(bytes.0.clone()))
    }

    pub fn get(&self) -> &PackedByteArray {
        &self.0
    }
}

impl From<&[u8]> for Bytes {
    fn from(bytes: &[u8]) -> Self {
        Self(bytes.into())
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.0.as_slice()
    }
}

impl DerefMut for Bytes {
    fn deref_mut(&mut self) -> &mut [u8] {
        self.0.as_mut_slice()
    }
}

impl PixelMemory for Bytes {}

/// Has images decoded into the engine's memory from now on.
pub fn share_pixels() {
    Texture::set_allocator(|count| Box::new(Bytes::new::<1>(count, |bytes| bytes.fill([0]))));
}
