//! Plannings without the engine.

mod adding;
mod attaching;
mod collisions;
mod history;
mod metatypes;
mod office;
mod plans;
mod quotations;
mod resizing;
mod rooms;
mod walls;

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_catalog::{Catalog, Geometry, Options, Request};
use ofml_package::Memory;
use ofml_planning::Form;
use ofml_scene::{Content, Part, Scene, Shape};

fn at(x: f64, y: f64, z: f64) -> DAffine3 {
    DAffine3::from_translation(DVec3::new(x, y, z))
}

fn mesh(part: &Part) -> Arc<Geometry> {
    let scene = Scene { parts: vec![part.clone()], ..Scene::default() };
    form(&scene).model().parts[0].geometry.clone().unwrap()
}

fn scene(shapes: impl IntoIterator<Item = (Shape, DAffine3)>) -> Scene {
    let part = |(shape, transform)| Part {
        transform,
        ..Part::new("o".into(), "block", Content::Shape(Arc::new(shape)))
    };
    Scene { parts: shapes.into_iter().map(part).collect(), ..Scene::default() }
}

fn form(scene: &Scene) -> Form {
    let catalog = Catalog::from_storage(Memory::default(), "", Options::default()).unwrap();
    let request = Request { scene: Some(Arc::new(scene.clone())), ..Request::new("scene") };
    Form::new(Arc::new(catalog.build_parts(&request).unwrap()))
}

fn cuboid(x: f64, y: f64, z: f64) -> Scene {
    scene([(Shape::Block(DVec3::new(x, y, z)), DAffine3::IDENTITY)])
}

#[track_caller]
fn assert_near(actual: DVec3, expected: [f64; 3]) {
    assert!(actual.abs_diff_eq(expected.into(), 1e-9), "{actual} is not {expected:?}");
}
