//! The command line. The comments here are the text of `--help`.

mod drawing;
mod quote;

use std::env;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use ofml_catalog::{Date, LayerChoice, Resolution, Structure, Terms, UpAxis};
use ofml_package::text;
use ofml_scene::Value;

pub use self::drawing::{Draw, Sheet};
pub use self::quote::Quote;

const EXIT_STATUS: &str =
    "Exit status: 0 done, perhaps with warnings; 1 the data has errors; 2 wrong usage.";

/// Lists, inspects, checks, exports and draws OFML furniture data.
#[derive(Parser)]
#[command(name = "ofml", version, after_help = EXIT_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Treat warnings as errors
    #[arg(long, global = true)]
    pub strict: bool,
    /// The number of threads; 0 is one for each core
    #[arg(long, global = true, default_value_t = 0, value_name = "N")]
    pub threads: u8,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the article numbers, the metatypes, the classes, and the ODB names with their parameters
    List(List),
    /// Show the parts, sizes, attach points, options and price of one configuration
    Inspect(Inspect),
    /// Build everything, and sum up what is wrong or missing and what to do about it
    Check(Check),
    /// Print a CSV or EBase table as CSV, or list the tables of an EBase file
    Table(Table),
    /// Write binary glTF with materials, textures, layers and attach points
    Export(Export),
    /// Write the floor plan of an article or a planning, as SVG or DXF
    Plan(Sheet),
    /// Write a drawing with hidden lines, sections and dimensions, as SVG or DXF
    Draw(Draw),
    /// Write a quotation for a plan file, with pictures and the floor plan, as HTML
    Quote(Quote),
    /// Run a file of OFML code, and print its messages
    Run(Run),
    /// Print the script that completes this command in a shell
    Completions(Completions),
}

#[derive(Args)]
pub struct Data {
    /// A data root, a package's folder, or a .gcad, .gcaz, .3ds, .geo, .off or .obj file
    #[arg(value_name = "DATA")]
    pub path: PathBuf,
    /// The axis that points up in 3DS files
    #[arg(long = "3ds-up", value_enum, default_value = "z", value_name = "AXIS")]
    pub three_ds_up: Axis,
    /// Where indexes and meshes are kept between runs; by default in the user's cache folder
    #[arg(long, value_name = "FOLDER", overrides_with = "no_cache")]
    cache: Option<PathBuf>,
    /// Keep nothing between runs, and use nothing that was kept
    #[arg(long, overrides_with = "cache")]
    no_cache: bool,
}

impl Data {
    pub fn cache_folder(&self) -> Option<PathBuf> {
        let usual = || Some(user_cache_folder()?.join("ofml"));
        self.cache.clone().or_else(usual).filter(|_| !self.no_cache)
    }
}

/// `XDG_CACHE_HOME` counts on every system, so that one setting can move the cache.
fn user_cache_folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    variable("XDG_CACHE_HOME").or_else(|| match env::consts::OS {
        "windows" => variable("LOCALAPPDATA"),
        "macos" => Some(variable("HOME")?.join("Library/Caches")),
        _ => Some(variable("HOME")?.join(".cache")),
    })
}

#[derive(Args)]
pub struct Overview {
    #[command(flatten)]
    pub data: Data,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub overview: Overview,
    /// Print every diagnostic, and not only the first few of each cause
    #[arg(short, long)]
    pub verbose: bool,
}

#[derive(Args)]
pub struct List {
    #[command(flatten)]
    pub overview: Overview,
    /// The language of the articles' texts
    #[arg(long, default_value = "en")]
    pub language: String,
    /// List only the articles of this sales region
    #[arg(long)]
    pub region: Option<String>,
}

#[derive(Args, Clone)]
pub struct Configuration {
    /// An ODB name, a class, an article number or a metatype; it needs its ::manufacturer::series:: only where ambiguous
    pub name: Option<String>,
    /// Set a parameter or property to a number, a @symbol or a string; '"25"' forces a string
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = setting)]
    pub settings: Vec<(String, Value)>,
    /// How finely curves are divided, from 0 to 1
    #[arg(long, value_name = "R", default_value = "0.5", value_parser = resolution)]
    pub resolution: Resolution,
    /// The language of an article's labels and messages, and of its text layers
    #[arg(long, default_value = "en")]
    pub language: String,
    /// Show a layer that is hidden: a name, a pattern with * and ?, or a kind such as @acoustics
    #[arg(long, value_name = "LAYER", value_parser = layer)]
    pub show_layer: Vec<String>,
    /// Hide a layer, named as for --show-layer; of two that match, the more exact one wins
    #[arg(long, value_name = "LAYER", value_parser = layer)]
    pub hide_layer: Vec<String>,
    /// Give an article the options of this variant code, before any --set
    #[arg(long, allow_hyphen_values = true, requires = "name")]
    pub code: Option<String>,
    /// The day whose prices and options count, such as 2026-01-31; today by default
    #[arg(long)]
    pub date: Option<Date>,
    /// The preferred currency, such as EUR
    #[arg(long)]
    pub currency: Option<String>,
    /// The preferred sales region, such as DE
    #[arg(long)]
    pub region: Option<String>,
}

impl Configuration {
    pub fn layers(&self) -> LayerChoice {
        let hidden = self.hide_layer.iter().map(|key| (key.clone(), false));
        let shown = self.show_layer.iter().map(|key| (key.clone(), true));
        LayerChoice { language: self.language.clone(), rules: hidden.chain(shown).collect() }
    }

    pub fn terms(&self) -> Terms {
        Terms { date: self.date, currency: self.currency.clone(), region: self.region.clone() }
    }
}

#[derive(Args)]
pub struct Inspect {
    #[command(flatten)]
    pub data: Data,
    #[command(flatten)]
    pub configuration: Configuration,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Table {
    /// A .csv or .ebase file
    pub file: PathBuf,
    /// The table's name
    pub table: Option<String>,
    /// Start with the names of the columns
    #[arg(long)]
    pub header: bool,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub data: Data,
    #[command(flatten)]
    pub configuration: Configuration,
    /// The .glb or .usdz file, or with --all or --each the folder
    #[arg(short, long, value_name = "PATH")]
    pub output: PathBuf,
    /// Export every ODB name, class, article number and metatype, each to MANUFACTURER_SERIES_NAME.glb
    #[arg(long, conflicts_with = "name")]
    pub all: bool,
    /// Export all that stands in this plan file, in place of NAME
    #[arg(long, value_name = "FILE", conflicts_with_all = ["name", "settings", "all"])]
    pub plan: Option<PathBuf>,
    /// Put every value of an option that changes only materials into the GLB, as material variants
    #[arg(long, value_name = "KEY", conflicts_with_all = ["all", "plan"])]
    pub variants: Option<String>,
    /// Export each value of an option to NAME_VALUE.glb
    #[arg(long, value_name = "KEY", conflicts_with_all = ["all", "plan", "variants"])]
    pub each: Option<String>,
    /// The format of the files that --all and --each write
    #[arg(long, value_enum, default_value = "glb")]
    pub format: SceneFormat,
    /// What the file has a node for
    #[arg(long, value_enum, default_value = "merged")]
    pub structure: Nodes,
}

#[derive(Args)]
pub struct Run {
    /// A .cls file
    pub file: PathBuf,
}

#[derive(Args)]
pub struct Completions {
    /// The shell that is to read it
    pub shell: Shell,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Axis {
    Y,
    Z,
}

impl From<Axis> for UpAxis {
    fn from(axis: Axis) -> Self {
        match axis {
            Axis::Y => Self::Y,
            Axis::Z => Self::Z,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SceneFormat {
    Glb,
    Usdz,
}

impl From<SceneFormat> for ofml_export::Format {
    fn from(format: SceneFormat) -> Self {
        match format {
            SceneFormat::Glb => Self::Glb,
            SceneFormat::Usdz => Self::Usdz,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Nodes {
    /// Each layer
    Merged,
    /// Each part
    Parts,
}

impl From<Nodes> for Structure {
    fn from(nodes: Nodes) -> Self {
        match nodes {
            Nodes::Merged => Self::Merged,
            Nodes::Parts => Self::Parts,
        }
    }
}

fn setting(text: &str) -> Result<(String, Value), String> {
    let pair = text.split_once('=').filter(|(key, _)| !key.is_empty());
    let (key, value) = pair.ok_or("expected KEY=VALUE, such as WIDTH=1.6")?;
    let quoted = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let value = match (text::number(value), value.strip_prefix('@')) {
        (Ok(number), _) => Value::Number(number),
        (_, Some(symbol)) => Value::Symbol(symbol.into()),
        _ => quoted.unwrap_or(value).into(),
    };
    Ok((key.to_owned(), value))
}

fn layer(text: &str) -> Result<String, String> {
    match text.strip_prefix('@').map(ofml_scene::LayerKind::named) {
        Some(None) => {
            Err("this is no standard kind of layer, such as @d3front or @acoustics".into())
        }
        _ => Ok(text.to_owned()),
    }
}

fn resolution(text: &str) -> Result<Resolution, String> {
    match text::number(text)? {
        value @ 0.0..=1.0 => Ok(Resolution::new(value)),
        _ => Err("expected a number from 0 to 1".into()),
    }
}
