//! Triangles for a region of the plane, by `spade`'s constrained Delaunay triangulation.

use glam::{DVec2, DVec3};
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::Facets;
use crate::effort;
use crate::fault::{Result, ensure};
use crate::geometry::{Frame, TINY, area_vector};
use crate::limits::{MAX_VERTICES, at_most};

/// A point of the plane, and the point in space that it stands for if that is known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub at: DVec2,
    pub point: Option<DVec3>,
}

impl From<DVec2> for Node {
    fn from(at: DVec2) -> Self {
        Self { at, point: None }
    }
}

impl HasPosition for Node {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        // Only here does it show how much work the triangulation is.
        // Points on one circle are dearest, as they need exact arithmetic.
        effort::spend(20);
        spade::mitigate_underflow(Point2::new(self.at.x, self.at.y))
    }
}

type Mesh = ConstrainedDelaunayTriangulation<Node>;

/// Fills the first ring, without the others, and with the `inner` points that lie within.
/// `vertex` gives the position and the normal of a node.
pub(super) fn fill(
    rings: &[Vec<Node>],
    inner: &[DVec2],
    vertex: impl Fn(Node) -> (DVec3, DVec3),
) -> Result<Facets> {
    let mut mesh = Mesh::new();
    let mut insert =
        |node: Node| mesh.insert(node).map_err(|_| "a boundary is out of range".into());
    let mut handles: Vec<Vec<FixedVertexHandle>> = Vec::new();
    for ring in rings {
        handles.push(ring.iter().copied().map(&mut insert).collect::<Result<_>>()?);
    }
    inner.iter().try_for_each(|at| insert((*at).into()).map(drop))?;
    let given = mesh.num_vertices();
    for (from, to) in handles.iter().flat_map(|ring| edges(ring)).filter(|(a, b)| a != b) {
        mesh.add_constraint_and_split(from, to, |at| DVec2::new(at.x, at.y).into());
        at_most(mesh.num_vertices() - given, MAX_VERTICES / 100, "crossings of boundaries")?;
    }

    let mut facets = Facets::default();
    let mut numbers = vec![None; mesh.num_vertices()];
    for corners in within(&mesh, rings) {
        let triangle = corners.map(|corner| {
            *numbers[corner.index()].get_or_insert_with(|| {
                let (point, normal) = vertex(*mesh.vertex(corner).data());
                facets.add_point(point, normal)
            })
        });
        facets.add_triangle(triangle);
    }
    Ok(facets)
}

/// The boundaries part the triangles into fields, and one point tells for a whole field.
fn within(mesh: &Mesh, rings: &[Vec<Node>]) -> Vec<[FixedVertexHandle; 3]> {
    let (mut seen, mut kept) = (vec![false; mesh.num_all_faces()], Vec::new());
    let boxes: Vec<_> = rings.iter().map(|ring| extent(ring)).collect();
    for start in mesh.inner_faces() {
        if std::mem::replace(&mut seen[start.fix().index()], true) {
            continue;
        }
        let (mut field, mut next, mut is_open) = (vec![start], 0, false);
        while let Some(face) = field.get(next).copied() {
            let open = face.adjacent_edges().into_iter().filter(|edge| !edge.is_constraint_edge());
            let beyond = open.map(|edge| edge.rev().face().as_inner());
            let beyond = beyond.inspect(|own| is_open |= own.is_none()).flatten();
            field.extend(
                beyond.filter(|own| !std::mem::replace(&mut seen[own.fix().index()], true)),
            );
            next += 1;
        }
        // No boundary parts it from the outside, as between the tips of a star.
        if is_open {
            continue;
        }
        let largest = field.iter().max_by(|a, b| a.area().total_cmp(&b.area())).unwrap_or(&start);
        let probe = DVec2::new(largest.center().x, largest.center().y);
        effort::spend(2 * rings.len());
        let holds = |index: usize| {
            let [low, high] = boxes[index];
            probe.cmpge(low).all() && probe.cmple(high).all() && encloses(&rings[index], probe)
        };
        if holds(0) && !(1..rings.len()).any(holds) {
            kept.extend(field.iter().map(|face| face.vertices().map(|vertex| vertex.fix())));
        }
    }
    kept
}

/// Each item of a ring with the next.
pub(super) fn edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// The lowest and the highest corner of the box around a ring.
pub(super) fn extent(ring: &[Node]) -> [DVec2; 2] {
    let start = [DVec2::INFINITY, DVec2::NEG_INFINITY];
    ring.iter().fold(start, |[low, high], node| [low.min(node.at), high.max(node.at)])
}

fn encloses(ring: &[Node], point: DVec2) -> bool {
    effort::spend(12 * ring.len());
    let crosses = |(a, b): &(Node, Node)| {
        let (a, b) = (a.at - point, b.at - point);
        (a.y > 0.0) != (b.y > 0.0) && (a.perp_dot(b) > 0.0) == (b.y > 0.0)
    };
    edges(ring).filter(crosses).count() % 2 == 1
}

/// The plane of the largest ring, which runs counter-clockwise in it, and that ring's index.
pub(super) fn plane_of(rings: &[Vec<DVec3>]) -> Result<(Frame, usize)> {
    let areas = rings.iter().map(|ring| area_vector(ring)).enumerate();
    let largest = areas.max_by(|a, b| a.1.length().total_cmp(&b.1.length()));
    let (outer, normal) = largest.unwrap_or_default();
    ensure(normal.length() > TINY, "the boundary encloses nothing")?;
    Ok((Frame::from_z(rings[outer][0], normal)?, outer))
}

/// A flat face within the largest ring and outside the others.
pub(super) fn flat(rings: &[Vec<DVec3>]) -> Result<Facets> {
    let (plane, outer) = plane_of(rings)?;
    let node = |point: &DVec3| Node { at: plane.flatten(*point), point: Some(*point) };
    let mut rings: Vec<Vec<Node>> =
        rings.iter().map(|ring| ring.iter().map(node).collect()).collect();
    rings.swap(0, outer);
    fill(&rings, &[], |node| (node.point.unwrap_or_else(|| plane.lift(node.at)), plane.z))
}
