//! Questions about the triangles of one part. Plannings and scripts both ask them here, so they
//! agree on what collides.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};
use ofml_mesh::{Geometry, Mesh};
use ofml_scene::Bounds;
use parry3d_f64::bounding_volume::Aabb;
use parry3d_f64::math::{Pose, Vector};
use parry3d_f64::partitioning::BvhNode;
use parry3d_f64::query::{self, PointQuery, Ray, RayCast};
use parry3d_f64::shape::{TriMesh, TriMeshFlags, Triangle};
use parry3d_f64::transformation::try_convex_hull;

/// How far a surface retreats for a collision test, so that bodies that touch are apart. It is
/// well above what an engine's 32-bit transforms lose across a large building.
pub const SKIN: f64 = 0.000_25;

/// How many vertices of one part are tried for lying wholly inside another.
const PROBES: usize = 16;

fn vector(point: DVec3) -> Vector {
    Vector::from_array(point.to_array())
}

fn point(vector: Vector) -> DVec3 {
    DVec3::from_array(vector.to_array())
}

/// A part that collides, at its place in a frame such as its article's.
pub struct Solid {
    geometry: Arc<Geometry>,
    transform: DAffine3,
    bounds: Bounds,
    /// Made when the part first comes close to another.
    core: OnceLock<Option<Core>>,
}

impl Solid {
    /// `None` for a geometry without triangles.
    pub fn new(geometry: Arc<Geometry>, transform: DAffine3) -> Option<Self> {
        let bounds = geometry.bounds(transform)?;
        Some(Self { geometry, transform, bounds, core: OnceLock::new() })
    }

    /// The box around it, in its frame.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// How many triangles it has.
    pub fn triangles(&self) -> usize {
        self.geometry.triangles()
    }

    /// Whether the two reach into each other. Touching does not count. `to_own` leads from the
    /// other's frame to this one's.
    pub fn overlaps(&self, other: &Self, to_own: DAffine3) -> bool {
        self.compare(other, to_own).overlaps
    }

    /// As [`overlaps`](Self::overlaps), for a caller who accounts for the work.
    pub fn compare(&self, other: &Self, to_own: DAffine3) -> Comparison {
        if !boxes_overlap(self.bounds, moved_box(other.bounds, to_own)) {
            return Comparison::default();
        }
        let between = self.transform.inverse() * to_own * other.transform;
        self.core().zip(other.core()).map(|(a, b)| a.compare(b, between)).unwrap_or_default()
    }

    fn core(&self) -> Option<&Core> {
        self.core.get_or_init(|| Core::new(&self.geometry)).as_ref()
    }
}

/// The outcome of a collision test.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Comparison {
    /// Whether the two reach into each other.
    pub overlaps: bool,
    /// How many boxes and triangles of the one were looked up in the other.
    pub lookups: usize,
}

/// The box around a box that has been moved.
pub fn moved_box(bounds: Bounds, pose: DAffine3) -> Bounds {
    Bounds::around(bounds.corners().map(|corner| pose.transform_point3(corner))).unwrap_or(bounds)
}

/// Whether two boxes reach into each other by more than the [`SKIN`].
pub fn boxes_overlap(a: Bounds, b: Bounds) -> bool {
    let skin = DVec3::splat(SKIN);
    (a.min + skin).cmplt(b.max).all() && (b.min + skin).cmplt(a.max).all()
}

/// A part without its [`SKIN`].
struct Core {
    mesh: TriMesh,
    is_closed: bool,
}

impl Core {
    fn new(geometry: &Geometry) -> Option<Self> {
        let mesh = geometry.joined();
        let is_closed = mesh.is_closed();
        let is_inside_out = is_closed && mesh.signed_volume() < 0.0;
        let (positions, mut triangles) = weld(&mesh);
        if is_inside_out {
            triangles.iter_mut().for_each(|triangle| triangle.reverse());
        }
        let normals = corner_normals(&positions, &triangles);
        let retreated = positions.iter().zip(normals).map(|(at, out)| vector(at - out * SKIN));
        let flags = if is_closed { TriMeshFlags::ORIENTED } else { TriMeshFlags::empty() };
        let mesh = TriMesh::with_flags(retreated.collect(), triangles, flags).ok()?;
        Some(Self { mesh, is_closed })
    }

    /// `to_own` leads from the other's frame to this one's, and need not be rigid.
    fn compare(&self, other: &Self, to_own: DAffine3) -> Comparison {
        // The other's triangles are looked up in this one's tree, so it should have fewer.
        if other.mesh.num_triangles() > self.mesh.num_triangles() {
            return other.compare(self, to_own.inverse());
        }
        let moved = |corner: Vector| vector(to_own.transform_point3(point(corner)));
        let lookups = Cell::new(0);
        // A branch of the other's tree that is near no triangle is skipped as a whole.
        let is_near = |branch: &BvhNode| {
            lookups.set(lookups.get() + 1);
            let Aabb { mins, maxs } = branch.aabb();
            let bounds = moved_box(Bounds { min: point(mins), max: point(maxs) }, to_own);
            let reach = Aabb::new(vector(bounds.min - SKIN), vector(bounds.max + SKIN));
            self.mesh.bvh().intersect_aabb(&reach).next().is_some()
        };
        let crosses = |index| {
            lookups.set(lookups.get() + 1);
            let Triangle { a, b, c } = other.mesh.triangle(index);
            let triangle = Triangle::new(moved(a), moved(b), moved(c));
            query::intersection_test(&Pose::IDENTITY, &self.mesh, &Pose::IDENTITY, &triangle)
                .is_ok_and(|found| found.intersecting)
        };
        let overlaps = other.mesh.bvh().leaves(is_near).any(crosses)
            || self.encloses(other, to_own)
            || other.encloses(self, to_own.inverse());
        Comparison { overlaps, lookups: lookups.get() }
    }

    fn encloses(&self, other: &Self, to_own: DAffine3) -> bool {
        let vertices = other.mesh.vertices();
        let mut probes = (vertices.iter().step_by(vertices.len().div_ceil(PROBES)))
            .map(|vertex| vector(to_own.transform_point3(point(*vertex))));
        let is_inside = |probe| {
            self.mesh.local_aabb().contains_local_point(probe)
                && self.mesh.contains_local_point(probe)
        };
        self.is_closed && probes.any(is_inside)
    }
}

/// One vertex for each position, and only the triangles that have an area.
fn weld(mesh: &Mesh) -> (Vec<DVec3>, Vec<[u32; 3]>) {
    let mut positions = Vec::new();
    let mut known = HashMap::new();
    let mut index = |position: DVec3| {
        *known.entry((position + 0.0).to_array().map(f64::to_bits)).or_insert_with(|| {
            positions.push(position);
            positions.len() as u32 - 1
        })
    };
    let proper =
        mesh.triangles.iter().filter(|triangle| mesh.area_vector(**triangle).length() > 1e-14);
    let triangles = proper.map(|triangle| mesh.corners(*triangle).map(&mut index)).collect();
    (positions, triangles)
}

/// Each face counts by its angle at the vertex, so the way it is cut into triangles does not.
fn corner_normals(positions: &[DVec3], triangles: &[[u32; 3]]) -> Vec<DVec3> {
    let mut normals = vec![DVec3::ZERO; positions.len()];
    for &[a, b, c] in triangles {
        for [at, next, last] in [[a, b, c], [b, c, a], [c, a, b]].map(|t| t.map(|i| i as usize)) {
            let (u, v) = (positions[next] - positions[at], positions[last] - positions[at]);
            normals[at] += u.cross(v).normalize_or_zero() * u.angle_between(v);
        }
    }
    normals.into_iter().map(DVec3::normalize_or_zero).collect()
}

/// Where a ray meets a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    /// In lengths of the ray's direction.
    pub distance: f64,
    /// The surface's normal on the side of the ray's origin, of length 1.
    pub normal: DVec3,
}

/// The first hit on a geometry that `frame` leads to the ray's frame.
pub fn cast_ray(geometry: &Geometry, frame: DAffine3, [origin, along]: [DVec3; 2]) -> Option<Hit> {
    let into = frame.inverse();
    let ray =
        Ray::new(vector(into.transform_point3(origin)), vector(into.transform_vector3(along)));
    let meshes = geometry.pieces.iter().map(|piece| &piece.mesh);
    let hits =
        meshes.flat_map(|mesh| mesh.triangles.iter().map(|triangle| mesh.corners(*triangle)));
    let hits = hits.filter_map(|[a, b, c]| {
        Triangle::new(vector(a), vector(b), vector(c)).cast_local_ray_and_get_normal(
            &ray,
            f64::MAX,
            false,
        )
    });
    let first = hits.min_by(|a, b| a.time_of_impact.total_cmp(&b.time_of_impact))?;
    let normal = (into.matrix3.transpose() * point(first.normal)).normalize_or_zero();
    Some(Hit { distance: first.time_of_impact, normal })
}

/// The points that reach furthest along the axes, and in directions spread evenly over a sphere.
fn outermost(geometry: &Geometry) -> Vec<DVec3> {
    const DIRECTIONS: u32 = 250;
    const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
    let spread = (0..DIRECTIONS).map(|index| {
        let y = 1.0 - f64::from(2 * index + 1) / f64::from(DIRECTIONS);
        let (z, x) = (GOLDEN_ANGLE * f64::from(index)).sin_cos();
        (DVec3::new(x, 0.0, z) * (1.0 - y * y).sqrt()).with_y(y)
    });
    // Stretched like the geometry, so that a long part is followed as closely as a round one.
    let size = geometry.bounds(DAffine3::IDENTITY).map_or(DVec3::ONE, |bounds| bounds.size());
    let stretched = spread.map(|direction| direction / size.max(DVec3::splat(1e-6)));
    let axes = DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
    let points = geometry.joined().positions;
    let furthest = |direction: DVec3| {
        let reaches = points.iter().map(|point| (point.dot(direction), *point));
        reaches.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, point)| point)
    };
    axes.chain(stretched).filter_map(furthest).collect()
}

/// The corners of a geometry's convex hull; of its box if it is too flat to have one. That of a
/// dense mesh has at most 256 of them, because an engine is slow to take more.
pub fn convex_hull(geometry: &Geometry) -> Vec<DVec3> {
    const DENSE_FROM: usize = 16_384;
    let is_dense = geometry.triangles() >= DENSE_FROM;
    let points = if is_dense { outermost(geometry) } else { weld(&geometry.joined()).0 };
    let points: Vec<_> = points.into_iter().map(vector).collect();
    let hull = (points.len() > 3).then(|| try_convex_hull(&points).ok()).flatten();
    match hull {
        Some((corners, _)) => corners.into_iter().map(point).collect(),
        None => geometry.bounds(DAffine3::IDENTITY).into_iter().flat_map(Bounds::corners).collect(),
    }
}
