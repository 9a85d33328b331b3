//! Image files to textures with mipmaps.

use std::collections::HashMap;
use std::convert::Infallible;
use std::io::Cursor;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use image::{
    DynamicImage, ImageBuffer, ImageDecoder, ImageFormat, ImageReader, ImageResult, Limits, Pixel,
    RgbaImage, imageops,
};
use image_extras::sgi::SgiDecoder;
use ofml_cache::{Cache, Weigh};
use ofml_package::{File, Library};
use ofml_scene::{Alpha, Code, Diagnostic, Location, QualifiedName, Texture};

use crate::definition::Image;
use crate::{jpeg, mipmaps};

/// Twice what OMATS allows.
const MAX_SIDE: u32 = 8192;
const CACHE_MEBIBYTES: u64 = 512;
const EXTENSIONS: [&str; 7] = ["png", "jpg", "jpeg", "webp", "tga", "bmp", "rgb"];

pub(crate) struct Textures {
    library: Arc<Library>,
    /// The start of every id.
    pub scope: String,
    decoded: Cache<(QualifiedName, String), Result<Loaded, Diagnostic>>,
    combined: Cache<(Option<String>, String), Loaded>,
    /// By id. A texture that the caches have let go is not made again while something holds it.
    in_use: Mutex<HashMap<String, Weak<Texture>>>,
}

struct Loaded(Arc<Texture>);

impl Weigh for Loaded {
    fn bytes(&self) -> usize {
        self.0.levels.len()
    }
}

impl Textures {
    pub fn new(library: Arc<Library>, scope: &str) -> Self {
        Self {
            library,
            scope: scope.to_owned(),
            decoded: Cache::for_large_values(CACHE_MEBIBYTES),
            combined: Cache::for_large_values(CACHE_MEBIBYTES),
            in_use: Mutex::default(),
        }
    }

    /// The texture of this id that is in use, else a new one.
    fn shared<E>(
        &self,
        id: String,
        make: impl FnOnce(String) -> Result<Arc<Texture>, E>,
    ) -> Result<Loaded, E> {
        let lock = || self.in_use.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(texture) = lock().get(&id).and_then(Weak::upgrade) {
            return Ok(Loaded(texture));
        }
        let texture = make(id.clone())?;
        let mut in_use = lock();
        if in_use.len() == in_use.capacity() {
            in_use.retain(|_, own| own.strong_count() > 0);
        }
        in_use.insert(id, Arc::downgrade(&texture));
        Ok(Loaded(texture))
    }

    pub fn load(&self, image: &Image) -> Result<Arc<Texture>, Diagnostic> {
        let key = (image.name.clone(), image.format.clone());
        let load = || {
            let file = self.find(image)?;
            self.shared(format!("{}{}", self.scope, file.location), |id| decode(file, id))
        };
        match &*self.decoded.get(&key, load) {
            Ok(loaded) => Ok(loaded.0.clone()),
            Err(diagnostic) => Err(diagnostic.clone().or_at(&image.location)),
        }
    }

    /// Engines and glTF keep the opacity in the alpha channel of the base colour. It is the
    /// opacity map's alpha channel, or its brightness if it is opaque throughout.
    pub fn with_opacity(&self, color: Option<&Texture>, opacity: &Texture) -> Arc<Texture> {
        let key = (color.map(|color| color.id.clone()), opacity.id.clone());
        let combine = |id| {
            let (width, height) = color.map_or((1, 1), |color| (color.width, color.height));
            let size = (width.max(opacity.width), height.max(opacity.height));
            let white = || RgbaImage::from_pixel(size.0, size.1, [255; 4].into());
            let mut pixels = color.map_or_else(white, |color| resized(color, size));
            for (pixel, map) in pixels.pixels_mut().zip(resized(opacity, size).pixels()) {
                pixel[3] = if opacity.alpha == Alpha::Opaque { map.to_luma()[0] } else { map[3] };
            }
            Ok::<_, Infallible>(texture(id, pixels.into(), None))
        };
        let id = format!("{}+{}", key.0.as_deref().unwrap_or_default(), key.1);
        let load = || self.shared(id, combine).unwrap_or_else(|never| match never {});
        self.combined.get(&key, load).0.clone()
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

pub(crate) fn decode(
    File { bytes, location }: File,
    path: String,
) -> Result<Arc<Texture>, Diagnostic> {
    let format = image::guess_format(&bytes).or_else(|_| ImageFormat::from_path(&path)).ok();
    let fault = |cause: &str| {
        let message = format!("not an image of up to {MAX_SIDE}×{MAX_SIDE} pixels: {cause}");
        location.error(Code::BadTexture, message)
    };
    if let Some((width, height, mut levels)) = jpeg::read(&bytes, MAX_SIDE as usize) {
        mipmaps::fill(&mut levels, width as usize, height as usize);
        let encoded = Some((ImageFormat::Jpeg.to_mime_type(), bytes));
        return Ok(Arc::new(Texture {
            id: path,
            width,
            height,
            levels,
            alpha: Alpha::Opaque,
            encoded,
        }));
    }
    let image = read(&bytes, format).map_err(|error| fault(error.to_string().trim()))?;
    if image.width() == 0 || image.height() == 0 {
        return Err(fault("it has no pixels"));
    }
    let portable = format.filter(|format| matches!(format, ImageFormat::Png | ImageFormat::Jpeg));
    Ok(texture(path, image, portable.map(|format| (format.to_mime_type(), bytes))))
}

fn read(bytes: &[u8], format: Option<ImageFormat>) -> ImageResult<DynamicImage> {
    const SGI_MAGIC: &[u8] = &[0x01, 0xda];
    let mut limits = Limits::default();
    (limits.max_image_width, limits.max_image_height) = (Some(MAX_SIDE), Some(MAX_SIDE));
    if bytes.starts_with(SGI_MAGIC) {
        let decoder = SgiDecoder::new(Cursor::new(bytes))?;
        let (width, height) = decoder.dimensions();
        limits.check_dimensions(width, height)?;
        return DynamicImage::from_decoder(decoder);
    }
    let mut reader = ImageReader::new(Cursor::new(bytes));
    format.into_iter().for_each(|format| reader.set_format(format));
    reader.limits(limits);
    reader.decode()
}

fn resized(texture: &Texture, (width, height): (u32, u32)) -> RgbaImage {
    let image = RgbaImage::from_raw(texture.width, texture.height, texture.pixels().to_vec());
    let image = image.expect("a texture holds all its pixels");
    match image.dimensions() == (width, height) {
        true => image,
        false => imageops::resize(&image, width, height, imageops::FilterType::Triangle),
    }
}

fn texture(
    id: String,
    image: DynamicImage,
    encoded: Option<(&'static str, Vec<u8>)>,
) -> Arc<Texture> {
    let (width, height) = (image.width(), image.height());
    let mut levels = Texture::allocate(mipmaps::bytes(width as usize, height as usize));
    // `into_rgba8` makes a further copy, and takes grey through floats.
    let alpha = match image {
        DynamicImage::ImageLuma8(pixels) => expand(pixels, &mut levels),
        DynamicImage::ImageLumaA8(pixels) => expand(pixels, &mut levels),
        DynamicImage::ImageRgb8(pixels) => expand(pixels, &mut levels),
        other => expand(other.into_rgba8(), &mut levels),
    };
    mipmaps::fill(&mut levels, width as usize, height as usize);
    Arc::new(Texture { id, width, height, levels, alpha, encoded })
}

/// Writes the pixels as RGBA, and says how they let light through.
fn expand<P: Pixel<Subpixel = u8>>(image: ImageBuffer<P, Vec<u8>>, levels: &mut [u8]) -> Alpha {
    let mut least = u8::MAX;
    let mut has_shades = false;
    for (target, pixel) in levels.as_chunks_mut().0.iter_mut().zip(image.pixels()) {
        *target = pixel.to_rgba().0;
        least = least.min(target[3]);
        has_shades |= !matches!(target[3], 0 | u8::MAX);
    }
    match least {
        u8::MAX => Alpha::Opaque,
        _ if has_shades => Alpha::Blended,
        _ => Alpha::CutOut,
    }
}
