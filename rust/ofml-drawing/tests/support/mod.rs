//! What the tests and the benchmark share.

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_drawing::Placed;
use ofml_material::Materials;
use ofml_mesh::{Meshed, Mesher, Resolution, UpAxis};
use ofml_package::{Library, Memory};
use ofml_scene::{Boundary, HalfSpace, Shape, Solid};

pub fn meshed(shape: Shape, resolution: Resolution) -> Arc<Meshed> {
    let library = Arc::new(Library::single(Arc::new(Memory::default()), "empty"));
    let materials = Arc::new(Materials::new(library.clone()));
    Mesher::new(library, materials, UpAxis::default()).mesh(&Arc::new(shape), resolution)
}

pub fn body(shape: Shape, resolution: Resolution) -> Placed {
    let meshed = meshed(shape, resolution);
    assert_eq!(&*meshed.diagnostics, []);
    Placed { geometry: meshed.geometry.clone().unwrap(), transform: DAffine3::IDENTITY }
}

pub fn moved(body: &Placed, shift: DVec3) -> Placed {
    Placed { transform: DAffine3::from_translation(shift) * body.transform, ..body.clone() }
}

/// GIPSY's flange: three discs along y with one bore, and six holes through the middle disc.
pub fn flange() -> Shape {
    let level = |y: f64| HalfSpace::new(Boundary::Plane, DVec3::Y * y, DVec3::Y);
    let round = |radius, at| HalfSpace::new(Boundary::Cylinder(radius), at, DVec3::Y);
    let disc = |radius, from, to| {
        vec![level(from), -level(to), round(radius, DVec3::ZERO), -round(0.04, DVec3::ZERO)]
    };
    let holes = (0..6).map(|index| {
        let (sin, cos) = (TAU * f64::from(index) / 6.0).sin_cos();
        -round(0.02, DVec3::new(cos, 0.0, -sin) * 0.095)
    });
    let middle = disc(0.12, 0.01, 0.04).into_iter().chain(holes).collect();
    Shape::Solid(Solid { cells: vec![disc(0.07, 0.0, 0.01), middle, disc(0.06, 0.04, 0.07)] })
}
