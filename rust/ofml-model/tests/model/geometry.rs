//! The parts that geometric objects become, measured against closed forms.

use std::f64::consts::{FRAC_PI_4, PI};

use glam::{DVec3, Vec3};
use ofml_mesh::Resolution;
use ofml_scene::{Content, Light, Scene};
use proptest::prelude::*;

use crate::harness::{Fixture, assert_near, codes, part, paths, thing};

const TRIANGLE: &str = "3 1 3\n0 0 0\n0 1 0\n1 0 0\n3 1 2 3\n";

fn build(statements: &str) -> (Fixture, Scene) {
    let fixture = Fixture::new(&[("Thing.cls", &thing(statements, "")), ("sail.geo", TRIANGLE)]);
    let scene = fixture.article("Thing").scene();
    assert_eq!(codes(&scene), [""; 0], "{statements}");
    (fixture, scene)
}

/// What the part `g` measures in the article's frame.
struct Measured {
    kind: &'static str,
    corners: [DVec3; 2],
    volume: f64,
    area: f64,
    /// The sum of the faces' normals, each as long as its face is large.
    facing: DVec3,
}

fn measure(statements: &str) -> Measured {
    let (fixture, scene) = build(statements);
    let part = part(&scene, "g");
    let Content::Shape(shape) = &part.content else { panic!("{part:?}") };
    let geometry = fixture.mesher.mesh(shape, Resolution::new(1.0)).geometry.clone().unwrap();
    let (bounds, measures) = (geometry.bounds(part.transform).unwrap(), geometry.measure());
    let mesh = geometry.joined();
    let facing = mesh.triangles.iter().map(|&triangle| mesh.area_vector(triangle) / 2.0).sum();
    let corners = [bounds.min, bounds.max];
    Measured { kind: part.kind, corners, volume: measures.volume, area: measures.area, facing }
}

#[track_caller]
fn assert_close(found: f64, expected: f64, what: &str) {
    assert!((found - expected).abs() <= 0.005 * expected.abs(), "{what}: {found}, not {expected}");
}

#[test]
fn solids_have_their_volumes_and_origins() {
    let closed = "[@CLOSED, @CLOSED]";
    for (statement, kind, [min, max], volume) in [
        ("OiBlock(self, @g, [1, 2, 3]);", "block", [[0.0; 3], [1.0, 2.0, 3.0]], 6.0),
        ("OiCylinder(self, @g, 3, 1);", "cyl", [[-1.0, 0.0, -1.0], [1.0, 3.0, 1.0]], 3.0 * PI),
        ("OiSphere(self, @g, 1);", "sphere", [[-1.0; 3], [1.0; 3]], 4.0 / 3.0 * PI),
        (
            "OiEllipsoid(self, @g, [1, 2, 3]);",
            "ellipsoid",
            [[-1.0, -2.0, -3.0], [1.0, 2.0, 3.0]],
            8.0 * PI,
        ),
        ("OiFrame(self, @g, [4, 3, 2], 1);", "frame", [[0.0; 3], [4.0, 3.0, 2.0]], 20.0),
        (
            &format!(
                "OiRotation(self, @g, @LINEAR, [0, 1, 0], [[1, 0, 0], [1, 2, 0]], s2Pi, [@CLOSED, @OPEN], {closed}, 0);"
            ),
            "rot",
            [[-1.0, 0.0, -1.0], [1.0, 2.0, 1.0]],
            2.0 * PI,
        ),
        (
            &format!(
                "OiRotation(self, @g, @LINEAR, [0, 1, 0], [[1, 0, 0], [1, 2, 0]], sPi2, [@OPEN, @OPEN], {closed}, 0);"
            ),
            "rot",
            [[0.0, 0.0, -1.0], [1.0, 2.0, 0.0]],
            PI / 2.0,
        ),
        (
            &format!(
                "OiSweep(self, @g, @LINEAR, [0, 0, 5], 3, [[0, 0, 0], [2, 0, 0], [0, 1, 0]], @OPEN, {closed}, 0);"
            ),
            "sweep",
            [[0.0; 3], [2.0, 1.0, 3.0]],
            3.0,
        ),
    ] {
        let measured = measure(statement);
        assert_eq!(measured.kind, kind);
        assert_near(measured.corners[0], min);
        assert_near(measured.corners[1], max);
        assert_close(measured.volume, volume, statement);
    }
}

#[test]
fn surfaces_face_the_side_that_the_standard_says() {
    let square = "[[0, 0, 0], [0, 4, 0], [4, 4, 0], [4, 0, 0]]";
    let holes =
        "[[[1, 1, 0], [2, 1, 0], [2, 2, 0], [1, 2, 0]], [[2.5, 1, 0], [3.5, 1, 0], [3, 3, 0]]]";
    let wall = |flip| {
        format!(
            "OiSweep(self, @g, @LINEAR, [0, 0, 1], 2, [[0, 0, 0], [0, 1, 0]], @OPEN, [@OPEN, @OPEN], {flip});"
        )
    };
    for (statement, facing) in [
        (format!("OiPolygon(self, @g, {square});"), [0.0, 0.0, -16.0]),
        (format!("OiHPolygon(self, @g, 0, {square}, []);"), [0.0, 0.0, 16.0]),
        (format!("OiHPolygon(self, @g, 1, {square}, {holes});"), [0.0, 0.0, 14.0]),
        (wall(0), [2.0, 0.0, 0.0]),
        (wall(1), [-2.0, 0.0, 0.0]),
        ("OiSurface(self, @g, 2, 2, [[0, 0, 0], [2, 0, 0], [0, 1, 0], [2, 1, 0]], [@OPEN, @OPEN]);".into(), [0.0, 0.0, 2.0]),
        ("OiImport(self, @g, @OFF, \"sail\").setScale([2, 3, 1]);".into(), [0.0, 0.0, 3.0]),
    ] {
        let measured = measure(&statement);
        assert!(measured.facing.abs_diff_eq(facing.into(), 1e-5), "{statement}");
        assert_close(measured.area, DVec3::from(facing).length(), &statement);
    }
}

#[test]
fn a_hole_starts_at_the_origin_and_is_given_by_its_diameter() {
    let hole = measure("OiHole(self, @g, @RECTANGLE, [4, 2, 1], 1, @CIRCLE, [1, 9, 1], [1, 1]);");
    assert_near(hole.corners[0], [0.0; 3]);
    assert_near(hole.corners[1], [4.0, 2.0, 1.0]);
    // Front and back without the opening, and the opening's wall.
    assert_close(hole.area, 2.0 * (8.0 - PI / 4.0) + PI, "the area");
}

#[test]
fn an_alignment_shifts_the_shape_and_not_the_children() {
    let statements = "OiBlock(self, @g, [2, 4, 6]).setPosition([10, 0, 0]).rotate(@PY, sPi2);
        self.g.setAlignment([@C, @I, @A]);
        OiSphere(self.g, @knob, 1).setPosition([1, 0, 0]);";
    let block = measure(statements);
    assert_near(block.corners[0], [4.0, 0.0, -1.0]);
    assert_near(block.corners[1], [10.0, 4.0, 1.0]);
    assert_near(part(&build(statements).1, "g.knob").transform.translation, [10.0, 0.0, -1.0]);
}

#[test]
fn a_scene_is_in_the_frame_of_the_article_and_without_what_is_hidden() {
    let (_, scene) = build(
        "setPosition([5, 5, 5]); OiUtility(self, @data);
        OiBlock(OiPart(self, @hidden).hide(), @inner, [1, 1, 1]);
        OiSphere(OiPart(self, @arm).setPosition([1, 0, 0]).setTrAxis(2).disableCD(), @ball, 1);",
    );
    assert_eq!(paths(&scene), ["arm", "arm.ball"]);
    let [arm, ball] = &scene.parts[..] else { panic!() };
    assert_eq!(
        (arm.kind, arm.attributes.translation_axes, ball.parent),
        ("clsref", Some(2), Some(0))
    );
    assert!(arm.attributes.selectable && !ball.attributes.selectable && !ball.attributes.collides);
    assert_near(ball.transform.translation, [1.0, 0.0, 0.0]);
}

#[test]
fn materials_follow_their_categories_even_for_later_children() {
    let (_, scene) = build(
        "OiBlock(self, @plain, [1, 1, 1]);
        OiBlock(self, @front, [1, 1, 1]).setMatCat(@FRONT);
        setCMaterial(@FRONT, @glass);
        OiPart(self, @frame).setCMaterial(@ANY, @steel);
        OiBlock(self.frame, @leg, [1, 1, 1]);
        OiBlock(self.frame, @foot, [1, 1, 1]).setMaterial(\"$ dif 0 0 0\");",
    );
    let material =
        |path| part(&scene, path).material.as_ref().map(|own| own.name()).unwrap_or_default();
    let expected = ["", "::acme::office::glass", "::acme::office::steel", "$ dif 0 0 0"];
    assert_eq!(["plain", "front", "frame.leg", "frame.foot"].map(material), expected);
}

#[test]
fn a_light_gets_its_cone_from_its_shade() {
    let (_, scene) = build(
        "Light(self, @bulb).setColor([1, 0.5, 0]).off();
        OiCylinder(Light(self, @spot), @shade, 0.2, 0.2).setPosition([0, -0.2, 0]);",
    );
    let bulb = Light { color: Vec3::new(1.0, 0.5, 0.0), on: false, cone: None };
    let spot = Light { color: Vec3::ONE, on: true, cone: Some(FRAC_PI_4) };
    assert_eq!(part(&scene, "bulb").content, Content::Light(bulb));
    assert_eq!(
        (part(&scene, "spot").kind, &part(&scene, "spot").content),
        ("light", &Content::Light(spot))
    );
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(100))]

    /// Holes in a grid have many corners in line with each other.
    #[test]
    fn a_polygon_loses_the_area_of_its_holes(cells in proptest::collection::btree_set((0..4, 0..4), 0..16)) {
        let holes = cells.iter().map(|&(column, row)| {
            let [left, right, low, high] = [2 * column + 1, 2 * column + 2, 2 * row + 1, 2 * row + 2];
            format!("[[{left}, {low}, 0], [{right}, {low}, 0], [{right}, {high}, 0], [{left}, {high}, 0]]")
        });
        let holes = holes.collect::<Vec<_>>().join(", ");
        let outline = "[[0, 0, 0], [0, 9, 0], [9, 9, 0], [9, 0, 0]]";
        let area = measure(&format!("OiHPolygon(self, @g, 0, {outline}, [{holes}]);")).area;
        prop_assert!((area - (81.0 - cells.len() as f64)).abs() < 1e-4, "{area}");
    }
}
