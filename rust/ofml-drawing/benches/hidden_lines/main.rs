//! Hidden lines beside Open CASCADE. `OCP_PYTHON` names a Python that has `cadquery-ocp`.
//!
//! `peer.py` makes the same models. `docs/drawings.md` describes the method.

#[path = "../../tests/support/mod.rs"]
mod support;

use std::error::Error;
use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::Instant;

use cpu_time::ProcessTime;
use glam::{DAffine3, DVec3};
use ofml_drawing::{DrawOptions, Paper, Placed, View, draw};
use ofml_mesh::Resolution;
use ofml_scene::{Boolean, Operand, Shape};
use support::{body, flange, moved};

const RUNS: usize = 15;

/// What a drawing is made from, at a resolution.
type Model<'a> = &'a (dyn Fn(Resolution) -> Vec<Placed> + Sync);

/// A top with a cable port on two rails and four round legs, in rows of `columns`.
fn desks(count: u32, columns: u32, resolution: Resolution) -> Vec<Placed> {
    let at = |x, y, z, shape| Operand {
        transform: DAffine3::from_translation(DVec3::new(x, y, z)),
        shape,
    };
    let board = at(0.0, 0.715, 0.0, Shape::Block(DVec3::new(1.6, 0.025, 0.8)));
    let port = at(1.36, 0.7, 0.2, Shape::Cylinder { length: 0.1, radius: 0.04 });
    let rail = body(Shape::Block(DVec3::new(1.3, 0.04, 0.025)), resolution);
    let leg = body(Shape::Cylinder { length: 0.715, radius: 0.024 }, resolution);
    let mut desk = vec![body(Shape::Boolean(Boolean::Difference, vec![board, port]), resolution)];
    desk.extend([0.1, 0.675].map(|z| moved(&rail, DVec3::new(0.15, 0.675, z))));
    for x in [0.08, 1.52] {
        desk.extend([0.08, 0.72].map(|z| moved(&leg, DVec3::new(x, 0.0, z))));
    }
    let place =
        |at: u32| DVec3::new(f64::from(at % columns) * 2.0, 0.0, f64::from(at / columns) * 1.4);
    (0..count).flat_map(|at| desk.iter().map(move |part| moved(part, place(at)))).collect()
}

/// The least processor time and the least elapsed time of some runs, in milliseconds. The first
/// depends far less on what else the machine is doing.
fn fastest<T>(work: impl Fn() -> T) -> [f64; 2] {
    let run = |_| {
        let (processor, clock) = (ProcessTime::now(), Instant::now());
        black_box(work());
        [processor.elapsed(), clock.elapsed()].map(|time| time.as_secs_f64() * 1e3)
    };
    (0..RUNS).map(run).fold([f64::INFINITY; 2], |[a, b], [c, d]| [a.min(c), b.min(d)])
}

struct Own {
    visible_length: f64,
    modelling: f64,
    one_thread: f64,
    all_threads: f64,
    /// Those of the largest circle, so that the peer's mesh is as fine.
    segments: usize,
}

/// The resolution is the one that `ofml draw` takes for an A3 sheet.
fn measure(name: &str, model: Model<'_>, eye: DVec3, radius: f64) -> Result<Own, Box<dyn Error>> {
    let views = vec![View::along(eye)];
    let options = DrawOptions { views, paper: Some(Paper::A3), ..DrawOptions::default() };
    let needed = options.resolution(&model(Resolution::DEFAULT))?;
    let resolution = Resolution::new(needed.get().max(Resolution::DEFAULT.get()));
    let bodies = model(resolution);
    let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let timed = || fastest(|| draw(&bodies, &[], &options));
    let own = Own {
        visible_length: draw(&bodies, &[], &options)?.visible_length(),
        modelling: alone.install(|| fastest(|| model(resolution)))[0],
        one_thread: alone.install(timed)[0],
        all_threads: rayon::scope(|_| timed())[1],
        segments: resolution.segments(radius),
    };
    let triangles: usize = bodies.iter().map(|body| body.geometry.triangles()).sum();
    println!("{name}: {triangles} triangles, {:.4} m of visible lines", own.visible_length);
    println!("  modelling and meshing {:.2} ms", own.modelling);
    println!(
        "  drawing {:.2} ms of one core, {:.2} ms elapsed on all",
        own.one_thread, own.all_threads
    );
    Ok(own)
}

fn compare(own: &Own, model: &str, eye: DVec3, radius: f64) -> Result<(), Box<dyn Error>> {
    let Some(python) = std::env::var_os("OCP_PYTHON") else {
        println!("  Open CASCADE is skipped: OCP_PYTHON is not set");
        return Ok(());
    };
    let numbers = [eye.x, eye.y, eye.z, radius, own.segments as f64].map(|own| own.to_string());
    let mut peer = Command::new(python);
    peer.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/hidden_lines/peer.py"));
    let output = peer.arg(model).args(numbers).stderr(Stdio::inherit()).output()?;
    if !output.status.success() {
        return Err(format!("the peer failed: {}", output.status).into());
    }
    for line in String::from_utf8(output.stdout)?.lines() {
        let [name, modelling, time, length] = line.split(' ').collect::<Vec<_>>()[..] else {
            return Err(format!("the peer printed `{line}`").into());
        };
        let (time, length): (f64, f64) = (time.parse()?, length.parse()?);
        println!(
            "  {name}: modelling {modelling} ms, drawing {time:.2} ms ({:.1} and {:.1} times ours), \
             {length:.4} m (ours differs by {:+.3}%)",
            time / own.one_thread,
            time / own.all_threads,
            (own.visible_length / length - 1.0) * 100.0,
        );
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let eye = DVec3::new(1.0, 0.2, 0.2);
    let own = measure("flange", &|resolution| vec![body(flange(), resolution)], eye, 0.12)?;
    compare(&own, "flange", eye, 0.12)?;

    let eye = DVec3::new(1.0, 0.8, 1.3);
    let few = measure("100 desks", &|resolution| desks(100, 10, resolution), eye, 0.04)?;
    let many = measure("1000 desks", &|resolution| desks(1000, 32, resolution), eye, 0.04)?;
    let [one, all] = [many.one_thread / few.one_thread, many.all_threads / few.all_threads];
    println!("  {one:.1} and {all:.1} times as long as 100 desks\n100 desks in Open CASCADE:");
    compare(&few, "desks", eye, 0.04)
}
