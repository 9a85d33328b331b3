//! The textures of a catalogue. Each holds its file, and leaves its pixels to a cache.

use std::sync::Arc;

use image::{DynamicImage, ImageFormat, Pixel, RgbaImage, imageops};
use ofml_cache::{Cache, Key, Weigh};
use ofml_package::{File, Library};
use ofml_scene::{Alpha, Code, Diagnostic, Location, QualifiedName, Texture};

use crate::decode::{self, Decoded, Facts};
use crate::definition::Image;
use crate::mipmaps;

const EXTENSIONS: [&str; 7] = ["png", "jpg", "jpeg", "webp", "tga", "bmp", "rgb"];

/// An image with fewer pixels is decoded as quickly as its facts are read from the disk.
const FEWEST_PIXELS_ON_DISK: u32 = 256 * 256;

pub(crate) struct Textures {
    library: Arc<Library>,
    /// The start of every id.
    pub scope: String,
    loaded: Cache<(QualifiedName, String), Result<Loaded, Diagnostic>>,
    /// By digest; else why the image cannot be decoded.
    pixels: Arc<Cache<Key, Result<Decoded, String>>>,
}

struct Loaded {
    texture: Arc<Texture>,
    file_bytes: usize,
}

impl Weigh for Loaded {
    fn bytes(&self) -> usize {
        self.file_bytes
    }

    fn is_shared(&self) -> bool {
        Arc::strong_count(&self.texture) > 1
    }
}

impl Textures {
    pub fn new(library: Arc<Library>, scope: &str) -> Self {
        Self {
            scope: scope.to_owned(),
            loaded: Cache::new(library.budget()),
            pixels: Arc::new(Cache::new(library.budget())),
            library,
        }
    }

    pub fn load(&self, image: &Image) -> Result<Arc<Texture>, Diagnostic> {
        let key = (image.name.clone(), image.format.clone());
        match &*self.loaded.get(&key, || self.read(self.find(image)?)) {
            Ok(loaded) => Ok(loaded.texture.clone()),
            Err(diagnostic) => Err(diagnostic.clone().or_at(&image.location)),
        }
    }

    fn read(&self, File { bytes, location }: File) -> Result<Loaded, Diagnostic> {
        let bytes: Arc<[u8]> = bytes.into();
        let file_bytes = bytes.len();
        let format = decode::format(&bytes, &location);
        let portable = format.filter(|it| matches!(it, ImageFormat::Png | ImageFormat::Jpeg));
        let encoded = portable.map(|format| (format.to_mime_type(), bytes.clone()));
        let digest = Key::new("image", &(format, &bytes));
        let id = format!("{}{location}", self.scope);
        let texture = self.texture(id, digest, move || Decoded::read(&bytes, format));
        let texture = texture.map_err(|cause| decode::fault(&location, &cause))?;
        Ok(Loaded { texture: Arc::new(Texture { encoded, ..texture }), file_bytes })
    }

    /// Engines and glTF keep the opacity in the alpha channel of the base colour. It is the
    /// opacity map's alpha channel, or its brightness if it is opaque throughout.
    pub fn with_opacity(&self, color: Option<Arc<Texture>>, opacity: Arc<Texture>) -> Arc<Texture> {
        let id = format!("{}+{}", color.as_ref().map_or("", |color| &color.id), opacity.id);
        let digests = (color.as_ref().map(|color| color.digest), opacity.digest);
        let combine = move || Ok(combined(color.as_deref(), &opacity));
        let texture = self.texture(id, Key::new("image with opacity", &digests), combine);
        Arc::new(texture.expect("combining cannot fail"))
    }

    /// Decodes an image to see that it is sound, unless an earlier run has.
    fn texture(
        &self,
        id: String,
        digest: Key,
        decode: impl Fn() -> Result<Decoded, String> + Send + Sync + 'static,
    ) -> Result<Texture, String> {
        let pixels = self.pixels.clone();
        let decoded = move || pixels.get(&digest, &decode);
        let disk = self.library.disk_cache();
        let stored = disk.and_then(|disk| postcard::from_bytes(&disk.get(&digest)?).ok());
        let Facts { width, height, alpha, mean } = match stored {
            Some(facts) => facts,
            None => {
                let facts = Result::as_ref(&decoded()).map_err(String::clone)?.facts;
                if let Some(disk) = disk
                    && facts.width * facts.height >= FEWEST_PIXELS_ON_DISK
                    && let Ok(bytes) = postcard::to_stdvec(&facts)
                {
                    disk.put(&digest, bytes);
                }
                facts
            }
        };
        let decoder = Arc::new(move || match &*decoded() {
            Ok(decoded) => decoded.levels.clone(),
            // These very bytes have been decoded before, so only a lack of memory leads here.
            Err(_) => Texture::allocate(mipmaps::bytes(width as usize, height as usize)).into(),
        });
        Ok(Texture {
            id,
            digest: digest.into(),
            width,
            height,
            alpha,
            mean,
            encoded: None,
            decoder,
        })
    }

    /// Tries the stated file type first. Mesh files name images with their extension, and often
    /// with a folder of the author's machine.
    fn find(&self, Image { name, format, .. }: &Image) -> Result<File, Diagnostic> {
        let own_name = name.base.rsplit(['/', '\\']).next().unwrap_or_default();
        let has_extension = own_name.contains('.');
        let extensions = [format.as_str()].into_iter().chain(EXTENSIONS);
        let candidates = (extensions.map(|extension| format!("{}.{extension}", name.base))).chain(
            [name.base.to_string(), own_name.to_owned()].into_iter().filter(|_| has_extension),
        );
        if let Some(package) = self.library.package(&name.package) {
            for candidate in candidates {
                if let Some(file) = package.read(&candidate)? {
                    return Ok(file);
                }
            }
        }
        let is_whole = has_extension || format == "any";
        let wanted = if is_whole { own_name.into() } else { format!("{own_name}.{format}") };
        let reason = self.library.explain_absence(&name.package, &wanted);
        let message = format!("an image is missing: {reason}");
        Err(Location::default().warning(Code::MissingTexture, message).for_lack_of(reason))
    }
}

fn combined(color: Option<&Texture>, opacity: &Texture) -> Decoded {
    let (width, height) = color.map_or((1, 1), |color| (color.width, color.height));
    let size = (width.max(opacity.width), height.max(opacity.height));
    let white = || RgbaImage::from_pixel(size.0, size.1, [255; 4].into());
    let mut pixels = color.map_or_else(white, |color| resized(color, size));
    for (pixel, map) in pixels.pixels_mut().zip(resized(opacity, size).pixels()) {
        pixel[3] = if opacity.alpha == Alpha::Opaque { map.to_luma()[0] } else { map[3] };
    }
    DynamicImage::from(pixels).into()
}

fn resized(texture: &Texture, (width, height): (u32, u32)) -> RgbaImage {
    let image = RgbaImage::from_raw(texture.width, texture.height, texture.pixels());
    let image = image.expect("a texture holds all its pixels");
    if image.dimensions() == (width, height) {
        return image;
    }
    imageops::resize(&image, width, height, imageops::FilterType::Triangle)
}
