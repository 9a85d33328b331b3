//! The file's structure: little-endian chunks, each with an id and a length.

use glam::DVec3;
use ofml_package::{File, text};
use ofml_scene::limits::MAX_REACH;
use ofml_scene::{Code, Diagnostic, Location};

use crate::flaws::{Flaws, Loss};

const HEADER_SIZE: usize = 6;

pub(super) type Reading<T> = Result<T, Diagnostic>;

/// The unread rest of a chunk.
#[derive(Clone, Copy)]
pub(super) struct Chunk<'a> {
    pub id: u16,
    bytes: &'a [u8],
    /// Where that is in the file.
    offset: usize,
    pub file: &'a Location,
}

impl<'a> Chunk<'a> {
    /// A whole file, as the contents of a chunk.
    pub fn of(file: &'a File) -> Self {
        Self { id: 0, bytes: &file.bytes, offset: 0, file: &file.location }
    }

    pub fn fault(&self, cause: &str) -> Diagnostic {
        self.file.error(Code::BadMesh, format!("at byte {}, {cause}", self.offset))
    }

    pub fn take(&mut self, length: usize) -> Reading<Self> {
        let short = || self.fault("the file is cut off or damaged");
        let (bytes, rest) = self.bytes.split_at_checked(length).ok_or_else(short)?;
        let taken = Self { bytes, ..*self };
        self.bytes = rest;
        self.offset += length;
        Ok(taken)
    }

    pub fn array<const N: usize>(&mut self) -> Reading<[u8; N]> {
        self.take(N).map(|taken| std::array::from_fn(|at| taken.bytes[at]))
    }

    pub fn u16(&mut self) -> Reading<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Reading<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn number(&mut self) -> Reading<f64> {
        let start = *self;
        match f64::from(f32::from_le_bytes(self.array()?)) {
            number if number.abs() <= MAX_REACH => Ok(number),
            number => Err(start.fault(&format!("a number is {number:e}"))),
        }
    }

    pub fn vector(&mut self) -> Reading<DVec3> {
        Ok(DVec3::new(self.number()?, self.number()?, self.number()?))
    }

    pub fn string(&mut self) -> Reading<String> {
        let length = self.bytes.iter().take_while(|byte| **byte != 0).count();
        Ok(text::decode_8bit(&self.take(length + 1)?.bytes[..length]).into_owned())
    }

    /// A count, and as many of that many entries of `size` bytes as are there.
    pub fn entries(&mut self, size: usize, flaws: &mut Flaws) -> Vec<Self> {
        let count = flaws.take(self.u16(), Loss::Rest).unwrap_or_default();
        (0..count).map_while(|_| flaws.take(self.take(size), Loss::Rest)).collect()
    }

    /// The next chunk in it. One that claims more than there is gets what there is.
    pub fn next_child(&mut self, flaws: &mut Flaws) -> Option<Self> {
        let [id_low, id_high, length @ ..] = self.array::<HEADER_SIZE>().ok()?;
        let length = (u32::from_le_bytes(length) as usize).wrapping_sub(HEADER_SIZE);
        let child = flaws.take(self.take(length), Loss::Rest);
        let child = child.or_else(|| self.take(self.bytes.len()).ok())?;
        Some(Self { id: u16::from_le_bytes([id_low, id_high]), ..child })
    }

    /// The chunks in it.
    pub fn children(mut self, flaws: &mut Flaws) -> Vec<Self> {
        std::iter::from_fn(|| self.next_child(flaws)).collect()
    }
}
