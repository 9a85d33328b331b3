//! The overall dimensions beside a view.

use glam::{DVec2, DVec3};
use ofml_scene::{Bounds, Figure, Mark, dimension};

use super::{Scale, THIN};
use crate::view::Camera;

/// Width, height and depth in millimetres, each along the edge of `bounds` that is lowest or
/// furthest left in the picture. One that points at the eye is left out.
pub(crate) fn overall_dimensions(bounds: Bounds, camera: &Camera, scale: Scale) -> Vec<Mark> {
    let along_axis = |axis: usize| {
        let length = bounds.size()[axis];
        let starts = bounds.corners().into_iter().filter(|own| own[axis] == bounds.min[axis]);
        let edges = starts.map(|start| {
            let [from, to] = [start, start + DVec3::AXES[axis] * length].map(|p| camera.flatten(p));
            // Text is read from below or from the right.
            let is_backwards = (to - from).dot(DVec2::new(1.0, 1e-3)) < 0.0;
            if is_backwards { [to, from] } else { [from, to] }
        });
        let edges: Vec<_> = edges.collect();
        let [from, to] = *edges.first().filter(|[a, b]| a.distance(*b) > scale.metres(1e-3))?;
        let up = (to - from).normalize().perp();
        let side = if up.y > 0.1 { -1.0 } else { 1.0 };
        let outwards = |[from, to]: &[DVec2; 2]| side * up.dot(*from + *to);
        let edge = edges.into_iter().max_by(|a, b| outwards(a).total_cmp(&outwards(b)))?;
        let label = format!("{}", (length * 1e4).round() / 10.0);
        Some(dimension(edge, side * scale.metres(10.0), &label, scale.metres(2.5)))
    };
    let mark =
        |figure: Figure| Mark { layer: Some("DIMENSIONS".into()), ..Mark::new(figure, THIN) };
    (0..3).filter_map(along_axis).flatten().map(mark).collect()
}
