//! SVG and DXF.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use glam::{DAffine2, DAffine3, DVec2, DVec3};
use ofml_drawing::{Page, Paper, PlanOptions, Scale, plan_page, simplified};
use ofml_scene::{Bounds, Ellipse, Figure, Mark, Pen, Text};

use crate::assert_near;

fn mark(figure: Figure) -> Mark {
    Mark::new(figure, Pen::default())
}

fn page(marks: &[Mark], place: DAffine3) -> Page {
    let options =
        PlanOptions { title: "<&>".into(), scale: Scale::new(0.1), ..PlanOptions::default() };
    plan_page([(marks, place)], &options).unwrap()
}

/// The values of these group codes in the first entity of a kind.
fn groups<const N: usize>(dxf: &str, kind: &str, codes: [&str; N]) -> [String; N] {
    let lines: Vec<_> = dxf.lines().map(str::trim_start).collect();
    let entity = lines.chunks(2).skip_while(|pair| *pair != ["0", kind]);
    codes.map(|code| entity.clone().find(|pair| pair[0] == code).unwrap()[1].to_owned())
}

#[test]
fn a_plan_is_at_true_scale() {
    let line = [mark(Figure::Line(vec![DVec2::ZERO, DVec2::new(2.0, 0.0)]))];
    // Turned to the left, it runs towards the back.
    let place = DAffine3::from_translation(DVec3::Z) * DAffine3::from_rotation_y(FRAC_PI_2);
    let page = page(&line, place);
    assert!(page.svg().contains(r#"width="10mm" height="210mm" viewBox="0 0 10 210""#));
    assert!(page.svg().contains(r#"<polyline points="5,205 5,5"/>"#));
    assert_eq!(groups(&page.dxf(), "LINE", ["10", "20", "11", "21"]), ["0", "-1", "0", "1"]);
    assert!(page.dxf().contains("$INSUNITS\n 70\n6\n"));
}

#[test]
fn arcs_stay_arcs_in_a_mirror() {
    let quarter =
        mark(Figure::Arc(Ellipse::new(DVec2::X, DVec2::ONE, 0.0).between(0.0, FRAC_PI_2)));
    let dxf = |scale: [f64; 2]| {
        page(&[quarter.transformed(DAffine2::from_scale(scale.into()))], DAffine3::IDENTITY).dxf()
    };
    assert_eq!(
        groups(&dxf([-2.0, 2.0]), "ARC", ["10", "40", "50", "51"]),
        ["-2", "2", "90", "180"]
    );
    assert_eq!(groups(&dxf([1.0, 4.0]), "ELLIPSE", ["11", "21", "40"]), ["0", "4", "0.25"]);
}

#[test]
fn names_and_texts_stay_text() {
    let text = Text::new("</text><a>&\n  0\nEOF %%c^J\u{0}", DVec2::ZERO, 0.1, -1.0);
    let on = |layer: &str| Mark { layer: Some(layer.into()), ..mark(Figure::Text(text.clone())) };
    let page = page(&[on("a\"/>\nb"), on("A____B"), on("a___ B")], DAffine3::IDENTITY);
    let svg = page.svg();
    assert!(svg.contains(">&lt;/text&gt;&lt;a&gt;&amp;   0 EOF %%c^J\u{fffd}</text>"), "{svg}");
    assert!(svg.contains(r#"label="a&quot;/&gt; b""#) && svg.contains("<title>&lt;&amp;&gt;<"));
    let dxf = page.dxf();
    let expected = ["a___ b", "</text><a>&   0 EOF %%%%%%c^ J\u{fffd}"];
    assert_eq!(groups(&dxf, "TEXT", ["8", "1"]), expected);
    assert!(dxf.contains("\na___ B_2\n") && dxf.matches("\nEOF\n").count() == 1);
}

#[test]
fn a_fill_pattern_has_lines_eight_points_apart() {
    let square = [mark(Figure::Area(Figure::corners(DVec2::ZERO, DVec2::ONE), &[FRAC_PI_4]))];
    let lengths = simplified(&square, Scale::new(1.0).unwrap()).into_iter().map(|line| {
        let ends = line.figure.extremes();
        ends[0].distance(ends[1])
    });
    assert_near(lengths.sum(), 2f64.sqrt() / (8.0 * 0.0254 / 72.0), 1e-4);
}

fn texts(marks: &[Mark]) -> Vec<Text> {
    let text = |mark: &Mark| match &mark.figure {
        Figure::Text(text) => Some(text.clone()),
        _ => None,
    };
    marks.iter().filter_map(text).collect()
}

#[test]
fn a_turned_label_keeps_its_room_and_is_read_from_below_or_from_the_right() {
    let label = mark(Figure::Text(Text::new("Desk", DVec2::new(1.0, 2.0), 0.1, -1.0)));
    for degrees in (0..360).step_by(15) {
        let angle = f64::from(degrees).to_radians();
        let turned = label.transformed(DAffine2::from_angle(angle));
        let on_paper = page(std::slice::from_ref(&label), DAffine3::from_rotation_y(angle)).marks;
        let on_screen = simplified(std::slice::from_ref(&turned), Scale::PLAN);
        for text in texts(&[on_paper, on_screen].concat()) {
            let along = DVec2::from_angle(text.angle);
            assert!(along.x > 0.1 || along.y > 0.99, "at {degrees}° it runs along {along}");
            for corner in turned.figure.extremes() {
                assert!(text.corners().iter().any(|other| other.distance(corner) < 1e-9));
            }
        }
    }
}

#[test]
fn a_plan_has_its_width_and_depth_and_makes_room_for_them() {
    let outline = [mark(Figure::closed(Figure::corners(DVec2::ZERO, DVec2::new(3.75, -2.0))))];
    let draw = |dimensions| {
        let options = PlanOptions { paper: Some(Paper::A3), dimensions, ..PlanOptions::default() };
        plan_page([(&outline[..], DAffine3::IDENTITY)], &options).unwrap()
    };
    // The frame is 390 mm wide, which leaves the 375 mm of 1:10 no room for a dimension line.
    assert_eq!(draw(None).scale.to_string(), "1:10");
    let page = draw(Some(Bounds { min: DVec3::ZERO, max: DVec3::new(3.75, 0.7, 2.0) }));
    assert_eq!(page.scale.to_string(), "1:20");
    let mut marks = page.marks;
    marks.retain(|mark| mark.layer.as_deref() == Some("DIMENSIONS"));
    let labels: Vec<_> = texts(&marks).iter().map(|text| text.text.to_string()).collect();
    assert_eq!(labels, ["3750", "2000"]);
}

#[test]
fn a_dxf_names_its_paper_and_its_scale() {
    let line = [mark(Figure::Line(vec![DVec2::ZERO, DVec2::new(10.0, 0.0)]))];
    let options = PlanOptions { paper: Some(Paper::A3), ..PlanOptions::default() };
    let dxf = plan_page([(&line[..], DAffine3::IDENTITY)], &options).unwrap().dxf();
    assert!(dxf.contains("$PLIMMAX\n 10\n0.42\n 20\n0.297\n"));
    assert!(dxf.contains("$PSVPSCALE\n 40\n0.02\n"));
    assert_eq!(groups(&dxf, "LAYOUT", ["44", "45", "142", "143"]), ["420", "297", "1", "0.05"]);

    // Without a sheet, the origin lies 5 mm from the corner of a page that is just large enough.
    let dxf = page(&line, DAffine3::IDENTITY).dxf();
    assert!(dxf.contains("$PLIMMAX\n 10\n1.01\n 20\n0.01\n"));
    assert!(dxf.contains("$PINSBASE\n 10\n0.005\n 20\n0.005\n"));
}
