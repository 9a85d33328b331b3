//! Tests of catalogue trees and swatches.

mod swatches;
mod trees;

use std::io::{Cursor, Write};

use ofml_catalog::{Catalog, Options};
use ofml_package::Memory;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const REGION: &str = "acme/desks/DE/1";

/// Two articles. `D1` has a top and an edge, and only the top is in `oam_property2mat`.
fn series() -> Memory {
    let block = "desk;top;;0;0;0;0;0;0;1 0.1 1 block;${TOP:-\"red\"};;\n\
                 leg;o1;;0;0;0;0;0;0;$P0 0.02 cyl;;;";
    let tables = [
        ("db/ocd_article", "D1;C;ACME;DESKS;D1;;0;0;1;C62;\nD2;P;ACME;DESKS;D2;;0;0;1;C62;"),
        ("db/ocd_artshorttext", "D1;en;1;\\;Small desk\nD2;en;1;\\;Large desk"),
        ("db/ocd_propertyclass", "D1;1;DESK;;0"),
        (
            "db/ocd_property",
            "DESK;FINISH;1;;0;C;5;0;1;0;0;0;C;0;\nDESK;EDGE;2;;0;C;5;0;1;0;0;0;C;0;",
        ),
        (
            "db/ocd_propertyvalue",
            "DESK;FINISH;1;;0;1;0;EQ;R\nDESK;FINISH;2;;0;0;0;EQ;B\nDESK;FINISH;3;;0;0;0;EQ;X\n\
             DESK;EDGE;1;;0;1;0;EQ;SOFT\nDESK;EDGE;2;;0;0;0;EQ;R",
        ),
        ("oam/oam_article2ofml", "*;;::acme::desks::desk;"),
        ("oam/oam_property2mat", "*;FINISH;R;TOP;red\n*;FINISH;B;TOP;blue\n*;FINISH;X;TOP;gone"),
    ];
    let files = Memory::default()
        .with("acme/desks/1/odb3d.csv", block)
        .with("acme/desks/1/red.mat", "dif 1 0 0")
        .with("acme/desks/1/blue.mat", "dif 0 0 1");
    tables.iter().fold(files, |all, (name, rows)| all.with(&format!("{REGION}/{name}.csv"), rows))
}

fn open(files: Memory) -> Catalog {
    Catalog::from_storage(files, "", Options::default()).unwrap()
}

fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in members {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(contents).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A PNG file of one grey. A reader goes by the contents, so it also serves under a JPEG's name.
fn picture(width: u32, grey: u8) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let image = image::RgbImage::from_pixel(width, 8, [grey; 3].into());
    image.write_to(&mut file, image::ImageFormat::Png).unwrap();
    file.into_inner()
}

/// Each diagnostic as `file:line code`.
fn places(diagnostics: &[ofml_scene::Diagnostic]) -> Vec<String> {
    let place = |found: &ofml_scene::Diagnostic| {
        let file = found.location.file.as_ref().map_or("", |file| file.name());
        format!("{file}:{} {}", found.location.line.unwrap_or(0), found.code.as_str())
    };
    diagnostics.iter().map(place).collect()
}
