//! How a planning's work grows with its size.

use anyhow::Result;

use super::sample::{figures, number, project, quantile};
use crate::godot::Godot;

const SIZES: [u32; 3] = [200, 1_000, 10_000];

/// The key of a figure, and what it measures.
type Work = (&'static str, &'static str);

/// Each may take twice as long in the largest plan as in the smallest.
const EDITS: [Work; 9] = [
    ("move", "`move_element()`"),
    ("snap", "`find_snap()`"),
    ("pick", "`pick()`"),
    ("attach", "`attach_to()`"),
    ("loose_snap", "`find_snap()` without a planning"),
    ("loose_attach", "`attach_to()` without a planning"),
    ("resize", "A change of size"),
    ("undo", "`undo()` of that"),
    ("idle", "An idle plan view, each frame"),
];

/// Each may take twelve times as long for ten times as many.
const WHOLE_PLAN: [Work; 5] = [
    ("add", "Adding all, one by one"),
    ("load", "Loading and building"),
    ("save", "Saving"),
    ("list", "The article list"),
    ("bake", "Baking"),
];

/// Prints the table, and says whether every goal is met.
pub fn run(godot: &Godot, rounds: usize) -> Result<bool> {
    let mut runs = SIZES.map(|_| Vec::new());
    // The sizes take turns, so that a busy moment of the machine hits all.
    for _ in 0..rounds {
        for (size, runs) in SIZES.iter().zip(&mut runs) {
            runs.push(figures(godot.headless(&project()), "planning", &[&size.to_string()])?);
        }
    }
    println!("\n| Milliseconds | 200 articles | 1,000 | 10,000 | Ratio | Goal |");
    println!("|---|--:|--:|--:|--:|--:|");
    let mut is_met = true;
    for (works, base, goal, digits) in [(&EDITS[..], 0, 2.0, 3), (&WHOLE_PLAN[..], 1, 12.0, 0)] {
        for (key, title) in works {
            let times =
                runs.each_ref().map(|it| quantile(it.iter().map(|run| number(&run[key])), 0.5));
            let ratio = times[2] / times[base];
            let cells = times.map(|time| format!("{time:.digits$}")).join(" | ");
            println!("| {title} | {cells} | {ratio:.1} | {goal} |");
            is_met &= ratio <= goal;
        }
    }
    Ok(is_met)
}
