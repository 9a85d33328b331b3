//! Files, archives, tables, images and folders that are too large.

use std::fs::File;
use std::io::{self, Cursor, Read};
#[cfg(unix)]
use std::os::unix::fs::symlink;
#[cfg(windows)]
use std::os::windows::fs::symlink_dir as symlink;

use anyhow::Result;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::{Case, Package, lines};

const CHECK: &str = "check .";
const STRICT: &str = "check . --strict";
const MESH: &str = "inspect a.obj";
const PLAN: &str = "plan . --plan a.ofmlplan -o a.svg";
const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

pub const CASES: &[Case] = &[
    Case::new("file: a table of 8 GiB", CHECK, "128 MiB", |package| {
        Ok(File::create(package.0.join("odb3d.csv"))?.set_len(8 << 30)?)
    }),
    Case::new("file: a class of 500 MB", CHECK, "8 MiB", |package| {
        package.file("a.cls", b"\x80".repeat(500_000_000))
    }),
    Case::new("file: a material with 4 million faults", STRICT, "not listed", |package| {
        package.file("a.mat", "x\n".repeat(4_000_000))
    }),
    Case::new("table: 60 million rows", CHECK, "rows together", |package| {
        package.block("top").and(package.file("funcs.csv", "a\n".repeat(60_000_000)))
    }),
    Case::new("table: 120 million fields in a row", CHECK, "fields together", |package| {
        package.block(&";".repeat(120_000_000))
    }),
    Case::new("table: 30 tables of a million rows", CHECK, "rows together", |package| {
        let rows = lines(1_000_000, |row| format!("{row};A;B"));
        package.file("ocd_article.csv", "a;P")?;
        (0..30).try_for_each(|table| package.file(&format!("t{table}_tbl.csv"), &rows))
    }),
    Case::new("table: a million faulty rows", CHECK, "not listed", |package| {
        package.file("odb3d.csv", ";o1\n".repeat(1_000_000))
    }),
    Case::new("table: an expression of 60 million words", CHECK, "error[limit]", |package| {
        package.block(&"1 ".repeat(60_000_000))
    }),
    Case::new("table: a relation of 100 MB", CHECK, "error[limit]", |package| {
        relation(package, &format!("$VARCOND = 1{}", "+1".repeat(50_000_000)))
    }),
    Case::new("table: a relation in a million brackets", CHECK, "error[limit]", |package| {
        relation(package, &format!("$VARCOND = {}", "(".repeat(1_000_000)))
    }),
    Case::new("table: a description of 200 million columns", CHECK, "error[limit]", |package| {
        package.file("odb.inp_descr", "table a a.csv\nfield 1024 x\n".repeat(200_000))
    }),
    Case::new("archive: a member of 1 GiB", CHECK, "128 MiB", |package| {
        archive(package, 1 << 30, ["odb3d.csv".into()])
    }),
    Case::new("archive: members of 8 GiB together", CHECK, "2 GiB", |package| {
        archive(package, 8 << 20, (0..1_000).map(|member| format!("{member}.mat")))
    }),
    Case::new("archive: a million members", CHECK, "100000 members", |package| {
        archive(package, 0, (0..1_000_000).map(|member| format!("{member}.mat")))
    }),
    Case::new("folders: a thousand links in a circle", CHECK, "1000000 names", |package| {
        // A package beside the links would end the search.
        for link in 0..1000 {
            symlink(".", package.0.join(format!("a{link}")))?;
        }
        Ok(())
    }),
    Case::new("image: 65,535 pixels square", CHECK, "8192", |package| {
        // The header of a run-length coded TGA file.
        package.file("a.tga", b"\0\0\x0a\0\0\0\0\0\0\0\0\0\xff\xff\xff\xff\x18\0")?;
        package.file("a.mat", "tex image tga a")
    }),
    Case::new("image: 100 of the largest in a block", "inspect . a", "6144 MiB", |package| {
        largest_images(package, 100)?;
        let row = |row| format!("a;o{row};;;;;;;;1 1 1 block;\"$ tex image tga i{}\"", row / 10);
        package.file("odb3d.csv", lines(1000, row))
    }),
    Case::new("image: 100 of the largest in a mesh", MESH, "6144 MiB", |package| {
        largest_images(package, 100)?;
        package.file("a.mtl", lines(100, |own| format!("newmtl m{own}\nmap_Kd i{own}.tga")))?;
        let faces = lines(100, |own| format!("usemtl m{own}\nf 1 2 3"));
        package.file("a.obj", format!("mtllib a.mtl\n{TRIANGLE}{faces}"))
    }),
    Case::new("mesh: 16 million triangles", MESH, "2000000 triangles", |package| {
        package.file("a.obj", TRIANGLE.to_owned() + &"f 1 2 3\n".repeat(16_000_000))
    }),
    Case::new("mesh: a face of 60 million corners", MESH, "10000 corners", |package| {
        package.file("a.obj", format!("{TRIANGLE}f{}", " 1 2 3".repeat(20_000_000)))
    }),
    Case::new("symbol: 5 million figures", "plan . a -o a.svg", "figures", |package| {
        let figures = "gr2dobj circle 0 0 0 1\n".repeat(5_000_000);
        package.file("a.egms", format!("EGM version 1 0\n{figures}"))?;
        package.file("odb2d.csv", "a;;;;;;;;\"a\" egms")
    }),
    Case::new("plan: a million brackets", PLAN, "bad-plan", |package| {
        let start = r#"{"format": "ofml-plan", "version": 1, "elements": ["#;
        package.block("top")?;
        package.file("a.ofmlplan", start.to_owned() + &r#"{"children": ["#.repeat(500_000))
    }),
    Case::new("plan: a million walls", PLAN, "100000 elements", |package| {
        package.block("top").and(walls(package, 1_000_000))
    }),
    Case::new("plan: 100,000 walls at one corner", PLAN, "bad-geometry", |package| {
        // They have no height, so the time is that of finding their corners.
        package.block("top").and(walls(package, 100_000))
    }),
];

fn walls(package: &Package, count: usize) -> Result<()> {
    let content = r#""content":{"wall":{"size":[1,0,0.1]}}"#;
    let wall = format!(r#"{{"name":"",{content},"transform":[[1,0,0],[0,1,0],[0,0,1],[0,0,0]]}}"#);
    let all = vec![wall; count].join(",");
    package
        .file("a.ofmlplan", format!(r#"{{"format":"ofml-plan","version":1,"elements":[{all}]}}"#))
}

/// Run-length coded TGA files of 8,192 pixels square, from `i0.tga` on.
fn largest_images(package: &Package, count: usize) -> Result<()> {
    let header = b"\0\0\x0b\0\0\0\0\0\0\0\0\0\0\x20\0\x20\x08\x20";
    let image = [&header[..], &b"\xff\x80".repeat(8192 * 8192 / 128)].concat();
    (0..count).try_for_each(|number| package.file(&format!("i{number}.tga"), &image))
}

fn relation(package: &Package, code: &str) -> Result<()> {
    package.file("ocd_article.csv", "a;P;;;;;1")?;
    package.file("ocd_price.csv", "a;;S;B;;;1;1;EUR")?;
    package.file("ocd_relationobj.csv", "1;1;R;3;P")?;
    package.file("ocd_relation.csv", format!("R;1;{code}"))
}

/// A ZIP archive whose members are all `size` line ends, which are packed only once.
fn archive(package: &Package, size: u64, names: impl IntoIterator<Item = String>) -> Result<()> {
    let mut one = ZipWriter::new(Cursor::new(Vec::new()));
    one.start_file("one", SimpleFileOptions::default().compression_level(Some(1)))?;
    io::copy(&mut io::repeat(b'\n').take(size), &mut one)?;
    let mut one = ZipArchive::new(one.finish()?)?;
    let mut all = ZipWriter::new(Cursor::new(Vec::new()));
    for name in names {
        all.raw_copy_file_rename(one.by_index_raw(0)?, name)?;
    }
    package.file("a.alb", all.finish()?.into_inner())
}
