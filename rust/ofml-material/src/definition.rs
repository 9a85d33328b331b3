//! The parameters of a material as they were written, and the material they amount to.

use glam::{DVec2, Vec3};
use ofml_scene::{Location, Maps, Material, MaterialKind, QualifiedName, UvTransform};

/// The luminance that is shown as full white, in cd/m²: that of an office screen.
const WHITE_LUMINANCE: f32 = 250.0;

/// An image that a parameter names.
#[derive(Clone, Debug)]
pub(crate) struct Image {
    pub name: QualifiedName,
    pub format: String,
    pub location: Location,
}

#[derive(Clone, Copy)]
pub(crate) enum Slot {
    Color,
    Opacity,
    Roughness,
    Metallic,
    Emission,
    Normal,
    ClearcoatNormal,
}

/// The parts of a [`UvTransform`] that were given.
#[derive(Clone, Copy, Default)]
pub(crate) struct PartialTransform {
    pub rotation: Option<f64>,
    pub offset: Option<DVec2>,
    pub scale: Option<DVec2>,
}

impl PartialTransform {
    fn over(self, base: UvTransform) -> UvTransform {
        UvTransform {
            rotation: self.rotation.unwrap_or(base.rotation),
            offset: self.offset.unwrap_or(base.offset),
            scale: self.scale.unwrap_or(base.scale),
        }
    }
}

pub(crate) struct Definition {
    /// Holds the parameters that need no further thought.
    pub material: Material,
    pub kind: Option<MaterialKind>,
    pub roughness: Option<f32>,
    pub metallic: Option<f32>,
    pub luminance: Option<f32>,
    pub specular: Vec3,
    pub reflection: f32,
    pub shininess: f32,
    /// By [`Slot`].
    pub images: [Option<Image>; 7],
    /// For all maps, for the normal map and for the clear coat's.
    pub transforms: [PartialTransform; 3],
}

impl Definition {
    /// The standard's predefined values.
    pub fn new(name: &str) -> Self {
        Self {
            material: Material::plain(name, Vec3::ONE),
            kind: None,
            roughness: None,
            metallic: None,
            luminance: None,
            specular: Vec3::ZERO,
            reflection: 1.0,
            shininess: 30.0,
            images: Default::default(),
            transforms: Default::default(),
        }
    }

    /// `maps` are the images that could be loaded.
    pub fn finish(self, maps: Maps) -> Material {
        let roughness = self.roughness.unwrap_or_else(|| self.derived_roughness());
        let metallic = self.metallic.unwrap_or_else(|| f32::from(self.looks_like_metal(&maps)));
        let luminance = self.luminance.filter(|luminance| *luminance > 0.0);
        let mut material = self.material;

        material.kind = self.kind.unwrap_or(match luminance {
            Some(_) => MaterialKind::Illuminant,
            None => MaterialKind::Common,
        });
        if maps.emission.is_some() {
            material.emission = Vec3::ONE;
        } else if material.kind == MaterialKind::Illuminant && material.emission == Vec3::ZERO {
            material.emission = material.color;
        }
        material.emission_strength = luminance.map_or(1.0, |value| value / WHITE_LUMINANCE);

        // A map replaces its plain value (OMATS section 2.4).
        material.roughness = if maps.roughness.is_some() { 1.0 } else { roughness };
        material.metallic = if maps.metallic.is_some() { 1.0 } else { metallic };
        if maps.color.as_ref().is_some_and(|map| map.has_alpha) {
            material.opacity = 1.0;
        }

        let [all, normal, clearcoat] = self.transforms;
        let base = all.over(UvTransform::default());
        let own = |transform: PartialTransform| Some(transform.over(base)).filter(|t| *t != base);
        material.mapping.transform = base;
        material.mapping.normal_transform = maps.normal.as_ref().and(own(normal));
        material.mapping.clearcoat_transform = maps.clearcoat_normal.as_ref().and(own(clearcoat));
        Material { maps, ..material }
    }

    fn gloss(&self) -> f32 {
        (self.specular.max_element() * self.reflection).clamp(0.0, 1.0)
    }

    /// The roughness whose highlight is as wide as Phong's, fading to matt where there is none.
    fn derived_roughness(&self) -> f32 {
        const MATT: f32 = 0.9;
        if self.kind == Some(MaterialKind::Glass) {
            return 0.05;
        }
        let glossy = (2.0 / (self.shininess + 2.0)).powf(0.25);
        MATT + (glossy - MATT) * (2.0 * self.gloss()).min(1.0)
    }

    /// The old model imitates metal with a highlight that outshines a fairly light colour.
    fn looks_like_metal(&self, maps: &Maps) -> bool {
        let lightness = self.material.color.max_element();
        let plain = maps.color.is_none() && self.material.opacity == 1.0;
        plain && lightness >= 0.25 && self.gloss() >= (lightness + 0.2).max(0.6)
    }
}
