//! Materials, put into the words of OFML's.

use glam::{DVec2, DVec3};

use super::chunks::{Chunk, Reading};
use crate::context::Context;
use crate::flaws::{Flaws, Loss};
use crate::looks::Look;

const NAME: u16 = 0xa000;
const DIFFUSE: u16 = 0xa020;
const SPECULAR: u16 = 0xa030;
const SHININESS: u16 = 0xa040;
const SHINE_STRENGTH: u16 = 0xa041;
const TRANSPARENCY: u16 = 0xa050;
const TWO_SIDED: u16 = 0xa081;
const SELF_ILLUMINATION: u16 = 0xa084;
const COLOR_MAP: u16 = 0xa200;
const OPACITY_MAP: u16 = 0xa210;
const BUMP_MAP: u16 = 0xa230;
const EMISSION_MAP: u16 = 0xa33d;

const FILE_NAME: u16 = 0xa300;
const TILING: u16 = 0xa351;
const U_SCALE: u16 = 0xa354;
const V_SCALE: u16 = 0xa356;
const U_OFFSET: u16 = 0xa358;
const V_OFFSET: u16 = 0xa35a;
const ANGLE: u16 = 0xa35c;

const MIRRORS: u16 = 0x0002;
const DOES_NOT_TILE: u16 = 0x0010;

const FLOAT_COLORS: [u16; 2] = [0x0010, 0x0013];
const BYTE_COLORS: [u16; 2] = [0x0011, 0x0012];
const WHOLE_PERCENT: u16 = 0x0030;
const FLOAT_PERCENT: u16 = 0x0031;

/// What would change the look, and is not read. Other chunks only tune 3D Studio's renderer.
const PASSED_OVER: [(&[u16], &str); 7] = [
    (&[0xa083], "additive transparency"),
    (&[0xa085], "wireframe materials"),
    (&[0xa204], "specular maps"),
    (&[0xa220, 0xa310], "reflection maps"),
    (&[0xa33a], "second colour maps"),
    (&[0xa33c], "shininess maps"),
    (&[0xa33e, 0xa340, 0xa342, 0xa344, 0xa346, 0xa348, 0xa34a, 0xa34c], "masks of maps"),
];

/// An image and where it lies.
struct Map {
    file: String,
    scale: DVec2,
    offset: DVec2,
    degrees: f64,
    repeats: bool,
}

pub(super) fn name(properties: &[Chunk<'_>]) -> String {
    let chunk = properties.iter().find(|chunk| chunk.id == NAME).copied();
    chunk.and_then(|mut chunk| chunk.string().ok()).unwrap_or_default()
}

pub(super) fn read(mut look: Look, properties: &[Chunk<'_>], context: &mut Context<'_>) -> Look {
    let folder = context.beside("");
    let flaws = &mut context.flaws;
    let property = |id: u16| properties.iter().rfind(|chunk| chunk.id == id).copied();
    let [diffuse, specular] = [DIFFUSE, SPECULAR].map(|id| color(property(id)?, flaws));
    let [shininess, strength, transparency, glow] =
        [SHININESS, SHINE_STRENGTH, TRANSPARENCY, SELF_ILLUMINATION]
            .map(|id| fraction(property(id)?, flaws));
    let [color_map, opacity_map, emission_map, bump_map] =
        [COLOR_MAP, OPACITY_MAP, EMISSION_MAP, BUMP_MAP].map(|id| Map::read(property(id)?, flaws));
    for (ids, what) in PASSED_OVER {
        if ids.iter().any(|id| property(*id).is_some()) {
            flaws.pass_over(&look.location, what);
        }
    }

    let rgb = |key: &str, color: DVec3| format!("{key} {} {} {}", color.x, color.y, color.z);
    let image = |key: &str, map: &Map| format!("{key} any {folder}{}", map.file);
    let mut statements = Vec::new();
    statements.extend(diffuse.map(|color| rgb("dif", color)));
    statements.extend(specular.map(|color| rgb("spe", color * strength.unwrap_or(1.0))));
    statements.extend(shininess.map(|share| format!("shi {}", 128.0 * share)));
    statements.extend(transparency.map(|share| format!("tra {share}")));
    statements.extend(color_map.iter().map(|map| image("tex image", map)));
    statements.extend(opacity_map.iter().map(|map| image("opacity image", map)));
    if let Some(map) = &emission_map {
        statements.push(image("emission image", map));
    } else if let Some(glow) = glow.filter(|glow| *glow > 0.0) {
        statements.push(rgb("emission", diffuse.unwrap_or(DVec3::ONE) * glow));
    }
    // All but the normals lie alike, and the first of them says how.
    if let Some(map) = [&color_map, &opacity_map, &emission_map].into_iter().flatten().next() {
        statements.extend(map.placement(""));
        statements.push(format!("once {}", u8::from(map.repeats)));
    }
    if let Some(map) = &bump_map {
        statements.extend(map.placement("n"));
        look.relief = Some((look.location.clone(), image("bumps", map)));
    }
    look.two_sided = property(TWO_SIDED).is_some();
    look.statements.extend(statements.into_iter().map(|text| (look.location.clone(), text)));
    look
}

fn color(property: Chunk<'_>, flaws: &mut Flaws) -> Option<DVec3> {
    let read = |mut form: Chunk<'_>| match form.id {
        id if FLOAT_COLORS.contains(&id) => Some(form.vector().map(DVec3::saturate)),
        id if BYTE_COLORS.contains(&id) => {
            Some(form.array().map(|bytes| DVec3::from(bytes.map(f64::from)) / 255.0))
        }
        _ => None,
    };
    let color = property.children(flaws).into_iter().rev().find_map(read)?;
    flaws.take(color, Loss::Parameter)
}

/// A percentage, from 0 to 1. As a float, most programs write a fraction and some a percentage.
fn fraction(property: Chunk<'_>, flaws: &mut Flaws) -> Option<f64> {
    let read = |mut form: Chunk<'_>| match form.id {
        WHOLE_PERCENT => Some(form.u16().map(|percent| f64::from(percent as i16) / 100.0)),
        FLOAT_PERCENT => Some(form.number().map(|x| if x > 1.0 { x / 100.0 } else { x })),
        _ => None,
    };
    let share = property.children(flaws).into_iter().rev().find_map(read)?;
    flaws.take(share, Loss::Parameter).map(|share| share.clamp(0.0, 1.0))
}

impl Map {
    fn read(property: Chunk<'_>, flaws: &mut Flaws) -> Option<Self> {
        let mut map = Self {
            file: String::new(),
            scale: DVec2::ONE,
            offset: DVec2::ZERO,
            degrees: 0.0,
            repeats: true,
        };
        for chunk in property.children(flaws) {
            let outcome = map.apply(chunk, flaws);
            flaws.take(outcome, Loss::Parameter);
        }
        Some(map).filter(|map| !map.file.trim().is_empty())
    }

    fn apply(&mut self, mut chunk: Chunk<'_>, flaws: &mut Flaws) -> Reading<()> {
        // Some exporters write 0 for a scale that they do not set.
        let or_one = |scale: f64| if scale == 0.0 { 1.0 } else { scale };
        match chunk.id {
            FILE_NAME => self.file = chunk.string()?,
            U_SCALE => self.scale.x = or_one(chunk.number()?),
            V_SCALE => self.scale.y = or_one(chunk.number()?),
            U_OFFSET => self.offset.x = chunk.number()?,
            V_OFFSET => self.offset.y = chunk.number()?,
            ANGLE => self.degrees = chunk.number()?,
            TILING => {
                let flags = chunk.u16()?;
                self.repeats = flags & DOES_NOT_TILE == 0;
                if flags & MIRRORS != 0 {
                    flaws.pass_over(chunk.file, "the mirroring of tiles");
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// 3DS scales before it offsets, and OFML after.
    fn placement(&self, prefix: &str) -> [String; 3] {
        let offset = self.offset / self.scale;
        [
            format!("{prefix}rotate 0 0 {}", -self.degrees),
            format!("{prefix}offset {} {}", offset.x, offset.y),
            format!("{prefix}scale {} {}", self.scale.x, self.scale.y),
        ]
    }
}
