//! Gives the command catalogues that pass each limit, under a cap on its memory and time.

mod capped;
mod files;
mod models;
mod work;

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::{addon, paths};

/// Something that is too much, and how it has to be refused.
struct Case {
    name: &'static str,
    /// The command's arguments. It runs in the package's folder.
    arguments: &'static str,
    /// Words of the diagnostic.
    refusal: &'static str,
    write: fn(&Package) -> Result<()>,
}

impl Case {
    const fn new(
        name: &'static str,
        arguments: &'static str,
        refusal: &'static str,
        write: fn(&Package) -> Result<()>,
    ) -> Self {
        Self { name, arguments, refusal, write }
    }
}

/// The folder of the package `::acme::desks`.
struct Package(PathBuf);

impl Package {
    fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        Ok(fs::write(self.0.join(name), contents)?)
    }

    /// Adds the block `a` of one object, with its constructor and perhaps its material.
    fn block(&self, fields: &str) -> Result<()> {
        self.file("odb3d.csv", format!("a;o1;;;;;;;;{fields}"))
    }
}

/// A line for each number below `count`.
fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

/// Runs the cases whose name holds `filter`.
pub fn run(filter: &str) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "the limits are measured only on Linux");
    addon::build()?;
    let root = paths::target().join("limits-bench");
    let package = Package(root.join("acme/desks/1"));
    let mut failed = Vec::new();
    println!("| Too much | CPU time | Elapsed | Peak memory |\n|---|--:|--:|--:|");
    let cases = [files::CASES, work::CASES, models::CASES].into_iter().flatten();
    for case in cases.filter(|case| case.name.contains(filter)) {
        paths::clear(&root)?;
        fs::create_dir_all(&package.0)?;
        (case.write)(&package)?;
        let (run, errors) = capped::run(&package.0, case.arguments, &root.join("errors.txt"))?;
        println!(
            "| {} | {:.2} s | {:.2} s | {} MiB |",
            case.name, run.cpu, run.elapsed, run.mebibytes
        );
        if !matches!(run.status.code(), Some(1 | 2)) || !errors.contains(case.refusal) {
            let first: String =
                errors.lines().next().unwrap_or_default().chars().take(200).collect();
            failed.push(format!(
                "{}: expected `{}`, but {}: {first}",
                case.name, case.refusal, run.status
            ));
        }
    }
    fs::remove_dir_all(root)?;
    ensure!(
        failed.is_empty(),
        "not refused within {} s and 4 GB:\n{}",
        capped::SECONDS,
        failed.join("\n")
    );
    Ok(())
}
