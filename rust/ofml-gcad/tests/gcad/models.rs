//! Sub-models, catalogue parts and the files that a model refers to.

use std::f64::consts::PI;
use std::io::Write;
use std::sync::Arc;

use flate2::Compression;
use flate2::write::GzEncoder;
use ofml_scene::{Code, Content, Scene};

use crate::harness::*;

const BOX: &str = "B1=PRISM S(REC P(0 0) D(1 0) D(0 2)) 3";

fn with_box(statements: &str) -> String {
    format!("SECTION MODEL box|{BOX}|SECTIONEND|{statements}")
}

#[test]
fn a_reference_places_and_scales() {
    let cases = [
        ("P(10 0)", [10.0, 0.0, 0.0], [11.0, 2.0, 3.0]),
        ("R(P(10 0) 90) VAL(2)", [6.0, 0.0, 0.0], [10.0, 2.0, 6.0]),
        ("P(0 0) ANG(180)", [-1.0, -2.0, 0.0], [0.0, 0.0, 3.0]),
        ("P(0 0) DX DZ", [0.0, -2.0, 0.0], [3.0, 0.0, 1.0]),
        ("P(0 0 5) RX", [0.0, 0.0, 5.0], [3.0, 1.0, 7.0]),
    ];
    for (place, min, max) in cases {
        assert_bounds(&last(&with_box(&format!("M1=\"box\" {place}"))), min, max);
    }
    assert_all(volume, 1e-9, &[(&with_box("M1=\"BOX\" P(1 1) 3|M2=MIR M1 RX"), 162.0)]);
}

#[test]
fn repeated_models_and_copies_share_their_shape() {
    let source = with_box(
        "MODEL two|M1=\"box\"|M1=\"box\" P(5 0) D(1 2 3)|MODEL END|M1=\"two\"|M2=\"box\" P(9 9)",
    );
    let scene = read(&format!("{source}|B1=SPH P(0 0) 1|B2=TRA B1 DX"));
    let expected = ["M1", "M1.M1", "M1.M1.B1", "M1.M1_2", "M1.M1_2.B1", "M2", "M2.B1", "B1", "B2"];
    assert_eq!(paths(&scene), expected);
    assert_eq!(scene.parts[4].parent, Some(3));
    let shape = |at: usize| match &scene.parts[at].content {
        Content::Shape(shape) => Arc::as_ptr(shape),
        other => panic!("{other:?} is no shape"),
    };
    assert_eq!([shape(4), shape(6), shape(8)], [shape(2), shape(2), shape(7)]);
}

#[test]
fn other_files_are_found_by_symbolic_paths() {
    let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(BOX.as_bytes()).unwrap();
    let source = "CALL \"Data/sizes.dat\"|M1=\"data\\Parts\\BOX.gcad\" P(V1 0)|M2=\"packed.gcaz\"";
    let all = (files(source).with("dat/sizes.dat", "V1=12").with("dat/parts/box.gcad", BOX))
        .with("dat/packed.gcaz", packed.finish().unwrap());
    let scene = read_at(all, 0.5);
    assert_eq!((codes(&scene), paths(&scene)), (vec![], vec!["M1", "M1.B1", "M2", "M2.B1"]));
    assert_bounds(&scene.parts[1], [12.0, 0.0, 0.0], [13.0, 2.0, 3.0]);
}

#[test]
fn a_catalogue_row_sets_up_its_model() {
    for folder in ["ctlg", "dat/ctlg"] {
        let all =
            files("M1=\"discs/small.ctlg\"|M2=CTLG \"discs/large\" P(0 0)|M3=\"discs/huge.ctlg\"")
                .with(
                    &format!("{folder}/discs.ctlg"),
                    "# radii\nsmall;CATALOG/round/disc;V1=2;\nlarge; round / disc; V1 = 9",
                )
                .with(&format!("{folder}/round/disc.gcad"), "V1=1\nCALL CTLG\nA1=C(P(0 0) V1)");
        let scene = read_at(all, 1.0);
        assert_eq!(codes(&scene), [(Code::MissingModel, 3)]);
        assert_eq!([1, 3].map(|at| (area(&scene.parts[at]) / PI).round()), [4.0, 81.0]);
    }
}

#[test]
fn joints_bring_points_and_notes_into_the_parent() {
    let part =
        "SECTION MODEL a|J1=P(1 0)|N1=P(0 0) 6 \"old\"|J2=N1|SECTIONEND|M1=\"a\" P(10 0) ANG(90) 2";
    assert_points(part, &[("P1=IMP M1 J1", [10.0, 2.0, 0.0])]);
    let scene = read(&format!("{part}|N1=IMP M1 J2 \"L\""));
    assert_eq!(paths(&scene), ["M1", "N1"]);
    assert_bounds(&scene.parts[1], [-2.0, 0.0, 0.0], [10.0, 8.0, 0.0]);
}

#[test]
fn paths_stay_within_the_folders() {
    for name in [
        "../secret.gcad",
        "Data/../secret.gcad",
        "/secret.gcad",
        "C:\\secret.gcad",
        "secret",
        "CATALOG/../secret",
    ] {
        let source = format!("M1=\"{name}\"|CALL \"{name}\"|N1=IMG P(0 0) \"{name}\"");
        let scene = read_at(files(&source).with("secret.gcad", BOX), 0.5);
        let expected =
            vec![(Code::MissingModel, 1), (Code::MissingModel, 2), (Code::MissingTexture, 3)];
        assert_eq!((codes(&scene), paths(&scene)), (expected, vec![]), "{name}");
    }
}

#[test]
fn cycles_are_refused_and_the_rest_loads() {
    let check = |scene: Scene, line| {
        assert_eq!(codes(&scene), [(Code::Cycle, line)]);
        assert_eq!(scene.parts.last().unwrap().path, "B1");
    };
    let sections = "MODEL a|M1=\"b\"|MODEL END|MODEL b|M1=\"a\"|MODEL END";
    check(read_at(files(&format!("{sections}|M1=\"a\"|{BOX}")), 0.5), 5);
    check(read_at(files(&format!("M1=\"MAIN\"|{BOX}")), 0.5), 1);
    check(
        read_at(
            files(&format!("M1=\"b\"|{BOX}")).with("dat/b.gcad", "\nM1=\"Data/main.gcad\""),
            0.5,
        ),
        2,
    );
    check(
        read_at(files(&format!("CALL \"a.dat\"|{BOX}")).with("dat/a.dat", "CALL \"a.dat\""), 0.5),
        1,
    );
}
