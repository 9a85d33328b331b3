//! A mesh file's own materials: as its reader found them, and made with their images.

use std::sync::Arc;

use ofml_material::{ImageTally, MAX_IMAGE_MEBIBYTES, Materials, Statement};
use ofml_scene::{Code, Diagnostic, Diagnostics, Location, Material, PackageName, Texture};
use serde::{Deserialize, Serialize};

use crate::flaws::Flaws;

/// The definition of one material.
#[derive(Debug, Serialize, Deserialize)]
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

/// The definitions of a file's materials, in the order in which its faces number them.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Looks(pub(crate) Vec<Look>);

impl Looks {
    /// Makes the materials of `file`, with the images of `package`.
    pub fn materials(
        &self,
        file: &Location,
        package: &PackageName,
        materials: &Materials,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<Arc<Material>>, Diagnostic> {
        let mut flaws = Flaws::default();
        let mut images = ImageTally::default();
        let mut made = Vec::new();
        for look in &self.0 {
            let id = format!("{}:{}", look.location, look.name);
            let define = |statements| materials.define(&look.name, &id, package, statements);
            // The relief comes first, so that a map that is known to hold normals replaces it.
            let with_relief = [look.relief.as_slice(), &look.statements].concat();
            let mut resolved = define(&with_relief);
            if let (Some((place, _)), Some(map)) = (&look.relief, &resolved.material.maps.normal)
                && !holds_normals(map)
            {
                flaws.pass_over(place, "a bump map of heights");
                resolved = define(&look.statements);
            }
            resolved.material.maps.textures().for_each(|texture| images.add(texture));
            diagnostics.include(&resolved.diagnostics);
            if images.is_excessive() {
                let message = format!("the file's images take over {MAX_IMAGE_MEBIBYTES} MiB");
                return Err(file.error(Code::Limit, message));
            }
            crate::faces::check_wanted(file)?;
            let material = Arc::unwrap_or_clone(resolved.material);
            made.push(Arc::new(Material { two_sided: look.two_sided, ..material }));
        }
        diagnostics.extend(flaws.into_warnings());
        Ok(made)
    }
}

/// Normals point out of the surface on average, which makes their image blue.
fn holds_normals(map: &Texture) -> bool {
    let [red, green, blue, _] = map.mean.map(u16::from);
    blue > red.max(green) + 16
}
