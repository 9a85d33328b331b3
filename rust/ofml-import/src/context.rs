//! What a reader has beside its own file, and where it puts what it reads.

use std::sync::Arc;

use ofml_material::{ImageTally, MAX_IMAGE_MEBIBYTES, Materials, Statement};
use ofml_package::{File, Package};
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, Material, Texture};

use crate::flaws::Flaws;
use crate::format::folder_of;
use crate::{Faces, Found};

pub(crate) struct Context<'a> {
    pub package: &'a Package,
    /// The file's name within the package, without its ending.
    pub stem: &'a str,
    pub faces: Faces,
    pub flaws: Flaws,
    pub diagnostics: &'a mut Diagnostics,
    materials: &'a Materials,
    images: ImageTally,
}

/// One of a file's own materials.
pub(crate) struct Look {
    pub name: String,
    /// Where it is defined.
    pub location: Location,
    /// Its parameters, in the syntax of a `.mat` file.
    pub statements: Vec<Statement>,
    /// An image that holds either normals or heights; files do not say which.
    pub relief: Option<Statement>,
    pub two_sided: bool,
}

impl Look {
    /// White, and with the mesh's own texture coordinates.
    pub fn new(name: String, location: Location) -> Self {
        let statements = vec![(location.clone(), "import".to_owned())];
        Self { name, location, statements, relief: None, two_sided: false }
    }

    /// The grey that stands in for a material that is not defined.
    pub fn missing(name: String, location: Location) -> Self {
        let statements = vec![(location.clone(), "dif 0.7 0.7 0.7".to_owned())];
        Self { statements, ..Self::new(name, location) }
    }
}

impl<'a> Context<'a> {
    pub fn new(
        found: &'a Found<'_>,
        file: &Location,
        materials: &'a Materials,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Self {
            package: found.package,
            stem: found.path.rsplit_once('.').map_or(&found.path, |(stem, _)| stem),
            faces: Faces::new(file.clone()),
            flaws: Flaws::default(),
            diagnostics,
            materials,
            images: ImageTally::default(),
        }
    }

    /// The name within the package of a file that the mesh file refers to.
    pub fn beside(&self, name: &str) -> String {
        format!("{}{name}", folder_of(self.stem))
    }

    pub fn read(&mut self, name: &str) -> Option<File> {
        self.diagnostics.take(self.package.read(name))?
    }

    /// Makes the next of the file's materials.
    pub fn add_material(&mut self, mut look: Look) {
        if self.images.is_excessive() {
            look.statements.clear();
            look.relief = None;
        }
        let id = format!("{}:{}", look.location, look.name);
        let define = |statements: &[Statement]| {
            self.materials.define(&look.name, &id, self.package.name(), statements)
        };
        // The relief comes first, so that a map that is known to hold normals replaces it.
        let mut resolved = define(&[look.relief.as_slice(), &look.statements].concat());
        if let (Some((place, _)), Some(map)) = (&look.relief, &resolved.material.maps.normal)
            && !holds_normals(map)
        {
            self.flaws.pass_over(place, "a bump map of heights");
            resolved = define(&look.statements);
        }
        resolved.material.maps.textures().for_each(|texture| self.images.add(texture));
        self.diagnostics.include(&resolved.diagnostics);
        let material = Arc::unwrap_or_clone(resolved.material);
        self.faces.materials.push(Arc::new(Material { two_sided: look.two_sided, ..material }));
    }

    /// Reports the flaws, and gives the faces unless the reader has failed or found none.
    pub fn finish(self, outcome: Result<(), Diagnostic>) -> Result<Faces, Diagnostic> {
        self.diagnostics.extend(self.flaws.into_warnings());
        outcome?;
        let file = &self.faces.location;
        if self.images.is_excessive() {
            let message = format!("the file's images take over {MAX_IMAGE_MEBIBYTES} MiB");
            return Err(file.error(Code::Limit, message));
        } else if self.faces.list.is_empty() {
            return Err(file.error(Code::BadMesh, "the file has no faces"));
        }
        Ok(self.faces)
    }
}

/// Normals point out of the surface on average, which makes their image blue. The last mipmap is
/// that average.
fn holds_normals(map: &Texture) -> bool {
    let mean = map.levels.last_chunk().copied().unwrap_or_default();
    let [red, green, blue, _] = mean.map(u16::from);
    blue > red.max(green) + 16
}
