//! The parts of triangles and lines that lie below a plane.

use glam::DVec3;
use ofml_mesh::Mesh;
use rustc_hash::FxHashMap;

/// Goes from the end that stays, so that neighbours get the very same point.
fn point_between(below: DVec3, above: DVec3, [low, high]: [f64; 2]) -> DVec3 {
    if high == 0.0 { above } else { below + (above - below) * (low / (low - high)) }
}

struct Clipper<'a> {
    source: &'a Mesh,
    heights: Vec<f64>,
    kept: Mesh,
    /// The vertex that has been made on each edge. One that stays is an edge from and to itself.
    made: FxHashMap<[u32; 2], u32>,
}

impl Clipper<'_> {
    fn vertex(&mut self, edge: [u32; 2]) -> u32 {
        let Self { source, heights, kept, made } = self;
        *made.entry(edge).or_insert_with(|| {
            let [a, b] = edge.map(|index| index as usize);
            let (low, high) = (heights[a], heights[b]);
            let (position, share) = match a == b {
                true => (source.positions[a], 0.0),
                false => (
                    point_between(source.positions[a], source.positions[b], [low, high]),
                    (low / (low - high)) as f32,
                ),
            };
            let normal = source.normals[a].lerp(source.normals[b], share);
            kept.positions.push(position);
            kept.normals.push(normal.normalize_or(source.normals[a]));
            kept.uvs.extend(source.uvs.get(a).map(|uv| uv.lerp(source.uvs[b], share)));
            kept.colors.extend(source.colors.get(a).map(|own| own.lerp(source.colors[b], share)));
            kept.positions.len() as u32 - 1
        })
    }

    /// Keeps what stays of a triangle, and gives the edge that a cap has along the cut.
    fn triangle(&mut self, [a, b, c]: [u32; 3]) -> Option<[DVec3; 2]> {
        let (mut corners, mut count, mut rim) = ([0; 4], 0, [None; 2]);
        let mut add = |vertex: u32| {
            corners[count] = vertex;
            count += 1;
            Some(vertex)
        };
        for (from, to) in [(a, b), (b, c), (c, a)] {
            let stays = [from, to].map(|index| self.heights[index as usize] < 0.0);
            if stays[0] {
                add(self.vertex([from, from]));
            }
            match stays {
                [true, false] => rim[1] = add(self.vertex([from, to])),
                [false, true] => rim[0] = add(self.vertex([to, from])),
                _ => {}
            }
        }
        for last in 2..count {
            let triangle = [corners[0], corners[last - 1], corners[last]];
            let [a, b, c] = self.kept.corners(triangle);
            if a != b && b != c && c != a {
                self.kept.triangles.push(triangle);
            }
        }
        Some([rim[0]?, rim[1]?].map(|index| self.kept.positions[index as usize]))
    }
}

/// What lies below height 0, and the edges of the faces that would close it.
pub(super) fn mesh(source: &Mesh, height: impl Fn(DVec3) -> f64) -> (Mesh, Vec<[DVec3; 2]>) {
    let heights = source.positions.iter().map(|point| height(*point)).collect();
    let mut clipper =
        Clipper { source, heights, kept: Mesh::default(), made: FxHashMap::default() };
    let rim = source.triangles.iter().filter_map(|triangle| clipper.triangle(*triangle)).collect();
    (clipper.kept, rim)
}

/// The straight pieces of lines that lie below height 0.
pub(super) fn lines(lines: &[Vec<DVec3>], height: impl Fn(DVec3) -> f64) -> Vec<Vec<DVec3>> {
    let clip = |ends: &[DVec3]| {
        let (start, end) = (height(ends[0]), height(ends[1]));
        match (start < 0.0, end < 0.0) {
            (true, true) => Some(ends.to_vec()),
            (true, false) => Some(vec![ends[0], point_between(ends[0], ends[1], [start, end])]),
            (false, true) => Some(vec![point_between(ends[1], ends[0], [end, start]), ends[1]]),
            (false, false) => None,
        }
    };
    lines.iter().flat_map(|line| line.windows(2)).filter_map(clip).collect()
}
