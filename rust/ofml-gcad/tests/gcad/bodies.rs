//! Each type of body against its volume.

use std::f64::consts::PI;

use crate::harness::{assert_all, assert_bounds, last, paths, read, volume};

#[track_caller]
fn assert_volumes(cases: &[(&str, f64)]) {
    assert_all(volume, 5e-3, cases);
}

#[test]
fn spheres() {
    let ball = 4000.0 * PI / 3.0;
    assert_volumes(&[
        ("B1=SPH P(1 2 3) 10", ball),
        ("B1=SPH P(0 0) P(6 8)", ball),
        ("B1=SPH C(P(0 0) 10 D(1 1 1))", ball),
        ("A1=SPH RX 10", ball),
    ]);
}

#[test]
fn cones() {
    let frustum = PI * 30.0 * (400.0 + 200.0 + 100.0) / 3.0;
    assert_volumes(&[
        ("B1=CON P(0 0) P(10 20 20) 20 10", frustum),
        ("B1=CON C(P(0 0) 20 DX) C(P(30 0) 10 DX)", frustum),
        ("B1=CON C(P(0 0) 20) VAL(-30) 10", frustum),
        ("B1=CON C(P(0 0) 10) P(0 0 30)", 1000.0 * PI),
    ]);
}

#[test]
fn tori() {
    let ring = 2.0 * PI * PI * 100.0 * 625.0;
    assert_volumes(&[
        ("B1=TOR P(0 0) DZ VAL(100) VAL(25)", ring),
        ("B1=TOR P(0 0) DZ C(P(100 0) 25 DY)", ring),
        ("B1=TOR L(P(0 0) DX) C(P(7 100) 25)", ring),
        ("B1=TOR RZ 0 10", 4000.0 * PI / 3.0),
    ]);
}

#[test]
fn prisms() {
    let base = "S1=POL P(0 0) P(0 20) P(10 20) P(10 10) P(20 10) P(20 0) P(0 0)";
    assert_volumes(&[
        ("B1=PRISM S(REC P(100 0) D(50 0) D(0 12)) D(7 0 10)", 6000.0),
        ("B1=PRISM C(P(0 0) 10) VAL(-25)", 2500.0 * PI),
        ("B1=PRISM S(ELL P(0 0) D(5 0) D(0 3)) 2", 30.0 * PI),
        (&format!("{base}|B1=PRISM S1 4"), 1200.0),
        (&format!("{base}|B1=PRISM S1 P(5 5 9)"), 900.0),
        (&format!("{base}|B1=PRISM S1 4|B2=MIR B1 R(PERP P(3 0) D(1 1 1))"), 1200.0),
    ]);
}

#[test]
fn shells() {
    let can = "C1=P(0 0) 10|C2=P(0 0 30) 10|A1=C1|A2=C2|A3=SRU C1 C2|B1=BREP A1 A2 A3";
    let corner = "P1=P(0 0)|P2=P(6 0)|P3=P(0 6)|P4=P(0 0 6)|A1=RCIR P1 P2 P3|A2=RCIR P1 P2 P4|\
        A3=S(POL P1 P3 P4)|A4=RCIR P2 P3 P4|B1=BREP U(A1 A2 A3 A4)";
    assert_volumes(&[(can, 3000.0 * PI), (corner, 36.0)]);
    assert_eq!(paths(&read(corner)), ["B1"]);
}

#[test]
fn millimetres_with_z_up_become_metres_with_y_up() {
    let part = last("B1=PRISM S(REC P(0 0) D(1000 0) D(0 2000)) 3000");
    let made = crate::support::tessellation(&part).unwrap();
    let bounds = ofml_scene::Bounds::around(made.positions.iter().copied()).unwrap();
    assert_eq!(
        [bounds.min, bounds.max].map(|own| own.to_array()),
        [[0.0, 0.0, -2.0], [1.0, 3.0, 0.0]]
    );
    assert_bounds(&part, [0.0; 3], [1000.0, 2000.0, 3000.0]);
}
