//! The dock and the command with a dealer's installation, beside a bare walk of its folders, and
//! the drawing of a whole floor.

mod floor;
mod installation;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use self::installation::{ARTICLES, BLOCKS, PACKAGES};
use super::sample::{figures, number, project, quantile};
use super::usage::{Usage, measure};
use crate::godot::Godot;
use crate::{addon, paths};

const LONGEST_FRAME_MS: f64 = 50.0;

/// A third of what the first release took on the machine of `docs/speed.md`.
const DRAWING_CPU_MS: f64 = 9300.0;
const GIGABYTE_IN_MIB: f64 = 953.0;

/// A figure, and the most that it may be.
struct Row {
    title: &'static str,
    value: f64,
    unit: Unit,
    most: Option<f64>,
}

#[derive(Clone, Copy)]
enum Unit {
    Milliseconds,
    Mebibytes,
    /// A time, which is judged as a multiple of this many milliseconds.
    Walks(f64),
    Count,
}

impl Row {
    fn new(title: &'static str, value: f64, unit: Unit, most: impl Into<Option<f64>>) -> Self {
        Self { title, value, unit, most: most.into() }
    }
}

struct Bench {
    folder: PathBuf,
    data: PathBuf,
    cache: PathBuf,
}

pub fn run(godot: &Godot, rounds: usize) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "a dealer's installation is measured only on Linux");
    addon::build()?;
    addon::install(&project())?;
    let folder = paths::target().join("dealer-bench");
    let bench = Bench { data: folder.join("data"), cache: folder.join("cache"), folder };
    installation::write(&bench.data)?;
    // The system has the folders in memory from then on, for all sides alike.
    bench.walk()?;

    let mut runs = Vec::new();
    for _ in 0..rounds.clamp(1, 3) {
        let mut rows = bench.dock(godot)?;
        rows.extend(bench.short_name()?);
        rows.extend(bench.list()?);
        rows.extend(bench.drawing()?);
        runs.push(rows);
    }
    print(&runs)
}

/// Prints the median of each row, and fails if one is over its bound.
fn print(runs: &[Vec<Row>]) -> Result<()> {
    let mut missed = Vec::new();
    println!("\n| Work | Figure | Must be at most |\n|---|--:|--:|");
    for (index, Row { title, unit, most, .. }) in runs[0].iter().enumerate() {
        let median = |of: fn(&Row) -> f64| quantile(runs.iter().map(|rows| of(&rows[index])), 0.5);
        let value = median(|row| row.value);
        let judged = median(|row| match row.unit {
            Unit::Walks(walk) => row.value / walk,
            _ => row.value,
        });
        let (figure, suffix) = match unit {
            Unit::Milliseconds => (format!("{value:.0}"), " ms"),
            Unit::Mebibytes => (format!("{value:.0}"), " MiB"),
            Unit::Walks(_) => (format!("{value:.0} ms, {judged:.1}"), " times the walk"),
            Unit::Count => (format!("{value:.0}"), ""),
        };
        let bound = most.map(|most| format!("{most}{suffix}")).unwrap_or_default();
        println!("| {title} | {figure}{suffix} | {bound} |");
        if most.is_some_and(|most| judged.is_nan() || judged > most) {
            missed.push(*title);
        }
    }
    ensure!(missed.is_empty(), "these goals are missed: {}", missed.join("; "));
    Ok(())
}

impl Bench {
    /// The milliseconds that `find` takes to list every file.
    fn walk(&self) -> Result<f64> {
        let mut find = Command::new("find");
        find.arg(&self.data).stdout(Stdio::null());
        let times: Result<Vec<_>> = (0..3).map(|_| Ok(measure(&mut find)?.elapsed * 1e3)).collect();
        Ok(quantile(times?, 0.5))
    }

    /// Runs a subcommand on the data, and gives its output too.
    fn ofml(&self, subcommand: &str, arguments: &[&str]) -> Result<(Usage, String)> {
        let output = self.folder.join("output.txt");
        let mut ofml = Command::new(paths::cli());
        ofml.arg(subcommand).arg(&self.data).args(arguments).arg("--cache").arg(&self.cache);
        let usage = measure(ofml.stdout(fs::File::create(&output)?))?;
        ensure!(usage.status.success(), "`ofml {subcommand}` failed: {}", usage.status);
        Ok((usage, fs::read_to_string(output)?))
    }

    fn dock(&self, godot: &Godot) -> Result<Vec<Row>> {
        let open = |mode: &str| {
            let mut editor = godot.headless(&project());
            editor.arg("--editor");
            let folders = [&self.data, &self.cache].map(|folder| folder.to_string_lossy());
            figures(editor, "dock", &[&folders[0], &folders[1], mode])
        };
        paths::clear(&self.cache)?;
        let walk = self.walk()?;
        let cold = open("edit")?;
        let warm = open("look")?;
        ensure!(cold["is_right"] == true && warm["is_right"] == true, "the dock is wrong: {cold}");
        let figure = |key: &str| number(&cold[key]);
        let frame = |title, value| Row::new(title, value, Unit::Milliseconds, LONGEST_FRAME_MS);
        let time = |title, value| Row::new(title, value, Unit::Milliseconds, None);
        Ok(vec![
            time("A bare walk of the folders", walk),
            Row::new("Opening the dock: the first page", figure("page_ms"), Unit::Walks(walk), 5.0),
            frame("Its longest frame", figure("opening_frame_ms")),
            Row::new("Its memory", figure("mib"), Unit::Mebibytes, 300.0),
            time("Until the tree is whole", figure("whole_ms")),
            time("The same in a second run", number(&warm["whole_ms"])),
            time("A search for the last article", figure("search_ms")),
            frame("Searching: the longest frame", figure("searching_frame_ms")),
            frame("Watching: the longest frame", figure("watching_frame_ms")),
            frame("Touching one `.mat`: the longest frame", figure("touching_frame_ms")),
            time("Until its articles show it", figure("touch_ms")),
            Row::new("Other articles that are rebuilt", figure("needless"), Unit::Count, 0.0),
            Row::new("Memory after that", figure("final_mib"), Unit::Mebibytes, 300.0),
        ])
    }

    fn short_name(&self) -> Result<Vec<Row>> {
        let inspect = || {
            let (usage, output) = self.ofml("inspect", &["table_2345_67"])?;
            ensure!(output.contains("::maker46::series2345::table_2345_67"), "not found: {output}");
            Ok(usage)
        };
        paths::clear(&self.cache)?;
        let cold = inspect()?;
        let walk = Unit::Walks(self.walk()?);
        let times: Result<Vec<_>> = (0..3).map(|_| Ok(inspect()?.elapsed * 1e3)).collect();
        Ok(vec![
            Row::new("A block by a short name", cold.mebibytes as f64, Unit::Mebibytes, 150.0),
            Row::new("Its CPU time", cold.cpu * 1e3, Unit::Milliseconds, None),
            Row::new("A second run", quantile(times?, 0.5), walk, 3.0),
        ])
    }

    fn drawing(&self) -> Result<Vec<Row>> {
        let plan = self.folder.join("floor.ofmlplan");
        fs::write(&plan, floor::plan())?;
        let mut ofml = Command::new(paths::cli());
        ofml.arg("draw").arg(paths::showroom().join("catalog")).arg("--plan").arg(plan);
        ofml.args(["--strict", "--no-cache", "--output"]).arg(self.folder.join("floor.svg"));
        let usage = measure(ofml.stdout(Stdio::null()))?;
        ensure!(usage.status.success(), "`ofml draw` failed: {}", usage.status);
        let title = "`ofml draw --plan` of 2,000 articles";
        Ok(vec![
            Row::new(title, usage.mebibytes as f64, Unit::Mebibytes, GIGABYTE_IN_MIB),
            Row::new("The CPU time of that", usage.cpu * 1e3, Unit::Milliseconds, DRAWING_CPU_MS),
        ])
    }

    fn list(&self) -> Result<Vec<Row>> {
        paths::clear(&self.cache)?;
        let (text, output) = self.ofml("list", &[])?;
        let names = output.lines().count();
        ensure!(names == PACKAGES * (BLOCKS + ARTICLES + 1), "the list has {names} names");
        paths::clear(&self.cache)?;
        let (json, _) = self.ofml("list", &["--json"])?;
        Ok(vec![
            Row::new("`ofml list`", text.mebibytes as f64, Unit::Mebibytes, 400.0),
            Row::new("Its CPU time", text.cpu * 1e3, Unit::Milliseconds, None),
            Row::new("`ofml list --json`", json.mebibytes as f64, Unit::Mebibytes, 400.0),
        ])
    }
}
