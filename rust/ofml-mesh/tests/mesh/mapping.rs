use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3, Vec2, Vec3};
use ofml_mesh::{Detail, Mesh, Resolution, Scaled, Surface};
use ofml_scene::{Axis, Mapping, Material, Projection, Shape, UvTransform};

use crate::mesh;

fn surface(mesh: &Mesh, mapping: Mapping) -> Surface {
    let mut surface = Surface::new(Arc::new(Material::plain("", Vec3::ONE)));
    surface.add(mesh, DAffine3::IDENTITY, &mapping, Detail::All);
    surface.add_tangents();
    surface
}

fn projected(mesh: &Mesh, projection: Projection) -> Surface {
    surface(mesh, Mapping { projection, ..Mapping::default() })
}

/// With v up, as OMATS has it.
fn uv(surface: &Surface, index: u32) -> Vec2 {
    let uv = surface.uvs[index as usize];
    Vec2::new(uv.x, 1.0 - uv.y)
}

/// For each triangle that `wanted` takes by its first normal: its area in the image over its own.
fn stretches(surface: &Surface, wanted: impl Fn(Vec3) -> bool) -> Vec<f32> {
    let triangles =
        surface.triangles.iter().filter(|t| t.iter().all(|i| wanted(surface.normals[*i as usize])));
    let stretch = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|index| surface.positions[index as usize]);
        let [p, q, r] = triangle.map(|index| uv(surface, index));
        (q - p).perp_dot(r - p) / (b - a).cross(c - a).length()
    };
    triangles.map(stretch).collect()
}

#[track_caller]
fn assert_true_scale(surface: &Surface, wanted: impl Fn(Vec3) -> bool, tolerance: f32) {
    let stretches = stretches(surface, wanted);
    assert!(
        !stretches.is_empty() && stretches.iter().all(|s| (s - 1.0).abs() < tolerance),
        "{stretches:?}"
    );
}

#[test]
fn every_box_mapping_is_true_to_scale_unmirrored_and_runs_as_its_letters_say() {
    let block = Mesh::block(DVec3::new(1.0, 2.0, 3.0));
    for variant in 0..8 {
        let pick = |bit: usize, pair: [Axis; 2]| pair[(variant >> bit) & 1];
        let axes =
            [pick(0, [Axis::X, Axis::Y]), pick(1, [Axis::Y, Axis::Z]), pick(2, [Axis::X, Axis::Z])];
        let surface = projected(&block, Projection::Box(axes));
        assert_true_scale(&surface, |_| true, 1e-6);
        for (normal, tangent) in surface.normals.iter().zip(&surface.tangents) {
            let u = axes[[1, 2, 0][normal.abs().max_position()]];
            assert_eq!((tangent.truncate().abs(), tangent.w), (u.direction().as_vec3(), 1.0));
        }
    }
}

#[test]
fn a_plane_is_true_to_scale_on_the_face_it_looks_at() {
    for normal in [DVec3::X, DVec3::Y, DVec3::Z, DVec3::new(1.0, 2.0, 2.0) / 3.0] {
        let (u, v) = normal.any_orthonormal_pair();
        let face = mesh(Shape::Polygon(vec![DVec3::ZERO, u, v]), 0.5);
        assert_true_scale(&projected(&face, Projection::Plane(normal)), |_| true, 1e-6);
    }
    // Tilted by a quarter turn about x, the plane that faced the front faces down.
    let tilted = Mapping {
        projection: Projection::Plane(DVec3::Z),
        tilt: DVec2::X * FRAC_PI_2,
        ..Mapping::default()
    };
    assert_true_scale(&surface(&Mesh::block(DVec3::ONE), tilted), |normal| normal.y < -0.5, 1e-6);
}

#[test]
fn round_projections_are_true_to_scale_and_have_a_clean_seam() {
    let cylinder = mesh(Shape::Cylinder { length: 1.0, radius: 0.3 }, 0.5);
    let wall = projected(&cylinder, Projection::Cone { radii: [0.3; 2], height: 1.0 });
    assert_true_scale(&wall, |normal| normal.y == 0.0, 1e-3);
    let sphere =
        projected(&mesh(Shape::Ellipsoid(DVec3::splat(0.3)), 0.5), Projection::Sphere(0.3));
    assert_true_scale(&sphere, |normal| normal.y.abs() < 0.1, 0.01);

    let at = |projection, point: DVec3| {
        let speck = mesh(
            Shape::Polygon(vec![point, point + DVec3::Y * 1e-3, point + DVec3::X * 1e-3]),
            0.5,
        );
        uv(&projected(&speck, projection), 0).as_dvec2()
    };
    let quad = [DVec3::ZERO, DVec3::X * 4.0, DVec3::new(3.0, 2.0, 0.0), DVec3::new(1.0, 2.0, 0.0)];
    for (projection, point, expected) in [
        (Projection::Circle(2.0), DVec3::new(2.0, 5.0, -1.0), [1.0, 0.75]),
        (Projection::Cone { radii: [3.5, 0.5], height: 4.0 }, DVec3::new(0.5, 4.0, 0.0), [PI, 5.0]),
        (Projection::Quad(quad), quad[2], [1.0, 1.0]),
        (Projection::Quad(quad), DVec3::new(1.25, 1.0, 7.0), [0.25, 0.5]),
    ] {
        assert!(at(projection.clone(), point).distance(expected.into()) < 1e-6, "{projection:?}");
    }
}

#[test]
fn coordinates_are_turned_then_moved_then_scaled() {
    let mut face = mesh(Shape::Polygon(vec![DVec3::X, DVec3::Y, DVec3::ZERO]), 0.5);
    let transform = UvTransform {
        rotation: FRAC_PI_2,
        offset: DVec2::new(0.5, 1.0),
        scale: DVec2::new(2.0, 3.0),
    };
    let first = |face: &Mesh, projection| {
        uv(&surface(face, Mapping { projection, transform, ..Mapping::default() }), 0)
    };
    assert!(first(&face, Projection::Plane(DVec3::Z)).distance(Vec2::new(1.0, 6.0)) < 1e-6);
    face.uvs = vec![Vec2::Y; 3];
    assert!(first(&face, Projection::Import).distance(Vec2::new(-1.0, 3.0)) < 1e-6);
}

#[test]
fn a_scaled_unit_gives_the_surface_and_the_bounds_of_its_mesh() {
    let place = DAffine3::from_translation(DVec3::ONE) * DAffine3::from_rotation_z(0.3);
    let upright = Projection::Box([Axis::Y, Axis::Z, Axis::X]);
    for shape in
        [Shape::Block(DVec3::new(1.0, 0.02, 0.6)), Shape::Cylinder { length: 0.7, radius: 0.02 }]
    {
        let scaled = Scaled::of(&shape, Resolution::DEFAULT).unwrap();
        assert_eq!(scaled.bounds(place), ofml_mesh::Geometry::from(scaled.mesh()).bounds(place));
        for projection in [upright.clone(), Projection::Import, Projection::Sphere(0.1)] {
            for tilt in [DVec2::ZERO, DVec2::new(0.9, 0.2)] {
                let mapping =
                    Mapping { projection: projection.clone(), tilt, ..Mapping::default() };
                let mut expected = Surface::new(Arc::new(Material::plain("", Vec3::ONE)));
                let mut found = expected.clone();
                expected.add(&scaled.mesh(), place, &mapping, Detail::All);
                found.add_scaled(&scaled, place, &mapping);
                assert_eq!(found, expected);
            }
        }
    }
}
