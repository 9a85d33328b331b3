//! Tests of material definitions and textures.

use std::io::Cursor;
use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3};
use image::{DynamicImage, GrayAlphaImage, GrayImage, ImageFormat, RgbImage, RgbaImage};
use ofml_material::{Materials, Resolved};
use ofml_package::{Library, Memory};
use ofml_scene::{
    Alpha, Axis, Code, Material, MaterialKind, MaterialRef, PackageName, Projection, Severity,
};
use proptest::prelude::*;

/// 4×2 pixels: black on the left, grey on the right.
fn picture(format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let image = RgbImage::from_fn(4, 2, |x, _| [if x < 2 { 0 } else { 200 }; 3].into());
    image.write_to(&mut file, format).unwrap();
    file.into_inner()
}

fn png(image: impl Into<DynamicImage>) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.into().write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

/// One uncompressed pixel in SGI's format.
fn sgi_picture() -> Vec<u8> {
    let mut file = vec![0x01, 0xda, 0, 1, 0, 3, 0, 1, 0, 1, 0, 3, 0, 0, 0, 0, 0, 0, 0, 255];
    file.resize(512, 0);
    [file, vec![10, 20, 30]].concat()
}

fn resolve(text: &str) -> Arc<Resolved> {
    let files = Memory::default()
        .with(
            "acme/basics/1/ashnature.mat",
            "mat Ash Nature\n# wood\ndif 0.8 0.6 0.4\ntex image png grain\nscale 2 3 0",
        )
        .with("acme/basics/1/Grain.PNG", picture(ImageFormat::Png))
        .with("acme/desks/1/wrong.mat", "dif 1 0 0\ntra 1,000\nglitter 1\nroughness 2")
        .with("acme/desks/1/Light Oak.mat", "TEX Image PNG leaf # grain\nBUMPS png leaf #2")
        .with("acme/desks/1/leaf.png", png(RgbaImage::from_pixel(1, 1, [0, 40, 0, 128].into())))
        .with("acme/desks/1/grey.png", png(GrayImage::from_pixel(1, 1, [77].into())))
        .with("acme/desks/1/haze.png", png(GrayAlphaImage::from_pixel(1, 1, [77, 99].into())))
        .with("acme/desks/1/a.jpg", picture(ImageFormat::Jpeg))
        .with("acme/desks/1/b.tga", picture(ImageFormat::Tga))
        .with("acme/desks/1/c.bmp", picture(ImageFormat::Bmp))
        .with("acme/desks/1/e.webp", picture(ImageFormat::WebP))
        .with(
            "acme/desks/1/holes.png",
            png(RgbaImage::from_fn(2, 1, |x, _| [255 * x as u8; 4].into())),
        )
        .with(
            "acme/desks/1/panel.mat",
            "mirror 0\nrauto\nauto\nSNDABSORB 2\n250 0.25 # low\n\n1000 1\ndif 0 0 1",
        )
        .with("acme/desks/1/d.rgb", sgi_picture())
        .with("acme/desks/1/cut.png", &picture(ImageFormat::Png)[..40]);
    let materials = Materials::new(Arc::new(Library::open(Arc::new(files), "").unwrap()));
    materials.get(&MaterialRef { package: PackageName::new("acme", "desks"), text: text.into() })
}

#[track_caller]
fn material(text: &str) -> Arc<Material> {
    let resolved = resolve(text);
    assert_eq!(&resolved.diagnostics[..], []);
    resolved.material.clone()
}

#[test]
fn a_file_is_found_by_the_materials_name() {
    let ash = material("::acme::basics::Ash Nature");
    assert_eq!(ash.name, "::acme::basics::Ash Nature");
    assert_eq!(ash.mapping.transform.scale, DVec2::new(2.0, 3.0));
    // The map replaces the colour.
    assert_eq!((ash.color, ash.maps.color.as_ref().unwrap().width), (Vec3::ONE, 4));
}

#[test]
fn modifiers_override_and_only_the_look_tells_materials_apart() {
    let plain = material("::acme::basics::AshNature");
    let turned = material("::acme::basics::AshNature, auto yyz yz, rotate 0 0 90");
    assert_eq!(turned.mapping.projection, Projection::Box([Axis::Y, Axis::Y, Axis::Z]));
    assert_eq!(turned.mapping.transform.rotation, 90f64.to_radians());
    assert_eq!(turned.mapping.transform.scale, plain.mapping.transform.scale);
    let clear = material("::acme::basics::AshNature; tra 0.25");
    assert_eq!((clear.opacity, &clear.name), (0.75, &plain.name));
    assert!(turned.id == plain.id && clear.id != plain.id);
}

#[test]
fn an_inline_definition_takes_the_old_keys() {
    let red = material("$ amb 1.0 0.0 0.0; dif 1.0 0.0 0.0; ref 1.5; interp 0; once 0; prj 0 2 0");
    assert_eq!(
        (red.color, red.refraction, red.interpolate, red.repeat),
        (Vec3::X, 1.5, false, false)
    );
    assert_eq!(red.mapping.projection, Projection::Plane(DVec3::Y));
}

#[test]
fn the_physically_based_keys_are_kept() {
    let velvet = material(
        "$ roughness 0.25; metallic 0.5; clearcoat 1; clearcoat_roughness 0.125; sheen 0.75; \
         sheen_color 0 1 0; sheen_roughness 0.375; sndabsorb 2 125 0.5 250 1.25",
    );
    let numbers = [velvet.roughness, velvet.metallic, velvet.clearcoat, velvet.clearcoat_roughness];
    assert_eq!(numbers, [0.25, 0.5, 1.0, 0.125]);
    assert_eq!((velvet.sheen, velvet.sheen_color, velvet.sheen_roughness), (0.75, Vec3::Y, 0.375));
    assert_eq!(velvet.sound_absorption, [(125, 0.5), (250, 1.25)]);
    let lamp = material("$ emission 1 1 0; luminance 500");
    assert_eq!((lamp.kind, lamp.emission_strength), (MaterialKind::Illuminant, 2.0));
}

#[test]
fn only_what_reflects_or_says_so_is_metal() {
    for (text, metallic) in [
        ("$ dif 0.05 0.05 0.05; spe 1 1 1; shi 128; reflection 0.7", 1.0),
        ("$ spe 0.3 0.3 0.3; reflection 1", 1.0),
        ("$ spe 0.3 0.3 0.3; reflection 0.9", 0.0),
        ("$ dif 0.7 0 0; spe 1 1 1; shi 90", 0.0),
        ("$ spe 1 1 1; reflection 1; tra 0.5", 0.0),
        ("$ spe 1 1 1; reflection 1; tex image png leaf", 0.0),
        ("$ spe 1 1 1; reflection 1; roughness 0.2", 0.0),
        ("$ type Metal_Polished", 1.0),
        ("$ type glass_translucent; spe 1 1 1; reflection 1", 0.0),
        ("$ type illuminant; spe 1 1 1; reflection 1", 0.0),
    ] {
        assert_eq!(material(text).metallic, metallic, "{text}");
    }
}

#[test]
fn the_roughness_comes_from_the_highlight_unless_a_newer_key_is_given() {
    for (text, roughness) in [
        ("$ dif 1 1 1", 0.7),
        ("$ spe 1 1 1; reflection 1; shi 0", 0.7),
        ("$ spe 1 1 1; reflection 1; shi 200", 0.0),
        ("$ spe 1 1 1; reflection 1; shi 1", 0.75 * 0.75 * 0.7),
        ("$ spe 1 1 1; shi 128", 0.15),
        ("$ spe 0.5 0.5 0.5; shi 128", 0.15 + 0.55 / 256.0),
        ("$ metallic 1", 0.0),
    ] {
        assert!((material(text).roughness - roughness).abs() < 1e-6, "{text}");
    }
}

#[test]
fn a_dark_grey_metal_of_the_older_model_is_brightened() {
    // 0.8808 in sRGB is 0.75 in linear light.
    assert!(material("$ type metal; dif 0 0 0").color.abs_diff_eq(Vec3::splat(0.8808), 1e-4));
    for (text, color) in [
        ("$ type metal; dif 0.5 0.25 0", Vec3::new(0.5, 0.25, 0.0)),
        ("$ type metal; dif 0.95 0.95 0.95", Vec3::splat(0.95)),
        ("$ metallic 1; dif 0.25 0.25 0.25", Vec3::splat(0.25)),
    ] {
        assert_eq!(material(text).color, color, "{text}");
    }
}

#[test]
fn a_type_limits_the_parameters() {
    let all = "emission 0 1 0; luminance 100; metallic 1; clearcoat 1; sheen 1; refraction 1.5";
    for (kind, expected) in [
        ("common", [0.0, 1.0, 1.0, 1.0, 1.0]),
        ("glass", [0.0, 0.0, 0.0, 0.0, 1.5]),
        ("illuminant", [1.0, 0.0, 0.0, 0.0, 1.0]),
    ] {
        let made = material(&format!("$ type {kind}; {all}"));
        let found = [made.emission.y, made.metallic, made.clearcoat, made.sheen, made.refraction];
        assert_eq!(found, expected, "{kind}");
    }
    for dark in [
        "$ emission 1 1 1; luminance 0",
        "$ type common; emission 1 0 0",
        "$ type illuminant; emission image bmp c; luminance 0",
    ] {
        let made = material(dark);
        assert_eq!((made.emission, made.maps.emission.is_some()), (Vec3::ZERO, false), "{dark}");
    }
}

#[test]
fn what_other_tools_write_is_read() {
    let panel = material("panel");
    assert_eq!(
        (&panel.sound_absorption[..], panel.color),
        (&[(250, 0.25), (1000, 1.0)][..], Vec3::Z)
    );
    assert_eq!(material("$ sndabsorb 1; 500 0.5").sound_absorption, [(500, 0.5)]);
    let unknown = resolve("$ type velvet; dif 0 1 0");
    assert_eq!(
        (unknown.diagnostics[0].severity, unknown.material.color),
        (Severity::Warning, Vec3::Y)
    );
}

#[test]
fn alpha_of_only_none_and_all_is_a_cut_out() {
    for (text, alpha) in [
        ("$ tex image png holes; tra 0.5", Alpha::CutOut),
        ("$ tex image png leaf", Alpha::Blended),
        ("$ tex image bmp c; tra 0.5", Alpha::Blended),
        ("$ tex image bmp c", Alpha::Opaque),
    ] {
        assert_eq!(material(text).alpha(), alpha, "{text}");
    }
}

#[test]
fn a_normal_maps_transform_falls_back_to_the_others_key_by_key() {
    let mapping = material("$ bumps bmp c; nscale 4 4 0; offset 0.5 0 0").mapping.clone();
    let own = mapping.normal_transform.unwrap();
    assert_eq!((own.scale.x, own.offset.x, mapping.transform.scale.x), (4.0, 0.5, 1.0));
    assert_eq!(material("$ bumps bmp c; scale 4 4 0").mapping.normal_transform, None);
}

#[test]
fn every_image_format_is_read() {
    for (image, width) in [
        ("jpg a", 4),
        ("tga b", 4),
        ("bmp c", 4),
        ("rgb d", 1),
        ("png c", 4),
        ("webp e", 4),
        ("png e", 4),
    ] {
        let texture = material(&format!("$ tex image {image}")).maps.color.clone().unwrap();
        assert_eq!(texture.width, width, "{image}");
    }
    assert_eq!(
        material("$ tex image rgb d").maps.color.as_ref().unwrap().pixels(),
        [10, 20, 30, 255]
    );
}

#[test]
fn grey_fills_all_three_channels() {
    for (name, alpha) in [("grey", 255), ("haze", 99)] {
        let texture = material(&format!("$ tex image png {name}")).maps.color.clone().unwrap();
        assert_eq!(
            (texture.pixels(), texture.alpha != Alpha::Opaque),
            (vec![77, 77, 77, alpha], alpha < 255)
        );
    }
}

#[test]
fn mipmaps_average_down_to_one_pixel() {
    let texture = material("$ tex image bmp c").maps.color.clone().unwrap();
    let reds: Vec<_> = texture.levels().iter().step_by(4).copied().collect();
    assert_eq!(reds, [0, 0, 200, 200, 0, 0, 200, 200, 0, 200, 100]);
}

#[test]
fn an_opacity_map_becomes_the_alpha_channel() {
    let mesh = material("$ dif 1 0 0; tra 0.5; opacity image bmp c");
    assert_eq!((mesh.color, mesh.opacity, mesh.is_transparent()), (Vec3::X, 1.0, true));
    assert_eq!(
        mesh.maps.color.as_ref().unwrap().pixels()[4..12],
        [255, 255, 255, 0, 255, 255, 255, 200]
    );
}

#[test]
fn an_opacity_map_with_an_alpha_channel_gives_that() {
    let leaf = material("$ tex image png leaf; opacity image png leaf");
    assert_eq!(leaf.maps.color.as_ref().unwrap().pixels(), [0, 40, 0, 128]);
}

#[test]
fn a_file_may_have_spaces_in_its_name_and_comments_after_images() {
    let oak = material("Light Oak");
    assert!(oak.maps.color.is_some() && oak.maps.normal.is_some());
}

#[test]
fn one_file_is_one_texture_under_any_name() {
    let maps = &material("$ tex image png leaf; bumps any LEAF.png").maps;
    let [color, normal] = [&maps.color, &maps.normal].map(|map| map.as_ref().unwrap());
    assert!(color == normal && Arc::ptr_eq(&color.levels(), &normal.levels()));
    let missing = resolve("$ tex image any gone");
    assert!(missing.diagnostics[0].message.ends_with("no file `gone`"), "{missing:?}");
}

#[test]
fn a_wrong_line_costs_that_parameter() {
    let wrong = resolve("wrong");
    let found: Vec<_> =
        wrong.diagnostics.iter().map(|d| (d.location.line.unwrap(), d.code)).collect();
    assert_eq!(found, [(2, Code::BadMaterial), (3, Code::Unsupported), (4, Code::BadMaterial)]);
    assert!(wrong.diagnostics[0].message.contains("decimal comma"));
    assert_eq!((wrong.material.color, wrong.material.opacity), (Vec3::X, 1.0));
}

#[test]
fn what_is_missing_is_a_warning_and_what_is_damaged_an_error() {
    for (text, code, severity) in [
        ("gone", Code::MissingMaterial, Severity::Warning),
        ("::no::where::oak", Code::MissingMaterial, Severity::Warning),
        ("$ dif 0.7 0.7 0.7; tex image png gone", Code::MissingTexture, Severity::Warning),
        ("$ dif 0.7 0.7 0.7; tex image png cut", Code::BadTexture, Severity::Error),
    ] {
        let resolved = resolve(text);
        assert_eq!(
            (resolved.diagnostics[0].code, resolved.diagnostics[0].severity),
            (code, severity)
        );
        assert_eq!(resolved.material.color, Vec3::splat(0.7));
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(128))]

    #[test]
    fn any_parameters_give_values_in_range(
        text in "((dif|spe|tra|shi|reflection|auto|quad|cone|sndabsorb|tex image|bumps)( (0|1|-1|0.5|1e99|nan|x|ü)){0,4};){0,4}",
    ) {
        let material = resolve(&format!("${text}")).material.clone();
        for value in [material.roughness, material.metallic, material.opacity, material.color.x] {
            prop_assert!((0.0..=1.0).contains(&value));
        }
    }
}
