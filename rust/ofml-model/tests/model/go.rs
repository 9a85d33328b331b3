//! Each type of GO 1.12, with the standard's own example where it has one. Every input is made
//! twice: by a table alone, and as the objects of an article.

use std::collections::BTreeSet;
use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DVec3};
use ofml_mesh::Resolution;
use ofml_scene::{Bounds, Content, Mechanism, Parameters, Scene};
use proptest::prelude::*;

use crate::harness::{Fixture, assert_near, codes, name, part, thing};

const ARTICLE: &str = r#"public class Top : OiOdbPlElement {
    func initialize(pFa, pNa) { OiOdbPlElement::initialize(pFa, pNa); setArticleSpec("top"); }
}"#;

/// A row's name, its place, and its constructor. One that starts with `Go` is a type followed by its
/// arguments, between commas.
type Row<'a> = (&'a str, [f64; 3], &'a str);

const ORIGIN: [f64; 3] = [0.0; 3];

/// An article, and where a user has moved its joints to.
struct Rigged {
    fixture: Fixture,
    scene: Scene,
    values: Vec<(String, f64)>,
}

fn table(rows: &[Row<'_>]) -> String {
    let line = |(path, [x, y, z], constructor): &Row<'_>| {
        let constructor = match constructor.split(", ").collect::<Vec<_>>()[..] {
            [class, ref arguments @ ..] if class.starts_with("Go") => {
                format!(
                    "{} {} \"::ofml::go::{class}\" clsref",
                    arguments.join(" "),
                    arguments.len()
                )
            }
            _ => constructor.to_string(),
        };
        format!("top;{path};;{x};{y};{z};0;0;0;\"{}\";;;\n", constructor.replace('"', "\"\""))
    };
    rows.iter().map(line).collect()
}

fn try_both(rows: &[Row<'_>]) -> [Rigged; 2] {
    [false, true].map(|as_article| {
        let fixture = Fixture::new(&[("Top.cls", ARTICLE), ("odb3d.csv", &table(rows))]);
        let scene = if as_article {
            fixture.article("Top").scene()
        } else {
            let mut scene = fixture.database.evaluate(&name("top"), &Parameters::new()).unwrap();
            fixture.runtime.instantiate(&mut scene);
            scene
        };
        Rigged { fixture, scene, values: Vec::new() }
    })
}

#[track_caller]
fn both(rows: &[Row<'_>]) -> [Rigged; 2] {
    let made = try_both(rows);
    for Rigged { scene, .. } in &made {
        assert_eq!(&scene.diagnostics[..], []);
        assert!(
            scene
                .parts
                .iter()
                .all(|part| (part.transform.matrix3.determinant() - 1.0).abs() < 1e-9)
        );
    }
    made
}

fn scripted(statements: &str) -> Rigged {
    let fixture = Fixture::new(&[("Thing.cls", &thing(statements, ""))]);
    Rigged { scene: fixture.article("Thing").scene(), fixture, values: Vec::new() }
}

impl Rigged {
    fn given(&self, name: &str) -> Option<f64> {
        self.values.iter().rfind(|(found, _)| found == name).map(|(_, value)| *value)
    }

    /// Moves a joint as a user does, and gives the value that it reaches.
    fn set(&mut self, name: &str, wanted: f64) -> f64 {
        let mechanism = Mechanism::new(&self.scene.parts);
        let stop = mechanism.posture(|name| self.given(name)).stop(name, wanted);
        self.values.push((name.to_owned(), stop.unwrap_or(wanted)));
        mechanism.posture(|name| self.given(name)).value(name).unwrap()
    }

    fn set_degrees(&mut self, name: &str, wanted: f64) -> f64 {
        self.set(name, wanted.to_radians()).to_degrees().round()
    }

    fn frame(&self, path: &str) -> DAffine3 {
        let mechanism = Mechanism::new(&self.scene.parts);
        let posture = mechanism.posture(|name| self.given(name));
        let parts = &self.scene.parts;
        let index = parts.iter().position(|part| part.path == path).unwrap();
        let line = std::iter::successors(Some(index), |&at| parts[at].parent);
        line.fold(parts[index].transform, |below, at| {
            parts[at].transform * posture.motion(at) * parts[at].transform.inverse() * below
        })
    }

    fn point(&self, path: &str, point: [f64; 3]) -> DVec3 {
        self.frame(path).transform_point3(point.into())
    }

    fn origin(&self, path: &str) -> DVec3 {
        self.point(path, ORIGIN)
    }

    fn bounds(&self, path: &str) -> Bounds {
        let Content::Shape(shape) = &part(&self.scene, path).content else { panic!("no shape") };
        let meshed = self.fixture.mesher.mesh(shape, Resolution::DEFAULT);
        meshed.geometry.as_ref().unwrap().bounds(self.frame(path)).unwrap()
    }

    /// How far a part is tilted backwards, in degrees.
    fn recline(&self, path: &str) -> f64 {
        let up = self.frame(path).matrix3.y_axis;
        ((-up.z).atan2(up.y).to_degrees() * 1e6).round() / 1e6
    }

    fn joints(&self) -> Vec<String> {
        Mechanism::new(&self.scene.parts).freedoms().map(|(_, name, _)| name.to_owned()).collect()
    }
}

#[test]
fn the_elementary_types_move_within_their_limits() {
    // Each joint is sent to 90° or 2 m, and this is where (1, 1, 1) ends up.
    for (constructor, expected) in [
        ("GoXRot", [1.0, -1.0, 1.0]),
        ("GoYRot", [1.0, 1.0, -1.0]),
        ("GoZRot", [-1.0, 1.0, 1.0]),
        ("GoXLRot, -90, -180, -180", [1.0, 1.0, -1.0]),
        ("GoYLRot, -90, -180, -180", [-1.0, 1.0, 1.0]),
        ("GoZLRot, -90, -180, -180", [1.0, -1.0, 1.0]),
        ("GoXTrans", [3.0, 1.0, 1.0]),
        ("GoYTrans", [1.0, 3.0, 1.0]),
        ("GoZTrans", [1.0, 1.0, 3.0]),
        ("GoXLTrans, 0, 0.5, 0.1", [1.5, 1.0, 1.0]),
        ("GoYLTrans, 0, 0.5, 0.1", [1.0, 1.5, 1.0]),
        ("GoZLTrans, 0.5, 0, 0.1", [1.0, 1.0, 1.5]),
        ("GoYRotYLTrans, 0, 0.5, 0.1", [1.0, 1.5, -1.0]),
        ("GoXLRotYLTrans, 90, 0, 10, 0, 0.5, 0", [1.0, -0.5, 1.0]),
        ("GoXLRotYLZLTrans, 90, 0, 10, 0, 0.5, 0, 0.25, 0, 0", [1.0, -0.5, 1.25]),
        ("GoYLRotZLTrans, 0, 90, 10, 0, 0.5, 0", [1.0, 1.0, -0.5]),
    ] {
        for mut made in both(&[("j", ORIGIN, constructor)]) {
            for joint in made.joints() {
                let turns = joint.contains("rotation") || !constructor.contains("Trans");
                made.set(&joint, if turns { FRAC_PI_2 } else { 2.0 });
            }
            assert_near(made.point("j", [1.0; 3]), expected);
        }
    }
}

#[test]
fn a_container_lets_one_drawer_out_at_a_time() {
    let drawer = "GoDrawer, 0, 0.4, 0";
    for mut made in both(&[
        ("c", ORIGIN, "GoContainerPart"),
        ("c.a", ORIGIN, drawer),
        ("c.group", ORIGIN, "top"),
        ("c.group.b", [0.0, 0.2, 0.0], drawer),
        ("d", ORIGIN, "GoContainerPart"),
        ("d.a", ORIGIN, drawer),
    ]) {
        let moves =
            [("c.a", 1.0), ("c.group.b", 0.3), ("d.a", 0.1), ("c.a", 0.0), ("c.group.b", 0.3)];
        assert_eq!(moves.map(|(name, value)| made.set(name, value)), [0.4, 0.0, 0.1, 0.0, 0.3]);
        assert_near(made.origin("c.group.b"), [0.0, 0.2, 0.3]);
        // Values that come all at once cannot get round the lock.
        made.values.push(("c.a".into(), 0.4));
        assert_eq!([made.origin("c.a").z, made.origin("c.group.b").z], [0.4, 0.0]);
    }
}

#[test]
fn one_door_of_a_pair_holds_the_other() {
    for mut made in both(&[
        ("p", ORIGIN, "GoDDoor"),
        ("p.left", ORIGIN, "GoDoor, 90, 0, 0, 25"),
        ("p.right", [1.0, 0.0, 0.0], "GoDoorFix, -90, 0, 0, -25, -10"),
    ]) {
        for (door, wanted, reached) in [
            ("p.right", 45.0, 0.0),
            ("p.left", -20.0, -20.0),
            ("p.right", 45.0, 0.0),
            ("p.left", -60.0, -60.0),
            ("p.right", 15.0, 15.0),
            ("p.left", 0.0, -25.0),
            ("p.right", 25.0, 25.0),
            ("p.left", 0.0, 0.0),
            ("p.right", 0.0, 10.0),
            ("p.left", -200.0, -90.0),
            ("p.right", 0.0, 0.0),
            ("p.right", 200.0, 90.0),
        ] {
            assert_eq!(made.set_degrees(door, wanted), reached, "{door} to {wanted}");
        }
        // Both have swung to the front.
        assert_near(made.point("p.left", [0.5, 0.0, 0.0]), [0.0, 0.0, 0.5]);
        assert_near(made.point("p.right", [-0.5, 0.0, 0.0]), [1.0, 0.0, 0.5]);
    }
}

/// A point on the axis of a horizontal or a vertical tambour.
fn along(class: &str, reach: f64, depth: f64) -> [f64; 3] {
    if class.starts_with("GoH") { [reach, 0.0, depth] } else { [0.0, reach, depth] }
}

fn extent(class: &str, bounds: Bounds) -> [f64; 2] {
    let axis = DVec3::from(along(class, 1.0, 0.0));
    [bounds.min, bounds.max].map(|corner| (corner.dot(axis) * 1e3).round() / 1e3 + 0.0)
}

fn board(class: &str, size: f64) -> String {
    if class.starts_with("GoH") {
        format!("{size} 0.75 0.01 block")
    } else {
        format!("0.75 {size} 0.01 block")
    }
}

#[test]
fn a_plain_tambour_shrinks_towards_its_origin() {
    // The handle is 0.05 wide, and the slats fill the rest up to the initial value.
    for (door, slats, handle, initial, open) in [
        (
            "GoHRDoorL, 1.0, 0.1, 1.0, 0.035, 0.75",
            "GoHRDoor, 0.035, 0.75",
            "GoHRHandle",
            1.0f64,
            0.1,
        ),
        (
            "GoHRDoorR, -1.0, -0.1, -1.0, 0.035, 0.75",
            "GoHRDoor, 0.035, 0.75",
            "GoHRHandle",
            -1.0,
            -0.1,
        ),
        ("GoVRDoorD, 1.5, 0.2, 1.3, 0.75, 0.05", "GoVRDoor, 0.75, 0.05", "GoVRHandle", 1.3, 0.2),
        (
            "GoVRDoorU, -1.5, -0.2, -1.3, 0.75, 0.05",
            "GoVRDoor, 0.75, 0.05",
            "GoVRHandle",
            -1.3,
            -0.2,
        ),
    ] {
        let handle_at = |reach: f64| if reach > 0.0 { reach - 0.05 } else { reach };
        for mut made in both(&[
            ("t", ORIGIN, door),
            ("t.slats", along(door, (initial + 0.05).min(0.0), 0.0), slats),
            ("t.slats.all", ORIGIN, &board(door, initial.abs() - 0.05)),
            ("t.handle", along(door, handle_at(initial), 0.0), handle),
        ]) {
            assert_eq!(made.joints(), ["t.handle"]);
            assert_near(made.origin("t.handle"), along(door, handle_at(initial), 0.0));
            assert_eq!(made.set("t.handle", 0.0), open);
            assert_near(made.origin("t.handle"), along(door, handle_at(open), 0.0));
            let rest = ((open.abs() - 0.05) * 1e3).round() / 1e3;
            let expected = if open > 0.0 { [0.0, rest] } else { [-rest, 0.0] };
            assert_eq!(extent(door, made.bounds("t.slats.all")), expected, "{door}");
        }
    }
}

#[test]
fn a_tambour_that_is_modelled_closed_starts_at_its_initial_value() {
    for mut made in both(&[
        ("t", [2.0, 0.0, 0.0], "GoHRDoorL, 1, 0.1, 0.4, 0.035, 0.75"),
        ("t.slats", ORIGIN, "GoHRDoor, 0.035, 0.75"),
        ("t.slats.all", ORIGIN, "1 0.75 0.01 block"),
        ("t.handle", [1.0, 0.0, 0.0], "GoHRHandle"),
    ]) {
        assert_near(made.origin("t.handle"), [2.4, 0.0, 0.0]);
        assert_near(made.bounds("t.slats.all").max, [2.4, 0.75, 0.01]);
        made.set("t.handle", 9.0);
        assert_near(made.bounds("t.slats.all").max, [3.0, 0.75, 0.01]);
    }
}

#[test]
fn a_profiled_tambour_stows_whole_slats() {
    for (door, slats, handle, count, sign) in [
        ("GoHRDoorLP, 18, 2, 0.035, 0.75", "GoHRDoorP, 0.035, 0.75", "GoHRHandleP", 18, 1.0),
        ("GoHRDoorRP, 18, 2, 0.035, 0.75", "GoHRDoorP, 0.035, 0.75", "GoHRHandleP", 18, -1.0),
        ("GoVRDoorDP, 25, 0, 0.75, 0.035", "GoVRDoorP, 0.75, 0.035", "GoVRHandleP", 25, 1.0),
        ("GoVRDoorUP, 25, 0, 0.75, 0.035", "GoVRDoorP, 0.75, 0.035", "GoVRHandleP", 25, -1.0),
    ] {
        let closed = sign * 0.035 * f64::from(count);
        let paths: Vec<String> = (0..count).map(|index| format!("t.slats.s{index}")).collect();
        let slat = board(door, 0.035);
        let mut rows =
            vec![("t", ORIGIN, door), ("t.slats", along(door, closed.min(0.0), 0.0), slats)];
        rows.extend(
            (0..)
                .zip(&paths)
                .map(|(at, path)| (&**path, along(door, 0.035 * f64::from(at), 0.0), &*slat)),
        );
        rows.push(("t.handle", along(door, closed, 0.0), handle));
        for mut made in both(&rows) {
            assert!((made.set("t.handle", sign * 0.11) - sign * 0.105).abs() < 1e-12);
            assert_near(made.origin("t.handle"), along(door, sign * 0.105, 0.0));
            let seen = paths
                .iter()
                .map(|path| made.bounds(path))
                .filter(|bounds| bounds.size().length() > 1e-3);
            let seen: Vec<_> = seen.map(|bounds| extent(door, bounds)).collect();
            let expected = if sign > 0.0 {
                [[0.0, 0.035], [0.035, 0.07], [0.07, 0.105]]
            } else {
                [[-0.105, -0.07], [-0.07, -0.035], [-0.035, 0.0]]
            };
            assert_eq!(seen, expected, "{door}");
        }
    }
}

#[test]
fn a_curved_tambour_follows_its_points() {
    const RISING: &str = "0 0 2] 0.25 0.14 2] 0.5 0.2 2] 0.75 0.14 2] 1 0 2] 5]";
    const FALLING: &str = "-1 0 2] -0.75 0.14 2] -0.5 0.2 2] -0.25 0.14 2] 0 0 2] 5]";
    for (door, slats, handle, list, sign) in [
        ("GoHIRDoorL", "GoHIRDoor", "GoHIRHandle", RISING, 1.0),
        ("GoHIRDoorR", "GoHIRDoor", "GoHIRHandle", FALLING, -1.0),
        ("GoVIRDoorD", "GoVIRDoor", "GoVIRHandle", RISING, 1.0),
        ("GoVIRDoorU", "GoVIRDoor", "GoVIRHandle", FALLING, -1.0),
    ] {
        let point = |reach: f64, depth: f64| along(door, sign * reach, depth);
        for mut made in both(&[
            ("t", ORIGIN, &format!("{door}, 3, 0, 3, {list}, 0.75")),
            ("t.slats", ORIGIN, &format!("{slats}, {list}, 0.75")),
            ("t.slats.end", point(0.75, 0.14), "0.01 sphere"),
            ("t.handle", point(0.75, 0.14), handle),
        ]) {
            made.set("t.handle", sign * 0.5);
            assert_near(made.origin("t.handle"), point(0.5, 0.2));
            assert_near(made.origin("t.slats.end"), point(0.5, 0.2));
            // The handle's other end lay on the last point. It has turned into the segment that it
            // now covers, which is 0.03 shorter.
            let end = made.point("t.handle", point(0.25, -0.14));
            let direction = DVec3::from(point(0.25, -0.06)).normalize();
            assert_near((end - made.origin("t.handle")).normalize(), direction.to_array());
        }
    }
}

#[test]
fn a_grid_moves_in_steps() {
    for (class, axes, expected) in [
        ("GoXLRTRansZLRTrans", ["x", "z"], [0.2, 0.0, -0.25]),
        ("GoXLRTransZLRTrans", ["x", "z"], [0.2, 0.0, -0.25]),
        ("GoXLRTransYLRTrans", ["x", "y"], [0.2, -0.25, 0.0]),
        ("GoYLRTransZLRTrans", ["y", "z"], [0.0, 0.2, -0.25]),
    ] {
        for mut made in both(&[("g", ORIGIN, &format!("{class}, -0.3, 0.3, 0.1, -0.4, 1, 0.25"))]) {
            assert_near(made.origin("g"), ORIGIN);
            let [first, second] = axes.map(|axis| format!("g/translation_{axis}"));
            assert_eq!(made.set(&first, 9.0), 0.3);
            made.set(&first, 0.17);
            made.set(&second, -9.0);
            assert_near(made.origin("g"), expected);
        }
    }
}

#[test]
fn a_backrest_tilts_n_times_as_far_as_its_seat() {
    let (sine, cosine) = 10f64.to_radians().sin_cos();
    let on_seat = [0.0, 0.45 - 0.2 * sine, -0.2 * cosine];
    for (types, back, hinge) in [
        (["GoYLTransYRotS", "GoSSeat", "GoSBackrest"], "c.back", on_seat),
        (["GoYLTransYRotS", "GoSSeat", "GoSBackrest"], "c.seat.back", on_seat),
        (["GoYLTransYRotS2", "GoSSeat2", "GoSBackrest2"], "c.back", [0.0, 0.45, -0.2]),
    ] {
        for mut made in both(&[
            ("c", ORIGIN, &format!("{}, 0.35, 0.5, 0.45", types[0])),
            ("c.seat", ORIGIN, types[1]),
            (back, [0.0, 0.0, -0.2], &format!("{}, 5, 45, 20, 2.5", types[2])),
        ]) {
            assert_eq!(made.joints(), ["c/rotation_y", "c/translation_y", back]);
            assert_eq!([made.recline("c.seat"), made.recline(back)], [8.0, 20.0]);
            made.set_degrees(back, -25.0);
            assert_eq!([made.recline("c.seat"), made.recline(back)], [10.0, 25.0]);
            assert_near(made.origin(back), hinge);
            assert_eq!(made.set_degrees(back, 0.0), -5.0);
            made.set("c/translation_y", 1.0);
            assert_near(made.origin("c.seat"), [0.0, 0.5, 0.0]);
        }
    }
}

#[test]
fn the_feet_of_an_a_frame_stay_on_the_floor() {
    for mut made in both(&[
        ("d", [0.0, 0.7, 0.0], "GoYLTransADeskTop, -0.05, 0.15"),
        ("d.back", [0.0, -0.7, 0.0], "GoYLTransAFootB, 15"),
        ("d.front", [0.0, -0.7, 0.8], "GoYLTransAFootF, 15"),
    ]) {
        assert_eq!((made.joints(), made.set("d", 1.0)), (vec!["d".to_owned()], 0.15));
        let spread = 0.15 * (2.0 - 3f64.sqrt());
        assert_near(made.origin("d"), [0.0, 0.85, 0.0]);
        assert_near(made.origin("d.back"), [0.0, 0.0, -spread]);
        assert_near(made.origin("d.front"), [0.0, 0.0, 0.8 + spread]);
    }
}

#[test]
fn part_b_moves_against_part_a() {
    for (types, arguments, a, b) in [
        (
            ["GoXLTransSynchr", "GoXLTransSynchr_A", "GoXLTransSynchr_B"],
            "-0.1, 0.4, 0.5",
            [0.4, 0.0, 0.0],
            [-0.2, 0.0, 0.0],
        ),
        (
            ["GoYLTransSynchr", "GoYLTransSynchr_A", "GoYLTransSynchr_B"],
            "-0.1, 0.4, 2.0",
            [0.0, 0.4, 0.0],
            [0.0, -0.8, 0.0],
        ),
        (
            ["GoZLTransSynchr", "GoZLTransSynchr_A", "GoZLTransSynchr_B"],
            "-0.15, 0.5, 1.0",
            [0.0, 0.0, 0.5],
            [0.0, 0.0, -0.5],
        ),
    ] {
        let owner = format!("{}, {arguments}", types[0]);
        for mut made in
            both(&[("s", ORIGIN, &owner), ("s.b", ORIGIN, types[2]), ("s.a", ORIGIN, types[1])])
        {
            assert_eq!(made.joints(), ["s.a"]);
            made.set("s.a", 9.0);
            assert_near(made.origin("s.a"), a);
            assert_near(made.origin("s.b"), b);
        }
    }
}

#[test]
fn a_flap_slides_in_only_when_it_is_wholly_open() {
    for (constructor, leaf, open) in
        [("GoFlapXLRot, 0, 90, 0, 0.5", -0.4, -90.0), ("GoFlapXLRot, -90, 0, 0, 0.5", 0.4, 90.0)]
    {
        for mut made in both(&[("f", ORIGIN, constructor)]) {
            made.set_degrees("f/rotation_x", open / 2.0);
            assert_eq!(made.set("f/translation_z", -0.2), 0.0);
            made.set_degrees("f/rotation_x", open);
            assert_near(made.point("f", [0.0, leaf, 0.0]), [0.0, 0.0, 0.4]);
            assert_eq!(made.set("f/translation_z", -9.0), -0.5);
            assert_eq!(made.set_degrees("f/rotation_x", 0.0), open);
            assert_near(made.point("f", [0.0, leaf, 0.0]), [0.0, 0.0, -0.1]);
        }
    }
}

#[test]
fn a_slanted_slide_leans_back_for_a_negative_angle() {
    for mut made in both(&[("h", ORIGIN, "GoYLTransZDepTrans, 0, 0.2, 0.1, -45")]) {
        assert_near(made.origin("h"), [0.0, 0.1, -0.1]);
        made.set("h", 9.0);
        assert_near(made.origin("h"), [0.0, 0.2, -0.2]);
    }
}

#[test]
fn accessory_parameters_only_carry_their_children() {
    let constructor = "GoAccParameters, \"vase\", @AUTO, \"MT_GHeight\", 0.8";
    for made in both(&[("a", [1.0, 0.0, 0.0], constructor), ("a.o", ORIGIN, "1 1 1 block")]) {
        assert_eq!((&part(&made.scene, "a").content, made.joints().len()), (&Content::Group, 0));
        assert_near(made.bounds("a.o").max, [2.0, 1.0, 1.0]);
    }
}

#[test]
fn scaling_stretches_all_below_and_ignores_what_is_no_factor() {
    for (constructor, corner) in
        [("GoScaling, 2, 0.5, 3", [5.0, 0.5, 3.0]), ("GoScaling, @NONE, -2, 3", [3.0, 1.0, 3.0])]
    {
        for made in
            both(&[("s", [1.0, 0.0, 0.0], constructor), ("s.ball", [1.0, 0.0, 0.0], "1 sphere")])
        {
            assert_near(made.bounds("s.ball").max, corner);
        }
    }
    let made = scripted(
        "OiBlock(GoScaling(self, @s, 2, NULL, 4), @b, [1, 1, 1]);
         OiSphere(self, @mark, 0.1).setPosition(getLocalBounds()[1]);",
    );
    assert_near(made.origin("mark"), [2.0, 1.0, 4.0]);
}

#[test]
fn a_scripts_move_keeps_to_the_joint_and_takes_the_coupled_parts_along() {
    let made = scripted(
        "GoZLTrans(self, @drawer, 0, 0.4, 0.1).translate([1, 1, 0.2]).rotate(@PY, 1);
         GoYLRot(self, @door, 90, 0, 0).rotate(@PY, 3).rotate(@PX, 1).translate([1, 1, 1]);
         var tSlide = GoXLTransSynchr(self, @s, -0.1, 0.4, 0.5);
         GoXLTransSynchr_B(tSlide, @b);
         GoXLTransSynchr_A(tSlide, @a).moveTo([7, 7, 7]).translate([-0.2, 0, 0]);",
    );
    assert_near(made.point("drawer", [1.0, 0.0, 0.0]), [1.0, 0.0, 0.3]);
    assert_near(made.point("door", [1.0, 1.0, 0.0]), [0.0, 1.0, -1.0]);
    assert_near(made.origin("s.b"), [-0.1, 0.0, 0.0]);
}

#[test]
fn a_wrong_row_keeps_its_children_and_says_why() {
    for (constructor, code, words) in [
        ("GoDrawer, 0, 1", "script-error", "takes 3 arguments, not 2"),
        ("GoDoor, 90, 0, @X, 25", "script-error", "expected a number"),
        ("GoSBackrest, 0, 9, 0, 0", "script-error", "must not be 0"),
        ("GoYLTransAFootB, 90", "script-error", "less than 90"),
        ("GoHRDoorLP, 9, 2, 0, 1", "script-error", "above 0"),
        ("GoHIRDoorL, 3, 0, 3, 0 0 2] 1 0 2] 2], 1", "script-error", "need 5 points"),
        ("GoHRHandle", "bad-row", "below a tambour"),
    ] {
        for made in try_both(&[("j", [1.0, 0.0, 0.0], constructor), ("j.o", ORIGIN, "1 1 1 block")])
        {
            assert_eq!((codes(&made.scene), made.joints().len()), (vec![code], 0), "{constructor}");
            assert!(
                made.scene.diagnostics[0].message.contains(words),
                "{}",
                made.scene.diagnostics[0]
            );
            assert_near(made.bounds("j.o").max, [2.0, 1.0, 1.0]);
        }
    }
}

#[test]
fn these_tests_name_all_seventy_types() {
    let words = include_str!("go.rs").split(|c: char| !c.is_alphanumeric() && c != '_');
    let is_type = |word: &&str| word.len() > 4 && word.starts_with("Go");
    let types: BTreeSet<String> = words.filter(is_type).map(str::to_lowercase).collect();
    assert_eq!(types.len(), 70);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(24))]

    #[test]
    fn no_moves_open_two_drawers(moves in prop::collection::vec((0..3usize, -0.2..0.5f64), 1..12)) {
        const DRAWERS: [&str; 3] = ["c.a", "c.b", "c.c"];
        let mut rows = vec![("c", ORIGIN, "GoContainerPart")];
        rows.extend(DRAWERS.map(|path| (path, ORIGIN, "GoDrawer, 0, 0.4, 0")));
        let [mut made, _] = both(&rows);
        for (drawer, value) in moves {
            let before = DRAWERS.map(|path| made.origin(path).z);
            made.set(DRAWERS[drawer], value);
            let after = DRAWERS.map(|path| made.origin(path).z);
            prop_assert!(after.iter().filter(|z| **z > 1e-5).count() <= 1);
            prop_assert!((0..3).all(|other| other == drawer || before[other] == after[other]));
        }
    }

    #[test]
    fn any_numbers_give_finite_places(
        numbers in prop::array::uniform8(prop::sample::select(&[0.0, 1.0, -1.0, 0.035, 3.0, 1e-6, 1e6][..])),
        family in 0..5usize,
    ) {
        let [a, b, c, d, e, f, g, wanted] = numbers;
        let [owner, first, second] = match family {
            0 => [format!("GoVRDoorU, {a}, {b}, {c}, 1, 1"), "GoVRDoor, 1, 1".into(), "GoVRHandle".into()],
            1 => [format!("GoHRDoorLP, {a}, {b}, {c}, 1"), "GoHRDoorP, 1, 1".into(), "GoHRHandleP".into()],
            2 => [format!("GoHIRDoorR, 1, 0, {a}, {b} 0 2] {c} {d} 2] 0 0 2] 3], 1"), "GoHIRDoor, 0], 1".into(), "GoHIRHandle".into()],
            3 => ["GoYLTransYRotS, 0, 1, 0".into(), "GoSSeat".into(), format!("GoSBackrest, {a}, {b}, {c}, {d}")],
            _ => [format!("GoXLTransSynchr, {a}, {b}, {c}"), "GoXLTransSynchr_B".into(), "GoXLTransSynchr_A".into()],
        };
        for mut made in try_both(&[
            ("s", ORIGIN, &format!("GoScaling, {g}, 1, 1")),
            ("s.t", ORIGIN, &owner),
            ("s.t.a", [e, e, 0.0], &first),
            ("s.t.a.o", ORIGIN, "1 1 1 block"),
            ("s.t.b", [f, f, 0.0], &second),
        ]) {
            made.values = made.joints().into_iter().map(|name| (name, wanted)).collect();
            prop_assert!(made.scene.parts.iter().all(|part| made.frame(&part.path).is_finite()));
        }
    }
}
