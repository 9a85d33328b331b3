//! Images, samplers and textures.

use std::io;

use ofml_scene::Material;
use serde_json::{Value, json};

use super::document::Document;
use crate::images::Image;

const NEAREST: u32 = 9728;
const LINEAR: u32 = 9729;
const NEAREST_MIPMAP_LINEAR: u32 = 9986;
const LINEAR_MIPMAP_LINEAR: u32 = 9987;
const CLAMP_TO_EDGE: u32 = 33071;
const REPEAT: u32 = 10497;

/// A material's reference to an image, read with the coordinates of set `set`.
pub(crate) fn texture_info(
    document: &mut Document,
    image: Image<'_>,
    material: &Material,
    set: usize,
) -> io::Result<Value> {
    let wrap = if material.repeat { REPEAT } else { CLAMP_TO_EDGE };
    let (near, far) = if material.interpolate {
        (LINEAR, LINEAR_MIPMAP_LINEAR)
    } else {
        (NEAREST, NEAREST_MIPMAP_LINEAR)
    };
    let sampler = json!({"magFilter": near, "minFilter": far, "wrapS": wrap, "wrapT": wrap});
    let sampler = document.add_once("samplers", sampler.to_string(), |_| Ok(sampler))?;
    let source = document.add_once("images", image.key(), |document| {
        let (media_type, bytes) = image.encode()?;
        Ok(json!({"bufferView": document.add_view(bytes, None), "mimeType": media_type}))
    })?;
    let texture = json!({"sampler": sampler, "source": source});
    let index = document.add_once("textures", texture.to_string(), |_| Ok(texture))?;
    Ok(json!({"index": index, "texCoord": set}))
}
