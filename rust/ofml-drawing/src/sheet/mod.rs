//! Paper, scales, and what a sheet holds beside the model's lines.

mod dimensions;
mod frame;
mod layout;

use std::fmt;
use std::str::FromStr;

use glam::{DVec2, Vec3};
use ofml_scene::{Figure, Mark, Pattern, Pen, Text, excerpt};

pub(crate) use self::dimensions::overall_dimensions;
pub(crate) use self::frame::frame;
pub(crate) use self::layout::Layout;

/// The millimetres of a pen's point.
pub(crate) const POINT: f64 = 25.4 / 72.0;

/// For visible edges: 0.35 mm.
pub(crate) const THICK: Pen =
    Pen { color: Vec3::ZERO, width: 0.35 / POINT, pattern: Pattern::Solid, dash: 1.5 / POINT };

/// For all other lines: 0.18 mm.
pub(crate) const THIN: Pen = Pen { width: 0.18 / POINT, ..THICK };

/// A length on paper, divided by the true one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale(f64);

impl Scale {
    /// The usual scale of a furnishing plan, 1:50.
    pub const PLAN: Self = Self(0.02);

    /// `None` unless it lies between 1:1,000,000 and 1,000:1.
    pub fn new(ratio: f64) -> Option<Self> {
        (1e-6..=1e3).contains(&ratio).then_some(Self(ratio))
    }

    /// As a number: 0.1 for 1:10.
    pub fn get(self) -> f64 {
        self.0
    }

    /// The metres of the model that these millimetres of paper stand for.
    pub fn metres(self, millimetres: f64) -> f64 {
        millimetres / 1e3 / self.0
    }

    /// The largest scale of the series 1, 2, 5, 10 that `fits`, from 50:1 down; else the smallest.
    pub(crate) fn largest(fits: impl Fn(Self) -> bool) -> Self {
        let decades = (-6..=1).rev().map(|power| 10f64.powi(power));
        let mut series = decades.flat_map(|decade| [5.0, 2.0, 1.0].map(|step| Self(step * decade)));
        series.find(|scale| fits(*scale)).unwrap_or(Self(1e-6))
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded = |number: f64| (number * 1e3).round() / 1e3;
        write!(f, "{}:{}", rounded(self.0.max(1.0)), rounded(self.0.recip().max(1.0)))
    }
}

/// Reads `1:20` or `2:1`.
impl FromStr for Scale {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |word: &str| word.trim().parse::<f64>().ok().filter(|number| *number > 0.0);
        let scale = text.split_once(':').and_then(|(on, of)| Self::new(number(on)? / number(of)?));
        scale.ok_or_else(|| format!("{} is not a scale from 1:1000000 to 1000:1", excerpt(text)))
    }
}

/// A sheet of the DIN A series.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Paper {
    number: usize,
    is_portrait: bool,
}

impl Paper {
    /// A3, landscape.
    pub const A3: Self = Self { number: 3, is_portrait: false };

    /// Its width and height in millimetres.
    pub fn size(self) -> DVec2 {
        const SIDES: [f64; 6] = [1189.0, 841.0, 594.0, 420.0, 297.0, 210.0];
        let (long, short) = (SIDES[self.number], SIDES[self.number + 1]);
        if self.is_portrait { DVec2::new(short, long) } else { DVec2::new(long, short) }
    }
}

impl fmt::Display for Paper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "A{}", self.number)
    }
}

/// Reads `A0` to `A4`, which are landscape unless `-portrait` follows.
impl FromStr for Paper {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.to_lowercase();
        let upright = name.strip_suffix("-portrait");
        let number = (0..=4).find(|number| upright.unwrap_or(&name) == format!("a{number}"));
        number.map(|number| Self { number, is_portrait: upright.is_some() }).ok_or_else(|| {
            format!("{} is not a sheet from A0 to A4, such as A3 or A4-portrait", excerpt(text))
        })
    }
}

/// A mark that belongs to the sheet and not to the model.
fn on_sheet(figure: Figure, pen: Pen) -> Mark {
    Mark { layer: Some("SHEET".into()), ..Mark::new(figure, pen) }
}

pub(crate) fn lettering(text: &str, position: DVec2, height: f64, alignment: f64) -> Mark {
    on_sheet(Figure::Text(Text::new(text, position, height, alignment)), THIN)
}
