//! A model seen from above: its symbols, and the outline of what has none.

use std::sync::Arc;

use ofml_drawing::{Placed, on_floor, outline};
use ofml_scene::{
    Diagnostics, Mark, Parameters, QualifiedName, Scene, Symbol, SymbolSource, WALL_LAYER,
};

use crate::{BuiltPart, Catalog, Model};

/// The height at which a plan cuts walls, so that it shows their doors and windows.
const WALL_CUT: f64 = 1.2;

/// The plan of one model, in metres: x is the model's, and y points to its back.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FloorPlan {
    /// What to draw, in this order.
    pub marks: Vec<Mark>,
    /// What is wrong with its symbols. The model has the faults of its geometry.
    pub diagnostics: Diagnostics,
}

impl Catalog {
    /// Evaluates the symbols of a model that this catalogue has built. It needs the geometry of
    /// the parts, but no bodies.
    pub fn plan(&self, model: &Model) -> FloorPlan {
        let FloorPlan { mut marks, mut diagnostics } = FloorPlan::default();
        let (mut is_all_shown, mut is_shown) = (false, vec![false; model.parts.len()]);
        for symbol in &model.symbols {
            let own =
                self.edition(model.region.as_deref()).database.marks(symbol, &mut diagnostics);
            let Some(plane) = on_floor(symbol.transform) else { continue };
            let covered = symbol.part.map_or(Some(&mut is_all_shown), |at| is_shown.get_mut(at));
            if let Some(covered) = covered.filter(|_| !own.is_empty()) {
                *covered |= !matches!(symbol.source, SymbolSource::Note(_));
            }
            marks.extend(own.iter().map(|mark| mark.transformed(plane)));
        }
        for (index, built) in model.parts.iter().enumerate() {
            is_shown[index] |= built.part.parent.map_or(is_all_shown, |parent| is_shown[parent]);
        }
        let rest = model.parts.iter().zip(is_shown).filter(|(own, is)| own.part.visible && !is);
        let rest: Vec<&BuiltPart> = rest.map(|(built, _)| built).collect();
        model.layers.apply_to_marks(&mut marks);
        marks.splice(..0, outlined(&rest, &mut diagnostics));
        FloorPlan { marks, diagnostics }
    }

    /// A scene for a name that only `odb2d` has, if exactly one package has it.
    pub fn symbol_scene(
        &self,
        name: &str,
        parameters: Parameters,
    ) -> Option<(QualifiedName, Scene)> {
        let ending = format!("::{}", name.trim_start_matches(':'));
        let names = self.packages().into_iter().flat_map(|own| self.database.symbol_names(own));
        let found: Vec<_> = names.filter(|own| own.to_string().ends_with(&ending)).collect();
        let [name] = <[QualifiedName; 1]>::try_from(found).ok()?;
        let symbol = Symbol::of_article(SymbolSource::Block(name.clone(), Arc::new(parameters)));
        Some((name, Scene { symbols: vec![symbol], ..Scene::default() }))
    }
}

fn outlined(parts: &[&BuiltPart], diagnostics: &mut Diagnostics) -> Vec<Mark> {
    let placed = |built: &&BuiltPart| {
        Some(Placed { geometry: built.geometry.clone()?, transform: built.part.transform })
    };
    let bodies: Vec<Placed> = parts.iter().filter_map(placed).collect();
    if bodies.is_empty() {
        return Vec::new();
    }
    let is_wall = parts.iter().any(|built| built.part.layer.as_deref() == Some(WALL_LAYER));
    let layer: Arc<str> = if is_wall { WALL_LAYER } else { "OFML_OUTLINE" }.into();
    let marks = outline(&bodies, is_wall.then_some(WALL_CUT));
    let marks = diagnostics.take(marks.map_err(|fault| fault.or_at(&parts[0].part.location)));
    marks.into_iter().flatten().map(|mark| Mark { layer: Some(layer.clone()), ..mark }).collect()
}
