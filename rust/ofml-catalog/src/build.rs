//! From a request to a model: evaluate, mesh the parts in parallel, assemble.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use ofml_cache::{Cancel, Key};
use ofml_material::{ImageTally, MAX_IMAGE_MEBIBYTES, Materials, SHOWN_IMAGE_MEBIBYTES};
use ofml_mesh::{Mesher, Resolution, Surface};
use ofml_scene::{Bounds, Code, Content, Diagnostic, Part, QualifiedName, Scene};
use rayon::prelude::*;

use crate::assemble::assemble;
use crate::nodes::nodes;
use crate::{BuiltPart, Catalog, Kind, LookupError, Model, Request, cutaway, parameters};

/// The most triangles of one article.
const MAX_TRIANGLES: usize = 10_000_000;

/// What the caller of a build can do beside its request.
pub struct Control<'a> {
    /// Calls the build off. Its result is then of no use.
    pub cancel: Cancel,
    /// Whether the caller has the meshes of a body with this key. Its surfaces are then left empty.
    pub has_body: &'a (dyn Fn(&Key) -> bool + Sync),
    /// Offers the caller the surfaces of a body with a key as soon as they are made. If it takes
    /// them, they are left empty too, and the next body's can have their memory.
    pub take_body: &'a (dyn Fn(&Key, &[Surface]) -> bool + Sync),
}

impl Default for Control<'_> {
    fn default() -> Self {
        Self { cancel: Cancel::default(), has_body: &|_| false, take_body: &|_, _| false }
    }
}

impl Catalog {
    /// Builds a model on the current rayon pool. The result does not depend on the number of
    /// threads or on what the caches hold.
    pub fn build(&self, request: &Request) -> Result<Model, LookupError> {
        self.build_with(request, &Control::default())
    }

    /// The same under a caller's control.
    pub fn build_with(
        &self,
        request: &Request,
        control: &Control<'_>,
    ) -> Result<Model, LookupError> {
        let mut model = self.parts_until(request, &control.cancel)?;
        cutaway::apply(&mut model, request);
        model.bodies = assemble(&model, request, control);
        model.nodes = nodes(&model, request.structure);
        Ok(model)
    }

    /// The first half of [`build`](Self::build): a model without bodies and nodes, which is enough
    /// to measure and to draw it.
    pub fn build_parts(&self, request: &Request) -> Result<Model, LookupError> {
        self.parts_until(request, &Cancel::default())
    }

    fn parts_until(&self, request: &Request, cancel: &Cancel) -> Result<Model, LookupError> {
        if request.scene.is_none()
            && let Some(file) = self.find_file(&request.name)
        {
            let mut model = file.tools().build(file.path(), file.scene(request), request, cancel);
            model.parts.iter_mut().for_each(|built| file.relocate(&mut built.part.location));
            return Ok(Model { diagnostics: file.relocated(&model.diagnostics), ..model });
        }
        let (name, mut scene) = self.evaluate(request)?;
        let edition = self.edition(scene.region.as_deref());
        if let Some(QualifiedName { package, .. }) = QualifiedName::parse(&name) {
            edition.hide_layers_of(&package, &mut scene.parts);
        }
        edition.find_plain_materials(&mut scene);
        let tools = Tools { mesher: &edition.mesher, materials: &edition.materials };
        Ok(tools.build(name, scene, request, cancel))
    }

    fn evaluate(&self, request: &Request) -> Result<(String, Scene), LookupError> {
        if let Some(scene) = &request.scene {
            return Ok((request.name.clone(), Scene::clone(scene)));
        }
        if let Some(name) = &self.model_file {
            return Err(LookupError::Unknown(name.clone(), Vec::new()));
        }
        let (_, name) = self.find(&request.name, &[Kind::Block])?;
        let mut scene = self.database.evaluate(&name, &request.parameters).unwrap_or_default();
        self.runtime.instantiate(&mut scene);
        if !request.parameters.is_empty()
            && let Some(survey) = self.survey(&name)
        {
            // First, because a wrong value is the cause of the faults that it brings about.
            let doubts = parameters::review(&request.parameters, &survey.parameters);
            scene.diagnostics = doubts.into_iter().chain(scene.diagnostics.to_vec()).collect();
        }
        Ok((name.to_string(), scene))
    }
}

/// Counts the images of a part, and tells whether there is room for them.
fn admits(images: &Mutex<ImageTally>, built: &BuiltPart) -> bool {
    // Unit meshes have no materials of their own, and would be made by asking for their pieces.
    let geometry = built.geometry.iter().filter(|geometry| geometry.scaled().is_none());
    let pieces = geometry.flat_map(|geometry| geometry.pieces.iter().chain(&geometry.coarse));
    let materials = pieces.filter_map(|piece| piece.material.as_ref()).chain(&built.material);
    materials.flat_map(|material| material.maps.textures()).all(|texture| {
        let mut images = images.lock().unwrap_or_else(PoisonError::into_inner);
        images.add(texture);
        !images.is_excessive()
    })
}

/// What turns the parts of a scene into triangles and materials.
pub(crate) struct Tools<'a> {
    pub mesher: &'a Mesher,
    pub materials: &'a Materials,
}

impl Tools<'_> {
    pub fn build(&self, name: String, scene: Scene, request: &Request, cancel: &Cancel) -> Model {
        let Scene { mut parts, attachments, symbols, region, mut diagnostics } = scene;
        request.layers.apply_to_parts(&mut parts);
        let triangles = AtomicUsize::new(0);
        let images = Mutex::default();
        let within_limit = |part: Part| {
            if cancel.is_requested() {
                return None;
            }
            let (built, found) = cancel.covering(|| self.build_part(part, request.resolution));
            let added = built.geometry.as_ref().map_or(0, |geometry| geometry.drawn_triangles());
            let total = triangles.fetch_add(added, Ordering::Relaxed) + added;
            (total <= MAX_TRIANGLES && admits(&images, &built)).then_some((built, found))
        };
        let start = parts.first().map(|part| part.location.clone()).unwrap_or_default();
        let Some(built) = parts.into_par_iter().map(within_limit).collect::<Option<Vec<_>>>()
        else {
            // Which of the two is passed first depends on the threads.
            let message = format!(
                "{name} has over {MAX_TRIANGLES} triangles or over {MAX_IMAGE_MEBIBYTES} MiB of \
                 decoded images, and is not built"
            );
            diagnostics.push(start.error(Code::Limit, message));
            return Model { name, diagnostics, ..Model::default() };
        };

        let (parts, found): (Vec<BuiltPart>, Vec<_>) = built.into_iter().unzip();
        diagnostics.extend(found.into_iter().flatten());
        let images = images.into_inner().unwrap_or_else(PoisonError::into_inner);
        let side_that_fits = images.side_that_fits(request.max_texture_side);
        if let Some(side) = side_that_fits {
            let message = format!(
                "the images of {name} take over {SHOWN_IMAGE_MEBIBYTES} MiB, and are shown with at \
                 most {side} pixels a side"
            );
            diagnostics.push(start.warning(Code::Limit, message));
        }
        let visible = parts.iter().filter(|built| built.part.visible);
        let bounds = visible.filter_map(|built| built.bounds).reduce(Bounds::union);
        Model {
            name,
            parts,
            bounds,
            attach_points: attachments.resolve(bounds),
            opposites: attachments.opposites,
            symbols,
            region,
            layers: request.layers.clone(),
            max_texture_side: side_that_fits.or(request.max_texture_side),
            diagnostics,
            ..Model::default()
        }
    }

    fn build_part(&self, part: Part, resolution: Resolution) -> (BuiltPart, Vec<Diagnostic>) {
        let mut diagnostics = Vec::new();
        let mut report = |found: &[Diagnostic], column| {
            let place = |found: &Diagnostic| found.clone().or_at(&part.location.in_column(column));
            diagnostics.extend(found.iter().map(place));
        };
        let (mut geometry, mut material) = (None, None);
        if let Content::Shape(shape) = &part.content {
            let meshed = self.mesher.mesh(shape, resolution);
            report(&meshed.diagnostics, "ctor");
            geometry = meshed.geometry.clone();
            if let Some(resolved) = part.material.as_ref().map(|name| self.materials.get(name)) {
                report(&resolved.diagnostics, "mat");
                material = Some(resolved.material.clone());
            }
        }
        let placeholder =
            geometry.is_none() && matches!(part.content, Content::Shape(_) | Content::Missing);
        let bounds = geometry.as_ref().and_then(|geometry| geometry.bounds(part.transform));
        (BuiltPart { part, geometry, material, placeholder, bounds }, diagnostics)
    }
}
