//! Reads models, and measures them in gCAD3D's own units and axes.

use std::sync::Arc;

use glam::DVec3;
use ofml_gcad::Options;
use ofml_package::{Library, Storage};
use ofml_scene::{Bounds, Content, Part, Scene, Shape, Tessellation};

pub fn read_from(storage: impl Storage + 'static, path: &str, options: &Options<'_>) -> Scene {
    let library = Library::single(Arc::new(storage), "models");
    let package = library.names().find_map(|name| library.package(name)).unwrap();
    ofml_gcad::read(package, path, options)
}

pub fn tessellation(part: &Part) -> Option<&Tessellation> {
    let Content::Shape(shape) = &part.content else { return None };
    let Shape::Tessellated(made) = &**shape else { panic!("{} is not tessellated", part.path) };
    Some(made)
}

/// From a part's frame back to millimetres with z up.
pub fn original(part: &Part, point: DVec3) -> DVec3 {
    let DVec3 { x, y, z } = part.transform.transform_point3(point) * 1000.0;
    DVec3::new(x, -z, y)
}

pub fn bounds<'a>(parts: impl IntoIterator<Item = &'a Part>) -> Bounds {
    let points = |part: &'a Part| {
        let own = tessellation(part).into_iter();
        let all = own.flat_map(|made| made.positions.iter().chain(made.strokes.points()));
        all.map(|point| original(part, *point))
    };
    Bounds::around(parts.into_iter().flat_map(points)).unwrap()
}
