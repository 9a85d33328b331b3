//! The addon beside what users would do instead, in the same Godot.

use anyhow::{Result, ensure};

use super::sample::{Sample, Side, check_geometry, compare, figures, number, project, quantile};
use crate::addon;
use crate::godot::Godot;

/// What a row's ratio must do.
#[derive(Clone, Copy)]
enum Goal {
    /// The other side's time over ours is at least this.
    Faster(f64),
    /// The same, and ours takes no more memory.
    FasterAndLeaner(f64),
    /// Ours over the other side's time is at most this.
    Within(f64),
    /// The other side is ten times the work, and takes at most this many times the time and memory.
    Scales(f64),
    /// It is only a figure.
    None,
}

struct Row {
    name: &'static str,
    work: &'static str,
    peer: &'static str,
    sides: [Side; 2],
    /// How many times our geometry the other side makes.
    times: f64,
    goal: Goal,
}

fn rows() -> Vec<Row> {
    let ours = |workload, count| Side { script: "ours", workload, count, threads: 0 };
    let versus = |name, count, work, peer, goal| {
        let sides = [ours(name, count), Side { script: "peer", ..ours(name, count) }];
        Row { name, work, peer, sides, times: 1.0, goal }
    };
    let direct = |name, workload, count, work, peer, goal| {
        let mut row = Row { name, ..versus(workload, count, work, peer, goal) };
        row.sides[0].script = "direct";
        row
    };
    let on = |threads| Side { threads, ..ours("booleans", 600) };
    let tenfold = |name, work, workload, count, times| {
        let sides = [ours(workload, count), ours(workload, 10 * count)];
        Row { name, work, peer: "Ten times as many", sides, times, goal: Goal::Scales(12.0) }
    };
    let (primitives, bare) = ("`BoxMesh`, `CylinderMesh`", "Bare `MeshInstance3D`s");
    vec![
        versus("boards", 200, "200 boards with 6 holes", "CSG nodes", Goal::Faster(10.0)),
        versus("booleans", 200, "200 general booleans", "CSG nodes", Goal::Faster(2.5)),
        versus("racks", 1000, "1,000 articles of 20 parts", primitives, Goal::Faster(4.0)),
        versus("office", 2000, "A floor of 2,000 articles", "GLB", Goal::None),
        direct(
            "office-direct",
            "office",
            2000,
            "The same, direct",
            "GLB",
            Goal::FasterAndLeaner(4.0),
        ),
        versus("copies", 10_000, "10,000 copies", bare, Goal::None),
        direct("copies-direct", "copies", 10_000, "The same, direct", bare, Goal::Within(2.5)),
        Row {
            name: "threads",
            work: "600 general booleans on 2 threads",
            peer: "1 thread",
            sides: [on(2), on(1)],
            times: 1.0,
            goal: Goal::Faster(1.7),
        },
        tenfold("scale-articles", "1,000 articles of 20 parts", "racks", 1000, 10.0),
        tenfold("scale-rows", "A table of 20,000 rows", "rows", 1000, 1.0),
    ]
}

impl Goal {
    /// The ratio and the goal as text, and whether the goal is met.
    fn judge(self, [ours, other]: &[Sample; 2]) -> (String, String, bool) {
        let (ratio, memory) = (other.ms / ours.ms, other.mib / ours.mib);
        let faster = format!("{ratio:.2} times as fast");
        let slower = format!("{:.2} times its time", ratio.recip());
        match self {
            Self::None => (if ratio < 1.0 { slower } else { faster }, String::new(), true),
            Self::Faster(least) => (faster, format!("{least}"), ratio >= least),
            Self::FasterAndLeaner(least) => (
                faster,
                format!("{least}, in no more memory"),
                ratio >= least && ours.mib <= other.mib,
            ),
            Self::Within(most) => (slower, format!("{most}"), ratio.recip() <= most),
            Self::Scales(most) => {
                let text = format!("{ratio:.1} times the time, {memory:.1} the memory");
                (text, format!("{most}"), ratio <= most && ratio.max(memory) <= most)
            }
        }
    }
}

pub fn run(godot: &Godot, filter: &str, rounds: usize) -> Result<()> {
    let is_wanted = |name: &str| format!("engine-{name}").contains(filter);
    let rows: Vec<_> = rows().into_iter().filter(|row| is_wanted(row.name)).collect();
    if rows.is_empty()
        && !["frames", "planning", "heavy", "draw-calls", "changes"].into_iter().any(is_wanted)
    {
        return Ok(());
    }
    addon::build()?;
    addon::install(&project())?;
    figures(godot.headless(&project()), "prepare", &[])?;

    let mut missed = Vec::new();
    println!(
        "| Work | Ours | Peer | Its figures | Ratio | Must reach |\n|---|--:|---|--:|---|---|"
    );
    for Row { name, work, peer, sides, times, goal } in rows {
        let samples = compare(godot, sides, rounds)?;
        check_geometry(&samples[0], &samples[1], times)?;
        let [ours, other] =
            samples.each_ref().map(|side| format!("{:.0} ms, {:.0} MiB", side.ms, side.mib));
        let (ratio, goal, is_met) = goal.judge(&samples);
        println!("| {work} | {ours} | {peer} | {other} | {ratio} | {goal} |");
        missed.extend((!is_met).then_some(name));
    }
    if is_wanted("frames") && !frames(godot)? {
        missed.push("frames");
    }
    if is_wanted("planning") && !super::planning::run(godot, rounds)? {
        missed.push("planning");
    }
    if is_wanted("heavy") && !super::heavy::run(godot, rounds)? {
        missed.push("heavy");
    }
    if is_wanted("draw-calls") && !draw_calls(godot)? {
        missed.push("draw-calls");
    }
    if is_wanted("changes") {
        let found = figures(godot.headless(&project()), "changes", &[])?;
        let all = found["mib"].as_array().into_iter().flatten();
        let all: Vec<_> = all.map(|mib| format!("{:.0}", number(mib))).collect();
        println!("\nMiB after each 1,000 changes of a width: {}", all.join(", "));
    }
    ensure!(missed.is_empty(), "these goals are missed: {}", missed.join(", "));
    Ok(())
}

/// Says whether the 99th percentile stays within twice the budget.
fn frames(godot: &Godot) -> Result<bool> {
    let found = figures(godot.headless(&project()), "frames", &[])?;
    let mut is_met = found["newest_won"] == true;
    println!("\n| Main thread's work | Frames | Median | 99th percentile | Longest | Must reach |");
    println!("|---|--:|--:|--:|--:|--:|");
    for (key, title) in [("streaming", "The floor streams in"), ("dragging", "A width is dragged")]
    {
        let times: Vec<_> = found[key].as_array().into_iter().flatten().map(number).collect();
        let [median, high, most] = [0.5, 0.99, 1.0].map(|share| quantile(times.clone(), share));
        let (count, limit) = (times.len(), 2.0 * number(&found["budget"]));
        println!(
            "| {title} | {count} | {median:.1} ms | {high:.1} ms | {most:.1} ms | {limit} ms |"
        );
        is_met &= high <= limit;
    }
    Ok(is_met)
}

/// Says whether the direct structure stays within its goal.
fn draw_calls(godot: &Godot) -> Result<bool> {
    const MOST: f64 = 400.0;
    let Some(command) = godot.rendering(&project()) else {
        println!("SKIPPED: counting draw calls needs a display or xvfb-run");
        return Ok(true);
    };
    let found = figures(command, "draw_calls", &[])?;
    println!(
        "\n| Draw calls, at {} for one desk | All 2,000 in view | A corner in view |",
        found["one"]
    );
    println!("|---|--:|--:|");
    let direct = format!("The same, direct; must reach {MOST}");
    let rows =
        [("nodes", "`OfmlArticle` nodes"), ("direct", &direct), ("instanced", "`OfmlInstances`")];
    for (key, title) in rows {
        println!("| {title} | {} | {} |", found[key][0], found[key][1]);
    }
    Ok(number(&found["direct"][0]) <= MOST)
}
