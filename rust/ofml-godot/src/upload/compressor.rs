//! Compresses textures once they are shown, and puts the results in their place.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use godot::classes::{ImageTexture, image};
use godot::prelude::*;
use ofml_cache::{Cancel, Key, WeakMap, WeakRef};
use ofml_material::{BlockFormat, Channels};

use super::Stock;
use super::texture::{Map, Pixels, usual_family};
use crate::workers;

/// A texture that went into the engine as it was decoded.
struct Plain(InstanceId, Channels);

impl WeakRef for Plain {
    type Strong = Channels;

    fn upgrade(&self) -> Option<Channels> {
        self.0.lookup_validity().then_some(self.1)
    }
}

pub(super) struct Compressor {
    stock: Arc<Stock>,
    plain: WeakMap<InstanceId, Plain>,
    sender: Sender<(Key, Pixels)>,
    results: Receiver<(Key, Pixels)>,
    cancel: Cancel,
}

impl Compressor {
    pub fn new(stock: Arc<Stock>) -> Self {
        let (sender, results) = channel();
        Self { stock, plain: WeakMap::default(), sender, results, cancel: Cancel::default() }
    }

    /// Has a texture compressed when the workers have nothing else to do.
    pub fn add(&mut self, texture: InstanceId, map: Map) {
        let Some(channels) = map.channels else { return };
        self.plain.insert(texture, Plain(texture, channels));
        let Some(format) = map.format(&self.stock) else { return };
        let stock = self.stock.clone();
        let sender = self.sender.clone();
        let cancel = self.cancel.clone();
        workers::get().spawn_spare(move || {
            let compress = || format.compress_texture(&map.texture, stock.disk.as_deref());
            if texture.lookup_validity()
                && !cancel.is_requested()
                && let Some(compressed) = cancel.covering(compress)
            {
                _ = sender.send((map.key(), compressed.into()));
            }
        });
    }

    /// Puts one result into its texture, and says whether there was one.
    pub fn swap_one(&self) -> bool {
        let Ok((key, pixels)) = self.results.try_recv() else { return false };
        if let Some(mut texture) = self.stock.get::<ImageTexture>(&key)
            && let Some(image) = pixels.image()
        {
            texture.set_image(&image);
        }
        true
    }

    /// A compressed copy of one of the catalogue's textures, unless it is compressed or must not be.
    pub fn copy(&self, texture: &Gd<ImageTexture>) -> Option<Gd<ImageTexture>> {
        let channels = self.plain.get(&texture.instance_id())?;
        let is_plain = texture.get_format() == image::Format::RGBA8;
        let image = is_plain.then(|| texture.get_image()).flatten()?;
        let format = BlockFormat { family: usual_family(), channels };
        let [width, height] = [image.get_width(), image.get_height()].map(|side| side as u32);
        let compressed = format.compress(width, height, image.get_data().as_slice())?;
        ImageTexture::create_from_image(&Pixels::from(compressed).image()?)
    }
}

impl Drop for Compressor {
    fn drop(&mut self) {
        self.cancel.request();
    }
}
