//! Attach points (ODB chapter 4).

use glam::DVec3;

use crate::Bounds;

/// What an attached article becomes to the one it is attached to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AttachMode {
    /// Its neighbour.
    #[default]
    Sibling,
    /// Its child.
    Child,
}

impl AttachMode {
    /// The name used in JSON and in Godot.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Sibling => "sibling",
            Self::Child => "child",
        }
    }
}

/// A place where another article can be attached.
#[derive(Clone, Debug, PartialEq)]
pub struct AttachPoint {
    /// Its symbolic name.
    pub name: String,
    /// Its position in the article's frame.
    pub position: DVec3,
    /// `R`, `L`, `B`, `F`, `T` or a manufacturer's own; empty for any.
    pub direction: String,
    /// The turn of the attached article about the y axis.
    pub rotation: f64,
    /// Child or sibling.
    pub mode: AttachMode,
    /// Whether it is one of the 18 standard points.
    pub standard: bool,
}

/// Which of an article's own points fit a point of another article (section 4.3).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Opposite {
    /// The other article's point.
    pub name: String,
    /// The direction that point must have; empty for any.
    pub direction: String,
    /// The own points that fit it.
    pub own_points: Vec<String>,
}

/// Which standard points an article has (section 4.4).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StandardPoints {
    /// Their names.
    pub names: Vec<&'static str>,
    /// Whether they are tried before the article's own points.
    pub first: bool,
}

impl StandardPoints {
    /// All 18, each named by its place along x, y and z.
    pub const NAMES: [&str; 18] = [
        "LBF", "CBF", "RBF", "LBC", "CBC", "RBC", "LBB", "CBB", "RBB", //
        "LTF", "CTF", "RTF", "LTC", "CTC", "RTC", "LTB", "CTB", "RTB",
    ];

    fn point(name: &str, Bounds { min, max }: Bounds) -> AttachPoint {
        let centre = (min + max) / 2.0;
        let (x, sideways) = match &name[..1] {
            "L" => (min.x, Some("L")),
            "R" => (max.x, Some("R")),
            _ => (centre.x, None),
        };
        let (y, upwards) = if &name[1..2] == "T" { (max.y, Some("T")) } else { (min.y, None) };
        let (z, forwards) = match &name[2..] {
            "B" => (min.z, Some("B")),
            "F" => (max.z, Some("F")),
            _ => (centre.z, None),
        };
        AttachPoint {
            name: name.to_owned(),
            position: DVec3::new(x, y, z),
            direction: sideways.or(forwards).or(upwards).unwrap_or_default().to_owned(),
            rotation: 0.0,
            mode: AttachMode::Sibling,
            standard: true,
        }
    }
}

impl Default for StandardPoints {
    fn default() -> Self {
        Self { names: Self::NAMES.to_vec(), first: false }
    }
}

/// All that one configuration says about attaching.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attachments {
    /// The article's own points, in table order.
    pub points: Vec<AttachPoint>,
    /// The points of other articles that it fits.
    pub opposites: Vec<Opposite>,
    /// Its standard points, which have no position until it is meshed.
    pub standard: StandardPoints,
}

impl Attachments {
    /// Own and standard points, in the order they are tried. An own point replaces the standard
    /// point of its name, and an article without bounds has no standard points.
    pub fn resolve(&self, bounds: Option<Bounds>) -> Vec<AttachPoint> {
        let own = self.points.iter().cloned();
        let standard = (self.standard.names.iter())
            .filter(|name| self.points.iter().all(|point| point.name != **name))
            .filter_map(|name| Some(StandardPoints::point(name, bounds?)));
        match self.standard.first {
            true => standard.chain(own).collect(),
            false => own.chain(standard).collect(),
        }
    }
}
