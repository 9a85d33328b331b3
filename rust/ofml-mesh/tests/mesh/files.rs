use std::sync::Arc;

use glam::{DAffine3, DVec3, Vec2, Vec3};
use ofml_mesh::{Geometry, Meshed, Resolution, UpAxis};
use ofml_package::Memory;
use ofml_scene::{Code, ImportedBy, PackageName, Severity, Shape};
use proptest::prelude::*;

use crate::{assert_solid, mesher};

/// A corner cut off a box of 1 × 2 × 3, which lies at (10, 20, 30). Its volume is 1.
const CORNERS: [[f32; 3]; 4] = [[10., 20., 30.], [11., 20., 30.], [10., 22., 30.], [10., 20., 33.]];
const FACES: [[u16; 3]; 4] = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];

const GEO: &str =
    "4 4 6\n10 20 30\n11 20 30\n10 22 30\n10 20 33\n3 2 3 1\n3 4 2 1\n3 3 4 1\n3 4 3 2\n";
const OFF: &str =
    "OFF\n4 4 6\n10 20 30\n11 20 30\n10 22 30\n10 20 33\n3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n";
const OBJ: &str =
    "v 10 20 30\nv 11 20 30\nv 10 22 30\nv 10 20 33\nf 1 3 2\nf 1 2 \\\n4\nf -4 -1 -2\nf 2 3 4\n";

fn chunk(id: u16, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&id.to_le_bytes()[..], &(body.len() as u32 + 6).to_le_bytes(), &body].concat()
}

fn three_ds(smoothing: [u32; 4]) -> Vec<u8> {
    let points: Vec<u8> = CORNERS.as_flattened().iter().flat_map(|x| x.to_le_bytes()).collect();
    let faces: Vec<u8> =
        FACES.iter().flat_map(|&[a, b, c]| [a, b, c, 0]).flat_map(u16::to_le_bytes).collect();
    let groups = chunk(0x4150, &[smoothing.map(u32::to_le_bytes).as_flattened()]);
    let faces =
        chunk(0x4120, &[&[4, 0], &faces, &chunk(0x4130, &[b"red\0", &[1, 0, 3, 0]]), &groups]);
    let object = chunk(
        0x4000,
        &[b"corner\0", &chunk(0x4100, &[&chunk(0x4110, &[&[4, 0], &points]), &faces])],
    );
    let red = chunk(
        0xafff,
        &[&chunk(0xa000, &[b"red\0"]), &chunk(0xa020, &[&chunk(0x0011, &[&[255, 0, 0]])])],
    );
    chunk(0x4d4d, &[&chunk(0x3d3d, &[&object, &red])])
}

fn import(files: &[(&str, &[u8])], scale: DVec3, up: UpAxis) -> Arc<Meshed> {
    let files = files.iter().fold(Memory::default(), |all, (name, bytes)| all.with(name, bytes));
    let shape = Shape::Import {
        name: PackageName::new("acme", "desks").qualify("Corner"),
        scale,
        by: ImportedBy::Table,
    };
    mesher(files, up).mesh(&Arc::new(shape), Resolution::DEFAULT)
}

#[track_caller]
fn load(files: &[(&str, &[u8])]) -> Arc<Geometry> {
    let meshed = import(files, DVec3::ONE, UpAxis::Y);
    assert_eq!(&meshed.diagnostics[..], []);
    meshed.geometry.clone().unwrap()
}

fn extent(geometry: &Geometry) -> [[f64; 3]; 2] {
    let bounds = geometry.bounds(DAffine3::IDENTITY).unwrap();
    [bounds.min.to_array(), bounds.max.to_array()]
}

#[test]
fn text_formats_keep_their_origin() {
    for (name, text) in
        [("corner.geo", GEO), ("CORNER.OFF", OFF), ("corner.geo", OFF), ("corner.obj", OBJ)]
    {
        let geometry = load(&[(name, text.as_bytes())]);
        assert_solid(&geometry.joined(), 1.0, 1e-9);
        assert_eq!(extent(&geometry), [[10.0, 20.0, 30.0], [11.0, 22.0, 33.0]], "{name}");
    }
}

#[test]
fn a_3ds_file_is_turned_then_moved_to_the_origin_then_scaled() {
    let file = three_ds([0; 4]);
    for (up, max) in [(UpAxis::Z, [0.0, 3.0, 2.0]), (UpAxis::Y, [0.0, 2.0, 3.0])] {
        let geometry = import(&[("corner.3ds", &file)], DVec3::new(-2.0, 1.0, 1.0), up)
            .geometry
            .clone()
            .unwrap();
        assert_eq!(extent(&geometry), [[-2.0, 0.0, 0.0], max]);
        // Mirrored, it still faces outwards.
        assert_solid(&geometry.joined(), 2.0, 1e-9);
    }
}

#[test]
fn smoothing_groups_decide_which_edges_are_sharp() {
    let is_diagonal =
        |normal: &Vec3| normal.distance(Vec3::new(0.0, -1.0, -1.0).normalize()) < 1e-6;
    let obj = |second| {
        OBJ.replace("f 1 3 2\n", &format!("s 1\nf 1 3 2\ns {second}\n"))
            .replace("f -4", "s off\nf -4")
    };
    for (name, file, blended) in [
        ("corner.3ds", three_ds([0b01, 0b11, 0b100, 0]), true),
        ("corner.3ds", three_ds([0b01, 0b10, 0b100, 0]), false),
        ("corner.obj", obj(1).into_bytes(), true),
        ("corner.obj", obj(3).into_bytes(), false),
    ] {
        assert_eq!(
            load(&[(name, &file)]).joined().normals.iter().any(is_diagonal),
            blended,
            "{name}"
        );
    }
}

#[test]
fn files_bring_their_materials() {
    let colors = |geometry: Arc<Geometry>| -> Vec<_> {
        geometry
            .pieces
            .iter()
            .map(|p| (p.mesh.triangles.len(), p.material.as_ref().map(|m| m.color)))
            .collect()
    };
    let obj = format!(
        "mtllib sub/my looks.mtl\nvt 0.25 0.75\n{}",
        OBJ.replace("f 2 3 4", "usemtl red\nf 2/1 3/1 4/1")
    );
    let with_library = load(&[
        ("corner.obj", obj.as_bytes()),
        ("sub/my looks.mtl", b"newmtl red\nKd 1 0 0\nd 0.5"),
    ]);
    assert_eq!(with_library.pieces[1].mesh.uvs, [Vec2::new(0.25, 0.75); 3]);
    assert_eq!(with_library.pieces[1].material.as_ref().unwrap().opacity, 0.5);
    for geometry in [with_library, load(&[("corner.3ds", &three_ds([0; 4]))])] {
        assert_eq!(colors(geometry), [(3, None), (1, Some(Vec3::X))]);
    }
}

#[test]
fn names_may_hold_hashes_and_dashes() {
    const PIXEL: &[u8] = b"\0\0\x02\0\0\0\0\0\0\0\0\0\x01\0\x01\0\x18\0\x03\x02\x01";
    let faces = OBJ.replace("f 2 3 4", "usemtl Material #26 # the last\nf 2 3 4");
    let obj = format!("mtllib Scene #1.mtl #looks\nusemtl Material #25\n{faces}");
    let library = "newmtl Material #25\nKd 1 0 0 #red\n\
        newmtl Material #26\nmap_Kd -clamp on -s 2 3 1 4 Oak - Copy #2.tga";
    let geometry = load(&[
        ("corner.obj", obj.as_bytes()),
        ("Scene #1.mtl", library.as_bytes()),
        ("4 Oak - Copy #2.tga", PIXEL),
    ]);
    let [red, oak] = [0, 1].map(|at| geometry.pieces[at].material.clone().unwrap());
    assert_eq!((red.color, oak.mapping.transform.scale.to_array()), (Vec3::X, [2.0, 3.0]));
    assert_eq!(oak.maps.color.as_ref().unwrap().pixels(), [1, 2, 3, 255]);
}

#[test]
fn a_library_is_read_once_however_often_it_is_named() {
    // Read again, the first library would win over the second.
    let obj = format!("mtllib a.mtl b.mtl\n{}usemtl m\n{OBJ}", "mtllib A.mtl\n".repeat(1000));
    let geometry = load(&[
        ("corner.obj", obj.as_bytes()),
        ("a.mtl", b"newmtl m\nKd 1 0 0"),
        ("b.mtl", b"newmtl m\nKd 0 1 0"),
    ]);
    assert_eq!(geometry.pieces[0].material.as_ref().unwrap().color, Vec3::Y);
}

#[test]
fn materials_and_their_libraries_are_limited() {
    for (keyword, most) in [("usemtl", 10_000), ("mtllib", 100)] {
        let is_refused = |count| {
            let lines: String = (0..count).map(|own| format!("{keyword} m{own}\n")).collect();
            let meshed = import(&[("corner.obj", (lines + OBJ).as_bytes())], DVec3::ONE, UpAxis::Y);
            meshed.geometry.is_none() && meshed.diagnostics.last().unwrap().code == Code::Limit
        };
        assert_eq!([most, most + 1].map(is_refused), [false, true], "{keyword}");
    }
}

#[test]
fn a_geo_file_takes_normals_and_colours_from_beside_it() {
    let normals = b"4\n0 0 2\n0 0 2\n0 0 2\n0 0 2";
    let mesh = load(&[
        ("corner.geo", GEO.as_bytes()),
        ("corner.vnm", normals),
        ("corner.ipc", b"2 4\n1 0 0\n0 1 0\n1\n1\n1\n2"),
    ])
    .joined();
    assert!(mesh.normals.iter().all(|normal| *normal == Vec3::Z));
    let colors: Vec<_> =
        mesh.triangles.iter().map(|triangle| mesh.colors[triangle[0] as usize]).collect();
    assert_eq!(colors, [Vec3::X, Vec3::X, Vec3::X, Vec3::Y]);

    let short = import(
        &[("corner.geo", GEO.as_bytes()), ("corner.vnm", b"1\n0 0 1")],
        DVec3::ONE,
        UpAxis::Y,
    );
    assert!(short.geometry.is_some() && short.diagnostics[0].message.contains("needs 4"));
}

#[test]
fn the_coarse_variant_is_scaled_with_the_full_one() {
    let files =
        [("corner.geo", GEO.as_bytes()), ("_corner.obj", b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3")];
    let geometry = import(&files, DVec3::splat(2.0), UpAxis::Y).geometry.clone().unwrap();
    assert_eq!(geometry.coarse[0].mesh.positions[1], DVec3::X * 2.0);
}

#[test]
fn a_file_with_nothing_to_show_gives_its_line_and_reason() {
    for (name, text, line, reason) in [
        ("corner.geo", GEO.replace("4 4 6", "four 4 6"), Some(1), "not a whole number"),
        ("corner.off", OFF.replace("4 4 6", "9999999999 4 6"), None, "ends before its last vertex"),
        ("corner.off", OFF.replace("OFF", "4OFF"), Some(1), "4D"),
        ("corner.obj", "v 1 1 1\nf 1 1 1".into(), None, "no faces"),
        ("corner.obj", "# nothing".into(), None, "no faces"),
        ("corner.3ds", OBJ.into(), None, "not a 3DS file"),
    ] {
        let meshed = import(&[(name, text.as_bytes())], DVec3::ONE, UpAxis::Y);
        let fault = &meshed.diagnostics[0];
        assert!(meshed.geometry.is_none() && fault.message.contains(reason), "{fault}");
        assert_eq!((fault.severity, fault.location.line), (Severity::Error, line), "{fault}");
    }
}

#[test]
fn a_geometry_that_is_only_a_drawing_says_so() {
    let warning = &import(&[("corner.dwg", b"AC1027")], DVec3::ONE, UpAxis::Y).diagnostics[0];
    assert_eq!((warning.severity, warning.code), (Severity::Warning, Code::MissingGeometry));
    assert!(warning.message.contains("DWG"));
}

#[test]
fn a_solid_that_is_inside_out_is_reported() {
    let mirrored =
        import(&[("corner.off", OFF.replace("11 20", "9 20").as_bytes())], DVec3::ONE, UpAxis::Y);
    assert_eq!(mirrored.diagnostics[0].code, Code::InsideOut);
    assert!((mirrored.geometry.as_ref().unwrap().measure().volume + 1.0).abs() < 1e-9);
}

proptest! {
    #[test]
    fn a_damaged_file_never_breaks_its_reader(format in 0..4usize, at: prop::sample::Index, byte: u8, cut: bool) {
        let (name, mut bytes) = [("corner.geo", GEO.into()), ("corner.off", OFF.into()), ("corner.obj", OBJ.into()), ("corner.3ds", three_ds([1; 4]))][format].clone();
        *at.get_mut(&mut bytes) = byte;
        bytes.truncate(if cut { at.index(bytes.len()) } else { usize::MAX });
        let meshed = import(&[(name, &bytes)], DVec3::ONE, UpAxis::Z);
        prop_assert!(meshed.diagnostics.iter().all(|found| found.code != Code::Internal));
        prop_assert!(meshed.geometry.is_some() || meshed.diagnostics.has_errors());
    }
}
