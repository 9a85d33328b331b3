//! The worked examples of chapter 2, and faulty rows.

use std::sync::Arc;

use glam::{DVec2, Vec3};
use ofml_odb::Database;
use ofml_package::{Library, Memory};
use ofml_scene::{Code, Diagnostics, Figure, Mark, Parameters, Pattern, Symbol, SymbolSource};

/// The marks of the block `T`, whose rows start at their level.
pub fn marks(rows: &[&str], files: &[(&str, &[u8])], handle: &str) -> (Vec<Mark>, Diagnostics) {
    let table: String = rows.iter().map(|row| format!("T;{row}\n")).collect();
    let all = [("odb2d.csv", table.as_bytes())].into_iter().chain(files.iter().copied());
    let add = |files: Memory, (name, bytes)| files.with(&format!("acme/desks/1/{name}"), bytes);
    let library = Library::open(Arc::new(all.fold(Memory::default(), add)), "").unwrap();
    let parameters = Parameters::from([("HANDLE".to_owned(), handle.into())]);
    let symbol = Symbol::of_article(SymbolSource::Block(crate::name(), parameters.into()));
    let mut diagnostics = Diagnostics::default();
    (Database::new(library.into()).marks(&symbol, &mut diagnostics), diagnostics)
}

#[track_caller]
fn sound(rows: &[&str], files: &[(&str, &[u8])]) -> Vec<Mark> {
    let (marks, diagnostics) = marks(rows, files, "L");
    assert_eq!(&*diagnostics, []);
    marks
}

/// The points of lines, and the start, middle and end of arcs, to four decimals.
pub fn points(marks: &[Mark]) -> Vec<Vec<[f64; 2]>> {
    let of = |mark: &Mark| match &mark.figure {
        Figure::Arc(arc) => [0.0, 0.5, 1.0].map(|at| arc.at(arc.start + at * arc.sweep)).to_vec(),
        Figure::Text(text) => vec![text.position, text.position + DVec2::from_angle(text.angle)],
        other => other.extremes(),
    };
    let rounded = |point: DVec2| ((point * 1e4).round() / 1e4).to_array();
    marks.iter().map(|mark| of(mark).into_iter().map(rounded).collect()).collect()
}

#[track_caller]
fn check(rows: &[&str], expected: &[&[[f64; 2]]]) -> Vec<Mark> {
    let marks = sound(rows, &[]);
    assert_eq!(points(&marks), expected);
    marks
}

fn rectangle([left, low]: [f64; 2], [right, high]: [f64; 2]) -> [[f64; 2]; 5] {
    [[left, low], [right, low], [right, high], [left, high], [left, low]]
}

#[test]
fn section_2_2_a_group_moves_its_lines() {
    let rows = [
        "0;;0.6;-0.4;0;1;1;;",
        "1;;-0.1;-0.1;0;0.2;1;hline;",
        "1;;-0.1;0.1;0;0.2;1;hline;",
        "1;;-0.1;-0.1;0;1;0.2;vline;",
        "1;;0.1;-0.1;0;1;0.2;vline;",
        "0;;0;0;0;1.2;-0.8;quadrat;",
    ];
    let [a, b, c, d, _] = rectangle([0.5, -0.5], [0.7, -0.3]);
    check(&rows, &[&[a, b], &[d, c], &[a, d], &[b, c], &rectangle([0.0, 0.0], [1.2, -0.8])]);
}

#[test]
fn section_2_3_a_parameter_selects_the_handle() {
    let rows = [
        "0;;0;-0.6;0;0.8;0.6;quadrat;",
        "0;GL;0.05;-0.63;0;0.1;1;hline;",
        "0;GR;0.75;-0.63;0;-0.1;1;hline;",
        "0;0;0;0;0;1;1;;",
        "1;1;0;0;0;1;1;circle;",
    ];
    let functions = [("funcs.csv", &b"GL;$HANDLE \"L\" ==\nGR;$HANDLE \"R\" =="[..])];
    for (side, [from, to]) in [("L", [0.05, 0.15]), ("R", [0.75, 0.65])] {
        let expected = [&rectangle([0.0, -0.6], [0.8, 0.0])[..], &[[from, -0.63], [to, -0.63]]];
        assert_eq!(points(&marks(&rows, &functions, side).0), expected);
    }
}

#[test]
fn sections_2_4_to_2_6_scale_then_turn_then_move() {
    let diagonals = ["0;;0;0;0;1;1;dline;", "0;;3;2;0;1;1;dline;"];
    check(&diagonals, &[&[[0.0, 0.0], [1.0, 1.0]], &[[3.0, 2.0], [4.0, 3.0]]]);
    let turned = [[2.0, 1.0], [2.866, 1.5], [2.366, 2.366], [1.5, 1.866], [2.0, 1.0]];
    check(&["0;;2;1;30;1;1;quadrat;"], &[&turned]);
    check(&["0;;0;0;0;4;3;quadrat;"], &[&rectangle([0.0, 0.0], [4.0, 3.0])]);
    check(&["0;;0;0;0;4;-3;quadrat;"], &[&rectangle([0.0, 0.0], [4.0, -3.0])]);
}

#[test]
fn section_2_7_constructors() {
    let tables = [
        "0;;0;0;0;1.6;-0.8;quadrat;",
        "0;;2.4;-0.8;-90;1.6;-0.8;quadrat;",
        "0;;1.6;0;0;0.8;-0.8;dline;",
    ];
    let upright = [[2.4, -0.8], [2.4, -2.4], [1.6, -2.4], [1.6, -0.8], [2.4, -0.8]];
    check(&tables, &[&rectangle([0.0, 0.0], [1.6, -0.8]), &upright, &[[1.6, 0.0], [2.4, -0.8]]]);
    check(&["0;;0.6;-0.6;0;0.6;0.6;circle;"], &[&[[1.2, -0.6], [0.0, -0.6], [1.2, -0.6]]]);
    let half = ["0;;0;-0.4;0;0.4;0.4;-90.0 90.0 arc;", "0;;0;0;0;1;-0.8;vline;"];
    check(&half, &[&[[0.0, -0.8], [0.4, -0.4], [0.0, 0.0]], &[[0.0, 0.0], [0.0, -0.8]]]);
    let framed = [r#"0;;0.15;-0.4;90;1;1;-1.0 "foo" text;"#, "0;;0;-0.45;0;0.2;0.25;quadrat;"];
    let marks =
        check(&framed, &[&[[0.15, -0.4], [0.15, 0.6]], &rectangle([0.0, -0.45], [0.2, -0.2])]);
    let Figure::Text(text) = &marks[0].figure else { panic!("{marks:?}") };
    assert_eq!((&*text.text, text.height, text.alignment), ("foo", 0.1, -1.0));
}

#[test]
fn sections_2_7_6_and_2_7_7_files_are_stretched_and_placed() {
    let file = &b"EGM version 1 0\ngr2dobj polyline 0 2 0 0 1 1"[..];
    let files = [("foo.egms", file), ("BAR.egms", file)];
    let stretched = |length: &str| {
        let row = format!("0;;0;0;0;1;1;{length} 0 1 0.25 stretch;");
        points(&sound(&[&row, r#"1;;0;0;0;1;1;"foo" egms;"#], &files))
    };
    assert_eq!(stretched("0.7"), [[[0.0, 0.0], [0.25, 0.25], [0.25, 0.95], [1.0, 1.7]]]);
    assert_eq!(stretched("-0.5"), [[[0.0, 0.0], [0.25, 0.25], [0.75, 0.25], [1.0, 0.5]]]);
    let placed = sound(&[r#"0;;3;-5;90;2;1;"::acme::desks::bar" egms;"#], &files);
    assert_eq!(points(&placed), [[[3.0, -5.0], [2.0, -3.0]]]);
}

#[test]
fn section_2_8_attributes() {
    let rows = [
        "0;;0;-1;0;2;1;;",
        "1;;0;0;0;1;1;quadrat;1.0 0.0 0.0 col",
        "1;;0;0;0;1;1;dline;0.0 0.0 1.0 col",
        "1;;0;1;0;1;-1;dline;0.0 0.0 1.0 col",
    ];
    let [a, b, c, d, _] = rectangle([0.0, -1.0], [2.0, 0.0]);
    let marks = check(&rows, &[&[a, b, c, d, a], &[a, c], &[d, b]]);
    assert_eq!(
        marks.iter().map(|own| own.pen.color).collect::<Vec<_>>(),
        [Vec3::X, Vec3::Z, Vec3::Z]
    );

    let rows = ["0;;1;-0.5;0;1;1;1.0 0.5 ellipse;2 lwidth"];
    assert_eq!(check(&rows, &[&[[2.0, -0.5], [0.0, -0.5], [2.0, -0.5]]])[0].pen.width, 2.0);
    let marks = sound(&["0;;0;0;0;2;-1;quadrat;1 4 lstyle", "0;;0;0;0;2;-1;dline;2 4 lstyle"], &[]);
    assert_eq!([marks[0].pen.pattern, marks[1].pen.pattern], [Pattern::Dashed(0), Pattern::Dotted]);
    assert_eq!([marks[0].pen.dashes(), marks[1].pen.dashes()], [[[4.0, 4.0]], [[0.0, 4.0]]]);
    for (attributes, size) in [("", 1.0), ("5 psize", 5.0)] {
        let marks = sound(&[&format!("0;;1;-0.5;0;1;1;point;{attributes}")], &[]);
        assert_eq!(marks[0].figure, Figure::Dot(DVec2::new(1.0, -0.5), size));
    }

    let rows = [
        r#"0;;0;0;0;1;1;;"OFF" layer"#,
        "1;;0;0;0;1;1;0 1.6 utos 90 atos + text;0.5 fheight 2 faspect",
    ];
    let marks = sound(&rows, &[("layer.csv", b"OFF;0 visible")]);
    let Figure::Text(text) = &marks[0].figure else { panic!("{marks:?}") };
    assert_eq!((&*text.text, text.height, text.aspect), ("1.6 m90°", 0.5, 2.0));
    assert_eq!((marks[0].layer.as_deref(), marks[0].visible), (Some("OFF"), false));
}

#[test]
fn a_faulty_row_names_its_cell_and_costs_only_itself() {
    let cases = [
        ("x;;0;0;0;1;1;hline;", "level", Code::BadRow, 1),
        ("0;;0;0;0;0;1;hline;", "x_scale", Code::BadGeometry, 1),
        ("0;;0;0;0;1;1;1 arc;", "ctor", Code::BadExpression, 1),
        ("0;;0;0;0;1;1;1 1 1 block;", "ctor", Code::BadExpression, 1),
        (r#"0;;0;0;0;1;1;"gone" egms;"#, "ctor", Code::MissingSymbol, 1),
        ("0;;0;0;0;1;1;hline;2 0 0 col", "attrib", Code::BadExpression, 2),
    ];
    for (row, column, code, count) in cases {
        let (marks, diagnostics) = marks(&["0;;0;0;0;1;1;circle;", row], &[], "");
        let [found] = &diagnostics[..] else { panic!("{row}: {diagnostics:?}") };
        let place = format!("acme/desks/1/odb2d.csv:2, column {column}");
        assert_eq!((found.location.to_string(), found.code, marks.len()), (place, code, count));
    }
    let mut huge: Vec<_> = (0..60).map(|level| format!("{level};;0;0;0;1e6;1e6;;")).collect();
    huge.push("60;;0;0;0;1;1;circle;".into());
    let (marks, diagnostics) = marks(&huge.iter().map(|row| &**row).collect::<Vec<_>>(), &[], "");
    assert_eq!((marks.len(), diagnostics[0].code), (0, Code::BadGeometry));
}
