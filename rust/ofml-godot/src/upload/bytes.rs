//! Bytes that a worker puts into the engine's memory, so that the main thread copies nothing.

use godot::prelude::*;

#[derive(Clone)]
pub(super) struct Bytes(PackedByteArray);

// SAFETY: a packed array is a copy-on-write buffer with an atomic count, which the engine itself
// passes between threads. It refers to no object, and nothing writes to it once it is made.
#[allow(unsafe_code)]
unsafe impl Send for Bytes {}

impl Bytes {
    /// Has `fill` write `count` units of `N` bytes.
    pub fn new<const N: usize>(count: usize, fill: impl FnOnce(&mut [[u8; N]])) -> Self {
        let mut bytes = PackedByteArray::new();
        bytes.resize(count * N);
        fill(bytes.as_mut_slice().as_chunks_mut().0);
        Self(bytes)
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
