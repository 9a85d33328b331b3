//! Tangents for normal maps.
//!
//! OFML's normal maps tile and are not baked for one mesh, so they need no particular tangent
//! basis such as MikkTSpace, only the direction of u. Vertices are already split at every seam.

use glam::{Vec2, Vec3, Vec3A, Vec4};

use crate::mesh::indices;

pub(super) fn generate<'a>(
    positions: &[Vec3],
    normals: &[Vec3],
    uvs: &[Vec2],
    triangles: impl Iterator<Item = &'a [u32; 3]>,
) -> Vec<Vec4> {
    // The directions of the image's right and top in space.
    let mut sums = vec![(Vec3A::ZERO, Vec3A::ZERO); positions.len()];
    for triangle in triangles {
        let [a, b, c] = indices(*triangle);
        let edge_to = |corner: usize| Vec3A::from(positions[corner]) - Vec3A::from(positions[a]);
        let (edge, other_edge) = (edge_to(b), edge_to(c));
        let (step, other_step) = (uvs[b] - uvs[a], uvs[c] - uvs[a]);
        let sign = 1f32.copysign(step.perp_dot(other_step));
        let right = (edge * other_step.y - other_edge * step.y) * sign;
        let top = (edge * other_step.x - other_edge * step.x) * sign;
        for index in [a, b, c] {
            sums[index].0 += right;
            sums[index].1 += top;
        }
    }
    let tangent = |(normal, &(right, top)): (&Vec3, &(Vec3A, Vec3A))| {
        let normal = Vec3A::from(*normal);
        let along = right.reject_from_normalized(normal);
        let size = along.length_squared();
        let tangent = match size.is_normal() && size > 1e-8 * right.length_squared() {
            true => along / size.sqrt(),
            false => normal.any_orthonormal_vector(),
        };
        tangent.extend(if normal.cross(tangent).dot(top) < 0.0 { -1.0 } else { 1.0 })
    };
    normals.iter().zip(&sums).map(tangent).collect()
}
