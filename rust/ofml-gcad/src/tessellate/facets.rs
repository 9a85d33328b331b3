//! Triangles while they are made.

use crate::effort;
use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, Default)]
pub(crate) struct Facets {
    pub points: Vec<DVec3>,
    /// One for each point, of length 1.
    pub normals: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Facets {
    /// Triangles that each have a normal of their own.
    pub fn flat(points: &[DVec3], triangles: &[[u32; 3]]) -> Self {
        effort::spend(400 * triangles.len());
        let mut facets = Self::default();
        for triangle in triangles {
            let [a, b, c] = triangle.map(|index| points[index as usize]);
            let Some(normal) = (b - a).cross(c - a).try_normalize() else { continue };
            let own = [a, b, c].map(|corner| facets.add_point(corner, normal));
            facets.triangles.push(own);
        }
        facets
    }

    pub fn add_point(&mut self, point: DVec3, normal: DVec3) -> u32 {
        self.points.push(point);
        self.normals.push(normal);
        self.points.len() as u32 - 1
    }

    /// Leaves out a triangle of which two corners coincide, as they do at a tip.
    pub fn add_triangle(&mut self, triangle: [u32; 3]) {
        // This pays for all that is done with it later.
        effort::spend(200);
        let [a, b, c] = self.corners(triangle);
        if a != b && b != c && c != a {
            self.triangles.push(triangle);
        }
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [DVec3; 3] {
        triangle.map(|index| self.points[index as usize])
    }

    pub fn append(&mut self, other: &Self) {
        let first = self.points.len() as u32;
        self.points.extend(&other.points);
        self.normals.extend(&other.normals);
        self.triangles.extend(other.triangles.iter().map(|own| own.map(|index| index + first)));
    }

    pub fn flip(&mut self) {
        self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        self.normals.iter_mut().for_each(|normal| *normal = -*normal);
    }

    /// Moves, scales evenly or mirrors it. Its front stays its front.
    pub fn transform(&mut self, by: DAffine3) {
        self.points.iter_mut().for_each(|point| *point = by.transform_point3(*point));
        self.normals.iter_mut().for_each(|own| *own = by.transform_vector3(*own).normalize());
        if by.matrix3.determinant() < 0.0 {
            self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
    }

    /// The sum of the triangles' normals, each as long as its triangle is large.
    pub fn area_vector(&self) -> DVec3 {
        let corners = self.triangles.iter().map(|triangle| self.corners(*triangle));
        corners.map(|[a, b, c]| (b - a).cross(c - a) / 2.0).sum()
    }

    /// If it is closed, turns its front outwards and says so.
    pub fn close_up(&mut self) -> bool {
        let mut first = FxHashMap::default();
        let key = |point: DVec3| (point + 0.0).to_array().map(f64::to_bits);
        let numbered = (0..).zip(&self.points);
        let welded: Vec<u32> =
            numbered.map(|(at, own)| *first.entry(key(*own)).or_insert(at)).collect();
        if !self.loose_edges(|index| welded[index as usize]).is_empty() {
            return false;
        }
        let own =
            |triangle: &[u32; 3]| self.corners(*triangle).map(|corner| corner - self.points[0]);
        if self.triangles.iter().map(own).map(|[a, b, c]| a.dot(b.cross(c))).sum::<f64>() < 0.0 {
            self.flip();
        }
        true
    }

    /// The edges and creases of its faces.
    pub fn outline(&self) -> Vec<Vec<DVec3>> {
        let ends = |edge: [u32; 2]| edge.map(|index| self.points[index as usize]).to_vec();
        self.loose_edges(|index| index).into_iter().map(ends).collect()
    }

    /// The edges that are not met as often in one direction as in the other, sorted.
    fn loose_edges(&self, vertex: impl Fn(u32) -> u32) -> Vec<[u32; 2]> {
        let mut balance: FxHashMap<[u32; 2], i32> = FxHashMap::default();
        for [a, b, c] in self.triangles.iter().map(|triangle| triangle.map(&vertex)) {
            for (from, to) in [(a, b), (b, c), (c, a)] {
                *balance.entry([from.min(to), from.max(to)]).or_default() += from.cmp(&to) as i32;
            }
        }
        let mut loose: Vec<_> =
            balance.into_iter().filter(|own| own.1 != 0).map(|own| own.0).collect();
        loose.sort_unstable();
        loose
    }
}

/// Gives points that nearly coincide one number.
pub(super) struct Welder {
    gap: f64,
    cells: FxHashMap<[i64; 3], u32>,
    pub points: Vec<DVec3>,
}

impl Welder {
    pub fn new(gap: f64) -> Self {
        Self { gap, cells: FxHashMap::default(), points: Vec::new() }
    }

    pub fn number(&mut self, point: DVec3) -> u32 {
        effort::spend(200);
        let cell = |point: DVec3| (point / self.gap).floor().as_i64vec3().to_array();
        let corner = |bits: u32| DVec3::from([1, 2, 4].map(|bit| f64::from(bits & bit > 0) - 0.5));
        let near = (0..8).find_map(|bits| self.cells.get(&cell(point + corner(bits) * self.gap)));
        near.copied().unwrap_or_else(|| {
            self.points.push(point);
            *self.cells.entry(cell(point)).or_insert(self.points.len() as u32 - 1)
        })
    }
}
