//! Materials with smaller textures.

use std::sync::Arc;

use ofml_cache::Key;
use ofml_scene::{Maps, Material, Texture};

use crate::mipmaps;

/// The material with each texture halved until no side is longer than `longest`.
pub fn shrunk(material: &Arc<Material>, longest: u32) -> Arc<Material> {
    if material.maps.textures().all(|texture| texture.width.max(texture.height) <= longest) {
        return material.clone();
    }
    let shrink = |map: &Option<Arc<Texture>>| Some(shrunk_texture(map.as_ref()?, longest));
    let Maps { color, roughness, metallic, emission, normal, clearcoat_normal } = &material.maps;
    Arc::new(Material {
        id: format!("{};up to {longest}", material.id).into(),
        maps: Maps {
            color: shrink(color),
            roughness: shrink(roughness),
            metallic: shrink(metallic),
            emission: shrink(emission),
            normal: shrink(normal),
            clearcoat_normal: shrink(clearcoat_normal),
        },
        ..Material::clone(material)
    })
}

fn shrunk_texture(full: &Arc<Texture>, longest: u32) -> Arc<Texture> {
    let (width, height) = mipmaps::first_within(full.width, full.height, longest);
    if (width, height) == (full.width, full.height) {
        return full.clone();
    }
    let source = full.clone();
    let decoder = Arc::new(move || {
        let mut levels = Texture::allocate(mipmaps::bytes(width as usize, height as usize));
        let all = source.levels();
        let start = all.len() - levels.len();
        levels.copy_from_slice(&all[start..]);
        levels.into()
    });
    Arc::new(Texture {
        id: format!("{} at {width}x{height}", full.id),
        digest: Key::new("shrunk image", &(full.digest, width, height)).into(),
        width,
        height,
        encoded: None,
        decoder,
        ..Texture::clone(full)
    })
}
