//! From a material's name or text to the material.

use std::sync::Arc;

use glam::Vec3;
use ofml_cache::{Cache, Weigh};
use ofml_package::{Library, text};
use ofml_scene::{
    Code, Diagnostic, Diagnostics, Location, Maps, Material, MaterialRef, PackageName,
    QualifiedName,
};

use crate::definition::{Definition, Slot};
use crate::keys;
use crate::texture::Textures;

/// The colour that stands in for a missing material.
const MISSING_COLOR: Vec3 = Vec3::splat(0.7);

/// One parameter in the syntax of a `.mat` file, and where it comes from.
pub type Statement = (Location, String);

/// A material, with what was wrong about it. Diagnostics without a file belong to the row that
/// names the material.
#[derive(Debug)]
pub struct Resolved {
    /// The material, or a placeholder of its name.
    pub material: Arc<Material>,
    /// The problems.
    pub diagnostics: Diagnostics,
}

/// Counts the files of its textures too, which it keeps alive.
impl Weigh for Resolved {
    fn bytes(&self) -> usize {
        let files = self.material.maps.textures().filter_map(|map| map.encoded.as_ref());
        size_of::<Material>() + files.map(|(_, bytes)| bytes.len()).sum::<usize>()
    }

    fn is_shared(&self) -> bool {
        Arc::strong_count(&self.material) > 1
    }
}

/// The materials of a catalogue, each read once.
pub struct Materials {
    library: Arc<Library>,
    textures: Textures,
    resolved: Cache<MaterialRef, Resolved>,
}

impl Materials {
    /// Reads nothing yet.
    pub fn new(library: Arc<Library>) -> Self {
        Self::with_scope(library, "")
    }

    /// For one of several libraries of a catalogue. `scope` goes into the ids of its materials and
    /// textures, and tells them from those of the same name in another.
    pub fn with_scope(library: Arc<Library>, scope: &str) -> Self {
        let textures = Textures::new(library.clone(), scope);
        Self { textures, resolved: Cache::new(library.budget()), library }
    }

    /// The material that a table names.
    pub fn get(&self, reference: &MaterialRef) -> Arc<Resolved> {
        self.resolved.get(reference, || self.resolve(reference))
    }

    /// A material of a mesh file, whose reader has put its parameters into OFML's words. `id`
    /// must tell it from every other.
    pub fn define(
        &self,
        name: &str,
        id: &str,
        package: &PackageName,
        statements: &[Statement],
    ) -> Resolved {
        let (mut definition, mut diagnostics) = (Definition::new(name), Diagnostics::default());
        for (location, statement) in statements {
            diagnostics.take(keys::apply(&mut definition, statement, package, location));
        }
        self.finish(definition, id.to_owned(), diagnostics)
    }

    fn resolve(&self, reference: &MaterialRef) -> Resolved {
        let (base, modifiers) = reference.split();
        let mut definition = Definition::new(&reference.name());
        let mut diagnostics = Diagnostics::default();
        if let Some(base) = &base {
            let read = self.read(base, &mut definition, &mut diagnostics);
            if diagnostics.take(read).is_none() {
                definition.material.color = MISSING_COLOR;
            }
        }
        let mut id = definition.material.name.clone();
        // No key starts with a digit, so the comma in `2,5` separates nothing.
        let modifiers = text::decode_numeric(modifiers.as_bytes());
        let modifiers = modifiers.split(MaterialRef::SEPARATORS);
        let package = &reference.package;
        for (location, modifier) in keys::joined(modifiers.map(|text| (Location::default(), text)))
        {
            diagnostics.take(keys::apply(&mut definition, &modifier, package, &location));
            if !keys::is_mapping(&modifier) {
                id += &format!(";{package} {modifier}");
            }
        }
        self.finish(definition, id, diagnostics)
    }

    fn read(
        &self,
        name: &QualifiedName,
        definition: &mut Definition,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Diagnostic> {
        // The material "Ash Nature" is in `ashnature.mat` (appendix D.2), or under its own name.
        let file_name = format!("{}.mat", name.base.replace(' ', "").to_lowercase());
        let find = |home: &PackageName| {
            let read = |file: &str| self.library.package(home)?.read(file).transpose();
            read(&file_name).or_else(|| read(&format!("{}.mat", name.base)))
        };
        let mut home = name.package.clone();
        let file = find(&home).or_else(|| {
            home = self.library.material_package(&home)?;
            find(&home)
        });
        let Some(file) = file.transpose()? else {
            let reason = self.library.explain_absence(&home, &file_name);
            let message = format!("the material {name} is shown in grey: {reason}");
            return Err(Location::default()
                .warning(Code::MissingMaterial, message)
                .for_lack_of(reason));
        };
        for (line, statement) in
            keys::joined(text::content_lines(&text::decode_numeric(&file.bytes)))
        {
            let location = file.location.at_line(line);
            diagnostics.take(keys::apply(definition, &statement, &home, &location));
        }
        Ok(())
    }

    fn finish(&self, mut definition: Definition, id: String, mut found: Diagnostics) -> Resolved {
        let mut load = |slot: Slot| {
            let image = definition.images[slot as usize].as_ref();
            found.take(self.textures.load(image.filter(|_| definition.uses(slot))?))
        };
        let (color, opacity) = (load(Slot::Color), load(Slot::Opacity));
        let mut maps = Maps {
            color,
            roughness: load(Slot::Roughness),
            metallic: load(Slot::Metallic),
            emission: load(Slot::Emission),
            normal: load(Slot::Normal),
            clearcoat_normal: load(Slot::ClearcoatNormal),
        };
        if maps.color.is_some() {
            definition.material.color = Vec3::ONE;
        }
        if let Some(opacity) = opacity {
            maps.color = Some(self.textures.with_opacity(maps.color.take(), opacity));
            definition.material.opacity = 1.0;
        }
        let mut material = definition.finish(maps);
        // A normal map with its own transform reads another set of coordinates.
        let sets = [material.mapping.normal_transform, material.mapping.clearcoat_transform];
        let scope = &self.textures.scope;
        material.id = format!("{scope}{id};{:?}", sets.map(|set| set.is_some())).into();
        Resolved { material: Arc::new(material), diagnostics: found }
    }
}
