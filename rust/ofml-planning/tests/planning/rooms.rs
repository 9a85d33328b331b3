use glam::{DVec2, DVec3};
use ofml_planning::{Reason, Run, Wall, rooms};
use proptest::prelude::*;

use crate::mesh;
use crate::office::{square, storey};

const L_SHAPE: [[f64; 2]; 6] =
    [[0.0, 0.0], [6.0, 0.0], [6.0, 2.0], [2.0, 2.0], [2.0, 5.0], [0.0, 5.0]];

fn corners(outline: &[[f64; 2]]) -> Vec<DVec2> {
    outline.iter().copied().map(DVec2::from).collect()
}

fn runs(walls: &[(glam::DAffine3, Wall)]) -> Vec<Run> {
    walls.iter().map(|(pose, wall)| Run { pose: *pose, size: wall.size }).collect()
}

proptest! {
    #[test]
    fn a_room_has_its_floor_and_ceiling_whichever_way_it_is_drawn(start in 0..6_usize, is_reversed: bool) {
        let mut outline = corners(&L_SHAPE);
        outline.rotate_left(start);
        if is_reversed {
            outline.reverse();
        }
        let mut storey = storey();
        let walls = runs(&storey.add_room(None, &outline).unwrap());
        let scene = storey.scene(&walls);
        prop_assert_eq!(scene.parts.len(), 2);
        for (part, (height, up)) in scene.parts.iter().zip([(0.0, 1.0), (2.6, -1.0)]) {
            let mesh = mesh(part).joined();
            let area: DVec3 = mesh.triangles.iter().map(|it| mesh.area_vector(*it).normalize()).sum();
            prop_assert!(area.normalize().abs_diff_eq(DVec3::Y * up, 1e-9));
            prop_assert!(mesh.positions.iter().all(|corner| corner.y == height));
            prop_assert!((crate::mesh(part).measure().area - 18.0).abs() < 1e-9);
        }
        prop_assert!(storey.contains(&walls, DVec3::new(1.0, 0.0, 4.0)));
        prop_assert!(!storey.contains(&walls, DVec3::new(3.0, 0.0, 3.0)));
    }
}

#[test]
fn rooms_that_share_corners_stay_apart() {
    let mut storey = storey();
    let mut walls = storey.add_room(None, &corners(&square(4.0))).unwrap();
    let beside = square(4.0).map(|[x, z]| [x + 4.0, z]);
    walls.extend(storey.add_room(None, &corners(&beside)).unwrap());
    let found: Vec<_> = rooms(&runs(&walls)).into_iter().map(|room| room.corners).collect();
    assert_eq!(found, [corners(&square(4.0)), corners(&beside)]);
}

#[test]
fn walls_that_close_no_room_have_no_floor_and_contain_their_convex_outline() {
    let mut storey = storey();
    let walls = runs(&storey.add_room(None, &corners(&square(4.0))).unwrap()[..2]);
    assert!(storey.scene(&walls).parts.is_empty());
    assert!(storey.contains(&walls, DVec3::new(3.0, 0.0, 1.0)));
    assert!(!storey.contains(&walls, DVec3::new(1.0, 0.0, 3.0)));
}

#[test]
fn corners_that_enclose_no_room_are_refused() {
    for outline in [
        &[[0.0, 0.0], [1.0, 0.0], [0.0, 0.0]][..],
        &[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]],
        &[[0.0, 0.0], [3.0, 1.0], [3.0, 0.0], [0.0, 2.0]],
        &[[0.0, 0.0], [f64::NAN, 0.0], [1.0, 1.0]],
        &[[0.0, 0.0], [1e9, 0.0], [1.0, 1.0]],
    ] {
        let mut storey = storey();
        assert_eq!(storey.add_room(None, &corners(outline)).unwrap_err().reason, Reason::Argument);
        assert!(storey.floor_material.is_empty());
    }
}
