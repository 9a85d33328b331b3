//! What opening product data and changing an option cost, on data of a real series' size.

use std::collections::BTreeMap;
use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{env, fs, io};

use ofml_package::{Disk, Library};
use ofml_product::{Configuration, Products, Terms};
use ofml_scene::PackageName;
use tempfile::TempDir;

const ARTICLES: usize = 216;
/// The number of values of each of an article's properties.
const VALUES: [usize; 6] = [5, 5, 5, 5, 4, 4];
const SURCHARGES: usize = 41;
const RUNS: usize = 21;
const CHANGES: usize = 600;

/// Tells a process to measure the data in this folder.
const ROOT_VARIABLE: &str = "OFML_BENCH_ROOT";

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Default)]
struct Tables(BTreeMap<&'static str, Vec<String>>);

impl Tables {
    fn add(&mut self, table: &'static str, row: String) {
        self.0.entry(table).or_default().push(row);
    }

    fn add_text(&mut self, table: &'static str, id: &str) {
        for language in ["en", "de"] {
            self.add(table, format!("{id};{language};1;\\;The text of {id}"));
        }
    }

    fn add_relation(&mut self, object: usize, kind: &str, code: &[String]) {
        let name = format!("R{}", self.0.get("relationobj").map_or(0, Vec::len));
        self.add("relationobj", format!("{object};1;{name};{kind}"));
        for (block, line) in code.iter().enumerate() {
            self.add("relation", format!("{name};{block};{line}"));
        }
    }

    /// Each value has a surcharge, and most a precondition. No relation serves two articles.
    fn add_article(&mut self, index: usize) {
        let (number, mut object) = (format!("A{index}"), 100 * (index + 1));
        self.add("article", format!("{number};C;ACME;BIG;{number};;{object};0;1;C62;"));
        self.add_text("artshorttext", &number);
        self.add("propertyclass", format!("{number};1;C{index};;0"));
        self.add_relation(
            object,
            "4;C",
            &["Restrictions:".into(), "P5 <> 'V3' IF P4 = 'V3'.".into()],
        );
        self.add_relation(object, "3;C", &["KIND = 'K' + P0".into()]);
        self.add_relation(
            object,
            "3;P",
            &[
                "$VARCOND = 'S40' IF KIND = 'KV1',".into(),
                "$SET_PRICING_FACTOR('S40', 1.5)".into(),
                "IF P1 IN ('V0', 'V2')".into(),
            ],
        );
        self.add("property", format!("C{index};KIND;9;;0;C;3;0;0;0;0;0;R;0;"));
        for (property, count) in VALUES.into_iter().enumerate() {
            let text = format!("{number}_{property}");
            self.add(
                "property",
                format!("C{index};P{property};{property};{text};0;C;2;0;1;0;0;0;C;0;"),
            );
            self.add_text("propertytext", &text);
            for value in 0..count {
                object += 1;
                self.add(
                    "propertyvalue",
                    format!("C{index};P{property};{value};V{value};{object};0;0;EQ;V{value};;;"),
                );
                self.add_relation(object, "3;P", &[format!("$VARCOND = 'S{}'", object % 100)]);
                if property > 0 {
                    let condition =
                        format!("P{} <> 'V{}' OR KIND = 'KV0'", property - 1, value + 1);
                    self.add_relation(object, "1;C", &[condition]);
                }
            }
        }
        self.add("price", format!("{number};;S;B;;;499.00;1;EUR;20200101;99991231;1;"));
        for surcharge in 0..SURCHARGES {
            self.add(
                "price",
                format!("{number};S{surcharge};S;X;;;{surcharge}.50;1;EUR;20200101;99991231;1;"),
            );
        }
    }
}

fn generate(articles: usize) -> io::Result<TempDir> {
    let mut tables = Tables::default();
    (0..articles).for_each(|index| tables.add_article(index));
    (0..VALUES[0]).for_each(|value| tables.add_text("propvaluetext", &format!("V{value}")));
    let [values, prices, relations] =
        ["propertyvalue", "price", "relation"].map(|own| tables.0[own].len());
    println!("{articles} articles, {values} values, {prices} prices, {relations} relation rows");
    let root = tempfile::tempdir()?;
    let folder = root.path().join("acme/big/DE/1/db");
    fs::create_dir_all(&folder)?;
    for (table, rows) in &tables.0 {
        fs::write(folder.join(format!("ocd_{table}.csv")), rows.join("\n"))?;
    }
    Ok(root)
}

/// From the folder to the first article.
fn open(root: &Path) -> Result<Configuration> {
    let library = Library::open(Arc::new(Disk::new(root)?), "")?;
    let number = PackageName::new("acme", "big").qualify("A100");
    Ok(Products::new(Arc::new(library)).configure(&number, "en", &Terms::default())?)
}

/// All that an editor needs after a choice: the new state, its choices and its price.
fn change(article: &mut Configuration, round: usize) {
    let choices =
        [("P0", "V1"), ("P2", "V2"), ("P4", "V2"), ("P0", "V0"), ("P2", "V3"), ("P4", "V3")];
    let (key, value) = choices[round % choices.len()];
    article.set(key, &value.into()).expect("the value is allowed");
    black_box(article.offers());
    assert!(article.price(1).is_some_and(|price| price.is_complete()));
}

/// Prints the nanoseconds of opening, and those of one change.
fn measure(root: &Path) -> Result<()> {
    let start = Instant::now();
    let mut article = open(root)?;
    let (opening, start) = (start.elapsed(), Instant::now());
    (0..CHANGES).for_each(|round| change(&mut article, round));
    println!("{} {}", opening.as_nanos(), start.elapsed().as_nanos() / CHANGES as u128);
    Ok(())
}

/// A new process for each run, as a user has. In one process the small data would reuse memory that
/// the system has already mapped, and the large would not.
fn run(root: &TempDir) -> Result<[Duration; 2]> {
    let output = Command::new(env::current_exe()?).env(ROOT_VARIABLE, root.path()).output()?;
    let output = String::from_utf8(output.stdout)?;
    let (opening, change) = output.trim().split_once(' ').ok_or("the run has failed")?;
    Ok([opening.parse()?, change.parse()?].map(Duration::from_nanos))
}

fn main() -> Result<()> {
    if let Some(root) = env::var_os(ROOT_VARIABLE) {
        return measure(root.as_ref());
    }
    let (real, tenfold) = (generate(ARTICLES)?, generate(10 * ARTICLES)?);
    let mut runs = Vec::new();
    // Taking turns spreads the machine's other load over both sizes.
    for _ in 0..RUNS {
        let ([opening, change], [larger, _]) = (run(&real)?, run(&tenfold)?);
        runs.push([opening, larger, change]);
    }
    let [opening, larger, change] = [0, 1, 2].map(|column| {
        let mut times: Vec<_> = runs.iter().map(|run| run[column]).collect();
        times.sort();
        times[RUNS / 2]
    });
    println!("Medians of {RUNS} runs");
    println!("opening:                 {opening:.1?}");
    println!(
        "opening ten times that:  {larger:.1?}, {:.1} times as long",
        larger.div_duration_f64(opening)
    );
    println!(
        "one option change:       {change:.1?}, {:.2}% of opening",
        100.0 * change.div_duration_f64(opening)
    );
    Ok(())
}
