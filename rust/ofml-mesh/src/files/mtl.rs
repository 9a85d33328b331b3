//! The material libraries of OBJ files, put into the words of OFML's materials.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use ofml_material::Statement;
use ofml_package::{File, text};
use ofml_scene::{Code, Diagnostic, Location, Material, excerpt};

use super::words::{Line, lines};
use super::{Context, folder_of};

const MAX_LIBRARIES: usize = 100;

const COLORS: [(&str, &str); 3] = [("kd", "dif"), ("ks", "spe"), ("ke", "emission")];

const FRACTIONS: [(&str, &str); 6] = [
    ("tr", "tra"),
    ("pr", "roughness"),
    ("pm", "metallic"),
    ("ps", "sheen"),
    ("pc", "clearcoat"),
    ("pcr", "clearcoat_roughness"),
];

/// `map_bump` is left out: it is a height map, which OFML has no place for.
const IMAGES: [(&str, &str); 6] = [
    ("map_kd", "tex image"),
    ("map_ke", "emission image"),
    ("map_d", "opacity image"),
    ("map_pr", "roughness image"),
    ("map_pm", "metallic image"),
    ("norm", "bumps"),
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
pub(super) struct Definitions {
    statements: BTreeMap<String, (Location, Vec<Statement>)>,
    /// The names that have been looked for. Some exporters repeat them for every object.
    named: BTreeSet<String>,
    /// The libraries that have been read, under whatever name.
    read: Vec<Location>,
}

impl Definitions {
    pub fn material(
        &self,
        name: &str,
        used_at: &Location,
        context: &mut Context<'_>,
    ) -> Arc<Material> {
        if let Some((location, statements)) = self.statements.get(name) {
            return context.material(name, location, statements);
        }
        // Exporters name a default material also where they write no library.
        if !self.read.is_empty() {
            let message = format!("no library defines the material {}", excerpt(name));
            context.diagnostics.push(used_at.warning(Code::MissingMaterial, message));
        }
        context.material(name, used_at, &[(used_at.clone(), "dif 0.7 0.7 0.7".into())])
    }

    /// A `mtllib` line holds one name with spaces, or several names.
    pub fn read_libraries(
        &mut self,
        line: &Line<'_>,
        context: &mut Context<'_>,
    ) -> Result<(), Diagnostic> {
        let whole = context.beside(&line.rest(1));
        let names = match context.package.contains(&whole) {
            true => vec![whole],
            false => line.words[1..].iter().map(|name| context.beside(name)).collect(),
        };
        for name in names {
            if !self.named.insert(name.clone()) {
                continue;
            } else if self.named.len() > MAX_LIBRARIES {
                let message = format!("the file names over {MAX_LIBRARIES} material libraries");
                return Err(line.location().error(Code::Limit, message));
            }
            // Exporters sometimes write a name that is not the file's; then its twin is meant.
            let twin = format!("{}.mtl", context.stem);
            let Some(file) = context.read(&name).or_else(|| context.read(&twin)) else {
                let message = format!("the material library {} is missing", excerpt(&name));
                context.diagnostics.push(line.location().warning(Code::MissingMaterial, message));
                continue;
            };
            self.add(&file, folder_of(&name), context);
        }
        Ok(())
    }

    fn add(&mut self, file: &File, folder: &str, context: &mut Context<'_>) {
        if self.read.contains(&file.location) {
            return;
        }
        self.read.push(file.location.clone());
        let text = text::decode_numeric(&file.bytes);
        let mut current = None;
        for line in lines(&text, &file.location) {
            if line.words[0] == "newmtl" {
                let start = (line.location(), vec![(line.location(), "import".into())]);
                current = Some(self.statements.entry(line.rest(1)).or_insert(start));
            } else if let Some((_, statements)) = &mut current {
                let translated = context.diagnostics.take(translate(&line, folder));
                statements
                    .extend(translated.into_iter().flatten().map(|text| (line.location(), text)));
            }
        }
    }
}

fn translate(line: &Line<'_>, folder: &str) -> Result<Vec<String>, Diagnostic> {
    let key = line.words[0].to_lowercase();
    let find = |table: &[(&str, &'static str)]| {
        table.iter().find(|(own, _)| *own == key).map(|(_, to)| *to)
    };
    let fraction = |at: usize| line.number(at).map(|number| number.clamp(0.0, 1.0));
    if let Some(word) = find(&IMAGES) {
        return Ok(image(word, &line.words[1..], folder));
    }
    Ok(vec![match (&*key, find(&COLORS), find(&FRACTIONS)) {
        (_, Some(word), _) if line.words.len() == 2 => format!("{word} {0} {0} {0}", fraction(1)?),
        (_, Some(word), _) => format!("{word} {} {} {}", fraction(1)?, fraction(2)?, fraction(3)?),
        (_, _, Some(word)) => format!("{word} {}", fraction(1)?),
        ("d", ..) => format!("tra {}", 1.0 - fraction(line.words.len() - 1)?),
        ("ns", ..) => format!("shi {}", line.number(1)?.max(0.0)),
        ("ni", ..) => format!("refraction {}", line.number(1)?.max(1.0)),
        _ => return Ok(Vec::new()),
    }])
}

/// Takes the file's name from among the options, and the base colour's place from `-s` and `-o`.
fn image(word: &str, mut words: &[&str], folder: &str) -> Vec<String> {
    let (mut name, mut scale, mut offset) = (Vec::new(), None, None);
    while let [first, rest @ ..] = words {
        words = rest;
        let Some((_, most)) = OPTIONS.iter().find(|(option, _)| option == first) else {
            name.push(*first);
            continue;
        };
        let numbers: Vec<f64> =
            rest.iter().take(*most).map_while(|word| text::number(word).ok()).collect();
        let pair = |default: f64| [0, 1].map(|at| numbers.get(at).copied().unwrap_or(default));
        match *first {
            "-s" => scale = Some(pair(1.0)).filter(|scale| !scale.contains(&0.0)),
            "-o" => offset = Some(pair(0.0)),
            _ => {}
        }
        words = rest.get(numbers.len().max(1)..).unwrap_or_default();
    }
    let mut statements = vec![format!("{word} any {folder}{}", name.join(" "))];
    if word == "tex image" {
        // OBJ scales before it offsets, and OFML after.
        let ([u, v], [du, dv]) = (scale.unwrap_or([1.0; 2]), offset.unwrap_or_default());
        statements.extend([format!("scale {u} {v}"), format!("offset {} {}", du / u, dv / v)]);
    }
    statements
}
