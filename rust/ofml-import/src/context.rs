//! What a reader has beside its own file, and where it puts what it reads.

use ofml_package::{File, Package};
use ofml_scene::{Code, Diagnostic, Diagnostics, Location};

use crate::flaws::Flaws;
use crate::format::folder_of;
use crate::looks::Look;
use crate::{Faces, Found};

pub(crate) struct Context<'a> {
    package: &'a Package,
    /// The file's name within the package, without its ending.
    pub stem: &'a str,
    pub faces: Faces,
    pub flaws: Flaws,
    pub diagnostics: &'a mut Diagnostics,
}

impl<'a> Context<'a> {
    pub fn new(found: &'a Found<'_>, file: &Location, diagnostics: &'a mut Diagnostics) -> Self {
        Self {
            package: found.package,
            stem: found.path.rsplit_once('.').map_or(&found.path, |(stem, _)| stem),
            faces: Faces::new(file.clone()),
            flaws: Flaws::default(),
            diagnostics,
        }
    }

    /// The name within the package of a file that the mesh file refers to.
    pub fn beside(&self, name: &str) -> String {
        format!("{}{name}", folder_of(self.stem))
    }

    pub fn has(&mut self, name: &str) -> bool {
        self.note(name);
        self.package.contains(name)
    }

    pub fn read(&mut self, name: &str) -> Option<File> {
        self.note(name);
        self.diagnostics.take(self.package.read(name))?
    }

    /// Before the reading, so that a change meanwhile is seen.
    fn note(&mut self, name: &str) {
        if !self.faces.companions.contains_key(name) {
            self.faces.companions.insert(name.to_owned(), crate::state_of(self.package, name));
        }
    }

    /// Adds the next of the file's materials.
    pub fn add_material(&mut self, look: Look) {
        self.faces.looks.0.push(look);
    }

    /// Reports the flaws, and gives the faces unless the reader has failed or found none.
    pub fn finish(self, outcome: Result<(), Diagnostic>) -> Result<Faces, Diagnostic> {
        self.diagnostics.extend(self.flaws.into_warnings());
        outcome?;
        if self.faces.list.is_empty() {
            return Err(self.faces.location.error(Code::BadMesh, "the file has no faces"));
        }
        Ok(self.faces)
    }
}
