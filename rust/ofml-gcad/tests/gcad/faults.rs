//! Bad input, statements that are skipped, and limits.

use ofml_package::Memory;
use ofml_scene::{Code, Scene, Severity};

use crate::harness::{MAIN, codes, files, paths, read_at};

fn between(statement: &str) -> Scene {
    read_at(files(&format!("C1=P(0 0) 5|{statement}|C2=P(0 0) 6")), 0.0)
}

#[test]
fn a_bad_statement_gives_its_line_and_its_cause_and_the_rest_loads() {
    let cases = [
        ("P1=P(1 2", "not closed"),
        ("P1=P(1 2))", "not opened"),
        ("P1=P(1.2.3 4)", "cannot read on"),
        ("P1=P(10mm 4)", "cannot read on"),
        ("V1=2\0", "cannot read on"),
        ("V1=2,5", "decimal comma"),
        ("V1=1/0", "division by 0"),
        ("V1=SQRT(-1)", "not a number"),
        ("V1=", "nothing"),
        ("N1=P(0 0) \"open", "closing quote"),
        ("L1=P7 P8", "P7 is not defined"),
        ("L1=P(1 1) P(1 1)", "coincide"),
        ("P1=P(0 0) CW", "CW has no meaning"),
        ("P1=TRA C1 DX", "is a circle"),
        ("P1=L(X(9)) C1", "no solution"),
        ("P1=L(X(1)) C1 MOD(3)", "the last is 2"),
        ("P1=L(X(1)) L(X(2))", "no solution"),
        ("C3=CUT C1 0 100000000", "from 0 to 1"),
        ("S1=CUT S(CLOT P(0 0 0) 0 90 0 100) 0 100000", "from 0 to 1"),
        ("P1=S(CLOT P(0 0 0) 0 90 0 100) 500000000", "from 0 to 1"),
        ("P1=INT C1 -1", "from 0 to 1"),
        ("P1=A(SPH P(0 0) DZ 5) 0 2", "from 0 to 1"),
        ("S1=ISO A(SPH P(0 0) DZ 5) 2", "from 0 to 1"),
        ("A1=SRV P(50 0 0) DY C1 0 360 0 100000000", "from 0 to 1"),
        ("C3=P(0 0) 0", "radius"),
        ("C3=ARC1 P(0 0) P(1 1) P(2 2)", "one line"),
        ("S1=BSP,3,2,0,0,0,1,1,1", "numbers are needed"),
        ("S1=BSP,2,1,0,0,0,1,1,1,0,1,0,1", "must not fall"),
        ("A1=S(POL P(0 0) P(1 0) P(2 0))", "encloses nothing"),
        ("A1=FSUB B(SPH P(0 0) 50) C1", "off the supporting surface"),
        ("A1=PTAB", "no SECTION"),
        ("B1=PRISM S(POL P(0 0) P(1 0) P(1 1)) 5", "not closed"),
        ("B1=BREP A(C1)", "do not meet"),
        ("B1=CUBE 5", "no word"),
        ("FLY away", "no statement"),
        ("JUMP nowhere", "no label"),
        ("DEFCOL 300 0 0", "0 to 255"),
        ("ATTS \"Cred\" C1", "no attribute"),
        ("GATAB", "ENDGATAB"),
        ("SECTIONEND", "no section"),
    ];
    for (statement, cause) in cases {
        let scene = between(statement);
        assert_eq!(codes(&scene), [(Code::BadStatement, 2)], "{statement}");
        let found = scene.diagnostics[0].to_string();
        assert!(found.starts_with("dat/main.gcad:2: error") && found.contains(cause), "{found}");
        assert_eq!(paths(&scene), ["C1", "C2"], "{statement}");
    }
}

#[test]
fn a_failed_definition_does_not_leave_the_earlier_object_in_its_place() {
    let scene = between("C1=P(0 0)|A1=C1");
    assert_eq!((codes(&scene).len(), paths(&scene)), (2, vec!["C2"]));
}

#[test]
fn what_is_not_geometry_is_skipped_with_a_warning() {
    let cases = [
        "I1=C1 \"EXECM anything\"",
        "PRI \"V1=\" V1",
        "EXECM plugin",
        "GO C1",
        "SECTION PROCESS cut|TL 1|GO C1|SECTIONEND",
        "SECTION APPDAT plugin|$%&|SECTIONEND",
        "WRITE \"file\"|C3=P(0 0) 1|ENDWRITE",
        "M1=\"Data/tower.wrl\" P(0 0)",
    ];
    for statement in cases {
        let scene = between(statement);
        assert_eq!(
            (codes(&scene), paths(&scene)),
            (vec![(Code::Skipped, 2)], vec!["C1", "C2"]),
            "{statement}"
        );
        assert_eq!(scene.diagnostics[0].severity, Severity::Warning);
    }
}

#[test]
fn files_that_are_no_models() {
    let cases: [(&[u8], Code); 3] = [
        (b"\x1f\x8b\x08\0cut", Code::BadArchive),
        (b"\0\0\x01binary", Code::Unreadable),
        (b"", Code::MissingGeometry),
    ];
    for (bytes, code) in cases {
        assert_eq!(codes(&read_at(Memory::default().with(MAIN, bytes), 0.5)), [(code, 0)]);
    }
    assert_eq!(codes(&read_at(Memory::default(), 0.5)), [(Code::Unreadable, 0)]);
}

#[test]
fn limits_end_what_would_not_end() {
    let level = |n: usize, uses: usize| {
        format!("MODEL m{n}|{}MODEL END|", format!("M1=\"m{}\"|", n + 1).repeat(uses))
    };
    let nested = |depth: usize, uses| {
        (0..depth).map(|n| level(n, uses)).collect::<String>()
            + &format!("MODEL m{depth}|MODEL END|M1=\"m0\"")
    };
    let cases = [
        ":again|JUMP again".to_owned(),
        format!("N1=P(0 0) \"{}\"", "x".repeat(3_000_000)),
        format!("V1={}1{}", "(".repeat(10_000), ")".repeat(10_000)),
        format!("V1={}1", "-".repeat(10_000)),
        "V1=10^300".to_owned(),
        "A1=HAT C1 0.000001 0".to_owned(),
        format!("U1=C1{}", "|U1=U1 U1".repeat(17)),
        format!("U1=C1{}{}", "|U1=U1 U1".repeat(16), "|U2=U1".repeat(40)),
        format!("S1=CLOT P(0 0) 0 1440 0 100{}", "|V1=X(S1)".repeat(500)),
        nested(40, 1),
        nested(12, 10),
        "?|".repeat(2_000),
        "SECTIONEND|".repeat(2_000),
    ];
    for statements in cases {
        let scene = between(&statements);
        let start = &statements[..statements.len().min(40)];
        assert!(scene.diagnostics.iter().any(|found| found.code == Code::Limit), "{start}");
        assert!(scene.diagnostics.len() <= 1_001 && scene.parts[0].path == "C1", "{start}");
    }
}

#[test]
fn a_file_of_too_many_sections_is_not_read() {
    let scene = between(&"MODEL a|".repeat(100_001));
    assert_eq!((codes(&scene), scene.parts.len()), (vec![(Code::Limit, 100_002)], 0));
}

#[test]
fn an_image_without_a_signature_is_known_by_its_name() {
    let mut targa = std::io::Cursor::new(Vec::new());
    image::RgbImage::new(4, 2).write_to(&mut targa, image::ImageFormat::Tga).unwrap();
    let scene = read_at(files("N1=IMG P(0 0) \"a.tga\"").with("dat/a.tga", targa.get_ref()), 0.0);
    assert_eq!((codes(&scene), paths(&scene)), (vec![], vec!["N1"]));
}
