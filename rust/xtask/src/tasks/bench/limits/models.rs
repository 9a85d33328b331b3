//! gCAD3D models that run away.

use std::f64::consts::TAU;

use anyhow::Result;

use super::{Case, Package, lines};

const MODEL: &str = "inspect a.gcad";
const LIMIT: &str = "error[limit]";

pub const CASES: &[Case] = &[
    Case::new("model: 30 million statements", MODEL, LIMIT, |package| {
        package.file("a.gcad", "?\n".repeat(30_000_000))
    }),
    Case::new("model: 6 million ends of sections", MODEL, LIMIT, |package| {
        package.file("a.gcad", "SECTIONEND\n".repeat(6_000_000))
    }),
    Case::new("model: a statement of 20 million words", MODEL, LIMIT, |package| {
        package.file("a.gcad", format!("P1=P(0 0)\nU1={}", "P1 ".repeat(20_000_000)))
    }),
    Case::new("model: 250 groups of 90,000 members", MODEL, LIMIT, |package| {
        let groups = format!("P1=P(0 0)\nU1={}\nU2={}", "P1 ".repeat(300), "U1 ".repeat(300));
        copies(package, &groups, 250, "U#=U2")
    }),
    Case::new("model: a clothoid, named a million times", MODEL, LIMIT, |package| {
        looped(package, "S1=CLOT P(0 0) 0 1440 0 100", &format!("U1={}", "S1 ".repeat(1_000_000)))
    }),
    Case::new("model: distances from a long polygon in a loop", MODEL, LIMIT, |package| {
        looped(package, &star(20_000), &format!("V1={}0", "X(P(1 5) S1)+".repeat(20)))
    }),
    Case::new("model: 5,000 tori", MODEL, LIMIT, |package| {
        copies(package, "", 5_000, "B#=TOR P(0 0) DZ 5000+# 1000")
    }),
    Case::new("model: 150,000 spheres", MODEL, LIMIT, |package| {
        copies(package, "", 150_000, "B#=SPH P(# 0) 1")
    }),
    Case::new("model: 12 million letters", MODEL, LIMIT, |package| {
        copies(package, "", 40_000, &format!("N#=P(0 #) \"{}\"", "8@&".repeat(100)))
    }),
    Case::new("model: sweeps along a spline of degree 25", MODEL, LIMIT, |package| {
        copies(package, &sweep(), 3_000, "A#=SWP S2 S1")
    }),
    Case::new("model: faces within a star of 20,000 points", MODEL, LIMIT, |package| {
        copies(package, &star(20_000), 1_000, "A#=S1")
    }),
    Case::new("model: hatches within that star", MODEL, LIMIT, |package| {
        copies(package, &star(20_000), 1_000, "A#=HAT S1 200 0")
    }),
    Case::new("model: sections of a sweep in a loop", MODEL, LIMIT, |package| {
        looped(package, &sweep(), "S9=INT A1 R(X(100))")
    }),
    Case::new("model: sections of two bodies in a loop", MODEL, LIMIT, |package| {
        looped(package, "B1=TOR P(0 0) DZ 5000 1000\nB2=SPH P(4000 0) 2000", "S9=INT B1 B2 POL")
    }),
    Case::new("model: sweeps, and then sections in a loop", MODEL, LIMIT, |package| {
        let shown = lines(20, |copy| format!("A{}=SWP S2 S1", copy + 20));
        looped(package, &format!("{}\nDRAW ON\n{shown}", sweep()), "S9=INT A1 R(X(100))")
    }),
];

/// A wavy spline S1, an ellipse S2, and the sweep A1 of one along the other.
fn sweep() -> String {
    let points: String = (0..200).map(|at| format!("P({} {}) ", 10 * at, at * at % 97)).collect();
    format!("S1=BSP {points} 25 CTRL\nS2=ELL P(0 0) D(0 0 500) D(0 30)\nA1=SWP S2 S1")
}

fn star(count: u32) -> String {
    let point = |at: u32| {
        let (sine, cosine) = (TAU * f64::from(at % count) / f64::from(count)).sin_cos();
        let radius = if at.is_multiple_of(2) { 10.0 } else { 1000.0 };
        format!("P({:.5} {:.5}) ", radius * cosine, radius * sine)
    };
    format!("S1=POL {}", (0..=count).map(point).collect::<String>())
}

/// Hidden objects, and then a statement many times over, with a number in the place of `#`.
fn copies(package: &Package, hidden: &str, count: usize, statement: &str) -> Result<()> {
    let shown = lines(count, |copy| statement.replace('#', &(copy + 20).to_string()));
    package.file("a.gcad", format!("DRAW OFF\n{hidden}\nDRAW ON\n{shown}"))
}

fn looped(package: &Package, hidden: &str, statement: &str) -> Result<()> {
    package.file("a.gcad", format!("DRAW OFF\n{hidden}\n:again\n{statement}\nJUMP again"))
}
