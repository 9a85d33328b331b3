//! Numbers, as the standards and as spreadsheets write them.

use std::borrow::Cow;

use ofml_scene::excerpt;

/// What parts thousands, beside a point or a comma.
const GAPS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// Reads a finite number in the standards' spelling. The message names a decimal comma, the
/// commonest cause of failure.
pub fn number(word: &str) -> Result<f64, String> {
    let number = word.parse::<f64>().ok().filter(|number| number.is_finite());
    number.ok_or_else(|| match Notation::default().standard(word) {
        Err(ambiguity) => ambiguity,
        Ok(_) if spelled(word, ',').is_some() && word.contains(',') => {
            format!("{} has a decimal comma; write a point", excerpt(word))
        }
        Ok(_) => format!("{} is not a number", excerpt(word)),
    })
}

/// Reads exactly `N` numbers.
pub fn numbers<const N: usize>(words: &[&str]) -> Result<[f64; N], String> {
    let numbers = words.iter().map(|word| number(word)).collect::<Result<Vec<_>, _>>()?;
    let plural = if N == 1 { "" } else { "s" };
    numbers.try_into().map_err(|_| format!("expected {N} number{plural}, found {}", words.len()))
}

/// The decimal marks that the numbers of a file or a column show beyond doubt.
#[derive(Clone, Copy, Debug, Default)]
pub struct Notation {
    comma: bool,
    point: bool,
}

impl Notation {
    /// For asking whether a text would make sense with decimal commas.
    pub(crate) const ASSUMING_COMMAS: Self = Self { comma: true, point: false };

    /// Learns from words, which need not all be numbers.
    pub fn of<'a>(words: impl IntoIterator<Item = &'a str>) -> Self {
        let mut notation = Self::default();
        for word in words {
            let shows = |mark, other| {
                word.contains(mark)
                    && spelled(word, mark).is_some()
                    && spelled(word, other).is_none()
            };
            notation.comma = notation.comma || shows(',', '.');
            notation.point = notation.point || shows('.', ',');
        }
        notation
    }

    /// A number with a decimal point and without groups; any other word as it is. `1,234` needs
    /// other numbers with a decimal comma, and `1.234` is in doubt if there are only such.
    pub fn standard(self, word: &str) -> Result<Cow<'_, str>, String> {
        let has_commas = self.comma && !self.point;
        let (whole, fraction) = word.split_once('.').unwrap_or((word, "0"));
        if !has_commas && is_digits(whole) && is_digits(fraction) {
            return Ok(word.into());
        }
        match (spelled(word, '.'), spelled(word, ',')) {
            (Some(by_point), Some(by_comma)) if by_point != by_comma => {
                match (word.contains(','), has_commas) {
                    (true, true) => Ok(by_comma.into()),
                    (false, false) => Ok(by_point.into()),
                    _ => Err(format!(
                        "{} is {by_comma} if the file has decimal commas, and else {by_point}; \
                         write all numbers with a decimal point and without groups",
                        excerpt(word)
                    )),
                }
            }
            (Some(plain), _) | (_, Some(plain)) => Ok(plain.into()),
            (None, None) => Ok(word.into()),
        }
    }

    /// Learns from the words of texts, apart from those in quotes and in comments.
    pub(crate) fn within<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        Self::of(texts.into_iter().flat_map(words).map(|(_, word)| word))
    }

    /// Gives points to the words of a text that have a decimal comma beyond doubt. The others
    /// are left for [`number`] to refuse.
    pub(crate) fn with_points(self, text: &mut Cow<'_, str>) {
        if !self.comma {
            return;
        }
        let has_comma = |word: &str| {
            word.contains(',') && self.standard(word).is_ok_and(|own| own == word.replace(',', "."))
        };
        let (mut changed, mut done) = (String::new(), 0);
        for (at, word) in words(text).filter(|(_, word)| has_comma(word)) {
            changed.extend([&text[done..at], &word.replace(',', ".")]);
            done = at + word.len();
        }
        if done > 0 {
            *text = (changed + &text[done..]).into();
        }
    }
}

/// Decodes a file of words and numbers, in which a decimal comma stands for a point.
pub fn decode_numeric(bytes: &[u8]) -> Cow<'_, str> {
    let mut text = super::decode(bytes);
    let has_commas = Notation::within(text.lines().filter(|line| line.contains(','))).comma;
    if has_commas {
        Notation::within([&*text]).with_points(&mut text);
    }
    text
}

/// The runs of letters, digits and marks outside quotes and comments, with their offsets.
fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let (mut is_quoted, mut is_comment, mut before) = (false, false, ' ');
    let is_boundary = move |character: char| {
        match character {
            '\n' => (is_quoted, is_comment) = (false, false),
            '"' if before != '\\' => is_quoted = !is_quoted,
            '#' if !is_quoted => is_comment = true,
            _ => {}
        }
        let is_exponent = matches!((before, character), ('e' | 'E', '+' | '-'));
        before = character;
        let is_within = character.is_alphanumeric() || matches!(character, '.' | ',' | '_');
        is_quoted || is_comment || !(is_within || is_exponent)
    };
    let words = text.split(is_boundary).filter(|word| !word.is_empty());
    words.map(|word| (word.as_ptr().addr() - text.as_ptr().addr(), word))
}

/// The standard spelling of a word, if it is a number with `mark` before its decimals.
fn spelled(word: &str, mark: char) -> Option<String> {
    let unsigned = word.strip_prefix(['-', '−']);
    let rest = unsigned.unwrap_or(word);
    let (digits, exponent) = rest.split_at(rest.find(['e', 'E']).unwrap_or(rest.len()));
    let (whole, fraction) = digits.split_at(digits.find(mark).unwrap_or(digits.len()));
    let is_gap = |character: char| matches!(character, '.' | ',') || GAPS.contains(&character);
    let mut groups = whole.split(is_gap);
    let first = groups.next().filter(|first| is_digits(first))?;
    let can_lead = first.len() <= 3 && !first.starts_with('0') && exponent.is_empty();
    let is_number = groups.all(|group| can_lead && group.len() == 3 && is_digits(group))
        && (fraction.is_empty() || is_digits(&fraction[1..]))
        && (exponent.is_empty() || exponent[1..].parse::<i32>().is_ok());
    let sign = if unsigned.is_some() { "-" } else { "" };
    is_number.then(|| {
        [sign, &whole.replace(is_gap, ""), &fraction.replace(mark, "."), exponent].concat()
    })
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
