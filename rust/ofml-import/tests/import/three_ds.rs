//! 3DS files, put together from chunks.

use std::f32::consts::FRAC_PI_2;

use glam::{DVec2, DVec3};
use ofml_scene::{Alpha, Code};
use proptest::prelude::*;

use crate::{Faces, assert_warns, pixel, read, try_read};

const ROOT: u16 = 0xffff;
const AT_ORIGIN: [f32; 12] = [1., 0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0.];

fn chunk(id: u16, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&id.to_le_bytes()[..], &(body.len() as u32 + 6).to_le_bytes(), &body].concat()
}

fn floats(all: &[f32]) -> Vec<u8> {
    all.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn words(all: &[u16]) -> Vec<u8> {
    all.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// The object `leg`, whose first face has the material `m`.
fn object(points: &[f32], faces: &[u16], frame: [f32; 12]) -> Vec<u8> {
    let material = chunk(0x4130, &[b"m\0", &words(&[1, 0])]);
    let mesh = [
        chunk(0x4110, &[&words(&[points.len() as u16 / 3]), &floats(points)]),
        chunk(0x4160, &[&floats(&frame)]),
        chunk(0x4120, &[&words(&[faces.len() as u16 / 4]), &words(faces), &material]),
    ];
    chunk(0x4000, &[b"leg\0", &chunk(0x4100, &[&mesh.concat()])])
}

/// One triangle at the origin of `frame`, which must not be turned.
fn triangle(frame: [f32; 12]) -> Vec<u8> {
    let x = frame[9];
    object(&[x, 0., 0., x + frame[0], 0., 0., x, 2., 0.], &[0, 1, 2, 0], frame)
}

fn track(id: u16, value: &[f32]) -> Vec<u8> {
    // One key, with a tension that has to be skipped.
    chunk(id, &[&[0; 10], &[1, 0, 0, 0], &[0; 4], &[1, 0], &floats(&[0.5]), &floats(value)])
}

fn node(name: &str, parent: u16, contents: &[Vec<u8>]) -> Vec<u8> {
    let header = chunk(0xb010, &[name.as_bytes(), &[0; 5], &words(&[parent])]);
    chunk(0xb002, &[&header, &contents.concat()])
}

fn file(object: &[u8], properties: &[Vec<u8>], nodes: &[Vec<u8>]) -> Vec<u8> {
    let material = chunk(0xafff, &[&chunk(0xa000, &[b"m\0"]), &properties.concat()]);
    chunk(0x4d4d, &[&chunk(0x3d3d, &[object, &material]), &chunk(0xb000, &[&nodes.concat()])])
}

fn load(file: &[u8]) -> (Faces, Vec<String>) {
    read(&[("a.3ds", file), ("ash.tga", &pixel([90, 60, 30])), ("half.tga", &pixel([128; 3]))])
}

#[track_caller]
fn assert_corners(file: &[u8], expected: &[[f64; 3]]) {
    let (faces, warnings) = load(file);
    let found: Vec<_> = faces.corners.iter().map(|corner| corner.position).collect();
    let is_near =
        |(found, expected): (&DVec3, &[f64; 3])| found.distance((*expected).into()) < 1e-6;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{found:?}");
    assert_eq!(warnings, [""; 0]);
}

#[test]
fn each_node_shows_its_object_where_it_says() {
    let mut frame = AT_ORIGIN;
    frame[9] = 5.0;
    let nodes = [
        node("leg", ROOT, &[track(0xb020, &[5., 0., 0.])]),
        node("leg", ROOT, &[track(0xb020, &[0., 0., 7.]), track(0xb022, &[3., 1., 1.])]),
    ];
    let expected =
        [[5., 0., 0.], [6., 0., 0.], [5., 2., 0.], [0., 0., 7.], [3., 0., 7.], [0., 2., 7.]];
    assert_corners(&file(&triangle(frame), &[], &nodes), &expected);
    assert_corners(&file(&triangle(frame), &[], &[]), &expected[..3]);
    assert_corners(&file(&triangle(frame), &[], &[node("leg", ROOT, &[])]), &expected[..3]);
}

#[test]
fn a_node_turns_clockwise_about_its_pivot_and_follows_its_parent() {
    let turned =
        [chunk(0xb013, &[&floats(&[1., 0., 0.])]), track(0xb021, &[FRAC_PI_2, 0., 0., 1.])];
    let nodes = [node("$$$DUMMY", ROOT, &[track(0xb020, &[0., 0., 4.])]), node("leg", 0, &turned)];
    assert_corners(
        &file(&triangle(AT_ORIGIN), &[], &nodes),
        &[[0., 1., 4.], [0., 0., 4.], [2., 1., 4.]],
    );
}

#[test]
fn a_mirrored_instance_keeps_its_front() {
    let nodes = [node("leg", ROOT, &[track(0xb022, &[-1., 1., 1.])])];
    assert_corners(
        &file(&triangle(AT_ORIGIN), &[], &nodes),
        &[[0., 2., 0.], [-1., 0., 0.], [0.; 3]],
    );
}

#[test]
fn a_node_that_cannot_be_placed_leaves_its_object_as_stored() {
    let moved = [track(0xb020, &[0., 0., 4.])];
    for (frame, node, word) in [
        (AT_ORIGIN, node("leg", 0, &moved), "cycle"),
        ([0.0; 12], node("leg", ROOT, &moved), "flat"),
        (AT_ORIGIN, node("leg", ROOT, &[track(0xb020, &[f32::NAN; 3])]), "NaN"),
        (AT_ORIGIN, node("arm", ROOT, &moved), "`arm`"),
    ] {
        let (faces, warnings) = load(&file(&triangle(frame), &[], &[node]));
        assert_eq!(faces.corners[2].position, DVec3::Y * 2.0);
        assert_warns(&warnings, &[word]);
    }
}

#[test]
fn a_percentage_may_be_whole_or_a_float() {
    for form in [
        chunk(0x30, &[&words(&[25])]),
        chunk(0x31, &[&floats(&[0.25])]),
        chunk(0x31, &[&floats(&[25.0])]),
    ] {
        let (faces, _) = load(&file(&triangle(AT_ORIGIN), &[chunk(0xa050, &[&form])], &[]));
        assert_eq!(faces.materials[0].opacity, 0.75);
    }
}

#[test]
fn maps_tile_and_cut_out_and_a_material_can_have_two_sides() {
    let map = [
        chunk(0xa300, &[b"ASH.TGA\0"]),
        chunk(0xa354, &[&floats(&[4.0])]),
        chunk(0xa356, &[&floats(&[2.0])]),
        chunk(0xa358, &[&floats(&[0.5])]),
        chunk(0xa351, &[&words(&[0x10])]),
    ];
    let properties = [
        chunk(0xa200, &[&map.concat()]),
        chunk(0xa210, &[&chunk(0xa300, &[b"half.tga\0"])]),
        chunk(0xa081, &[]),
        chunk(0xa220, &[&chunk(0xa300, &[b"sky.tga\0"])]),
    ];
    let (faces, warnings) = load(&file(&triangle(AT_ORIGIN), &properties, &[]));
    let look = &faces.materials[0];
    let transform = look.mapping.transform;
    assert_eq!((DVec2::ONE + transform.offset) * transform.scale, DVec2::new(4.5, 2.0));
    assert_eq!(look.maps.color.as_ref().unwrap().pixels(), [90, 60, 30, 128]);
    assert_eq!((look.alpha(), look.two_sided, look.repeat), (Alpha::Blended, true, false));
    assert_warns(&warnings, &["passed over: reflection maps"]);
}

#[test]
fn a_bad_face_or_vertex_or_a_cut_costs_only_itself() {
    let points = [0., 0., 0., 1., 0., 0., 0., 1., 0., f32::NAN, 0., 0.];
    let bad_index = file(&object(&points[..9], &[0, 1, 2, 0, 0, 1, 8, 0], AT_ORIGIN), &[], &[]);
    let bad_vertex = file(&object(&points, &[0, 1, 2, 0, 0, 1, 3, 0], AT_ORIGIN), &[], &[]);
    let whole = file(&triangle(AT_ORIGIN), &[], &[node("leg", ROOT, &[])]);
    for (bytes, word) in [
        (&bad_index[..], "vertex 8"),
        (&bad_vertex, "NaN"),
        (&whole[..whole.len() - 14], "cut off"),
    ] {
        let (faces, warnings) = load(bytes);
        assert_eq!(faces.triangles(), 1);
        assert_warns(&warnings, &[word]);
    }
}

proptest! {
    #[test]
    fn a_damaged_file_gives_finite_faces_or_a_reason(at: prop::sample::Index, byte: u8) {
        let nodes = [node("leg", ROOT, &[track(0xb021, &[1., 0., 0., 1.])]), node("leg", 0, &[track(0xb022, &[2.; 3])])];
        let mut bytes = file(&triangle(AT_ORIGIN), &[chunk(0xa050, &[&chunk(0x31, &[&floats(&[0.5])])])], &nodes);
        *at.get_mut(&mut bytes) = byte;
        match try_read(&[("a.3ds", &bytes)]) {
            (Some(faces), _) => prop_assert!(faces.corners.iter().all(|corner| corner.position.is_finite())),
            (None, faults) => prop_assert_eq!(faults.last().unwrap().code, Code::BadMesh),
        }
    }
}
