//! Mesh files (ODB section 3.6.2, OFML 2.0 appendix D.1).

mod faces;
mod gcad;
mod geo;
mod mtl;
mod obj;
mod off;
mod three_ds;
mod words;

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use ofml_cache::{Cache, Weigh};
use ofml_material::{ImageTally, MAX_IMAGE_MEBIBYTES, Materials, Statement};
use ofml_package::{File, Library, Package};
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, Material, QualifiedName, excerpt};

use crate::{Geometry, Piece, Resolution};

/// The formats that are read, in the order in which they are looked for.
pub const MESH_EXTENSIONS: [&str; 4] = ["3ds", "geo", "obj", "off"];

const CACHE_MEBIBYTES: u64 = 256;

/// The axis that points up in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum UpAxis {
    /// As in OFML and Godot.
    Y,
    /// As 3D Studio has it.
    #[default]
    Z,
}

struct Loaded {
    geometry: Result<Geometry, Diagnostic>,
    diagnostics: Diagnostics,
}

impl Weigh for Loaded {
    fn bytes(&self) -> usize {
        self.geometry.as_ref().map_or(0, Geometry::bytes)
    }
}

/// A catalogue's mesh files, each read once.
pub(crate) struct MeshFiles {
    library: Arc<Library>,
    materials: Arc<Materials>,
    three_ds_up: UpAxis,
    loaded: Cache<QualifiedName, Loaded>,
}

/// What a reader needs beside its own file.
struct Context<'a> {
    package: &'a Package,
    materials: &'a Materials,
    /// The file's name within the package, without its extension.
    stem: &'a str,
    diagnostics: &'a mut Diagnostics,
    images: ImageTally,
}

impl Context<'_> {
    /// The name within the package of a file that the mesh file refers to.
    fn beside(&self, name: &str) -> String {
        format!("{}{name}", folder_of(self.stem))
    }

    fn read(&mut self, name: &str) -> Option<File> {
        self.diagnostics.take(self.package.read(name))?
    }

    /// Makes one of the file's own materials from parameters in the syntax of a `.mat` file.
    fn material(&mut self, name: &str, file: &Location, statements: &[Statement]) -> Arc<Material> {
        let id = format!("{file}:{name}");
        let statements = if self.images.is_excessive() { &[] } else { statements };
        let resolved = self.materials.define(name, &id, self.package.name(), statements);
        resolved.material.maps.textures().for_each(|texture| self.images.add(texture));
        self.diagnostics.include(&resolved.diagnostics);
        resolved.material
    }
}

impl MeshFiles {
    pub fn new(library: Arc<Library>, materials: Arc<Materials>, three_ds_up: UpAxis) -> Self {
        Self { library, materials, three_ds_up, loaded: Cache::for_large_values(CACHE_MEBIBYTES) }
    }

    pub fn import(
        &self,
        name: &QualifiedName,
        scale: DVec3,
        resolution: Resolution,
        diagnostics: &mut Diagnostics,
    ) -> Result<Geometry, Diagnostic> {
        let package = self.library.package(&name.package);
        let mut geometry = match package.and_then(|own| Some((own, gcad::find(own, &name.base)?))) {
            Some((package, path)) => {
                gcad::read(package, &path, resolution, &self.materials, diagnostics)?
            }
            None => {
                let loaded = self.loaded.get(name, || {
                    let mut diagnostics = Diagnostics::default();
                    Loaded { geometry: self.load(name, &mut diagnostics), diagnostics }
                });
                diagnostics.include(&loaded.diagnostics);
                loaded.geometry.clone()?
            }
        };
        geometry.transform(DAffine3::from_scale(scale));
        Ok(geometry)
    }

    fn load(&self, name: &QualifiedName, found: &mut Diagnostics) -> Result<Geometry, Diagnostic> {
        let package = self.library.package(&name.package).ok_or_else(|| self.missing(name))?;
        let file = find(package, &name.base)?.ok_or_else(|| self.missing(name))?;
        let (pieces, is_3ds) = self.read(package, &file, found)?;
        let mut geometry = Geometry::new(pieces);
        if geometry.joined().is_inside_out() {
            let message = "the faces of this solid point inwards; reverse their order of vertices";
            found.push(file.1.location.warning(Code::InsideOut, message));
        }

        let folder = folder_of(&name.base);
        let coarse_name = format!("{folder}_{}", &name.base[folder.len()..]);
        if let Some(Some(file)) = found.take(find(package, &coarse_name)) {
            let coarse = self.read(package, &file, found);
            geometry.coarse = found.take(coarse).map(|(pieces, _)| pieces).unwrap_or_default();
        }
        if is_3ds && let Some(bounds) = geometry.bounds(DAffine3::IDENTITY) {
            geometry.transform(DAffine3::from_translation(-bounds.min));
        }
        Ok(geometry)
    }

    /// Gives the pieces, and whether the file was in the 3DS format.
    fn read(
        &self,
        package: &Package,
        (name, file): &(String, File),
        diagnostics: &mut Diagnostics,
    ) -> Result<(Vec<Piece>, bool), Diagnostic> {
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        let (materials, images) = (&*self.materials, ImageTally::default());
        let context = &mut Context { package, materials, stem, diagnostics, images };
        let is_3ds = three_ds::is_3ds(&file.bytes);
        let faces = match &*extension.to_lowercase() {
            extension if is_3ds || extension == "3ds" => {
                three_ds::read(file, self.three_ds_up, context)
            }
            "obj" => obj::read(file, context),
            "geo" if !off::has_keyword(&file.bytes) => geo::read(file, context),
            "geo" | "off" => off::read(file),
            _ => {
                let message = "this is no mesh file: expected .3ds, .gcad, .geo, .obj or .off";
                return Err(file.location.error(Code::BadMesh, message));
            }
        }?;
        if let Some(excess) = faces.excess {
            return Err(file.location.error(Code::Limit, excess));
        } else if context.images.is_excessive() {
            let message = format!("the file's images take over {MAX_IMAGE_MEBIBYTES} MiB");
            return Err(file.location.error(Code::Limit, message));
        }
        let pieces = faces.into_pieces();
        if pieces.is_empty() {
            return Err(file.location.error(Code::BadMesh, "the file has no faces"));
        }
        Ok((pieces, is_3ds))
    }

    fn missing(&self, name: &QualifiedName) -> Diagnostic {
        let drawing = format!("{}.dwg", name.base);
        let reason = match self.library.package(&name.package) {
            Some(package) if package.contains(&drawing) => {
                format!("it exists only as {}, and DWG is not read", excerpt(&drawing))
            }
            _ => {
                let wanted = format!("{}.{}", name.base, MESH_EXTENSIONS.join("|"));
                self.library.explain_absence(&name.package, &wanted)
            }
        };
        let message = format!("the geometry {name} is missing: {reason}");
        Location::default().warning(Code::MissingGeometry, message)
    }
}

/// Tables leave out the extension. A name that is a file's whole name is taken as it is, unless
/// a mesh file's name starts with it.
fn find(package: &Package, base: &str) -> Result<Option<(String, File)>, Diagnostic> {
    let names = MESH_EXTENSIONS.iter().map(|extension| format!("{base}.{extension}"));
    for name in names.chain([base.to_owned()]) {
        if let Some(file) = package.read(&name)? {
            return Ok(Some((name, file)));
        }
    }
    Ok(None)
}

/// A name up to and with its last separator.
fn folder_of(name: &str) -> &str {
    name.rfind(['/', '\\', ':']).map_or("", |at| &name[..=at])
}
