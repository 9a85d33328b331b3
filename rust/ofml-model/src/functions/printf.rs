//! Formatted output (section 6.1), which is C's for OFML's values.

use std::iter::Peekable;
use std::str::Chars;

use ofml_lang::{Error, Result, Value, Vm};
use ofml_scene::excerpt;

/// The largest width or precision.
const MAX_PLACES: usize = 4096;

const DEFAULT_PRECISION: usize = 6;

/// What stands between `%` and the formatting character.
struct Sequence {
    flags: String,
    width: usize,
    precision: Option<usize>,
}

pub(super) fn format(vm: &mut Vm, format: &str, arguments: &[Value]) -> Result<String> {
    let mut arguments = arguments.iter().copied();
    let mut next =
        || arguments.next().ok_or_else(|| Error::exception("the format needs more arguments"));
    let (mut output, mut characters) = (String::new(), format.chars().peekable());
    while let Some(character) = characters.next() {
        if character != '%' || characters.next_if_eq(&'%').is_some() {
            output.push(character);
            continue;
        }
        let sequence = Sequence::read(&mut characters, &mut next)?;
        let text = sequence.convert(vm, characters.next().unwrap_or(' '), &mut next)?;
        vm.reserve(text.len())?;
        output.push_str(&text);
    }
    Ok(output)
}

type Arguments<'a> = &'a mut dyn FnMut() -> Result<Value>;

fn int(value: Value) -> Result<i32> {
    value.as_int().ok_or_else(|| Error::expected("an Int", value))
}

/// A width or a precision: digits, or `*` for the next argument.
fn places(characters: &mut Peekable<Chars>, next: Arguments) -> Result<i32> {
    let places = match characters.next_if_eq(&'*') {
        Some(_) => int(next()?)?,
        None => std::iter::from_fn(|| characters.next_if(char::is_ascii_digit)?.to_digit(10))
            .fold(0, |sum: i32, digit| sum.saturating_mul(10).saturating_add(digit as i32)),
    };
    match places.unsigned_abs() as usize <= MAX_PLACES {
        true => Ok(places),
        false => Err(Error::exception(format!("a format has at most {MAX_PLACES} places"))),
    }
}

impl Sequence {
    fn read(characters: &mut Peekable<Chars>, next: Arguments) -> Result<Self> {
        let mut flags: String =
            std::iter::from_fn(|| characters.next_if(|c| "-+ 0#".contains(*c))).collect();
        let width = places(characters, next)?;
        flags.extend((width < 0).then_some('-'));
        let precision =
            characters.next_if_eq(&'.').map(|_| places(characters, next)).transpose()?;
        let precision = precision.and_then(|places| places.try_into().ok());
        Ok(Self { flags, width: width.unsigned_abs() as usize, precision })
    }

    fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    fn convert(&self, vm: &mut Vm, kind: char, next: Arguments) -> Result<String> {
        let text = match kind {
            'd' | 'i' | 'o' | 'u' | 'x' | 'X' => {
                self.integer(int(next()?)?, kind.to_ascii_lowercase())
            }
            'e' | 'E' | 'f' | 'g' | 'G' => {
                let value = next()?;
                let number = value.as_float().ok_or_else(|| Error::expected("a number", value))?;
                self.float(number, kind.to_ascii_lowercase())
            }
            'c' => self.pad("", &char::from(int(next()?)? as u8).to_string(), false),
            's' => {
                let text = vm.display(next()?)?;
                let text: String =
                    text.chars().take(self.precision.unwrap_or(usize::MAX)).collect();
                self.pad("", &text, false)
            }
            _ => {
                let kind = excerpt(&kind.to_string());
                return Err(Error::exception(format!("{kind} is not a formatting character")));
            }
        };
        Ok(if kind.is_ascii_uppercase() { text.to_ascii_uppercase() } else { text })
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        match () {
            () if is_negative => "-",
            () if self.has('+') => "+",
            () if self.has(' ') => " ",
            () => "",
        }
    }

    fn integer(&self, int: i32, kind: char) -> String {
        let least = self.precision.unwrap_or(1);
        let (prefix, digits) = match (kind, int as u32) {
            ('o', bits) => ("", format!("{bits:0least$o}")),
            ('x', bits) => {
                (if self.has('#') && bits != 0 { "0x" } else { "" }, format!("{bits:0least$x}"))
            }
            ('u', bits) => ("", format!("{bits:0least$}")),
            _ => (self.sign(int < 0), format!("{:0least$}", int.unsigned_abs())),
        };
        let needs_zero = kind == 'o' && self.has('#') && !digits.starts_with('0');
        self.pad(if needs_zero { "0" } else { prefix }, &digits, self.precision.is_none())
    }

    fn float(&self, number: f64, kind: char) -> String {
        let (sign, size) = (self.sign(number.is_sign_negative()), number.abs());
        if !size.is_finite() {
            return self.pad(sign, &size.to_string(), false);
        }
        let precision = self.precision.unwrap_or(DEFAULT_PRECISION);
        let (mut digits, exponent) = match kind {
            'f' => (format!("{size:.precision$}"), None),
            'e' => scientific(size, precision),
            _ => match scientific(size, precision.max(1) - 1) {
                (_, Some(exponent)) if (-4..precision.max(1) as i32).contains(&exponent) => {
                    (format!("{size:.*}", (precision.max(1) as i32 - 1 - exponent) as usize), None)
                }
                other => other,
            },
        };
        match (self.has('#'), digits.contains('.')) {
            (true, false) => digits.push('.'),
            (false, true) if kind == 'g' => {
                digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len());
            }
            _ => {}
        }
        digits.extend(exponent.map(|exponent| format!("e{exponent:+03}")));
        self.pad(sign, &digits, true)
    }

    /// Fills the field. Zeros go between the prefix and the digits.
    fn pad(&self, prefix: &str, body: &str, takes_zeros: bool) -> String {
        let missing = self.width.saturating_sub(prefix.len() + body.chars().count());
        match () {
            () if self.has('-') => format!("{prefix}{body}{}", " ".repeat(missing)),
            () if self.has('0') && takes_zeros => format!("{prefix}{}{body}", "0".repeat(missing)),
            () => format!("{}{prefix}{body}", " ".repeat(missing)),
        }
    }
}

/// The mantissa and the exponent.
fn scientific(size: f64, precision: usize) -> (String, Option<i32>) {
    let text = format!("{size:.precision$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned(), exponent.parse().ok())
}
