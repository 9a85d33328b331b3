//! Materials in the physically based model of OMATS 2.2. Colours are sRGB.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3};

use crate::{Alpha, Axis, PackageName, QualifiedName, Texture};

/// A material as a table writes it: a name, a name with modifiers, or an inline definition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MaterialRef {
    /// The package in which unqualified names are looked up.
    pub package: PackageName,
    /// The text.
    pub text: Arc<str>,
}

impl MaterialRef {
    /// What separates parameters: OMATS has the semicolon, real tables also the comma.
    pub const SEPARATORS: [char; 2] = [';', ','];

    /// The name of the base material, unless there is none, and the parameters after it.
    pub fn split(&self) -> (Option<QualifiedName>, &str) {
        let text = self.text.trim();
        if let Some(parameters) = text.strip_prefix('$') {
            return (None, parameters);
        }
        let (name, parameters) = text.split_once(Self::SEPARATORS).unwrap_or((text, ""));
        let name = name.trim();
        ((!name.is_empty()).then(|| self.package.qualify(name)), parameters)
    }

    /// The qualified name without modifiers. An inline definition is its own name.
    pub fn name(&self) -> String {
        self.split().0.map_or_else(|| self.text.trim().to_owned(), |name| name.to_string())
    }
}

/// The material type (OMATS section 2.3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MaterialKind {
    /// Any other.
    #[default]
    Common,
    /// Glass.
    Glass,
    /// A surface that gives light.
    Illuminant,
}

/// A material's images. Each replaces the plain value of its name.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Maps {
    /// The base colour, with the opacity in its alpha channel.
    pub color: Option<Arc<Texture>>,
    /// Grey.
    pub roughness: Option<Arc<Texture>>,
    /// Grey.
    pub metallic: Option<Arc<Texture>>,
    /// The colour of the light given.
    pub emission: Option<Arc<Texture>>,
    /// Normals in tangent space, with green pointing up.
    pub normal: Option<Arc<Texture>>,
    /// Normals of the clear coat.
    pub clearcoat_normal: Option<Arc<Texture>>,
}

impl Maps {
    /// Those that are there.
    pub fn textures(&self) -> impl Iterator<Item = &Arc<Texture>> {
        let Self { color, roughness, metallic, emission, normal, clearcoat_normal } = self;
        [color, roughness, metallic, emission, normal, clearcoat_normal].into_iter().flatten()
    }
}

/// How a surface looks. Factors multiply their maps.
#[derive(Clone, Debug, PartialEq)]
pub struct Material {
    /// The name that users know it by.
    pub name: String,
    /// Equal for materials that differ at most in where their images lie. Those can be drawn
    /// together, because the mapping goes into the vertices.
    pub id: Arc<str>,
    /// Its type.
    pub kind: MaterialKind,
    /// The base colour.
    pub color: Vec3,
    /// 1 is opaque.
    pub opacity: f32,
    /// From 0 to 1.
    pub roughness: f32,
    /// From 0 to 1.
    pub metallic: f32,
    /// The colour of the light it gives.
    pub emission: Vec3,
    /// The strength of that light; 1 is full white on a screen.
    pub emission_strength: f32,
    /// The refractive index.
    pub refraction: f32,
    /// The strength of the clear coat.
    pub clearcoat: f32,
    /// The roughness of the clear coat.
    pub clearcoat_roughness: f32,
    /// The strength of the sheen.
    pub sheen: f32,
    /// The colour of the sheen.
    pub sheen_color: Vec3,
    /// The roughness of the sheen.
    pub sheen_roughness: f32,
    /// Absorption coefficients by frequency in hertz.
    pub sound_absorption: Vec<(u32, f32)>,
    /// Whether the mesh's own colours are the base colour.
    pub vertex_colors: bool,
    /// Whether faces are also seen from behind.
    pub two_sided: bool,
    /// Its images.
    pub maps: Maps,
    /// Whether the images repeat.
    pub repeat: bool,
    /// Whether the images are interpolated.
    pub interpolate: bool,
    /// Where the images lie.
    pub mapping: Mapping,
}

impl Material {
    /// A matt material of one colour.
    pub fn plain(name: &str, color: Vec3) -> Self {
        Self {
            name: name.to_owned(),
            id: name.into(),
            kind: MaterialKind::Common,
            color,
            opacity: 1.0,
            roughness: 0.8,
            metallic: 0.0,
            emission: Vec3::ZERO,
            emission_strength: 1.0,
            refraction: 1.0,
            clearcoat: 0.0,
            clearcoat_roughness: 0.0,
            sheen: 0.0,
            sheen_color: Vec3::ONE,
            sheen_roughness: 0.5,
            sound_absorption: Vec::new(),
            vertex_colors: false,
            two_sided: false,
            maps: Maps::default(),
            repeat: true,
            interpolate: true,
            mapping: Mapping::default(),
        }
    }

    /// How it lets light through.
    pub fn alpha(&self) -> Alpha {
        if self.opacity < 1.0 {
            return Alpha::Blended;
        }
        self.maps.color.as_ref().map_or(Alpha::Opaque, |map| map.alpha)
    }

    /// Whether what lies behind it can be seen.
    pub fn is_transparent(&self) -> bool {
        self.alpha() != Alpha::Opaque
    }
}

/// From points of a part to points of an image (OMATS chapter 3).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mapping {
    /// From space to the plane.
    pub projection: Projection,
    /// Turns of the projection about x and y.
    pub tilt: DVec2,
    /// From the plane to the images.
    pub transform: UvTransform,
    /// The normal map's transform, if there is such a map and it has its own.
    pub normal_transform: Option<UvTransform>,
    /// Likewise for the clear coat's normal map.
    pub clearcoat_transform: Option<UvTransform>,
}

/// From space to a plane measured in metres. Round projections stand on the y axis.
#[derive(Clone, Debug, PartialEq)]
pub enum Projection {
    /// Onto the nearest side of a box, with the direction of u on its front, right and top.
    Box([Axis; 3]),
    /// Along this normal, of length 1.
    Plane(DVec3),
    /// From above, with the unit square around a disc of this radius.
    Circle(f64),
    /// Onto a sphere of this radius.
    Sphere(f64),
    /// Onto a cone, or a cylinder if the radii are equal.
    Cone {
        /// The radii at the bottom and at the top.
        radii: [f64; 2],
        /// The height.
        height: f64,
    },
    /// The unit square onto this quadrilateral.
    Quad([DVec3; 4]),
    /// The mesh's own coordinates.
    Import,
}

impl Default for Projection {
    fn default() -> Self {
        Self::Box([Axis::X, Axis::Z, Axis::X])
    }
}

/// What is done to projected coordinates, in the order of the fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UvTransform {
    /// Counter-clockwise.
    pub rotation: f64,
    /// Added.
    pub offset: DVec2,
    /// Multiplied: repeats per metre.
    pub scale: DVec2,
}

impl Default for UvTransform {
    fn default() -> Self {
        Self { rotation: 0.0, offset: DVec2::ZERO, scale: DVec2::ONE }
    }
}
