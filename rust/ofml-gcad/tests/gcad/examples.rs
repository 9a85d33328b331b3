//! The source examples of gCAD3D 2.40's description of its objects, in its order.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use crate::harness::*;
use crate::support::bounds;

#[test]
fn point() {
    assert_points("", &[("P1=P(0 0)", [0.0; 3])]);
}

#[test]
fn text() {
    let note = last("N31=P(40 35 0) \"3D-Text;[nZeile2.[nZeile3.\"");
    assert!(["3D-Text;", "Zeile2.", "Zeile3."].iter().all(|line| says(&note, line)));
    let found = bounds([&note]);
    assert!(
        (found.min.x - 40.0).abs() < 1e-9
            && (found.max.y - 38.5).abs() < 1e-9
            && found.min.y < 28.0
    );
}

#[test]
fn dimension() {
    let note = last("P3=P(-110 20)|P4=P(-65 10)|N14=DIM P3 P4 P(-90 -10) ANG(0) \"[+0.5\"");
    assert!(says(&note, "45±0.5") && has_line(&note, [-110.0, -10.0, 0.0], [-65.0, -10.0, 0.0]));
}

#[test]
fn dimension_in_space() {
    let note = last("P3=P(-110 20)|P4=P(-65 10)|N20=DIM3 P3 P4 P(-85 -14 50) \"X\"");
    assert!(says(&note, "45") && has_line(&note, [-110.0, -14.0, 50.0], [-65.0, -14.0, 50.0]));
}

#[test]
fn tags() {
    let plain = last("N30=TAG P(60 25 0) P(40 20 0) \"2D-Text\"");
    assert!(says(&plain, "2D-Text") && has_line(&plain, [60.0, 25.0, 0.0], [40.0, 20.0, 0.0]));
    let red = last("N21=TAG P(0 0 0) P(-23.1 -10 0) 2 \"Tag rot\"");
    assert!(says(&red, "Tag rot") && has_line(&red, [0.0; 3], [-23.1, -10.0, 0.0]));
    assert!(red.material.unwrap().text.ends_with(" 0.000 0.000"));
}

#[test]
fn image() {
    let note = last("N20=IMG P(0 0 0) \"Data/sample_bmp1.bmp\"");
    assert_bounds(&note, [0.0; 3], [20.0, 10.0, 0.0]);
    assert!(note.material.unwrap().text.contains("tex image bmp dat/sample_bmp1.bmp"));
}

#[test]
fn balloon() {
    let note = last("N29=LDRC P(60 -40 0) P(40 -35 10) \"Ball+Txt\"");
    assert!(says(&note, "Ball+Txt"));
    assert!(
        lines(&note).concat().iter().any(|own| own.distance(DVec3::new(40.0, -35.0, 10.0)) < 1e-9)
    );
}

#[test]
fn coordinates() {
    let note = last("N20 = LDRP P(50 50 50) P(10 10 0.12345) \"[3\"");
    assert!(says(&note, "X 10.000") && says(&note, "Z 0.123"));
    assert!(has_line(&note, [50.0; 3], [10.0, 10.0, 0.12345]));
}

#[test]
fn symbol() {
    assert_bounds(&last("N23=LDRS P(0.7 -29.3 0) 0"), [-1.05, -31.05, 0.0], [2.45, -27.55, 0.0]);
}

#[test]
fn strip() {
    let rows =
        "P20=P(0 0)|P21=P(1 0)|P22=P(2 0)|P23=P(3 0)|P30=P(0 2)|P31=P(1 2)|P32=P(2 2)|P33=P(3 2)";
    assert_all(
        area,
        1e-9,
        &[(&format!("{rows}|A30=RSTRIP,4, P20,P21,P22,P23, P30,P31,P32,P33"), 6.0)],
    );
}

#[test]
fn extrusion() {
    let source = "L21=P(1.9 -35.7) P(1.3 -18.7)|A22=SRU L21 D(0 0 20)";
    assert_all(area, 1e-9, &[(source, 20.0 * 0.6f64.hypot(17.0))]);
}

#[test]
fn ruled_surface() {
    let source = "L20=P(0 -10 20) P(0 10 20)|C20=ARC P(0 -10) P(0 10) P(0 0)|A20=SRU C20 L20";
    assert_bounds(&last(source), [0.0, -10.0, 0.0], [10.0, 10.0, 20.0]);
    assert_points(source, &[("P1=A20 0.5 0.5", [5.0, 0.0, 10.0])]);
}

#[test]
fn spherical_surface() {
    let zone = 144.0 * PI / 2.0 * (1.0 - 62f64.to_radians().cos());
    assert_all(area, 2e-3, &[("A20=SPH RZ 12 0 90 0 62", zone)]);
}

#[test]
fn revolved_surface() {
    let source = "A21=SRV L(P(75 75) P(125 75)) L(P(150 40) P(100 50)) 0 90";
    assert_all(area, 1e-3, &[(source, PI * (35.0 + 25.0) * 50f64.hypot(10.0) / 4.0)]);
}

#[test]
fn swept_surface() {
    let source = "P20=P(30, -4280, 0)|P21=P20 Z(2000)|L20=P20 P21|P23=P(900.8038175 -3177.98753 0)|\
        C20=P23 P20|A21=SWP C20 L20";
    let radius = DVec2::new(30.0, -4280.0).distance(DVec2::new(900.8038175, -3177.98753));
    assert_all(area, 1e-4, &[(source, TAU * radius * 2000.0)]);
}

#[test]
fn loft() {
    // The lines run against each other. With the second turned round they span a quadrilateral.
    let source = "L20=P(-100 60 0) P(-100 30 0)|L21=P(-50 60 0) P(-60 80 0)|A21=BSP U(L20 L21)";
    assert_all(area, 1e-9, &[(source, 1250.0)]);
}

#[test]
fn b_spline_surface() {
    let points = [
        [-41.190914, 0.0, -4.996784],
        [-19.376413, 0.0, 16.615933],
        [20.818615, 0.0, 44.904567],
        [92.424123, 0.0, 66.115783],
        [109.740798, 0.0, 51.056768],
        [123.769592, 0.0, -6.306126],
        [-41.790491, 100.0, 7.509394],
        [-10.139126, 100.0, 31.36722],
        [21.527774, 100.0, 41.634623],
        [63.803676, 100.0, 22.896914],
        [98.163285, 100.0, 5.995995],
        [123.061099, 100.0, -16.096618],
    ];
    let numbers = (20..26).chain(30..36);
    let defined: String =
        numbers.zip(points).map(|(n, [x, y, z])| format!("P{n}={x},{y},{z}|")).collect();
    let source = defined
        + "A1=BSP,6,2,5,1,P20 P21 P22 P23 P24 P25 P30 P31 P32 P33 P34 P35 \
         0,0,0,0,0,0,1,1,1,1,1,1,0,0,1,1";
    // Bernstein's polynomials of degree 5 at a half.
    let weights = [1.0, 5.0, 10.0, 10.0, 5.0, 1.0].into_iter().cycle();
    let middle: DVec3 =
        weights.zip(points).map(|(weight, own)| DVec3::from(own) * weight / 64.0).sum();
    assert_points(&source, &[("P1=A1 1 0", points[5]), ("P1=A1 0.5 0.5", middle.into())]);
}
