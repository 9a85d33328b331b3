//! Times models of a number of statements and of ten times as many, from bytes to triangles.

use std::fmt::Write;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Instant;

use ofml_gcad::Options;
use ofml_package::{Library, Memory};
use ofml_scene::Parameters;

const RUNS: usize = 11;
const STATEMENTS: [usize; 2] = [5_000, 50_000];
const MOST_RATIO: f64 = 12.0;

/// Ten statements for each plate, which is placed from the one before.
fn model(statements: usize) -> String {
    let mut text =
        "SECTION MODEL pin\nB1=CON P(0 0) P(0 0 9) 2 1\nSECTIONEND\nP1=P(0 0)\n".to_owned();
    for n in 2..statements / 10 + 2 {
        let before = n - 1;
        let _ = write!(
            text,
            "V{n}=4+SIN({n})\nP{n}=P{before} X(30)\nS{n}=REC P{n} D(20 0) D(0 20)\n\
             C{n}=P(P{n} X(10) Y(10)) V{n}\nL{n}=P{n} P(C{n} 0.5)\nA{n}=S{n} C{n}\n\
             B{n}=PRISM C{n} 5\nM{n}=\"pin\" P{n}\nN{n}=P{n} \"{}\"\nATTS \"Cff0000\" A{n}\n",
            n % 10,
        );
    }
    text
}

fn main() -> ExitCode {
    let libraries = STATEMENTS.map(|count| {
        Library::single(Arc::new(Memory::default().with("model.gcad", model(count))), "bench")
    });
    let mut is_linear = true;
    println!("| Threads | {} statements | {} statements | Ratio |", STATEMENTS[0], STATEMENTS[1]);
    for (threads, parallel) in [(1, false), (rayon::current_num_threads(), true)] {
        let time = |library: &Library| {
            let package = library.names().find_map(|name| library.package(name)).unwrap();
            let options = Options {
                variables: &Parameters::new(),
                resolution: 0.5,
                parallel,
                is_mesh_file: |_| false,
            };
            let start = Instant::now();
            let scene = ofml_gcad::read(package, "model.gcad", &options);
            let time = start.elapsed().as_secs_f64() * 1000.0;
            assert_eq!(&scene.diagnostics[..], []);
            time
        };
        // The sizes take turns, so that a busy machine slows both.
        let runs: Vec<[f64; 2]> = (0..RUNS).map(|_| libraries.each_ref().map(time)).collect();
        let [small, large] = [0, 1].map(|size| {
            let mut times: Vec<f64> = runs.iter().map(|run| run[size]).collect();
            times.sort_by(f64::total_cmp);
            times[RUNS / 2]
        });
        println!("| {threads} | {small:.0} ms | {large:.0} ms | {:.1} |", large / small);
        is_linear &= large / small <= MOST_RATIO;
    }
    if is_linear { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
