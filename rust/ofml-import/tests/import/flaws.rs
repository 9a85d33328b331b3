//! A bad detail of a text file costs that detail.

use glam::{DVec3, Vec2, Vec3};
use proptest::prelude::*;

use crate::{assert_warns, read, try_read};

/// Two triangles, and room for a flaw in line 8.
const OBJ: &str =
    "v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nvt 0.5 0.25\nvn 0 0 3\nf 1/1/1 2/1/1 3/1/1\n?\nf 1 3 4";

#[test]
fn a_flaw_of_an_obj_file_costs_what_it_touches() {
    for (flaw, triangles, words) in [
        ("f 2 4", 2, ["three corners", "face is left out"]),
        ("f", 2, ["three corners", "face is left out"]),
        ("f 1 2 9", 2, ["no vertex `9`", "face is left out"]),
        ("f 0 1 2", 2, ["no vertex `0`", "face is left out"]),
        ("f -5 1 2", 2, ["no vertex `-5`", "face is left out"]),
        ("f 1 2 x/1", 2, ["no vertex `x`", "face is left out"]),
        ("f 1/7 2/1 4/1", 3, ["no texture coordinate `7`", "coordinate is left out"]),
        ("f 1//0 2//1 4//1", 3, ["no normal `0`", "computed"]),
        ("vn 1.#QNAN 0 0\nf 1//2 2//2 4//2", 3, ["not a number", "computed"]),
        ("vn 0 0 0\nf 1//2 2//2 4//2", 3, ["no length", "computed"]),
        ("vt inf 0\nf 1/2 2/2 4/2", 3, ["not a number", "coordinate is left out"]),
        ("v 1 nan 1\nv 5 5 5\nf 1 2 5\nf 1 2 6", 3, ["not a number", "at this vertex"]),
        ("v 1 1\nf 1 2 -1", 2, ["line ends", "at this vertex"]),
        ("v 3 3 3 1 red 0\nf 1 2 5", 3, ["not a number", "colour is left out"]),
        ("l 1 2\ncurv 0 1 1 2\nl 2 3", 2, ["passed over", "lines (`l`), `curv`"]),
    ] {
        let (faces, warnings) = read(&[("a.obj", OBJ.replace('?', flaw).as_bytes())]);
        assert_eq!(faces.triangles(), triangles, "{flaw}");
        assert_warns(&warnings, &[words[0], words[1], "a.obj:8"]);
        let first = faces.corners[0];
        assert_eq!((first.uv, first.normal), (Some(Vec2::new(0.5, 0.25)), Some(Vec3::Z)));
    }
}

#[test]
fn a_flaw_on_every_line_is_reported_once() {
    let (_, warnings) = read(&[("a.obj", OBJ.replace('?', &"f 1 2\n".repeat(500)).as_bytes())]);
    assert_warns(&warnings, &["a.obj:8", "499 more"]);
}

#[test]
fn a_face_may_come_before_what_it_names() {
    let text = "v 7 0 0\nf -1/1/1 2/1/1\\\n 3/1/1\nv 0 8 0\nv 0 0 9\nvt 1\nvn 1 0 0";
    let (faces, warnings) = read(&[("a.obj", text.as_bytes())]);
    let positions: Vec<_> = faces.corners.iter().map(|corner| corner.position).collect();
    assert_eq!(positions, [DVec3::X * 7.0, DVec3::Y * 8.0, DVec3::Z * 9.0]);
    assert_eq!((faces.corners[2].uv, faces.corners[2].normal), (Some(Vec2::X), Some(Vec3::X)));
    assert_eq!(warnings, [""; 0]);
}

#[test]
fn a_flaw_of_an_off_or_geo_file_costs_what_it_touches() {
    let off = "OFF\n4 2 0\n0 0 0\n2 0 0\n2 1 0\n0 1 0\n3 0 1 2\n3 0 2 3";
    let geo = "4 2 0\n0 0 0\n2 0 0\n2 1 0\n0 1 0\n3 1 2 3\n3 1 3 4";
    for (name, text, triangles, word) in [
        ("a.off", off.replace("0 2 3", "0 2 4"), 1, "no entry 4"),
        ("a.off", off.replace("3 0 2 3", "2 0 2"), 1, "three corners"),
        ("a.off", off.replace("0 1 0", "0 nan 0"), 1, "at this vertex"),
        ("a.off", off.replace("0 2 3", "0 2 3 1 x 1"), 2, "colour is left out"),
        ("a.off", off.replace("0 2 3", "0 2 3 5"), 2, "colour map"),
        ("a.off", off.replace("4 2 0", "4 9999999999 0"), 2, "ends after 2"),
        ("a.geo", geo.replace("1 2 3", "1 2 0"), 1, "counted from 1"),
        ("a.geo", geo.replace("2 0 0", "2,500 0 0"), 1, "decimal comma"),
        ("a.geo", geo.replace("4 2 0", "4 1 0"), 1, "more lines"),
    ] {
        let (faces, warnings) = read(&[(name, text.as_bytes())]);
        assert_eq!(faces.triangles(), triangles, "{text}");
        assert_warns(&warnings, &[word]);
    }

    let (faces, warnings) =
        read(&[("a.geo", geo.as_bytes()), ("a.vnm", b"4\n0 0 1\n0 x 1\n0 0 1\n0 0 1")]);
    assert_warns(&warnings, &["a.vnm:3", "computed"]);
    assert_eq!(faces.corners.iter().filter(|corner| corner.normal.is_some()).count(), 5);

    let (faces, faults) = try_read(&[("a.geo", off.replace("OFF\n", "").as_bytes())]);
    assert!(faces.is_none() && faults[0].message.contains("count from 0"), "{faults:?}");
}

proptest! {
    #[test]
    fn no_line_costs_the_sound_faces(line in "(f|vt|vn|s|l|g|usemtl|mtllib|x)( (1|2|-1|0|99|nan|1/9|2//x|/|\"|ü)){0,5}") {
        let (faces, _) = read(&[("a.obj", OBJ.replace('?', &line).as_bytes())]);
        prop_assert!(faces.triangles() >= 2);
    }
}
