//! Tests of drawings against closed forms and ray casts.

mod files;
mod gipsy;
mod groups;
mod hidden;
mod rays;
mod sections;
mod sheets;
#[path = "../support/mod.rs"]
mod support;

use glam::DVec3;
use ofml_drawing::{DrawOptions, Drawing, Placed, View, draw};
use ofml_mesh::Resolution;
use ofml_scene::Shape;

fn block(corner: [f64; 3], size: [f64; 3]) -> Placed {
    support::moved(&fine(Shape::Block(size.into())), corner.into())
}

fn cube() -> Placed {
    block([0.0; 3], [1.0; 3])
}

fn fine(shape: Shape) -> Placed {
    support::body(shape, Resolution::new(1.0))
}

fn from(direction: impl Into<DVec3>) -> DrawOptions {
    DrawOptions { views: vec![View::along(direction.into())], ..DrawOptions::default() }
}

fn drawn(bodies: &[Placed], options: &DrawOptions) -> Drawing {
    draw(bodies, &[], options).unwrap()
}

/// `share` is of the expected value, or of 1 if that is 0.
#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    let allowed = share * if expected == 0.0 { 1.0 } else { expected.abs() };
    assert!((found - expected).abs() <= allowed, "found {found}, expected {expected}");
}
