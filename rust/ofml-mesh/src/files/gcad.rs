//! A gCAD3D model as the geometry of one part.

use ofml_gcad::{EXTENSIONS, Options};
use ofml_material::Materials;
use ofml_package::Package;
use ofml_scene::{Code, Content, Diagnostic, Diagnostics, Location, Parameters, Shape, excerpt};

use super::MESH_EXTENSIONS;
use crate::{Geometry, Piece, Resolution};

/// The most triangles that a model's sub-models may unfold into.
const MAX_TRIANGLES: usize = 10_000_000;

/// The model that a table means, with or without its extension. A mesh file comes first.
pub(super) fn find(package: &Package, base: &str) -> Option<String> {
    let named = |extension: &&str| format!("{base}.{extension}");
    let mut names = MESH_EXTENSIONS.iter().chain(&EXTENSIONS).map(named).chain([base.to_owned()]);
    names.find(|name| package.contains(name)).filter(|name| ofml_gcad::is_model(name))
}

/// Gives a piece for each visible object, about the model's own origin.
pub(super) fn read(
    package: &Package,
    path: &str,
    resolution: Resolution,
    materials: &Materials,
    diagnostics: &mut Diagnostics,
) -> Result<Geometry, Diagnostic> {
    // The cache of shapes is waiting for this, so it must not hand work to the pool.
    let options =
        Options { variables: &Parameters::new(), resolution: resolution.get(), parallel: false };
    let scene = ofml_gcad::read(package, path, &options);
    diagnostics.include(&scene.diagnostics);

    let (mut geometry, mut triangles) = (Geometry::default(), 0);
    for part in scene.parts.iter().filter(|part| part.visible) {
        let Content::Shape(shape) = &part.content else { continue };
        let Shape::Tessellated(made) = &**shape else { continue };
        let mut piece = Piece::from(*made.clone());
        piece.transform(part.transform);
        if let Some(resolved) = part.material.as_ref().map(|material| materials.get(material)) {
            diagnostics
                .extend(resolved.diagnostics.iter().map(|own| own.clone().or_at(&part.location)));
            piece.material = Some(resolved.material.clone());
        }
        triangles += piece.drawn_triangles();
        if triangles > MAX_TRIANGLES {
            let message = format!("the model has over {MAX_TRIANGLES} triangles");
            return Err(part.location.error(Code::Limit, message));
        }
        geometry.pieces.push(piece);
    }
    if geometry.pieces.is_empty() {
        let message = format!("the model {} shows nothing", excerpt(path));
        return Err(Location::default().warning(Code::MissingGeometry, message));
    }
    Ok(geometry)
}
