//! Reading a part of a file, so that an archive need not be held in memory.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::Arc;

/// How much a reader fetches at first. Each further fetch in a row is twice as large, up to the most.
const LEAST_FETCH: usize = 8 << 10;
const MOST_FETCH: usize = 1 << 20;

/// A file of which any part can be read.
pub trait Ranges: Send + Sync {
    /// Its length in bytes.
    fn size(&self) -> u64;

    /// Fills the buffer with the bytes from `start` on.
    fn read_at(&self, start: u64, buffer: &mut [u8]) -> io::Result<()>;
}

impl Ranges for Vec<u8> {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn read_at(&self, start: u64, buffer: &mut [u8]) -> io::Result<()> {
        let rest = usize::try_from(start).ok().and_then(|start| self.get(start..));
        rest.unwrap_or_default().read_exact(buffer)
    }
}

/// A cursor in such a file.
pub(crate) struct RangeReader {
    file: Arc<dyn Ranges>,
    position: u64,
    /// The bytes that were fetched last, and where they start.
    window: Vec<u8>,
    window_start: u64,
}

impl RangeReader {
    pub fn new(file: Arc<dyn Ranges>) -> Self {
        Self { file, position: 0, window: Vec::new(), window_start: 0 }
    }

    fn fetch(&mut self) -> io::Result<()> {
        let goes_on = self.position == self.window_start + self.window.len() as u64;
        let wanted = if goes_on { 2 * self.window.len() } else { 0 };
        let length = (wanted.clamp(LEAST_FETCH, MOST_FETCH) as u64).min(self.file.size());
        // An archive's directory is read from the end backwards.
        self.window_start = self.position.min(self.file.size() - length);
        self.window.resize(length as usize, 0);
        self.file.read_at(self.window_start, &mut self.window).inspect_err(|_| self.window.clear())
    }
}

impl Clone for RangeReader {
    fn clone(&self) -> Self {
        Self { position: self.position, ..Self::new(self.file.clone()) }
    }
}

impl Read for RangeReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position >= self.file.size() {
            return Ok(0);
        }
        let window_end = self.window_start + self.window.len() as u64;
        if !(self.window_start..window_end).contains(&self.position) {
            self.fetch()?;
        }
        let count = (&self.window[(self.position - self.window_start) as usize..]).read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for RangeReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.file.size().checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
