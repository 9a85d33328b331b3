//! A surface packed as the engine stores it.
//!
//! This is the layout of an `ArrayMesh` in a resource file since Godot 4.2. The format carries its
//! version, so later engines convert it as they do their own files.

use glam::{Vec2, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};
use godot::classes::ArrayMesh;
use godot::classes::mesh::{ArrayFormat, PrimitiveType};
use godot::prelude::*;
use ofml_catalog::Surface;

use super::bytes::Bytes;
use super::lods;
use super::names::Names;
use crate::convert;

/// `RenderingServer.ARRAY_FLAG_FORMAT_VERSION_2`
const VERSION: u64 = 1 << 35;

/// Up to this many vertices, an index has 16 bits.
const MOST_FOR_SHORT_INDICES: usize = 1 << 16;

pub(super) struct Buffers {
    /// That of its material.
    name: String,
    format: u64,
    vertex_count: usize,
    index_count: usize,
    bounds: Aabb,
    /// All positions, and then the normal and tangent of each vertex.
    vertices: Bytes,
    /// The colour and the texture coordinates of each vertex.
    attributes: Bytes,
    indices: Bytes,
    lods: Vec<(f32, Bytes)>,
}

impl Buffers {
    pub fn new(surface: &Surface, generate_lods: bool) -> Self {
        let mut format = ArrayFormat::VERTEX
            | ArrayFormat::NORMAL
            | ArrayFormat::TANGENT
            | ArrayFormat::TEX_UV
            | ArrayFormat::INDEX;
        if !surface.colors.is_empty() {
            format |= ArrayFormat::COLOR;
        }
        if !surface.normal_uvs.is_empty() {
            format |= ArrayFormat::TEX_UV2;
        }
        let vertex_count = surface.positions.len();
        let levels = match &surface.lod {
            Some(lod) => vec![(lod.error, lod.triangles.clone())],
            None if generate_lods => lods::of_surface(surface),
            None => Vec::new(),
        };
        // The engine takes only a level that is smaller than the full one.
        let levels =
            levels.iter().filter(|(_, level)| (1..surface.triangles.len()).contains(&level.len()));
        let corners = (Vec3::INFINITY, Vec3::NEG_INFINITY);
        let (min, max) = (surface.positions.iter())
            .fold(corners, |(min, max), point| (min.min(*point), max.max(*point)));
        Self {
            name: surface.material.name.clone(),
            format: format.ord() | VERSION,
            vertex_count,
            index_count: 3 * surface.triangles.len(),
            bounds: Aabb::new(convert::vector(min), convert::vector(max - min)),
            vertices: vertices(surface),
            attributes: attributes(surface),
            indices: indices(&surface.triangles, vertex_count),
            lods: levels.map(|(error, level)| (*error, indices(level, vertex_count))).collect(),
        }
    }

    pub fn bytes(&self) -> usize {
        let lods = self.lods.iter().map(|(_, indices)| indices);
        let all = [&self.vertices, &self.attributes, &self.indices].into_iter().chain(lods);
        all.map(|bytes| bytes.len()).sum()
    }

    /// The entry of `ArrayMesh._surfaces`.
    fn entry(&self, names: &Names) -> VarDictionary {
        let bytes = |bytes: &Bytes| bytes.get().to_variant();
        let lods =
            self.lods.iter().flat_map(|(error, indices)| [error.to_variant(), bytes(indices)]);
        let values = [
            self.name.to_variant(),
            (self.format as i64).to_variant(),
            PrimitiveType::TRIANGLES.to_variant(),
            self.bounds.to_variant(),
            (self.vertex_count as i64).to_variant(),
            bytes(&self.vertices),
            bytes(&self.attributes),
            (self.index_count as i64).to_variant(),
            bytes(&self.indices),
            lods.collect::<VarArray>().to_variant(),
        ];
        let mut entry = VarDictionary::new();
        names.entry.iter().zip(&values).for_each(|(key, value)| entry.set(key, value));
        entry
    }
}

pub(super) fn mesh(surfaces: &[Buffers], names: &Names) -> Gd<ArrayMesh> {
    let mut mesh = ArrayMesh::new_gd();
    let entries = surfaces.iter().map(|buffers| buffers.entry(names).to_variant());
    mesh.set(&names.surfaces, &entries.collect::<VarArray>().to_variant());
    mesh
}

fn vertices(surface: &Surface) -> Bytes {
    let count = surface.positions.len();
    Bytes::new(5 * count, |words| {
        let (positions, frames) = words.split_at_mut(3 * count);
        for (words, point) in positions.as_chunks_mut().0.iter_mut().zip(&surface.positions) {
            *words = point.to_array().map(f32::to_le_bytes);
        }
        // The engine reads a tangent beside each normal, which without a map only has to be there.
        let any = pair(octahedral_tangent(Vec4::new(1.0, 0.0, 0.0, 1.0)));
        let tangents = surface.tangents.iter().map(|tangent| pair(octahedral_tangent(*tangent)));
        let vertices = surface.normals.iter().zip(tangents.chain(std::iter::repeat(any)));
        for (words, (normal, tangent)) in frames.as_chunks_mut().0.iter_mut().zip(vertices) {
            *words = [pair(octahedral(*normal)), tangent];
        }
    })
}

fn attributes(surface: &Surface) -> Bytes {
    let first_uv = usize::from(!surface.colors.is_empty());
    let stride = first_uv + if surface.normal_uvs.is_empty() { 2 } else { 4 };
    Bytes::new(stride * surface.uvs.len(), |words| {
        for (words, color) in words.chunks_exact_mut(stride).zip(&surface.colors) {
            words[0] = color.extend(1.0).to_array().map(|channel| (channel * 255.0).round() as u8);
        }
        for (uvs, at) in [(&surface.uvs, first_uv), (&surface.normal_uvs, first_uv + 2)] {
            for (words, uv) in words.chunks_exact_mut(stride).zip(uvs) {
                [words[at], words[at + 1]] = uv.to_array().map(f32::to_le_bytes);
            }
        }
    })
}

fn indices(triangles: &[[u32; 3]], vertex_count: usize) -> Bytes {
    fn pack<const N: usize>(triangles: &[[u32; 3]], index: impl Fn(u32) -> [u8; N]) -> Bytes {
        Bytes::new(3 * triangles.len(), |indices| {
            for (corners, &[a, b, c]) in indices.as_chunks_mut().0.iter_mut().zip(triangles) {
                // Godot's front faces run clockwise.
                *corners = [index(a), index(c), index(b)];
            }
        })
    }
    if vertex_count <= MOST_FOR_SHORT_INDICES {
        pack(triangles, |index| (index as u16).to_le_bytes())
    } else {
        pack(triangles, u32::to_le_bytes)
    }
}

/// A direction as a point of the unit square.
fn octahedral(direction: Vec3) -> Vec2 {
    let point = direction / direction.abs().element_sum();
    let flat =
        if point.z >= 0.0 { point.xy() } else { (1.0 - point.yx().abs()).copysign(point.xy()) };
    flat * 0.5 + 0.5
}

/// The handedness chooses the upper or the lower half of the square.
fn octahedral_tangent(tangent: Vec4) -> Vec2 {
    let Vec2 { x, y } = octahedral(tangent.xyz());
    let y = y.max(1.0 / 32767.0) * 0.5 + 0.5;
    // The engine takes (0, 1) as the mark of a compressed vertex; (1, 1) is the same direction.
    let x = if x < 1e-4 && y > 0.9999 { 1.0 } else { x };
    Vec2::new(x, if tangent.w >= 0.0 { y } else { 1.0 - y })
}

fn pair(point: Vec2) -> [u8; 4] {
    let [x, y] = point.to_array().map(|share| u32::from((share * 65535.0 + 0.5) as u16));
    (x | y << 16).to_le_bytes()
}
