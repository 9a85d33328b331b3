//! Scales, layouts and dimensions.

use glam::{DAffine3, DVec2, DVec3};
use ofml_drawing::{DrawOptions, Page, Paper, Placed, Scale, View, draw};
use ofml_mesh::Resolution;
use ofml_scene::{Figure, Shape, Text};

use crate::support::body;
use crate::{assert_near, block, cube, drawn, from};

fn texts<'a>(page: &'a Page, layer: &'a str) -> impl Iterator<Item = &'a Text> {
    let own = page.marks.iter().filter(move |mark| mark.layer.as_deref() == Some(layer));
    own.filter_map(|mark| if let Figure::Text(text) = &mark.figure { Some(text) } else { None })
}

#[test]
fn a_sheet_has_its_views_in_first_angle_projection() {
    let views = vec![View::FRONT, View::TOP, View::RIGHT, View::ISO];
    let options =
        DrawOptions { views, dimensions: true, paper: Some(Paper::A3), ..Default::default() };
    let page = drawn(&[block([3.0; 3], [1.6, 0.74, 0.8])], &options).page;
    assert!(page.size().abs_diff_eq(DVec2::new(420.0, 297.0), 1e-9));
    assert_eq!(page.scale.to_string(), "1:20");
    let labels: Vec<_> = texts(&page, "DIMENSIONS").map(|text| &*text.text).collect();
    assert_eq!(labels, ["1600", "740", "1600", "800", "740", "800", "1600", "740", "800"]);

    let at = |name: &str| texts(&page, "SHEET").find(|own| &*own.text == name).unwrap().position;
    let (top, right) = (at("TOP") - at("FRONT"), at("RIGHT") - at("FRONT"));
    assert!(top.x.abs() < 1e-9 && top.y < 0.0 && right.y.abs() < 1e-9 && right.x < 0.0);
    let is_on_paper = |p: &DVec2| p.cmpge(page.corners[0]).all() && p.cmple(page.corners[1]).all();
    assert!(page.marks.iter().all(|mark| mark.figure.extremes().iter().all(is_on_paper)));
}

#[test]
fn curves_stay_within_a_twentieth_of_a_millimetre_on_the_sheet() {
    for (radius, scale) in [(0.01, 5.0), (0.12, 1.0), (0.12, 2.0), (1.0, 0.1), (1.0, 0.01)] {
        let options = DrawOptions { scale: Scale::new(scale), ..from(DVec3::Y) };
        let rod = |resolution| [body(Shape::Cylinder { length: radius, radius }, resolution)];
        let resolution = options.resolution(&rod(Resolution::new(0.0))).unwrap();
        let lines = drawn(&rod(resolution), &options).views.remove(0).lines;
        let middles = lines.visible[0].windows(2).map(|ends| ends[0].midpoint(ends[1]).length());
        assert_near((radius - middles.fold(radius, f64::min)) * scale, 0.0, 0.05e-3);
    }
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let refusal = |body, options| draw(&[body], &[], &options).unwrap_err().message;
    let full_size =
        DrawOptions { scale: Scale::new(1.0), paper: Some(Paper::A3), ..from(DVec3::Z) };
    assert!(refusal(cube(), full_size).starts_with("at 1:1 the views need 1020 × 1020 mm"));
    assert!(refusal(cube(), from(DVec3::ZERO)).contains("must not be 0"));
    assert!(
        refusal(cube(), DrawOptions { views: vec![], ..Default::default() }).contains("from 1")
    );
    for transform in [DAffine3::NAN, DAffine3::ZERO] {
        assert!(refusal(Placed { transform, ..cube() }, from(DVec3::Z)).contains("transform"));
    }
    assert_eq!(drawn(&[], &DrawOptions::default()).bounds, None);
    assert!(["1:0", "20", "-1:-2", "1:nan"].iter().all(|text| text.parse::<Scale>().is_err()));
    assert!(["0,0,0", "1,2", "nan,1,1", "up"].iter().all(|text| text.parse::<View>().is_err()));
}
