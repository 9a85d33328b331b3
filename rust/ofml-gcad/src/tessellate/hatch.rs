//! Parallel lines within boundaries.

use glam::DVec3;

use super::region::{edges, plane_of};
use crate::effort;
use crate::fault::Result;
use crate::geometry::Frame;
use crate::limits::{MAX_POINTS, at_most};

/// The first line lies half a spacing from the edge.
pub(super) fn lines(
    rings: &[Vec<DVec3>],
    spacing: f64,
    direction: DVec3,
) -> Result<Vec<Vec<DVec3>>> {
    let (plane, _) = plane_of(rings)?;
    let plane = Frame::from_zx(plane.origin, plane.z, direction)?;
    let low = rings.iter().flatten().map(|point| plane.flatten(*point).y).fold(0.0, f64::min);
    let level = |point: DVec3| (plane.flatten(point).y - low) / spacing - 0.5;

    let mut crossings = Vec::new();
    for (a, b) in rings.iter().flat_map(|ring| edges(ring)) {
        let (from, to) = (level(a), level(b));
        for line in from.min(to).ceil() as usize..from.max(to).ceil() as usize {
            effort::spend(200);
            let point = a.lerp(b, (line as f64 - from) / (to - from));
            crossings.push((line, plane.flatten(point).x, point));
            at_most(crossings.len() / 2, MAX_POINTS, "lines in a hatch")?;
        }
    }
    crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    Ok(crossings.chunks_exact(2).map(|ends| vec![ends[0].2, ends[1].2]).collect())
}
