//! Text, dimensions, leaders, tags, symbols and images.

use std::f64::consts::PI;

use ofml_scene::Role;

use crate::harness::{area, assert_all, assert_bounds, has_line, last, length, says};
use crate::support::tessellation;

#[test]
fn text_has_its_height_and_direction() {
    // An L is as high as the text, and two thirds as wide.
    assert_all(length, 1e-9, &[("N1=P(0 0) 6 \"L\"", 10.0), ("DEFTX 12|N1=P(0 0) \"L L\"", 40.0)]);
    assert_bounds(&last("N1=P(1 1) 6 ANG(90) \"L\""), [-5.0, 1.0, 0.0], [1.0, 5.0, 0.0]);
    assert_bounds(&last("RX|N1=P(0 0) 6 \"L\""), [0.0; 3], [0.0, 4.0, 6.0]);
}

#[test]
fn sequences_stand_for_signs_and_variables() {
    assert!(says(&last("V1=2.5|N1=P(0 0) \"[d[V1] [+1[g\""), "Ø2.5 ±1°"));
    assert!(!says(&last("N1=P(0 0) \"12\""), "13"));
}

#[test]
fn dimensions_state_their_measure() {
    let cases = [
        ("DIM P(0 0) P(30 40) P(0 50)", "50.0"),
        ("DIM P(0 0) P(30 40) 9 50 ANG(0) \"[+0.2\"", "30.0±0.2"),
        ("DIM P(0 0) P(30 40) P(50 9) ANG(90) 33 00 \"h=[%mm\"", "h=40.0mm"),
        ("DIM3 P(0 0) P(2 3 6) P(9 0) \"[3\"", "7.000"),
        ("DIM3 P(0 0) P(2 3 6) P(9 0) \"Z1\"", "6.0"),
        ("DIMR C(P(0 0) 12) P(20 20)", "R12.0"),
        ("DIMD C(P(0 0) 12) P(20 20)", "Ø24.0"),
        ("DIMA P(9 0) ANG(0) P(9 9) D(1 1) P(20 5)", "45.0°"),
        ("DIMA P(9 0) ANG(0) P(9 9) D(1 1) REV P(20 5)", "225.0°"),
    ];
    for (dimension, text) in cases {
        assert!(says(&last(&format!("DEFTX 3.5 2.5 1 1|N1={dimension}")), text), "{dimension}");
    }
}

#[test]
fn dimension_lines_are_as_long_as_what_they_measure() {
    assert_all(
        length,
        1e-3,
        &[
            ("N1=DIM P(0 0) P(30 40) P(9 50) ANG(0) 00 00 \"[-\"", 30.0),
            ("N1=DIMD C(P(0 0) 12) P(3 4) 00 \"[-\"", 24.0),
            ("N1=DIMA P(9 0) DX P(0 9) DY P(12 16) 00 00 \"[-\"", 10.0 * PI),
        ],
    );
}

#[test]
fn leaders_and_symbols() {
    assert_all(
        length,
        1e-3,
        &[
            ("N1=LDR P(0 0) P(3 4) P(13 4) ANG(0) 0", 15.0),
            ("N1=TAG P(0 0) P(2 3 6) \"\"", 7.0),
            ("DEFTX 2|N1=LDRS P(0 0) 0", 8.0),
            ("DEFTX 2|N1=LDRS P(0 0) 1", 3.0 * 3f64.sqrt()),
            ("DEFTX 2|N1=LDRS P(0 0) 2", 2.0 * PI),
            ("DEFTX 2|N1=LDRS P(0 0) 3 4", 4.0 * 2f64.sqrt()),
            ("DEFTX 2|N1=LDRC P(0 0)", 4.0 * PI),
        ],
    );
    assert!(has_line(&last("N1=LDRS P(1 1) 4 2 P(5 9)"), [1.0, 1.0, 0.0], [5.0, 9.0, 0.0]));
}

#[test]
fn an_image_keeps_its_proportions() {
    let image = last("MODSIZ 1000|N1=IMG P(5 5) \"Data/sample_bmp1.bmp\" 0.5");
    assert_bounds(&image, [5.0, 5.0, 0.0], [25.0, 15.0, 0.0]);
    assert!((area(&image) - 200.0).abs() < 1e-9);
    assert_eq!(tessellation(&image).unwrap().role, Role::Picture);
}
