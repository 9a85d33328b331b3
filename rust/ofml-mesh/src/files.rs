//! Geometry files as the geometry of one part (ODB section 3.6.2, OFML 2.0 appendix D.1).

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3};
use ofml_cache::{Cache, Weigh};
use ofml_import::{Format, Found, ModelOptions, Placement, UpAxis};
use ofml_material::Materials;
use ofml_package::Library;
use ofml_scene::{
    Code, Content, Diagnostic, Diagnostics, ImportedBy, Location, Parameters, QualifiedName, Scene,
    Shape, excerpt,
};

use crate::stored::{self, Contents};
use crate::{Geometry, Piece, Resolution};

/// The most triangles that a model's sub-models may unfold into.
const MAX_MODEL_TRIANGLES: usize = 10_000_000;

/// z becomes y, and y becomes -z.
const UPRIGHT: DMat3 = DMat3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    name: QualifiedName,
    /// Whether OFML's rules apply: its search for the file, its axes and origin, and the coarse
    /// variant.
    is_for_ofml: bool,
}

struct Loaded {
    geometry: Result<Arc<Geometry>, Diagnostic>,
    diagnostics: Diagnostics,
}

impl Weigh for Loaded {
    fn bytes(&self) -> usize {
        self.geometry.as_ref().map_or(0, |geometry| geometry.bytes())
    }

    fn is_shared(&self) -> bool {
        self.geometry.as_ref().is_ok_and(|geometry| Arc::strong_count(geometry) > 1)
    }
}

/// A catalogue's mesh files, each read once.
pub(crate) struct MeshFiles {
    library: Arc<Library>,
    materials: Arc<Materials>,
    three_ds_up: UpAxis,
    loaded: Cache<Key, Loaded>,
}

impl MeshFiles {
    pub fn new(library: Arc<Library>, materials: Arc<Materials>, three_ds_up: UpAxis) -> Self {
        Self { loaded: Cache::new(library.budget()), library, materials, three_ds_up }
    }

    /// Whether `import` would give a mesh file as it has it in its cache, and not unfold a model.
    pub fn is_plain(&self, name: &QualifiedName, by: ImportedBy) -> bool {
        let found = self
            .library
            .package(&name.package)
            .and_then(|package| ofml_import::find(package, &name.base));
        by == ImportedBy::Model
            || found.is_none_or(|found| Format::of(&found.path).and_then(Format::model).is_none())
    }

    /// How many files have been read.
    pub fn count(&self) -> u64 {
        self.loaded.made()
    }

    pub fn import(
        &self,
        name: &QualifiedName,
        by: ImportedBy,
        resolution: Resolution,
        diagnostics: &mut Diagnostics,
    ) -> Result<Arc<Geometry>, Diagnostic> {
        let key = Key { name: name.clone(), is_for_ofml: by != ImportedBy::Model };
        let found = self.library.package(&name.package).and_then(|package| {
            if key.is_for_ofml {
                ofml_import::find(package, &name.base)
            } else {
                Some(Found { package, path: name.base.to_string() })
            }
        });
        let found = found.ok_or_else(|| ofml_import::missing(&self.library, name))?;
        if let Some(format) =
            Format::of(&found.path).and_then(Format::model).filter(|_| key.is_for_ofml)
        {
            // The cache of shapes is waiting for this, so it must not hand work to the pool.
            let variables = &Parameters::new();
            let options = ModelOptions { variables, resolution: resolution.get(), parallel: false };
            let scene = (format.scene)(found.package, &found.path, &options);
            return self.join(&scene, &found.path, resolution, diagnostics).map(Arc::new);
        }
        let loaded = self.loaded.get(&key, || {
            let mut diagnostics = Diagnostics::default();
            let geometry = self.load(&found, &key, &mut diagnostics);
            Loaded { geometry: geometry.map(Geometry::shrunk).map(Arc::new), diagnostics }
        });
        diagnostics.include(&loaded.diagnostics);
        loaded.geometry.clone()
    }

    fn load(
        &self,
        found: &Found<'_>,
        key: &Key,
        diagnostics: &mut Diagnostics,
    ) -> Result<Geometry, Diagnostic> {
        let contents = self.read(found, diagnostics)?;
        let placement = contents.placement;
        if contents.is_inside_out {
            let message = "the faces of this solid point inwards; reverse their order of vertices";
            diagnostics.push(contents.location.warning(Code::InsideOut, message));
        }
        let mut geometry = Geometry::new(self.pieces(found, contents, diagnostics)?);
        if !key.is_for_ofml {
            return Ok(geometry);
        }
        self.turn(&mut geometry.pieces, placement);
        if let Some(coarse) = found.coarse(&key.name.base) {
            let pieces = self.coarse_pieces(&coarse, diagnostics);
            geometry.coarse = diagnostics.take(pieces).unwrap_or_default();
        }
        if placement.starts_at_least_corner
            && let Some(bounds) = geometry.bounds(DAffine3::IDENTITY)
        {
            geometry.transform(DAffine3::from_translation(-bounds.min));
        }
        Ok(geometry)
    }

    fn coarse_pieces(
        &self,
        found: &Found<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<Piece>, Diagnostic> {
        let contents = self.read(found, diagnostics)?;
        let placement = contents.placement;
        let mut pieces = self.pieces(found, contents, diagnostics)?;
        self.turn(&mut pieces, placement);
        Ok(pieces)
    }

    fn read(
        &self,
        found: &Found<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Contents, Diagnostic> {
        stored::read(found, self.library.disk_cache().map(Arc::as_ref), diagnostics)
    }

    fn pieces(
        &self,
        found: &Found<'_>,
        Contents { location, looks, meshes, .. }: Contents,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<Piece>, Diagnostic> {
        let package = found.package.name();
        let materials = looks.materials(&location, package, &self.materials, diagnostics)?;
        let material = |look: Option<usize>| materials.get(look?).cloned();
        Ok(meshes.into_iter().map(|(mesh, look)| Piece::new(mesh, material(look))).collect())
    }

    fn turn(&self, pieces: &mut [Piece], placement: Placement) {
        if placement.has_own_up_axis && self.three_ds_up == UpAxis::Z {
            pieces.iter_mut().for_each(|piece| piece.transform(DAffine3::from_mat3(UPRIGHT)));
        }
    }

    /// Gives the pieces of a model's visible objects, about the model's own origin.
    fn join(
        &self,
        scene: &Scene,
        path: &str,
        resolution: Resolution,
        diagnostics: &mut Diagnostics,
    ) -> Result<Geometry, Diagnostic> {
        diagnostics.include(&scene.diagnostics);
        let mut joined = Geometry::default();
        let mut triangles = 0;
        for part in scene.parts.iter().filter(|part| part.visible) {
            let Content::Shape(shape) = &part.content else { continue };
            let mut geometry = match &**shape {
                Shape::Tessellated(made) => Geometry::new(vec![Piece::from(*made.clone())]),
                Shape::Import { name, scale, .. } => {
                    let file = self.import(name, ImportedBy::Model, resolution, diagnostics);
                    let Some(geometry) = diagnostics.take(file) else { continue };
                    let mut geometry = Arc::unwrap_or_clone(geometry);
                    geometry.transform(DAffine3::from_scale(*scale));
                    geometry
                }
                _ => continue,
            };
            geometry.transform(part.transform);
            if let Some(resolved) = part.material.as_ref().map(|name| self.materials.get(name)) {
                let faults = resolved.diagnostics.iter().cloned();
                diagnostics.extend(faults.map(|fault| fault.or_at(&part.location)));
                for piece in &mut geometry.pieces {
                    piece.material = Some(resolved.material.clone());
                }
            }
            triangles += geometry.drawn_triangles();
            if triangles > MAX_MODEL_TRIANGLES {
                let message = format!("the model has over {MAX_MODEL_TRIANGLES} triangles");
                return Err(part.location.error(Code::Limit, message));
            }
            joined.pieces.append(&mut geometry.pieces);
        }
        if joined.pieces.is_empty() {
            let message = format!("the model {} shows nothing", excerpt(path));
            return Err(Location::default().warning(Code::MissingGeometry, message));
        }
        Ok(joined)
    }
}
