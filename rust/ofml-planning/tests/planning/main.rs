//! Attaching, collisions, walls and plan files.

mod attaching;
mod collisions;
mod plans;
mod walls;

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_material::Materials;
use ofml_mesh::{Geometry, Mesher, Resolution, UpAxis};
use ofml_package::{Library, Memory};
use ofml_planning::Element;
use ofml_scene::{Bounds, Content, Part, Scene, Shape};

fn at(x: f64, y: f64, z: f64) -> DAffine3 {
    DAffine3::from_translation(DVec3::new(x, y, z))
}

fn mesh(part: &Part) -> Arc<Geometry> {
    let library = Arc::new(Library::single(Arc::new(Memory::default()), ""));
    let mesher = Mesher::new(library.clone(), Arc::new(Materials::new(library)), UpAxis::Z);
    let Content::Shape(shape) = &part.content else { panic!("{part:?} has no shape") };
    mesher.mesh(shape, Resolution::DEFAULT).geometry.clone().unwrap()
}

fn scene(shapes: impl IntoIterator<Item = (Shape, DAffine3)>) -> Scene {
    let part = |(shape, transform)| Part {
        transform,
        ..Part::new("o".into(), "block", Content::Shape(Arc::new(shape)))
    };
    Scene { parts: shapes.into_iter().map(part).collect(), ..Scene::default() }
}

fn element(scene: &Scene) -> Element {
    let meshes: Vec<_> = scene.parts.iter().map(mesh).collect();
    let parts = || scene.parts.iter().zip(&meshes);
    let bounds = parts().filter_map(|(part, mesh)| mesh.bounds(part.transform));
    let points = scene.attachments.resolve(bounds.reduce(Bounds::union));
    Element::new(parts(), &points, &scene.attachments.opposites)
}

fn block(x: f64, y: f64, z: f64) -> Scene {
    scene([(Shape::Block(DVec3::new(x, y, z)), DAffine3::IDENTITY)])
}

#[track_caller]
fn assert_near(actual: DVec3, expected: [f64; 3]) {
    assert!(actual.abs_diff_eq(expected.into(), 1e-9), "{actual} is not {expected:?}");
}
