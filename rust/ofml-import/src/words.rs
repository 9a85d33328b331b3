//! The lines and numbers of the text formats.

use glam::{DVec3, Vec2, Vec3};
use ofml_package::text;
use ofml_scene::limits::MAX_REACH;
use ofml_scene::{Code, Diagnostic, Location, excerpt};

use crate::faces::refuse_corners;

/// One line, without its comment.
pub(crate) struct Line<'a> {
    pub words: Vec<&'a str>,
    number: u32,
    file: &'a Location,
}

/// The lines that have words.
pub(crate) fn lines<'a>(text: &'a str, file: &'a Location) -> impl Iterator<Item = Line<'a>> {
    text::content_lines(text).map(move |(number, line)| {
        let mut words: Vec<_> = line.split_whitespace().collect();
        words.truncate((1..words.len()).find(|at| is_comment(&words, *at)).unwrap_or(words.len()));
        Line { words, number, file }
    })
}

/// A word that starts with `#` starts a comment, unless it is part of a name: 3ds Max writes
/// `Material #25` and `Map #1.png`.
fn is_comment(words: &[&str], at: usize) -> bool {
    let Some(rest) = words[at].strip_prefix('#') else { return false };
    let key = words[0].to_ascii_lowercase();
    let names_file = matches!(&*key, "mtllib" | "norm" | "bump") || key.starts_with("map_");
    let has_ending =
        words[at - 1].rsplit_once('.').is_some_and(|(_, end)| end.starts_with(char::is_alphabetic));
    let is_in_name = matches!(&*key, "newmtl" | "usemtl") || (names_file && !has_ending);
    rest.is_empty() || !is_in_name
}

/// The next line, which must be there.
pub(crate) fn next<'a>(
    lines: &mut impl Iterator<Item = Line<'a>>,
    file: &Location,
    what: &str,
) -> Result<Line<'a>, Diagnostic> {
    lines.next().ok_or_else(|| file.error(Code::BadMesh, format!("the file ends before {what}")))
}

impl Line<'_> {
    pub fn location(&self) -> Location {
        self.file.at_line(self.number)
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.location().error(Code::BadMesh, message)
    }

    fn word(&self, at: usize) -> Result<&str, Diagnostic> {
        let short = || self.error(format!("the line ends after {} values", self.words.len()));
        self.words.get(at).copied().ok_or_else(short)
    }

    pub fn number(&self, at: usize) -> Result<f64, Diagnostic> {
        match text::number(self.word(at)?).map_err(|cause| self.error(cause))? {
            number if number.abs() <= MAX_REACH => Ok(number),
            number => Err(self.error(format!("{number:e} is beyond ±{MAX_REACH:e}"))),
        }
    }

    pub fn vector(&self, at: usize) -> Result<DVec3, Diagnostic> {
        Ok(DVec3::new(self.number(at)?, self.number(at + 1)?, self.number(at + 2)?))
    }

    /// A direction, of whatever length but 0.
    pub fn normal(&self, at: usize) -> Result<Vec3, Diagnostic> {
        let normal = self.vector(at)?.try_normalize();
        normal.map(DVec3::as_vec3).ok_or_else(|| self.error("a normal has no length"))
    }

    /// Texture coordinates, of which the second may be left out.
    pub fn uv(&self, at: usize) -> Result<Vec2, Diagnostic> {
        let v = if self.words.len() > at + 1 { self.number(at + 1)? } else { 0.0 };
        Ok(Vec2::new(self.number(at)? as f32, v as f32))
    }

    pub fn count(&self, at: usize) -> Result<usize, Diagnostic> {
        let word = self.word(at)?;
        word.parse().map_err(|_| self.error(format!("{} is not a whole number", excerpt(word))))
    }

    /// An index into a list of `length` whose entries count from `first`.
    pub fn index(&self, at: usize, first: usize, length: usize) -> Result<usize, Diagnostic> {
        let index = self.count(at)?;
        index.checked_sub(first).filter(|index| *index < length).ok_or_else(|| {
            self.error(format!(
                "there is no entry {index}: there are {length}, counted from {first}"
            ))
        })
    }

    /// A count and that many indices, as OFF writes a face.
    pub fn face(&self, first: usize, vertices: usize) -> Result<Vec<usize>, Diagnostic> {
        let corners = self.count(0)?;
        if let Some(cause) = refuse_corners(corners) {
            return Err(self.error(cause));
        }
        (1..=corners).map(|at| self.index(at, first, vertices)).collect()
    }

    /// Red, green and blue: from 0 to 1, or from 0 to 255 if one of them is over 1.
    pub fn color(&self, at: usize) -> Result<Vec3, Diagnostic> {
        let color = self.vector(at)?;
        Ok((if color.max_element() > 1.0 { color / 255.0 } else { color }).saturate().as_vec3())
    }

    /// The words from `at` on, as the one name they are.
    pub fn name(&self, at: usize) -> String {
        unquoted(&self.words.get(at..).unwrap_or_default().join(" ")).to_owned()
    }
}

/// A name without the quotes around it, if it has them.
pub(crate) fn unquoted(name: &str) -> &str {
    let within = |quote: char| {
        name.strip_prefix(quote)?.strip_suffix(quote).filter(|rest| !rest.contains(quote))
    };
    within('"').or_else(|| within('\'')).unwrap_or(name)
}
