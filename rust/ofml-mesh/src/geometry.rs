//! The triangles of one shape.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};
use ofml_scene::{Bounds, Material, Role, Strokes, Tessellation};

use crate::tubes::TUBE_SIDES;
use crate::{Mesh, Scaled};

/// A mesh with the material that its file gives it, if any.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    /// The triangles.
    pub mesh: Mesh,
    /// The file's own material.
    pub material: Option<Arc<Material>>,
    /// What the triangles stand for.
    pub role: Role,
    /// Its curves and lettering.
    pub strokes: Strokes,
}

impl Piece {
    /// A skin without lines.
    pub fn new(mesh: Mesh, material: Option<Arc<Material>>) -> Self {
        Self { mesh, material, role: Role::Skin, strokes: Strokes::default() }
    }

    pub(crate) fn drawn_triangles(&self) -> usize {
        let sides = if self.role == Role::Skin { 1 } else { 2 };
        sides * self.mesh.triangles.len() + 2 * TUBE_SIDES * self.strokes.segments()
    }

    /// Moves it, as [`Mesh::transform`] does.
    pub(crate) fn transform(&mut self, transform: DAffine3) {
        self.mesh.transform(transform);
        let points = self.strokes.lines.iter_mut().flatten();
        points.for_each(|point| *point = transform.transform_point3(*point));
        let scale = transform.matrix3.determinant().abs().cbrt();
        self.strokes.widest = self.strokes.widest.map(|width| width * scale);
    }
}

impl From<Tessellation> for Piece {
    fn from(made: Tessellation) -> Self {
        let Tessellation { positions, normals, uvs, triangles, role, strokes } = made;
        let mesh = Mesh { positions, normals, uvs, colors: Vec::new(), triangles };
        Self { mesh, material: None, role, strokes }
    }
}

/// A meshed shape, in its own frame. It dereferences to its [`Pieces`], which a block or a
/// cylinder makes only then: drawing it needs none.
#[derive(Clone, Debug, Default)]
pub struct Geometry {
    scaled: Option<Scaled>,
    made: OnceLock<Pieces>,
    serial: OnceLock<u64>,
}

/// The triangles of a [`Geometry`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pieces {
    /// One piece, or one for each material of a mesh file.
    pub pieces: Vec<Piece>,
    /// The pieces of a mesh file's low-resolution variant; else empty.
    pub coarse: Vec<Piece>,
}

/// The size of a geometry.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Measures {
    /// The number of triangles.
    pub triangles: usize,
    /// Negative for a solid that is inside out, and 0 for an open surface.
    pub volume: f64,
    /// The area of all triangles.
    pub area: f64,
}

impl std::iter::Sum for Measures {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |sum, next| Self {
            triangles: sum.triangles + next.triangles,
            volume: sum.volume + next.volume,
            area: sum.area + next.area,
        })
    }
}

impl From<Mesh> for Geometry {
    fn from(mesh: Mesh) -> Self {
        Self::new(vec![Piece::new(mesh, None)])
    }
}

impl From<Scaled> for Geometry {
    fn from(scaled: Scaled) -> Self {
        Self { scaled: Some(scaled), ..Self::default() }
    }
}

impl Deref for Geometry {
    type Target = Pieces;

    fn deref(&self) -> &Pieces {
        self.made.get_or_init(|| {
            let pieces = self.scaled.iter().map(|scaled| Piece::new(scaled.mesh(), None));
            Pieces { pieces: pieces.collect(), coarse: Vec::new() }
        })
    }
}

impl DerefMut for Geometry {
    fn deref_mut(&mut self) -> &mut Pieces {
        // Once its pieces can change, they are all that it has.
        let _: &Pieces = self;
        self.scaled = None;
        self.serial.take();
        self.made.get_mut().expect("dereferencing has made the pieces")
    }
}

impl PartialEq for Geometry {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Geometry {
    /// Without a coarse variant.
    pub fn new(pieces: Vec<Piece>) -> Self {
        Self { made: Pieces { pieces, coarse: Vec::new() }.into(), ..Self::default() }
    }

    /// A number that no other geometry of this process has, and that changes when it does.
    pub fn serial(&self) -> u64 {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        *self.serial.get_or_init(|| NEXT.fetch_add(1, Ordering::Relaxed))
    }

    /// The unit mesh and its scale, if that is all it is.
    pub fn scaled(&self) -> Option<&Scaled> {
        self.scaled.as_ref()
    }

    /// The number of triangles at full detail.
    pub fn triangles(&self) -> usize {
        let of_pieces = || self.pieces.iter().map(|piece| piece.mesh.triangles.len()).sum();
        self.scaled().map_or_else(of_pieces, Scaled::triangles)
    }

    /// The number of triangles that show it, with the backs of sheets and the tubes of lines.
    pub fn drawn_triangles(&self) -> usize {
        let of_pieces = || self.pieces.iter().map(Piece::drawn_triangles).sum();
        self.scaled().map_or_else(of_pieces, Scaled::triangles)
    }

    /// Its exact bounds in another frame.
    pub fn bounds(&self, transform: DAffine3) -> Option<Bounds> {
        if let Some(scaled) = self.scaled() {
            return scaled.bounds(transform);
        }
        let points = self
            .pieces
            .iter()
            .flat_map(|piece| piece.mesh.positions.iter().chain(piece.strokes.points()));
        Bounds::around(points.map(|point| transform.transform_point3(*point)))
    }

    /// Measures it. This costs about as much as meshing it, so it is done only on request.
    pub fn measure(&self) -> Measures {
        let measure = |role| {
            let mesh = self.join(&[role]);
            let areas = mesh.triangles.iter().map(|triangle| mesh.area_vector(*triangle).length());
            let is_solid = role == Role::Skin && mesh.is_closed();
            Measures {
                triangles: mesh.triangles.len(),
                volume: if is_solid { mesh.signed_volume() + 0.0 } else { 0.0 },
                area: areas.sum::<f64>() / 2.0 + 0.0,
            }
        };
        [Role::Skin, Role::Sheet].into_iter().map(measure).sum()
    }

    /// Estimates how far the coarse variant strays from the full one: as far as the chords of a
    /// sphere of the same size with as many triangles.
    pub fn coarse_error(&self) -> f32 {
        let triangles: usize = self.coarse.iter().map(|piece| piece.mesh.triangles.len()).sum();
        let size = self.bounds(DAffine3::IDENTITY).map_or(0.0, |bounds| bounds.size().length());
        (2.5 * size / triangles.max(1) as f64) as f32
    }

    /// All pieces but pictures as one mesh.
    pub fn joined(&self) -> Mesh {
        self.join(&[Role::Skin, Role::Sheet])
    }

    /// As [`Self::joined`], without a copy of a lone piece.
    pub(crate) fn into_joined(mut self) -> Mesh {
        match &mut self.pieces[..] {
            [Piece { mesh, role: Role::Skin | Role::Sheet, .. }] => std::mem::take(mesh),
            _ => self.joined(),
        }
    }

    fn join(&self, roles: &[Role]) -> Mesh {
        if let Some(scaled) = self.scaled().filter(|_| roles.contains(&Role::Skin)) {
            return scaled.mesh();
        }
        let mut mesh = Mesh::default();
        let pieces = self.pieces.iter().filter(|piece| roles.contains(&piece.role));
        pieces.for_each(|piece| mesh.append(&piece.mesh));
        mesh
    }

    /// Moves both levels of detail.
    pub(crate) fn transform(&mut self, transform: DAffine3) {
        let Pieces { pieces, coarse } = &mut **self;
        pieces.iter_mut().chain(coarse).for_each(|piece| piece.transform(transform));
    }

    /// The meshes of both levels of detail.
    pub(crate) fn meshes_mut(&mut self) -> impl Iterator<Item = &mut Mesh> {
        let Pieces { pieces, coarse } = &mut **self;
        pieces.iter_mut().chain(coarse).map(|piece| &mut piece.mesh)
    }

    /// The same, without spare capacity, which a cache would hold on to.
    pub(crate) fn shrunk(mut self) -> Self {
        if self.scaled.is_none() {
            self.meshes_mut().for_each(Mesh::shrink);
        }
        self
    }

    /// The memory that it holds, or will hold once its pieces are made.
    pub fn bytes(&self) -> usize {
        let bytes = |Piece { mesh, strokes, .. }: &Piece| {
            strokes.points().count() * size_of::<DVec3>() + mesh.bytes()
        };
        match self.scaled() {
            Some(scaled) => scaled.unit.mesh.bytes(),
            None => self.pieces.iter().chain(&self.coarse).map(bytes).sum(),
        }
    }
}
