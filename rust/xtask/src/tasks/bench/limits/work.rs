//! Small tables and classes that ask for too much.

use anyhow::Result;

use super::{Case, Package, lines};

const BLOCK: &str = "inspect . a";
const CLASS: &str = "inspect . A";
const LIMIT: &str = "error[limit]";

pub const CASES: &[Case] = &[
    Case::new("block: references 10,000 deep", BLOCK, LIMIT, |package| {
        references(package, 10_000, 1)
    }),
    Case::new("block: references to 10^30 parts", BLOCK, LIMIT, |package| {
        references(package, 30, 10)
    }),
    Case::new("block: a million parts", BLOCK, LIMIT, |package| {
        package.file("odb3d.csv", lines(1_000_000, |row| format!("a;o{row};;;;;;;;1 1 1 block")))
    }),
    Case::new("block: 90,000 different spheres", BLOCK, "10000000 triangles", |package| {
        package.file("odb3d.csv", lines(90_000, |row| format!("a;o{row};;;;;;;;1.{row}1 sphere")))
    }),
    Case::new("block: a union of 10,000 spheres", BLOCK, LIMIT, |package| {
        let operands = lines(10_000, |row| format!("a;o1.o{row};;{row};;;;;;1 sphere"));
        package.block(&format!("union csg\n{operands}"))
    }),
    Case::new("block: a net of 10,000 points, 10,000 times", BLOCK, LIMIT, |package| {
        let point = |at: usize| format!("{} {} {} ", at % 100, at * at % 7, at / 100);
        let points: String = (0..10_000).map(point).collect();
        package.file("funcs.csv", format!("NET;{points}"))?;
        package
            .file("odb3d.csv", lines(10_000, |row| format!("a;o{row};;;;;;;;NET 100 100 0 0 surf")))
    }),
    Case::new("block: functions that make 2^60 calls", BLOCK, LIMIT, |package| {
        let calls = lines(60, |level| format!("F{level};F{0} F{0} +", level + 1));
        package.file("funcs.csv", calls + "F60;1")?;
        package.file("odb3d.csv", lines(10_000, |row| format!("a;o{row};;;;;;;;F0 sphere")))
    }),
    Case::new("block: names of 100 KB in 90,000 paths", BLOCK, "1024 bytes", |package| {
        let rows = lines(90_000, |row| format!("b;o{row}"));
        let name = "n".repeat(100_000);
        package.file("odb3d.csv", format!("a;{name};;;;;;;;0 \"b\" odbref\n{rows}"))
    }),
    Case::new("block: a drawing of 100 spheres in a heap", "draw . a -o a.svg", LIMIT, heap),
    Case::new("block: a plan of 100 spheres in a heap", "plan . a -o a.svg", LIMIT, heap),
    Case::new("class: an endless loop", CLASS, LIMIT, |package| class(package, "while (1) {}")),
    Case::new("class: endless recursion", CLASS, LIMIT, |package| {
        class(package, "deeper(); } func deeper() { deeper();")
    }),
    Case::new("class: a string that doubles", CLASS, LIMIT, |package| {
        class(package, "var tText = \"a\"; while (1) tText = tText + tText;")
    }),
    Case::new("class: endless parts", CLASS, LIMIT, |package| {
        class(package, "while (1) add(OiSphere, 1);")
    }),
    Case::new("class: a million brackets", CLASS, "error[", |package| {
        class(package, &"(".repeat(1_000_000))
    }),
    Case::new("class: an endless loop in each of 1,000 rows", BLOCK, LIMIT, |package| {
        class(package, "while (1) {}")?;
        package.file("odb3d.csv", lines(1_000, |row| format!("a;o{row};;;;;;;;0 \"A\" clsref")))
    }),
];

fn heap(package: &Package) -> Result<()> {
    package.file("odb3d.csv", lines(100, |row| format!("a;o{row};;0.{row:03};;;;;;0.5 sphere")))
}

/// Each block refers to the next so many times.
fn references(package: &Package, depth: usize, uses: usize) -> Result<()> {
    let rows = |name: String, next: usize| {
        lines(uses, |row| format!("{name};o{row};;;;;;;;0 \"b{next}\" odbref"))
    };
    let inner = lines(depth, |level| rows(format!("b{level}"), level + 1));
    package
        .file("odb3d.csv", format!("{}{inner}b{depth};o1;;;;;;;;1 1 1 block", rows("a".into(), 0)))
}

fn class(package: &Package, body: &str) -> Result<()> {
    let head = "package ::acme::desks; import ::ofml::oi::*; public class A : OiPlElement";
    let start = "public func initialize(pFa, pNa) { OiPlElement::initialize(pFa, pNa);";
    package.file("a.cls", format!("{head} {{ {start} {body} }} }}"))
}
