//! Materials, with the Khronos extensions for what the core model lacks.

use std::io;

use glam::Vec3;
use ofml_scene::color::linear;
use ofml_scene::{Alpha, Material, MaterialKind};
use serde_json::{Value, json};

use super::document::Document;
use super::textures::texture_info;
use crate::images::Image;

/// `first_set` is the index of the first of the sets of texture coordinates that it reads.
pub(crate) fn add_material(
    document: &mut Document,
    material: &Material,
    first_set: usize,
) -> io::Result<usize> {
    document.add_once("materials", format!("{first_set} {}", material.id), |document| {
        let mut entry = core(document, material, first_set)?;
        add_extensions(document, &mut entry, material, first_set)?;
        if !material.sound_absorption.is_empty() {
            entry["extras"] = json!({"ofml_sound_absorption": material.sound_absorption});
        }
        Ok(entry)
    })
}

/// Glass lets light through and still reflects, which blending would fade too.
fn transmission(material: &Material) -> f32 {
    if material.kind == MaterialKind::Glass { 1.0 - material.opacity } else { 0.0 }
}

fn core(document: &mut Document, material: &Material, first_set: usize) -> io::Result<Value> {
    let maps = &material.maps;
    let (opacity, alpha) = if transmission(material) > 0.0 {
        (1.0, maps.color.as_ref().map_or(Alpha::Opaque, |map| map.alpha))
    } else {
        (material.opacity, material.alpha())
    };
    let mut pbr = json!({
        "baseColorFactor": linear(material.color).extend(opacity).to_array(),
        "metallicFactor": material.metallic,
        "roughnessFactor": material.roughness,
    });
    if let Some(map) = &maps.color {
        pbr["baseColorTexture"] = texture_info(document, Image::Plain(map), material, first_set)?;
    }
    if maps.roughness.is_some() || maps.metallic.is_some() {
        let image = Image::Packed([maps.roughness.as_deref(), maps.metallic.as_deref()]);
        pbr["metallicRoughnessTexture"] = texture_info(document, image, material, first_set)?;
    }
    let mut entry = json!({"name": material.name, "pbrMetallicRoughness": pbr});
    match alpha {
        Alpha::Opaque => {}
        Alpha::CutOut => entry["alphaMode"] = "MASK".into(),
        Alpha::Blended => entry["alphaMode"] = "BLEND".into(),
    }
    if material.two_sided {
        entry["doubleSided"] = true.into();
    }
    if let Some(map) = &maps.normal {
        let set = usize::from(material.mapping.normal_transform.is_some());
        entry["normalTexture"] =
            texture_info(document, Image::Plain(map), material, first_set + set)?;
    }
    if material.emission != Vec3::ZERO {
        let factor = linear(material.emission) * material.emission_strength.min(1.0);
        entry["emissiveFactor"] = json!(factor.to_array());
    }
    if let Some(map) = &maps.emission {
        entry["emissiveTexture"] = texture_info(document, Image::Plain(map), material, first_set)?;
    }
    Ok(entry)
}

fn add_extensions(
    document: &mut Document,
    entry: &mut Value,
    material: &Material,
    first_set: usize,
) -> io::Result<()> {
    if material.emission != Vec3::ZERO && material.emission_strength > 1.0 {
        let content = json!({"emissiveStrength": material.emission_strength});
        document.extend(entry, "KHR_materials_emissive_strength", content);
    }
    if transmission(material) > 0.0 {
        let content = json!({"transmissionFactor": transmission(material)});
        document.extend(entry, "KHR_materials_transmission", content);
    }
    if material.kind == MaterialKind::Glass && material.refraction > 1.0 {
        document.extend(entry, "KHR_materials_ior", json!({"ior": material.refraction}));
    }
    if material.sheen > 0.0 {
        let content = json!({
            "sheenColorFactor": (linear(material.sheen_color) * material.sheen).to_array(),
            "sheenRoughnessFactor": material.sheen_roughness,
        });
        document.extend(entry, "KHR_materials_sheen", content);
    }
    if material.clearcoat > 0.0 {
        let mut content = json!({
            "clearcoatFactor": material.clearcoat,
            "clearcoatRoughnessFactor": material.clearcoat_roughness,
        });
        if let Some(map) = &material.maps.clearcoat_normal {
            let mapping = &material.mapping;
            let own_set = 1 + usize::from(mapping.normal_transform.is_some());
            let set = if mapping.clearcoat_transform.is_some() { own_set } else { 0 };
            content["clearcoatNormalTexture"] =
                texture_info(document, Image::Plain(map), material, first_set + set)?;
        }
        document.extend(entry, "KHR_materials_clearcoat", content);
    }
    Ok(())
}
