//! Wool in a plain weave, from yarn spun of lighter and darker fibres. A tile is 0.125 m square.

use std::f32::consts::PI;

use glam::{Vec2, Vec2Swizzles, Vec3};
use image::RgbImage;

use crate::noise::{noise, random};
use crate::texture::{normal_map, paint};

const SIZE: u32 = 512;

/// Even, so that the over and under continues into the next tile.
const THREADS: i32 = 64;

pub struct Yarn {
    pub name: &'static str,
    color: Vec3,
}

pub const YARNS: [Yarn; 4] = [
    Yarn { name: "wool_oat", color: Vec3::new(0.78, 0.74, 0.67) },
    Yarn { name: "wool_slate", color: Vec3::new(0.29, 0.32, 0.36) },
    Yarn { name: "wool_moss", color: Vec3::new(0.35, 0.43, 0.37) },
    Yarn { name: "wool_rust", color: Vec3::new(0.63, 0.36, 0.25) },
];

impl Yarn {
    pub fn colors(&self) -> RgbImage {
        paint(SIZE, |uv| {
            let Thread { height, tone } = uppermost(uv);
            let fuzz = noise(400, uv, [256, 256]);
            (self.color + 0.06 * tone + 0.025 * fuzz) * (0.82 + 0.24 * height)
        })
    }
}

pub fn normals() -> RgbImage {
    normal_map(SIZE, |uv| 1.8 * uppermost(uv).height)
}

struct Thread {
    /// From 0 in a gap to 1 on top of a crossing.
    height: f32,
    /// From -1 for dark fibres to 1 for light ones.
    tone: f32,
}

fn uppermost(uv: Vec2) -> Thread {
    let (weft, warp) = (thread(410, uv, 0), thread(420, uv.yx(), 1));
    if weft.height > warp.height { weft } else { warp }
}

/// The thread that runs along u through a point. `phase` says at which crossings it lies on top.
fn thread(seed: u32, uv: Vec2, phase: i32) -> Thread {
    let across = uv.y * THREADS as f32 + 0.22 * noise(seed, uv, [20, 20]);
    let index = (across.floor() as i32).rem_euclid(THREADS);
    let along = |offset: u32, cells: i32| {
        let start = random(seed + offset, index, 0);
        noise(seed + offset + 100 * index as u32, Vec2::new(uv.x + start, 0.0), [cells, 1])
    };
    let roundness = (PI * (across - across.floor())).sin().max(0.0).sqrt();
    let lift = (PI * (uv.x * THREADS as f32 + (index + phase) as f32)).sin();
    Thread {
        height: roundness * (0.62 + 0.28 * lift + 0.1 * along(1, 16)),
        tone: 0.8 * along(2, 80) + 0.2 * along(3, 24),
    }
}
