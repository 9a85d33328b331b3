use std::f64::consts::{FRAC_PI_2, FRAC_PI_3};

use glam::{DAffine3, DVec2, DVec3};
use ofml_planning::{Opening, Side, Wall};
use ofml_scene::{Bounds, Code};

use crate::{assert_near, at, element, mesh};

fn wall() -> Wall {
    let (size, materials) = (DVec3::new(4.0, 2.5, 0.2), Default::default());
    Wall { size, openings: Vec::new(), materials, mitres: [0.0; 2] }
}

fn volume(wall: &Wall) -> f64 {
    wall.scene().parts.iter().map(|part| mesh(part).measure().volume).sum()
}

#[test]
fn openings_go_through_both_leaves() {
    let door = Opening { position: DVec2::new(0.5, 0.0), size: DVec2::new(1.0, 2.0) };
    let window = Opening { position: DVec2::new(2.0, 1.0), size: DVec2::new(1.5, 1.0) };
    let materials = ["a".into(), "b".into()];
    let wall = Wall { openings: vec![door, window], materials, ..wall() };
    assert_eq!(wall.scene().parts.len(), 2);
    assert!((volume(&wall) - (10.0 - 2.0 - 1.5) * 0.2).abs() < 1e-9);
}

#[test]
fn mitred_walls_fill_their_corner_without_overlap() {
    assert!((Wall::mitre(0.2, 0.3, -FRAC_PI_2) - 0.3).abs() < 1e-12);
    for angle in [-FRAC_PI_2, -FRAC_PI_3, FRAC_PI_2] {
        let mitre = Wall::mitre(0.2, 0.2, angle);
        assert!((mitre - 0.2 * (-angle / 2.0).tan()).abs() < 1e-12);
        let first = Wall { mitres: [0.0, mitre], ..wall() };
        assert!((volume(&first) - (4.0 + mitre / 2.0) * 0.5).abs() < 1e-9);
        let second = element(&Wall { mitres: [mitre, 0.0], ..wall() }.scene());
        let second = second.at(at(4.0, 0.0, 0.0) * DAffine3::from_rotation_y(angle));
        assert!(!element(&first.scene()).at(DAffine3::IDENTITY).collides(&second));
    }
}

#[test]
fn an_article_stands_a_centimetre_from_either_side() {
    let article = Bounds { min: DVec3::new(-0.5, 0.0, -0.2), max: DVec3::new(0.5, 1.0, 0.2) };
    let corner = |side| wall().place(side, 1.0, article).unwrap().transform_point3(article.min);
    assert_near(corner(Side::Front), [1.0, 0.0, 0.01]);
    assert_near(corner(Side::Back), [3.0, 0.0, -0.21]);
    assert_eq!(wall().place(Side::Front, 3.1, article), None);
    assert_eq!(wall().nearest_place(article, at(9.0, 0.0, 1.0)), (Side::Front, 3.0));
    assert_eq!(wall().nearest_place(article, at(9.0, 0.0, -1.0)), (Side::Back, 0.0));
}

#[test]
fn wrong_measures_are_reported() {
    let flat = Wall { size: DVec3::new(4.0, f64::NAN, 0.2), ..wall() }.scene();
    assert_eq!((flat.parts.len(), flat.diagnostics[0].code), (0, Code::BadGeometry));
    let opening = Opening { position: DVec2::ONE, size: DVec2::ZERO };
    let whole = Wall { openings: vec![opening], ..wall() }.scene();
    assert_eq!((whole.parts.len(), whole.diagnostics.len()), (1, 1));
}

#[test]
fn walls_find_their_corners_within_a_millimetre() {
    let size = wall().size;
    let turned = |x, z| (at(x, 0.0, z) * DAffine3::from_rotation_y(-FRAC_PI_2), size);
    let straight = |z| (at(0.0, 0.0, z), size);
    let walls = [straight(0.0), turned(3.9995, -0.0005), straight(9.0), turned(4.0015, 9.0)];
    let found = Wall::all_mitres(&walls);
    let expected = [[0.0, 0.2], [0.2, 0.0], [0.0; 2], [0.0; 2]];
    let mut pairs = found.as_flattened().iter().zip(expected.as_flattened());
    assert!(pairs.all(|(found, expected)| (found - expected).abs() < 1e-12), "{found:?}");
}
