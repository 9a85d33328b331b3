//! Runs the same algorithms in OFML, CPython (`python3`) and GDScript (`$GODOT`, or else `godot`).
//!
//! Each is timed from inside its own process, so start-up does not count. The languages take
//! turns, and the best round counts, so that other work on the machine does not decide the result.

use std::error::Error;
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use ofml_lang::{Interpreter, NoModules, Source};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROUNDS: usize = 7;
const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/interpreter");
const WORKLOADS: [&str; 8] = [
    "calls",
    "methods",
    "int_loops",
    "float_loops",
    "vectors",
    "strings",
    "int_hashes",
    "string_hashes",
];

/// One pass over the workloads in one language.
struct Round {
    version: String,
    results: Vec<String>,
    seconds: Vec<f64>,
}

fn loaded() -> Result<Interpreter> {
    let mut interpreter = Interpreter::new(NoModules);
    let source = Source::new("workloads.cls", include_str!("workloads.cls"));
    interpreter.run(|vm| vm.run_module(&source))?;
    Ok(interpreter)
}

fn ofml() -> Result<Round> {
    let (mut results, mut seconds) = (Vec::new(), Vec::new());
    let mut interpreter = loaded()?;
    for workload in WORKLOADS {
        let start = Instant::now();
        results.push(interpreter.run(|vm| {
            let function = vm.lookup(workload)?;
            vm.call(function, &[]).and_then(|result| vm.display(result))
        })?);
        seconds.push(start.elapsed().as_secs_f64());
    }
    Ok(Round { version: env!("CARGO_PKG_VERSION").to_owned(), results, seconds })
}

fn python() -> Result<Round> {
    peer(Command::new("python3").arg("workloads.py"))
}

fn gdscript() -> Result<Round> {
    let godot = std::env::var_os("GODOT").unwrap_or("godot".into());
    peer(Command::new(godot).args(["--headless", "--script", "workloads.gd", "--"]))
}

/// A peer prints `version V`, then `WORKLOAD RESULT SECONDS` for each workload.
fn peer(command: &mut Command) -> Result<Round> {
    let output = command.args(WORKLOADS).current_dir(FOLDER).output();
    let output = output.map_err(|error| format!("cannot run {command:?}: {error}"))?;
    let text = String::from_utf8_lossy(&output.stdout);
    let after = |word: &str| {
        let found = text.lines().find_map(|line| line.strip_prefix(word)?.strip_prefix(' '));
        found.ok_or_else(|| format!("no `{word}`: {}", String::from_utf8_lossy(&output.stderr)))
    };
    let (mut results, mut seconds) = (Vec::new(), Vec::new());
    for workload in WORKLOADS {
        let (result, time) = after(workload)?.split_once(' ').ok_or("a line has no time")?;
        results.push(result.to_owned());
        seconds.push(time.parse()?);
    }
    Ok(Round { version: after("version")?.to_owned(), results, seconds })
}

/// The least microseconds that `work` takes.
fn microseconds<T>(work: impl Fn() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1e6
    };
    (0..200).map(once).fold(f64::INFINITY, f64::min)
}

fn main() -> Result<()> {
    let languages = [ofml, python, gdscript];
    let mut best = [ofml()?, python()?, gdscript()?];
    for _ in 1..ROUNDS {
        for (best, language) in best.iter_mut().zip(languages) {
            for (least, seconds) in best.seconds.iter_mut().zip(language()?.seconds) {
                *least = least.min(seconds);
            }
        }
    }
    let [ofml, python, gdscript] = best;
    if let Some(other) = [&python, &gdscript].into_iter().find(|peer| peer.results != ofml.results)
    {
        return Err(
            format!("the results differ: {:?} and {:?}", ofml.results, other.results).into()
        );
    }

    println!("CPython {}, Godot {}; best of {ROUNDS} rounds\n", python.version, gdscript.version);
    println!(
        "| Workload | OFML, ms | CPython, ms | GDScript, ms | CPython / OFML | GDScript / OFML |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    for (index, workload) in WORKLOADS.into_iter().enumerate() {
        let [own, a, b] = [&ofml, &python, &gdscript].map(|round| round.seconds[index] * 1e3);
        println!("| {workload} | {own:.1} | {a:.1} | {b:.1} | {:.2} | {:.2} |", a / own, b / own);
    }
    let mean = |peer: &Round| {
        let ratios = peer.seconds.iter().zip(&ofml.seconds).map(|(peer, own)| peer / own);
        ratios.product::<f64>().powf(1.0 / WORKLOADS.len() as f64)
    };
    println!("| geometric mean | | | | {:.2} | {:.2} |\n", mean(&python), mean(&gdscript));

    let prepared = loaded()?;
    println!("A new interpreter: {:.0} µs", microseconds(|| Interpreter::new(NoModules)));
    println!("A new interpreter with the workloads loaded: {:.0} µs", microseconds(loaded));
    println!("A clone of that: {:.1} µs", microseconds(|| prepared.clone()));
    Ok(())
}
