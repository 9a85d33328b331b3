//! The checks on positions, lengths and characters that the methods of section 3.4 share.

use std::ops::Range;

use crate::{Call, Error, Result};

fn out_of_range(index: usize, int: i32) -> Error {
    Error::exception(format!("argument {}, {int}, is out of range", index + 1))
}

/// A number of things.
pub fn count(call: &Call, index: usize, default: i32) -> Result<usize> {
    position(call, index, default, usize::MAX)
}

/// A position from 0 up to and including `size`.
pub fn position(call: &Call, index: usize, default: i32, size: usize) -> Result<usize> {
    let int = call.int_or(index, default)?;
    usize::try_from(int)
        .ok()
        .filter(|&position| position <= size)
        .ok_or_else(|| out_of_range(index, int))
}

/// A character, by default a space.
pub fn character(call: &Call, index: usize) -> Result<u8> {
    position(call, index, b' '.into(), u8::MAX.into()).map(|code| code as u8)
}

/// `pPos = 0, pLen = Int::MAX_VALUE`, cut to `size`.
pub fn span(call: &Call, index: usize, size: usize) -> Result<Range<usize>> {
    let start = position(call, index, 0, size)?;
    Ok(start..start + count(call, index + 1, i32::MAX)?.min(size - start))
}

/// `pBegin = 0, pEnd = pBegin + 1`.
pub fn begin_end(call: &Call, index: usize, size: usize) -> Result<Range<usize>> {
    let begin = position(call, index, 0, size)?;
    ordered(begin..position(call, index + 1, begin as i32 + 1, size)?)
}

/// The operands of the range operator, of which negative ones count from the end.
pub fn range(call: &Call, size: usize) -> Result<Range<usize>> {
    let bound = |index| {
        let int = call.int(index)?;
        let position =
            if int < 0 { size.checked_add_signed(int as isize) } else { Some(int as usize) };
        position.filter(|&position| position <= size).ok_or_else(|| out_of_range(index, int))
    };
    ordered(bound(0)?..bound(1)?)
}

fn ordered(range: Range<usize>) -> Result<Range<usize>> {
    if range.start > range.end {
        return Err(Error::exception("the range ends before it begins"));
    }
    Ok(range)
}

/// For a form of a method that takes fewer arguments than its other forms.
pub fn at_most(call: &Call, most: usize) -> Result<()> {
    if call.arguments.len() > most {
        return Err(Error::exception("too many arguments for this form of the method"));
    }
    Ok(())
}
