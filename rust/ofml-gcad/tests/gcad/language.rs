//! Expressions, variables, commands and attributes.

use glam::Vec2;
use ofml_gcad::Options;
use ofml_scene::{Code, Parameters, Scene, Value};

use crate::harness::*;
use crate::support::{read_from, tessellation};

#[test]
fn expressions() {
    let cases = [
        ("10 + V1 * 3", 70.0),
        ("(10+V1)*3", 90.0),
        ("V1 +10", 30.0),
        ("8/4/2 - 1 - 1", -1.0),
        ("-2^2 + 2^3^2 * 4^-0.5", 252.0),
        ("SQRT(16) + ABS(-1) + FIX(-1.8) + RND(1.8)", 6.0),
        ("SIN(RAD_90) + COS(0) + TAN(45*RAD_1) + ATAN(1)*4/PI + ASIN(0) + ACOS(1)", 4.0),
        ("SR_2^2 + .5 + 1. + 1e1", 13.5),
        ("P(0 0) P(3 4)", 5.0),
        ("P(0 0) P(3 4) DY", 4.0),
        ("P(9 4) L(Y(1))", 3.0),
        ("VAL(C(P(0 0) 7)) + VAL(L(P(0 0) P(0 2))) + Z(D(1 2 3))", 12.0),
        ("ANG D(-1 1)", 135.0),
        ("ANG D(1 0 1) PERP", 45.0),
        ("ANG DX D(1 1) CX", 315.0),
    ];
    for (expression, expected) in cases {
        assert_points("V1=20", &[(&format!("V2={expression}|P1=P(V2 0)"), [expected, 0.0, 0.0])]);
    }
}

#[test]
fn a_sign_after_a_space_starts_a_value() {
    assert_points(
        "V1=4",
        &[
            ("P1=P(1 -V1/2 -3)", [1.0, -2.0, -3.0]),
            ("P1=P(1 - 2, 5-3,-1)", [-1.0, 2.0, -1.0]),
            ("P1 = P (VAL(1 -2) 7) # -3", [-1.0, 7.0, 0.0]),
        ],
    );
}

#[test]
fn letter_case_and_line_ends_do_not_matter() {
    let source =
        "MODSIZ 50|GATAB|B1 CFF0000 T1|ENDGATAB|V1=SQRT(4)|C1=P(0 0) V1 DX|HIDE C1|B1=PRISM C1 5";
    assert_eq!(read(&source.to_lowercase().replace('|', "\r\n")), read(source));
}

#[test]
fn jumps_and_conditions() {
    let source = "V1=0|:Next|V1=V1+10|IF V1 LT 55 ; JUMP Next|if V1 eq 60; V1=-V1|P1=P(V1 0)";
    assert_points("", &[(source, [-60.0, 0.0, 0.0])]);
    assert_eq!(paths(&read("C1=P(0 0) 1|EXIT|C2=P(0 0) 2")), ["C1"]);
}

fn with(source: &str, variables: &[(&str, Value)]) -> Scene {
    let variables: Parameters =
        variables.iter().map(|(key, own)| (key.to_string(), own.clone())).collect();
    read_from(
        files(source),
        MAIN,
        &Options {
            variables: &variables,
            resolution: 0.5,
            parallel: false,
            is_mesh_file: |_| false,
        },
    )
}

#[test]
fn an_override_reaches_what_depends_on_it_but_no_sub_model() {
    let source = "SECTION MODEL a|V1=1|L1=P(0 0) P(V1 0)|SECTIONEND|V1=5|V2=V1*2|V1=V1+1|\
        L1=P(0 0) P(V1+V2 0)|M1=\"a\"";
    let scene = with(source, &[("v1", 10.0.into())]);
    assert_eq!(codes(&scene), []);
    assert_eq!([0, 2].map(|at| length(&scene.parts[at]).round()), [31.0, 1.0]);
}

#[test]
fn wrong_overrides_are_reported() {
    for (key, value) in [("V7", Value::from(1.0)), ("WIDTH", 1.0.into()), ("V1", "wide".into())] {
        let scene = with("V1=5|L1=P(0 0) P(V1 0)", &[(key, value)]);
        assert_eq!(codes(&scene), [(Code::BadParameter, 0)], "{key}");
        assert_eq!(length(&scene.parts[0]).round(), 5.0);
    }
}

#[test]
fn hiding() {
    let circles = "C1=P(0 0) 1|C2=P(0 0) 2|C3=P(0 0) 3";
    let cases: [(String, &[&str]); 7] = [
        (format!("HIDE C1 C3|{circles}"), &["C2"]),
        (format!("GATAB|C2 H|ENDGATAB|{circles}"), &["C1", "C3"]),
        (format!("{circles}|SHOW C1 OFF|SHOW C2 OFF|SHOW C2"), &["C2", "C3"]),
        (format!("DRAW OFF|{circles}|DRAW ON|C4=C1"), &["C4"]),
        (format!("{circles}|C4=TRA C1 DX REPL|C5=CUT C2 0 0.5"), &["C3", "C4", "C5"]),
        (format!("{circles}|C1=C3"), &["C2", "C3", "C1"]),
        ("P1=P(0 0)|L1=X(1)|L2=P1 DX|R1=Z(1)|D1=DX".into(), &[]),
    ];
    for (source, shown) in cases {
        assert_eq!(paths(&read(&source)), shown, "{source}");
    }
}

#[test]
fn layers() {
    let scene = read("C1=P(0 0) 1|A1=C1|N1=P(0 0) \"a\"|LAY 4|A2=C1|LAY 5|A3=C1|LAY 4 OFF");
    let found: Vec<_> =
        scene.parts.iter().map(|part| (part.layer.as_deref(), part.visible)).collect();
    let expected = [Some("CURVES"), None, Some("NOTES"), Some("LAYER_4"), Some("LAYER_5")];
    assert_eq!(found, expected.map(|layer| (layer, layer != Some("LAYER_4"))));
}

#[test]
fn colours_and_transparency() {
    let material = |source: &str| last(source).material.unwrap().text.to_string();
    let disc = "A1=C(P(0 0) 1)";
    assert_eq!(material(&format!("DEFCOL 255 0 51|{disc}")), "$dif 1.000 0.000 0.200");
    assert_eq!(
        material(&format!("GATAB|A1 C00ff00 T1|ENDGATAB|{disc}")),
        "$dif 0.000 1.000 0.000;tra 0.5"
    );
    let reset = format!("DEFCOL 0 0 0|{disc}|ATTS \"Cffffff\" A1|ATTS \"C\" A1");
    assert_eq!(material(&reset), "$dif 0.000 0.000 0.000");
}

#[test]
fn a_symbolic_surface_is_its_edges() {
    let part = last("A1=S(REC P(0 0) D(3 0) D(0 4))|ATTS \"S\" A1");
    assert!((length(&part) - 14.0).abs() < 1e-9 && triangles(&part).is_empty());
}

#[test]
fn a_texture_is_fitted_to_its_face() {
    let source = "GATAB|A1 X\"Data/sample_bmp1.bmp\",4,2,0.5,0,0|ENDGATAB|\
        A1=S(REC P(7 0) D(30 0) D(0 0 10))";
    let part = last(source);
    let made = tessellation(&part).unwrap();
    for (point, uv) in made.positions.iter().zip(&made.uvs) {
        let expected =
            Vec2::new((point.x as f32 - 0.007) / 0.03 * 4.0 + 0.5, point.y as f32 * 200.0);
        assert!(uv.distance(expected) < 1e-5, "{uv} at {point}");
    }
    assert_eq!(made.uvs.len(), 4);
}
