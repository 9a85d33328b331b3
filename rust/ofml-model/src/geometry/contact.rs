//! Collisions, distances and rays (sections 4.2.9, 6.4, 6.10 and 6.11).

use glam::{DAffine3, DVec3};
use ofml_lang::{Result, Value, Vm};
use ofml_scene::Bounds;

use super::Figure;
use super::bounds::{mesh, of_shape, placed};
use crate::interfaces::base::{self, Body};
use crate::interfaces::spatial::{local_bounds, world_frame};
use crate::tree;
use crate::types::is_a;
use crate::world::World;

/// Bodies that overlap by less than this only touch.
const TOUCH: f64 = 1e-6;

/// What comparing two boxes costs at most, in steps.
const PAIR_COST: usize = 100;

/// The smallest box around one shape along its own axes, in the world's frame.
struct Hull {
    corners: [DVec3; 8],
    axes: [DVec3; 3],
}

impl Hull {
    /// Two boxes are apart if and only if they are so along an axis of either, or across two.
    fn overlaps(&self, other: &Self) -> bool {
        let across = self.axes.iter().flat_map(|a| other.axes.map(|b| a.cross(b)));
        let across = across.filter(|axis| axis.length() > TOUCH).map(DVec3::normalize);
        self.axes.into_iter().chain(other.axes).chain(across).all(|axis| {
            let ([a_min, a_max], [b_min, b_max]) = (self.span(axis), other.span(axis));
            a_min < b_max - TOUCH && b_min < a_max - TOUCH
        })
    }

    fn span(&self, axis: DVec3) -> [f64; 2] {
        let along = self.corners.map(|corner| corner.dot(axis));
        [along.into_iter().fold(f64::MAX, f64::min), along.into_iter().fold(f64::MIN, f64::max)]
    }
}

/// The shapes of an object and of all below it that `is_wanted`, in the world's frame.
fn figures(
    vm: &mut Vm,
    object: Value,
    is_wanted: impl Fn(Value, &Body) -> bool,
) -> Result<Vec<(Value, Figure, DAffine3)>> {
    let objects = placed(vm, object, world_frame(vm, object), is_wanted)?.into_iter();
    let figures = objects.filter_map(|(object, frame)| {
        let figure = vm.state::<Figure>(object).ok()?;
        Some((object, figure.clone(), figure.frame(frame)))
    });
    Ok(figures.collect())
}

/// The shapes of the whole scene, but for those from `except` down.
fn all_figures(vm: &mut Vm, except: Value) -> Result<Vec<(Value, Figure, DAffine3)>> {
    let mut all = Vec::new();
    for root in vm.host::<World>()?.roots.clone().into_iter().filter(|&root| root != except) {
        all.extend(figures(vm, root, |object, _| object != except)?);
    }
    Ok(all)
}

fn hulls(vm: &mut Vm, object: Value) -> Result<Vec<Hull>> {
    let mut hulls = Vec::new();
    if base::collides(vm, object) && !is_a(vm, object, "Interactor") {
        for (_, figure, frame) in figures(vm, object, |_, body| body.collides)? {
            hulls.extend(of_shape(vm, &figure.shape, DAffine3::IDENTITY)?.map(|bounds| Hull {
                corners: bounds.corners().map(|corner| frame.transform_point3(corner)),
                axes: DVec3::AXES.map(|axis| frame.matrix3 * axis),
            }));
        }
    }
    Ok(hulls)
}

/// Whether two objects overlap, or one lies above the other in their tree.
pub(crate) fn collide(vm: &mut Vm, a: Value, b: Value) -> Result<bool> {
    tree::node(vm, a).and(tree::node(vm, b))?;
    if tree::upwards(vm, a).any(|own| own == b) || tree::upwards(vm, b).any(|own| own == a) {
        return Ok(true);
    }
    let others = hulls(vm, b)?;
    for hull in hulls(vm, a)? {
        vm.spend(PAIR_COST * others.len())?;
        if others.iter().any(|other| hull.overlaps(other)) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// How far an object's bounds can move along one of its axes before they meet another shape's.
pub(crate) fn clearance(vm: &mut Vm, object: Value, axis: DVec3) -> Result<Option<f64>> {
    let (own, to_local) = (local_bounds(vm, object)?, world_frame(vm, object).inverse());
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
        let to_local = frame.inverse();
        let ray = [to_local.transform_point3(origin), to_local.transform_vector3(direction)];
        let meshes = geometry.pieces.iter().map(|piece| &piece.mesh);
        let triangles = meshes.flat_map(|mesh| mesh.triangles.iter().map(|own| mesh.corners(*own)));
        let nearest = triangles.filter_map(|triangle| pierce(ray, triangle)).reduce(f64::min);
        hits.extend(nearest.map(|distance| (object, distance)));
    }
    Ok(hits.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)))
}

/// Where a ray meets a triangle from either side, by Cramer's rule.
fn pierce([origin, direction]: [DVec3; 2], [a, b, c]: [DVec3; 3]) -> Option<f64> {
    const SEAM: f64 = 1e-12;
    let (normal, across) = ((b - a).cross(c - a), (origin - a).cross(direction));
    let solution = DVec3::new((c - a).dot(across), (a - b).dot(across), (origin - a).dot(normal));
    let [u, v, distance] = (solution / -direction.dot(normal)).to_array();
    let is_inside = u >= -SEAM && v >= -SEAM && u + v <= 1.0 + SEAM;
    (is_inside && distance >= 0.0 && distance.is_finite()).then_some(distance)
}
