//! From the older model of OMATS, with its highlights, to roughness and metalness.
//!
//! The standard leaves this open (section 2.1). The numbers are those that give what the makers'
//! own viewer shows, which is what data authors have tuned their materials for.

use glam::Vec3;
use ofml_scene::color::{linear, luminance, srgb};

/// The roughness of a surface without a highlight.
const MATT: f32 = 0.7;

/// The least roughness of a surface that reflects nothing.
const SATIN: f32 = 0.15;

/// The least linear luminance of a grey metal.
const METAL_LUMINANCE: f32 = 0.75;

pub(crate) struct Phong {
    pub specular: Vec3,
    /// 0 unless it is given. With the standard's 1, every glossy lacquer would be a mirror.
    pub reflection: f32,
    pub shininess: f32,
}

impl Default for Phong {
    fn default() -> Self {
        Self { specular: Vec3::ZERO, reflection: 0.0, shininess: 30.0 }
    }
}

impl Phong {
    fn reflectance(&self) -> f32 {
        (self.specular.element_sum() / 3.0 * self.reflection).min(1.0)
    }

    /// Whether it reflects as much as only a metal does.
    pub fn mirrors(&self) -> bool {
        // The margin is for the rounding of a mean that is written as exactly 0.3.
        self.reflectance() >= 0.3 - 1e-6
    }

    pub fn roughness(&self) -> f32 {
        if self.shininess == 0.0 {
            return MATT;
        }
        let mut smoothness = 0.25 + 0.75 * ((self.shininess - 1.0) / 127.0).clamp(0.0, 1.0);
        let mut least = 0.0;
        if self.reflectance() <= 0.01 {
            smoothness *= 1.0 - (1.0 - luminance(self.specular)).powi(4);
            least = SATIN;
        }
        least + (1.0 - smoothness).powi(2) * (MATT - least)
    }
}

/// The older model makes chrome from a dark colour and a bright reflection. A metal reflects in
/// its base colour, so a grey one is brightened.
pub(crate) fn metal_color(color: Vec3) -> Vec3 {
    let chroma = color.max_element() - color.min_element();
    let lacking = METAL_LUMINANCE - luminance(linear(color));
    if chroma < 0.1 && lacking > 0.0 { srgb(linear(color) + lacking) } else { color }
}
