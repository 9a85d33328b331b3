//! Each type of curve against its length.

use std::f64::consts::{PI, SQRT_2, TAU};

use crate::harness::{assert_all, assert_points, length};

#[track_caller]
fn assert_lengths(cases: &[(&str, f64)]) {
    assert_all(length, 5e-4, cases);
}

/// Of `y = x²` from 0 to 1, a hundred times as large.
fn parabola() -> f64 {
    100.0 * (2.0 * 5f64.sqrt() + 2f64.asinh()) / 4.0
}

/// Ramanujan's second formula, which is right to nine digits for these half axes.
fn ellipse(a: f64, b: f64) -> f64 {
    let h = ((a - b) / (a + b)).powi(2);
    PI * (a + b) * (1.0 + 3.0 * h / (10.0 + (4.0 - 3.0 * h).sqrt()))
}

#[test]
fn lines_circles_and_polygons() {
    assert_lengths(&[
        ("L1=P(1 1 1) P(3 4 7)", 7.0),
        ("C1=P(1 2 3) 50 D(1 1 1)", 50.0 * TAU),
        ("C1=ARC P(0 0) P(50 0) ANG(60)", 50.0 * PI / 3.0),
        ("S1=POL P(0 0) P(3 4) P(3 4 12)", 17.0),
        ("S1=POL2 P(0 0) P(3 4 9)", 5.0),
        ("S1=REC P(1 1) D(30 0) D(0 0 20)", 100.0),
        ("S1=POL C(P(0 0) 50) 0.001", 50.0 * TAU),
    ]);
}

#[test]
fn ellipses() {
    assert_lengths(&[
        ("S1=ELL P(0 0) D(50 0) D(0 30)", ellipse(50.0, 30.0)),
        ("S1=ELL P(0 0) P(50 0) P(30 24)", ellipse(50.0, 30.0)),
        ("S1=ELL P(0 0) D(50 0) D(0 30) P(0 30) P(-50 0)", ellipse(50.0, 30.0) / 4.0),
        ("S1=ELL RZ C(P(0 0) 50 D(0 4 3))", ellipse(50.0, 30.0)),
    ]);
}

#[test]
fn clothoids() {
    assert_lengths(&[
        ("S1=CLOT P(0 0) DX ANG(30) 0 100", 100.0 * PI / 3.0),
        ("S1=CLOT P(0 0) ANG(10) ANG(-90) 100 25", 20.0 * PI),
    ]);
    // Fresnel's integrals at 1.
    let end = [0.779_893_400_4, 0.438_259_147_4, 0.0];
    assert_points("S1=CLOT P(0 0) DX ANG(90) 0 1/PI", &[("P1=S1 PTS(2)", end)]);
}

#[test]
fn splines() {
    assert_lengths(&[
        ("S1=BSP,3,2, 0,0,0, 50,0,0, 100,100,0, 0,0,0,4,4,4", parabola()),
        ("S1=BSP,3,2, -100,100,0, 0,-100,0, 100,100,0, 0,0,0,4,4,4, 2,4", parabola()),
        ("S1=BSP P(0 0) P(25 6.25) P(50 25) P(75 56.25) P(100 100)", parabola()),
        ("S1=BSP S(POL P(0 0) P(25 6.25) P(50 25) P(75 56.25) P(100 100)) 3", parabola()),
        ("S1=BSP P(0 0) P(50 0) P(100 100) CTRL", parabola()),
        ("S1=BEZ P(0 0) P(50 0) P(100 100)", parabola()),
        (
            "S1=PSP3 0 0,0,0 50,0,0 0,25,0 0,0,0  1 50,25,0 50,50,0 0,25,0 \
             0,0,0  2 100,100,0 0,0,0 0,0,0 0,0,0",
            parabola(),
        ),
    ]);
}

#[test]
fn rational_splines() {
    assert_lengths(&[
        ("S1=RBEZ P(50 0) P(50 50) P(0 50) 1 SR_2/2 1", 25.0 * PI),
        (
            "S1=RBSP 5 2 P(50 0) P(50 50) P(0 50) P(-50 50) P(-50 0) 1 1/SR_2 1 \
             1/SR_2 1 0 0 0 1 1 2 2 2",
            50.0 * PI,
        ),
    ]);
}

#[test]
fn joined_curves() {
    let corner = "L1=P(0 0) P(100 0)|L2=P(100 100) P(100 0)";
    assert_lengths(&[
        (&format!("{corner}|S1=BSP1 L1 L2"), 200.0),
        (&format!("{corner}|S1=BSP1 P(0 50) L1 L2 VAL(-1)"), 250.0),
    ]);
    assert_points(corner, &[("S1=BSP1 L1 L2 0.2|P1=S1 0.5", [97.5, 2.5, 0.0])]);
}

#[test]
fn contours() {
    assert_lengths(&[
        ("S1=CCV P(0 0) P(30 0) P(30 40) P(0 0)", 120.0),
        ("S1=CCV P(0 0) L(Y(0)) L(X(30)) P(30 40)", 70.0),
        ("L1=Y(0)|L2=X(30)|S1=CCV P(0 0) L1 C(L1 L2 10) L2 P(30 40)", 50.0 + 5.0 * PI),
        ("C1=P(0 0) 10|S1=CCV P(30 0) C1 P(0 30)", 40.0 + 5.0 * PI),
        ("C1=P(0 0) 10|S1=CCV P(30 0) C1 CW P(0 30)", 40.0 + 15.0 * PI),
        ("C1=P(0 0) 10|S1=CCV P(-10 0) L(Y(0)) C1 REV P(-10 0)", 20.0 + 10.0 * PI),
        ("S1=CCV P(0 5) L(Y(0)) C(P(30 20) 10) P(40 20)", 45.0 + 5.0 * PI),
        ("S1=CCV L(P(10 0) P(0 0)) L(P(10 20) P(10 0))", 30.0),
        ("S1=CCV2 S(POL P(0 0) P(3 4) P(3 9)) 0.05", 10.0),
    ]);
}

#[test]
fn trimmed_and_parallel_curves() {
    assert_lengths(&[
        ("L1=P(0 0) P(100 0)|L2=CUT L1 0.2 0.5", 30.0),
        ("L1=P(0 0) P(100 0)|L2=CUT L1 L(X(30)) MOD(2)", 70.0),
        ("C1=P(0 0) 20|L1=Y(10)|S1=CUT C1 L1 L1", 80.0 * PI / 3.0),
        ("S1=REC P(0 0) D(10 0) D(0 10)|S2=CUT S1 0.875 0.25", 15.0),
        ("C1=PARL C(P(0 0) 20) VAL(-5)", 25.0 * TAU),
        ("S1=PARL S(REC P(0 0) D(30 0) D(0 20)) 2", 84.0),
        ("S1=PARL S(ELL P(0 0) D(50 0) D(0 30)) VAL(-4)", ellipse(50.0, 30.0) + 4.0 * TAU),
    ]);
}

#[test]
fn curves_of_surfaces() {
    assert_lengths(&[
        ("A1=SRU L(P(0 0) P(30 0)) D(0 40)|S1=ISO A1 0.5", 30.0),
        ("A1=SRU L(P(0 0) P(30 0)) D(0 40)|S1=ISO A1 0.5 CX", 40.0),
        ("B1=SPH P(0 0) 50|C1=INT B1 R(X(30))", 40.0 * TAU),
        ("B1=TOR P(0 0) DZ 50 10|C1=INT RX B1 MOD(2)", 10.0 * TAU),
        ("B1=CON P(0 0 -99) P(0 0 99) 30 30|S1=INT R(PERP D(0 4 3)) B1", ellipse(50.0, 30.0)),
        ("A1=S(REC P(0 0) D(10 0) D(0 10))|L1=INT A1 R(PERP P(5 5) D(1 1))", 10.0 * SQRT_2),
    ]);
    let spheres = "B1=SPH P(0 0) 50|B2=SPH P(60 0) 50|S1=INT B1 B2 POL";
    assert_all(length, 3e-3, &[(spheres, 40.0 * TAU)]);
}
