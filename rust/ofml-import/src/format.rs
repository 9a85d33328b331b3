//! The table of formats, and the search for the file that a name means.

use ofml_cache::Key;
use ofml_gcad::Variable;
use ofml_package::{File, Library, Package};
use ofml_scene::{
    Absence, Code, Diagnostic, Diagnostics, Location, Parameters, QualifiedName, Scene, excerpt,
};

use serde::{Deserialize, Serialize};

use crate::context::Context;
use crate::{Faces, geo, obj, off, three_ds};

/// The formats that are read, in the order in which their files are looked for.
pub static FORMATS: [Format; 5] = [
    Format { endings: &["3ds"], reader: Reader::Mesh(THREE_DS) },
    Format { endings: &["geo"], reader: Reader::Mesh(MeshFormat::plain(geo::read)) },
    Format { endings: &["obj"], reader: Reader::Mesh(MeshFormat::plain(obj::read)) },
    Format { endings: &["off"], reader: Reader::Mesh(MeshFormat::plain(off::read)) },
    Format { endings: &ofml_gcad::EXTENSIONS, reader: Reader::Model(GCAD) },
];

const THREE_DS: MeshFormat = MeshFormat {
    read: three_ds::read,
    placement: Placement { has_own_up_axis: true, starts_at_least_corner: true },
};

const GCAD: ModelFormat = ModelFormat {
    scene: |package, path, options| {
        let ModelOptions { variables, resolution, parallel } = *options;
        let options = ofml_gcad::Options { variables, resolution, parallel, is_mesh_file };
        ofml_gcad::read(package, path, &options)
    },
    variables: |package, path| ofml_gcad::variables(package, path, is_mesh_file),
};

/// A kind of geometry file.
pub struct Format {
    /// In lower case, without the dot.
    pub endings: &'static [&'static str],
    /// How it is read.
    pub reader: Reader,
}

/// What a format's files hold.
#[derive(Clone, Copy)]
pub enum Reader {
    /// Polygons.
    Mesh(MeshFormat),
    /// Objects, whose shape can depend on variables.
    Model(ModelFormat),
}

type ReadFaces = fn(&File, &mut Context<'_>) -> Result<(), Diagnostic>;

/// A format of polygons.
#[derive(Clone, Copy)]
pub struct MeshFormat {
    read: ReadFaces,
    placement: Placement,
}

/// How the coordinates of a format become OFML's.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Placement {
    /// Whether the catalogue's [`UpAxis`] applies to it. In the others, y is up.
    pub has_own_up_axis: bool,
    /// Whether OFML moves its least corner to the origin (ODB section 3.6.2).
    pub starts_at_least_corner: bool,
}

/// A format of models. Both functions take a package and the path of a file in it.
#[derive(Clone, Copy)]
pub struct ModelFormat {
    /// Reads a model with all that it refers to.
    pub scene: fn(&Package, &str, &ModelOptions<'_>) -> Scene,
    /// Gives its variables, and the faults of its statements.
    pub variables: fn(&Package, &str) -> (Vec<Variable>, Diagnostics),
}

/// How to read a model.
#[derive(Clone, Copy)]
pub struct ModelOptions<'a> {
    /// Numbers in place of those that the model gives its variables.
    pub variables: &'a Parameters,
    /// OFML's resolution, from 0 to 1.
    pub resolution: f64,
    /// Whether to work on the current rayon pool.
    pub parallel: bool,
}

/// The axis that points up in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum UpAxis {
    /// As in OFML and Godot.
    Y,
    /// As 3D Studio has it.
    #[default]
    Z,
}

impl Format {
    /// The format that a file's name ends in.
    pub fn of(name: &str) -> Option<&'static Self> {
        let (_, ending) = name.rsplit_once('.')?;
        let fits = |known: &&str| known.eq_ignore_ascii_case(ending);
        FORMATS.iter().find(|format| format.endings.iter().any(fits))
    }

    /// The endings of all formats.
    pub fn all_endings() -> impl Iterator<Item = &'static str> {
        FORMATS.iter().flat_map(|format| format.endings).copied()
    }

    /// Whether the catalogue's [`UpAxis`] applies to it.
    pub fn has_own_up_axis(&self) -> bool {
        matches!(self.reader, Reader::Mesh(format) if format.placement.has_own_up_axis)
    }

    /// Its reader, if it is a format of models.
    pub fn model(&self) -> Option<ModelFormat> {
        match self.reader {
            Reader::Model(model) => Some(model),
            Reader::Mesh(_) => None,
        }
    }
}

fn is_mesh_file(name: &str) -> bool {
    Format::of(name).is_some_and(|format| format.model().is_none())
}

impl MeshFormat {
    const fn plain(read: ReadFaces) -> Self {
        Self {
            read,
            placement: Placement { has_own_up_axis: false, starts_at_least_corner: false },
        }
    }
}

/// A geometry file of a package.
pub struct Found<'a> {
    /// The package.
    pub package: &'a Package,
    /// Its path there.
    pub path: String,
}

/// Tables leave out the ending. A name that is a file's whole name is taken as it is, unless the
/// name of a geometry file starts with it.
pub fn find<'a>(package: &'a Package, base: &str) -> Option<Found<'a>> {
    let names = Format::all_endings().map(|ending| format!("{base}.{ending}"));
    let path = names.chain([base.to_owned()]).find(|name| package.contains(name))?;
    Some(Found { package, path })
}

/// A digest that changes when a file does, and when it comes or goes. `None` while it is being
/// changed.
pub fn state_of(package: &Package, name: &str) -> Option<u128> {
    let fingerprint = if package.contains(name) { Some(package.fingerprint(name)?) } else { None };
    Some(Key::new("file", &fingerprint).into())
}

/// The warning for a name that [`find`] finds nothing for.
pub fn missing(library: &Library, name: &QualifiedName) -> Diagnostic {
    let drawing = format!("{}.dwg", name.base);
    let reason = match library.package(&name.package) {
        Some(package) if package.contains(&drawing) => Absence::ReadableGeometry(drawing),
        _ => {
            let meshes = FORMATS.iter().filter(|format| format.model().is_none());
            let endings: Vec<_> = meshes.flat_map(|format| format.endings).copied().collect();
            library.explain_absence(&name.package, &format!("{}.{}", name.base, endings.join("|")))
        }
    };
    let message = format!("the geometry {name} is missing: {reason}");
    Location::default().warning(Code::MissingGeometry, message).for_lack_of(reason)
}

impl Found<'_> {
    /// Reads it as a mesh file, in the file's own coordinates. What a file starts with counts
    /// for more than its ending.
    pub fn faces(&self, diagnostics: &mut Diagnostics) -> Result<(Faces, Placement), Diagnostic> {
        let absent = || {
            let message = format!("there is no file {}", excerpt(&self.path));
            Location::default().warning(Code::MissingGeometry, message)
        };
        let file = self.package.read(&self.path)?.ok_or_else(absent)?;
        let format = match Format::of(&self.path).map(|format| format.reader) {
            _ if three_ds::is_3ds(&file.bytes) => THREE_DS,
            Some(Reader::Mesh(format)) => format,
            _ => {
                let endings: Vec<_> = Format::all_endings().collect();
                let message = format!("this is no mesh file: expected .{}", endings.join(", ."));
                return Err(file.location.error(Code::BadMesh, message));
            }
        };
        let mut context = Context::new(self, &file.location, diagnostics);
        let outcome = (format.read)(&file, &mut context);
        context.finish(outcome).map(|faces| (faces, format.placement))
    }

    /// The low-resolution variant, whose name has a `_` in front (OFML 2.0 section 7.8). `base` is
    /// the name that this file was found by.
    pub fn coarse(&self, base: &str) -> Option<Self> {
        let folder = folder_of(base);
        find(self.package, &format!("{folder}_{}", &base[folder.len()..]))
            .filter(|found| Format::of(&found.path).and_then(Format::model).is_none())
    }
}

/// A name up to and with its last separator.
pub(crate) fn folder_of(name: &str) -> &str {
    name.rfind(['/', '\\', ':']).map_or("", |at| &name[..=at])
}
