//! Panels glued from flat-sawn staves. A tile is 1.6 m along the grain (u) and 0.8 m across.

use glam::{Vec2, Vec3};
use image::RgbImage;

use crate::noise::{fractal, noise, ramp, random};
use crate::texture::{normal_map, paint};

const STAVES: f32 = 6.0;
const STAVE_WIDTH: f32 = 0.8 / STAVES;

pub struct Species {
    pub name: &'static str,
    seed: u32,
    light: Vec3,
    dark: Vec3,
    /// A year's growth, in metres.
    ring_width: f32,
    /// How strongly broad bands of heartwood colour show.
    streaks: f32,
}

pub const SPECIES: [Species; 2] = [
    Species {
        name: "oak",
        seed: 100,
        light: Vec3::new(0.79, 0.65, 0.49),
        dark: Vec3::new(0.52, 0.38, 0.25),
        ring_width: 0.0055,
        streaks: 0.18,
    },
    Species {
        name: "walnut",
        seed: 200,
        light: Vec3::new(0.50, 0.35, 0.24),
        dark: Vec3::new(0.23, 0.14, 0.09),
        ring_width: 0.007,
        streaks: 0.36,
    },
];

impl Species {
    pub fn colors(&self) -> RgbImage {
        paint(1024, |uv| self.light.lerp(self.dark, self.darkness(uv)))
    }

    fn darkness(&self, uv: Vec2) -> f32 {
        let seed = self.seed + 1000 * (uv.y * STAVES) as u32;
        let age = self.age(seed, uv);
        let ring = ramp(0.3, 0.9, age.fract()) * ramp(1.0, 0.86, age.fract());
        let ring = ring * (0.75 + 0.25 * random(seed + 20, age as i32, 0));
        let pores = ramp(0.1, 0.8, noise(seed + 21, uv, [110, 800]));
        let fibres = fractal(seed + 22, uv, [10, 200]);
        let band = noise(seed + 25, Vec2::new(uv.x, age / 256.0), [2, 56]);
        let stave = 0.24 + 0.09 * random(seed + 26, 0, 0);
        stave + 0.26 * ring + pores * (0.1 + 0.3 * ring) + 0.16 * fibres + self.streaks * band
    }

    /// The growth rings between the pith and a point of the face. The saw runs at a changing
    /// distance from the pith, which opens the rings into arches.
    fn age(&self, seed: u32, uv: Vec2) -> f32 {
        let across = (uv.y * STAVES).fract() - 0.5 + 0.55 * random(seed, 0, 0);
        let across = across * STAVE_WIDTH + 0.008 * fractal(seed + 1, uv, [3, 5]);
        let along = Vec2::new(uv.x + random(seed + 4, 0, 0), 0.0);
        let depth = 0.055 + 0.02 * (along.x * std::f32::consts::TAU).sin();
        let depth = depth + 0.005 * noise(seed + 5, along, [5, 1]);
        let radius = across.hypot(depth) + 0.0012 * fractal(seed + 6, uv, [14, 70]);
        let rings = radius / self.ring_width;
        // Good years and lean years.
        rings + 0.7 * noise(seed + 9, Vec2::new(rings / 256.0, 0.0), [100, 1])
    }
}

/// Open pores, for any species. This tile is a quarter as long and as wide as the colours'.
pub fn normals() -> RgbImage {
    normal_map(512, |uv| {
        0.12 * fractal(300, uv, [4, 60]) - 0.3 * ramp(0.3, 0.9, noise(310, uv, [28, 256]))
    })
}
