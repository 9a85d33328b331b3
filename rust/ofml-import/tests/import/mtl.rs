//! The material libraries of OBJ files.

use std::sync::Arc;

use glam::Vec3;
use ofml_scene::{Material, MaterialKind};

use crate::{assert_warns, pixel, read};

const FACE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3";

fn with_warnings(lines: &str) -> (Arc<Material>, Vec<String>) {
    let (faces, warnings) = read(&[
        ("a.obj", format!("mtllib looks.mtl\nusemtl m\n{FACE}").as_bytes()),
        ("looks.mtl", format!("newmtl m\n{lines}\nnewmtl unused\nKd x\nglitter 1").as_bytes()),
        ("dark ash.tga", &pixel([90, 60, 30])),
        ("normals.tga", &pixel([128, 128, 255])),
        ("heights.tga", &pixel([99; 3])),
    ]);
    (faces.materials[0].clone(), warnings)
}

#[track_caller]
fn material(lines: &str) -> Arc<Material> {
    let (material, warnings) = with_warnings(lines);
    assert_eq!(warnings, [""; 0], "{lines}");
    material
}

#[test]
fn d_wins_over_tr_and_tr_hides_nothing() {
    for (lines, opacity) in [
        ("Tr 0.25", 0.75),
        ("d 0.25\nTr 0.5", 0.25),
        ("Tr 0.5\nd 1", 1.0),
        ("Tr 1", 1.0),
        ("d -halo 0.5\nTf 0.5 0.5 0.5", 0.5),
        ("d 7", 1.0),
    ] {
        assert_eq!(material(lines).opacity, opacity, "{lines}");
    }
}

#[test]
fn illum_decides_about_highlights_reflections_and_glass() {
    let with = |illum: &str| material(&format!("{illum}\nKd 0.2\nKs 1 1 1\nNs 1000\nNi 1.5"));
    let found = ["illum 1", "illum 2", "illum 3", "illum 4"].map(with);
    assert_eq!(found.each_ref().map(|look| look.metallic), [0.0, 0.0, 1.0, 0.0]);
    assert_eq!(
        found.each_ref().map(|look| (look.roughness * 100.0).round()),
        [70.0, 15.0, 0.0, 15.0]
    );
    assert_eq!(found[3].kind, MaterialKind::Common);
    let glass = with("illum 7\nd 0.2");
    assert_eq!((glass.kind, glass.refraction), (MaterialKind::Glass, 1.5));
}

#[test]
fn ke_gives_light_unless_it_is_black() {
    let lamp = material("Ke 1 0.5 0");
    assert_eq!((lamp.emission, lamp.emission_strength), (Vec3::new(1.0, 0.5, 0.0), 1.0));
    assert_eq!(material("Kd 1 1 1\nKe 0 0 0").emission, Vec3::ZERO);
}

#[test]
fn an_image_can_be_clamped_and_quoted() {
    for (lines, repeats) in [
        ("map_Kd \"dark ash.tga\"", true),
        ("map_Kd -clamp on 'dark ash.tga'", false),
        ("map_Kd -clamp off \"C:\\My Maps\\dark ash.tga\"", true),
    ] {
        let look = material(lines);
        assert_eq!((look.maps.color.is_some(), look.repeat), (true, repeats), "{lines}");
    }
}

#[test]
fn libraries_and_materials_can_be_quoted() {
    for names in
        ["\"one two.mtl\" \"three.mtl\"", "three.mtl \"one two.mtl\"", "\"D:\\old\\one two.mtl\""]
    {
        let (faces, warnings) = read(&[
            ("a.obj", format!("usemtl \"deep red\"\n{FACE}\nmtllib {names}").as_bytes()),
            ("one two.mtl", b"newmtl deep red\nKd 1 0 0"),
            ("three.mtl", b"newmtl other"),
        ]);
        assert_eq!((faces.materials[0].color, warnings), (Vec3::X, vec![]), "{names}");
    }
}

#[test]
fn a_bump_map_is_read_if_it_holds_normals() {
    for lines in ["map_Bump -bm 1.0 normals.tga", "bump normals.tga", "norm normals.tga"] {
        assert!(material(lines).maps.normal.is_some(), "{lines}");
    }
    let scaled = material("map_Kd dark ash.tga\nnorm -s 4 4 1 normals.tga");
    assert_eq!(scaled.mapping.normal_transform.unwrap().scale.x, 4.0);
    let (look, warnings) = with_warnings("bump heights.tga");
    assert!(look.maps.normal.is_none());
    assert_warns(&warnings, &["looks.mtl:2", "heights"]);
}

#[test]
fn what_is_wrong_or_not_read_is_named() {
    let (look, warnings) = with_warnings("Kd 0 1 0\nNs much");
    assert_eq!(look.color, Vec3::Y);
    assert_warns(&warnings, &["looks.mtl:3", "`much`"]);
    let (_, warnings) =
        with_warnings("Ka 1 1 1\nmap_Ks x.png\nTf 1 0 0\nmap_Kd -mm 0 2 dark ash.tga");
    assert_warns(&warnings, &["`map_Ks`", "`Tf`", "`-mm`"]);
}
