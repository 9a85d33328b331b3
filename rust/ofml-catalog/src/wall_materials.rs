//! Materials by a plain name such as `oak`, for what belongs to no package: walls and floors.

use ofml_scene::{Code, MaterialRef, PackageName, Scene, excerpt};

use crate::Catalog;

impl Catalog {
    /// Gives each such material the package that defines it. Of several it takes the first, and
    /// warns.
    pub(crate) fn find_plain_materials(&self, scene: &mut Scene) {
        let built_in = PackageName::new("ofml", "oi");
        for part in &mut scene.parts {
            let homeless = part.material.as_mut().filter(|material| material.package == built_in);
            let Some(material) = homeless else { continue };
            let mut homes = self.homes_of(material);
            let Some(first) = homes.next() else { continue };
            if let Some(second) = homes.next() {
                let message = format!(
                    "the material {} is taken from {first}, but {second} has it too; qualify it",
                    excerpt(&material.text)
                );
                scene.diagnostics.push(part.location.warning(Code::BadParameter, message));
            }
            material.package = first.clone();
        }
    }

    /// None for a definition, or for a name that is qualified already.
    fn homes_of(&self, material: &MaterialRef) -> impl Iterator<Item = &PackageName> + use<'_> {
        let name = material.split().0.filter(|name| name.package == material.package);
        let files = name.map(|name| {
            [name.base.replace(' ', "").to_lowercase(), name.base.to_string()].map(|it| it + ".mat")
        });
        self.library.names().filter(move |home| {
            let has =
                |file: &String| self.library.package(home).is_some_and(|it| it.contains(file));
            files.iter().flatten().any(has)
        })
    }
}
