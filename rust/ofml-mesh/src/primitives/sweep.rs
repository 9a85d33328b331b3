//! A curve moved along a line.

use glam::DVec3;
use ofml_scene::Sweep;

use super::curve::Profile;
use crate::polygon::area_vector;
use crate::{Mesh, Resolution};

pub(crate) fn sweep(sweep: &Sweep, resolution: Resolution) -> Mesh {
    let mut profile = Profile::new(&sweep.curve, resolution);
    if sweep.closing_face {
        profile.close();
    }
    let ends = [DVec3::ZERO, sweep.path];
    let mut mesh = Mesh::default();
    for run in &profile.runs {
        mesh.add_grid(run.len(), 2, |index, end| {
            (run[index].point + ends[end], run[index].tangent.cross(sweep.path))
        });
    }
    if !sweep.caps {
        return mesh;
    }
    let outline = profile.outline();
    mesh.add_back_face(&outline);
    mesh.add_face(&outline.iter().map(|point| *point + sweep.path).collect::<Vec<_>>());
    // Caps give it an inside even where its wall is left open.
    if area_vector(&outline).dot(sweep.path) < 0.0 {
        mesh.flip();
    }
    mesh
}
