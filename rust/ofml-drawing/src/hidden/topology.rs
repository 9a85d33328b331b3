//! The edges of a geometry, and which of them are sharp. None of this depends on the view.

use std::hash::{Hash, Hasher};

use glam::{DVec3, Vec3};
use ofml_mesh::Geometry;
use ofml_scene::Role;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::section::point_key;

/// The cosine of 1°. Faces, and the normals that shade them, count as flush up to this angle.
const FLUSH: f64 = 0.999_847;

/// The cosine of 50°. Beyond it an edge is sharp, however its faces are shaded.
const STEEP: f64 = 0.643;

/// A triangle that is narrower than this has no direction of its own.
const SLIVER: f64 = 1e-8;

/// The triangles of a geometry over welded points.
#[derive(Default, PartialEq)]
pub(super) struct Topology {
    pub points: Vec<DVec3>,
    pub faces: Vec<Face>,
    /// Those that are drawn in some view.
    pub edges: Vec<Edge>,
    /// The straight pieces of its curves and lettering.
    pub strokes: Vec<[DVec3; 2]>,
    /// Whether it is closed and faces outwards, so that its far side hides nothing more.
    pub is_solid: bool,
}

/// Its numbers are finite.
impl Eq for Topology {}

impl Hash for Topology {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let points = self.points.iter().chain(self.strokes.as_flattened());
        points.for_each(|point| point_key(*point).hash(state));
    }
}

#[derive(PartialEq)]
pub(super) struct Face {
    pub corners: [u32; 3],
    pub normal: DVec3,
}

#[derive(PartialEq)]
pub(super) struct Edge {
    pub ends: [u32; 2],
    /// The faces on both sides, unless it is a border or more than two meet in it.
    pub faces: Option<[u32; 2]>,
    /// If not, it is drawn only where it is a silhouette.
    pub is_sharp: bool,
}

/// An edge as one face has it.
#[derive(Clone, Copy, Default)]
struct Side {
    /// The lower index first.
    ends: [u32; 2],
    is_forward: bool,
    face: u32,
    /// The normals that shade the face at the two ends.
    normals: [Vec3; 2],
}

/// Sorts sides by their ends, which are below `points`: by counting for the first, which leaves
/// only a few to compare.
fn sorted(sides: &[Side], points: usize) -> Vec<Side> {
    let mut places = vec![0; points + 1];
    sides.iter().for_each(|side| places[side.ends[0] as usize + 1] += 1);
    (0..points).for_each(|point| places[point + 1] += places[point]);
    let mut sorted = vec![Side::default(); sides.len()];
    for side in sides {
        let place = &mut places[side.ends[0] as usize];
        sorted[*place] = *side;
        *place += 1;
    }
    let runs = sorted.chunk_by_mut(|a, b| a.ends[0] == b.ends[0]);
    runs.for_each(|run| run.sort_by_key(|side| side.ends[1]));
    sorted
}

impl Topology {
    pub fn new(geometry: &Geometry) -> Self {
        let mut topology = Self { is_solid: true, ..Self::default() };
        let mut welded = FxHashMap::with_capacity_and_hasher(geometry.triangles(), FxBuildHasher);
        let mut sides = Vec::with_capacity(3 * geometry.triangles());
        for piece in &geometry.pieces {
            let lines = piece.strokes.lines.iter().flat_map(|line| line.windows(2));
            topology.strokes.extend(lines.map(|ends| [ends[0], ends[1]]));
            if piece.role == Role::Picture {
                continue;
            }
            let weld = |point: &DVec3| {
                *welded.entry(point_key(*point)).or_insert_with(|| {
                    topology.points.push(*point);
                    topology.points.len() as u32 - 1
                })
            };
            let indices: Vec<u32> = piece.mesh.positions.iter().map(weld).collect();
            for triangle in &piece.mesh.triangles {
                let corners = triangle.map(|index| indices[index as usize]);
                let normals = triangle.map(|index| piece.mesh.normals[index as usize]);
                topology.add_face(corners, normals, &mut sides);
            }
        }
        let sides = sorted(&sides, topology.points.len());
        sides.chunk_by(|a, b| a.ends == b.ends).for_each(|sides| topology.add_edge(sides));
        let volume = |face: &Face| {
            let [a, b, c] = topology.corners(face).map(|corner| corner - topology.points[0]);
            a.dot(b.cross(c))
        };
        topology.is_solid &= topology.faces.iter().map(volume).sum::<f64>() > 0.0;
        topology
    }

    pub fn corners(&self, face: &Face) -> [DVec3; 3] {
        face.corners.map(|index| self.points[index as usize])
    }

    fn add_face(&mut self, corners: [u32; 3], normals: [Vec3; 3], sides: &mut Vec<Side>) {
        if corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0] {
            return;
        }
        let face = self.faces.len() as u32;
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            let is_forward = corners[from] < corners[to];
            let order: [usize; 2] = if is_forward { [from, to] } else { [to, from] };
            let (ends, normals) = (order.map(|at| corners[at]), order.map(|at| normals[at]));
            sides.push(Side { ends, is_forward, face, normals });
        }
        let [a, b, c] = corners.map(|index| self.points[index as usize]);
        let area = (b - a).cross(c - a);
        let is_sliver = area.length() < SLIVER * a.distance(b).max(a.distance(c));
        let normal = if is_sliver { normals.iter().sum::<Vec3>().as_dvec3() } else { area };
        self.faces.push(Face { corners, normal: normal.normalize_or_zero() });
    }

    fn add_edge(&mut self, sides: &[Side]) {
        let ends = sides[0].ends;
        self.is_solid &= 2 * sides.iter().filter(|side| side.is_forward).count() == sides.len();
        if let [one, other] = sides {
            return self.add_pair(one, other);
        }
        // Where a mesh has each face twice, for both of its sides, the faces are smooth in pairs.
        let partner = |one: &Side| {
            sides
                .iter()
                .take(8)
                .find(|other| self.is_smooth(one, other))
                .map(|other| (*one, *other))
        };
        match sides.iter().map(partner).collect::<Option<Vec<_>>>() {
            Some(pairs) => pairs.iter().for_each(|(one, other)| self.add_pair(one, other)),
            None => self.edges.push(Edge { ends, faces: None, is_sharp: true }),
        }
    }

    fn add_pair(&mut self, one: &Side, other: &Side) {
        let is_sharp = !self.is_smooth(one, other);
        // An edge within a flat face is never a silhouette.
        if is_sharp || self.cosine(one, other) < 1.0 - 1e-14 {
            self.edges.push(Edge { ends: one.ends, faces: Some([one.face, other.face]), is_sharp });
        }
    }

    fn cosine(&self, one: &Side, other: &Side) -> f64 {
        self.faces[one.face as usize].normal.dot(self.faces[other.face as usize].normal)
    }

    /// Facets of a curved face share their normals. At a cone's tip they do so at one end only.
    fn is_smooth(&self, one: &Side, other: &Side) -> bool {
        let is_shared = |end: usize| f64::from(one.normals[end].dot(other.normals[end])) > FLUSH;
        let cosine = self.cosine(one, other);
        one.is_forward != other.is_forward
            && (cosine > FLUSH || cosine > STEEP && (is_shared(0) || is_shared(1)))
    }
}
