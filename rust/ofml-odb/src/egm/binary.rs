//! The binary form: big-endian, with each field at a multiple of its own size.

use ofml_package::{File, text};
use ofml_scene::{Code, Diagnostic};

use super::{Bracket, Fields, GRAPHICS, Head, Kind, Painter, Reporter, Result, check_version};

pub(super) const MAGIC: &[u8] = b"EGM\0";

/// The bytes of the file's header, and of each record's.
const HEADER: usize = 8;

const BEGIN: u16 = 0x8000;
const END: u16 = 0x4000;
const SINGLE: u16 = 0x2000;

/// A diagnostic has the record's number as its line, and names its first byte.
pub(super) fn read(
    file: &File,
    painter: &mut Painter,
    reporter: &mut Reporter<'_>,
) -> std::result::Result<(), Diagnostic> {
    let mut header = Record { bytes: &file.bytes, at: MAGIC.len(), is_single: false };
    let version = header.double_word().and_then(|both| check_version(both >> 16));
    version.map_err(|message| file.location.error(Code::BadSymbol, message))?;
    let (mut start, mut number) = (HEADER, 0);
    while let Some(rest) = file.bytes.get(start..).filter(|rest| !rest.is_empty()) {
        number += 1;
        let fault = move |message: &str| {
            let message = format!("at byte {start}: {message}");
            file.location.at_line(number).error(Code::BadSymbol, message)
        };
        let (head, mut record) = split(rest).map_err(|message| fault(&message))?;
        start += record.bytes.len();
        reporter.paint(painter, Ok((head, &mut record)), fault);
    }
    Ok(())
}

/// The first record of `bytes` (figure C.8).
fn split(bytes: &[u8]) -> Result<(Head, Record<'_>)> {
    let cut_off = || "the file ends inside a record".to_owned();
    let &[_, class, high, low, flags, a, b, c] = bytes.first_chunk().ok_or_else(cut_off)?;
    let (bits, length) =
        (u16::from_be_bytes([high, low]), u32::from_be_bytes([0, a, b, c]) as usize);
    if length == 0 || length % HEADER != 0 {
        return Err(format!("a record's length must be a multiple of 8, but is {length}"));
    }
    let brackets = [(BEGIN, Bracket::Begin), (END, Bracket::End)];
    let is_graphic = u32::from(class) == GRAPHICS;
    let head = Head {
        bracket: brackets.into_iter().find(|(bit, _)| bits & bit != 0).map(|own| own.1),
        is_graphic,
        kind: Kind::numbered((bits & (SINGLE - 1)).into()).filter(|_| is_graphic),
        flags,
    };
    let bytes = bytes.get(..length).ok_or_else(cut_off)?;
    Ok((head, Record { bytes, at: HEADER, is_single: bits & SINGLE != 0 }))
}

struct Record<'a> {
    bytes: &'a [u8],
    at: usize,
    is_single: bool,
}

fn too_short() -> String {
    "the record is too short for its fields".to_owned()
}

impl Record<'_> {
    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let start = self.at.next_multiple_of(N);
        self.at = start + N;
        self.bytes.get(start..).and_then(<[u8]>::first_chunk).copied().ok_or_else(too_short)
    }
}

impl Fields for Record<'_> {
    fn float(&mut self) -> Result<f64> {
        match self.is_single {
            true => self.take().map(|bytes| f32::from_be_bytes(bytes).into()),
            false => self.take().map(f64::from_be_bytes),
        }
    }

    fn word(&mut self) -> Result<u16> {
        self.take().map(u16::from_be_bytes)
    }

    fn double_word(&mut self) -> Result<u32> {
        self.take().map(u32::from_be_bytes)
    }

    fn string(&mut self) -> Result<String> {
        let length = usize::from(self.word()?);
        let bytes = self.bytes.get(self.at..self.at + length).ok_or_else(too_short)?;
        self.at += length + 1;
        Ok(text::decode_8bit(bytes).into_owned())
    }

    /// The length says where a record ends, so a later version may add fields.
    fn finish(&mut self) -> Result<()> {
        Ok(())
    }
}
