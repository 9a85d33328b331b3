//! `cargo xtask bench`

mod dealer;
mod engine;
mod heavy;
mod limits;
mod planning;
mod sample;
mod usage;

use anyhow::Result;

use crate::godot::Godot;
use crate::process::{Run, cargo};
use crate::tools;

/// The crates with a benchmark of their own, by the word that selects it.
const CRATES: [(&str, &str); 4] = [
    ("builder", "ofml-catalog"),
    ("language", "ofml-lang"),
    ("product", "ofml-product"),
    ("gcad", "ofml-gcad"),
];

/// Runs the benchmarks whose name holds `filter`.
pub fn run(filter: &str, rounds: usize) -> Result<()> {
    // `limits` needs no Godot, and `limits:TEXT` selects among its cases.
    if let Some(cases) = filter.strip_prefix("limits") {
        return limits::run(cases.trim_start_matches(':'));
    }
    let godot = Godot::get()?;
    let in_engine = engine::run(&godot, filter, rounds);
    for (_, name) in CRATES.iter().filter(|(word, _)| word.contains(filter)) {
        cargo(&format!("bench --package {name} --bench *")).env("GODOT", &godot.program).run()?;
    }
    if "drawing".contains(filter) {
        cargo("bench --package ofml-drawing --bench *")
            .env("OCP_PYTHON", tools::open_cascade()?)
            .run()?;
    }
    let at_scale = if "dealer".contains(filter) { dealer::run(&godot, rounds) } else { Ok(()) };
    let goals = in_engine.and(at_scale);
    if filter.is_empty() { limits::run("").and(goals) } else { goals }
}
