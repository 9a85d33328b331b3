//! Collisions, distances and rays (sections 4.2.9, 6.4, 6.10 and 6.11).

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_collision::{Solid, boxes_overlap, cast_ray};
use ofml_lang::{Result, State, Value, Vm};
use ofml_scene::{Bounds, Shape};

use super::Figure;
use super::bounds::{Guests, mesh, of_shape, placed};
use crate::interfaces::base::{self, Body};
use crate::interfaces::spatial::{local_bounds, world_frame};
use crate::tree;
use crate::types::is_a;
use crate::world::World;

/// Bodies that overlap by less than this only touch.
const TOUCH: f64 = 1e-6;

/// What comparing two boxes costs, in steps.
const PAIR_COST: usize = 4;

/// What it costs to look up a box or a triangle of one shape in another, in steps.
const LOOKUP_COST: usize = 50;

/// Roughly the bytes that a [`Solid`] keeps for each triangle.
const TRIANGLE_SIZE: usize = 256;

/// A shape that collides, in the world's frame.
struct Obstacle {
    object: Value,
    shape: Arc<Shape>,
    frame: DAffine3,
    bounds: Bounds,
}

/// The solid of an object's shape. It is kept because a move is checked many times over.
#[derive(Clone)]
struct Collider {
    shape: Arc<Shape>,
    solid: Option<Arc<Solid>>,
}

impl State for Collider {
    fn footprint(&self) -> usize {
        size_of_val(self) + self.solid.as_ref().map_or(0, |solid| TRIANGLE_SIZE * solid.triangles())
    }
}

impl Obstacle {
    fn solid(&self, vm: &mut Vm) -> Result<Option<Arc<Solid>>> {
        if let Ok(collider) = vm.state::<Collider>(self.object)
            && Arc::ptr_eq(&collider.shape, &self.shape)
        {
            return Ok(collider.solid.clone());
        }
        let geometry = mesh(vm, &self.shape)?;
        let solid = geometry.and_then(|geometry| Solid::new(geometry, DAffine3::IDENTITY));
        let solid = solid.map(Arc::new);
        vm.set_state(self.object, Collider { shape: self.shape.clone(), solid: solid.clone() })?;
        Ok(solid)
    }

    fn overlaps(&self, vm: &mut Vm, other: &Self) -> Result<bool> {
        if !boxes_overlap(self.bounds, other.bounds) {
            return Ok(false);
        }
        let Some((ours, theirs)) = self.solid(vm)?.zip(other.solid(vm)?) else { return Ok(false) };
        let comparison = ours.compare(&theirs, self.frame.inverse() * other.frame);
        vm.spend(LOOKUP_COST * comparison.lookups)?;
        vm.check_time().map(|()| comparison.overlaps)
    }
}

/// The shapes of an object and of all below it that `is_wanted`, in the world's frame.
fn figures(
    vm: &mut Vm,
    object: Value,
    guests: Guests,
    is_wanted: impl Fn(Value, &Body) -> bool,
) -> Result<Vec<(Value, Figure, DAffine3)>> {
    let objects = placed(vm, object, world_frame(vm, object), guests, is_wanted)?.into_iter();
    let figures = objects.filter_map(|(object, frame)| {
        let figure = vm.state::<Figure>(object).ok()?;
        let (shape, frame) = crate::go::rigid_shape(&figure.shape, figure.frame(frame));
        Some((object, Figure { shape, ..figure.clone() }, frame))
    });
    Ok(figures.collect())
}

/// The shapes of the whole scene, but for those from `except` down.
fn all_figures(vm: &mut Vm, except: Value) -> Result<Vec<(Value, Figure, DAffine3)>> {
    let mut all = Vec::new();
    for root in vm.host::<World>()?.roots.clone().into_iter().filter(|&root| root != except) {
        all.extend(figures(vm, root, Guests::Counted, |object, _| object != except)?);
    }
    Ok(all)
}

fn obstacles(vm: &mut Vm, object: Value, guests: Guests) -> Result<Vec<Obstacle>> {
    let mut obstacles = Vec::new();
    if base::collides(vm, object) && !is_a(vm, object, "Interactor") {
        for (object, Figure { shape, .. }, frame) in
            figures(vm, object, guests, |_, body| body.collides)?
        {
            let bounds = of_shape(vm, &shape, frame)?;
            obstacles.extend(bounds.map(|bounds| Obstacle { object, shape, frame, bounds }));
        }
    }
    Ok(obstacles)
}

/// Whether two objects overlap, or one lies above the other in their tree.
pub(crate) fn collide(vm: &mut Vm, a: Value, b: Value, guests: Guests) -> Result<bool> {
    tree::node(vm, a).and(tree::node(vm, b))?;
    let is_below = |lower, upper| tree::upwards(vm, lower).any(|ancestor| ancestor == upper);
    if is_below(a, b) || is_below(b, a) {
        return Ok(true);
    }
    let others = obstacles(vm, b, guests)?;
    for obstacle in obstacles(vm, a, guests)? {
        vm.spend(PAIR_COST * others.len())?;
        for other in &others {
            if obstacle.overlaps(vm, other)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// How far an object's bounds can move along one of its axes before they meet another shape's.
pub(crate) fn clearance(vm: &mut Vm, object: Value, axis: DVec3) -> Result<Option<f64>> {
    let own = local_bounds(vm, object, Guests::Counted)?;
    let to_local = world_frame(vm, object).inverse();
    let gap = |other: Bounds| {
        let overlap = own.max.min(other.max) - own.min.max(other.min);
        let is_in_line = (overlap.cmpgt(DVec3::splat(TOUCH)) | axis.cmpne(DVec3::ZERO)).all();
        let span = |bounds: Bounds| [bounds.min.dot(axis), bounds.max.dot(axis)];
        let ([a, b], [c, d]) = (span(own), span(other));
        (is_in_line && c.max(d) > a.max(b)).then(|| (c.min(d) - a.max(b)).max(0.0))
    };
    let mut gaps = Vec::new();
    for (_, figure, frame) in all_figures(vm, object)? {
        gaps.extend(of_shape(vm, &figure.shape, to_local * frame)?.and_then(gap));
    }
    Ok(gaps.into_iter().reduce(f64::min))
}

/// The first geometric object that a ray meets, and how far away. `direction` has length 1.
pub(crate) fn first_hit(
    vm: &mut Vm,
    origin: DVec3,
    direction: DVec3,
) -> Result<Option<(Value, f64)>> {
    let mut hits = Vec::new();
    for (object, figure, frame) in all_figures(vm, Value::Null)? {
        let Some(geometry) = mesh(vm, &figure.shape)? else { continue };
        let hit = cast_ray(&geometry, frame, [origin, direction]);
        hits.extend(hit.map(|hit| (object, hit.distance)));
    }
    Ok(hits.into_iter().min_by(|(_, a), (_, b)| a.total_cmp(b)))
}
