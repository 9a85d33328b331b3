//! An article of millions of triangles, and large textures.

use std::process::Command;

use anyhow::{Result, ensure};
use serde_json::Value;

use super::sample::{empty_caches, figures, number, project, quantile};
use crate::godot::Godot;

const LONGEST_FRAME_MS: f64 = 50.0;

/// The rows so far, and whether each has reached its goal.
struct Table {
    is_met: bool,
}

impl Table {
    fn row(&mut self, work: &str, figures: &str, goal: &str, is_met: bool) {
        println!("| {work} | {figures} | {goal} |{}", if is_met { "" } else { " MISSED" });
        self.is_met &= is_met;
    }
}

/// Says whether all goals are met.
pub fn run(godot: &Godot, rounds: usize) -> Result<bool> {
    figures(godot.headless(&project()), "heavy_data", &[])?;
    empty_caches()?;
    println!("\n| Heavy articles | Figures | Must reach |\n|---|---|---|");
    let mut table = Table { is_met: true };
    meshes(godot, rounds, &mut table)?;
    match (godot.rendering(&project()), godot.rendering(&project())) {
        (Some(first), Some(second)) => textures([first, second], &mut table)?,
        _ => println!("SKIPPED: measuring textures needs a display or xvfb-run"),
    }
    empty_caches()?;
    Ok(table.is_met)
}

fn meshes(godot: &Godot, rounds: usize, table: &mut Table) -> Result<()> {
    let run = |workload, cache| figures(godot.headless(&project()), "heavy", &[workload, cache]);
    let first = number(&run("start", "warm")?["ms"]);
    let pair = |_| Ok([run("start", "warm")?, run("imported", "warm")?]);
    let pairs: Vec<[Value; 2]> = (0..rounds).map(pair).collect::<Result<_>>()?;
    ensure!(pairs.iter().all(|[a, b]| a["triangles"] == b["triangles"]), "the geometry differs");
    let [second, imported] =
        [0, 1].map(|side| quantile(pairs.iter().map(|pair| number(&pair[side]["ms"])), 0.5));
    let ratio = second / imported;
    let text = format!(
        "{second:.0} ms, {ratio:.1} times the {imported:.0} ms of imported meshes; {first:.0} ms at first"
    );
    table.row("50 meshes, 3.9 million triangles: second start", &text, "5 times", ratio <= 5.0);

    let found = run("materials", "warm")?;
    let [new, mib] = ["new_meshes", "mib"].map(|key| number(&found[key]));
    let text = format!("{new} mesh uploaded, {mib:+.1} MiB a change over 40");
    table.row("Changing one of its materials", &text, "1 mesh", new == 1.0);

    let found = run("frames", "warm")?;
    let keys = ["shown", "boxes", "convex", "exact", "plan"];
    let text = keys.map(|key| format!("{key} {:.0} ms", number(&found[key]))).join(", ");
    let is_met = keys.iter().all(|key| number(&found[key]) <= LONGEST_FRAME_MS);
    table.row("Its longest frames", &text, "50 ms", is_met);

    let waited = number(&run("cancelled", "cold")?["ms"]);
    let text = format!("{waited:.0} ms, {:.2} of its first start", waited / first);
    table.row("The next build, once it is freed unfinished", &text, "", true);
    Ok(())
}

fn textures([first, second]: [Command; 2], table: &mut Table) -> Result<()> {
    let found = figures(first, "heavy", &["textures", "tiles"])?;
    let [plain, compressed] = ["plain", "compressed"].map(|key| number(&found[key]));
    let share = compressed / plain;
    let text = format!("{compressed:.0} MiB on the GPU, {share:.3} of {plain:.0} MiB");
    table.row("40 textures of 2048 px", &text, "0.26", share <= 0.26);

    let found = figures(second, "heavy", &["fabrics", "fabrics"])?;
    let [gpu, resident, budget] = ["gpu", "resident", "budget"].map(|key| number(&found[key]));
    let text = format!("{resident:.0} MiB stay in the process, and {gpu:.0} MiB on the GPU");
    let goal = format!("{budget} MiB together");
    // A software renderer has its textures in the process.
    let together = if found["is_software"] == true { resident.max(gpu) } else { resident + gpu };
    table.row("A box in 40 fabrics of 4096 px in turn, freed", &text, &goal, together <= budget);
    Ok(())
}
