//! Each type of surface against its area.

use std::f64::consts::{PI, SQRT_2, TAU};

use ofml_scene::Role;

use crate::harness::{area, assert_all, assert_points, files, last, length, read_at, triangles};
use crate::support::tessellation;

#[track_caller]
fn assert_areas(cases: &[(&str, f64)]) {
    assert_all(area, 3e-3, cases);
}

#[test]
fn planar() {
    assert_areas(&[
        ("A1=C(P(0 0) 20 D(1 2 3))", 400.0 * PI),
        ("A1=S(ELL P(0 0) D(50 0) D(0 0 30))", 1500.0 * PI),
        ("A1=C(P(0 0) 6) C(P(0 0) 12)", 108.0 * PI),
        (
            "A1=S(POL P(0 0) P(20 0) P(20 10) P(10 10) P(10 20) P(0 20)) C(P(5 5) 2)",
            300.0 - 4.0 * PI,
        ),
        // A hole that reaches over the edge takes only what it covers.
        ("A1=S(REC P(0 0) D(20 0) D(0 20)) S(REC P(15 5) D(10 0) D(0 10))", 350.0),
    ]);
    assert_eq!(tessellation(&last("A1=C(P(0 0) 1)")).unwrap().role, Role::Sheet);
}

#[test]
fn ruled() {
    assert_areas(&[
        ("A1=SRU C(P(0 0) 10) D(0 0 30)", 300.0 * TAU),
        ("A1=SRU C(P(0 0) 30) P(0 0 40)", 1500.0 * PI),
        ("A1=SRU C(P(0 0) 40) C(P(0 0 40) 10)", 2500.0 * PI),
        ("A1=SRU L(P(0 0) P(10 0)) L(P(20 5) P(0 5)) CW", 75.0),
        ("A1=SRU S(POL P(0 0) P(3 4) P(3 9)) D(0 0 2)", 20.0),
    ]);
}

#[test]
fn revolved() {
    assert_areas(&[
        ("A1=SRV RZ L(P(10 0) P(10 0 30)) 270 0", 150.0 * PI),
        ("A1=SRV RZ L(P(10 0) P(10 0 30)) 270 0 CW", 450.0 * PI),
        ("A1=SRV P(0 0) DZ L(P(10 0) P(10 0 30)) P(0 5) P(-5 0) P(9 0 10) 1", 100.0 * PI),
        ("A1=SRV RZ C(P(50 0) 10 DY) 0 90", 500.0 * PI * PI),
        ("A1=CYL L(P(0 0) P(1 0)) 12 0 180 5 30", 300.0 * PI),
        ("A1=SPH R(P(1 2 3)) 10", 400.0 * PI),
        ("A1=SPH R(DZ) 10 0 90 90 180", 50.0 * PI),
    ]);
}

#[test]
fn swept() {
    assert_areas(&[
        // Pappus's theorem.
        ("A1=SWP C(P(50 0) 5 DY) C(ARC P(0 0) P(50 0) ANG(90))", 5.0 * TAU * 25.0 * PI),
        ("A1=SWEEP S(REC P(0 0) D(3 0) D(0 4)) D(0 0 10)", 140.0),
        ("S1=CLOT P(0 0) DX ANG(90) 0 50|A1=SWP C(P(0 0) 4 DX) S1", 4.0 * TAU * 50.0 * PI),
    ]);
}

#[test]
fn splines_and_lofts() {
    // Of `z = x²` from 0 to 1, a hundred times as large, and 10 wide.
    let trough = 1000.0 * (2.0 * 5f64.sqrt() + 2f64.asinh()) / 4.0;
    let bows = "S1=BEZ P(0 0) P(50 0) P(100 0 100)|S2=TRA S1 DY 4|S3=TRA S1 DY 10";
    let rails = "L1=P(0 0) P(0 10)|L2=P(100 10 100) P(100 0 100)|L3=P(50 0 25) P(50 10 25)";
    assert_areas(&[
        (
            "A1=BSP,3,2,2,1, 0,0,0 50,0,0 100,0,100 0,10,0 50,10,0 100,10,100 0,0,0,1,1,1 0,0,1,1",
            trough,
        ),
        (&format!("{bows}|A1=BSP U(S1 S(S2 REV) S3)"), trough),
        (&format!("{bows}|A1=RBSP S1 S3"), trough),
        (&format!("{bows}|{rails}|A1=BSP U(S1 S2 S3) U(L1 L3 L2)"), trough),
        ("A1=BSP U(P(0 0) L(P(10 0) P(10 6)))", 30.0),
        (
            "A1=RBSP 3 2 2 1 P(9 0) P(9 9) P(0 9) P(9 0 4) P(9 9 4) P(0 9 4) 1 \
             1/SR_2 1 1 1/SR_2 1 0 0 0 1 1 1 0 0 1 1",
            18.0 * PI,
        ),
    ]);
    let arch = "A1=BSP U(L(P(0 0) P(0 9)) L(P(5 0 4) P(5 9 4)) L(P(10 0) P(10 9)))";
    assert_points(arch, &[("P1=A1 0 0.25", [2.5, 0.0, 3.0])]);
}

#[test]
fn trimmed_and_perforated() {
    let tube = "A1=CYL RZ 10 0 360 0 30";
    // A quarter of the way round, over the seam, from a height of 10 to one of 20.
    let window = "P1=P(0 0 10) ANG(-45) 10|C1=ARC P(0 0 10) P1 ANG(90)|C2=TRA C1 DZ 10|\
        S1=CCV P1 C1 P(C1 1) P(C2 1) C2 P(C2 0) P1";
    let octant =
        "C1=ARC P(9 0) P(0 9) P(0 0)|C2=ARC P(0 9) P(0 0 9) P(0 0)|C3=ARC P(0 0 9) P(9 0) P(0 0)";
    assert_areas(&[
        ("A1=S(REC P(0 0) D(50 0) D(0 50))|A2=FSUB A1 C(P(25 25) 20) C(P(25 25) 10)", 300.0 * PI),
        ("A1=S(REC P(0 0) D(50 0) D(0 50))|A2=FSUB A1 A1 C(P(25 25) 10)", 2500.0 - 100.0 * PI),
        ("A1=SRU L(P(0 0) P(50 0)) D(0 50)|A2=FSUB A1 A1 C(P(25 25) 10)", 2500.0 - 100.0 * PI),
        (&format!("{tube}|{window}|A2=FSUB A1 S1"), 50.0 * PI),
        (&format!("{tube}|{window}|A2=FSUB A1 A1 S1"), 550.0 * PI),
        (&format!("{tube}|{window}|A2=FSUB A1 C(P(0 0 5) 10) C(P(0 0 25) 10 DIZ) S1"), 350.0 * PI),
        (
            &format!("{tube}|A2=FSUB A1 C(P(0 0) 10) S(ELL P(0 0 15) D(10 0 10) D(0 10))"),
            300.0 * PI,
        ),
        (&format!("{tube}|A2=TRA A1 DX 7|A3=FSUB A2 C(P(7 0 4) 10)"), 80.0 * PI),
        (&format!("B1=SPH P(0 0) 9|{octant}|A2=FSUB B1 S(CCV C1 C2 C3)"), 40.5 * PI),
        ("B1=SPH P(0 0) 5|A2=FSUB B1 C(P(0 0 3) 4)", 20.0 * PI),
        ("B1=SPH P(0 0) 5|A2=FSUB B1 C(P(3 0) 4 DX)", 20.0 * PI),
        ("B1=SPH P(0 0) 5|A2=FSUB B1 B1 C(P(3 0) 4 DX)", 80.0 * PI),
        ("B1=SPH P(0 0) 5|A2=FSUB B1 B1 C(P(0 0 3) 4)", 80.0 * PI),
        ("B1=TOR P(0 0) DZ 50 10|A2=FSUB B1 C(P(50 0) 10 DY) C(P(0 50) 10 DX)", 500.0 * PI * PI),
    ]);
}

#[test]
fn fans_strips_and_meshes() {
    let sections = "SECTION PTAB _A1|ptnr=4|0 0 0|4 0 0|4 3 0|0 3 0|SECTIONEND|\
        SECTION MESH _A2|faces=2 edgelines=1|0 1 2|0 2 3|edgeline=0 points=4 edgetyp=5|\
         0 1 2 3|SECTIONEND";
    assert_areas(&[
        ("A1=RCIR P(0 0) P(4 0) P(4 3) P(0 3)", 12.0),
        ("A1=RSTRIP 2 P(0 0) P(4 0) P(0 3) P(4 3) P(0 3 5) P(4 3 5)", 32.0),
        (&format!("{sections}|A1=PTAB|A2=MSH A1"), 12.0),
    ]);
    // Each point is three strokes, of a 500th of the model's size.
    assert_all(length, 1e-9, &[(&format!("{sections}|A1=PTAB"), 12.0)]);
}

#[test]
fn hatches_are_as_long_as_their_area_over_their_spacing() {
    let square = "S1=REC P(0 0) D(100 0) D(0 100)";
    assert_all(
        length,
        1e-3,
        &[
            (&format!("{square}|A1=HAT S1 5 0"), 2000.0),
            (&format!("{square}|A1=HAT S1 VAL(SR_2) ANG(45)"), 10_000.0 / SQRT_2),
            (&format!("{square}|A1=HAT S1 C(P(50 50) 20) 0.5 90"), 20_000.0 - 800.0 * PI),
        ],
    );
}

#[test]
fn chords_keep_to_the_tolerance_and_not_much_more() {
    for (chord, resolution, allowed) in
        [(0.5, 0.5, 0.5), (0.1, 0.5, 0.1), (0.5, 1.0, 0.05), (0.1, 0.0, 1.0)]
    {
        let source = format!("MODSIZ 500 0.005 {chord}|A1=SRU C(P(0 0) 200) D(0 0 10)");
        let scene = read_at(files(&source), resolution);
        let sag = |[a, b, _]: &[glam::DVec3; 3]| 200.0 - a.midpoint(*b).truncate().length();
        let worst = triangles(&scene.parts[0]).iter().map(sag).fold(0.0, f64::max);
        assert!((allowed / 2.0..=allowed).contains(&worst), "{source} at {resolution}: {worst}");
    }
}

#[test]
fn a_twisted_surface_keeps_to_the_tolerance() {
    // z = xy / 100
    let source = "A1=SRU L(P(0 0) P(100 0)) L(P(0 100) P(100 100 100))";
    for [a, _, c] in triangles(&read_at(files(source), 0.5).parts[0]) {
        let middle = a.midpoint(c);
        assert!((middle.z - middle.x * middle.y / 100.0).abs() < 0.1, "at {middle}");
    }
}
