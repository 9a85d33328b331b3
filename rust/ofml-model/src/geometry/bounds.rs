//! The boxes around shapes and objects.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3};
use ofml_lang::{Result, Value, Vm};
use ofml_mesh::{Geometry, Resolution};
use ofml_scene::{Bounds, Shape};

use super::Figure;
use crate::interfaces::base::Body;
use crate::types::is_a;
use crate::{tree, world};

/// What placing one object costs, in steps.
const OBJECT_COST: usize = 20;

/// Whether objects without geometry count (section 4.2.9).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origins {
    Ignored,
    OfEmptyObjects,
}

/// Whether the other articles that stand in or on an object count as a part of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Guests {
    Counted,
    Ignored,
}

/// An object and all below it that `is_wanted`, each with its frame, given the first one's.
/// Interactors take no room (section 2.8).
pub(super) fn placed(
    vm: &mut Vm,
    object: Value,
    frame: DAffine3,
    guests: Guests,
    is_wanted: impl Fn(Value, &Body) -> bool,
) -> Result<Vec<(Value, DAffine3)>> {
    let (mut found, mut pending) = (Vec::new(), vec![(object, frame)]);
    while let Some((object, frame)) = pending.pop() {
        vm.spend(OBJECT_COST)?;
        found.push((object, frame));
        for child in children(vm, object, guests)? {
            let body = vm.state::<Body>(child).ok();
            let body = body.filter(|body| is_wanted(child, body) && !is_a(vm, child, "Interactor"));
            pending.extend(body.map(|body| (child, frame * body.transform())));
        }
    }
    Ok(found)
}

fn children(vm: &mut Vm, object: Value, guests: Guests) -> Result<Vec<Value>> {
    match guests {
        Guests::Counted => tree::children(vm, object),
        Guests::Ignored => tree::own_children(vm, object),
    }
}

/// The bounds of an object and all below it, if its own frame is `frame`.
pub(crate) fn bounds(
    vm: &mut Vm,
    object: Value,
    frame: DAffine3,
    origins: Origins,
    guests: Guests,
) -> Result<Option<Bounds>> {
    let mut all = None;
    for (object, frame) in placed(vm, object, frame, guests, |_, _| true)? {
        let own = match vm.state::<Figure>(object).ok().cloned() {
            Some(figure) => of_shape(vm, &figure.shape, figure.frame(frame))?,
            None if origins == Origins::Ignored || !children(vm, object, guests)?.is_empty() => {
                None
            }
            None => Bounds::around([frame.translation]),
        };
        all = all.into_iter().chain(own).reduce(Bounds::union);
    }
    Ok(all)
}

/// Exact for the simple shapes, and from the mesh for the others.
pub(super) fn of_shape(vm: &mut Vm, shape: &Arc<Shape>, frame: DAffine3) -> Result<Option<Bounds>> {
    let around = |centre: DVec3, reach: DVec3| {
        let centre = frame.transform_point3(centre);
        Some(Bounds { min: centre - reach, max: centre + reach })
    };
    // The reach of an ellipsoid with these radii, or of an ellipse.
    let round = |radii: DVec3| {
        let rows = (frame.matrix3 * DMat3::from_diagonal(radii)).transpose();
        DVec3::new(rows.x_axis.length(), rows.y_axis.length(), rows.z_axis.length())
    };
    Ok(match **shape {
        Shape::Block(size) | Shape::Frame { size, .. } => {
            let corners = Bounds { min: DVec3::ZERO, max: size }.corners();
            Bounds::around(corners.map(|corner| frame.transform_point3(corner)))
        }
        Shape::Ellipsoid(radii) => around(DVec3::ZERO, round(radii)),
        Shape::Cylinder { length, radius } => {
            let along = frame.matrix3.y_axis.abs() * length / 2.0;
            around(DVec3::Y * length / 2.0, along + round(DVec3::new(radius, 0.0, radius)))
        }
        _ => mesh(vm, shape)?.and_then(|geometry| geometry.bounds(frame)),
    })
}

/// The triangles of a shape, paid for as if all were looked at. What is wrong with the shape is
/// reported when the article is meshed.
pub(super) fn mesh(vm: &mut Vm, shape: &Arc<Shape>) -> Result<Option<Arc<Geometry>>> {
    let geometry = world::catalogue(vm)?.mesher.mesh(shape, Resolution::DEFAULT).geometry.clone();
    vm.spend(geometry.as_ref().map_or(0, |geometry| 4 * geometry.triangles()))?;
    vm.check_time().map(|()| geometry)
}
