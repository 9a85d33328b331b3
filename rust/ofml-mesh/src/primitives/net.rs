//! A smooth surface through a net of points.

use glam::DVec3;
use ofml_scene::Net;

use super::curve::{COINCIDENT, Spline};
use super::outward;
use crate::{Mesh, Resolution};

pub(crate) fn net(net: &Net, resolution: Resolution) -> Mesh {
    let rows: Vec<Vec<DVec3>> = net.points.chunks(net.columns).map(<[_]>::to_vec).collect();
    let columns = refine(rows, net.closed[0], resolution);
    let rows = refine(columns, net.closed[1], resolution);
    let mut mesh = Mesh::default();
    mesh.add_grid(rows[0].len(), rows.len(), |column, row| (rows[row][column], DVec3::Y));
    smooth_normals(&mut mesh);
    outward(mesh.compacted())
}

/// Divides every line alike along a spline, and gives the lines that run across them.
fn refine(mut lines: Vec<Vec<DVec3>>, closed: bool, resolution: Resolution) -> Vec<Vec<DVec3>> {
    if closed {
        let returns = lines.iter().all(|line| line[0].distance(line[line.len() - 1]) < COINCIDENT);
        for line in &mut lines {
            line.truncate(line.len() - usize::from(returns));
            line.push(line[0]);
        }
    }
    let splines: Vec<_> = lines.into_iter().map(|line| Spline::new(line, closed)).collect();
    let finest = |a: Vec<usize>, b: Vec<usize>| a.iter().zip(b).map(|(a, b)| b.max(*a)).collect();
    let steps = splines.iter().map(|spline| spline.steps(resolution)).reduce(finest);
    let steps = steps.unwrap_or_default();
    let lines: Vec<_> = splines.iter().map(|spline| spline.sample(&steps)).collect();
    (0..lines[0].len()).map(|at| lines.iter().map(|line| line[at].point).collect()).collect()
}

/// Averages over all the triangles at a position, which also smooths seams and poles.
fn smooth_normals(mesh: &mut Mesh) {
    let welded = mesh.welded();
    let mut sums = vec![DVec3::ZERO; welded.len()];
    for triangle in &mesh.triangles {
        let normal = mesh.area_vector(*triangle).normalize_or_zero();
        let angles = crate::polygon::corner_angles(mesh.corners(*triangle));
        for (index, angle) in triangle.iter().zip(angles) {
            sums[welded[*index as usize] as usize] += normal * angle;
        }
    }
    let normal = |first: &u32| sums[*first as usize].normalize_or(DVec3::Y).as_vec3();
    mesh.normals = welded.iter().map(normal).collect();
}
