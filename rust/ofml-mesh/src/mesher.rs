//! Meshes each distinct shape once.

mod cells;
mod key;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use manifold_rust::cancel::CancelToken;
use ofml_cache::{Cache, Cancel, Weigh};
use ofml_material::Materials;
use ofml_package::Library;
use ofml_scene::{
    Boolean, Code, Diagnostic, Diagnostics, Location, Operand, Severity, Shape, Tessellation,
};

use self::key::Key;
use crate::files::MeshFiles;
use crate::{Geometry, Mesh, Resolution, Scaled, UpAxis, csg, primitives};

/// A dragged size makes new shapes without end, and fills this much.
const SHAPE_MEBIBYTES: u64 = 64;

/// The most triangles that may go into the booleans of one shape.
const MAX_OPERAND_TRIANGLES: usize = 2_000_000;

/// A shape's geometry, with what was wrong about it. Diagnostics without a file belong to the
/// row that made the shape.
#[derive(Debug)]
pub struct Meshed {
    /// `None` if it could not be made; the last diagnostic then says why.
    pub geometry: Option<Arc<Geometry>>,
    /// The problems.
    pub diagnostics: Diagnostics,
}

impl Weigh for Meshed {
    fn bytes(&self) -> usize {
        self.geometry.as_ref().map_or(0, |geometry| geometry.bytes())
    }

    fn is_shared(&self) -> bool {
        self.geometry.as_ref().is_some_and(|geometry| Arc::strong_count(geometry) > 1)
    }
}

/// Turns a catalogue's shapes into triangles. Any number of threads can use it at once.
pub struct Mesher {
    files: MeshFiles,
    shapes: Cache<Key, Meshed>,
    /// Scaled files and unfolded models, which can be far larger than other shapes.
    imports: Cache<Key, Meshed>,
}

impl Mesher {
    /// `three_ds_up` is the axis that points up in the catalogue's 3DS files.
    pub fn new(library: Arc<Library>, materials: Arc<Materials>, three_ds_up: UpAxis) -> Self {
        Self {
            shapes: Cache::at_most(library.budget(), SHAPE_MEBIBYTES),
            imports: Cache::new(library.budget()),
            files: MeshFiles::new(library, materials, three_ds_up),
        }
    }

    /// The triangles of a shape. If the thread's work is [called off](Cancel), it may fail early.
    pub fn mesh(&self, shape: &Arc<Shape>, resolution: Resolution) -> Arc<Meshed> {
        // To scale a unit mesh costs less than to look it up.
        if let Some(scaled) = Scaled::of(shape, resolution) {
            let geometry = Some(Arc::new(scaled.into()));
            return Arc::new(Meshed { geometry, diagnostics: Diagnostics::default() });
        }
        let cache = match &**shape {
            Shape::Import { name, scale, by }
                if *scale == DVec3::ONE && self.files.is_plain(name, *by) =>
            {
                let import = |job: &mut Job<'_>| {
                    self.files.import(name, *by, resolution, &mut job.diagnostics)
                };
                return Arc::new(self.run(resolution, import));
            }
            Shape::Import { .. } => &self.imports,
            _ => &self.shapes,
        };
        cache.get(&Key::new(shape, resolution), || {
            self.run(resolution, |job| job.geometry(shape).map(Geometry::shrunk).map(Arc::new))
        })
    }

    fn run(
        &self,
        resolution: Resolution,
        work: impl FnOnce(&mut Job<'_>) -> Result<Arc<Geometry>, Diagnostic>,
    ) -> Meshed {
        let cancel = CancelToken::new();
        let token = cancel.clone();
        Cancel::when_called_off(move || token.cancel());
        let diagnostics = Diagnostics::default();
        let mut job = Job { mesher: self, resolution, cancel, diagnostics, triangles: 0 };
        // A library's failure on odd geometry must cost one part and not the host.
        let geometry = catch_unwind(AssertUnwindSafe(|| work(&mut job))).unwrap_or_else(|_| {
            Err(Location::default().error(Code::Internal, "meshing this shape failed"))
        });
        Meshed { geometry: job.diagnostics.take(geometry), diagnostics: job.diagnostics }
    }

    /// How many shapes have been meshed or read, as opposed to scaled or found in a cache.
    pub fn shapes_meshed(&self) -> u64 {
        self.shapes.made() + self.imports.made() + self.files.count()
    }
}

struct Job<'a> {
    mesher: &'a Mesher,
    resolution: Resolution,
    cancel: CancelToken,
    diagnostics: Diagnostics,
    triangles: usize,
}

impl Job<'_> {
    fn geometry(&mut self, shape: &Shape) -> Result<Geometry, Diagnostic> {
        let resolution = self.resolution;
        if let Some(scaled) = Scaled::of(shape, resolution) {
            return Ok(scaled.into());
        }
        let mesh = match shape {
            Shape::Block(size) => Mesh::block(*size),
            Shape::Cylinder { length, radius } => {
                primitives::cylinder(*length, *radius, resolution)
            }
            Shape::Ellipsoid(radii) => primitives::ellipsoid(*radii, resolution),
            Shape::Frame { size, thickness } => primitives::frame(*size, *thickness),
            Shape::Hole(hole) => primitives::hole(hole, resolution),
            Shape::Polygon(corners) => primitives::polygon(corners),
            Shape::Surface(net) => primitives::net(net, resolution),
            Shape::Rotation(rotation) => primitives::rotation(rotation, resolution),
            Shape::Sweep(sweep) => primitives::sweep(sweep, resolution),
            Shape::Import { name, scale, by } => {
                let file =
                    self.mesher.files.import(name, *by, resolution, &mut self.diagnostics)?;
                let mut geometry = Arc::unwrap_or_clone(file);
                geometry.transform(DAffine3::from_scale(*scale));
                return Ok(geometry);
            }
            Shape::Tessellated(made) => {
                let pieces = vec![Tessellation::clone(made).into()];
                return Ok(Geometry::new(pieces));
            }
            Shape::Solid(solid) => return cells::mesh(solid, |shape| self.geometry(shape)),
            Shape::Boolean(operator, operands) => return self.boolean(*operator, operands),
            Shape::Stretch(stretch, operands) => {
                let mut geometry = self.boolean(Boolean::Union, operands)?;
                for mesh in geometry.meshes_mut() {
                    *mesh = csg::stretch(std::mem::take(mesh), stretch, &self.cancel);
                }
                return Ok(geometry);
            }
        };
        if mesh.triangles.iter().all(|triangle| mesh.area_vector(*triangle).length() == 0.0) {
            let message = "the shape has no area: its points coincide or lie on one line";
            return Err(Location::default().error(Code::BadGeometry, message));
        }
        Ok(mesh.into())
    }

    fn operand(&mut self, shape: &Shape, transform: DAffine3) -> Result<Geometry, Diagnostic> {
        let mut geometry = self.geometry(shape)?;
        self.triangles += geometry.triangles();
        if self.triangles > MAX_OPERAND_TRIANGLES {
            let message = format!("the operands have more than {MAX_OPERAND_TRIANGLES} triangles");
            return Err(Location::default().error(Code::Limit, message));
        }
        geometry.transform(transform);
        Ok(geometry)
    }

    fn boolean(&mut self, operator: Boolean, operands: &[Operand]) -> Result<Geometry, Diagnostic> {
        let Some((first, others)) = operands.split_first() else { return Ok(Geometry::default()) };
        if others.is_empty() {
            // A lone operand keeps its file's materials and its coarse variant.
            return self.operand(&first.shape, first.transform);
        }
        if let Some(mesh) = csg::round::boolean(operator, operands, self.resolution) {
            return Ok(mesh.into());
        }
        // In the first operand's frame, faces that are turned alike lie along the axes, where
        // they can be made exactly flush.
        let into_first = first.transform.inverse();
        let mut meshes = vec![self.operand(&first.shape, DAffine3::IDENTITY)?.into_joined()];
        for other in others {
            match self.operand(&other.shape, into_first * other.transform) {
                Ok(geometry) => meshes.push(geometry.into_joined()),
                // A mesh file that is missing costs only what it would have added or cut.
                Err(missing) if missing.severity == Severity::Warning => {
                    self.diagnostics.push(missing);
                }
                Err(fault) => return Err(fault),
            }
        }
        let turns: Vec<_> =
            others.iter().map(|own| into_first.matrix3 * own.transform.matrix3).collect();
        let mut frame = first.transform;
        if let Some(turn) = csg::tighter_frame(&meshes, &turns) {
            meshes
                .iter_mut()
                .for_each(|mesh| mesh.transform(DAffine3::from_mat3(turn.transpose())));
            frame.matrix3 *= turn;
        }
        let mut mesh = csg::boolean(operator, meshes, &self.cancel, &mut self.diagnostics)?;
        mesh.transform(frame);
        Ok(mesh.into())
    }
}
