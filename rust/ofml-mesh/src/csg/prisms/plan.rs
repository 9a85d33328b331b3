//! The regions into which edges divide the plane, by a constrained Delaunay triangulation.

use glam::DVec2;
use spade::handles::{FixedFaceHandle, FixedVertexHandle, PossiblyOuterTag};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

/// Delaunay's test needs slow exact arithmetic for four points on a circle, as round holes and
/// rectangles are full of. A shear takes them off it, and leaves each on its side of every edge.
const SHEAR: f64 = 0.1;

/// Triangles that use every point and cross no edge, so that they meet the walls on those edges
/// without a gap.
pub(super) struct Plan {
    pub regions: usize,
    /// For each edge, the regions on its left and on its right.
    pub sides: Vec<[usize; 2]>,
    /// Counter-clockwise, each with its region.
    pub triangles: Vec<([usize; 3], usize)>,
}

impl Plan {
    /// The region that has no bound.
    pub const OUTSIDE: usize = 0;

    /// `None` unless the points are distinct and the edges meet only at their ends.
    pub fn new(points: &[DVec2], edges: &[[usize; 2]]) -> Option<Self> {
        let vertices = points.iter().map(|p| Point2::new(p.x + SHEAR * p.y, p.y)).collect();
        let mut is_sound = true;
        let mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::try_bulk_load_cdt(
            vertices,
            edges.to_vec(),
            |_| is_sound = false,
        );
        let mesh = mesh.ok().filter(|mesh| is_sound && mesh.num_vertices() == points.len())?;

        let mut parents: Vec<usize> = (0..mesh.num_all_faces()).collect();
        for edge in mesh.undirected_edges().filter(|edge| !edge.is_constraint_edge()) {
            let edge = edge.as_directed();
            let [a, b] = [edge, edge.rev()].map(|own| root(&mut parents, own.face().index()));
            parents[a.max(b)] = a.min(b);
        }
        // The outer face comes first, and each parent before its children.
        let (mut region_of, mut regions) = (Vec::with_capacity(parents.len()), 0);
        for (face, parent) in parents.into_iter().enumerate() {
            regions += usize::from(parent == face);
            region_of.push(if parent == face { regions - 1 } else { region_of[parent] });
        }

        let region = |face: FixedFaceHandle<PossiblyOuterTag>| region_of[face.index()];
        let sides = |ends: &[usize; 2]| {
            let [from, to] = ends.map(FixedVertexHandle::from_index);
            let edge = mesh.get_edge_from_neighbors(from, to)?;
            edge.is_constraint_edge()
                .then(|| [edge, edge.rev()].map(|own| region(own.face().fix())))
        };
        let sides = edges.iter().map(sides).collect::<Option<_>>()?;
        let triangles = (mesh.inner_faces())
            .map(|face| (face.vertices().map(|vertex| vertex.index()), region_of[face.index()]));
        Some(Self { regions, sides, triangles: triangles.collect() })
    }

    /// The triangles of the area that lies on the left of these edges, over their ends alone.
    pub fn within(points: &[DVec2], border: &[[usize; 2]]) -> Option<Vec<[usize; 3]>> {
        let mut used = border.as_flattened().to_vec();
        used.sort_unstable();
        used.dedup();
        let own_index = |index: usize| used.partition_point(|own| *own < index);
        let edges: Vec<_> = border.iter().map(|ends| ends.map(own_index)).collect();
        let plan = Self::new(&used.iter().map(|index| points[*index]).collect::<Vec<_>>(), &edges)?;
        let mut is_inside = vec![false; plan.regions];
        plan.sides.iter().for_each(|[left, _]| is_inside[*left] = true);
        let inside = plan.triangles.iter().filter(|(_, region)| is_inside[*region]);
        Some(inside.map(|(corners, _)| corners.map(|index| used[index])).collect())
    }
}

/// The first face of those that are known to lie in one region with this one.
fn root(parents: &mut [usize], mut face: usize) -> usize {
    while parents[face] != face {
        parents[face] = parents[parents[face]];
        face = parents[face];
    }
    face
}
