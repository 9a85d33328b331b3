//! The box projection. Which side a triangle is on does not depend on the image, so it is found
//! apart from the coordinates, and can be kept.

use glam::{DMat3, DVec2, DVec3};
use ofml_scene::Axis;

use crate::Mesh;

/// The normals of a box's sides.
const NORMALS: [DVec3; 6] =
    [DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y, DVec3::Z, DVec3::NEG_Z];

/// A mesh with its vertices split wherever their triangles face different sides of a box.
#[derive(Debug, PartialEq)]
pub(crate) struct Sides {
    /// For each vertex, the mesh's vertex.
    pub sources: Vec<u32>,
    /// For each vertex, its side.
    sides: Vec<u8>,
    pub triangles: Vec<[u32; 3]>,
}

impl Sides {
    /// `untilt` leads into the box's frame, if that is turned.
    pub fn new(mesh: &Mesh, untilt: Option<DMat3>) -> Self {
        const NONE: u32 = u32::MAX;
        let expected = mesh.positions.len() + mesh.positions.len() / 4;
        let (mut sources, mut sides) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
        let mut places = vec![[NONE; 6]; mesh.positions.len()];
        let mut triangles = mesh.triangles.clone();
        for triangle in &mut triangles {
            let normal = mesh.area_vector(*triangle);
            let side = side_of(untilt.map_or(normal, |untilt| untilt * normal));
            for corner in triangle {
                let place = &mut places[*corner as usize][usize::from(side)];
                if *place == NONE {
                    *place = sources.len() as u32;
                    sources.push(*corner);
                    sides.push(side);
                }
                *corner = *place;
            }
        }
        Self { sources, sides, triangles }
    }

    /// The place of each vertex in the plane. `into_box` leads from the positions to the box.
    pub(super) fn points(
        &self,
        positions: &[DVec3],
        into_box: DMat3,
        axes: [Axis; 3],
    ) -> Vec<DVec2> {
        let (mut directions, from_box) = ([[DVec3::ZERO; 2]; 6], into_box.transpose());
        for (directions, normal) in directions.iter_mut().zip(NORMALS) {
            let u = direction_of_u(normal, axes);
            *directions = [from_box * u, from_box * normal.cross(u)];
        }
        let point = |(source, side): (&u32, &u8)| {
            let (position, [u, v]) = (positions[*source as usize], directions[usize::from(*side)]);
            DVec2::new(position.dot(u), position.dot(v))
        };
        self.sources.iter().zip(&self.sides).map(point).collect()
    }
}

/// The side that a normal points at.
fn side_of(normal: DVec3) -> u8 {
    // The bias keeps both halves of a quad at 45° on one side despite rounding.
    let axis = (normal.abs() * DVec3::new(1.0, 1.0 + 1e-6, 1.0 + 2e-6)).max_position();
    2 * axis as u8 + u8::from(normal[axis].is_sign_negative())
}

/// Seen from outside, no side's image is mirrored, and a level u runs to the right.
fn direction_of_u(side: DVec3, [front, right, top]: [Axis; 3]) -> DVec3 {
    match [right, top, front][side.abs().max_position()] {
        Axis::Y => DVec3::Y,
        _ if side.y == 0.0 => DVec3::Y.cross(side),
        Axis::X => DVec3::X,
        Axis::Z => DVec3::Z,
    }
}
