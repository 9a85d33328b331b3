//! The outline that gives a round solid when it is turned about its axis.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles};
use ofml_scene::{Rotation, Shape};

use super::curve::{COINCIDENT, Profile, Sample, line};
use super::{outward, unit_circle};
use crate::{Mesh, Resolution};

/// How thick a slice is. Only its outline matters.
const DEPTH: f64 = 0.01;

/// A round solid's axis, and its meridian as a prism along z: x is the distance from the axis,
/// and y the way along it. `None` for any other shape.
pub(crate) fn slice(shape: &Shape, resolution: Resolution) -> Option<(DVec3, Mesh)> {
    let corner = |x, y| DVec3::new(x, y, 0.0);
    let (axis, runs) = match *shape {
        Shape::Cylinder { length, radius } => {
            (DVec3::Y, vec![line(corner(radius, 0.0), corner(radius, length))])
        }
        Shape::Ellipsoid(radii) if radii.x == radii.z => {
            let segments = resolution.segments(radii.max_element());
            let sample = |&DVec2 { x: cos, y: sin }: &DVec2| Sample {
                point: corner(sin, -cos) * radii,
                tangent: corner(cos, sin) * radii,
            };
            (DVec3::Y, vec![unit_circle(segments)[..=segments / 2].iter().map(sample).collect()])
        }
        Shape::Rotation(ref rotation) => (rotation.axis, flattened(rotation, resolution)?),
        _ => return None,
    };
    Some((axis, prism(runs)?))
}

/// The curve of a full turn that encloses something, if it lies in one half-plane with the axis.
fn flattened(rotation: &Rotation, resolution: Resolution) -> Option<Vec<Vec<Sample>>> {
    let (axis, mut profile) = (rotation.axis, Profile::new(&rotation.curve, resolution));
    let outline = profile.outline();
    let radials: Vec<_> = outline.iter().map(|point| point.reject_from_normalized(axis)).collect();
    let out = radials.iter().sum::<DVec3>().try_normalize()?;
    let is_flat = radials.iter().all(|own| own.distance(out * own.length()) < COINCIDENT);
    let ends_on_axis = [radials.first()?, radials.last()?].map(|own| own.length() < COINCIDENT);
    let is_solid = profile.closed || rotation.caps || ends_on_axis == [true; 2];
    let flat = |vector: DVec3| DVec3::new(vector.dot(out), vector.dot(axis), 0.0);
    for sample in profile.runs.iter_mut().flatten() {
        *sample = Sample { point: flat(sample.point), tangent: flat(sample.tangent) };
    }
    (rotation.angle > TAU - 1e-9 && is_flat && is_solid).then_some(profile.runs)
}

/// An open curve is closed along the axis.
fn prism(mut runs: Vec<Vec<Sample>>) -> Option<Mesh> {
    for sample in runs.iter_mut().flatten().filter(|sample| sample.point.x < COINCIDENT) {
        sample.point.x = 0.0;
    }
    let (first, last) = (runs.first()?.first()?.point, runs.last()?.last()?.point);
    if first != last {
        let mut corners = vec![last, last.with_x(0.0), first.with_x(0.0), first];
        corners.dedup();
        runs.extend(corners.windows(2).map(|ends| line(ends[0], ends[1])));
    }
    let mut mesh = Mesh::default();
    for run in &runs {
        mesh.add_grid(run.len(), 2, |index, end| {
            let Sample { point, tangent } = run[index];
            (point.with_z(DEPTH * end as f64), tangent.cross(DVec3::Z))
        });
    }
    let outline = |z| runs.iter().flat_map(|run| &run[1..]).map(move |own| own.point.with_z(z));
    mesh.add_back_face(&outline(0.0).collect::<Vec<_>>());
    mesh.add_face(&outline(DEPTH).collect::<Vec<_>>());
    Some(outward(mesh))
}

/// The solid that a slice stands for, about y.
pub(crate) fn turned(slice: &Mesh, resolution: Resolution) -> Mesh {
    let radius = slice.positions.iter().map(|point| point.x).fold(0.0, f64::max);
    let circle = unit_circle(resolution.segments(radius));
    let (mut mesh, mut rings) = (Mesh::default(), vec![None; slice.positions.len()]);
    let mut ring = |mesh: &mut Mesh, vertex: u32| {
        *rings[vertex as usize].get_or_insert_with(|| {
            let (first, own) = (mesh.next_index(), slice.vertex(vertex));
            let (mut point, normal) = (own.position.xy(), own.normal.xy().as_dvec2());
            point.x *= f64::from(point.x >= COINCIDENT);
            for way in &circle[1..] {
                let turn = |flat: DVec2| DVec3::new(flat.x * way.x, flat.y, -flat.x * way.y) + 0.0;
                mesh.add_vertex(turn(point), turn(normal));
            }
            first
        })
    };
    let steps = circle.len() as u32 - 1;
    let is_below = |vertex: u32| slice.positions[vertex as usize].z < DEPTH / 2.0;
    // A wall has one triangle that stands on its edge of the outline.
    for &[a, b, c] in &slice.triangles {
        let edges = [[a, b, c], [b, c, a], [c, a, b]].into_iter();
        for [from, to, _] in edges.filter(|own| own.map(is_below) == [true, true, false]) {
            let (from, to) = (ring(&mut mesh, from), ring(&mut mesh, to));
            for (step, next) in (0..steps).map(|step| (step, (step + 1) % steps)) {
                mesh.add_quad([from + step, from + next, to + next, to + step]);
            }
        }
    }
    mesh.compacted()
}
