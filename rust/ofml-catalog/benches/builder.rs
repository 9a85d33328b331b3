//! The builder on one and on two threads, each time from cold caches.
//!
//! An argument chooses the workloads whose titles contain it.

use std::path::Path;
use std::time::Instant;

use ofml_catalog::{Catalog, Options, Request, Workers};
use ofml_mesh::Resolution;
use ofml_package::Memory;
use rayon::prelude::*;

const ROUNDS: usize = 7;

struct Workload {
    title: &'static str,
    open: fn() -> Catalog,
    requests: Vec<Request>,
}

fn generated() -> Catalog {
    let mut table = String::from("board;o1;;;;;;;;diff csg\n;o1.o1;;;;;;;;$W 0.02 0.6 block\n");
    for hole in 1..=6 {
        table += &format!(";o1.h{hole};;$W {hole} * 7 /;-0.01;0.05;;;;0.04 0.004 cyl\n");
    }
    table += "knob;o1;;;;;;;;diff csg\n;o1.o1;;;;;;;;$W 40 / sphere\n";
    table += ";o1.o2;;-0.03;-0.03;0;10;0;-45;0.1 0.008 cyl\n";
    for part in 1..=10 {
        table += &format!("rack;b{part};;0;{part} 5 /;0;;;;$W {part} 100 / 0.4 block\n");
        table += &format!("rack;c{part};;{part} 10 /;0;0;;;;$W {part} + 0.02 cyl\n");
    }
    let files = Memory::default().with("bench/parts/1/odb3d.csv", table);
    Catalog::from_storage(files, "", Options::default()).expect("memory can be read")
}

fn samples() -> Catalog {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../godot_project/catalog");
    Catalog::open(&path, Options::default()).expect("the sample catalogue is in the checkout")
}

fn widths(name: &str, key: &str, count: u32) -> Vec<Request> {
    let request = |step| Request::new(name).with(key, 1.0 + f64::from(step) / f64::from(count));
    (0..count).map(request).collect()
}

/// The time in milliseconds, and the number of triangles.
fn run(workload: &Workload, workers: &Workers) -> (f64, usize) {
    let start = Instant::now();
    let models = workers.run(|| {
        let catalog = (workload.open)();
        workload.requests.par_iter().map(|request| catalog.build(request)).collect::<Vec<_>>()
    });
    let time = start.elapsed().as_secs_f64() * 1e3;
    let models: Vec<_> = models.into_iter().map(|model| model.expect("the block exists")).collect();
    assert!(models.iter().all(|model| model.diagnostics.is_empty()));
    let surfaces = models.iter().flat_map(|model| &model.bodies).flat_map(|body| &*body.surfaces);
    (time, surfaces.map(|surface| surface.triangles.len()).sum())
}

fn main() -> std::io::Result<()> {
    let furniture = ["desk", "cabinet", "shelving", "sofa"].map(|name| widths(name, "WIDTH", 25));
    // The holes have 32 sides, as in the comparison with Godot's CSG nodes.
    let mut boards = widths("board", "W", 200);
    boards.iter_mut().for_each(|request| request.resolution = Resolution::new(0.63));
    let workloads = [
        ("200 boards with 6 holes", generated as fn() -> _, boards),
        ("200 spheres with a tilted bore", generated, widths("knob", "W", 200)),
        ("1,000 articles of 10 blocks and 10 cylinders", generated, widths("rack", "W", 1000)),
        ("100 configurations of the sample furniture", samples, furniture.concat()),
    ];
    let pools = [Workers::new(1)?, Workers::new(2)?];
    println!("| Work | Triangles | 1 thread | 2 threads | Speed-up |\n|---|--:|--:|--:|--:|");
    let wanted = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    for (title, open, requests) in workloads.into_iter().filter(|own| own.0.contains(&wanted)) {
        let workload = Workload { title, open, requests };
        // The two take turns, so that a busy moment of the machine hits both.
        let rounds: Vec<_> =
            (0..ROUNDS).map(|_| pools.each_ref().map(|p| run(&workload, p))).collect();
        let triangles = rounds[0][0].1;
        assert!(rounds.as_flattened().iter().all(|(_, count)| *count == triangles));
        let [one, two] = [0, 1].map(|pool| {
            let mut times: Vec<f64> = rounds.iter().map(|round| round[pool].0).collect();
            times.sort_by(f64::total_cmp);
            times[ROUNDS / 2]
        });
        println!(
            "| {} | {triangles} | {one:.0} ms | {two:.0} ms | {:.2} |",
            workload.title,
            one / two
        );
    }
    Ok(())
}
