//! A dealer's installation: 60 manufacturers with 50 series each, in 102,000 files.
//!
//! Each series is registered, and has 100 blocks, a class, 50 priced articles with an option, a tree
//! with pictures, meshes and materials. Article `n` of a series has its material `finish{n % 10}`.

use std::fs;
use std::path::Path;

use anyhow::Result;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use crate::paths;

pub const PACKAGES: usize = 3000;
pub const BLOCKS: usize = 100;
pub const ARTICLES: usize = 50;
const SERIES_EACH: usize = 50;
const MATERIALS: usize = 10;
const MESHES: usize = 5;
const PICTURES: usize = 3;
const FOLDERS: usize = 5;

/// Writes it, unless this very generator has done so before.
pub fn write(root: &Path) -> Result<()> {
    let marker = root.join(".generator");
    let generator = Sha256::digest(include_str!("installation.rs"));
    if fs::read(&marker).is_ok_and(|found| found == *generator) {
        return Ok(());
    }
    paths::clear(root)?;
    let picture =
        fs::read(paths::showroom().join("catalog/demo/office/ANY/1/image/work_desk.png"))?;
    (0..PACKAGES).into_par_iter().try_for_each(|number| write_series(root, number, &picture))?;
    Ok(fs::write(marker, generator)?)
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

fn write_series(root: &Path, number: usize, picture: &[u8]) -> Result<()> {
    let maker = format!("maker{:02}", number / SERIES_EACH);
    let series = format!("series{number:04}");
    let write = |path: &str, contents: &[u8]| {
        let path = root.join(path);
        fs::create_dir_all(path.parent().unwrap_or(root))?;
        fs::write(path, contents)
    };
    let folder = format!("{maker}/{series}");
    let registration = format!(
        "manufacturer={maker}\nprogram={series}\nversion=1\ndistribution_region=ANY\n\
         productdb_path={folder}/ANY/1/db\noam_path={folder}/ANY/1/oam\ncat_type=XCF\n\
         languages=en\n[en]\nmanufacturer_name=Maker {}\nprogram_name=Series {number:04}\n",
        &maker[5..]
    );
    write(&format!("registry/{maker}_{series}_ANY_1.cfg"), registration.as_bytes())?;
    let package = format!("::{maker}::{series}");
    for (name, text) in geometry(&package, number) {
        write(&format!("{folder}/1/{name}"), text.as_bytes())?;
    }
    for (name, text) in products(&package, number).into_iter().chain(tree(number)) {
        write(&format!("{folder}/ANY/1/{name}"), text.as_bytes())?;
    }
    for index in 0..PICTURES {
        write(&format!("{folder}/ANY/1/image/picture{index}.png"), picture)?;
    }
    Ok(())
}

fn geometry(package: &str, number: usize) -> Vec<(String, String)> {
    let block = |index: usize| {
        let top = format!(
            "table_{number}_{index};o1;;0;0.7;0;0;0;0;W 0.03 D block;\"finish{}\";\"D3_TOP\" layer\n",
            index % MATERIALS
        );
        let leg = |leg: usize| {
            let place = format!("W {} *;0;D {} *", leg % 2, leg / 2);
            format!(";o{};;{place};0;0;0;0.7 0.025 cyl;\"$ dif 0.2 0.2 0.2\";", leg + 2)
        };
        let tray = format!(";o6;;0;0.6;0;0;0;0;\"tray{}\" 1 1 1 imp;;", index % MESHES);
        top + &lines(4, leg) + &tray
    };
    let class = format!(
        "package {package}; import ::ofml::oi::*;\npublic class Shelf{number} : OiPart {{}}\n"
    );
    let mut files = vec![
        ("odb3d.csv".into(), lines(BLOCKS, block)),
        ("funcs.csv".into(), "W;${WIDTH:-1.6}\nD;${DEPTH:-0.8}\n".into()),
        (format!("shelf{number}.cls"), class),
    ];
    let material = |index| (format!("finish{index}.mat"), format!("dif 0.{index} 0.5 0.3\n"));
    files.extend((0..MATERIALS).map(material));
    let triangle = "v 0 0 0\nv 0.3 0 0\nv 0 0 0.3\nf 1 3 2\n";
    files.extend((0..MESHES).map(|index| (format!("tray{index}.obj"), triangle.into())));
    files
}

fn products(package: &str, number: usize) -> Vec<(String, String)> {
    let table = |name: &str, row: &dyn Fn(&str, usize) -> String| {
        (format!("{name}.csv"), lines(ARTICLES, |index| row(&article(number, index), index)))
    };
    vec![
        table("db/ocd_article", &|id, _| format!("{id};C;MAKER;SERIES;{id};;0;0;1;C62;")),
        table("db/ocd_artshorttext", &|id, index| {
            format!("{id};en;1;\\;Work table {index} of series {number}")
        }),
        table("db/ocd_price", &|id, index| {
            format!("{id};;S;B;;;{}.00;1;EUR;20200101;99991231;1;", 400 + index)
        }),
        table("db/ocd_propertyclass", &|id, _| format!("{id};1;TABLE;;0")),
        ("db/ocd_property.csv".into(), "TABLE;DEPTH;1;;0;L;3;2;1;0;0;0;C;0;\n".into()),
        table("db/ocd_propertyvalue", &|_, index| {
            format!("TABLE;DEPTH;{index};;0;0;0;EQ;0.{};;;;;", 50 + index)
        }),
        table("oam/oam_article2ofml", &|id, index| {
            format!("{id};::ofml::oi::OiOdbPlElement;{package}::table_{number}_{index};")
        }),
    ]
}

fn tree(number: usize) -> [(String, String); 3] {
    let each = ARTICLES / FOLDERS;
    let folder = |folder: usize| {
        let leaf = |index| format!("{};default;2;A;", article(number, folder * each + index));
        format!("@F{folder};default;1;F;\n{}", lines(each, leaf))
    };
    let title = |folder| format!("@F{folder};default;en;Tables of size {folder}");
    let picture =
        |index| format!("{};default;;IT;picture{}.png", article(number, index), index % PICTURES);
    [
        ("cat/structure.csv".into(), lines(FOLDERS, folder)),
        ("cat/text.csv".into(), lines(FOLDERS, title)),
        ("cat/resource.csv".into(), lines(ARTICLES, picture)),
    ]
}

fn article(series: usize, index: usize) -> String {
    format!("T{series:04}-{index:02}")
}
