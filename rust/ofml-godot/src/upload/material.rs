//! OFML materials as `StandardMaterial3D`.

use std::sync::Arc;

use glam::Vec3;
use godot::classes::base_material_3d::{
    BlendMode, CullMode, DetailUv, EmissionOperator, Feature, Flags, TextureChannel, TextureFilter,
    TextureParam, Transparency,
};
use godot::classes::{self, StandardMaterial3D, Texture2D};
use godot::prelude::*;
use ofml_cache::WeakMap;
use ofml_scene::{Alpha, Material, MaterialKind};

use super::Stock;
use super::texture::Map;
use crate::convert::color;
use crate::weak_object::WeakObject;

/// Rim light is the nearest thing to sheen, and much stronger.
const RIM_PER_SHEEN: f32 = 0.2;

/// What is transparent and no rougher than this is glass, also in data that names no type.
const ROUGHEST_GLASS: f32 = 0.3;

/// Godot's `metallic_specular` for the 8% of the light that the two faces of a pane reflect.
const PANE_SPECULAR: f32 = 0.7;

/// Makes each material once, and forgets it when no mesh uses it any more.
#[derive(Default)]
pub(super) struct MaterialStore(WeakMap<Arc<str>, WeakObject>);

impl MaterialStore {
    pub fn has(&self, source: &Material) -> bool {
        self.0.contains(&source.id)
    }

    /// Its textures must be in the stock.
    pub fn get(&mut self, source: &Material, stock: &Stock) -> Gd<classes::Material> {
        if let Some(known) = self.0.get(&source.id) {
            return known.cast();
        }
        let mut material = plain(source);
        add_maps(&mut material, source, stock);
        self.0.insert(source.id.clone(), WeakObject(material.instance_id()));
        material.upcast()
    }
}

fn add_maps(material: &mut Gd<StandardMaterial3D>, source: &Material, stock: &Stock) {
    let maps = &source.maps;
    // The normal map shares the first set of coordinates with the others. With a transform of
    // its own it becomes the detail layer, which can read the second.
    let is_detail = source.mapping.normal_transform.is_some();
    let slots = [
        TextureParam::ALBEDO,
        TextureParam::ROUGHNESS,
        TextureParam::METALLIC,
        TextureParam::EMISSION,
        if is_detail { TextureParam::DETAIL_NORMAL } else { TextureParam::NORMAL },
    ];
    for (slot, map) in slots.into_iter().zip(Map::all_of(source)) {
        if let Some(texture) = map.and_then(|map| stock.get::<Texture2D>(&map.key())) {
            material.set_texture(slot, &texture);
        }
    }
    material.set_feature(Feature::NORMAL_MAPPING, maps.normal.is_some());
    if is_detail {
        material.set_feature(Feature::DETAIL, true);
        material.set_detail_uv(DetailUv::UV_2);
        material.set_detail_blend_mode(BlendMode::MUL);
    }
    if maps.emission.is_some() {
        material.set_emission_operator(EmissionOperator::MULTIPLY);
    }
    material.set_roughness_texture_channel(TextureChannel::GRAYSCALE);
    material.set_metallic_texture_channel(TextureChannel::GRAYSCALE);
    material.set_flag(Flags::USE_TEXTURE_REPEAT, source.repeat);
    material.set_texture_filter(if source.interpolate {
        TextureFilter::LINEAR_WITH_MIPMAPS_ANISOTROPIC
    } else {
        TextureFilter::NEAREST_WITH_MIPMAPS_ANISOTROPIC
    });
}

/// The material without its images.
fn plain(source: &Material) -> Gd<StandardMaterial3D> {
    let mut material = StandardMaterial3D::new_gd();
    material.set_name(&source.name);
    material.set_albedo(color(source.color).with_alpha(source.opacity));
    material.set_roughness(source.roughness);
    material.set_metallic(source.metallic);
    match source.alpha() {
        Alpha::Opaque => {}
        Alpha::CutOut => material.set_transparency(Transparency::ALPHA_SCISSOR),
        // An image is mostly opaque, and there must hide what lies behind it.
        Alpha::Blended if source.opacity == 1.0 => {
            material.set_transparency(Transparency::ALPHA_DEPTH_PRE_PASS);
        }
        Alpha::Blended if is_glass(source) => glaze(&mut material, source),
        Alpha::Blended => material.set_transparency(Transparency::ALPHA),
    }
    if source.two_sided {
        material.set_cull_mode(CullMode::DISABLED);
    }
    if source.emission != Vec3::ZERO {
        material.set_feature(Feature::EMISSION, true);
        material.set_emission(color(source.emission));
        material.set_emission_energy_multiplier(source.emission_strength);
    }
    if source.clearcoat > 0.0 {
        material.set_feature(Feature::CLEARCOAT, true);
        material.set_clearcoat(source.clearcoat);
        material.set_clearcoat_roughness(source.clearcoat_roughness);
    }
    if source.sheen > 0.0 {
        material.set_feature(Feature::RIM, true);
        material.set_rim(source.sheen * source.sheen_color.max_element() * RIM_PER_SHEEN);
    }
    material.set_flag(Flags::ALBEDO_FROM_VERTEX_COLOR, source.vertex_colors);
    material.set_flag(Flags::SRGB_VERTEX_COLOR, source.vertex_colors);
    if !source.sound_absorption.is_empty() {
        let mut coefficients = VarDictionary::new();
        source.sound_absorption.iter().for_each(|(hertz, value)| coefficients.set(*hertz, *value));
        material.set_meta("ofml_sound_absorption", &coefficients.to_variant());
    }
    material
}

fn is_glass(source: &Material) -> bool {
    let is_plain = source.maps.color.is_none() && source.emission == Vec3::ZERO;
    is_plain && (source.kind == MaterialKind::Glass || source.roughness <= ROUGHEST_GLASS)
}

/// Plain blending would dim the reflections, and light all that the glass holds back as if it were
/// paint. Clear glass absorbs most of that, and only frosted or dense glass scatters it.
fn glaze(material: &mut Gd<StandardMaterial3D>, source: &Material) {
    let scattered = source.opacity * source.opacity.max(source.roughness);
    let albedo = (color(source.color).srgb_to_linear() * scattered).linear_to_srgb();
    material.set_albedo(albedo.with_alpha(source.opacity));
    material.set_transparency(Transparency::ALPHA);
    material.set_blend_mode(BlendMode::PREMULT_ALPHA);
    material.set_specular(PANE_SPECULAR);
}
