//! Indexed triangles.

use glam::{DAffine3, DMat3, DVec3, Vec2, Vec3};
use serde::{Deserialize, Serialize};

/// Triangles over shared vertices. A vertex is repeated wherever one of its attributes jumps, and
/// the repeats have exactly the same position.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Mesh {
    /// One per vertex.
    #[serde(with = "crate::stored::raw")]
    pub positions: Vec<DVec3>,
    /// One per vertex, of length 1.
    #[serde(with = "crate::stored::raw")]
    pub normals: Vec<Vec3>,
    /// A mesh file's own texture coordinates, with v up; else empty.
    #[serde(with = "crate::stored::raw")]
    pub uvs: Vec<Vec2>,
    /// A mesh file's own sRGB colours; else empty.
    #[serde(with = "crate::stored::raw")]
    pub colors: Vec<Vec3>,
    /// Counter-clockwise from outside.
    #[serde(with = "crate::stored::raw")]
    pub triangles: Vec<[u32; 3]>,
}

/// All the attributes of one vertex.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub position: DVec3,
    pub normal: Vec3,
    pub uv: Option<Vec2>,
    pub color: Option<Vec3>,
}

impl Vertex {
    pub fn lerp(self, other: Self, t: f64) -> Self {
        Self {
            position: self.position.lerp(other.position, t),
            normal: self.normal.lerp(other.normal, t as f32).normalize_or(self.normal),
            uv: self.uv.zip(other.uv).map(|(a, b)| a.lerp(b, t as f32)),
            color: self.color.zip(other.color).map(|(a, b)| a.lerp(b, t as f32)),
        }
    }
}

impl Mesh {
    /// The corners of a triangle.
    #[inline]
    pub fn corners(&self, triangle: [u32; 3]) -> [DVec3; 3] {
        let [a, b, c] = indices(triangle);
        [self.positions[a], self.positions[b], self.positions[c]]
    }

    /// A triangle's normal, twice as long as the triangle is large.
    #[inline]
    pub fn area_vector(&self, triangle: [u32; 3]) -> DVec3 {
        let [a, b, c] = self.corners(triangle);
        (b - a).cross(c - a)
    }

    /// The volume between the triangles and the origin; negative for a solid that is inside out.
    pub fn signed_volume(&self) -> f64 {
        let volume = |triangle: &[u32; 3]| {
            let [a, b, c] = self.corners(*triangle);
            a.dot(b.cross(c))
        };
        self.triangles.iter().map(volume).sum::<f64>() / 6.0
    }

    pub(crate) fn with_capacity(vertices: usize, triangles: usize) -> Self {
        let mut mesh = Self::default();
        mesh.reserve(vertices, triangles);
        mesh
    }

    fn reserve(&mut self, vertices: usize, triangles: usize) {
        self.positions.reserve(vertices);
        self.normals.reserve(vertices);
        self.triangles.reserve(triangles);
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.positions)
            + size_of_val(&*self.normals)
            + size_of_val(&*self.uvs)
            + size_of_val(&*self.colors)
            + size_of_val(&*self.triangles)
    }

    /// Gives back the memory that it has set aside to grow.
    pub(crate) fn shrink(&mut self) {
        self.positions.shrink_to_fit();
        self.normals.shrink_to_fit();
        self.uvs.shrink_to_fit();
        self.colors.shrink_to_fit();
        self.triangles.shrink_to_fit();
    }

    pub(crate) fn next_index(&self) -> u32 {
        self.positions.len() as u32
    }

    #[inline]
    pub(crate) fn vertex(&self, index: u32) -> Vertex {
        let index = index as usize;
        Vertex {
            position: self.positions[index],
            normal: self.normals[index],
            uv: self.uvs.get(index).copied(),
            color: self.colors.get(index).copied(),
        }
    }

    /// All the vertices of a mesh must have the same attributes.
    #[inline]
    pub(crate) fn push(&mut self, vertex: Vertex) -> u32 {
        self.positions.push(vertex.position);
        self.normals.push(vertex.normal);
        self.uvs.extend(vertex.uv);
        self.colors.extend(vertex.color);
        self.next_index() - 1
    }

    /// Adds a vertex whose normal may have any length.
    #[inline]
    pub(crate) fn add_vertex(&mut self, position: DVec3, normal: DVec3) -> u32 {
        let normal = normal.normalize_or(DVec3::Y).as_vec3();
        self.push(Vertex { position, normal, uv: None, color: None })
    }

    /// Adds a triangle, unless two of its corners coincide, as they do at a pole.
    #[inline]
    pub(crate) fn add_triangle(&mut self, triangle: [u32; 3]) {
        let [a, b, c] = self.corners(triangle);
        if a != b && b != c && c != a {
            self.triangles.push(triangle);
        }
    }

    pub(crate) fn add_quad(&mut self, [a, b, c, d]: [u32; 4]) {
        self.add_triangle([a, b, c]);
        self.add_triangle([a, c, d]);
    }

    /// Adds a sheet of `columns` × `rows` vertices, which `at` gives with their normals. Its
    /// front is the side of (along a row) × (from row to row).
    pub(crate) fn add_grid(
        &mut self,
        columns: usize,
        rows: usize,
        at: impl Fn(usize, usize) -> (DVec3, DVec3),
    ) {
        let first = self.next_index();
        self.reserve(columns * rows, 2 * columns.saturating_sub(1) * rows.saturating_sub(1));
        for row in 0..rows {
            for column in 0..columns {
                let (position, normal) = at(column, row);
                self.add_vertex(position, normal);
            }
        }
        let index = |column: usize, row: usize| first + (row * columns + column) as u32;
        for row in 1..rows {
            for column in 1..columns {
                let (below, own) = (index(column, row - 1), index(column, row));
                self.add_quad([below - 1, below, own, own - 1]);
            }
        }
    }

    /// Turns it inside out.
    pub(crate) fn flip(&mut self) {
        self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        self.normals.iter_mut().for_each(|normal| *normal = -*normal);
    }

    /// Its back: the same triangles, seen from the other side.
    pub fn flipped(&self) -> Self {
        let mut back = self.clone();
        back.flip();
        back
    }

    /// Moves it. A mirroring goes into the vertices and the winding, so outside stays outside.
    pub(crate) fn transform(&mut self, transform: DAffine3) {
        if transform == DAffine3::IDENTITY {
            return;
        }
        self.positions.iter_mut().for_each(|point| *point = transform.transform_point3(*point));
        if transform.matrix3 == DMat3::IDENTITY {
            return;
        }
        let for_normals = transform.matrix3.inverse().transpose();
        for normal in &mut self.normals {
            *normal = (for_normals * normal.as_dvec3()).normalize_or(DVec3::Y).as_vec3();
        }
        if transform.matrix3.determinant() < 0.0 {
            self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
    }

    /// Adds another mesh. Where only one of the two has an attribute, the other gets a neutral one.
    pub(crate) fn append(&mut self, other: &Self) {
        fn join<T: Copy>(own: &mut Vec<T>, other: &[T], sizes: [usize; 2], neutral: T) {
            if !own.is_empty() || !other.is_empty() {
                own.resize(sizes[0], neutral);
                own.extend_from_slice(other);
                own.resize(sizes[0] + sizes[1], neutral);
            }
        }
        let (first, sizes) = (self.next_index(), [self.positions.len(), other.positions.len()]);
        join(&mut self.uvs, &other.uvs, sizes, Vec2::ZERO);
        join(&mut self.colors, &other.colors, sizes, Vec3::ONE);
        self.positions.extend(&other.positions);
        self.normals.extend(&other.normals);
        let moved = other.triangles.iter().map(|[a, b, c]| [first + a, first + b, first + c]);
        self.triangles.extend(moved);
    }

    /// Drops the vertices that no triangle uses, which would count towards the bounds.
    pub(crate) fn compacted(mut self) -> Self {
        fn keep<T>(values: &mut Vec<T>, is_used: &[bool]) {
            let mut is_used = is_used.iter();
            values.retain(|_| is_used.next() == Some(&true));
        }
        let mut is_used = vec![false; self.positions.len()];
        self.triangles.as_flattened().iter().for_each(|index| is_used[*index as usize] = true);
        if !is_used.contains(&false) {
            return self;
        }
        let used_before = is_used
            .iter()
            .scan(0, |count, is_used| Some(std::mem::replace(count, *count + u32::from(*is_used))));
        let moved: Vec<u32> = used_before.collect();
        self.triangles.as_flattened_mut().iter_mut().for_each(|at| *at = moved[*at as usize]);
        keep(&mut self.positions, &is_used);
        keep(&mut self.normals, &is_used);
        keep(&mut self.uvs, &is_used);
        keep(&mut self.colors, &is_used);
        self
    }
}

/// A triangle's corners, to index with. In a hot loop this is faster than the array's `map`.
#[inline]
pub(crate) fn indices([a, b, c]: [u32; 3]) -> [usize; 3] {
    [a as usize, b as usize, c as usize]
}
