//! The text form: a record on each line, which a backslash continues.

use std::iter::Peekable;
use std::str::Chars;

use ofml_package::{File, text};
use ofml_scene::{Code, Diagnostic, excerpt};

use super::{
    Bracket, Fields, GRAPHICS, Head, KINDS, Kind, Painter, Reporter, Result, check_version,
};

pub(super) fn read(
    file: &File,
    painter: &mut Painter,
    reporter: &mut Reporter<'_>,
) -> std::result::Result<(), Diagnostic> {
    let fault = |line, message: &str| file.location.at_line(line).error(Code::BadSymbol, message);
    let mut records = records(&text::decode_numeric(&file.bytes)).into_iter();
    let (line, first) = records.next().unwrap_or((1, String::new()));
    header(&mut Words(&first)).map_err(|message| fault(line, &message))?;
    for (line, record) in records {
        let mut words = Words(&record);
        let record = head(&mut words).map(|head| (head, &mut words as &mut dyn Fields));
        reporter.paint(painter, record, |message| fault(line, message));
    }
    Ok(())
}

/// The records that are no comments, each with the number of its first line.
fn records(text: &str) -> Vec<(u32, String)> {
    let (mut records, mut continues) = (Vec::<(u32, String)>::new(), false);
    for (number, line) in (1..).zip(text.lines()) {
        let start = line.trim_end().strip_suffix('\\');
        match records.last_mut().filter(|_| continues) {
            Some((_, record)) => *record += start.unwrap_or(line),
            None => records.push((number, start.unwrap_or(line).to_owned())),
        }
        continues = start.is_some();
    }
    records.retain(|(_, record)| record.trim_start().starts_with(|first| first != '#'));
    records
}

fn header(words: &mut Words<'_>) -> Result<()> {
    match [words.next(), words.next()] {
        [Ok("EGM"), Ok("version")] => check_version(words.double_word()?),
        _ => Err("this is no EGM file: it does not start with `EGM version`".into()),
    }
}

fn head(words: &mut Words<'_>) -> Result<Head> {
    let first = words.next()?;
    let (bracket, class) = match (first, first.split_at_checked(1)) {
        ("begin" | "+", _) => (Some(Bracket::Begin), words.next()?),
        ("end" | "-", _) => (Some(Bracket::End), words.next()?),
        (_, Some(("+", class))) => (Some(Bracket::Begin), class),
        (_, Some(("-", class))) => (Some(Bracket::End), class),
        _ => (None, first),
    };
    let (name, is_graphic) = (words.next()?, class == "gr2dobj" || whole(class) == Ok(GRAPHICS));
    let named = KINDS.iter().find(|own| own.2 == name).map(|own| own.0);
    let kind = named.or_else(|| Kind::numbered(whole(name).ok()?)).filter(|_| is_graphic);
    let has_flags = kind.is_some() && !words.0.trim().is_empty();
    let flags = if has_flags { words.double_word()? } else { 0 };
    let flags = flags.try_into().map_err(|_| "the flags must lie between 0 and 255")?;
    Ok(Head { bracket, is_graphic, kind, flags })
}

/// A decimal, octal or hexadecimal number. A negative one is its two's complement.
fn whole(word: &str) -> Result<u32> {
    let unsigned = word.strip_prefix('-');
    let digits = unsigned.unwrap_or(word);
    let number = match digits.strip_prefix("0x").or_else(|| digits.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => u32::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }),
    };
    let number = number.map_err(|_| format!("{} is not a whole number", excerpt(word)))?;
    Ok(if unsigned.is_some() { number.wrapping_neg() } else { number })
}

/// What is left of a record.
struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    fn next(&mut self) -> Result<&'a str> {
        let rest = self.0.trim_start();
        let (word, rest) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        self.0 = rest;
        if word.is_empty() { Err("the record has too few fields".into()) } else { Ok(word) }
    }
}

impl Fields for Words<'_> {
    fn float(&mut self) -> Result<f64> {
        text::number(self.next()?)
    }

    fn word(&mut self) -> Result<u16> {
        let number = self.double_word()?;
        number.try_into().map_err(|_| format!("{} is not from 0 to 65535", number.cast_signed()))
    }

    fn double_word(&mut self) -> Result<u32> {
        whole(self.next()?)
    }

    fn string(&mut self) -> Result<String> {
        let Some(quoted) = self.0.trim_start().strip_prefix('"') else {
            return self.next().map(str::to_owned);
        };
        let (mut characters, mut bytes) = (quoted.chars().peekable(), Vec::new());
        loop {
            match characters.next().ok_or("a string has no closing quote")? {
                '"' => break,
                '\\' => bytes.push(escape(&mut characters).ok_or("a string has a wrong escape")?),
                plain => bytes.extend(plain.encode_utf8(&mut [0; 4]).bytes()),
            }
        }
        self.0 = &quoted[quoted.len() - characters.map(char::len_utf8).sum::<usize>()..];
        Ok(text::decode_8bit(&bytes).into_owned())
    }

    fn finish(&mut self) -> Result<()> {
        self.next().map_or(Ok(()), |word| Err(format!("the field {} is left over", excerpt(word))))
    }
}

/// The byte that what follows a backslash stands for (table C.1).
fn escape(characters: &mut Peekable<Chars<'_>>) -> Option<u8> {
    let (radix, most) = match *characters.peek()? {
        '0'..='7' => (8, 3),
        'x' => characters.next().map(|_| (16, 2))?,
        _ => {
            let index = r#"abfnrtv\?'""#.find(characters.next()?)?;
            return Some(b"\x07\x08\x0c\n\r\t\x0b\\?'\""[index]);
        }
    };
    let digits = std::iter::from_fn(|| characters.next_if(|own| own.is_digit(radix)));
    u8::from_str_radix(&digits.take(most).collect::<String>(), radix).ok()
}
