//! Tangents for normal maps.
//!
//! OFML's normal maps tile and are not baked for one mesh, so they need no particular tangent
//! basis such as MikkTSpace, only the direction of u. Vertices are already split at every seam.

use glam::{Vec2, Vec3, Vec4};

pub(super) fn generate<'a>(
    positions: &[Vec3],
    normals: &[Vec3],
    uvs: &[Vec2],
    triangles: impl Iterator<Item = &'a [u32; 3]>,
) -> Vec<Vec4> {
    // The directions of the image's right and top in space.
    let mut sums = vec![(Vec3::ZERO, Vec3::ZERO); positions.len()];
    for triangle in triangles {
        let [a, b, c] = triangle.map(|index| index as usize);
        let (edge, other_edge) = (positions[b] - positions[a], positions[c] - positions[a]);
        let (step, other_step) = (uvs[b] - uvs[a], uvs[c] - uvs[a]);
        let sign = step.perp_dot(other_step).signum();
        let right = (edge * other_step.y - other_edge * step.y) * sign;
        let top = (edge * other_step.x - other_edge * step.x) * sign;
        for index in [a, b, c] {
            sums[index] = (sums[index].0 + right, sums[index].1 + top);
        }
    }
    let tangent = |(normal, (right, top)): (&Vec3, (Vec3, Vec3))| {
        let along = right.normalize_or_zero().reject_from_normalized(*normal);
        let tangent = match along.length_squared() > 1e-8 {
            true => along.normalize(),
            false => normal.any_orthonormal_vector(),
        };
        tangent.extend(if normal.cross(tangent).dot(top) < 0.0 { -1.0 } else { 1.0 })
    };
    normals.iter().zip(sums).map(tangent).collect()
}
