//! The meshes, each of which is written once for all its instances.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{Vec2, Vec3};
use ofml_catalog::Surface;
use ofml_scene::color::linear;

use super::MESHES;
use super::materials::{COORDINATES, Materials, NORMAL_COORDINATES};
use super::text::{Text, list, tuple};

#[derive(Default)]
pub(super) struct Meshes<'a> {
    all: Vec<&'a Arc<[Surface]>>,
    indices: HashMap<*const [Surface], usize>,
}

impl<'a> Meshes<'a> {
    /// The path of the prim that will hold these surfaces.
    pub fn path(&mut self, surfaces: &'a Arc<[Surface]>) -> String {
        let index = *self.indices.entry(Arc::as_ptr(surfaces)).or_insert_with(|| {
            self.all.push(surfaces);
            self.all.len() - 1
        });
        format!("/{MESHES}/Mesh{index}")
    }

    /// They are below a class, so that they are seen only through their instances.
    pub fn write(self, text: &mut Text, materials: &mut Materials<'a>) {
        text.open(format_args!(r#"class Scope "{MESHES}""#));
        for (index, surfaces) in self.all.into_iter().enumerate() {
            text.open(format_args!(r#"def Xform "Mesh{index}""#));
            for (number, surface) in surfaces.iter().enumerate() {
                text.open(format_args!(
                    r#"def Mesh "Surface{number}" (prepend apiSchemas = ["MaterialBindingAPI"])"#
                ));
                text.line(format_args!(
                    "rel material:binding = <{}>",
                    materials.path(&surface.material)
                ));
                write_surface(text, surface);
                text.close();
            }
            text.close();
        }
        text.close();
    }
}

fn vectors(values: impl IntoIterator<Item = Vec3>) -> String {
    list(values.into_iter().map(|value| tuple(value.to_array())))
}

fn write_surface(text: &mut Text, surface: &Surface) {
    const BY_VERTEX: &str = r#"(interpolation = "vertex")"#;
    let points = || surface.positions.iter().copied();
    let extent = [points().fold(Vec3::MAX, Vec3::min), points().fold(Vec3::MIN, Vec3::max)];
    text.line(r#"uniform token subdivisionScheme = "none""#);
    text.line(format_args!("uniform bool doubleSided = {}", u8::from(surface.material.two_sided)));
    text.line(format_args!("float3[] extent = {}", vectors(extent)));
    text.line(format_args!(
        "int[] faceVertexCounts = {}",
        list(surface.triangles.iter().map(|_| 3))
    ));
    text.line(format_args!("int[] faceVertexIndices = {}", list(surface.triangles.as_flattened())));
    text.line(format_args!("point3f[] points = {}", vectors(points())));
    let normals = vectors(surface.normals.iter().copied());
    text.line(format_args!("normal3f[] normals = {normals} {BY_VERTEX}"));
    if !surface.colors.is_empty() {
        let colors = vectors(surface.colors.iter().copied().map(linear));
        text.line(format_args!("color3f[] primvars:displayColor = {colors} {BY_VERTEX}"));
    }
    for (name, uvs) in [(COORDINATES, &surface.uvs), (NORMAL_COORDINATES, &surface.normal_uvs)] {
        if !uvs.is_empty() {
            // Here t points up.
            let coordinates = list(uvs.iter().map(|Vec2 { x, y }| tuple([*x, 1.0 - y])));
            text.line(format_args!("texCoord2f[] primvars:{name} = {coordinates} {BY_VERTEX}"));
        }
    }
}
