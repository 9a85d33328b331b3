use std::f64::consts::{FRAC_PI_2, FRAC_PI_3};

use glam::{DAffine3, DVec2, DVec3};
use ofml_planning::{Junctions, Opening, Run, Side, Wall};
use ofml_scene::{Bounds, Code};

use crate::{assert_near, at, form, mesh};

fn wall() -> Wall {
    Wall { size: DVec3::new(4.0, 2.5, 0.2), ..Wall::default() }
}

fn volume(wall: &Wall, mitres: [f64; 2]) -> f64 {
    wall.scene(mitres).parts.iter().map(|part| mesh(part).measure().volume).sum()
}

#[test]
fn openings_go_through_both_leaves() {
    let door = Opening { position: DVec2::new(0.5, 0.0), size: DVec2::new(1.0, 2.0) };
    let window = Opening { position: DVec2::new(2.0, 1.0), size: DVec2::new(1.5, 1.0) };
    let materials = ["a".into(), "b".into()];
    let wall = Wall { openings: vec![door, window], materials, ..wall() };
    assert_eq!(wall.scene([0.0; 2]).parts.len(), 2);
    assert!((volume(&wall, [0.0; 2]) - (10.0 - 2.0 - 1.5) * 0.2).abs() < 1e-9);
}

#[test]
fn mitred_walls_fill_their_corner_without_overlap() {
    assert!((Run::mitre(0.2, 0.3, -FRAC_PI_2) - 0.3).abs() < 1e-12);
    for angle in [-FRAC_PI_2, -FRAC_PI_3, FRAC_PI_2] {
        let mitre = Run::mitre(0.2, 0.2, angle);
        assert!((mitre - 0.2 * (-angle / 2.0).tan()).abs() < 1e-12);
        assert!((volume(&wall(), [0.0, mitre]) - (4.0 + mitre / 2.0) * 0.5).abs() < 1e-9);
        let second = form(&wall().scene([mitre, 0.0]));
        let second = second.at(at(4.0, 0.0, 0.0) * DAffine3::from_rotation_y(angle));
        assert!(!form(&wall().scene([0.0, mitre])).at(DAffine3::IDENTITY).collides(&second));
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
    let flat = Wall { size: DVec3::new(4.0, f64::NAN, 0.2), ..wall() }.scene([0.0; 2]);
    assert_eq!((flat.parts.len(), flat.diagnostics[0].code), (0, Code::BadGeometry));
    let opening = Opening { position: DVec2::ONE, size: DVec2::ZERO };
    let whole = Wall { openings: vec![opening], ..wall() }.scene([0.0; 2]);
    assert_eq!((whole.parts.len(), whole.diagnostics.len()), (1, 1));
}

#[test]
fn walls_find_their_corners_within_a_millimetre() {
    let size = wall().size;
    let turned = |x, z| (at(x, 0.0, z) * DAffine3::from_rotation_y(-FRAC_PI_2), size);
    let straight = |z| (at(0.0, 0.0, z), size);
    let walls = [straight(0.0), turned(3.9995, -0.0005), straight(9.0), turned(4.0015, 9.0)];
    let mut junctions = Junctions::default();
    for (index, (pose, size)) in walls.into_iter().enumerate() {
        junctions.set(index, Some(((), Run { pose, size })));
    }
    let found = [0, 1, 2, 3].map(|index| junctions.mitres(index));
    let expected = [[0.0, 0.2], [0.2, 0.0], [0.0; 2], [0.0; 2]];
    let mut pairs = found.as_flattened().iter().zip(expected.as_flattened());
    assert!(pairs.all(|(found, expected)| (found - expected).abs() < 1e-12), "{found:?}");
    assert_eq!(junctions.set(1, None), [0]);
}

#[test]
fn a_door_gets_a_leaf_that_opens_to_the_front_and_a_window_gets_a_pane() {
    let door = Opening { position: DVec2::new(0.5, 0.0), size: Opening::DOOR_SIZE };
    let window = Opening { position: DVec2::new(2.0, 1.0), size: DVec2::ONE };
    let filled = Wall { openings: vec![door, window], fills_openings: true, ..wall() };
    let parts = filled.scene([0.0; 2]).parts;
    let paths: Vec<_> = parts.iter().map(|part| &*part.path).collect();
    assert_eq!(paths, ["wall", "door1", "window2", "pane2"]);
    let open = ofml_planning::posed_frames(&parts, |_| Some(-FRAC_PI_2))[1];
    assert_near(open.transform_point3(DVec3::X * 0.9), [0.5, 0.0, 0.86]);
    let bounds = form(&filled.scene([0.0; 2])).bounds().unwrap();
    assert_near(bounds.size(), [4.0, 2.5, 0.2]);
}
