//! The values of literal constants (section 3.2.5).

use std::iter::Peekable;
use std::str::Bytes;

/// A decimal, octal or hexadecimal constant, without a sign.
pub fn integer(text: &str) -> Option<i64> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    i64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with(['+', '-']))
}

/// A floating-point constant, without a sign.
pub fn float(text: &str) -> Option<f64> {
    // Rust would also read `inf` and `NaN`.
    text.parse().ok().filter(|_| text.starts_with(|c: char| c.is_ascii_digit() || c == '.'))
}

/// A character constant, with its quotes.
pub fn character(quoted: &str) -> Option<u8> {
    match quoted.chars().collect::<Vec<_>>()[..] {
        [_, '\n' | '\r', _] => None,
        [_, single, _] => single.try_into().ok(),
        _ => <[u8; 1]>::try_from(string(quoted)?).ok().map(|[byte]| byte),
    }
}

/// A string constant, with its quotes.
pub fn string(quoted: &str) -> Option<Vec<u8>> {
    let mut bytes = quoted[1..quoted.len() - 1].bytes().peekable();
    let mut string = Vec::new();
    while let Some(byte) = bytes.next() {
        string.push(if byte == b'\\' { escape(&mut bytes)? } else { byte });
    }
    Some(string)
}

fn escape(bytes: &mut Peekable<Bytes>) -> Option<u8> {
    if bytes.peek()?.is_ascii_digit() {
        return code(bytes, 8, 3);
    }
    match bytes.next()? {
        b'a' => Some(0x07),
        b'b' => Some(0x08),
        b't' => Some(b'\t'),
        b'n' => Some(b'\n'),
        b'v' => Some(0x0b),
        b'f' => Some(0x0c),
        b'r' => Some(b'\r'),
        b'x' => code(bytes, 16, usize::MAX),
        itself @ (b'"' | b'\'' | b'\\') => Some(itself),
        _ => None,
    }
}

/// A character code of at least one digit that fits in a byte.
fn code(bytes: &mut Peekable<Bytes>, radix: u32, most_digits: usize) -> Option<u8> {
    let digits = std::iter::from_fn(|| bytes.next_if(|&byte| char::from(byte).is_digit(radix)));
    let digits: String = digits.take(most_digits).map(char::from).collect();
    u8::from_str_radix(&digits, radix).ok()
}
