//! What a change of files concerns: which builds are outdated, and what a catalogue that is opened
//! anew can take over from the one before.

use std::collections::BTreeSet;
use std::sync::Arc;

use ofml_import::Format;
use ofml_package::packages_used;
use ofml_package::text::fold;
use ofml_scene::{Absence, Content, Material, PackageName, QualifiedName, Shape};

use crate::{Catalog, Model, Request};

/// With more changed files than this, an installer has been at work, and all is read anew.
const MAX_PATHS: usize = 256;

const IMAGES: [&str; 8] = ["bmp", "jpeg", "jpg", "png", "rgb", "sgi", "tga", "webp"];
const MODELS: [&str; 2] = ["gcad", "gcaz"];

/// Files and folders that have changed, sorted by what can have read them.
#[derive(Clone, Debug, Default)]
pub struct Changes {
    /// Whether the registry or the set of packages may differ.
    is_general: bool,
    files: Vec<Change>,
}

#[derive(Clone, Debug)]
struct Change {
    path: String,
    owners: Vec<PackageName>,
    role: Role,
}

#[derive(Clone, Debug, PartialEq)]
enum Role {
    /// With its [`key`].
    Material(String),
    Image,
    /// With its [`key`], unless other mesh files can name it.
    Mesh(Option<String>),
    /// A table, a class, an archive or a folder, on which anything of its package can depend.
    Other,
}

/// What one build has read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Reads {
    /// Whether it can have read any file, as a model file can.
    is_unknown: bool,
    /// Any package can make a short name mean something else.
    is_by_short_name: bool,
    packages: BTreeSet<PackageName>,
    /// By [`key`].
    materials: BTreeSet<String>,
    meshes: BTreeSet<(PackageName, String)>,
    /// The ids of textures and the files of diagnostics. They hold paths from the root.
    paths: BTreeSet<String>,
}

/// What the name of a material or mesh has in common with that of its file, and of the file of its
/// coarse variant.
fn key(name: &str) -> String {
    let name = name.rsplit(['/', '\\', ':']).next().unwrap_or_default();
    let stem = name.split('.').next().unwrap_or_default();
    fold(stem.trim_start_matches('_')).replace(' ', "")
}

impl Changes {
    /// Changes that concern everything.
    pub fn general() -> Self {
        Self { is_general: true, files: Vec::new() }
    }

    /// Whether they concern everything.
    pub fn is_general(&self) -> bool {
        self.is_general
    }

    /// Adds later ones.
    pub fn include(&mut self, other: Self) {
        self.is_general |= other.is_general;
        self.files.extend(other.files);
    }

    /// Whether a build that has read these things may now give something else.
    pub fn outdate(&self, reads: &Reads) -> bool {
        let concerns = |Change { path, owners, role }: &Change| {
            let is_used = owners.iter().any(|owner| reads.packages.contains(owner));
            let names = |part: &str| reads.paths.iter().any(|known| known.contains(part));
            match role {
                Role::Material(name) => is_used && reads.materials.contains(name),
                Role::Image => names(path),
                Role::Mesh(name) => reads.meshes.iter().any(|(package, mesh)| {
                    owners.contains(package) && name.as_ref().is_none_or(|name| name == mesh)
                }),
                // A texture can lie in a package that is used for nothing else.
                Role::Other => {
                    let folder = path.strip_suffix(".alb").and_then(|_| path.rsplit_once('/'));
                    is_used
                        || reads.is_by_short_name
                        || names(folder.map_or(path, |(folder, _)| folder))
                }
            }
        };
        self.is_general || reads.is_unknown || self.files.iter().any(concerns)
    }

    /// Whether they are only of materials and images. Then all names, options, sizes and prices
    /// are as they were.
    pub fn are_of_looks(&self) -> bool {
        let is_of_looks = |change: &Change| matches!(change.role, Role::Material(_) | Role::Image);
        !self.is_general && self.files.iter().all(is_of_looks)
    }

    fn spare_tables_of(&self, package: &PackageName) -> bool {
        let touches =
            |change: &Change| change.role == Role::Other && change.owners.contains(package);
        !self.is_general && !self.files.iter().any(touches)
    }
}

impl Reads {
    /// What [`Catalog::picture`] reads for a path.
    pub fn of_picture(path: &str) -> Self {
        Self { paths: [path.to_owned()].into(), ..Self::default() }
    }

    fn add_material(&mut self, material: &Material) {
        self.materials.insert(key(&material.name));
        self.packages.extend(QualifiedName::parse(&material.name).map(|name| name.package));
        self.paths.extend(material.maps.textures().map(|texture| texture.id.clone()));
    }

    fn add_shape(&mut self, shape: &Shape) {
        match shape {
            Shape::Import { name, .. } => {
                self.packages.insert(name.package.clone());
                self.meshes.insert((name.package.clone(), key(&name.base)));
            }
            Shape::Boolean(_, operands) | Shape::Stretch(_, operands) => {
                operands.iter().for_each(|operand| self.add_shape(&operand.shape));
            }
            _ => {}
        }
    }

    /// Materials and meshes come from caches that threads share, so the result tells of them.
    fn add_model(&mut self, model: &Model) {
        let mut seen = BTreeSet::new();
        for built in &model.parts {
            if let Content::Shape(shape) = &built.part.content {
                self.add_shape(shape);
            }
            // Unit meshes have no materials of their own, and would be made by asking for pieces.
            let geometry = built.geometry.iter().filter(|geometry| geometry.scaled().is_none());
            let pieces =
                geometry.flat_map(|geometry| geometry.pieces.iter().chain(&geometry.coarse));
            for material in
                pieces.filter_map(|piece| piece.material.as_ref()).chain(&built.material)
            {
                if seen.insert(Arc::as_ptr(material)) {
                    self.add_material(material);
                }
            }
        }
        for found in model.diagnostics.iter() {
            self.paths.extend(found.location.file.as_ref().map(|file| file.path.clone()));
            if let Some(Absence::Package(package) | Absence::File { package, .. }) =
                found.absence.as_deref()
            {
                self.packages.insert(package.clone());
            }
        }
    }
}

impl Catalog {
    /// Runs `build`, which builds the request on this thread, and notes in the model what it has read.
    pub fn reading(&self, request: &Request, build: impl FnOnce() -> Model) -> Model {
        let (model, packages) = packages_used(build);
        let is_named = request.scene.is_none();
        let mut reads = Reads {
            // One that was refused whole has no parts to tell what it has read.
            is_unknown: self.model_file.is_some()
                || (is_named && Self::is_model_name(&request.name))
                || (model.parts.is_empty() && model.diagnostics.has_errors()),
            is_by_short_name: is_named && QualifiedName::parse(&request.name).is_none(),
            packages,
            ..Reads::default()
        };
        reads.add_model(&model);
        Model { reads, ..model }
    }

    /// Sorts changed files and folders, which are given by their paths from the root. A file that
    /// has come or gone is a change of its folder.
    pub fn changes(&self, paths: &[String]) -> Changes {
        if paths.len() > MAX_PATHS {
            return Changes::general();
        }
        let mut changes = Changes::default();
        for path in paths {
            let mut owners = self.library.owners(path);
            changes.is_general |= owners.is_empty() || fold(path).ends_with(".cfg");
            let role = self.role(path, &owners);
            // A series can leave its materials to another package.
            if matches!(role, Role::Material(_) | Role::Other) {
                owners.extend(self.library.borrowers_of_materials(&owners));
            }
            changes.files.push(Change { path: path.clone(), owners, role });
        }
        changes
    }

    fn role(&self, path: &str, owners: &[PackageName]) -> Role {
        let folded = fold(path);
        let ending = folded.rsplit_once('.').map_or("", |(_, ending)| ending);
        let has_models = || {
            let mut packages = owners.iter().filter_map(|name| self.library.package(name));
            packages
                .any(|package| MODELS.iter().any(|end| package.file_names(end).next().is_some()))
        };
        match ending {
            "mat" => Role::Material(key(path)),
            "mtl" | "ipc" | "vnm" => Role::Mesh(None),
            _ if IMAGES.contains(&ending) => Role::Image,
            _ if MODELS.contains(&ending) => Role::Mesh(None),
            _ if Format::of(path).is_some() => Role::Mesh((!has_models()).then(|| key(path))),
            _ => Role::Other,
        }
    }

    /// Takes over what an earlier catalogue of the same data has read of the packages that have not
    /// changed since. This one must not have been used yet.
    pub fn inherit(&mut self, earlier: &Self, changes: &Changes) {
        if changes.are_of_looks() {
            self.index = earlier.index.clone();
        } else {
            self.index.inherit(&earlier.index);
        }
        let is_unchanged = |name: &PackageName| {
            changes.spare_tables_of(name) && self.library.agrees_with(&earlier.library, name)
        };
        self.library.inherit(&earlier.library, &is_unchanged);
        self.database.inherit(&earlier.database, &is_unchanged);
        self.runtime.inherit(&earlier.runtime, &is_unchanged);
        self.metatypes.inherit(&earlier.metatypes, &is_unchanged);
    }
}
