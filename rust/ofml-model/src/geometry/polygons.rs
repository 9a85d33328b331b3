//! Polygons, with and without holes (sections 7.7 and 7.9).

use glam::{DVec2, DVec3};
use ofml_lang::{Call, Error, Native, Result, Value, Vm};
use ofml_scene::Shape;
use ofml_scene::limits::MAX_POINTS;

use super::{create, points};

/// The width of a slit, relative to its length. Edges that coincide would confuse triangulation.
const SLIT: f64 = 1e-7;

pub(super) const PLAIN: &[Native] = &[Native::new("initialize", 3..=3, |vm, call| {
    // Unlike ODB's polygon, this one runs counter-clockwise, as the shape does.
    let corners = points(vm, call.get(2), 3)?;
    create(vm, call, "polyg", Shape::Polygon(corners))
})];

pub(super) const PIERCED: &[Native] = &[Native::new("initialize", 4..=5, pierced)];

/// The plane of a polygon, seen from the side on which it runs counter-clockwise.
struct Plane([DVec3; 2]);

impl Plane {
    fn flatten(&self, point: DVec3) -> DVec2 {
        self.0.map(|axis| axis.dot(point)).into()
    }

    /// Positive if the way from `a` over `b` to `c` turns left.
    fn turn(&self, a: DVec3, b: DVec3, c: DVec3) -> f64 {
        self.flatten(b - a).perp_dot(self.flatten(c - a))
    }

    /// Whether the line from `a` to `b` meets an edge of `ring` that ends at neither.
    fn is_blocked(&self, [a, b]: [DVec3; 2], ring: &[DVec3]) -> bool {
        edges(ring).filter(|edge| !edge.contains(&a) && !edge.contains(&b)).any(|[c, d]| {
            self.turn(a, b, c) * self.turn(a, b, d) <= 0.0
                && self.turn(c, d, a) * self.turn(c, d, b) < 0.0
        })
    }

    /// Whether `target` lies within the angle at one corner of `ring`.
    fn opens_to(&self, ring: &[DVec3], index: usize, target: DVec3) -> bool {
        let [before, corner, after] =
            [ring.len() - 1, 0, 1].map(|step| ring[(index + step) % ring.len()]);
        let sides =
            [self.turn(before, corner, target) > 0.0, self.turn(corner, after, target) > 0.0];
        if self.turn(before, corner, after) > 0.0 {
            sides == [true; 2]
        } else {
            sides != [false; 2]
        }
    }
}

fn edges(ring: &[DVec3]) -> impl Iterator<Item = [DVec3; 2]> {
    (0..ring.len()).map(|index| [ring[index], ring[(index + 1) % ring.len()]])
}

fn area_vector(ring: &[DVec3]) -> DVec3 {
    edges(ring).map(|[a, b]| (a - ring[0]).cross(b - ring[0])).sum()
}

/// A shape has one outline, so each hole is joined to it by a slit too narrow to see.
fn pierced(vm: &mut Vm, call: &Call) -> Result<Value> {
    let mut ring = points(vm, call.get(3), 3)?;
    ring.reverse();
    let normal = area_vector(&ring).try_normalize();
    let normal = normal.ok_or_else(|| Error::exception("the outline has no area"))?;
    let right = normal.any_orthonormal_vector();
    let plane = Plane([right, normal.cross(right)]);

    let (mut holes, mut count) = (Vec::new(), ring.len());
    for hole in if call.get(4) == Value::Null { Vec::new() } else { vm.elements(call.get(4))? } {
        let mut hole = points(vm, hole, 3)?;
        count += hole.len() + 2;
        if count > MAX_POINTS {
            return Err(Error::exception(format!("the polygon has more than {MAX_POINTS} points")));
        } else if area_vector(&hole).dot(normal) > 0.0 {
            hole.reverse();
        }
        let by_reach = |&a: &usize, &b: &usize| hole[a].dot(right).total_cmp(&hole[b].dot(right));
        let rightmost = (0..hole.len()).max_by(by_reach).unwrap_or_default();
        hole.rotate_left(rightmost);
        holes.push(hole);
    }
    // From right to left, each hole's rightmost corner sees a corner of what is already joined.
    holes.sort_by(|a, b| a[0].dot(right).total_cmp(&b[0].dot(right)));
    while let Some(hole) = holes.last() {
        let index = anchor(vm, &plane, &ring, &holes, hole[0])?;
        let gap = normal.cross(ring[index] - hole[0]) * SLIT;
        let detour = [&hole[..], &[hole[0] + gap, ring[index] + gap]].concat();
        ring.splice(index + 1..index + 1, detour);
        holes.pop();
    }
    create(vm, call, "polyg", Shape::Polygon(ring))
}

/// The nearest corner of `ring` that `start` sees.
fn anchor(
    vm: &mut Vm,
    plane: &Plane,
    ring: &[DVec3],
    holes: &[Vec<DVec3>],
    start: DVec3,
) -> Result<usize> {
    let mut corners: Vec<_> =
        (0..ring.len()).filter(|&at| plane.opens_to(ring, at, start)).collect();
    corners.sort_by(|&a, &b| ring[a].distance(start).total_cmp(&ring[b].distance(start)));
    for index in corners {
        vm.spend(8 * (ring.len() + holes.iter().map(Vec::len).sum::<usize>()))?;
        let mut rings = holes.iter().map(Vec::as_slice).chain([ring]);
        let leaves_hole = holes.last().is_some_and(|hole| plane.opens_to(hole, 0, ring[index]));
        if leaves_hole && !rings.any(|own| plane.is_blocked([start, ring[index]], own)) {
            return Ok(index);
        }
    }
    Err(Error::exception("a hole must lie inside the outline"))
}
