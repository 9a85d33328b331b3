//! The arguments of `plan` and `draw`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use glam::DVec3;
use ofml_catalog::{Contours, Explosion, HiddenLines, Paper, Projection, Scale, Section, View};
use ofml_package::text;

use super::{Configuration, Data};

#[derive(Args)]
pub struct Sheet {
    #[command(flatten)]
    pub data: Data,
    #[command(flatten)]
    pub configuration: Configuration,
    /// Show the whole planning of this plan file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["name", "settings"])]
    pub plan: Option<PathBuf>,
    /// The .svg or .dxf file
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Such as 1:20; by default the largest that fits the sheet
    #[arg(long)]
    pub scale: Option<Scale>,
    /// Add the frame and title block of a sheet from A0 to A4, such as A3 or A4-portrait
    #[arg(long = "sheet", value_name = "SIZE")]
    pub paper: Option<Paper>,
    /// The name in the title block
    #[arg(long)]
    pub title: Option<String>,
    /// Write the overall dimensions beside the plan or each view
    #[arg(long)]
    pub dimensions: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Draw {
    #[command(flatten)]
    pub sheet: Sheet,
    /// front, back, left, right, top, bottom, iso, or X,Y,Z towards the eye; repeat it for more views
    #[arg(long = "view", value_name = "VIEW", allow_hyphen_values = true)]
    pub views: Vec<View>,
    /// parallel, cabinet, cavalier, or central=METRES from the model's middle to the eye
    #[arg(long, default_value = "parallel", value_parser = projection)]
    pub projection: Projection,
    /// What becomes of hidden lines
    #[arg(long, value_enum, default_value = "dashed")]
    pub hidden: Hidden,
    /// Cut away the side of this plane that is towards the eye; repeat it for more planes
    #[arg(long = "section", value_name = "x|y|z=METRES", value_parser = section)]
    pub sections: Vec<Section>,
    /// Add contour lines at this distance along an axis
    #[arg(long, value_name = "x|y|z=METRES", value_parser = contours)]
    pub contours: Option<Contours>,
    /// Move each part outwards by this many times its distance from the middle
    #[arg(long, value_name = "FACTOR", default_value = "0", value_parser = explosion)]
    pub explode: Explosion,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Hidden {
    /// They are thin and dashed
    Dashed,
    /// They are left out
    Omitted,
    /// They look like visible ones
    Drawn,
}

impl From<Hidden> for HiddenLines {
    fn from(hidden: Hidden) -> Self {
        match hidden {
            Hidden::Dashed => Self::Dashed,
            Hidden::Omitted => Self::Omitted,
            Hidden::Drawn => Self::Drawn,
        }
    }
}

fn projection(text: &str) -> Result<Projection, String> {
    match (text, text.strip_prefix("central=")) {
        ("parallel", _) => Ok(Projection::Parallel),
        ("cabinet", _) => Ok(Projection::cabinet()),
        ("cavalier", _) => Ok(Projection::cavalier()),
        (_, Some(distance)) => text::number(distance).map(Projection::Central),
        _ => Err("expected parallel, cabinet, cavalier or central=METRES".into()),
    }
}

fn along_axis(text: &str) -> Result<(DVec3, f64), String> {
    let (axis, metres) = text.split_once('=').unwrap_or_default();
    let axis = ["x", "y", "z"].iter().position(|own| own.eq_ignore_ascii_case(axis));
    let axis = axis.ok_or("expected x, y or z and a length, such as y=0.5")?;
    Ok((DVec3::AXES[axis], text::number(metres)?))
}

fn section(text: &str) -> Result<Section, String> {
    let (normal, distance) = along_axis(text)?;
    Section::new(normal, distance).ok_or_else(|| "this is no plane".into())
}

fn contours(text: &str) -> Result<Contours, String> {
    along_axis(text).map(|(normal, step)| Contours { normal, step })
}

fn explosion(text: &str) -> Result<Explosion, String> {
    match text::number(text)? {
        factor @ 0.0..=Explosion::MAX => Ok(Explosion::new(factor)),
        _ => Err(format!("expected a number from 0 to {}", Explosion::MAX)),
    }
}
