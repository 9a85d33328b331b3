//! EGM symbols, as text and binary (OFML 2.0 appendix C).
//!
//! Both forms are a series of records with the same fields, so each has a reader of records and
//! one painter serves both.

mod binary;
mod painter;
mod points;
mod text;

use ofml_package::File;
use ofml_scene::limits::MAX_MAGNITUDE;
use ofml_scene::{Code, Diagnostic, Diagnostics, Mark, Severity};

use self::painter::Painter;

/// The type class of graphic 2D objects.
const GRAPHICS: u32 = 2;

/// How many faulty records of one file are reported.
const MAX_FAULTS: usize = 20;

/// What is wrong with a record.
type Result<T> = std::result::Result<T, String>;

/// The object types of [`GRAPHICS`], with their numbers and their names in text.
macro_rules! kinds {
    ($($variant:ident = $number:literal $name:literal,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        enum Kind {
            $($variant,)*
        }

        const KINDS: &[(Kind, u32, &str)] = &[$((Kind::$variant, $number, $name),)*];
    };
}

kinds! {
    Compound = 1 "compound",
    Lines = 256 "lines",
    Polyline = 257 "polyline",
    Points = 258 "points",
    Circle = 259 "circle",
    Arc = 260 "arc",
    Ellipse = 261 "ellipse",
    Text = 262 "text",
    Polygon = 263 "cvx_polygon",
    Push = 512 "push_attr",
    Pop = 513 "pop_attr",
    Reset = 514 "init_attr",
    Color = 515 "color",
    LineWidth = 516 "line_width",
    LineStyle = 517 "line_style",
    PointSize = 518 "point_size",
    FontHeight = 519 "font_height",
    FontAspect = 520 "font_aspect_ratio",
    FontAlignment = 521 "font_alignment",
    PointStyle = 522 "point_style",
    Layer = 523 "layer",
}

impl Kind {
    fn numbered(number: u32) -> Option<Self> {
        KINDS.iter().find(|own| own.1 == number).map(|own| own.0)
    }
}

/// Whether a record opens or closes a compound type (section C.2.3).
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Begin,
    End,
}

/// The start of a record.
struct Head {
    bracket: Option<Bracket>,
    is_graphic: bool,
    /// `None` for all that is not known.
    kind: Option<Kind>,
    flags: u8,
}

/// The rest of a record, field by field.
trait Fields {
    fn float(&mut self) -> Result<f64>;
    fn word(&mut self) -> Result<u16>;
    fn double_word(&mut self) -> Result<u32>;
    /// A string or a symbol.
    fn string(&mut self) -> Result<String>;
    /// Fails if fields are left, which means that the others were not read as they were meant.
    fn finish(&mut self) -> Result<()>;

    /// A float that is finite and not huge.
    fn number(&mut self) -> Result<f64> {
        match self.float()? {
            number if number.abs() <= MAX_MAGNITUDE => Ok(number),
            number => Err(format!("{number:e} is beyond ±{MAX_MAGNITUDE}")),
        }
    }
}

/// Reports problems at the record that is being read.
struct Reporter<'a> {
    diagnostics: &'a mut Diagnostics,
    count: usize,
}

impl Reporter<'_> {
    fn report(&mut self, problem: impl FnOnce() -> Diagnostic) {
        self.count += 1;
        if self.count <= MAX_FAULTS {
            self.diagnostics.push(problem());
        }
    }

    /// Paints one record. `fault` puts a message at its place.
    fn paint(
        &mut self,
        painter: &mut Painter,
        record: Result<(Head, &mut dyn Fields)>,
        fault: impl Fn(&str) -> Diagnostic,
    ) {
        match record.and_then(|(head, fields)| painter.record(&head, fields)) {
            Ok(true) => {}
            Ok(false) => self.report(|| Diagnostic {
                severity: Severity::Warning,
                code: Code::Unsupported,
                ..fault("this kind of graphic object is not known, and is skipped")
            }),
            Err(message) => self.report(|| fault(&message)),
        }
    }
}

/// The marks of a file. A faulty record costs only itself.
pub(crate) fn read(file: &File, diagnostics: &mut Diagnostics) -> Vec<Mark> {
    let (mut painter, mut reporter) = (Painter::default(), Reporter { diagnostics, count: 0 });
    let read = if file.bytes.starts_with(binary::MAGIC) { binary::read } else { text::read };
    let outcome = read(file, &mut painter, &mut reporter);
    let unreported = reporter.count.saturating_sub(MAX_FAULTS);
    if unreported > 0 {
        let message = format!("{unreported} more records are faulty or unknown");
        diagnostics.push(file.location.warning(Code::BadSymbol, message));
    }
    if diagnostics.take(outcome).is_some() && painter.is_open() {
        diagnostics.push(file.location.error(Code::BadSymbol, "the file ends inside a compound"));
    }
    painter.marks
}

fn check_version(major: u32) -> Result<()> {
    if major == 1 { Ok(()) } else { Err(format!("it has version {major}; only 1 is read")) }
}
