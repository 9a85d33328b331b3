//! Colours, transparency, textures and hiding: `GATAB` and `ATTS`.

use std::sync::Arc;

use glam::DVec2;
use ofml_scene::excerpt;

use super::expression::Signs;
use super::model::Model;
use crate::drawing::{Color, Texture};
use crate::fault::Result;
use crate::source::tokens;
use crate::value::{Name, Value};

/// For `T0`, `T1` and `T2`. The last leaves enough of a window to be seen.
const TRANSPARENCIES: [f64; 3] = [0.0, 0.5, 0.85];

#[derive(Clone, Debug, Default)]
pub(super) struct Attributes {
    pub hidden: Option<bool>,
    pub color: Option<Color>,
    pub transparency: f64,
    pub symbolic: bool,
    pub texture: Option<Arc<Texture>>,
}

impl Model<'_, '_> {
    /// A line of the table: a name and its attributes.
    pub fn attribute_row(&mut self, line: &str) -> Result<()> {
        let (name, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let name =
            Name::parse(name).ok_or_else(|| format!("{} is no object's name", excerpt(name)))?;
        self.apply(name, rest)
    }

    /// Attributes such as `H`, `C00ff00`, `T1`, `S1` or `X"image",...`.
    pub fn apply(&mut self, name: Name, text: &str) -> Result<()> {
        let mut rest = text.trim_start();
        while let Some(letter) = rest.chars().next().filter(|letter| *letter != '#') {
            let after = &rest[letter.len_utf8()..];
            // The name of an image may hold spaces.
            let quoted = after.strip_prefix('"').and_then(|inner| inner.find('"')).unwrap_or(0);
            let mut spaces = after.match_indices(char::is_whitespace).map(|(at, _)| at);
            let end = spaces.find(|at| *at > quoted || quoted == 0).unwrap_or(after.len());
            let (argument, letter) = (&after[..end], letter.to_ascii_uppercase());
            let texture = if letter == 'X' { Some(self.texture(argument)) } else { None };
            let own = self.attributes.entry(name).or_default();
            match (letter, argument, texture) {
                (.., Some(Ok(texture))) => own.texture = Some(texture.into()),
                (.., Some(Err(fault))) => self.report(fault.of(name)),
                ('H', "", _) => own.hidden = Some(true),
                ('S', "" | "0" | "1", _) => own.symbolic = argument != "0",
                ('C', "", _) => own.color = None,
                ('C', ..) if let Some(color) = color(argument) => own.color = Some(color),
                ('T', ..) if let Ok(level) = argument.parse::<usize>() => {
                    own.transparency = TRANSPARENCIES[level.min(2)];
                }
                _ => {
                    return Err(format!(
                        "{} is no attribute",
                        excerpt(&format!("{letter}{argument}"))
                    )
                    .into());
                }
            }
            rest = after[end..].trim_start();
        }
        Ok(())
    }

    fn texture(&self, text: &str) -> Result<Texture> {
        let values = self.values(&tokens(text)?.0, Signs::Separate)?;
        let form = "a texture is a name, two scales, two offsets, an angle and perhaps two vectors";
        let [Value::Text(name), rest @ ..] = &values[..] else { return Err(form.into()) };
        let (rest, axes) = match rest {
            [rest @ .., Value::Vector(x), Value::Vector(y)] => (rest, Some([*x, *y])),
            _ => (rest, None),
        };
        let fitted = Texture { axes, ..Texture::fitted(self.image_path(name)?.into()) };
        match rest.iter().map(Value::number).collect::<Option<Vec<_>>>().as_deref() {
            Some([]) => Ok(fitted),
            Some(&[width, height, x, y, angle]) => {
                let (repeats, offset) = (DVec2::new(width, height), DVec2::new(x, y));
                Ok(Texture { repeats, offset, rotation: angle.to_radians(), ..fitted })
            }
            _ => Err(form.into()),
        }
    }
}

/// Six hexadecimal digits.
fn color(text: &str) -> Option<Color> {
    let is_hexadecimal = text.len() == 6 && text.bytes().all(|digit| digit.is_ascii_hexdigit());
    let [_, color @ ..] =
        u32::from_str_radix(text, 16).ok().filter(|_| is_hexadecimal)?.to_be_bytes();
    Some(color)
}
