//! One run of a script of `tests/godot/bench`, in a Godot of its own so that all caches are cold.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::godot::Godot;
use crate::paths;
use crate::process::Run;

/// How far two sides' volumes and extents may differ. Their circles start at other angles.
const TOLERANCE: f64 = 0.01;

pub fn project() -> PathBuf {
    paths::root().join("tests/godot")
}

fn scratch() -> PathBuf {
    paths::target().join("engine-bench")
}

/// Removes the disk caches of earlier runs.
pub fn empty_caches() -> Result<()> {
    let caches = scratch().join("caches");
    if caches.exists() {
        std::fs::remove_dir_all(caches)?;
    }
    Ok(())
}

/// The JSON that a script prints last.
pub fn figures(mut godot: Command, script: &str, arguments: &[&str]) -> Result<Value> {
    godot.env("OFML_TEST_SCRATCH", scratch());
    godot.env("OFML_TEST_CHECKOUT", paths::root());
    godot.args(["--script", &format!("res://bench/{script}.gd"), "--"]).args(arguments);
    let output = godot.read()?;
    let line = output.lines().rfind(|line| line.starts_with('{'));
    Ok(serde_json::from_str(line.with_context(|| format!("{script}.gd printed no figures"))?)?)
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(f64::NAN)
}

/// The value that this share of the values does not exceed.
pub fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    let rank = (share * values.len() as f64).ceil() as usize;
    values.get(rank.saturating_sub(1)).copied().unwrap_or(f64::NAN)
}

/// One side of a comparison.
#[derive(Clone, Copy)]
pub struct Side {
    /// `ours`, `direct` or `peer`.
    pub script: &'static str,
    pub workload: &'static str,
    pub count: u32,
    /// The builder's threads; 0 for all cores.
    pub threads: u32,
}

/// The medians of a side's runs, and the geometry that it made.
pub struct Sample {
    pub ms: f64,
    pub mib: f64,
    pub survey: Value,
}

impl Side {
    fn run(self, godot: &Godot, mode: &str) -> Result<Value> {
        empty_caches()?;
        let mut command = godot.headless(&project());
        command.env("RAYON_NUM_THREADS", self.threads.to_string());
        figures(command, "measure", &[self.script, self.workload, &self.count.to_string(), mode])
    }
}

/// The sides take turns, so that a busy moment of the machine hits both.
pub fn compare(godot: &Godot, sides: [Side; 2], rounds: usize) -> Result<[Sample; 2]> {
    let mut runs = [Vec::new(), Vec::new()];
    for round in 0..rounds {
        for (side, runs) in sides.iter().zip(&mut runs) {
            runs.push(side.run(godot, if round == 0 { "survey" } else { "plain" })?);
        }
    }
    Ok(runs.map(|runs| {
        let median = |key: &str| quantile(runs.iter().map(|run| number(&run[key])), 0.5);
        Sample { ms: median("ms"), mib: median("mib"), survey: runs[0].clone() }
    }))
}

/// Checks that `other` has made the geometry of `ours`, `times` over and no finer.
pub fn check_geometry(ours: &Sample, other: &Sample, times: f64) -> Result<()> {
    let ratio = |key: &str| number(&other.survey[key]) / number(&ours.survey[key]);
    let is_same = (ratio("volume") / times - 1.0).abs() < TOLERANCE
        && (ratio("extent") - 1.0).abs() < TOLERANCE
        && ratio("triangles") / times < 1.25;
    ensure!(is_same, "the geometry differs: {} and {}", ours.survey, other.survey);
    Ok(())
}
