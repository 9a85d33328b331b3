//! The material libraries of OBJ files, put into the words of OFML's materials.

use std::collections::{BTreeMap, BTreeSet};

use ofml_package::{File, text};
use ofml_scene::{Code, Diagnostic, Location, excerpt};

use crate::context::Context;
use crate::flaws::Loss;
use crate::format::folder_of;
use crate::looks::Look;
use crate::words::{Line, lines, unquoted};

const MAX_LIBRARIES: usize = 100;

/// MTL's exponent goes up to 1000, and OFML's to 128.
const SHININESS_PER_EXPONENT: f64 = 0.128;

const COLORS: [(&str, &str); 3] = [("kd", "dif"), ("ks", "spe"), ("ke", "emission")];

const FRACTIONS: [(&str, &str); 5] = [
    ("pr", "roughness"),
    ("pm", "metallic"),
    ("ps", "sheen"),
    ("pc", "clearcoat"),
    ("pcr", "clearcoat_roughness"),
];

const IMAGES: [(&str, &str); 8] = [
    ("map_kd", "tex image"),
    ("map_ke", "emission image"),
    ("map_d", "opacity image"),
    ("map_pr", "roughness image"),
    ("map_pm", "metallic image"),
    ("norm", "bumps"),
    ("map_norm", "bumps"),
    ("map_kn", "bumps"),
];

/// The options of an image, and the most values that each takes. Any other word is its name.
const OPTIONS: [(&str, usize); 14] = [
    ("-blendu", 1),
    ("-blendv", 1),
    ("-bm", 1),
    ("-boost", 1),
    ("-cc", 1),
    ("-clamp", 1),
    ("-colorspace", 1),
    ("-imfchan", 1),
    ("-mm", 2),
    ("-o", 3),
    ("-s", 3),
    ("-t", 3),
    ("-texres", 1),
    ("-type", 1),
];

/// The materials of the libraries that one file names.
#[derive(Default)]
pub(crate) struct Libraries {
    definitions: BTreeMap<String, Definition>,
    /// The names that have been looked for. Some exporters repeat them for every object.
    named: BTreeSet<String>,
    /// The libraries that have been read, under whatever name.
    read: Vec<Location>,
}

/// One material. Its flaws wait until it is used, since a library may serve many files.
struct Definition {
    look: Look,
    /// `d`
    opacity: Option<f64>,
    /// `Tr`
    transparency: Option<f64>,
    /// `illum`
    illumination: Option<usize>,
    /// Where `Tf` tints the light that passes.
    filter: Option<Location>,
    is_luminous: bool,
    has_color_map: bool,
    faults: Vec<Diagnostic>,
    passed_over: Vec<(Location, String)>,
}

impl Libraries {
    /// The material of a name. Each is asked for once.
    pub fn look(&mut self, name: String, used_at: Location, context: &mut Context<'_>) -> Look {
        if let Some(definition) = self.definitions.remove(&name) {
            return definition.finish(context);
        }
        // Exporters name a default material also where they write no library.
        if !self.read.is_empty() {
            let message = format!("no library defines the material {}", excerpt(&name));
            context.flaws.add(used_at.warning(Code::MissingMaterial, message), Loss::Material);
        }
        Look::missing(name, used_at)
    }

    /// A `mtllib` line holds one name with spaces, or several names, each perhaps in quotes.
    pub fn read(&mut self, line: &Line<'_>, context: &mut Context<'_>) -> Result<(), Diagnostic> {
        let whole = line.words[1..].join(" ");
        let names = if context.has(&context.beside(unquoted(&whole))) {
            vec![unquoted(&whole)]
        } else {
            split_names(&whole)
        };
        for name in names {
            let name = context.beside(name);
            if !self.named.insert(name.clone()) {
                continue;
            } else if self.named.len() > MAX_LIBRARIES {
                let message = format!("the file names over {MAX_LIBRARIES} material libraries");
                return Err(line.location().error(Code::Limit, message));
            }
            // Exporters write folders of the author's machine, or a name that is not the file's.
            let without_folder = context.beside(&name[folder_of(&name).len()..]);
            let twin = format!("{}.mtl", context.stem);
            let mut candidates = [&name, &without_folder, &twin].into_iter();
            match candidates.find_map(|path| Some((path, context.read(path)?))) {
                Some((path, file)) => self.add(&file, folder_of(path)),
                None => {
                    let message = format!("the material library {} is missing", excerpt(&name));
                    context
                        .diagnostics
                        .push(line.location().warning(Code::MissingMaterial, message));
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, file: &File, folder: &str) {
        if self.read.contains(&file.location) {
            return;
        }
        self.read.push(file.location.clone());
        let text = text::decode_numeric(&file.bytes);
        let mut current = None;
        for line in lines(&text, &file.location) {
            if line.words[0].eq_ignore_ascii_case("newmtl") {
                let start = Definition::new(Look::new(line.name(1), line.location()));
                current = Some(self.definitions.entry(line.name(1)).or_insert(start));
            } else if let Some(definition) = &mut current
                && let Err(fault) = definition.apply(&line, folder)
            {
                definition.faults.push(fault);
            }
        }
    }
}

/// The names in quotes, and the words outside them.
fn split_names(text: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for (index, piece) in text.split('"').enumerate() {
        if index % 2 == 1 {
            names.push(piece);
        } else {
            names.extend(piece.split_whitespace());
        }
    }
    names
}

impl Definition {
    fn new(look: Look) -> Self {
        Self {
            look,
            opacity: None,
            transparency: None,
            illumination: None,
            filter: None,
            is_luminous: false,
            has_color_map: false,
            faults: Vec::new(),
            passed_over: Vec::new(),
        }
    }

    fn state(&mut self, line: &Line<'_>, statement: String) {
        self.look.statements.push((line.location(), statement));
    }

    fn apply(&mut self, line: &Line<'_>, folder: &str) -> Result<(), Diagnostic> {
        let key = line.words[0].to_lowercase();
        let find = |table: &[(&str, &'static str)]| {
            table.iter().find(|(from, _)| *from == key).map(|(_, to)| *to)
        };
        let fraction = |at: usize| line.number(at).map(|number| number.clamp(0.0, 1.0));
        let color = || match line.words.len() {
            2 => fraction(1).map(|grey| [grey; 3]),
            _ => Ok([fraction(1)?, fraction(2)?, fraction(3)?]),
        };
        match &*key {
            _ if let Some(word) = find(&COLORS) => {
                let [red, green, blue] = color()?;
                self.is_luminous |= key == "ke" && red + green + blue > 0.0;
                self.state(line, format!("{word} {red} {green} {blue}"));
            }
            _ if let Some(word) = find(&FRACTIONS) => {
                self.state(line, format!("{word} {}", fraction(1)?));
            }
            _ if let Some(word) = find(&IMAGES) => {
                let statement = self.image(word, line, folder)?;
                self.is_luminous |= key == "map_ke";
                self.state(line, statement);
            }
            "bump" | "map_bump" => {
                self.look.relief = Some((line.location(), self.image("bumps", line, folder)?));
            }
            // `-halo` may stand before the number.
            "d" => self.opacity = Some(fraction(line.words.len().max(2) - 1)?),
            "tr" => self.transparency = Some(fraction(1)?),
            "tf" => self.filter = (color()? != [1.0; 3]).then(|| line.location()),
            "illum" => self.illumination = Some(line.number(1)? as usize),
            "ns" => {
                let exponent = line.number(1)?.clamp(0.0, 1000.0);
                self.state(line, format!("shi {}", exponent * SHININESS_PER_EXPONENT));
            }
            "ni" => self.state(line, format!("refraction {}", line.number(1)?.clamp(1.0, 10.0))),
            // The engine's lighting takes the place of the ambient colour.
            "ka" => {}
            "aniso" | "anisor" if line.number(1) == Ok(0.0) => {}
            _ => self.passed_over.push((line.location(), excerpt(line.words[0]))),
        }
        Ok(())
    }

    /// Applies the options of an image, and gives the statement that names its file.
    fn image(&mut self, word: &str, line: &Line<'_>, folder: &str) -> Result<String, Diagnostic> {
        let mut words = &line.words[1..];
        let mut name = Vec::new();
        let mut scale = [1.0; 2];
        let mut offset = [0.0; 2];
        while let [first, rest @ ..] = words {
            words = rest;
            let Some((option, most)) = OPTIONS.iter().find(|(option, _)| option == first) else {
                name.push(*first);
                continue;
            };
            let numbers: Vec<f64> =
                rest.iter().take(*most).map_while(|word| text::number(word).ok()).collect();
            let pair = |default: f64| [0, 1].map(|at| numbers.get(at).copied().unwrap_or(default));
            let is_on = rest.first().is_some_and(|value| matches!(*value, "on" | "1"));
            match *option {
                "-s" if !pair(1.0).contains(&0.0) => scale = pair(1.0),
                "-o" => offset = pair(0.0),
                // All images of a material repeat, or none.
                "-clamp" if is_on => self.state(line, "once 0".to_owned()),
                "-clamp" | "-blendu" | "-blendv" => {}
                "-bm" if numbers == [1.0] => {}
                _ => self.passed_over.push((line.location(), format!("the option `{option}`"))),
            }
            words = rest.get(numbers.len().max(1)..).unwrap_or_default();
        }
        if name.is_empty() {
            return Err(line.error("no image is named"));
        }
        // OBJ scales before it offsets, and OFML after.
        let [u, v] = scale;
        let placement = format!("offset {} {}", offset[0] / u, offset[1] / v);
        self.has_color_map |= word == "tex image";
        match word {
            "tex image" | "bumps" => {
                let prefix = if word == "bumps" { "n" } else { "" };
                self.state(line, format!("{prefix}scale {u} {v}"));
                self.state(line, format!("{prefix}{placement}"));
            }
            // The other images lie like that of the base colour, if there is one.
            _ if self.has_color_map => {}
            _ => {
                self.state(line, format!("scale {u} {v}"));
                self.state(line, placement);
            }
        }
        Ok(format!("{word} any {folder}{}", unquoted(&name.join(" "))))
    }

    fn finish(mut self, context: &mut Context<'_>) -> Look {
        self.faults.into_iter().for_each(|fault| context.flaws.add(fault, Loss::Parameter));
        self.passed_over.iter().for_each(|(place, what)| context.flaws.pass_over(place, what));
        // Exporters that write `d` or `Tr` repeat it as the filter.
        if let (Some(place), None) = (&self.filter, self.opacity.or(self.transparency)) {
            context.flaws.pass_over(place, "`Tf`");
        }
        // `d` wins. Some exporters write `Tr 1` for opaque, and none means to hide a face by it.
        let by_tr = self.transparency.filter(|transparency| *transparency < 1.0);
        let transparency = self.opacity.map(|opacity| 1.0 - opacity).or(by_tr).unwrap_or(0.0);
        let mut statements = vec![format!("tra {transparency}")];
        match self.illumination {
            Some(0 | 1) => statements.push("spe 0 0 0".to_owned()),
            Some(3 | 5 | 8) => statements.push("reflection 1".to_owned()),
            // Maya writes 4 for every material.
            Some(4 | 6 | 7 | 9) if transparency > 0.0 && !self.is_luminous => {
                statements.push("type glass".to_owned());
            }
            _ => {}
        }
        let location = &self.look.location;
        self.look.statements.extend(statements.into_iter().map(|text| (location.clone(), text)));
        self.look
    }
}
