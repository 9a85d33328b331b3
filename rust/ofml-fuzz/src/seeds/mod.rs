//! Valid inputs: those written in `seeds/`, and those made from the checkout's samples and tests.

pub mod binary;

use std::fs;
use std::path::{Path, PathBuf};

use crate::input::further;

/// An input's name, and the input.
pub type Seed = (String, Vec<u8>);

const OFFICE: &str = "godot_project/catalog/demo/office/1";
const LOOKS: &str = "tests/fixtures/test/looks/1";

fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn read(path: &str) -> Vec<u8> {
    fs::read(checkout().join(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// The files below a folder of the checkout whose names end like this, sorted by their paths in it.
fn below(folder: &str, ending: &str) -> Vec<Seed> {
    let entries = fs::read_dir(checkout().join(folder));
    let mut found = Vec::new();
    for entry in entries.unwrap_or_else(|error| panic!("{folder}: {error}")).flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let path = format!("{folder}/{name}");
        if entry.path().is_dir() {
            let inner = below(&path, ending).into_iter();
            found.extend(inner.map(|(own, bytes)| (format!("{name}/{own}"), bytes)));
        } else if name.ends_with(ending) {
            found.push((name, read(&path)));
        }
    }
    found.sort();
    found
}

fn of_target(folder: &str, target: &str) -> Vec<Seed> {
    let (all, own) = (below(&format!("rust/ofml-fuzz/{folder}"), ""), format!("{target}/"));
    let rename = |(path, input): Seed| Some((path.strip_prefix(&own)?.to_owned(), input));
    all.into_iter().filter_map(rename).collect()
}

pub fn written(target: &str) -> Vec<Seed> {
    of_target("seeds", target)
}

/// The inputs that once broke a target.
pub fn kept_cases(target: &str) -> Vec<Seed> {
    of_target("cases", target)
}

/// The lines of a file that pass a test.
fn lines_of(bytes: &[u8], mut keep: impl FnMut(&str) -> bool) -> Vec<u8> {
    let text = String::from_utf8_lossy(bytes);
    text.lines().filter(|line| keep(line)).flat_map(|line| [line, "\n"]).collect::<String>().into()
}

fn rows(bytes: &[u8]) -> Vec<u8> {
    lines_of(bytes, |line| !line.is_empty() && !line.starts_with('#'))
}

/// A small table in each encoding.
pub fn tables() -> Vec<Seed> {
    let text = "name;exist;ctor\r\nTür;1;\"\"\"größe\"\" 1 1 1 imp\"\r\n";
    let marked = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
    let forms = [
        ("utf-8", ["\u{feff}", text].concat().into()),
        ("latin-1", text.chars().map(|own| own as u8).collect()),
        ("utf-16le", marked().flat_map(u16::to_le_bytes).collect()),
        ("utf-16be", marked().skip(1).flat_map(u16::to_be_bytes).collect()),
    ];
    forms.map(|(name, input)| (name.to_owned(), input)).into()
}

/// The fixture with a block for each kind of material.
pub fn blocks() -> Vec<Seed> {
    vec![("looks".into(), read(&format!("{LOOKS}/odb3d.csv")))]
}

pub fn symbols() -> Vec<Seed> {
    below(OFFICE, ".egms")
}

pub fn materials() -> Vec<Seed> {
    let with_file = |file: &[u8]| [&b"m"[..], &further("m.mat", file)].concat();
    let plain = below("godot_project/catalog/demo/basics/1", ".mat")
        .into_iter()
        .map(|own| (own.0, with_file(&lines_of(&own.1, |line| !line.contains(" jpg ")))));
    let mut mapped = with_file(&read(&format!("{LOOKS}/mapped.mat")));
    for image in ["chequer.bmp", "chequer.tga", "flat.png"] {
        mapped.extend(further(image, &read(&format!("{LOOKS}/{image}"))));
    }
    let jpeg = [&b"$tex image jpg a"[..], &further("a.jpg", &binary::jpeg())].concat();
    plain.chain([("mapped".into(), mapped), ("jpeg".into(), jpeg)]).collect()
}

pub fn geo() -> Vec<Seed> {
    let mut gem = read(&format!("{LOOKS}/gem.geo"));
    for file in ["gem.ipc", "_gem.geo", "_gem.ipc"] {
        gem.extend(further(&file.replace("gem", "mesh"), &read(&format!("{LOOKS}/{file}"))));
    }
    [below(OFFICE, ".geo"), vec![("gem".into(), gem)]].concat()
}

pub fn obj() -> Vec<Seed> {
    below(OFFICE, ".obj")
}

/// The test programs in a folder, without the lines that are meant to fail and without comments.
fn programs(folder: &str) -> Vec<Seed> {
    let valid = |(name, bytes): Seed| {
        let text = String::from_utf8_lossy(&bytes);
        let lines = text.lines().filter(|line| !line.contains("//!") && !line.starts_with("//"));
        let code = lines.map(|line| line.split("//>").next().unwrap_or(line).trim_end());
        (name, code.collect::<Vec<_>>().join("\n").into())
    };
    below(folder, ".cls").into_iter().map(valid).collect()
}

pub fn language() -> Vec<Seed> {
    programs("rust/ofml-lang/tests/language/programs")
}

/// The modules that the language's programs import, by their paths.
pub fn library() -> Vec<(String, String)> {
    let files = below("rust/ofml-lang/tests/language/library", ".cls").into_iter();
    files.map(|(path, bytes)| (path, String::from_utf8_lossy(&bytes).into_owned())).collect()
}

/// The model's programs, but for those that read other files, and classes with properties.
pub fn model() -> Vec<Seed> {
    let mut seeds = programs("rust/ofml-model/tests/model/programs");
    seeds.retain(|(name, _)| !["6.19-", "D.5-"].iter().any(|start| name.starts_with(start)));
    let block = further("odb3d.csv", b"D_2D1;o1;;0;0;0;0;0;0;${W:-1} 1 1 block;;;");
    seeds.iter_mut().filter(|own| own.0.contains("odb")).for_each(|own| own.1.extend(&block));
    let mut lockers = below("rust/ofml-model/tests/model", "Locker.cls");
    let locker_block = further("odb3d.csv", b"box;o1;;0;0;0;0;0;0;${Span:-1} 1 1 block;;;");
    lockers.iter_mut().for_each(|(_, bytes)| bytes.extend(&locker_block));
    [seeds, below("rust/ofml-model/tests/model", "Cabinet.cls"), lockers].concat()
}

/// The sample catalogue's product data.
pub fn products() -> Vec<Seed> {
    let mut input = b"CB-800".to_vec();
    for (path, bytes) in below("godot_project/catalog/demo/office/ANY/1", ".csv") {
        let name = path.rsplit('/').next().unwrap_or_default();
        let is_needed = |line: &str| name != "ocd_article.csv" || line.starts_with("CB-800");
        if !name.ends_with("text.csv") && !name.starts_with("go_") {
            input.extend(further(name, &lines_of(&rows(&bytes), is_needed)));
        }
    }
    vec![("office".into(), input)]
}

pub fn plans() -> Vec<Seed> {
    let compact = |(path, bytes): Seed| {
        let text = String::from_utf8_lossy(&bytes);
        (path.replace('/', "-"), text.lines().map(str::trim).collect::<String>().into())
    };
    below("tests/stored", ".ofmlplan").into_iter().map(compact).collect()
}
