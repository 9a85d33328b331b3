//! The parameters of a material as they were written, and the material they amount to.

use glam::{DVec2, Vec3};
use ofml_scene::{Alpha, Location, Maps, Material, MaterialKind, QualifiedName, UvTransform};

use crate::phong::{self, Phong};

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

/// What `type` can say. OMATS has no type for metal, but older data does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Type {
    Common,
    Metal,
    Glass,
    Illuminant,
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
    pub kind: Option<Type>,
    pub roughness: Option<f32>,
    pub metallic: Option<f32>,
    pub luminance: Option<f32>,
    pub phong: Phong,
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
            phong: Phong::default(),
            images: Default::default(),
            transforms: Default::default(),
        }
    }

    /// Whether its type has a use for an image. One that has none is not read.
    pub fn uses(&self, slot: Slot) -> bool {
        match slot {
            Slot::Color | Slot::Opacity => true,
            Slot::Emission => self.is_luminous(),
            Slot::Roughness | Slot::Normal => self.kind != Some(Type::Illuminant),
            Slot::Metallic | Slot::ClearcoatNormal => self.can_be_coated_or_metal(),
        }
    }

    fn is_luminous(&self) -> bool {
        let has_emission =
            self.material.emission != Vec3::ZERO || self.images[Slot::Emission as usize].is_some();
        match (self.kind, self.luminance) {
            (None | Some(Type::Illuminant), Some(luminance)) => luminance > 0.0,
            (Some(Type::Illuminant), None) => true,
            // Without a type, OMATS section 2.3 leaves it to the other parameters.
            (None, None) => has_emission,
            (Some(Type::Common | Type::Metal | Type::Glass), _) => false,
        }
    }

    fn can_be_coated_or_metal(&self) -> bool {
        !matches!(self.kind, Some(Type::Glass | Type::Illuminant))
    }

    /// `maps` are the images that could be loaded.
    pub fn finish(mut self, maps: Maps) -> Material {
        self.material.maps = maps;
        if self.material.maps.color.as_ref().is_some_and(|map| map.alpha != Alpha::Opaque) {
            self.material.opacity = 1.0;
        }
        self.settle_surface();
        self.settle_type();

        let [all, normal, clearcoat] = self.transforms;
        let Material { maps, mapping, .. } = &mut self.material;
        let base = all.over(UvTransform::default());
        let differing = |given: PartialTransform| Some(given.over(base)).filter(|t| *t != base);
        mapping.transform = base;
        mapping.normal_transform = maps.normal.as_ref().and(differing(normal));
        mapping.clearcoat_transform = maps.clearcoat_normal.as_ref().and(differing(clearcoat));
        self.material
    }

    /// Sets the roughness and the metalness: as given, or else from the older model.
    fn settle_surface(&mut self) {
        let material = &mut self.material;
        // A map replaces its plain value (OMATS section 2.4).
        let roughness = material.maps.roughness.as_ref().map_or(self.roughness, |_| Some(1.0));
        let metallic = material.maps.metallic.as_ref().map_or(self.metallic, |_| Some(1.0));
        if roughness.is_some() || metallic.is_some() {
            material.roughness = roughness.unwrap_or(0.0);
            material.metallic = metallic.unwrap_or(0.0);
            return;
        }
        let is_metal = match self.kind {
            Some(Type::Metal) => true,
            Some(Type::Glass | Type::Illuminant) => false,
            Some(Type::Common) | None => self.phong.mirrors() && !material.is_transparent(),
        };
        material.roughness = self.phong.roughness();
        material.metallic = f32::from(is_metal);
        if is_metal && material.maps.color.is_none() {
            material.color = phong::metal_color(material.color);
        }
    }

    /// A type that is stated limits the parameters (OMATS section 2.1).
    fn settle_type(&mut self) {
        let is_luminous = self.is_luminous();
        let can_be_coated_or_metal = self.can_be_coated_or_metal();
        let material = &mut self.material;
        material.kind = match self.kind {
            Some(Type::Glass) => MaterialKind::Glass,
            Some(Type::Illuminant) => MaterialKind::Illuminant,
            None if is_luminous => MaterialKind::Illuminant,
            Some(Type::Common | Type::Metal) | None => MaterialKind::Common,
        };
        if !can_be_coated_or_metal {
            material.metallic = 0.0;
            material.clearcoat = 0.0;
            material.sheen = 0.0;
        }
        if self.kind.is_some_and(|kind| kind != Type::Glass) {
            material.refraction = 1.0;
        }
        if !is_luminous {
            material.emission = Vec3::ZERO;
            return;
        }
        material.emission_strength = self.luminance.map_or(1.0, |given| given / WHITE_LUMINANCE);
        if material.maps.emission.is_some() {
            material.emission = Vec3::ONE;
        } else if material.emission == Vec3::ZERO {
            material.emission = material.color;
        }
    }
}
