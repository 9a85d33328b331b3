//! Tests of meshing, against closed forms.

mod booleans;
mod files;
mod mapping;
mod solids;

use std::collections::HashMap;
use std::sync::Arc;

use ofml_material::Materials;
use ofml_mesh::{Mesh, Meshed, Mesher, Resolution, UpAxis};
use ofml_package::{Library, Memory};
use ofml_scene::Shape;

fn mesher(files: Memory, up: UpAxis) -> Mesher {
    let library = Arc::new(Library::single(Arc::new(files), "acme/desks/1"));
    Mesher::new(library.clone(), Arc::new(Materials::new(library)), up)
}

fn meshed(shape: Shape, resolution: f64) -> Arc<Meshed> {
    mesher(Memory::default(), UpAxis::Z).mesh(&Arc::new(shape), Resolution::new(resolution))
}

#[track_caller]
fn mesh(shape: Shape, resolution: f64) -> Mesh {
    let meshed = meshed(shape, resolution);
    assert_eq!(&meshed.diagnostics[..], []);
    meshed.geometry.as_ref().unwrap().joined()
}

/// Checks, without the mesh's own methods, that every edge has a partner that runs the other way,
/// that the normals lie on the outside, and that the volume is right within a share of itself.
#[track_caller]
fn assert_solid(mesh: &Mesh, volume: f64, tolerance: f64) {
    let mut edges: HashMap<_, i32> = HashMap::new();
    let mut found = 0.0;
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|index| mesh.positions[index as usize]);
        for (from, to) in [(a, b), (b, c), (c, a)] {
            let [from, to] = [from, to].map(|point| (point + 0.0).to_array().map(f64::to_bits));
            *edges.entry((from.min(to), from.max(to))).or_default() += from.cmp(&to) as i32;
        }
        // From a point that is not the origin, so that a missing face there would show.
        found += (a + 1.0).dot((b + 1.0).cross(c + 1.0)) / 6.0;
        let face = (b - a).cross(c - a);
        for normal in triangle.map(|index| mesh.normals[index as usize]) {
            assert!(normal.is_normalized(), "{normal} is no unit vector");
            assert!(face.dot(normal.as_dvec3()) > -1e-10, "{normal} points inwards at {a}");
        }
    }
    assert!(edges.values().all(|balance| *balance == 0), "the mesh is open");
    assert!(
        (found - volume).abs() <= tolerance * volume + 1e-10,
        "the volume is {found}, not {volume}"
    );
}
